//! The self-test on a bus that no wire is driving, as a wire has left it.

use super::*;
use crate::output::selftest::{Report, SelfTest};

const MATRICES: &str = "[[chip]]\nname = 'm'\nbus = 'b'\nmodel = 'is31fl3756'\n\
    [[chip]]\nname = 'n'\nbus = 'b'\nmodel = 'is32fl3740'\naddress = 0x50\n";

/// With something lit on each chip.
fn lit_bench(config: &str) -> Bench {
    let mut bench = Bench::new(config);
    bench.show(
        &dots(bench.assigned_chips.len(), 0)
            .into_iter()
            .map(|dot| [vec![9; 3], dot].concat())
            .collect(),
    );
    bench.shows(0);
    bench
}

fn test(bench: &Bench, config: &str, visible: bool) -> Report {
    test_until(bench, config, visible, Duration::MAX)
}

fn test_until(bench: &Bench, config: &str, visible: bool, called_off: Duration) -> Report {
    let (clock, start) = (bench.clock.clone(), bench.clock.now());
    let is_called_off = Arc::new(move || clock.now() - start >= called_off);
    let config = &config.parse().unwrap();
    let buses = vec![(
        BusWiring::of_all(config, SYSFS.as_ref()).remove(0),
        Device::Simulated(bench.bus.clone()),
    )];
    SelfTest { config, buses, running: None, visible, is_called_off }.run(drop)
}

fn settings(report: &Report) -> Vec<&str> {
    report.buses[0].advice.iter().filter_map(|advice| advice.setting.as_deref()).collect()
}

#[test]
fn sound_chips_pass_and_are_left_as_they_were() {
    let config = strips(2, "speed_hz = 1000000", "") + MATRICES;
    let mut bench = lit_bench(&config);
    let (before, start) = (bench.lit(), bench.clock.now());
    let report = test(&bench, &config, false);
    assert!(report.passed && bench.clock.now() - start < Duration::from_secs(2));
    assert!(bench.shows(0).is_empty() && bench.lit() == before);
    assert_eq!((report.chips[0].id, report.chips[0].bit_errors), (Some(153), 0));
    assert!(report.chips[0].errors.bits_tested > 4 * 8 * 3600);
    assert_eq!(
        (report.chips[2].registers["configuration"], report.chips[3].registers["lock"]),
        (3, 0xC5)
    );

    bench.run(12_000);
    assert!(
        bench.lit() == before
            && (0..4).all(|chip| bench.state(chip).repairs + bench.state(chip).errors == 0)
    );
}

#[test]
fn the_clock_a_calls_cost_and_stretching_are_measured_and_give_the_frame_rate() {
    let config = strips(2, "speed_hz = 1000000", "");
    let bench = lit_bench(&config);
    bench.bus.inject(Fault::Clock(400_000));
    bench.bus.inject(Fault::Stretch(Duration::from_micros(4)));
    bench.bus.inject(Fault::CallCost(Duration::from_micros(100)));
    let report = test(&bench, &config, false);
    let bus = &report.buses[0];
    assert_eq!((bus.measured_hz, bus.stretch_us), (Some(400_000), Some(4.0)));
    assert!(
        bus.call_overhead_us.unwrap().abs_diff(100) <= 2
            && (bus.full_change_fps - 5.22).abs() < 0.02
    );
    assert_eq!(settings(&report), ["speed_hz = 400000", "schedule = \"adaptive\""]);
}

#[test]
fn each_kind_of_fault_fails_its_chip_alone_and_is_named() {
    let cases = [
        (Fault::Garble(18, 0x3C, 0), "pull-ups that are too weak"),
        (Fault::Garble(18, 0, 0x80), "clock stretching"),
        (Fault::Garble(18, 0, 0x04), "noise on the cable"),
        (Fault::Unplug(18), "no answer"),
        (Fault::CutWrite(100), "noise on the cable"),
    ];
    for (fault, cause) in cases {
        let config = strips(2, "", "");
        let bench = lit_bench(&config);
        bench.bus.inject(fault);
        let Report { passed, chips, .. } = test(&bench, &config, false);
        assert!(!passed && !chips[0].passed && chips[1].passed, "{fault:?}");
        assert!(chips[0].likely_cause.as_ref().unwrap().contains(cause), "{chips:?}");
        assert_eq!(chips[0].bit_errors > 0, matches!(fault, Fault::Garble(..)));
    }
    let bench = lit_bench(&strips(1, "", ""));
    let report = test(&bench, &strips(1, "", "").replace("is3752", "is3750"), false);
    assert!(report.chips[0].likely_cause.as_ref().unwrap().contains("it is an IS3752"));
}

#[test]
fn an_adapters_limit_is_found() {
    let config = strips(1, "speed_hz = 1000000", "");
    let bench = lit_bench(&config);
    bench.bus.inject(Fault::LimitWrites(61));
    let report = test(&bench, &config, false);
    assert!(
        !report.passed
            && report.chips[0].bit_errors == 0
            && settings(&report).contains(&"max_write = 61")
    );
    assert!(test(&bench, &strips(1, "max_write = 61", ""), false).passed);
}

#[test]
fn it_ends_soon_on_a_hung_bus_and_on_a_slow_one() {
    let config = strips(25, "", "");
    for (fault, passes, seconds) in
        [(Fault::Hang(Duration::from_secs(1)), false, 4), (Fault::Clock(20_000), true, 125)]
    {
        let bench = lit_bench(&config);
        bench.bus.inject(fault);
        let start = bench.clock.now();
        assert!(test(&bench, &config, false).chips.iter().all(|chip| chip.passed == passes));
        assert!(bench.clock.now() - start < Duration::from_secs(seconds));
    }
}

#[test]
fn the_visible_test_shows_only_green_within_the_limit_and_then_what_was_there() {
    let config = strips(1, "speed_hz = 1000000", "max_milliamps = 1600") + MATRICES;
    for is_deaf in [false, true] {
        let bench = lit_bench(&config);
        if is_deaf {
            bench.bus.inject(Fault::DeafWhileRendering(18));
        }
        let before = bench.lit().remove(0);
        let report = test(&bench, &config, true);
        let mut shows = bench.shows(0);
        assert_eq!(shows.pop(), Some(before));
        // 400 mA are left for 1,200 LEDs of 18 mA.
        assert!(shows.len() > 30 && shows.iter().all(|shown| *shown == [0, 4, 0].repeat(1200)));
        assert_eq!(report.chips[0].visible[1].holds, Some(!is_deaf));
        assert_eq!(settings(&report).contains(&"follow_render = false"), is_deaf);
        assert!(
            report.passed
                && report.chips[1].visible[0].look_for.ends_with("from SW1 CS1 to SW3 CS12")
        );

        let manual = include_str!("../../../docs/hardware.md");
        let mut checks = report.chips.iter().flat_map(|chip| &chip.visible);
        assert!(checks.all(|check| manual.contains(&check.inferred)));
    }
}

#[test]
fn the_pictures_end_as_soon_as_they_are_called_off() {
    let config = strips(1, "speed_hz = 1000000", "") + MATRICES;
    for seconds in [2, 6] {
        let (bench, called_off) = (lit_bench(&config), Duration::from_secs(seconds));
        let start = bench.clock.now();
        let report = test_until(&bench, &config, true, called_off);
        assert!(report.passed && report.chips[2].visible.is_empty());
        assert!(bench.clock.now() - start < called_off + Duration::from_millis(300));
    }
}
