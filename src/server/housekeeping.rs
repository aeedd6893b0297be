//! Sees to what may wait or block: multicast groups, adapters, layouts, mDNS, what RDM has set, the
//! threads that come and go with the config, and logging each warning once.

use std::collections::BTreeSet;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::liveness::Liveness;
use super::service::Service;
use crate::base::threads::Threads;
use crate::base::units::Universe;
use crate::config::Config;
use crate::config::settings::Mqtt;
use crate::control::{Controller, EditPacer, WarningKind};
use crate::front::mdns::Announcer;
use crate::front::{mqtt, osc};
use crate::input::net::{self, Groups, Interface};
use crate::input::protocol::{Protocol, sacn};

const HOUSEKEEPING_EVERY: Duration = Duration::from_millis(100);
const TAKE_READINGS_EVERY: Duration = Duration::from_millis(300);
const LOOK_AT_INTERFACES_EVERY: Duration = Duration::from_secs(1);

pub struct Housekeeper {
    controller: Arc<Controller>,
    threads: Threads,
    osc: Service<SocketAddr>,
    mqtt: Service<Mqtt>,
    rdm_edits: EditPacer,
    read_at: Option<Instant>,
    groups: Option<Groups>,
    /// What the groups were last joined for.
    joined: Option<(Arc<Config>, Arc<BTreeSet<Universe>>)>,
    looked_at: Option<Instant>,
    logged: Vec<String>,
    /// The generated token that the user has been given.
    told_token: Option<String>,
    _announcer: Option<Announcer>,
}

impl Housekeeper {
    /// Has joined the groups by the time that it returns.
    pub fn start(controller: Arc<Controller>, threads: Threads) -> Self {
        let groups = controller
            .sockets
            .listen(Protocol::Sacn)
            .filter(|listen| listen.multicast)
            .cloned()
            .map(Groups::new);
        let announces =
            controller.config().settings.http.mdns && !controller.http_address.ip().is_loopback();
        let announcer = announces
            .then(|| Announcer::start(controller.http_address))
            .transpose()
            .unwrap_or_else(|error| {
                controller.warn(
                    WarningKind::Announcing,
                    Some(format!("the panel cannot be announced by mDNS: {error}")),
                );
                None
            });
        let mut housekeeper = Self {
            told_token: controller.access().generated_token().map(str::to_owned),
            controller,
            threads,
            osc: Service::new("osc"),
            mqtt: Service::new("mqtt"),
            rdm_edits: EditPacer::default(),
            read_at: None,
            groups,
            joined: None,
            looked_at: None,
            logged: Vec::new(),
            _announcer: announcer,
        };
        housekeeper.do_round();
        housekeeper
    }

    pub fn run(mut self, liveness: &Liveness) {
        while liveness.is_running() {
            std::thread::sleep(HOUSEKEEPING_EVERY);
            self.do_round();
        }
        self.controller.save_rdm_edits();
    }

    fn follow_services(&mut self) {
        let (controller, config) = (&self.controller, self.controller.config());
        let osc = config.settings.osc.enabled.then_some(config.settings.osc.listen);
        self.osc
            .follow(osc, (controller, &self.threads), |address| osc::listen(controller, *address));
        let mqtt = config.settings.mqtt.broker().map(|_| config.settings.mqtt.clone());
        self.mqtt.follow(mqtt, (controller, &self.threads), |settings| {
            mqtt::start(controller, settings.clone())
        });
    }

    fn serve_rdm(&mut self) {
        let (edits, now) = (self.controller.input.shared.edits.lock().clone(), Instant::now());
        if self.rdm_edits.is_due(edits, now) {
            self.controller.save_rdm_edits();
        }
        if self.read_at.is_none_or(|at| now - at >= TAKE_READINGS_EVERY) {
            self.controller.take_readings();
            self.read_at = Some(now);
        }
    }

    fn tell_new_token(&mut self) {
        let token = self.controller.access().generated_token().map(str::to_owned);
        if token.is_some() && token != self.told_token {
            for link in super::panel_links(&self.controller) {
                tracing::warn!(
                    "the config has no token, so one was generated; the panel is at {link}"
                );
            }
        }
        self.told_token = token;
    }

    fn do_round(&mut self) {
        self.tell_new_token();
        self.follow_services();
        self.serve_rdm();
        let (snapshot, sync_addresses) =
            (self.controller.snapshot(), self.controller.input.sync_addresses());
        // A link to an adapter that has just appeared must not keep its chips waiting.
        if snapshot.hardware.chips.iter().any(|chip| chip.state.lock().error.is_some()) {
            self.controller.follow_adapters();
        }
        let is_joined = self.joined.as_ref().is_some_and(|(config, addresses)| {
            Arc::ptr_eq(config, &snapshot.config) && *addresses == sync_addresses
        });
        if is_joined && self.looked_at.is_some_and(|at| at.elapsed() < LOOK_AT_INTERFACES_EVERY) {
            return;
        }
        let patched = snapshot.layers.patch().universes().keys().filter(|universe| universe.0 > 0);
        let wanted = patched.chain(&*sync_addresses).chain([&sacn::DISCOVERY]).copied().collect();
        let interfaces = net::interfaces();
        let trouble = self.groups.as_mut().and_then(|groups| groups.update(&wanted, &interfaces));
        (self.joined, self.looked_at) =
            (Some((snapshot.config.clone(), sync_addresses)), Some(Instant::now()));
        self.controller.warn(WarningKind::Multicast, trouble);
        self.controller.warn(WarningKind::Address, self.missing_address(&interfaces));
        let rivals = self.controller.sockets.rivals(&interfaces);
        self.controller
            .warn(WarningKind::Rivals, (!rivals.is_empty()).then(|| rivals.join(". Also, ")));
        self.controller.follow_adapters();
        self.controller.follow_layouts();
        self.controller.look_for_file();
        self.controller.look_for_shows();

        let warnings = self.controller.warnings();
        warnings
            .iter()
            .filter(|warning| !self.logged.contains(warning))
            .for_each(|warning| tracing::warn!("{warning}"));
        self.logged = warnings;
    }

    fn missing_address(&self, interfaces: &[Interface]) -> Option<String> {
        let listens = Protocol::ALL.into_iter().filter_map(|protocol| {
            Some((protocol.key(), self.controller.sockets.listen(protocol)?.address))
        });
        let (table, address) =
            listens.chain([("http", self.controller.http_address)]).find(|(_, address)| {
                !address.ip().is_unspecified()
                    && !interfaces.iter().any(|interface| interface.has(address.ip()))
            })?;
        Some(format!(
            "no interface has the address {} yet; if none will, correct `listen` under [{table}]",
            address.ip()
        ))
    }
}
