//! One chip's part of the pixel space.

use std::ops::Range;

use crate::base::units::Universe;

#[derive(Clone, Debug)]
pub struct Canvas {
    /// Among the installation's.
    pub pixels: Range<usize>,
    pub colors: usize,
    /// The universe that feeds each pixel.
    pub universes: Vec<Option<Universe>>,
    /// Sets chips apart, so that an effect does not look copied.
    pub seed: u32,
}

impl Canvas {
    pub fn levels(&self) -> usize {
        self.pixels.len() * self.colors
    }

    /// Where some of its pixels lie in its picture.
    pub fn levels_of(&self, pixels: &Range<usize>) -> Range<usize> {
        let level = |pixel: usize| (pixel - self.pixels.start) * self.colors;
        level(pixels.start)..level(pixels.end)
    }
}
