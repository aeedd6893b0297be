//! Universe slots to pixels, compiled once into copy runs.
//!
//! Slots are first copied into the *stream*, where the patches follow each other without gaps. That
//! joins a pixel that straddles two universes, and it is also how DDP addresses them.

mod mapping;

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;

use rangemap::RangeSet;

use self::mapping::Mapping;
use super::merge::Purpose;
use crate::base::units::{Level, SLOTS, Universe, overlap};
use crate::config::{Feed, Installation, PatchSpec};

/// How the patch uses one universe.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Footprint {
    /// Patches that read the same slots each get a layer of [`SLOTS`], because DDP feeds them apart.
    pub layers: usize,
    pub purpose: Purpose,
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

impl Segment {
    fn copy<'a>(&self, slots_of: impl Fn(Universe) -> Option<&'a [u8]>, stream: &mut Vec<u8>) {
        // A frame from just before a change of config may lack the layer, which starts as the first.
        let (first, count) = (self.slots.start % SLOTS, self.slots.len());
        match slots_of(self.universe)
            .and_then(|all| all.get(self.slots.clone()).or(all.get(first..first + count)))
        {
            Some(slots) => stream.extend_from_slice(slots),
            None => stream.resize(stream.len() + count, 0),
        }
    }

    /// Its slots, counted through those of its `patch`.
    fn within(&self, patch: &[Self]) -> Range<usize> {
        let start = self.stream_start - patch[0].stream_start;
        start..start + self.slots.len()
    }
}

#[derive(Debug, Default)]
struct ChipFeed {
    /// Each with the segments of its patch.
    mappings: Vec<(Mapping, Range<usize>)>,
    universes: Vec<Universe>,
}

#[derive(Debug, Default)]
pub struct Patch {
    universes: BTreeMap<Universe, Footprint>,
    segments: Vec<Segment>,
    chips: Vec<ChipFeed>,
}

impl Patch {
    /// With the universes that only fixtures or triggers read.
    pub fn of(installation: &Installation) -> Self {
        let mut patch = Self::compile(&installation.patches);
        let of_fixtures = installation
            .fixtures
            .iter()
            .map(|fixture| (fixture.universe(), fixture.slots().end, Purpose::Fixtures));
        let of_triggers = installation
            .watched
            .iter()
            .map(|(universe, slot)| (*universe, slot + 1, Purpose::Triggers));
        for (universe, end, purpose) in of_fixtures.chain(of_triggers) {
            let footprint = patch.universes.entry(universe).or_default();
            footprint.purpose = footprint.purpose.max(purpose);
            (footprint.layers, footprint.slots_read) =
                (footprint.layers.max(1), footprint.slots_read.max(end));
        }
        patch
    }

    pub fn compile(specs: &[PatchSpec]) -> Self {
        let mut patch = Self::default();
        for spec in specs {
            let (first, mut reads) = (patch.segments.len(), spec.reads().peekable());
            while let Some((universe, slots)) = reads.next() {
                patch.add_segment(universe, slots, reads.peek().is_some());
            }
            let mut by_chip = BTreeMap::<usize, Vec<Feed>>::new();
            let feeds = Vec::from_iter(spec.feeds());
            for feeds in feeds.chunk_by(|one, other| one.chip == other.chip) {
                by_chip.entry(feeds[0].chip).or_default().extend(feeds);
            }
            for (chip, feeds) in by_chip {
                let (mapping, segments) = (Mapping::new(spec, feeds), &patch.segments[first..]);
                let is_read = |segment: &&Segment| mapping.reads(&segment.within(segments));
                patch.chips.resize_with(patch.chips.len().max(chip + 1), ChipFeed::default);
                patch.chips[chip]
                    .universes
                    .extend(segments.iter().filter(is_read).map(|segment| segment.universe));
                patch.chips[chip].mappings.push((mapping, first..patch.segments.len()));
            }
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
        footprint.purpose = Purpose::Pixels;
        footprint.layers = top + 1 + usize::from(collides);
        footprint.slots_read = footprint.slots_read.max(slots.end);
        footprint.runs_on_after = footprint.runs_on_after.or(runs_on.then_some(slots.end));

        let slots = on_layer(footprint.layers - 1);
        self.segments.push(Segment { universe, slots, stream_start: self.stream_len() });
    }

    pub fn universes(&self) -> &BTreeMap<Universe, Footprint> {
        &self.universes
    }

    pub fn pixel_universes(&self) -> usize {
        self.universes.values().filter(|footprint| footprint.purpose == Purpose::Pixels).count()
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
        for (mapping, all) in self.mappings_of(chip) {
            let wanted = mapping.slots();
            let first = all.partition_point(|segment| segment.within(all).end <= wanted.start);
            let end = all.partition_point(|segment| segment.within(all).start < wanted.end);
            stream.clear();
            all[first..end].iter().for_each(|segment| segment.copy(&slots_of, &mut stream));
            mapping.paint(&stream, all[first].within(all).start, picture);
        }
    }

    /// The same from the whole stream. One that is too short paints nothing.
    pub fn paint_stream(&self, chip: usize, stream: &[u8], picture: &mut [Level]) {
        for (mapping, segments) in
            self.mappings_of(chip).filter(|_| stream.len() >= self.stream_len())
        {
            mapping.paint(&stream[segments[0].stream_start..], 0, picture);
        }
    }

    pub fn stream<'a>(&self, slots_of: impl Fn(Universe) -> Option<&'a [u8]>) -> Vec<u8> {
        let mut stream = Vec::with_capacity(self.stream_len());
        self.segments.iter().for_each(|segment| segment.copy(&slots_of, &mut stream));
        stream
    }

    fn mappings_of(&self, chip: usize) -> impl Iterator<Item = (&Mapping, &[Segment])> {
        let mappings = self.chips.get(chip).into_iter().flat_map(|feed| &feed.mappings);
        mappings.map(|(mapping, segments)| (mapping, &self.segments[segments.clone()]))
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
        for (mapping, segments) in self.mappings_of(chip) {
            if let Ok(place) = segments.binary_search_by_key(&universe, |segment| segment.universe)
            {
                fed.extend(mapping.fed_by(&segments[place].within(segments)));
            }
        }
        fed
    }
}
