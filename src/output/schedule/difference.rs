//! Estimates how far apart two frames are: to the eye, and on the wires.

use std::sync::Arc;
use std::time::Duration;

use crate::base::units::Level;
use crate::compose::{Frame, Picture};
use crate::config::ChipSetup;

/// Levels that are compared or passed over together. A chip's blocks fit the bits of a `u128`.
const BLOCK: usize = 48;
/// A change this far before a block may share a write with the block's first.
const LOOK_BACK: usize = 16;

/// A wire, as the choice of frames sees it.
#[derive(Clone, Debug, Default)]
pub struct WireLoad {
    pub chips: Vec<ChipLoad>,
    /// What a write takes beyond its bytes.
    pub write: Duration,
    pub byte: Duration,
    /// The least time between two frames by `max_fps`.
    pub frame_period: Duration,
}

#[derive(Clone, Debug)]
pub struct ChipLoad {
    pub setup: Arc<ChipSetup>,
    pub is_online: bool,
    pub is_adaptive: bool,
    /// `None` where a write acts at once.
    pub render: Option<Duration>,
    /// What a write of all its registers takes.
    pub rewrite: Duration,
}

impl ChipLoad {
    /// Online and exact.
    pub fn of(setup: &Arc<ChipSetup>, wire: &WireLoad) -> Self {
        let profile = setup.description.registers.profile();
        Self {
            setup: setup.clone(),
            is_online: true,
            is_adaptive: false,
            render: profile.render.map(|render| render.total),
            rewrite: wire.write + wire.byte * profile.len as u32,
        }
    }
}

/// How long after the `old` frame the wires can show all of the `new` one, effects and all.
pub fn whole_frame_time(old: &Frame, new: &Frame, wires: &[Arc<WireLoad>]) -> Duration {
    let mut new = new.clone();
    new.pictures.iter_mut().for_each(|picture| picture.is_effect = false);
    let difference =
        Difference::between([old, &new], &ChangedBlocks::between(old, &new), 1 << 11, wires);
    Duration::from_secs_f32(difference.whole_time.max(difference.period))
}

impl WireLoad {
    /// The least time between two frames that change every chip.
    pub fn period(&self) -> Duration {
        self.chips.iter().filter_map(|chip| chip.render).fold(self.frame_period, Duration::max)
    }

    pub fn rewrite(&self) -> Duration {
        self.chips.iter().map(|chip| chip.rewrite).sum()
    }
}

/// For each of a frame's pictures, the blocks that may differ from another frame's.
#[derive(Clone, Debug, Default)]
pub struct ChangedBlocks(Vec<u128>);

impl ChangedBlocks {
    pub fn between(old: &Frame, new: &Frame) -> Self {
        let blocks = |(old, new): (&Picture, &Picture)| {
            if Arc::ptr_eq(&old.levels, &new.levels) {
                return 0;
            }
            let pairs = old.levels.chunks(BLOCK).zip(new.levels.chunks(BLOCK)).zip(0..u128::BITS);
            pairs.fold(0, |bits, ((old, new), block)| bits | u128::from(old != new) << block)
        };
        Self(old.pictures.iter().zip(&new.pictures).map(blocks).collect())
    }

    pub fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
    }
}

/// Times are in seconds, on the wire that takes longest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Difference {
    /// The sum of squares, in bytes. Effects do not count: they are composed for any time.
    pub error: f32,
    /// To write it in full.
    pub whole_time: f32,
    /// The same where adaptive chips take no more than a period.
    pub least_time: f32,
    /// How long after the last SHOW it can be shown.
    pub period: f32,
}

impl Difference {
    /// Looks at no more than about `most_blocks` of the `changed` ones, evenly spread. So a small
    /// change is measured exactly, and a large one well enough.
    pub fn between(
        [old, new]: [&Frame; 2],
        changed: &ChangedBlocks,
        most_blocks: usize,
        wires: &[Arc<WireLoad>],
    ) -> Self {
        let count: u32 = changed.0.iter().map(|blocks| blocks.count_ones()).sum();
        // An odd step falls in with fewer patterns.
        let step = (count as usize).div_ceil(most_blocks) | 1;
        let (mut total, mut passed) = (Self::default(), 0);
        for wire in wires {
            let (mut whole, mut exact, mut period) = (0.0, 0.0, Duration::ZERO);
            for chip in wire.chips.iter().filter(|chip| chip.is_online) {
                let Some(place) = new.place_of(&chip.setup).filter(|place| changed.0[*place] != 0)
                else {
                    continue;
                };
                let (old, new, mut blocks) =
                    (&old.pictures[place], &new.pictures[place], changed.0[place]);
                let (mut error, mut nanos) = (0, 0);
                while blocks != 0 {
                    if passed % step == step / 2 {
                        let start = blocks.trailing_zeros() as usize * BLOCK;
                        let sample = compare(&old.levels, &new.levels, start, wire);
                        (error, nanos) = (error + u64::from(sample.0), nanos + u64::from(sample.1));
                    }
                    (blocks, passed) = (blocks & (blocks - 1), passed + 1);
                }
                let time = match chip.render {
                    Some(_) => {
                        (nanos * step as u64) as f32 / 1e9 + (wire.write + wire.byte).as_secs_f32()
                    }
                    None => chip.rewrite.as_secs_f32(),
                };
                // Any change is worth showing, however faint.
                total.error += if new.is_effect { 1.0 } else { 1.0 + (error * step as u64) as f32 };
                whole += if new.is_effect { 0.0 } else { time };
                exact += if new.is_effect || (chip.is_adaptive && chip.render.is_some()) {
                    0.0
                } else {
                    time
                };
                period = period.max(chip.render.unwrap_or_default()).max(wire.frame_period);
            }
            let period = period.as_secs_f32();
            total.whole_time = total.whole_time.max(whole);
            total.least_time = total.least_time.max(whole.min(period).max(exact));
            total.period = total.period.max(period);
        }
        total
    }
}

/// The squared error of the block from `start`, and the nanoseconds that it adds to the writes.
fn compare(old: &[Level], new: &[Level], start: usize, wire: &WireLoad) -> (u32, u32) {
    let (from, end) = (start.saturating_sub(LOOK_BACK), new.len().min(start + BLOCK));
    let distances = |range: std::ops::Range<usize>| {
        let pairs = old[range.clone()].iter().zip(&new[range]);
        pairs.map(|(old, new)| u32::from((old >> 8).abs_diff(new >> 8)))
    };
    let byte = wire.byte.as_nanos() as u32;
    let alone = wire.write.as_nanos() as u32 + byte;
    let gap = distances(from..start).rev().position(|distance| distance > 0);
    let (mut bridge, mut nanos) = (gap.map_or(alone, |gap| gap as u32 * byte), 0u32);
    for distance in distances(start..end) {
        bridge = alone.min(bridge + byte);
        (bridge, nanos) =
            if distance > 0 { (0, nanos.saturating_add(bridge)) } else { (bridge, nanos) };
    }
    (distances(start..end).map(|distance| distance * distance).sum(), nanos)
}
