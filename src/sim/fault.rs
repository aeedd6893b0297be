//! What can go wrong on a simulated bus, and how a transfer then fails.

use std::time::Duration;

use embedded_hal::i2c::{self, ErrorKind, NoAcknowledgeSource};

use crate::base::units::Led;

/// Something that goes wrong with a simulated bus or with the chip at an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The chip loses power and stops answering.
    Unplug(u8),
    /// The chip is back, as after power-up.
    Replug(u8),
    /// The chip loses its registers without missing a beat.
    Reset(u8),
    /// A bit flips at this offset of the chip's picture.
    FlipBit(u8, usize),
    /// No current flows through this LED of a matrix.
    Open(u8, Led),
    /// This LED of a matrix is shorted.
    Short(u8, Led),
    /// The next write that is longer is not acknowledged after this many bytes.
    CutWrite(usize),
    /// The transfer after this many more fails.
    FailAfter(usize),
    /// The chip loses its registers after this many more transfers.
    ResetAfter(u8, usize),
    /// Each transfer hangs for this long and then times out, until [`Fault::Mend`].
    Hang(Duration),
    /// The adapter is gone, until [`Fault::Mend`].
    Vanish,
    /// Something holds SDA low, so every transfer loses arbitration, until [`Fault::Mend`].
    HoldSda,
    /// Ends a hang, brings the adapter back, or frees SDA.
    Mend,
    /// The next transfer panics, as a bug would.
    Panic,
    /// From now on the strip chip does not answer while it renders.
    DeafWhileRendering(u8),
    /// From now on every 50th byte that the chip is sent in a long write has the first mask's bits
    /// cleared, and then the second's flipped.
    Garble(u8, u8, u8),
    /// From now on the clock really runs at this many Hz.
    Clock(u32),
    /// From now on the clock is held for this long after each byte.
    Stretch(Duration),
    /// From now on the adapter adds this to each transfer.
    CallCost(Duration),
    /// From now on the adapter reports a missing acknowledge as a timeout, as a CP2112 does.
    NackAsTimeout,
    /// From now on the adapter refuses writes of more bytes than this.
    LimitWrites(usize),
}

/// Why a simulated transfer failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SimError {
    /// A byte was not acknowledged.
    #[error("not acknowledged")]
    Nack,
    /// See [`Fault::Hang`]. As on Linux, a transfer of more than a second times out too.
    #[error("the simulated bus timed out")]
    TimedOut,
    /// See [`Fault::Vanish`].
    #[error("the simulated adapter is gone")]
    Gone,
    /// See [`Fault::HoldSda`].
    #[error("arbitration was lost")]
    ArbitrationLost,
    /// See [`Fault::LimitWrites`].
    #[error("the write is too long for the simulated adapter")]
    TooLong,
}

impl i2c::Error for SimError {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Nack => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown),
            Self::TimedOut | Self::Gone => ErrorKind::Bus,
            Self::ArbitrationLost => ErrorKind::ArbitrationLoss,
            Self::TooLong => ErrorKind::Other,
        }
    }
}
