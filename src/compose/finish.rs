//! The last steps of every picture: master, colour and the chip's own current limit.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::base::units::{FULL, Level, level_from_step, level_to_step};
use crate::chips::Power;
use crate::config::ChipSetup;

/// A factor of 1, for factors in sixteen binary places.
pub const UNDIMMED: u32 = 1 << 16;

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
    fn get(&mut self, gamma: f64) -> Option<Arc<[Level]>> {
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
    /// For each colour, its curve and then its gain.
    colors: Vec<(Option<Arc<[Level]>>, f64)>,
    power: Power,
    /// Its limit, as a sum of the chip's steps.
    most_steps: Option<u64>,
}

impl Finish {
    pub fn of(chip: &ChipSetup, curves: &mut Curves) -> Self {
        let gains = chip.description.gains.iter().copied().chain(std::iter::repeat(1.0));
        let colors = chip.gammas().into_iter().map(|gamma| curves.get(gamma)).zip(gains).collect();
        Self { colors, power: chip.description.power, most_steps: chip.most_steps() }
    }

    /// Returns the factor by which the picture had to be dimmed for the limit.
    pub fn apply(&self, master: Master, picture: &mut [Level]) -> u32 {
        if master.is_dark() {
            picture.fill(0);
        } else {
            dim(picture.iter_mut(), master.brightness);
        }
        for (color, (curve, gain)) in self.colors.iter().enumerate() {
            if let Some(curve) = curve {
                picture[color..]
                    .iter_mut()
                    .step_by(self.colors.len())
                    .for_each(|level| *level = curve[usize::from(*level)]);
            }
            dim(picture[color..].iter_mut().step_by(self.colors.len()), *gain);
        }
        let steps = self.most_steps.map(|most| (most, self.power.steps(picture)));
        let excess = steps.filter(|(most, steps)| steps > most);
        let factor = excess.map(|(most, steps)| ((most << 16) / steps) as u32);
        factor.inspect(|factor| dim_steps(picture, *factor, self.power)).unwrap_or(UNDIMMED)
    }
}

pub fn dim<'a>(levels: impl Iterator<Item = &'a mut Level>, share: f64) {
    if share < 1.0 {
        let factor = (share * f64::from(UNDIMMED)) as u32;
        levels.for_each(|level| *level = ((u32::from(*level) * factor + 0x8000) >> 16) as Level);
    }
}

/// Scaling the chip's own steps, and rounding down, keeps a limit after the driver has rounded.
pub fn dim_steps(picture: &mut [Level], factor: u32, Power { top_step: top, .. }: Power) {
    let scaled = Vec::from_iter(
        (0..=u32::from(top)).map(|step| level_from_step(((step * factor) >> 16) as u16, top)),
    );
    picture.iter_mut().for_each(|level| *level = scaled[usize::from(level_to_step(*level, top))]);
}
