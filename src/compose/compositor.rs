//! Composes frames for whoever asks, on their own thread and with no lock. Only chips whose layers,
//! universes or time have changed since an earlier frame are painted again.

use std::sync::Arc;
use std::time::Instant;

use super::frame::{Frame, Picture, SourceFrame};
use super::layers::{Layers, TICK};
use super::supply;
use crate::config::ChipSetup;
use crate::input::DelayLine;

/// All that is known at one moment of the pictures to come. It does not change.
#[derive(Clone, Debug)]
pub struct Compositor {
    pub layers: Arc<Layers>,
    pub console: Arc<DelayLine>,
}

impl Compositor {
    /// It rises with each command that may change a picture.
    pub fn revision(&self) -> u64 {
        self.layers.revision
    }

    /// The one that is due at `now`, and all that are known to follow it.
    pub fn sources(&self, now: Instant) -> impl Iterator<Item = SourceFrame> {
        self.console.from(now).map(|(due, console)| SourceFrame { due, console: console.clone() })
    }

    /// What every chip is to show at `now`.
    pub fn frame_at(&self, now: Instant, before: &Frame) -> Frame {
        let source = self.sources(now).next().unwrap_or_else(|| before.source.clone());
        self.frame(source, now, |_| true, before)
    }

    /// The `wanted` chips' pictures, with effects and fades as they are `at` that time. The frame
    /// `before` must not be for a much later one.
    pub fn frame(
        &self,
        source: SourceFrame,
        at: Instant,
        wanted: impl Fn(&ChipSetup) -> bool,
        before: &Frame,
    ) -> Frame {
        let picture = |chip: &Arc<ChipSetup>| match before.picture_of(chip) {
            Some(old) if self.still_holds(old, before, &source, at) => {
                old.with(old.own_levels.clone())
            }
            old => {
                let new = self.layers.picture(chip, &source.console, at);
                match old.filter(|old| old.own_levels == new.levels) {
                    Some(old) => new.with(old.own_levels.clone()),
                    None => new,
                }
            }
        };
        let chips = self.layers.installation().chips.iter();
        let mut pictures = Vec::from_iter(chips.filter(|chip| wanted(chip)).map(picture));
        for supply in &self.layers.installation().supplies {
            supply::fit(supply, &mut pictures, before);
        }
        let (serial, came_about, due) = self.successor(before, &source, at);
        Frame {
            serial,
            at: came_about,
            due,
            changes_at: pictures.iter().filter_map(|picture| picture.changes_at).min(),
            dark: self.layers.master().is_dark(),
            pictures,
            source,
            revision: self.revision(),
        }
    }

    fn still_holds(
        &self,
        picture: &Picture,
        of: &Frame,
        source: &SourceFrame,
        at: Instant,
    ) -> bool {
        let (chip, old, new) = (picture.chip.index, &of.source.console, &source.console);
        let mut universes = self.layers.patch().universes_of(chip).iter();
        self.layers.chip_revisions[chip] <= of.revision
            && picture.changes_at.is_none_or(|changes_at| at < changes_at)
            && old.is_silent() == new.is_silent()
            && (Arc::ptr_eq(old, new) || universes.all(|universe| new.agrees_with(old, *universe)))
    }

    /// The serial number of the frame that follows `before`, when it came about, and when it is due.
    fn successor(
        &self,
        before: &Frame,
        source: &SourceFrame,
        at: Instant,
    ) -> (u64, Instant, Instant) {
        let moved_at = before.changes_at.filter(|first| *first <= at);
        let ticks = moved_at.map_or(0, |first| 1 + (at - first).div_duration_f64(TICK) as u64);
        let (layers, tick) = (&self.layers, self.layers.tick_after(at) - TICK);
        let causes = [
            (source.serial().saturating_sub(before.source.serial()), source.console.at, source.due),
            (u64::from(layers.revision > before.revision), layers.changed_at, layers.changed_at),
            (ticks, tick, tick),
        ];
        let causes = causes.into_iter().filter(|(frames, ..)| *frames > 0);
        let latest = causes
            .reduce(|one, other| (one.0.max(other.0), one.1.max(other.1), one.2.max(other.2)));
        let (frames, came_about, due) = latest.unwrap_or((0, before.at, before.due));
        (before.serial + frames, came_about, due)
    }
}
