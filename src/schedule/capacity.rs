//! What a wiring can do, worked out before it runs.

use std::time::Duration;

use serde::Serialize;
use utoipa::ToSchema;

use super::{Profile, Rules, Traffic, WireModel};

const FLUID_FPS: f64 = 25.0;

/// A bus's limits by calculation. A real adapter adds its own cost for each call.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema)]
pub struct Capacity {
    /// Frames a second when every pixel changes.
    pub full_change_fps: f64,
    /// The share of pixels, from 0 to 1, that may change at 25 frames a second.
    pub share_at_25_fps: f64,
}

impl Capacity {
    /// Each chip comes with the bytes of its image that are in use.
    pub fn of(chips: &[(Profile, Rules, usize)], wire: &WireModel) -> Self {
        let (mut data, mut shows, mut render, mut wait) = (0.0, 0.0, 0.0, 0.0);
        for (profile, rules, bytes) in chips {
            let calls = bytes.div_ceil(profile.longest_write(rules.max_write));
            let writes = Traffic { calls, bytes: bytes + calls * profile.pointer_bytes };
            data += wire.time(writes).as_secs_f64();
            shows += wire.time(profile.per_frame()).as_secs_f64();
            let total = profile.render.map_or(Duration::ZERO, |render| render.total).as_secs_f64();
            render = total.max(render).max(rules.frame_period.as_secs_f64());
            wait = if rules.follow_render { wait } else { total.max(wait) };
        }
        let period = (wait + data + shows).max(render).max(1e-3);
        let room = (1.0 / FLUID_FPS - wait - shows).max(0.0);
        let share_at_25_fps = if data <= room { 1.0 } else { room / data };
        Self { full_change_fps: period.recip(), share_at_25_fps }
    }
}
