//! One `[[patch]]`: which slots it reads, and which pixel each LED shows.

use std::ops::Range;
use std::sync::Arc;

use super::zone::ZoneSetup;
use crate::base::units::{SLOTS, Universe};

#[derive(Clone, Debug)]
pub enum PatchTarget {
    /// With the colours of its pixels.
    Chip(usize, usize),
    /// With the colours of each part's pixels.
    Zone(Arc<ZoneSetup>, Vec<usize>),
}

/// The console's pixel that one of a chip's pixels shows.
#[derive(Clone, Copy, Debug)]
pub struct Feed {
    pub chip: usize,
    pub colors: usize,
    pub pixel: usize,
    pub source: usize,
}

#[derive(Clone, Debug)]
pub struct PatchSpec {
    pub target: PatchTarget,
    /// Of the console's pixels.
    pub colors: usize,
    pub derive_white: bool,
    /// The chip's pixels or the zone's cells that it feeds, counted from 0.
    pub pixels: Range<usize>,
    pub universe: Universe,
    pub first_slot: usize,
    /// `None` for as many whole pixels as fit.
    pub slots_per_universe: Option<usize>,
    pub slots_per_level: usize,
    pub reverse: bool,
    pub group: usize,
    pub zigzag: Option<usize>,
}

impl PatchSpec {
    pub fn slots_per_pixel(&self) -> usize {
        self.colors * self.slots_per_level
    }

    /// Pixels as the console counts them.
    pub fn console_pixels(&self) -> usize {
        self.pixels.len().div_ceil(self.group)
    }

    pub fn slot_count(&self) -> usize {
        self.console_pixels() * self.slots_per_pixel()
    }

    /// How many slots a universe has for this patch, from `first` on.
    pub fn room(&self, first: usize) -> usize {
        let whole_pixels =
            || SLOTS.saturating_sub(first) / self.slots_per_pixel() * self.slots_per_pixel();
        self.slots_per_universe.map_or_else(whole_pixels, |slots| slots.saturating_sub(first))
    }

    /// The slots that it reads, universe by universe. Ends early at the last universe there is.
    pub fn reads(&self) -> impl Iterator<Item = (Universe, Range<usize>)> {
        let mut left = self.slot_count();
        (0..).map_while(move |further| {
            let first = if further == 0 { self.first_slot } else { 0 };
            let count = left.min(self.room(first));
            left -= count;
            Some((self.universe.shifted(further)?, first..first + count)).filter(|_| count > 0)
        })
    }

    /// In wiring order.
    pub fn feeds(&self) -> Box<dyn Iterator<Item = Feed> + '_> {
        let feed = |chip, colors, pixel, cell: usize| {
            let source =
                self.pixels.contains(&cell).then(|| self.source_of(cell - self.pixels.start))?;
            Some(Feed { chip, colors, pixel, source })
        };
        match &self.target {
            PatchTarget::Chip(chip, colors) => Box::new(
                self.pixels.clone().filter_map(move |pixel| feed(*chip, *colors, pixel, pixel)),
            ),
            PatchTarget::Zone(zone, colors) => {
                Box::new(zone.parts.iter().zip(colors).flat_map(move |(part, colors)| {
                    part.in_zone().filter_map(move |pixel| {
                        feed(
                            part.chip,
                            *colors,
                            part.on_chip(&(pixel..pixel + 1)).start,
                            zone.shape.cell_of(pixel)?,
                        )
                    })
                }))
            }
        }
    }

    /// The console's pixel that lights the patch's LED number `led`. Zigzag describes how the LEDs
    /// are laid, so its runs count from the first LED whichever way the picture runs.
    fn source_of(&self, led: usize) -> usize {
        let count = self.pixels.len();
        let straight = match self.zigzag {
            Some(run) if led / run % 2 == 1 => {
                let start = led / run * run;
                start + count.min(start + run) - 1 - led
            }
            _ => led,
        };
        (if self.reverse { count - 1 - straight } else { straight }) / self.group
    }
}
