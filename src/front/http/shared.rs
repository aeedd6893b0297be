//! What every route has to work with.

use std::sync::Arc;

use axum::Json;
use axum::extract::{FromRef, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, NoContent, Response};
use tokio::sync::Semaphore;

use super::config_thread::ConfigThread;
use super::failures::Failures;
use super::hub::Hub;
use crate::control::{Answer, Command, Controller, Refusal};
use crate::front::problem::Problem;

/// Checking a sequence takes a core, and up to 8 MB.
const UPLOADS_AT_ONCE: usize = 2;

/// Whether the server is working, or what has stopped.
pub type Health = Arc<dyn Fn() -> Result<(), String> + Send + Sync>;

#[derive(Clone)]
pub struct Shared {
    pub controller: Arc<Controller>,
    pub health: Health,
    pub hub: Arc<Hub>,
    pub failures: Arc<Failures>,
    configs: ConfigThread,
    pub backup_turn: Arc<Semaphore>,
    pub effects_turn: Arc<Semaphore>,
    pub upload_turns: Arc<Semaphore>,
}

impl Shared {
    pub fn new(controller: Arc<Controller>, health: Health) -> Self {
        Self {
            controller,
            health,
            hub: Arc::default(),
            failures: Arc::default(),
            configs: ConfigThread::default(),
            backup_turn: Arc::new(Semaphore::new(1)),
            effects_turn: Arc::new(Semaphore::new(1)),
            upload_turns: Arc::new(Semaphore::new(UPLOADS_AT_ONCE)),
        }
    }

    /// Like [`blocking`], for work on a whole config.
    pub async fn in_turn<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Controller) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let controller = self.controller.clone();
        self.configs.run(move || work(&controller)).await.ok_or(Refusal::Stopping)?
    }
}

impl FromRef<Shared> for Arc<Controller> {
    fn from_ref(shared: &Shared) -> Self {
        shared.controller.clone()
    }
}

pub type WithController = State<Arc<Controller>>;
pub type Answered = Result<Response, Problem>;

pub async fn run(controller: &Controller, command: impl Into<Command>) -> Answered {
    Ok(match controller.submit(command).outcome().await? {
        Answer::Done => NoContent.into_response(),
        Answer::Scheduled(scheduled) => (StatusCode::ACCEPTED, Json(scheduled)).into_response(),
        answer => Json(answer).into_response(),
    })
}

/// Runs what reads a file or takes long away from the thread that serves everybody.
pub async fn blocking<T: Send + 'static>(
    controller: &Arc<Controller>,
    work: impl FnOnce(&Controller) -> T + Send + 'static,
) -> Result<T, Problem> {
    let controller = controller.clone();
    Ok(tokio::task::spawn_blocking(move || work(&controller))
        .await
        .map_err(|_| Refusal::Stopping)?)
}
