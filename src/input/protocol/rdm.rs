//! RDM's messages (ANSI E1.20), as Art-Net carries them: without the start code, which still counts in
//! the length and the checksum.

use super::{Reason, word_at};

const START_CODE: u8 = 0xCC;
const SUB_START_CODE: u8 = 0x01;
pub const MAX_TEXT_BYTES: usize = 32;
pub const ALL_SUB_DEVICES: u16 = 0xFFFF;

mod field {
    pub const LENGTH: usize = 1;
    pub const DESTINATION: usize = 2;
    pub const SOURCE: usize = 8;
    pub const TRANSACTION: usize = 14;
    pub const SUB_DEVICE: usize = 17;
    pub const CLASS: usize = 19;
    pub const PARAMETER: usize = 20;
    pub const DATA_LENGTH: usize = 22;
    pub const DATA: usize = 23;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Uid {
    pub maker: u16,
    pub device: u32,
}

impl Uid {
    fn at(message: &[u8], offset: usize) -> Self {
        let [maker, high, low] = [0, 2, 4].map(|word| word_at(message, offset + word));
        Self { maker, device: u32::from(high) << 16 | u32::from(low) }
    }

    pub fn bytes(self) -> impl Iterator<Item = u8> {
        self.maker.to_be_bytes().into_iter().chain(self.device.to_be_bytes())
    }

    pub fn is_broadcast(self) -> bool {
        self.device == u32::MAX
    }

    pub fn reaches(self, device: Self) -> bool {
        self == device || (self.is_broadcast() && [u16::MAX, device.maker].contains(&self.maker))
    }
}

impl std::fmt::Display for Uid {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{:04x}:{:08x}", self.maker, self.device)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Get = 0x20,
    Set = 0x30,
}

/// Why a request is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nack {
    UnknownParameter = 0,
    WrongLength = 1,
    WriteProtected = 4,
    WrongClass = 5,
    OutOfRange = 6,
    NoSuchSubDevice = 9,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    pub destination: Uid,
    pub source: Uid,
    pub transaction: u8,
    pub sub_device: u16,
    pub class: Class,
    pub parameter: u16,
    pub data: Vec<u8>,
}

fn checksum(message: &[u8]) -> u16 {
    message.iter().fold(START_CODE.into(), |sum: u16, byte| sum.wrapping_add((*byte).into()))
}

pub fn parse(message: &[u8]) -> Result<Request, Reason> {
    // Some controllers send the start code after all.
    let message = message.strip_prefix(&[START_CODE]).unwrap_or(message);
    let end = field::DATA + usize::from(*message.get(field::DATA_LENGTH).ok_or(Reason::TooShort)?);
    if message[0] != SUB_START_CODE {
        return Err(Reason::Unsupported);
    }
    if usize::from(message[field::LENGTH]) != end + 1 || message.len() < end + 2 {
        return Err(Reason::WrongLength);
    }
    if checksum(&message[..end]) != word_at(message, end) {
        return Err(Reason::Malformed);
    }
    // Art-Net has discovery of its own, and the other classes are responses.
    let class =
        [Class::Get, Class::Set].into_iter().find(|class| *class as u8 == message[field::CLASS]);
    Ok(Request {
        destination: Uid::at(message, field::DESTINATION),
        source: Uid::at(message, field::SOURCE),
        transaction: message[field::TRANSACTION],
        sub_device: word_at(message, field::SUB_DEVICE),
        class: class.ok_or(Reason::Unsupported)?,
        parameter: word_at(message, field::PARAMETER),
        data: message[field::DATA..end].to_vec(),
    })
}

impl Request {
    /// The data may have up to 231 bytes.
    pub fn response(&self, outcome: Result<Vec<u8>, Nack>) -> Vec<u8> {
        let (kind, data) =
            outcome.map_or_else(|nack| (2, (nack as u16).to_be_bytes().into()), |data| (0, data));
        let mut message = vec![SUB_START_CODE, (1 + field::DATA + data.len()) as u8];
        message.extend(self.source.bytes().chain(self.destination.bytes()));
        message.extend([self.transaction, kind, 0]);
        message.extend(self.sub_device.to_be_bytes());
        message.push(self.class as u8 + 1);
        message.extend(self.parameter.to_be_bytes());
        message.push(data.len() as u8);
        message.extend(data);
        message.extend(checksum(&message).to_be_bytes());
        message
    }
}
