//! What every chip model has in common.

use std::fmt::Debug;
use std::time::{Duration, Instant};

use crate::base::units::{Led, Level};

/// When a message's bytes pass on the wire.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    /// The end of the address byte.
    pub start: Instant,
    pub byte: Duration,
}

impl Timing {
    /// The moment at which `count` bytes have arrived.
    pub fn after(self, count: usize) -> Instant {
        self.start + self.byte * count as u32
    }
}

/// What a chip has been through, for tests to look at. It outlasts a power cycle.
#[derive(Debug, Default)]
pub struct Log {
    /// The first few things that the datasheet forbids or leaves undefined.
    pub misuse: Vec<String>,
    /// Renders or breaths that were started.
    pub starts: u64,
    /// While it is `Some`, gathers the time and the LEDs of each render.
    pub pictures: Option<Vec<(Instant, Vec<u8>)>>,
    pub open: Vec<Led>,
    pub short: Vec<Led>,
}

impl Log {
    pub fn misuse(&mut self, what: String) {
        if self.misuse.len() < 32 {
            self.misuse.push(what);
        }
    }
}

/// A chip on the wire.
pub trait Device: Debug + Send {
    /// Takes a write. Returns whether every byte was acknowledged.
    fn write(&mut self, timing: Timing, message: &[u8], log: &mut Log) -> bool;

    fn read(&mut self, now: Instant, bytes: &mut [u8], log: &mut Log);

    fn is_rendering(&self, _now: Instant) -> bool {
        false
    }

    fn power_cycle(&mut self);

    /// Upsets the lowest bit of one of the registers that hold the picture.
    fn flip_bit(&mut self, offset: usize);

    /// How bright each LED is: along the strip, or along the CS lines of SW1 and then SW2.
    fn lit(&self, now: Instant) -> Vec<Level>;
}

pub fn level_of(duty: f64) -> Level {
    (duty * f64::from(Level::MAX)).round() as Level
}
