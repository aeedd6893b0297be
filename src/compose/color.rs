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
        let channel = |offset: f64| {
            ((((turns * 6.0 + offset).rem_euclid(6.0) - 3.0).abs() - 1.0).clamp(0.0, 1.0)
                * f64::from(FULL)) as Level
        };
        Self([channel(0.0), channel(4.0), channel(2.0), 0])
    }

    pub fn dimmed(self, share: f64) -> Self {
        Self(self.0.map(|level| (f64::from(level) * share) as Level))
    }

    /// A white LED shows the brightest part. An RGB pixel mixes the white from its colours.
    pub fn put(self, pixel: &mut [Level]) {
        let [red, green, blue, white] = self.0;
        match pixel {
            [only] => *only = red.max(green).max(blue).max(white),
            [_, _, _] => {
                pixel.copy_from_slice(&[red, green, blue].map(|level| level.saturating_add(white)))
            }
            _ => pixel.copy_from_slice(&self.0),
        }
    }
}
