//! From datagrams to frames.

pub mod merge;
pub mod net;
pub mod patch;
pub mod protocol;
