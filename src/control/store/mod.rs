//! What outlasts a restart, in a folder of its own: the master, the zones' dimmers, scenes, layouts,
//! what ArtAddress has set, what is playing, and a generated token. Each is a file, so that moving a fader does not rewrite the scenes.

pub mod archive;
pub mod format;
pub mod history;
pub mod layouts;
pub mod staging;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::scene::Scene;
use crate::base::disk;
use crate::compose::{Dimmers, Master};
use crate::config::{Config, Installation};
use crate::input::NodeOverrides;
use crate::show::Resume;

const MASTER: &str = "master.json";
const OVERRIDES: &str = "artnet.json";
const DIMMERS: &str = "zones.json";
const PLAYER: &str = "player.json";
const LAYOUTS: &str = "layouts";
const SCENES: &str = "scenes";
const TOKEN: &str = "token";
const PUBLIC: u32 = 0o644;

#[derive(Debug, thiserror::Error)]
#[error("saving {0} failed: {1}")]
pub struct StoreError(PathBuf, io::Error);

#[derive(Debug, Default, PartialEq)]
pub struct SavedState {
    pub master: Master,
    pub dimmers: Dimmers,
    pub scenes: BTreeMap<String, Scene>,
    pub overrides: NodeOverrides,
    /// For a backup. A server reads them when it needs them.
    pub layouts: BTreeMap<String, Vec<u8>>,
}

#[derive(Debug, Default)]
pub struct Store {
    /// With none, everything is kept in memory only.
    pub(super) folder: Option<PathBuf>,
    /// Counts restored backups. A save from before the last one is out of date.
    pub(super) restores: u64,
    /// Names can be any text, so the files are numbered.
    scene_files: BTreeMap<String, PathBuf>,
    /// Files that could neither be read nor set aside. They are not overwritten.
    untouchable: Vec<PathBuf>,
    /// What could not be read.
    pub warnings: Vec<String>,
}

fn is_absent(error: &io::Error) -> bool {
    error.kind() == ErrorKind::NotFound
}

fn scene_file(number: usize) -> String {
    format!("{SCENES}/{number}.json")
}

fn is_json(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
}

impl Store {
    /// Creates nothing until there is something to save.
    pub fn open(folder: Option<PathBuf>, config: &Config) -> (Self, SavedState) {
        let mut store = Self { folder: folder.clone(), ..Self::default() };
        let mut saved = SavedState::default();
        let Some(folder) = folder else { return (store, saved) };

        if let Err(error) = staging::recover(&folder, config) {
            store.warnings.push(format!("an interrupted restore cannot be finished: {error}"));
        }
        saved.master = store.load(&folder.join(MASTER), format::decode_master).unwrap_or_default();
        saved.dimmers =
            store.load(&folder.join(DIMMERS), format::decode_dimmers).unwrap_or_default();
        saved.overrides = store.load(&folder.join(OVERRIDES), format::decode).unwrap_or_default();
        for path in store.list_scenes(&folder.join(SCENES)) {
            let add =
                |bytes: &[u8]| format::decode_scene(bytes, &config.installation, &mut saved.scenes);
            if let Some(name) = store.load(&path, add) {
                store.scene_files.insert(name, path);
            }
        }
        (store, saved)
    }

    fn list_scenes(&mut self, folder: &Path) -> Vec<PathBuf> {
        let listed = fs::read_dir(folder).and_then(|entries| {
            entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()
        });
        let mut files = listed.unwrap_or_else(|error| {
            if !is_absent(&error) || folder.is_symlink() {
                let folder = folder.display();
                self.warnings.push(format!("the scenes in {folder} cannot be listed ({error})"));
            }
            Vec::new()
        });
        // macOS leaves a hidden companion beside each file that it copies.
        let is_hidden = |name: &std::ffi::OsStr| name.as_encoded_bytes().starts_with(b"._");
        files.retain(|path| is_json(path) && !path.file_name().is_some_and(is_hidden));
        files.sort();
        files
    }

    /// A file that cannot be opened may be sound, and is left alone. A damaged one is set aside.
    fn load<T>(
        &mut self,
        path: &Path,
        decode: impl FnOnce(&[u8]) -> Result<T, String>,
    ) -> Option<T> {
        let aside = disk::unused_name(path, "damaged");
        let (why, is_aside) = match File::open(path).and_then(format::read_bounded) {
            Err(error) if is_absent(&error) && !path.is_symlink() => return None,
            Err(error) if error.kind() == ErrorKind::NotADirectory => return None,
            Err(error) => (error.to_string(), false),
            Ok(bytes) => match decode(&bytes) {
                Ok(sound) => return Some(sound),
                Err(why) => (why, fs::rename(path, &aside).is_ok()),
            },
        };
        let fate = if is_aside {
            format!("it is set aside as {}; mend it and rename it back", aside.display())
        } else {
            self.untouchable.push(path.to_owned());
            "it is left as it is; let lumabus read it".into()
        };
        self.warnings
            .push(format!("{} cannot be read ({why}); {fate}, then restart", path.display()));
        None
    }

    fn write(&self, name: impl AsRef<Path>, bytes: &[u8], mode: u32) -> Result<(), StoreError> {
        let Some(path) = self.folder.as_ref().map(|folder| folder.join(name)) else {
            return Ok(());
        };
        if self.untouchable.contains(&path) && path.symlink_metadata().is_ok() {
            return Err(StoreError(
                path,
                io::Error::other("a file that could not be read is in the way"),
            ));
        }
        let replace = if mode == disk::PRIVATE { disk::replace_with_mode } else { disk::replace };
        replace(&path, bytes, mode).map_err(|error| StoreError(path, error))
    }

    pub fn save_master(&self, master: Master) -> Result<(), StoreError> {
        self.write(MASTER, &format::encode(master), PUBLIC)
    }

    pub fn save_dimmers(&self, dimmers: &Dimmers) -> Result<(), StoreError> {
        self.write(DIMMERS, &format::encode_dimmers(dimmers), PUBLIC)
    }

    pub fn save_overrides(&self, overrides: &NodeOverrides) -> Result<(), StoreError> {
        self.write(OVERRIDES, &format::encode(overrides), PUBLIC)
    }

    pub fn save_scene(
        &mut self,
        name: &str,
        scene: &Scene,
        installation: &Installation,
    ) -> Result<(), StoreError> {
        let Some(folder) = &self.folder else { return Ok(()) };
        let all = (1..).map(|number| folder.join(scene_file(number)));
        let mut free = all.filter(|path| path.symlink_metadata().is_err());
        let path = self.scene_files.get(name).cloned().or_else(|| free.next()).unwrap_or_default();
        let bytes = format::encode_scene(name, scene, installation);
        self.write(path.strip_prefix(folder).unwrap_or(&path), &bytes, PUBLIC)?;
        self.scene_files.insert(name.to_owned(), path);
        Ok(())
    }

    pub fn delete_scene(&mut self, name: &str) -> Result<(), StoreError> {
        if let Some(path) = self.scene_files.get(name) {
            disk::remove(path).map_err(|error| StoreError(path.clone(), error))?;
        }
        self.scene_files.remove(name);
        Ok(())
    }

    /// What was playing belongs to this board, and to no backup.
    pub fn load_player(&mut self) -> Resume {
        let path = self.folder.as_ref().map(|folder| folder.join(PLAYER));
        path.and_then(|path| self.load(&path, format::decode)).unwrap_or_default()
    }

    pub fn save_player(&self, resume: &Resume) -> Result<(), StoreError> {
        self.write(PLAYER, &format::encode(resume), PUBLIC)
    }

    pub fn load_token(&mut self) -> Option<String> {
        let path = self.folder.as_ref()?.join(TOKEN);
        self.load(&path, format::decode_token)
    }

    /// Their names. It changes nothing.
    pub fn scenes_in(folder: &Path, config: &Config) -> Vec<String> {
        let files = Self::default().list_scenes(&folder.join(SCENES)).into_iter();
        let files = files.filter_map(|path| File::open(path).and_then(format::read_bounded).ok());
        files
            .filter_map(|bytes| {
                format::decode_scene(&bytes, &config.installation, &mut BTreeMap::new()).ok()
            })
            .collect()
    }

    /// For a client, which changes nothing.
    pub fn token_in(folder: &Path) -> Option<String> {
        format::decode_token(&File::open(folder.join(TOKEN)).and_then(format::read_bounded).ok()?)
            .ok()
    }

    pub fn save_token(&self, token: &str) -> Result<(), StoreError> {
        self.write(TOKEN, format!("{token}\n").as_bytes(), disk::PRIVATE)
    }
}
