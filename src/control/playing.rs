//! The player's thread. It alone waits for a sequence's disk, and it sleeps while nothing is to play.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use tokio::sync::oneshot;

use super::controller::Controller;
use super::message::{Answer, Outcome, Responder};
use super::recording::Recording;
use super::refusal::Refusal;
use super::saver::{Save, StateFile};
use super::scene;
use super::show_requests::{Play, Record, ShowCommand};
use super::shows::ShowMessage;
use super::syncing::Syncing;
use super::timed::{Scheduled, StartTime};
use crate::base::threads::Threads;
use crate::compose::{Playback, Scene};
use crate::config::settings::{Show, without_extension};
use crate::input::merge::Purpose;
use crate::output::News;
use crate::show::fseq::Reader;
use crate::show::{Director, Library, PlayerCommand, Recorder, Resume, ShowError};

/// After a power cut, a show goes on from up to this much earlier.
const SAVE_POSITION_EVERY: Duration = Duration::from_secs(30);

impl Library for Controller {
    fn sequence(&self, name: &str) -> Result<Reader, ShowError> {
        self.shows.sequences.open(name)
    }

    fn scene(&self, name: &str) -> Option<Scene> {
        self.snapshot().scenes.get(name).map(scene::unpack)
    }
}

pub struct PlayerThread {
    controller: Arc<Controller>,
    threads: Threads,
    director: Director,
    syncing: Syncing,
    /// What the disk has been given, and when.
    saved: (Resume, Instant),
    /// As they were at the last turn.
    scenes: Arc<BTreeMap<String, scene::Scene>>,
}

impl PlayerThread {
    /// What was playing is so again by the time that it returns.
    pub fn new(controller: Arc<Controller>, threads: Threads) -> Self {
        let mut store = controller.saver.store.lock();
        let (resume, now) = (store.load_player(), Instant::now());
        controller.store_warnings.lock().append(&mut store.warnings);
        drop(store);
        controller.shows.sequences.sweep();
        let director =
            Director::new(controller.config(), resume, fastrand::Rng::new(), &*controller, now);
        // A show that could not be resumed stays in the file, as its disk may be there next time.
        let saved = (director.resume(now), now);
        let (scenes, syncing) = (controller.snapshot().scenes.clone(), Syncing::default());
        let mut thread = Self { controller, threads, director, syncing, saved, scenes };
        thread.take_turn();
        thread
    }

    pub fn run(mut self) {
        let controller = self.controller.clone();
        let inbox = controller.shows.inbox.lock();
        while !controller.is_stopping.load(Ordering::Relaxed) {
            let message = match self.director.next_timeout() {
                Some(at) => inbox.recv_timeout(at - Instant::now()).ok(),
                None => inbox.recv().ok(),
            };
            self.director.configure(controller.config(), &*controller, Instant::now());
            match message {
                Some(ShowMessage::Command(command, responder)) => self.obey(command, responder),
                Some(ShowMessage::Cue(cue, at)) => self.director.handle_cue(cue, at),
                Some(ShowMessage::Wake) | None => {}
            }
            self.take_turn();
        }
        let resume = self.director.resume(Instant::now());
        if resume != self.saved.0
            && let Err(error) = controller.saver.store.lock().save_player(&resume)
        {
            tracing::warn!("{error}");
        }
        let (responder, stopped) = oneshot::channel();
        self.obey(ShowCommand::StopRecording, responder);
        _ = stopped.blocking_recv();
        controller.cancel_rehearsal();
        self.syncing.stop();
    }

    fn take_turn(&mut self) {
        self.syncing.follow_config(&self.controller, &self.threads);
        self.follow_scenes();
        self.director.handle_timeout(&*self.controller, Instant::now(), jiff::Timestamp::now());
        self.publish();
        self.save(false);
    }

    /// One that is captured again while it shows may be due all day.
    fn follow_scenes(&mut self) {
        let old = std::mem::replace(&mut self.scenes, self.controller.snapshot().scenes.clone());
        let (player, now) = (&mut self.director.player, Instant::now());
        let is_paused = player.progress().paused_at.is_some();
        if !Arc::ptr_eq(&old, &self.scenes)
            && let Some((item, position)) = player.progress().at(now)
            && let Show::Scene(name) = &item.show
            && old.get(name) != self.scenes.get(name)
        {
            // One that has been deleted stays to its end.
            _ = player.go_to(position, is_paused, &*self.controller, now);
        }
    }

    fn obey(&mut self, command: ShowCommand, responder: Responder) {
        let command = match command {
            ShowCommand::Play(play) => {
                match play.at.map(|at| (at, at.lateness(jiff::Timestamp::now()))) {
                    Some((at, Ok(None))) => return drop(responder.send(self.put_off(at, play))),
                    Some((_, Err(faults))) => Err(faults),
                    Some((_, Ok(Some(late)))) => play.command().map(|play| play.late_by(late)),
                    None => play.command(),
                }
            }
            ShowCommand::Pause => Ok(PlayerCommand::Pause),
            ShowCommand::Seek(seek) => seek.command(),
            ShowCommand::Stop => {
                self.controller.timed.lock().clear();
                Ok(PlayerCommand::Stop)
            }
            ShowCommand::Record(request) => {
                _ = responder.send(
                    self.record(&request).map(|()| Answer::Recorder(self.controller.recorder())),
                );
                return self.controller.note_change();
            }
            ShowCommand::StopRecording => {
                return match self.controller.shows.recording.load_full() {
                    Some(recording) => recording.stop(responder),
                    None => {
                        _ = responder
                            .send(Err(Refusal::Conflict("nothing is being recorded".into())))
                    }
                };
            }
        };
        let outcome = command.map_err(Refusal::from).and_then(|command| {
            let is_seek = matches!(command, PlayerCommand::Seek(_));
            self.director.handle_command(command, &*self.controller, Instant::now()).map_err(
                |error| match error {
                    ShowError::Invalid("from_seconds", cause, remedy) if is_seek => {
                        ShowError::Invalid("position_seconds", cause, remedy).into()
                    }
                    error => error.into(),
                },
            )
        });
        self.publish();
        self.save(outcome.is_ok());
        _ = responder.send(outcome.map(|()| Answer::Player(self.controller.player())));
    }

    /// Refuses now what could not play then.
    fn put_off(&self, at: StartTime, play: Play) -> Outcome {
        play.clone().command()?;
        let command = match (&play.sequence, &play.playlist) {
            (Some(name), _) => self
                .controller
                .sequence(without_extension(name))
                .map(|_| format!("play sequence {name:?}"))?,
            (_, Some(name)) if self.controller.config().settings.playlist(name).is_some() => {
                format!("play playlist {name:?}")
            }
            (_, Some(name)) => {
                return Err(Refusal::NotFound(format!("there is no playlist named {name:?}")));
            }
            (None, None) => "go on playing".into(),
        };
        self.controller.put_off(Scheduled { at, command }, ShowCommand::Play(play).into())
    }

    fn record(&self, request: &Record) -> Result<(), Refusal> {
        let (controller, (step_ms, longest)) = (&self.controller, request.timing()?);
        let (snapshot, sequences) = (controller.snapshot(), &controller.shows.sequences);
        let channels = snapshot.config.sequence_channels();
        let obstacles = [
            (controller.recorder().is_active(), "a recording is under way: stop it first".into()),
            (channels.is_empty(), "nothing is patched, so there is nothing to record".into()),
            (
                !request.replace && sequences.path(without_extension(&request.name)).is_ok(),
                format!(
                    "there is a sequence named {:?} already: choose another name, or set `replace`",
                    request.name
                ),
            ),
        ];
        if let Some((_, why)) = obstacles.into_iter().find(|(is_so, _)| *is_so) {
            return Err(Refusal::Conflict(why));
        }
        let (upload, heard) =
            (sequences.begin_upload(&request.name, 1)?, controller.newest_source().console);
        let first = Some(&*heard)
            .filter(|heard| !request.wait || heard.live_universes(Purpose::Pixels) > 0);
        let recording = Recorder::new(upload, channels, step_ms, longest).and_then(|recorder| {
            Recording::start(recorder, snapshot.layers.clone(), first, &self.threads)
        });
        let recording = recording
            .map_err(|error| Refusal::NotSaved(format!("the recording cannot start: {error}")))?;
        controller.shows.recording.store(Some(recording));
        Ok(())
    }

    fn publish(&self) {
        let (controller, player) = (&self.controller, &self.director.player);
        controller
            .shows
            .progress
            .store(Arc::new((player.progress().clone(), self.director.warnings(Instant::now()))));
        let (old, new) = (controller.feeds.player.load(), player.playback());
        let serials = |frames: &Playback| {
            frames
                .first()
                .zip(frames.last())
                .map(|(first, last)| (first.1.serial, last.1.serial, last.0))
        };
        if serials(&old) == serials(&new) {
            return;
        }
        // A frame that a wire may be writing ahead has been taken back.
        let is_cut =
            serials(&new).map(|(first, ..)| first) > serials(&old).map(|(_, last, _)| last);
        controller.feeds.player.store(Arc::new(new));
        controller.handover.announce(if is_cut { News::Command } else { News::Frame });
        if is_cut {
            controller.note_change();
        }
    }

    fn save(&mut self, is_commanded: bool) {
        let now = Instant::now();
        let (resume, (saved, saved_at)) = (self.director.resume(now), &self.saved);
        if is_commanded
            || resume.differs_from(saved)
            || (resume != *saved && now - *saved_at >= SAVE_POSITION_EVERY)
        {
            self.saved = (resume.clone(), now);
            let write = Box::new(move |store: &mut super::store::Store| store.save_player(&resume));
            self.controller
                .saver
                .save(StateFile::Player, Save { write, insists: true, notify: Vec::new() });
        }
    }
}
