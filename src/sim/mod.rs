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

/// A new chip of the model that the config calls by this name.
pub(crate) fn chip_named(model: &str) -> Option<Box<dyn Device>> {
    Some(match model {
        "is3752" => is375x::is3752(),
        "is3750" => is375x::is3750(),
        "is31fl3756" => is31fl3756::is31fl3756(),
        "is32fl3738" => is32fl37xx::is32fl3738(),
        "is32fl3740" => is32fl37xx::is32fl3740(),
        _ => return None,
    })
}
