//! The whole server, driven from outside over loopback.

#![allow(clippy::unwrap_used, reason = "a test's helpers may fail as tests do")]

mod access;
mod api;
mod commands;
mod configuring;
mod desk;
mod documents;
mod faults;
mod going_back;
mod keeping;
mod lighting;
mod mqtt;
mod rooms;
mod shows;
mod soak;
mod socket;
mod support;
mod zones;

#[allow(dead_code, reason = "the unit tests use the rest")]
#[path = "../../src/testing/packets.rs"]
mod packets;
#[path = "../../src/testing/process.rs"]
mod process;
