//! Scenarios on a simulated clock: datagrams go in, and pictures and replies come out.

mod art_net;
mod ddp;
mod framing;
mod looks;
mod node;
mod sacn;
mod sequence;
mod trouble;

use std::net::{Ipv4Addr, SocketAddr};

use super::*;
use crate::base::units::level_to_byte;
use crate::input::merge::UniverseStatus;
use crate::input::net::{Incoming, Local};
use crate::input::protocol::Reason;
use crate::testing::packets::*;

/// Three mono pixels on each of universes 1, 2 and 3.
const THREE_UNIVERSES: &str = r#"
    bus = [{ name = "b", device = "sim" }]
    chip = [{ name = "c", bus = "b", model = "is3750", color_order = "W", pixels = 9 }]
    patch = [{ chip = "c", channels_per_universe = 3 }]
"#;

struct Venue {
    engine: Engine,
    now: Instant,
    /// Each different picture that the first chip has had.
    pictures: Vec<Vec<u8>>,
    our_address: Ipv4Addr,
    /// Senders are outside our subnet.
    is_foreign: bool,
}

impl Venue {
    fn new(settings: &str) -> Self {
        Self::of(&format!("{settings}\n{THREE_UNIVERSES}"))
    }

    fn of(config: &str) -> Self {
        Self::with(config, SavedState::default(), false)
    }

    fn with(config: &str, memory: SavedState, demo: bool) -> Self {
        let (config, now) =
            (config.parse().unwrap_or_else(|error| panic!("{error}")), Instant::now());
        let engine = Engine::new(Arc::new(config), memory, demo, now);
        let mut venue = Self {
            engine,
            now,
            pictures: Vec::new(),
            our_address: Ipv4Addr::new(127, 0, 0, 100),
            is_foreign: false,
        };
        venue.look();
        venue
    }

    fn look(&mut self) {
        if self.engine.poll_news(self.now).is_some() {
            self.engine.render(self.now);
            let picture = self.engine.stages()[0]
                .picture()
                .levels
                .iter()
                .copied()
                .map(level_to_byte)
                .collect();
            if self.pictures.last() != Some(&picture) {
                self.pictures.push(picture);
            }
        }
    }

    /// Delivers a datagram from 127.0.0.`host`, with no time passing.
    fn deliver(&mut self, host: u8, bytes: &[u8]) {
        let protocol = match bytes {
            [b'A', b'r', ..] => Protocol::ArtNet,
            [0, ..] => Protocol::Sacn,
            _ => Protocol::Ddp,
        };
        let (from, local) = (
            SocketAddr::from(([127, 0, 0, host], 6454)),
            Local {
                address: self.our_address.into(),
                mac: [2, 0, 0, 0, 0, 9],
                interface: 1,
                is_foreign: self.is_foreign,
            },
        );
        self.engine.handle_datagram(&Incoming { protocol, bytes, from, local }, self.now);
        self.look();
    }

    /// Delivers a datagram, waits one frame of 25 ms, and returns the first pixel.
    fn send(&mut self, host: u8, bytes: &[u8]) -> u8 {
        self.deliver(host, bytes);
        self.wait(25);
        self.lit()[0]
    }

    fn wait(&mut self, millis: u64) {
        let end = self.now + Duration::from_millis(millis);
        while self.now < end {
            self.now = self.engine.next_timeout(self.now).clamp(self.now, end);
            self.engine.handle_timeout(self.now);
            self.look();
        }
    }

    fn lit(&mut self) -> Vec<u8> {
        self.look();
        self.pictures.last().unwrap().clone()
    }

    /// The first pixel of each universe, in every picture since the last call.
    fn frames(&mut self) -> Vec<[u8; 3]> {
        let frames =
            self.pictures[1..].iter().map(|picture| [picture[0], picture[3], picture[6]]).collect();
        self.pictures.drain(..self.pictures.len() - 1);
        frames
    }

    fn dropped(&self, protocol: Protocol, reason: Reason) -> u64 {
        self.engine.counts(protocol).dropped.get(&reason).copied().unwrap_or(0)
    }

    fn universe(&self, number: u16) -> UniverseStatus {
        self.engine.merger().universes()[&Universe(number)].status(Universe(number))
    }

    fn hints(&self) -> String {
        self.engine.hints(self.now).into_iter().map(|hint| hint.message).collect()
    }

    fn replies(&mut self) -> Vec<Outgoing> {
        self.wait(1000);
        std::iter::from_fn(|| self.engine.poll_outgoing()).collect()
    }
}
