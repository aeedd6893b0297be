//! sACN (ANSI E1.31-2018).

use std::borrow::Cow;
use std::net::{Ipv4Addr, Ipv6Addr};

use sacn::packet::{
    AcnRootLayerProtocol, DataPacketDmpLayer, DataPacketFramingLayer, E131RootLayer,
    E131RootLayerData, SynchronizationPacketFramingLayer,
};
pub use uuid::Uuid as Cid;

use super::{Reason, word_at};
use crate::base::units::Universe;

pub const PORT: u16 = 5568;
pub const DISCOVERY: Universe = Universe(64_214);
pub const LEVELS: u8 = 0x00;
pub const PRIORITIES: u8 = 0xDD;

const PREAMBLE: &[u8] = b"\x00\x10\0\0ASC-E1.17\0\0\0";
const ROOT_DATA: u16 = 4;
const ROOT_EXTENDED: u16 = 8;
const EXTENDED_SYNC: u16 = 1;

const SYNC_LEN: usize = 49;
const SHORTEST_DATA: usize = 126;
const SHORTEST_DISCOVERY: usize = 120;
const LONGEST: usize = 1144;

mod field {
    use std::ops::Range;

    pub const ROOT_LENGTH: usize = 16;
    pub const ROOT_VECTOR_LOW: usize = 20;
    pub const FRAMING_LENGTH: usize = 38;
    pub const FRAMING_VECTOR_LOW: usize = 42;
    pub const NAME: Range<usize> = 44..108;
    pub const DISCOVERY_LENGTH: usize = 112;
    pub const DMP_LENGTH: usize = 115;
    pub const START_CODE: usize = 125;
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
        E131RootLayerData::DataPacket(data) => Packet::Data(Data {
            cid,
            name: &datagram[field::NAME],
            universe: Universe(data.universe),
            priority: data.priority,
            sequence: data.sequence_number,
            sync_address: Some(Universe(data.synchronization_address))
                .filter(|address| address.0 != 0),
            preview: data.preview_data,
            terminated: data.stream_terminated,
            runs_without_sync: data.force_synchronization,
            start_code: datagram[field::START_CODE],
            slots: &datagram[field::START_CODE + 1..],
        }),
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
