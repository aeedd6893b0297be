//! Datagrams in; frames, replies and events out. It does no I/O and takes the time as an argument.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::ddp_extent::Extents;
use super::delay::DelayLine;
use super::frame::{ConsoleFrame, UniverseFrame};
use super::learn::Learnt;
use super::merge::{Merger, Mixing, Presence};
use super::net::{Incoming, Outgoing};
use super::node::{Node, NodeEvent, NodeOverrides};
use super::patch::Patch;
use super::phases::Phases;
use super::protocol::{Protocol, Reason, artnet, ddp, sacn};
use super::rdm::Responders;
use super::shared::Shared;
use super::triggers::ChannelTriggers;
use crate::base::rate_limiter::RateLimiter;
use crate::base::units::Universe;
use crate::config::settings::{FixtureMode, MergeMode, OnLoss};
use crate::config::{Config, SheetRow};

/// An answer is a hundred times the size of its question.
const DDP_ANSWERS: RateLimiter = RateLimiter::new(32, Duration::from_micros(1_000_000 / 32));

/// Frames that the network has held up arrive together. A sender that ends one with every packet
/// would cost too much, so no more than this are told apart.
const FRAMES_AT_ONCE: u8 = 8;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub accepted: u64,
    pub dropped: BTreeMap<Reason, u64>,
}

pub struct Receiver {
    pub(super) config: Arc<Config>,
    pub(super) patch: Patch,
    pub(super) merger: Merger,
    pub(super) node: Node,
    shared: Arc<Shared>,
    responders: Responders,
    channel_triggers: ChannelTriggers,
    /// The triggers' places, since they were last polled.
    fired: Vec<usize>,
    pub(super) counts: [Counts; 3],
    /// Who last sent a datagram that was dropped, and when.
    pub(super) last_drops: BTreeMap<(Protocol, Reason), (IpAddr, Instant)>,
    pub(super) ddp_extents: Extents,
    ddp_answers: RateLimiter,
    outgoing: Vec<Outgoing>,
    frames: DelayLine,
    /// Since they were last polled.
    new_frames: u8,
}

impl Receiver {
    pub fn new(
        config: Arc<Config>,
        overrides: NodeOverrides,
        shared: Arc<Shared>,
        now: Instant,
    ) -> Self {
        let mut receiver = Self {
            node: Node::new(config.clone(), overrides, now),
            config: config.clone(),
            responders: Responders::new(config.clone(), shared.clone()),
            shared,
            channel_triggers: ChannelTriggers::default(),
            fired: Vec::new(),
            patch: Patch::default(),
            merger: Merger::new(now),
            counts: Default::default(),
            last_drops: BTreeMap::new(),
            ddp_extents: Extents::default(),
            ddp_answers: DDP_ANSWERS,
            outgoing: Vec::new(),
            frames: DelayLine::new(now),
            new_frames: 0,
        };
        receiver.configure(config, now);
        receiver
    }

    /// Universes that stay patched keep their sources.
    pub fn configure(&mut self, config: Arc<Config>, now: Instant) {
        self.patch = Patch::of(&config.installation);
        self.node.configure(config.clone());
        self.frames.set_delay(config.settings.output.delay(), now);
        self.fired.clear();
        self.channel_triggers = ChannelTriggers::of(&config.settings.trigger);
        self.config = config.clone();
        self.derive_mixing(now);
        self.channel_triggers.look(&self.merger, &mut self.fired);
        self.outgoing
            .extend(self.responders.configure(config, || self.node.ports_and_pages(&self.merger)));
    }

    fn derive_mixing(&mut self, now: Instant) {
        let settings = &self.config.settings;
        let overrides = self.node.overrides.in_force(settings);
        let mixings = self.patch.universes().iter().map(|(universe, footprint)| {
            let ltp = overrides.and_then(|overrides| overrides.ltp.get(&universe.0).copied());
            let mixing = Mixing {
                layers: footprint.layers,
                purpose: footprint.purpose,
                ltp: ltp.unwrap_or(settings.input.merge == MergeMode::Ltp),
                hold_unclaimed: self.node.on_loss() == OnLoss::Hold,
                await_priorities: settings.sacn.await_priorities,
            };
            (*universe, mixing)
        });
        self.merger.configure(&mixings.collect(), now);
    }

    pub fn handle_timeout(&mut self, now: Instant) {
        self.merger.handle_timeout(now);
        self.channel_triggers.look(&self.merger, &mut self.fired);
        self.node.answer_polls(&self.merger, &mut self.outgoing, now);
    }

    pub fn next_timeout(&self) -> Instant {
        self.node.next_answer_at().into_iter().fold(self.merger.next_timeout(), Instant::min)
    }

    /// The frames, if any universe has changed since the last call.
    pub fn poll_frames(&mut self, now: Instant) -> Option<DelayLine> {
        self.take_frame(now);
        (std::mem::take(&mut self.new_frames) > 0).then(|| self.frames.clone())
    }

    fn take_frame(&mut self, now: Instant) {
        let time =
            (!self.frames.delay().is_zero()).then(|| self.merger.poll_frame_time()).flatten();
        let held_up = time.and_then(|time| time.held_up);
        held_up.inspect(|(since, by)| self.frames.bring_forward(*since, *by));
        let has_changed = self.merger.poll_change();
        if has_changed {
            let all = self.merger.universes().iter();
            let heard = all.filter(|(_, merge)| merge.presence() != Presence::NeverHeard);
            let universes = heard.map(|(universe, merge)| UniverseFrame {
                universe: *universe,
                slots: merge.output().clone(),
                presence: merge.presence(),
                purpose: merge.purpose(),
                has_heard_dmx: merge.has_heard_dmx(),
            });
            let serial = self.frames.newest().serial + 1;
            let (universes, phases) = (universes.collect(), self.phases(now));
            self.frames.push(ConsoleFrame { serial, at: now, universes, phases }, time);
        }
        self.new_frames += u8::from(has_changed || held_up.is_some());
    }

    /// Fixtures that mirror each other flash at the rate of the slowest.
    fn phases(&self, now: Instant) -> Vec<Phases> {
        let fixtures = self.config.installation.fixtures.iter();
        let mut all = BTreeMap::new();
        for fixture in fixtures.filter(|fixture| fixture.settings.mode == FixtureMode::Effects) {
            let merge = self.merger.universes().get(&fixture.universe());
            let Some(merge) = merge.filter(|merge| merge.presence() != Presence::NeverHeard) else {
                continue;
            };
            let fps = self
                .shared
                .full_change_fps
                .lock()
                .get(&fixture.key)
                .copied()
                .unwrap_or(f64::INFINITY);
            let (_, least) = all
                .entry(Phases::address_of(fixture))
                .or_insert((fixture.levels(merge.output()), fps));
            *least = fps.min(*least);
        }
        let (before, due) = (self.frames.newest(), now + self.frames.delay());
        all.into_iter()
            .map(|(address, (levels, fps))| {
                Phases::following(before.phases(address), address, levels, fps, due)
            })
            .collect()
    }

    /// The places of the triggers that have fired, in the config that it has.
    pub fn poll_triggers(&mut self) -> Option<(Arc<Config>, Vec<usize>)> {
        (!self.fired.is_empty()).then(|| (self.config.clone(), std::mem::take(&mut self.fired)))
    }

    pub fn poll_replies(&mut self) -> Vec<Outgoing> {
        std::mem::take(&mut self.outgoing)
    }

    pub fn poll_events(&mut self) -> Vec<NodeEvent> {
        std::mem::take(&mut self.node.events)
    }

    #[cfg(test)]
    pub fn merger(&self) -> &Merger {
        &self.merger
    }

    /// A datagram that changes nothing is counted by its reason.
    pub fn handle_datagram(&mut self, datagram: &Incoming, now: Instant) {
        let Incoming { protocol, bytes, from, .. } = *datagram;
        let outcome = match protocol {
            Protocol::ArtNet => {
                artnet::parse(bytes).and_then(|packet| self.handle_art_net(packet, datagram, now))
            }
            Protocol::Sacn => sacn::parse(bytes).and_then(|packet| {
                if let sacn::Packet::Data(data) = &packet
                    && data.start_code == sacn::LEVELS
                    && !data.preview
                {
                    self.learn((from.ip(), data.universe), data.slots, now);
                }
                self.merger.handle_sacn(&packet, from.ip(), now)
            }),
            Protocol::Ddp => {
                ddp::parse(bytes).and_then(|packet| self.handle_ddp(&packet, datagram, now))
            }
        };
        let counts = &mut self.counts[protocol as usize];
        match outcome {
            Ok(()) => counts.accepted += 1,
            Err(reason) => {
                *counts.dropped.entry(reason).or_default() += 1;
                self.last_drops.insert((protocol, reason), (from.ip(), now));
            }
        }
        // A flash of a button may be over before the frames are next polled.
        if self.merger.has_changed() {
            self.channel_triggers.look(&self.merger, &mut self.fired);
        }
        if !self.frames.delay().is_zero() && self.new_frames < FRAMES_AT_ONCE {
            self.take_frame(now);
        }
    }

    fn learn(&self, stream: (IpAddr, Universe), levels: &[u8], now: Instant) {
        self.shared
            .learner
            .lock()
            .iter_mut()
            .for_each(|learner| learner.hear_levels(stream, levels, now));
    }

    fn handle_art_trigger(&mut self, oem_code: u16, keys: [u8; 2]) -> Result<(), Reason> {
        let settings = &self.config.settings;
        if ![artnet::ANY_OEM, settings.artnet.oem_code].contains(&oem_code) {
            return Err(Reason::Unsupported);
        }
        self.shared
            .learner
            .lock()
            .iter_mut()
            .for_each(|learner| learner.hear(Learnt::ArtTrigger { art_trigger: keys }));
        let (count, triggers) = (self.fired.len(), settings.trigger.iter().zip(0..));
        self.fired.extend(
            triggers
                .filter(|(trigger, _)| trigger.art_trigger.as_deref() == Some(&keys))
                .map(|(_, place)| place),
        );
        (self.fired.len() > count).then_some(()).ok_or(Reason::Unsupported)
    }

    fn handle_art_net(
        &mut self,
        packet: artnet::Packet,
        datagram: &Incoming,
        now: Instant,
    ) -> Result<(), Reason> {
        match packet {
            artnet::Packet::Dmx(dmx) => {
                let universe =
                    Universe(dmx.port_address).shifted(self.config.settings.artnet.universe_offset);
                let universe = universe.ok_or(Reason::Unpatched)?;
                self.learn((datagram.from.ip(), universe), &dmx.slots, now);
                self.merger.handle_art_dmx(universe, &dmx, datagram.from.ip(), now)
            }
            artnet::Packet::Trigger { oem_code, keys } => self.handle_art_trigger(oem_code, keys),
            artnet::Packet::TodRequest(addresses) => {
                let ports = || self.node.ports_and_pages(&self.merger);
                let tables = self.responders.handle_tod_request(addresses, ports, datagram, now);
                tables.map(|tables| self.outgoing.extend(tables))
            }
            artnet::Packet::Rdm(address, request) => {
                let answer = self.responders.handle_request(
                    (address, &request),
                    datagram,
                    &mut self.node.events,
                    now,
                );
                answer.map(|answer| self.outgoing.extend(answer))
            }
            artnet::Packet::Sync => self.merger.handle_art_sync(datagram.from.ip(), now),
            artnet::Packet::Poll(poll) => self.node.handle_poll(&poll, datagram, &self.merger, now),
            artnet::Packet::Address(address) => {
                if self.node.handle_address(address, datagram, &mut self.merger, now)? {
                    self.derive_mixing(now);
                }
                Ok(())
            }
        }
    }

    fn handle_ddp(
        &mut self,
        packet: &ddp::Packet,
        datagram: &Incoming,
        now: Instant,
    ) -> Result<(), Reason> {
        let data = match packet {
            ddp::Packet::Data(data) => data,
            ddp::Packet::Query(query) => {
                self.ddp_answers.allow(now).then_some(()).ok_or(Reason::RateLimited)?;
                // Counted from the start, so that lengths which are no multiple of three add up too.
                let base = self.config.settings.ddp.base_offset as usize;
                let pixels_before = |offset: usize| (offset - base).div_ceil(3);
                let port = |row: &SheetRow| {
                    let end = row.ddp_offset.saturating_add(row.channels);
                    (row.ddp_offset, pixels_before(end) - pixels_before(row.ddp_offset))
                };
                let ports: Vec<_> = self.config.sheet().iter().map(port).collect();
                let (from, to) = (datagram.local, datagram.from);
                self.outgoing.push(Outgoing {
                    protocol: Protocol::Ddp,
                    bytes: query.answer(&ports),
                    from,
                    to,
                });
                return Ok(());
            }
        };
        let base = self.config.settings.ddp.base_offset;
        let ours = data.bytes.get(base.saturating_sub(data.offset) as usize..).unwrap_or_default();
        let offset = data.offset.saturating_sub(base) as usize;
        if !data.bytes.is_empty() {
            self.ddp_extents.hear(datagram.from.ip(), data.offset, data.bytes.len(), now);
        }
        self.merger.handle_ddp(data, self.patch.locate(offset, ours), datagram.from.ip(), now)?;
        if !data.bytes.is_empty() && (ours.is_empty() || offset >= self.patch.stream_len()) {
            return Err(Reason::OffsetOutOfRange);
        }
        Ok(())
    }
}
