//! Plays a passage through the real player, compositor and scheduler, on simulated wires.

use std::fs::File;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use arc_swap::ArcSwap;

use crate::base::clock::Clock;
use crate::base::units::{Level, level_to_byte};
use crate::compose::{Compositor, Frame, Layers, Scene};
use crate::config::Config;
use crate::config::settings::Show;
use crate::output::{self, News, SimulatedWires};
use crate::show::fseq::{FseqError, Reader};
use crate::show::{Library, Player, Programme, ShowError, StartedBy};

/// For the chips to be set up, and to show the first picture.
const WARM_UP: Duration = Duration::from_secs(6);
/// No chip shows frames faster.
const SHORTEST_STEP: Duration = Duration::from_millis(10);
/// Errors are measured at no more frames a second than this.
const ERROR_SAMPLES: u32 = 10;

/// One file, whatever name is asked for.
pub struct OneFile<'a>(pub &'a Path);

impl Library for OneFile<'_> {
    fn sequence(&self, name: &str) -> Result<Reader, ShowError> {
        File::open(self.0)
            .map_err(FseqError::from)
            .and_then(Reader::open)
            .map_err(|error| ShowError::unplayable(name, &error))
    }

    fn scene(&self, _: &str) -> Option<Scene> {
        None
    }
}

/// What one chip did in some time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// Different pictures.
    pub shown: u32,
    pub wanted: u32,
    /// The levels that the show changed.
    pub changed: u64,
    /// Of the differences between what was lit and what was due, in bytes.
    pub squares: u64,
    pub compared: u64,
}

impl Tally {
    pub fn plus(self, other: &Self) -> Self {
        Self {
            shown: self.shown + other.shown,
            wanted: self.wanted + other.wanted,
            changed: self.changed + other.changed,
            squares: self.squares + other.squares,
            compared: self.compared + other.compared,
        }
    }
}

/// For each interval, each chip's tally.
pub type Tallies = Vec<Vec<Tally>>;

pub struct Run<'a> {
    pub config: &'a Arc<Config>,
    pub sequence: (&'a str, &'a Path),
    pub passage: Range<Duration>,
    pub interval: Duration,
    pub is_realistic: bool,
}

impl Run<'_> {
    /// It goes on while `goes_on` says so of the time that has been played.
    pub fn play(&self, goes_on: impl Fn(Duration) -> bool) -> Result<Tallies, ShowError> {
        let (config, library, start) = (self.config, OneFile(self.sequence.1), Instant::now());
        let dark = Compositor::of(Arc::new(Layers::new(config.installation.clone(), start)), start);
        let (newest, start) = (Arc::new(ArcSwap::from_pointee(dark.clone())), start + WARM_UP);
        let for_wires = newest.clone();
        let clock = Clock::simulated_from(start - WARM_UP);
        let mut wires = SimulatedWires::new(clock, output::SYSFS.as_ref(), move || {
            Compositor::clone(&for_wires.load())
        });
        let hardware = wires.configure(config);
        self.is_realistic.then(|| SimulatedWires::make_realistic(&hardware));

        let mut player = Player::new(config.clone(), fastrand::Rng::with_seed(0));
        let programme = Programme {
            show: Show::Sequence(self.sequence.0.into()),
            loops: false,
            started_by: StartedBy::User,
        };
        let publish = |player: &Player, wires: &mut SimulatedWires| {
            newest.store(Arc::new(Compositor {
                player: Arc::new(player.playback()),
                ..dark.clone()
            }));
            wires.announce(News::Frame);
        };
        // The first picture is lit beforehand, or filling dark chips would outweigh the passage's own error.
        player.play(programme, (None, self.passage.start), &library, start - WARM_UP)?;
        player.pause(start - WARM_UP)?;
        publish(&player, &mut wires);
        wires.run_until(start);
        player.go_to(self.passage.start, false, &library, start)?;
        let step = player
            .progress()
            .at(start)
            .and_then(|(item, _)| item.step)
            .unwrap_or_default()
            .max(SHORTEST_STEP);
        let sample_every =
            (Duration::from_secs(1) / ERROR_SAMPLES).div_duration_f64(step).ceil() as u32;

        let (mut tallies, mut due) =
            (Tallies::new(), newest.load().frame_at(start, &Frame::empty(start)));
        let mut shown = vec![Vec::new(); hardware.chips.len()];
        let middles = (0..).map(|number| (number, step * number + step / 2));
        for (number, time) in middles
            .take_while(|(_, time)| self.passage.start + *time < self.passage.end && goes_on(*time))
        {
            let now = start + time;
            while player.next_timeout().is_some_and(|at| at <= now - step / 2) {
                player.read_ahead(&library, now - step / 2);
                publish(&player, &mut wires);
            }
            wires.run_until(now);
            let frame = newest.load().frame_at(now, &due);
            tallies.resize(
                1 + time.div_duration_f64(self.interval) as usize,
                vec![Tally::default(); shown.len()],
            );
            for (index, tally) in tallies.last_mut().into_iter().flatten().enumerate() {
                let (chip, old, new) = (
                    &hardware.chips[index],
                    &due.pictures[index].levels,
                    &frame.pictures[index].levels,
                );
                let changed = if Arc::ptr_eq(old, new) {
                    0
                } else {
                    old.iter().zip(&**new).filter(|(old, new)| old != new).count()
                };
                (tally.wanted, tally.changed) =
                    (tally.wanted + u32::from(changed > 0), tally.changed + changed as u64);
                let image = &chip.state.lock().shown;
                if *image != shown[index] {
                    tally.shown += u32::from(number > 0);
                    shown[index].clone_from(image);
                }
                if number % sample_every == 0 {
                    let description = &chip.setup.description;
                    tally.squares +=
                        squares(&description.picture(&description.registers.decode(image)), new);
                    tally.compared += new.len() as u64;
                }
            }
            due = frame;
        }
        player.troubles().next().map_or(Ok(tallies), |trouble| Err(ShowError::Conflict(trouble)))
    }
}

fn squares(lit: &[Level], due: &[Level]) -> u64 {
    lit.iter()
        .zip(due)
        .map(|(lit, due)| u64::from(level_to_byte(*lit).abs_diff(level_to_byte(*due))).pow(2))
        .sum()
}
