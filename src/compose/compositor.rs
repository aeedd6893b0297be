//! Composes frames for whoever asks, on their own thread and with no lock. Only chips whose layers,
//! universes or time have changed since an earlier frame are painted again.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::frame::{Frame, Picture, SourceFrame};
use super::layers::{Layers, TICK};
use super::playback::{Content, Playback, PlayerFrame};
use super::supply;
use crate::config::ChipSetup;
use crate::input::DelayLine;
use crate::input::merge::Purpose;

/// All that is known at one moment of the pictures to come. It does not change.
#[derive(Clone, Debug)]
pub struct Compositor {
    pub layers: Arc<Layers>,
    pub console: Arc<DelayLine>,
    pub player: Arc<Playback>,
}

impl Compositor {
    /// It rises with each command that may change a picture.
    pub fn revision(&self) -> u64 {
        self.layers.revision
    }

    /// With nothing from a console or the player.
    pub fn of(layers: Arc<Layers>, now: Instant) -> Self {
        Self { layers, console: Arc::new(DelayLine::new(now)), player: Arc::default() }
    }

    pub fn source_at(&self, now: Instant) -> SourceFrame {
        let (console, player) = (self.console.due_at(now).clone(), self.player_from(now).first());
        let due = self.console.from(now).next().map_or(now, |(due, _)| due);
        let due = player.map_or(due, |(at, _)| due.max(now.min(*at)));
        SourceFrame { due, console, player: player.map(|(_, frame)| frame.clone()) }
    }

    /// All that are known to follow the `lit` one. Only the first may be due already.
    pub fn sources_after(&self, lit: &SourceFrame, now: Instant) -> Vec<SourceFrame> {
        let horizon = self.player_foresight().map(|foresight| now + foresight);
        let of_console =
            self.console.from(now).filter(|(_, frame)| frame.serial > lit.console.serial);
        let mut changes = Vec::from_iter(of_console.map(|(due, frame)| (due, Some(frame), None)));
        let of_player = self.player_from(now).iter().filter(|(due, frame)| {
            frame.serial > lit.player_serial() && horizon.is_none_or(|horizon| *due <= horizon)
        });
        changes.extend(
            of_player
                .filter(|_| self.player_matters())
                .map(|(due, frame)| (*due, None, Some(frame))),
        );
        changes.sort_by_key(|(due, ..)| *due);

        let (mut sources, mut source) = (Vec::new(), lit.clone());
        for (due, console, player) in changes {
            let (console, player) =
                (console.cloned().unwrap_or(source.console), player.cloned().or(source.player));
            source = SourceFrame { due, console, player };
            sources.pop_if(|_| due <= now);
            sources.push(source.clone());
        }
        sources
    }

    /// When there will be another source, even without news.
    pub fn next_source_at(&self, now: Instant) -> Option<Instant> {
        let foresight = self.player_foresight().filter(|_| self.player_matters())?;
        let (due, _) = self.player.iter().find(|(due, _)| *due > now + foresight)?;
        due.checked_sub(foresight)
    }

    fn player_from(&self, now: Instant) -> &[(Instant, Arc<PlayerFrame>)] {
        &self.player[self.player.partition_point(|(due, _)| *due <= now).saturating_sub(1)..]
    }

    /// Writing further ahead than a live console's frames are known would hold those up.
    fn player_foresight(&self) -> Option<Duration> {
        (!self.player.is_empty() && self.console.newest().live_universes(Purpose::Fixtures) > 0)
            .then(|| self.console.delay())
    }

    /// Its frames would only disturb those of a console that covers them.
    fn player_matters(&self) -> bool {
        let is_sequence = |(_, frame): &(Instant, Arc<PlayerFrame>)| {
            matches!(frame.content, Content::Channels(_))
        };
        !self.player.iter().all(is_sequence)
            || self.console.newest().live_universes(Purpose::Pixels)
                < self.layers.patch().pixel_universes()
    }

    /// What every chip is to show at `now`.
    pub fn frame_at(&self, now: Instant, before: &Frame) -> Frame {
        self.frame(self.source_at(now), now, |_| true, before)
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
                let new = self.layers.picture(chip, &source, at);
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
        let mut universes = self.layers.universes_of(chip);
        self.layers.chip_revisions[chip] <= of.revision
            && picture.changes_at.is_none_or(|changes_at| at < changes_at)
            && match (&of.source.player, &source.player) {
                (Some(old), Some(new)) => old.looks_like(new),
                (old, new) => old.is_none() && new.is_none(),
            }
            && old.is_silent() == new.is_silent()
            && (Arc::ptr_eq(old, new) || universes.all(|universe| new.agrees_with(old, universe)))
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
        let is_of_console = source.console.serial > before.source.console.serial;
        let arrived = if is_of_console { source.console.at } else { source.due };
        let causes = [
            (source.serial().saturating_sub(before.source.serial()), arrived, source.due),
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
