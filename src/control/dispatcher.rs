//! The control thread. It applies messages in their order and publishes the result. What needs a
//! disk or a wire is handed on together with its reply, so that no command waits for another's.

use std::collections::BTreeMap;
use std::io;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use jiff::Timestamp;
use tokio::sync::oneshot;

use super::command::{Command, LightCommand};
use super::controller::{Controller, Parts, Snapshot};
use super::fixtures::full_change_fps;
use super::hardware::{self, Scans};
use super::lights::{Lights, Unsaved};
use super::message::{
    Answer, DimmerReply, MasterReply, Message, Outcome, Responder, Restored, SceneInfo,
};
use super::requests::{Recall, seconds};
use super::saver::{Save, StateFile};
use super::scene::Scene;
use super::shows::ShowMessage;
use super::store::{Store, StoreError};
use super::timed::{Scheduled, StartTime};
use crate::compose::SourceFrame;
use crate::output::{Hardware, News, Runner};

const LET_FADER_REST: Duration = Duration::from_secs(3);

pub struct Dispatcher {
    controller: Arc<Controller>,
    messages: mpsc::Receiver<Message>,
    lights: Lights,
    hardware: Arc<Hardware>,
    scans: Scans,
    /// For each scene that is being saved: what the disk has of it, and the saves still to end. A
    /// change that cannot be saved is taken back.
    saving: BTreeMap<String, (Option<Scene>, usize)>,
    /// The restored backups that the lights have taken in.
    restores: u64,
}

impl Dispatcher {
    /// Starts the wires.
    pub fn new(
        lights: Lights,
        parts: Parts,
        runner: impl Runner + 'static,
    ) -> io::Result<(Arc<Controller>, Self)> {
        let (sender, messages) = mpsc::channel();
        let controller = Arc::new(Controller::new(&lights, parts, runner, sender));
        let hardware = Arc::new(controller.wires.lock().configure(&lights.config)?);
        *controller.input.shared.full_change_fps.lock() =
            full_change_fps(&lights.config, &hardware);
        controller.triggers.lock().configure(&lights.config.settings.trigger);
        controller.update_access(&lights.config);
        controller.look_for_file();
        let (scans, saving, restores) = Default::default();
        let dispatcher = Self {
            controller: controller.clone(),
            messages,
            lights,
            hardware,
            scans,
            saving,
            restores,
        };
        dispatcher.publish();
        Ok((controller, dispatcher))
    }

    pub fn run(mut self) {
        while let Some(message) = self.next_message() {
            let now = Instant::now();
            let source = self
                .controller
                .feeds
                .under(self.controller.snapshot().layers.clone())
                .source_at(now);
            match message {
                Message::Command(
                    Command::Light(LightCommand::RecallScene(
                        name,
                        recall @ Recall { at: Some(at), .. },
                    )),
                    responder,
                ) if !matches!(at.lateness(Timestamp::now()), Ok(Some(_))) => {
                    _ = responder.send(self.put_off(at, name, recall))
                }
                Message::Command(Command::Light(command), responder) => {
                    match self.lights.apply(command, &source, now) {
                        Ok(unsaved) => self.publish_and_save(unsaved, Some(responder)),
                        Err(refusal) => _ = responder.send(Err(refusal)),
                    }
                }
                Message::Command(Command::Chip(chip, command), responder) => {
                    hardware::ask_chip(&self.controller, chip, command, responder)
                }
                Message::Command(Command::Scan(scan), responder) => {
                    self.scans.start(&self.controller, scan, responder)
                }
                Message::Command(Command::SelfTest(request), responder) => {
                    hardware::start_self_test(&self.controller, request.visible, responder)
                }
                Message::Command(Command::Show(command), responder) => {
                    self.controller.shows.send(ShowMessage::Command(command, responder))
                }
                Message::Node(event) => match self.lights.handle_node_event(event, &source, now) {
                    Ok(unsaved) => self.publish_and_save(unsaved, None),
                    Err(refusal) => tracing::warn!("an ArtAddress could not be obeyed: {refusal}"),
                },
                Message::Scheduled => self.controller.note_change(),
                Message::Triggers => self.run_triggers(&source, now),
                Message::Configure(config, hardware, restored, _done) => {
                    self.hardware = Arc::new(hardware);
                    self.controller.triggers.lock().configure(&config.settings.trigger);
                    let dimmers = self.lights.layers.dimmers().clone();
                    let renamed_in = self.lights.configure(config, now);
                    match restored {
                        Some(Restored { state, restores }) => {
                            self.lights.restore(state, now);
                            self.saving.clear();
                            self.restores = restores;
                        }
                        None => {
                            renamed_in.into_iter().for_each(|scene| self.save_scene(scene, None));
                            if dimmers != *self.lights.layers.dimmers() {
                                self.save_dimmers(Some(drop));
                            }
                        }
                    }
                    self.publish();
                    self.controller.shows.send(ShowMessage::Wake);
                }
                Message::SceneSaved { name, scene, outcome, responder } => {
                    self.settle_scene(name, scene, &outcome, now);
                    _ = responder.send(outcome);
                }
                Message::Stop => break,
            }
        }
        self.controller.saver.close();
    }

    /// A command whose time has come goes before all others.
    fn next_message(&self) -> Option<Message> {
        loop {
            let (mut timed, now) = (self.controller.timed.lock(), Timestamp::now());
            if let Some((Scheduled { command: words, .. }, command)) = timed.take_due(now) {
                let (responder, outcome) = oneshot::channel();
                *self.controller.last_timed.lock() = Some((words, outcome));
                return Some(Message::Command(command, responder));
            }
            let wait = timed.next_look_in(now);
            drop(timed);
            match wait.map_or_else(
                || self.messages.recv().map_err(Into::into),
                |wait| self.messages.recv_timeout(wait),
            ) {
                Err(RecvTimeoutError::Timeout) => {}
                received => return received.ok(),
            }
        }
    }

    /// Refuses now what could not run then.
    fn put_off(&self, at: StartTime, name: String, recall: Recall) -> Outcome {
        at.lateness(Timestamp::now())?;
        seconds("fade_seconds", recall.fade_seconds)?;
        self.lights.scene(&name)?;
        self.controller.put_off(
            Scheduled { at, command: format!("recall scene {name:?}") },
            LightCommand::RecallScene(name, recall).into(),
        )
    }

    fn run_triggers(&mut self, source: &SourceFrame, now: Instant) {
        let commands = self.controller.triggers.lock().take();
        for (command, responder) in commands {
            match command {
                Command::Light(command) => match self.lights.apply(command, source, now) {
                    Ok(unsaved) => self.publish_and_save(unsaved, None),
                    Err(refusal) => _ = responder.send(Err(refusal)),
                },
                Command::Show(command) => {
                    self.controller.shows.send(ShowMessage::Command(command, responder))
                }
                Command::Chip(..) | Command::Scan(_) | Command::SelfTest(_) => {}
            }
        }
    }

    fn publish(&self) {
        self.controller.snapshot.store(Arc::new(Snapshot::of(&self.lights, self.hardware.clone())));
        self.controller.handover.announce(News::Command);
        self.controller.note_change();
    }

    fn publish_and_save(&mut self, unsaved: Unsaved, responder: Option<Responder>) {
        self.publish();
        match unsaved {
            Unsaved::Nothing => {
                responder.into_iter().for_each(|responder| _ = responder.send(Ok(Answer::Done)))
            }
            Unsaved::Master => {
                let master = self.lights.layers.master();
                let answer = responder.map(|responder| {
                    move |outcome: Result<(), String>| {
                        _ = responder.send(Ok(Answer::Master(MasterReply {
                            master,
                            save_error: outcome.err(),
                        })))
                    }
                });
                self.save(StateFile::Master, move |store| store.save_master(master), true, answer);
            }
            Unsaved::Dimmer(brightness) => {
                let answer = move |outcome: Result<(), String>| {
                    Answer::Dimmer(DimmerReply { brightness, save_error: outcome.err() })
                };
                let answer = move |responder: Responder| {
                    move |outcome| _ = responder.send(Ok(answer(outcome)))
                };
                self.save_dimmers(responder.map(answer));
            }
            Unsaved::Overrides => {
                let overrides = self.lights.overrides.clone();
                self.save(
                    StateFile::Overrides,
                    move |store| store.save_overrides(&overrides),
                    true,
                    None::<fn(_)>,
                );
            }
            Unsaved::Scene(name, before) => {
                if responder.is_some() {
                    self.saving.entry(name.clone()).or_insert((before, 0)).1 += 1;
                }
                self.save_scene(name, responder);
            }
        }
    }

    fn save_dimmers(&self, notify: Option<impl FnOnce(Result<(), String>) + Send + 'static>) {
        let dimmers = self.lights.layers.dimmers().clone();
        self.save(StateFile::Dimmers, move |store| store.save_dimmers(&dimmers), true, notify);
    }

    /// With nobody to tell of a failure, it is tried until it succeeds.
    fn save_scene(&self, name: String, responder: Option<Responder>) {
        let (scene, installation) =
            (self.lights.scenes.get(&name).cloned(), self.lights.config.installation.clone());
        let answer = responder.map(|responder| {
            let (controller, name, scene) = (self.controller.clone(), name.clone(), scene.clone());
            move |outcome: Result<(), String>| {
                let answer = scene
                    .as_ref()
                    .map_or(Answer::Done, |scene| Answer::Scene(SceneInfo::new(&name, scene)));
                let outcome = controller.saved(outcome).map(|()| answer);
                controller.send(Message::SceneSaved { name, scene, outcome, responder });
            }
        });
        let file = StateFile::Scene(name.clone());
        let write = move |store: &mut Store| match &scene {
            Some(scene) => store.save_scene(&name, scene, &installation),
            None => store.delete_scene(&name),
        };
        self.save(file, write, answer.is_none(), answer);
    }

    fn save(
        &self,
        file: StateFile,
        write: impl Fn(&mut Store) -> Result<(), StoreError> + Send + 'static,
        insists: bool,
        notify: Option<impl FnOnce(Result<(), String>) + Send + 'static>,
    ) {
        // A fader on the network that nobody answers would otherwise write with every step.
        let is_fader = notify.is_none() && matches!(file, StateFile::Master | StateFile::Dimmers);
        let due = Instant::now() + if is_fader { LET_FADER_REST } else { Duration::ZERO };
        let notify = notify.into_iter().map(|notify| Box::new(notify) as _).collect();
        let restores = self.restores;
        let write =
            move |store: &mut Store| if store.restores == restores { write(store) } else { Ok(()) };
        self.controller.saver.save_by(due, file, Save { write: Box::new(write), insists, notify });
    }

    fn settle_scene(
        &mut self,
        name: String,
        scene: Option<Scene>,
        outcome: &Outcome,
        now: Instant,
    ) {
        let Some((on_disk, saves)) = self.saving.remove(&name) else { return };
        let on_disk = if outcome.is_ok() { scene } else { on_disk };
        if saves > 1 {
            self.saving.insert(name, (on_disk, saves - 1));
        } else if outcome.is_err() {
            self.lights.set_scene(name, on_disk, now);
            self.publish();
        }
    }
}
