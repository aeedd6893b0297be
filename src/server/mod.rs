//! Wires the rooms together, and runs their threads.

mod housekeeping;
mod liveness;
mod service;
mod tasks;

use std::io;
use std::net::{IpAddr, SocketAddr};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use self::housekeeping::Housekeeper;
use self::liveness::Liveness;
use crate::base::host::board_number;
use crate::config::settings::Settings;
use crate::config::{Config, ConfigError, ConfigFile};
use crate::control::store::Store;
use crate::control::store::layouts::Layouts;
use crate::control::{Controller, Dispatcher, Lights, Parts, PlayerThread, with_sound_triggers};
use crate::input::net::{self, Listen, Listeners};
use crate::input::protocol::Protocol;
use crate::input::{InputHandle, Receiver, Shared};
use crate::sim::SimBus;

/// A supervisor allows two seconds, of which the wires get this much for a blackout.
const STOP_WITHIN: Duration = Duration::from_millis(1500);
/// Long enough to tell a missing chip from one that has not been asked yet.
const FIRST_LOOK_WITHIN: Duration = Duration::from_millis(300);

/// Why a server did not start, or has stopped working.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The config file cannot be read or has faults.
    #[error(transparent)]
    Config(#[from] ConfigError),
    /// A port cannot be had. The text says what to do.
    #[error("{0}")]
    Listen(String),
    /// The system refused a thread or the like.
    #[error("the server cannot start: {0}")]
    System(#[from] io::Error),
    /// A thread has died or hangs. The process should end, so that its supervisor starts another.
    #[error("{0}")]
    Unhealthy(String),
}

/// How to start a [`Server`].
#[derive(Debug)]
#[must_use]
pub struct Builder {
    source: Source,
    path: Option<PathBuf>,
    state_dir: Option<PathBuf>,
    default_listen: Option<SocketAddr>,
    demo: bool,
}

#[derive(Debug)]
enum Source {
    Given(Box<Config>),
    File(PathBuf),
}

impl Builder {
    fn new(source: Source, path: Option<PathBuf>) -> Self {
        Self { source, path, state_dir: None, default_listen: None, demo: false }
    }

    /// A server that keeps its config and state in memory, unless it is given places for them.
    pub fn from_config(config: Config) -> Self {
        Self::new(Source::Given(config.into()), None)
    }

    /// A server that loads this file, and saves to it.
    pub fn from_file(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self::new(Source::File(path.clone()), Some(path))
    }

    /// The file that the first change of config creates.
    pub fn save_to(self, path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()), ..self }
    }

    /// The folder for scenes, layouts, sequences, the master and a generated token. By default it is beside the config
    /// file and named like it, with `.state` for an extension.
    pub fn state_dir(self, path: impl Into<PathBuf>) -> Self {
        Self { state_dir: Some(path.into()), ..self }
    }

    /// Where the API listens if the config does not say.
    pub fn default_listen(self, address: SocketAddr) -> Self {
        Self { default_listen: Some(address), ..self }
    }

    /// Plays moving patterns on the simulated chips until a console speaks.
    pub fn demo(self) -> Self {
        Self { demo: true, ..self }
    }

    /// Returns once everything is listening. Missing chips and buses do not keep it from starting.
    pub fn start(self) -> Result<Server, Error> {
        let state_dir = self.state_dir.or(self.path.as_deref().map(default_state_dir));
        let file = self
            .path
            .zip(state_dir.as_deref())
            .map(|(path, state_dir)| ConfigFile::new(path, state_dir));
        file.iter().for_each(ConfigFile::recover);
        let config = match self.source {
            Source::Given(config) => with_sound_triggers(*config, "the config")?,
            Source::File(path) => {
                with_sound_triggers(Config::load(&path)?, &path.display().to_string())?
            }
        };
        let config = config.with_default_listen(self.default_listen);

        let refused = |error: net::BindError| Error::Listen(error.to_string());
        let http = net::tcp_listener(config.settings.http.listen).map_err(refused)?;
        let listeners = Listeners::bind(listens(&config.settings)).map_err(refused)?;
        let mut layouts = Layouts::new(state_dir.as_deref());
        let (store, saved) = Store::open(state_dir, &config);
        let config = Arc::new(layouts.lay_out(config));
        let (liveness, now) = (Arc::new(Liveness::new()), Instant::now());
        let shared = Arc::new(Shared {
            board: board_number(file.as_ref().map(|file| &*file.path)),
            ..Shared::default()
        });
        let receiver = Receiver::new(config.clone(), saved.overrides.clone(), shared.clone(), now);
        let parts = Parts {
            store,
            layouts,
            file,
            input: InputHandle::new(shared)?,
            sockets: listeners.info(),
            http_address: http.local_addr()?,
        };
        let (controller, dispatcher) = Dispatcher::new(
            Lights::new(config, saved, self.demo, now),
            parts,
            liveness.threads.clone(),
        )?;

        let mut server = Server { controller: controller.clone(), liveness, threads: Vec::new() };
        server.spawn("control", |_, _| dispatcher.run())?;
        server.spawn("saving", |controller, _| controller.keep_saving())?;
        let player = PlayerThread::new(controller.clone(), server.liveness.threads.clone());
        server.spawn("player", |_, _| player.run())?;
        let housekeeper = Housekeeper::start(controller.clone(), server.liveness.threads.clone());
        server.spawn("datagrams", |controller, liveness| {
            tasks::receive(listeners, receiver, controller, liveness)
        })?;
        server.spawn("housekeeping", |_, liveness| housekeeper.run(liveness))?;
        wait_until(Instant::now() + FIRST_LOOK_WITHIN, || {
            controller.snapshot().hardware.chips.iter().all(|chip| chip.state.lock().tried)
        });
        server.spawn("api", tasks::api(http)?)?;
        Ok(server)
    }
}

/// Where a server keeps its state unless it is told otherwise.
pub fn default_state_dir(config: &Path) -> PathBuf {
    config.with_extension("state")
}

fn listens(Settings { artnet, sacn, ddp, .. }: &Settings) -> Vec<Listen> {
    let plain = |protocol, address| Listen { protocol, address, multicast: false, interface: None };
    let all = [
        (artnet.enabled, plain(Protocol::ArtNet, artnet.listen)),
        (
            sacn.enabled,
            Listen {
                multicast: sacn.multicast,
                interface: sacn.interface.clone(),
                ..plain(Protocol::Sacn, sacn.listen)
            },
        ),
        (ddp.enabled, plain(Protocol::Ddp, ddp.listen)),
    ];
    all.into_iter().filter_map(|(enabled, listen)| enabled.then_some(listen)).collect()
}

fn panel_links(controller: &Controller) -> Vec<String> {
    let (bound, access) = (controller.http_address, controller.access());
    let mut interfaces = net::interfaces();
    interfaces.sort_by_key(|interface| interface.is_loopback);
    let addresses =
        interfaces.into_iter().flat_map(|interface| interface.addresses).filter(IpAddr::is_ipv4);
    let addresses =
        if bound.ip().is_unspecified() { addresses.collect() } else { vec![bound.ip()] };
    let token = access.generated_token().map(|token| format!("#token={token}")).unwrap_or_default();
    addresses
        .into_iter()
        .map(|ip| format!("http://{}/{token}", SocketAddr::new(ip, bound.port())))
        .collect()
}

fn wait_until(deadline: Instant, done: impl Fn() -> bool) {
    while !done() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// A running server. It has threads of its own, and dropping it stops them, after a blackout if the
/// config asks for one.
///
/// ```
/// let config = r#"
///     http.listen = "127.0.0.1:0"
///     artnet.listen = "127.0.0.1:0"
///     sacn.enabled = false
///     ddp.enabled = false
/// "#;
/// let server = lumabus::Builder::from_config(config.parse()?).start()?;
/// assert_ne!(server.http_address().port(), 0);
/// # Ok::<(), lumabus::Error>(())
/// ```
pub struct Server {
    pub(crate) controller: Arc<Controller>,
    liveness: Arc<Liveness>,
    threads: Vec<JoinHandle<()>>,
}

impl Server {
    fn spawn(
        &mut self,
        name: &str,
        task: impl FnOnce(&Arc<Controller>, &Arc<Liveness>) + Send + 'static,
    ) -> io::Result<()> {
        let (controller, liveness) = (self.controller.clone(), self.liveness.clone());
        self.threads.push(
            self.liveness.threads.spawn(name.to_owned(), move || task(&controller, &liveness))?,
        );
        Ok(())
    }

    /// Where the API and the panel listen.
    pub fn http_address(&self) -> SocketAddr {
        self.controller.http_address
    }

    /// Where Art-Net is heard, if it is enabled.
    pub fn artnet_address(&self) -> Option<SocketAddr> {
        self.address_of(Protocol::ArtNet)
    }

    /// Where sACN is heard, if it is enabled.
    pub fn sacn_address(&self) -> Option<SocketAddr> {
        self.address_of(Protocol::Sacn)
    }

    /// Where DDP is heard, if it is enabled.
    pub fn ddp_address(&self) -> Option<SocketAddr> {
        self.address_of(Protocol::Ddp)
    }

    fn address_of(&self, protocol: Protocol) -> Option<SocketAddr> {
        self.controller.sockets.listen(protocol).map(|listen| listen.address)
    }

    /// A link to the panel for each of its addresses, with the token if that was generated.
    pub fn panel_links(&self) -> Vec<String> {
        panel_links(&self.controller)
    }

    /// The simulated bus of this name, to look at its LEDs or give it faults.
    pub fn sim_bus(&self, name: &str) -> Option<SimBus> {
        self.controller
            .snapshot()
            .hardware
            .buses
            .iter()
            .find(|bus| bus.wiring.settings.name == name)?
            .simulated()
            .cloned()
    }

    /// Whether all its threads are alive and working.
    pub fn health(&self) -> Result<(), Error> {
        self.liveness.health().map_err(Error::Unhealthy)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let deadline = Instant::now() + STOP_WITHIN;
        self.liveness.stop();
        self.controller.stop(deadline);
        wait_until(deadline, || self.threads.iter().all(JoinHandle::is_finished));
    }
}
