//! What every way in holds: a place to submit commands, and the newest snapshot.

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Instant;

use arc_swap::ArcSwap;
use parking_lot::Mutex;
use tokio::sync::{oneshot, watch};

use super::access::Access;
use super::command::Command;
use super::feeds::Feeds;
use super::lights::Lights;
use super::message::{Answer, Message, Outcome, Reply};
use super::outlook::Outlooks;
use super::refusal::Refusal;
use super::saver::Saver;
use super::scene::Scene;
use super::shows::{ShowMessage, Shows};
use super::store::Store;
use super::store::history::{Editor, History};
use super::store::layouts::Layouts;
use super::timed::{Scheduled, Timed};
use super::triggers::{LearningTurn, Triggers};
use super::ways_in::{MqttStatus, OscStatus};
use crate::compose::{Layers, SourceFrame};
use crate::config::settings::Settings;
use crate::config::{Config, ConfigFile};
use crate::input::net::SocketInfo;
use crate::input::{DelayLine, InputHandle, NodeEvent, NodeOverrides};
use crate::output::selftest::Progress;
use crate::output::{self, Handover, Hardware, News, Runner, RunningChip, Stop, Wires};

/// The installation between two commands. It never changes.
pub struct Snapshot {
    pub config: Arc<Config>,
    pub hardware: Arc<Hardware>,
    pub layers: Arc<Layers>,
    pub scenes: Arc<BTreeMap<String, Scene>>,
    /// The scene last recalled, until manual control changes.
    pub recalled: Option<String>,
    pub overrides: Arc<NodeOverrides>,
}

impl Snapshot {
    pub(super) fn of(lights: &Lights, hardware: Arc<Hardware>) -> Self {
        let Lights { config, layers, scenes, recalled, .. } = lights;
        let (config, scenes, recalled) = (config.clone(), scenes.clone(), recalled.clone());
        let (layers, overrides) = (Arc::new(layers.clone()), lights.overrides.clone());
        Self { config, hardware, layers, scenes, recalled, overrides }
    }

    pub(super) fn chip(&self, name: &str) -> Result<&RunningChip, Refusal> {
        self.hardware
            .chips
            .iter()
            .find(|chip| chip.setup.name() == name)
            .ok_or_else(|| Refusal::no_chip(name))
    }
}

/// Something that is wrong at the moment, of which there is one of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum WarningKind {
    /// A change was refused because it could not be saved.
    Saving,
    Reloading,
    Multicast,
    Address,
    Rivals,
    Token,
    Exposure,
    History,
    Announcing,
    MissingShows,
    Rdm,
    /// A command has failed when its time came.
    Timed,
}

/// What a [`Controller`] is given to work with.
pub struct Parts {
    pub store: Store,
    pub layouts: Layouts,
    pub file: Option<ConfigFile>,
    pub input: InputHandle,
    pub sockets: Arc<SocketInfo>,
    pub http_address: SocketAddr,
}

pub struct Controller {
    pub input: InputHandle,
    pub sockets: Arc<SocketInfo>,
    pub http_address: SocketAddr,
    pub(super) snapshot: Arc<ArcSwap<Snapshot>>,
    pub(super) messages: mpsc::Sender<Message>,
    pub(super) feeds: Arc<Feeds>,
    pub(super) shows: Shows,
    pub(super) handover: Arc<Handover>,
    /// Held for the whole of a change of config, so that changes take turns.
    pub(super) wires: Mutex<Wires>,
    pub(super) saver: Saver,
    pub(super) history: Mutex<History>,
    pub(super) last_editor: Mutex<Editor>,
    pub(super) triggers: Mutex<Triggers>,
    pub(super) learning: LearningTurn,
    pub(super) timed: Mutex<Timed<Command>>,
    /// The last of those to come due, in words, and how that goes.
    pub(super) last_timed: Mutex<Option<(String, oneshot::Receiver<Outcome>)>>,
    pub osc: Mutex<Option<OscStatus>>,
    pub mqtt: Mutex<Option<MqttStatus>>,
    pub(super) layouts: Mutex<Layouts>,
    pub(super) effect_outlooks: Mutex<Outlooks>,
    pub(super) file: Option<ConfigFile>,
    pub(super) file_exists: AtomicBool,
    pub(super) is_stopping: AtomicBool,
    pub(super) started_with: Settings,
    pub(super) access: ArcSwap<Access>,
    pub(super) warnings: Mutex<BTreeMap<WarningKind, String>>,
    pub(super) store_warnings: Mutex<Vec<String>>,
    pub(super) selftest: Mutex<Option<Progress>>,
    /// Counts changes, so that they are pushed to clients at once.
    changes: watch::Sender<u64>,
}

impl Controller {
    /// No wire runs until it has been given a config.
    pub(super) fn new(
        lights: &Lights,
        parts: Parts,
        runner: impl Runner + 'static,
        messages: mpsc::Sender<Message>,
    ) -> Self {
        let Parts { mut store, layouts, file, input, sockets, http_address } = parts;
        let snapshot = Arc::new(ArcSwap::from_pointee(Snapshot::of(lights, Arc::default())));
        let feeds = Arc::new(Feeds::new(Instant::now()));
        // Weak, as the snapshot leads to the wires and those to the hand-over.
        let (newest, frames) = (Arc::downgrade(&snapshot), feeds.clone());
        let handover = Arc::new(Handover::new(move || {
            Some(frames.under(newest.upgrade()?.load().layers.clone()))
        }));
        Self {
            input,
            sockets,
            http_address,
            snapshot,
            messages,
            feeds,
            shows: Shows::new(store.folder.as_deref()),
            wires: Mutex::new(Wires::new(handover.clone(), runner, output::SYSFS.as_ref())),
            handover,
            store_warnings: Mutex::new(std::mem::take(&mut store.warnings)),
            history: Mutex::new(History::new(store.folder.as_deref())),
            last_editor: Mutex::new(Editor::User),
            triggers: Mutex::default(),
            learning: LearningTurn::default(),
            timed: Mutex::default(),
            last_timed: Mutex::default(),
            osc: Mutex::default(),
            mqtt: Mutex::default(),
            saver: Saver::new(store),
            layouts: Mutex::new(layouts),
            effect_outlooks: Mutex::default(),
            file,
            file_exists: AtomicBool::new(false),
            is_stopping: AtomicBool::new(false),
            started_with: lights.config.settings.clone(),
            access: ArcSwap::from_pointee(Access::closed()),
            warnings: Mutex::default(),
            selftest: Mutex::default(),
            changes: watch::Sender::new(0),
        }
    }

    /// Commands take effect in the order of these calls, which wait for nothing.
    pub fn submit(&self, command: impl Into<Command>) -> Reply {
        let command = command.into();
        let (responder, reply) = Reply::to(&command);
        self.send(Message::Command(command, responder));
        reply
    }

    pub(super) fn put_off(&self, scheduled: Scheduled, command: Command) -> Outcome {
        let scheduled = self.timed.lock().add(scheduled, command)?;
        self.send(Message::Scheduled);
        Ok(Answer::Scheduled(scheduled))
    }

    /// Nobody waits for the answer to a command that was put off, so a failure is a warning until the next one.
    pub(super) fn look_at_timed(&self) {
        if let Some((words, outcome)) = self.last_timed.lock().as_mut()
            && let Ok(outcome) = outcome.try_recv()
        {
            self.warn(
                WarningKind::Timed,
                outcome.err().map(|refusal| {
                    format!("the command to {words} has failed at its time: {}", refusal.in_full())
                }),
            );
        }
    }

    /// Once the server is stopping, a message is dropped, and with it the way to answer.
    pub(super) fn send(&self, message: Message) {
        _ = self.messages.send(message);
    }

    /// For the datagrams' thread. It waits for nothing.
    pub fn take_input(&self, frames: Option<DelayLine>, events: Vec<NodeEvent>) {
        if let Some(frames) = frames {
            let newest = frames.newest().clone();
            self.feeds.console.store(Arc::new(frames));
            self.handover.announce(News::Frame);
            self.shows.recording.load().iter().for_each(|recording| recording.offer(&newest));
        }
        events.into_iter().for_each(|event| self.send(Message::Node(event)));
    }

    pub fn snapshot(&self) -> Arc<Snapshot> {
        self.snapshot.load_full()
    }

    /// With the consoles' newest frame, even if that is not due yet.
    pub(super) fn newest_source(&self) -> SourceFrame {
        let compositor = self.feeds.under(self.snapshot().layers.clone());
        let mut source = compositor.source_at(Instant::now());
        source.console = compositor.console.newest().clone();
        source
    }

    pub fn config(&self) -> Arc<Config> {
        self.snapshot.load().config.clone()
    }

    pub fn access(&self) -> Arc<Access> {
        self.access.load_full()
    }

    pub(super) fn note_change(&self) {
        self.changes.send_modify(|count| *count += 1);
    }

    pub fn changes(&self) -> watch::Receiver<u64> {
        self.changes.subscribe()
    }

    /// Raises a warning, or with `None` withdraws it.
    pub fn warn(&self, kind: WarningKind, text: Option<String>) {
        let mut warnings = self.warnings.lock();
        match text {
            Some(text) => warnings.insert(kind, text),
            None => warnings.remove(&kind),
        };
    }

    /// Passes on the outcome of a save that a change depends on. A failure stays among the warnings
    /// until such a save succeeds.
    pub(super) fn saved(&self, outcome: Result<(), impl ToString>) -> Result<(), Refusal> {
        outcome
            .map(|()| self.warn(WarningKind::Saving, None))
            .map_err(|error| self.not_saved(error))
    }

    pub(super) fn not_saved(&self, error: impl ToString) -> Refusal {
        self.warn(WarningKind::Saving, Some(error.to_string()));
        Refusal::NotSaved(error.to_string())
    }

    /// The work of the thread that writes the state files.
    pub fn keep_saving(&self) {
        self.saver.run();
    }

    /// Ends the control thread, the player, the saving, and by the `deadline` the wires.
    pub fn stop(&self, deadline: Instant) {
        self.is_stopping.store(true, Ordering::Relaxed);
        self.send(Message::Stop);
        self.shows.send(ShowMessage::Wake);
        let stop = if self.config().blacks_out_on_exit() { Stop::Blackout } else { Stop::Hold };
        if let Some(mut wires) = self.wires.try_lock_until(deadline) {
            wires.stop(stop, deadline);
        }
    }
}
