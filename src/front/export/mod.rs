//! The installation as files that consoles import.

mod gdtf;
mod mvr;
mod places;
mod qlc;
mod run;
mod xml;

#[cfg(test)]
mod tests;

use std::io;

use crate::config::Config;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Format {
    /// The whole installation, with GDTF types for the fixtures and the pixels
    Mvr,
    /// A fixture definition for QLC+
    Qlc,
}

impl Format {
    /// The same config gives the same bytes.
    pub fn of(self, config: &Config) -> io::Result<Vec<u8>> {
        match self {
            Self::Mvr => mvr::write(config),
            Self::Qlc => Ok(qlc::write(config).into()),
        }
    }
}
