//! Tells how a show will run on a wiring, before there is one.

mod changes;
mod report;
mod run;

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use self::report::{Alternative, Scoring};
pub use self::report::{Passage, Report, Score};
use self::run::{OneFile, Run};
use crate::config::Config;
use crate::show::{Library, ShowError, misfit};

/// A long show has longer ones, so that memory stays small.
const MOST_INTERVALS: u32 = 600;
/// Of the work, what the show as it is wired stands for. The rest is for the alternatives.
const AS_WIRED: f64 = 0.9;
/// An alternative is tried from this long before the passage, so that it is in its stride.
const RUN_UP: Duration = Duration::from_secs(2);
/// The lights go first.
const NICENESS: i32 = 19;

#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"sequence": "carol"})))]
pub struct RehearsalRequest {
    pub sequence: String,
    /// Adds 100 µs to each transfer and 2 µs to each byte, as a real board may.
    #[serde(default)]
    pub realistic: bool,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct RehearsalStatus {
    pub sequence: String,
    /// From 0 to 1.
    pub progress: f64,
    /// One of these is there once it has ended.
    pub report: Option<Report>,
    pub error: Option<String>,
}

pub struct Rehearsal {
    name: String,
    path: PathBuf,
    config: Arc<Config>,
    /// The files of the zones' layouts.
    layouts: BTreeMap<String, Vec<u8>>,
    is_realistic: bool,
    length: Duration,
    warning: Option<String>,
    status: Mutex<RehearsalStatus>,
    is_cancelled: AtomicBool,
}

impl Rehearsal {
    pub fn new(
        name: &str,
        path: PathBuf,
        config: Arc<Config>,
        layouts: BTreeMap<String, Vec<u8>>,
        is_realistic: bool,
    ) -> Result<Self, ShowError> {
        let header = OneFile(&path).sequence(name)?.header;
        if config.sequence_channels().is_empty() {
            return Err(ShowError::Conflict(
                "nothing is patched, so a sequence would light nothing".into(),
            ));
        }
        Ok(Self {
            name: name.into(),
            warning: misfit(name, &header, &config.sequence_channels()),
            length: header.length(),
            status: Mutex::new(RehearsalStatus {
                sequence: name.into(),
                progress: 0.0,
                report: None,
                error: None,
            }),
            is_cancelled: AtomicBool::new(false),
            path,
            config,
            layouts,
            is_realistic,
        })
    }

    /// On a thread of its own.
    pub fn start(self: Arc<Self>) -> io::Result<()> {
        let work = move || {
            _ = rustix::process::setpriority_process(None, NICENESS);
            let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                self.rehearse().map_err(|error| error.to_string())
            }));
            let (outcome, mut status) = (
                outcome.unwrap_or_else(|_| Err("the rehearsal has failed".into())),
                self.status.lock(),
            );
            (status.progress, status.error, status.report) =
                (1.0, outcome.clone().err(), outcome.ok());
        };
        std::thread::Builder::new().name("rehearsal".into()).spawn(work).map(drop)
    }

    pub fn status(&self) -> RehearsalStatus {
        self.status.lock().clone()
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// It takes this `part` of the progress.
    fn play(
        &self,
        config: &Arc<Config>,
        passage: Range<Duration>,
        interval: Duration,
        part: Range<f64>,
    ) -> Result<run::Tallies, ShowError> {
        let length = passage.end - passage.start;
        let run = Run {
            config,
            sequence: (&self.name, &self.path),
            passage,
            interval,
            is_realistic: self.is_realistic,
        };
        run.play(|time| {
            self.status.lock().progress =
                part.start + (part.end - part.start) * time.div_duration_f64(length);
            !self.is_cancelled.load(Ordering::Relaxed)
        })
    }

    fn rehearse(&self) -> Result<Report, ShowError> {
        let interval = Duration::from_secs((self.length / MOST_INTERVALS).as_secs() + 1);
        let tallies =
            self.play(&self.config, Duration::ZERO..self.length, interval, 0.0..AS_WIRED)?;
        let scoring = Scoring {
            tallies: &tallies,
            interval: interval.as_secs_f64(),
            seconds: self.length.as_secs_f64(),
        };
        let chips = Vec::from_iter(0..self.config.installation.chips.len());
        let worst = scoring.worst(&chips).into_iter().next();
        let (worst_passage, mut alternatives) =
            (worst.as_ref().map(|intervals| scoring.passage(&chips, intervals)), Vec::new());
        if let Some((intervals, passage)) = worst.zip(worst_passage.as_ref()) {
            let loads =
                Vec::from_iter(chips.iter().map(|chip| scoring.tally(*chip, &intervals).changed));
            let changes = changes::worth_trying(&self.config, &loads);
            let share =
                |done: usize| AS_WIRED + (1.0 - AS_WIRED) * done as f64 / changes.len() as f64;
            for (done, (change, settings)) in changes.iter().enumerate() {
                let Some(config) = Config::of_settings(settings) else { continue };
                let config = config.laid_out(|name| {
                    self.layouts.get(name).cloned().ok_or(ErrorKind::NotFound.into())
                });
                let score =
                    self.score_of(&Arc::new(config), passage, share(done)..share(done + 1))?;
                alternatives.extend(
                    (score.error < passage.score.error)
                        .then(|| Alternative { change: change.clone(), score }),
                );
            }
        }
        Ok(Report {
            seconds: scoring.seconds,
            interval_seconds: scoring.interval,
            warning: self.warning.clone(),
            buses: scoring.buses(&self.config),
            worst_passage,
            alternatives,
        })
    }

    fn score_of(
        &self,
        config: &Arc<Config>,
        passage: &Passage,
        part: Range<f64>,
    ) -> Result<Score, ShowError> {
        let [from, to] = [passage.from_seconds, passage.to_seconds].map(Duration::from_secs_f64);
        let start = from.saturating_sub(RUN_UP);
        let tallies = self.play(config, start..to, Duration::from_secs(1), part)?;
        let scoring =
            Scoring { tallies: &tallies, interval: 1.0, seconds: (to - start).as_secs_f64() };
        let measured = ((from - start).as_secs() as usize).min(tallies.len())..tallies.len();
        Ok(scoring.passage(&Vec::from_iter(0..config.installation.chips.len()), &measured).score)
    }
}
