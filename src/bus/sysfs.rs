//! What the kernel says about an I2C adapter.

use std::fs;
use std::path::{Path, PathBuf};

use crate::config::settings::Bus;

pub const DEVICES: &str = "/sys/bus/i2c/devices";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Adapter {
    /// The adapter that drives the physical wire: another one for a multiplexer's channel.
    pub wire: String,
    pub name: Option<String>,
    /// USB and GPIO buses have none.
    pub device_tree_hz: Option<u32>,
    pub mishandles_clock_stretching: bool,
}

impl Adapter {
    /// Each simulated bus is a wire of its own.
    pub fn of_bus(bus: &Bus, sysfs: &Path) -> Self {
        if bus.is_simulated() {
            Self { wire: format!("sim {}", bus.name), ..Self::default() }
        } else {
            Self::of(bus.device.as_ref(), sysfs)
        }
    }

    pub fn of(device: &Path, sysfs: &Path) -> Self {
        let device = device.canonicalize().unwrap_or_else(|_| device.to_owned());
        let own = sysfs.join(device.file_name().unwrap_or_default());
        let own = own.canonicalize().unwrap_or(own);
        let is_root = |folder: &&Path| {
            number_of(folder).is_some() && folder.join("mux_device").symlink_metadata().is_err()
        };
        let root = own.ancestors().find(is_root).unwrap_or(&own);

        let property = |name: &str| fs::read(root.join("of_node").join(name)).unwrap_or_default();
        let compatible = String::from_utf8_lossy(&property("compatible")).into_owned();
        Self {
            wire: root.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            name: fs::read_to_string(own.join("name")).ok().map(|name| name.trim().to_owned()),
            device_tree_hz: property("clock-frequency")
                .try_into()
                .ok()
                .map(u32::from_be_bytes)
                .filter(|hz| *hz > 0),
            mishandles_clock_stretching: ["bcm2835-i2c", "bcm2708-i2c", "bcm2711-i2c"]
                .iter()
                .any(|chip| compatible.contains(chip)),
        }
    }
}

fn number_of(path: &Path) -> Option<u32> {
    path.file_name()?.to_str()?.strip_prefix("i2c-")?.parse().ok()
}

/// Every `/dev/i2c-N`, in order.
pub fn i2c_devices() -> Vec<PathBuf> {
    let entries = fs::read_dir("/dev").into_iter().flatten().flatten();
    let mut devices: Vec<_> =
        entries.map(|entry| entry.path()).filter(|path| number_of(path).is_some()).collect();
    devices.sort_by_key(|path| number_of(path));
    devices
}
