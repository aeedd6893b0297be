//! Threads whose death does not go unnoticed.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};
use std::thread::{Builder, JoinHandle};

#[derive(Clone, Debug, Default)]
pub struct Threads {
    dead: Arc<OnceLock<String>>,
}

impl Threads {
    pub fn spawn(
        &self,
        name: String,
        work: impl FnOnce() + Send + 'static,
    ) -> io::Result<JoinHandle<()>> {
        let dead = self.dead.clone();
        Builder::new().name(name.clone()).spawn(move || {
            if catch_unwind(AssertUnwindSafe(work)).is_err() {
                dead.get_or_init(|| name);
            }
        })
    }

    /// The first thread that panicked.
    pub fn dead(&self) -> Option<&str> {
        self.dead.get().map(String::as_str)
    }
}
