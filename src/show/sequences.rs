//! The folder of sequences. Files that are copied into it count like uploaded ones.

use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use serde::Serialize;
use tempfile::NamedTempFile;
use utoipa::ToSchema;

use super::fseq::{FseqError, Header, Reader};
use super::programme::ShowError;
use crate::base::disk;
use crate::config::settings::{Show, without_extension};

pub const MAX_SEQUENCE_BYTES: u64 = 4 << 30;
const MAX_SEQUENCES: usize = 1000;
const MAX_NAME_BYTES: usize = 200;
/// What is left free for the config and the state, or a tenth of a small disk.
const RESERVE_BYTES: u64 = 64 << 20;
/// Files that are not whole yet start with this.
const UNFINISHED: &str = ".unfinished-";

#[derive(Debug, Default, Serialize, ToSchema)]
pub struct SequenceInfo {
    pub name: String,
    pub bytes: u64,
    /// Like `2.0`.
    pub version: String,
    /// `none`, `zstd` or `zlib`.
    pub compression: String,
    /// Up to the last one that it has.
    pub channels: usize,
    pub frames: u32,
    pub step_ms: u64,
    pub seconds: f64,
    /// The sound that it was made for.
    pub media: Option<String>,
    /// That its channels are not the patch's.
    pub warning: Option<String>,
    /// Why a file that was copied in cannot be played.
    pub error: Option<String>,
}

#[derive(Debug)]
pub struct Sequences {
    /// With none, there are no sequences.
    folder: Option<PathBuf>,
}

/// A file on its way in. Dropping it removes it.
#[derive(Debug)]
pub struct Upload {
    pub name: String,
    pub(super) file: NamedTempFile,
    path: PathBuf,
}

pub fn is_sequence_name(name: &str) -> bool {
    (1..=MAX_NAME_BYTES).contains(&name.len())
        && !name.contains(|c: char| c.is_control() || matches!(c, '/' | '\\'))
        && !name.starts_with('.')
}

fn unwritable(error: io::Error) -> ShowError {
    ShowError::Disk(format!("the sequence cannot be stored: {error}"))
}

/// Refuses to let the disk of a `file` fill up.
pub fn check_room(file: &File, more_bytes: u64) -> io::Result<()> {
    let disk = rustix::fs::fstatvfs(file)?;
    let reserve = RESERVE_BYTES.min(disk.f_blocks * disk.f_frsize / 10);
    let room = (disk.f_bavail * disk.f_frsize).saturating_sub(reserve);
    // Some file systems state no size at all.
    if more_bytes <= room || disk.f_blocks == 0 {
        return Ok(());
    }
    Err(io::Error::other(format!(
        "the disk is too full, with {} kB to spare; delete some sequences",
        room / 1000
    )))
}

impl Sequences {
    pub fn new(state_folder: Option<&Path>) -> Self {
        Self { folder: state_folder.map(|folder| folder.join("sequences")) }
    }

    fn entries(&self) -> impl Iterator<Item = (String, PathBuf)> {
        let entries =
            self.folder.iter().filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten();
        entries.filter_map(|entry| Some((entry.file_name().into_string().ok()?, entry.path())))
    }

    /// Each one's name and file, in order.
    pub fn all(&self) -> Vec<(String, PathBuf)> {
        let mut all = Vec::from_iter(self.entries().filter_map(|(file, path)| {
            let name = without_extension(&file);
            (name != file.trim() && is_sequence_name(name) && path.is_file())
                .then(|| (name.to_owned(), path))
        }));
        all.sort();
        all.dedup_by(|later, earlier| later.0 == earlier.0);
        all
    }

    pub fn path(&self, name: &str) -> Result<PathBuf, ShowError> {
        let usual = self
            .folder
            .as_ref()
            .filter(|_| is_sequence_name(name))
            .map(|folder| folder.join(format!("{name}.fseq")));
        let otherwise =
            || self.all().into_iter().find_map(|(other, path)| (other == name).then_some(path));
        usual
            .filter(|path| path.is_file())
            .or_else(otherwise)
            .ok_or_else(|| ShowError::Missing(Show::Sequence(name.into())))
    }

    pub fn open(&self, name: &str) -> Result<Reader, ShowError> {
        let file = File::open(self.path(name)?).map_err(FseqError::from);
        file.and_then(Reader::open).map_err(|error| ShowError::unplayable(name, &error))
    }

    pub fn delete(&self, name: &str) -> Result<(), ShowError> {
        disk::remove(&self.path(name)?)
            .map_err(|error| ShowError::Disk(format!("the sequence cannot be deleted: {error}")))
    }

    /// Removes what a power cut has left of uploads. None may be under way.
    pub fn sweep(&self) {
        self.entries()
            .filter(|(file, _)| file.starts_with(UNFINISHED))
            .for_each(|(_, path)| _ = fs::remove_file(path));
    }

    /// Like [`Sequences::all`], if a restore would take each and the disk has room for their copy.
    pub fn for_backup(&self, most_bytes: u64) -> Result<Vec<(String, PathBuf)>, ShowError> {
        let all = self.all();
        let bytes = all.iter().filter_map(|(_, path)| Some(path.metadata().ok()?.len())).sum();
        // More than that is refused anyway.
        for (name, path) in all.iter().filter(|_| bytes <= most_bytes) {
            self.open(name)?.verify().map_err(|error| ShowError::unplayable(name, &error))?;
            File::open(path)
                .and_then(|file| check_room(&file, bytes))
                .map_err(|error| ShowError::Disk(error.to_string()))?;
        }
        Ok(all)
    }

    /// `bytes` are as many as are known to come.
    pub fn begin_upload(&self, name: &str, bytes: u64) -> Result<Upload, ShowError> {
        let name = without_extension(name).to_owned();
        if !is_sequence_name(&name) {
            let remedy =
                format!("use up to {MAX_NAME_BYTES} bytes, with no slash and no dot at the start");
            return Err(ShowError::Invalid(
                "name",
                "this cannot be a sequence's name".into(),
                remedy,
            ));
        }
        let folder = self
            .folder
            .as_ref()
            .ok_or_else(|| ShowError::Conflict("this server has no state folder".into()))?;
        let older = self.path(&name);
        if older.is_err() && self.all().len() >= MAX_SEQUENCES {
            return Err(ShowError::Conflict(format!(
                "there are {MAX_SEQUENCES} sequences already: delete one first"
            )));
        }
        fs::create_dir_all(folder).map_err(unwritable)?;
        let mut builder = tempfile::Builder::new();
        let file = builder
            .prefix(UNFINISHED)
            .permissions(Permissions::from_mode(0o644))
            .tempfile_in(folder)
            .map_err(unwritable)?;
        check_room(file.as_file(), bytes).map_err(unwritable)?;
        Ok(Upload {
            path: older.unwrap_or_else(|_| folder.join(format!("{name}.fseq"))),
            name,
            file,
        })
    }
}

impl Upload {
    pub fn add(&mut self, bytes: &[u8]) -> Result<(), ShowError> {
        check_room(self.file.as_file(), bytes.len() as u64)
            .and_then(|()| self.file.write_all(bytes))
            .map_err(unwritable)
    }

    pub fn add_all(&mut self, source: &mut dyn Read) -> Result<(), ShowError> {
        let mut piece = vec![0; 1 << 18];
        loop {
            match source
                .read(&mut piece)
                .map_err(|error| ShowError::unplayable(&self.name, &error.into()))?
            {
                0 => return Ok(()),
                count => self.add(&piece[..count])?,
            }
        }
    }

    pub fn verify(&self) -> Result<(), ShowError> {
        let file = self.file.reopen().map_err(FseqError::from);
        file.and_then(Reader::open).and_then(|mut reader| reader.verify()).map_err(|error| {
            match error {
                FseqError::Disk(error) => unwritable(error),
                damage => ShowError::unplayable(&self.name, &damage),
            }
        })
    }

    /// It takes the place of an older one of its name.
    pub fn put_in_place(mut self) -> Result<(), ShowError> {
        self.file
            .as_file()
            .sync_all()
            .and_then(|()| disk::rename(self.file.path(), &self.path))
            .map_err(unwritable)?;
        self.file.disable_cleanup(true);
        Ok(())
    }
}

impl SequenceInfo {
    /// `patched` are the channels that a sequence is meant to have.
    pub fn of(name: String, path: &Path, patched: &std::ops::Range<usize>) -> Self {
        let bytes = path.metadata().map_or(0, |file| file.len());
        match File::open(path)
            .map_err(FseqError::from)
            .and_then(|mut file| Header::read(&mut file, bytes))
        {
            Err(error) => Self { name, bytes, error: Some(error.to_string()), ..Self::default() },
            Ok(header) => Self {
                warning: super::programme::misfit(&name, &header, patched),
                name,
                bytes,
                version: format!("{}.{}", header.version[0], header.version[1]),
                compression: format!("{:?}", header.compression).to_lowercase(),
                channels: header.channels(),
                frames: header.frames,
                step_ms: header.step.as_millis() as u64,
                seconds: header.length().as_secs_f64(),
                media: header.media,
                error: None,
            },
        }
    }
}
