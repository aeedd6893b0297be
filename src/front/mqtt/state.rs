//! What a board tells the broker about itself.

use serde_json::{Value, json};

use crate::control::{ControlledBy, PlayerStatus, Status};

/// They move all the time, so they are read seldom.
#[derive(Clone, Copy, Debug, Default)]
pub struct Readings {
    pub amperes: f64,
    /// Of the slowest wire in use.
    pub fps: f64,
}

impl Readings {
    pub fn of(status: &Status) -> Self {
        let milliamps: f64 = status
            .chips
            .iter()
            .filter(|chip| chip.online)
            .fold(0.0, |sum, chip| sum + f64::from(chip.milliamps));
        let fps =
            status.buses.iter().map(|bus| bus.pace.fps).filter(|fps| *fps > 0.0).reduce(f64::min);
        Self {
            amperes: (milliamps / 10.0).round() / 100.0,
            fps: fps.unwrap_or(0.0).round().max(fps.map_or(0.0, |_| 1.0)),
        }
    }
}

pub fn has_console(status: &Status) -> bool {
    status.sources.universes.iter().any(|universe| !universe.sources.is_empty())
}

pub fn chips_offline(status: &Status) -> usize {
    status.chips.iter().filter(|chip| !chip.online).count()
}

pub fn summary(status: &Status, readings: Readings) -> Value {
    let PlayerStatus { state, sequence, playlist, .. } = &status.player;
    let zones = status.zones.iter().map(|zone| json!({"name": zone.name, "brightness": zone.brightness, "control": zone.control, "pattern": zone.pattern}));
    json!({
        "version": status.version,
        "master": status.master,
        "scene": status.scene,
        "player": {"state": state, "sequence": sequence, "playlist": playlist},
        "zones": Vec::from_iter(zones),
        "manual": status.chips.iter().any(|chip| chip.control == ControlledBy::Manual),
        "console": has_console(status),
        "chips_offline": chips_offline(status),
        "amperes": readings.amperes,
        "fps": readings.fps,
        "warnings": status.warnings,
    })
}
