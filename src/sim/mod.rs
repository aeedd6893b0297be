//! A bus of chips modelled from the wire's side. It shares no code with the drivers: what a
//! simulated LED shows is decoded from the bytes that were sent.

pub(crate) mod is31fl3756;
pub(crate) mod is32fl37xx;
pub(crate) mod is375x;

mod bus;
mod device;
mod fault;

pub use bus::SimBus;
pub(crate) use device::{Device, Log, Timing, level_of};
pub use fault::{Fault, SimError};
