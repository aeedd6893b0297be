//! The layout files, in a folder of the state's or else in memory. Names have been checked.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{LAYOUTS, PUBLIC, StoreError, is_absent};
use crate::base::disk;
use crate::base::fields::{Faults, Field};
use crate::config::Config;
use crate::config::layout::{MAX_LAYOUT_BYTES, check_layout_name};

pub const MAX_LAYOUTS: usize = 256;
pub const MAX_BYTES_IN_ALL: u64 = 64 << 20;

/// What tells that a file has changed, or `None` for one that is not there.
type Stamp = Option<(u64, SystemTime)>;

#[derive(Debug, Default)]
pub struct Layouts {
    folder: Option<PathBuf>,
    in_memory: BTreeMap<String, Vec<u8>>,
    /// Of the files that the config in force was laid out from.
    stamps: BTreeMap<String, Stamp>,
}

pub fn is_layout_name(name: &str) -> bool {
    let mut faults = Faults::default();
    check_layout_name(Field::default(), name, &mut faults);
    faults.0.is_empty()
}

impl Layouts {
    pub fn new(state_folder: Option<&Path>) -> Self {
        Self { folder: state_folder.map(|folder| folder.join(LAYOUTS)), ..Self::default() }
    }

    /// Each one's size.
    pub fn list(&self) -> io::Result<BTreeMap<String, u64>> {
        let Some(folder) = &self.folder else {
            return Ok(self
                .in_memory
                .iter()
                .map(|(name, bytes)| (name.clone(), bytes.len() as u64))
                .collect());
        };
        let entries = match fs::read_dir(folder) {
            Err(error) if is_absent(&error) => return Ok(BTreeMap::new()),
            entries => entries?.collect::<io::Result<Vec<_>>>()?,
        };
        let names = entries.into_iter().filter_map(|entry| entry.file_name().into_string().ok());
        let sizes = names
            .filter(|name| is_layout_name(name))
            .filter_map(|name| Some((name.clone(), self.stamp(&name)?.0)));
        Ok(sizes.collect())
    }

    /// Of one that is too large, a byte more than the limit.
    pub fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        match &self.folder {
            None => self.in_memory.get(name).cloned().ok_or(ErrorKind::NotFound.into()),
            // Opening a pipe would wait for ever.
            Some(folder) if !folder.join(name).metadata()?.is_file() => {
                Err(io::Error::other("it is no plain file"))
            }
            Some(folder) => disk::read_bounded(File::open(folder.join(name))?, MAX_LAYOUT_BYTES),
        }
    }

    pub fn write(&mut self, name: &str, bytes: Vec<u8>) -> Result<(), StoreError> {
        match self.folder.as_ref().map(|folder| folder.join(name)) {
            None => self.in_memory.insert(name.to_owned(), bytes).map_or(Ok(()), |_| Ok(())),
            Some(path) => {
                disk::replace(&path, &bytes, PUBLIC).map_err(|error| StoreError(path, error))
            }
        }
    }

    pub fn delete(&mut self, name: &str) -> Result<(), StoreError> {
        self.in_memory.remove(name);
        let path = self.folder.as_ref().map(|folder| folder.join(name));
        path.map_or(Ok(()), |path| disk::remove(&path).map_err(|error| StoreError(path, error)))
    }

    /// A backup's, once they are in the folder if there is one.
    pub fn restore(&mut self, files: BTreeMap<String, Vec<u8>>) {
        self.in_memory = if self.folder.is_none() { files } else { BTreeMap::new() };
    }

    fn stamp(&self, name: &str) -> Stamp {
        let file =
            self.folder.as_ref()?.join(name).metadata().ok().filter(fs::Metadata::is_file)?;
        Some((file.len(), file.modified().ok()?))
    }

    /// Those that can be read.
    pub fn used_by(&self, config: &Config) -> BTreeMap<String, Vec<u8>> {
        let names = BTreeSet::from_iter(config.layout_names());
        names
            .into_iter()
            .filter_map(|name| Some((name.to_owned(), self.read(name).ok()?)))
            .collect()
    }

    /// For a config that is about to come into force.
    pub fn lay_out(&mut self, config: Config) -> Config {
        self.stamps =
            config.layout_names().map(|name| (name.to_owned(), self.stamp(name))).collect();
        config.laid_out(|name| self.read(name))
    }

    /// Whether a file has come, gone or changed since then.
    pub fn have_changed(&self) -> bool {
        self.stamps.iter().any(|(name, stamp)| self.stamp(name) != *stamp)
    }
}
