//! Hints, limits and floods.

use super::*;

const RGB_STRIP: &str = r#"
    bus = [{ name = "b", device = "sim" }]
    chip = [{ name = "c", bus = "b", model = "is3750", pixels = 400 }]
    [[patch]]
    chip = "c"
"#;

#[test]
fn a_source_is_listed_with_its_name_address_and_rate() {
    let mut venue = Venue::new("");
    (0..100).for_each(|sequence| {
        _ = venue.send(7, &Sacn { priority: 120, ..Sacn::new(1) }.data(sequence, 1, &[1]))
    });
    let source = venue.universe(1).sources.remove(0);
    assert_eq!(
        (&*source.name, source.address, source.protocol),
        ("desk", [127, 0, 0, 7].into(), Protocol::Sacn)
    );
    assert_eq!((source.priority, source.rate.round(), source.winning), (120, 40.0, true));
    assert_eq!(venue.hints(), "");
}

#[test]
fn a_console_that_is_one_universe_off_is_told_which_way() {
    let mut venue = Venue::new("");
    (0..3).for_each(|universe| _ = venue.send(1, &art_dmx(universe, &[1])));
    assert!(
        venue
            .hints()
            .contains("one too low: send one universe higher, or set `universe_offset = 1`")
    );
    assert_eq!(venue.receiver.merger().unpatched()[0].universe, Universe(0));
    venue.send(1, &art_dmx(3, &[1]));
    assert_eq!(venue.hints(), "", "universe 0 is for another node");

    let mut venue = Venue::new("");
    (2..5).for_each(|universe| _ = venue.send(1, &Sacn::new(1).data(0, universe, &[1])));
    assert!(venue.hints().contains("one too high"));
    venue.send(1, &Sacn::new(1).data(0, 5, &[1]));
    assert_eq!(venue.hints(), "", "it goes on past the patch");

    let mut venue = Venue::new("");
    (2..4).for_each(|universe| _ = venue.send(1, &Sacn::new(1).data(0, universe, &[1])));
    venue.send(1, &Sacn::new(1).discovery(0, 0, &[2, 3, 4]));
    assert!(venue.hints().contains("one too high"), "by multicast");
}

#[test]
fn a_mix_up_of_510_and_512_is_named() {
    let (mut whole_pixels, mut straddling) =
        (Venue::of(RGB_STRIP), Venue::of(&format!("{RGB_STRIP}channels_per_universe = 512")));
    whole_pixels.send(1, &art_dmx(1, &[&[9; 510][..], &[0, 0]].concat()));
    assert_eq!(whole_pixels.hints(), "", "padding is no mistake");
    whole_pixels.send(1, &art_dmx(1, &[9; 512]));
    straddling.send(1, &art_dmx(1, &[9; 510]));
    assert!(whole_pixels.hints().contains("`channels_per_universe = 512`"));
    assert!(straddling.hints().contains("`channels_per_universe = 510`"));
    whole_pixels.send(1, &art_dmx(1, &[9; 510]));
    straddling.send(1, &art_dmx(1, &[9; 512]));
    assert_eq!(whole_pixels.hints() + &straddling.hints(), "", "the console has been mended");
}

#[test]
fn a_hint_that_names_a_key_has_plain_words_and_a_cure_that_ends_it() {
    type Send = fn(&mut Venue);
    let cases: [(&str, Send); 4] = [
        ("", |venue| (0..3).for_each(|universe| _ = venue.send(1, &art_dmx(universe, &[1])))),
        ("", |venue| _ = venue.send(1, &art_dmx(1, &[9; 512]))),
        ("", |venue| _ = venue.send(1, &ddp(9000, &[1; 1200], true))),
        ("input.merge = 'ltp'", |venue| {
            [(1, 9), (2, 0)]
                .into_iter()
                .for_each(|(host, level)| _ = venue.send(host, &art_dmx(1, &[level])))
        }),
    ];
    for (settings, send) in cases {
        let mut venue = Venue::of(&format!("{settings}\n{RGB_STRIP}"));
        send(&mut venue);
        let hint = venue.receiver.hints(venue.now).remove(0);
        assert!(hint.message.contains('`') && !hint.plain.contains(['`', '[']), "{hint:?}");
        let (cure, config) = (hint.cure.unwrap(), &venue.lights.config);
        let mut tree = serde_json::to_value(&config.settings).unwrap();
        for field in &cure.fields {
            let (table, key) = field.rsplit_once('.').unwrap();
            let pointer = format!("/{}", table.replace('[', "/").replace(']', ""));
            tree.pointer_mut(&pointer).unwrap()[key] = cure.value.clone();
        }
        venue.configure(&config.edited(tree).unwrap().text);
        send(&mut venue);
        assert_eq!(venue.hints(), "", "{}", cure.label);
    }
}

#[test]
fn a_ddp_offset_beyond_the_patch_suggests_the_base_offset() {
    let mut venue = Venue::new("");
    [9000, 10_440, 9000, 10_440]
        .into_iter()
        .for_each(|offset| _ = venue.send(1, &ddp(offset, &[1; 30], true)));
    assert!(venue.hints().contains("set `base_offset = 9000`"));
    venue.send(1, &ddp(0, &[1], true));
    assert!(venue.hints().ends_with("check the sender's pixel count."));
    venue.wait(11_000);
    assert_eq!(venue.hints(), "");
}

/// The hints after a few frames of `len` bytes at `offset`, to a patch of 1,200.
fn ddp_hints(base: u32, offset: u32, len: u32, frames: usize) -> String {
    let mut venue = Venue::of(&format!("ddp.base_offset = {base}\n{RGB_STRIP}"));
    for _ in 0..frames {
        for start in (0..len).step_by(480) {
            let bytes = vec![1; (len - start).min(480) as usize];
            venue.deliver(1, &ddp(offset + start, &bytes, start + 480 >= len));
        }
        venue.wait(25);
    }
    venue.hints()
}

#[test]
fn a_shifted_ddp_picture_is_given_its_base_offset_wherever_it_lies() {
    for (base, offset) in [
        (0, 1),
        (0, 150),
        (0, 1199),
        (0, 1200),
        (0, 4_000_000_000),
        (150, 0),
        (150, 153),
        (9000, 0),
    ] {
        for frames in [1, 3] {
            let hints = ddp_hints(base, offset, 1200, frames);
            assert!(
                hints.contains(&format!("`base_offset = {offset}`")),
                "{base} {offset}: {hints}"
            );
        }
    }
    assert!(
        ddp_hints(0, 150, 600, 100).contains("`base_offset = 150`"),
        "it fits, but never starts at 0"
    );
}

#[test]
fn ddp_that_is_where_it_belongs_gets_no_hint() {
    for (base, offset, len) in [(0, 0, 1200), (150, 150, 1200), (0, 0, 600), (3000, 0, 9000)] {
        assert_eq!(ddp_hints(base, offset, len, 100), "", "{base} {offset} {len}");
    }
    let mut venue = Venue::of(RGB_STRIP);
    venue.send(1, &ddp(150, &[1; 1200], true));
    (0..2).for_each(|_| _ = venue.send(1, &ddp(0, &[1; 1200], true)));
    assert_eq!(venue.hints(), "", "the sender has been put right");
    (0..1000).for_each(|_| _ = venue.send(1, &ddp(600, &[2; 30], true)));
    assert_eq!(venue.hints(), "", "it leaves out what has not changed");
}

#[test]
fn a_sender_whose_packets_are_all_dropped_is_told_why() {
    let changed = |mut bytes: Vec<u8>, at: usize, byte| {
        bytes[at] = byte;
        bytes
    };
    let cases = [
        (Sacn { options: 0x80, ..Sacn::new(1) }.data(0, 1, &[9]), "preview"),
        (Sacn { start_code: 0x17, ..Sacn::new(1) }.data(0, 1, &[9]), "start code"),
        (Sacn { priority: 201, ..Sacn::new(1) }.data(0, 1, &[9]), "priority"),
        (changed(Sacn::new(1).data(0, 1, &[9]), 21, 3), "draft"),
        (changed(art_dmx(1, &[9]), 11, 0), "version is below 14"),
        (changed(ddp(0, &[9], true), 3, 2), "destination ID"),
    ];
    for (datagram, cause) in cases {
        let mut venue = Venue::new("");
        assert_eq!(venue.send(7, &datagram), 0);
        let hints = venue.hints();
        assert!(hints.contains("from 127.0.0.7 is not shown") && hints.contains(cause), "{hints}");
        for sound in [Sacn::new(1).data(1, 1, &[5]), art_dmx(1, &[5]), ddp(0, &[5], true)] {
            venue.send(7, &sound);
        }
        assert_eq!(venue.hints(), "", "a console that is heard may send other things too");
    }
    let mut venue = Venue::new("");
    (1..=3).for_each(|host| _ = venue.send(host, &art_dmx(1, &[9])));
    assert!(venue.hints().contains("127.0.0.3 is not shown: the universe has all the sources"));
}

#[test]
fn light_that_another_source_overrules_with_black_is_explained() {
    let mut venue = Venue::new("");
    venue.send(1, &art_dmx(1, &[9]));
    venue.send(2, &Sacn { priority: 150, ..Sacn::new(1) }.data(0, 1, &[0]));
    assert!(venue.hints().contains(
        "Art-Net from 127.0.0.1 sends light: sACN from 127.0.0.2 sends black at priority 150"
    ));
    venue.send(2, &Sacn { priority: 150, ..Sacn::new(1) }.data(1, 1, &[1]));
    assert_eq!(venue.hints(), "");
}

#[test]
fn a_console_that_polls_from_another_subnet_is_named_until_it_gets_through() {
    let mut venue = Venue::new("");
    venue.is_foreign = true;
    venue.send(7, &art_poll(0, &[]));
    assert!(venue.hints().contains("polls from 127.0.0.7"));
    venue.send(7, &art_dmx(1, &[1]));
    assert_eq!(venue.hints(), "");
}

#[test]
fn a_bad_datagram_is_counted_by_reason_and_changes_nothing() {
    let mut venue = Venue::new("");
    venue.send(1, &art_dmx(1, &[5]));
    venue.send(1, &art_dmx(1, &[9])[..15]);
    venue.send(1, &Sacn::new(1).data(0, 1, &[9; 8])[..130]);
    assert_eq!(venue.frames(), [[5, 0, 0]]);
    assert_eq!(
        [
            venue.dropped(Protocol::ArtNet, Reason::TooShort),
            venue.dropped(Protocol::Sacn, Reason::WrongLength)
        ],
        [1, 1]
    );
}

#[test]
fn past_the_limits_the_live_source_keeps_its_output_and_counters_rise() {
    let mut venue = Venue::new("");
    venue.send(1, &Sacn::new(0).data(0, 1, &[1]));
    for made_up in 1..=2000u16 {
        let source = Sacn { sync: made_up, priority: 1, ..Sacn::new(made_up.into()) };
        let all = [
            source.data(0, 1, &[255]),
            source.data(0, 100 + made_up, &[1]),
            source.sync(0),
            source.discovery(0, 0, &[1]),
        ];
        all.iter().for_each(|datagram| venue.deliver(2, datagram));
    }
    assert_eq!(venue.send(1, &Sacn::new(0).data(1, 1, &[2])), 2);
    let merger = venue.receiver.merger();
    assert_eq!(
        [venue.universe(1).sources.len(), merger.unpatched().len(), merger.announcements().len()],
        [16, 1024, 128]
    );
    let over = merger.overflow();
    assert_eq!([over.sources, over.unpatched, over.announcements], [1985, 976, 1872]);
    assert!(over.sync_groups > 0);
}

#[test]
fn the_sync_groups_that_are_joined_are_bounded() {
    let mut venue = Venue::new("");
    (1..=100).for_each(|sync| {
        venue.deliver(1, &Sacn { sync, ..Sacn::new(1) }.data(sync as u8, 1, &[1]))
    });
    assert_eq!(
        (
            venue.receiver.merger().sync_addresses().len(),
            venue.receiver.merger().overflow().sync_groups
        ),
        (64, 36)
    );
}

#[test]
fn a_console_gets_through_a_flood_that_was_there_first() {
    let mut venue = Venue::new("");
    for frame in 0..100u8 {
        (0..50).for_each(|index| {
            venue.deliver(2, &Sacn::new(1000 + 50 * u128::from(frame) + index).data(0, 1, &[0]))
        });
        let lit = venue.send(1, &Sacn::new(1).data(frame, 1, &[frame]));
        assert!(frame < 60 || lit == frame);
    }
}
