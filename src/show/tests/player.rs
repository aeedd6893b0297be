use serde_json::json;

use super::*;
use crate::testing::packets::{Sacn, art_dmx};
use crate::testing::simulation::Simulation;

fn playlist(keys: &str) -> Board {
    let mut board = Board::new(&format!("playlist = [{{ name = 'p', {keys} }}]"));
    board.command(PlayerCommand::Play {
        show: Some(Show::Playlist("p".into())),
        from: None,
        loops: None,
    });
    board
}

#[test]
fn a_loop_has_every_frame_and_no_gap_and_is_on_time_after_an_hour() {
    let mut board = Board::new("");
    board.command(sequence("a", true));
    board.wait(2990);
    assert_eq!(board.levels(), Vec::from_iter((1..=20).cycle().take(60)));
    for _ in 0..3600 {
        board.venue.now += Duration::from_millis(1000);
        direct(&mut board.director, &board.venue, &board.shelf, board.wall_clock);
    }
    assert_eq!((board.wait(9), board.wait(1), board.playing().unwrap().1), (20, 1, Duration::ZERO));
}

#[test]
fn it_pauses_seeks_ends_and_then_sleeps() {
    let mut board = Board::new("");
    board.command(sequence("a", false));
    board.wait(220);
    board.command(PlayerCommand::Pause);
    assert_eq!((board.wait(5000), board.playing().unwrap().1.as_millis()), (5, 220));
    board.command(PlayerCommand::Seek(Duration::from_millis(740)));
    assert_eq!(board.wait(500), 15);
    board.command(PlayerCommand::Play { show: None, from: None, loops: None });
    assert_eq!([board.wait(9), board.wait(1), board.wait(249), board.wait(1)], [15, 16, 20, 0]);
    assert_eq!((board.playing(), board.director.next_timeout()), (None, None));
}

#[test]
fn a_command_that_fails_leaves_the_show_running() {
    let mut board = Board::new("");
    board.command(sequence("a", false));
    for command in [sequence("none", false), PlayerCommand::Seek(Duration::from_secs(2))] {
        assert!(board.director.handle_command(command, &board.shelf, board.venue.now).is_err());
    }
    assert_eq!((board.wait(500), board.warnings()), (11, String::new()));
}

#[test]
fn after_a_stall_of_the_disk_it_goes_on_where_it_should_be() {
    let mut board = Board::new("");
    board.command(sequence("a", true));
    board.venue.now += Duration::from_millis(7310);
    assert_eq!(board.wait(0), 7);
}

#[test]
fn a_live_console_takes_its_own_universes_and_gives_them_back_in_place() {
    let mut board = Board::new("input.on_loss = 'full'");
    board.command(sequence("b", true));
    board.venue.deliver(1, &Sacn::new(1).data(1, 2, &[7; 3]));
    board.wait(210);
    assert_eq!(board.venue.lit(), [105, 105, 105, 7, 7, 7, 105, 105, 105]);
    board.venue.deliver(1, &Sacn { options: 0x40, ..Sacn::new(1) }.data(2, 2, &[]));
    board.wait(100);
    assert_eq!(board.venue.lit(), [107; 9]);
    board.venue.command(json!({"type": "manual", "color": [9], "count": 1}));
    board.command(PlayerCommand::Stop);
    assert_eq!(board.venue.lit(), [9, 0, 0, 255, 255, 255, 0, 0, 0]);
}

#[test]
fn a_sequence_lies_on_the_patch_from_the_base_offset_and_a_misfit_gives_both_counts() {
    let mut board = Board::new("player.base_offset = 2");
    board.command(sequence("a", false));
    assert_eq!(board.venue.lit(), [201, 45, 145, 245, 89, 189, 33, 0, 0]);
    assert!(board.warnings().contains("has 9 channels and the patch 9 after a `base_offset` of 2"));
    board.wait(500);
    board.configure("");
    assert_eq!((board.wait(0), board.warnings()), (11, String::new()));
}

#[test]
fn a_playlist_runs_its_items_end_to_end_and_skips_a_missing_one_with_a_warning() {
    let items = "{ sequence = 'a', seconds = 0.15 }, { sequence = 'gone' }, { scene = 'bright', seconds = 3 }, { sequence = 'b.fseq' }";
    let mut board = playlist(&format!("items = [{items}], loop = true"));
    board.wait(3700);
    assert_eq!(
        board.levels(),
        Vec::from_iter([1, 2, 3, 200].into_iter().chain(101..=110).chain([1, 2]))
    );
    assert!(board.warnings().contains(r#"skips item 2: there is no sequence named "gone""#));
    board.shelf.0.clear();
    assert_eq!((board.wait(20_000), board.name()), (200, "bright".into()));
}

#[test]
fn an_edit_of_a_playlist_counts_from_the_next_item_on() {
    let list = |names: &str| {
        let item = |name| format!("{{ sequence = '{name}', seconds = 4 }},");
        format!("items = [{}]", String::from_iter(names.chars().map(item)))
    };
    let edits =
        [("pqr", "pqrs", "qrs"), ("pqr", "qr", "qr"), ("pqr", "spqr", "qr"), ("pqp", "pp", "p")];
    for (before, after, to_come) in edits {
        let mut board = Board::new(&format!("playlist = [{{ name = 'p', {} }}]", list(before)));
        let long = board.shelf.0["long"].clone();
        board.shelf.0.extend("pqrs".chars().map(|name| (name.into(), long.clone())));
        board.command(PlayerCommand::Play {
            show: Some(Show::Playlist("p".into())),
            from: None,
            loops: None,
        });
        board.wait(500);
        board.configure(&format!("playlist = [{{ name = 'p', {} }}]", list(after)));
        let played = String::from_iter((0..4).map(|_| (board.wait(4000), board.name()).1));
        assert_eq!(played, to_come, "{before} to {after}");
    }
}

#[test]
fn a_late_start_joins_in_through_items_and_loops_unless_the_show_is_over() {
    let mut board =
        playlist("items = [{ sequence = 'b' }, { sequence = 'gone' }, { sequence = 'a' }]");
    let mut join = |millis, loops| {
        let play =
            PlayerCommand::Play { show: Some(Show::Playlist("p".into())), from: None, loops };
        let late = play.late_by(Duration::from_millis(millis));
        board.director.handle_command(late, &board.shelf, board.venue.now).map(|()| board.wait(0))
    };
    assert_eq!([join(700, None).unwrap(), join(15_100, Some(true)).unwrap()], [5, 103]);
    assert!(matches!(join(1500, None), Err(ShowError::Invalid("at", ..))));
}

#[test]
fn a_sequence_that_is_replaced_during_a_pause_has_its_new_length() {
    let mut board = Board::new("");
    board.command(sequence("a", false));
    board.command(PlayerCommand::Pause);
    board.shelf.0.insert("a".into(), board.shelf.0["long"].clone());
    board.command(PlayerCommand::Seek(Duration::from_secs(5)));
    assert_eq!(board.wait(0), 201);
}

#[test]
fn a_sparse_sequence_that_leaves_some_of_the_patch_out_says_how_much() {
    let mut board = Board::new("");
    for (range, warning) in [
        (5000..5009, "has 0 of the patch's 9 channels; its first is after a `base_offset` of 5000"),
        (6..9, "has 3 of the patch's 9 channels"),
    ] {
        let form = Form { ranges: vec![range.clone()], ..Form::of(range.len(), 9) };
        board.shelf.0.insert("s".into(), form.bytes());
        board.command(sequence("s", false));
        assert!(board.warnings().contains(warning), "{}", board.warnings());
    }
}

#[test]
fn an_item_fades_in_from_the_one_before() {
    let mut board = playlist(
        "items = [{ sequence = 'a', fade_seconds = 0 }, { scene = 'bright', seconds = 5 }], fade_seconds = 2",
    );
    assert_eq!(
        [board.wait(995), board.wait(5), board.wait(1000), board.wait(1000)],
        [20, 20, 110, 200]
    );
}

#[test]
fn a_shuffle_plays_each_item_once_a_round_and_none_twice_running() {
    let mut board = playlist(
        "shuffle = true, loop = true, items = [{ sequence = 'a' }, { sequence = 'gone' }, { sequence = 'long', seconds = 1 }, { scene = 'bright', seconds = 1 }]",
    );
    let names = Vec::from_iter((0..30).map(|_| (board.name(), board.wait(1000)).0));
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]), "{names:?}");
    assert!(
        names.chunks(3).all(|round| round[0] != round[2])
            && names.chunks(3).any(|round| *round != names[..3])
    );
}

#[test]
fn what_was_playing_goes_on_after_a_restart() {
    let settings = "playlist = [{ name = 'p', items = [{ sequence = 'b' }, { sequence = 'a' }] }]";
    let mut board = playlist("items = [{ sequence = 'b' }, { sequence = 'a' }]");
    board.wait(800);
    let stored = serde_json::to_string(&board.director.resume(board.venue.now)).unwrap();
    let mut board =
        Board::at(settings, "2027-01-01T12:00Z", serde_json::from_str(&stored).unwrap());
    assert_eq!([board.wait(0), board.wait(100)], [7, 9]);
}

/// Four strips on a bus, with a sequence that changes a quarter of each in every frame.
fn on_wires() -> (Simulation, Director, Shelf) {
    let chip = |n: usize| {
        format!(
            "[[chip]]\nname = '{n}'\nbus = 'b'\nmodel = 'is3752'\naddress = {}\n[[patch]]\nchip = '{n}'\nuniverse = {}\n",
            18 + n,
            1 + 8 * n
        )
    };
    let mut site = Simulation::new(&format!(
        "[[bus]]\nname = 'b'\ndevice = 'sim'\n{}",
        String::from_iter((0..4).map(chip))
    ));
    site.run(1500);
    let level =
        |frame: usize, channel: usize| if channel % 3600 < 900 { 1 + frame as u8 } else { 0 };
    let shelf = Shelf([("s".into(), Form { level, ..Form::of(14_400, 60) }.bytes())].into());
    let config = site.venue.lights.config.clone();
    let mut director = Director::new(
        config,
        Resume::default(),
        fastrand::Rng::with_seed(1),
        &shelf,
        site.venue.now,
    );
    director.handle_command(sequence("s", false), &shelf, site.venue.now).unwrap();
    (18..22).for_each(|address| drop(site.bus(0).take_shows(address)));
    (site, director, shelf)
}

#[test]
fn its_frames_are_written_ahead_and_land_when_they_are_due() {
    let (mut site, mut director, shelf) = on_wires();
    let start = site.venue.now;
    for _ in 0..290 {
        direct(&mut director, &site.venue, &shelf, Timestamp::UNIX_EPOCH);
        site.run(10);
    }
    let shows = site.bus(0).take_shows(21);
    for frame in 3..56 {
        let (at, _) = shows.iter().find(|(_, picture)| picture[0] == 1 + frame).unwrap();
        let due = start + Duration::from_millis(50) * frame.into();
        assert!((*at - due).max(due - *at) < Duration::from_millis(5), "{frame}");
    }
}

#[test]
fn beside_a_live_console_it_writes_nothing_ahead_and_still_plays() {
    let (mut site, mut director, shelf) = on_wires();
    let mut sent = Vec::new();
    for turn in 0..240 {
        if turn % 12 == 0 {
            site.venue.deliver(1, &art_dmx(1, &[200 + sent.len() as u8; 3]));
            sent.push(site.venue.now);
        }
        direct(&mut director, &site.venue, &shelf, Timestamp::UNIX_EPOCH);
        site.run(10);
    }
    let shows = site.bus(0).take_shows(18);
    for (at, level) in sent.into_iter().zip(200..).skip(1) {
        let (shown_at, _) = shows.iter().find(|(_, picture)| picture[0] == level).unwrap();
        assert!(*shown_at - at < Duration::from_millis(85), "{level}: {:?}", *shown_at - at);
    }
    assert!(site.lit(3)[0] >= 46 && site.bus(0).take_shows(21).len() >= 44);
}
