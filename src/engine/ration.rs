//! A small question can draw a large answer, up to 255 pages of it, so answers are rationed.

use std::time::{Duration, Instant};

use crate::protocol::Reason;

const PER_SECOND: u32 = 32;

#[derive(Debug)]
pub struct Ration {
    since: Instant,
    taken: u32,
}

impl Ration {
    pub fn new(now: Instant) -> Self {
        Self { since: now, taken: 0 }
    }

    pub fn take(&mut self, now: Instant) -> Result<(), Reason> {
        if now - self.since >= Duration::from_secs(1) {
            *self = Self::new(now);
        }
        self.taken = self.taken.saturating_add(1);
        if self.taken <= PER_SECOND { Ok(()) } else { Err(Reason::RateLimited) }
    }
}
