//! Finding a frame's end without sync packets.

use proptest::prelude::*;

use super::*;

fn burst(venue: &mut Venue, universes: &[u16], level: u8) {
    universes.iter().for_each(|universe| venue.deliver(1, &art_dmx(*universe, &[level])));
}

proptest! {
    #![proptest_config(crate::testing::seeded(50))]

    #[test]
    fn a_frame_ends_with_its_last_universe_in_any_order(
        orders in prop::collection::vec(Just(vec![1, 2, 3]).prop_shuffle(), 1..20),
    ) {
        let mut venue = Venue::new("");
        for (order, level) in orders.iter().zip(1..) {
            burst(&mut venue, order, level);
            prop_assert_eq!(venue.frames(), [[level; 3]]);
        }
    }
}

#[test]
fn a_sender_of_some_universes_is_waited_for_once_and_then_known() {
    let mut venue = Venue::new("");
    burst(&mut venue, &[1, 2], 1);
    assert_eq!(venue.lit()[0], 0);
    venue.wait(25);
    burst(&mut venue, &[2, 1], 2);
    assert_eq!(venue.frames(), [[1, 1, 0], [2, 2, 0]]);
}

#[test]
fn a_repeated_universe_ends_the_frame_before_it() {
    let mut venue = Venue::new("");
    burst(&mut venue, &[1, 2, 3], 1);
    burst(&mut venue, &[1, 3], 2);
    burst(&mut venue, &[1, 2, 3], 3);
    assert_eq!(venue.frames(), [[1, 1, 1], [2, 1, 2], [3, 3, 3]]);
}

#[test]
fn a_lone_change_shows_after_two_milliseconds() {
    let mut venue = Venue::new("");
    burst(&mut venue, &[1, 2, 3], 1);
    venue.wait(500);
    burst(&mut venue, &[2], 2);
    venue.wait(2);
    assert_eq!(venue.frames(), [[1, 1, 1], [1, 2, 1]]);
}

#[test]
fn a_sender_of_changes_only_stays_live_on_its_refresh_every_two_seconds() {
    let mut venue = Venue::new("input.on_loss = 'blackout'");
    for frame in 0..240u8 {
        if frame % 80 == 0 {
            [1, 3].into_iter().for_each(|universe| {
                venue.deliver(1, &Sacn::new(1).data(frame / 80, universe, &[9]))
            });
        }
        venue.send(1, &Sacn::new(1).data(frame, 2, &[frame]));
    }
    assert_eq!(venue.frames(), (0..240).map(|frame| [9, frame, 9]).collect::<Vec<_>>());
}

#[test]
fn a_sender_that_spreads_its_universes_over_the_period_is_not_torn() {
    let mut venue = Venue::new("");
    for level in 1..=5 {
        for universe in 1..=3 {
            burst(&mut venue, &[universe], level);
            venue.wait(8);
        }
    }
    assert_eq!(venue.frames(), [[1; 3], [2; 3], [3; 3], [4; 3], [5; 3]]);
}

#[test]
fn one_senders_frame_does_not_cut_into_anothers() {
    let mut venue = Venue::new("");
    burst(&mut venue, &[1, 2], 1);
    venue.send(2, &art_dmx(3, &[1]));
    venue.frames();
    burst(&mut venue, &[1], 2);
    venue.deliver(2, &art_dmx(3, &[7]));
    burst(&mut venue, &[2], 2);
    assert_eq!(venue.frames(), [[1, 1, 7], [2, 2, 7]]);
}

#[test]
fn a_cid_for_each_universe_and_priorities_in_between_still_make_one_frame() {
    let mut venue = Venue::new("");
    for level in 1..=3 {
        for universe in 1..=3 {
            venue.deliver(
                1,
                &Sacn { start_code: 0xDD, ..Sacn::new(universe.into()) }.data(
                    2 * level,
                    universe,
                    &[100],
                ),
            );
            venue.deliver(1, &Sacn::new(universe.into()).data(2 * level + 1, universe, &[level]));
        }
    }
    assert_eq!(venue.frames(), [[1; 3], [2; 3], [3; 3]]);
}

#[test]
fn a_sender_that_paces_its_universes_is_not_torn_at_any_rate() {
    for (gap, period, learnt_after) in
        [(3, 200, 0), (3, 50, 0), (10, 1000, 0), (2, 3000, 0), (20, 200, 2), (50, 500, 2)]
    {
        for universes in [2, 3] {
            let mut venue = Venue::new("");
            for level in 1..=10 {
                for universe in 1..=universes {
                    burst(&mut venue, &[universe], level);
                    venue.wait(gap);
                }
                venue.wait(period - gap * u64::from(universes));
                let (frames, whole) =
                    (venue.frames(), [level, level, level * u8::from(universes == 3)]);
                assert!(
                    level <= learnt_after || frames == [whole],
                    "{gap} in {period}: {frames:?}"
                );
            }
        }
    }
}

#[test]
fn changes_that_go_from_one_universe_to_another_are_not_taken_for_pacing() {
    let (mut venue, mut random) = (Venue::new(""), fastrand::Rng::with_seed(1));
    burst(&mut venue, &[1, 2, 3], 1);
    for level in 2..100 {
        venue.wait(random.u64(10..35));
        let universe = random.u16(1..=3);
        burst(&mut venue, &[universe], level);
        venue.wait(12);
        assert_eq!(venue.lit()[3 * usize::from(universe - 1)], level);
    }
}
