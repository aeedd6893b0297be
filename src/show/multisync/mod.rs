//! FPP's protocol for keeping players in step.

mod leader;
mod node;
mod packet;

pub use leader::Leader;
pub use node::{MultiSyncStatus, Node};
#[cfg(any(test, fuzzing))]
pub use packet::Packet;
#[cfg(test)]
pub use packet::ping;
pub use packet::{Action, Cue};
