//! A chip while the self-test has it to itself.

use std::time::Duration;

use embedded_hal::i2c::{ErrorType, I2c, Operation};

use crate::base::clock::Clock;
use crate::base::units::Address;
use crate::chips::{ChipError, Driver, Link, Profile};

/// The most bytes in one transfer. At 10 kHz they take under a quarter of a second.
pub const BLOCK: usize = 240;

/// The length and the time of each write that went through.
pub type WriteTimes = Vec<(usize, Duration)>;

pub struct ChipUnderTest<'a> {
    driver: &'a mut dyn Driver,
    profile: Profile,
    stopwatch: Stopwatch<'a>,
    address: Address,
    pub max_write: Option<usize>,
    pub clock: &'a Clock,
    /// A wire has set it up, and will write its picture again if it is disturbed.
    pub is_running: bool,
    /// It may no longer hold what it did.
    pub is_disturbed: bool,
}

impl<'a> ChipUnderTest<'a> {
    pub fn new(
        driver: &'a mut dyn Driver,
        profile: Profile,
        link: &'a mut Link,
        clock: &'a Clock,
        is_running: bool,
    ) -> Self {
        let (address, max_write) = (link.address, link.max_write);
        let stopwatch = Stopwatch { i2c: &mut *link.i2c, clock, writes: Vec::new() };
        Self {
            driver,
            profile,
            stopwatch,
            address,
            max_write,
            clock,
            is_running,
            is_disturbed: false,
        }
    }

    pub fn take_write_times(&mut self) -> WriteTimes {
        std::mem::take(&mut self.stopwatch.writes)
    }

    pub fn parts(&mut self) -> (&mut dyn Driver, Link<'_>) {
        (
            self.driver,
            Link { i2c: &mut self.stopwatch, address: self.address, max_write: self.max_write },
        )
    }

    /// In as many writes as the adapter needs.
    pub fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<(), ChipError> {
        let longest = self.profile.longest_write(self.max_write).min(BLOCK);
        let (driver, mut link) = self.parts();
        let mut pieces = bytes.chunks(longest).zip((offset..).step_by(longest));
        pieces.try_for_each(|(piece, offset)| driver.write(&mut link, offset, piece))
    }

    pub fn read(&mut self, offset: usize, len: usize) -> Result<Vec<u8>, ChipError> {
        let ((driver, mut link), mut bytes) = (self.parts(), vec![0; len]);
        let mut pieces = bytes.chunks_mut(BLOCK).zip((offset..).step_by(BLOCK));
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
