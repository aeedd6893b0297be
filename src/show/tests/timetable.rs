use super::*;

const BERLIN: &str = "site = { latitude = 52.52, longitude = 13.405, time_zone = 'Europe/Berlin' }";
const TROMSO: &str = "site = { latitude = 69.65, longitude = 18.96, time_zone = 'Europe/Oslo' }";

fn rows(site: &str, rows: &[&str]) -> String {
    format!(
        "{site}\ntimetable = [{}]",
        String::from_iter(rows.iter().map(|keys| format!("{{ {keys} }},")))
    )
}

fn evenings() -> String {
    rows(BERLIN, &["from = '18:00', to = '23:00', sequence = 'long'"])
}

/// Each like `03-27 18:00+01 03-27 23:00+01`.
fn windows(site: &str, keys: &[&str], first: &str, days: usize) -> Vec<String> {
    let config: crate::Config = rows(site, keys).parse().unwrap_or_else(|error| panic!("{error}"));
    let timetable = Timetable::new(&config.settings);
    let local = |time: Timestamp| {
        time.to_zoned_datetime(timetable.zone.clone()).strftime("%m-%d %H:%M%:::z").to_string()
    };
    let windows = timetable.windows(first.parse().unwrap(), days).into_iter();
    windows
        .map(|window| format!("{} {}", local(window.time.start), local(window.time.end)))
        .collect()
}

impl Board {
    /// Returns what then plays.
    fn set_clock(&mut self, time: &str) -> String {
        self.wall_clock = time.parse().unwrap();
        self.wait(1000);
        self.name()
    }
}

#[test]
fn a_board_with_no_clock_chip_plays_nothing_until_its_clock_is_set() {
    let mut board = Board::at(&evenings(), "1970-01-01T19:00+01", Resume::default());
    assert!(board.name().is_empty() && board.warnings().contains("the clock says 1970"));
    assert_eq!(
        (board.set_clock("2027-01-05T19:00+01"), board.warnings()),
        ("long".into(), String::new())
    );
}

#[test]
fn a_jump_of_the_clock_skips_neither_a_start_nor_an_end_and_leaves_a_show_its_pace() {
    let mut board = Board::at(&evenings(), "2027-01-05T17:00+01", Resume::default());
    let times = ["2027-01-05T20:00+01", "2027-01-05T18:30+01", "2027-06-01T19:00+02"];
    assert!(board.name().is_empty() && times.map(|time| board.set_clock(time)) == ["long"; 3]);
    assert!((2..=3).contains(&board.playing().unwrap().1.as_secs()));
    assert_eq!(
        [board.set_clock("2027-06-02T01:00+02"), board.set_clock("2027-06-01T22:00+02")],
        ["", "long"]
    );
}

#[test]
fn a_window_opens_and_closes_on_its_second() {
    let mut board = Board::at(
        &rows(BERLIN, &["from = '6pm', to = 18:00:02, scene = 'bright'"]),
        "2027-01-05T17:59:58.7+01",
        Resume::default(),
    );
    assert_eq!(
        [board.wait(1295), board.wait(5), board.wait(1995), board.wait(5)],
        [0, 200, 200, 0]
    );
}

#[test]
fn windows_keep_their_clock_times_through_daylight_saving() {
    let night = |keys: &str, first| windows(BERLIN, &[&format!("{keys}, scene = 's'")], first, 2);
    assert_eq!(
        night("from = '22:00', to = '04:00'", "2027-03-27"),
        ["03-27 22:00+01 03-28 04:00+02", "03-28 22:00+02 03-29 04:00+02"]
    );
    assert_eq!(
        night("from = '02:30', to = '03:15'", "2027-03-27")[1],
        "03-28 03:00+02 03-28 03:15+02"
    );
    assert_eq!(
        night("from = '02:30', to = '03:15'", "2027-10-30")[1],
        "10-31 02:30+02 10-31 03:15+01"
    );
    let sunsets = night("from = 'sunset', to = '23:00'", "2027-03-27");
    assert!(
        sunsets[0].starts_with("03-27 18:3") && sunsets[1].starts_with("03-28 19:3"),
        "{sunsets:?}"
    );
}

#[test]
fn a_window_over_midnight_belongs_to_the_day_that_it_starts_on() {
    let saturdays =
        ["from = '22:00', to = '02:00', days = ['Sat'], last_date = 2027-01-02, sequence = 'long'"];
    assert_eq!(windows(BERLIN, &saturdays, "2027-01-01", 14), ["01-02 22:00+01 01-03 02:00+01"]);
    let mut board = Board::at(&rows(BERLIN, &saturdays), "2027-01-03T01:00+01", Resume::default());
    assert_eq!([board.name(), board.set_clock("2027-01-02T01:00+01")], ["long", ""]);
    assert_eq!(
        windows(BERLIN, &["from = 'sunset', to = 'sunrise', scene = 's'"], "2027-01-01", 7).len(),
        7
    );
    let holidays =
        ["from = '0:00', to = '24:00', first_date = '12-31', last_date = '01-01', scene = 's'"];
    assert_eq!(
        windows(BERLIN, &holidays, "2027-12-20", 20),
        ["12-31 00:00+01 01-01 00:00+01", "01-01 00:00+01 01-02 00:00+01"]
    );
}

#[test]
fn a_window_that_the_sun_has_turned_round_is_empty_and_not_a_whole_day() {
    let keys = [
        "from = 'sunset-0:30', to = '20:00', scene = 's'",
        "from = '06:30', to = 'sunrise', scene = 's'",
    ];
    assert_eq!(
        [
            windows(BERLIN, &keys, "2027-06-21", 1).len(),
            windows(BERLIN, &keys, "2027-12-21", 1).len()
        ],
        [0, 2]
    );
}

#[test]
fn the_sun_is_within_two_minutes_of_the_almanac_on_either_side_of_the_date_line() {
    let almanac = [
        (BERLIN, "2027-06-21", "sunrise", "04:43"),
        (BERLIN, "2027-06-21", "sunset", "21:33"),
        (BERLIN, "2027-12-21", "dawn", "07:33"),
        (BERLIN, "2027-12-21", "dusk", "16:35"),
        (
            "site = { latitude = -33.87, longitude = 151.21, time_zone = 'Australia/Sydney' }",
            "2027-12-21",
            "sunset",
            "20:05",
        ),
        (
            "site = { latitude = 21.31, longitude = -157.86, time_zone = 'Pacific/Honolulu' }",
            "2027-06-21",
            "sunset",
            "19:16",
        ),
    ];
    let minutes =
        |time: &str| time[..2].parse::<i32>().unwrap() * 60 + time[3..5].parse::<i32>().unwrap();
    for (site, date, event, time) in almanac {
        let window =
            &windows(site, &[&format!("from = '{event}', to = '23:59', scene = 's'")], date, 1)[0];
        assert!(
            window[..5] == date[5..] && minutes(&window[6..]).abs_diff(minutes(time)) <= 2,
            "{window} for {time}"
        );
    }
}

#[test]
fn sunset_to_sunrise_is_all_of_a_polar_night_and_none_of_a_polar_day() {
    let nights = ["from = 'sunset', to = 'sunrise', scene = 's'"];
    assert_eq!(windows(TROMSO, &nights, "2027-06-20", 3), [""; 0]);
    assert_eq!(
        windows(TROMSO, &nights, "2027-12-20", 2),
        ["12-20 11:44+01 12-21 11:44+01", "12-21 11:44+01 12-22 11:44+01"]
    );
}

#[test]
fn an_earlier_row_cuts_a_later_one_which_then_comes_back() {
    let keys = [
        "from = '20:00', to = '20:10', sequence = 'a', once = true",
        "from = '18:00', to = '23:00', sequence = 'long'",
    ];
    let once = [keys[0], &format!("{}, once = true", keys[1])];
    assert_eq!([keys, once].map(|keys| windows(BERLIN, &keys, "2027-01-05", 1).len()), [3, 2]);
    let mut board = Board::at(&rows(BERLIN, &keys), "2027-01-05T19:59:59.5+01", Resume::default());
    let names = [0, 1000, 3000].map(|millis| (board.wait(millis), board.name()).1);
    assert!(
        names == ["long", "a", ""] && board.set_clock("2027-01-05T20:10+01") == "long",
        "{names:?}"
    );
}

#[test]
fn a_restart_inside_a_window_plays_it_unless_it_had_been_stopped() {
    let restarted =
        |board: &Board, time| Board::at(&evenings(), time, board.director.resume(board.venue.now));
    let mut board = Board::at(&evenings(), "2027-01-05T19:00+01", Resume::default());
    assert_eq!(
        [
            restarted(&board, "2027-01-05T21:00+01").name(),
            restarted(&board, "2027-01-06T09:00+01").name()
        ],
        ["long", ""]
    );
    board.command(PlayerCommand::Stop);
    assert_eq!(
        [
            restarted(&board, "2027-01-05T21:00+01").name(),
            restarted(&board, "2027-01-06T19:00+01").name()
        ],
        ["", "long"]
    );
}

#[test]
fn a_show_that_plays_once_goes_on_after_a_restart_and_is_not_played_again() {
    let settings = rows(BERLIN, &["from = '18:00', to = '23:00', sequence = 'long', once = true"]);
    let restarted = |board: &Board, time| {
        let stored = serde_json::to_string(&board.director.resume(board.venue.now)).unwrap();
        Board::at(&settings, time, serde_json::from_str(&stored).unwrap())
    };
    let mut board = Board::at(&settings, "2027-01-05T18:00+01", Resume::default());
    board.wait(2000);
    assert_eq!(restarted(&board, "2027-01-06T09:00+01").name(), "");
    let mut board = restarted(&restarted(&board, "1970-01-01T00:00Z"), "1970-01-01T00:00Z");
    assert_eq!([board.name(), board.set_clock("2027-01-05T18:05+01")], ["", "long"]);
    assert_eq!(board.playing().unwrap().1.as_secs(), 2);
    board.wait(60_000);
    assert_eq!(restarted(&board, "2027-01-05T19:00+01").name(), "");
    board.configure(&evenings());
    assert_eq!(board.set_clock("2027-01-05T19:00+01"), "long");
}

#[test]
fn a_pause_ends_with_its_window() {
    let all_day = rows(BERLIN, &["from = '0:00', to = '24:00', sequence = 'long'"]);
    let mut board = Board::at(&all_day, "2027-01-05T19:00+01", Resume::default());
    board.command(PlayerCommand::Pause);
    let is_paused = ["2027-01-05T23:00+01", "2027-01-06T00:00+01"].map(|time| {
        board.set_clock(time);
        board.director.player.progress().paused_at.is_some()
    });
    assert_eq!(is_paused, [true, false]);
}

#[test]
fn a_morning_to_the_small_hours_passes_midnight_and_a_row_that_never_opens_is_found() {
    let keys = [
        "'dawn', to = '02:00'",
        "'sunrise', to = '03:00'",
        "'sunset', to = '15:00'",
        "'sunset', to = '17:00'",
    ];
    let keys = keys.map(|times| format!("from = {times}, scene = 's'"));
    for key in &keys[..2] {
        assert_eq!(windows(BERLIN, &[key], "2027-01-05", 7).len(), 7);
    }
    let config: crate::Config = rows(BERLIN, &keys.each_ref().map(String::as_str)).parse().unwrap();
    assert_eq!(Timetable::new(&config.settings).rows_that_never_open(), [2]);
}

#[test]
fn manual_play_yields_to_the_next_start_and_end_and_hands_back_when_it_is_over() {
    let mut board = Board::at(&evenings(), "2027-01-05T17:00+01", Resume::default());
    board.command(sequence("a", true));
    assert_eq!(
        [board.set_clock("2027-01-05T17:30+01"), board.set_clock("2027-01-05T18:00+01")],
        ["a", "long"]
    );
    board.command(sequence("b", false));
    assert_eq!([board.name(), (board.wait(1600), board.name()).1], ["b", "long"]);
    board.command(sequence("a", true));
    assert_eq!(
        [board.set_clock("2027-01-05T22:00+01"), board.set_clock("2027-01-05T23:00+01")],
        ["a", ""]
    );
}

#[test]
fn a_window_whose_show_is_missing_starts_when_that_comes() {
    let mut board = Board::at(
        &evenings().replace("'long'", "'late'"),
        "2027-01-05T19:00+01",
        Resume::default(),
    );
    assert!(board.warnings().contains(r#"no sequence named "late""#));
    board.shelf.0.insert("late".into(), Form::of(9, 200).bytes());
    assert_eq!(
        (board.set_clock("2027-01-05T19:01+01"), board.warnings()),
        ("late".into(), String::new())
    );
}
