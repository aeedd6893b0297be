//! Scenes as they are kept in memory: compressed, since most are never on show.

use std::collections::BTreeMap;
use std::io::{Read, Write};
use std::sync::Arc;

use flate2::Compression;
use flate2::bufread::DeflateDecoder;
use flate2::write::DeflateEncoder;

use crate::base::units::Level;
use crate::compose::{self, ChipScene, KeptEffect, Pixels};

pub const MAX_SCENES: usize = 100;
/// An effect counts once for each piece of a chip that it shows on.
pub const MAX_EFFECTS: usize = 4096;

/// A picture for each chip, by the chip's name.
pub type Scene = BTreeMap<String, Packed>;

#[derive(Clone, Debug, PartialEq)]
pub struct Packed {
    deflated: Arc<[u8]>,
    colors: usize,
    /// Each level is a byte said twice, as a console's are, and only one of them is kept.
    is_bytes: bool,
    pub effects: Vec<KeptEffect>,
}

pub fn pack(chips: impl IntoIterator<Item = (String, ChipScene)>) -> Scene {
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(2));
    let mut pack_one = |ChipScene { pixels: Pixels { levels, colors }, effects }| {
        let pairs = levels.iter().map(|level| level.to_be_bytes());
        let is_bytes = pairs.clone().all(|[high, low]| high == low);
        let bytes: Vec<u8> = if is_bytes {
            pairs.map(|[high, _]| high).collect()
        } else {
            pairs.flatten().collect()
        };
        // Writing to memory cannot fail.
        let deflated = encoder.write_all(&bytes).and_then(|()| encoder.reset(Vec::new()));
        Packed { deflated: deflated.unwrap_or_default().into(), colors, is_bytes, effects }
    };
    chips.into_iter().map(|(chip, pixels)| (chip, pack_one(pixels))).collect()
}

pub fn unpack(scene: &Scene) -> compose::Scene {
    let one = |packed: &Packed| {
        Arc::new(ChipScene { pixels: packed.pixels(), effects: packed.effects.clone() })
    };
    scene.iter().map(|(chip, packed)| (chip.clone(), one(packed))).collect()
}

impl Packed {
    fn pixels(&self) -> Pixels {
        let mut bytes = Vec::new();
        // It is what `pack` wrote.
        _ = DeflateDecoder::new(&*self.deflated).read_to_end(&mut bytes);
        let levels = if self.is_bytes {
            bytes.iter().map(|byte| Level::from_be_bytes([*byte; 2])).collect()
        } else {
            bytes.as_chunks().0.iter().copied().map(Level::from_be_bytes).collect()
        };
        Pixels { levels, colors: self.colors }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scene_comes_back_exactly_from_a_fraction_of_its_size() {
        let mut random = fastrand::Rng::with_seed(1);
        let pictures: [(Vec<Level>, usize); 4] = [
            ([65_535, 1234, 0].repeat(1200), 150),
            ((0..3600).map(|_| u16::from(random.u8(..)) * 257).collect(), 3650),
            ((0..3600).map(|_| random.u16(..)).collect(), 7250),
            (Vec::new(), 10),
        ];
        let chips = pictures.iter().enumerate().map(|(chip, (levels, _))| {
            (chip.to_string(), Pixels { levels: levels[..].into(), colors: 3 }.into())
        });
        let scene = pack(chips.clone());
        assert_eq!(unpack(&scene), chips.map(|(chip, scene)| (chip, Arc::new(scene))).collect());
        for (packed, (_, most)) in scene.values().zip(&pictures) {
            assert!(packed.deflated.len() <= *most, "{}", packed.deflated.len());
        }
    }
}
