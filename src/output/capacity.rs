//! What a wiring can do, worked out before it runs.

use std::time::Duration;

use serde::Serialize;
use utoipa::ToSchema;

use super::schedule::{Rules, WireModel, useful_foresight};
use crate::chips::{Profile, Traffic};
use crate::config::settings::LONGEST_DELAY_MS;

const SMOOTH_FPS: f64 = 25.0;
const DELAY_STEP_MS: u32 = 50;
const FASTEST_HZ: u32 = 1_000_000;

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
        let room = (1.0 / SMOOTH_FPS - wait - shows).max(0.0);
        let share_at_25_fps = if data <= room { 1.0 } else { room / data };
        Self { full_change_fps: period.recip(), share_at_25_fps }
    }

    /// A round number, so that it holds still while the wire is being measured.
    pub fn advised_delay_ms(&self) -> u32 {
        let needed = useful_foresight(Duration::from_secs_f64(self.full_change_fps.recip()));
        (needed.as_millis() as u32).next_multiple_of(DELAY_STEP_MS).min(LONGEST_DELAY_MS)
    }
}

/// A bus's limits as it is wired, and as it could be.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct Outlook {
    pub capacity: Capacity,
    pub alternatives: Vec<Alternative>,
}

/// The same chips spread over so many buses of this clock.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct Alternative {
    pub buses: usize,
    pub speed_hz: u32,
    pub capacity: Capacity,
}

impl Outlook {
    /// For the chips of one wire, as for [`Capacity::of`].
    pub fn of(mut chips: Vec<(Profile, Rules, usize)>, wire: &WireModel) -> Self {
        chips.sort_by_key(|(_, _, bytes)| std::cmp::Reverse(*bytes));
        // Dealt out from the largest down, the first bus has the most to carry.
        let over = |buses: usize| {
            let busiest: Vec<_> = chips.iter().copied().step_by(buses).collect();
            let capacity = Capacity::of(&busiest, &WireModel::new(Some(FASTEST_HZ)));
            Alternative { buses, speed_hz: FASTEST_HZ, capacity }
        };
        let capacity = Capacity::of(&chips, wire);
        let mut best = capacity.full_change_fps;
        let counts =
            [1, 2, 4, chips.len()].into_iter().filter(|buses| (1..=chips.len()).contains(buses));
        let better = counts.map(over).filter(|other| {
            let gains =
                other.capacity.full_change_fps > 1.1 * best && capacity.share_at_25_fps < 1.0;
            best = best.max(other.capacity.full_change_fps);
            gains
        });
        Self { capacity, alternatives: better.collect() }
    }
}

impl std::fmt::Display for Alternative {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (buses, verb) = if self.buses == 1 { ("bus", "gives") } else { ("buses", "give") };
        write!(
            f,
            "{} {buses} at {} kHz {verb} {:.1} fps",
            self.buses,
            self.speed_hz / 1000,
            self.capacity.full_change_fps
        )
    }
}
