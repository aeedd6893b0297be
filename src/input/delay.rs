//! Holds the consoles' frames until they are due.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::frame::ConsoleFrame;
use super::merge::FrameTime;

/// Of frames that come faster than this allows, only the last is kept. That bounds the memory.
const MOST_FRAMES: u32 = 128;
const LEAST_SPACING: Duration = Duration::from_millis(8);

/// It is cheap to clone. With no delay it has the newest frame alone.
#[derive(Clone, Debug)]
pub struct DelayLine {
    delay: Duration,
    /// The frame in force, whatever its time says. It is replaced only when another arrives.
    first: (Instant, Arc<ConsoleFrame>),
    /// In order, each with the time that its delay counts from.
    waiting: VecDeque<(Instant, Arc<ConsoleFrame>)>,
    /// The time of the first frame that the last one has replaced, or else its own.
    last_since: Instant,
}

impl DelayLine {
    pub fn new(now: Instant) -> Self {
        Self {
            delay: Duration::ZERO,
            first: (now, Arc::new(ConsoleFrame::silent(now))),
            waiting: VecDeque::new(),
            last_since: now,
        }
    }

    pub fn delay(&self) -> Duration {
        self.delay
    }

    /// It holds for the frames that are waiting too.
    pub(super) fn set_delay(&mut self, delay: Duration, now: Instant) {
        self.advance(now);
        self.delay = delay;
    }

    pub fn newest(&self) -> &Arc<ConsoleFrame> {
        &self.waiting.back().unwrap_or(&self.first).1
    }

    /// The frame that is due at `now` and all after it, each with its due time.
    pub fn from(&self, now: Instant) -> impl Iterator<Item = (Instant, &Arc<ConsoleFrame>)> {
        let due = self.count_due(now);
        let first = ((self.first.0 + self.delay).min(now), &self.first.1);
        let waiting = self.waiting.iter().map(|(at, frame)| (*at + self.delay, frame));
        [first].into_iter().chain(waiting).skip(due)
    }

    pub fn due_at(&self, now: Instant) -> &Arc<ConsoleFrame> {
        self.from(now).next().map_or(&self.first.1, |(_, frame)| frame)
    }

    fn count_due(&self, now: Instant) -> usize {
        self.waiting.partition_point(|(at, _)| *at + self.delay <= now)
    }

    fn advance(&mut self, now: Instant) {
        if let Some(due) = self.waiting.drain(..self.count_due(now)).next_back() {
            self.first = due;
        }
    }

    /// `time` is where its sender's beat has it.
    pub(super) fn push(&mut self, frame: ConsoleFrame, time: Option<FrameTime>) {
        let (now, leeway) = (frame.at, self.delay / 2);
        let at = time.map_or(now, |time| {
            time.at.clamp(now.checked_sub(leeway).unwrap_or(now), now + leeway)
        });
        self.advance(now);
        let spacing = LEAST_SPACING.max(self.delay / MOST_FRAMES);
        let at = self.waiting.back().map_or(at, |(last, _)| at.max(*last));
        if at - self.last_since >= spacing || self.waiting.pop_back().is_none() {
            self.last_since = at;
        }
        self.waiting.push_back((at, Arc::new(frame)));
        self.advance(now);
    }

    /// Moves the frames that have arrived `since` then earlier.
    pub(super) fn bring_forward(&mut self, since: Instant, by: Duration) {
        let mut next = None;
        for (at, frame) in self.waiting.iter_mut().rev() {
            let wanted = at.checked_sub(by).filter(|_| frame.at >= since).unwrap_or(*at);
            *at = *next.insert(next.map_or(wanted, |next: Instant| next.min(wanted)));
        }
        self.last_since =
            self.waiting.back().map_or(self.last_since, |(at, _)| self.last_since.min(*at));
    }
}
