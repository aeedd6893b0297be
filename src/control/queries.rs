//! Questions about single things, which change nothing.

use std::path::Path;

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::controller::Controller;
use super::message::SceneInfo;
use super::refusal::Refusal;
use crate::base::fields::{Fault, Field};
use crate::base::units::{Address, ColorOrder, SLOTS, Universe, level_to_byte};
use crate::chips::Grid;
use crate::chips::catalog::{ChipModel, MODELS};
use crate::compose::Master;
use crate::input::merge::UniverseStatus;
use crate::output::{self, Adapter, BreathingStatus};

#[derive(Debug, Serialize, ToSchema)]
#[schema(examples(json!({"name": "roof", "simulated": false, "depth": 8, "pixels": [[255, 0, 0], [0, 0, 0]]})))]
pub struct ChipPixels {
    pub name: String,
    /// The levels were decoded by the simulator. For a real chip they are what was last sent.
    pub simulated: bool,
    pub depth: u8,
    /// Each pixel as R, G, B (and W), or as W alone.
    pub pixels: Vec<Vec<u16>>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct UniverseLevels {
    #[serde(flatten)]
    pub status: UniverseStatus,
    /// The 512 channels after merging. They hold when the last source goes.
    pub levels: Vec<u16>,
}

#[derive(Serialize, ToSchema)]
pub struct ModelInfo {
    name: ChipModel,
    addresses: Vec<Address>,
    default_color_order: ColorOrder,
    /// Single LEDs, so three to an RGB pixel.
    leds: usize,
    grid: Option<Grid>,
    /// A JSON Schema of the `[[chip]]` keys that only this model has.
    #[schema(value_type = Object)]
    options: Value,
}

impl ModelInfo {
    pub fn all() -> Vec<Self> {
        let describe = |model: &ChipModel| Self {
            name: *model,
            addresses: model.addresses.iter().copied().map(Address).collect(),
            default_color_order: model.default_order,
            leds: model.leds,
            grid: model.grid,
            options: serde_json::to_value((model.options)()).unwrap_or_default(),
        };
        MODELS.iter().map(describe).collect()
    }
}

/// An I2C device of this machine.
#[derive(Debug, Serialize, ToSchema)]
pub struct AdapterInfo {
    pub device: String,
    pub name: Option<String>,
    /// From the device tree.
    pub speed_hz: Option<u32>,
}

impl AdapterInfo {
    pub fn all() -> Vec<Self> {
        let describe = |device: &Path| {
            let Adapter { name, device_tree_hz, .. } = Adapter::of(device, output::SYSFS.as_ref());
            Self { device: device.display().to_string(), name, speed_hz: device_tree_hz }
        };
        output::i2c_devices().iter().map(|device| describe(device)).collect()
    }
}

impl Controller {
    pub fn master(&self) -> Master {
        self.snapshot().layers.master()
    }

    pub fn scenes(&self) -> Vec<SceneInfo> {
        self.snapshot().scenes.iter().map(|(name, scene)| SceneInfo::new(name, scene)).collect()
    }

    pub fn pixels(&self, chip: &str, depth: u8) -> Result<ChipPixels, Refusal> {
        if !matches!(depth, 8 | 16) {
            return Err(vec![Fault::new(
                Field::named("depth"),
                format!("there is no depth of {depth} bits"),
                "use 8 or 16",
            )]
            .into());
        }
        let chip = self.snapshot().chip(chip)?.clone();
        let scaled = |level: &u16| if depth == 8 { level_to_byte(*level).into() } else { *level };
        let pixels = chip
            .lit()
            .chunks(chip.setup.order.colors())
            .map(|pixel| pixel.iter().map(scaled).collect())
            .collect();
        Ok(ChipPixels {
            name: chip.setup.name().to_owned(),
            simulated: chip.is_simulated(),
            depth,
            pixels,
        })
    }

    pub fn breathing(&self, chip: &str) -> Result<BreathingStatus, Refusal> {
        let breathing = self.snapshot().chip(chip)?.state.lock().breathing.clone();
        breathing.ok_or_else(|| Refusal::cannot_breathe(chip))
    }

    pub fn universe(&self, universe: Universe) -> Result<UniverseLevels, Refusal> {
        let report = self.input.report();
        let status =
            report.sources.universes.iter().find(|status| status.universe == universe).cloned();
        let status = status
            .ok_or_else(|| Refusal::NotFound(format!("universe {universe} is not patched")))?;
        let console = self.feeds.console.load().newest().clone();
        let slots = console.get(universe).map_or(&[0; SLOTS][..], |heard| &heard.slots[..SLOTS]);
        Ok(UniverseLevels { status, levels: slots.iter().copied().map(u16::from).collect() })
    }
}
