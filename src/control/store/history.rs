//! The configs that were in force before the present one, without their secrets. Each is a numbered
//! TOML file, with a first line added that says when and why it was replaced.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::Serialize;
use utoipa::ToSchema;

use super::{StoreError, is_absent};
use crate::base::disk;
use crate::config::MAX_FILE_BYTES;

const KEPT: usize = 20;
/// These count apart, so that they push none of a user's out.
const KEPT_OF_RDM: usize = 3;
pub const BY_RDM: &str = "fixtures, by RDM";
const HEADING: &str = "# Replaced at ";
const MAX_HEADING_BYTES: u64 = 8192;

#[derive(Debug, Serialize, ToSchema)]
#[schema(examples(json!({"id": 7, "replaced_at": 1_797_800_000, "changes": "chip \"roof\", [input]"})))]
pub struct EarlierConfig {
    pub id: u64,
    /// In Unix seconds, by the board's clock.
    pub replaced_at: u64,
    /// What the edit that replaced it changed.
    pub changes: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Editor {
    User,
    Rdm,
}

pub enum History {
    Folder(PathBuf),
    Memory(BTreeMap<u64, String>),
}

impl History {
    pub fn new(state_folder: Option<&Path>) -> Self {
        state_folder
            .map_or(Self::Memory(BTreeMap::new()), |folder| Self::Folder(folder.join("history")))
    }

    /// `changes` is one line.
    pub fn add(&mut self, text: &str, changes: &str) -> Result<(), StoreError> {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
        let file = format!("{HEADING}{now}: {changes}\n{text}");
        let (earlier, is_by_rdm) = (self.described()?, changes == BY_RDM);
        let id = earlier.first().map_or(1, |newest| newest.id.saturating_add(1));
        let alike = earlier.iter().filter(|config| (config.changes == BY_RDM) == is_by_rdm);
        let kept = if is_by_rdm { KEPT_OF_RDM } else { KEPT };
        let mut outdated = alike.map(|config| config.id).skip(kept - 1);
        match self {
            Self::Memory(files) => {
                outdated.for_each(|id| _ = files.remove(&id));
                files.insert(id, file);
                Ok(())
            }
            Self::Folder(folder) => {
                disk::replace_with_mode(&path_of(folder, id), file.as_bytes(), disk::PRIVATE)
                    .and_then(|()| outdated.try_for_each(|id| disk::remove(&path_of(folder, id))))
                    .map_err(|error| StoreError(folder.clone(), error))
            }
        }
    }

    /// Newest first.
    pub fn list(&self) -> io::Result<Vec<EarlierConfig>> {
        self.described().map_err(|StoreError(_, error)| error)
    }

    fn described(&self) -> Result<Vec<EarlierConfig>, StoreError> {
        let ids = self.ids()?;
        let describe = |id| {
            let heading = self.open(id).and_then(|mut file| take_heading(&mut file));
            let heading = heading.unwrap_or_else(|error| format!("0: it cannot be read: {error}"));
            let (time, changes) = heading.trim_end().split_once(": ").unwrap_or_default();
            EarlierConfig { id, replaced_at: time.parse().unwrap_or(0), changes: changes.into() }
        };
        Ok(ids.into_iter().rev().map(describe).collect())
    }

    /// The config's text.
    pub fn get(&self, id: u64) -> io::Result<Vec<u8>> {
        let mut file = self.open(id)?;
        take_heading(&mut file)?;
        disk::read_bounded(file, MAX_FILE_BYTES)
    }

    fn open(&self, id: u64) -> io::Result<Box<dyn BufRead + '_>> {
        Ok(match self {
            Self::Memory(files) => {
                Box::new(files.get(&id).ok_or(io::ErrorKind::NotFound)?.as_bytes())
            }
            Self::Folder(folder) => Box::new(BufReader::new(File::open(path_of(folder, id))?)),
        })
    }

    fn ids(&self) -> Result<BTreeSet<u64>, StoreError> {
        let id_of =
            |file: fs::DirEntry| file.file_name().to_str()?.strip_suffix(".toml")?.parse().ok();
        match self {
            Self::Memory(files) => Ok(files.keys().copied().collect()),
            Self::Folder(folder) => match fs::read_dir(folder) {
                Ok(files) => Ok(files.flatten().filter_map(id_of).collect()),
                Err(error) if is_absent(&error) => Ok(BTreeSet::new()),
                Err(error) => Err(StoreError(folder.clone(), error)),
            },
        }
    }
}

fn path_of(folder: &Path, id: u64) -> PathBuf {
    folder.join(format!("{id}.toml"))
}

/// A file that was put there by hand has none.
fn take_heading(file: &mut dyn BufRead) -> io::Result<String> {
    let mut line = String::new();
    if file.fill_buf()?.starts_with(HEADING.as_bytes()) {
        file.consume(HEADING.len());
        file.take(MAX_HEADING_BYTES).read_line(&mut line)?;
    }
    Ok(line)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_by_rdm_push_none_of_a_users_out() {
        let mut history = History::new(None);
        for _ in 0..30 {
            history.add("", "[input]").and_then(|()| history.add("", BY_RDM)).unwrap();
        }
        let list = history.list().unwrap();
        let count = |changes| list.iter().filter(|config| config.changes == changes).count();
        assert_eq!([count("[input]"), count(BY_RDM)], [20, 3]);
    }
}
