//! What a config comes to: one space of pixels, of which each chip is a range.

use std::ops::Range;
use std::sync::Arc;

use super::fixture::FixtureSetup;
use super::patch_spec::PatchSpec;
use super::settings;
use super::zone::{SupplySetup, ZoneSetup};
use crate::base::units::{Address, ColorOrder, Universe};
use crate::chips::Description;

#[derive(Debug, Default)]
pub struct Installation {
    /// Their pixels follow each other in this order.
    pub chips: Vec<Arc<ChipSetup>>,
    pub supplies: Vec<Arc<SupplySetup>>,
    pub zones: Vec<Arc<ZoneSetup>>,
    pub patches: Vec<PatchSpec>,
    /// Each lies over those before it.
    pub fixtures: Vec<Arc<FixtureSetup>>,
    /// The universe and the slot of each trigger that watches a channel.
    pub watched: Vec<(Universe, usize)>,
    /// A warning for each pair that reads some of the same channels.
    pub overlaps: Vec<String>,
}

impl Installation {
    pub fn pixels(&self) -> usize {
        self.chips.last().map_or(0, |chip| chip.range().end)
    }

    pub fn chip(&self, name: &str) -> Option<&Arc<ChipSetup>> {
        self.chips.iter().find(|chip| chip.name() == name)
    }

    pub fn zone(&self, name: &str) -> Option<&Arc<ZoneSetup>> {
        self.zones.iter().find(|zone| zone.name == name)
    }

    pub fn supply_of(&self, chip: usize) -> Option<&SupplySetup> {
        self.supplies.iter().map(Arc::as_ref).find(|supply| supply.chips.contains(&chip))
    }

    pub fn chips_on(&self, bus: usize) -> impl Iterator<Item = &Arc<ChipSetup>> {
        self.chips.iter().filter(move |chip| chip.bus == bus)
    }
}

/// A `[[chip]]` with its defaults filled in.
#[derive(Debug)]
pub struct ChipSetup {
    pub settings: settings::Chip,
    /// Its place among the chips.
    pub index: usize,
    /// Its place among the buses.
    pub bus: usize,
    /// Where it starts among the installation's pixels.
    pub first_pixel: usize,
    pub address: Address,
    pub order: ColorOrder,
    pub description: Description,
}

impl ChipSetup {
    pub fn name(&self) -> &str {
        &self.settings.name
    }

    /// Its bus by name, and its address.
    pub fn place(&self) -> (String, Address) {
        (self.settings.bus.clone(), self.address)
    }

    /// LEDs in use, which is the length of its picture.
    pub fn levels(&self) -> usize {
        self.description.wiring.len()
    }

    pub fn pixels(&self) -> usize {
        self.levels() / self.order.colors()
    }

    /// Its part of the installation's pixels.
    pub fn range(&self) -> Range<usize> {
        self.first_pixel..self.first_pixel + self.pixels()
    }

    /// `max_milliamps`, as a sum of the chip's steps.
    pub fn most_steps(&self) -> Option<u64> {
        self.settings.max_milliamps.map(|limit| self.description.power.most_steps(limit))
    }

    /// With every LED at full, within `max_milliamps`.
    pub fn most_milliamps(&self) -> f64 {
        let worst = self.description.power.worst_milliamps(self.levels());
        self.settings.max_milliamps.map_or(worst, |limit| worst.min(limit.into()))
    }

    /// What this many of its pixels draw at full, with their share of what it draws when dark.
    pub fn share_of_worst_milliamps(&self, pixels: usize) -> f64 {
        self.description.power.worst_milliamps(self.levels()) * pixels as f64 / self.pixels() as f64
    }

    /// For each colour.
    pub fn gammas(&self) -> Vec<f64> {
        self.settings
            .color_gamma
            .clone()
            .unwrap_or_else(|| vec![self.settings.gamma; self.order.colors()])
    }

    /// Whether the chip can go on running as `other` without being set up again.
    pub fn runs_like(&self, other: &Self) -> bool {
        self.address == other.address
            && self.description.registers.equals(&*other.description.registers)
    }
}
