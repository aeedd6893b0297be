//! What traffic costs on one wire: calculated from its clock, corrected by measurement.

use std::collections::VecDeque;
use std::time::Duration;

/// Eight bits and an acknowledge.
const CLOCKS_PER_BYTE: usize = 9;
/// START, the address and STOP.
const CLOCKS_PER_CALL: usize = 11;
/// No supported chip runs faster.
const FASTEST_HZ: u32 = 1_000_000;
/// A call this long tells the clock even without knowing what the adapter adds.
const LONG_CALL_BYTES: usize = 200;
/// Where `max_write` keeps calls shorter, these tell it together with the short ones.
const USABLE_CALL_BYTES: usize = 32;
/// A call this short mostly measures the adapter.
const SHORT_CALL_BYTES: usize = 8;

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
    short: Samples,
    long: Samples,
    longest_call: usize,
    measured_clock: Option<f64>,
    call: f64,
}

impl WireModel {
    /// An unknown clock is taken for the fastest until it is measured.
    pub fn new(hz: Option<u32>) -> Self {
        let (short, long) = Default::default();
        Self {
            stated_hz: hz.unwrap_or(FASTEST_HZ),
            short,
            long,
            longest_call: 0,
            measured_clock: None,
            call: 0.0,
        }
    }

    pub fn restate(&mut self, hz: Option<u32>) {
        self.stated_hz = hz.unwrap_or(FASTEST_HZ);
    }

    /// Learns from a write of `bytes` that `took` this long. The model is the line through a typical
    /// short call and a typical long one.
    pub fn observe(&mut self, bytes: usize, took: Duration) {
        self.longest_call = self.longest_call.max(bytes);
        let (sample, clock) = ((Traffic::call(bytes).clocks(), took.as_secs_f64()), self.clock());
        if bytes <= SHORT_CALL_BYTES {
            self.short.add(sample, clock);
        } else if bytes >= (self.longest_call * 3 / 4).clamp(USABLE_CALL_BYTES, LONG_CALL_BYTES) {
            self.long.add(sample, clock);
        } else {
            return;
        }
        let short =
            self.short.typical.or((self.longest_call >= LONG_CALL_BYTES).then_some((0.0, 0.0)));
        if let (Some(short), Some(long)) = (short, self.long.typical) {
            self.measured_clock =
                Some(((long.1 - short.1) / (long.0 - short.0)).max(f64::from(FASTEST_HZ).recip()));
        }
        self.call = self
            .short
            .typical
            .map_or(0.0, |(clocks, took)| (took - clocks * self.clock()).max(0.0));
    }

    pub fn time(&self, traffic: Traffic) -> Duration {
        Duration::from_secs_f64(traffic.clocks() * self.clock() + traffic.calls as f64 * self.call)
    }

    pub fn byte_time(&self) -> Duration {
        Duration::from_secs_f64(CLOCKS_PER_BYTE as f64 * self.clock())
    }

    /// The least a byte can take: writes behind a render must not overtake it. A wire is only trusted
    /// to be as slow as it was said to be once it has been measured so.
    pub fn shortest_byte_time(&self) -> Duration {
        let confirmed = self.measured_hz().is_some_and(|hz| hz <= 1.05 * f64::from(self.stated_hz));
        Duration::from_secs(CLOCKS_PER_BYTE as u64)
            / if confirmed { self.stated_hz } else { FASTEST_HZ }
    }

    pub fn measured_hz(&self) -> Option<f64> {
        self.measured_clock.map(f64::recip)
    }

    /// What the adapter and the kernel add to each call.
    pub fn call_overhead(&self) -> Duration {
        Duration::from_secs_f64(self.call)
    }

    fn clock(&self) -> f64 {
        self.measured_clock.unwrap_or(f64::from(self.stated_hz).recip())
    }
}

/// The clocks and seconds of the latest calls. Their median is typical, so that a call during which
/// the thread was preempted does not count.
#[derive(Clone, Debug, Default)]
struct Samples {
    latest: VecDeque<(f64, f64)>,
    typical: Option<(f64, f64)>,
}

impl Samples {
    const WINDOW: usize = 15;

    fn add(&mut self, sample: (f64, f64), clock: f64) {
        self.latest.truncate(Self::WINDOW - 1);
        self.latest.push_front(sample);
        let excess = |(clocks, took): &(f64, f64)| took - clocks * clock;
        let (mut sorted, middle) = (Vec::from(self.latest.clone()), (self.latest.len() - 1) / 2);
        self.typical =
            Some(*sorted.select_nth_unstable_by(middle, |a, b| excess(a).total_cmp(&excess(b))).1);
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
    fn a_slow_clock_is_only_relied_on_once_it_is_measured() {
        for (took, hz, shortest) in [(81_073, 400.0, 9), (324_290, 100.0, 90)] {
            let mut wire = WireModel::new(Some(100_000));
            assert_eq!(wire.shortest_byte_time(), micros(9));
            wire.observe(3602, micros(took));
            assert_eq!(wire.measured_hz().map(|hz| (hz / 1e3).round()), Some(hz));
            assert_eq!(wire.shortest_byte_time(), micros(shortest));
        }
    }

    #[test]
    fn a_usb_adapters_clock_is_told_from_its_overhead_although_its_writes_are_short() {
        let mut wire = WireModel::new(None);
        wire.observe(61, micros(5600 + 1000));
        assert_eq!(wire.measured_hz(), None);
        wire.observe(3, micros(380 + 1000));
        assert_eq!((wire.byte_time(), wire.call_overhead()), (micros(90), micros(1000)));
    }
}
