//! Splits the measured time of a byte into the clock's part and the chips' stretching of it.
//!
//! From outside, the two look alike. So a byte that is a little slower than a clock which the bus is
//! likely to have counts as stretched, and one that is much slower as a slow clock.

use std::time::Duration;

use super::adapter::Adapter;

const USUAL_HZ: [u32; 3] = [100_000, 400_000, 1_000_000];
/// Within this share of a byte, it is the clock's own tolerance.
const TOLERANCE: f64 = 0.03;
/// Less than would make 1 MHz look like half of that.
const LIKELY_STRETCH_US: f64 = 8.0;
/// Where the device tree leaves no doubt about the clock.
const LONGEST_STRETCH_US: f64 = 50.0;
/// An idle Pi 0 to 4 slows its clock to 62% or less, which makes a byte this much longer.
const IDLE_PI_SLOWDOWN: f64 = 0.55;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ByteTiming {
    pub hz: u32,
    pub stretch_us: f64,
}

impl ByteTiming {
    pub fn of(byte_time: Duration, stated_hz: Option<u32>, adapter: &Adapter) -> Self {
        let byte_us = byte_time.as_secs_f64() * 1e6;
        let explained_by = |hz: u32| {
            let (plain_us, is_certain) = (9e6 / f64::from(hz), adapter.device_tree_hz == Some(hz));
            let longest = match (adapter.mishandles_clock_stretching, is_certain) {
                (true, _) => LIKELY_STRETCH_US.min(IDLE_PI_SLOWDOWN * plain_us),
                (false, true) => LONGEST_STRETCH_US,
                (false, false) => LIKELY_STRETCH_US,
            };
            let stretch_us = byte_us - plain_us;
            if stretch_us.abs() <= TOLERANCE * plain_us {
                return Some(None);
            }
            (0.0..=longest)
                .contains(&stretch_us)
                .then(|| Some(Self { hz, stretch_us: (stretch_us * 10.0).round() / 10.0 }))
        };
        let mut likely = stated_hz.into_iter().chain(USUAL_HZ);
        let unstretched = Self { hz: (9e3 / byte_us).round() as u32 * 1000, stretch_us: 0.0 };
        likely.find_map(explained_by).flatten().unwrap_or(unstretched)
    }
}
