//! Bytes to typed packets and back. Each protocol has a `Packet` and a `parse` that cannot panic.

pub mod artnet;
pub mod ddp;
pub mod rdm;
pub mod sacn;

#[cfg(test)]
mod tests;

use crate::base::fields::keyword_enum;

keyword_enum! {
    /// A way for consoles to send levels.
    #[derive(PartialOrd, Ord, Hash)]
    Protocol { ArtNet = "artnet", Sacn = "sacn", Ddp = "ddp", }
}

impl Protocol {
    pub const ALL: [Self; 3] = [Self::ArtNet, Self::Sacn, Self::Ddp];

    /// Its table in the config, and its label in metrics.
    pub fn key(self) -> &'static str {
        ["artnet", "sacn", "ddp"][self as usize]
    }
}

impl std::fmt::Display for Protocol {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(["Art-Net", "sACN", "DDP"][*self as usize])
    }
}

/// Why a datagram changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    TooShort,
    WrongHeader,
    WrongVersion,
    WrongLength,
    Malformed,
    /// Sound, but nothing that a node acts on.
    Unsupported,
    StartCode,
    Preview,
    Unpatched,
    OutOfSequence,
    OffsetOutOfRange,
    TooManySources,
    /// The source was shut out by an ArtAddress that cancelled the merge.
    MergeCancelled,
    NotAllowed,
    RateLimited,
}

impl Reason {
    pub fn key(self) -> &'static str {
        match self {
            Self::TooShort => "too_short",
            Self::WrongHeader => "wrong_header",
            Self::WrongVersion => "wrong_version",
            Self::WrongLength => "wrong_length",
            Self::Malformed => "malformed",
            Self::Unsupported => "unsupported",
            Self::StartCode => "start_code",
            Self::Preview => "preview",
            Self::Unpatched => "unpatched",
            Self::OutOfSequence => "out_of_sequence",
            Self::OffsetOutOfRange => "offset_out_of_range",
            Self::TooManySources => "too_many_sources",
            Self::MergeCancelled => "merge_cancelled",
            Self::NotAllowed => "not_allowed",
            Self::RateLimited => "rate_limited",
        }
    }
}

/// A name field as printable text, whatever its bytes.
pub fn name_from(field: &[u8]) -> String {
    let name = field.split(|byte| *byte == 0).next().unwrap_or_default();
    String::from_utf8_lossy(name).replace(char::is_control, "\u{fffd}")
}

/// `name` in a field that ends with a NUL, cut between characters if it is too long.
fn name_field<const LEN: usize>(name: &str) -> [u8; LEN] {
    let (mut field, name) = ([0; LEN], &name[..name.floor_char_boundary(LEN - 1)]);
    field[..name.len()].copy_from_slice(name.as_bytes());
    field
}

/// The big-endian word at `offset`, or 0 if the datagram ends before it.
fn word_at(datagram: &[u8], offset: usize) -> u16 {
    datagram.get(offset..).and_then(<[u8]>::first_chunk).map_or(0, |word| u16::from_be_bytes(*word))
}
