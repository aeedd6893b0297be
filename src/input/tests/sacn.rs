use super::*;

const PREVIEW: u8 = 0x80;
const TERMINATED: u8 = 0x40;
const FORCE_SYNC: u8 = 0x20;

fn at_priority(cid: u128, priority: u8) -> Sacn {
    Sacn { priority, ..Sacn::new(cid) }
}

#[test]
fn the_sequence_window_is_twenty_and_zero_is_a_number_like_any() {
    let mut venue = Venue::new("");
    let mut send = |sequence| venue.send(1, &Sacn::new(1).data(sequence, 1, &[sequence]));
    assert_eq!([255, 0, 0, 237, 236].map(&mut send), [255, 0, 0, 0, 236]);
    assert_eq!(venue.dropped(Protocol::Sacn, Reason::OutOfSequence), 2);
}

#[test]
fn a_source_is_its_cid_and_a_packet_that_arrives_twice_counts_once() {
    let mut venue = Venue::new("");
    venue.send(1, &Sacn::new(1).data(1, 1, &[200]));
    venue.send(2, &Sacn::new(1).data(1, 1, &[200]));
    assert_eq!(venue.send(2, &Sacn::new(1).data(2, 1, &[50])), 50);
    assert_eq!(venue.send(2, &Sacn::new(2).data(2, 1, &[20])), 50);
    assert_eq!(venue.dropped(Protocol::Sacn, Reason::OutOfSequence), 1);
}

#[test]
fn the_highest_priority_wins_and_zero_is_still_live() {
    let mut venue = Venue::new("");
    let sent = [(1, 0, 200), (2, 1, 100), (3, 150, 10), (4, 150, 20), (5, 149, 255)];
    assert_eq!(
        sent.map(|(cid, priority, level)| venue
            .send(1, &at_priority(cid, priority).data(0, 1, &[level]))),
        [200, 100, 10, 20, 20]
    );
    let winners: Vec<_> = venue.universe(1).sources.iter().map(|source| source.winning).collect();
    assert_eq!(winners, [false, false, true, true, false]);
}

#[test]
fn art_net_and_ddp_count_as_priority_100() {
    let mut venue = Venue::new("");
    venue.send(1, &at_priority(1, 99).data(0, 1, &[255, 255, 255]));
    venue.send(2, &art_dmx(1, &[1, 0, 0]));
    venue.send(3, &ddp(0, &[0, 2, 0], true));
    venue.send(4, &at_priority(2, 100).data(0, 1, &[0, 0, 3]));
    assert_eq!(venue.lit()[..3], [1, 2, 3]);
    venue.send(5, &at_priority(3, 101).data(0, 1, &[0]));
    assert_eq!(venue.lit()[..3], [0, 0, 0]);
}

#[test]
fn preview_data_and_other_start_codes_stay_off_the_output_but_count_in_the_sequence() {
    let mut venue = Venue::new("");
    venue.send(1, &Sacn::new(1).data(1, 1, &[5]));
    venue.send(1, &Sacn { options: PREVIEW, ..Sacn::new(1) }.data(2, 1, &[99]));
    venue.send(1, &Sacn { start_code: 0x17, ..Sacn::new(1) }.data(3, 1, &[99]));
    venue.send(1, &Sacn { options: PREVIEW, ..Sacn::new(2) }.data(1, 1, &[99]));
    venue.send(1, &Sacn::new(1).data(4, 1, &[6]));
    assert_eq!(venue.frames(), [[5, 0, 0], [6, 0, 0]]);
    assert_eq!(
        venue.universe(1).sources.iter().map(|source| source.packets_lost).collect::<Vec<_>>(),
        [0]
    );
}

#[test]
fn a_terminated_stream_hands_over_at_once_and_its_repeats_make_no_source() {
    let mut venue = Venue::new("");
    venue.send(1, &at_priority(1, 50).data(0, 1, &[10]));
    venue.send(2, &Sacn::new(2).data(0, 1, &[20]));
    for sequence in 1..=3 {
        venue.deliver(2, &Sacn { options: TERMINATED, ..Sacn::new(2) }.data(sequence, 1, &[99]));
        assert_eq!((venue.lit()[0], venue.universe(1).sources.len()), (10, 1));
    }
}

#[test]
fn a_backup_takes_over_after_two_and_a_half_seconds() {
    let mut venue = Venue::new("");
    venue.send(1, &at_priority(1, 150).data(0, 1, &[10]));
    for sequence in 0..3 {
        assert_eq!(venue.send(2, &Sacn::new(2).data(sequence, 1, &[20])), 10);
        venue.wait(790);
    }
    assert_eq!(venue.lit()[0], 10);
    venue.wait(100);
    assert_eq!(venue.lit()[0], 20);
}

#[test]
fn a_pulled_cable_does_not_flash_the_backups_look() {
    let mut venue = Venue::new("");
    venue.send(1, &at_priority(1, 150).data(0, 1, &[10]));
    venue.wait(900);
    venue.send(2, &Sacn::new(2).data(0, 1, &[20]));
    venue.wait(10_000);
    assert_eq!(venue.frames(), [[10, 0, 0]]);
}

#[test]
fn per_address_priorities_share_a_universe_slot_by_slot() {
    let mut venue = Venue::new("");
    let priorities = Sacn { start_code: 0xDD, ..Sacn::new(1) };
    venue.send(2, &Sacn::new(2).data(0, 1, &[50, 50, 50]));
    venue.send(1, &priorities.data(0, 1, &[150, 100]));
    assert_eq!(venue.lit()[..3], [50, 50, 50], "priorities are not levels");
    venue.send(1, &Sacn::new(1).data(1, 1, &[10, 60, 200]));
    assert_eq!(venue.lit()[..3], [10, 60, 50]);

    for sequence in 2..6 {
        venue.wait(700);
        venue.send(1, &Sacn::new(1).data(sequence, 1, &[10, 60, 200]));
        venue.send(2, &Sacn::new(2).data(sequence, 1, &[50, 50, 50]));
    }
    assert_eq!(venue.lit()[..3], [50, 60, 200], "back to the packet's priority");
}

#[test]
fn priorities_alone_do_not_keep_a_source_in_control() {
    let mut venue = Venue::new("");
    venue.send(1, &Sacn::new(1).data(0, 1, &[10]));
    for sequence in 1..6 {
        venue.send(1, &Sacn { start_code: 0xDD, ..Sacn::new(1) }.data(sequence, 1, &[200]));
        venue.send(2, &at_priority(2, 0).data(sequence, 1, &[20]));
        venue.wait(600);
    }
    assert_eq!(venue.frames(), [[10, 0, 0], [20, 0, 0]]);
}

#[test]
fn a_slot_that_nobody_claims_follows_on_loss() {
    for (on_loss, expected) in [("hold", [8, 7]), ("blackout", [8, 0])] {
        let mut venue = Venue::new(&format!("input.on_loss = '{on_loss}'"));
        venue.send(1, &Sacn::new(1).data(0, 1, &[7, 7]));
        venue.send(1, &Sacn { start_code: 0xDD, ..Sacn::new(1) }.data(1, 1, &[100, 0]));
        venue.send(1, &Sacn::new(1).data(2, 1, &[8, 8]));
        assert_eq!(venue.lit()[..2], expected);
    }
}

#[test]
fn a_sync_address_only_holds_data_once_a_sync_has_been_seen() {
    let mut venue = Venue::new("");
    let source = Sacn { sync: 900, ..Sacn::new(1) };
    assert_eq!(venue.send(1, &source.data(0, 1, &[1])), 1);
    assert!(venue.receiver.merger().sync_addresses().contains(&Universe(900)));
    venue.send(1, &source.sync(255));
    venue.send(1, &source.sync(0));
    (1..=3).for_each(|universe| _ = venue.send(1, &source.data(1, universe, &[2])));
    venue.send(1, &Sacn { sync: 901, ..source.clone() }.sync(1));
    venue.send(1, &Sacn { cid: 2, ..source.clone() }.sync(1));
    venue.send(1, &source.sync(0));
    assert_eq!(venue.frames(), [[1, 0, 0]], "another address, another source, and a repeat");
    venue.send(1, &source.sync(1));
    assert_eq!(venue.frames(), [[2, 2, 2]]);

    venue.send(1, &source.data(2, 1, &[3]));
    assert_eq!(venue.send(1, &Sacn::new(1).data(3, 1, &[4])), 4, "address 0 acts now");
    venue.wait(5000);
    assert!(venue.receiver.merger().sync_addresses().is_empty());
}

#[test]
fn a_source_that_sends_only_sync_keeps_time_for_others() {
    let mut venue = Venue::new("");
    let (data, clock) = (Sacn { sync: 900, ..Sacn::new(1) }, Sacn { sync: 900, ..Sacn::new(2) });
    let sent = [clock.sync(0), data.data(0, 1, &[1]), clock.sync(1)];
    assert_eq!(sent.map(|datagram| venue.send(1, &datagram)), [0, 0, 1]);
}

#[test]
fn when_sync_stops_the_force_bit_chooses_between_freezing_and_running_on() {
    for (options, expected) in [(0, 1), (FORCE_SYNC, 6)] {
        let mut venue = Venue::new("");
        let source = Sacn { sync: 900, options, ..Sacn::new(1) };
        venue.send(1, &source.data(1, 1, &[1]));
        venue.send(1, &source.sync(0));
        for level in 2..=6 {
            assert_eq!(venue.lit()[0] == 1, options == 0 || level < 6);
            venue.send(1, &source.data(level, 1, &[level]));
            venue.wait(700);
        }
        assert_eq!((venue.lit()[0], venue.hints().contains("is frozen")), (expected, options == 0));
        assert_eq!(venue.send(1, &source.sync(0)), 6);
    }
}

#[test]
fn discovery_pages_are_put_together_and_forgotten() {
    let mut venue = Venue::new("");
    venue.send(1, &Sacn::new(1).discovery(1, 1, &[700]));
    venue.send(1, &Sacn::new(1).discovery(0, 1, &[1, 2]));
    let [announced] = &venue.receiver.merger().announcements()[..] else { panic!() };
    assert_eq!(
        (&*announced.name, &announced.universes[..]),
        ("desk", &[1, 2, 700].map(Universe)[..])
    );
    venue.wait(30_000);
    assert_eq!(venue.receiver.merger().announcements(), []);
}

#[test]
fn one_sync_serves_a_sender_with_a_cid_for_each_universe_whatever_came_first() {
    let (first, second) = (Sacn { sync: 7, ..Sacn::new(1) }, Sacn { sync: 7, ..Sacn::new(2) });
    let mut venue = Venue::new("");
    venue.send(1, &first.sync(0));
    for level in 1..=60 {
        [first.data(level, 1, &[level]), second.data(level, 2, &[level]), first.sync(level)]
            .iter()
            .for_each(|datagram| _ = venue.send(1, datagram));
        assert_eq!(venue.frames(), [[level, level, 0]]);
    }
}

#[test]
fn a_new_source_can_be_made_to_wait_for_its_priorities() {
    let priorities = Sacn { start_code: 0xDD, ..Sacn::new(1) };
    for (awaits, expected) in
        [(false, &[[50, 0, 0], [200, 0, 0], [50, 0, 0]][..]), (true, &[[50, 0, 0]])]
    {
        let mut venue = Venue::new(&format!("sacn.await_priorities = {awaits}"));
        assert_eq!(venue.send(2, &art_dmx(1, &[50])), 50, "only sACN waits");
        venue.send(1, &Sacn::new(1).data(0, 1, &[200, 9]));
        assert_eq!(venue.universe(1).sources[1].awaiting_priorities, awaits);
        venue.wait(500);
        venue.send(1, &priorities.data(1, 1, &[0, 200]));
        assert_eq!(venue.lit()[..2], [50, 9]);
        let mut frames = venue.frames();
        frames.dedup();
        assert_eq!(frames, expected);
    }
}

#[test]
fn the_wait_for_priorities_ends_within_a_second_and_a_half_or_before_it_begins() {
    let mut venue = Venue::new("sacn.await_priorities = true");
    venue.deliver(1, &Sacn::new(1).data(0, 1, &[7]));
    venue.deliver(2, &Sacn { start_code: 0xDD, ..Sacn::new(2) }.data(0, 2, &[100]));
    venue.deliver(2, &Sacn::new(2).data(1, 2, &[8]));
    venue.wait(1400);
    assert_eq!(venue.frames(), [[0, 8, 0]]);
    venue.wait(100);
    assert_eq!(venue.frames(), [[7, 8, 0]]);
}
