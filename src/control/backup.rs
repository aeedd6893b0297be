//! Going back: to an earlier config, or to a backup of the config and all state.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{ErrorKind, Read, Seek, Write};
use std::path::PathBuf;

use tempfile::SpooledTempFile;

use super::configure::{Applied, Change};
use super::controller::Controller;
use super::message::Restored;
use super::refusal::Refusal;
use super::store::history::EarlierConfig;
use super::store::staging::Staged;
use super::store::{SavedState, archive};
use super::triggers::with_sound_triggers;
use crate::compose::Dimmers;
use crate::input::NodeOverrides;
use crate::show::check_room;

/// A larger backup waits on the disk while it is checked.
const UPLOAD_IN_MEMORY_BYTES: usize = 8 << 20;

fn no_backup(cause: impl std::fmt::Display) -> Refusal {
    Refusal::Conflict(format!("no backup can be made: {cause}"))
}

/// A backup on its way in. It is in the state folder, as `/tmp` is often memory.
pub struct BackupUpload {
    spool: SpooledTempFile,
    folder: PathBuf,
}

impl BackupUpload {
    /// Refuses to let the disk fill up.
    pub fn add(&mut self, bytes: &[u8]) -> Result<(), Refusal> {
        let mut write = || {
            let total = self.spool.stream_position()? + bytes.len() as u64;
            if total > UPLOAD_IN_MEMORY_BYTES as u64 {
                let more = if self.spool.is_rolled() { bytes.len() as u64 } else { total };
                check_room(&File::open(&self.folder)?, more)?;
            }
            self.spool.write_all(bytes)
        };
        write().map_err(no_room)
    }

    pub fn finish(mut self) -> Result<impl Read + Seek, Refusal> {
        self.spool.rewind().map(|()| self.spool).map_err(no_room)
    }
}

fn no_room(error: std::io::Error) -> Refusal {
    Refusal::NotSaved(format!("the backup cannot be stored for checking: {error}"))
}

impl Controller {
    pub fn history(&self) -> Result<Vec<EarlierConfig>, Refusal> {
        let list = self.history.lock().list();
        list.map_err(|error| Refusal::Conflict(format!("the history cannot be read: {error}")))
    }

    pub fn restore_config(&self, id: u64, if_match: Option<&str>) -> Result<Applied, Refusal> {
        let file = self.history.lock().get(id).map_err(|error| match error.kind() {
            ErrorKind::NotFound => Refusal::NotFound(format!("the history has no config {id}")),
            _ => Refusal::Conflict(format!("config {id} of the history cannot be read: {error}")),
        })?;
        self.change_config(Change::Earlier(file), if_match)
    }

    /// With its size.
    pub fn backup(&self, with_sequences: bool) -> Result<(SpooledTempFile, u64), Refusal> {
        let snapshot = self.snapshot();
        let config = (&*snapshot.config, self.redacted(&snapshot.config));
        let state = self.all_layouts().map(|layouts| SavedState {
            master: snapshot.layers.master(),
            dimmers: Dimmers::clone(snapshot.layers.dimmers()),
            scenes: BTreeMap::clone(&snapshot.scenes),
            overrides: NodeOverrides::clone(&snapshot.overrides),
            layouts,
        });
        // Without sequences it needs no disk, which may be what has failed.
        let (sequences, room) = match with_sequences {
            true => (
                self.shows.sequences.for_backup(archive::MAX_BACKUP_BYTES).map_err(no_backup)?,
                self.room_for_backup().spool,
            ),
            false => (Vec::new(), SpooledTempFile::new(usize::MAX)),
        };
        state
            .and_then(|state| archive::write(config, &state, &sequences, room))
            .and_then(|mut zip| {
                zip.stream_position().and_then(|bytes| zip.rewind().map(|()| (zip, bytes)))
            })
            .map_err(no_backup)
    }

    pub fn room_for_backup(&self) -> BackupUpload {
        let folder = self.saver.store.lock().folder.clone().unwrap_or_else(std::env::temp_dir);
        // If there is no folder, writing tells.
        _ = std::fs::create_dir_all(&folder);
        BackupUpload {
            spool: tempfile::spooled_tempfile_in(UPLOAD_IN_MEMORY_BYTES, &folder),
            folder,
        }
    }

    /// Waits for the disk, and applies all of it or nothing.
    pub fn restore_backup(&self, zip: impl Read + Seek) -> Result<Applied, Refusal> {
        let mut wires = self.wires.lock();
        let old = self.config();
        let mut uploads = Vec::new();
        let (new, mut state) = archive::read(zip, &old, |name, file| {
            let mut upload = self.begin_upload(name, 0)?;
            upload.add_all(file)?;
            upload.verify()?;
            uploads.push(upload);
            Ok(())
        })?;
        let new = with_sound_triggers(new, "the backup's config")?;
        let folder = self.saver.store.lock().folder.clone();
        let staged = Staged::write(folder, &new, &state).map_err(|error| self.not_saved(error))?;
        self.save_config(&old, &new)?;
        let mut store = self.saver.store.lock();
        if let Err(error) = staged.put_in_place(&mut store, &state) {
            self.save_config(&new, &old)?;
            return Err(self.not_saved(error));
        }
        self.layouts.lock().restore(std::mem::take(&mut state.layouts));
        let restored = Restored { state, restores: store.restores };
        drop(store);
        self.store_warnings.lock().clear();
        self.input.set_overrides(restored.state.overrides.clone());
        let applied = self.apply(&mut wires, new, Some(restored))?;
        uploads.into_iter().try_for_each(|upload| upload.put_in_place())?;
        Ok(applied)
    }
}
