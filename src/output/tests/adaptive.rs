use super::*;

const ADAPTIVE: &str = "schedule = 'adaptive'";

#[test]
fn it_is_exact_while_the_wire_keeps_up() {
    let [exact, adaptive] = ["", ADAPTIVE].map(|keys| {
        let mut bench = Bench::new(&strips(10, keys, ""));
        bench.play(60, |frame| dots(10, 3 * frame));
        bench.data_writes(2)
    });
    assert!(exact.len() > 100 && exact == adaptive);
}

#[test]
fn a_slow_console_leaves_time_for_whole_frames() {
    let mut bench = Bench::new(&strips(3, ADAPTIVE, ""));
    for frame in 0..8 {
        let next = bench.clock.now() + Duration::from_millis(200);
        bench.shows(2);
        bench.offer_at(&noise(3, frame), bench.clock.now());
        bench.run_until(next);
    }
    assert_eq!(bench.shows(2), [noise(3, 7).remove(2)]);
}

#[test]
fn a_pixel_is_never_half_written_and_the_picture_becomes_exact_at_rest() {
    let mut bench = Bench::new(&strips(8, ADAPTIVE, ""));
    let greys = |frame: usize| {
        noise(8, frame as u64)
            .iter()
            .map(|bytes| (0..3600).map(|at| bytes[at / 3]).collect())
            .collect()
    };
    bench.play(40, greys);
    let shows = bench.shows(5);
    assert!(shows.len() > 15 && shows.concat().chunks(3).all(|pixel| pixel == [pixel[0]; 3]));
    bench.run(1000);
    assert!(bench.lit() == greys(39));
}

#[test]
fn the_most_visible_error_goes_first() {
    let mut bench = Bench::new(&strips(10, ADAPTIVE, ""));
    let mut frame = vec![vec![1; 3600]; 10];
    frame[7][2000..2003].fill(255);
    bench.show(&frame);
    assert_eq!(bench.lit()[7][2000..2003], [255; 3]);
    assert!(bench.lit().concat().iter().filter(|byte| **byte == 0).count() > 30_000);
}

#[test]
fn the_faintest_change_at_a_strips_end_does_not_starve_beside_noise() {
    let mut bench = Bench::new(&strips(12, ADAPTIVE, ""));
    bench.play(100, |frame| {
        let mut pictures = noise(12, frame as u64);
        pictures[11][3000..].fill(0);
        pictures[11][3599] = 1;
        pictures
    });
    assert_eq!(bench.lit()[11][3599], 1);
}

#[test]
fn old_and_new_pixels_together_stay_within_the_supply() {
    let mut bench = Bench::new(&strips(6, ADAPTIVE, "max_milliamps = 33600"));
    let half = |frame: usize| {
        vec![
            (0..3600)
                .map(|at| if (at < 1800) == (frame / 9).is_multiple_of(2) { 255 } else { 0 })
                .collect();
            6
        ]
    };
    bench.play(72, half);
    let brightest = (0..6)
        .flat_map(|chip| bench.shows(chip))
        .map(|shown| shown.iter().map(|byte| u32::from(*byte)).sum::<u32>())
        .max();
    assert_eq!(brightest, Some(1800 * 255));
    bench.run(2000);
    assert!(bench.lit() == half(71));
}

#[test]
fn our_own_effects_adapt_on_an_exact_bus() {
    let mut bench = Bench::new(&strips(10, "", ""));
    bench.offer_at(&noise(10, 1), bench.clock.now());
    Arc::get_mut(&mut bench.frame)
        .unwrap()
        .pictures
        .iter_mut()
        .for_each(|picture| picture.is_effect = true);
    bench.run(1000);
    assert!(
        (0..10).map(|chip| bench.shows(chip).len()).sum::<usize>() > 20
            && bench.lit() == noise(10, 1)
    );
}

#[test]
fn every_strip_moves_in_every_frame_even_when_all_errors_tie() {
    let mut bench = Bench::new(&strips(25, ADAPTIVE, ""));
    bench.show(&vec![vec![100; 3600]; 25]);
    assert!(bench.lit().iter().all(|strip| strip.contains(&100) && strip.contains(&0)));
}

#[test]
fn a_bright_pixel_goes_without_the_faint_ones_beside_it_where_calls_are_dear() {
    let mut bench = Bench::new(&strips(25, ADAPTIVE, ""));
    bench.bus.inject(Fault::CallCost(Duration::from_micros(100)));
    let washed = |frame: usize| {
        let wash = |strip: Vec<u8>| strip.iter().map(|byte| (*byte).max(frame as u8 / 4)).collect();
        dots(25, 5 * frame).into_iter().map(wash).collect()
    };
    bench.play(80, washed);
    let has_one_dot = |shown: &Vec<u8>| shown.iter().filter(|byte| **byte == 200).count() == 3;
    assert!((0..25).all(|chip| bench.shows(chip).iter().all(has_one_dot)));
}
