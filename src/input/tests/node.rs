use super::*;

const ALLOWED: &str = "artnet.allow_art_address = true";

fn poll(venue: &mut Venue) -> Vec<Vec<u8>> {
    venue.replies();
    venue.deliver(1, &art_poll(0, &[]));
    venue.replies().into_iter().map(|reply| reply.bytes).collect()
}

fn port_addresses(reply: &[u8]) -> Vec<u16> {
    let base = u16::from(reply[18]) << 8 | u16::from(reply[19]) << 4;
    reply[190..][..reply[173].into()].iter().map(|nibble| base | u16::from(*nibble)).collect()
}

#[test]
fn a_reply_has_its_fields_where_art_net_puts_them() {
    let mut venue = Venue::new(
        "artnet = { short_name = 'Roof', long_name = 'North roof', oem_code = 0x1234, esta_code = 0x7FF1 }",
    );
    venue.send(1, &art_dmx(2, &[1]));
    venue.send(2, &art_dmx(2, &[1]));
    venue.deliver(7, &art_poll(0, &[]));
    let replies = venue.replies();
    assert!(
        replies
            .iter()
            .all(|reply| reply.to.to_string() == "127.0.0.7:6454" && reply.bytes.len() == 239)
    );
    let reply = &replies[1].bytes;
    assert_eq!(reply[..16], *b"Art-Net\0\x00\x21\x7f\0\0\x64\x36\x19");
    assert_eq!(reply[18..31], *b"\0\0\x12\x34\0\xe0\xf1\x7fRoof\0");
    assert_eq!(reply[44..55], *b"North roof\0");
    assert_eq!(reply[108..130], *b"#0001 [0002] 9 pixels\0");
    assert_eq!(
        reply[172..194],
        [0, 1, 0x80, 0, 0, 0, 0, 0, 0, 0, 0x88, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0]
    );
    assert_eq!(reply[200..213], [0, 2, 0, 0, 0, 0, 9, 127, 0, 0, 100, 2, 0x19]);
    assert_eq!(replies[0].bytes[182], 0, "no source on universe 1");
}

#[test]
fn every_universe_is_listed_on_some_page_by_the_number_that_the_console_uses() {
    for (universes, pages) in [(1, 1), (200, 200), (255, 255), (256, 65), (900, 226)] {
        let mut venue = Venue::of(&format!(
            "artnet.universe_offset = 1\n{}",
            THREE_UNIVERSES
                .replace("= 9", &format!("= {universes}"))
                .replace("channels_per_universe = 3", "universe = 15, channels_per_universe = 1")
        ));
        let replies = poll(&mut venue);
        assert_eq!(
            replies.iter().map(|reply| reply[211]).collect::<Vec<_>>(),
            Vec::from_iter(1..=pages)
        );
        assert_eq!(
            replies.iter().flat_map(|reply| port_addresses(reply)).collect::<Vec<_>>(),
            Vec::from_iter(14..14 + universes)
        );
    }
}

#[test]
fn a_targeted_poll_is_answered_only_if_it_means_us() {
    for (bottom, top, pages) in [(3, 9, 3), (4, 9, 0), (0, 0, 0)] {
        let mut venue = Venue::new("");
        venue.deliver(1, &art_poll(0x20, &[0, top, 0, bottom]));
        assert_eq!(venue.replies().len(), pages);
    }
}

#[test]
fn a_reply_carries_the_address_that_the_poll_came_in_on() {
    let mut venue = Venue::new("");
    poll(&mut venue);
    venue.our_address = Ipv4Addr::new(127, 9, 9, 9);
    assert_eq!(poll(&mut venue)[0][10..14], [127, 9, 9, 9]);
}

#[test]
fn another_nodes_reply_is_counted_and_not_answered() {
    let mut venue = Venue::new("");
    let reply = poll(&mut venue).remove(0);
    venue.deliver(2, &reply);
    assert_eq!(
        (venue.replies().len(), venue.dropped(Protocol::ArtNet, Reason::Unsupported)),
        (0, 1)
    );
}

#[test]
fn a_console_that_asks_for_changes_is_told_of_a_new_source() {
    let mut venue = Venue::new("");
    venue.deliver(1, &art_poll(2, &[]));
    assert_eq!([venue.replies().len(), venue.replies().len()], [3, 0]);
    venue.send(2, &Sacn::new(1).data(0, 1, &[1]));
    assert_eq!(venue.replies()[0].bytes[182], 0x81);
}

#[test]
fn answers_are_rationed_and_one_flooder_cannot_take_them_all() {
    let mut venue = Venue::new("");
    (0..1000).for_each(|_| venue.deliver(1, &art_poll(0, &[])));
    venue.deliver(2, &art_poll(0, &[]));
    assert_eq!(venue.replies().len(), 2 * 3);
    (0..200).for_each(|host| venue.deliver(host, &art_poll(0, &[])));
    assert_eq!(
        (venue.replies().len(), venue.dropped(Protocol::ArtNet, Reason::RateLimited)),
        (32 * 3, 168)
    );
}

#[test]
fn art_address_changes_nothing_unless_it_is_allowed() {
    let mut venue = Venue::new("");
    venue.send(1, &art_address(1, "Mine", 0x04));
    assert_eq!(venue.replies()[0].bytes[23..34], *b"\xe0\0\0lumabus\0");
    assert_eq!((venue.frames().len(), &venue.lights.overrides), (0, &Default::default()));
    assert_eq!(venue.dropped(Protocol::ArtNet, Reason::NotAllowed), 1);
}

#[test]
fn names_merge_mode_and_failsafe_are_set_and_outlast_a_restart() {
    let mut venue = Venue::new(ALLOWED);
    venue.send(1, &art_address(2, "Mine", 0x10));
    venue.send(1, &art_address(1, "", 0x0A));
    let saved =
        SavedState { overrides: (*venue.lights.overrides).clone(), ..SavedState::default() };

    let mut venue = Venue::with(&format!("{ALLOWED}\n{THREE_UNIVERSES}"), saved, false);
    let replies = poll(&mut venue);
    assert_eq!(
        (&replies[1][26..31], replies[0][182], replies[1][182], replies[1][217]),
        (&b"Mine\0"[..], 0, 0x02, 0xA0)
    );
    [(1, 9), (2, 5)].into_iter().for_each(|(host, level)| {
        (1..=2).for_each(|universe| _ = venue.send(host, &art_dmx(universe, &[level])))
    });
    assert_eq!(venue.lit()[..4], [9, 0, 0, 5]);
    venue.wait(11_000);
    assert_eq!(venue.lit(), [255, 255, 255, 255, 255, 255, 0, 0, 0]);
}

#[test]
fn a_recorded_failsafe_scene_is_shown_on_loss() {
    let mut venue = Venue::new(ALLOWED);
    venue.send(1, &art_dmx(1, &[42]));
    venue.send(1, &art_address(1, "", 0x0C));
    venue.send(1, &art_address(1, "", 0x0B));
    venue.send(1, &art_dmx(1, &[7]));
    venue.wait(11_000);
    assert_eq!(venue.frames(), [[42, 0, 0], [7, 0, 0], [42, 0, 0]]);
}

#[test]
fn after_cancel_merge_the_next_sender_has_the_universe_to_itself() {
    let mut venue = Venue::new(ALLOWED);
    let sent = [
        (1, art_dmx(1, &[200])),
        (2, art_dmx(1, &[50])),
        (2, art_address(1, "", 1)),
        (2, art_dmx(1, &[50])),
        (1, art_dmx(1, &[200])),
    ];
    assert_eq!(sent.map(|(host, datagram)| venue.send(host, &datagram)), [200, 200, 200, 50, 50]);
    venue.wait(11_000);
    assert_eq!(venue.send(1, &art_dmx(1, &[9])), 9);
    assert_eq!(venue.send(1, &art_address(1, "", 0x90)), 0, "clear output");
}

#[test]
fn locate_blinks_until_it_is_turned_off() {
    let mut venue = Venue::new(ALLOWED);
    venue.send(1, &art_address(1, "", 0x04));
    assert_eq!(venue.replies()[0].bytes[23] >> 6, 1);
    venue.send(1, &art_address(1, "", 0x02));
    venue.wait(2000);
    assert_eq!(venue.frames(), [[64; 3], [0; 3], [64; 3], [0; 3]]);
}

#[test]
fn neither_subscribers_nor_ddp_queries_use_up_a_consoles_answer() {
    let mut venue = Venue::new("");
    (100..132).for_each(|host| venue.deliver(host, &art_poll(2, &[])));
    venue.replies();
    (0..100).for_each(|_| venue.deliver(2, &ddp_query(251)));
    venue.deliver(1, &art_poll(0, &[]));
    assert_eq!(
        venue.replies().iter().filter(|reply| reply.protocol == Protocol::ArtNet).count(),
        3
    );
}
