//! Finds the steady beat behind a sender's frames, which the network's jitter hides.
//!
//! The arrivals are fitted to a line. Jitter scatters them about it, each on its own, whereas a
//! sender without a beat drifts away from any line. Only the first kind is put onto the line.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

const WINDOW: usize = 64;
/// After a pause this long, the sender starts a new beat.
const PAUSE: Duration = Duration::from_millis(500);
/// Frames this close, in seconds, are taken for a stream until they prove otherwise.
const LIKELY_PERIOD: f64 = 0.07;
/// Up to this they have to prove it first.
const LONGEST_PERIOD: f64 = 0.127;
const FRAMES_TO_FIT: usize = 4;
const FRAMES_TO_TELL_LOSS: usize = 8;
const FRAMES_TO_PROVE: usize = 24;
/// Scatter beyond this share of the period is no beat.
const MOST_SCATTER: f64 = 0.4;
/// The Durbin-Watson statistic is 2 for scatter and nears 0 for drift.
const LEAST_INDEPENDENCE: f64 = 1.0;
/// A stream may scatter by up to so many seconds, as Wi-Fi's bunches do, if it is this plain that it does not drift.
const WIDE_SCATTER: (f64, f64) = (0.06, 1.4);
/// So many gaps among so many frames are a new rate, not loss.
const MOST_GAPS: (usize, usize) = (3, 16);

/// When a frame would have arrived over an even network.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FrameTime {
    pub at: Instant,
    /// The frames that have arrived since then were held up, and belong this much earlier.
    pub held_up: Option<(Instant, Duration)>,
}

#[derive(Debug, Default)]
pub struct Cadence {
    /// Each frame's number on the beat, and its arrival.
    arrivals: VecDeque<(u32, Instant)>,
    beat: Option<Beat>,
    /// When the last gap ended, and how many of its frames may still be on their way.
    gap: Option<(Instant, u32)>,
}

/// In seconds from the `origin`.
#[derive(Clone, Copy, Debug)]
struct Beat {
    origin: Instant,
    offset: f64,
    period: f64,
    scatter: f64,
}

impl Cadence {
    pub fn hear(&mut self, arrival: Instant) -> FrameTime {
        if self.arrivals.back().is_some_and(|(_, last)| arrival - *last > PAUSE)
            || self.recent_gaps() > MOST_GAPS.0
        {
            *self = Self::default();
        }
        let next = self.arrivals.back().map_or(0, |(number, _)| number.wrapping_add(1));
        let beat = self.beat.filter(|_| self.arrivals.len() >= FRAMES_TO_TELL_LOSS);
        let (mut number, mut held_up) = (next, None);
        match (beat.map_or(0, |beat| beat.periods_off(self.place_of(next), arrival)), self.gap) {
            (late @ 1.., _) => {
                (number, self.gap) = (next.wrapping_add(late as u32), Some((arrival, late as u32)))
            }
            (..=-1, Some((since, missing @ 1..))) => {
                number = self.arrivals.pop_back().map_or(next, |(taken, _)| taken);
                held_up = beat.map(|beat| (since, Duration::from_secs_f64(beat.period)));
                self.gap = Some((since, missing - 1));
            }
            _ => self.gap = None,
        }
        if self.arrivals.len() == WINDOW {
            self.arrivals.pop_front();
        }
        self.arrivals.push_back((number, arrival));
        self.beat = self.fit();
        let at = self.beat.map_or(arrival, |beat| beat.time_of(self.place_of(number)));
        FrameTime { at, held_up }
    }

    /// Periods from the first arrival.
    fn place_of(&self, number: u32) -> f64 {
        self.arrivals.front().map_or(0, |(first, _)| number.wrapping_sub(*first)).into()
    }

    fn recent_gaps(&self) -> usize {
        let numbers = self.arrivals.iter().rev().take(MOST_GAPS.1).map(|(number, _)| *number);
        numbers.clone().zip(numbers.skip(1)).filter(|(new, old)| new.wrapping_sub(*old) > 1).count()
    }

    /// By least squares.
    fn fit(&self) -> Option<Beat> {
        let (frames, (_, origin)) = (self.arrivals.len(), *self.arrivals.front()?);
        let point =
            |(number, at): &(u32, Instant)| (self.place_of(*number), (*at - origin).as_secs_f64());
        let points = Vec::from_iter(self.arrivals.iter().map(point));
        let mean =
            |of: &dyn Fn(&(f64, f64)) -> f64| points.iter().map(of).sum::<f64>() / frames as f64;
        let (middle, middle_time) = (mean(&|(x, _)| *x), mean(&|(_, y)| *y));
        let period =
            mean(&|(x, y)| (x - middle) * (y - middle_time)) / mean(&|(x, _)| (x - middle).powi(2));
        let offset = middle_time - period * middle;

        let miss = |(x, y): &(f64, f64)| y - offset - period * x;
        let variance = mean(&|point| miss(point).powi(2));
        let steps: f64 =
            points.windows(2).map(|pair| (miss(&pair[1]) - miss(&pair[0])).powi(2)).sum();
        let is_beat = if frames < FRAMES_TO_PROVE {
            frames >= FRAMES_TO_FIT && period <= LIKELY_PERIOD
        } else {
            period <= LONGEST_PERIOD && steps >= LEAST_INDEPENDENCE * variance * frames as f64
        };
        let scatter = variance.sqrt();
        let is_bunched = frames >= FRAMES_TO_PROVE
            && period <= LIKELY_PERIOD
            && scatter < WIDE_SCATTER.0
            && steps >= WIDE_SCATTER.1 * variance * frames as f64;
        (is_bunched || (is_beat && scatter < MOST_SCATTER * period)).then_some(Beat {
            origin,
            offset,
            period,
            scatter,
        })
    }
}

impl Beat {
    fn time_of(self, place: f64) -> Instant {
        self.origin + Duration::from_secs_f64((self.offset + self.period * place).max(0.0))
    }

    /// Whole periods by which an arrival is late for its `place`, if jitter cannot account for that.
    fn periods_off(self, place: f64, arrival: Instant) -> i32 {
        let off = (arrival - self.origin).as_secs_f64() - self.offset - self.period * place;
        let jitter = (0.6 * self.period).max(3.0 * self.scatter);
        if off.abs() > jitter { (off / self.period).round() as i32 } else { 0 }
    }
}
