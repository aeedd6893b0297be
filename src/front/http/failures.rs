//! Slows down whoever guesses tokens.

use std::collections::HashMap;
use std::net::IpAddr;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::base::rate_limiter::RateLimiter;

const FREE_FAILURES: u32 = 3;
const DELAY_PER_FAILURE: Duration = Duration::from_millis(100);
/// This makes the longest delay a second, and forgives all within a minute.
const FAILURES: RateLimiter = RateLimiter::new(12, Duration::from_secs(5));
const MAX_REMEMBERED: usize = 1024;

/// The wrong tokens that each address has offered.
#[derive(Default)]
pub struct Failures(Mutex<HashMap<IpAddr, RateLimiter>>);

impl Failures {
    pub fn delay(&self, peer: IpAddr, now: Instant) -> Duration {
        let count = self.0.lock().get(&peer).map_or(0, |failures| failures.used(now));
        DELAY_PER_FAILURE * (count + 1).saturating_sub(FREE_FAILURES)
    }

    pub fn add(&self, peer: IpAddr, now: Instant) {
        let mut all = self.0.lock();
        if all.len() >= MAX_REMEMBERED
            && let Some(least) =
                all.iter().min_by_key(|(_, failures)| failures.used(now)).map(|(peer, _)| *peer)
        {
            all.remove(&least);
        }
        all.entry(peer).or_insert(FAILURES).allow(now);
    }

    pub fn forgive(&self, peer: IpAddr) {
        self.0.lock().remove(&peer);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeated_failures_slow_their_own_address_for_a_while() {
        let (failures, now) = (Failures::default(), Instant::now());
        let (guesser, other) = (IpAddr::from([127, 0, 0, 2]), IpAddr::from([127, 0, 0, 3]));
        let delays = [(); 14].map(|()| {
            let delay = failures.delay(guesser, now);
            failures.add(guesser, now);
            delay.as_millis()
        });
        assert_eq!(delays, [0, 0, 0, 100, 200, 300, 400, 500, 600, 700, 800, 900, 1000, 1000]);
        assert_eq!(failures.delay(other, now), Duration::ZERO);
        assert_eq!(failures.delay(guesser, now + Duration::from_secs(60)), Duration::ZERO);
    }

    #[test]
    fn the_list_of_failing_addresses_is_bounded() {
        let (failures, now) = (Failures::default(), Instant::now());
        (0..2000u32).for_each(|number| failures.add(number.to_be_bytes().into(), now));
        assert_eq!(failures.0.lock().len(), MAX_REMEMBERED);
    }
}
