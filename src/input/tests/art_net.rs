use super::*;

#[test]
fn short_and_odd_packets_leave_the_other_slots_as_they_were() {
    let mut venue = Venue::new("");
    venue.send(1, &art_dmx(1, &[1, 2, 3]));
    venue.send(1, &art_dmx(1, &[9]));
    assert_eq!(venue.lit()[..3], [9, 2, 3]);
}

#[test]
fn the_offset_moves_universe_zero_onto_the_patch_for_art_net_alone() {
    let mut venue = Venue::new("artnet.universe_offset = 1");
    venue.send(1, &art_dmx(0, &[5]));
    venue.send(1, &Sacn::new(1).data(0, 2, &[6]));
    assert_eq!(venue.frames(), [[5, 0, 0], [5, 6, 0]]);
}

#[test]
fn late_packets_are_dropped_across_the_skipped_zero() {
    let mut venue = Venue::new("");
    let mut send = |sequence| venue.send(1, &art_dmx_from(0, sequence, 1, &[sequence]));
    assert_eq!(
        [254, 255, 1, 255, 3, 2, 0, 2, 200].map(&mut send),
        [254, 255, 1, 1, 3, 3, 0, 2, 200]
    );
    assert_eq!(venue.dropped(Protocol::ArtNet, Reason::OutOfSequence), 2);
    assert_eq!(venue.universe(1).sources[0].packets_lost, 1);
}

#[test]
fn two_sources_merge_and_a_third_is_disregarded() {
    let mut venue = Venue::new("");
    venue.send(1, &art_dmx(1, &[10, 0, 5]));
    venue.send(1, &art_dmx_from(1, 0, 1, &[0, 20, 6]));
    venue.send(3, &art_dmx(1, &[99, 99, 99]));
    assert_eq!(venue.lit()[..3], [10, 20, 6]);
    assert_eq!(venue.receiver.merger().overflow().sources, 1);
}

#[test]
fn ltp_takes_the_whole_newest_frame() {
    let mut venue = Venue::new("input.merge = 'ltp'");
    assert_eq!(
        [(1, 200), (2, 100), (1, 150)].map(|(host, level)| venue.send(host, &art_dmx(1, &[level]))),
        [200, 100, 150]
    );
    assert_eq!(
        venue.universe(1).sources.iter().map(|source| source.winning).collect::<Vec<_>>(),
        [true, false]
    );
}

#[test]
fn a_silent_source_stays_in_the_merge_for_ten_seconds() {
    let mut venue = Venue::new("");
    venue.send(1, &art_dmx(1, &[200]));
    for _ in 0..9 {
        assert_eq!(venue.send(2, &art_dmx(1, &[50])), 200);
        venue.wait(1050);
    }
    venue.wait(400);
    assert_eq!(venue.lit()[0], 50);
}

#[test]
fn when_both_sources_stop_the_merged_result_holds() {
    let mut venue = Venue::new("");
    venue.send(1, &art_dmx(1, &[200]));
    venue.wait(500);
    venue.send(2, &art_dmx(1, &[50]));
    venue.wait(20_000);
    assert_eq!(venue.frames(), [[200, 0, 0]]);
    assert!(venue.universe(1).lost);
}

#[test]
fn after_a_first_sync_data_waits_for_the_next() {
    let mut venue = Venue::new("");
    assert_eq!(venue.send(1, &art_dmx(1, &[1])), 1);
    venue.send(1, &art_sync());
    (1..=3).for_each(|universe| _ = venue.send(1, &art_dmx(universe, &[2])));
    assert_eq!(venue.send(2, &art_sync()), 1, "another address's sync");
    venue.deliver(1, &art_sync());
    assert_eq!(venue.frames(), [[1, 0, 0], [2, 2, 2]]);
}

#[test]
fn four_seconds_without_sync_release_what_is_held() {
    let mut venue = Venue::new("");
    venue.send(1, &art_sync());
    venue.send(1, &art_dmx(1, &[1]));
    venue.wait(3900);
    assert_eq!(venue.lit()[0], 0);
    venue.wait(150);
    assert_eq!([venue.lit()[0], venue.send(1, &art_dmx(1, &[2]))], [1, 2]);
}

#[test]
fn a_universe_that_merges_two_addresses_ignores_sync() {
    let mut venue = Venue::new("");
    venue.send(1, &art_sync());
    venue.send(2, &art_dmx(1, &[1]));
    venue.send(1, &art_dmx(2, &[7]));
    venue.send(1, &art_dmx(1, &[7]));
    assert_eq!(venue.frames(), [[1, 0, 0], [7, 0, 0]]);
}

#[test]
fn a_sender_that_restarts_its_count_after_a_pause_is_not_late() {
    let mut venue = Venue::new("");
    for (sequence, level) in [(10, 1), (1, 2), (1, 3)] {
        assert_eq!(venue.send(1, &art_dmx_from(0, sequence, 1, &[level])), level);
        venue.wait(1000);
    }
}
