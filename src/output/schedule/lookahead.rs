//! Composes and compares the frames that are known early, and picks the one to write next.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::difference::{ChangedBlocks, Difference, WireLoad};
use super::path::Frames;
use crate::compose::{Frame, SourceFrame};

const MOST_FRAMES: usize = 96;
/// Frames that are over stay in the list until a later one is shown, or there are this many.
const MOST_OVER: usize = 48;
/// Beyond a rewrite of everything, this leaves a few frames to choose from.
const ROOM_TO_CHOOSE: Duration = Duration::from_millis(100);
/// Blocks that are compared between neighbouring frames, and at least between any two.
const MOST_BLOCKS: usize = 384;
const FEWEST_BLOCKS: usize = 64;
/// A frame with this many times the error of all before it is a cut after a quiet passage.
const CUT: f32 = 16.0;
/// Before the lit frame, this many must have been quiet too.
const QUIET_FRAMES: usize = 4;

/// How early a wire must know its frames, if a change of all its LEDs takes it this long.
pub fn useful_foresight(rewrite: Duration) -> Duration {
    rewrite.mul_f32(1.1) + ROOM_TO_CHOOSE
}

#[derive(Debug)]
pub struct Choice {
    pub frame: Arc<Frame>,
    /// With its due time as it is known now.
    pub source: SourceFrame,
    pub show_at: Instant,
    /// What its writes take in full.
    pub takes: Duration,
}

#[derive(Debug)]
struct Entry {
    /// Of its source.
    serial: u64,
    /// One that is over gives its pictures up, as they take much memory.
    frame: Option<Arc<Frame>>,
    /// Against the entry before.
    changed: ChangedBlocks,
    /// From the entry before, the one before that, and so on.
    differences: Vec<Difference>,
}

/// What it has worked out about one frame serves for every choice until that frame is over.
#[derive(Debug, Default)]
pub struct Lookahead {
    /// The frame that is lit, and those that follow it.
    entries: Vec<Entry>,
}

impl Lookahead {
    pub fn clear(&mut self) {
        self.entries = Vec::new();
    }

    /// `sources` are later than the `lit` frame's, and only the first may be due already.
    /// `compose` gives the frame for one, from the frame before it.
    pub fn choose(
        &mut self,
        (lit, last_show): (&Arc<Frame>, Instant),
        mut sources: Vec<SourceFrame>,
        compose: impl Fn(SourceFrame, &Frame) -> Frame,
        wires: &[Arc<WireLoad>],
        now: Instant,
    ) -> Option<Choice> {
        let rewrite = wires.iter().map(|wire| wire.rewrite().max(wire.period())).max()?;
        let horizon = sources.first()?.due.max(now) + useful_foresight(rewrite) + ROOM_TO_CHOOSE;
        sources.truncate(sources.partition_point(|source| source.due <= horizon).min(MOST_FRAMES));
        let over = self.follow(lit, &sources, compose, wires);

        let place = |frame: usize| if frame == 0 { 0 } else { over + frame };
        let difference =
            |from, to| self.entries[place(to)].differences[place(to) - place(from) - 1];
        let is_adaptive = |wire: &Arc<WireLoad>| wire.chips.iter().any(|chip| chip.is_adaptive);
        let cut = wires
            .iter()
            .any(is_adaptive)
            .then(|| find_cut(self.recent_error(), sources.len(), difference))
            .flatten();
        sources.truncate(cut.unwrap_or(MOST_FRAMES));

        let seconds = |at: Instant| (at - now).as_secs_f32() - (now - at).as_secs_f32();
        let due = Vec::from_iter(
            [0.0].into_iter().chain(sources.iter().map(|source| seconds(source.due))),
        );
        let frames =
            Frames { due: &due, difference: &difference, last_show: seconds(last_show), cut };
        let (next, at) = frames.best_step()?;
        // A wire that is late shows the frame as soon as it can, which may be sooner than estimated.
        let (at, whole_time) = (at.min(due[next]), difference(0, next).whole_time);
        Some(Choice {
            frame: self.entries[place(next)].frame.clone()?,
            source: sources.swap_remove(next - 1),
            show_at: now + Duration::from_secs_f32(at.max(0.0)),
            takes: Duration::from_secs_f32(whole_time),
        })
    }

    /// Makes the entries those of `lit` and the `sources`. Returns how many lie between the two.
    fn follow(
        &mut self,
        lit: &Arc<Frame>,
        sources: &[SourceFrame],
        compose: impl Fn(SourceFrame, &Frame) -> Frame,
        wires: &[Arc<WireLoad>],
    ) -> usize {
        let is_before = |entry: &&Entry| entry.serial < sources[0].serial();
        let start = self.entries.iter().position(|entry| entry.is_of(&lit.source));
        self.entries.drain(..start.unwrap_or(self.entries.len()));
        if !(1..=MOST_OVER).contains(&self.entries.iter().take_while(is_before).count()) {
            self.start_from(lit);
        }
        let first = self.entries.iter().take_while(is_before).count();
        let pairs = self.entries[first..].iter().zip(sources);
        let known = pairs.take_while(|(entry, source)| entry.is_of(source)).count();
        self.entries.truncate(first + known);
        if self.entries.last().is_some_and(|last| last.frame.is_none()) {
            self.start_from(lit);
        }
        let over = self.entries.len() - known - 1;
        for source in &sources[known..] {
            let before = self
                .entries
                .last()
                .and_then(|last| last.frame.clone())
                .unwrap_or_else(|| lit.clone());
            self.add(&before, compose(source.clone(), &before), wires);
        }
        self.entries.iter_mut().skip(1).take(over).for_each(|entry| entry.frame = None);
        over
    }

    fn start_from(&mut self, lit: &Arc<Frame>) {
        let (changed, differences) = Default::default();
        self.entries = vec![Entry {
            serial: lit.source.serial(),
            frame: Some(lit.clone()),
            changed,
            differences,
        }];
    }

    /// The most that the lit frame differs from the few before it.
    fn recent_error(&self) -> f32 {
        let recent = self.entries[0].differences.iter().take(QUIET_FRAMES);
        recent.map(|difference| difference.error).fold(0.0, f32::max)
    }

    /// `before` is the last entry's.
    fn add(&mut self, before: &Frame, frame: Frame, wires: &[Arc<WireLoad>]) {
        let changed = ChangedBlocks::between(before, &frame);
        let (mut since, mut differences) = (changed.clone(), Vec::new());
        for (earlier, distance) in self.entries.iter().rev().zip(1..) {
            let blocks = (MOST_BLOCKS / distance).max(FEWEST_BLOCKS);
            let between =
                |old: &Arc<Frame>| Difference::between([old, &frame], &since, blocks, wires);
            differences.push(earlier.frame.as_ref().map(between).unwrap_or_default());
            since.add(&earlier.changed);
        }
        self.entries.push(Entry {
            serial: frame.source.serial(),
            frame: Some(Arc::new(frame)),
            changed,
            differences,
        });
    }
}

impl Entry {
    fn is_of(&self, source: &SourceFrame) -> bool {
        self.frame.as_ref().is_some_and(|frame| frame.source.is_same(source))
    }
}

/// The first of `count` frames that ends a quiet passage, if it takes an adaptive wire too long.
fn find_cut(
    mut loudest: f32,
    count: usize,
    difference: impl Fn(usize, usize) -> Difference,
) -> Option<usize> {
    (2..=count).find(|frame| {
        loudest = loudest.max(difference(0, frame - 1).error);
        let change = difference(0, *frame);
        change.error > CUT * loudest && change.whole_time > change.least_time
    })
}
