//! Gets at a chip, through its running wire or on a bus that is opened for the purpose.

use crate::chips::{ChipError, Link};
use crate::config::ChipSetup;
use crate::output::chip_under_test::{ChipUnderTest, WriteTimes};
use crate::output::{Device, RunningChip};

pub enum ChipAccess<'a> {
    Wire(&'a RunningChip),
    Bus(&'a Device, &'a ChipSetup),
}

impl ChipAccess<'_> {
    /// Adds the times of the `work`'s writes to `times`.
    pub fn with_chip<T: Send + 'static>(
        &self,
        max_write: Option<usize>,
        times: &mut WriteTimes,
        work: impl FnOnce(&mut ChipUnderTest) -> Result<T, ChipError> + Send + 'static,
    ) -> Result<T, ChipError> {
        let work = move |chip: &mut ChipUnderTest| {
            chip.max_write = max_write;
            (work(chip), chip.take_write_times())
        };
        let (outcome, writes) = match self {
            Self::Wire(chip) => chip
                .ask(|wire, id| wire.with_chip(id, work))
                .unwrap_or_else(|| Err(ChipError::Bus("the bus is busy or stuck".into())))?,
            Self::Bus(device, setup) => {
                let (mut i2c, mut driver) = (device.open()?, setup.description.registers.driver());
                let mut link = Link { i2c: &mut *i2c, address: setup.address, max_write };
                work(&mut ChipUnderTest::new(
                    &mut *driver,
                    setup.description.registers.profile(),
                    &mut link,
                    &device.clock(),
                    false,
                ))
            }
        };
        times.extend(writes);
        outcome
    }
}
