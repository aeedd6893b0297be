//! Finds the end of a sender's frame from its traffic, for senders that use no sync.

use std::time::{Duration, Instant};

use super::cadence::Cadence;
use super::pacing::{Pacing, SURE_GAP};
use super::source::SourceId;
use crate::base::units::Universe;
use crate::input::protocol::Protocol;

/// A lone packet is a small change, which should show at once.
const SHORTEST_SILENCE: Duration = Duration::from_millis(2);
/// Each further packet makes it likelier that a pause is only a hiccup in a long frame.
const SILENCE_PER_PACKET: Duration = Duration::from_millis(1);
/// A universe that repeats within this time is part of a running stream.
const STREAMING: Duration = Duration::from_millis(110);

#[derive(Debug)]
pub struct Burst {
    arrived: Vec<(Universe, SourceId)>,
    /// How many packets the sender's last cycle had.
    expected: usize,
    /// A universe is new in this frame, so others may be too.
    growing: bool,
    live_streams: usize,
    packets: u64,
    heard_at: Instant,
    ddp_offset: Option<u32>,
    pacing: Pacing,
    /// The packet count at the start of the cycle that `pacing` is in.
    cycle_start: u64,
    pub cadence: Cadence,
}

impl Burst {
    pub fn new(now: Instant) -> Self {
        Self {
            arrived: Vec::new(),
            expected: 0,
            growing: false,
            live_streams: 0,
            packets: 0,
            heard_at: now,
            ddp_offset: None,
            pacing: Pacing::new(now),
            cycle_start: 0,
            cadence: Cadence::default(),
        }
    }

    pub fn welcome(&mut self) {
        self.count();
        self.growing = true;
    }

    pub fn recount(&mut self) {
        self.live_streams = 0;
    }

    pub fn count(&mut self) {
        self.live_streams += 1;
    }

    pub fn is_live(&self) -> bool {
        self.live_streams > 0
    }

    pub fn heard_at(&self) -> Instant {
        self.heard_at
    }

    pub fn packets(&self) -> u64 {
        self.packets
    }

    /// Takes a DDP packet, whose universes have been added.
    pub fn hear(&mut self, starts_over: bool, now: Instant) {
        self.pacing.hear(starts_over, now);
        self.heard_at = now;
    }

    /// `previous` has the packet count and the time of this universe's last packet.
    pub fn add(
        &mut self,
        universe: Universe,
        id: SourceId,
        previous: Option<(u64, Instant)>,
        now: Instant,
    ) {
        let repeats = previous.is_some_and(|(place, _)| place >= self.cycle_start);
        if id.protocol() != Protocol::Ddp && self.pacing.hear(repeats, now) {
            self.cycle_start = self.packets;
        }
        let cycle = previous
            .filter(|(_, at)| now - *at <= STREAMING)
            .map(|(place, _)| self.packets.saturating_sub(place));
        self.expected = self.expected.max(cycle.unwrap_or(0) as usize);
        self.arrived.push((universe, id));
        (self.packets, self.heard_at) = (self.packets + 1, now);
    }

    /// DDP has no universes to repeat, but its offsets rise through a frame.
    pub fn starts_over(&mut self, offset: u32) -> bool {
        self.ddp_offset.replace(offset).is_some_and(|last| offset <= last)
    }

    pub fn is_whole(&self, patched: usize) -> bool {
        !self.arrived.is_empty()
            && self.arrived.len()
                >= if self.growing { patched.max(self.live_streams) } else { self.live_streams }
    }

    pub fn ends_at(&self) -> Option<Instant> {
        let further = self.arrived.len().checked_sub(1)?;
        let usual = if self.arrived.len() < self.expected {
            SURE_GAP
        } else {
            SURE_GAP.min(SHORTEST_SILENCE + SILENCE_PER_PACKET * further as u32)
        };
        Some(self.heard_at + self.pacing.patience().unwrap_or(usual))
    }

    pub fn end(&mut self) -> Vec<(Universe, SourceId)> {
        (self.expected, self.growing) = (0, false);
        std::mem::take(&mut self.arrived)
    }
}
