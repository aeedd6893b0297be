//! Finds which of the coming frames to show, and when, for the least error over time.
//!
//! The error at any moment is the difference between the frame that is lit and the one that is due.
//! A path is a list of frames with the times of their SHOWs, and ends on the last frame. Of two
//! paths to one frame, only one that is earlier or has less error can lead to the best.

use super::difference::Difference;

/// Writes are planned to take this much longer than estimated.
const CAUTION: f32 = 1.04;
/// For composing, planning and waking up.
const OVERHEAD: f32 = 0.001;
/// No frame is shown more than this before it is due.
const EARLIEST: f32 = 0.04;
/// Paths that are kept for each frame.
const MOST_PATHS: usize = 4;
/// Among paths of equal error, the one with most frames wins.
const SHOW_REWARD: f64 = 1e-6;

/// Times are in seconds from now. Frame 0 is lit, and the others are due in turn.
pub struct Frames<'a> {
    pub due: &'a [f32],
    /// From an earlier frame to a later one.
    pub difference: &'a dyn Fn(usize, usize) -> Difference,
    pub last_show: f32,
    /// A change across this frame is written in full even by adaptive chips.
    pub cut: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Path {
    /// When its last frame is shown.
    at: f32,
    /// If that frame then stayed until the last one is due.
    error: f64,
    /// Its first frame, and when that is shown.
    first: Option<(usize, f32)>,
}

impl Frames<'_> {
    /// The frame to show next, and when.
    pub fn best_step(&self) -> Option<(usize, f32)> {
        let (count, errors) = (self.due.len(), Errors::new(self));
        let usual_step = self.usual_step();
        let mut paths = vec![Vec::new(); count];
        paths[0].push(Path { at: self.last_show, error: 0.0, first: None });
        for to in 1..count {
            let (mut found, ends) = (Vec::new(), self.due.get(to + 1).copied().unwrap_or(f32::MAX));
            for (from, path) in
                (0..to).flat_map(|from| paths[from].iter().map(move |path| (from, path)))
            {
                let Difference { whole_time, least_time, period, .. } = (self.difference)(from, to);
                let crosses_cut = self.cut.is_some_and(|cut| from < cut && cut <= to);
                let writing = CAUTION * if crosses_cut { whole_time } else { least_time };
                let ready = (path.at.max(0.0) + OVERHEAD + writing).max(path.at + period);
                if ready >= ends {
                    continue;
                }
                // Where frames come faster than the chips take them, waiting lowers the frame rate.
                let is_hurried = from > 0 || path.at + period > 0.0;
                let is_hurried =
                    is_hurried && writing <= CAUTION * period && self.gap_before(to) < period;
                let waiting = if is_hurried { usual_step } else { 0.0 };
                let soon_due = self.due[to] - period.min(EARLIEST)..self.due[to];
                let early = Some(ready).filter(|at| soon_due.contains(at));
                for at in early.into_iter().chain([ready.max(self.due[to])]) {
                    let error = path.error - errors.after(from, at) + errors.after(to, at);
                    let error = error + f64::from(waiting * (at - ready)) - SHOW_REWARD;
                    found.push(Path { at, error, first: path.first.or(Some((to, at))) });
                }
            }
            paths[to] = promising(found);
        }
        paths[count - 1].last()?.first
    }

    fn gap_before(&self, frame: usize) -> f32 {
        if frame > 1 { self.due[frame] - self.due[frame - 1] } else { f32::MAX }
    }

    /// The mean error from one frame to the next.
    fn usual_step(&self) -> f32 {
        let steps = (1..self.due.len()).map(|to| (self.difference)(to - 1, to).error);
        steps.sum::<f32>() / (self.due.len() - 1) as f32
    }
}

/// From the earliest to the one with the least error.
fn promising(mut paths: Vec<Path>) -> Vec<Path> {
    paths.sort_unstable_by(|one, other| {
        one.at.total_cmp(&other.at).then(one.error.total_cmp(&other.error))
    });
    paths.dedup_by(|later, earlier| later.error >= earlier.error);
    if paths.len() > MOST_PATHS {
        paths.drain(1..=paths.len() - MOST_PATHS);
    }
    paths
}

/// What it costs to leave each frame lit.
struct Errors<'a> {
    /// When each frame comes into force.
    starts: Vec<f32>,
    frames: &'a Frames<'a>,
    /// By the lit frame, the sum from each frame's start to the last one's.
    sums: Vec<Vec<f64>>,
}

impl<'a> Errors<'a> {
    fn new(frames: &'a Frames<'a>) -> Self {
        let count = frames.due.len();
        let starts =
            (0..count).map(|frame| if frame == 0 { 0.0 } else { frames.due[frame].max(0.0) });
        let mut errors = Self { starts: starts.collect(), frames, sums: Vec::new() };
        for lit in 0..count {
            let mut sums = vec![0.0; count];
            for due in (0..count - 1).rev() {
                let lasts = errors.starts[due + 1] - errors.starts[due];
                sums[due] = sums[due + 1] + errors.rate(lit, due) * f64::from(lasts);
            }
            errors.sums.push(sums);
        }
        errors
    }

    fn rate(&self, lit: usize, due: usize) -> f64 {
        if lit == due {
            0.0
        } else {
            (self.frames.difference)(lit.min(due), lit.max(due)).error.into()
        }
    }

    /// From `time` until the last frame is due. Past that, it counts back.
    fn after(&self, lit: usize, time: f32) -> f64 {
        let due = self.starts.partition_point(|start| *start <= time).saturating_sub(1);
        self.sums[lit][due] - self.rate(lit, due) * f64::from(time - self.starts[due])
    }
}
