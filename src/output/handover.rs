//! Where the wires get their frames, meet for their SHOWs, and are given work.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::sync::Arc;
use std::time::Instant;

use parking_lot::{Condvar, Mutex};

use super::schedule::{Agenda, Lockstep, Round, WireLoad};
use super::wire::{Assignment, Wire};
use crate::compose::Compositor;

/// A hung bus must not collect requests without end.
const MAX_JOBS: usize = 1024;

/// Work for a wire to do between two transfers.
pub struct Job {
    /// By then its caller has been told that it failed, so it must not start.
    pub expires_at: Instant,
    pub work: Box<dyn FnOnce(&mut Wire) + Send>,
}

#[derive(Default)]
pub(super) struct Inbox {
    pub assignment: Option<Assignment>,
    pub jobs: VecDeque<Job>,
    pub stop: Option<Stop>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Hold,
    Blackout,
}

impl Inbox {
    /// An assignment waits for the frame's end, and jobs wait behind it for their chips.
    pub fn is_due(&self, between_frames: bool) -> bool {
        self.stop.is_some()
            || if self.assignment.is_some() { between_frames } else { !self.jobs.is_empty() }
    }
}

/// Two, so that a new frame does not wake the wires that are waiting for each other.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    Frame,
    Meeting,
}

/// What has changed of the things that frames are composed from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum News {
    Frame,
    /// It goes before any frame that is being written ahead.
    Command,
}

/// An agenda, and the counts of news and of commands when it was made.
pub(super) struct Plan {
    pub agenda: Agenda,
    pub news: Option<u64>,
    pub commands: u64,
}

impl Plan {
    pub fn new(now: Instant) -> Self {
        Self { agenda: Agenda::new(now), news: None, commands: 0 }
    }

    pub fn expires_at(&self, news: u64, last_show: Instant) -> Option<Instant> {
        if self.news == Some(news) { self.agenda.expires_at(last_show) } else { Some(last_show) }
    }

    pub fn offer(&self) -> Option<Arc<Round>> {
        Some(self.agenda.round().clone()).filter(|round| !round.is_cancelled())
    }
}

pub(super) struct Shared {
    pub news: u64,
    pub commands: u64,
    pub lockstep: Lockstep<Arc<Round>>,
    /// The wire that is free first takes it out and plans for all.
    pub plan_in_step: Option<Plan>,
    pub loads_in_step: BTreeMap<usize, Arc<WireLoad>>,
    /// A wire has one for exactly as long as it has a worker.
    pub inboxes: HashMap<usize, Inbox>,
    /// How often each [`Event`] has happened.
    pub events: [u64; 2],
}

pub struct Handover {
    pub(super) compositor: Box<dyn Fn() -> Option<Compositor> + Send + Sync>,
    pub(super) shared: Mutex<Shared>,
    signals: [Condvar; 2],
}

impl Handover {
    /// `compositor` gives the newest one, or none once the server has gone.
    pub fn new(compositor: impl Fn() -> Option<Compositor> + Send + Sync + 'static) -> Self {
        let shared = Shared {
            news: 0,
            commands: 0,
            lockstep: Lockstep::new(),
            plan_in_step: Some(Plan::new(Instant::now())),
            loads_in_step: BTreeMap::new(),
            inboxes: HashMap::new(),
            events: [0; 2],
        };
        Self {
            compositor: Box::new(compositor),
            shared: Mutex::new(shared),
            signals: Default::default(),
        }
    }

    pub fn announce(&self, news: News) {
        let mut shared = self.shared.lock();
        shared.news += 1;
        self.signal(&mut shared, Event::Frame);
        if news == News::Command {
            shared.commands += 1;
            self.signal(&mut shared, Event::Meeting);
        }
    }

    /// Until the `event` has happened more often than it was `seen` to, or `until` then.
    pub(super) fn wait(&self, event: Event, seen: u64, until: Instant) {
        let mut shared = self.shared.lock();
        if shared.events[event as usize] == seen {
            self.signals[event as usize].wait_until(&mut shared, until);
        }
    }

    pub(super) fn signal(&self, shared: &mut Shared, event: Event) {
        shared.events[event as usize] += 1;
        self.signals[event as usize].notify_all();
    }

    /// `None` if the wire has no worker.
    fn post<T>(&self, wire: usize, write: impl FnOnce(&mut Inbox) -> T) -> Option<T> {
        let mut shared = self.shared.lock();
        let posted = write(shared.inboxes.get_mut(&wire)?);
        [Event::Frame, Event::Meeting]
            .into_iter()
            .for_each(|event| self.signal(&mut shared, event));
        Some(posted)
    }

    /// Returns whether there was a worker to take it.
    pub(super) fn assign(&self, wire: usize, assignment: Assignment) -> bool {
        self.post(wire, |inbox| inbox.assignment = Some(assignment)).is_some()
    }

    pub(super) fn stop(&self, wire: usize, stop: Stop) {
        self.post(wire, |inbox| inbox.stop = Some(stop));
    }

    /// Drops it if there is no room.
    pub(super) fn add_job(&self, wire: usize, job: Job, now: Instant) {
        self.post(wire, |inbox| {
            inbox.jobs.retain(|job| now < job.expires_at);
            (inbox.jobs.len() < MAX_JOBS).then(|| inbox.jobs.push_back(job))
        });
    }

    pub(super) fn has_worker(&self, wire: usize) -> bool {
        self.shared.lock().inboxes.contains_key(&wire)
    }

    /// A `round` that is `in_step` ends for all its wires, and only while it is open.
    pub(super) fn cancel(
        &self,
        shared: &mut Shared,
        round: &Arc<Round>,
        in_step: bool,
        now: Instant,
    ) {
        if !in_step {
            round.cancel();
        } else if shared.lockstep.open_frame().is_some_and(|open| Arc::ptr_eq(open, round)) {
            round.cancel();
            shared.lockstep.cancel(now);
            self.signal(shared, Event::Meeting);
        }
    }

    pub(super) fn leave_lockstep(&self, shared: &mut Shared, wire: usize) {
        if shared.lockstep.leave(wire) {
            self.signal(shared, Event::Meeting);
        }
    }
}

impl std::fmt::Debug for Handover {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("Handover")
    }
}
