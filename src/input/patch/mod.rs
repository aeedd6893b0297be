//! Universe slots to pixels, compiled once into copy runs.
//!
//! Slots are first copied into the *stream*, where the patches follow each other without gaps. That
//! joins a pixel that straddles two universes, and it is also how DDP addresses them.

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;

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
    segments: Vec<usize>,
}

/// The part of one patch that lies in one universe.
#[derive(Debug)]
struct Segment {
    mapping: usize,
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

#[derive(Debug)]
struct Mapping {
    chip: usize,
    stream_start: usize,
    slots_per_level: usize,
    runs: Vec<Run>,
    changed: bool,
}

#[derive(Debug, Default)]
pub struct Patch {
    universes: BTreeMap<Universe, Footprint>,
    segments: Vec<Segment>,
    mappings: Vec<Mapping>,
    stream: Vec<u8>,
}

impl Patch {
    pub fn compile(specs: &[PatchSpec]) -> Self {
        let mut patch = Self::default();
        for spec in specs {
            let (chip, slots_per_level) = (spec.chip, spec.slots_per_level);
            let stream_start = patch.stream.len();
            let mut reads = spec.reads().peekable();
            while let Some((universe, slots)) = reads.next() {
                patch.add_segment(universe, slots, reads.peek().is_some());
            }
            patch.mappings.push(Mapping {
                chip,
                stream_start,
                slots_per_level,
                runs: runs_of(spec),
                changed: false,
            });
        }
        patch
    }

    fn add_segment(&mut self, universe: Universe, slots: Range<usize>, runs_on: bool) {
        let footprint = self.universes.entry(universe).or_default();
        let on_layer = |layer: usize| layer * SLOTS + slots.start..layer * SLOTS + slots.end;
        let top = footprint.layers.saturating_sub(1);
        let mut others = footprint.segments.iter().map(|other| &self.segments[*other].slots);
        let collides = others.any(|other| !overlap(other, &on_layer(top)).is_empty());
        footprint.layers = top + 1 + usize::from(collides);
        footprint.slots_read = footprint.slots_read.max(slots.end);
        footprint.runs_on_after = footprint.runs_on_after.or(runs_on.then_some(slots.end));
        footprint.segments.push(self.segments.len());

        let (mapping, stream_start) = (self.mappings.len(), self.stream.len());
        self.segments.push(Segment {
            mapping,
            universe,
            slots: on_layer(footprint.layers - 1),
            stream_start,
        });
        self.stream.resize(stream_start + slots.len(), 0);
    }

    pub fn universes(&self) -> &BTreeMap<Universe, Footprint> {
        &self.universes
    }

    pub fn stream_len(&self) -> usize {
        self.stream.len()
    }

    /// Takes the slots of all of a universe's layers.
    pub fn take(&mut self, universe: Universe, slots: &[u8]) {
        for &index in
            self.universes.get(&universe).into_iter().flat_map(|footprint| &footprint.segments)
        {
            let segment = &self.segments[index];
            let new = &slots[segment.slots.clone()];
            self.stream[segment.stream_start..][..new.len()].copy_from_slice(new);
            self.mappings[segment.mapping].changed = true;
        }
    }

    /// For each patch that has taken slots since the last call, gives `with_picture` its chip and
    /// a function that writes the patch into that chip's picture.
    pub fn flush(&mut self, mut with_picture: impl FnMut(usize, &dyn Fn(&mut [Level]))) {
        for mapping in self.mappings.iter_mut().filter(|mapping| mapping.changed) {
            mapping.changed = false;
            with_picture(mapping.chip, &|picture| mapping.paint(&self.stream, picture));
        }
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

    /// The chips and levels that a universe feeds.
    pub fn fed_by(&self, universe: Universe) -> Vec<(usize, Vec<Range<usize>>)> {
        let indices =
            self.universes.get(&universe).into_iter().flat_map(|footprint| &footprint.segments);
        let fed = indices.map(|index| {
            let segment = &self.segments[*index];
            let Mapping { chip, stream_start, slots_per_level, runs, .. } =
                &self.mappings[segment.mapping];
            let start = segment.stream_start - stream_start;
            let levels = start.div_ceil(*slots_per_level)
                ..(start + segment.slots.len()).div_ceil(*slots_per_level);
            let parts =
                runs.iter().map(|run| (run, overlap(&levels, &(run.from..run.from + run.len))));
            let in_picture = |(run, part): (&Run, Range<usize>)| {
                run.to + part.start - run.from..run.to + part.end - run.from
            };
            (*chip, parts.filter(|(_, part)| !part.is_empty()).map(in_picture).collect())
        });
        fed.collect()
    }
}

impl Mapping {
    fn paint(&self, stream: &[u8], picture: &mut [Level]) {
        for run in &self.runs {
            let slots = &stream[self.stream_start + run.from * self.slots_per_level..];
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
