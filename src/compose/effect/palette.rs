//! The colours that effects draw on.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;
use utoipa::ToSchema;

use super::math::fraction;
use crate::base::fields::keyword_enum;
use crate::compose::Color;

const MOST_COLORS: usize = 16;
/// A palette of one colour goes between that and this share of it.
const SHADE: f32 = 0.08;

keyword_enum! {
    NamedPalette {
        Rainbow = "rainbow",
        Party = "party",
        Neon = "neon",
        Pastel = "pastel",
        Sunset = "sunset",
        Fire = "fire",
        Ember = "ember",
        Amber = "amber",
        Forest = "forest",
        Aurora = "aurora",
        Ocean = "ocean",
        Ice = "ice",
        White = "white",
        Candy = "candy",
        Festive = "festive",
    }
}

macro_rules! rgb {
    ($($hex:literal),+) => { &const { [$(Color::from_hex($hex)),+] } };
}

impl NamedPalette {
    /// Consoles count on this order, so a new one goes at the end.
    pub const ALL: [Self; 15] = {
        use NamedPalette::*;
        [
            Rainbow, Party, Neon, Pastel, Sunset, Fire, Ember, Amber, Forest, Aurora, Ocean, Ice,
            White, Candy, Festive,
        ]
    };

    /// For LEDs with no gamma, on which a weak second colour goes a long way.
    pub fn colors(self) -> &'static [Color] {
        match self {
            Self::Rainbow => rgb![0xFF0000, 0xFFFF00, 0x00FF00, 0x00FFFF, 0x0000FF, 0xFF00FF],
            Self::Party => rgb![0xFF0050, 0xFF7000, 0x20FF00, 0x0090FF, 0x7000FF],
            Self::Neon => rgb![0xFF0090, 0x5000FF, 0x0030FF, 0x00FFD0, 0x3000C0],
            Self::Pastel => rgb![0xFF7090, 0xFFC060, 0x80FF90, 0x70B0FF, 0xC080FF],
            Self::Sunset => rgb![0x300080, 0xB00050, 0xFF2000, 0xFF9000, 0xFF1830],
            Self::Fire => rgb![0xA00000, 0xFF2000, 0xFF6800, 0xFFB810, 0xFFF080],
            Self::Ember => rgb![0xFF0000, 0xFF1800, 0xE00010],
            Self::Amber => rgb![0xFF4000, 0xFF7008, 0xFFA028],
            Self::Forest => rgb![0x00A010, 0x50E000, 0xC0FF10, 0x10C040],
            Self::Aurora => rgb![0x00FF40, 0x00D0A0, 0x3040FF, 0xA010D0],
            Self::Ocean => rgb![0x0018C0, 0x0060FF, 0x00C0E0, 0x50F0FF],
            Self::Ice => rgb![0x1040FF, 0x60A0FF, 0xE0F0FF, 0x40C0FF],
            Self::White => rgb![0xFFFFFF],
            Self::Candy => rgb![0xFF0000, 0xFFFFFF],
            Self::Festive => rgb![0xFF0000, 0x00D000, 0xFF9010, 0x0030FF],
        }
    }
}

/// A palette's name, or 1 to 16 colours of your own.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(untagged)]
pub enum Palette {
    Named(NamedPalette),
    #[schema(value_type = Vec<Vec<u16>>)]
    Own(Arc<[Color]>),
}

impl<'de> Deserialize<'de> for Palette {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let expected = format!(
            "expected a palette's name, or a list of 1 to {MOST_COLORS} colours like [255, 0, 0]"
        );
        match Value::deserialize(deserializer)? {
            Value::String(name) => name.parse().map(Self::Named).map_err(de::Error::custom),
            Value::Array(colors) if (1..=MOST_COLORS).contains(&colors.len()) => {
                let colors = colors.iter().zip(1..).map(|(color, number)| {
                    Color::deserialize(color).map_err(|_| {
                        de::Error::custom(format!("entry {number} is no colour, {expected}"))
                    })
                });
                colors.collect::<Result<_, _>>().map(Self::Own)
            }
            _ => Err(de::Error::custom(format!("this is no palette, {expected}"))),
        }
    }
}

/// There is at least one.
#[derive(Clone, Copy)]
pub struct Colors<'a>(pub &'a [Color]);

impl Colors<'_> {
    /// Blended, and round again with each turn.
    #[inline]
    pub fn at(self, turns: f32) -> Color {
        let turns = fraction(turns);
        if let [only] = self.0 {
            return only.mix(only.scaled(SHADE), 1.0 - (2.0 * turns - 1.0).abs());
        }
        let (from, share) = self.place_of(turns * self.0.len() as u8 as f32);
        self.0[from].mix(*self.0.get(from + 1).unwrap_or(&self.0[0]), share)
    }

    /// Blended, from the first at 0 to the last at 1.
    #[inline]
    pub fn ramp(self, share: f32) -> Color {
        let last = self.0.len() - 1;
        let (from, share) = self.place_of(share * last as u8 as f32);
        self.0[from].mix(self.0[last.min(from + 1)], share)
    }

    /// The colour at or before a place, and how far beyond it that is.
    #[inline]
    fn place_of(self, place: f32) -> (usize, f32) {
        let from = (place as u8).min(self.0.len() as u8 - 1);
        (from.into(), (place - f32::from(from)).clamp(0.0, 1.0))
    }

    /// One of them, as it is.
    #[inline]
    pub fn pick(self, number: i64) -> Color {
        self.0[number.rem_euclid(self.0.len() as i64) as usize]
    }

    /// The same, with black as the second where there is only one.
    #[inline]
    pub fn in_turn(self, number: i64) -> Color {
        if self.0.len() == 1 && number & 1 == 1 { Color::BLACK } else { self.pick(number) }
    }
}
