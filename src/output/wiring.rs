//! A config's buses as they are on this machine. The wires, the status, `check` and the self-test all
//! take a bus's clock and limits from here.

use std::path::Path;

use super::adapter::Adapter;
use super::capacity::{Capacity, Outlook};
use super::schedule::{Rules, WireModel};
use crate::chips::Profile;
use crate::config::settings::Bus;
use crate::config::{ChipSetup, Config, FixtureSetup};

const MOST_FPS: f64 = 1000.0;

#[derive(Clone, Debug, PartialEq)]
pub struct BusWiring {
    pub settings: Bus,
    pub adapter: Adapter,
    /// The buses on its wire, itself among them. A multiplexer's channels share one.
    pub on_wire: Vec<usize>,
    /// The device tree sets the clock, so it outranks what the config says of it.
    pub hz: Option<u32>,
    /// The lesser of the config's and the adapter's.
    pub max_write: Option<usize>,
    /// A supply that feeds this wire and another. It holds only if they show their frames together.
    pub shared_supply: Option<String>,
    /// Whether its wire is in lockstep.
    pub lockstep: bool,
}

impl BusWiring {
    /// In the config's order.
    pub fn of_all(config: &Config, sysfs: &Path) -> Vec<Self> {
        let buses = &config.settings.bus;
        let adapters: Vec<_> = buses.iter().map(|bus| Adapter::of_bus(bus, sysfs)).collect();
        let wiring = |(bus, adapter): (&Bus, &Adapter)| {
            let on_wire = Vec::from_iter(
                (0..buses.len()).filter(|other| adapters[*other].wire == adapter.wire),
            );
            let is_here = |chip: &usize| on_wire.contains(&config.installation.chips[*chip].bus);
            let mut supplies =
                config.installation.supplies.iter().filter(|supply| supply.is_contended());
            let shared = supplies.find(|supply| {
                supply.chips.iter().any(is_here) && !supply.chips.iter().all(is_here)
            });
            Self {
                lockstep: shared.is_some() || on_wire.iter().all(|bus| buses[*bus].lockstep),
                shared_supply: shared.map(|supply| supply.name.clone()),
                settings: bus.clone(),
                adapter: adapter.clone(),
                hz: adapter
                    .device_tree_hz
                    .or(on_wire.iter().filter_map(|other| buses[*other].speed_hz).max()),
                max_write: bus.max_write.into_iter().chain(adapter.max_write).min(),
                on_wire,
            }
        };
        buses.iter().zip(&adapters).map(wiring).collect()
    }

    /// What is valid, but has no effect.
    pub fn warning(&self) -> Option<String> {
        let supply = self.shared_supply.as_ref().filter(|_| !self.settings.lockstep)?;
        Some(format!(
            "`lockstep = false` has no effect, since supply {supply:?} feeds chips on another bus too"
        ))
    }

    pub fn rules(&self, chip: &ChipSetup) -> Rules {
        Rules::of(chip, &self.settings, self.max_write)
    }

    /// What the chips on its wire can do, if that `wire` is as modelled.
    pub fn outlook(&self, config: &Config, wire: &WireModel) -> Outlook {
        Outlook::of(self.loads(config, ChipSetup::pixels), wire)
    }

    /// Frames a second for a change of all the fixture's pixels, on the slowest of the `wirings`.
    pub fn full_change_fps(wirings: &[Self], config: &Config, fixture: &FixtureSetup) -> f64 {
        let mut pixels = vec![0; config.installation.chips.len()];
        fixture.pieces.clone().into_iter().for_each(|(chip, piece)| pixels[chip] += piece.len());
        let each = wirings.iter().map(|wiring| {
            Capacity::of(
                &wiring.loads(config, |chip| pixels[chip.index]),
                &WireModel::new(wiring.hz),
            )
        });
        each.map(|capacity| capacity.full_change_fps).fold(MOST_FPS, f64::min)
    }

    /// The chips on its wire that have `pixels` to change, each with the bytes that those take.
    fn loads(
        &self,
        config: &Config,
        pixels: impl Fn(&ChipSetup) -> usize,
    ) -> Vec<(Profile, Rules, usize)> {
        let chips = self.on_wire.iter().flat_map(|bus| config.installation.chips_on(*bus));
        let loads = chips.filter(|chip| pixels(chip) > 0).map(|chip| {
            let (bus, profile) =
                (&config.settings.bus[chip.bus], chip.description.registers.profile());
            let max_write = bus.max_write.into_iter().chain(self.max_write).min();
            let bytes = (profile.len * pixels(chip) * chip.order.colors())
                .div_ceil(chip.settings.model.leds);
            (profile, Rules::of(chip, bus, max_write), bytes)
        });
        loads.collect()
    }
}
