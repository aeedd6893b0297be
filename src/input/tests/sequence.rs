//! Counters as real senders keep them, and what networks do to packets.

use proptest::prelude::*;

use super::*;

#[derive(Clone, Copy, Debug)]
enum Kind {
    ArtNet,
    Sacn,
}

const BOTH: [Kind; 2] = [Kind::ArtNet, Kind::Sacn];

impl Kind {
    fn packet(self, number: u8, universe: u16, level: u8) -> Vec<u8> {
        match self {
            Self::ArtNet => art_dmx_from(0, number, universe, &[level]),
            Self::Sacn => Sacn::new(1).data(number, universe, &[level]),
        }
    }

    /// The standard's own count, from a start of 0.
    fn number(self, count: usize) -> u8 {
        match self {
            Self::ArtNet => (count % 255 + 1) as u8,
            Self::Sacn => count as u8,
        }
    }
}

fn lost(venue: &Venue) -> u64 {
    (1..=3).flat_map(|universe| venue.universe(universe).sources).map(|one| one.packets_lost).sum()
}

/// Sends a new level with each number. Returns how many did not show, and the loss that is reported.
fn play(kind: Kind, numbers: impl IntoIterator<Item = u8>) -> (usize, u64) {
    let mut venue = Venue::new("");
    let frames = numbers.into_iter().zip((1..=251).cycle());
    let missed =
        frames.filter(|(number, level)| venue.send(1, &kind.packet(*number, 1, *level)) != *level);
    (missed.count(), lost(&venue))
}

#[test]
fn a_closing_blackout_with_the_last_frames_number_shows() {
    for kind in BOTH {
        let mut venue = Venue::new("");
        venue.send(1, &kind.packet(8, 1, 200));
        venue.deliver(1, &kind.packet(9, 1, 200));
        assert_eq!(venue.send(1, &kind.packet(9, 1, 0)), 0);
        assert_eq!(venue.frames(), [[200, 0, 0], [0; 3]]);
    }
}

#[test]
fn one_counter_for_all_universes_loses_nothing() {
    for (kind, universes) in
        BOTH.into_iter().flat_map(|kind| [2, 3, 8, 128, 250, 256].map(|n| (kind, n)))
    {
        let mut venue = Venue::new("");
        let mut numbers = (0..=255).cycle().skip(77);
        for level in 1..=40 {
            for (universe, number) in (1..=universes).zip(&mut numbers) {
                venue.deliver(1, &kind.packet(number, universe, level));
            }
            venue.wait(25);
            assert_eq!(venue.lit()[..4], [level, 0, 0, level], "{kind:?} {universes}");
        }
        assert_eq!(lost(&venue), 0, "{kind:?} {universes}");
    }
}

#[test]
fn a_counter_that_also_serves_other_nodes_shows_every_frame_at_any_step() {
    for (kind, step) in BOTH.into_iter().flat_map(|kind| (1..=300).map(move |step| (kind, step))) {
        assert_eq!(
            play(kind, (0..40).map(|frame| kind.number(frame * step))),
            (0, 0),
            "{kind:?} {step}"
        );
        assert_eq!(play(kind, (0..40).map(|frame| (frame * step) as u8)).0, 0, "{kind:?} {step}");
    }
}

#[test]
fn joined_midway_a_counter_that_seems_to_run_backwards_costs_sacn_one_frame() {
    let play = |kind: Kind| play(kind, (0..40).map(|frame| kind.number(100 + frame * 250)));
    assert_eq!(BOTH.map(play), [(0, 0), (1, 0)]);
}

#[test]
fn a_counter_that_wraps_early_loses_nothing() {
    for kind in BOTH {
        for (first, last) in
            [(0, 1), (0, 3), (1, 10), (0, 15), (1, 100), (0, 127), (1, 200), (0, 254), (1, 255)]
        {
            assert_eq!(play(kind, (first..=last).cycle().take(600)), (0, 0), "{kind:?} to {last}");
        }
        assert_eq!(play(kind, (0..16).cycle().skip(9).take(60)), (0, 0), "joined midway");
        assert_eq!(play(kind, (0..200).map(|frame| (frame * 8 % 100) as u8)), (0, 0), "shared too");
    }
}

#[test]
fn a_short_counter_with_content_that_repeats_with_it_is_learnt() {
    let mut venue = Venue::new("");
    let shows =
        |number: u8| venue.send(1, &Kind::Sacn.packet(number, 1, 1 + number % 2)) == 1 + number % 2;
    assert_eq!((0..4).cycle().take(80).map(shows).filter(|shown| !shown).count(), 1);
}

#[test]
fn a_stuck_counter_shows_every_frame_and_keeps_a_still_picture_alive() {
    for kind in BOTH {
        assert_eq!([0, 7].map(|number| play(kind, [number; 80])), [(0, 0); 2]);
        let mut venue = Venue::new("input.on_loss = 'blackout'");
        for pause in [0, 0, 0, 0, 700, 1000].into_iter().cycle().take(60) {
            assert_eq!(venue.send(1, &kind.packet(7, 1, 50)), 50);
            venue.wait(pause);
        }
        assert_eq!(venue.frames(), [[50, 0, 0]]);
    }
}

#[test]
fn a_script_that_is_run_again_shows_again() {
    for (kind, pause, shift) in
        [(Kind::Sacn, 900, 0), (Kind::Sacn, 50, 10), (Kind::ArtNet, 900, 0), (Kind::ArtNet, 50, 10)]
    {
        let mut venue = Venue::new("");
        for run in 0..3 {
            for frame in 0..3 {
                let level = 1 + frame + run * shift;
                assert_eq!(venue.send(1, &kind.packet(kind.number(frame.into()), 1, level)), level);
            }
            venue.wait(pause);
        }
        assert_eq!(lost(&venue), 0);
    }
}

#[test]
fn a_script_that_switches_on_and_off_in_quick_runs_shows_each_run() {
    for kind in BOTH {
        let mut venue = Venue::new("");
        for level in [200, 0, 200, 0, 200] {
            (0..3).for_each(|frame| venue.deliver(1, &kind.packet(kind.number(frame), 1, level)));
            venue.wait(150);
            assert_eq!(venue.lit()[0], level, "{kind:?}");
        }
    }
}

#[test]
fn a_shared_counter_that_wraps_early_is_learnt() {
    let missed_once_known = |kind: Kind, step: usize, wrap: usize, levels: usize| {
        let mut venue = Venue::new("");
        let is_missed = |frame: &usize| {
            let level = 1 + (frame % levels) as u8;
            let shown = venue.send(1, &kind.packet(kind.number(frame * step % wrap), 1, level));
            shown != level && *frame >= 300
        };
        (0..500).filter(is_missed).count()
    };
    for (kind, levels) in BOTH.into_iter().flat_map(|kind| [(kind, 2), (kind, 251)]) {
        for (step, wrap) in [(50, 64), (63, 100), (3, 4), (50, 100), (127, 254), (28, 64)] {
            assert_eq!(missed_once_known(kind, step, wrap, levels), 0, "{kind:?} {step} {wrap}");
        }
        // A step of just over half the cycle looks exactly like late packets, at ever other numbers.
        for step in 1..64 {
            assert!(missed_once_known(kind, step, 64, levels) <= 20, "{kind:?} {step}");
        }
    }
}

#[test]
fn real_loss_is_counted_at_any_even_step() {
    for (kind, step) in BOTH.into_iter().flat_map(|kind| [1, 8, 200, 250].map(|step| (kind, step)))
    {
        let arrives = |frame: &usize| ![12, 20, 21, 29].contains(frame);
        let numbers = (0..40).filter(arrives).map(|frame| kind.number(frame * step));
        assert_eq!(play(kind, numbers), (0, 4), "{kind:?} {step}");
    }
    assert_eq!(play(Kind::Sacn, [1, 5]), (0, 3));
}

#[test]
fn a_sender_of_changes_on_one_counter_reports_no_loss() {
    let (mut venue, mut numbers) = (Venue::new(""), (1..=255).cycle());
    for frame in 1..=100 {
        for universe in if frame % 10 == 0 { 1..=4 } else { 1..=1 } {
            venue.deliver(1, &Kind::ArtNet.packet(numbers.next().unwrap(), universe, frame));
        }
        venue.wait(25);
    }
    assert_eq!((venue.lit()[0], lost(&venue)), (100, 0));
}

#[test]
fn priorities_may_have_a_counter_of_their_own() {
    let mut venue = Venue::new("");
    for frame in 1..=100 {
        if frame % 8 == 0 {
            venue.deliver(1, &Sacn { start_code: 0xDD, ..Sacn::new(1) }.data(frame / 8, 1, &[100]));
        }
        assert_eq!(venue.send(1, &Kind::Sacn.packet(frame, 1, frame)), frame);
    }
    assert_eq!((lost(&venue), venue.dropped(Protocol::Sacn, Reason::OutOfSequence)), (0, 0));
}

#[test]
fn a_sync_counter_may_be_stuck_or_shared_too() {
    for step in [0u8, 1, 4, 250] {
        let (mut venue, source) = (Venue::new(""), Sacn { sync: 9, ..Sacn::new(1) });
        for frame in 0..40u8 {
            venue.deliver(1, &source.data(frame, 1, &[1 + frame]));
            assert_eq!(venue.send(1, &source.sync(frame.wrapping_mul(step))), 1 + frame, "{step}");
        }
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(100))]

    #[test]
    fn uneven_steps_show_every_frame_and_report_no_loss(
        kind in prop::sample::select(&BOTH),
        steps in prop::sample::select(&[(1usize, 5), (3, 30), (100, 200), (240, 254)]).prop_flat_map(
            |(least, most)| prop::collection::vec(least..=most, 60),
        ),
    ) {
        let counts = steps.into_iter().scan(0, |count: &mut usize, step: usize| Some(std::mem::replace(count, *count + step)));
        prop_assert_eq!(play(kind, counts.map(|count| kind.number(count))), (0, 0));
    }

    #[test]
    fn what_the_network_reorders_or_doubles_never_shows(
        kind in prop::sample::select(&BOTH),
        step in prop::sample::select(&[1, 3, 8, 200, 250]),
        mishaps in prop::collection::vec((any::<bool>(), 1..=3usize), 8),
    ) {
        let mut arrivals = Vec::from_iter(0..200u8);
        for (index, (is_doubled, delay)) in mishaps.into_iter().enumerate() {
            let place = 20 + 20 * index;
            let frame = if is_doubled { arrivals[place] } else { arrivals.remove(place) };
            arrivals.insert(place + delay, frame);
        }
        let (mut venue, mut newest) = (Venue::new(""), 0);
        for frame in arrivals {
            newest = newest.max(frame);
            let packet = kind.packet(kind.number(usize::from(frame) * step), 1, 1 + frame);
            prop_assert_eq!(venue.send(1, &packet), 1 + newest);
        }
    }
}

#[test]
fn two_machines_with_one_cid_are_two_sources_and_are_named() {
    for (priority, expected) in [(150, 10), (100, 200)] {
        for offset in [0, 1, 3, 100, 237, 238, 239, 253, 255] {
            let mut venue = Venue::new("");
            for frame in 0..40u8 {
                venue.send(1, &Sacn { priority, ..Sacn::new(1) }.data(frame, 1, &[10]));
                venue.send(2, &Sacn::new(1).data(frame.wrapping_add(offset), 1, &[200]));
                if frame == 3 && priority == 100 {
                    venue.frames();
                }
            }
            assert_eq!(
                (venue.lit()[0], venue.frames().len()),
                (expected, usize::from(priority == 150)),
                "{offset}"
            );
            assert!(venue.hints().contains("127.0.0.1 and 127.0.0.2 both send universe 1"));
        }
    }
}

#[test]
fn each_of_two_machines_with_one_cid_keeps_to_its_own_sync() {
    let (mut venue, source) = (Venue::new(""), Sacn { sync: 9, ..Sacn::new(1) });
    [1, 2].into_iter().for_each(|host| venue.deliver(host, &source.sync(0)));
    for frame in 1..=5 {
        venue.deliver(1, &source.data(frame, 1, &[frame]));
        venue.deliver(2, &source.data(frame, 3, &[frame]));
        venue.deliver(2, &source.sync(frame));
        venue.deliver(1, &source.data(frame, 2, &[frame]));
        venue.send(1, &source.sync(frame));
        assert_eq!(venue.frames(), [[frame - 1, frame - 1, frame], [frame; 3]]);
    }
}

#[test]
fn one_console_over_two_paths_is_one_source_whichever_is_ahead() {
    for (lag, step) in [(0, 1), (1, 1), (3, 1), (0, 0), (2, 0), (2, 8)] {
        let mut venue = Venue::new("");
        // The levels fall, so that a path which lags would win a merge. Halfway, the priority changes.
        let packet = |frame: u8| {
            Sacn { priority: 100 + frame / 30, ..Sacn::new(1) }.data(
                frame.wrapping_mul(step),
                1,
                &[200 - frame],
            )
        };
        for frame in 0..60 {
            let first = if lag == 0 { 1 + frame % 2 } else { 1 };
            venue.deliver(first, &packet(frame));
            if frame >= lag {
                venue.deliver(3 - first, &packet(frame - lag));
            }
            venue.wait(25);
        }
        assert_eq!(
            venue.frames(),
            Vec::from_iter((0..60).map(|frame| [200 - frame, 0, 0])),
            "{lag} {step}"
        );
        assert_eq!(
            (venue.universe(1).sources.len(), venue.hints(), lost(&venue)),
            (1, String::new(), 0)
        );
    }
}
