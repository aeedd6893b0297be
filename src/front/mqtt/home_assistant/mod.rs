//! One device for Home Assistant: its entities, their states, and what their commands mean.

pub mod lights;

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Map, Value, json};

use self::lights::Lights;
use super::state::{Readings, chips_offline, has_console};
use super::topics::Topics;
use crate::base::fields::{Fault, Field};
use crate::config::Config;
use crate::control::{Command, Controller, LightState, Refusal, Status};
use crate::front::problem::Problem;

/// A select's state for none of its options.
const NO_OPTION: &str = "None";

pub struct Entity {
    /// Without its topics and its ID.
    description: Value,
    takes_commands: bool,
    /// A button has none.
    pub state: Option<String>,
}

/// By their keys.
pub type Entities = BTreeMap<String, Entity>;

fn on_off(is_on: bool) -> &'static str {
    if is_on { "ON" } else { "OFF" }
}

pub fn entities(
    config: &Config,
    status: &Status,
    lights: &[LightState],
    readings: Readings,
) -> Entities {
    let control = |description, state: Option<&dyn ToString>| Entity {
        description,
        takes_commands: true,
        state: state.map(ToString::to_string),
    };
    let sensor = |description, state: &dyn ToString| Entity {
        description,
        takes_commands: false,
        state: Some(state.to_string()),
    };
    let select = |name: &str, options: Vec<&String>, chosen: &Option<String>| {
        let chosen = chosen.as_ref().filter(|chosen| options.contains(chosen));
        control(
            json!({"platform": "select", "name": name, "options": options}),
            Some(&chosen.map_or(NO_OPTION, |chosen| chosen)),
        )
    };
    let master = json!({"platform": "number", "name": "Master", "min": 0, "max": 100, "step": 1, "unit_of_measurement": "%", "mode": "slider"});
    let measured = |name: &str, unit: &str| json!({"platform": "sensor", "name": name, "unit_of_measurement": unit, "state_class": "measurement"});
    let mut current = measured("Current", "A");
    current["device_class"] = "current".into();
    let own = [
        ("master", control(master, Some(&(status.master.brightness * 100.0).round()))),
        (
            "blackout",
            control(
                json!({"platform": "switch", "name": "Blackout"}),
                Some(&on_off(status.master.blackout)),
            ),
        ),
        (
            "scene",
            select("Scene", status.scenes.iter().map(|scene| &scene.name).collect(), &status.scene),
        ),
        (
            "playlist",
            select(
                "Playlist",
                config.settings.playlist.iter().map(|playlist| &playlist.name).collect(),
                &status.player.playlist,
            ),
        ),
        ("stop", control(json!({"platform": "button", "name": "Stop the show"}), None)),
        ("release", control(json!({"platform": "button", "name": "Release to the console"}), None)),
        ("current", sensor(current, &readings.amperes)),
        ("frame_rate", sensor(measured("Frame rate", "fps"), &readings.fps)),
        (
            "console",
            sensor(
                json!({"platform": "binary_sensor", "name": "Console", "device_class": "connectivity"}),
                &on_off(has_console(status)),
            ),
        ),
        (
            "chips_offline",
            sensor(
                json!({"platform": "sensor", "name": "Chips offline", "state_class": "measurement"}),
                &chips_offline(status),
            ),
        ),
    ];
    let lights = lights.iter().map(|light| {
        (lights::key(light), control(lights::describe(light), Some(&lights::state(light))))
    });
    own.into_iter().map(|(key, entity)| (key.to_owned(), entity)).chain(lights).collect()
}

/// Only lights come and go. One that has `gone` is named once more, with nothing but its platform.
pub fn discovery(topics: &Topics, entities: &Entities, gone: &BTreeSet<String>) -> String {
    let components = entities.iter().map(|(key, Entity { description, takes_commands, state })| {
        let mut component = description.clone();
        component["unique_id"] = format!("{}_{key}", topics.device_id).into();
        if *takes_commands {
            component["command_topic"] = topics.set(key).into();
        }
        if state.is_some() {
            component["state_topic"] = topics.entity_state(key).into();
        }
        (key.clone(), component)
    });
    let components = Map::from_iter(
        components.chain(gone.iter().map(|key| (key.clone(), json!({"platform": "light"})))),
    );
    let (name, version) = (topics.own().replace('/', " "), env!("CARGO_PKG_VERSION"));
    let payload = json!({
        "device": {"identifiers": [topics.device_id], "name": name, "manufacturer": "lumabus", "model": "LED server", "sw_version": version},
        "origin": {"name": "lumabus", "sw_version": version},
        "availability_topic": topics.below("availability"),
        "components": components,
    });
    payload.to_string()
}

/// What a message to the entity with this `key` asks for.
pub fn commands(
    controller: &Controller,
    lights: &mut Lights,
    key: &str,
    payload: &[u8],
) -> Result<Vec<Command>, Problem> {
    let text = String::from_utf8_lossy(payload);
    let unfit = |remedy: &str| {
        Refusal::from(vec![Fault::new(Field::named(key), "this payload does not fit", remedy)])
    };
    let commands = match (key, &*text) {
        ("master", percent) => {
            let percent = percent
                .trim()
                .parse::<f64>()
                .ok()
                .filter(|percent| (0.0..=100.0).contains(percent));
            vec![
                json!({"type": "master", "brightness": percent.ok_or_else(|| unfit("send a number from 0 to 100"))? / 100.0}),
            ]
        }
        ("blackout", state @ ("ON" | "OFF")) => {
            vec![json!({"type": "master", "blackout": state == "ON"})]
        }
        ("blackout", _) => return Err(unfit("send ON or OFF").into()),
        ("scene", name) => vec![json!({"type": "recall_scene", "scene": name})],
        ("playlist", name) => vec![json!({"type": "play", "playlist": name})],
        ("stop" | "release", "PRESS") => vec![json!({ "type": key })],
        ("stop" | "release", _) => return Err(unfit("send PRESS").into()),
        _ => {
            let light =
                controller.light_states().into_iter().find(|light| lights::key(light) == key);
            lights.commands(
                &light.ok_or_else(|| Refusal::NotFound("there is no such entity".into()))?,
                payload,
            )?
        }
    };
    let parse =
        |command: Value| Command::parse(serde_json::from_value(command).unwrap_or_default());
    Ok(commands.into_iter().map(parse).collect::<Result<_, _>>().map_err(Refusal::from)?)
}
