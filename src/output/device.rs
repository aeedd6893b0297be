//! A bus, real or simulated.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use nix::errno::Errno;

use super::adapter::{self, Adapter};
use super::linux::{LinuxI2c, explain_transfer};
use crate::base::clock::Clock;
use crate::chips::{ChipError, I2cBus};
use crate::config::Config;
use crate::config::settings::Bus;
use crate::sim::{SimBus, SimError};

#[derive(Clone, Debug)]
pub enum Device {
    Linux(Arc<LinuxDevice>),
    Simulated(SimBus),
}

#[derive(Debug)]
pub struct LinuxDevice {
    path: PathBuf,
    /// Where the path led when its wire was chosen.
    adapter: Adapter,
    sysfs: PathBuf,
}

impl Device {
    pub fn linux(path: &str) -> Self {
        let sysfs = adapter::DEVICES.as_ref();
        Self::linux_as(path, Adapter::of(path.as_ref(), sysfs), sysfs)
    }

    /// It opens only for as long as the path leads to this adapter.
    pub(super) fn linux_as(path: &str, adapter: Adapter, sysfs: &Path) -> Self {
        Self::Linux(Arc::new(LinuxDevice { path: path.into(), adapter, sysfs: sysfs.to_owned() }))
    }

    /// For use without a server. A simulated bus is a new one.
    pub fn of_bus(config: &Config, bus: &Bus) -> Self {
        let simulated =
            bus.is_simulated().then(|| SimBus::from_config(config, &bus.name)).flatten();
        simulated.map_or_else(|| Self::linux(&bus.device), Self::Simulated)
    }

    pub fn simulated(&self) -> Option<&SimBus> {
        if let Self::Simulated(bus) = self { Some(bus) } else { None }
    }

    /// Two channels of a multiplexer are not.
    pub fn is_same_bus(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Linux(one), Self::Linux(other)) => one.adapter.node == other.adapter.node,
            (Self::Simulated(one), Self::Simulated(other)) => one.is_same(other),
            _ => false,
        }
    }

    pub fn clock(&self) -> Clock {
        self.simulated().map_or_else(Clock::real, |bus| bus.clock().clone())
    }

    pub fn open(&self) -> Result<Box<I2cBus>, ChipError> {
        match self {
            // A link that has just appeared may lead to a wire that another thread drives.
            Self::Linux(device)
                if device.path.exists()
                    && Adapter::of(&device.path, &device.sysfs) != device.adapter =>
            {
                Err(ChipError::Bus(format!(
                    "{} has just appeared or changed",
                    device.path.display()
                )))
            }
            Self::Linux(device) => Ok(Box::new(LinuxI2c::open(&device.path)?)),
            Self::Simulated(bus) => Ok(Box::new(SimI2c(bus.clone()))),
        }
    }
}

impl SimBus {
    /// The chips that `config` has on its bus of this name, simulated whatever the bus's device is.
    pub fn from_config(config: &Config, bus: &str) -> Option<Self> {
        let bus = config.settings.bus.iter().position(|known| known.name == bus)?;
        let simulated = Self::new(Clock::real());
        simulated.populate(config, bus);
        Some(simulated)
    }

    /// Chips that the config no longer names stay on the bus, as real ones would.
    pub(crate) fn populate(&self, config: &Config, bus: usize) {
        let settings = &config.settings.bus[bus];
        self.set_speed(settings.speed_hz);
        let configured: Vec<_> = config
            .installation
            .chips
            .iter()
            .filter(|chip| chip.bus == bus)
            .map(|chip| (chip.address, chip.settings.model))
            .collect();
        let others = settings.sim_chips.iter().map(|chip| (chip.address, chip.model));
        for (address, model) in others
            .filter(|(address, _)| configured.iter().all(|(taken, _)| taken != address))
            .chain(configured.clone())
        {
            self.fit(address, model.name);
        }
    }
}

/// Gives the simulator's errors the numbers that Linux would, so that they are sorted in the same way.
struct SimI2c(SimBus);

impl ErrorType for SimI2c {
    type Error = ChipError;
}

impl I2c for SimI2c {
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), ChipError> {
        let began = self.0.clock().now();
        self.0.transaction(address, operations).map_err(|error| {
            let errno = match error {
                SimError::Nack => Errno::EREMOTEIO,
                SimError::TimedOut => Errno::ETIMEDOUT,
                SimError::Gone => Errno::ENODEV,
                SimError::ArbitrationLost => Errno::EAGAIN,
                SimError::TooLong => Errno::EOPNOTSUPP,
            };
            explain_transfer("the simulated bus".as_ref(), errno, self.0.clock().now() - began)
        })
    }
}
