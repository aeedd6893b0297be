//! The commands that arrive on a WebSocket: a route's body, with `type`, an `id` that the answer
//! repeats, and the `chip` or `scene` that the route has in its path.

use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::base::fields::{Faults, Field, keyword_enum};
use crate::control::{
    Breathe, Controller, Identify, Manual, MasterChange, Recall, Refusal, Release, Scan,
};
use crate::front::http::problem::{parse_json, read};
use crate::front::http::{Problem, blocking};

const SLOWEST_FPS: f64 = 0.1;
const FASTEST_FPS: f64 = 60.0;

keyword_enum! {
    Type {
        Preview = "preview",
        Master = "master",
        Manual = "manual",
        Release = "release",
        Identify = "identify",
        CaptureScene = "capture_scene",
        RecallScene = "recall_scene",
        DeleteScene = "delete_scene",
        Diagnose = "diagnose",
        Reset = "reset",
        Breathing = "breathing",
        Scan = "scan",
    }
}

#[derive(Debug)]
pub enum Command {
    /// The time between previews, or `None` for no more.
    Preview(Option<Duration>),
    Control(Control),
}

#[derive(Debug)]
pub enum Control {
    Master(MasterChange),
    Manual(Option<String>, Manual),
    Release(Option<String>, Release),
    Identify(String, Identify),
    CaptureScene(String),
    RecallScene(String, Recall),
    DeleteScene(String),
    Diagnose(String),
    Reset(String),
    Breathing(String, Breathe),
    Scan(Scan),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Preview {
    fps: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Nothing {}

/// Returns the message's `id` too, even if the rest is at fault.
pub fn parse_message(message: &[u8]) -> (Value, Result<Command, Problem>) {
    match parse_json(message).and_then(read::<Map<String, Value>>) {
        Ok(mut fields) => (fields.remove("id").unwrap_or_default(), parse_command(Fields(fields))),
        Err(problem) => (Value::Null, Err(problem)),
    }
}

struct Fields(Map<String, Value>);

impl Fields {
    fn take<T: serde::de::DeserializeOwned>(&mut self, key: &str) -> Result<T, Problem> {
        let mut faults = Faults::default();
        let value = faults.read(&Field::named(key), self.0.remove(key).unwrap_or_default(), &[]);
        Ok(faults.or(value).map_err(Refusal::from)?)
    }

    fn rest<T: serde::de::DeserializeOwned>(self) -> Result<T, Problem> {
        read(Value::Object(self.0))
    }

    /// For a command that has nothing but this.
    fn only(mut self, key: &str) -> Result<String, Problem> {
        let name = self.take(key)?;
        self.rest().map(|Nothing {}| name)
    }
}

fn parse_command(mut fields: Fields) -> Result<Command, Problem> {
    Ok(Command::Control(match fields.take("type")? {
        Type::Preview => {
            let (Preview { fps }, mut faults) = (fields.rest()?, Faults::default());
            let on =
                fps != 0.0 && faults.within(Field::named("fps"), fps, SLOWEST_FPS..=FASTEST_FPS);
            return Ok(faults
                .or(Some(Command::Preview(on.then(|| Duration::from_secs_f64(fps.recip())))))
                .map_err(Refusal::from)?);
        }
        Type::Master => Control::Master(fields.rest()?),
        Type::Manual => Control::Manual(fields.take("chip")?, fields.rest()?),
        Type::Release => Control::Release(fields.take("chip")?, fields.rest()?),
        Type::Identify => Control::Identify(fields.take("chip")?, fields.rest()?),
        Type::CaptureScene => Control::CaptureScene(fields.only("scene")?),
        Type::RecallScene => Control::RecallScene(fields.take("scene")?, fields.rest()?),
        Type::DeleteScene => Control::DeleteScene(fields.only("scene")?),
        Type::Diagnose => Control::Diagnose(fields.only("chip")?),
        Type::Reset => Control::Reset(fields.only("chip")?),
        Type::Breathing => Control::Breathing(fields.take("chip")?, fields.rest()?),
        Type::Scan => Control::Scan(fields.rest()?),
    }))
}

impl Control {
    /// Returns what the route would.
    pub async fn run(self, controller: &Arc<Controller>) -> Result<Value, Problem> {
        // A blackout must not wait for a thread that the disk or a bus is holding up.
        if let Self::Master(change) = &self {
            controller.set_master(change)?;
        }
        blocking(controller, |controller| {
            Ok(match self {
                Self::Master(_) => json!(controller.save_master()),
                Self::Manual(chip, manual) => {
                    json!(controller.set_manual(chip.as_deref(), &manual)?)
                }
                Self::Release(chip, release) => {
                    json!(controller.release(chip.as_deref(), &release)?)
                }
                Self::Identify(chip, identify) => json!(controller.identify(&chip, &identify)?),
                Self::CaptureScene(scene) => json!(controller.capture_scene(&scene)?),
                Self::RecallScene(scene, recall) => {
                    json!(controller.recall_scene(&scene, &recall)?)
                }
                Self::DeleteScene(scene) => json!(controller.delete_scene(&scene)?),
                Self::Diagnose(chip) => json!(controller.diagnose(&chip)?),
                Self::Reset(chip) => json!(controller.reset(&chip)?),
                Self::Breathing(chip, breathe) => json!(controller.set_breathing(&chip, breathe)?),
                Self::Scan(scan) => json!(controller.scan(&scan)?),
            })
        })
        .await
    }
}
