//! The server's own threads: datagrams, housekeeping and the API.

use std::collections::BTreeSet;
use std::io;
use std::net::TcpListener;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::sync::watch;

use crate::base::threads::Threads;
use crate::base::units::Universe;
use crate::control::{Controller, WarningKind};
use crate::front::http;
use crate::front::mdns::Announcer;
use crate::input::net::{self, Buffers, Groups, Interface, Listeners, Received};
use crate::input::protocol::{Protocol, sacn};

/// While a burst is arriving, waking for every packet would cost more than the packets do. The
/// receive buffer holds more than a gigabit link brings in this time.
const LET_BURST_GATHER: Duration = Duration::from_micros(800);
const LOOK_AT_INTERFACES_EVERY: Duration = Duration::from_secs(1);
const HOUSEKEEPING_EVERY: Duration = Duration::from_millis(100);
/// The datagrams' thread wakes twenty times a second.
const HUNG_AFTER: Duration = Duration::from_secs(15);
const MAX_BLOCKING_THREADS: usize = 32;

/// What the threads share besides the installation.
pub struct Liveness {
    pub threads: Threads,
    heartbeat: Mutex<Instant>,
    stopping: watch::Sender<bool>,
}

impl Liveness {
    pub fn new() -> Self {
        Self {
            threads: Threads::default(),
            heartbeat: Mutex::new(Instant::now()),
            stopping: watch::Sender::new(false),
        }
    }

    pub fn health(&self) -> Result<(), String> {
        match self.threads.dead() {
            Some(name) => Err(format!("the thread {name:?} has panicked")),
            None if self.heartbeat.lock().elapsed() > HUNG_AFTER => {
                Err("datagrams are no longer being read".into())
            }
            None => Ok(()),
        }
    }

    pub fn stop(&self) {
        self.stopping.send_replace(true);
    }

    fn is_running(&self) -> bool {
        !*self.stopping.borrow()
    }
}

pub fn receive(mut listeners: Listeners, controller: &Controller, liveness: &Liveness) {
    let mut buffers = Buffers::new();
    while liveness.is_running() {
        let (received, replies, deadline) = controller.with_engine(|engine, now| {
            let received =
                listeners.receive(&mut buffers, |datagram| engine.handle_datagram(&datagram, now));
            engine.handle_timeout(now);
            (
                received,
                Vec::from_iter(std::iter::from_fn(|| engine.poll_outgoing())),
                engine.next_timeout(now),
            )
        });
        let now = Instant::now();
        listeners.maintain(replies, now);
        *liveness.heartbeat.lock() = now;
        match received {
            Received::Nothing => listeners.wait(deadline),
            Received::All => std::thread::sleep(LET_BURST_GATHER.min(deadline - now)),
            Received::Part => {}
        }
    }
}

/// Sees to what may wait or block: multicast groups, mDNS, saving, and logging each warning once.
pub struct Housekeeper {
    controller: Arc<Controller>,
    groups: Option<Groups>,
    joined: BTreeSet<Universe>,
    looked_at: Option<Instant>,
    logged: Vec<String>,
    _announcer: Option<Announcer>,
}

impl Housekeeper {
    /// Has joined the groups by the time that it returns.
    pub fn start(controller: Arc<Controller>) -> Self {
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
                controller.notice(
                    WarningKind::Announcing,
                    Some(format!("the panel cannot be announced by mDNS: {error}")),
                );
                None
            });
        let mut housekeeper = Self {
            controller,
            groups,
            joined: BTreeSet::new(),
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
        self.controller.save_remote();
    }

    fn do_round(&mut self) {
        let wanted = self.controller.with_engine(|engine, _| {
            let patched = engine.merger().universes().keys().filter(|universe| universe.0 > 0);
            patched
                .chain(engine.merger().sync_addresses())
                .chain([&sacn::DISCOVERY])
                .copied()
                .collect()
        });
        if self.joined == wanted
            && self.looked_at.is_some_and(|at| at.elapsed() < LOOK_AT_INTERFACES_EVERY)
        {
            return;
        }
        let interfaces = net::interfaces();
        let trouble = self.groups.as_mut().and_then(|groups| groups.update(&wanted, &interfaces));
        (self.joined, self.looked_at) = (wanted, Some(Instant::now()));
        self.controller.notice(WarningKind::Multicast, trouble);
        self.controller.notice(WarningKind::Address, self.missing_address(&interfaces));
        let rivals = self.controller.sockets.rivals(&interfaces);
        self.controller
            .notice(WarningKind::Rivals, (!rivals.is_empty()).then(|| rivals.join(". Also, ")));
        self.controller.save_remote();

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

/// Does what can fail, and returns the thread's work.
pub fn api(
    listener: TcpListener,
) -> io::Result<impl FnOnce(&Arc<Controller>, &Arc<Liveness>) + Send> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(MAX_BLOCKING_THREADS)
        .build()?;
    let listener = {
        let _inside = runtime.enter();
        tokio::net::TcpListener::from_std(listener)?
    };
    Ok(move |controller: &Arc<Controller>, liveness: &Arc<Liveness>| {
        let (mut stopping, liveness) = (liveness.stopping.subscribe(), liveness.clone());
        let router = http::router(controller.clone(), Arc::new(move || liveness.health()));
        runtime.block_on(async {
            tokio::select! {
                () = http::serve(listener, router) => {}
                _ = stopping.wait_for(|stopping| *stopping) => {}
            }
        });
        // A save that is under way gets a moment to finish.
        runtime.shutdown_timeout(Duration::from_millis(500));
    })
}
