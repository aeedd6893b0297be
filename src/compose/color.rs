//! A colour, whatever LEDs are to show it.

use crate::base::units::{FULL, Level, level_from_byte};

/// Red, green, blue and white.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
