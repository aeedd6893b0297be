//! What the rest of the program knows about a chip model, and about one configured chip.

use serde::Serialize;
use utoipa::ToSchema;
use utoipa::openapi::{RefOr, Schema};

use super::{ChipError, ChipTable, Grid, Link, RegisterMap};
use crate::base::fields::Faults;
use crate::base::units::{Address, ColorOrder, Level, level_to_step};

#[derive(Debug)]
pub struct Model {
    pub name: &'static str,
    pub addresses: &'static [u8],
    pub default_address: Option<Address>,
    pub default_order: ColorOrder,
    pub leds: usize,
    /// The SW and CS lines of a matrix.
    pub grid: Option<Grid>,
    pub needs_clock_stretching: bool,
    /// Checks a chip's settings, and says what they come to.
    pub describe: fn(&ChipTable, &mut Faults) -> Option<Description>,
    /// The keys that only this model has.
    pub options: fn() -> RefOr<Schema>,
    /// Looks at whatever is at one of the model's addresses, and writes no data to it. With `true`
    /// it may send a pointer that another kind of device could take for data.
    pub identify: fn(&mut Link, bool) -> Result<Identity, ChipError>,
    /// How the address pins are wired for an address.
    pub address_pins: fn(Address) -> Option<String>,
}

/// How sure a scan is of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identity {
    Certain,
    Possible,
    Other,
}

/// A chip whose settings are sound.
#[derive(Debug)]
pub struct Description {
    pub registers: Box<dyn RegisterMap>,
    /// See [`ChipTable::wiring`].
    pub wiring: Vec<u16>,
    pub power: Power,
    /// For each colour, the share of its level that is left after gamma. Empty where all are 1.
    pub gains: Vec<f64>,
    /// `Some(true)` for the source of a shared clock, `Some(false)` for a chip that runs on it.
    pub clock_master: Option<bool>,
}

impl Description {
    /// Fills the chip's `image` from a picture.
    pub fn encode(&self, picture: &[Level], image: &mut [u8]) {
        self.registers.encode_wired(picture, &self.wiring, image);
    }

    /// The picture that a level for each of the chip's LEDs makes.
    pub fn picture(&self, leds: &[Level]) -> Vec<Level> {
        self.wiring.iter().map(|led| leds.get(usize::from(*led)).copied().unwrap_or(0)).collect()
    }
}

/// What a chip's LEDs draw.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema)]
pub struct Power {
    /// With everything dark.
    pub idle_milliamps: f64,
    /// For each LED at full.
    pub led_milliamps: f64,
    /// The chip's brightest step.
    pub top_step: u16,
}

impl Power {
    pub fn steps(&self, picture: &[Level]) -> u64 {
        let top = self.top_step;
        picture.iter().map(|level| u32::from(level_to_step(*level, top))).sum::<u32>().into()
    }

    pub fn milliamps(&self, picture: &[Level]) -> f64 {
        self.idle_milliamps + self.steps(picture) as f64 * self.step_milliamps()
    }

    pub fn step_milliamps(&self) -> f64 {
        self.led_milliamps / f64::from(self.top_step)
    }

    pub fn worst_milliamps(&self, leds: usize) -> f64 {
        self.idle_milliamps + leds as f64 * self.led_milliamps
    }

    /// The sum of steps that a supply of `milliamps` allows.
    pub fn most_steps(&self, milliamps: u32) -> u64 {
        let spare = f64::from(milliamps) - self.idle_milliamps;
        // The nudge keeps a limit of exactly the worst case from being missed by rounding.
        (spare / self.led_milliamps * f64::from(self.top_step) + 1e-6) as u64
    }
}
