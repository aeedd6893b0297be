//! What a wire does besides frames: finding chips, checking on them and refreshing them.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::{Action, ChipPlan, WireModel};
use crate::chips::Traffic;

const RETRY_EVERY: Duration = Duration::from_millis(500);
const CHECK_STILL_EVERY: Duration = Duration::from_secs(1);
const CHECK_MOVING_EVERY: Duration = Duration::from_secs(2);
/// On a wire with no spare time, a check this late goes between two frames. Long frames bring it
/// forward, as one is waited for and another carries the repair.
const CHECK_AT_LATEST: Duration = Duration::from_millis(2250);
/// Content counts as moving for this long after a write.
const MOVING_FOR: Duration = Duration::from_secs(1);
/// Noise can upset the LEDs themselves, and only another SHOW mends that.
const SHOW_AGAIN_AFTER: Duration = Duration::from_secs(5);

/// The longest that a refresh keeps a newly arrived frame from the wire.
const PIECE: Duration = Duration::from_millis(1);
/// A still wire rests this many times as long as it refreshes.
const REST_PER_PIECE: u32 = 9;
const FASTEST_PASS: Duration = Duration::from_secs(3);
/// While content moves, this many bytes of frames buy one byte of refresh.
const FRAME_BYTES_PER_REFRESHED: usize = 60;
/// However little that buys, a piece goes out this often.
const PIECE_AT_LEAST_EVERY: Duration = Duration::from_secs(1);

#[derive(Debug)]
pub struct Maintenance {
    /// The chip and offset at which the refresh goes on.
    cursor: (usize, usize),
    refresh_at: Instant,
    frame_bytes: usize,
    moving_until: Instant,
}

impl Maintenance {
    pub fn new(now: Instant) -> Self {
        Self { cursor: (0, 0), refresh_at: now, frame_bytes: 0, moving_until: now }
    }

    /// Notes that a frame wrote `bytes`.
    pub fn earn(&mut self, bytes: usize, now: Instant) {
        self.frame_bytes = (self.frame_bytes + bytes).min(1 << 14);
        self.moving_until = now + MOVING_FOR;
    }

    /// One failure may be a glitch, so the chip is tried again at once. After that it waits its turn.
    pub fn retry_later(plan: &mut ChipPlan, now: Instant) {
        let isolated = plan.online && plan.failed_at.is_none_or(|at| now - at > 2 * RETRY_EVERY);
        plan.checked_at = (!isolated).then_some(now);
        plan.failed_at = Some(now);
    }

    /// What cannot wait for spare time.
    pub fn urgent(
        &self,
        plans: &[ChipPlan],
        frame_takes: Duration,
        between_frames: bool,
        now: Instant,
    ) -> Option<(usize, Action)> {
        let latest = CHECK_AT_LATEST.saturating_sub(2 * frame_takes).max(RETRY_EVERY);
        // A chip that is left alone while it renders can only be reached in the middle of a frame.
        let may_go = |plan: &ChipPlan| between_frames || (plan.online && plan.waits_out_render());
        let due = plans
            .iter()
            .enumerate()
            .filter(|(_, plan)| may_go(plan) && check_at(plan, latest, now) <= now);
        // In turn, so that two missing chips cannot pass for a failed bus for ever.
        let (chip, _) =
            due.min_by_key(|(_, plan)| plan.transfer_failed_at.filter(|_| !plan.online))?;
        Some((chip, check(&plans[chip])))
    }

    /// A task that is due and will be over within `room`.
    pub fn fitting(
        &self,
        plans: &[ChipPlan],
        wire: &WireModel,
        now: Instant,
        room: Duration,
    ) -> Option<(usize, Action)> {
        // A call can take longer than the usual one that the model knows.
        let fits = |traffic| 2 * wire.time(traffic) <= room;
        let due = |plan: &ChipPlan| check_at(plan, self.check_every(now), now) <= now;
        if let Some(chip) =
            plans.iter().position(|plan| plan.online && due(plan) && fits(plan.profile.check))
        {
            return Some((chip, check(&plans[chip])));
        }
        let (chip, span) = self.piece(plans, wire)?;
        let profile = &plans[chip].profile;
        let traffic = Traffic { calls: 2, bytes: profile.pointer_bytes + span.len() };
        (self.piece_due(&plans[chip], &span) <= now && fits(traffic))
            .then_some((chip, Action::Refresh(span)))
    }

    pub fn next_due(&self, plans: &[ChipPlan], wire: &WireModel, now: Instant) -> Instant {
        let checks = plans.iter().map(|plan| check_at(plan, self.check_every(now), now));
        let refresh =
            self.piece(plans, wire).map(|(chip, span)| self.piece_due(&plans[chip], &span));
        checks.chain(refresh).fold(now + CHECK_STILL_EVERY, Instant::min)
    }

    pub fn refreshed(
        &mut self,
        plans: &[ChipPlan],
        chip: usize,
        span: Range<usize>,
        wire: &WireModel,
        now: Instant,
    ) {
        let all_bytes: usize =
            plans.iter().filter(|plan| plan.online).map(|plan| plan.profile.len).sum();
        let share_of_pass = FASTEST_PASS.mul_f32(span.len() as f32 / all_bytes.max(1) as f32);
        self.refresh_at =
            now + share_of_pass.max(REST_PER_PIECE * wire.time(Traffic::call(span.len())));
        self.frame_bytes = self.frame_bytes.saturating_sub(span.len() * FRAME_BYTES_PER_REFRESHED);
        self.cursor =
            if span.end < plans[chip].profile.len { (chip, span.end) } else { (chip + 1, 0) };
    }

    /// Lets chips that have long had no SHOW join a frame's. Sent on its own, the render would be
    /// in the way of the next frame.
    pub fn repeat_old_shows(&self, plans: &mut [ChipPlan], now: Instant) {
        if plans.iter().any(|plan| plan.needs_show) {
            show_again(plans, now, SHOW_AGAIN_AFTER);
        }
    }

    /// Repeats the SHOWs of a still wire, all together so that they are in the way only once.
    pub fn repeat_still_shows(&self, plans: &mut [ChipPlan], now: Instant) {
        if now >= self.moving_until && show_again(plans, now, SHOW_AGAIN_AFTER) {
            show_again(plans, now, Duration::ZERO);
        }
    }

    fn check_every(&self, now: Instant) -> Duration {
        if now < self.moving_until { CHECK_MOVING_EVERY } else { CHECK_STILL_EVERY }
    }

    fn piece_due(&self, plan: &ChipPlan, span: &Range<usize>) -> Instant {
        let earned = self.frame_bytes >= span.len() * FRAME_BYTES_PER_REFRESHED;
        let due = if earned {
            self.refresh_at
        } else {
            self.moving_until.clamp(self.refresh_at, self.refresh_at + PIECE_AT_LEAST_EVERY)
        };
        due.max(plan.reachable_at())
    }

    fn piece(&self, plans: &[ChipPlan], wire: &WireModel) -> Option<(usize, Range<usize>)> {
        let mut in_turn = (0..plans.len()).map(|turn| (self.cursor.0 + turn) % plans.len());
        let chip = in_turn
            .find(|chip| plans[*chip].online && plans[*chip].known == plans[*chip].profile.len)?;
        let ChipPlan { profile, rules, .. } = &plans[chip];
        let start =
            if chip == self.cursor.0 && self.cursor.1 < profile.len { self.cursor.1 } else { 0 };
        let bytes = (PIECE.div_duration_f32(wire.byte_time()) as usize).clamp(1, 128);
        let bytes = bytes.min(profile.longest_write(rules.max_write));
        Some((chip, start..profile.len.min(start + bytes)))
    }
}

fn check_at(plan: &ChipPlan, every: Duration, now: Instant) -> Instant {
    let due = plan.checked_at.map_or(now, |at| at + if plan.online { every } else { RETRY_EVERY });
    due.max(plan.reachable_at())
}

fn check(plan: &ChipPlan) -> Action {
    if plan.online { Action::Check(plan.oldest_lit_byte()) } else { Action::Start }
}

/// Marks the chips whose last SHOW is at least `age` old. Returns whether there were any.
fn show_again(plans: &mut [ChipPlan], now: Instant, age: Duration) -> bool {
    let mut any = false;
    for plan in plans.iter_mut().filter(|plan| plan.online && plan.profile.render.is_some()) {
        if plan.known < plan.profile.len || now - plan.shown_at < age {
            continue;
        }
        if plan.is_ahead {
            // It has to be written back first.
            plan.lit.clear();
            plan.behind = true;
        } else {
            (plan.needs_show, any) = (true, true);
        }
    }
    any
}
