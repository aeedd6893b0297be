use std::time::{Duration, Instant};

use serde_json::json;

use super::*;

const fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// Sends a new level after each of the `gaps`. Returns how long after its arrival each frame is due.
fn delays(gaps: impl IntoIterator<Item = u64>) -> Vec<(Instant, Duration)> {
    let mut venue = Venue::new("output.delay_ms = 400");
    let send = |(gap, level): (u64, u8)| {
        venue.wait(gap);
        venue.deliver(1, &ddp(0, &[level; 9], true));
        let due = venue.compositor.load().console.from(venue.now).last().unwrap().0;
        (due, due - venue.now)
    };
    gaps.into_iter().zip((1..=255).cycle()).map(send).collect()
}

#[test]
fn a_frame_is_due_the_delay_after_its_last_packet_or_its_sync() {
    let mut venue = Venue::new("output.delay_ms = 300");
    venue.deliver(1, &art_dmx(1, &[10]));
    venue.wait(299);
    assert_eq!(venue.lit()[0], 0);
    venue.wait(1);
    assert_eq!(venue.lit()[0], 10);

    venue.deliver(1, &art_sync());
    venue.deliver(1, &art_dmx(1, &[20]));
    venue.wait(100);
    venue.deliver(1, &art_sync());
    venue.wait(299);
    assert_eq!(venue.lit()[0], 10);
    venue.wait(1);
    assert_eq!(venue.lit()[0], 20);
}

#[test]
fn cues_without_a_beat_keep_their_own_times() {
    let mut random = fastrand::Rng::with_seed(2);
    for gaps in [60..200, 100..600, 300..900] {
        let delays = delays((0..150).map(|_| random.u64(gaps.clone())));
        assert!(delays.iter().all(|(_, delay)| *delay == millis(400)), "{gaps:?}");
    }
}

#[test]
fn jitter_is_taken_out_at_any_usual_rate_and_after_a_change_of_rate() {
    let mut random = fastrand::Rng::with_seed(3);
    for (before, period) in [(25, 25), (50, 50), (100, 100), (25, 33), (50, 25), (25, 50)] {
        let mut last = 0;
        let delays = delays((0..300).map(|frame| {
            let late = random.u64(0..period * 6 / 10);
            (if frame < 100 { before } else { period } + late)
                .saturating_sub(std::mem::replace(&mut last, late))
        }));
        let steps = delays[200..].windows(2).map(|pair| pair[1].0 - pair[0].0);
        let uneven =
            steps.filter(|step| step.abs_diff(millis(period)) > millis(period) / 12).count();
        assert!(uneven <= 4, "{before} to {period}: {uneven}");
        assert!(delays.iter().all(|(_, delay)| delay.abs_diff(millis(400)) < millis(2 * period)));
    }
}

#[test]
fn frames_that_come_in_bunches_or_more_than_a_period_late_come_out_steady() {
    let mut random = fastrand::Rng::with_seed(4);
    for (period, bunch, jitter) in
        [(50, 102, 0), (25, 102, 0), (33, 102, 0), (50, 1, 80), (40, 1, 60), (125, 1, 40)]
    {
        let mut last = 0;
        let delays = delays((0..300).map(|frame: u64| {
            let arrival =
                last.max((frame * period + random.u64(..=jitter)).next_multiple_of(bunch));
            arrival - std::mem::replace(&mut last, arrival)
        }));
        let steps = delays[150..].windows(2).map(|pair| pair[1].0 - pair[0].0);
        let uneven = steps.filter(|step| step.abs_diff(millis(period)) > millis(5)).count();
        assert!(uneven <= 15, "{period} {bunch} {jitter}: {uneven}");
    }
}

#[test]
fn a_flood_of_frames_fills_no_more_than_the_delay_holds_and_its_last_one_shows() {
    let mut venue = Venue::new("output.delay_ms = 2000");
    for frame in 0..20_000 {
        venue.deliver(1, &ddp(0, &[(frame % 251) as u8; 9], true));
        venue.wait(u64::from(frame % 5 == 0));
        assert!(venue.compositor.load().console.from(venue.now).count() <= 130);
    }
    assert!(venue.pictures.len() > 100);
    venue.wait(2100);
    assert_eq!(venue.lit()[0], (19_999 % 251) as u8);
}

#[test]
fn an_edit_of_the_delay_holds_for_the_frames_that_are_waiting() {
    let mut venue = Venue::new("output.delay_ms = 2000");
    venue.send(1, &art_dmx(1, &[10]));
    venue.configure(&format!("output.delay_ms = 100\n{THREE_UNIVERSES}"));
    assert_eq!(venue.lit()[0], 0);
    venue.wait(75);
    assert_eq!(venue.lit()[0], 10);
    venue.configure(&format!("output.delay_ms = 1000\n{THREE_UNIVERSES}"));
    assert_eq!(venue.send(1, &art_dmx(1, &[20])), 10);
    venue.configure(THREE_UNIVERSES);
    assert_eq!(venue.lit()[0], 20);
}

#[test]
fn a_loss_is_delayed_with_the_frames_and_a_scene_captures_what_is_lit() {
    let mut venue = Venue::new(
        "output.delay_ms = 1000\ninput = { on_loss = 'blackout', loss_fade_seconds = 1 }",
    );
    venue.deliver(1, &ddp(0, &[200; 9], true));
    venue.wait(1100);
    venue.deliver(1, &ddp(0, &[100; 9], true));
    venue.command(json!({"type": "capture_scene", "scene": "lit"}));
    venue.wait(3450);
    assert_eq!(venue.lit()[0], 100);
    venue.wait(550);
    assert!((48..=58).contains(&venue.lit()[0]), "{}", venue.lit()[0]);
    venue.command(json!({"type": "recall_scene", "scene": "lit"}));
    assert_eq!(venue.lit()[0], 200);
}
