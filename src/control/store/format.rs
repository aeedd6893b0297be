//! What the state files hold, on the disk and in a backup alike. Reading fails with the cause.

use std::collections::BTreeMap;
use std::io::Read;

use base64::Engine as _;
use base64::prelude::BASE64_STANDARD;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::base::fields::{Faults, Field};
use crate::base::units::{Address, Level, level_from_byte, level_to_byte};
use crate::base::{disk, encoding};
use crate::compose::{ChipScene, Dimmers, KeptEffect, Master, Pixels};
use crate::config::Installation;
use crate::control::scene::{self, MAX_EFFECTS, Scene};

const VERSION: u32 = 1;
/// Above a 16-bit scene of the most chips that a config can have.
const MAX_FILE_BYTES: usize = 16 << 20;

#[derive(Serialize)]
struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    content: T,
}

#[derive(Deserialize)]
struct Version {
    version: u32,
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
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    effects: Vec<KeptEffect>,
}

#[derive(Serialize, Deserialize)]
struct StoredZones {
    zones: BTreeMap<String, StoredZone>,
}

#[derive(Serialize, Deserialize)]
struct StoredZone {
    brightness: f64,
}

/// Reads one byte more than a state file may have, and no further.
pub fn read_bounded(file: impl Read) -> std::io::Result<Vec<u8>> {
    disk::read_bounded(file, MAX_FILE_BYTES)
}

pub fn encode(content: impl Serialize) -> Vec<u8> {
    // Every key is text or a number, so this cannot fail.
    serde_json::to_vec_pretty(&Versioned { version: VERSION, content }).unwrap_or_default()
}

fn text_of(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err("it is larger than 16 MiB".into());
    }
    let text = encoding::decode(bytes).map_err(|fault| fault.cause)?;
    if text.trim().is_empty() { Err("it is empty".into()) } else { Ok(text) }
}

/// The version is looked at first, since it says how the rest is to be read.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    let text = text_of(bytes)?;
    let Version { version } = serde_json::from_str(&text).map_err(|error| error.to_string())?;
    if version != VERSION {
        return Err(format!("format version {version} is unknown"));
    }
    serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(&text))
        .map_err(|error| error.to_string().replace(char::is_control, "\u{fffd}"))
}

pub fn decode_master(bytes: &[u8]) -> Result<Master, String> {
    match decode::<Master>(bytes)? {
        master if (0.0..=1.0).contains(&master.brightness) => Ok(master),
        master => Err(format!("`brightness` is {}, and must be from 0 to 1", master.brightness)),
    }
}

pub fn encode_dimmers(dimmers: &Dimmers) -> Vec<u8> {
    let zones =
        dimmers.iter().map(|(zone, level)| (zone.clone(), StoredZone { brightness: *level }));
    encode(StoredZones { zones: zones.collect() })
}

pub fn decode_dimmers(bytes: &[u8]) -> Result<Dimmers, String> {
    let zones = decode::<StoredZones>(bytes)?.zones.into_iter();
    let dimmers = zones.map(|(zone, StoredZone { brightness })| match brightness {
        0.0..=1.0 => Ok((zone, brightness)),
        _ => Err(format!("zone {zone:?}: `brightness` is {brightness}, and must be from 0 to 1")),
    });
    dimmers.collect()
}

pub fn decode_token(bytes: &[u8]) -> Result<String, String> {
    let token = text_of(bytes)?.trim().to_owned();
    if token.bytes().all(|byte| byte.is_ascii_graphic()) {
        return Ok(token);
    }
    Err("a token is one word of ASCII letters, digits and signs".into())
}

pub fn encode_scene(name: &str, scene: &Scene, installation: &Installation) -> Vec<u8> {
    let chips = scene::unpack(scene).into_iter().map(|(chip, pixels)| {
        let place = installation.chip(&chip).map(|chip| chip.place());
        (chip, StoredPixels::encode(&pixels, place))
    });
    encode(StoredScene { name: name.to_owned(), chips: chips.collect() })
}

/// Adds the file's scene to `scenes`, and returns its name.
pub fn decode_scene(
    bytes: &[u8],
    installation: &Installation,
    scenes: &mut BTreeMap<String, Scene>,
) -> Result<String, String> {
    let StoredScene { name, mut chips } = decode(bytes)?;
    if scenes.contains_key(&name) {
        return Err(format!("another file has a scene named {name:?} too"));
    }
    if chips.values().map(|chip| chip.effects.len()).sum::<usize>() > MAX_EFFECTS {
        return Err(format!("it has more than {MAX_EFFECTS} effects"));
    }
    for chip in &installation.chips {
        let was_it = |(name, pixels): &(&String, &StoredPixels)| {
            pixels.place == Some(chip.place()) && installation.chip(name).is_none()
        };
        let old_name = (!chips.contains_key(chip.name())).then(|| chips.iter().find(was_it));
        let old_name = old_name.flatten().map(|(name, _)| name.clone());
        if let Some(pixels) = old_name.and_then(|name| chips.remove(&name)) {
            chips.insert(chip.name().to_owned(), pixels);
        }
    }
    let chips = chips.into_iter().map(|(chip, pixels)| match pixels.decode() {
        Ok(pixels) => Ok((chip, pixels)),
        Err(why) => Err(format!("chip {chip:?}: {why}")),
    });
    scenes.insert(name.clone(), scene::pack(chips.collect::<Result<Vec<_>, _>>()?));
    Ok(name)
}

impl StoredPixels {
    fn encode(
        ChipScene { pixels: Pixels { levels, colors }, effects }: &ChipScene,
        place: Option<(String, Address)>,
    ) -> Self {
        let fit_bytes = levels.iter().all(|level| level_from_byte(level_to_byte(*level)) == *level);
        let width = if fit_bytes { 1 } else { 2 };
        let bytes: Vec<_> =
            levels.iter().flat_map(|level| level.to_be_bytes().into_iter().take(width)).collect();
        let levels = BASE64_STANDARD.encode(bytes);
        Self { colors: *colors, depth: 8 * width as u8, levels, place, effects: effects.clone() }
    }

    fn decode(self) -> Result<ChipScene, String> {
        let Self { colors, depth, levels, effects, .. } = self;
        let mut faults = Faults::default();
        for effect in &effects {
            effect.settings.check(&mut faults);
            faults.within(Field::named("seconds"), effect.seconds, 0.0..=1e12);
        }
        if let Some(fault) = faults.0.first() {
            return Err(format!("an effect's `{}`: {}", fault.field, fault.cause));
        }
        let bytes = BASE64_STANDARD.decode(levels);
        let bytes = bytes.map_err(|error| format!("`levels` is not Base64: {error}"))?;
        if !matches!(colors, 1 | 3 | 4) {
            return Err(format!("`colors` is {colors}, and must be 1, 3 or 4"));
        }
        let levels = match depth {
            8 => bytes.iter().copied().map(level_from_byte).collect(),
            16 => bytes.as_chunks().0.iter().copied().map(Level::from_be_bytes).collect(),
            _ => return Err(format!("`depth` is {depth}, and must be 8 or 16")),
        };
        if bytes.len() % (colors * usize::from(depth / 8)) != 0 {
            return Err("`levels` ends in the middle of a pixel".into());
        }
        Ok(ChipScene { pixels: Pixels { levels, colors }, effects })
    }
}
