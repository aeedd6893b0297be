//! Drives one wire: takes its frames and its work from the hand-over, and meets the other wires there.
//!
//! A [`Worker`] never waits: it takes a turn, and says what it is waiting for. A thread then sleeps,
//! and a test moves the worker's clock on.

use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::MutexGuard;

use super::handover::{Event, Handover, Inbox, Plan, Shared, Stop};
use super::schedule::{Round, Step, Verdict, WireLoad};
use super::wire::Wire;
use crate::base::clock::Clock;

/// A frame this close to its SHOW goes ahead of a command, which gains nothing by cancelling it.
const TOO_LATE_TO_CANCEL: Duration = Duration::from_millis(20);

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

/// There is never a second one for a wire.
pub struct Worker {
    id: usize,
    wire: Wire,
    handover: Arc<Handover>,
    /// The one under way.
    round: Option<Arc<Round>>,
    /// The commands that there had been when that was planned.
    commands: u64,
    /// For when it is not in lockstep.
    own_plan: Option<Plan>,
    load: Arc<WireLoad>,
    /// Once it has given that up, a new worker may have the place.
    has_inbox: bool,
}

impl Worker {
    pub(super) fn new(id: usize, wire: Wire, handover: Arc<Handover>) -> Self {
        handover.shared.lock().inboxes.insert(id, Inbox::default());
        let (round, own_plan, load) = Default::default();
        let mut worker =
            Self { id, wire, handover, round, commands: 0, own_plan, load, has_inbox: true };
        worker.take_stock(true);
        worker
    }

    pub fn clock(&self) -> &Clock {
        self.wire.clock()
    }

    /// In real time, until it is told to stop or its wire is no longer needed.
    pub fn run(mut self) {
        loop {
            match self.turn() {
                Turn::Again => {}
                Turn::Wait { event, seen, until } => self.handover.wait(event, seen, until),
                Turn::Ended => return,
            }
        }
    }

    pub fn turn(&mut self) -> Turn {
        let Inbox { assignment, jobs, stop } = self.take_news();
        if stop.is_some() || assignment.is_some() {
            self.handover.leave_lockstep(&mut self.handover.shared.lock(), self.id);
        }
        if let Some(stop) = stop {
            if stop == Stop::Blackout {
                self.wire.black_out();
            }
            return Turn::Ended;
        }
        if let Some(assignment) = assignment {
            self.wire.assign(assignment);
            self.take_stock(true);
        }
        for job in jobs {
            if self.clock().now() < job.expires_at {
                (job.work)(&mut self.wire);
            }
        }
        match self.wire.step() {
            Step::Idle(until) => return self.next_round(until),
            Step::Meet { ready, takes } => return self.meet(ready, takes),
            Step::Shown => {
                self.round = None;
                self.take_stock(false);
            }
            Step::Do(..) | Step::Wait(_) => {}
        }
        Turn::Again
    }

    /// Tells those who plan what the wire carries now, and at what cost.
    fn take_stock(&mut self, has_other_chips: bool) {
        self.load = self.wire.report_load();
        let mut shared = self.handover.shared.lock();
        match self.wire.lockstep {
            true => shared.loads_in_step.insert(self.id, self.load.clone()),
            false => shared.loads_in_step.remove(&self.id),
        };
        if has_other_chips {
            (self.own_plan, shared.news) = (None, shared.news + 1);
        }
    }

    /// Drops a frame that a command has overtaken, and returns the post that is due.
    fn take_news(&mut self) -> Inbox {
        let mut shared = self.handover.shared.lock();
        if let Some(round) = &self.round {
            let now = self.wire.clock().now();
            let has_time = round.show_at.is_some_and(|at| now + TOO_LATE_TO_CANCEL < at);
            if shared.commands != self.commands && has_time && !round.is_cancelled() {
                self.handover.cancel(&mut shared, round, self.wire.lockstep, now);
            }
        }
        if self.round.take_if(|round| round.is_cancelled()).is_some() {
            self.wire.abandon();
        }
        let inbox =
            shared.inboxes.get_mut(&self.id).filter(|inbox| inbox.is_due(self.round.is_none()));
        inbox.map(std::mem::take).unwrap_or_default()
    }

    fn has_post(&self, shared: &Shared) -> bool {
        shared.inboxes.get(&self.id).is_some_and(|inbox| inbox.is_due(self.round.is_none()))
    }

    /// With no frame, the wire has upkeep to do at `until`.
    fn next_round(&mut self, until: Instant) -> Turn {
        let handover = self.handover.clone();
        let mut shared = handover.shared.lock();
        if self.has_post(&shared) {
            return Turn::Again;
        }
        let is_online = self.wire.has_chips_online();
        let in_step = self.wire.lockstep && is_online;
        if !in_step {
            handover.leave_lockstep(&mut shared, self.id);
        }
        if self.wire.is_retired && !is_online {
            shared.inboxes.remove(&self.id);
            self.has_inbox = false;
            return Turn::Ended;
        }

        let (mut offer, mut expires_at) = (None, None);
        if is_online && !(in_step && shared.lockstep.is_open()) {
            let Some(plan) = self.updated_plan(&mut shared) else {
                let soon = self.clock().now() + Duration::from_millis(1);
                return shared.wait_for(Event::Frame, until.max(soon));
            };
            if plan.agenda.is_looking_ahead() || self.wire.is_ready() {
                offer = plan.offer().filter(|round| self.wire.wants(&round.frame));
                expires_at = plan.expires_at(shared.news, self.wire.last_show);
            }
            self.commands = plan.commands;
            *(if in_step { &mut shared.plan_in_step } else { &mut self.own_plan }) = Some(plan);
        }
        let (now, was_open) = (self.clock().now(), shared.lockstep.is_open());
        let round =
            if in_step { shared.lockstep.take(self.id, offer.as_ref(), now) } else { offer };
        if let Some(plan) = shared.plan_in_step.as_ref().filter(|_| in_step) {
            self.commands = plan.commands;
        }
        if shared.lockstep.is_open() != was_open {
            handover.signal(&mut shared, Event::Frame);
        }
        match round {
            Some(round) => {
                drop(shared);
                self.begin(round);
            }
            // Planning lets go of the lock, and there may have been post meanwhile.
            None if now < until && self.has_post(&shared) => {}
            None if now < until => {
                return shared.wait_for(Event::Frame, expires_at.map_or(until, |at| at.min(until)));
            }
            None => {
                drop(shared);
                self.wire.spare();
            }
        }
        Turn::Again
    }

    /// The caller puts it back. `None` while another wire is planning for those in lockstep.
    fn updated_plan(&mut self, shared: &mut MutexGuard<Shared>) -> Option<Plan> {
        let (wire, now) = (&self.wire, self.wire.clock().now());
        let mut plan = match wire.lockstep {
            true => shared.plan_in_step.take()?,
            false => self.own_plan.take().unwrap_or_else(|| Plan::new(now)),
        };
        let is_outdated = plan.expires_at(shared.news, wire.last_show).is_some_and(|at| at <= now);
        if is_outdated && (plan.agenda.is_looking_ahead() || wire.is_ready()) {
            let loads = match wire.lockstep {
                true => shared.loads_in_step.values().cloned().collect(),
                false => vec![self.load.clone()],
            };
            (plan.news, plan.commands) = (Some(shared.news), shared.commands);
            MutexGuard::unlocked(shared, || {
                if let Some(compositor) = (self.handover.compositor)() {
                    plan.agenda.plan(
                        &compositor,
                        &loads,
                        (wire.last_show, wire.ready_at().unwrap_or(now)),
                        now,
                    );
                }
            });
            if wire.lockstep {
                self.handover.signal(shared, Event::Frame);
            }
        }
        Some(plan)
    }

    fn begin(&mut self, round: Arc<Round>) {
        let written_by = self.wire.begin(round.frame.clone(), round.show_at);
        let by = round.show_at.map_or(written_by, |at| at.max(written_by));
        self.handover.shared.lock().lockstep.promise(self.id, by, self.clock().now());
        self.round = Some(round);
    }

    fn meet(&mut self, ready: Instant, takes: Duration) -> Turn {
        let (mut shared, now) = (self.handover.shared.lock(), self.clock().now());
        let round = self.round.as_ref();
        if round.is_some_and(|round| round.is_cancelled()) {
            return Turn::Again;
        }
        // Once the wires have met there is no way back, so they wait until that is no loss.
        let meet_at = round.and_then(|round| round.show_at?.checked_sub(TOO_LATE_TO_CANCEL));
        if let Some(until) = meet_at.filter(|at| now < *at) {
            if self.has_post(&shared) || shared.commands != self.commands {
                return Turn::Again;
            }
            return shared.wait_for(Event::Meeting, until);
        }
        let was_open = shared.lockstep.is_open();
        match shared.lockstep.meet(self.id, ready, takes, now) {
            Verdict::ShowAt(at) => {
                if shared.lockstep.is_open() != was_open {
                    self.handover.signal(&mut shared, Event::Meeting);
                }
                self.wire.release(at, shared.lockstep.shows_take.filter(|_| self.wire.lockstep));
                Turn::Again
            }
            Verdict::Wait(_) if self.has_post(&shared) => Turn::Again,
            Verdict::Wait(until) => shared.wait_for(Event::Meeting, until),
        }
    }
}

impl Shared {
    fn wait_for(&self, event: Event, until: Instant) -> Turn {
        Turn::Wait { event, seen: self.events[event as usize], until }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let mut shared = self.handover.shared.lock();
        if self.has_inbox {
            shared.inboxes.remove(&self.id);
            shared.loads_in_step.remove(&self.id);
        }
    }
}
