//! What MQTT may ask for: the WebSocket's commands for light, scenes and playback.

use axum::http::StatusCode;
use serde_json::Value;

use super::transport::MAX_MESSAGE_BYTES;
use crate::base::fields::{Fault, Field};
use crate::control::{Command, Refusal};
use crate::front::message::{Request, parse_message};
use crate::front::problem::Problem;

/// An `id` is repeated in the result, and many results may be waiting.
const MAX_ID_BYTES: usize = 256;

/// What keeps any message from being obeyed, whatever it says.
pub fn check(payload: &[u8], is_retained: bool) -> Result<(), Problem> {
    if payload.len() > MAX_MESSAGE_BYTES {
        Err(Problem::new(StatusCode::PAYLOAD_TOO_LARGE, "a message may have up to 256 KiB"))
    } else if is_retained {
        Err(Problem::new(
            StatusCode::CONFLICT,
            "a retained command is never obeyed; clear it with an empty retained message",
        ))
    } else {
        Ok(())
    }
}

/// Returns the message's `id` too.
pub fn parse(payload: &[u8]) -> (Value, Result<Command, Problem>) {
    let refuse = |key, cause, remedy: &str| {
        Err(Refusal::from(vec![Fault::new(Field::named(key), cause, remedy)]).into())
    };
    match parse_message(payload) {
        (id, _) if id.to_string().len() > MAX_ID_BYTES => {
            (Value::Null, refuse("id", "it is too long", &format!("keep to {MAX_ID_BYTES} bytes")))
        }
        (id, Ok(Request::Command(command))) if command.is_for_light_or_playback() => {
            (id, Ok(*command))
        }
        (id, Ok(_)) => (
            id,
            refuse(
                "type",
                "MQTT takes only commands for light, scenes and playback",
                "send this one through the API",
            ),
        ),
        (id, Err(problem)) => (id, Err(problem)),
    }
}
