//! Finds the next thing that somebody does on a console, so that a trigger can be made of it.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rangemap::RangeSet;
use serde::Serialize;
use utoipa::ToSchema;

use super::frame::ConsoleFrame;
use crate::base::units::{SLOTS, Universe};
use crate::config::Installation;

/// A fader that has not risen for this long has arrived.
const SETTLE: Duration = Duration::from_millis(300);
const MAX_STREAMS: usize = 1024;

/// The keys of a `[[trigger]]` that say what sets it off.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(untagged)]
pub enum Learnt {
    Channel {
        universe: Universe,
        channel: usize,
        from: u8,
        to: u8,
    },
    Osc {
        osc: String,
    },
    ArtTrigger {
        #[schema(value_type = Vec<u16>)]
        art_trigger: [u8; 2],
    },
}

#[derive(Debug)]
struct Rise {
    stream: (IpAddr, Universe),
    slot: usize,
    peak: u8,
    at: Instant,
}

#[derive(Debug)]
pub struct Learner {
    /// The slots of pixels and fixtures, which move all the time, counted through all universes.
    taken: RangeSet<usize>,
    /// For a console that sends only changes, whose first packet may be the one.
    at_start: Arc<ConsoleFrame>,
    last_levels: BTreeMap<(IpAddr, Universe), Vec<u8>>,
    rise: Option<Rise>,
    found: Option<Learnt>,
}

fn first_slot_of(universe: Universe) -> usize {
    usize::from(universe.0) * SLOTS
}

impl Learner {
    pub fn new(installation: &Installation, at_start: Arc<ConsoleFrame>) -> Self {
        let of_fixtures =
            installation.fixtures.iter().map(|fixture| (fixture.universe(), fixture.slots()));
        let reads = installation.patches.iter().flat_map(|spec| spec.reads()).chain(of_fixtures);
        let taken = reads
            .map(|(universe, slots)| {
                first_slot_of(universe) + slots.start..first_slot_of(universe) + slots.end
            })
            .collect();
        Self { taken, at_start, last_levels: BTreeMap::new(), rise: None, found: None }
    }

    pub fn hear(&mut self, learnt: Learnt) {
        self.found.get_or_insert(learnt);
    }

    pub(super) fn hear_levels(&mut self, stream: (IpAddr, Universe), levels: &[u8], now: Instant) {
        if let Some(rise) = &mut self.rise {
            if let Some(level) =
                levels.get(rise.slot).filter(|level| rise.stream == stream && **level > rise.peak)
            {
                (rise.peak, rise.at) = (*level, now);
            }
        } else if self.last_levels.len() < MAX_STREAMS || self.last_levels.contains_key(&stream) {
            let at_start = || Some(self.at_start.get(stream.1)?.slots.to_vec());
            let before = self.last_levels.insert(stream, levels.to_vec()).or_else(at_start);
            let Some(mut before) = before else { return };
            before.resize(levels.len(), 0);
            let has_risen = |slot: &usize| {
                levels[*slot] > before[*slot]
                    && !self.taken.contains(&(first_slot_of(stream.1) + slot))
            };
            let slot = (0..levels.len()).find(has_risen);
            self.rise = slot.map(|slot| Rise { stream, slot, peak: levels[slot], at: now });
        }
    }

    /// A channel that went to full is a button or a fader. Any other level is a cue's own.
    pub fn learnt(&self, now: Instant) -> Option<Learnt> {
        let settled = self.rise.as_ref().filter(|rise| now - rise.at >= SETTLE);
        self.found.clone().or(settled.map(|Rise { stream, slot, peak, .. }| Learnt::Channel {
            universe: stream.1,
            channel: slot + 1,
            from: if *peak == u8::MAX { 128 } else { *peak },
            to: *peak,
        }))
    }
}
