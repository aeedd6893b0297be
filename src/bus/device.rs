//! A bus, real or simulated, and one chip driven on any bus without a scheduler.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use embedded_hal::i2c::{Error, ErrorKind, ErrorType, I2c, Operation};
use nix::errno::Errno;

use super::linux::{LinuxPort, explain_transfer};
use crate::chips::{ChipError, Diagnosis, Driver, Link, Port};
use crate::clock::Clock;
use crate::config::settings::Bus;
use crate::config::{ChipSetup, Config};
use crate::schedule::WireModel;
use crate::sim::{SimBus, SimError};
use crate::units::Level;

#[derive(Clone, Debug)]
pub enum Device {
    Linux(PathBuf),
    Simulated(SimBus),
}

impl Device {
    /// For use without a server. A simulated bus is a new one.
    pub fn of_bus(config: &Config, bus: &Bus) -> Self {
        let simulated =
            bus.is_simulated().then(|| SimBus::from_config(config, &bus.name)).flatten();
        simulated.map_or_else(|| Self::Linux(bus.device.clone().into()), Self::Simulated)
    }

    pub fn clock(&self) -> Clock {
        match self {
            Self::Linux(_) => Clock::real(),
            Self::Simulated(bus) => bus.clock().clone(),
        }
    }

    pub fn open(&self) -> Result<Box<Port>, ChipError> {
        Ok(match self {
            Self::Linux(path) => Box::new(LinuxPort::open(path)?),
            Self::Simulated(bus) => Box::new(SimPort(bus.clone())),
        })
    }
}

impl SimBus {
    /// The chips that `config` has on its bus of this name, simulated whatever the bus's device is.
    pub fn from_config(config: &Config, bus: &str) -> Option<Self> {
        let bus = config.settings.bus.iter().position(|known| known.name == bus)?;
        let simulated = Self::new(Clock::real());
        simulated.furnish(config, bus);
        Some(simulated)
    }

    /// Chips that the config no longer names stay on the bus, as real ones would.
    pub(crate) fn furnish(&self, config: &Config, bus: usize) {
        let settings = &config.settings.bus[bus];
        self.set_speed(settings.speed_hz);
        let configured: Vec<_> = config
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
            self.fit(address, model.name, model.simulate);
        }
    }
}

/// Gives the simulator's errors the numbers that Linux would, so that they are sorted in the same way.
struct SimPort(SimBus);

impl ErrorType for SimPort {
    type Error = ChipError;
}

impl I2c for SimPort {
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

/// Sorts any bus's errors into ours.
struct Sorted<I>(I);

impl<I> ErrorType for Sorted<I> {
    type Error = ChipError;
}

impl<I: I2c> I2c for Sorted<I> {
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), ChipError> {
        self.0.transaction(address, operations).map_err(|error| match error.kind() {
            ErrorKind::NoAcknowledge(_) => ChipError::NoAnswer,
            _ => ChipError::Bus(format!("the bus failed: {error:?}")),
        })
    }
}

/// One configured chip of any model, on any [`I2c`] bus. It writes whole pictures and waits out
/// each render, as the datasheets do; a [`Server`](crate::Server) is much faster.
///
/// ```
/// use lumabus::{Chip, Config, sim::SimBus};
///
/// let config: Config = r#"
///     bus = [{ name = "main", device = "sim" }]
///     chip = [{ name = "roof", bus = "main", model = "is3750", color_order = "GRB" }]
/// "#.parse()?;
/// let bus = SimBus::from_config(&config, "main").ok_or("no such bus")?;
/// let mut chip = Chip::new(&config, "roof", bus.clone()).ok_or("no such chip")?;
/// chip.start()?;
/// chip.show(&[65535, 0, 0])?;
/// assert_eq!(bus.lit(18)[..3], [0, 65535, 0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Chip<'bus> {
    setup: Arc<ChipSetup>,
    driver: Box<dyn Driver>,
    port: Box<dyn I2c<Error = ChipError> + Send + 'bus>,
    image: Vec<u8>,
    max_write: Option<usize>,
    wire: WireModel,
    shown_at: Instant,
    clock: Clock,
}

impl<'bus> Chip<'bus> {
    /// The chip of this name in `config`, if there is one.
    pub fn new(config: &Config, name: &str, i2c: impl I2c + Send + 'bus) -> Option<Self> {
        let setup = config.chips.iter().find(|chip| chip.name() == name)?;
        Some(Self::on_port(setup.clone(), Box::new(Sorted(i2c)), None, Clock::real()))
    }

    pub(crate) fn on_port(
        setup: Arc<ChipSetup>,
        port: Box<dyn I2c<Error = ChipError> + Send + 'bus>,
        max_write: Option<usize>,
        clock: Clock,
    ) -> Self {
        let driver = setup.build.driver.duplicate();
        Self {
            image: vec![0; driver.profile().len],
            max_write: setup.rules.within(max_write).max_write,
            wire: WireModel::new(None),
            shown_at: clock.now(),
            setup,
            driver,
            port,
            clock,
        }
    }

    fn parts(&mut self) -> (&mut dyn Driver, Link<'_>, &[u8], &Clock) {
        let link =
            Link { i2c: &mut *self.port, address: self.setup.address, max_write: self.max_write };
        (&mut *self.driver, link, &self.image, &self.clock)
    }

    fn wait_out_render(&self) {
        let render = self.driver.profile().render.map(|render| render.total);
        self.clock.sleep_until(self.shown_at + render.unwrap_or_default());
    }

    /// Sets the chip up. Returns a warning if it does not look like its model.
    pub fn start(&mut self) -> Result<Option<String>, ChipError> {
        self.wait_out_render();
        let (driver, mut link, ..) = self.parts();
        driver.start(&mut link)
    }

    /// Lights a picture: levels from 0 to 65535, pixel by pixel in the order R, G, B, W. Gamma and
    /// `max_milliamps` are not applied.
    pub fn show(&mut self, picture: &[Level]) -> Result<(), ChipError> {
        self.setup.build.encode(picture, &mut self.image);
        self.wait_out_render();
        let (driver, mut link, ..) = self.parts();
        driver.lead_in(&mut link)?;
        let (profile, mut offset) = (self.driver.profile(), 0);
        while offset < profile.len {
            let longest = profile.longest_write(self.max_write).min(self.wire.safe_bytes());
            let (len, began) = (longest.min(profile.len - offset), self.clock.now());
            let (driver, mut link, image, _) = self.parts();
            let written = driver.write(&mut link, offset, &image[offset..][..len]);
            written.inspect_err(|_| self.wire.observe_failure())?;
            self.wire.observe(profile.pointer_bytes + len, self.clock.now() - began);
            offset += len;
        }
        let (driver, mut link, ..) = self.parts();
        let shown =
            driver.show(&mut link, &[]).and_then(|()| driver.set_blackout(&mut link, false));
        self.shown_at = self.clock.now();
        shown
    }

    /// Finds a matrix's open and shorted LEDs, and restores its picture.
    pub fn diagnose(&mut self) -> Result<Diagnosis, ChipError> {
        let (driver, mut link, image, clock) = self.parts();
        driver.diagnose(&mut link, image, &|time| clock.sleep(time))
    }

    /// Puts a matrix into software shutdown, until the next [`Chip::start`].
    pub fn shut_down(&mut self) -> Result<(), ChipError> {
        let (driver, mut link, ..) = self.parts();
        driver.shut_down(&mut link)
    }
}
