//! A token bucket, kept as the time at which it will be full again.

use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug)]
pub struct RateLimiter {
    burst: u32,
    one_more_every: Duration,
    full_at: Option<Instant>,
}

impl RateLimiter {
    pub const fn new(burst: u32, one_more_every: Duration) -> Self {
        Self { burst, one_more_every, full_at: None }
    }

    /// Takes a token, if there is one.
    pub fn allow(&mut self, now: Instant) -> bool {
        let allowed = self.used(now) < self.burst;
        if allowed {
            self.full_at = Some(self.full_at.map_or(now, |at| at.max(now)) + self.one_more_every);
        }
        allowed
    }

    /// The tokens that have not come back yet.
    pub fn used(&self, now: Instant) -> u32 {
        let owed = self.full_at.map_or(Duration::ZERO, |at| at - now);
        owed.as_nanos().div_ceil(self.one_more_every.as_nanos()) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_hour_of_flood_gets_a_burst_and_then_a_trickle() {
        let (mut limiter, start) = (RateLimiter::new(30, Duration::from_secs(10)), Instant::now());
        let at = |tick: u64| start + Duration::from_millis(10 * tick);
        assert_eq!((0..360_000).filter(|tick| limiter.allow(at(*tick))).count(), 30 + 359);
        assert_eq!([360_000, 375_000, 390_000].map(|tick| limiter.used(at(tick))), [29, 14, 0]);
    }
}
