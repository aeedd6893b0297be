//! Judges what the simulated strips rendered against what the console sent.

use std::fmt;
use std::time::{Duration, Instant};

use crate::content::{Content, STRIP_BYTES};

/// The time and the bytes of each of a strip's renders.
pub type Renders = Vec<(Instant, Vec<u8>)>;

/// The start of a show, which does not count.
const WARM_UP: Duration = Duration::from_millis(1500);
/// The error is taken so many times in each frame.
const LOOKS: u32 = 3;

pub struct Score {
    /// New pictures a second, on the strip that has most.
    pub fps: f64,
    /// The share of renders that are a strip's part of a frame that was sent.
    pub whole: f64,
    /// The fewest clocks that give the same pictures, over the clocks that were used.
    pub thrift: f64,
    /// The root mean square distance to the frame that is due, in levels.
    pub error: f64,
}

impl Score {
    /// The first frame was due at `start`.
    pub fn of(strips: &[Renders], content: &Content, start: Instant, clocks: u64) -> Self {
        let (frames, skipped) = (&content.frames, WARM_UP.div_duration_f32(content.step) as usize);
        let time_of = |frame: usize| start + content.time_of(frame);
        let (mut rates, mut whole, mut fewest) = (Vec::new(), Vec::new(), 0);
        for (strip, renders) in strips.iter().enumerate() {
            let changes: Vec<_> =
                pairs(renders).filter(|[(_, old), (_, new)]| old != new).collect();
            fewest +=
                changes.iter().map(|[(_, old), (_, new)]| fewest_clocks(old, new)).sum::<usize>();
            let counted: Vec<_> = changes
                .iter()
                .map(|[_, new]| *new)
                .filter(|(at, _)| (time_of(skipped)..time_of(frames.len())).contains(at))
                .collect();
            rates.push(match counted[..] {
                [(first, _), .., (last, _)] => {
                    (counted.len() - 1) as f64 / (*last - *first).as_secs_f64()
                }
                _ => 0.0,
            });
            whole.extend(counted.iter().map(|(_, picture)| {
                frames.iter().any(|frame| frame[strip * STRIP_BYTES..].starts_with(picture))
            }));
        }

        let looks =
            (skipped..frames.len()).flat_map(|frame| (0..LOOKS).map(move |look| (frame, look)));
        let squared_errors = Vec::from_iter(looks.map(|(frame, look)| {
            let now = time_of(frame) + content.step * (2 * look + 1) / (2 * LOOKS);
            let lit = strips
                .iter()
                .flat_map(|renders| &renders[renders.partition_point(|(at, _)| *at <= now) - 1].1);
            let squares =
                lit.zip(&frames[frame]).map(|(lit, due)| u64::from(lit.abs_diff(*due)).pow(2));
            squares.sum::<u64>() as f64 / frames[frame].len() as f64
        }));
        let whole = mean(whole.into_iter().map(f64::from));
        Self {
            fps: rates.into_iter().fold(0.0, f64::max),
            whole,
            thrift: fewest as f64 / clocks as f64,
            error: mean(squared_errors.into_iter()).sqrt(),
        }
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:7.2}{:7.1}{:7.2}{:7.2}", self.fps, self.error, self.whole, self.thrift)
    }
}

fn pairs<T>(all: &[T]) -> impl Iterator<Item = [&T; 2]> {
    all.windows(2).map(|pair| [&pair[0], &pair[1]])
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

/// A write has 29 clocks around its data, and SHOW is a write of one byte.
fn fewest_clocks(old: &[u8], new: &[u8]) -> usize {
    let changed: Vec<_> = (0..new.len()).filter(|at| old[*at] != new[*at]).collect();
    let gaps: usize =
        pairs(&changed).map(|[before, after]| (9 * (after - before - 1)).min(29)).sum();
    29 + 9 * changed.len() + gaps + 38
}
