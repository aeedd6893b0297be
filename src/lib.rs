//! A network LED server for single-board computers: consoles send DMX universes over Art-Net, sACN
//! or DDP, and lumabus shows them on LED chips that hang on I2C buses.
//!
//! The library has four parts, which every later release keeps working:
//!
//! - [`Config`], a checked configuration;
//! - [`Builder`] and [`Server`], the whole server inside your program;
//! - [`Chip`], the driver for any supported chip on any `embedded_hal::i2c::I2c`;
//! - [`sim`], a simulated bus to run either of them on.

pub mod sim;

mod base;
mod chips;
mod cli;
mod compose;
mod config;
mod control;
mod front;
mod input;
mod output;
mod server;
mod show;

#[doc(hidden)]
#[path = "testing/bench.rs"]
pub mod bench;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
#[path = "testing/fuzz.rs"]
pub mod fuzz;
#[cfg(test)]
mod testing;

pub use base::units::Led;
pub use chips::{ChipError, Diagnosis};
#[doc(hidden)]
pub use cli::main;
pub use config::{Config, ConfigError};
pub use output::Chip;
pub use server::{Builder, Error, Server};
