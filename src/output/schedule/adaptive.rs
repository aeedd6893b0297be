//! When a frame does not fit its period, picks the blocks of pixels that remove the most error
//! for their wire time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use std::time::{Duration, Instant};

use super::blocks::{self, Block};
use super::chip_plan::sum;
use super::{ChipPlan, WireModel};

/// Blocks that have been wrong for this long go by age instead of error...
const PATIENCE: Duration = Duration::from_millis(1500);
/// ...within this share of the frame.
const SHARE_FOR_OLDEST: f32 = 0.2;
/// So that every strip keeps moving, each gets its best block first, within this share of the frame.
const SHARE_FOR_EACH_CHIP: f32 = 0.3;
/// A strip's far end is only behind the render as the period closes. It may overrun by this share.
const OVERRUN: f32 = 0.04;
/// In ranking, a write counts as this many seconds at least: each one also costs the processor.
const LEAST_WRITE: f32 = 200e-6;
/// What is left for adaptive chips even if exact ones on the same wire take the whole period.
const LEAST_SHARE: f32 = 0.25;

/// Whether the bytes that adaptive chips lack take longer than this, however they are written.
pub fn is_far_behind(plans: &[ChipPlan], wire: &WireModel, time: Duration) -> bool {
    let wrong = |plan: &ChipPlan| {
        plan.held.iter().zip(&plan.wanted).map(|(a, b)| u32::from(a != b)).sum::<u32>()
    };
    let mut total = Duration::ZERO;
    plans.iter().filter(|plan| can_adapt(plan)).any(|plan| {
        total += wire.byte_time() * wrong(plan);
        total > time
    })
}

/// Gives each plan that can adapt the part of its picture that fits into `period`. The others have
/// been planned exactly.
pub fn make_fit(plans: &mut [ChipPlan], wire: &WireModel, now: Instant, period: Duration) {
    let mut blocks = Vec::new();
    let mut adapting = Vec::new();
    let mut fixed = Duration::ZERO;
    for (chip, plan) in plans.iter_mut().enumerate() {
        if can_adapt(plan) {
            plan.target.copy_from_slice(&plan.held);
            blocks::find_wrong(chip, plan, now, &mut blocks);
            adapting.push(chip);
        } else if !plan.spans.is_empty() {
            fixed += wire.time(plan.profile.per_frame());
            fixed += plan.spans.iter().map(|span| plan.write_time(span, wire)).sum::<Duration>();
        }
    }
    if adapting.is_empty() {
        return;
    }
    let window = period.saturating_sub(fixed).max(period.mul_f32(LEAST_SHARE));
    let mut choice = Choice::new(plans, blocks, wire, now, Budget::new(window, period));
    choice.darken_to_limits();
    choice.take_oldest(window.mul_f32(SHARE_FOR_OLDEST));
    choice.take_one_on_each_chip(window.mul_f32(SHARE_FOR_EACH_CHIP));
    choice.take_best();
    choice.budget.fill_waits(fixed);
    choice.take_best();
    adapting.into_iter().for_each(|chip| plans[chip].plan_spans(wire));
}

pub fn may_adapt(plan: &ChipPlan) -> bool {
    (plan.rules.adaptive || plan.is_effect) && !plan.must_be_whole && plan.profile.render.is_some()
}

/// Old and new pixels may only be mixed if the old ones are known and lit.
pub fn can_adapt(plan: &ChipPlan) -> bool {
    may_adapt(plan)
        && plan.online
        && plan.behind
        && plan.known == plan.profile.len
        && !plan.is_ahead
}

/// Wire time, in seconds. A write that must wait for a render can only use the time after it, so
/// `used[slice]` is what all writes take that cannot start before that slice.
struct Budget {
    used: [f32; Self::SLICES],
    slice: f32,
    /// For all the writes together.
    window: f32,
    /// When they must be through.
    end: f32,
}

impl Budget {
    const SLICES: usize = 32;

    fn new(window: Duration, period: Duration) -> Self {
        let (window, period) = (window.as_secs_f32(), period.as_secs_f32());
        Self {
            used: [0.0; _],
            slice: period / Self::SLICES as f32,
            window,
            end: period * (1.0 + OVERRUN),
        }
    }

    fn left(&self) -> f32 {
        self.window - self.used[0]
    }

    fn ends(&self) -> impl Iterator<Item = f32> {
        self.used.iter().enumerate().map(|(index, used)| index as f32 * self.slice + used)
    }

    /// Any time left is enough, so that even the slowest wire makes progress.
    fn try_spend(&mut self, delay: Duration, cost: f32) -> bool {
        let slices = ((delay.as_secs_f32() / self.slice) as usize + 1).min(Self::SLICES);
        let fits = self.left() > 0.0 && self.ends().take(slices).all(|end| end < self.end);
        if fits {
            self.used[..slices].iter_mut().for_each(|used| *used += cost);
        }
        fits
    }

    /// Gives out the time in which the wire would wait for a render, less what others take of it.
    fn fill_waits(&mut self, others: Duration) {
        let in_use = self.used.iter().take_while(|used| **used > 0.0).count();
        self.end = self.ends().take(in_use).fold(0.0, f32::max);
        self.window = self.end - others.as_secs_f32();
    }
}

struct Choice<'a> {
    plans: &'a mut [ChipPlan],
    blocks: Vec<Block>,
    wire: &'a WireModel,
    now: Instant,
    budget: Budget,
    /// How much brighter each chip may get, as a sum of bytes.
    headroom: Vec<i64>,
    /// Blocks of each chip that must wait for it to get darker elsewhere.
    too_bright: Vec<Vec<usize>>,
    has_show: Vec<bool>,
    /// Blocks by error removed per second. The bits of a positive float sort as it does.
    ranking: BinaryHeap<(u32, usize)>,
    /// Seconds for a byte.
    byte: f32,
    /// On each chip, seconds for starting a write, and for a byte with its share of `max_write`'s cuts.
    prices: Vec<(f32, f32)>,
}

impl<'a> Choice<'a> {
    fn new(
        plans: &'a mut [ChipPlan],
        blocks: Vec<Block>,
        wire: &'a WireModel,
        now: Instant,
        budget: Budget,
    ) -> Self {
        let headroom =
            |plan: &ChipPlan| plan.max_sum.map_or(i64::MAX / 2, |max| max as i64 - sum(&plan.held));
        let byte = wire.byte_time().as_secs_f32();
        let prices = |plan: &ChipPlan| {
            let write = wire.time(plan.profile.write(0)).as_secs_f32();
            (write, byte + write / plan.profile.longest_write(plan.rules.max_write) as f32)
        };
        let mut choice = Self {
            headroom: plans.iter().map(headroom).collect(),
            too_bright: vec![Vec::new(); plans.len()],
            has_show: vec![false; plans.len()],
            ranking: BinaryHeap::new(),
            byte,
            prices: plans.iter().map(prices).collect(),
            plans,
            blocks,
            wire,
            now,
            budget,
        };
        choice.ranking = (0..choice.blocks.len()).map(|index| choice.rank(index)).collect();
        choice
    }

    /// Whatever the time: a chip's part of its supply may have shrunk below what it lights.
    fn darken_to_limits(&mut self) {
        let over =
            (0..self.blocks.len()).filter(|index| self.headroom[self.blocks[*index].chip] < 0);
        let mut over = Vec::from_iter(over.map(|index| {
            let block = &self.blocks[index];
            (self.brightening(block.chip, block.extent(&self.plans[block.chip])), index)
        }));
        over.sort_unstable();
        for (_, index) in over {
            let block = &mut self.blocks[index];
            if self.headroom[block.chip] < 0 {
                block.span = block.extent(&self.plans[block.chip]);
                self.budget.used[0] += self.cost(index, 0.0);
                self.take(index);
            }
        }
    }

    fn brightening(&self, chip: usize, span: Range<usize>) -> i64 {
        sum(&self.plans[chip].wanted[span.clone()]) - sum(&self.plans[chip].held[span])
    }

    fn take_oldest(&mut self, share: Duration) {
        let Some(long_ago) = self.now.checked_sub(PATIENCE) else { return };
        let overdue = |index: &usize| self.blocks[*index].wrong_since <= long_ago;
        let by_age = |index: usize| Reverse((self.blocks[index].wrong_since, index));
        let mut oldest = BinaryHeap::from_iter((0..self.blocks.len()).filter(overdue).map(by_age));
        let stop_at = self.budget.left() - share.as_secs_f32();
        while self.budget.left() > stop_at
            && let Some(Reverse((_, index))) = oldest.pop()
        {
            let block = &mut self.blocks[index];
            block.span = block.extent(&self.plans[block.chip]);
            self.try_take(index);
        }
    }

    fn take_one_on_each_chip(&mut self, share: Duration) {
        let mut best = vec![None; self.plans.len()];
        for &(merit, index) in &self.ranking {
            let chip = self.blocks[index].chip;
            best[chip] = best[chip].max(Some((merit, index)).filter(|_| !self.has_show[chip]));
        }
        best.sort_unstable();
        let stop_at = self.budget.left() - share.as_secs_f32();
        for (_, index) in best.into_iter().rev().flatten() {
            if self.budget.left() <= stop_at {
                break;
            }
            self.try_take(index);
        }
    }

    fn take_best(&mut self) {
        while self.budget.left() > 0.0
            && let Some((_, index)) = self.ranking.pop()
        {
            self.try_take(index);
        }
    }

    fn rank(&self, index: usize) -> (u32, usize) {
        ((self.blocks[index].squared_error as f32 / self.cost(index, LEAST_WRITE)).to_bits(), index)
    }

    fn neighbours(&self, index: usize) -> impl Iterator<Item = usize> + use<> {
        let chip = self.blocks[index].chip;
        let on_chip =
            |other: &usize| self.blocks.get(*other).is_some_and(|block| block.chip == chip);
        [index.checked_sub(1).filter(on_chip), Some(index + 1).filter(on_chip)]
            .into_iter()
            .flatten()
    }

    /// Seconds that the block adds, given the neighbours with which it can share a write.
    /// A write is reckoned to take `least_write` at least.
    fn cost(&self, index: usize, least_write: f32) -> f32 {
        let Block { chip, span, .. } = &self.blocks[index];
        let (write, byte) = (self.prices[*chip].0.max(least_write), self.prices[*chip].1);
        if !self.has_show[*chip] {
            return span.len() as f32 * byte + write;
        }
        let taken =
            self.neighbours(index).map(|other| &self.blocks[other]).filter(|other| other.taken);
        let gaps =
            taken.map(|other| other.span.start.max(span.start) - other.span.end.min(span.end));
        let shared: f32 = gaps.map(|gap| (write - gap as f32 * self.byte).max(0.0)).sum();
        (span.len() as f32 * byte + write - shared).max(self.byte)
    }

    fn try_take(&mut self, index: usize) {
        let Block { chip, ref span, taken: false, .. } = self.blocks[index] else { return };
        if self.brightening(chip, span.clone()) > self.headroom[chip] {
            return self.too_bright[chip].push(index);
        }
        let (delay, cost) =
            (self.plans[chip].safe_at(span, self.wire) - self.now, self.cost(index, 0.0));
        if self.budget.try_spend(delay, cost) {
            self.take(index);
        }
    }

    fn take(&mut self, index: usize) {
        let Block { chip, number, ref span, .. } = self.blocks[index];
        let (span, brighter) = (span.clone(), self.brightening(chip, span.clone()));
        let plan = &mut self.plans[chip];
        if !std::mem::replace(&mut self.has_show[chip], true) {
            self.budget.window -= self.wire.time(plan.profile.per_frame()).as_secs_f32();
        }
        plan.target[span.clone()].copy_from_slice(&plan.wanted[span]);
        let extent = self.blocks[index].extent(plan);
        if plan.target[extent.clone()] == plan.wanted[extent] {
            plan.wrong_since[number] = None;
        }
        self.blocks[index].taken = true;
        self.headroom[chip] -= brighter;

        let unblocked =
            if brighter < 0 { std::mem::take(&mut self.too_bright[chip]) } else { Vec::new() };
        for other in self.neighbours(index).chain(unblocked) {
            self.ranking.push(self.rank(other));
        }
    }
}
