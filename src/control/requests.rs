//! What clients send with their commands, over HTTP and WebSocket alike. Pixels count from 1.

use std::ops::Range;
use std::time::{Duration, Instant};

use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use super::timed::StartTime;
use crate::base::fields::{Fault, Faults, Field};
use crate::base::units::Led;
use crate::chips::Breath;
use crate::compose::{
    Color, Direction, Effect, EffectSettings, Look, Master, Palette, Pattern, Pixels, Text,
};

const LONGEST_SECONDS: f64 = 3600.0;

/// What is left out stays as it is.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"brightness": 0.5}), json!({"blackout": true})))]
pub struct MasterChange {
    #[schema(minimum = 0, maximum = 1)]
    pub brightness: Option<f64>,
    pub blackout: Option<bool>,
}

#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"brightness": 0.5})))]
pub struct DimmerChange {
    #[schema(minimum = 0, maximum = 1)]
    pub brightness: f64,
    #[schema(minimum = 0, maximum = 3600)]
    pub fade_seconds: Option<f64>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Capture {
    pub keep_effects: bool,
}

/// A colour, raw pixels, or a pattern with an optional colour or palette. A pattern that is running
/// on the same pixels takes new settings without a jump.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(
    json!({"color": [255, 0, 0]}),
    json!({"first_pixel": 10, "pixels": [[255, 0, 0], [0, 0, 255]]}),
    json!({"pattern": "comet", "color": [0, 80, 255], "speed": 2}),
    json!({"pattern": "text", "text": "Open", "palette": "party"}),
))]
pub struct Manual {
    /// A grey, RGB or RGBW, whatever the chip's own colours are.
    #[schema(value_type = Option<Vec<u16>>, min_items = 1, max_items = 4)]
    pub color: Option<Vec<u8>>,
    /// A colour for each pixel from `first_pixel` on.
    #[schema(value_type = Option<Vec<Vec<u16>>>)]
    pub pixels: Option<Vec<Vec<u8>>>,
    pub pattern: Option<Pattern>,
    /// A share of all that, 1 by default.
    #[schema(minimum = 0, maximum = 1)]
    pub brightness: Option<f64>,
    /// The pattern's pace, where 1 is usual.
    #[schema(minimum = 0, maximum = 20)]
    pub speed: Option<f64>,
    pub palette: Option<Palette>,
    /// The size of the pattern's features, where 1 is usual.
    #[schema(minimum = 0.1, maximum = 10)]
    pub size: Option<f64>,
    pub direction: Option<Direction>,
    /// For the pattern `text`.
    #[schema(value_type = Option<String>, max_length = 256)]
    pub text: Option<Text>,
    #[schema(minimum = 1)]
    pub first_pixel: Option<usize>,
    /// By default as many as `pixels` has, or else to the last.
    #[schema(minimum = 1)]
    pub count: Option<usize>,
    #[schema(minimum = 0, maximum = 3600)]
    pub fade_seconds: Option<f64>,
}

#[derive(Debug, Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct Release {
    #[param(minimum = 1)]
    pub first_pixel: Option<usize>,
    /// By default, to the last.
    #[param(minimum = 1)]
    pub count: Option<usize>,
    #[param(minimum = 0, maximum = 3600)]
    pub fade_seconds: Option<f64>,
}

#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"seconds": 10})))]
pub struct Identify {
    /// 5 by default. 0 ends it.
    #[schema(minimum = 0, maximum = 3600)]
    pub seconds: Option<f64>,
    /// Darkens a matrix, and lights this one LED steadily, whether its `map` has it or not.
    pub led: Option<Led>,
}

#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"fade_seconds": 2})))]
pub struct Recall {
    #[schema(value_type = Option<String>, format = DateTime)]
    pub at: Option<StartTime>,
    #[schema(minimum = 0, maximum = 3600)]
    pub fade_seconds: Option<f64>,
}

#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"profiles": [{"rise_seconds": 1.68, "loops": 3, "leds": [{"sw": 1, "cs": 2}]}]})))]
pub struct Breathe {
    /// Up to three. None ends the breathing.
    pub profiles: Vec<Breath>,
}

/// A configured bus by its name, or any I2C device.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"bus": "main"}), json!({"device": "/dev/i2c-1"})))]
pub struct Scan {
    pub bus: Option<String>,
    pub device: Option<String>,
    /// Asks every device at a strip's address for its ID, which some other devices take for a write.
    #[serde(default)]
    pub ask_id: bool,
}

#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"visible": false})))]
pub struct SelfTestRequest {
    /// Also shows the pictures that only eyes can judge, for some seconds on each chip.
    #[serde(default)]
    pub visible: bool,
}

pub fn seconds(key: &str, given: Option<f64>) -> Result<Duration, Vec<Fault>> {
    let (mut faults, seconds) = (Faults::default(), given.unwrap_or(0.0));
    let sound = faults.within(Field::named(key), seconds, 0.0..=LONGEST_SECONDS);
    faults.or(sound.then(|| Duration::from_secs_f64(seconds)))
}

/// The pixels meant on a chip or a zone that has `all`, counted from 0.
fn span(
    first: Option<usize>,
    count: Option<usize>,
    count_key: &str,
    all: usize,
) -> Result<Range<usize>, Vec<Fault>> {
    let (mut faults, first) = (Faults::default(), first.unwrap_or(1));
    if !faults.within(Field::named("first_pixel"), first, 1..=all) {
        return Err(faults.0);
    }
    let (room, count) = (all + 1 - first, count.unwrap_or(all + 1 - first));
    if !(1..=room).contains(&count) {
        let cause = format!("{count} pixels from pixel {first} do not fit: there are {all}");
        return Err(vec![Fault::new(Field::named(count_key), cause, format!("give 1 to {room}"))]);
    }
    Ok(first - 1..first - 1 + count)
}

impl MasterChange {
    pub fn applied_to(&self, master: Master) -> Result<Master, Vec<Fault>> {
        let (mut faults, brightness) =
            (Faults::default(), self.brightness.unwrap_or(master.brightness));
        faults.within(Field::named("brightness"), brightness, 0.0..=1.0);
        faults.or(Some(Master { brightness, blackout: self.blackout.unwrap_or(master.blackout) }))
    }
}

impl Manual {
    /// Without one, it goes to the last pixel.
    pub fn has_count(&self) -> bool {
        self.count.is_some() || self.pixels.is_some()
    }

    pub fn span(&self, all: usize) -> Result<Range<usize>, Vec<Fault>> {
        let count_key = if self.count.is_some() { "count" } else { "pixels" };
        span(self.first_pixel, self.count.or(self.pixels.as_ref().map(Vec::len)), count_key, all)
    }

    pub fn look(&self, now: Instant) -> Result<Look, Vec<Fault>> {
        let mut faults = Faults::default();
        let mut color_at = |at: &dyn Fn() -> Field, bytes: &[u8]| {
            Color::from_bytes(bytes).unwrap_or_else(|| {
                faults.add(
                    at(),
                    format!("{} values are not a colour", bytes.len()),
                    "give 1 for a grey, 3 for RGB or 4 for RGBW",
                );
                Color::BLACK
            })
        };
        let color = self.color.as_ref().map(|bytes| color_at(&|| Field::named("color"), bytes));
        let speed = self.speed.unwrap_or(1.0);
        let look = match (color, &self.pixels, self.pattern) {
            (Some(color), None, None) => Some(Look::Solid(color)),
            (color, None, Some(pattern)) => {
                let (palette, text) = (self.palette.clone(), self.text.clone());
                let (size, direction) =
                    (self.size.unwrap_or(1.0), self.direction.unwrap_or_default());
                Some(Look::Effect(Effect::new(
                    EffectSettings { pattern, color, palette, speed, size, direction, text },
                    now,
                )))
            }
            (None, Some(pixels), None) => {
                let colors = pixels
                    .iter()
                    .enumerate()
                    .map(|(index, bytes)| color_at(&|| Field::named("pixels").index(index), bytes));
                Some(Look::Pixels(Pixels {
                    levels: colors.flat_map(|color| color.0).collect(),
                    colors: 4,
                }))
            }
            (_, pixels, _) => {
                let (key, cause) = if pixels.is_some() {
                    ("pixels", "`pixels` goes with neither `color` nor `pattern`")
                } else {
                    ("color", "there is nothing to show")
                };
                faults.add(Field::named(key), cause, "give one of `color`, `pixels` and `pattern`");
                None
            }
        };
        faults.within(Field::named("brightness"), self.brightness.unwrap_or(1.0), 0.0..=1.0);
        faults.within(Field::named("speed"), speed, 0.0..=20.0);
        let for_patterns = [
            ("palette", self.palette.is_some()),
            ("size", self.size.is_some()),
            ("direction", self.direction.is_some()),
            ("text", self.text.is_some()),
        ];
        for (key, _) in
            for_patterns.into_iter().filter(|(_, is_given)| *is_given && self.pattern.is_none())
        {
            faults.add(
                Field::named(key),
                format!("`{key}` needs a `pattern`"),
                "add one, or remove this",
            );
        }
        if let Some(Look::Effect(effect)) = &look {
            effect.settings.check(&mut faults);
        }
        faults.or(look)
    }
}

impl Release {
    pub fn span(&self, all: usize) -> Result<Range<usize>, Vec<Fault>> {
        span(self.first_pixel, self.count, "count", all)
    }
}
