//! Works out from the config alone what should be on at any time.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use rangemap::RangeMap;

use super::sun;
use crate::config::settings::{Day, Settings, Show, SunEvent, TimeOfDay, TimetableRow};

/// The start of 2026. A clock that says less has not been set.
const EARLIEST: Timestamp = Timestamp::constant(1_767_225_600, 0);
const SOLSTICES: [Date; 2] = [Date::constant(2027, 6, 21), Date::constant(2027, 12, 21)];
/// A time by the sun moves through the year. If a window's end is usually less than this before its
/// start, as in "sunset to 17:00", it is the same day's, and the window is empty while the sun is late.
const SUN_LEEWAY: SignedDuration = SignedDuration::from_hours(4);

/// Few places have the dawn before four, and many a night ends before then.
const MORNING_LEEWAY: SignedDuration = SignedDuration::from_mins(90);

pub fn is_clock_set(now: Timestamp) -> bool {
    now >= EARLIEST
}

/// A time in which one row is in force.
#[derive(Clone, Debug, PartialEq)]
pub struct Window {
    pub time: Range<Timestamp>,
    /// From 0.
    pub row: usize,
    /// The day that it belongs to.
    pub date: Date,
    pub show: Show,
    pub once: bool,
}

pub struct Timetable {
    rows: Vec<TimetableRow>,
    place: [f64; 2],
    pub zone: TimeZone,
    /// The windows around a date.
    known: Option<(Date, Vec<Window>)>,
}

impl Timetable {
    pub fn new(Settings { timetable, site, .. }: &Settings) -> Self {
        let place = [site.latitude, site.longitude].map(Option::unwrap_or_default);
        Self {
            rows: timetable.clone(),
            place,
            zone: site.zone().unwrap_or(TimeZone::UTC),
            known: None,
        }
    }

    pub fn date_at(&self, time: Timestamp) -> Date {
        self.zone.to_datetime(time).date()
    }

    pub fn at(&mut self, now: Timestamp) -> Option<&Window> {
        let date = self.date_at(now);
        if self.known.as_ref().is_none_or(|(known, _)| *known != date) {
            self.known = Some((date, self.around(date, 1)));
        }
        self.known.as_ref()?.1.iter().find(|window| window.time.contains(&now))
    }

    /// Those that belong to so many days, in order and without what earlier rows take of them.
    pub fn windows(&self, first: Date, days: usize) -> Vec<Window> {
        let mut windows = self.around(first, days);
        windows.retain(|window| {
            (0..days as i64).contains(&(window.date.duration_since(first).as_hours() / 24))
        });
        windows
    }

    /// With the neighbouring days', which reach into them.
    fn around(&self, first: Date, days: usize) -> Vec<Window> {
        let day = jiff::Span::new().days(1);
        let dates = Vec::from_iter(first.saturating_sub(day * 2).series(day).take(days + 4));
        let (mut in_force, mut sun_times) = (RangeMap::new(), HashMap::new());
        for (index, row) in self.rows.iter().enumerate().rev() {
            for date in dates.iter().filter(|date| starts_on(row, **date)) {
                if let Some(time) = self.span_of(row, *date, &mut sun_times) {
                    in_force.insert(time, (index, *date));
                }
            }
        }
        let windows = in_force.into_iter().filter_map(|(time, (row, date))| {
            Some(Window {
                time,
                row,
                date,
                show: self.rows[row].show()?,
                once: self.rows[row].once,
            })
        });
        // What plays once does not come back after an earlier row has cut in.
        let mut played = HashSet::new();
        windows.filter(|window| !window.once || played.insert((window.row, window.date))).collect()
    }

    /// The rows, from 0, that the sun turns round at both solstices.
    pub fn rows_that_never_open(&self) -> Vec<usize> {
        let mut sun_times = HashMap::new();
        let mut never_opens = |row: &TimetableRow| {
            row.from.sun != row.to.sun
                && SOLSTICES.iter().all(|date| self.span_of(row, *date, &mut sun_times).is_none())
        };
        (0..self.rows.len()).filter(|index| never_opens(&self.rows[*index])).collect()
    }

    fn span_of(
        &self,
        row: &TimetableRow,
        date: Date,
        sun_times: &mut HashMap<(Date, u8), Timestamp>,
    ) -> Option<Range<Timestamp>> {
        let end_date = if ends_next_day(row) { date.tomorrow().ok()? } else { date };
        let time = self.time_of(&row.from, date, sun_times)?
            ..self.time_of(&row.to, end_date, sun_times)?;
        (!time.is_empty()).then_some(time)
    }

    /// A time that daylight saving skips is the moment of the change, and one that it repeats is the first.
    fn time_of(
        &self,
        time: &TimeOfDay,
        date: Date,
        sun_times: &mut HashMap<(Date, u8), Timestamp>,
    ) -> Option<Timestamp> {
        let by_clock = |offset| {
            let times = self.zone.to_ambiguous_timestamp(
                date.to_datetime(Time::midnight()).checked_add(offset).ok()?,
            );
            let (earlier, later) = (times.earlier().ok()?, times.later().ok()?);
            let is_skipped = matches!(times.offset(), jiff::tz::AmbiguousOffset::Gap { .. });
            let change = self.zone.following(earlier).next().filter(|_| is_skipped);
            Some(change.map_or(earlier, |change| change.timestamp().min(later)))
        };
        let Some(event) = time.sun else { return by_clock(time.offset) };
        let noon = by_clock(SignedDuration::from_hours(12))?;
        let at = sun_times
            .entry((date, event as u8))
            .or_insert_with(|| sun::time_of(event, self.place, noon));
        at.checked_add(time.offset).ok()
    }
}

fn starts_on(row: &TimetableRow, date: Date) -> bool {
    let compared = |day: &Day| {
        (day.year.map(|_| date.year()), (date.month(), date.day()))
            .cmp(&(day.year, day.month_and_day))
    };
    let has_begun = row.first_date.as_ref().is_none_or(|first| compared(first).is_ge());
    let goes_on = row.last_date.as_ref().is_none_or(|last| compared(last).is_le());
    let spans_new_year = matches!((&row.first_date, &row.last_date), (Some(first), Some(last))
        if first.year.is_none() && last.month_and_day < first.month_and_day);
    row.days.as_ref().is_none_or(|days| days.iter().any(|day| day.day == date.weekday()))
        && if spans_new_year { has_begun || goes_on } else { has_begun && goes_on }
}

fn ends_next_day(TimetableRow { from, to, .. }: &TimetableRow) -> bool {
    let usual = |time: &TimeOfDay| {
        let minutes = match time.sun {
            None => 0,
            Some(SunEvent::Dawn) => 330,
            Some(SunEvent::Sunrise) => 360,
            Some(SunEvent::Sunset) => 1080,
            Some(SunEvent::Dusk) => 1110,
        };
        time.offset + SignedDuration::from_mins(minutes)
    };
    let leeway = match (from.sun, to.sun) {
        (from, to) if from == to => SignedDuration::ZERO,
        (Some(SunEvent::Dawn | SunEvent::Sunrise), None) => MORNING_LEEWAY,
        _ => SUN_LEEWAY,
    };
    usual(to) + leeway <= usual(from)
}
