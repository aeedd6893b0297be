//! What one patch gives one chip. Slots are counted through the patch's universes.

use std::ops::Range;

use crate::base::units::{Level, level_from_byte, overlap};
use crate::config::{Feed, PatchSpec};

/// Units that go from the patch to the picture in one piece.
#[derive(Debug)]
struct Run {
    from: usize,
    to: usize,
    len: usize,
}

/// A unit is a level where the console's pixels are like the chip's, and else a pixel.
#[derive(Debug)]
pub struct Mapping {
    slots_per_level: usize,
    slots_per_unit: usize,
    levels_per_unit: usize,
    derive_white: bool,
    /// In the order of their slots.
    runs: Vec<Run>,
}

impl Mapping {
    /// There must be `feeds`, and all for one chip.
    pub fn new(spec: &PatchSpec, mut feeds: Vec<Feed>) -> Self {
        let colors = feeds[0].colors;
        let units = if colors == spec.colors { colors } else { 1 };
        feeds.sort_by_key(|feed| feed.source);
        let mut runs: Vec<Run> = Vec::new();
        for feed in feeds {
            let (from, to) = (feed.source * units, feed.pixel * units);
            match runs.last_mut() {
                Some(run) if (run.from + run.len, run.to + run.len) == (from, to) => {
                    run.len += units
                }
                _ => runs.push(Run { from, to, len: units }),
            }
        }
        Self {
            slots_per_level: spec.slots_per_level,
            slots_per_unit: spec.slots_per_pixel() / units,
            levels_per_unit: colors / units,
            derive_white: spec.derive_white,
            runs,
        }
    }

    /// From the first that it reads to the last.
    pub fn slots(&self) -> Range<usize> {
        let (first, last) = (&self.runs[0], &self.runs[self.runs.len() - 1]);
        first.from * self.slots_per_unit..(last.from + last.len) * self.slots_per_unit
    }

    fn runs_in(&self, units: Range<usize>) -> impl Iterator<Item = &Run> {
        let first = self.runs.partition_point(|run| run.from + run.len <= units.start);
        self.runs[first..].iter().take_while(move |run| run.from < units.end)
    }

    pub fn reads(&self, slots: &Range<usize>) -> bool {
        self.runs_in(slots.start / self.slots_per_unit..slots.end.div_ceil(self.slots_per_unit))
            .next()
            .is_some()
    }

    /// The levels of the picture whose first slot is among these.
    pub fn fed_by(&self, slots: &Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let units =
            slots.start.div_ceil(self.slots_per_unit)..slots.end.div_ceil(self.slots_per_unit);
        let parts = self.runs_in(units.clone()).map(move |run| {
            let part = overlap(&units, &(run.from..run.from + run.len));
            let level = |unit: usize| (run.to + unit - run.from) * self.levels_per_unit;
            level(part.start)..level(part.end)
        });
        parts.filter(|levels| !levels.is_empty())
    }

    /// `slots` are those from the `first` on.
    pub fn paint(&self, slots: &[u8], first: usize, picture: &mut [Level]) {
        for run in &self.runs {
            let slots = &slots[run.from * self.slots_per_unit - first..];
            let levels =
                &mut picture[run.to * self.levels_per_unit..][..run.len * self.levels_per_unit];
            if self.slots_per_unit == self.slots_per_level {
                self.read(slots, levels);
                continue;
            }
            for (pixel, slots) in
                levels.chunks_exact_mut(self.levels_per_unit).zip(slots.chunks(self.slots_per_unit))
            {
                let mut rgb = [0; 3];
                self.read(slots, &mut rgb);
                let [red, green, blue] = rgb;
                let white = if self.derive_white { red.min(green).min(blue) } else { 0 };
                match pixel {
                    [only] => *only = red.max(green).max(blue),
                    _ => pixel.copy_from_slice(&[red - white, green - white, blue - white, white]),
                }
            }
        }
    }

    fn read(&self, slots: &[u8], levels: &mut [Level]) {
        if self.slots_per_level == 1 {
            levels.iter_mut().zip(slots).for_each(|(level, slot)| *level = level_from_byte(*slot));
        } else {
            levels
                .iter_mut()
                .zip(slots.as_chunks().0)
                .for_each(|(level, pair)| *level = Level::from_be_bytes(*pair));
        }
    }
}
