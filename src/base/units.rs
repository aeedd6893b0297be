//! The small value types that every room shares.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use utoipa::ToSchema;
use utoipa::openapi::schema::{ObjectBuilder, Type};
use utoipa::openapi::{RefOr, Schema};

/// Slots in a DMX universe.
pub const SLOTS: usize = 512;

/// How bright one LED is, from 0 to [`FULL`]. Sixteen bits, so that nothing is rounded before a
/// driver knows its chip's depth.
pub type Level = u16;

pub const FULL: Level = Level::MAX;

pub fn level_from_byte(byte: u8) -> Level {
    Level::from(byte) * 257
}

pub fn level_to_byte(level: Level) -> u8 {
    // The nearest byte, with no division, so that a loop of these runs eight or more at a time.
    let rounded = level.saturating_add(128);
    ((rounded - (rounded >> 8)) >> 8) as u8
}

/// The nearest of a chip's steps `0..=top`.
pub fn level_to_step(level: Level, top: u16) -> u16 {
    ((u32::from(level) * u32::from(top) + u32::from(FULL / 2)) / u32::from(FULL)) as u16
}

pub fn level_from_step(step: u16, top: u16) -> Level {
    ((u32::from(step.min(top)) * u32::from(FULL) + u32::from(top / 2)) / u32::from(top)) as Level
}

/// Empty if they have nothing in common.
pub fn overlap(one: &Range<usize>, other: &Range<usize>) -> Range<usize> {
    one.start.max(other.start)..one.end.min(other.end)
}

/// A DMX universe, by its number on the wire.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema,
)]
pub struct Universe(pub u16);

impl Universe {
    /// The highest that sACN can carry.
    pub const LAST: Self = Self(63_999);

    /// The universe `by` further on, if there is one.
    pub fn shifted(self, by: i32) -> Option<Self> {
        let number = u16::try_from(i32::from(self.0).checked_add(by)?).ok()?;
        Some(Self(number)).filter(|universe| *universe <= Self::LAST)
    }
}

impl fmt::Display for Universe {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A 7-bit I2C address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, ToSchema)]
pub struct Address(pub u8);

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{0} ({0:#04x})", self.0)
    }
}

impl<'de> Deserialize<'de> for Address {
    /// Takes `18`, `"18"` and `"0x12"` alike.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = serde_json::Value::deserialize(deserializer)?;
        let number = match value.as_str().map(|text| text.trim().to_ascii_lowercase()) {
            None => value.as_u64(),
            Some(text) => match text.strip_prefix("0x") {
                Some(digits) => u64::from_str_radix(digits, 16).ok(),
                None => text.parse().ok(),
            },
        };
        number.and_then(|number| u8::try_from(number).ok()).map(Self).ok_or_else(|| {
            de::Error::custom(format!(
                "{value} is not an I2C address, expected one like 18 or 0x12"
            ))
        })
    }
}

/// An LED of a matrix, by the lines that cross at it. Both count from 1.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema,
)]
#[serde(deny_unknown_fields)]
pub struct Led {
    /// The switch line.
    pub sw: u8,
    /// The current line.
    pub cs: u8,
}

impl fmt::Display for Led {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "SW{} CS{}", self.sw, self.cs)
    }
}

/// The order in which a pixel's LEDs are wired. Consoles and pictures always use R, G, B, W.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ColorOrder {
    letters: [u8; 4],
    colors: usize,
}

impl ColorOrder {
    pub const GRB: Self = Self { letters: *b"GRB\0", colors: 3 };
    pub const MONO: Self = Self { letters: *b"W\0\0\0", colors: 1 };

    /// LEDs in a pixel: 1, 3 or 4.
    pub fn colors(self) -> usize {
        self.colors
    }

    /// Where in the wired pixel the picture's `color` (0 for red) sits.
    pub fn place_of(self, color: usize) -> usize {
        self.letters.iter().position(|letter| *letter == b"RGBW"[color]).unwrap_or(0)
    }
}

impl FromStr for ColorOrder {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let given = keyword_form(text).to_ascii_uppercase().into_bytes();
        let mut sorted = given.clone();
        sorted.sort_unstable();
        if !matches!(&sorted[..], b"W" | b"BGR" | b"BGRW") {
            return Err(format!(
                "{text:?} is not a colour order, expected R, G and B once each in the LEDs' \
                 order, with or without a W, or \"W\" alone"
            ));
        }
        let mut letters = [0; 4];
        letters[..given.len()].copy_from_slice(&given);
        Ok(Self { letters, colors: given.len() })
    }
}

impl fmt::Display for ColorOrder {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(&self.letters[..self.colors]))
    }
}

impl Serialize for ColorOrder {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for ColorOrder {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

impl utoipa::PartialSchema for ColorOrder {
    fn schema() -> RefOr<Schema> {
        let about = "Any order of RGB or RGBW, or W";
        let text = ObjectBuilder::new().schema_type(Type::String);
        text.description(Some(about)).examples(["GRB"]).into()
    }
}

impl ToSchema for ColorOrder {}

/// A fixed word as it is compared: people vary its case and let spaces slip in.
pub fn keyword_form(text: &str) -> String {
    text.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_and_steps_survive_the_trip_through_levels() {
        assert!((0..=255).all(|byte| level_to_byte(level_from_byte(byte)) == byte));
        assert!(
            (0..=FULL).all(|level| u16::from(level_to_byte(level)) == level_to_step(level, 255))
        );
        for top in [255, 1020, 2040, 4095] {
            assert!((0..=top).all(|step| level_to_step(level_from_step(step, top), top) == step));
        }
    }

    #[test]
    fn colour_orders_place_each_colour() {
        let places = |text: &str| {
            let order: ColorOrder = text.parse().unwrap();
            (0..order.colors()).map(|color| order.place_of(color)).collect::<Vec<_>>()
        };
        assert_eq!(places("GRB"), [1, 0, 2]);
        assert_eq!(places(" w b r g"), [2, 3, 1, 0]);
        assert_eq!(places("W"), [0]);
        for bad in ["", "RG", "RGG", "RGBWW", "R", "RGW"] {
            assert!(bad.parse::<ColorOrder>().is_err(), "{bad}");
        }
    }
}
