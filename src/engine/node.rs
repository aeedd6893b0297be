//! The server as an Art-Net node: it answers polls, and obeys ArtAddress where that is allowed.

use std::collections::BTreeMap;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::Engine;
use crate::base::rate_limiter::RateLimiter;
use crate::base::units::Universe;
use crate::config::settings::OnLoss;
use crate::input::net::{Incoming, Local, Outgoing};
use crate::input::protocol::artnet::{
    self, Command, Failsafe, Indicator, LAST_PORT_ADDRESS, PORTS_PER_PAGE, Port,
};
use crate::input::protocol::{Protocol, Reason};

/// Art-Net allows a second. It keeps a hall full of nodes from answering at once.
const LONGEST_DELAY_MILLIS: u64 = 400;

/// The broadcast address of loopback.
const THIS_MACHINE: IpAddr = IpAddr::V4(Ipv4Addr::new(127, 255, 255, 255));

/// A small question can draw a large answer, up to 255 pages of it.
pub const ANSWERS: RateLimiter = RateLimiter::new(32, Duration::from_micros(1_000_000 / 32));
const MAX_PAGES: usize = 255;
const MAX_POLLERS: usize = 32;
/// A console that asked for changes and then stops polling has gone.
const SUBSCRIPTION: Duration = Duration::from_secs(10);
const LOOK_FOR_CHANGES_EVERY: Duration = Duration::from_millis(500);
const LOCATE_FOR: Duration = Duration::from_secs(600);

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

#[derive(Debug)]
struct Poller {
    from: SocketAddr,
    local: Local,
    answer_at: Option<Instant>,
    subscribed_until: Option<Instant>,
}

#[derive(Debug)]
pub struct Node {
    pub remote: NodeOverrides,
    remote_changed: bool,
    wants_failsafe_scene: bool,
    indicator: Indicator,
    pollers: BTreeMap<IpAddr, Poller>,
    answers: RateLimiter,
    /// When the ports were last looked at for subscribers, and how they were.
    last_look: (Instant, Vec<Port>),
    replies: u32,
    random: fastrand::Rng,
}

impl Node {
    pub fn new(remote: NodeOverrides, now: Instant) -> Self {
        Self {
            remote,
            remote_changed: false,
            wants_failsafe_scene: false,
            indicator: Indicator::Normal,
            pollers: BTreeMap::new(),
            answers: ANSWERS,
            last_look: (now, Vec::new()),
            replies: 0,
            random: fastrand::Rng::new(),
        }
    }

    pub fn forget_remote(&mut self) {
        self.remote_changed |= std::mem::take(&mut self.remote) != NodeOverrides::default();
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
}

/// One port to a page, since commands for the others are deprecated, unless that takes too many.
fn pages(ports: &[Port]) -> Vec<&[Port]> {
    let per_page = if ports.len() <= MAX_PAGES { 1 } else { PORTS_PER_PAGE };
    let sub_nets = ports.chunk_by(|one, other| one.address >> 4 == other.address >> 4);
    let pages: Vec<_> =
        sub_nets.flat_map(|sub_net| sub_net.chunks(per_page)).take(MAX_PAGES).collect();
    if pages.is_empty() { vec![&[]] } else { pages }
}

impl Engine {
    /// What ArtAddress has set, if that changed since the last call.
    pub fn poll_remote(&mut self) -> Option<NodeOverrides> {
        std::mem::take(&mut self.node.remote_changed).then(|| self.node.remote.clone())
    }

    /// Whether a console has asked to record [`FAILSAFE_SCENE`](super::FAILSAFE_SCENE) since the last call.
    pub fn poll_failsafe_recording(&mut self) -> bool {
        std::mem::take(&mut self.node.wants_failsafe_scene)
    }

    fn art_net_ports(&self) -> impl Iterator<Item = Port> {
        let offset = self.config.settings.artnet.universe_offset;
        self.merger.universes().iter().filter_map(move |(universe, port)| {
            let address =
                universe.shifted(-offset).filter(|address| address.0 <= LAST_PORT_ADDRESS)?;
            Some(port.as_art_net(address.0))
        })
    }

    pub(super) fn handle_poll(
        &mut self,
        poll: &artnet::Poll,
        datagram: &Incoming,
        now: Instant,
    ) -> Result<(), Reason> {
        if poll
            .target
            .as_ref()
            .is_some_and(|target| !self.art_net_ports().any(|port| target.contains(&port.address)))
        {
            return Ok(());
        }
        if datagram.local.is_foreign {
            self.foreign_poller = Some((datagram.from.ip(), datagram.local.address, now));
        }
        self.node.promise_answer(datagram, now)?.subscribed_until =
            poll.wants_changes.then_some(now + SUBSCRIPTION);
        Ok(())
    }

    pub(super) fn handle_address(
        &mut self,
        packet: artnet::Address,
        datagram: &Incoming,
        now: Instant,
    ) -> Result<(), Reason> {
        // A refused change is answered too, so that the console shows what is still in force.
        _ = self.node.promise_answer(datagram, now);
        let settings = &self.config.settings.artnet;
        if !settings.allow_art_address {
            return Err(Reason::NotAllowed);
        }
        let ports: Vec<_> = self.art_net_ports().collect();
        let page = pages(&ports).get(packet.page).copied().unwrap_or_default();
        let offset = settings.universe_offset;
        let universe_of = |port: usize| Universe(page.get(port)?.address).shifted(offset);

        let before = self.node.remote.clone();
        let remote = &mut self.node.remote;
        remote.short_name = packet.short_name.or(remote.short_name.take());
        remote.long_name = packet.long_name.or(remote.long_name.take());
        match packet.command {
            Some(Command::CancelMerge) => self.merger.cancel_merge(),
            Some(Command::Indicate(indicator)) => {
                let until = if indicator == Indicator::Locate { now + LOCATE_FOR } else { now };
                self.stages.iter_mut().for_each(|stage| stage.identify(now..until));
                (self.node.indicator, self.has_news) = (indicator, true);
            }
            Some(Command::Failsafe(failsafe)) => {
                remote.on_loss = FAILSAFES
                    .iter()
                    .find(|(_, known)| *known == failsafe)
                    .map(|(on_loss, _)| *on_loss)
            }
            Some(Command::RecordFailsafeScene) => self.node.wants_failsafe_scene = true,
            Some(Command::Merge { port, ltp }) => {
                remote.ltp.extend(universe_of(port).map(|universe| (universe.0, ltp)))
            }
            Some(Command::ClearOutput { port }) => {
                universe_of(port).into_iter().for_each(|universe| self.merger.clear(universe))
            }
            None => {}
        }
        if self.node.remote != before {
            self.node.remote_changed = true;
            self.restage(now);
        }
        Ok(())
    }

    pub(super) fn answer_polls(&mut self, now: Instant) {
        let is_due = |poller: &Poller| poller.answer_at.is_some_and(|at| at <= now);
        let is_subscribed =
            |poller: &Poller| poller.subscribed_until.is_some_and(|until| now < until);
        self.node.pollers.retain(|_, poller| poller.answer_at.is_some() || is_subscribed(poller));
        let look =
            !self.node.pollers.is_empty() && now - self.node.last_look.0 >= LOOK_FOR_CHANGES_EVERY;
        if !look && !self.node.pollers.values().any(is_due) {
            return;
        }

        let (ports, description): (Vec<_>, _) =
            (self.art_net_ports().collect(), self.describe_node());
        let (_, before) = std::mem::replace(&mut self.node.last_look, (now, ports.clone()));
        let changed = !before.is_empty() && before != ports;
        let is_owed = |poller: &&mut Poller| is_due(poller) || (changed && is_subscribed(poller));
        for poller in self.node.pollers.values_mut().filter(is_owed) {
            poller.answer_at = None;
            let IpAddr::V4(address) = poller.local.address else { continue };
            // The answer belongs on Art-Net's port. A poller on another may well be listening there instead.
            let mut destinations =
                vec![SocketAddr::new(poller.from.ip(), artnet::PORT), poller.from];
            destinations.dedup();
            // A console on this machine that shares our port only hears what is broadcast.
            if poller.from == SocketAddr::new(address.into(), artnet::PORT) {
                destinations.push(SocketAddr::new(THIS_MACHINE, artnet::PORT));
            }
            for (ports, page) in pages(&ports).into_iter().zip(0..=u8::MAX) {
                self.node.replies = self.node.replies.wrapping_add(1);
                let reply = artnet::Reply {
                    node: &description,
                    address,
                    mac: poller.local.mac,
                    page,
                    ports,
                    count: self.node.replies,
                };
                let Some(bytes) = reply.encode() else { continue };
                let datagram = |to: &SocketAddr| Outgoing {
                    protocol: Protocol::ArtNet,
                    bytes: bytes.clone(),
                    from: poller.local,
                    to: *to,
                };
                self.outgoing.extend(destinations.iter().map(datagram));
            }
        }
    }

    fn describe_node(&self) -> artnet::Node {
        let (settings, remote) = (&self.config.settings.artnet, self.remote());
        let locating = self.stages.iter().any(|stage| stage.is_identifying());
        artnet::Node {
            short_name: remote
                .and_then(|remote| remote.short_name.clone())
                .unwrap_or_else(|| settings.short_name.clone()),
            long_name: remote
                .and_then(|remote| remote.long_name.clone())
                .unwrap_or_else(|| settings.long_name.clone()),
            oem_code: settings.oem_code,
            esta_code: settings.esta_code,
            indicator: if self.node.indicator == Indicator::Locate && !locating {
                Indicator::Normal
            } else {
                self.node.indicator
            },
            failsafe: FAILSAFES
                .iter()
                .find(|(on_loss, _)| *on_loss == self.on_loss().0)
                .map_or(Failsafe::Hold, |(_, failsafe)| *failsafe),
            programmable: settings.allow_art_address,
            report: format!(
                "{} pixels",
                self.config.installation.chips.iter().map(|chip| chip.pixels()).sum::<usize>()
            ),
        }
    }
}

const FAILSAFES: [(OnLoss, Failsafe); 4] = [
    (OnLoss::Hold, Failsafe::Hold),
    (OnLoss::Blackout, Failsafe::Zero),
    (OnLoss::Full, Failsafe::Full),
    (OnLoss::Scene, Failsafe::Scene),
];
