//! The packets. Numbers have their low byte first, apart from the version in a ping.

use std::net::Ipv4Addr;
use std::ops::Range;
use std::time::Duration;

const MAGIC: &[u8] = b"FPPD";
const SYNC: u8 = 1;
const BLANK: u8 = 3;
const PING: u8 = 4;
const SEQUENCE: u8 = 0;
const DISCOVER: u8 = 1;
const PING_VERSION: u8 = 3;
const PING_BYTES: usize = 294;
/// "Other system". Any other type would claim to be somebody's product.
const OUR_TYPE: u8 = 0xC0;
const MODE_PLAYER_AND_SENDER: u8 = 2 | 4;
const MODE_REMOTE: u8 = 8;
/// In the order of their numbers.
const ACTIONS: [Action; 4] = [Action::Start, Action::Stop, Action::Sync, Action::Open];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Start,
    Stop,
    Sync,
    Open,
    Blank,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cue {
    pub action: Action,
    pub frame: u32,
    pub seconds: f32,
    /// Of the leader's file.
    pub name: String,
}

#[derive(Debug, PartialEq)]
pub enum Packet {
    Cue(Cue),
    Discover,
    /// Pings, and what concerns sound, plugins or FPP's commands.
    Other,
}

impl Packet {
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let ([kind, length @ ..], body) = bytes.strip_prefix(MAGIC)?.split_first_chunk::<3>()?;
        if usize::from(u16::from_le_bytes(*length)) != body.len() {
            return None;
        }
        Some(match (*kind, body) {
            (SYNC, [action, SEQUENCE, rest @ ..]) => {
                let (frame, rest) = rest.split_first_chunk()?;
                let (seconds, name) = rest.split_first_chunk()?;
                Self::Cue(Cue {
                    action: *ACTIONS.get(usize::from(*action))?,
                    frame: u32::from_le_bytes(*frame),
                    seconds: Some(f32::from_le_bytes(*seconds))
                        .filter(|seconds| *seconds < u32::MAX as f32)?,
                    name: String::from_utf8_lossy(
                        name.split(|byte| *byte == 0).next().filter(|name| name.len() < 256)?,
                    )
                    .into(),
                })
            }
            (BLANK, _) => Self::Cue(Cue::of(Action::Blank, "")),
            (PING, [_, DISCOVER, ..]) => Self::Discover,
            _ => Self::Other,
        })
    }
}

fn packet(kind: u8, body: &[u8]) -> Vec<u8> {
    [MAGIC, &[kind], &(body.len() as u16).to_le_bytes(), body].concat()
}

impl Cue {
    pub fn of(action: Action, name: &str) -> Self {
        Self { action, frame: 0, seconds: 0.0, name: name.into() }
    }

    /// FPP's remotes go by the seconds where there are any.
    pub fn position(&self, step: Duration) -> Duration {
        if self.seconds > 0.0 { Duration::from_secs_f32(self.seconds) } else { step * self.frame }
    }

    pub fn encode(&self) -> Vec<u8> {
        let Some(action) = ACTIONS.iter().position(|action| *action == self.action) else {
            return packet(BLANK, &[]);
        };
        let head = [action as u8, SEQUENCE];
        packet(
            SYNC,
            &[
                &head[..],
                &self.frame.to_le_bytes(),
                &self.seconds.to_le_bytes(),
                self.name.as_bytes(),
                &[0],
            ]
            .concat(),
        )
    }
}

pub fn ping(leads: bool, address: Ipv4Addr, host: &str, channels: &Range<usize>) -> Vec<u8> {
    let version = [env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR")];
    let mut body = vec![PING_VERSION, 0, OUR_TYPE];
    body.extend(version.iter().flat_map(|part| part.parse::<u16>().unwrap_or(0).to_be_bytes()));
    body.push(if leads { MODE_PLAYER_AND_SENDER } else { MODE_REMOTE });
    body.extend(address.octets());
    let range = if channels.is_empty() {
        String::new()
    } else {
        format!("{}-{}", channels.start, channels.end - 1)
    };
    for (text, room) in
        [(host, 65), (env!("CARGO_PKG_VERSION"), 41), ("lumabus", 41), (&range, 121)]
    {
        body.extend(text.bytes().take(room - 1).chain(std::iter::repeat(0)).take(room));
    }
    body.resize(PING_BYTES, 0);
    packet(PING, &body)
}
