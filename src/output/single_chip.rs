//! One chip driven on any bus, without a scheduler.

use std::sync::Arc;
use std::time::Instant;

use embedded_hal::i2c::{Error, ErrorKind, ErrorType, I2c, Operation};

use super::schedule::WireModel;
use crate::base::clock::Clock;
use crate::base::units::Level;
use crate::chips::{ChipError, Diagnosis, Driver, Link};
use crate::config::{ChipSetup, Config};

/// Sorts any bus's errors into ours.
struct ForeignI2c<I>(I);

impl<I> ErrorType for ForeignI2c<I> {
    type Error = ChipError;
}

impl<I: I2c> I2c for ForeignI2c<I> {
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
    i2c: Box<dyn I2c<Error = ChipError> + Send + 'bus>,
    image: Vec<u8>,
    max_write: Option<usize>,
    wire: WireModel,
    shown_at: Instant,
    clock: Clock,
}

impl<'bus> Chip<'bus> {
    /// The chip of this name in `config`, if there is one.
    pub fn new(config: &Config, name: &str, i2c: impl I2c + Send + 'bus) -> Option<Self> {
        let setup = config.installation.chip(name)?;
        let max_write = config.settings.bus[setup.bus].max_write;
        Some(Self::on_bus(setup.clone(), Box::new(ForeignI2c(i2c)), max_write, Clock::real()))
    }

    pub(crate) fn on_bus(
        setup: Arc<ChipSetup>,
        i2c: Box<dyn I2c<Error = ChipError> + Send + 'bus>,
        max_write: Option<usize>,
        clock: Clock,
    ) -> Self {
        let driver = setup.description.registers.driver();
        Self {
            image: vec![0; setup.description.registers.profile().len],
            max_write,
            wire: WireModel::new(None),
            shown_at: clock.now(),
            setup,
            driver,
            i2c,
            clock,
        }
    }

    fn parts(&mut self) -> (&mut dyn Driver, Link<'_>, &[u8], &Clock) {
        let link =
            Link { i2c: &mut *self.i2c, address: self.setup.address, max_write: self.max_write };
        (&mut *self.driver, link, &self.image, &self.clock)
    }

    fn wait_out_render(&self) {
        let render = self.setup.description.registers.profile().render.map(|render| render.total);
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
        self.setup.description.encode(picture, &mut self.image);
        self.wait_out_render();
        let (driver, mut link, ..) = self.parts();
        driver.lead_in(&mut link)?;
        let (profile, mut offset) = (self.setup.description.registers.profile(), 0);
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
