//! The way to one chip, and what can go wrong on it.

use embedded_hal::i2c::{self, ErrorKind, I2c, NoAcknowledgeSource};

use crate::base::units::Address;

/// Why a chip did not do what it was asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ChipError {
    /// It did not acknowledge.
    #[error("no answer: check the chip's power, wiring and address")]
    NoAnswer,
    /// It answers, but has lost its settings.
    #[error("the chip was reset: check that its supply does not sag")]
    Reset,
    /// The adapter would not carry this transfer.
    #[error("{0}")]
    Refused(String),
    /// The whole bus is missing or stuck.
    #[error("{0}")]
    Bus(String),
    /// An edit has taken it off its wire since the request was made.
    #[error("its settings were changed meanwhile: try again")]
    Replaced,
    /// The model lacks the function.
    #[error("this model cannot {0}")]
    Unsupported(&'static str),
}

impl i2c::Error for ChipError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::NoAnswer => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown),
            Self::Bus(_) => ErrorKind::Bus,
            _ => ErrorKind::Other,
        }
    }
}

/// Any I2C bus, with its errors sorted into ours.
pub type I2cBus = dyn I2c<Error = ChipError> + Send;

pub struct Link<'a> {
    pub i2c: &'a mut dyn I2c<Error = ChipError>,
    pub address: Address,
    pub max_write: Option<usize>,
}

impl Link<'_> {
    /// Pointer and data go in one buffer: Linux puts a START between two `Operation::Write`s.
    pub fn write(&mut self, parts: &[&[u8]]) -> Result<(), ChipError> {
        self.i2c.write(self.address.0, &parts.concat())
    }

    pub fn read(&mut self, pointer: &[u8], bytes: &mut [u8]) -> Result<(), ChipError> {
        self.i2c.write_read(self.address.0, pointer, bytes)
    }

    /// Reads from wherever the chip's pointer stands, writing nothing at all.
    pub fn read_on(&mut self, bytes: &mut [u8]) -> Result<(), ChipError> {
        self.i2c.read(self.address.0, bytes)
    }

    /// Sets consecutive registers behind a one-byte pointer, in as many writes as the adapter needs.
    pub fn set(&mut self, first: u8, values: &[u8]) -> Result<(), ChipError> {
        let longest = self.max_write.map_or(usize::MAX, |max| max.saturating_sub(1).max(1));
        let mut pieces = values.chunks(longest).enumerate();
        pieces
            .try_for_each(|(index, piece)| self.write(&[&[first + (index * longest) as u8], piece]))
    }

    /// Reads consecutive registers one by one: no datasheet says that a read moves a one-byte pointer.
    pub fn get_into(&mut self, first: u8, values: &mut [u8]) -> Result<(), ChipError> {
        let mut registers = values.chunks_mut(1).zip(first..=u8::MAX);
        registers.try_for_each(|(value, register)| self.read(&[register], value))
    }

    pub fn get<const COUNT: usize>(&mut self, first: u8) -> Result<[u8; COUNT], ChipError> {
        let mut values = [0; COUNT];
        self.get_into(first, &mut values).map(|()| values)
    }
}
