//! Art-Net 4.

use std::net::Ipv4Addr;
use std::ops::RangeInclusive;

use artnet_protocol::{ARTNET_HEADER, ArtCommand, Output, PollReply};

use super::rdm::{self, Uid};
use super::{Reason, name_field, name_from, word_at};
use crate::base::units::SLOTS;

pub const PORT: u16 = 6454;
pub const LAST_PORT_ADDRESS: u16 = 0x7FFF;
pub const PORTS_PER_PAGE: usize = 4;

pub const ANY_OEM: u16 = 0xFFFF;

const VERSION: u16 = 14;
const RDM_VERSION: u8 = 1;
const MAX_TOD_ADDRESSES: usize = 32;
const UIDS_PER_BLOCK: usize = 200;

mod opcode {
    pub const POLL: u16 = 0x2000;
    pub const DMX: u16 = 0x5000;
    pub const NON_ZERO_START: u16 = 0x5100;
    pub const SYNC: u16 = 0x5200;
    pub const ADDRESS: u16 = 0x6000;
    pub const TOD_REQUEST: u16 = 0x8000;
    pub const TOD_DATA: u16 = 0x8100;
    pub const TOD_CONTROL: u16 = 0x8200;
    pub const RDM: u16 = 0x8300;
    pub const TRIGGER: u16 = 0x9900;
}

mod field {
    use std::ops::Range;

    pub const OPCODE: usize = 8;
    pub const VERSION: usize = 10;
    pub const POLL_FLAGS: usize = 12;
    pub const POLL_TOP: usize = 14;
    pub const POLL_BOTTOM: usize = 16;
    pub const DMX_PORT_ADDRESS_HIGH: usize = 15;
    pub const DMX_LENGTH: usize = 16;
    pub const DMX_SLOTS: usize = 18;
    pub const ADDRESS_PAGE: usize = 13;
    pub const ADDRESS_SHORT_NAME: Range<usize> = 14..32;
    pub const ADDRESS_LONG_NAME: Range<usize> = 32..96;
    pub const ADDRESS_COMMAND: usize = 106;
    pub const RDM_NET: usize = 21;
    pub const RDM_COMMAND: usize = 22;
    pub const RDM_ADDRESS: usize = 23;
    pub const RDM_DATA: usize = 24;
    pub const TOD_ADDRESS_COUNT: usize = 23;
    pub const TRIGGER_OEM: usize = 14;
    pub const TRIGGER_KEY: usize = 16;
}

#[derive(Debug, PartialEq, Eq)]
pub enum Packet {
    Dmx(Dmx),
    Sync,
    Poll(Poll),
    Address(Address),
    /// Asks for the tables of devices on these Port-Addresses.
    TodRequest(Vec<u16>),
    /// For a Port-Address.
    Rdm(u16, rdm::Request),
    Trigger {
        oem_code: u16,
        keys: [u8; 2],
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dmx {
    pub port_address: u16,
    pub sequence: u8,
    pub physical: u8,
    pub slots: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Poll {
    /// Only nodes with one of these Port-Addresses are to answer.
    pub target: Option<RangeInclusive<u16>>,
    pub wants_changes: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    /// The BindIndex, counted from 0.
    pub page: usize,
    pub short_name: Option<String>,
    pub long_name: Option<String>,
    pub command: Option<Command>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    CancelMerge,
    Indicate(Indicator),
    Failsafe(Failsafe),
    RecordFailsafeScene,
    Merge { port: usize, ltp: bool },
    ClearOutput { port: usize },
}

/// With their values in Status1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indicator {
    Locate = 1,
    Mute = 2,
    Normal = 3,
}

/// With their values in Status3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failsafe {
    Hold,
    Zero,
    Full,
    Scene,
}

type Reader = fn(&[u8]) -> Result<Packet, Reason>;

pub fn parse(datagram: &[u8]) -> Result<Packet, Reason> {
    if datagram.len() < field::VERSION + 2 {
        return Err(Reason::TooShort);
    }
    if !datagram.starts_with(ARTNET_HEADER) {
        return Err(Reason::WrongHeader);
    }
    let (least, read): (usize, Reader) = match word_at(datagram, field::OPCODE).swap_bytes() {
        opcode::DMX => (field::DMX_SLOTS + 1, dmx),
        opcode::SYNC => (14, |_| Ok(Packet::Sync)),
        opcode::POLL => (14, poll),
        opcode::ADDRESS => (field::ADDRESS_COMMAND + 1, address),
        opcode::TOD_REQUEST => (field::RDM_DATA, tod_request),
        opcode::TOD_CONTROL => (field::RDM_DATA, tod_control),
        opcode::RDM => (field::RDM_DATA, rdm),
        opcode::TRIGGER => (field::TRIGGER_KEY + 2, trigger),
        opcode::NON_ZERO_START => return Err(Reason::StartCode),
        _ => return Err(Reason::Unsupported),
    };
    if word_at(datagram, field::VERSION) < VERSION {
        return Err(Reason::WrongVersion);
    }
    if datagram.len() < least { Err(Reason::TooShort) } else { read(datagram) }
}

fn dmx(datagram: &[u8]) -> Result<Packet, Reason> {
    // The crate ignores the length field, and refuses the Port-Address's unused top bit.
    let length = usize::from(word_at(datagram, field::DMX_LENGTH)).min(SLOTS);
    if length == 0 {
        return Err(Reason::WrongLength);
    }
    let mut copy = [0; field::DMX_SLOTS + SLOTS];
    let copy = &mut copy[..datagram.len().min(field::DMX_SLOTS + length)];
    copy.copy_from_slice(&datagram[..copy.len()]);
    copy[field::DMX_PORT_ADDRESS_HIGH] &= 0x7F;
    let Ok(ArtCommand::Output(mut output)) = ArtCommand::from_buffer(copy) else {
        return Err(Reason::Malformed);
    };
    let (port_address, slots) = (output.port_address.into(), std::mem::take(output.data.as_mut()));
    Ok(Packet::Dmx(Dmx {
        port_address,
        sequence: output.sequence,
        physical: output.physical,
        slots,
    }))
}

fn poll(datagram: &[u8]) -> Result<Packet, Reason> {
    let flag = |bit: u8| datagram[field::POLL_FLAGS] >> bit & 1 == 1;
    let target = word_at(datagram, field::POLL_BOTTOM)..=word_at(datagram, field::POLL_TOP);
    Ok(Packet::Poll(Poll { target: flag(5).then_some(target), wants_changes: flag(1) }))
}

fn address(datagram: &[u8]) -> Result<Packet, Reason> {
    let name = |field| Some(name_from(&datagram[field])).filter(|name| !name.is_empty());
    let code = datagram[field::ADDRESS_COMMAND];
    let port = usize::from(code & 3);
    let command = match code {
        0x01 => Some(Command::CancelMerge),
        0x02 => Some(Command::Indicate(Indicator::Normal)),
        0x03 => Some(Command::Indicate(Indicator::Mute)),
        0x04 => Some(Command::Indicate(Indicator::Locate)),
        0x08 => Some(Command::Failsafe(Failsafe::Hold)),
        0x09 => Some(Command::Failsafe(Failsafe::Zero)),
        0x0A => Some(Command::Failsafe(Failsafe::Full)),
        0x0B => Some(Command::Failsafe(Failsafe::Scene)),
        0x0C => Some(Command::RecordFailsafeScene),
        0x10..=0x13 => Some(Command::Merge { port, ltp: true }),
        0x50..=0x53 => Some(Command::Merge { port, ltp: false }),
        0x90..=0x93 => Some(Command::ClearOutput { port }),
        _ => None,
    };
    Ok(Packet::Address(Address {
        page: datagram[field::ADDRESS_PAGE].saturating_sub(1).into(),
        short_name: name(field::ADDRESS_SHORT_NAME),
        long_name: name(field::ADDRESS_LONG_NAME),
        command,
    }))
}

fn port_address(datagram: &[u8], low: u8) -> u16 {
    u16::from_be_bytes([datagram[field::RDM_NET] & 0x7F, low])
}

fn tod_request(datagram: &[u8]) -> Result<Packet, Reason> {
    let count = usize::from(datagram[field::TOD_ADDRESS_COUNT]).min(MAX_TOD_ADDRESSES);
    let addresses = datagram[field::RDM_DATA..].iter().take(count);
    Ok(Packet::TodRequest(addresses.map(|low| port_address(datagram, *low)).collect()))
}

/// No discovery has to be run, so to flush the table is only to be sent it.
fn tod_control(datagram: &[u8]) -> Result<Packet, Reason> {
    const FLUSH: u8 = 1;
    let address = port_address(datagram, datagram[field::RDM_ADDRESS]);
    let is_wanted = datagram[field::RDM_COMMAND] <= FLUSH;
    Ok(Packet::TodRequest(Vec::from_iter(is_wanted.then_some(address))))
}

fn rdm(datagram: &[u8]) -> Result<Packet, Reason> {
    let address = port_address(datagram, datagram[field::RDM_ADDRESS]);
    Ok(Packet::Rdm(address, rdm::parse(&datagram[field::RDM_DATA..])?))
}

fn trigger(datagram: &[u8]) -> Result<Packet, Reason> {
    let keys = word_at(datagram, field::TRIGGER_KEY).to_be_bytes();
    Ok(Packet::Trigger { oem_code: word_at(datagram, field::TRIGGER_OEM), keys })
}

/// `port` and `page` count from 1.
fn rdm_header(opcode: u16, address: u16, [port, page]: [u8; 2]) -> Vec<u8> {
    let [net, low] = address.to_be_bytes();
    let fields = [RDM_VERSION, port, 0, 0, 0, 0, 0, 0, page, net, 0, low];
    [&ARTNET_HEADER[..], &opcode.to_le_bytes(), &VERSION.to_be_bytes(), &fields].concat()
}

pub fn encode_rdm(address: u16, message: &[u8]) -> Vec<u8> {
    [&rdm_header(opcode::RDM, address, [0, 0]), message].concat()
}

/// A datagram for each block. An empty table has one too.
pub fn encode_tod(address: u16, port_and_page: [u8; 2], uids: &[Uid]) -> Vec<Vec<u8>> {
    let blocks = uids.chunks(UIDS_PER_BLOCK).chain(uids.is_empty().then_some(uids));
    let encode = |(block, number): (&[Uid], u8)| {
        let mut datagram = rdm_header(opcode::TOD_DATA, address, port_and_page);
        datagram.extend(
            (uids.len() as u16).to_be_bytes().into_iter().chain([number, block.len() as u8]),
        );
        datagram.extend(block.iter().flat_map(|uid| uid.bytes()));
        datagram
    };
    blocks.zip(0..).map(encode).collect()
}

impl Dmx {
    /// `None` if the Port-Address or the number of slots is beyond Art-Net.
    pub fn encode(self) -> Option<Vec<u8>> {
        let (sequence, physical, port_address) =
            (self.sequence, self.physical, self.port_address.try_into().ok()?);
        let output = Output {
            sequence,
            physical,
            port_address,
            data: self.slots.into(),
            ..Output::default()
        };
        ArtCommand::Output(output).write_to_buffer().ok()
    }
}

pub fn encode_sync() -> Vec<u8> {
    [&ARTNET_HEADER[..], &opcode::SYNC.to_le_bytes(), &VERSION.to_be_bytes(), &[0, 0]].concat()
}

/// What an ArtPollReply says about the node, on every page.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    pub short_name: String,
    pub long_name: String,
    pub oem_code: u16,
    pub esta_code: u16,
    pub indicator: Indicator,
    pub failsafe: Failsafe,
    pub programmable: bool,
    pub has_rdm: bool,
    /// A few words on its health.
    pub report: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Port {
    pub address: u16,
    pub outputting: bool,
    pub merging: bool,
    pub ltp: bool,
    pub fed_by_sacn: bool,
    pub has_rdm: bool,
}

/// One page of an answer. Its ports share a Net and a Sub-Net.
#[derive(Debug)]
pub struct Reply<'a> {
    pub node: &'a Node,
    pub address: Ipv4Addr,
    pub mac: [u8; 6],
    /// Counted from 0.
    pub page: u8,
    pub ports: &'a [Port],
    pub count: u32,
}

impl Reply<'_> {
    pub fn encode(&self) -> Option<Vec<u8>> {
        const SET_BY_WEB_OR_NETWORK: u8 = 0x20;
        const WEB_SETUP_15_BIT_AND_SACN: u8 = 0x19;
        const DMX_OUTPUT: u8 = 0x80;
        const NO_RDM_NO_DISCOVERY: u8 = 0xB0;
        const RDM_NO_DISCOVERY: u8 = 0x30;
        const RDM_CAPABLE: u8 = 0x02;
        const FAILSAFE_SETTABLE: u8 = 0x20;
        let Self { node, ports, .. } = self;
        let each_port = |byte: fn(&Port) -> u8| -> [u8; PORTS_PER_PAGE] {
            std::array::from_fn(|index| ports.get(index).map_or(0, byte))
        };
        let first = ports.first().map_or(0, |port| port.address);

        // Bytes 213 on: GoodOutputB, then Status3.
        let mut filler = [0; 26];
        filler[..PORTS_PER_PAGE].copy_from_slice(&each_port(|port| {
            if port.has_rdm { RDM_NO_DISCOVERY } else { NO_RDM_NO_DISCOVERY }
        }));
        filler[PORTS_PER_PAGE] =
            (node.failsafe as u8) << 6 | if node.programmable { FAILSAFE_SETTABLE } else { 0 };
        let reply = PollReply {
            address: self.address,
            port: PORT,
            version: [env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR")]
                .map(|part| part.parse().unwrap_or(0)),
            port_address: [(first >> 8) as u8, (first >> 4 & 15) as u8],
            oem: node.oem_code.to_be_bytes(),
            ubea_version: 0,
            status_1: (node.indicator as u8) << 6
                | SET_BY_WEB_OR_NETWORK
                | if node.has_rdm { RDM_CAPABLE } else { 0 },
            esta_code: node.esta_code,
            short_name: name_field(&node.short_name),
            long_name: name_field(&node.long_name),
            node_report: name_field(&format!("#0001 [{:04}] {}", self.count % 10_000, node.report)),
            num_ports: [0, ports.len() as u8],
            port_types: each_port(|_| DMX_OUTPUT),
            good_input: [0; 4],
            good_output: each_port(|port| {
                u8::from(port.outputting) << 7
                    | u8::from(port.merging) << 3
                    | u8::from(port.ltp) << 1
                    | u8::from(port.fed_by_sacn)
            }),
            swin: [0; 4],
            swout: each_port(|port| (port.address & 15) as u8),
            sw_video: 0,
            sw_macro: 0,
            sw_remote: 0,
            spare: [0; 3],
            style: 0,
            mac: self.mac,
            bind_ip: self.address.octets(),
            bind_index: self.page.checked_add(1)?,
            status_2: WEB_SETUP_15_BIT_AND_SACN,
            filler,
        };
        ArtCommand::PollReply(Box::new(reply)).write_to_buffer().ok()
    }
}
