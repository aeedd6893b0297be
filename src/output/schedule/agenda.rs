//! Decides which frame goes next, for one wire or for all that are in lockstep.
//!
//! A frame that is known early is written early and shown when it is due. Anything else is composed
//! for the time when it will be lit, and shown as soon as it is written.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::difference::WireLoad;
use super::lookahead::{Choice, Lookahead};
use crate::compose::{Compositor, Frame, SourceFrame};
use crate::config::ChipSetup;

/// Writing ahead gets this many times as long as it needs, and starts once a frame of another kind no
/// longer fits before it.
const LEAD: f32 = 1.25;
/// The least that such a frame is reckoned to take.
const SHORTEST_PERIOD: Duration = Duration::from_millis(8);
/// An effect is composed for the middle of the time that it is lit, but no further on than this.
const FURTHEST_AIM: Duration = Duration::from_millis(20);

/// One frame's way over the wires.
#[derive(Debug)]
pub struct Round {
    pub frame: Arc<Frame>,
    /// `None` for as soon as it is written.
    pub show_at: Option<Instant>,
    is_cancelled: AtomicBool,
}

impl Round {
    pub fn new(frame: Arc<Frame>, show_at: Option<Instant>) -> Arc<Self> {
        Arc::new(Self { frame, show_at, is_cancelled: AtomicBool::new(false) })
    }

    /// Its frame is not to be shown after all.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}

#[derive(Debug)]
pub struct Agenda {
    /// It is taken as soon as it is made.
    round: Arc<Round>,
    /// What is lit if that round is cancelled.
    before: Arc<Frame>,
    /// The places of the chips that its frames are for, in order.
    chips: Vec<usize>,
    period: Duration,
    /// When to plan again for frames that are known early.
    review_at: Option<Instant>,
    next_source_at: Option<Instant>,
    ready_at: Instant,
    lookahead: Lookahead,
}

impl Agenda {
    pub fn new(now: Instant) -> Self {
        let before = Arc::new(Frame::empty(now));
        Self {
            round: Round::new(before.clone(), None),
            before,
            chips: Vec::new(),
            period: Duration::ZERO,
            review_at: None,
            next_source_at: None,
            ready_at: now,
            lookahead: Lookahead::default(),
        }
    }

    pub fn round(&self) -> &Arc<Round> {
        &self.round
    }

    pub fn is_looking_ahead(&self) -> bool {
        self.review_at.is_some()
    }

    /// When the plan is out of date even without news. The last SHOWs began at `last_show`.
    pub fn expires_at(&self, last_show: Instant) -> Option<Instant> {
        let moves_at = self.round.frame.changes_at.map(|at| {
            // Each edge of a strobe is written when it comes, so that all are late by the same.
            if self.round.frame.is_strobing() {
                return at;
            }
            let show_at = at.checked_sub(self.aim()).unwrap_or(at);
            if show_at <= last_show + self.period { last_show } else { show_at }
        });
        moves_at
            .into_iter()
            .chain(self.next_source_at)
            .map(|at| at.max(self.ready_at))
            .chain(self.review_at)
            .min()
    }

    fn aim(&self) -> Duration {
        FURTHEST_AIM.min(self.period / 2)
    }

    /// A frame that is to show at once is not taken before `ready_at`.
    pub fn plan(
        &mut self,
        compositor: &Compositor,
        wires: &[Arc<WireLoad>],
        (last_show, ready_at): (Instant, Instant),
        now: Instant,
    ) {
        let lit =
            if self.round.is_cancelled() { self.before.clone() } else { self.round.frame.clone() };
        let mut chips =
            Vec::from_iter(wires.iter().flat_map(|wire| &wire.chips).map(|chip| chip.setup.index));
        chips.sort_unstable();
        let is_commanded = lit.revision != compositor.revision() || chips != self.chips;
        self.period = wires.iter().map(|wire| wire.period()).max().unwrap_or_default();
        let aim = if lit.is_strobing() { Duration::ZERO } else { self.aim() };
        let is_wanted = |chip: &ChipSetup| chips.binary_search(&chip.index).is_ok();
        let compose = |source, at: Instant, before: &Frame| {
            compositor.frame(source, at + aim, is_wanted, before)
        };

        let mut sources = compositor.sources_after(&lit.source, now);
        self.next_source_at = compositor.next_source_at(now);
        let knows_future = sources.last().is_some_and(|last| last.due > now);
        let choice = if knows_future && !is_commanded {
            let at_due =
                |source: SourceFrame, before: &Frame| compose(source.clone(), source.due, before);
            self.lookahead.choose(
                (&lit, last_show),
                std::mem::take(&mut sources),
                at_due,
                wires,
                now,
            )
        } else {
            self.lookahead.clear();
            None
        };
        let start_at = choice.as_ref().map_or(now, |choice| self.start_of(choice).unwrap_or(now));
        self.review_at = knows_future.then_some(start_at);

        self.round = match choice.filter(|_| start_at <= now) {
            Some(Choice { frame, source, show_at, .. }) => {
                // Effects have to be composed again, and else nothing is.
                let before = if frame.changes_at.is_some() { &lit } else { &frame };
                let Frame { pictures, changes_at, .. } = compose(source.clone(), show_at, before);
                let frame =
                    Frame { pictures, changes_at, due: source.due, source, ..Frame::clone(&frame) };
                Round::new(Arc::new(frame), Some(show_at))
            }
            None if now < ready_at => {
                self.review_at =
                    Some(if start_at > now { start_at.min(ready_at) } else { ready_at });
                Round::new(lit.clone(), None)
            }
            None => {
                let show_at =
                    if lit.is_strobing() { now } else { now.max(last_show + self.period) };
                let source = sources.into_iter().rfind(|source| source.due <= show_at);
                let is_moving = lit.changes_at.is_some_and(|at| at <= show_at + aim);
                let frame = (source.is_some() || is_commanded || is_moving).then(|| {
                    Arc::new(compose(source.unwrap_or_else(|| lit.source.clone()), show_at, &lit))
                });
                Round::new(frame.unwrap_or_else(|| lit.clone()), None)
            }
        };
        (self.before, self.chips, self.ready_at) = (lit, chips, ready_at);
    }

    /// No earlier than need be, so that commands, effects and upkeep find the wire free.
    fn start_of(&self, choice: &Choice) -> Option<Instant> {
        let period = self.period.max(SHORTEST_PERIOD);
        choice.show_at.checked_sub(choice.takes.mul_f32(LEAD).max(period) + period)
    }
}
