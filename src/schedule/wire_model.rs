//! What traffic costs on one wire: calculated from its clock, corrected by measurement.

use std::time::Duration;

/// Eight bits and an acknowledge.
const CLOCKS_PER_BYTE: usize = 9;
/// START, the address and STOP.
const CLOCKS_PER_CALL: usize = 11;
/// No supported chip runs faster.
const FASTEST_HZ: u32 = 1_000_000;
/// A call this long mostly measures the clock.
const LONG_CALL_BYTES: usize = 200;
/// A call this short mostly measures the adapter.
const SHORT_CALL_BYTES: usize = 40;

/// Calls to the adapter, and the bytes in them after the address.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traffic {
    pub calls: usize,
    pub bytes: usize,
}

impl Traffic {
    pub const fn call(bytes: usize) -> Self {
        Self { calls: 1, bytes }
    }

    fn clocks(self) -> f64 {
        (self.calls * CLOCKS_PER_CALL + self.bytes * CLOCKS_PER_BYTE) as f64
    }
}

#[derive(Clone, Debug)]
pub struct WireModel {
    stated_hz: u32,
    clock_seconds: Median,
    call_seconds: Median,
}

impl WireModel {
    /// An unknown clock is taken for the fastest until it is measured, which is the safe side.
    pub fn new(hz: Option<u32>) -> Self {
        let stated_hz = hz.unwrap_or(FASTEST_HZ);
        Self { stated_hz, clock_seconds: Median::default(), call_seconds: Median::default() }
    }

    pub fn restate(&mut self, hz: Option<u32>) {
        self.stated_hz = hz.unwrap_or(FASTEST_HZ);
    }

    /// Learns from a write of `bytes` that `took` this long.
    pub fn observe(&mut self, bytes: usize, took: Duration) {
        let (clocks, took) = (Traffic::call(bytes).clocks(), took.as_secs_f64());
        if bytes >= LONG_CALL_BYTES {
            self.clock_seconds.add((took - self.call()).max(took / 2.0) / clocks);
        } else if bytes <= SHORT_CALL_BYTES {
            self.call_seconds.add((took - clocks * self.clock()).max(0.0));
        }
    }

    pub fn time(&self, traffic: Traffic) -> Duration {
        Duration::from_secs_f64(
            traffic.clocks() * self.clock() + traffic.calls as f64 * self.call(),
        )
    }

    pub fn byte_time(&self) -> Duration {
        Duration::from_secs_f64(CLOCKS_PER_BYTE as f64 * self.clock())
    }

    /// The least a byte can take: writes behind a render must not overtake it. A wire that turns
    /// out faster than it was said to be is not trusted again.
    pub fn shortest_byte_time(&self) -> Duration {
        let misstated = self.measured_hz().is_some_and(|hz| hz > 1.05 * f64::from(self.stated_hz));
        let hz = if misstated { self.stated_hz.max(FASTEST_HZ) } else { self.stated_hz };
        Duration::from_secs(CLOCKS_PER_BYTE as u64) / hz
    }

    pub fn measured_hz(&self) -> Option<f64> {
        self.clock_seconds.value.filter(|seconds| *seconds > 0.0).map(f64::recip)
    }

    /// What the adapter and the kernel add to each call.
    pub fn call_overhead(&self) -> Duration {
        Duration::from_secs_f64(self.call())
    }

    fn clock(&self) -> f64 {
        self.measured_hz().unwrap_or(self.stated_hz.into()).recip()
    }

    fn call(&self) -> f64 {
        self.call_seconds.value.unwrap_or(0.0)
    }
}

/// The median of the latest samples, so that a call during which the thread was preempted does
/// not count.
#[derive(Clone, Debug, Default)]
struct Median {
    samples: [f64; Self::WINDOW],
    count: usize,
    value: Option<f64>,
}

impl Median {
    const WINDOW: usize = 15;

    fn add(&mut self, sample: f64) {
        self.samples[self.count % Self::WINDOW] = sample;
        // Past the first window only the remainder matters, and this way it cannot overflow.
        self.count = if self.count + 1 == 2 * Self::WINDOW { Self::WINDOW } else { self.count + 1 };
        let mut samples = self.samples;
        let samples = &mut samples[..self.count.min(Self::WINDOW)];
        let middle = (samples.len() - 1) / 2;
        self.value = Some(*samples.select_nth_unstable_by(middle, f64::total_cmp).1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const fn micros(count: u64) -> Duration {
        Duration::from_micros(count)
    }

    #[test]
    fn a_show_takes_38_clocks() {
        assert_eq!(WireModel::new(Some(1_000_000)).time(Traffic::call(3)), micros(38));
    }

    #[test]
    fn the_cost_of_a_call_is_learned_and_a_preempted_call_ignored() {
        let mut wire = WireModel::new(Some(1_000_000));
        for took in [138, 138, 9_000, 138] {
            wire.observe(3, micros(took));
        }
        assert_eq!(wire.call_overhead(), micros(100));
    }

    #[test]
    fn a_wire_faster_than_stated_is_assumed_to_be_the_fastest() {
        let mut wire = WireModel::new(Some(100_000));
        assert_eq!(wire.shortest_byte_time(), micros(90));
        wire.observe(3602, micros(81_073));
        assert_eq!(wire.measured_hz().map(|hz| (hz / 1e3).round()), Some(400.0));
        assert_eq!(wire.shortest_byte_time(), micros(9));
    }
}
