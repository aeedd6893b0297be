//! RDM over Art-Net. Each fixture is a responder on its universe's port.

mod parameters;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use self::parameters::{Device, Wish};
use super::net::{Incoming, Local, Outgoing};
use super::node::{LOCATE_FOR, NodeEvent, answers};
use super::protocol::rdm::{Class, Request, Uid};
use super::protocol::{Reason, artnet};
use super::shared::Shared;
use crate::base::rate_limiter::RateLimiter;
use crate::config::settings::RdmAccess;
use crate::config::{Config, FixtureSetup, FixtureTarget};

/// The first of the IDs that ESTA sets aside for prototypes.
const PROTOTYPE_MAKER: u16 = 0x7FF0;
/// A table is larger than its request. A console may ask for each of 255 ports by itself.
const TABLES: RateLimiter = RateLimiter::new(512, Duration::from_millis(10));
const MAX_CONTROLLERS: usize = 8;
const LAST_PORT_ADDRESS: u16 = 0x7FFF;

/// One for each of the config's fixtures, in their order.
pub fn uids(config: &Config, board: u32) -> Vec<Uid> {
    let maker = Some(config.settings.artnet.esta_code).filter(|code| (1..0x8000).contains(code));
    let mut taken = BTreeSet::from([u32::MAX]);
    let uid = |fixture: &Arc<FixtureSetup>| {
        let mut sum = crc32fast::Hasher::new_with_initial(board);
        sum.update(fixture.key.as_bytes());
        let mut device = sum.finalize();
        while !taken.insert(device) {
            device = device.wrapping_add(1);
        }
        Uid { maker: maker.unwrap_or(PROTOTYPE_MAKER), device }
    };
    config.installation.fixtures.iter().map(uid).collect()
}

/// The Port-Address on which it answers, if it does.
pub fn port_of(config: &Config, fixture: &FixtureSetup) -> Option<u16> {
    let port = fixture.universe().shifted(-config.settings.artnet.universe_offset)?.0;
    (!config.rdm_fixtures().is_empty() && port <= LAST_PORT_ADDRESS).then_some(port)
}

#[derive(Debug)]
pub struct Responders {
    config: Arc<Config>,
    shared: Arc<Shared>,
    /// By Port-Address.
    devices: BTreeMap<u16, Vec<(Uid, Arc<FixtureSetup>)>>,
    /// By key, until when.
    identifying: BTreeMap<String, Instant>,
    /// The last who have asked for a table. They are told when one changes.
    controllers: VecDeque<(SocketAddr, Local)>,
    tables: RateLimiter,
}

impl Responders {
    pub fn new(config: Arc<Config>, shared: Arc<Shared>) -> Self {
        let (devices, identifying, controllers) = Default::default();
        Self { config, shared, devices, identifying, controllers, tables: TABLES }
    }

    /// `ports` is only called if a table has changed.
    pub fn configure(
        &mut self,
        config: Arc<Config>,
        ports: impl FnOnce() -> BTreeMap<u16, [u8; 2]>,
    ) -> Vec<Outgoing> {
        let before = std::mem::take(&mut self.devices);
        for (fixture, uid) in config.rdm_fixtures().iter().zip(uids(&config, self.shared.board)) {
            if let Some(address) = port_of(&config, fixture) {
                self.devices.entry(address).or_default().push((uid, fixture.clone()));
            }
        }
        self.identifying.retain(|key, _| {
            config.installation.fixtures.iter().any(|fixture| fixture.key == *key)
        });
        self.config = config;
        let addresses = BTreeSet::from_iter(before.keys().chain(self.devices.keys()).copied());
        let changed =
            Vec::from_iter(addresses.into_iter().filter(|address| {
                table_of(&before, *address) != table_of(&self.devices, *address)
            }));
        if changed.is_empty() || self.controllers.is_empty() {
            return Vec::new();
        }
        let ports = ports();
        let tell =
            |(to, local): &(SocketAddr, Local)| self.tables_for(&changed, &ports, *to, *local);
        self.controllers.iter().flat_map(tell).collect()
    }

    fn tables_for(
        &self,
        addresses: &[u16],
        ports: &BTreeMap<u16, [u8; 2]>,
        to: SocketAddr,
        local: Local,
    ) -> Vec<Outgoing> {
        let encode = |address: &u16| {
            artnet::encode_tod(
                *address,
                ports.get(address).copied().unwrap_or([1, 1]),
                &table_of(&self.devices, *address),
            )
        };
        addresses.iter().flat_map(encode).flat_map(|bytes| answers(&bytes, to, local)).collect()
    }

    /// A port with no fixture answers with an empty table, so that the console need not wait.
    pub fn handle_tod_request(
        &mut self,
        mut addresses: Vec<u16>,
        ports: impl FnOnce() -> BTreeMap<u16, [u8; 2]>,
        datagram: &Incoming,
        now: Instant,
    ) -> Result<Vec<Outgoing>, Reason> {
        if self.devices.is_empty() {
            return Err(Reason::Unsupported);
        }
        self.tables.allow(now).then_some(()).ok_or(Reason::RateLimited)?;
        let ports = ports();
        addresses.sort_unstable();
        addresses.dedup();
        addresses
            .retain(|address| ports.contains_key(address) || self.devices.contains_key(address));
        self.controllers.retain(|(known, _)| *known != datagram.from);
        self.controllers.truncate(MAX_CONTROLLERS - 1);
        self.controllers.push_front((datagram.from, datagram.local));
        Ok(self.tables_for(&addresses, &ports, datagram.from, datagram.local))
    }

    /// A broadcast is obeyed, and never answered.
    pub fn handle_request(
        &mut self,
        (address, request): (u16, &Request),
        datagram: &Incoming,
        events: &mut Vec<NodeEvent>,
        now: Instant,
    ) -> Result<Vec<Outgoing>, Reason> {
        let on_port = self.devices.get(&address).into_iter().flatten();
        let reached = Vec::from_iter(
            on_port
                .filter(|(uid, _)| request.destination.reaches(*uid))
                .map(|(_, fixture)| fixture.clone()),
        );
        let outcomes = reached.iter().map(|fixture| self.obey(fixture, request, events, now));
        let outcome = outcomes.reduce(|_, last| last).ok_or(Reason::Unpatched)?;
        if request.destination.is_broadcast() {
            return Ok(Vec::new());
        }
        Ok(answers(
            &artnet::encode_rdm(address, &request.response(outcome)),
            datagram.from,
            datagram.local,
        ))
    }

    fn obey(
        &mut self,
        fixture: &FixtureSetup,
        request: &Request,
        events: &mut Vec<NodeEvent>,
        now: Instant,
    ) -> parameters::Outcome {
        let (key, mut edits) = (&fixture.key, self.shared.edits.lock());
        let mut settings = fixture.settings.clone();
        settings.label.get_or_insert_with(|| fixture.label().into());
        edits.get(key).inspect(|edit| edit.apply_to(&mut settings));
        let is_identifying = self.identifying.get(key).is_some_and(|until| now < *until);
        let device = Device {
            settings,
            is_identifying,
            is_writable: self.config.settings.artnet.rdm == RdmAccess::Write
                && !self.shared.is_config_read_only.load(Ordering::Relaxed),
            reading: self.shared.readings.lock().get(key).copied().unwrap_or_default(),
            worst_milliamps: &|| {
                let chips = &self.config.installation.chips;
                let pieces = fixture.pieces.clone().into_iter();
                pieces
                    .map(|(chip, pixels)| chips[chip].share_of_worst_milliamps(pixels.len()))
                    .sum()
            },
        };
        if request.class == Class::Get {
            return device.get(request);
        }
        match device.set(request)? {
            Wish::Identify(is_on) if is_on == is_identifying => {}
            Wish::Identify(is_on) => {
                let until = if is_on { now + LOCATE_FOR } else { now };
                // The light of its parts ends with it.
                if !is_on && matches!(fixture.target, FixtureTarget::All) {
                    self.identifying.clear();
                }
                self.identifying.insert(key.clone(), until);
                events.retain(
                    |event| !matches!(event, NodeEvent::Identify(other, _) if other == key),
                );
                events.push(NodeEvent::Identify(key.clone(), now..until));
            }
            Wish::Channel(channel) => edits.entry(key.clone()).or_default().channel = Some(channel),
            Wish::Mode(mode) => edits.entry(key.clone()).or_default().mode = Some(mode),
            Wish::Label(label) => edits.entry(key.clone()).or_default().label = Some(label),
        }
        Ok(Vec::new())
    }
}

fn table_of(devices: &BTreeMap<u16, Vec<(Uid, Arc<FixtureSetup>)>>, address: u16) -> Vec<Uid> {
    devices.get(&address).into_iter().flatten().map(|(uid, _)| *uid).collect()
}
