//! Views of the pixel space that span chips: zones and supplies.

use std::ops::Range;

use super::layout::Shape;

/// A `[[zone]]` with its defaults filled in.
#[derive(Debug)]
pub struct ZoneSetup {
    pub name: String,
    /// In wiring order.
    pub parts: Vec<Part>,
    pub shape: Shape,
    /// Of the shape.
    pub checksum: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub chip: usize,
    /// On the chip, counted from 0.
    pub pixels: Range<usize>,
    /// Where it starts among the zone's pixels.
    pub first: usize,
    pub reverse: bool,
}

impl Part {
    /// The zone's pixels that it has.
    pub fn in_zone(&self) -> Range<usize> {
        self.first..self.first + self.pixels.len()
    }

    /// Where some of the zone's pixels, which it must have, are on the chip.
    pub fn on_chip(&self, pixels: &Range<usize>) -> Range<usize> {
        let (start, end) = (pixels.start - self.first, pixels.end - self.first);
        match self.reverse {
            true => self.pixels.end - end..self.pixels.end - start,
            false => self.pixels.start + start..self.pixels.start + end,
        }
    }
}

impl ZoneSetup {
    pub fn pixels(&self) -> usize {
        self.shape.pixels
    }
}

#[derive(Debug)]
pub struct SupplySetup {
    pub name: String,
    pub max_milliamps: u32,
    pub chips: Vec<usize>,
    /// What its chips draw when they are dark.
    pub idle_milliamps: f64,
    /// With every LED at full, within the chips' own limits.
    pub worst_milliamps: f64,
}

impl SupplySetup {
    /// Whether what one chip may draw can depend on another's picture.
    pub fn is_contended(&self) -> bool {
        self.chips.len() > 1 && self.worst_milliamps > f64::from(self.max_milliamps)
    }
}
