//! Commands and edits of the config, on a simulated clock.

mod edits;
mod fixtures;
mod light;
mod manual;
mod released_patterns;
mod supplies;
mod triggers;
mod zones;

use serde_json::{Value, json};

use crate::testing::packets::*;
use crate::testing::venue::{THREE_UNIVERSES, Venue};

/// A chip of ten mono pixels on universe 1.
const TEN_PIXELS: &str = r#"
    bus = [{ name = "b", device = "sim" }]
    chip = [{ name = "c", bus = "b", model = "is3750", color_order = "W", pixels = 10 }]
    patch = [{ chip = "c" }]
"#;

fn grey(level: u8, first_pixel: usize, count: usize, fade_seconds: f64) -> Value {
    json!({"type": "manual", "color": [level], "first_pixel": first_pixel, "count": count, "fade_seconds": fade_seconds})
}
