//! Composes frames for whoever asks, on their own thread and with no lock. Only chips whose layers,
//! universes or time have changed since the last frame are painted again.

use std::sync::Arc;
use std::time::Instant;

use arc_swap::{ArcSwap, ArcSwapOption};

use super::frame::{Frame, Picture};
use super::layers::{Layers, TICK};
use crate::config::ChipSetup;
use crate::input::ConsoleFrame;

pub struct Compositor {
    console: ArcSwap<ConsoleFrame>,
    last: ArcSwapOption<Composition>,
}

/// A frame, and what it was made from.
struct Composition {
    frame: Arc<Frame>,
    layers: Arc<Layers>,
    console: Arc<ConsoleFrame>,
    /// When each picture will be out of date by itself.
    changes_at: Vec<Option<Instant>>,
}

impl Compositor {
    pub fn new(now: Instant) -> Self {
        Self {
            console: ArcSwap::from_pointee(ConsoleFrame::silent(now)),
            last: ArcSwapOption::empty(),
        }
    }

    pub fn console(&self) -> Arc<ConsoleFrame> {
        self.console.load_full()
    }

    pub fn set_console(&self, frame: ConsoleFrame) {
        self.console.store(Arc::new(frame));
    }

    /// The next frame for the wires.
    pub fn frame(&self, layers: &Arc<Layers>, at: Instant) -> Arc<Frame> {
        let composition = Arc::new(self.compose(layers, at));
        self.last.store(Some(composition.clone()));
        composition.frame.clone()
    }

    /// The same for an onlooker, who leaves no trace.
    pub fn peek(&self, layers: &Arc<Layers>, at: Instant) -> Arc<Frame> {
        self.compose(layers, at).frame
    }

    fn compose(&self, layers: &Arc<Layers>, at: Instant) -> Composition {
        let (console, last) = (self.console(), self.last.load_full());
        let picture = |chip: &Arc<ChipSetup>| {
            let before = last.as_ref().and_then(|last| Some((last, last.frame.picture_of(chip)?)));
            match before {
                Some((last, picture)) if last.still_holds(chip, layers, &console, at) => {
                    (picture.clone(), last.changes_at[chip.index])
                }
                _ => {
                    let (picture, changes_at) = layers.picture(chip, &console, at);
                    let same =
                        before.map(|(_, old)| &old.levels).filter(|old| **old == picture.levels);
                    (
                        same.cloned()
                            .map_or(picture.clone(), |levels| Picture { levels, ..picture }),
                        changes_at,
                    )
                }
            }
        };
        let (pictures, changes_at): (_, Vec<_>) =
            layers.installation().chips.iter().map(picture).unzip();
        let (serial, came_about) =
            last.as_ref().map_or((1, at), |last| last.successor(layers, &console, at));
        let frame = Frame {
            serial,
            at: came_about,
            changes_at: changes_at.iter().flatten().min().copied(),
            dark: layers.master().is_dark(),
            pictures,
        };
        Composition { frame: Arc::new(frame), layers: layers.clone(), console, changes_at }
    }
}

impl Composition {
    fn still_holds(
        &self,
        chip: &ChipSetup,
        layers: &Layers,
        console: &ConsoleFrame,
        at: Instant,
    ) -> bool {
        let mut universes = layers.patch().universes_of(chip.index).iter();
        self.layers.chip_revisions[chip.index] == layers.chip_revisions[chip.index]
            && self.changes_at[chip.index].is_none_or(|changes_at| at < changes_at)
            && self.console.is_silent() == console.is_silent()
            && universes.all(|universe| console.agrees_with(&self.console, *universe))
    }

    /// The serial number of the frame that follows at `at`, and when that came about.
    fn successor(&self, layers: &Layers, console: &ConsoleFrame, at: Instant) -> (u64, Instant) {
        let due = self.frame.changes_at.filter(|first| *first <= at);
        let ticks = due.map_or(0, |first| 1 + (at - first).div_duration_f64(TICK) as u64);
        let causes = [
            (console.serial.saturating_sub(self.console.serial), console.at),
            (layers.revision.saturating_sub(self.layers.revision).min(1), layers.changed_at),
            (ticks, layers.tick_after(at) - TICK),
        ];
        let causes = causes.into_iter().filter(|(frames, _)| *frames > 0);
        causes.fold((self.frame.serial, self.frame.at), |(serial, latest), (frames, since)| {
            (serial.max(self.frame.serial + frames), latest.max(since))
        })
    }
}
