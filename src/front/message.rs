//! What arrives on a WebSocket or by MQTT: a command or a request for previews, with an `id` that the reply repeats.

use std::time::Duration;

use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::base::fields::{Fault, Faults, Field};
use crate::base::units::keyword_form;
use crate::control::{Answer, Command, Refusal};
use crate::front::problem::{Problem, parse_json, read};

const SLOWEST_FPS: f64 = 0.1;
const FASTEST_FPS: f64 = 60.0;

#[derive(Debug)]
pub enum Request {
    /// The time between previews, or `None` for no more.
    Preview(Option<Duration>),
    Command(Box<Command>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Preview {
    fps: f64,
}

/// Returns the message's `id` too, even if the rest is at fault.
pub fn parse_message(message: &[u8]) -> (Value, Result<Request, Problem>) {
    match parse_json(message).and_then(read::<Map<String, Value>>) {
        Ok(mut fields) => (fields.remove("id").unwrap_or_default(), parse_request(fields)),
        Err(problem) => (Value::Null, Err(problem)),
    }
}

fn parse_request(mut fields: Map<String, Value>) -> Result<Request, Problem> {
    if fields.get("type").and_then(Value::as_str).is_none_or(|kind| keyword_form(kind) != "preview")
    {
        let command = Command::parse(fields).map_err(|mut faults| {
            let lists_types = |fault: &&mut Fault| {
                fault.field == Field::named("type") && fault.remedy.contains("one of")
            };
            faults.iter_mut().filter(lists_types).for_each(|fault| fault.remedy += ", preview");
            Refusal::from(faults)
        });
        return Ok(Request::Command(Box::new(command?)));
    }
    fields.remove("type");
    let (Preview { fps }, mut faults) = (read(Value::Object(fields))?, Faults::default());
    let is_on = fps != 0.0 && faults.within(Field::named("fps"), fps, SLOWEST_FPS..=FASTEST_FPS);
    let period = is_on.then(|| Duration::from_secs_f64(fps.recip()));
    Ok(faults.or(Some(Request::Preview(period))).map_err(Refusal::from)?)
}

pub fn reply_to(id: Value, outcome: Result<Answer, Problem>) -> String {
    let reply = match outcome {
        Ok(result) => json!({ "type": "result", "id": id, "result": result }),
        Err(problem) => json!({ "type": "error", "id": id, "problem": problem }),
    };
    reply.to_string()
}
