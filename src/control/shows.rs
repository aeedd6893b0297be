//! What the player's thread and those around it share with everybody else.

use std::path::Path;
use std::sync::{Arc, mpsc};
use std::time::Instant;

use arc_swap::{ArcSwap, ArcSwapOption};
use parking_lot::Mutex;

use super::message::Responder;
use super::recording::Recording;
use super::refusal::Refusal;
use super::rehearsal::Rehearsal;
use super::show_requests::ShowCommand;
use crate::config::settings::Role;
use crate::show::multisync::Cue;
use crate::show::{MultiSyncStatus, Progress, Sequences};

const MOST_MESSAGES: usize = 256;

pub enum ShowMessage {
    Command(ShowCommand, Responder),
    Cue(Cue, Instant),
    /// The config has changed, or the server is stopping.
    Wake,
}

pub struct Shows {
    pub sequences: Sequences,
    messages: mpsc::SyncSender<ShowMessage>,
    /// The player's thread holds this for as long as it runs.
    pub inbox: Mutex<mpsc::Receiver<ShowMessage>>,
    /// With the player's warnings.
    pub progress: ArcSwap<(Progress, Vec<String>)>,
    /// The last one, which may have ended.
    pub recording: ArcSwapOption<Recording>,
    pub multisync: Mutex<MultiSyncStatus>,
    pub rehearsal: Mutex<Option<Arc<Rehearsal>>>,
}

impl Shows {
    pub fn new(state_folder: Option<&Path>) -> Self {
        let (messages, inbox) = mpsc::sync_channel(MOST_MESSAGES);
        Self {
            sequences: Sequences::new(state_folder),
            messages,
            inbox: Mutex::new(inbox),
            progress: ArcSwap::default(),
            recording: ArcSwapOption::empty(),
            multisync: Mutex::new(MultiSyncStatus::new(Role::Off)),
            rehearsal: Mutex::default(),
        }
    }

    /// It waits for nothing.
    pub fn send(&self, message: ShowMessage) {
        if let Err(mpsc::TrySendError::Full(ShowMessage::Command(_, responder))) =
            self.messages.try_send(message)
        {
            _ = responder
                .send(Err(Refusal::Conflict("the player is busy, or its disk is stuck".into())));
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        let recorder =
            self.recording.load().as_ref().and_then(|recording| recording.status().error);
        let recorder = recorder.map(|error| format!("the recording has stopped: {error}"));
        let others = [recorder, self.multisync.lock().error.clone()];
        self.progress.load().1.iter().cloned().chain(others.into_iter().flatten()).collect()
    }
}
