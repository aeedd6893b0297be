//! What the control thread is sent, and how its answers come back.

use std::sync::{Arc, mpsc};
use std::time::Duration;

use serde::Serialize;
use tokio::sync::oneshot;
use utoipa::ToSchema;

use super::command::Command;
use super::player_status::PlayerStatus;
use super::refusal::Refusal;
use super::scene::Scene;
use super::store::SavedState;
use super::timed::Scheduled;
use crate::chips::Diagnosis;
use crate::compose::{EFFECTS, Master, Pattern};
use crate::config::Config;
use crate::input::NodeEvent;
use crate::output::selftest::Report;
use crate::output::{BreathingStatus, Found, Hardware, JOB_TIMEOUT};
use crate::show::RecorderStatus;

/// So that a job has surely expired by the time that its caller is told so.
const EXPIRY_MARGIN: Duration = Duration::from_millis(250);

pub type Outcome = Result<Answer, Refusal>;
pub type Responder = oneshot::Sender<Outcome>;

pub enum Message {
    Command(Command, Responder),
    Node(NodeEvent),
    /// Some have fired.
    Triggers,
    /// A command has been put off until its time.
    Scheduled,
    /// The sender is dropped once the config is in force.
    Configure(Arc<Config>, Hardware, Option<Restored>, mpsc::Sender<()>),
    /// The disk is done with a captured scene, or with `None` a deleted one.
    SceneSaved {
        name: String,
        scene: Option<Scene>,
        outcome: Outcome,
        responder: Responder,
    },
    Stop,
}

/// The state of a backup, which is on the disk already.
pub struct Restored {
    pub state: SavedState,
    /// The store's count, with this one.
    pub restores: u64,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Answer {
    Done,
    Master(MasterReply),
    Dimmer(DimmerReply),
    Scene(SceneInfo),
    Diagnosis(Diagnosis),
    Breathing(BreathingStatus),
    Scan(Vec<Found>),
    SelfTest(Report),
    Player(PlayerStatus),
    Recorder(RecorderStatus),
    Scheduled(Scheduled),
}

#[derive(Debug, Serialize, ToSchema)]
pub struct MasterReply {
    #[serde(flatten)]
    pub master: Master,
    /// Why the change, which is in force, has not been saved yet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub save_error: Option<String>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct DimmerReply {
    pub brightness: f64,
    /// Why the change, which is in force, has not been saved yet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub save_error: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct SceneInfo {
    pub name: String,
    pub chips: Vec<String>,
    /// Those that it keeps running, if any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub effects: Vec<Pattern>,
}

impl SceneInfo {
    pub(super) fn new(name: &str, scene: &Scene) -> Self {
        let is_kept = |pattern: &Pattern| {
            scene
                .values()
                .flat_map(|chip| &chip.effects)
                .any(|kept| kept.settings.pattern == *pattern)
        };
        let effects = [Pattern::Chase]
            .into_iter()
            .chain(EFFECTS.iter().map(|entry| entry.pattern))
            .filter(is_kept);
        Self {
            name: name.to_owned(),
            chips: scene.keys().cloned().collect(),
            effects: effects.collect(),
        }
    }
}

/// The answer to a command that has taken its place in the order.
pub struct Reply {
    answered: oneshot::Receiver<Outcome>,
    /// The chip whose wire is to answer.
    chip: Option<String>,
}

impl Reply {
    pub(super) fn to(command: &Command) -> (Responder, Self) {
        let chip = if let Command::Chip(chip, _) = command { Some(chip.clone()) } else { None };
        let (responder, answered) = oneshot::channel();
        (responder, Self { answered, chip })
    }

    pub async fn outcome(self) -> Outcome {
        let Some(chip) = self.chip else {
            return self.answered.await.unwrap_or(Err(Refusal::Stopping));
        };
        match tokio::time::timeout(JOB_TIMEOUT + EXPIRY_MARGIN, self.answered).await {
            Ok(Ok(outcome)) => outcome,
            _ => Err(Refusal::Conflict(format!("the bus of chip {chip:?} is busy or stuck"))),
        }
    }
}
