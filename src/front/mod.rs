//! The ways in. Each turns its messages into commands, and reads snapshots.

pub mod export;
pub mod http;
pub mod mdns;
pub mod message;
pub mod mqtt;
pub mod osc;

mod problem;
