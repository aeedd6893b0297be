//! Turns the self-test's counts and times into causes and advice.

use std::time::Duration;

use super::report::{Advice, BusReport};
use crate::chips::{BitErrors, Traffic};
use crate::config::Config;
use crate::config::settings::Schedule;
use crate::output::BusWiring;
use crate::output::chip_under_test::WriteTimes;
use crate::output::schedule::WireModel;
use crate::output::timing::ByteTiming;

/// Writes must differ by this many bytes for their times to tell the clock.
const LEAST_SPREAD: usize = 12;
const STRETCHING: &str = "the adapter's clock stretching, which a Pi 0 to 3 and a Pi 4's i2c1 get wrong: use a Pi 5 or i2c-gpio";

/// For a chip that answers, but not always or not rightly.
pub fn likely_cause(errors: BitErrors, adapter_is_suspect: bool) -> &'static str {
    let total = errors.total();
    let mostly = |count: u64| total > 0 && 10 * count >= 9 * total;
    if adapter_is_suspect || mostly(errors.in_first_bit) {
        STRETCHING
    } else if 10 * total > errors.bits_tested {
        "an I2CSPD pin that does not match the clock (it is read at power-up), or a clock that is too fast for the cable"
    } else if mostly(errors.ones_read_as_zero) {
        "pull-ups that are too weak, so that SDA rises late: use about 2 kΩ, a shorter cable or a slower clock"
    } else {
        "noise on the cable: shorten it, keep it from the LEDs' power and data, check the ground and the pull-ups, or lower the clock"
    }
}

/// What the tests of a bus's chips have shown about the bus.
#[derive(Debug, Default)]
pub struct BusFindings {
    pub times: WriteTimes,
    /// The longest write that is known to go through.
    pub max_write: Option<usize>,
    pub has_deaf_chip: bool,
    /// Why the whole bus fails.
    pub failure: Option<String>,
}

/// The median time of the writes of this length.
fn typical(times: &WriteTimes, len: usize) -> Option<Duration> {
    let mut alike: Vec<_> =
        times.iter().filter(|(bytes, _)| *bytes == len).map(|(_, took)| *took).collect();
    alike.sort_unstable();
    alike.get(alike.len() / 2).copied()
}

/// The time of a byte if the writes tell it, and what each call adds.
fn timing(times: &WriteTimes, stated_hz: Option<u32>) -> Option<(Option<Duration>, Duration)> {
    let lengths = || times.iter().map(|(bytes, _)| *bytes);
    let (short, long) = (lengths().min()?, lengths().max()?);
    let (short_time, long_time) = (typical(times, short)?, typical(times, long)?);
    let byte = (long - short >= LEAST_SPREAD && long_time > short_time)
        .then(|| (long_time - short_time) / (long - short) as u32);
    let wire = byte.map_or_else(
        || WireModel::new(stated_hz),
        |byte| WireModel::measured(byte, Duration::ZERO),
    );
    Some((byte, short_time.saturating_sub(wire.time(Traffic::call(short)))))
}

pub fn bus_report(
    config: &Config,
    index: usize,
    wiring: &BusWiring,
    found: &BusFindings,
) -> BusReport {
    let (bus, adapter) = (&wiring.settings, &wiring.adapter);
    let speed_hz = wiring.hz;
    let (byte, call) = timing(&found.times, speed_hz).unzip();
    let byte = byte.flatten();
    let measured = byte.map(|byte| ByteTiming::of(byte, speed_hz, adapter));
    let wire = WireModel::measured(
        byte.unwrap_or(WireModel::new(speed_hz).byte_time()),
        call.unwrap_or_default(),
    );
    let outlook = BusWiring { max_write: found.max_write, ..wiring.clone() }.outlook(config, &wire);

    let mut advice = Vec::new();
    let mut advise = |setting: Option<String>, reason: &str| {
        advice.push(Advice { setting, reason: reason.into() })
    };
    found.failure.iter().for_each(|failure| advise(None, failure));
    if let Some(ByteTiming { hz, .. }) = measured
        && speed_hz.is_none_or(|stated| hz.abs_diff(stated) > stated / 4)
    {
        if adapter.mishandles_clock_stretching && speed_hz.is_some_and(|stated| hz < stated) {
            advise(
                None,
                "the clock is slower than it was set: set `core_freq_min` to `core_freq` in config.txt",
            );
        } else {
            let step = if hz >= 90_000 { 50_000 } else { 1000 };
            let rounded = ((hz + step / 2) / step * step).clamp(10_000, 1_000_000);
            advise(
                Some(format!("speed_hz = {rounded}")),
                "that is the clock as measured, and `check` needs it for its frame rates",
            );
        }
    }
    if let Some(bytes) = found.max_write.filter(|_| found.max_write != wiring.max_write) {
        advise(Some(format!("max_write = {bytes}")), "the adapter refused longer writes");
    }
    if found.has_deaf_chip && bus.follow_render {
        advise(Some("follow_render = false".into()), "a chip does not answer while it renders");
    }
    let on_bus = || config.installation.chips_on(index);
    let has_strips = on_bus().any(|chip| chip.settings.model.grid.is_none());
    if outlook.capacity.share_at_25_fps < 1.0 && has_strips && bus.schedule == Schedule::Exact {
        let reason = "the wire cannot carry every pixel at 25 fps, and this keeps the motion fluid";
        advise(Some("schedule = \"adaptive\"".into()), reason);
    }
    if adapter.mishandles_clock_stretching
        && on_bus().any(|chip| chip.settings.model.needs_clock_stretching)
    {
        advise(None, &format!("the IS3752 depends on {STRETCHING}"));
    }
    BusReport {
        name: bus.name.clone(),
        device: bus.device.clone(),
        simulated: bus.is_simulated(),
        adapter: adapter.name.clone(),
        speed_hz,
        measured_hz: measured.map(|timing| timing.hz),
        call_overhead_us: call.map(|call| call.as_micros() as u32),
        stretch_us: measured.map(|timing| timing.stretch_us),
        full_change_fps: outlook.capacity.full_change_fps,
        share_at_25_fps: outlook.capacity.share_at_25_fps,
        advice,
    }
}
