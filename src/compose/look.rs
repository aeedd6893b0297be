//! Things to show other than the console's picture, and fades between them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::canvas::Canvas;
use super::color::Color;
use super::pattern::Effect;
use crate::base::units::Level;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pixels {
    pub levels: Arc<[Level]>,
    /// Levels in each pixel: 1, 3 or 4.
    pub colors: usize,
}

impl Pixels {
    /// As many of `count` pixels from `first` on as it has.
    pub fn part(&self, first: usize, count: usize) -> Self {
        let levels = self.levels.iter().skip(first * self.colors).take(count * self.colors);
        Self { levels: levels.copied().collect(), colors: self.colors }
    }
}

/// A stored picture for each chip, by the chip's name.
pub type Scene = BTreeMap<String, Pixels>;

#[derive(Clone, Debug)]
pub enum Look {
    Solid(Color),
    /// Any pixels beyond these are dark.
    Pixels(Pixels),
    Effect(Effect),
}

impl Look {
    pub fn is_moving(&self) -> bool {
        matches!(self, Self::Effect(effect) if effect.pattern.is_moving())
    }

    /// Paints all of a chip's `picture`.
    pub fn cover(&self, canvas: &Canvas, picture: &mut [Level], now: Instant) {
        self.paint(canvas, &canvas.pixels, &canvas.pixels, picture, now);
    }

    /// The look is laid over an `extent` of the pixel space. Paints those of its `pixels` that are
    /// wanted, into the `picture` of the chip that they are on.
    pub fn paint(
        &self,
        canvas: &Canvas,
        extent: &Range<usize>,
        pixels: &Range<usize>,
        picture: &mut [Level],
        now: Instant,
    ) {
        let part = picture[canvas.levels_of(pixels)].chunks_exact_mut(canvas.colors);
        match self {
            Self::Solid(color) => part.for_each(|pixel| color.put(pixel)),
            Self::Pixels(Pixels { levels, colors }) => {
                let given =
                    levels.chunks_exact(*colors).skip(pixels.start - extent.start).map(|pixel| {
                        match *pixel {
                            [grey] => Color([grey, grey, grey, 0]),
                            _ => Color(std::array::from_fn(|color| {
                                pixel.get(color).copied().unwrap_or(0)
                            })),
                        }
                    });
                part.zip(given.chain(std::iter::repeat(Color::BLACK)))
                    .for_each(|(pixel, color)| color.put(pixel));
            }
            Self::Effect(effect) => {
                let time = effect.time(now);
                part.zip(pixels.clone()).for_each(|(pixel, place)| {
                    effect.color_of(canvas, extent, place, time).put(pixel)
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

    pub fn end(self) -> Instant {
        self.start + self.length
    }
}

/// Moves `picture` this `share` of the way to `other`.
pub fn blend(picture: &mut [Level], other: &[Level], share: f32) {
    for (level, other) in picture.iter_mut().zip(other) {
        *level =
            (f32::from(*level) + (f32::from(*other) - f32::from(*level)) * share + 0.5) as Level;
    }
}
