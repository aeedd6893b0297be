//! Things to show other than the console's picture, and fades between them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Canvas, Playing};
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pixels {
    pub levels: Arc<[Level]>,
    /// Levels in each pixel: 1, 3 or 4.
    pub colors: usize,
}

/// A stored picture for each chip, by the chip's name.
pub type Scene = BTreeMap<String, Pixels>;

#[derive(Clone, Debug)]
pub enum Look {
    Solid(Color),
    /// Any pixels beyond these are dark.
    Pixels(Pixels),
    Pattern(Playing),
}

impl Look {
    pub fn is_moving(&self) -> bool {
        matches!(self, Self::Pattern(playing) if playing.pattern.is_moving())
    }

    /// Paints these `pixels` of a chip's whole `picture`.
    pub fn paint(
        &self,
        canvas: &Canvas,
        pixels: &Range<usize>,
        picture: &mut [Level],
        now: Instant,
    ) {
        let part = picture[canvas.levels_of(pixels)].chunks_exact_mut(canvas.colors);
        match self {
            Self::Solid(color) => part.for_each(|pixel| color.put(pixel)),
            Self::Pixels(Pixels { levels, colors }) => {
                let given = levels.chunks_exact(*colors).map(|pixel| match *pixel {
                    [grey] => Color([grey, grey, grey, 0]),
                    _ => Color(std::array::from_fn(|color| pixel.get(color).copied().unwrap_or(0))),
                });
                part.zip(given.chain(std::iter::repeat(Color::BLACK)))
                    .for_each(|(pixel, color)| color.put(pixel));
            }
            Self::Pattern(playing) => {
                part.enumerate().for_each(|(index, pixel)| {
                    playing.color_of(canvas, pixels, index, now).put(pixel)
                });
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Fade {
    pub start: Instant,
    pub length: Duration,
}

impl Fade {
    /// From 0 before its start to 1 at its end.
    pub fn progress(self, now: Instant) -> f32 {
        match now.checked_duration_since(self.start) {
            None => 0.0,
            Some(passed) if passed >= self.length => 1.0,
            Some(passed) => passed.div_duration_f32(self.length),
        }
    }

    pub fn is_under_way(self, now: Instant) -> bool {
        (self.start..self.start + self.length).contains(&now)
    }
}

/// Moves `picture` this `share` of the way to `other`.
pub fn blend(picture: &mut [Level], other: &[Level], share: f32) {
    for (level, other) in picture.iter_mut().zip(other) {
        *level =
            (f32::from(*level) + (f32::from(*other) - f32::from(*level)) * share + 0.5) as Level;
    }
}
