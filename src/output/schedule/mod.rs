//! Wanted picture + what the chips hold + wire model + time → ordered writes and SHOWs.
//!
//! Nothing here does I/O or reads a clock. A [`Planner`] serves one wire; [`Lockstep`] holds
//! several to the same frame.

mod action;
mod adaptive;
mod chip_plan;
mod deafness;
mod lockstep;
mod maintenance;
mod planner;
mod spans;
mod wire_model;

pub use action::Action;
pub use chip_plan::{ChipPlan, Rules};
pub use deafness::Deafness;
pub use lockstep::{Lockstep, Verdict};
pub use planner::{Planner, Step};
pub use wire_model::WireModel;
