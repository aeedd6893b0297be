//! One chip's part of the pixel space, and where a look lies on it.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::base::units::{Universe, overlap};
use crate::config::ZoneSetup;
use crate::config::layout::{Shape, ShapeKind};

/// For a range that goes to the last pixel, however many there may come to be.
pub const TO_THE_END: usize = usize::MAX / 2;

#[derive(Clone, Debug)]
pub struct Canvas {
    /// Its place among the chips.
    pub chip: usize,
    /// Among the installation's.
    pub pixels: Range<usize>,
    pub all_pixels: usize,
    pub colors: usize,
    /// The universe that feeds each pixel.
    pub universes: Vec<Option<Universe>>,
    /// Those that have a part on it.
    pub zones: Vec<Arc<ZoneSetup>>,
}

/// What a look is laid over.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Over {
    /// Whichever chip it is painted on.
    Chip,
    /// Every chip, one after the other.
    All,
    Zone(String),
}

/// One unbroken piece of a look, on one chip.
#[derive(Clone, Debug)]
pub struct Placement {
    /// In the pixel space.
    pub extent: Range<usize>,
    /// The first of the look's pixels that lie there...
    first: usize,
    /// ...which is at the extent's end.
    reverse: bool,
    /// All the look's pixels, wherever they are.
    pub count: usize,
    pub zone: Option<Arc<ZoneSetup>>,
    /// The zone's pixels before the look's first.
    pub skipped: usize,
}

impl Canvas {
    /// For pixels that belong to no installation.
    pub fn alone(colors: usize, universes: Vec<Option<Universe>>) -> Self {
        let all_pixels = universes.len();
        Self { chip: 0, pixels: 0..all_pixels, all_pixels, colors, universes, zones: Vec::new() }
    }

    /// The same in RGB and in a shape, with the place of a look that covers it.
    pub fn of_shape(shape: Shape) -> (Self, Placement) {
        let count = shape.pixels;
        let zone = Some(Arc::new(ZoneSetup {
            name: String::new(),
            parts: Vec::new(),
            shape,
            checksum: 0,
        }));
        (
            Self::alone(3, vec![None; count]),
            Placement { extent: 0..count, first: 0, reverse: false, count, zone, skipped: 0 },
        )
    }

    pub fn levels(&self) -> usize {
        self.pixels.len() * self.colors
    }

    /// Where some of its pixels lie in its picture.
    pub fn levels_of(&self, pixels: &Range<usize>) -> Range<usize> {
        let level = |pixel: usize| (pixel - self.pixels.start) * self.colors;
        level(pixels.start)..level(pixels.end)
    }

    /// Where some of its pixels, counted from its first, lie in the pixel space.
    pub fn in_space(&self, pixels: &Range<usize>) -> Range<usize> {
        let start = self.pixels.start;
        overlap(
            &self.pixels,
            &(start.saturating_add(pixels.start)..start.saturating_add(pixels.end)),
        )
    }

    /// The pieces that it has of a look which is laid `over` these `pixels` of something.
    pub fn placements(&self, over: &Over, pixels: &Range<usize>) -> Vec<Placement> {
        let plain = |extent, first, count| Placement {
            extent,
            first,
            reverse: false,
            count,
            zone: None,
            skipped: 0,
        };
        let mut all = match over {
            Over::Chip => vec![plain(self.in_space(pixels), 0, self.in_space(pixels).len())],
            Over::All => vec![plain(self.pixels.clone(), self.pixels.start, self.all_pixels)],
            Over::Zone(name) => {
                let zone = self.zones.iter().find(|zone| zone.name == *name);
                zone.map_or_else(Vec::new, |zone| self.placements_in(zone, pixels))
            }
        };
        all.retain(|placement| !placement.extent.is_empty());
        all
    }

    pub fn placements_in(&self, zone: &Arc<ZoneSetup>, pixels: &Range<usize>) -> Vec<Placement> {
        let pixels = overlap(pixels, &(0..zone.pixels()));
        let parts = zone.parts.iter().filter(|part| part.chip == self.chip);
        let pieces = parts.map(|part| (part, overlap(&part.in_zone(), &pixels)));
        let placements =
            pieces.filter(|(_, piece)| !piece.is_empty()).map(|(part, piece)| Placement {
                extent: self.in_space(&part.on_chip(&piece)),
                first: piece.start - pixels.start,
                reverse: part.reverse,
                count: pixels.len(),
                zone: Some(zone.clone()),
                skipped: pixels.start,
            });
        placements.collect()
    }
}

impl Placement {
    /// The share of its width and height that has pixels.
    pub fn density(&self) -> f32 {
        self.zone.as_ref().map_or(1.0, |zone| {
            zone.shape.pixels as f32 / (zone.shape.width * zone.shape.height) as f32
        })
    }

    /// Among the look's pixels, for one of the pixel space.
    #[inline]
    pub fn index_of(&self, pixel: usize) -> usize {
        self.first
            + if self.reverse { self.extent.end - 1 - pixel } else { pixel - self.extent.start }
    }

    /// Some of a line are a line of their own, but some of a plane keep their places in it.
    fn plane(&self) -> Option<&ZoneSetup> {
        self.zone.as_deref().filter(|zone| zone.shape.kind != ShapeKind::Line)
    }

    pub fn size(&self) -> [usize; 2] {
        self.plane().map_or([self.count, 1], |zone| [zone.shape.width, zone.shape.height])
    }

    #[inline]
    pub fn place_of(&self, index: usize) -> Option<[f32; 2]> {
        self.plane()
            .map_or(Some([index as f32, 0.0]), |zone| zone.shape.place_of(self.skipped + index))
    }
}
