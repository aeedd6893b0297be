use super::*;

#[test]
fn a_frame_waits_for_its_push_which_may_come_bare() {
    let mut venue = Venue::new("");
    venue.deliver(1, &ddp(0, &[1; 5], false));
    venue.send(1, &ddp(5, &[1; 4], true));
    venue.send(1, &ddp(0, &[2; 9], false));
    assert_eq!(venue.frames(), [[1, 1, 1]]);
    assert_eq!(venue.send(1, &[0x41, 0, 0x80, 1, 0, 0, 0, 0, 0, 0]), 2);
}

#[test]
fn packets_that_are_left_out_keep_their_bytes_and_their_universes_alive() {
    let mut venue = Venue::new("input.on_loss = 'blackout'");
    venue.send(1, &ddp(0, &[1; 9], true));
    for _ in 0..5 {
        venue.wait(1000);
        venue.send(1, &ddp(6, &[2], true));
    }
    assert_eq!(venue.lit(), [1, 1, 1, 1, 1, 1, 2, 1, 1]);
    venue.wait(2600);
    assert_eq!(venue.lit(), [0; 9]);
}

#[test]
fn a_sender_that_never_pushes_is_shown_at_once() {
    let mut venue = Venue::new("");
    for frame in 1..=100 {
        venue.deliver(1, &ddp(0, &[frame; 4], false));
        venue.wait(3);
        venue.send(1, &ddp(4, &[frame; 5], false));
        assert_eq!(venue.frames(), [[frame; 3]]);
    }
}

#[test]
fn the_base_offset_picks_our_part_of_a_show() {
    let mut venue = Venue::new("ddp.base_offset = 1000");
    venue.send(1, &ddp(998, &[8, 8, 1, 2, 3], false));
    venue.send(1, &ddp(5000, &[9], true));
    assert_eq!(venue.lit()[..4], [1, 2, 3, 0], "the push counts, wherever its bytes belong");
    assert_eq!(venue.dropped(Protocol::Ddp, Reason::OffsetOutOfRange), 1);
}

#[test]
fn patches_follow_each_other_in_file_order_even_on_the_same_channels() {
    let patches = r#"patch = [
        { chip = "c", universe = 9, channel = 100, first_pixel = 5, pixels = 2 },
        { chip = "c", universe = 1, pixels = 2 },
        { chip = "c", universe = 1, first_pixel = 3, pixels = 2 },
    ]"#;
    let mut venue = Venue::of(
        &THREE_UNIVERSES.replace(r#"patch = [{ chip = "c", channels_per_universe = 3 }]"#, patches),
    );
    venue.send(1, &ddp(0, &[1, 2, 3, 4, 5, 6], true));
    assert_eq!(venue.lit()[..6], [3, 4, 5, 6, 1, 2]);
    venue.send(2, &art_dmx(1, &[4, 200]));
    assert_eq!(venue.lit()[..6], [4, 200, 5, 200, 1, 2]);
}

#[test]
fn queries_are_answered_as_xlights_reads_them() {
    let mut venue = Venue::new("");
    venue.deliver(1, &ddp_query(251));
    venue.deliver(1, &ddp_query(250));
    let answers =
        venue.replies().into_iter().zip([251, 250]).map(|(Outgoing { bytes, .. }, id)| {
            assert_eq!((bytes[0], bytes[3], usize::from(bytes[9])), (0x45, id, bytes.len() - 10));
            serde_json::from_slice::<serde_json::Value>(&bytes[10..]).unwrap()
        });
    let [status, config] = &answers.collect::<Vec<_>>()[..] else { panic!() };
    assert_eq!([&status["status"]["man"], &status["status"]["mod"]], ["lumabus"; 2]);
    assert_eq!(
        [&config["config"]["ports"][0]["ts"], &config["config"]["ports"][0]["l"]],
        ["0", "3"]
    );
}

#[test]
fn the_rate_counts_frames_wherever_the_patch_starts() {
    let mut venue = Venue::of(&THREE_UNIVERSES.replace("channels_per_universe = 3", "channel = 4"));
    for _ in 0..100 {
        venue.deliver(1, &ddp(0, &[1; 4], false));
        venue.send(1, &ddp(4, &[1; 5], true));
    }
    assert_eq!(venue.universe(1).sources[0].rate.round(), 40.0);
}
