//! What the self-test found.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::base::units::Address;
use crate::chips::BitErrors;
use crate::chips::catalog::ChipModel;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = SelfTestReport)]
pub struct Report {
    /// Every chip has passed.
    pub passed: bool,
    pub version: String,
    /// The kernel's release and the processor.
    pub system: String,
    pub chips: Vec<ChipReport>,
    pub buses: Vec<BusReport>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ChipReport {
    pub name: String,
    pub passed: bool,
    pub bus: String,
    pub model: ChipModel,
    pub address: Address,
    /// A strip chip's CHIP_ID.
    pub id: Option<u8>,
    /// What a matrix lets be read, by name.
    pub registers: BTreeMap<String, u8>,
    /// In patterns that were written and read back.
    pub bit_errors: u64,
    #[serde(flatten)]
    pub errors: BitErrors,
    pub failed_transfers: u64,
    /// Why it has not passed, and what to do.
    pub likely_cause: Option<String>,
    pub warning: Option<String>,
    /// With `visible`, what was shown on it.
    pub visible: Vec<VisibleCheck>,
}

/// A picture that tells whether something inferred about a chip holds.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct VisibleCheck {
    /// Its line under "What is inferred" in the manual's hardware page.
    pub inferred: String,
    /// What is seen if that holds.
    pub look_for: String,
    /// The setting that mends it if not.
    pub otherwise: String,
    /// `null` where only eyes can tell.
    pub holds: Option<bool>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct BusReport {
    pub name: String,
    pub device: String,
    pub simulated: bool,
    /// The kernel's name for it.
    pub adapter: Option<String>,
    /// As the config or the device tree gives it.
    pub speed_hz: Option<u32>,
    /// `null` if no chip on it has taken writes that are long enough to tell.
    pub measured_hz: Option<u32>,
    /// What the adapter adds to each transfer.
    pub call_overhead_us: Option<u32>,
    /// How long the chips hold the clock after each byte.
    pub stretch_us: Option<f64>,
    /// Frames a second when every pixel changes.
    pub full_change_fps: f64,
    /// The share of pixels, from 0 to 1, that may change at 25 frames a second.
    pub share_at_25_fps: f64,
    pub advice: Vec<Advice>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Advice {
    /// A line for the `[[bus]]`, if a setting is the remedy.
    pub setting: Option<String>,
    pub reason: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[schema(as = SelfTestProgress)]
pub struct Progress {
    pub chip: String,
    /// Its place among the `chips`, counted from 1.
    pub number: usize,
    pub chips: usize,
    /// What the chip should look like at this moment, if it is showing a picture.
    pub look_for: Option<String>,
}
