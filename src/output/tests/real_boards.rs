//! Chips at the edge of their tolerances, and adapters as the kernel has them.

use super::*;

fn shortest_gap(bench: &Bench, address: u8) -> (usize, Duration) {
    let shows = bench.bus.take_shows(address);
    (shows.len(), shows.windows(2).map(|pair| pair[1].0 - pair[0].0).min().unwrap())
}

/// The bench checks as it is dropped that no write overtook a render.
#[test]
fn shows_keep_to_27_a_second_and_a_fast_clock_stays_behind_the_render() {
    for hz in [1_000_000, 1_030_000, 1_050_000, 1_100_000] {
        let mut bench = Bench::cold(&strips(1, "speed_hz = 1000000", ""));
        bench.bus.inject(Fault::Clock(hz));
        bench.run(1000);
        bench.shows(0);
        bench.play(160, |frame| noise(1, frame as u64));
        let (shows, gap) = shortest_gap(&bench, 18);
        assert!(shows >= 106 && gap * 27 >= Duration::from_secs(1), "{hz}: {shows}, {gap:?}");
    }
}

#[test]
fn max_fps_lowers_the_rate_and_each_frame_is_still_fresh() {
    let mut bench = Bench::new(&strips(1, "max_fps = 5", ""));
    let start = bench.clock.now();
    bench.play(160, |frame| vec![vec![1 + frame as u8; 60]]);
    let shows = bench.bus.take_shows(18);
    assert!((19..=21).contains(&shows.len()), "{}", shows.len());
    assert!(shows.windows(2).all(|pair| pair[1].0 - pair[0].0 >= Duration::from_millis(200)));
    let age = |(at, shown): &(Instant, Vec<u8>)| {
        *at - start - Duration::from_millis(25) * u32::from(shown[0] - 1)
    };
    assert!(shows.iter().all(|show| age(show) < Duration::from_millis(35)));
    bench.run(300);
    assert_eq!(bench.lit()[0][0], 160);
}

#[test]
fn max_fps_holds_for_matrices_which_otherwise_follow_the_console() {
    let frames = |keys: &str| {
        let matrix = "[[chip]]\nname = 'm'\nbus = 'b'\nmodel = 'is31fl3756'";
        let mut bench = Bench::new(&(strips(0, keys, "") + matrix));
        bench.play(80, |frame| vec![vec![1 + frame as u8]]);
        bench.data_writes(1).len()
    };
    assert!(frames("") >= 80 && (19..=24).contains(&frames("max_fps = 10")));
}

#[test]
fn missing_chips_cost_a_healthy_one_nothing_on_an_adapter_that_reports_them_as_timeouts() {
    // The second is so slow about it that it looks like a real timeout.
    for (call_cost, least) in [(0, 50), (45, 5)] {
        let mut bench = Bench::cold(&strips(3, "", ""));
        let faults = [Fault::NackAsTimeout, Fault::Unplug(18), Fault::Unplug(19)];
        faults.into_iter().for_each(|fault| bench.bus.inject(fault));
        bench.bus.inject(Fault::CallCost(Duration::from_millis(call_cost)));
        bench.run(2000);
        bench.shows(2);
        bench.play(80, |frame| dots(3, frame));
        assert!(
            bench.shows(2).len() >= least && bench.state(2).online && bench.state(2).errors == 0
        );
    }
}

#[test]
fn a_scan_works_through_such_an_adapter_and_names_a_held_sda_once() {
    let bench = Bench::cold(&strips(2, "", ""));
    let scanned = || scan(&Device::Simulated(bench.bus.clone()), &[], false);
    bench.bus.inject(Fault::NackAsTimeout);
    assert_eq!(scanned().unwrap().len(), 2);
    bench.bus.inject(Fault::HoldSda);
    assert!(scanned().unwrap_err().to_string().contains("nothing holds SDA low"));
}

#[test]
fn a_held_sda_is_the_buses_fault() {
    let mut bench = Bench::new(&strips(3, "", ""));
    bench.bus.inject(Fault::HoldSda);
    bench.show(&dots(3, 1));
    bench.run(1000);
    assert!((0..3).all(|chip| bench.state(chip).error.unwrap().contains("SDA")));
    bench.bus.inject(Fault::Mend);
    bench.run(1000);
    assert!(bench.lit() == dots(3, 1));
}

#[test]
fn a_chip_that_is_deaf_while_it_renders_is_waited_for() {
    for (keys, is_noticed) in [("", true), ("follow_render = false", false)] {
        let mut bench = Bench::cold(&strips(25, keys, ""));
        (18..42).for_each(|address| bench.bus.inject(Fault::DeafWhileRendering(address)));
        bench.run(1000);
        bench.play(20, |frame| dots(25, frame));
        assert!((0..24).all(|chip| bench.state(chip).is_deaf_while_rendering == is_noticed));
        assert!(!bench.state(24).is_deaf_while_rendering);

        bench.shows(0);
        bench.play(200, |frame| dots(25, frame));
        assert!(bench.shows(0).len() >= 120);
        bench.run(12_000);
        assert!(bench.lit() == dots(25, 199) && (0..25).all(|chip| bench.state(chip).errors == 0));
    }
}

#[test]
fn a_reset_is_noticed_in_the_moments_between_renders() {
    let mut bench = Bench::new(&strips(1, "follow_render = false", ""));
    bench.bus.inject(Fault::DeafWhileRendering(18));
    let frame = |number: usize| vec![[vec![number as u8 | 1], vec![0; 3598], vec![7]].concat()];
    bench.play(10, frame);
    bench.bus.inject(Fault::Reset(18));
    bench.play(116, |number| frame(2 * number));
    assert_eq!(bench.lit()[0][3599], 7);
}

#[test]
fn a_chip_that_is_unplugged_during_a_render_is_not_taken_for_deaf() {
    let mut bench = Bench::new(&strips(1, "", ""));
    for _ in 0..3 {
        bench.play(10, |frame| dots(1, frame));
        bench.bus.inject(Fault::Unplug(18));
        bench.play(10, |frame| dots(1, 100 + frame));
        bench.bus.inject(Fault::Replug(18));
        bench.run(1000);
    }
    assert!(bench.state(0).online && !bench.state(0).is_deaf_while_rendering);
}

#[test]
fn no_call_comes_near_the_kernels_timeout_whatever_the_clock_is_said_to_be() {
    for (keys, hz) in [("speed_hz = 20000", 20_000), ("", 10_000), ("speed_hz = 1000000", 20_000)] {
        let mut bench = Bench::cold(&strips(1, keys, ""));
        bench.bus.inject(Fault::Clock(hz));
        bench.run(5000);
        bench.show(&noise(1, 1));
        assert!(bench.lit() == noise(1, 1) && bench.state(0).errors == 0);
        assert!(bench.bus.take_writes().iter().all(|(_, bytes)| 9 * bytes.len() < hz as usize / 3));
    }
    let bench = Bench::cold(&strips(1, "speed_hz = 20000", ""));
    let i2c = Device::Simulated(bench.bus.clone()).open().unwrap();
    let mut chip =
        Chip::on_bus(bench.assigned_chips[0].setup.clone(), i2c, None, bench.clock.clone());
    chip.show(&[65535; 3600]).unwrap();
    assert!(bench.lit() == [[255; 3600]]);
}

#[test]
fn stretching_is_told_from_a_slow_clock() {
    let pi_5 = Adapter { device_tree_hz: Some(1_000_000), ..Adapter::default() };
    let pi_3 = Adapter { mishandles_clock_stretching: true, ..pi_5.clone() };
    let in_docker = Adapter::default();
    let cases = [
        (&in_docker, 1_000_000, 0, (1_000_000, 0.0)),
        (&in_docker, 1_000_000, 4, (1_000_000, 4.0)),
        (&in_docker, 400_000, 4, (400_000, 4.0)),
        (&in_docker, 500_000, 0, (500_000, 0.0)),
        (&pi_5, 1_000_000, 15, (1_000_000, 15.0)),
        (&pi_3, 1_000_000, 4, (1_000_000, 4.0)),
        (&pi_3, 625_000, 0, (625_000, 0.0)),
    ];
    for (adapter, hz, stretch, expected) in cases {
        let mut bench = Bench::cold(&strips(1, "speed_hz = 1000000", ""));
        bench.bus.inject(Fault::Clock(hz));
        bench.bus.inject(Fault::Stretch(Duration::from_micros(stretch)));
        bench.bus.inject(Fault::CallCost(Duration::from_micros(100)));
        bench.run(1000);
        bench.play(20, |frame| noise(1, frame as u64));
        let byte_time = bench.meter.lock().byte_time.unwrap();
        let timing = ByteTiming::of(byte_time, Some(1_000_000), adapter);
        assert_eq!((timing.hz, timing.stretch_us), expected);
    }
}

#[test]
fn a_stretching_chip_is_written_at_its_wires_limit_and_may_stop_stretching_at_any_time() {
    let mut bench = Bench::new(&strips(1, "", ""));
    bench.bus.inject(Fault::CallCost(Duration::from_micros(100)));
    bench.bus.inject(Fault::Stretch(Duration::from_micros(2)));
    bench.play(200, |frame| noise(1, frame as u64));
    // Its bytes alone take 39.6 ms, which makes 126 frames.
    assert!(bench.shows(0).len() >= 121);
    bench.bus.inject(Fault::Stretch(Duration::ZERO));
    bench.play(40, |frame| noise(1, frame as u64));
}
