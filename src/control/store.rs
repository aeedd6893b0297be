//! What outlasts a restart, in a folder of its own: the master, scenes, what ArtAddress has set, and
//! a generated token. Each is a file, so that moving a fader does not rewrite the scenes.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use base64::Engine as _;
use base64::prelude::BASE64_STANDARD;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::base::disk;
use crate::base::units::{Address, Level, level_from_byte, level_to_byte};
use crate::compose::{Master, Pixels, Scene};
use crate::config::Installation;
use crate::input::NodeOverrides;

const VERSION: u32 = 1;
const MASTER: &str = "master.json";
const OVERRIDES: &str = "artnet.json";
const SCENES: &str = "scenes";
const TOKEN: &str = "token";
/// Above a 16-bit scene of the most chips that a config can have.
const MAX_FILE_BYTES: u64 = 16 << 20;

#[derive(Debug, thiserror::Error)]
#[error("saving {0} failed: {1}")]
pub struct StoreError(PathBuf, io::Error);

#[derive(Debug, Default)]
pub struct SavedState {
    pub master: Master,
    pub scenes: BTreeMap<String, Scene>,
    pub overrides: NodeOverrides,
}

#[derive(Serialize)]
struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    content: T,
}

#[derive(Serialize, Deserialize)]
struct StoredScene {
    name: String,
    chips: BTreeMap<String, StoredPixels>,
}

#[derive(Serialize, Deserialize)]
struct StoredPixels {
    colors: usize,
    /// 8, or 16 with the high byte first.
    depth: u8,
    /// In Base64, pixel by pixel in the order R, G, B, W.
    levels: String,
    /// The chip's bus and address, by which it is known if it is renamed while no server runs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    place: Option<(String, Address)>,
}

#[derive(Debug)]
pub struct Store {
    /// With none, everything is kept in memory only.
    folder: Option<PathBuf>,
    /// Names can be any text, so the files are numbered.
    scene_files: BTreeMap<String, PathBuf>,
    /// Files that could neither be read nor set aside. They are not overwritten.
    untouchable: Vec<PathBuf>,
    /// What went wrong when the store was opened.
    pub warnings: Vec<String>,
}

impl Store {
    /// Creates nothing until there is something to save.
    pub fn open(folder: Option<PathBuf>, installation: &Installation) -> (Self, SavedState) {
        let mut store = Self {
            folder: folder.clone(),
            scene_files: BTreeMap::new(),
            untouchable: Vec::new(),
            warnings: Vec::new(),
        };
        let mut saved = SavedState::default();
        let Some(folder) = folder else { return (store, saved) };

        let sound =
            |master: Master| Some(master).filter(|master| (0.0..=1.0).contains(&master.brightness));
        saved.master = store.load(&folder.join(MASTER), sound).unwrap_or_default();
        saved.overrides = store.load(&folder.join(OVERRIDES), Some).unwrap_or_default();
        let files = fs::read_dir(folder.join(SCENES))
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let mut files: Vec<_> = files
            .filter(|path| path.extension().is_some_and(|extension| extension == "json"))
            .collect();
        files.sort();
        for path in files {
            let unique = |stored: StoredScene| {
                stored.decode(installation).filter(|(name, _)| !saved.scenes.contains_key(name))
            };
            if let Some((name, scene)) = store.load(&path, unique) {
                store.scene_files.insert(name.clone(), path);
                saved.scenes.insert(name, scene);
            }
        }
        (store, saved)
    }

    fn load<T: DeserializeOwned, U>(
        &mut self,
        path: &Path,
        check: impl FnOnce(T) -> Option<U>,
    ) -> Option<U> {
        let mut bytes = Vec::new();
        let why = match File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES).read_to_end(&mut bytes))
        {
            Err(error)
                if matches!(
                    error.kind(),
                    io::ErrorKind::NotFound | io::ErrorKind::NotADirectory
                ) =>
            {
                return None;
            }
            Err(error) => error.to_string(),
            Ok(_) => match decode(&bytes).map(check) {
                Ok(Some(sound)) => return Some(sound),
                Ok(None) => "its values make no sense".into(),
                Err(why) => why,
            },
        };
        let aside = disk::unused_name(path, "damaged");
        let fate = match fs::rename(path, &aside) {
            Ok(()) => format!("it is set aside as {}", aside.display()),
            Err(_) => {
                self.untouchable.push(path.to_owned());
                "it is left as it is".into()
            }
        };
        self.warnings.push(format!("{} cannot be read ({why}); {fate}", path.display()));
        None
    }

    fn save(&self, name: impl AsRef<Path>, content: impl Serialize) -> Result<(), StoreError> {
        let json = serde_json::to_vec_pretty(&Versioned { version: VERSION, content });
        self.write(name.as_ref(), json.map_err(io::Error::other), 0o644)
    }

    fn write(&self, name: &Path, bytes: io::Result<Vec<u8>>, mode: u32) -> Result<(), StoreError> {
        let Some(path) = self.folder.as_ref().map(|folder| folder.join(name)) else {
            return Ok(());
        };
        if self.untouchable.contains(&path) && path.exists() {
            return Err(StoreError(path, io::Error::other("a damaged file is in the way")));
        }
        bytes
            .and_then(|bytes| disk::replace(&path, &bytes, mode))
            .map_err(|error| StoreError(path, error))
    }

    pub fn save_master(&self, master: Master) -> Result<(), StoreError> {
        self.save(MASTER, master)
    }

    pub fn save_overrides(&self, overrides: &NodeOverrides) -> Result<(), StoreError> {
        self.save(OVERRIDES, overrides)
    }

    pub fn save_scene(
        &mut self,
        name: &str,
        scene: &Scene,
        installation: &Installation,
    ) -> Result<(), StoreError> {
        let Some(folder) = &self.folder else { return Ok(()) };
        let mut free = (1u32..)
            .map(|number| folder.join(SCENES).join(format!("{number}.json")))
            .filter(|path| !path.exists());
        let path = self.scene_files.get(name).cloned().or_else(|| free.next()).unwrap_or_default();
        let chips = scene
            .iter()
            .map(|(chip, pixels)| {
                (
                    chip.clone(),
                    StoredPixels::encode(pixels, installation.chip(chip).map(|chip| chip.place())),
                )
            })
            .collect();
        self.save(
            path.strip_prefix(folder).unwrap_or(&path),
            StoredScene { name: name.to_owned(), chips },
        )?;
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

    pub fn token(&self) -> Option<String> {
        Self::token_in(self.folder.as_ref()?)
    }

    pub fn token_in(folder: &Path) -> Option<String> {
        let text = fs::read_to_string(folder.join(TOKEN)).ok()?;
        Some(text.trim().to_owned())
            .filter(|token| !token.is_empty() && token.bytes().all(|byte| byte.is_ascii_graphic()))
    }

    pub fn save_token(&self, token: &str) -> Result<(), StoreError> {
        if let Some(unreadable) =
            self.folder.as_ref().map(|folder| folder.join(TOKEN)).filter(|path| path.exists())
        {
            fs::rename(&unreadable, disk::unused_name(&unreadable, "damaged"))
                .map_err(|error| StoreError(unreadable, error))?;
        }
        self.write(TOKEN.as_ref(), Ok(format!("{token}\n").into()), disk::PRIVATE)
    }
}

/// The version is looked at first, since it says how the rest is to be read.
fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let tree: serde_json::Value =
        serde_json::from_slice(bytes).map_err(|error| error.to_string())?;
    if tree["version"] != VERSION {
        return Err(format!("format version {} is unknown", tree["version"]));
    }
    serde_json::from_value(tree).map_err(|error| error.to_string())
}

impl StoredScene {
    fn decode(mut self, installation: &Installation) -> Option<(String, Scene)> {
        for chip in &installation.chips {
            let was_it = |(name, pixels): &(&String, &StoredPixels)| {
                pixels.place == Some(chip.place()) && installation.chip(name).is_none()
            };
            let old_name = (!self.chips.contains_key(chip.name()))
                .then(|| self.chips.iter().find(was_it))
                .flatten();
            if let Some(pixels) =
                old_name.map(|(name, _)| name.clone()).and_then(|name| self.chips.remove(&name))
            {
                self.chips.insert(chip.name().to_owned(), pixels);
            }
        }
        let chips = self.chips.into_iter().map(|(chip, pixels)| Some((chip, pixels.decode()?)));
        Some((self.name, chips.collect::<Option<_>>()?))
    }
}

impl StoredPixels {
    fn encode(Pixels { levels, colors }: &Pixels, place: Option<(String, Address)>) -> Self {
        let fit_bytes = levels.iter().all(|level| level_from_byte(level_to_byte(*level)) == *level);
        let width = if fit_bytes { 1 } else { 2 };
        let bytes: Vec<_> =
            levels.iter().flat_map(|level| level.to_be_bytes().into_iter().take(width)).collect();
        Self {
            colors: *colors,
            depth: 8 * width as u8,
            levels: BASE64_STANDARD.encode(bytes),
            place,
        }
    }

    fn decode(self) -> Option<Pixels> {
        let bytes = BASE64_STANDARD.decode(self.levels).ok()?;
        let levels: Vec<_> = match (self.depth, bytes.as_chunks()) {
            (8, _) => bytes.iter().copied().map(level_from_byte).collect(),
            (16, (pairs, [])) => pairs.iter().copied().map(Level::from_be_bytes).collect(),
            _ => return None,
        };
        let whole = matches!(self.colors, 1 | 3 | 4) && levels.len() % self.colors == 0;
        whole.then(|| Pixels { levels: levels.into(), colors: self.colors })
    }
}
