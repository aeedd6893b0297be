//! Finds the blocks of pixels in which a chip differs from its picture, for the adaptive schedule.

use std::ops::Range;
use std::time::Instant;

use super::ChipPlan;

/// Single pixels would tie in a wash and scatter into short, costly writes. Blocks rank well, and
/// a chosen block makes its neighbours cheaper, so they grow into long writes.
const BLOCK_PIXELS: usize = 8;
/// At a block's ends, pixels with less than this part of its worst distance can wait.
const FAINT: u8 = 8;

#[derive(Debug)]
pub struct Block {
    pub chip: usize,
    pub number: usize,
    /// Whole pixels, from the first that is plainly wrong to the last.
    pub span: Range<usize>,
    pub squared_error: u32,
    pub wrong_since: Instant,
    pub taken: bool,
}

impl Block {
    /// All of it, with the pixels that can wait.
    pub fn extent(&self, plan: &ChipPlan) -> Range<usize> {
        let size = BLOCK_PIXELS * plan.rules.pixel_bytes;
        self.number * size..plan.profile.len.min((self.number + 1) * size)
    }
}

pub fn find_wrong(chip: usize, plan: &mut ChipPlan, now: Instant, blocks: &mut Vec<Block>) {
    // With a size that is known, a block takes a few vector instructions.
    match plan.rules.pixel_bytes {
        1 => find::<BLOCK_PIXELS>(chip, plan, now, blocks),
        3 => find::<{ 3 * BLOCK_PIXELS }>(chip, plan, now, blocks),
        _ => find::<{ 4 * BLOCK_PIXELS }>(chip, plan, now, blocks),
    }
}

fn find<const SIZE: usize>(
    chip: usize,
    plan: &mut ChipPlan,
    now: Instant,
    blocks: &mut Vec<Block>,
) {
    let (count, pixel) = (plan.profile.len.div_ceil(SIZE), SIZE / BLOCK_PIXELS);
    let mut distances = Vec::with_capacity(count * SIZE);
    distances
        .extend(plan.held.iter().zip(&plan.wanted).map(|(held, wanted)| held.abs_diff(*wanted)));
    distances.resize(count * SIZE, 0);
    plan.wrong_since.resize(count, None);
    let all = distances.as_chunks::<SIZE>().0.iter().zip(&mut plan.wrong_since);
    for (number, (distances, wrong_since)) in all.enumerate() {
        let worst = distances.iter().copied().fold(0, u8::max);
        if worst == 0 {
            *wrong_since = None;
            continue;
        }
        let is_plain = |distance: &u8| *distance > worst / FAINT;
        let first = distances.iter().position(is_plain).unwrap_or(0) / pixel * pixel;
        let end = (distances.iter().rposition(is_plain).unwrap_or(0) + 1).next_multiple_of(pixel);
        blocks.push(Block {
            chip,
            number,
            span: number * SIZE + first..number * SIZE + end,
            squared_error: distances
                .iter()
                .map(|distance| u32::from(u16::from(*distance).pow(2)))
                .sum(),
            wrong_since: *wrong_since.get_or_insert(now),
            taken: false,
        });
    }
}
