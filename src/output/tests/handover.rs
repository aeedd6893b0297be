//! The compositor, the hand-over and several wires together.

use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;

use super::*;
use crate::testing::packets::art_dmx;
use crate::testing::simulation::Simulation;

/// A strip on bus `b` and `more` on bus `other`, all fed from universe 1 on.
fn two_buses(more: u8, other_keys: &str) -> String {
    let other = strips(more, other_keys, "").replace("'b'", "'other'").replace("'c", "'d");
    let patches = ["c0".into()].into_iter().chain((0..more).map(|chip| format!("d{chip}")));
    strips(1, "", "")
        + &other
        + &patches.map(|chip| format!("[[patch]]\nchip = '{chip}'\n")).collect::<String>()
}

fn started(config: &str) -> Simulation {
    let mut site = Simulation::new(config);
    site.run(1500);
    (0..site.hardware.buses.len()).for_each(|bus| drop(site.bus(bus).take_shows(18)));
    site.composed_at.lock().clear();
    site
}

/// Frames in which every level changes, at 40 a second.
fn play(site: &mut Simulation, levels: std::ops::RangeInclusive<u8>) {
    for level in levels {
        (1..=8).for_each(|universe| site.venue.deliver(1, &art_dmx(universe, &[level; 510])));
        site.run(25);
    }
}

#[test]
fn a_slow_bus_holds_the_others_to_its_frames_unless_it_is_freed() {
    for lockstep in [true, false] {
        let mut site = started(&two_buses(2, &format!("speed_hz = 400000\nlockstep = {lockstep}")));
        play(&mut site, 1..=40);
        site.run(500);
        let [fast, slow] = [0, 1].map(|bus| site.bus(bus).take_shows(18));
        assert!(
            (6..=8).contains(&slow.len()) && site.lit(0) == [40; 3600] && site.lit(2) == [40; 3600]
        );
        if lockstep {
            let together = |((one_at, one), (other_at, other)): (&(Instant, _), &(Instant, _))| {
                one == other
                    && *one_at.max(other_at) - *one_at.min(other_at) < Duration::from_millis(1)
            };
            assert!(fast.len() == slow.len() && fast.iter().zip(&slow).all(together));
        } else {
            assert!(fast.len() >= 26);
        }
    }
}

#[test]
fn a_frame_is_composed_once_for_all_wires_and_only_when_they_are_free() {
    let mut site = started(&two_buses(4, ""));
    site.run(1000);
    assert_eq!(site.composed_at.lock().len(), 0, "nothing has changed");
    play(&mut site, 1..=40);
    site.run(500);
    assert_eq!(site.composed_at.lock().len(), site.bus(1).take_shows(18).len());
}

#[test]
fn an_effect_runs_without_announcements_and_ends_in_stillness() {
    let mut site = started(&strips(1, "", "pixels = 10"));
    site.venue.command(json!({"type": "manual", "color": [200], "fade_seconds": 1}));
    site.run(1200);
    let levels = Vec::from_iter(site.bus(0).take_shows(18).into_iter().map(|(_, shown)| shown[0]));
    assert!(levels.len() >= 26 && levels.is_sorted() && levels.last() == Some(&200), "{levels:?}");
    assert!(
        site.composed_at.lock().iter().all(|at| site.venue.now - *at > Duration::from_millis(100))
    );
}

#[test]
fn a_hung_bus_is_left_behind_and_its_jobs_do_not_run_after_their_time() {
    let mut site = started(&two_buses(1, ""));
    site.bus(1).inject(Fault::Hang(JOB_TIMEOUT + Duration::from_secs(1)));
    play(&mut site, 1..=40);
    assert!(site.bus(0).take_shows(18).len() >= 22);

    let done = Arc::new(AtomicUsize::new(0));
    let submit = |site: &Simulation, worth: usize| {
        let done = done.clone();
        site.hardware.chips[1].submit(move |_, _| _ = done.fetch_add(worth, Ordering::SeqCst));
    };
    site.bus(1).inject(Fault::Hang(JOB_TIMEOUT + Duration::from_secs(1)));
    // The first hangs the wire again, with the second waiting behind it.
    site.hardware.chips[1].submit(|wire, id| _ = wire.reset(id));
    submit(&site, 1);
    site.run(11_000);
    site.bus(1).inject(Fault::Mend);
    submit(&site, 10);
    site.run(12_000);
    assert_eq!((done.load(Ordering::SeqCst), site.lit(1)[0]), (10, 40));
}

#[test]
fn a_bus_that_is_removed_and_comes_back_never_has_two_workers() {
    let (both, one) =
        (two_buses(8, ""), two_buses(0, "").replace("[[bus]]\nname = 'other'\ndevice = 'sim'", ""));
    for pause in [0, 50, 2000] {
        let mut site = started(&both);
        play(&mut site, 1..=1);
        site.run(500);
        let removed = site.bus(1);
        site.configure(&one);
        site.run(pause);
        assert_eq!(site.workers(), if pause < 2000 { 2 } else { 1 });
        site.configure(&both);
        assert_eq!(site.workers(), 2);
        site.run(2000);
        assert!(site.lit(8) == [1; 3600] && removed.lit(25) == [0; 3600] && site.workers() == 2);
    }
}
