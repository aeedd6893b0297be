//! What the tests share.

pub mod packets;
mod process;
pub mod simulation;
pub mod venue;

pub use process::command_for;
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
