//! A thread that is there only while the config asks for it, and starts anew when its settings change.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;

use crate::base::threads::Threads;
use crate::control::Controller;

pub struct Service<S> {
    name: &'static str,
    /// With its settings, and what tells it to end.
    running: Option<(S, JoinHandle<()>, Arc<AtomicBool>)>,
}

impl<S> Service<S> {
    pub fn new(name: &'static str) -> Self {
        Self { name, running: None }
    }

    /// `prepare` returns the thread's work, which ends when its flag is raised.
    pub fn follow<W: FnOnce(&Arc<Controller>, &AtomicBool) + Send + 'static>(
        &mut self,
        wanted: Option<S>,
        (controller, threads): (&Arc<Controller>, &Threads),
        prepare: impl FnOnce(&S) -> W,
    ) where
        S: PartialEq,
    {
        if self.running.as_ref().map(|(settings, ..)| settings) == wanted.as_ref() {
            return;
        }
        self.stop();
        let Some(settings) = wanted else { return };
        let (work, is_over) = (prepare(&settings), Arc::<AtomicBool>::default());
        let (controller, ends) = (controller.clone(), is_over.clone());
        match threads.spawn(self.name.into(), move || work(&controller, &ends)) {
            Ok(thread) => self.running = Some((settings, thread, is_over)),
            Err(error) => tracing::error!("the thread for {} cannot start: {error}", self.name),
        }
    }

    fn stop(&mut self) {
        if let Some((_, thread, is_over)) = self.running.take() {
            is_over.store(true, Ordering::Relaxed);
            _ = thread.join();
        }
    }
}

impl<S> Drop for Service<S> {
    fn drop(&mut self) {
        self.stop();
    }
}
