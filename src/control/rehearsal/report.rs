//! What a rehearsal has found.

use std::ops::Range;

use serde::Serialize;
use utoipa::ToSchema;

use super::run::{Tallies, Tally};
use crate::config::Config;

const PASSAGE_SECONDS: f64 = 5.0;
const WORST_PASSAGES: usize = 3;
/// Nobody sees less.
const LEAST_ERROR: f64 = 0.5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, ToSchema)]
#[schema(as = RehearsalScore)]
pub struct Score {
    /// Different pictures a second, on the chip that showed most.
    pub fps: f64,
    /// The same in the show itself.
    pub show_fps: f64,
    /// The root mean square difference between what was lit and what was due, from 0 to 255.
    pub error: f64,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = RehearsalPassage)]
pub struct Passage {
    pub from_seconds: f64,
    pub to_seconds: f64,
    #[serde(flatten)]
    pub score: Score,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = RehearsedBus)]
pub struct BusReport {
    pub name: String,
    #[serde(flatten)]
    pub score: Score,
    /// Up to three, the worst first. None if it keeps up throughout.
    pub worst_passages: Vec<Passage>,
    /// One for each `interval_seconds`.
    pub timeline: Vec<Score>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = RehearsalAlternative)]
pub struct Alternative {
    /// In words.
    pub change: String,
    /// In the worst passage.
    #[serde(flatten)]
    pub score: Score,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = RehearsalReport)]
pub struct Report {
    pub seconds: f64,
    pub interval_seconds: f64,
    /// That the sequence's channels are not the patch's.
    pub warning: Option<String>,
    pub buses: Vec<BusReport>,
    /// Of all buses together.
    pub worst_passage: Option<Passage>,
    /// Other wirings and settings that do better there.
    pub alternatives: Vec<Alternative>,
}

/// A run's tallies, and the seconds of each interval and of all.
pub struct Scoring<'a> {
    pub tallies: &'a Tallies,
    pub interval: f64,
    pub seconds: f64,
}

fn rounded(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

impl Scoring<'_> {
    pub fn tally(&self, chip: usize, intervals: &Range<usize>) -> Tally {
        self.tallies[intervals.clone()]
            .iter()
            .map(|chips| &chips[chip])
            .fold(Tally::default(), Tally::plus)
    }

    pub fn passage(&self, chips: &[usize], intervals: &Range<usize>) -> Passage {
        let [from_seconds, to_seconds] = [intervals.start, intervals.end]
            .map(|count| (count as f64 * self.interval).min(self.seconds));
        let tallies = Vec::from_iter(chips.iter().map(|chip| self.tally(*chip, intervals)));
        let rate = |of: fn(&Tally) -> u32| {
            rounded(
                f64::from(tallies.iter().map(of).max().unwrap_or(0))
                    / (to_seconds - from_seconds).max(1e-3),
            )
        };
        let all = tallies.iter().fold(Tally::default(), Tally::plus);
        let error = rounded((all.squares as f64 / all.compared.max(1) as f64).sqrt());
        Passage {
            from_seconds,
            to_seconds,
            score: Score {
                fps: rate(|tally| tally.shown),
                show_fps: rate(|tally| tally.wanted),
                error,
            },
        }
    }

    /// The intervals of each, the worst first. They do not overlap.
    pub fn worst(&self, chips: &[usize]) -> Vec<Range<usize>> {
        let length = ((PASSAGE_SECONDS / self.interval).ceil() as usize).min(self.tallies.len());
        let all = (0..=self.tallies.len() - length).map(|first| first..first + length);
        let mut all = Vec::from_iter(
            all.map(|intervals| (self.passage(chips, &intervals).score.error, intervals)),
        );
        all.sort_by(|one, other| other.0.total_cmp(&one.0));
        let mut worst = Vec::<Range<usize>>::new();
        for (_, intervals) in all.into_iter().filter(|(error, _)| *error >= LEAST_ERROR) {
            if worst.len() < WORST_PASSAGES
                && worst.iter().all(|other| other.start.abs_diff(intervals.start) >= length)
            {
                worst.push(intervals);
            }
        }
        worst
    }

    pub fn buses(&self, config: &Config) -> Vec<BusReport> {
        let buses = config.settings.bus.iter().enumerate().map(|(index, bus)| {
            let chips = Vec::from_iter(config.installation.chips_on(index).map(|chip| chip.index));
            BusReport {
                name: bus.name.clone(),
                score: self.passage(&chips, &(0..self.tallies.len())).score,
                worst_passages: self
                    .worst(&chips)
                    .iter()
                    .map(|intervals| self.passage(&chips, intervals))
                    .collect(),
                timeline: (0..self.tallies.len())
                    .map(|first| self.passage(&chips, &(first..first + 1)).score)
                    .collect(),
            }
        });
        buses.collect()
    }
}
