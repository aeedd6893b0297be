//! What can be asked of the player and the recorder.

use std::time::Duration;

use serde::Deserialize;
use utoipa::ToSchema;

use super::timed::StartTime;
use crate::base::fields::{Fault, Faults, Field};
use crate::config::settings::Show;
use crate::show::PlayerCommand;

const LONGEST_POSITION_SECONDS: f64 = 1e9;

#[derive(Debug)]
pub enum ShowCommand {
    Play(Play),
    Pause,
    Seek(Seek),
    Stop,
    Record(Record),
    StopRecording,
}

/// A `sequence` or a `playlist`. With neither, what is paused goes on.
#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"sequence": "carol", "from_seconds": 0, "loop": false})))]
pub struct Play {
    pub sequence: Option<String>,
    pub playlist: Option<String>,
    /// In the sequence, or in a playlist's first item.
    #[schema(minimum = 0)]
    pub from_seconds: Option<f64>,
    /// By default a playlist's own, and else not.
    #[serde(rename = "loop")]
    pub loops: Option<bool>,
    /// When it starts. If that has passed, it joins in where it would be by now.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub at: Option<StartTime>,
}

#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"position_seconds": 30})))]
pub struct Seek {
    /// In the item that is playing.
    #[schema(minimum = 0)]
    pub position_seconds: f64,
}

#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"name": "take", "wait": true})))]
pub struct Record {
    /// Of the sequence that it becomes.
    pub name: String,
    /// Starts with the first packet, if no console is live yet.
    #[serde(default)]
    pub wait: bool,
    /// Lets it take the place of a sequence of that name.
    #[serde(default)]
    pub replace: bool,
    /// The time of a frame, 25 by default.
    #[schema(minimum = 10, maximum = 250)]
    pub step_ms: Option<u8>,
    /// It stops by itself after this long, an hour by default.
    #[schema(minimum = 1, maximum = 43_200)]
    pub max_seconds: Option<f64>,
}

fn position(key: &str, seconds: f64) -> Result<Duration, Vec<Fault>> {
    let mut faults = Faults::default();
    let is_sound = faults.within(Field::named(key), seconds, 0.0..=LONGEST_POSITION_SECONDS);
    faults.or(is_sound.then(|| Duration::from_secs_f64(seconds)))
}

impl Play {
    pub(super) fn command(self) -> Result<PlayerCommand, Vec<Fault>> {
        let show = Show::named(&Field::default(), [&self.sequence, &self.playlist, &None])
            .map_err(|fault| vec![fault])?;
        if show.is_none() && self.loops.is_some() {
            return Err(vec![Fault::new(
                Field::named("loop"),
                "`loop` needs something to play",
                "add `sequence` or `playlist`",
            )]);
        }
        let from =
            self.from_seconds.map(|seconds| position("from_seconds", seconds)).transpose()?;
        Ok(PlayerCommand::Play { show, from, loops: self.loops })
    }
}

impl Seek {
    pub(super) fn command(self) -> Result<PlayerCommand, Vec<Fault>> {
        position("position_seconds", self.position_seconds).map(PlayerCommand::Seek)
    }
}

impl Record {
    /// The step in milliseconds, and the longest time.
    pub(super) fn timing(&self) -> Result<(u8, Duration), Vec<Fault>> {
        let (mut faults, step_ms, seconds) =
            (Faults::default(), self.step_ms.unwrap_or(25), self.max_seconds.unwrap_or(3600.0));
        faults.within(Field::named("step_ms"), step_ms, 10..=250);
        let is_sound = faults.within(Field::named("max_seconds"), seconds, 1.0..=43_200.0);
        faults.or(is_sound.then(|| (step_ms, Duration::from_secs_f64(seconds))))
    }
}
