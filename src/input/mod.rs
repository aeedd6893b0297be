//! From datagrams to frames: the protocols, merging, the patch, the Art-Net node and hints, with the
//! sockets at their edge. It knows nothing of effects or of chips.

pub mod merge;
pub mod net;
pub mod patch;
pub mod protocol;
pub mod rdm;

mod ddp_extent;
mod delay;
mod frame;
mod handle;
mod hints;
mod learn;
mod node;
mod phases;
mod receiver;
mod report;
mod shared;
mod triggers;

#[cfg(test)]
mod tests;

pub use delay::DelayLine;
pub use frame::ConsoleFrame;
pub use handle::InputHandle;
pub use hints::{Hint, HintKind};
pub use learn::{Learner, Learnt};
pub use node::{NodeEvent, NodeOverrides};
pub use phases::{Phases, fastest_strobe};
pub use receiver::Receiver;
pub use report::Sources;
pub use shared::{FixtureEdit, Reading, Shared};
