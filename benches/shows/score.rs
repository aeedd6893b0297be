//! Judges what the simulated strips rendered against what the console sent.

use std::fmt;
use std::time::{Duration, Instant};

use crate::content::{FPS, STRIP_BYTES};

/// The time and the bytes of each of a strip's renders.
pub type Renders = Vec<(Instant, Vec<u8>)>;

/// The error is the distance to the best-matching frame among this many of the latest.
const RECENT_FRAMES: usize = 7;

pub struct Score {
    /// New pictures a second, on the median strip.
    pub fps: f64,
    /// The share of renders that are a strip's part of a frame that was sent.
    pub whole: f64,
    /// The fewest clocks that give the same pictures, over the clocks that were used.
    pub thrift: f64,
    /// Root mean square, in levels.
    pub error: f64,
}

impl Score {
    /// `frames` went out from `start` on, and the first `skipped` do not count.
    pub fn of(
        strips: &[Renders],
        frames: &[Vec<u8>],
        (start, skipped): (Instant, usize),
        clocks: u64,
    ) -> Self {
        let time_of = |frame: usize| start + Duration::from_secs(1) * frame as u32 / FPS as u32;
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
        rates.sort_by(f64::total_cmp);

        let squared_errors = (skipped..frames.len()).step_by(3).map(|frame| {
            let lit = strips.iter().flat_map(|renders| {
                &renders[renders.partition_point(|(at, _)| *at <= time_of(frame)) - 1].1
            });
            let lit: Vec<_> = lit.copied().collect();
            let distance = |sent: &Vec<u8>| {
                sent.iter().zip(&lit).map(|(a, b)| u64::from(a.abs_diff(*b)).pow(2)).sum::<u64>()
            };
            frames[frame - RECENT_FRAMES..frame].iter().map(distance).min().unwrap_or(0) as f64
                / lit.len() as f64
        });
        let whole = mean(whole.into_iter().map(f64::from));
        Self {
            fps: rates[rates.len() / 2],
            whole,
            thrift: fewest as f64 / clocks as f64,
            error: mean(squared_errors).sqrt(),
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
