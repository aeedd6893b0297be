//! What traffic costs on one wire: calculated from its clock, corrected by measurement.

use std::time::Duration;

use crate::chips::{CLOCKS_PER_BYTE, Traffic};

/// No supported chip runs faster.
const FASTEST_HZ: u32 = 1_000_000;
/// A board's clock may run this much above its nominal rate.
const CLOCK_TOLERANCE: f64 = 1.05;
/// A quarter of the second after which Linux gives up on a call.
const LONGEST_CALL: Duration = Duration::from_millis(250);
/// What fits into that at 10 kHz, the slowest clock that is supported.
const ALWAYS_SAFE_BYTES: usize = 256;
/// A call this long tells the clock even without knowing what the adapter adds.
const LONG_CALL_BYTES: usize = 200;
/// Where `max_write` keeps calls shorter, these tell it together with the short ones.
const USABLE_CALL_BYTES: usize = 32;
/// A call this short mostly measures the adapter.
const SHORT_CALL_BYTES: usize = 8;

#[derive(Clone, Debug)]
pub struct WireModel {
    stated_hz: u32,
    short: Samples,
    long: Samples,
    longest_call: usize,
    measured_clock: Option<f64>,
    call: f64,
    /// By the last long call, since which none has failed.
    safe_bytes: usize,
    /// It is asked for before each write.
    shortest_byte_time: Duration,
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
            safe_bytes: ALWAYS_SAFE_BYTES,
            shortest_byte_time: byte_time_at(CLOCK_TOLERANCE * f64::from(FASTEST_HZ)),
        }
    }

    /// A wire whose timing is known.
    pub fn measured(byte_time: Duration, call_overhead: Duration) -> Self {
        let measured_clock = Some(byte_time.as_secs_f64() / CLOCKS_PER_BYTE as f64);
        Self { measured_clock, call: call_overhead.as_secs_f64(), ..Self::new(None) }
    }

    /// The most data that one call may carry. It goes by measurement, as a stated clock may be wrong.
    pub fn safe_bytes(&self) -> usize {
        self.safe_bytes
    }

    /// The call may have timed out because the wire has become slower.
    pub fn observe_failure(&mut self) {
        self.safe_bytes = ALWAYS_SAFE_BYTES;
    }

    pub fn restate(&mut self, hz: Option<u32>) {
        self.stated_hz = hz.unwrap_or(FASTEST_HZ);
        self.bound_byte_time();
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
            let fitting = bytes as f64 * LONGEST_CALL.div_duration_f64(took);
            self.safe_bytes = ALWAYS_SAFE_BYTES.max(fitting as usize);
        } else {
            return;
        }
        let short =
            self.short.typical.or((self.longest_call >= LONG_CALL_BYTES).then_some((0.0, 0.0)));
        if let (Some(short), Some(long)) = (short, self.long.typical) {
            // Far beyond the fastest clock, the samples are at fault.
            let least = (1.25 * f64::from(FASTEST_HZ)).recip();
            self.measured_clock = Some(((long.1 - short.1) / (long.0 - short.0)).max(least));
            self.bound_byte_time();
        }
        self.call = self
            .short
            .typical
            .map_or(0.0, |(clocks, took)| (took - clocks * self.clock()).max(0.0));
    }

    pub fn time(&self, traffic: Traffic) -> Duration {
        duration(traffic.clocks() * self.clock() + traffic.calls as f64 * self.call)
    }

    pub fn byte_time(&self) -> Duration {
        duration(CLOCKS_PER_BYTE as f64 * self.clock())
    }

    /// The least a byte can take: writes behind a render must not overtake it. Stretching does not
    /// count, as a chip may stop that at any moment.
    pub fn shortest_byte_time(&self) -> Duration {
        self.shortest_byte_time
    }

    /// A wire is only trusted to be as slow as it was said to be once it has been measured so.
    fn bound_byte_time(&mut self) {
        let (stated, measured) = (f64::from(self.stated_hz), self.measured_hz());
        let confirmed = measured.is_some_and(|hz| hz <= CLOCK_TOLERANCE * stated);
        let nominal = if confirmed { stated } else { f64::from(FASTEST_HZ) };
        let fastest = (CLOCK_TOLERANCE * nominal).max(1.01 * measured.unwrap_or(0.0));
        self.shortest_byte_time = byte_time_at(fastest);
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

/// Quicker than `Duration::from_secs_f64`.
fn duration(seconds: f64) -> Duration {
    Duration::from_nanos((seconds * 1e9 + 0.5) as u64)
}

fn byte_time_at(hz: f64) -> Duration {
    duration(CLOCKS_PER_BYTE as f64 / hz)
}

/// The clocks and seconds of the latest calls. Their median is typical, so that a call during which
/// the thread was preempted does not count.
#[derive(Clone, Debug, Default)]
struct Samples {
    latest: [(f64, f64); Self::WINDOW],
    count: usize,
    typical: Option<(f64, f64)>,
}

impl Samples {
    const WINDOW: usize = 15;

    fn add(&mut self, sample: (f64, f64), clock: f64) {
        self.latest.rotate_right(1);
        (self.latest[0], self.count) = (sample, Self::WINDOW.min(self.count + 1));
        let excess = |(clocks, took): &(f64, f64)| took - clocks * clock;
        let (mut sorted, middle) = (self.latest, (self.count - 1) / 2);
        let sorted = &mut sorted[..self.count];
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
        for (took, hz, shortest) in [(81_073, 400.0, 8), (324_290, 100.0, 85)] {
            let mut wire = WireModel::new(Some(100_000));
            assert_eq!(wire.shortest_byte_time().as_micros(), 8);
            wire.observe(3602, micros(took));
            assert_eq!(wire.measured_hz().map(|hz| (hz / 1e3).round()), Some(hz));
            assert_eq!(wire.shortest_byte_time().as_micros(), shortest);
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
