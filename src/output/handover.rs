//! Where the wires get their frames, meet for their SHOWs, and are given work.
//!
//! A [`Worker`] never waits: it takes a turn, and says what it is waiting for. A thread then sleeps,
//! and a test moves the worker's clock on.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex, MutexGuard};

use super::schedule::{Lockstep, Step, Verdict};
use super::wire::{Assignment, Wire};
use crate::base::clock::Clock;
use crate::compose::Frame;

/// A hung bus must not collect requests without end.
const MAX_JOBS: usize = 1024;

/// Work for a wire to do between two transfers.
pub struct Job {
    /// By then its caller has been told that it failed, so it must not start.
    pub expires_at: Instant,
    pub work: Box<dyn FnOnce(&mut Wire) + Send>,
}

#[derive(Default)]
struct Inbox {
    assignment: Option<Assignment>,
    jobs: VecDeque<Job>,
    stop: Option<Stop>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Hold,
    Blackout,
}

impl Inbox {
    /// An assignment waits for the frame's end, and jobs wait behind it for their chips.
    fn is_due(&self, between_frames: bool) -> bool {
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

struct Shared {
    /// The last frame that a wire asked for. The next is only composed when a wire is free for it.
    frame: Arc<Frame>,
    is_stale: bool,
    /// One wire is composing for all of them.
    is_composing: bool,
    lockstep: Lockstep<Arc<Frame>>,
    /// A wire has one for exactly as long as it has a worker.
    inboxes: HashMap<usize, Inbox>,
    /// How often each [`Event`] has happened.
    events: [u64; 2],
}

pub struct Handover {
    compose: Box<dyn Fn(Instant) -> Arc<Frame> + Send + Sync>,
    shared: Mutex<Shared>,
    signals: [Condvar; 2],
}

impl Handover {
    /// `compose` gives the frame for a time.
    pub fn new(compose: impl Fn(Instant) -> Arc<Frame> + Send + Sync + 'static) -> Self {
        let shared = Shared {
            frame: Arc::new(Frame::empty(Instant::now())),
            is_stale: true,
            is_composing: false,
            lockstep: Lockstep::new(),
            inboxes: HashMap::new(),
            events: [0; 2],
        };
        Self { compose: Box::new(compose), shared: Mutex::new(shared), signals: Default::default() }
    }

    /// Something that frames are composed from has changed.
    pub fn announce(&self) {
        let mut shared = self.shared.lock();
        shared.is_stale = true;
        self.signal(&mut shared, Event::Frame);
    }

    fn signal(&self, shared: &mut Shared, event: Event) {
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

    fn leave_lockstep(&self, shared: &mut Shared, wire: usize) {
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

#[derive(Clone, Copy, Debug)]
pub enum Turn {
    Again,
    /// For the `event` to happen more often than it has been `seen` to, or `until` then.
    Wait {
        event: Event,
        seen: u64,
        until: Instant,
    },
    Ended,
}

/// Drives one wire. There is never a second one for it.
pub struct Worker {
    id: usize,
    wire: Wire,
    handover: Arc<Handover>,
    between_frames: bool,
    /// Once it has given that up, a new worker may have the place.
    has_inbox: bool,
}

impl Worker {
    pub(super) fn new(id: usize, wire: Wire, handover: Arc<Handover>) -> Self {
        handover.shared.lock().inboxes.insert(id, Inbox::default());
        Self { id, wire, handover, between_frames: true, has_inbox: true }
    }

    pub fn clock(&self) -> &Clock {
        self.wire.clock()
    }

    /// In real time, until it is told to stop or its wire is no longer needed.
    pub fn run(mut self) {
        loop {
            match self.turn() {
                Turn::Again => {}
                Turn::Wait { event, seen, until } => {
                    let mut shared = self.handover.shared.lock();
                    if shared.events[event as usize] == seen {
                        self.handover.signals[event as usize].wait_until(&mut shared, until);
                    }
                }
                Turn::Ended => return,
            }
        }
    }

    pub fn turn(&mut self) -> Turn {
        let Inbox { assignment, jobs, stop } = self.take_inbox();
        if stop.is_some() || assignment.is_some() {
            self.handover.leave_lockstep(&mut self.handover.shared.lock(), self.id);
        }
        if let Some(stop) = stop {
            if stop == Stop::Blackout {
                self.wire.black_out();
            }
            return Turn::Ended;
        }
        assignment.into_iter().for_each(|assignment| self.wire.assign(assignment));
        for job in jobs {
            if self.clock().now() < job.expires_at {
                (job.work)(&mut self.wire);
            }
        }
        match self.wire.step() {
            Step::Idle(until) => return self.next_frame(until),
            Step::Meet { ready, takes } => return self.meet(ready, takes),
            Step::Shown => self.between_frames = true,
            Step::Do(..) | Step::Wait(_) => {}
        }
        Turn::Again
    }

    fn take_inbox(&self) -> Inbox {
        let mut shared = self.handover.shared.lock();
        let inbox =
            shared.inboxes.get_mut(&self.id).filter(|inbox| inbox.is_due(self.between_frames));
        inbox.map(std::mem::take).unwrap_or_default()
    }

    fn has_post(&self, shared: &Shared) -> bool {
        shared.inboxes.get(&self.id).is_some_and(|inbox| inbox.is_due(self.between_frames))
    }

    /// With no frame, the wire has upkeep to do at `until`.
    fn next_frame(&mut self, until: Instant) -> Turn {
        let (handover, wire) = (&*self.handover, &self.wire);
        let mut shared = handover.shared.lock();
        if self.has_post(&shared) {
            return Turn::Again;
        }
        let in_step = wire.lockstep && wire.has_chips_online();
        if !in_step {
            handover.leave_lockstep(&mut shared, self.id);
        }
        if wire.is_retired && !wire.has_chips_online() {
            shared.inboxes.remove(&self.id);
            self.has_inbox = false;
            return Turn::Ended;
        }
        let wait = |shared: &Shared, until| Turn::Wait {
            event: Event::Frame,
            seen: shared.events[Event::Frame as usize],
            until,
        };

        let now = wire.clock().now();
        let is_outdated = shared.is_stale || shared.frame.changes_at.is_some_and(|at| at <= now);
        if is_outdated && wire.is_ready() && !(in_step && shared.lockstep.is_open()) {
            if shared.is_composing {
                return wait(&shared, until.max(now + Duration::from_millis(1)));
            }
            (shared.is_stale, shared.is_composing) = (false, true);
            shared.frame = MutexGuard::unlocked(&mut shared, || (handover.compose)(now));
            shared.is_composing = false;
            handover.signal(&mut shared, Event::Frame);
        }

        let (now, was_open) = (wire.clock().now(), shared.lockstep.is_open());
        let offer = (wire.is_ready() && wire.wants(&shared.frame)).then(|| shared.frame.clone());
        let frame =
            if in_step { shared.lockstep.take(self.id, offer.as_ref(), now) } else { offer };
        if shared.lockstep.is_open() != was_open {
            handover.signal(&mut shared, Event::Frame);
        }
        if frame.is_none() && now < until {
            // Composing lets go of the lock, and there may have been news meanwhile.
            if (shared.is_stale && wire.is_ready()) || self.has_post(&shared) {
                return Turn::Again;
            }
            let changes_at = shared.frame.changes_at.filter(|_| wire.is_ready());
            return wait(&shared, changes_at.map_or(until, |at| at.min(until)));
        }
        drop(shared);
        match frame {
            Some(frame) => {
                let written_by = self.wire.begin(frame);
                handover.shared.lock().lockstep.promise(
                    self.id,
                    written_by,
                    self.wire.clock().now(),
                );
                self.between_frames = false;
            }
            None => self.wire.spare(),
        }
        Turn::Again
    }

    fn meet(&mut self, ready: Instant, takes: Duration) -> Turn {
        let mut shared = self.handover.shared.lock();
        let was_open = shared.lockstep.is_open();
        match shared.lockstep.meet(self.id, ready, takes, self.clock().now()) {
            Verdict::ShowAt(at) => {
                if shared.lockstep.is_open() != was_open {
                    self.handover.signal(&mut shared, Event::Meeting);
                }
                self.wire.release(at);
                Turn::Again
            }
            Verdict::Wait(_) if self.has_post(&shared) => Turn::Again,
            Verdict::Wait(until) => Turn::Wait {
                event: Event::Meeting,
                seen: shared.events[Event::Meeting as usize],
                until,
            },
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        if self.has_inbox {
            self.handover.shared.lock().inboxes.remove(&self.id);
        }
    }
}
