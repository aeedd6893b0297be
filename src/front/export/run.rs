//! A patch's channels in one universe. No console has a fixture that is larger, so each is one.

use std::ops::Range;

use crate::base::units::Universe;
use crate::config::PatchSpec;

/// Runs with the same layout are the same type of fixture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Layout {
    colors: usize,
    slots_per_level: usize,
    /// The slots of its first pixel that lie in the universe before.
    skipped: usize,
    slots: usize,
}

pub struct Run {
    pub universe: Universe,
    pub first_slot: usize,
    pub layout: Layout,
    /// The console's pixels of the patch that have a slot in it.
    pub pixels: Range<usize>,
}

/// One level of a pixel, or the half of it that is in this universe.
pub struct Level {
    pub color: &'static str,
    /// Counted from the run's first.
    pub slots: Range<usize>,
    /// Its coarse half lies in the universe before.
    pub is_fine_only: bool,
}

pub fn runs(spec: &PatchSpec) -> impl Iterator<Item = Run> {
    let (size, mut done) = (spec.slots_per_pixel(), 0);
    spec.reads().map(move |(universe, slots)| {
        let layout = Layout {
            colors: spec.colors,
            slots_per_level: spec.slots_per_level,
            skipped: done % size,
            slots: slots.len(),
        };
        let pixels = done / size..(done + slots.len()).div_ceil(size);
        done += slots.len();
        Run { universe, first_slot: slots.start, layout, pixels }
    })
}

impl Layout {
    fn slots_per_pixel(self) -> usize {
        self.colors * self.slots_per_level
    }

    /// The same with one whole pixel.
    pub fn of_one_pixel(self) -> Self {
        Self { skipped: 0, slots: self.slots_per_pixel(), ..self }
    }

    pub fn pixels(self) -> usize {
        (self.skipped + self.slots).div_ceil(self.slots_per_pixel())
    }

    pub fn is_whole(self, pixel: usize) -> bool {
        self.levels(pixel).map(|level| level.slots.len()).sum::<usize>() == self.slots_per_pixel()
    }

    pub fn levels(self, pixel: usize) -> impl Iterator<Item = Level> {
        let colors = if self.colors == 1 {
            &["Intensity"][..]
        } else {
            &["Red", "Green", "Blue", "White"][..self.colors]
        };
        colors.iter().zip(pixel * self.colors..).filter_map(move |(color, level)| {
            let start = level * self.slots_per_level;
            let [first, end] = [start, start + self.slots_per_level]
                .map(|slot| slot.saturating_sub(self.skipped).min(self.slots));
            (first < end).then_some(Level {
                color,
                slots: first..end,
                is_fine_only: start < self.skipped,
            })
        })
    }
}

/// Like `170 RGB`, or `512 channels of RGB from byte 3` where pixels straddle universes.
impl std::fmt::Display for Layout {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let colors = if self.colors == 1 { "W" } else { &"RGBW"[..self.colors] };
        let depth = if self.slots_per_level == 1 { "" } else { " 16-bit" };
        match (self.skipped, self.slots % self.slots_per_pixel()) {
            (0, 0) => write!(f, "{} {colors}{depth}", self.pixels()),
            (skipped, _) => {
                write!(f, "{} channels of {colors}{depth} from byte {}", self.slots, skipped + 1)
            }
        }
    }
}
