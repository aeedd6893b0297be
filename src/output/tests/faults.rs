use super::*;

#[test]
fn an_absent_chip_costs_the_others_no_frames_and_shows_the_picture_on_its_return() {
    let frames_shown = |fault: Option<Fault>| {
        let mut bench = Bench::cold(&strips(3, "", ""));
        fault.into_iter().for_each(|fault| bench.bus.inject(fault));
        bench.run(1000);
        bench.shows(0);
        bench.play(80, |frame| dots(3, frame));
        (bench.shows(0).len(), bench)
    };
    let ((usual, _), (without, mut bench)) =
        (frames_shown(None), frames_shown(Some(Fault::Unplug(19))));
    assert_eq!(without, usual);
    assert!(!bench.state(1).online && bench.state(1).error.unwrap().contains("no answer"));

    bench.bus.inject(Fault::Replug(19));
    bench.run(1000);
    assert!(bench.lit() == dots(3, 79) && bench.state(1).online && bench.state(1).error.is_none());
}

#[test]
fn a_chip_that_is_unplugged_under_a_dark_still_picture_is_noticed() {
    let mut bench = Bench::new(&strips(1, "", ""));
    bench.bus.inject(Fault::Unplug(18));
    bench.run(1100);
    assert!(!bench.state(0).online);
}

#[test]
fn a_returning_chip_is_found_even_on_a_wire_with_no_spare_time() {
    let mut bench = Bench::new(&strips(25, "", ""));
    bench.bus.inject(Fault::Unplug(30));
    bench.play(40, |frame| noise(25, frame as u64));
    bench.bus.inject(Fault::Replug(30));
    bench.play(100, |frame| noise(25, 100 + frame as u64));
    assert!(!bench.shows(12).is_empty());
}

#[test]
fn a_silent_reset_of_every_chip_is_mended_within_three_seconds() {
    let mut bench = Bench::new(&strips(25, "", ""));
    bench.show(&dots(25, 600));
    (18..43).for_each(|address| bench.bus.inject(Fault::Reset(address)));
    bench.run(2900);
    assert!(bench.lit() == dots(25, 600));
}

#[test]
fn a_reset_is_noticed_although_moving_pixels_keep_overwriting_the_evidence() {
    let frame =
        |number: usize| vec![[vec![number as u8 | 1; 3000], vec![0; 599], vec![7]].concat(); 4];
    let mut bench = Bench::new(&strips(4, "", ""));
    bench.play(10, frame);
    bench.bus.inject(Fault::Reset(19));
    bench.play(116, |number| frame(2 * number));
    assert_eq!(bench.lit()[1][3599], 7);
}

#[test]
fn a_frame_whose_write_is_cut_short_is_not_shown_until_it_is_whole() {
    for cut in [1, 2, 3, 4, 10, 1000, 3600] {
        let mut bench = Bench::new(&strips(2, "", ""));
        bench.offer_at(&vec![vec![5; 3600]; 2], bench.clock.now());
        bench.bus.inject(Fault::CutWrite(cut));
        bench.run(300);
        assert_eq!([bench.shows(0), bench.shows(1)], [[[5; 3600]]; 2], "cut after {cut}");
        assert_eq!(bench.state(0).errors + bench.state(1).errors, 1);
    }
}

#[test]
fn after_a_failed_write_show_no_longer_leads_data() {
    let mut bench = Bench::new(&strips(1, "", ""));
    bench.bus.inject(Fault::CutWrite(100));
    bench.show(&vec![vec![5; 3600]]);
    bench.run(200);
    bench.data_writes(2);
    bench.show(&vec![[&[6][..], &[5; 3599]].concat()]);
    assert_eq!(bench.data_writes(2), [(18, vec![0, 1, 6]), (18, vec![0, 0, 1])]);
}

#[test]
fn a_flipped_bit_is_found_by_the_refresh_and_mended() {
    let mut bench = Bench::new(&strips(25, "", ""));
    bench.show(&dots(25, 9));
    bench.bus.inject(Fault::FlipBit(40, 2345));
    bench.run(16_000);
    assert_eq!((bench.state(22).repairs, bench.lit() == dots(25, 9)), (1, true));
    assert!(bench.data_writes(2).contains(&(40, vec![0x09, 0x2A, 0])));
}

#[test]
fn a_hung_bus_is_not_waited_for_chip_by_chip_and_recovers() {
    for outage in [Fault::Hang(Duration::from_secs(1)), Fault::Vanish] {
        let mut bench = Bench::new(&strips(25, "", ""));
        let start = bench.clock.now();
        bench.bus.inject(outage);
        bench.show(&dots(25, 1));
        assert!(bench.clock.now() - start < Duration::from_millis(2100));
        assert!((0..25).all(|chip| !bench.state(chip).online));

        bench.run(5000);
        bench.bus.inject(Fault::Mend);
        bench.run(1500);
        assert!(bench.lit() == dots(25, 1));
    }
}

#[test]
fn the_refresh_goes_on_under_content_that_earns_it_next_to_nothing() {
    let mut bench = Bench::new(&strips(1, "", ""));
    bench.bus.inject(Fault::FlipBit(18, 3500));
    bench.play(1500, |frame| vec![vec![frame as u8; 3]]);
    assert_eq!(bench.lit()[0][3500], 0);
}

#[test]
fn a_reset_that_the_refresh_finds_first_shows_no_part_of_the_picture_alone() {
    for millis in (0..1000).step_by(130) {
        let mut bench = Bench::new(&strips(1, "", ""));
        bench.show(&vec![vec![5; 3600]]);
        bench.run(1100 + millis);
        bench.bus.inject(Fault::Reset(18));
        bench.run(1200);
        assert_eq!(bench.shows(0), [[5; 3600]; 2]);
    }
}

#[test]
fn a_still_chip_on_a_saturated_wire_is_mended_within_three_seconds() {
    let frame = |number: usize| [noise(24, number as u64), vec![vec![7; 3600]]].concat();
    for frames_before in [40, 70, 100] {
        let mut bench = Bench::new(&strips(25, "", ""));
        bench.play(frames_before, frame);
        bench.bus.inject(Fault::Reset(42));
        let reset_at = bench.clock.now();
        bench.shows(24);
        bench.play(120, |number| frame(1000 + number));
        assert!(
            bench
                .bus
                .take_shows(42)
                .iter()
                .any(|(at, shown)| *shown == [7; 3600] && *at - reset_at < Duration::from_secs(3))
        );
    }
}

#[test]
fn a_chip_that_answers_but_takes_no_picture_is_offline_until_it_does() {
    let mut bench = Bench::new(&strips(1, "", ""));
    bench.offer_at(&vec![vec![5; 3600]], bench.clock.now());
    for _ in 0..3000 {
        bench.bus.inject(Fault::CutWrite(61));
        bench.run_until(bench.clock.now() + Duration::from_micros(500));
        assert!(bench.state(0).errors < 2 || !bench.state(0).online);
    }
    assert!(bench.state(0).errors > 2);
    bench.run(2000);
    assert!(bench.state(0).online && bench.lit() == [[5; 3600]]);
}

#[test]
fn a_chip_that_stays_away_is_news_for_the_log_only_when_the_cause_changes() {
    let mut chip = crate::output::chip::DrivenChip::new(
        Bench::cold(&strips(1, "", "")).assigned_chips[0].clone(),
    );
    let (silent, gone) = (crate::ChipError::NoAnswer, crate::ChipError::Bus("gone".into()));
    let news =
        [&silent, &silent, &gone, &gone, &gone].map(|error| chip.report_failure(error, false));
    assert_eq!(news, [true, false, true, false, false]);
}

#[test]
fn a_removed_chip_goes_dark_although_a_write_to_it_fails() {
    let mut bench = Bench::new(&strips(2, "", ""));
    bench.show(&vec![vec![20; 3600]; 2]);
    bench.bus.inject(Fault::CutWrite(5));
    let chips = bench.assigned_chips[..1].to_vec();
    bench.wire.assign(Assignment { chips, hz: None, lockstep: true, is_retired: false });
    bench.run(3000);
    assert!(bench.bus.lit(19).iter().all(|level| *level == 0) && bench.bus.lit(18)[0] > 0);
}
