//! Times of day, weekdays and dates as a timetable has them. Each keeps the text that it was given as.

use jiff::SignedDuration;
use jiff::civil::{self, Date};
use serde::{Deserialize, Serialize};

const DAY: SignedDuration = SignedDuration::from_hours(24);
const LONGEST_OFFSET: SignedDuration = SignedDuration::from_hours(12);
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// Dawn and dusk are the civil ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SunEvent {
    Dawn,
    Sunrise,
    Sunset,
    Dusk,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct TimeOfDay {
    text: String,
    pub sun: Option<SunEvent>,
    /// From that, or else from midnight by the clock.
    pub offset: SignedDuration,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Weekday {
    text: String,
    pub day: civil::Weekday,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Day {
    text: String,
    /// `None` for every year.
    pub year: Option<i16>,
    pub month_and_day: (i8, i8),
}

/// In lower case, with no spaces, and with the dashes of word processors made plain.
fn plain(text: &str) -> String {
    text.to_lowercase().replace(char::is_whitespace, "").replace(['−', '–', '—', '‑'], "-")
}

fn digits<T: std::str::FromStr>(text: &str, count: std::ops::RangeInclusive<usize>) -> Option<T> {
    let is_plain = count.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| is_plain)
}

/// Like `0:30` or `18:30:15`.
fn hours_and_minutes(text: &str) -> Option<SignedDuration> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
    let [minutes, seconds] =
        [minutes, seconds].map(|part| digits::<i64>(part, 2..=2).filter(|count| *count < 60));
    Some(SignedDuration::from_secs(digits::<i64>(hours, 1..=2)? * 3600 + minutes? * 60 + seconds?))
}

fn clock_time(text: &str) -> Option<SignedDuration> {
    let mut halves = [("am", 0), ("pm", 12)].into_iter();
    let Some((time, start)) =
        halves.find_map(|(half, start)| Some((text.strip_suffix(half)?, start)))
    else {
        return hours_and_minutes(text).filter(|time| *time <= DAY);
    };
    let time = hours_and_minutes(time)
        .or_else(|| Some(SignedDuration::from_hours(digits(time, 1..=2)?)))?;
    let start = start - if time.as_hours() == 12 { 12 } else { 0 };
    (1..=12).contains(&time.as_hours()).then(|| time + SignedDuration::from_hours(start))
}

fn sun_offset(text: &str) -> Option<SignedDuration> {
    let offset = match text.split_at_checked(1) {
        Some(("+", length)) => hours_and_minutes(length)?,
        Some(("-", length)) => -hours_and_minutes(length)?,
        _ => text.is_empty().then_some(SignedDuration::ZERO)?,
    };
    (offset.abs() <= LONGEST_OFFSET).then_some(offset)
}

impl TryFrom<String> for TimeOfDay {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        use SunEvent::{Dawn, Dusk, Sunrise, Sunset};
        let (form, events) = (
            plain(&text),
            [("dawn", Dawn), ("sunrise", Sunrise), ("sunset", Sunset), ("dusk", Dusk)],
        );
        let sun =
            events.into_iter().find_map(|(word, event)| Some((event, form.strip_prefix(word)?)));
        match sun.map_or_else(|| clock_time(&form), |(_, offset)| sun_offset(offset)) {
            Some(offset) => Ok(Self { sun: sun.map(|(event, _)| event), offset, text }),
            None => Err(format!(
                "{text:?} is no time of day, expected a time like \"18:30\", or sunrise, sunset, dawn or dusk with up to 12 hours' offset, like \"sunset-0:30\""
            )),
        }
    }
}

impl TryFrom<String> for Weekday {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let form = plain(&text);
        let mut days = WEEKDAYS.iter().zip(civil::Weekday::Monday.cycle_forward());
        match days.find(|(name, _)| form.len() >= 2 && name.starts_with(&form)) {
            Some((_, day)) => Ok(Self { text, day }),
            None => Err(format!(
                "{text:?} is no weekday, expected one of: mon, tue, wed, thu, fri, sat, sun"
            )),
        }
    }
}

impl TryFrom<String> for Day {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let form = plain(&text);
        let read = || {
            let (year, month, day) = match form.split('-').collect::<Vec<_>>()[..] {
                [year, month, day] => (Some(digits(year, 4..=4)?), month, day),
                [month, day] => (None, month, day),
                _ => return None,
            };
            // Of every year, 29 February is a day too.
            let date =
                Date::new(year.unwrap_or(2000), digits(month, 1..=2)?, digits(day, 1..=2)?).ok()?;
            Some((year, (date.month(), date.day())))
        };
        match read() {
            Some((year, month_and_day)) => Ok(Self { text, year, month_and_day }),
            None => Err(format!(
                "{text:?} is no date, expected year, month and day like \"2027-12-24\", or \"12-24\" for every year"
            )),
        }
    }
}

impl From<TimeOfDay> for String {
    fn from(time: TimeOfDay) -> Self {
        time.text
    }
}

impl From<Weekday> for String {
    fn from(day: Weekday) -> Self {
        day.text
    }
}

impl From<Day> for String {
    fn from(day: Day) -> Self {
        day.text
    }
}
