//! Writes the state files on a thread of its own. Each file has only its newest content waiting, and
//! its own failure.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex, MutexGuard};

use super::store::{Store, StoreError};

const RETRY_EVERY: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum StateFile {
    Master,
    Dimmers,
    Overrides,
    Player,
    Scene(String),
}

type Write = Box<dyn Fn(&mut Store) -> Result<(), StoreError> + Send>;
type Notify = Box<dyn FnOnce(Result<(), String>) + Send>;

pub struct Save {
    pub write: Write,
    /// The change stays in force if it cannot be saved, so it is tried until it is.
    pub insists: bool,
    /// Told how the first try went.
    pub notify: Vec<Notify>,
}

#[derive(Default)]
struct Queue {
    waiting: BTreeMap<StateFile, (Instant, Save)>,
    failures: BTreeMap<StateFile, String>,
    is_closed: bool,
}

pub struct Saver {
    pub store: Mutex<Store>,
    queue: Mutex<Queue>,
    queued: Condvar,
}

impl Saver {
    pub fn new(store: Store) -> Self {
        Self { store: Mutex::new(store), queue: Mutex::default(), queued: Condvar::new() }
    }

    pub fn save(&self, file: StateFile, save: Save) {
        self.save_by(Instant::now(), file, save);
    }

    pub fn save_by(&self, mut due: Instant, file: StateFile, mut save: Save) {
        let mut queue = self.queue.lock();
        if let Some((since, mut earlier)) = queue.waiting.remove(&file) {
            earlier.notify.append(&mut save.notify);
            (due, save.notify) = (due.min(since), earlier.notify);
        }
        queue.waiting.insert(file, (due, save));
        self.queued.notify_one();
    }

    /// For each file that lacks a change which is in force.
    pub fn failures(&self) -> Vec<String> {
        self.queue
            .lock()
            .failures
            .values()
            .map(|failure| format!("{failure}; trying again every second"))
            .collect()
    }

    /// Has [`Saver::run`] give what is waiting a last try, and return.
    pub fn close(&self) {
        self.queue.lock().is_closed = true;
        self.queued.notify_one();
    }

    pub fn run(&self) {
        let mut queue = self.queue.lock();
        loop {
            let next = queue.waiting.iter().map(|(file, (due, _))| (*due, file.clone())).min();
            match next {
                None if queue.is_closed => return,
                None => self.queued.wait(&mut queue),
                Some((due, _)) if due > Instant::now() && !queue.is_closed => {
                    _ = self.queued.wait_until(&mut queue, due)
                }
                Some((_, file)) => self.try_once(&mut queue, file),
            }
        }
    }

    fn try_once(&self, queue: &mut MutexGuard<Queue>, file: StateFile) {
        let Some((_, mut save)) = queue.waiting.remove(&file) else { return };
        let outcome = MutexGuard::unlocked(queue, || (save.write)(&mut self.store.lock()));
        let (outcome, notify) =
            (outcome.map_err(|error| error.to_string()), std::mem::take(&mut save.notify));
        queue.failures.remove(&file);
        if let Some(failure) = outcome.as_ref().err().filter(|_| save.insists && !queue.is_closed) {
            queue.failures.insert(file.clone(), failure.clone());
            queue.waiting.entry(file).or_insert((Instant::now() + RETRY_EVERY, save));
        }
        MutexGuard::unlocked(queue, || {
            notify.into_iter().for_each(|notify| notify(outcome.clone()))
        });
    }
}
