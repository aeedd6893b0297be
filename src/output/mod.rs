//! From frames to chips: a scheduler and a thread for each physical wire, adapters, and recovery.
//! It knows nothing of DMX or of layers.

pub mod schedule;
pub mod selftest;

mod adapter;
mod capacity;
mod chip;
mod chip_under_test;
mod device;
mod handover;
mod hardware;
mod linux;
mod report;
mod scan;
mod simulated;
mod single_chip;
mod timing;
mod wire;
mod wires;
mod wiring;
mod worker;

#[cfg(test)]
mod tests;

pub use adapter::{Adapter, DEVICES as SYSFS, i2c_devices};
pub use capacity::Outlook;
pub use device::Device;
pub use handover::{Handover, News, Stop};
pub use hardware::{DEAF_WHILE_RENDERING, Hardware, JOB_TIMEOUT, RunningBus, RunningChip};
pub use report::{BreathingStatus, Pace};
pub use scan::{Found, scan};
pub use simulated::SimulatedWires;
pub use single_chip::Chip;
pub use wires::{Runner, Wires};
pub use wiring::BusWiring;
