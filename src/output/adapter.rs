//! What the kernel says about an I2C adapter.

use std::fs;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use nix::sys::stat::{major, minor};

use crate::config::is_i2c_device;
use crate::config::settings::Bus;

pub const DEVICES: &str = "/sys/bus/i2c/devices";

const I2C_DEV_MAJOR: u64 = 89;
/// A Pi 0 to 4's adapter, in its name or its device tree node.
const OLDER_PIS: [&str; 3] = ["bcm2835", "bcm2708", "bcm2711"];
/// The start of an adapter's name, and the bytes that it takes in one write.
const WRITE_LIMITS: [(&str, usize); 1] = [("CP2112", 61)];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Adapter {
    /// The adapter that drives the physical wire: another one for a multiplexer's channel.
    pub wire: String,
    /// Its own `i2c-N`, whatever link leads to it.
    pub node: String,
    pub name: Option<String>,
    /// USB and GPIO buses have none, and Docker hides the device tree.
    pub device_tree_hz: Option<u32>,
    pub mishandles_clock_stretching: bool,
    pub max_write: Option<usize>,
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
        // In a container the node can have any name, but it keeps its number.
        let node = device.metadata().ok().filter(|node| node.file_type().is_char_device());
        let own = match node.map(|node| node.rdev()).filter(|id| major(*id) == I2C_DEV_MAJOR) {
            Some(id) => sysfs.join(format!("i2c-{}", minor(id))),
            None => sysfs.join(device.file_name().unwrap_or_default()),
        };
        let own = own.canonicalize().unwrap_or(own);
        let is_root = |folder: &&Path| {
            number_of(folder).is_some() && folder.join("mux_device").symlink_metadata().is_err()
        };
        let root = own.ancestors().find(is_root).unwrap_or(&own);

        let property = |name: &str| fs::read(root.join("of_node").join(name)).unwrap_or_default();
        let compatible = String::from_utf8_lossy(&property("compatible")).into_owned();
        let name_of =
            |adapter: &Path| Some(fs::read_to_string(adapter.join("name")).ok()?.trim().to_owned());
        let driver = name_of(root).unwrap_or_default();
        Self {
            wire: root.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            node: own.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            name: name_of(&own),
            device_tree_hz: property("clock-frequency")
                .try_into()
                .ok()
                .map(u32::from_be_bytes)
                .filter(|hz| *hz > 0),
            mishandles_clock_stretching: OLDER_PIS.iter().any(|chip| {
                driver.starts_with(chip) || compatible.contains(&format!("{chip}-i2c"))
            }),
            max_write: WRITE_LIMITS
                .iter()
                .find(|(name, _)| driver.starts_with(name))
                .map(|(_, bytes)| *bytes),
        }
    }
}

fn number_of(path: &Path) -> Option<u32> {
    path.file_name()?.to_str()?.strip_prefix("i2c-")?.parse().ok()
}

/// Every `/dev/i2c-…` that is not a link to another, in order.
pub fn i2c_devices() -> Vec<PathBuf> {
    let entries = fs::read_dir("/dev").into_iter().flatten().flatten();
    let is_node = |path: &PathBuf| {
        number_of(path).is_some()
            || (path.to_str().is_some_and(is_i2c_device) && !path.is_symlink())
    };
    let mut devices: Vec<_> = entries.map(|entry| entry.path()).filter(is_node).collect();
    devices.sort_by_key(|path| number_of(path));
    devices
}
