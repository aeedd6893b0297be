//! Runs the triggers' commands. What sets them off has no authentication, so they can do only what the
//! config lists, and only so often.

use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::Serialize;
use tokio::sync::{Mutex, oneshot, watch};
use utoipa::ToSchema;

use super::command::{Command, LightCommand};
use super::lights::Lights;
use super::message::Outcome;
use super::refusal::Refusal;
use super::requests::seconds;
use super::show_requests::ShowCommand;
use super::store::SavedState;
use crate::base::fields::{Fault, Field};
use crate::base::rate_limiter::RateLimiter;
use crate::compose::SourceFrame;
use crate::config::settings::Trigger;
use crate::config::{Config, ConfigError};

/// For each trigger but a fader, whose last value must always count.
const FIRINGS: RateLimiter = RateLimiter::new(50, Duration::from_millis(20));

#[derive(Debug, Serialize, ToSchema)]
pub struct TriggerStatus {
    /// Times that it has run since the start, or since it was changed.
    pub fired: u64,
    /// Why its command failed the last time.
    pub error: Option<String>,
}

/// One request learns at a time.
#[derive(Default)]
pub struct LearningTurn {
    pub held: Mutex<()>,
    pub wanted: watch::Sender<()>,
}

struct Record {
    trigger: Trigger,
    firings: RateLimiter,
    fired: u64,
    outcome: Option<oneshot::Receiver<Outcome>>,
    error: Option<String>,
}

#[derive(Default)]
pub struct Triggers {
    /// In the config's order.
    records: Vec<Record>,
    /// For the control thread, with a fader's value. Each waits at most once, so a flood makes no queue.
    waiting: Vec<(usize, Option<f64>)>,
}

impl Triggers {
    pub(super) fn configure(&mut self, triggers: &[Trigger]) {
        if self.records.iter().map(|record| &record.trigger).eq(triggers) {
            return;
        }
        let mut old = std::mem::take(&mut self.records);
        let record =
            |trigger: &Trigger| match old.iter().position(|record| record.trigger == *trigger) {
                Some(place) => old.remove(place),
                None => Record {
                    trigger: trigger.clone(),
                    firings: FIRINGS,
                    fired: 0,
                    outcome: None,
                    error: None,
                },
            };
        (self.records, self.waiting) = (triggers.iter().map(record).collect(), Vec::new());
    }

    pub(super) fn is_idle(&self) -> bool {
        self.waiting.is_empty()
    }

    pub(super) fn fire(
        &mut self,
        (place, trigger): (usize, &Trigger),
        value: Option<f64>,
        now: Instant,
    ) {
        // Its sender may have had the config from just before an edit.
        let record = self.records.get_mut(place).filter(|record| record.trigger == *trigger);
        if record.is_some_and(|record| trigger.fader || record.firings.allow(now)) {
            self.waiting.retain(|(other, _)| *other != place);
            self.waiting.push((place, value));
        }
    }

    /// The waiting commands, each with the way to tell how it went.
    pub(super) fn take(&mut self) -> Vec<(Command, oneshot::Sender<Outcome>)> {
        let command = |(place, value): (usize, Option<f64>)| {
            let (record, (responder, outcome)) = (&mut self.records[place], oneshot::channel());
            (record.fired, record.outcome, record.error) = (record.fired + 1, Some(outcome), None);
            let command = command_of(&record.trigger, value);
            command
                .map_err(|faults| record.error = Some(Refusal::from(faults).in_full()))
                .ok()
                .map(|command| (command, responder))
        };
        std::mem::take(&mut self.waiting).into_iter().filter_map(command).collect()
    }

    pub(super) fn status(&mut self) -> Vec<TriggerStatus> {
        let status = |record: &mut Record| {
            if let Some(Ok(Err(refusal))) = record.outcome.as_mut().map(oneshot::Receiver::try_recv)
            {
                record.error = Some(refusal.in_full());
            }
            TriggerStatus { fired: record.fired, error: record.error.clone() }
        };
        self.records.iter_mut().map(status).collect()
    }
}

/// The faults' fields count from the trigger's `command`.
fn command_of(trigger: &Trigger, value: Option<f64>) -> Result<Command, Vec<Fault>> {
    let (mut fields, refuse) = (trigger.command.clone(), |key, cause, remedy| {
        Err(vec![Fault::new(Field::named(key), cause, remedy)])
    });
    if trigger.fader
        && fields.insert("brightness".into(), value.unwrap_or(0.0).clamp(0.0, 1.0).into()).is_some()
    {
        return refuse("brightness", "the fader gives the brightness", "remove this");
    }
    let is_dimming = fields
        .get("type")
        .and_then(|kind| kind.as_str())
        .is_none_or(|kind| ["master", "zone"].contains(&&*crate::base::units::keyword_form(kind)));
    if trigger.fader && !is_dimming {
        return refuse("type", "a fader has nothing to move here", "use master or zone");
    }
    if fields.contains_key("at") {
        return refuse("at", "a trigger acts when it fires", "remove this, or use the timetable");
    }
    let command = Command::parse(fields)?;
    let stores = matches!(
        command,
        Command::Light(LightCommand::CaptureScene(..) | LightCommand::DeleteScene(_))
    );
    if stores || !command.is_for_light_or_playback() {
        let remedy = "use one of: master, zone, manual, release, identify, recall_scene, play, pause, seek, stop";
        return refuse("type", "a trigger can only change light or playback", remedy);
    }
    Ok(command)
}

/// Refuses a config with a command that could never run. Scenes and sequences may come later.
pub fn with_sound_triggers(config: Config, name: &str) -> Result<Config, ConfigError> {
    if config.settings.trigger.is_empty() {
        return Ok(config);
    }
    let now = Instant::now();
    let mut lights = Lights::new(Arc::new(config.clone()), SavedState::default(), false, now);
    let mut try_out = |trigger: &Trigger| -> Result<(), Refusal> {
        match command_of(trigger, None)? {
            Command::Light(LightCommand::RecallScene(_, recall)) => {
                _ = seconds("fade_seconds", recall.fade_seconds)?
            }
            Command::Light(command) => _ = lights.apply(command, &SourceFrame::silent(now), now)?,
            Command::Show(ShowCommand::Play(play)) => _ = play.command()?,
            Command::Show(ShowCommand::Seek(seek)) => _ = seek.command()?,
            _ => {}
        }
        Ok(())
    };
    let faults = config.settings.trigger.iter().enumerate().flat_map(|(place, trigger)| {
        let at = Field::named("trigger").index(place).key("command");
        let faults = match try_out(trigger) {
            Ok(()) => Vec::new(),
            Err(Refusal::Invalid(faults)) => {
                faults.into_iter().map(|located| located.fault).collect()
            }
            Err(other) => vec![Fault::new(Field::default(), other.to_string(), "correct the name")],
        };
        faults
            .into_iter()
            .map(move |fault| Fault { field: Field([&at.0[..], &fault.field.0].concat()), ..fault })
    });
    let faults = faults.collect();
    config.unless(name, faults)
}
