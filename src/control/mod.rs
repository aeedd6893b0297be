//! The running installation, and everything that can be asked of it. The API is a thin layer on this.

mod access;
mod commands;
mod configure;
mod requests;
mod status;
pub mod store;

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Instant;

pub use access::Access;
pub use commands::{AdapterInfo, ChipPixels, MasterReply, SceneInfo};
pub use configure::{Applied, Change, Checked, etag};
use parking_lot::Mutex;
pub use requests::{
    Breathe, Identify, Manual, MasterChange, Recall, Release, Scan, SelfTestRequest,
};
pub use status::{BusStatus, ChipStatus, InputStatus, Sources, Status, UniverseLevels};
use tokio::sync::watch;

use crate::base::fields::Fault;
use crate::config::settings::Settings;
use crate::config::{Config, ConfigError, ConfigFile, Located};
use crate::control::store::Store;
use crate::engine::{Engine, FAILSAFE_SCENE};
use crate::input::net::SocketInfo;
use crate::output::selftest::Progress;
use crate::output::{Handover, Hardware, Stop, Wires};

/// Why a request was not carried out.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("{0}")]
    NotFound(String),
    #[error("the request has faults")]
    Invalid(Vec<Located>),
    /// Sound, but not possible as things are.
    #[error("{0}")]
    Conflict(String),
    #[error("the config has changed since it was read: fetch it again and redo the edit")]
    Stale,
    #[error("{0}")]
    NotSaved(String),
}

impl From<Vec<Fault>> for Refusal {
    fn from(faults: Vec<Fault>) -> Self {
        Self::Invalid(faults.into_iter().map(Located::from).collect())
    }
}

impl From<ConfigError> for Refusal {
    fn from(error: ConfigError) -> Self {
        Self::Invalid(error.faults)
    }
}

/// What the datagrams' thread also needs. It is never locked during I/O on a disk or a bus.
pub struct Live {
    pub engine: Engine,
    pub hardware: Arc<Hardware>,
    /// The scene last recalled, until manual control changes.
    pub scene: Option<String>,
}

/// Something that is wrong at the moment, of which there is one of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum WarningKind {
    Saving,
    Reloading,
    Multicast,
    Address,
    Rivals,
    Token,
    Announcing,
}

/// The parts that a [`Controller`] is made of.
pub struct Parts {
    pub live: Arc<Mutex<Live>>,
    pub wires: Wires,
    pub handover: Arc<Handover>,
    pub store: Store,
    pub file: Option<ConfigFile>,
    pub sockets: Arc<SocketInfo>,
    pub http_address: SocketAddr,
}

/// Locks are taken in the order `wires`, `store`, `live`.
pub struct Controller {
    /// Held for the whole of a change of config, so that changes take turns.
    wires: Mutex<Wires>,
    store: Mutex<Store>,
    live: Arc<Mutex<Live>>,
    handover: Arc<Handover>,
    file: Option<ConfigFile>,
    started_with: Settings,
    access: Mutex<Arc<Access>>,
    notices: Mutex<BTreeMap<WarningKind, String>>,
    store_warnings: Vec<String>,
    selftest: Mutex<Option<Progress>>,
    /// Counts commands, so that their effect is pushed to clients at once.
    changes: watch::Sender<u64>,
    pub sockets: Arc<SocketInfo>,
    pub http_address: SocketAddr,
}

impl Controller {
    pub fn new(
        Parts { live, wires, handover, mut store, file, sockets, http_address }: Parts,
    ) -> Self {
        let config = live.lock().engine.config().clone();
        let controller = Self {
            wires: Mutex::new(wires),
            store_warnings: std::mem::take(&mut store.warnings),
            store: Mutex::new(store),
            live,
            handover,
            file,
            started_with: config.settings.clone(),
            access: Mutex::new(Arc::new(Access::closed())),
            notices: Mutex::default(),
            selftest: Mutex::default(),
            changes: watch::Sender::new(0),
            sockets,
            http_address,
        };
        controller.update_access(&config);
        controller.with_engine(|_, _| ());
        controller
    }

    /// Works on the engine, and tells the wires if that made a new frame.
    pub fn with_engine<T>(&self, work: impl FnOnce(&mut Engine, Instant) -> T) -> T {
        self.with_live(|live, now| work(&mut live.engine, now))
    }

    fn with_live<T>(&self, work: impl FnOnce(&mut Live, Instant) -> T) -> T {
        let mut live = self.live.lock();
        let now = Instant::now();
        let outcome = work(&mut live, now);
        if live.engine.poll_news(now).is_some() {
            self.handover.announce();
        }
        outcome
    }

    /// Like [`Controller::with_live`], for what a user asked for.
    fn command<T>(&self, work: impl FnOnce(&mut Live, Instant) -> T) -> T {
        let outcome = self.with_live(work);
        self.note_change();
        outcome
    }

    fn note_change(&self) {
        self.changes.send_modify(|count| *count += 1);
    }

    pub fn changes(&self) -> watch::Receiver<u64> {
        self.changes.subscribe()
    }

    pub fn config(&self) -> Arc<Config> {
        self.live.lock().engine.config().clone()
    }

    pub fn hardware(&self) -> Arc<Hardware> {
        self.live.lock().hardware.clone()
    }

    /// Raises a warning, or with `None` withdraws it.
    pub fn notice(&self, kind: WarningKind, text: Option<String>) {
        let mut notices = self.notices.lock();
        match text {
            Some(text) => notices.insert(kind, text),
            None => notices.remove(&kind),
        };
    }

    /// Passes on the outcome of a save, and keeps a failure among the warnings until one succeeds.
    fn saved(&self, outcome: Result<(), impl ToString>) -> Result<(), Refusal> {
        let failure = outcome.err().map(|error| error.to_string());
        self.notice(WarningKind::Saving, failure.clone());
        failure.map_or(Ok(()), |failure| Err(Refusal::NotSaved(failure)))
    }

    /// Stores what consoles have asked for by ArtAddress. A failure becomes a warning.
    pub fn save_remote(&self) {
        let (remote, record) =
            self.with_engine(|engine, _| (engine.poll_remote(), engine.poll_failsafe_recording()));
        if let Some(remote) = remote {
            _ = self.saved(self.store.lock().save_remote(&remote));
        }
        if record {
            _ = self.capture_scene(FAILSAFE_SCENE);
        }
    }

    pub fn stop_wires(&self, deadline: Instant) {
        let stop = if self.config().blacks_out_on_exit() { Stop::Blackout } else { Stop::Hold };
        if let Some(mut wires) = self.wires.try_lock_until(deadline) {
            wires.stop(stop, deadline);
        }
    }
}
