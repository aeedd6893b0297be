//! Zones and supplies, as users are told of them.

use std::time::Instant;

use serde::Serialize;
use utoipa::ToSchema;

use super::controller::Controller;
use super::layouts::{Places, ShapeInfo};
use super::refusal::Refusal;
use crate::compose::{ControlledBy, Frame, Layers, Pattern, SourceFrame, Target};
use crate::config::{SupplySetup, ZoneSetup};

#[derive(Debug, Serialize, ToSchema)]
pub struct ZoneStatus {
    pub name: String,
    /// In wiring order.
    pub parts: Vec<ZonePartStatus>,
    #[serde(flatten)]
    pub shape: ShapeInfo,
    /// It changes when the pixels' places do.
    pub places_checksum: u32,
    /// Its dimmer, from 0 to 1.
    pub brightness: f64,
    pub control: ControlledBy,
    /// One that shows on it.
    pub pattern: Option<Pattern>,
    pub identifying: bool,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct ZonePartStatus {
    pub chip: String,
    pub first_pixel: usize,
    pub pixels: usize,
    pub reverse: bool,
}

/// Currents are estimates for the picture that is to show.
#[derive(Debug, Serialize, ToSchema)]
pub struct SupplyStatus {
    pub name: String,
    pub chips: Vec<String>,
    pub milliamps: u32,
    /// What its chips would draw if it did not dim them.
    pub wanted_milliamps: u32,
    pub max_milliamps: u32,
    /// `milliamps` as a share of `max_milliamps`.
    pub load: f64,
    /// Its chips are dimmed to fit.
    pub limited: bool,
}

impl ZoneStatus {
    pub(super) fn of(
        zone: &ZoneSetup,
        layers: &Layers,
        source: &SourceFrame,
        now: Instant,
    ) -> Self {
        let target = Target::Zone(zone.name.clone());
        let parts = zone.parts.iter().map(|part| ZonePartStatus {
            chip: layers.installation().chips[part.chip].name().to_owned(),
            first_pixel: part.pixels.start + 1,
            pixels: part.pixels.len(),
            reverse: part.reverse,
        });
        Self {
            name: zone.name.clone(),
            parts: parts.collect(),
            shape: ShapeInfo::of(&zone.shape),
            places_checksum: zone.checksum,
            brightness: layers.dimmer(&zone.name),
            control: layers.controlled_by(&target, source),
            pattern: layers.pattern_on(&target, source),
            identifying: layers.identifying_since(&target, now).is_some(),
        }
    }
}

impl SupplyStatus {
    /// The `frame` has every chip's picture.
    pub(super) fn of(supply: &SupplySetup, frame: &Frame) -> Self {
        let pictures = || supply.chips.iter().map(|chip| &frame.pictures[*chip]);
        let drawn: f64 = pictures()
            .map(|picture| picture.chip.description.power.milliamps(&picture.levels))
            .sum();
        let wanted: f64 = pictures()
            .map(|picture| picture.chip.description.power.milliamps(&picture.own_levels))
            .sum();
        Self {
            name: supply.name.clone(),
            chips: pictures().map(|picture| picture.chip.name().to_owned()).collect(),
            milliamps: drawn.round() as u32,
            wanted_milliamps: wanted.round() as u32,
            max_milliamps: supply.max_milliamps,
            load: (drawn / f64::from(supply.max_milliamps) * 1e3).round() / 1e3,
            limited: pictures().any(|picture| picture.is_dimmed_by_supply()),
        }
    }
}

impl Controller {
    pub fn zones(&self) -> Vec<ZoneStatus> {
        let (layers, source) = (self.snapshot().layers.clone(), self.newest_source());
        let zones = layers.installation().zones.iter();
        zones.map(|zone| ZoneStatus::of(zone, &layers, &source, Instant::now())).collect()
    }

    pub fn zone(&self, name: &str) -> Result<ZoneStatus, Refusal> {
        let (layers, source) = (self.snapshot().layers.clone(), self.newest_source());
        let zone = layers.installation().zone(name).ok_or_else(|| Refusal::no_zone(name))?;
        Ok(ZoneStatus::of(zone, &layers, &source, Instant::now()))
    }

    pub fn places(&self, zone: &str) -> Result<Places, Refusal> {
        self.config()
            .installation
            .zone(zone)
            .map(|zone| Places::of(&zone.shape))
            .ok_or_else(|| Refusal::no_zone(zone))
    }
}
