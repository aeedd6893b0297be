//! Where the wires' threads wait: for a frame, for each other, and for mail.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex, MutexGuard};

use super::Frame;
use super::wire::{Assignment, Wire};
use crate::schedule::{Lockstep, Step, Verdict};

/// A hung bus must not collect requests without end.
const MAX_JOBS: usize = 16;

pub type Job = Box<dyn FnOnce(&mut Wire) + Send>;

#[derive(Default)]
pub struct Mail {
    pub assignment: Option<Assignment>,
    pub jobs: VecDeque<Job>,
    pub stop: Option<Stop>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Hold,
    Blackout,
}

impl Mail {
    /// An assignment waits for the frame's end, and jobs wait behind it for their chips.
    fn is_due(&self, between_frames: bool) -> bool {
        self.stop.is_some()
            || if self.assignment.is_some() { between_frames } else { !self.jobs.is_empty() }
    }
}

struct Shared {
    /// The number of the newest frame. It is only fetched when a wire is free for it.
    announced: u64,
    fetched: Arc<Frame>,
    /// One wire is fetching a frame for all of them.
    fetching: bool,
    lockstep: Lockstep<Arc<Frame>>,
    mail: HashMap<usize, Mail>,
}

type Source = Box<dyn Fn() -> Option<Frame> + Send + Sync>;

pub struct Exchange {
    source: OnceLock<Source>,
    shared: Mutex<Shared>,
    /// Two, so that a new frame does not wake the wires that are waiting for each other.
    idle: Condvar,
    meeting: Condvar,
}

impl Exchange {
    pub fn new() -> Self {
        let fetched = Arc::new(Frame {
            serial: 0,
            at: Instant::now(),
            dark: false,
            pictures: HashMap::new(),
        });
        let shared = Mutex::new(Shared {
            announced: 0,
            fetched,
            fetching: false,
            lockstep: Lockstep::new(),
            mail: HashMap::new(),
        });
        Self { source: OnceLock::new(), shared, idle: Condvar::new(), meeting: Condvar::new() }
    }

    /// Where the wires get the newest frame.
    pub fn draw_from(&self, source: impl Fn() -> Option<Frame> + Send + Sync + 'static) {
        self.source.get_or_init(|| Box::new(source));
    }

    pub fn announce(&self, serial: u64) {
        self.shared.lock().announced = serial;
        self.idle.notify_all();
    }

    pub(super) fn post<T>(&self, wire: usize, write: impl FnOnce(&mut Mail) -> T) -> T {
        let posted = write(self.shared.lock().mail.entry(wire).or_default());
        self.idle.notify_all();
        self.meeting.notify_all();
        posted
    }

    /// Returns whether there was room for it.
    pub(super) fn post_job(&self, wire: usize, job: Job) -> bool {
        self.post(wire, |mail| {
            (mail.jobs.len() < MAX_JOBS).then(|| mail.jobs.push_back(job)).is_some()
        })
    }

    /// Runs a wire until it is told to stop.
    pub(super) fn serve(&self, id: usize, mut wire: Wire) {
        let mut between_frames = true;
        let stop = loop {
            let mail = self.take_mail(id, between_frames);
            if let Some(stop) = mail.stop {
                break stop;
            }
            if let Some(assignment) = mail.assignment {
                self.leave(id);
                wire.assign(assignment);
            }
            mail.jobs.into_iter().for_each(|job| job(&mut wire));

            match wire.step() {
                Step::Idle(until) => match self.next_frame(id, &wire, until) {
                    Some(frame) => {
                        let written_by = wire.begin(frame);
                        self.shared.lock().lockstep.promise(id, written_by, Instant::now());
                        between_frames = false;
                    }
                    None => wire.spare(),
                },
                Step::Meet { ready, takes } => {
                    self.meet(id, ready, takes).into_iter().for_each(|at| wire.release(at))
                }
                Step::Shown => between_frames = true,
                Step::Do(..) | Step::Wait(_) => {}
            }
        };
        self.leave(id);
        if stop == Stop::Blackout {
            wire.black_out();
        }
        self.shared.lock().mail.remove(&id);
    }

    fn take_mail(&self, id: usize, between_frames: bool) -> Mail {
        self.shared
            .lock()
            .mail
            .get_mut(&id)
            .filter(|mail| mail.is_due(between_frames))
            .map(std::mem::take)
            .unwrap_or_default()
    }

    fn leave(&self, id: usize) {
        self.shared.lock().lockstep.leave(id);
        self.meeting.notify_all();
    }

    /// `None` at `until`, or when there is mail.
    fn next_frame(&self, id: usize, wire: &Wire, until: Instant) -> Option<Arc<Frame>> {
        let in_step = wire.lockstep && wire.has_chips_online();
        if wire.lockstep && !in_step {
            self.leave(id);
        }
        let mut shared = self.shared.lock();
        loop {
            if shared.mail.get(&id).is_some_and(|mail| mail.is_due(true)) {
                return None;
            }
            let has_round = in_step && shared.lockstep.is_open();
            if shared.announced > shared.fetched.serial && !has_round && wire.has_chips_online() {
                if std::mem::replace(&mut shared.fetching, true) {
                    self.idle.wait(&mut shared);
                    continue;
                }
                let frame = MutexGuard::unlocked(&mut shared, || self.source.get()?());
                shared.fetched = frame.map_or_else(|| shared.fetched.clone(), Arc::new);
                shared.fetching = false;
                self.idle.notify_all();
            }
            let (now, was_open) = (Instant::now(), shared.lockstep.is_open());
            let offer = (wire.has_chips_online() && wire.wants(&shared.fetched))
                .then(|| shared.fetched.clone());
            let frame = if in_step { shared.lockstep.take(id, offer.as_ref(), now) } else { offer };
            if shared.lockstep.is_open() != was_open {
                self.idle.notify_all();
            }
            if frame.is_some() || now >= until {
                return frame;
            }
            self.idle.wait_until(&mut shared, until);
        }
    }

    /// When to show the frame, or `None` if there is mail first.
    fn meet(&self, id: usize, ready: Instant, takes: Duration) -> Option<Instant> {
        let mut shared = self.shared.lock();
        loop {
            let was_open = shared.lockstep.is_open();
            match shared.lockstep.meet(id, ready, takes, Instant::now()) {
                Verdict::ShowAt(at) => {
                    if shared.lockstep.is_open() != was_open {
                        self.meeting.notify_all();
                    }
                    return Some(at);
                }
                Verdict::Wait(_) if shared.mail.get(&id).is_some_and(|mail| mail.is_due(false)) => {
                    return None;
                }
                Verdict::Wait(until) => _ = self.meeting.wait_until(&mut shared, until),
            }
        }
    }
}
