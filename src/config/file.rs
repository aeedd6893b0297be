//! The config on disk: loading it, and saving it so that no failure leaves half a file.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use super::{Config, text};
use crate::base::disk;

const WRITE_BITS: u32 = 0o222;
const READABLE_BY_ALL: u32 = 0o004;

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("{0} was changed by something else since it was loaded; reload it first")]
    ChangedOnDisk(PathBuf),
    #[error("saving {0} failed: {1}")]
    Failed(PathBuf, io::Error),
}

#[derive(Clone, Debug)]
pub struct ConfigFile {
    pub path: PathBuf,
    /// Holds the new text while a file that cannot be renamed over is written in place.
    journal: PathBuf,
}

/// Reads one byte more than a config may have, and no further.
pub fn read_bounded(path: &Path) -> io::Result<Vec<u8>> {
    disk::read_bounded(File::open(path)?, text::MAX_FILE_BYTES)
}

impl ConfigFile {
    pub fn new(path: PathBuf, state_folder: &Path) -> Self {
        Self { path, journal: state_folder.join("config.pending") }
    }

    /// Finishes a save in place that a power cut interrupted.
    pub fn recover(&self) {
        let Ok(pending) = fs::read(&self.journal) else { return };
        match self.finish(&pending) {
            Ok(aside) => tracing::warn!(
                "finished an interrupted save of the config; what the file held is in {}",
                aside.display()
            ),
            Err(error) => tracing::error!(
                "an interrupted save of the config cannot be finished ({error}); it is in {}",
                self.journal.display()
            ),
        }
    }

    fn finish(&self, pending: &[u8]) -> io::Result<PathBuf> {
        let aside = disk::unused_name(&self.journal.with_extension(""), "interrupted");
        disk::replace(&aside, &read_bounded(&self.path)?, disk::PRIVATE)?;
        disk::overwrite(&self.path, pending)?;
        disk::remove(&self.journal).map(|()| aside)
    }

    /// A warning, if anyone on this machine can read a secret in the file.
    pub fn exposure(&self, config: &Config) -> Option<String> {
        let (secret, _) = config.secrets().into_iter().next()?;
        let mode = disk::mode_of(&self.path)?;
        (mode & READABLE_BY_ALL != 0).then(|| {
            let path = self.path.display();
            format!("{path} holds {secret}, and other users can read it; give it to the user that runs lumabus, and `chmod 600` it")
        })
    }

    /// Whether a save is sure to fail.
    pub fn is_read_only(&self) -> bool {
        disk::mode_of(&self.path).is_some_and(|mode| mode & WRITE_BITS == 0)
            || rustix::fs::access(&self.path, rustix::fs::Access::WRITE_OK)
                == Err(rustix::io::Errno::ROFS)
    }

    /// Saves `new` over `old`, unless the file has meanwhile been given other contents.
    pub fn save(&self, old: &Config, new: &Config) -> Result<(), SaveError> {
        let failed = |error| SaveError::Failed(self.path.clone(), error);
        let before = match read_bounded(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            read => Some(read.map_err(failed)?),
        };
        if before.as_ref().is_some_and(|bytes| text::decode(bytes).as_ref() != Ok(&old.text)) {
            return Err(SaveError::ChangedOnDisk(self.path.clone()));
        }
        let mode = disk::mode_of(&self.path);
        // A rename would pass over the mode, and with it the wish of whoever set it.
        if mode.is_some_and(|mode| mode & WRITE_BITS == 0) {
            let cause = "it is marked read-only; `chmod u+w` lets lumabus save it";
            return Err(failed(io::Error::new(ErrorKind::PermissionDenied, cause)));
        }
        // The encoding was a guess, and the save would make a wrong one final.
        if let Some(original) = before.as_ref().filter(|bytes| str::from_utf8(bytes).is_err()) {
            let aside = disk::unused_name(&self.journal.with_extension(""), "original");
            disk::replace(&aside, original, disk::PRIVATE).map_err(failed)?;
        }
        let is_exposed = |mode: u32| mode & READABLE_BY_ALL != 0 || new.secrets() != old.secrets();
        let is_private = !new.secrets().is_empty() && mode.is_none_or(is_exposed);
        let mode = if is_private { disk::PRIVATE } else { mode.unwrap_or(0o644) };
        let bytes = new.text.as_bytes();
        match (disk::replace_with_mode(&self.path, bytes, mode), before) {
            (Err(error), Some(before)) if forbids_rename(&error) => {
                // Only its owner can, and otherwise there is a warning.
                _ = fs::set_permissions(&self.path, Permissions::from_mode(mode));
                self.save_in_place(&before, bytes)
            }
            (replaced, _) => replaced,
        }
        .map_err(failed)
    }

    fn save_in_place(&self, before: &[u8], bytes: &[u8]) -> io::Result<()> {
        File::options().write(true).open(&self.path)?;
        disk::replace(&self.journal, bytes, disk::PRIVATE)?;
        let written = disk::overwrite(&self.path, bytes);
        if written.is_err() {
            // The old text fits the blocks that it had. Should this fail too, the journal stays.
            disk::overwrite(&self.path, before)?;
        }
        written.and(disk::remove(&self.journal))
    }
}

/// A bind-mounted file, or a writable one in a folder that is not.
fn forbids_rename(error: &io::Error) -> bool {
    use ErrorKind::{CrossesDevices, PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    matches!(error.kind(), ResourceBusy | CrossesDevices | ReadOnlyFilesystem | PermissionDenied)
}
