use super::*;
use crate::show::multisync::{Action, Cue, Leader, Packet, ping};

const FOLLOW: &str = "multisync.role = 'follow'";

fn sync(name: &str, seconds: f64) -> Cue {
    Cue { seconds: seconds as f32, ..Cue::of(Action::Sync, name) }
}

impl Board {
    fn hear(&mut self, cue: &Cue) -> u8 {
        let Some(Packet::Cue(cue)) = Packet::parse(&cue.encode()) else { panic!("{cue:?}") };
        self.director.handle_cue(cue, self.venue.now);
        self.wait(0)
    }
}

#[test]
fn a_follower_keeps_within_a_frame_of_a_drifting_leader_through_jitter_and_skips_no_frame() {
    for pace in [0.98, 1.0, 1.02] {
        let (mut board, mut random) = (Board::new(FOLLOW), fastrand::Rng::with_seed(1));
        for turn in 0..160 {
            let (leader, late) = (
                5.0 + f64::from(turn) * 0.25 * pace,
                if turn % 17 == 9 { 180 } else { random.u64(..8) },
            );
            board.wait(late);
            board.hear(&sync("long.fseq", leader));
            board.wait(250 - late);
            let error = board.playing().unwrap().1.as_secs_f64() - (leader + 0.25 * pace);
            assert!(error.abs() < 0.025, "{error} at {turn} with {pace}");
        }
        assert!(board.levels().windows(2).all(|pair| pair[1] == pair[0].wrapping_add(1)));
    }
}

#[test]
fn it_starts_on_a_bare_sync_jumps_when_far_off_and_stops_only_for_its_own_name() {
    let mut board = Board::new(FOLLOW);
    assert_eq!(board.hear(&Cue { frame: 40, ..Cue::of(Action::Sync, "long.fseq") }), 41);
    assert_eq!(board.hear(&Cue { frame: 7, ..sync("long.FSEQ", 3.01) }), 121);
    board.hear(&Cue::of(Action::Stop, "a.fseq"));
    assert_eq!(board.wait(1000), 161);
    board.hear(&Cue::of(Action::Stop, "long.fseq"));
    assert_eq!(
        [
            board.wait(200),
            board.wait(200),
            board.hear(&sync("a", 0.51)),
            board.hear(&Cue::of(Action::Blank, ""))
        ],
        [161, 0, 11, 0]
    );
    board.hear(&sync("other.fseq", 1.0));
    assert!(board.playing().is_none() && board.warnings().contains(r#"no sequence named "other""#));
    board.hear(&Cue::of(Action::Stop, "other.fseq"));
    assert_eq!(board.warnings(), "");
}

#[test]
fn an_offset_makes_its_light_later_or_earlier() {
    for (offset_ms, levels) in [(200, [0, 7]), (-200, [5, 15])] {
        let mut board = Board::new(&format!("{FOLLOW}\nmultisync.offset_ms = {offset_ms}"));
        assert_eq!([board.hear(&Cue::of(Action::Start, "a.fseq")), board.wait(510)], levels);
    }
}

#[test]
fn a_follower_that_runs_ahead_holds_its_last_frame_until_the_leader_ends() {
    let mut board = Board::new(&format!("{FOLLOW}\nmultisync.offset_ms = -600"));
    board.hear(&Cue::of(Action::Start, "a.fseq"));
    assert_eq!([board.wait(1200), board.wait(200)], [20, 0]);
}

#[test]
fn a_follower_shows_its_leaders_frames_through_loops_items_pauses_and_seeks() {
    let mut leading = Board::new(
        "playlist = [{ name = 'p', loop = true, items = [{ sequence = 'a' }, { sequence = 'b' }, { sequence = 'b' }] }]",
    );
    let (mut following, mut leader) = (Board::new(FOLLOW), Leader::default());
    let mut run = |command, millis: u64| {
        leading.command(command);
        let turns = (0..millis / 10).map(|_| {
            leader
                .poll(leading.director.player.progress(), leading.venue.now)
                .iter()
                .for_each(|cue| _ = following.hear(cue));
            [leading.wait(5), following.wait(5), leading.wait(5), following.wait(5)]
        });
        Vec::from_iter(turns.map(|[led, followed, ..]| [led, followed]))
    };
    let agree = |turns: &[[u8; 2]]| {
        assert!(turns.iter().all(|[led, followed]| led == followed), "{turns:?}")
    };
    agree(&run(
        PlayerCommand::Play { show: Some(Show::Playlist("p".into())), from: None, loops: None },
        4200,
    ));
    agree(&run(PlayerCommand::Pause, 2000)[50..]);
    agree(&run(PlayerCommand::Seek(Duration::from_millis(600)), 1000)[50..]);
    agree(&run(PlayerCommand::Play { show: None, from: None, loops: None }, 1000)[20..]);
    agree(&run(PlayerCommand::Stop, 100));
}

#[test]
fn packets_have_fpps_layout_and_our_own_type() {
    let cue = Cue { frame: 0x0102, ..sync("a.fseq", 1.5) };
    assert_eq!(cue.encode(), b"FPPD\x01\x11\0\x02\0\x02\x01\0\0\0\0\xc0\x3fa.fseq\0");
    assert_eq!(Packet::parse(&[&cue.encode()[..], &[0]].concat()), None);
    assert_eq!(Packet::parse(&Cue { seconds: f32::NAN, ..cue }.encode()), None);
    let ping = ping(false, [10, 0, 0, 7].into(), "pi", &(6..18));
    assert_eq!(
        (ping.len(), &ping[4..10], &ping[14..22]),
        (301, &[4, 38, 1, 3, 0, 0xC0][..], &[8, 10, 0, 0, 7, b'p', b'i', 0][..])
    );
    assert!(ping[125..].starts_with(b"lumabus\0") && ping[166..].starts_with(b"6-17\0"));
}

#[test]
fn a_leader_that_falls_silent_leaves_a_running_sequence_to_end_and_a_paused_one_to_stop() {
    for (repeats, name) in [(1, "long"), (5, "")] {
        let mut board = Board::new(FOLLOW);
        (0..repeats).for_each(|_| _ = (board.hear(&sync("long", 2.0)), board.wait(40)));
        assert_eq!(
            [(board.wait(2500), board.name()).1, (board.wait(1000), board.name()).1],
            ["long", name]
        );
    }
}
