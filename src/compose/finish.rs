//! The last steps of every picture: master, curve and power limit.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::base::units::{FULL, Level, level_from_step, level_to_step};
use crate::chips::Power;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Master {
    /// From 0 to 1.
    pub brightness: f64,
    pub blackout: bool,
}

impl Default for Master {
    fn default() -> Self {
        Self { brightness: 1.0, blackout: false }
    }
}

impl Master {
    pub fn is_dark(self) -> bool {
        self.blackout || self.brightness == 0.0
    }
}

/// Gamma tables, one for all chips that have the same gamma.
#[derive(Debug, Default)]
pub struct Curves(HashMap<u64, Arc<[Level]>>);

impl Curves {
    pub fn get(&mut self, gamma: f64) -> Option<Arc<[Level]>> {
        let full = f64::from(FULL);
        let table = || {
            (0..=FULL)
                .map(|level| ((f64::from(level) / full).powf(gamma) * full).round() as Level)
                .collect()
        };
        (gamma != 1.0).then(|| self.0.entry(gamma.to_bits()).or_insert_with(table).clone())
    }
}

#[derive(Clone, Debug)]
pub struct Finish {
    pub curve: Option<Arc<[Level]>>,
    pub power: Power,
    /// The supply's limit, as a sum of the chip's steps.
    pub most_steps: Option<u64>,
}

impl Finish {
    /// Returns whether the picture had to be dimmed for the supply.
    pub fn apply(&self, master: Master, picture: &mut [Level]) -> bool {
        if master.is_dark() {
            picture.fill(0);
        } else if master.brightness < 1.0 {
            let factor = (master.brightness * 65_536.0) as u32;
            picture
                .iter_mut()
                .for_each(|level| *level = ((u32::from(*level) * factor + 0x8000) >> 16) as Level);
        }
        if let Some(curve) = &self.curve {
            picture.iter_mut().for_each(|level| *level = curve[usize::from(*level)]);
        }
        let Some((most, steps)) = self
            .most_steps
            .map(|most| (most, self.power.steps(picture)))
            .filter(|(most, steps)| steps > most)
        else {
            return false;
        };
        // Scaling the chip's own steps, and rounding down, keeps the limit after the driver has rounded.
        let (factor, top) = (((most << 16) / steps) as u32, self.power.top_step);
        let scaled: Vec<_> = (0..=u32::from(top))
            .map(|step| level_from_step(((step * factor) >> 16) as u16, top))
            .collect();
        picture
            .iter_mut()
            .for_each(|level| *level = scaled[usize::from(level_to_step(*level, top))]);
        true
    }
}
