//! From datagrams to frames: the protocols, merging, the patch, the Art-Net node and hints, with the
//! sockets at their edge. It knows nothing of effects or of chips.

pub mod merge;
pub mod net;
pub mod patch;
pub mod protocol;

mod ddp_extent;
mod delay;
mod frame;
mod handle;
mod hints;
mod node;
mod receiver;
mod report;

#[cfg(test)]
mod tests;

pub use delay::DelayLine;
pub use frame::ConsoleFrame;
pub use handle::InputHandle;
pub use hints::{Hint, HintKind};
pub use node::{NodeEvent, NodeOverrides};
pub use receiver::Receiver;
pub use report::Sources;
