//! The thread that reads whole configs and backups, one at a time.
//!
//! The allocator keeps freed memory for the thread that used it, so taking turns on a pool of threads
//! would still multiply what the largest upload takes.

use std::sync::{Arc, mpsc};

use tokio::sync::{Mutex, oneshot};

type Job = Box<dyn FnOnce() + Send>;

/// It starts with its first job, and ends with the server.
#[derive(Clone, Default)]
pub struct ConfigThread(Arc<Mutex<Option<mpsc::Sender<Job>>>>);

impl ConfigThread {
    /// `None` if there can be no thread. Work whose caller gives up before its turn is not done.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Option<T> {
        let mut turn = self.0.clone().lock_owned().await;
        if turn.is_none() {
            let (sender, jobs) = mpsc::channel::<Job>();
            let thread = std::thread::Builder::new().name("configs".into());
            thread.spawn(|| jobs.into_iter().for_each(|job| job())).ok()?;
            *turn = Some(sender);
        }
        let (jobs, (answer, answered)) = (turn.clone()?, oneshot::channel());
        let job = move || {
            _ = answer.send(work());
            drop(turn);
        };
        jobs.send(Box::new(job)).ok()?;
        answered.await.ok()
    }
}
