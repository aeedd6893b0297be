//! Wanted picture + what the chips hold + wire model + time → ordered writes and SHOWs.
//!
//! Nothing here does I/O or reads a clock. A [`Planner`] serves one wire; [`Lockstep`] holds
//! several to the same frame.

mod adaptive;
mod capacity;
mod chores;
mod deafness;
mod lane;
mod lockstep;
mod planner;
mod spans;
mod wire_model;

pub use capacity::Capacity;
pub use deafness::Deafness;
pub use lane::{Lane, Profile, Render, Rules};
pub use lockstep::{Lockstep, Verdict};
pub use planner::{Action, Planner, Step};
pub use wire_model::{Traffic, WireModel};
