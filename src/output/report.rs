//! What a wire's thread has to tell: the state of each chip, and its own pace.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::Serialize;
use utoipa::ToSchema;

use super::schedule::WireLoad;
use crate::chips::{Breath, Diagnosis, Flags};

const WINDOW: Duration = Duration::from_secs(2);

#[derive(Clone, Debug, Default)]
pub struct ChipState {
    /// It has been looked for at least once.
    pub tried: bool,
    pub online: bool,
    /// Why it is offline.
    pub error: Option<String>,
    pub warning: Option<String>,
    /// It has been found not to answer while it renders.
    pub is_deaf_while_rendering: bool,
    /// Transfers that failed while it was online.
    pub errors: u64,
    /// Times that it was found to hold something else than it was sent.
    pub repairs: u64,
    /// The image that it last lit.
    pub shown: Vec<u8>,
    pub diagnosis: Option<Diagnosis>,
    pub breathing: Option<BreathingStatus>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct BreathingStatus {
    pub profiles: Vec<Breath>,
    pub flags: Flags,
}

/// A wire's recent pace. Only frames that changed something on it count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, ToSchema)]
pub struct Pace {
    pub fps: f64,
    /// The share of its time, from 0 to 1, that the wire spends on frames.
    pub load: f64,
    /// From a frame's last packet to its last SHOW, on average.
    pub latency_ms: f64,
    /// From when a frame was due to its last SHOW, on average. An early one counts as on time.
    pub lateness_ms: f64,
    pub frames: u64,
    /// Frames that a newer one replaced before the wire was free.
    pub frames_skipped: u64,
    /// The clock, as worked out from how long writes take.
    pub measured_hz: Option<u32>,
    /// How long the chips hold the clock after each byte.
    pub stretch_us: f64,
    /// What the adapter adds to each transfer.
    pub call_overhead_us: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Shown {
    pub at: Instant,
    pub busy: Duration,
    pub latency: Duration,
    pub lateness: Duration,
}

#[derive(Debug, Default)]
pub struct Meter {
    /// The fields that are counted rather than averaged.
    pub totals: Pace,
    pub busy: Duration,
    /// As measured, with any stretching.
    pub byte_time: Option<Duration>,
    pub load: Arc<WireLoad>,
    recent: VecDeque<Shown>,
}

impl Meter {
    pub fn add(&mut self, shown: Shown, skipped: u64) {
        self.totals.frames += 1;
        self.totals.frames_skipped += skipped;
        self.busy += shown.busy;
        self.recent.push_back(shown);
        while self.recent.len() > 2 && shown.at - self.recent[0].at > WINDOW {
            self.recent.pop_front();
        }
    }

    pub fn pace(&self, now: Instant) -> Pace {
        let (Some(first), Some(last)) = (self.recent.front(), self.recent.back()) else {
            return self.totals;
        };
        let (span, frames) = ((last.at - first.at).as_secs_f64(), self.recent.len() as f64 - 1.0);
        if span == 0.0 || now - last.at > Duration::from_secs(1) + 2 * last.busy {
            return self.totals;
        }
        let sum = |of: fn(&Shown) -> Duration| {
            self.recent.iter().skip(1).map(of).sum::<Duration>().as_secs_f64()
        };
        let rounded = |value: f64| (value * 100.0).round() / 100.0;
        Pace {
            fps: rounded(frames / span),
            load: rounded((sum(|shown| shown.busy) / span).min(1.0)),
            latency_ms: rounded(sum(|shown| shown.latency) / frames * 1e3),
            lateness_ms: rounded(sum(|shown| shown.lateness) / frames * 1e3),
            ..self.totals
        }
    }
}
