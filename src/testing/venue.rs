//! The input, the commands and the compositor joined as the server joins them, on a simulated clock.

use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::time::{Duration, Instant};

use arc_swap::ArcSwap;
use serde_json::Value;

use crate::base::units::{Universe, level_to_byte};
use crate::compose::{Compositor, Frame, SourceFrame};
use crate::control::store::SavedState;
use crate::control::{Command, Lights, Refusal, hints_about};
use crate::input::merge::UniverseStatus;
use crate::input::net::{Incoming, Local, Outgoing};
use crate::input::protocol::{Protocol, Reason};
use crate::input::{Receiver, Shared};

/// Three mono pixels on each of universes 1, 2 and 3.
pub const THREE_UNIVERSES: &str = r#"
    bus = [{ name = "b", device = "sim" }]
    chip = [{ name = "c", bus = "b", model = "is3750", color_order = "W", pixels = 9 }]
    patch = [{ chip = "c", channels_per_universe = 3 }]
"#;

pub struct Venue {
    pub receiver: Receiver,
    pub shared: Arc<Shared>,
    pub lights: Lights,
    /// The newest, as the wires get it.
    pub compositor: Arc<ArcSwap<Compositor>>,
    pub frame: Arc<Frame>,
    pub now: Instant,
    /// Each different picture that the first chip has had.
    pub pictures: Vec<Vec<u8>>,
    pub our_address: Ipv4Addr,
    /// Senders are outside our subnet.
    pub is_foreign: bool,
}

impl Venue {
    pub fn new(settings: &str) -> Self {
        Self::of(&format!("{settings}\n{THREE_UNIVERSES}"))
    }

    pub fn of(config: &str) -> Self {
        Self::with(config, SavedState::default(), false)
    }

    pub fn with(config: &str, saved: SavedState, demo: bool) -> Self {
        Self::with_config(Arc::unwrap_or_clone(parse(config)), saved, demo)
    }

    pub fn with_config(config: crate::Config, saved: SavedState, demo: bool) -> Self {
        let (config, now) = (Arc::new(config), Instant::now());
        let shared = Arc::<Shared>::default();
        let receiver = Receiver::new(config.clone(), saved.overrides.clone(), shared.clone(), now);
        let lights = Lights::new(config, saved, demo, now);
        let mut venue = Self {
            compositor: Arc::new(ArcSwap::from_pointee(Compositor::of(
                Arc::new(lights.layers.clone()),
                now,
            ))),
            frame: Arc::new(Frame::empty(now)),
            receiver,
            shared,
            lights,
            now,
            pictures: Vec::new(),
            our_address: Ipv4Addr::new(127, 0, 0, 100),
            is_foreign: false,
        };
        venue.publish();
        venue
    }

    pub fn configure(&mut self, config: &str) {
        let config = parse(config);
        self.lights.configure(config.clone(), self.now);
        self.receiver.configure(config, self.now);
        self.publish();
    }

    /// A command for the light, as on the WebSocket.
    pub fn try_command(&mut self, command: Value) -> Result<(), Refusal> {
        let Command::Light(command) = Command::parse(command.as_object().unwrap().clone())? else {
            panic!()
        };
        self.lights.apply(command, &self.source(), self.now)?;
        self.publish();
        Ok(())
    }

    pub fn command(&mut self, command: Value) {
        self.try_command(command).unwrap();
    }

    pub fn publish(&mut self) {
        self.change(|compositor| compositor.layers = Arc::new(self.lights.layers.clone()));
        self.compose();
        self.look();
    }

    pub fn look(&mut self) {
        let (frames, events) = (self.receiver.poll_frames(self.now), self.receiver.poll_events());
        if let Some(console) = frames.map(Arc::new) {
            self.change(|compositor| compositor.console = console);
        }
        let is_outdated = !self.source().is_same(&self.frame.source)
            || self.frame.changes_at.is_some_and(|at| at <= self.now);
        for event in events {
            self.lights.handle_node_event(event, &self.source(), self.now).unwrap();
            self.publish();
        }
        if is_outdated {
            self.compose();
        }
    }

    /// The frame that is due.
    pub fn source(&self) -> SourceFrame {
        self.compositor.load().source_at(self.now)
    }

    pub fn change(&self, change: impl FnOnce(&mut Compositor)) {
        let mut compositor = Compositor::clone(&self.compositor.load());
        change(&mut compositor);
        self.compositor.store(Arc::new(compositor));
    }

    pub fn compose(&mut self) {
        self.frame = Arc::new(self.compositor.load().frame_at(self.now, &self.frame));
        let picture = self.picture(0);
        if self.pictures.last() != Some(&picture) {
            self.pictures.push(picture);
        }
    }

    pub fn picture(&self, chip: usize) -> Vec<u8> {
        let levels = self.frame.pictures.get(chip).into_iter().flat_map(|picture| &*picture.levels);
        levels.copied().map(level_to_byte).collect()
    }

    /// Delivers a datagram from 127.0.0.`host`, with no time passing.
    pub fn deliver(&mut self, host: u8, bytes: &[u8]) {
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
        self.receiver.handle_datagram(&Incoming { protocol, bytes, from, local }, self.now);
        self.look();
    }

    /// Delivers a datagram, waits one frame of 25 ms, and returns the first pixel.
    pub fn send(&mut self, host: u8, bytes: &[u8]) -> u8 {
        self.deliver(host, bytes);
        self.wait(25);
        self.lit()[0]
    }

    pub fn wait(&mut self, millis: u64) {
        let end = self.now + Duration::from_millis(millis);
        while self.now < end {
            self.now = self
                .frame
                .changes_at
                .into_iter()
                .fold(self.receiver.next_timeout(), Instant::min)
                .clamp(self.now, end);
            self.receiver.handle_timeout(self.now);
            self.look();
        }
    }

    pub fn lit(&mut self) -> Vec<u8> {
        self.look();
        self.pictures.last().unwrap().clone()
    }

    /// The first pixel of each universe, in every picture since the last call.
    pub fn frames(&mut self) -> Vec<[u8; 3]> {
        let frames =
            self.pictures[1..].iter().map(|picture| [picture[0], picture[3], picture[6]]).collect();
        self.pictures.drain(..self.pictures.len() - 1);
        frames
    }

    pub fn dropped(&self, protocol: Protocol, reason: Reason) -> u64 {
        self.receiver.report(self.now).counts[protocol as usize]
            .dropped
            .get(&reason)
            .copied()
            .unwrap_or(0)
    }

    pub fn universe(&self, number: u16) -> UniverseStatus {
        self.receiver.merger().universes().get(&Universe(number)).unwrap().status(Universe(number))
    }

    pub fn hints(&self) -> String {
        let own = hints_about(&self.lights.layers, &self.source());
        self.receiver.hints(self.now).into_iter().chain(own).map(|hint| hint.message).collect()
    }

    pub fn replies(&mut self) -> Vec<Outgoing> {
        self.wait(1000);
        self.receiver.poll_replies()
    }
}

fn parse(config: &str) -> Arc<crate::Config> {
    Arc::new(config.parse().unwrap_or_else(|error| panic!("{error}")))
}
