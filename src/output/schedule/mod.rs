//! Wanted picture + what the chips hold + wire model + time → ordered writes and SHOWs.
//!
//! Nothing here does I/O or reads a clock. An [`Agenda`] picks the frame, a [`Planner`] takes one
//! wire through it, and [`Lockstep`] holds several wires to the same one.

mod action;
mod adaptive;
mod agenda;
mod blocks;
mod chip_plan;
mod deafness;
mod difference;
mod lockstep;
mod lookahead;
mod maintenance;
mod path;
mod planner;
mod spans;
mod wire_model;

pub use action::Action;
pub use agenda::{Agenda, Round};
pub use chip_plan::{ChipPlan, Rules};
pub use deafness::Deafness;
pub use difference::{ChipLoad, WireLoad, whole_frame_time};
pub use lockstep::{Lockstep, Verdict};
pub use lookahead::useful_foresight;
pub use planner::{Deadline, Planner, Step};
pub use wire_model::WireModel;
