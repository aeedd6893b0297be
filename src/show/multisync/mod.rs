//! FPP's protocol for keeping players in step.

mod leader;
mod node;
mod packet;

pub use leader::Leader;
pub use node::{MultiSyncStatus, Node};
pub use packet::{Action, Cue};
#[cfg(any(test, fuzzing))]
pub use packet::{Packet, ping};
