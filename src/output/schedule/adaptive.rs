//! When a frame does not fit its period, picks the blocks of pixels that remove the most error
//! for their wire time.

use std::collections::BinaryHeap;
use std::ops::Range;
use std::time::{Duration, Instant};

use super::{ChipPlan, WireModel};

/// Single pixels would tie in a wash and scatter into short, costly writes. Blocks rank well, and
/// a chosen block makes its neighbours cheaper, so they grow into long writes.
const BLOCK_PIXELS: usize = 8;
/// Blocks that have been wrong for this long go by age instead of error...
const PATIENCE: Duration = Duration::from_millis(1500);
/// ...within this share of the frame.
const SHARE_FOR_OLDEST: f32 = 0.2;
/// So that every strip keeps moving, each gets its best block first, within this share of the frame.
const SHARE_FOR_EACH_CHIP: f32 = 0.3;
/// A strip's far end is only behind the render as the period closes. It may overrun by this share.
const OVERRUN: f32 = 0.04;
/// What is left for adaptive chips even if exact ones on the same wire take the whole period.
const LEAST_SHARE: f32 = 0.25;

/// Replaces the exact plan of each adaptive plan by the part that fits into `period`.
pub fn make_fit(plans: &mut [ChipPlan], wire: &WireModel, now: Instant, period: Duration) {
    let mut blocks = Vec::new();
    let mut adapting = Vec::new();
    let mut fixed = Duration::ZERO;
    for (chip, plan) in plans.iter_mut().enumerate().filter(|(_, plan)| !plan.spans.is_empty()) {
        if can_adapt(plan) {
            plan.target.copy_from_slice(&plan.held);
            find_wrong_blocks(chip, plan, now, &mut blocks);
            adapting.push(chip);
        } else {
            fixed += wire.time(plan.profile.per_frame());
            fixed += plan.spans.iter().map(|span| plan.write_time(span, wire)).sum();
        }
    }
    if adapting.is_empty() {
        return;
    }
    let window = period.saturating_sub(fixed).max(period.mul_f32(LEAST_SHARE));
    let mut choice = Choice::new(plans, blocks, wire, now, Budget::new(window, period));
    choice.take_oldest(window.mul_f32(SHARE_FOR_OLDEST));
    choice.take_one_on_each_chip(window.mul_f32(SHARE_FOR_EACH_CHIP));
    choice.take_best();
    adapting.into_iter().for_each(|chip| plans[chip].plan_spans(wire));
}

pub fn may_adapt(plan: &ChipPlan) -> bool {
    (plan.rules.adaptive || plan.is_effect) && plan.profile.render.is_some()
}

/// Old and new pixels may only be mixed if the old ones are known, lit and within the supply's limit.
fn can_adapt(plan: &ChipPlan) -> bool {
    may_adapt(plan)
        && plan.known == plan.profile.len
        && !plan.is_ahead
        && plan.rules.max_sum.is_none_or(|max| sum(&plan.held) <= max as i64)
}

fn sum(bytes: &[u8]) -> i64 {
    bytes.iter().map(|byte| u32::from(*byte)).sum::<u32>().into()
}

#[derive(Debug)]
struct Block {
    chip: usize,
    number: usize,
    /// From its first wrong byte to its last.
    span: Range<usize>,
    squared_error: u32,
    wrong_since: Instant,
    taken: bool,
}

fn find_wrong_blocks(chip: usize, plan: &mut ChipPlan, now: Instant, blocks: &mut Vec<Block>) {
    let size = BLOCK_PIXELS * plan.rules.pixel_bytes;
    plan.wrong_since.resize(plan.profile.len.div_ceil(size), None);
    for (number, (held, wanted)) in plan.held.chunks(size).zip(plan.wanted.chunks(size)).enumerate()
    {
        let pairs = || held.iter().zip(wanted);
        let (Some(first), Some(last)) =
            (pairs().position(|(a, b)| a != b), pairs().rposition(|(a, b)| a != b))
        else {
            plan.wrong_since[number] = None;
            continue;
        };
        blocks.push(Block {
            chip,
            number,
            span: number * size + first..number * size + last + 1,
            squared_error: pairs().map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2)).sum(),
            wrong_since: *plan.wrong_since[number].get_or_insert(now),
            taken: false,
        });
    }
}

/// Wire time left, in seconds. A write that must wait for a render can only use the time after it,
/// so `left[slice]` is what remains for all writes that cannot start before that slice.
struct Budget {
    left: [f32; Self::SLICES],
    slice: f32,
}

impl Budget {
    const SLICES: usize = 32;

    fn new(window: Duration, period: Duration) -> Self {
        let (window, period) = (window.as_secs_f32(), period.as_secs_f32());
        let slice = period / Self::SLICES as f32;
        let left = |index: usize| window.min(period * (1.0 + OVERRUN) - index as f32 * slice);
        Self { left: std::array::from_fn(left), slice }
    }

    fn slices_up_to(&mut self, delay: Duration) -> &mut [f32] {
        let last = ((delay.as_secs_f32() / self.slice) as usize).min(Self::SLICES - 1);
        &mut self.left[..=last]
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
    /// Seconds for a byte, and for starting a write on each chip.
    byte: f32,
    write: Vec<f32>,
}

impl<'a> Choice<'a> {
    fn new(
        plans: &'a mut [ChipPlan],
        blocks: Vec<Block>,
        wire: &'a WireModel,
        now: Instant,
        budget: Budget,
    ) -> Self {
        let headroom = |plan: &ChipPlan| {
            plan.rules.max_sum.map_or(i64::MAX / 2, |max| max as i64 - sum(&plan.held))
        };
        let mut choice = Self {
            headroom: plans.iter().map(headroom).collect(),
            too_bright: vec![Vec::new(); plans.len()],
            has_show: vec![false; plans.len()],
            ranking: BinaryHeap::new(),
            byte: wire.byte_time().as_secs_f32(),
            write: plans
                .iter()
                .map(|plan| wire.time(plan.profile.write(0)).as_secs_f32())
                .collect(),
            plans,
            blocks,
            wire,
            now,
            budget,
        };
        choice.ranking = (0..choice.blocks.len()).map(|index| choice.rank(index)).collect();
        choice
    }

    fn take_oldest(&mut self, share: Duration) {
        let overdue = |index: &usize| self.now - self.blocks[*index].wrong_since >= PATIENCE;
        let mut oldest: Vec<_> = (0..self.blocks.len()).filter(overdue).collect();
        oldest.sort_by_key(|index| self.blocks[*index].wrong_since);
        self.take_in_turn(oldest, share);
    }

    fn take_one_on_each_chip(&mut self, share: Duration) {
        let mut best = vec![None; self.plans.len()];
        for &(merit, index) in &self.ranking {
            let chip = self.blocks[index].chip;
            best[chip] = best[chip].max(Some((merit, index)).filter(|_| !self.has_show[chip]));
        }
        best.sort_unstable();
        self.take_in_turn(best.into_iter().rev().flatten().map(|(_, index)| index), share);
    }

    fn take_in_turn(&mut self, blocks: impl IntoIterator<Item = usize>, share: Duration) {
        let stop_at = self.budget.left[0] - share.as_secs_f32();
        for index in blocks {
            if self.budget.left[0] <= stop_at {
                break;
            }
            self.try_take(index);
        }
    }

    fn take_best(&mut self) {
        while self.budget.left[0] > 0.0
            && let Some((_, index)) = self.ranking.pop()
        {
            self.try_take(index);
        }
    }

    fn rank(&self, index: usize) -> (u32, usize) {
        ((self.blocks[index].squared_error as f32 / self.cost(index)).to_bits(), index)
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
    fn cost(&self, index: usize) -> f32 {
        let Block { chip, span, .. } = &self.blocks[index];
        let (write, plan) = (self.write[*chip], &self.plans[*chip]);
        let taken =
            self.neighbours(index).map(|other| &self.blocks[other]).filter(|other| other.taken);
        let gaps =
            taken.map(|other| other.span.start.max(span.start) - other.span.end.min(span.end));
        let shared: f32 = gaps.map(|gap| (write - gap as f32 * self.byte).max(0.0)).sum();
        let cuts = span.len() as f32 / plan.profile.longest_write(plan.rules.max_write) as f32;
        (span.len() as f32 * self.byte + write * (1.0 + cuts) - shared).max(self.byte)
    }

    /// Any time left is enough, so that even the slowest wire makes progress.
    fn try_take(&mut self, index: usize) {
        let Block { chip, number, taken: false, .. } = self.blocks[index] else { return };
        let (span, cost) = (self.blocks[index].span.clone(), self.cost(index));
        let plan = &mut self.plans[chip];
        let brighter = sum(&plan.wanted[span.clone()]) - sum(&plan.held[span.clone()]);
        if brighter > self.headroom[chip] {
            return self.too_bright[chip].push(index);
        }
        let slices = self.budget.slices_up_to(plan.safe_at(&span, self.wire) - self.now);
        if slices.iter().any(|left| *left <= 0.0) {
            return;
        }
        slices.iter_mut().for_each(|left| *left -= cost);
        if !std::mem::replace(&mut self.has_show[chip], true) {
            self.budget.left[0] -= self.wire.time(plan.profile.per_frame()).as_secs_f32();
        }
        plan.target[span.clone()].copy_from_slice(&plan.wanted[span]);
        plan.wrong_since[number] = None;
        self.blocks[index].taken = true;
        self.headroom[chip] -= brighter;

        let unblocked =
            if brighter < 0 { std::mem::take(&mut self.too_bright[chip]) } else { Vec::new() };
        for other in self.neighbours(index).chain(unblocked) {
            self.ranking.push(self.rank(other));
        }
    }
}
