//! Lights, in Home Assistant's JSON schema. A colour, an effect and off are manual control. A zone's brightness
//! is its dimmer, which works on a console's picture too.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::base::fields::{Faults, Field, keyword_enum};
use crate::control::{EFFECTS, LightState, Pattern, Refusal, Target};
use crate::front::mqtt::topics::id_of;
use crate::front::problem::{Problem, parse_json, read};

const WHITE: [u8; 4] = [255, 255, 255, 0];

keyword_enum! {
    Power { On = "on", Off = "off", }
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default)]
struct Rgbw {
    r: u8,
    g: u8,
    b: u8,
    w: u8,
}

/// It has only what was asked for. Keys that we do not offer are passed over.
#[derive(Debug, Deserialize)]
pub struct LightRequest {
    state: Option<Power>,
    brightness: Option<u8>,
    color: Option<Rgbw>,
    effect: Option<Pattern>,
    transition: Option<f64>,
    flash: Option<f64>,
}

impl LightRequest {
    pub fn parse(payload: &[u8]) -> Result<Self, Problem> {
        let (request, mut faults) = (read::<Self>(parse_json(payload)?)?, Faults::default());
        for (key, seconds) in [("transition", request.transition), ("flash", request.flash)] {
            faults.within(Field::named(key), seconds.unwrap_or(0.0), 0.0..=3600.0);
        }
        if request.state.is_none() {
            faults.add(Field::named("state"), "`state` is missing", "add it as ON or OFF");
        }
        Ok(faults.or(Some(request)).map_err(Refusal::from)?)
    }
}

pub fn key(light: &LightState) -> String {
    format!("{}_{}", kind(light), id_of(&light.name))
}

fn kind(light: &LightState) -> &'static str {
    if matches!(light.target, Target::Zone(_)) { "zone" } else { "chip" }
}

fn color_mode(light: &LightState) -> &'static str {
    match light.colors {
        1 => "brightness",
        4 => "rgbw",
        _ => "rgb",
    }
}

fn is_on(light: &LightState) -> bool {
    light.is_lit && light.brightness > 0.0
}

pub fn describe(light: &LightState) -> Value {
    json!({
        "platform": "light",
        "name": light.name,
        "schema": "json",
        "brightness": true,
        "supported_color_modes": [color_mode(light)],
        "effect": true,
        "effect_list": Vec::from_iter(EFFECTS.iter().map(|entry| entry.pattern)),
    })
}

pub fn state(light: &LightState) -> Value {
    let [r, g, b, w] = light.color.unwrap_or(WHITE);
    let mut state = json!({
        "state": super::on_off(is_on(light)),
        "brightness": (light.brightness * 255.0).round().max(1.0) as u8,
        "color_mode": color_mode(light),
        "effect": light.effect,
    });
    match light.colors {
        1 => {}
        4 => state["color"] = json!({"r": r, "g": g, "b": b, "w": w}),
        _ => {
            state["color"] = json!({"r": r.saturating_add(w), "g": g.saturating_add(w), "b": b.saturating_add(w)})
        }
    }
    state
}

/// How each light was when it was last lit, which is how it comes on again.
#[derive(Default)]
pub struct Lights(BTreeMap<String, LightState>);

impl Lights {
    pub fn remember(&mut self, lights: &[LightState]) {
        let mut before = std::mem::take(&mut self.0);
        let last = |light: &LightState| {
            if light.is_lit { Some(light.clone()) } else { before.remove(&key(light)) }
        };
        self.0 = lights.iter().filter_map(last).map(|light| (key(&light), light)).collect();
    }

    /// As on the WebSocket.
    pub fn commands(&mut self, light: &LightState, payload: &[u8]) -> Result<Vec<Value>, Problem> {
        let LightRequest { state, brightness, color, effect, transition, flash } =
            LightRequest::parse(payload)?;
        let command = |kind_of_command: &str, mut keys: Value| {
            (keys["type"], keys[kind(light)]) = (kind_of_command.into(), light.name.clone().into());
            keys
        };
        if flash.is_some() {
            return Ok(vec![command("identify", json!({ "seconds": flash }))]);
        }
        if light.is_lit {
            self.0.insert(key(light), light.clone());
        }
        if state == Some(Power::Off) || brightness == Some(0) {
            return Ok(vec![command("manual", json!({"color": [0], "fade_seconds": transition}))]);
        }

        let (last, is_zone) = (self.0.get(&key(light)), kind(light) == "zone");
        let brightness = brightness
            .map(|level| f64::from(level) / 255.0)
            .or((light.brightness == 0.0).then_some(1.0));
        let mut color = color.map(|Rgbw { r, g, b, w }| [r, g, b, w]);
        let dimmer = brightness.filter(|_| is_zone).map(|brightness| {
            // From the dark, it is the look that fades in.
            command("zone", json!({"brightness": brightness, "fade_seconds": transition.filter(|_| light.is_lit)}))
        });
        let look = match (color, effect) {
            (None, None) if light.is_lit && (is_zone || brightness.is_none()) => None,
            (None, None)
                if last.map_or(light.hears_console, |last| {
                    !last.is_manual && last.color.is_none()
                }) && (is_zone || brightness.is_none()) =>
            {
                Some(command("release", json!({ "fade_seconds": transition })))
            }
            _ => {
                let mut effect = effect;
                if color.is_none() && effect.is_none() {
                    (color, effect) = last.map_or((None, None), |last| (last.color, last.effect));
                }
                let brightness =
                    brightness.or(last.map(|last| last.brightness)).filter(|_| !is_zone);
                let color = color.or(effect.is_none().then_some(WHITE));
                Some(command(
                    "manual",
                    json!({"color": color, "pattern": effect, "brightness": brightness, "fade_seconds": transition}),
                ))
            }
        };
        Ok(dimmer.into_iter().chain(look).collect())
    }
}
