//! The server as an Art-Net node: it answers polls, and obeys ArtAddress where that is allowed.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::discriminant;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::merge::Merger;
use super::net::{Incoming, Local, Outgoing};
use super::protocol::artnet::{
    self, Command, Failsafe, Indicator, LAST_PORT_ADDRESS, PORTS_PER_PAGE, Port,
};
use super::protocol::{Protocol, Reason};
use crate::base::rate_limiter::RateLimiter;
use crate::base::units::Universe;
use crate::config::Config;
use crate::config::settings::{OnLoss, Settings};

/// Art-Net allows a second. It keeps a hall full of nodes from answering at once.
const LONGEST_DELAY_MILLIS: u64 = 400;

/// The broadcast address of loopback.
const THIS_MACHINE: IpAddr = IpAddr::V4(Ipv4Addr::new(127, 255, 255, 255));

/// A small question can draw a large answer, up to 255 pages of it.
const ANSWERS: RateLimiter = RateLimiter::new(32, Duration::from_micros(1_000_000 / 32));
/// Each composes and saves a whole scene. A console may ask once for each of its pages.
const RECORDINGS: RateLimiter = RateLimiter::new(4, Duration::from_secs(1));
const MAX_PAGES: usize = 255;
const MAX_POLLERS: usize = 32;
/// A console that asked for changes and then stops polling has gone.
const SUBSCRIPTION: Duration = Duration::from_secs(10);
const LOOK_FOR_CHANGES_EVERY: Duration = Duration::from_millis(500);
pub(super) const LOCATE_FOR: Duration = Duration::from_secs(600);

/// What consoles have set by ArtAddress. It overrides the config.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct NodeOverrides {
    pub short_name: Option<String>,
    pub long_name: Option<String>,
    pub on_loss: Option<OnLoss>,
    /// By universe.
    pub ltp: BTreeMap<u16, bool>,
}

impl NodeOverrides {
    /// They count only while ArtAddress is allowed.
    pub fn in_force(&self, settings: &Settings) -> Option<&Self> {
        settings.artnet.allow_art_address.then_some(self)
    }
}

/// What a console has asked for, beyond what the receiver does itself.
#[derive(Clone, Debug, PartialEq)]
pub enum NodeEvent {
    Overrides(NodeOverrides),
    /// Blink everything during this time.
    Locate(Range<Instant>),
    RecordFailsafeScene,
    /// Blink the fixture with this key during this time.
    Identify(String, Range<Instant>),
}

#[derive(Debug)]
struct Poller {
    from: SocketAddr,
    local: Local,
    answer_at: Option<Instant>,
    subscribed_until: Option<Instant>,
}

#[derive(Debug)]
pub struct Node {
    config: Arc<Config>,
    pub overrides: NodeOverrides,
    pub events: Vec<NodeEvent>,
    /// The last poller from outside our subnet, our address on its cable, and when.
    pub foreign_poller: Option<(IpAddr, IpAddr, Instant)>,
    /// With the time at which it was set.
    indicator: (Indicator, Instant),
    pollers: BTreeMap<IpAddr, Poller>,
    answers: RateLimiter,
    recordings: RateLimiter,
    /// When the ports were last looked at for subscribers, and how they were.
    last_look: (Instant, Vec<Port>),
    replies: u32,
    random: fastrand::Rng,
}

impl Node {
    pub fn new(config: Arc<Config>, overrides: NodeOverrides, now: Instant) -> Self {
        Self {
            config,
            overrides,
            events: Vec::new(),
            foreign_poller: None,
            indicator: (Indicator::Normal, now),
            pollers: BTreeMap::new(),
            answers: ANSWERS,
            recordings: RECORDINGS,
            last_look: (now, Vec::new()),
            replies: 0,
            random: fastrand::Rng::new(),
        }
    }

    /// An edit of the tables that the overrides stand in for outranks them.
    pub fn configure(&mut self, config: Arc<Config>) {
        let (old, new) = (&self.config.settings, &config.settings);
        if (&old.artnet, &old.input) != (&new.artnet, &new.input) {
            self.set_overrides(NodeOverrides::default());
        }
        self.config = config;
    }

    /// A backup's overrides go with its config, and are saved already.
    pub fn restore(&mut self, config: Arc<Config>, overrides: NodeOverrides) {
        (self.config, self.overrides) = (config, overrides);
    }

    /// Returns whether they are new.
    fn set_overrides(&mut self, overrides: NodeOverrides) -> bool {
        let is_new = self.overrides != overrides;
        if is_new {
            self.overrides = overrides.clone();
            self.raise(NodeEvent::Overrides(overrides));
        }
        is_new
    }

    /// Only the newest of each kind is kept, so a flood makes no queue.
    fn raise(&mut self, event: NodeEvent) {
        self.events.retain(|other| discriminant(other) != discriminant(&event));
        self.events.push(event);
    }

    pub fn on_loss(&self) -> OnLoss {
        let settings = &self.config.settings;
        self.overrides
            .in_force(settings)
            .and_then(|overrides| overrides.on_loss)
            .unwrap_or(settings.input.on_loss)
    }

    pub fn next_answer_at(&self) -> Option<Instant> {
        self.pollers.values().filter_map(|poller| poller.answer_at).min()
    }

    /// An address has one answer due at a time, so one that floods cannot use up the others' turns.
    fn promise_answer(&mut self, datagram: &Incoming, now: Instant) -> Result<&mut Poller, Reason> {
        let Incoming { from, local, .. } = *datagram;
        if self.pollers.len() >= MAX_POLLERS {
            // An answer that is owed matters more than a subscription.
            self.pollers.retain(|_, poller| poller.answer_at.is_some());
        }
        let known = self.pollers.get(&from.ip());
        if known.is_none() && self.pollers.len() >= MAX_POLLERS {
            return Err(Reason::RateLimited);
        }
        let answer_at = match known.and_then(|poller| poller.answer_at) {
            Some(due) => due,
            None => {
                self.answers.allow(now).then_some(()).ok_or(Reason::RateLimited)?;
                now + Duration::from_millis(
                    self.random.u64(LONGEST_DELAY_MILLIS / 8..LONGEST_DELAY_MILLIS),
                )
            }
        };
        let poller = self.pollers.entry(from.ip()).or_insert(Poller {
            from,
            local,
            answer_at: None,
            subscribed_until: None,
        });
        (poller.from, poller.local, poller.answer_at) = (from, local, Some(answer_at));
        Ok(poller)
    }

    fn art_net_ports<'a>(&self, merger: &'a Merger) -> impl Iterator<Item = Port> + use<'a> {
        let offset = self.config.settings.artnet.universe_offset;
        let with_rdm = BTreeSet::from_iter(
            self.config.rdm_fixtures().iter().map(|fixture| fixture.universe()),
        );
        merger.universes().iter().filter_map(move |(universe, merge)| {
            let address =
                universe.shifted(-offset).filter(|address| address.0 <= LAST_PORT_ADDRESS)?;
            Some(merge.as_art_net(address.0, with_rdm.contains(universe)))
        })
    }

    /// Each Port-Address with its port and its page in a poll's answer, counted from 1.
    pub fn ports_and_pages(&self, merger: &Merger) -> BTreeMap<u16, [u8; 2]> {
        let ports = Vec::from_iter(self.art_net_ports(merger));
        let pages = pages(&ports).into_iter().zip(1..=u8::MAX);
        pages
            .flat_map(|(ports, page)| {
                ports.iter().zip(1..).map(move |(port, number)| (port.address, [number, page]))
            })
            .collect()
    }

    pub fn handle_poll(
        &mut self,
        poll: &artnet::Poll,
        datagram: &Incoming,
        merger: &Merger,
        now: Instant,
    ) -> Result<(), Reason> {
        if poll.target.as_ref().is_some_and(|target| {
            !self.art_net_ports(merger).any(|port| target.contains(&port.address))
        }) {
            return Ok(());
        }
        if datagram.local.is_foreign {
            self.foreign_poller = Some((datagram.from.ip(), datagram.local.address, now));
        }
        self.promise_answer(datagram, now)?.subscribed_until =
            poll.wants_changes.then_some(now + SUBSCRIPTION);
        Ok(())
    }

    /// Returns whether the overrides have changed.
    pub fn handle_address(
        &mut self,
        packet: artnet::Address,
        datagram: &Incoming,
        merger: &mut Merger,
        now: Instant,
    ) -> Result<bool, Reason> {
        // A refused change is answered too, so that the console shows what is still in force.
        _ = self.promise_answer(datagram, now);
        let settings = &self.config.settings.artnet;
        if !settings.allow_art_address {
            return Err(Reason::NotAllowed);
        }
        let ports: Vec<_> = self.art_net_ports(merger).collect();
        let page = pages(&ports).get(packet.page).copied().unwrap_or_default();
        let offset = settings.universe_offset;
        let universe_of = |port: usize| Universe(page.get(port)?.address).shifted(offset);

        let mut overrides = self.overrides.clone();
        overrides.short_name = packet.short_name.or(overrides.short_name.take());
        overrides.long_name = packet.long_name.or(overrides.long_name.take());
        match packet.command {
            Some(Command::CancelMerge) => merger.cancel_merge(),
            Some(Command::Indicate(indicator)) => {
                let until = if indicator == Indicator::Locate { now + LOCATE_FOR } else { now };
                self.raise(NodeEvent::Locate(now..until));
                self.indicator = (indicator, now);
            }
            Some(Command::Failsafe(failsafe)) => {
                overrides.on_loss = FAILSAFES
                    .iter()
                    .find(|(_, known)| *known == failsafe)
                    .map(|(on_loss, _)| *on_loss)
            }
            Some(Command::RecordFailsafeScene) => {
                self.recordings.allow(now).then_some(()).ok_or(Reason::RateLimited)?;
                self.raise(NodeEvent::RecordFailsafeScene);
            }
            Some(Command::Merge { port, ltp }) => {
                overrides.ltp.extend(universe_of(port).map(|universe| (universe.0, ltp)))
            }
            Some(Command::ClearOutput { port }) => {
                universe_of(port).into_iter().for_each(|universe| merger.clear(universe))
            }
            None => {}
        }
        Ok(self.set_overrides(overrides))
    }

    pub fn answer_polls(&mut self, merger: &Merger, outgoing: &mut Vec<Outgoing>, now: Instant) {
        let is_due = |poller: &Poller| poller.answer_at.is_some_and(|at| at <= now);
        let is_subscribed =
            |poller: &Poller| poller.subscribed_until.is_some_and(|until| now < until);
        self.pollers.retain(|_, poller| poller.answer_at.is_some() || is_subscribed(poller));
        let look = !self.pollers.is_empty() && now - self.last_look.0 >= LOOK_FOR_CHANGES_EVERY;
        if !look && !self.pollers.values().any(is_due) {
            return;
        }

        let (ports, description): (Vec<_>, _) =
            (self.art_net_ports(merger).collect(), self.describe(now));
        let (_, before) = std::mem::replace(&mut self.last_look, (now, ports.clone()));
        let changed = !before.is_empty() && before != ports;
        let is_owed = |poller: &&mut Poller| is_due(poller) || (changed && is_subscribed(poller));
        for poller in self.pollers.values_mut().filter(is_owed) {
            poller.answer_at = None;
            let IpAddr::V4(address) = poller.local.address else { continue };
            for (ports, page) in pages(&ports).into_iter().zip(0..=u8::MAX) {
                self.replies = self.replies.wrapping_add(1);
                let reply = artnet::Reply {
                    node: &description,
                    address,
                    mac: poller.local.mac,
                    page,
                    ports,
                    count: self.replies,
                };
                outgoing.extend(
                    reply
                        .encode()
                        .iter()
                        .flat_map(|bytes| answers(bytes, poller.from, poller.local)),
                );
            }
        }
    }

    fn describe(&self, now: Instant) -> artnet::Node {
        let (settings, overrides) =
            (&self.config.settings.artnet, self.overrides.in_force(&self.config.settings));
        artnet::Node {
            short_name: overrides
                .and_then(|overrides| overrides.short_name.clone())
                .unwrap_or_else(|| settings.short_name.clone()),
            long_name: overrides
                .and_then(|overrides| overrides.long_name.clone())
                .unwrap_or_else(|| settings.long_name.clone()),
            oem_code: settings.oem_code,
            esta_code: settings.esta_code,
            indicator: match self.indicator {
                (Indicator::Locate, since) if now - since >= LOCATE_FOR => Indicator::Normal,
                (indicator, _) => indicator,
            },
            failsafe: FAILSAFES
                .iter()
                .find(|(on_loss, _)| *on_loss == self.on_loss())
                .map_or(Failsafe::Hold, |(_, failsafe)| *failsafe),
            programmable: settings.allow_art_address,
            has_rdm: !self.config.rdm_fixtures().is_empty(),
            report: format!("{} pixels", self.config.installation.pixels()),
        }
    }
}

/// An answer belongs on Art-Net's port. Whoever asked from another may well be listening there instead.
pub(super) fn answers(bytes: &[u8], asker: SocketAddr, local: Local) -> Vec<Outgoing> {
    let mut destinations = vec![SocketAddr::new(asker.ip(), artnet::PORT), asker];
    destinations.dedup();
    // A console on this machine that shares our port only hears what is broadcast.
    if asker == SocketAddr::new(local.address, artnet::PORT) {
        destinations.push(SocketAddr::new(THIS_MACHINE, artnet::PORT));
    }
    let datagram =
        |to| Outgoing { protocol: Protocol::ArtNet, bytes: bytes.to_vec(), from: local, to };
    destinations.into_iter().map(datagram).collect()
}

/// One port to a page, since commands for the others are deprecated, unless that takes too many.
fn pages(ports: &[Port]) -> Vec<&[Port]> {
    let per_page = if ports.len() <= MAX_PAGES { 1 } else { PORTS_PER_PAGE };
    let sub_nets = ports.chunk_by(|one, other| one.address >> 4 == other.address >> 4);
    let pages: Vec<_> =
        sub_nets.flat_map(|sub_net| sub_net.chunks(per_page)).take(MAX_PAGES).collect();
    if pages.is_empty() { vec![&[]] } else { pages }
}

const FAILSAFES: [(OnLoss, Failsafe); 4] = [
    (OnLoss::Hold, Failsafe::Hold),
    (OnLoss::Blackout, Failsafe::Zero),
    (OnLoss::Full, Failsafe::Full),
    (OnLoss::Scene, Failsafe::Scene),
];
