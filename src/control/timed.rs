//! Commands that wait for a time of day, so that boards with NTP start together.

use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Deserializer, Serialize, de};
use utoipa::ToSchema;

use super::refusal::Refusal;
use crate::base::fields::{Fault, Field};

const MOST_WAITING: usize = 32;
const MOST_EARLY: SignedDuration = SignedDuration::from_hours(24);
const MOST_LATE: SignedDuration = SignedDuration::from_hours(1);
/// The clock may be set meanwhile.
const LOOK_AT_CLOCK_EVERY: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct StartTime(Timestamp);

impl<'de> Deserialize<'de> for StartTime {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let wrong = |_| {
            de::Error::custom(
                "this is no date and time with an offset, expected RFC 3339, like \"2027-12-24T18:00:00+01:00\"",
            )
        };
        String::deserialize(deserializer)?.trim().parse().map(Self).map_err(wrong)
    }
}

impl StartTime {
    /// How long ago it was, or `None` while it is to come. One that is far off means a wrong clock or a stale command.
    pub fn lateness(self, now: Timestamp) -> Result<Option<Duration>, Vec<Fault>> {
        let late = now.duration_since(self.0);
        if !(-MOST_EARLY..=MOST_LATE).contains(&late) {
            let cause =
                format!("{:.0} is too far from {now:.0}, which this board's clock says", self.0);
            return Err(vec![Fault::new(
                Field::named("at"),
                cause,
                "give a time from an hour ago to a day ahead, or set the clock",
            )]);
        }
        Ok(late.try_into().ok())
    }
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Scheduled {
    #[schema(value_type = String, format = DateTime)]
    pub at: StartTime,
    /// In words.
    pub command: String,
}

/// In the order of their times, and for one time in that of their arrival.
pub struct Timed<C>(Vec<(Scheduled, C)>);

impl<C> Default for Timed<C> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<C> Timed<C> {
    pub fn add(&mut self, scheduled: Scheduled, command: C) -> Result<Scheduled, Refusal> {
        if self.0.len() == MOST_WAITING {
            return Err(Refusal::Conflict(format!(
                "{MOST_WAITING} commands are waiting for their time already"
            )));
        }
        self.0.insert(
            self.0.partition_point(|(other, _)| other.at <= scheduled.at),
            (scheduled.clone(), command),
        );
        Ok(scheduled)
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn next_look_in(&self, now: Timestamp) -> Option<Duration> {
        let (next, _) = self.0.first()?;
        Some(
            next.at
                .0
                .duration_since(now)
                .try_into()
                .unwrap_or(Duration::ZERO)
                .min(LOOK_AT_CLOCK_EVERY),
        )
    }

    pub fn take_due(&mut self, now: Timestamp) -> Option<(Scheduled, C)> {
        self.0.first().is_some_and(|(next, _)| next.at.0 <= now).then(|| self.0.remove(0))
    }

    pub fn list(&self) -> Vec<Scheduled> {
        self.0.iter().map(|(scheduled, _)| scheduled.clone()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(time: &str) -> StartTime {
        serde_json::from_value(format!("2027-12-24T{time}").into()).unwrap()
    }

    #[test]
    fn a_time_is_to_come_late_or_too_far_off() {
        let lateness = |time: &str| at(time).lateness(at("12:00:00Z").0).map_err(drop);
        assert_eq!(lateness("13:00:00.001+01:00"), Ok(None));
        assert_eq!(lateness("12:59:58.5+01:00"), Ok(Some(Duration::from_millis(1500))));
        assert_eq!([lateness("10:59:00Z"), lateness("23:59:00-13:00")], [Err(()), Err(())]);
        assert!(serde_json::from_value::<StartTime>("2027-12-24T12:00:00".into()).is_err());
    }

    #[test]
    fn commands_come_in_order_and_are_bounded() {
        let mut timed = Timed::default();
        let mut add = |time, number| {
            timed.add(Scheduled { at: at(time), command: String::new() }, number).is_ok()
        };
        assert!(add("12:00:09Z", 1) && add("12:00:01Z", 2) && add("12:00:01Z", 3));
        assert_eq!((4..99).filter(|number| add("13:00:00Z", *number)).count(), 29);
        assert_eq!(timed.next_look_in(at("12:00:00.75Z").0), Some(Duration::from_millis(250)));
        assert_eq!(
            Vec::from_iter(std::iter::from_fn(|| Some(timed.take_due(at("12:00:09Z").0)?.1))),
            [2, 3, 1]
        );
    }
}
