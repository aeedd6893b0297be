//! Frames that are known early: from the console's packets to the SHOWs, on simulated clocks.

use serde_json::json;

use super::*;
use crate::testing::packets::ddp;
use crate::testing::simulation::Simulation;

const fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// So many strips on each bus, one after the other on DDP.
fn started(delay_ms: u64, buses: &[u8], bus_keys: &str) -> Simulation {
    let mut config = format!("output.delay_ms = {delay_ms}\n");
    for (bus, count) in buses.iter().enumerate() {
        config += &strips(*count, bus_keys, "")
            .replace("'b'", &format!("'b{bus}'"))
            .replace("'c", &format!("'{bus}c"));
        config.extend((0..*count).map(|chip| {
            format!(
                "[[patch]]\nchip = '{bus}c{chip}'\nuniverse = {}\n",
                1 + 200 * bus + 8 * usize::from(chip)
            )
        }));
    }
    let mut site = Simulation::new(&config);
    // DDP's push counts from the second frame on.
    send(&mut site, &vec![0; buses.iter().map(|count| 3600 * usize::from(*count)).sum()]);
    site.run(delay_ms + 1200);
    (0..site.hardware.chips.len()).for_each(|chip| drop(changes(&site, chip)));
    site
}

/// Returns when it arrived.
fn send(site: &mut Simulation, frame: &[u8]) -> Instant {
    for (offset, bytes) in (0..).step_by(1440).zip(frame.chunks(1440)) {
        site.venue.deliver(1, &ddp(offset as u32, bytes, offset + 1440 >= frame.len()));
    }
    site.venue.now
}

fn play(site: &mut Simulation, step_ms: u64, frames: &[Vec<u8>]) -> Vec<Instant> {
    frames.iter().map(|frame| (send(site, frame), site.run(step_ms)).0).collect()
}

/// The SHOWs since the last call that differ from the one before them, or from darkness.
fn changes(site: &Simulation, chip: usize) -> Vec<(Instant, Vec<u8>)> {
    let setup = &site.hardware.chips[chip].setup;
    let mut shows = site.bus(setup.bus).take_shows(setup.address.0);
    shows.dedup_by(|(_, new), (_, old)| new == old);
    shows.into_iter().skip_while(|(_, picture)| picture.iter().all(|byte| *byte == 0)).collect()
}

fn apart(one: Instant, other: Instant) -> Duration {
    one.max(other) - one.min(other)
}

/// In each frame, the first `bytes` of every strip take the frame's number.
fn numbered(chips: usize, bytes: usize, count: u8) -> Vec<Vec<u8>> {
    let strip = |number| (0..3600).map(move |at| if at < bytes { number } else { 0 });
    (1..=count).map(|number| (0..chips).flat_map(|_| strip(number)).collect()).collect()
}

#[test]
fn frames_that_fit_their_time_land_when_they_are_due_whatever_the_buses_loads() {
    for (step, keys) in [
        (50, ""),
        (38, ""),
        (50, "lockstep = false"),
        (50, "schedule = 'adaptive'"),
        (100, "max_fps = 12"),
    ] {
        let mut site = started(200, &[1, 4], keys);
        let sent = play(&mut site, step, &numbered(5, 900, 60));
        site.run(400);
        for chip in 0..5 {
            let shows = changes(&site, chip);
            assert_eq!(shows.len(), 60, "{step} {keys}");
            for ((at, picture), (sent, number)) in shows.iter().zip(sent.iter().zip(1..)) {
                assert!(
                    picture[0] == number && apart(*at, *sent + millis(200)) < millis(1),
                    "{step} {keys}: {number}"
                );
            }
        }
    }
}

#[test]
fn a_realistic_wires_costs_are_learnt_and_planned_with() {
    let mut site = started(400, &[4], "");
    site.bus(0).inject(Fault::CallCost(millis(1)));
    site.bus(0).inject(Fault::Stretch(Duration::from_micros(6)));
    let sent = play(&mut site, 500, &numbered(4, 3600, 8));
    let last = changes(&site, 3).split_off(5);
    assert!(
        last.len() == 3
            && last
                .iter()
                .zip(&sent[5..])
                .all(|((at, _), sent)| apart(*at, *sent + millis(400)) < millis(3))
    );
}

#[test]
fn a_cut_is_written_during_a_quiet_passage_and_lands_on_the_beat() {
    for (keys, is_still) in
        [("", true), ("", false), ("schedule = 'adaptive'", true), ("schedule = 'adaptive'", false)]
    {
        let mut site = started(1000, &[20], keys);
        let mut frames = Vec::from_iter(
            (0..60).map(|frame| dots(20, if is_still { 0 } else { frame }).concat()),
        );
        frames.extend(vec![noise(20, 1).concat(); 50]);
        let sent = play(&mut site, 25, &frames);
        for chip in [0, 19] {
            let shows = changes(&site, chip);
            let (at, picture) = shows.last().unwrap();
            assert!(
                *picture == noise(20, 1)[chip] && apart(*at, sent[60] + millis(1000)) < millis(1),
                "{keys}"
            );
            assert!(is_still || shows.len() > 20, "the passage plays until the wire is needed");
            assert!(
                shows.iter().rev().skip(1).all(|(_, picture)| picture
                    .iter()
                    .filter(|byte| **byte > 0)
                    .count()
                    == 3)
            );
        }
    }
}

#[test]
fn faster_content_keeps_the_chips_full_rate_with_the_frames_that_are_due_while_lit() {
    let mut site = started(200, &[3], "");
    let sent = play(&mut site, 25, &numbered(3, 300, 200));
    site.run(300);
    let shows = changes(&site, 0);
    assert!(shows.len() >= 132, "{}", shows.len());
    let offsets = shows.iter().map(|(at, picture)| {
        apart(*at + millis(6), sent[usize::from(picture[0]) - 1] + millis(200))
    });
    assert!(
        offsets.clone().max() < Some(millis(25))
            && offsets.sum::<Duration>() / (shows.len() as u32) < millis(8)
    );
}

#[test]
fn a_wire_that_can_show_few_frames_picks_those_that_stay_true_longest() {
    let mut site = started(500, &[4], "");
    // A flash of one frame would be lit for five.
    let level = |frame: u8| if frame % 4 == 3 { 255 } else { frame + 1 };
    play(&mut site, 25, &Vec::from_iter((0..121).map(|frame| vec![level(frame); 4 * 3600])));
    site.run(1000);
    let levels = Vec::from_iter(changes(&site, 0).into_iter().map(|(_, picture)| picture[0]));
    assert!(levels.len() > 12 && levels.is_sorted() && levels.last() == Some(&121), "{levels:?}");
}

#[test]
fn a_matrix_is_written_when_the_frame_is_due() {
    let mut site = Simulation::new(&format!(
        "output.delay_ms = 300\n{}[[chip]]\nname = 'm'\nbus = 'b'\nmodel = 'is31fl3756'\n[[patch]]\nchip = 'm'\n[[patch]]\nchip = 'c0'\nuniverse = 2",
        strips(1, "", "")
    ));
    site.run(1000);
    send(&mut site, &[200; 3636]);
    site.run(297);
    assert!(site.lit(0)[0] == 0 && site.lit(1)[0] == 0);
    site.run(7);
    assert!(site.lit(0)[0] == 200 && site.lit(1)[0] == 200);
}

#[test]
fn a_command_waits_neither_for_the_delay_nor_for_a_frame_that_is_being_written_ahead() {
    for keys in ["", "lockstep = false", "schedule = 'adaptive'"] {
        for command_after in [100, 1400, 1750, 1880] {
            let mut site = started(2000, &[20, 2], keys);
            let sent = send(&mut site, &vec![100; 22 * 3600]);
            site.run(command_after);
            site.venue.command(json!({"type": "manual", "chip": "0c0", "color": [7]}));
            site.run(75);
            assert_eq!(
                [0, 1, 21].map(|chip| site.lit(chip)[3599]),
                [7, 0, 0],
                "{keys} {command_after}"
            );
            site.run(2500 - command_after);
            for chip in [1, 19, 21] {
                let [(at, picture)] = &changes(&site, chip)[..] else {
                    panic!("{keys} {command_after} {chip}")
                };
                assert!(
                    *picture == [100; 3600] && apart(*at, sent + millis(2000)) < millis(1),
                    "{keys} {command_after}"
                );
            }
        }
    }
}

#[test]
fn a_blackout_leaves_nothing_of_a_frame_that_was_written_ahead() {
    let mut site = started(1000, &[10], "");
    send(&mut site, &vec![100; 36_000]);
    site.run(850);
    site.venue.command(json!({"type": "master", "blackout": true}));
    site.run(12_000);
    assert!((0..10).all(|chip| changes(&site, chip).is_empty()));
    site.venue.command(json!({"type": "master", "blackout": false}));
    site.run(500);
    assert!((0..10).all(|chip| site.lit(chip) == [100; 3600]));
}

#[test]
fn an_effect_runs_on_beside_delayed_frames_without_making_them_late() {
    let mut site = started(600, &[2], "");
    site.venue.command(json!({"type": "manual", "chip": "0c1", "pattern": "comet"}));
    let sent = play(&mut site, 400, &numbered(2, 900, 6));
    site.run(400);
    let shows = changes(&site, 0);
    assert!(
        shows.len() == 6
            && shows
                .iter()
                .zip(sent)
                .all(|((at, _), sent)| apart(*at, sent + millis(600)) < millis(1))
    );
    assert!(changes(&site, 1).len() > 60);
}

#[test]
fn a_fade_is_composed_for_the_time_that_it_is_lit() {
    let mut site = started(0, &[1], "");
    let start = site.venue.now;
    site.venue.command(json!({"type": "manual", "color": [250], "fade_seconds": 1}));
    site.run(1200);
    for (at, picture) in changes(&site, 0).into_iter().skip(1).take(24) {
        let lit_around = (at - start + millis(18)).as_secs_f64();
        assert!((f64::from(picture[0]) - 250.0 * lit_around).abs() < 2.0);
    }
}

#[test]
fn a_steady_stream_through_a_jittery_network_comes_out_steady() {
    let (mut site, mut random) = (started(200, &[1], ""), fastrand::Rng::with_seed(1));
    let start = site.venue.now;
    for (number, frame) in (0..).zip(numbered(1, 300, 120)) {
        // Once the network stalls, and once it loses a frame.
        let sent = if (70..73).contains(&number) { 72 } else { number };
        let arrival = start + millis(50 * sent + random.u64(0..30));
        site.run((arrival - site.venue.now).as_millis() as u64);
        if number != 90 {
            send(&mut site, &frame);
        }
    }
    site.run(300);
    let shows = changes(&site, 0);
    assert_eq!(shows.len(), 119);
    for pair in shows[25..].windows(2) {
        let frames = u32::from(pair[1].1[0] - pair[0].1[0]);
        assert!(apart(pair[1].0, pair[0].0 + millis(50) * frames) < millis(3), "{}", pair[1].1[0]);
    }
}

#[test]
fn the_status_tells_how_late_frames_are() {
    for (delay, lateness) in [(0, 32.0..36.0), (20, 12.0..16.0), (200, 0.0..1.0)] {
        let mut site = started(delay, &[1], "");
        play(&mut site, 100, &numbered(1, 3600, 30));
        let pace = site.hardware.buses[0].pace(site.venue.now);
        assert!(lateness.contains(&pace.lateness_ms), "{pace:?}");
        assert!((pace.latency_ms - pace.lateness_ms - delay as f64).abs() < 1.0);
    }
}

#[test]
fn without_a_delay_an_adaptive_wire_keeps_the_consoles_rate() {
    // Each frame would take it a little longer than it has.
    let mut site = started(0, &[2], "schedule = 'adaptive'");
    play(&mut site, 50, &numbered(2, 3100, 100));
    assert!(changes(&site, 0).len() >= 99);
}

#[test]
fn a_delay_does_not_make_a_second_command_wait_another_turn_of_max_fps() {
    let mut site = started(600, &[1], "max_fps = 2");
    let frames = numbered(1, 30, 100);
    play(&mut site, 25, &frames[..60]);
    site.venue.command(json!({"type": "manual", "color": [9]}));
    play(&mut site, 25, &frames[60..62]);
    site.venue.command(json!({"type": "master", "blackout": true}));
    play(&mut site, 25, &frames[62..86]);
    assert!(site.lit(0).iter().all(|level| *level == 0));
}

#[test]
fn an_effect_gets_frames_of_its_own_between_those_of_a_slow_console() {
    let mut site = started(300, &[1, 1], "");
    site.venue
        .command(json!({"type": "manual", "chip": "1c0", "pattern": "rainbow", "count": 200}));
    play(&mut site, 83, &numbered(1, 90, 60));
    let effect_frames = changes(&site, 1).len();
    assert!(effect_frames >= 110, "{effect_frames} in 5 s");
}
