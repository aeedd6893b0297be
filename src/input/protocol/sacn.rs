//! sACN (ANSI E1.31-2018).

use std::borrow::Cow;
use std::net::{Ipv4Addr, Ipv6Addr};

use sacn::packet::{
    AcnRootLayerProtocol, DataPacketDmpLayer, DataPacketFramingLayer, E131RootLayer,
    E131RootLayerData, SynchronizationPacketFramingLayer,
};
pub use uuid::Uuid as Cid;

use super::{Reason, word_at};
use crate::base::units::{SLOTS, Universe};

pub const PORT: u16 = 5568;
pub const DISCOVERY: Universe = Universe(64_214);
pub const LEVELS: u8 = 0x00;
pub const PRIORITIES: u8 = 0xDD;

const PREAMBLE: &[u8] = b"\x00\x10\0\0ASC-E1.17\0\0\0";
const ROOT_DATA: u16 = 4;
const ROOT_EXTENDED: u16 = 8;
const FRAMING_DATA: u16 = 2;
const EXTENDED_SYNC: u16 = 1;
const LENGTH_FLAGS: u8 = 0x7;
/// "Set property", for bytes at addresses from 0 in steps of 1.
const DMP_ADDRESSING: [u8; 6] = [0x02, 0xA1, 0, 0, 0, 1];

const SYNC_LEN: usize = 49;
const SHORTEST_DATA: usize = 126;
const SHORTEST_DISCOVERY: usize = 120;
const LONGEST: usize = 1144;

const LONGEST_DATA: usize = SHORTEST_DATA + SLOTS;
const HIGHEST_PRIORITY: u8 = 200;

/// E1.31 table 4-1.
mod field {
    use std::ops::Range;

    pub const ROOT_LENGTH: usize = 16;
    pub const ROOT_VECTOR: usize = 18;
    pub const ROOT_VECTOR_LOW: usize = 20;
    pub const CID: usize = 22;
    pub const FRAMING_LENGTH: usize = 38;
    pub const FRAMING_VECTOR: usize = 40;
    pub const FRAMING_VECTOR_LOW: usize = 42;
    pub const NAME: Range<usize> = 44..108;
    pub const PRIORITY: usize = 108;
    pub const SYNC_ADDRESS: usize = 109;
    pub const SEQUENCE: usize = 111;
    pub const OPTIONS: usize = 112;
    pub const DISCOVERY_LENGTH: usize = 112;
    pub const UNIVERSE: usize = 113;
    pub const DMP_LENGTH: usize = 115;
    pub const DMP_ADDRESSING: Range<usize> = 117..123;
    pub const VALUE_COUNT: usize = 123;
    pub const START_CODE: usize = 125;
}

mod option {
    pub const PREVIEW: u8 = 0x80;
    pub const TERMINATED: u8 = 0x40;
    pub const FORCE_SYNC: u8 = 0x20;
}

#[derive(Debug, PartialEq, Eq)]
pub enum Packet<'a> {
    Data(Data<'a>),
    Sync(Sync),
    Discovery(Discovery<'a>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Data<'a> {
    pub cid: Cid,
    /// As sent, which need not be UTF-8.
    pub name: &'a [u8],
    pub universe: Universe,
    pub priority: u8,
    pub sequence: u8,
    pub sync_address: Option<Universe>,
    pub preview: bool,
    pub terminated: bool,
    /// The force-sync bit: when sync is lost, carry on without it rather than freeze.
    pub runs_without_sync: bool,
    pub start_code: u8,
    pub slots: &'a [u8],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sync {
    pub cid: Cid,
    pub address: Universe,
    pub sequence: u8,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Discovery<'a> {
    pub cid: Cid,
    pub name: &'a [u8],
    pub page: u8,
    pub last_page: u8,
    pub universes: Vec<Universe>,
}

pub fn parse(datagram: &[u8]) -> Result<Packet<'_>, Reason> {
    let (datagram, has_name) = guard(datagram)?;
    if word_at(datagram, field::ROOT_VECTOR_LOW) == ROOT_DATA {
        return parse_data(datagram).map(Packet::Data).ok_or(Reason::Malformed);
    }
    // The crate refuses a whole packet for a name that is not UTF-8 or fills its field.
    let mut copy = [0; LONGEST];
    let copy = &mut copy[..datagram.len()];
    copy.copy_from_slice(datagram);
    if has_name {
        copy[field::NAME.start] = 0;
    }
    let E131RootLayer { cid, data } =
        AcnRootLayerProtocol::parse(copy).map_err(|_| Reason::Malformed)?.pdu;
    Ok(match data {
        E131RootLayerData::DataPacket(_) => return Err(Reason::Malformed),
        E131RootLayerData::SynchronizationPacket(sync) => Packet::Sync(Sync {
            cid,
            address: Universe(sync.synchronization_address),
            sequence: sync.sequence_number,
        }),
        E131RootLayerData::UniverseDiscoveryPacket(discovery) => Packet::Discovery(Discovery {
            cid,
            name: &datagram[field::NAME],
            page: discovery.data.page,
            last_page: discovery.data.last_page,
            universes: discovery.data.universes.iter().copied().map(Universe).collect(),
        }),
    })
}

/// In place, since thousands come each second and the crate would copy and allocate for each.
fn parse_data(packet: &[u8]) -> Option<Data<'_>> {
    let (word, options) = (|at| word_at(packet, at), packet[field::OPTIONS]);
    let (universe, sync_address) =
        (Universe(word(field::UNIVERSE)), Universe(word(field::SYNC_ADDRESS)));
    let lengths = [field::ROOT_LENGTH, field::FRAMING_LENGTH, field::DMP_LENGTH];
    let is_sound = lengths.iter().all(|at| packet[*at] >> 4 == LENGTH_FLAGS)
        && [field::ROOT_VECTOR, field::FRAMING_VECTOR, field::FRAMING_VECTOR_LOW].map(word)
            == [0, 0, FRAMING_DATA]
        && packet[field::PRIORITY] <= HIGHEST_PRIORITY
        && sync_address <= Universe::LAST
        && (Universe(1)..=Universe::LAST).contains(&universe)
        && packet[field::DMP_ADDRESSING] == DMP_ADDRESSING
        && field::START_CODE + usize::from(word(field::VALUE_COUNT)) == packet.len()
        && packet.len() <= LONGEST_DATA;
    is_sound.then_some(Data {
        cid: Cid::from_bytes(*packet[field::CID..].first_chunk()?),
        name: &packet[field::NAME],
        universe,
        priority: packet[field::PRIORITY],
        sequence: packet[field::SEQUENCE],
        sync_address: Some(sync_address).filter(|address| address.0 != 0),
        preview: options & option::PREVIEW != 0,
        terminated: options & option::TERMINATED != 0,
        runs_without_sync: options & option::FORCE_SYNC != 0,
        start_code: packet[field::START_CODE],
        slots: &packet[field::START_CODE + 1..],
    })
}

/// The crate panics on length fields that are too small, so every layer must end where the packet
/// does. Returns the packet without trailing bytes, and whether it has a name.
fn guard(datagram: &[u8]) -> Result<(&[u8], bool), Reason> {
    if datagram.len() < SYNC_LEN {
        return Err(Reason::TooShort);
    }
    if !datagram.starts_with(PREAMBLE) {
        return Err(Reason::WrongHeader);
    }
    let (least, innermost) = match (
        word_at(datagram, field::ROOT_VECTOR_LOW),
        word_at(datagram, field::FRAMING_VECTOR_LOW),
    ) {
        (ROOT_DATA, _) => (SHORTEST_DATA, field::DMP_LENGTH),
        (ROOT_EXTENDED, EXTENDED_SYNC) => (SYNC_LEN, field::FRAMING_LENGTH),
        (ROOT_EXTENDED, _) => (SHORTEST_DISCOVERY, field::DISCOVERY_LENGTH),
        _ => return Err(Reason::Unsupported),
    };
    let end_of = |layer: usize| layer + usize::from(word_at(datagram, layer) & 0x0FFF);
    let end = end_of(field::ROOT_LENGTH);
    let sound = (least..=datagram.len().min(LONGEST)).contains(&end)
        && end_of(field::FRAMING_LENGTH) == end
        && end_of(innermost) == end;
    if sound { Ok((&datagram[..end], least != SYNC_LEN)) } else { Err(Reason::WrongLength) }
}

impl Data<'_> {
    pub fn encode(&self) -> Option<Vec<u8>> {
        let data = DataPacketFramingLayer {
            source_name: String::from_utf8_lossy(self.name),
            priority: self.priority,
            synchronization_address: self.sync_address.map_or(0, |address| address.0),
            sequence_number: self.sequence,
            preview_data: self.preview,
            stream_terminated: self.terminated,
            force_synchronization: self.runs_without_sync,
            universe: self.universe.0,
            data: DataPacketDmpLayer {
                property_values: Cow::Owned([&[self.start_code], self.slots].concat()),
            },
        };
        encode(self.cid, E131RootLayerData::DataPacket(data))
    }
}

impl Sync {
    pub fn encode(&self) -> Option<Vec<u8>> {
        let sync = SynchronizationPacketFramingLayer {
            sequence_number: self.sequence,
            synchronization_address: self.address.0,
        };
        encode(self.cid, E131RootLayerData::SynchronizationPacket(sync))
    }
}

fn encode(cid: Cid, data: E131RootLayerData) -> Option<Vec<u8>> {
    AcnRootLayerProtocol { pdu: E131RootLayer { cid, data } }.pack_alloc().ok()
}

pub fn ipv4_group(universe: Universe) -> Ipv4Addr {
    let [high, low] = universe.0.to_be_bytes();
    Ipv4Addr::new(239, 255, high, low)
}

pub fn ipv6_group(universe: Universe) -> Ipv6Addr {
    Ipv6Addr::new(0xFF18, 0, 0, 0, 0, 0, 0x8300, universe.0)
}
