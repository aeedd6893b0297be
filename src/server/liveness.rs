//! Whether the threads are working, and whether they are to go on.

use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::sync::watch;

use crate::base::threads::Threads;

/// The datagrams' thread wakes twenty times a second.
const HUNG_AFTER: Duration = Duration::from_secs(15);

pub struct Liveness {
    pub threads: Threads,
    pub heartbeat: Mutex<Instant>,
    pub stopping: watch::Sender<bool>,
}

impl Liveness {
    pub fn new() -> Self {
        Self {
            threads: Threads::default(),
            heartbeat: Mutex::new(Instant::now()),
            stopping: watch::Sender::new(false),
        }
    }

    pub fn health(&self) -> Result<(), String> {
        match self.threads.dead() {
            Some(name) => Err(format!("the thread {name:?} has panicked")),
            None if self.heartbeat.lock().elapsed() > HUNG_AFTER => {
                Err("datagrams are no longer being read".into())
            }
            None => Ok(()),
        }
    }

    pub fn stop(&self) {
        self.stopping.send_replace(true);
    }

    pub fn is_running(&self) -> bool {
        !*self.stopping.borrow()
    }
}
