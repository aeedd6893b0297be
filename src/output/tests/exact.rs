use embedded_hal::i2c::I2c;
use proptest::prelude::*;

use super::*;

const SHOW: [u8; 3] = [0, 0, 1];

fn lit_at(places: &[usize]) -> Vec<u8> {
    (0..3600).map(|at| if places.contains(&at) { 9 } else { 0 }).collect()
}

#[test]
fn start_up_reads_the_id_and_clears_all_of_an_earlier_picture() {
    let mut bench = Bench::cold(&strips(1, "", "pixels = 10"));
    bench.bus.write(18, &[&SHOW[..], &[77; 3600]].concat()).unwrap();
    bench.wire = Wire::new(Arc::default(), bench.clock.clone());
    bench.wire.assign(Assignment { chips: bench.assigned_chips.clone(), ..Assignment::default() });
    bench.bus.take_writes();
    bench.run(100);
    assert_eq!(bench.bus.take_writes()[0].1, [0x0E, 0x11]);
    assert_eq!(bench.bus.lit(18), [0; 3600]);
}

#[test]
fn an_unexpected_id_is_a_warning() {
    let mut bench = Bench::cold(&strips(1, "", ""));
    bench.bus.fit(crate::base::units::Address(18), "is3750");
    bench.run(100);
    assert!(bench.state(0).online && bench.state(0).warning.unwrap().contains("it is an IS3750"));
}

#[test]
fn only_changed_spans_are_written_and_then_the_shows_go_together() {
    let mut bench = Bench::new(&strips(3, "", ""));
    bench.show(&vec![lit_at(&[100, 104, 109]), lit_at(&[]), lit_at(&[3599])]);
    let expected = [
        (18, &[0, 101, 9, 0, 0, 0, 9][..]),
        (18, &[0, 110, 9]),
        (20, &[0x0E, 0x10, 9]),
        (18, &SHOW),
        (20, &SHOW),
    ];
    assert_eq!(bench.data_writes(2), expected.map(|(address, bytes)| (address, bytes.to_vec())));
}

#[test]
fn a_few_first_bytes_go_with_show_on_the_is3752_alone() {
    for (model, expected) in
        [("is3752", vec![vec![0, 0, 1, 0, 9]]), ("is3750", vec![vec![0, 2, 9], SHOW.to_vec()])]
    {
        let mut bench = Bench::new(&strips(1, "", "").replace("is3752", model));
        bench.show(&vec![lit_at(&[1])]);
        assert_eq!(
            bench.data_writes(2).into_iter().map(|(_, bytes)| bytes).collect::<Vec<_>>(),
            expected
        );
    }
}

#[test]
fn writes_follow_a_render_unless_that_is_turned_off() {
    for (keys, during_render) in [("", true), ("follow_render = false", false)] {
        let mut bench = Bench::new(&strips(1, keys, ""));
        bench.show(&noise(1, 1));
        let shown_at = bench.clock.now();
        bench.offer_at(&noise(1, 2), shown_at);
        bench.wire.begin(bench.frame.clone(), None);
        let mut began = shown_at;
        while !matches!(bench.wire.step(), Step::Do(_, crate::output::schedule::Action::Write(_))) {
            began = bench.clock.now();
        }
        assert_eq!(began - shown_at < Duration::from_millis(36), during_render);
    }
}

#[test]
fn the_wire_goes_to_whichever_chip_is_safe_first() {
    let mut bench = Bench::new(&strips(2, "", ""));
    bench.show(&vec![lit_at(&[50]), lit_at(&[50])]);
    bench.data_writes(2);
    bench.show(&vec![lit_at(&[50, 3500]), lit_at(&[50, 1000, 3550])]);
    assert_eq!(
        bench.data_writes(2).iter().map(|(address, _)| *address).collect::<Vec<_>>(),
        [19, 18, 19, 18, 19]
    );
}

#[test]
fn the_newest_frame_wins_and_the_last_is_shown() {
    let mut bench = Bench::new(&strips(4, "", ""));
    bench.play(20, |frame| noise(4, frame as u64));
    bench.run(300);
    let shown: Vec<_> = bench
        .shows(3)
        .iter()
        .map(|picture| (0..20).position(|frame| noise(4, frame)[3] == *picture).unwrap())
        .collect();
    assert_eq!(shown, [0, 5, 10, 15, 19]);
}

#[test]
fn the_pace_counts_frames_shown_and_skipped_and_their_latency() {
    let mut bench = Bench::new(&strips(4, "", ""));
    let pace = |bench: &Bench| bench.meter.lock().pace(bench.clock.now());
    let before = pace(&bench);
    bench.play(20, |frame| noise(4, frame as u64));
    bench.run(300);
    let after = pace(&bench);
    assert_eq!(after.frames - before.frames, 5);
    assert_eq!(after.frames_skipped - before.frames_skipped, 15);
    // Four strips take 130 ms to write, and a frame waits at most as long for the one before it.
    assert!((129.0..260.0).contains(&after.latency_ms), "{after:?}");
}

#[test]
fn refreshing_comes_in_small_pieces_and_is_sparing_while_content_moves() {
    let mut bench = Bench::new(&strips(25, "", ""));
    let before = bench.bus.clocks();
    bench.play(240, |frame| dots(25, frame));
    let for_frames: usize =
        bench.data_writes(2).iter().map(|(_, bytes)| 11 + 9 * bytes.len()).sum();
    let share = for_frames as f64 / (bench.bus.clocks() - before) as f64;
    assert!((0.95..1.0).contains(&share), "{share}");

    bench.run(1100);
    for _ in 0..300 {
        let start = bench.clock.now();
        bench.wire.spare();
        assert!(bench.clock.now() - start < Duration::from_micros(1100));
        bench.clock.sleep(Duration::from_millis(3));
    }
}

#[test]
fn a_still_picture_is_shown_again_now_and_then() {
    let mut bench = Bench::new(&strips(2, "", ""));
    bench.show(&dots(2, 5));
    bench.run(12_000);
    assert_eq!(bench.shows(1), vec![dots(2, 5).remove(1); 3]);
}

#[test]
fn a_chip_that_leaves_the_config_goes_dark_and_the_others_are_not_touched() {
    let mut bench = Bench::new(&strips(2, "", ""));
    bench.show(&dots(2, 50));
    bench.data_writes(2);
    bench
        .wire
        .assign(Assignment { chips: bench.assigned_chips[..1].to_vec(), ..Assignment::default() });
    bench.run(200);
    assert_eq!(bench.lit(), [dots(1, 50).remove(0), vec![0; 3600]]);
    assert!(bench.data_writes(2).iter().all(|(address, _)| *address == 19));
}

#[test]
fn the_last_blackout_drops_the_frame_under_way_and_darkens_chip_by_chip() {
    let mut bench = Bench::new(&strips(3, "", ""));
    bench.show(&noise(3, 1));
    bench.offer_at(&noise(3, 2), bench.clock.now());
    bench.wire.begin(bench.frame.clone(), None);
    (0..4).for_each(|_| _ = bench.wire.step());
    bench.data_writes(2);
    bench.wire.black_out();
    let writes = bench.data_writes(2);
    assert!(
        writes.iter().position(|write| *write == (18, SHOW.into()))
            < writes.iter().rposition(|(address, bytes)| *address == 20 && bytes.len() > 3)
    );
    assert_eq!(bench.shows(0), [noise(1, 1).remove(0), vec![0; 3600]]);
    assert_eq!(bench.lit(), vec![vec![0; 3600]; 3]);
}

/// Changes to the last frame: the pause before them, and for each the chip, start, length and seed.
type Change = (u64, Vec<(usize, usize, usize, u64)>);

fn changes() -> impl Strategy<Value = Vec<Change>> {
    let span = (
        0usize..3,
        prop_oneof![0usize..20, 0usize..3600],
        prop_oneof![1usize..12, 1usize..3600],
        any::<u64>(),
    );
    prop::collection::vec((0u64..60, prop::collection::vec(span, 0..6)), 1..10)
}

proptest! {
    #![proptest_config(crate::testing::seeded(120))]

    /// The bench checks as it is dropped that no SHOW was early and no write ahead of a render.
    #[test]
    fn any_frames_end_with_the_chips_holding_the_last(
        changes in changes(),
        hz in prop::sample::select(vec![400_000, 950_000, 1_000_000]),
        max_write in prop_oneof![Just(8192usize), 4usize..200],
        (follow_render, adaptive, is3750) in any::<(bool, bool, bool)>(),
    ) {
        let schedule = if adaptive { "adaptive" } else { "exact" };
        let keys = format!("speed_hz = {hz}\nmax_write = {max_write}\nfollow_render = {follow_render}\nschedule = '{schedule}'");
        let mut bench = Bench::new(&strips(3, &keys, "").replacen("is3752", "is3750", is3750.into()));
        let mut sent = vec![vec![vec![0; 3600]; 3]];
        for (pause, spans) in changes {
            let mut frame = sent.last().unwrap().clone();
            for (chip, start, length, seed) in spans {
                let mut random = fastrand::Rng::with_seed(seed);
                frame[chip].iter_mut().skip(start).take(length).for_each(|byte| *byte = random.u8(..4));
            }
            bench.offer_at(&frame, bench.clock.now());
            bench.run(pause);
            sent.push(frame);
            prop_assert!(adaptive || sent.contains(&bench.lit()), "the chips show different frames");
        }
        bench.run(3000);
        prop_assert!(bench.lit() == *sent.last().unwrap());
        prop_assert!(bench.bus.take_writes().iter().all(|(_, bytes)| bytes.len() <= max_write));
        for chip in (0..3).filter(|_| !adaptive) {
            prop_assert!(bench.shows(chip).iter().all(|shown| sent.iter().any(|frame| frame[usize::from(chip)] == *shown)));
        }
    }
}

#[test]
fn chips_that_leave_do_not_hold_up_one_that_stays() {
    let mut bench = Bench::new(&strips(20, "", ""));
    bench.show(&noise(20, 1));
    bench
        .wire
        .assign(Assignment { chips: bench.assigned_chips[..1].to_vec(), ..Assignment::default() });
    let mut number = 0;
    while bench.lit()[1..].concat().iter().any(|byte| *byte != 0) {
        number += 1;
        bench.show(&dots(1, number));
    }
    assert!(number > 10 && bench.shows(0).len() == 1 + number);
}

#[test]
fn a_chip_that_is_set_up_anew_keeps_its_picture_until_a_frame_has_one_for_it() {
    let mut bench = Bench::new(&strips(1, "", ""));
    bench.show(&dots(1, 50));
    let setup = strips(1, "", "").parse::<Config>().unwrap().installation.chips[0].clone();
    let renewed = AssignedChip { id: ChipId(9), setup, ..bench.assigned_chips[0].clone() };
    bench.wire.assign(Assignment { chips: vec![renewed], ..Assignment::default() });
    bench.run(200);
    assert_eq!(bench.shows(0), [dots(1, 50), dots(1, 50)].concat());
}
