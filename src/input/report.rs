//! What the receiver tells about its sources.

use std::time::Instant;

use serde::Serialize;
use utoipa::ToSchema;

use super::hints::Hint;
use super::merge::{Announcement, Overflow, UniverseStatus, Unpatched};
use super::receiver::{Counts, Receiver};

#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub struct Sources {
    /// Every patched universe.
    pub universes: Vec<UniverseStatus>,
    pub unpatched: Vec<Unpatched>,
    pub announcements: Vec<Announcement>,
    /// Likely reasons for a dark or shifted strip.
    pub hints: Vec<Hint>,
    pub over_limits: Overflow,
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub sources: Sources,
    /// For each of [`Protocol::ALL`](super::protocol::Protocol::ALL).
    pub counts: [Counts; 3],
}

impl Receiver {
    pub fn report(&self, now: Instant) -> Report {
        let universes =
            self.merger.universes().iter().map(|(universe, merge)| merge.status(*universe));
        let sources = Sources {
            universes: universes.collect(),
            unpatched: self.merger.unpatched(),
            announcements: self.merger.announcements(),
            hints: self.hints(now),
            over_limits: self.merger.overflow(),
        };
        Report { sources, counts: self.counts.clone() }
    }
}
