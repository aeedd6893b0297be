//! A colour, whatever LEDs are to show it.

use serde::{Deserialize, Serialize};

use crate::base::units::{FULL, Level, level_from_byte, level_to_byte};

/// Red, green, blue and white.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Vec<u8>", into = "Vec<u8>")]
pub struct Color(pub [Level; 4]);

impl Color {
    pub const BLACK: Self = Self([0; 4]);
    pub const WHITE: Self = Self([FULL, FULL, FULL, 0]);
    pub const ALL_ON: Self = Self([FULL; 4]);

    /// One value is a grey; three are RGB and four RGBW.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let all = match *bytes {
            [grey] => [grey, grey, grey, 0],
            [red, green, blue] => [red, green, blue, 0],
            [red, green, blue, white] => [red, green, blue, white],
            _ => return None,
        };
        Some(Self(all.map(level_from_byte)))
    }

    pub const fn from_hex(rgb: u32) -> Self {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self([red as Level * 257, green as Level * 257, blue as Level * 257, 0])
    }

    /// The fully saturated colour this many turns round the wheel from red.
    pub fn hue(turns: f64) -> Self {
        // Whole turns overflow, which is quicker than a remainder.
        let angle = (turns * 2f64.powi(32)) as i64 as u32;
        let sixths = (u64::from(angle) * 6) >> 16;
        let (rising, falling) = (sixths as Level, FULL - sixths as Level);
        Self(match sixths >> 16 {
            0 => [FULL, rising, 0, 0],
            1 => [falling, FULL, 0, 0],
            2 => [0, FULL, rising, 0],
            3 => [0, falling, FULL, 0],
            4 => [rising, 0, FULL, 0],
            _ => [FULL, 0, falling, 0],
        })
    }

    pub fn dimmed(self, share: f64) -> Self {
        Self(self.0.map(|level| (f64::from(level) * share) as Level))
    }

    /// Like [`Color::dimmed`], coarser and quicker, for a `share` that is held from 0 to 1.
    #[inline]
    pub fn scaled(self, share: f32) -> Self {
        Self::BLACK.mix(self, share)
    }

    /// This `share` of the way to the `other`.
    #[inline]
    pub fn mix(self, other: Self, share: f32) -> Self {
        let share = (share.clamp(0.0, 1.0) * 65_536.0) as u32;
        let mixed = |color: usize| {
            u32::from(self.0[color]) * (65_536 - share) + u32::from(other.0[color]) * share
        };
        Self(std::array::from_fn(|color| (mixed(color) >> 16) as Level))
    }

    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|color| self.0[color].saturating_add(other.0[color])))
    }

    /// A white LED shows the brightest part. An RGB pixel mixes the white from its colours.
    pub fn put(self, pixel: &mut [Level]) {
        let [red, green, blue, white] = self.0;
        match pixel {
            [only] => *only = red.max(green).max(blue).max(white),
            [first, second, third] => {
                *first = red.saturating_add(white);
                *second = green.saturating_add(white);
                *third = blue.saturating_add(white);
            }
            _ => pixel.copy_from_slice(&self.0),
        }
    }
}

impl TryFrom<Vec<u8>> for Color {
    type Error = String;

    fn try_from(bytes: Vec<u8>) -> Result<Self, String> {
        let expected = "expected 1 for a grey, 3 for RGB or 4 for RGBW";
        Self::from_bytes(&bytes)
            .ok_or_else(|| format!("{} values are not a colour, {expected}", bytes.len()))
    }
}

impl From<Color> for Vec<u8> {
    fn from(Color(levels): Color) -> Self {
        levels.into_iter().take(if levels[3] == 0 { 3 } else { 4 }).map(level_to_byte).collect()
    }
}
