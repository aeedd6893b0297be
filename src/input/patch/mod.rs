//! Universe slots to pixels, compiled once into copy runs.
//!
//! Slots are first copied into the *stream*, where the patches follow each other without gaps. That
//! joins a pixel that straddles two universes, and it is also how DDP addresses them.

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;

use rangemap::RangeSet;

use crate::base::units::{Level, SLOTS, Universe, level_from_byte, overlap};
use crate::config::PatchSpec;

/// How the patch uses one universe.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Footprint {
    /// Patches that read the same slots each get a layer of [`SLOTS`], because DDP feeds them apart.
    pub layers: usize,
    /// Where a patch that runs on into the next universe leaves this one.
    pub runs_on_after: Option<usize>,
    /// The end of the last slot that is read.
    pub slots_read: usize,
    on_top_layer: RangeSet<usize>,
}

/// The part of one patch that lies in one universe.
#[derive(Debug)]
struct Segment {
    universe: Universe,
    /// Counted through the universe's layers.
    slots: Range<usize>,
    stream_start: usize,
}

/// Levels that go from a patch's part of the stream to its chip's picture in one piece.
#[derive(Debug)]
struct Run {
    from: usize,
    to: usize,
    len: usize,
}

/// One patch.
#[derive(Debug)]
struct Mapping {
    segments: Range<usize>,
    slots_per_level: usize,
    runs: Vec<Run>,
}

#[derive(Debug, Default)]
struct ChipFeed {
    mappings: Vec<Mapping>,
    universes: Vec<Universe>,
}

#[derive(Debug, Default)]
pub struct Patch {
    universes: BTreeMap<Universe, Footprint>,
    segments: Vec<Segment>,
    chips: Vec<ChipFeed>,
}

impl Patch {
    pub fn compile(specs: &[PatchSpec]) -> Self {
        let mut patch = Self::default();
        for spec in specs {
            let (first, mut reads) = (patch.segments.len(), spec.reads().peekable());
            while let Some((universe, slots)) = reads.next() {
                patch.add_segment(universe, slots, reads.peek().is_some());
            }
            patch.chips.resize_with(patch.chips.len().max(spec.chip + 1), ChipFeed::default);
            let (feed, segments) = (&mut patch.chips[spec.chip], first..patch.segments.len());
            feed.universes.extend(patch.segments[first..].iter().map(|segment| segment.universe));
            feed.mappings.push(Mapping {
                segments,
                slots_per_level: spec.slots_per_level,
                runs: runs_of(spec),
            });
        }
        for feed in &mut patch.chips {
            feed.universes.sort_unstable();
            feed.universes.dedup();
        }
        patch
    }

    fn add_segment(&mut self, universe: Universe, slots: Range<usize>, runs_on: bool) {
        let footprint = self.universes.entry(universe).or_default();
        let on_layer = |layer: usize| layer * SLOTS + slots.start..layer * SLOTS + slots.end;
        let top = footprint.layers.saturating_sub(1);
        let collides = footprint.on_top_layer.overlaps(&slots);
        if collides {
            footprint.on_top_layer.clear();
        }
        footprint.on_top_layer.insert(slots.clone());
        footprint.layers = top + 1 + usize::from(collides);
        footprint.slots_read = footprint.slots_read.max(slots.end);
        footprint.runs_on_after = footprint.runs_on_after.or(runs_on.then_some(slots.end));

        let slots = on_layer(footprint.layers - 1);
        self.segments.push(Segment { universe, slots, stream_start: self.stream_len() });
    }

    pub fn universes(&self) -> &BTreeMap<Universe, Footprint> {
        &self.universes
    }

    pub fn stream_len(&self) -> usize {
        self.segments.last().map_or(0, |last| last.stream_start + last.slots.len())
    }

    /// Those that feed the chip, in order.
    pub fn universes_of(&self, chip: usize) -> &[Universe] {
        self.chips.get(chip).map_or(&[], |feed| &feed.universes)
    }

    /// Writes a chip's patches into its picture. `slots_of` gives all of a universe's layers.
    pub fn paint<'a>(
        &self,
        chip: usize,
        slots_of: impl Fn(Universe) -> Option<&'a [u8]>,
        picture: &mut [Level],
    ) {
        let mut stream = Vec::new();
        for mapping in self.mappings_of(chip) {
            stream.clear();
            for Segment { universe, slots, .. } in &self.segments[mapping.segments.clone()] {
                // A frame from just before a change of config may lack the layer, which starts as the first.
                let first = slots.start % SLOTS;
                match slots_of(*universe)
                    .and_then(|all| all.get(slots.clone()).or(all.get(first..first + slots.len())))
                {
                    Some(slots) => stream.extend_from_slice(slots),
                    None => stream.resize(stream.len() + slots.len(), 0),
                }
            }
            mapping.paint(&stream, picture);
        }
    }

    fn mappings_of(&self, chip: usize) -> impl Iterator<Item = &Mapping> {
        self.chips.get(chip).into_iter().flat_map(|feed| &feed.mappings)
    }

    /// Cuts bytes at an `offset` of the stream into pieces: universe, first slot, bytes.
    pub fn locate<'a>(
        &self,
        offset: usize,
        bytes: &'a [u8],
    ) -> impl Iterator<Item = (Universe, usize, &'a [u8])> {
        let in_stream =
            |segment: &Segment| segment.stream_start..segment.stream_start + segment.slots.len();
        let first = self.segments.partition_point(|segment| in_stream(segment).end <= offset);
        self.segments[first..].iter().map_while(move |segment| {
            let part = overlap(&in_stream(segment), &(offset..offset.saturating_add(bytes.len())));
            (!part.is_empty()).then(|| {
                let slot = segment.slots.start + part.start - segment.stream_start;
                (segment.universe, slot, &bytes[part.start - offset..part.end - offset])
            })
        })
    }

    /// The levels of a chip's picture that a universe feeds.
    pub fn fed_by(&self, universe: Universe, chip: usize) -> Vec<Range<usize>> {
        let mut fed = Vec::new();
        for Mapping { segments, slots_per_level, runs } in self.mappings_of(chip) {
            let segments = &self.segments[segments.clone()];
            let Ok(place) = segments.binary_search_by_key(&universe, |segment| segment.universe)
            else {
                continue;
            };
            let start = segments[place].stream_start - segments[0].stream_start;
            let levels = start.div_ceil(*slots_per_level)
                ..(start + segments[place].slots.len()).div_ceil(*slots_per_level);
            let parts =
                runs.iter().map(|run| (run, overlap(&levels, &(run.from..run.from + run.len))));
            let in_picture = |(run, part): (&Run, Range<usize>)| {
                run.to + part.start - run.from..run.to + part.end - run.from
            };
            fed.extend(parts.filter(|(_, part)| !part.is_empty()).map(in_picture));
        }
        fed
    }
}

impl Mapping {
    fn paint(&self, stream: &[u8], picture: &mut [Level]) {
        for run in &self.runs {
            let slots = &stream[run.from * self.slots_per_level..];
            let levels = picture[run.to..][..run.len].iter_mut();
            if self.slots_per_level == 1 {
                levels.zip(slots).for_each(|(level, slot)| *level = level_from_byte(*slot));
            } else {
                levels
                    .zip(slots.as_chunks().0)
                    .for_each(|(level, pair)| *level = Level::from_be_bytes(*pair));
            }
        }
    }
}

fn runs_of(spec: &PatchSpec) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for (led, pixel) in spec.pixels.clone().enumerate() {
        let from = spec.source_of(led) * spec.colors;
        match runs.last_mut() {
            Some(run) if run.from + run.len == from => run.len += spec.colors,
            _ => runs.push(Run { from, to: pixel * spec.colors, len: spec.colors }),
        }
    }
    runs
}
