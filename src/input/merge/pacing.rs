//! Learns whether a sender leaves gaps between the packets of a frame, and how long they are.

use std::time::{Duration, Instant};

/// Shorter gaps are the network's and our own.
const SHORTEST_GAP: Duration = Duration::from_micros(1500);
/// Below the time between frames at 60 a second, so it cannot be that.
pub const SURE_GAP: Duration = Duration::from_millis(12);
/// A longer one ends a cycle.
const LONGEST_GAP: Duration = Duration::from_millis(60);

/// A cycle is a sender's packets up to a long pause, or up to one that repeats a universe.
#[derive(Debug)]
pub struct Pacing {
    heard_at: Instant,
    packets: usize,
    longest_gap: Duration,
    /// The same two of the cycle before, where a gap that looked like the time between frames is 0.
    last_cycle: Option<(usize, Duration)>,
    usual_gap: Duration,
}

impl Pacing {
    pub fn new(now: Instant) -> Self {
        Self {
            heard_at: now,
            packets: 0,
            longest_gap: Duration::ZERO,
            last_cycle: None,
            usual_gap: Duration::ZERO,
        }
    }

    /// Returns whether the packet starts a cycle.
    pub fn hear(&mut self, repeats: bool, now: Instant) -> bool {
        let gap = now - std::mem::replace(&mut self.heard_at, now);
        let starts_cycle = self.packets == 0 || repeats || gap > LONGEST_GAP;
        if starts_cycle {
            self.end_cycle(gap);
        } else {
            self.longest_gap = self.longest_gap.max(gap);
        }
        self.packets += 1;
        starts_cycle
    }

    fn end_cycle(&mut self, pause: Duration) {
        let (packets, gap) =
            (std::mem::take(&mut self.packets), std::mem::take(&mut self.longest_gap));
        if packets == 0 {
            return;
        }
        // A sender of changes alone also goes from one universe to another, a frame apart. So a long
        // gap counts only if it is short beside the pause, twice running.
        let gap = if gap <= SURE_GAP || 3 * gap <= pause { gap } else { Duration::ZERO };
        let before = self.last_cycle.replace((packets, gap)).map_or(Duration::ZERO, |(_, gap)| gap);
        let trusted = if gap <= SURE_GAP { gap } else { gap.min(before) };
        self.usual_gap = trusted.max(self.usual_gap * 3 / 4);
    }

    /// How long to wait for the rest of a frame that is likely to come after a gap.
    pub fn patience(&self) -> Option<Duration> {
        let expects_more = self
            .last_cycle
            .is_none_or(|(packets, _)| self.packets < packets && self.usual_gap >= SHORTEST_GAP);
        expects_more.then(|| SURE_GAP.max(self.usual_gap * 3 / 2))
    }
}
