//! The simulated wire: it carries messages to the chips, takes their time, and can be given faults.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use parking_lot::Mutex;

use super::{Device, Fault, Log, SimError, Timing};
use crate::base::clock::Clock;
use crate::base::units::{Address, Level};

/// Linux's limit on one transfer.
const TIMEOUT: Duration = Duration::from_secs(1);

#[derive(Debug)]
struct Slot {
    model: &'static str,
    device: Box<dyn Device>,
    plugged: bool,
    is_deaf_while_rendering: bool,
    /// The bits that are cleared, and those that are flipped.
    garble: (u8, u8),
    log: Log,
}

#[derive(Debug, Default)]
struct Wire {
    clock_time: Duration,
    stretch: Duration,
    call_cost: Duration,
    nack_as_timeout: bool,
    longest_write: Option<usize>,
    slots: BTreeMap<u8, Slot>,
    clocks: u64,
    cut_after: Option<usize>,
    fail_after: Option<usize>,
    reset_after: Option<(u8, usize)>,
    outage: Option<Fault>,
    #[cfg(test)]
    writes: Option<Vec<(u8, Vec<u8>)>>,
}

/// A simulated I2C bus. Each transfer blocks for as long as its bits would take. Clones are
/// handles to the same bus.
#[derive(Clone, Debug)]
pub struct SimBus {
    wire: Arc<Mutex<Wire>>,
    clock: Clock,
}

impl SimBus {
    pub(crate) fn new(clock: Clock) -> Self {
        let bus = Self { wire: Arc::default(), clock };
        bus.set_speed(None);
        bus
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.wire, &other.wire)
    }

    pub(crate) fn clock(&self) -> &Clock {
        &self.clock
    }

    pub(crate) fn set_speed(&self, hz: Option<u32>) {
        self.wire.lock().clock_time = Duration::from_secs(1) / hz.unwrap_or(1_000_000).max(1);
    }

    /// Puts a chip on the bus, unless one of that model is there already.
    pub(crate) fn fit(&self, address: Address, model: &'static str) {
        let slots = &mut self.wire.lock().slots;
        if slots.get(&address.0).is_none_or(|slot| slot.model != model)
            && let Some(device) = super::chip_named(model)
        {
            slots.insert(
                address.0,
                Slot {
                    model,
                    device,
                    plugged: true,
                    is_deaf_while_rendering: false,
                    garble: (0, 0),
                    log: Log::default(),
                },
            );
        }
    }

    /// Makes something go wrong. A fault for an address with no chip does nothing.
    pub fn inject(&self, fault: Fault) {
        let mut wire = self.wire.lock();
        let mut at =
            |address, change: &dyn Fn(&mut Slot)| wire.slots.get_mut(&address).map_or((), change);
        match fault {
            Fault::Unplug(address) | Fault::Replug(address) | Fault::Reset(address) => {
                at(address, &|slot| {
                    slot.device.power_cycle();
                    slot.plugged = match fault {
                        Fault::Reset(_) => slot.plugged,
                        _ => fault == Fault::Replug(address),
                    };
                })
            }
            Fault::FlipBit(address, offset) => at(address, &|slot| slot.device.flip_bit(offset)),
            Fault::Open(address, led) => at(address, &|slot| slot.log.open.push(led)),
            Fault::Short(address, led) => at(address, &|slot| slot.log.short.push(led)),
            Fault::CutWrite(bytes) => wire.cut_after = Some(bytes),
            Fault::FailAfter(transfers) => wire.fail_after = Some(transfers),
            Fault::ResetAfter(address, transfers) => wire.reset_after = Some((address, transfers)),
            Fault::Hang(_) | Fault::Vanish | Fault::HoldSda | Fault::Panic => {
                wire.outage = Some(fault)
            }
            Fault::Mend => wire.outage = None,
            Fault::DeafWhileRendering(address) => {
                at(address, &|slot| slot.is_deaf_while_rendering = true)
            }
            Fault::Garble(address, cleared, flipped) => {
                at(address, &|slot| slot.garble = (cleared, flipped))
            }
            Fault::Clock(hz) => wire.clock_time = Duration::from_secs(1) / hz.max(1),
            Fault::Stretch(time) => wire.stretch = time,
            Fault::CallCost(time) => wire.call_cost = time,
            Fault::NackAsTimeout => wire.nack_as_timeout = true,
            Fault::LimitWrites(bytes) => wire.longest_write = Some(bytes),
        }
    }

    /// How bright each LED of the chip is, from 0 to 65535: along a strip, or along the CS lines of
    /// a matrix's SW1 and then SW2.
    pub fn lit(&self, address: u8) -> Vec<Level> {
        let wire = self.wire.lock();
        wire.slots.get(&address).map(|slot| slot.device.lit(self.clock.now())).unwrap_or_default()
    }

    /// What the chips were sent that their datasheets forbid or leave undefined.
    pub fn misuse(&self) -> Vec<String> {
        self.wire.lock().slots.values().flat_map(|slot| slot.log.misuse.clone()).collect()
    }

    /// The clocks that the wire has carried.
    pub fn clocks(&self) -> u64 {
        self.wire.lock().clocks
    }

    /// The time and the bytes of each picture that a strip has rendered since the last call. Nothing
    /// is recorded before the first.
    pub fn take_shows(&self, address: u8) -> Vec<(Instant, Vec<u8>)> {
        let mut wire = self.wire.lock();
        let pictures =
            wire.slots.get_mut(&address).and_then(|slot| slot.log.pictures.replace(Vec::new()));
        pictures.unwrap_or_default()
    }

    #[cfg(test)]
    pub(crate) fn starts(&self, address: u8) -> u64 {
        self.wire.lock().slots[&address].log.starts
    }

    /// Like [`SimBus::take_shows`], for every write and its address.
    #[cfg(test)]
    pub(crate) fn take_writes(&self) -> Vec<(u8, Vec<u8>)> {
        self.wire.lock().writes.replace(Vec::new()).unwrap_or_default()
    }
}

impl Slot {
    fn garbled<'a>(&self, message: &'a [u8]) -> Cow<'a, [u8]> {
        let (mut message, (cleared, flipped)) = (Cow::Borrowed(message), self.garble);
        if self.garble != (0, 0) {
            let hit = message.to_mut().iter_mut().skip(49).step_by(50);
            hit.for_each(|byte| *byte = *byte & !cleared ^ flipped);
        }
        message
    }
}

impl Wire {
    /// The time of so many clocks, of which nine make a byte.
    fn time(&self, clocks: u32) -> Duration {
        self.clock_time * clocks + self.stretch * (clocks / 9)
    }

    /// Why the adapter does not get through the transfer, and how long that takes it.
    fn refusal(&self, operations: &[Operation]) -> Option<(Duration, SimError)> {
        let bytes = |operation: &Operation| match operation {
            Operation::Read(bytes) => (0, bytes.len()),
            Operation::Write(bytes) => (bytes.len(), 0),
        };
        let all: usize =
            operations.iter().map(bytes).map(|(written, read)| 1 + written + read).sum();
        let is_too_long = |limit| operations.iter().any(|operation| bytes(operation).0 > limit);
        Some(match self.outage {
            Some(Fault::Hang(time)) => (time, SimError::TimedOut),
            Some(Fault::Panic) => panic!("a simulated bug"),
            Some(Fault::HoldSda) => (self.time(1), SimError::ArbitrationLost),
            Some(_) => (Duration::ZERO, SimError::Gone),
            None if self.longest_write.is_some_and(is_too_long) => {
                (Duration::ZERO, SimError::TooLong)
            }
            None if self.time(9 * all as u32) > TIMEOUT => (TIMEOUT, SimError::TimedOut),
            None => return None,
        })
    }

    /// Returns the clocks that the transfer took, however it ended.
    fn carry(
        &mut self,
        start: Instant,
        address: u8,
        operations: &mut [Operation],
    ) -> (u32, Result<(), SimError>) {
        const START_AND_ADDRESS: u32 = 10;
        const STOP: u32 = 1;
        if let Some(slot) = self
            .reset_after
            .filter(|(_, after)| *after == 0)
            .and_then(|(address, _)| self.slots.get_mut(&address))
        {
            slot.device.power_cycle();
        }
        self.reset_after =
            self.reset_after.and_then(|(address, after)| Some((address, after.checked_sub(1)?)));
        let fails = self.fail_after == Some(0);
        self.fail_after = self.fail_after.and_then(|transfers| transfers.checked_sub(1));
        let (clock_time, stretch) = (self.clock_time, self.stretch);
        let answers = |slot: &&mut Slot| {
            slot.plugged
                && !fails
                && !(slot.is_deaf_while_rendering && slot.device.is_rendering(start))
        };
        let Some(slot) = self.slots.get_mut(&address).filter(answers) else {
            return (START_AND_ADDRESS + STOP, Err(SimError::Nack));
        };
        let mut clocks = 0;
        for operation in operations {
            clocks += START_AND_ADDRESS;
            let timing = Timing {
                start: start + clock_time * clocks + stretch * (clocks / 9),
                byte: clock_time * 9 + stretch,
            };
            match operation {
                Operation::Read(bytes) => {
                    slot.device.read(timing.start, bytes, &mut slot.log);
                    clocks += 9 * bytes.len() as u32;
                }
                Operation::Write(message) => {
                    let cut = self.cut_after.take_if(|after| message.len() > *after);
                    let arrived = &message[..cut.unwrap_or(message.len())];
                    #[cfg(test)]
                    self.writes
                        .iter_mut()
                        .for_each(|writes| writes.push((address, arrived.to_vec())));
                    clocks += 9 * arrived.len() as u32;
                    let arrived = slot.garbled(arrived);
                    if !slot.device.write(timing, &arrived, &mut slot.log) || cut.is_some() {
                        return (clocks + STOP, Err(SimError::Nack));
                    }
                }
            }
        }
        (clocks + STOP, Ok(()))
    }
}

impl ErrorType for SimBus {
    type Error = SimError;
}

impl I2c for SimBus {
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), SimError> {
        let start = self.clock.now();
        let mut wire = self.wire.lock();
        let (took, outcome) = match wire.refusal(operations) {
            Some((took, error)) => (took, Err(error)),
            None => {
                let (call_cost, nack_as_timeout) = (wire.call_cost, wire.nack_as_timeout);
                let (clocks, outcome) = wire.carry(start + call_cost, address, operations);
                wire.clocks += u64::from(clocks);
                let outcome =
                    outcome.map_err(|nack| if nack_as_timeout { SimError::TimedOut } else { nack });
                (call_cost + wire.time(clocks), outcome)
            }
        };
        drop(wire);
        self.clock.sleep_until(start + took);
        outcome
    }
}
