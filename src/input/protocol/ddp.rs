//! DDP, the Distributed Display Protocol.

use ddp_rs::packet::PacketRef;
use ddp_rs::protocol::{Header, ID, PacketType};
use serde_json::{Value, json};

use super::Reason;

const HEADER_LEN: usize = 10;
/// xLights reads an answer only if the whole datagram is shorter than 1,024 bytes.
const LONGEST_BODY: usize = 1023 - HEADER_LEN;

#[derive(Debug, PartialEq, Eq)]
pub enum Packet<'a> {
    Data(Data<'a>),
    Query(Query),
}

/// Senders disagree on the type byte and the sequence number, so neither is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Data<'a> {
    pub offset: u32,
    pub bytes: &'a [u8],
    pub push: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    Status,
    Config,
}

pub fn parse(datagram: &[u8]) -> Result<Packet<'_>, Reason> {
    let PacketRef { header, data } = PacketRef::from_bytes(datagram).ok_or(Reason::TooShort)?;
    let flags = header.packet_type;
    if flags.version != 1 {
        return Err(Reason::WrongVersion);
    }
    match header.id {
        _ if flags.reply || flags.storage => Err(Reason::Unsupported),
        ID::Status if flags.query => Ok(Packet::Query(Query::Status)),
        ID::Config if flags.query => Ok(Packet::Query(Query::Config)),
        ID::Default | ID::Broadcast if !flags.query => {
            let bytes = data.get(..header.length.into()).ok_or(Reason::WrongLength)?;
            Ok(Packet::Data(Data { offset: header.offset, bytes, push: flags.push }))
        }
        _ => Err(Reason::Unsupported),
    }
}

impl Query {
    /// `ports` has each patch's first byte, and its length in pixels of three bytes.
    pub fn answer(self, ports: &[(usize, usize)]) -> Vec<u8> {
        let (id, body) = match self {
            Self::Status => {
                let status = json!({ "man": "lumabus", "mod": "lumabus", "ver": env!("CARGO_PKG_VERSION"), "push": true });
                (ID::Status, json!({ "status": status }).to_string())
            }
            Self::Config => (ID::Config, config(ports)),
        };
        let packet_type = PacketType { reply: true, push: true, ..PacketType::default() };
        let header = Header { packet_type, id, length: body.len() as u16, ..Header::default() };
        [&<[u8; HEADER_LEN]>::from(header), body.as_bytes()].concat()
    }
}

/// xLights reads the numbers as strings, and adds the ports up. Neighbours are told as one until
/// the list fits.
fn config(ports: &[(usize, usize)]) -> String {
    let described = ports.iter().enumerate().map(|(port, (start, pixels))| {
        json!({ "port": port.to_string(), "ts": "0", "l": pixels.to_string(), "ss": start.to_string() })
    });
    let body = json!({ "config": { "ports": described.collect::<Value>() } }).to_string();
    if body.len() <= LONGEST_BODY {
        return body;
    }
    let joined = |pair: &[(usize, usize)]| (pair[0].0, pair.iter().map(|(_, pixels)| pixels).sum());
    config(&Vec::from_iter(ports.chunks(2).map(joined)))
}
