//! A chip while the self-test has it, from a running wire or on a bus that is opened for the purpose.

use std::time::Duration;

use embedded_hal::i2c::{ErrorType, I2c, Operation};

use crate::bus::{Device, RunningChip};
use crate::chips::{ChipError, Driver, Link};
use crate::clock::Clock;
use crate::config::ChipSetup;
use crate::units::Address;

/// The length and the time of each write that went through.
pub type WriteTimes = Vec<(usize, Duration)>;

pub struct Loan<'a> {
    driver: &'a mut dyn Driver,
    stopwatch: Stopwatch<'a>,
    address: Address,
    pub max_write: Option<usize>,
    pub clock: &'a Clock,
    /// A wire has set it up, and will write its picture again if it is disturbed.
    pub is_running: bool,
    /// It may no longer hold what it did.
    pub is_disturbed: bool,
}

impl<'a> Loan<'a> {
    pub fn new(
        driver: &'a mut dyn Driver,
        link: &'a mut Link,
        clock: &'a Clock,
        is_running: bool,
    ) -> Self {
        let (address, max_write) = (link.address, link.max_write);
        let stopwatch = Stopwatch { i2c: &mut *link.i2c, clock, writes: Vec::new() };
        Self { driver, stopwatch, address, max_write, clock, is_running, is_disturbed: false }
    }

    pub fn parts(&mut self) -> (&mut dyn Driver, Link<'_>) {
        (
            self.driver,
            Link { i2c: &mut self.stopwatch, address: self.address, max_write: self.max_write },
        )
    }

    /// In as many writes as the adapter needs.
    pub fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<(), ChipError> {
        let (driver, mut link) = self.parts();
        let longest = driver.profile().longest_write(link.max_write).min(super::BLOCK);
        let mut pieces = bytes.chunks(longest).zip((offset..).step_by(longest));
        pieces.try_for_each(|(piece, offset)| driver.write(&mut link, offset, piece))
    }

    pub fn read(&mut self, offset: usize, len: usize) -> Result<Vec<u8>, ChipError> {
        let ((driver, mut link), mut bytes) = (self.parts(), vec![0; len]);
        let mut pieces = bytes.chunks_mut(super::BLOCK).zip((offset..).step_by(super::BLOCK));
        pieces.try_for_each(|(piece, offset)| driver.read(&mut link, offset, piece)).map(|()| bytes)
    }
}

struct Stopwatch<'a> {
    i2c: &'a mut dyn I2c<Error = ChipError>,
    clock: &'a Clock,
    writes: WriteTimes,
}

impl ErrorType for Stopwatch<'_> {
    type Error = ChipError;
}

impl I2c for Stopwatch<'_> {
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), ChipError> {
        let began = self.clock.now();
        self.i2c.transaction(address, operations)?;
        if let [Operation::Write(bytes)] = operations {
            self.writes.push((bytes.len(), self.clock.now() - began));
        }
        Ok(())
    }
}

/// The way to a chip.
pub enum Lender<'a> {
    Wire(&'a RunningChip),
    Bus(&'a Device, &'a ChipSetup),
}

impl Lender<'_> {
    /// Adds the times of the `work`'s writes to `times`.
    pub fn lend<T: Send + 'static>(
        &self,
        max_write: Option<usize>,
        times: &mut WriteTimes,
        work: impl FnOnce(&mut Loan) -> Result<T, ChipError> + Send + 'static,
    ) -> Result<T, ChipError> {
        let work = move |loan: &mut Loan| {
            loan.max_write = max_write;
            (work(loan), std::mem::take(&mut loan.stopwatch.writes))
        };
        let (outcome, writes) = match self {
            Self::Wire(chip) => chip
                .ask(|wire, id| wire.lend(id, work))
                .unwrap_or_else(|| Err(ChipError::Bus("the bus is busy or stuck".into())))?,
            Self::Bus(device, setup) => {
                let (mut port, mut driver) = (device.open()?, setup.build.driver.duplicate());
                let mut link = Link { i2c: &mut *port, address: setup.address, max_write };
                work(&mut Loan::new(&mut *driver, &mut link, &device.clock(), false))
            }
        };
        times.extend(writes);
        outcome
    }
}
