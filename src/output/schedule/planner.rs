//! Takes one wire through a frame: writes, then a meeting with the other wires, then the SHOWs.

use std::time::{Duration, Instant};

use super::chip_plan::sum;
use super::maintenance::Maintenance;
use super::{Action, ChipPlan, WireModel, adaptive};
use crate::chips::Traffic;

/// The most bytes that ride along with SHOW. More would push the other chips' SHOWs apart, and a
/// write that is cut short after SHOW lights whatever part of it arrived.
const MOST_WITH_SHOW: usize = 12;
/// A frame may take this many renders before the wire counts as not keeping up.
const KEEPING_UP: f32 = 1.25;
/// One that has a time to be shown at may miss that by this much.
const ON_TIME: Duration = Duration::from_millis(3);

/// What a wire that puts its writes off keeps in hand.
const SPARE_TIME: Duration = Duration::from_millis(4);
/// Another wire's thread may take this long to start on its SHOWs.
const WAKING: Duration = Duration::from_millis(1);
/// Under `max_fps` a frame is taken this long before its writes must start, so that it is fresh.
const TAKE_FRAME_AHEAD: Duration = Duration::from_millis(5);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Carry it out, then call [`Planner::done`] or [`Planner::failed`].
    Do(usize, Action),
    /// Nothing is safe before then.
    Wait(Instant),
    /// The frame is written and can be shown from `ready`, which will take `takes`. Answer with
    /// [`Planner::release`].
    Meet { ready: Instant, takes: Duration },
    /// The frame is over.
    Shown,
    /// Offer a frame to [`Planner::begin`], or call [`Planner::spare`] if none comes by then.
    Idle(Instant),
}

/// The time that a frame has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deadline {
    /// It is shown at once, and the next one is expected by then, if that is known.
    NextFrame(Option<Instant>),
    ShowAt(Instant),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Idle,
    Writing,
    /// Each chip is shown as soon as it is written, because time may run out.
    Closing,
    /// From when, and from when those that show last may.
    Showing(Instant, Instant),
}

#[derive(Debug)]
pub struct Planner {
    pub plans: Vec<ChipPlan>,
    pub wire: WireModel,
    phase: Phase,
    maintenance: Maintenance,
    /// What the last frame's writes were expected to take.
    frame_takes: Duration,
    /// No write has failed here, so SHOW may lead data.
    reliable: bool,
    shown_at: Option<Instant>,
    /// The frame under way is not shown before then.
    show_at: Option<Instant>,
}

impl Planner {
    pub fn new(wire: WireModel, now: Instant) -> Self {
        Self {
            plans: Vec::new(),
            wire,
            phase: Phase::Idle,
            maintenance: Maintenance::new(now),
            frame_takes: Duration::ZERO,
            reliable: true,
            shown_at: None,
            show_at: None,
        }
    }

    /// Whether a chip lacks its picture even without a new frame.
    pub fn is_behind(&self) -> bool {
        self.plans.iter().any(ChipPlan::is_behind)
    }

    /// A frame that is taken earlier would only grow old while it waits for `max_fps`.
    pub fn next_frame_at(&self) -> Option<Instant> {
        self.frame_allowed_at()?.checked_sub(self.frame_takes + TAKE_FRAME_AHEAD)
    }

    fn frame_allowed_at(&self) -> Option<Instant> {
        Some(self.shown_at? + self.frame_period())
    }

    pub fn frame_period(&self) -> Duration {
        self.plans.iter().map(|plan| plan.rules.frame_period).max().unwrap_or_default()
    }

    /// Plans the way to the plans' wanted images. Returns when the writes should be through.
    pub fn begin(&mut self, now: Instant, deadline: Deadline) -> Instant {
        let shortest = self.longest_render().max(self.frame_period());
        let (period, longest);
        (period, longest, self.show_at) = match deadline {
            Deadline::NextFrame(at) => {
                let period = shortest.max(at.unwrap_or(now) - now);
                (period, period.max(shortest.mul_f32(KEEPING_UP)), None)
            }
            Deadline::ShowAt(at) => {
                let rendered_at =
                    self.strips().map(|(_, plan)| plan.rendered_at()).fold(at, Instant::max);
                let period = (rendered_at - now).max(shortest / 2);
                (period, period + ON_TIME, Some(at))
            }
        };
        let is_far_behind = adaptive::is_far_behind(&self.plans, &self.wire, longest);
        self.plan_exactly(|plan| !(is_far_behind && adaptive::can_adapt(plan)));
        let is_too_slow = || self.written_at(now) + self.show_time() > now + longest;
        if is_far_behind || (self.plans.iter().any(adaptive::can_adapt) && is_too_slow()) {
            adaptive::make_fit(&mut self.plans, &self.wire, now, period);
        }
        for plan in self.plans.iter_mut().filter(|plan| plan.online) {
            plan.behind = plan.behind && plan.target != plan.wanted;
            if !plan.behind {
                plan.wrong_since.clear();
            }
        }
        self.prepare_shows(self.reliable);
        self.maintenance.repeat_old_shows(&mut self.plans, now);
        self.phase = Phase::Writing;
        self.frame_takes = self.written_at(now) - now;
        now + self.frame_takes
    }

    /// Drops the frame under way for a last one, which waits for no other chip or wire.
    pub fn begin_last(&mut self) {
        self.abandon();
        self.plan_exactly(|_| true);
        self.prepare_shows(false);
        self.phase = Phase::Closing;
    }

    /// Gives up the frame under way, whose SHOWs have not begun.
    pub fn abandon(&mut self) {
        self.plans.iter_mut().for_each(ChipPlan::abandon);
        self.phase = Phase::Idle;
    }

    /// The SHOWs start `at` that time, and those of other wires take as long as `others_take`.
    pub fn release(&mut self, at: Instant, others_take: Option<Duration>) {
        self.phase = Phase::Showing(at, others_take.map_or(at, |time| at + time + WAKING));
    }

    pub fn poll(&mut self, now: Instant) -> Step {
        if self.phase != Phase::Closing
            && let Some((chip, action)) = self.maintenance.urgent(
                &self.plans,
                self.frame_takes,
                self.phase == Phase::Idle,
                now,
            )
        {
            return Step::Do(chip, action);
        }
        let step = match self.phase {
            Phase::Idle => {
                let maintenance_at = self.maintenance.next_due(&self.plans, &self.wire, now);
                let frame_at = self.next_frame_at().filter(|at| *at > now);
                return Step::Idle(frame_at.map_or(maintenance_at, |at| at.min(maintenance_at)));
            }
            Phase::Writing => self.next_write(now).unwrap_or_else(|| Step::Meet {
                ready: self.ready_at(now),
                takes: self.show_time(),
            }),
            Phase::Closing => match (self.next_show(now, now), self.next_write(now)) {
                (Some(show @ Step::Do(..)), _) => show,
                (show, write) => write.or(show).unwrap_or(Step::Shown),
            },
            Phase::Showing(at, _) if now < at => Step::Wait(at),
            Phase::Showing(_, last_from) => self.next_show(now, last_from).unwrap_or(Step::Shown),
        };
        match step {
            Step::Shown => (self.phase, self.shown_at) = (Phase::Idle, Some(now)),
            Step::Wait(until) if self.phase != Phase::Closing => {
                let task = self.maintenance.fitting(&self.plans, &self.wire, now, until - now);
                return task.map_or(step, |(chip, action)| Step::Do(chip, action));
            }
            _ => {}
        }
        step
    }

    /// What to do with an idle wire for which no frame is waiting.
    pub fn spare(&mut self, now: Instant) -> Option<(usize, Action)> {
        self.maintenance.repeat_still_shows(&mut self.plans, now);
        self.maintenance.fitting(&self.plans, &self.wire, now, Duration::MAX)
    }

    pub fn done(&mut self, chip: usize, action: Action, began: Instant, now: Instant) {
        let plan = &mut self.plans[chip];
        plan.deafness.answered(plan.time_into_render(began));
        let (span, show_bytes) = match action {
            Action::Start => {
                plan.forget();
                (plan.online, plan.checked_at) = (true, Some(now));
                return;
            }
            Action::LeadIn => return plan.needs_lead_in = false,
            Action::Check(_) => return plan.checked_at = Some(now),
            Action::Refresh(span) => {
                return self.maintenance.refreshed(&self.plans, chip, span, &self.wire, now);
            }
            Action::Write(span) => (span, 0),
            Action::Show(leading) => (0..leading, 1),
        };
        self.wire.observe(plan.profile.write(show_bytes + span.len()).bytes, now - began);
        if !span.is_empty() {
            self.maintenance.earn(span.len(), now);
            plan.wrote(span);
        }
        if show_bytes > 0 {
            plan.shown(now);
        }
    }

    /// The chip stopped answering. It is tried again, and then written in full.
    pub fn failed(&mut self, chip: usize, now: Instant) {
        let plan = &mut self.plans[chip];
        self.reliable &= !plan.online;
        plan.deafness.failed();
        if plan.online {
            self.wire.observe_failure();
            // The call that failed may have been a SHOW that went through.
            plan.shown_at = now;
        }
        Maintenance::retry_later(plan, now);
        plan.online = false;
        plan.forget();
    }

    /// Something else has written to the chip, and may have sent SHOW.
    pub fn disturbed(&mut self, chip: usize, now: Instant) {
        self.plans[chip].shown_at = now;
        self.plans[chip].forget();
    }

    /// Takes what an [`Action::Check`] or [`Action::Refresh`] read. Returns whether it was wrong.
    pub fn read_back(&mut self, chip: usize, action: &Action, found: &[u8]) -> bool {
        let plan = &mut self.plans[chip];
        match action {
            Action::Check(at) if *at < plan.known && plan.held[*at..=*at] != *found => {
                plan.forget()
            }
            Action::Refresh(span) if plan.held[span.clone()] == *found => return false,
            // This looks like a reset, after which showing one mended piece would be wrong.
            Action::Refresh(_) if found.iter().all(|byte| *byte == 0) => plan.forget(),
            Action::Refresh(span) => {
                plan.held[span.clone()].copy_from_slice(found);
                plan.behind = true;
            }
            _ => return false,
        }
        true
    }

    fn plan_exactly(&mut self, chosen: impl Fn(&ChipPlan) -> bool) {
        for plan in self.plans.iter_mut().filter(|plan| plan.online && plan.behind && chosen(plan))
        {
            plan.plan_exactly(&self.wire);
        }
    }

    fn prepare_shows(&mut self, may_lead: bool) {
        let saved_call = self.wire.time(Traffic::call(2));
        for plan in &mut self.plans {
            plan.with_show = 0;
            plan.shows_last = plan.rules.shares_supply && sum(&plan.target) > sum(&plan.lit);
            let Some(first) = plan.spans.front().cloned() else { continue };
            let Some(render) = plan.profile.render else {
                plan.needs_lead_in = plan.profile.lead_in.calls > 0;
                continue;
            };
            plan.needs_show = true;
            let fits = first.end <= MOST_WITH_SHOW
                && first.end < plan.profile.longest_write(plan.rules.max_write);
            let pays = self.wire.byte_time() * first.start as u32 <= saved_call;
            if may_lead && render.show_leads && fits && pays {
                plan.with_show = first.end;
                plan.spans.pop_front();
            }
        }
    }

    /// The plans whose writes stay unseen until SHOW.
    fn strips(&self) -> impl Iterator<Item = (usize, &ChipPlan)> {
        self.plans.iter().enumerate().filter(|(_, plan)| plan.profile.render.is_some())
    }

    /// The strips that need a SHOW.
    fn show_order(&self) -> impl Iterator<Item = (usize, &ChipPlan)> {
        let turn = |is_last| {
            self.strips().filter(move |(_, plan)| plan.needs_show && plan.shows_last == is_last)
        };
        turn(false).chain(turn(true))
    }

    fn longest_render(&self) -> Duration {
        let renders = self.plans.iter().filter_map(|plan| plan.profile.render);
        renders.map(|render| render.total).max().unwrap_or_default()
    }

    fn next_write(&self, now: Instant) -> Option<Step> {
        let fronts = || {
            self.strips().filter_map(|(chip, plan)| {
                let span = plan.spans.front()?;
                Some((
                    chip,
                    plan,
                    span.start..span.end.min(span.start.saturating_add(self.wire.safe_bytes())),
                ))
            })
        };
        let mut earliest: Option<Instant> = None;
        for (chip, plan, span) in fronts() {
            let safe_at = plan.safe_at(&span, &self.wire);
            if safe_at <= now {
                return Some(Step::Do(chip, Action::Write(span)));
            }
            earliest = Some(earliest.map_or(safe_at, |other| other.min(safe_at)));
        }
        let earliest = earliest?;

        // Splitting a span costs a call. That pays if the wire is what the frame waits for, and
        // another chip can take over when this one's write has caught up with its render.
        let worthwhile = 2 * self.wire.time(Traffic::call(2));
        let work: Duration = self.strips().map(|(_, plan)| self.writing_time(plan)).sum();
        let showable_at = self.showable_at(now);
        if earliest - now <= worthwhile || earliest + work <= showable_at {
            // With time to spare, one long wait is kinder to the processor than many short ones.
            let latest = showable_at.checked_sub(2 * work + SPARE_TIME);
            return Some(Step::Wait(latest.map_or(earliest, |latest| latest.max(earliest))));
        }
        if let [(chip, plan, span)] = &fronts().take(2).collect::<Vec<_>>()[..] {
            // A chip alone gains the margin that a long write must keep from the render.
            let part = span.start..span.start + plan.first_piece(span, &self.wire, now);
            if part != *span {
                let at = plan.safe_at(&part, &self.wire);
                return Some(if at <= now {
                    Step::Do(*chip, Action::Write(part))
                } else {
                    Step::Wait(at)
                });
            }
        } else {
            let parts =
                fronts().map(|(chip, plan, span)| (chip, plan.safe_part(&span, &self.wire, now)));
            let longest = parts.max_by_key(|(_, part)| part.len());
            if let Some((chip, part)) = longest
                && self.wire.byte_time() * part.len() as u32 > worthwhile
            {
                return Some(Step::Do(chip, Action::Write(part)));
            }
        }
        Some(Step::Wait(earliest))
    }

    /// The SHOWs, and right after them the writes that act at once.
    fn next_show(&self, now: Instant, last_from: Instant) -> Option<Step> {
        if let Some((chip, plan)) = self.show_order().find(|(_, plan)| plan.spans.is_empty()) {
            let at = plan.rendered_at().max(if plan.shows_last { last_from } else { now });
            return Some(if now < at {
                Step::Wait(at)
            } else {
                Step::Do(chip, Action::Show(plan.with_show))
            });
        }
        self.plans.iter().enumerate().find_map(|(chip, plan)| {
            let span = plan.spans.front().filter(|_| plan.profile.render.is_none())?;
            Some(Step::Do(
                chip,
                if plan.needs_lead_in { Action::LeadIn } else { Action::Write(span.clone()) },
            ))
        })
    }

    /// The SHOWs take their time, so a planned frame's time falls in the middle of them.
    fn ready_at(&self, now: Instant) -> Instant {
        let strips = self.strips().filter(|(_, plan)| plan.needs_show);
        let shows: Duration =
            strips.map(|(_, plan)| self.wire.time(plan.profile.per_frame())).sum();
        let planned = self.show_at.and_then(|at| at.checked_sub(shows / 2));
        planned.into_iter().chain(self.frame_allowed_at()).fold(self.showable_at(now), Instant::max)
    }

    /// When the SHOWs can start so that none of them has to wait for its chip.
    fn showable_at(&self, now: Instant) -> Instant {
        let (mut start, mut before) = (now, Duration::ZERO);
        for (_, plan) in self.show_order() {
            start = start.max(plan.rendered_at().checked_sub(before).unwrap_or(now));
            before += self.wire.time(plan.profile.per_frame());
        }
        start
    }

    fn writing_time(&self, plan: &ChipPlan) -> Duration {
        plan.spans.iter().map(|span| plan.write_time(span, &self.wire)).sum()
    }

    fn written_at(&self, now: Instant) -> Instant {
        let mut writes = Vec::new();
        for (_, plan) in self.strips() {
            let timed = |span| (plan.safe_at(span, &self.wire), plan.write_time(span, &self.wire));
            writes.extend(plan.spans.iter().map(timed));
        }
        writes.sort_unstable();
        writes.into_iter().fold(now, |free_at, (safe_at, takes)| free_at.max(safe_at) + takes)
    }

    fn show_time(&self) -> Duration {
        let busy = self.plans.iter().filter(|plan| plan.needs_show || !plan.spans.is_empty());
        busy.map(|plan| {
            let at_once = plan.profile.render.map_or(self.writing_time(plan), |_| Duration::ZERO);
            self.wire.time(plan.profile.per_frame()) + at_once
        })
        .sum()
    }
}
