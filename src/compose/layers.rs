//! Everything that a picture is made from, apart from the sources' frames and the time.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rangemap::RangeSet;
use serde::Serialize;
use utoipa::ToSchema;

use super::canvas::{Canvas, Over, TO_THE_END};
use super::color::Color;
use super::effect::Pattern;
use super::finish::{Master, dim};
use super::fixture::chart::Shows;
use super::fixture::{Fixture, Motion};
use super::frame::{Picture, SourceFrame};
use super::look::{Fade, KeptEffect, Look};
use super::manual::{Assignment, ManualLayer};
use super::playback::Content;
use super::space::Space;
use super::stand_ins::{OnLoss, StandIns};
use super::target::{Renames, Target, new_name};
use crate::base::units::{FULL, Level, Universe, overlap};
use crate::config::{ChipSetup, Installation};
use crate::input::ConsoleFrame;
use crate::input::merge::{Presence, Purpose};
use crate::input::patch::Patch;

/// The pace of fades and effects.
pub const TICK: Duration = Duration::from_millis(25);
const IDENTIFY_BLINK: Duration = Duration::from_millis(400);
/// A quarter is plain to see, and spares a supply that was not sized for white.
const IDENTIFY_LEVEL: Level = FULL / 4;
const WHOLE: Range<usize> = 0..TO_THE_END;

/// Each from 0 to 1, by its zone's name. The others are at 1.
pub type Dimmers = BTreeMap<String, f64>;

/// Who decides what a chip or a zone shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = Control)]
pub enum ControlledBy {
    Console,
    Manual,
    Player,
    /// It shows its start-up look, its last picture or the look for a lost source.
    Nobody,
}

#[derive(Clone, Debug)]
struct Blink {
    time: Range<Instant>,
    /// Of a matrix, this one alone is lit instead, steadily.
    led: Option<u16>,
}

/// It is cheap to clone, and a clone does not change.
#[derive(Clone, Debug)]
pub struct Layers {
    space: Arc<Space>,
    stand_ins: Arc<StandIns>,
    manual: Arc<ManualLayer>,
    /// When each blinks. A chip's own entry outranks the one for all.
    identify: BTreeMap<Target, Blink>,
    dimmers: Arc<Dimmers>,
    /// By zone, the level that its dimmer last faded from.
    dimmer_fades: BTreeMap<String, (f64, Fade)>,
    master: Master,
    /// The ticks count from here.
    pub started_at: Instant,
    pub(super) changed_at: Instant,
    pub(super) revision: u64,
    /// The revision that last concerned each chip.
    pub(super) chip_revisions: Vec<u64>,
}

impl Layers {
    pub fn new(installation: Arc<Installation>, now: Instant) -> Self {
        Self::over(Arc::new(Space::new(installation)), now)
    }

    /// The same installation with nothing on it.
    pub fn bare(&self, now: Instant) -> Self {
        Self::over(self.space.clone(), now)
    }

    fn over(space: Arc<Space>, now: Instant) -> Self {
        Self {
            chip_revisions: vec![1; space.canvases.len()],
            space,
            stand_ins: Arc::new(StandIns::none(now)),
            manual: Arc::default(),
            identify: BTreeMap::new(),
            dimmers: Arc::default(),
            dimmer_fades: BTreeMap::new(),
            master: Master::default(),
            started_at: now,
            changed_at: now,
            revision: 1,
        }
    }

    /// Lays the same commands over another installation.
    pub fn reinstall(&mut self, installation: Arc<Installation>, renames: &Renames, now: Instant) {
        let identify = std::mem::take(&mut self.identify).into_iter();
        self.identify = identify
            .filter_map(|(target, blink)| Some((target.after(renames, &installation)?, blink)))
            .collect();
        let dimmers = self
            .dimmers
            .iter()
            .filter_map(|(zone, level)| Some((new_name(zone, &renames.zones)?, *level)));
        self.dimmers = Arc::new(dimmers.collect());
        self.chip_revisions.resize(installation.chips.len(), 0);
        self.space = Arc::new(Space::new(installation));
        Arc::make_mut(&mut self.manual).reinstall(&self.space, renames);
        self.revise(&Target::All, now);
    }

    fn revise(&mut self, target: &Target, now: Instant) {
        (self.revision, self.changed_at) = (self.revision + 1, now);
        for chip in target.chips(&self.space.installation) {
            self.chip_revisions[chip] = self.revision;
        }
    }

    pub fn installation(&self) -> &Arc<Installation> {
        &self.space.installation
    }

    pub fn patch(&self) -> &Patch {
        &self.space.patch
    }

    pub fn master(&self) -> Master {
        self.master
    }

    pub fn set_master(&mut self, master: Master, now: Instant) {
        self.master = master;
        self.revise(&Target::All, now);
    }

    pub fn dimmers(&self) -> &Arc<Dimmers> {
        &self.dimmers
    }

    pub fn dimmer(&self, zone: &str) -> f64 {
        self.dimmers.get(zone).copied().unwrap_or(1.0)
    }

    /// With whether it is on its way.
    fn dimmer_at(&self, zone: &str, at: Instant) -> (f64, bool) {
        match self.dimmer_fades.get(zone).filter(|(_, fade)| at < fade.end()) {
            Some((from, fade)) => {
                (from + (self.dimmer(zone) - from) * f64::from(fade.progress(at)), true)
            }
            None => (self.dimmer(zone), false),
        }
    }

    pub fn set_dimmers(&mut self, dimmers: Dimmers, now: Instant) {
        self.dimmers = Arc::new(dimmers);
        self.dimmer_fades.clear();
        self.revise(&Target::All, now);
    }

    /// Those of zones that have gone are kept until now, in case the edit is taken back.
    pub fn set_dimmer(&mut self, zone: String, level: f64, fade: Option<Fade>, now: Instant) {
        let from = self.dimmer_at(&zone, now).0;
        self.dimmer_fades.retain(|other, (_, fade)| *other != zone && now < fade.end());
        self.dimmer_fades.extend(fade.map(|fade| (zone.clone(), (from, fade))));
        let dimmers = Arc::make_mut(&mut self.dimmers);
        dimmers.insert(zone.clone(), level);
        dimmers.retain(|zone, level| *level < 1.0 && self.space.installation.zone(zone).is_some());
        self.revise(&Target::Zone(zone), now);
    }

    pub fn set_stand_ins(&mut self, stand_ins: StandIns, now: Instant) {
        self.stand_ins = Arc::new(stand_ins);
        self.revise(&Target::All, now);
    }

    /// A fade starts from what its pixels show at `now`.
    pub fn assign(&mut self, assignment: Assignment, source: &SourceFrame, now: Instant) {
        let space = self.space.clone();
        for chip in assignment
            .target
            .chips(&space.installation)
            .into_iter()
            .filter(|_| assignment.fade.is_some())
        {
            let (chip, canvas) = (&space.installation.chips[chip], &space.canvases[chip]);
            let picture = self.capture(chip, source, now);
            for placement in assignment.placements_on(canvas) {
                Arc::make_mut(&mut self.manual).fade_from(
                    chip.name(),
                    canvas,
                    &placement.extent,
                    &picture,
                    now,
                );
            }
        }
        self.revise(&assignment.target, now);
        Arc::make_mut(&mut self.manual).assign(assignment, &space);
    }

    /// Blinks it over everything else.
    pub fn identify(&mut self, target: Target, time: Range<Instant>, led: Option<u16>) {
        if target == Target::All {
            self.identify.clear();
        }
        self.revise(&target, time.start);
        self.identify.insert(target, Blink { time, led });
    }

    /// Since when it has been blinking, if it is.
    pub fn identifying_since(&self, target: &Target, now: Instant) -> Option<Instant> {
        let Blink { time, .. } = self.identify.get(target).or(self.identify.get(&Target::All))?;
        (now < time.end).then_some(time.start)
    }

    /// Its pieces of the pixel space, each with its chip's canvas.
    fn extents_of(&self, target: &Target) -> impl Iterator<Item = (&Canvas, Range<usize>)> {
        let (chips, over) = (target.chips(&self.space.installation), target.over());
        chips.into_iter().map(|chip| &self.space.canvases[chip]).flat_map(move |canvas| {
            canvas
                .placements(&over, &WHOLE)
                .into_iter()
                .map(move |placement| (canvas, placement.extent))
        })
    }

    pub fn hears_console(&self, target: &Target, console: &ConsoleFrame) -> bool {
        self.extents_of(target).any(|(canvas, extent)| {
            let universes = &canvas.universes[extent.start - canvas.pixels.start..][..extent.len()];
            universes
                .chunk_by(PartialEq::eq)
                .filter_map(|run| run[0])
                .chain(self.fixtures_over(canvas, &extent).map(|fixture| fixture.setup.universe()))
                .any(|universe| console.is_live(universe))
        })
    }

    pub fn fixtures(&self) -> &[Fixture] {
        &self.space.fixtures
    }

    /// Those that have any of these pixels, from the top.
    fn fixtures_over(
        &self,
        canvas: &Canvas,
        pixels: &Range<usize>,
    ) -> impl Iterator<Item = &Fixture> {
        self.space.fixtures_on(canvas.chip).rev().filter(|fixture| {
            let placements = canvas.placements(&fixture.target.over(), &WHOLE);
            placements.iter().any(|placement| !overlap(&placement.extent, pixels).is_empty())
        })
    }

    /// Whether its console's levels, or the loss of that console alone, are what keeps its pixels dark.
    pub fn is_held_dark_by(&self, fixture: &Fixture, source: &SourceFrame) -> bool {
        let Some((levels, presence)) = fixture.heard(source) else { return false };
        let is_dark = match (presence, &self.stand_ins.on_loss) {
            (Presence::Live, _) | (_, OnLoss::Hold) => fixture.is_dark_at(levels),
            (_, OnLoss::Color(Color::BLACK)) => {
                self.hears_console(&fixture.target, &source.console)
            }
            _ => false,
        };
        let is_seen = |(canvas, extent): (&Canvas, Range<usize>)| {
            let above = self
                .fixtures_over(canvas, &extent)
                .take_while(|other| !std::ptr::eq(*other, fixture));
            let own_light = |other: &&Fixture| {
                other.heard(source).is_some_and(|(levels, _)| other.shows(levels) != Shows::Beneath)
            };
            let placements = above
                .filter(own_light)
                .flat_map(|other| canvas.placements(&other.target.over(), &WHOLE));
            let covered = RangeSet::from_iter(placements.map(|placement| placement.extent));
            covered.gaps(&extent).any(|pixels| !self.manual.hides(&pixels))
        };
        is_dark && self.extents_of(&fixture.target).any(is_seen)
    }

    /// In part or in whole. A fixture that only dims it does not.
    pub fn console_hides_player(&self, source: &SourceFrame) -> bool {
        let hides = |fixture: &Fixture| {
            fixture.heard(source).is_some_and(|(levels, _)| {
                fixture.shows(levels) != Shows::Beneath || fixture.is_dark_at(levels)
            })
        };
        source.console.live_universes(Purpose::Pixels) > 0 || self.fixtures().iter().any(hides)
    }

    /// The universes that a chip's picture depends on.
    pub(super) fn universes_of(&self, chip: usize) -> impl Iterator<Item = Universe> {
        let of_fixtures = self.space.fixtures_on(chip).map(|fixture| fixture.setup.universe());
        self.patch().universes_of(chip).iter().copied().chain(of_fixtures)
    }

    pub fn controlled_by(&self, target: &Target, source: &SourceFrame) -> ControlledBy {
        if self.extents_of(target).any(|(_, extent)| self.manual.holds(&extent)) {
            ControlledBy::Manual
        } else if self.hears_console(target, &source.console) {
            ControlledBy::Console
        } else if source.is_playing() {
            ControlledBy::Player
        } else {
            ControlledBy::Nobody
        }
    }

    /// The one command whose look covers all of it, if there is one.
    pub fn manual_on(&self, target: &Target) -> Option<&Assignment> {
        let mut all = self.extents_of(target).map(|(_, extent)| self.manual.covering(&extent));
        let first = all.next()??;
        all.all(|other| other.is_some_and(|other| Arc::ptr_eq(first, other))).then_some(first)
    }

    /// One that shows on it, by hand, from a fixture or from its start-up look.
    pub fn pattern_on(&self, target: &Target, source: &SourceFrame) -> Option<Pattern> {
        self.extents_of(target).find_map(|(canvas, extent)| {
            self.manual.pattern_on(canvas, &extent).or_else(|| {
                let mut fixtures = self
                    .fixtures_over(canvas, &extent)
                    .filter_map(|fixture| Some(fixture.shows(fixture.heard(source)?.0)));
                match fixtures
                    .find(|shows| *shows != Shows::Beneath)
                    .filter(|_| !self.manual.hides(&extent))
                {
                    Some(Shows::Effect(pattern)) => return Some(pattern),
                    Some(_) => return None,
                    None => {}
                }
                let chip = (self.space.installation.chips[canvas.chip].name(), canvas);
                let look = self.stand_ins.startup_look(chip, self.patch(), &source.console)?;
                look.pattern_on(canvas, &extent)
                    .filter(|_| !self.manual.hides(&extent) && !source.is_playing())
            })
        })
    }

    /// The chip's layers in one picture, before the dimmers and without the identifying blink.
    pub fn capture(&self, chip: &ChipSetup, source: &SourceFrame, at: Instant) -> Arc<[Level]> {
        self.paint(chip, source, at).0
    }

    /// The effects that move in that picture, by hand or from a scene beneath.
    pub fn capture_effects(
        &self,
        chip: &ChipSetup,
        source: &SourceFrame,
        at: Instant,
    ) -> Vec<KeptEffect> {
        let canvas = &self.space.canvases[chip.index];
        let look = match source.player.as_ref().map(|frame| &frame.content) {
            None | Some(Content::Nothing) => {
                self.stand_ins.startup_look((chip.name(), canvas), self.patch(), &source.console)
            }
            Some(Content::Scene(scene, since))
                if !self.hears_console(&Target::Chip(chip.name().into()), &source.console) =>
            {
                scene.get(chip.name()).map(|scene| Look::Scene(scene.clone(), *since))
            }
            Some(_) => None,
        };
        let beneath = |pixels: &Range<usize>| {
            look.iter()
                .flat_map(|look| look.effects(canvas, (&Over::Chip, &WHOLE), pixels, at))
                .collect()
        };
        self.manual.effects(canvas, beneath, at)
    }

    /// What the chip is to show, apart from its supply.
    pub(super) fn picture(
        &self,
        chip: &Arc<ChipSetup>,
        source: &SourceFrame,
        at: Instant,
    ) -> Picture {
        let ((mut levels, motion), canvas) =
            (self.paint(chip, source, at), &self.space.canvases[chip.index]);
        let (picture, mut is_effect) = (
            Arc::make_mut(&mut levels),
            motion.moves_from.is_some_and(|from| from < self.tick_after(at)),
        );
        let mut changes_at = motion.moves_from.map(|from| self.tick_after(from.max(at)));
        if !self.identify.is_empty() && self.paint_blinks(chip, picture, at) {
            changes_at = Some(self.tick_after(at));
        }
        for zone in &canvas.zones {
            let (level, is_fading) = self.dimmer_at(&zone.name, at);
            if is_fading {
                (changes_at, is_effect) = (Some(self.tick_after(at)), true);
            }
            for placement in canvas.placements_in(zone, &WHOLE).iter().filter(|_| level < 1.0) {
                dim(picture[canvas.levels_of(&placement.extent)].iter_mut(), level);
            }
        }
        let led = self.lone_led_of(chip, at);
        if led.is_some() {
            // The first level stands in for it, so that the master and the limits hold.
            picture.fill(0);
            picture[0] = FULL;
        }
        let own_factor = self.space.finishes[chip.index].apply(self.master, picture);
        let lone_led = led.map(|led| (led, picture[0]));
        let (changes_at, wash) = (changes_at.into_iter().chain(motion.flips_at).min(), motion.wash);
        Picture {
            changes_at,
            is_effect,
            wash,
            is_strobing: motion.flips_at.is_some(),
            lone_led,
            own_factor,
            ..Picture::still(chip.clone(), levels)
        }
    }

    fn lone_led_of(&self, chip: &ChipSetup, at: Instant) -> Option<u16> {
        let (_, blink) = self
            .identify
            .iter()
            .find(|(target, _)| matches!(target, Target::Chip(name) if name == chip.name()))?;
        blink.led.filter(|led| at < blink.time.end && usize::from(*led) < chip.settings.model.leds)
    }

    /// Returns whether there are any.
    fn paint_blinks(&self, chip: &ChipSetup, picture: &mut [Level], at: Instant) -> bool {
        let (canvas, mut blinks) = (&self.space.canvases[chip.index], false);
        let zones = canvas.zones.iter().map(|zone| Target::Zone(zone.name.clone()));
        for target in [Target::Chip(chip.name().to_owned())]
            .into_iter()
            .chain(zones.filter(|zone| self.identify.contains_key(zone)))
        {
            let Some(since) = self.identifying_since(&target, at) else { continue };
            let is_lit = ((at - since).div_duration_f32(IDENTIFY_BLINK) as u32).is_multiple_of(2);
            for placement in canvas.placements(&target.over(), &WHOLE) {
                picture[canvas.levels_of(&placement.extent)].fill(if is_lit {
                    IDENTIFY_LEVEL
                } else {
                    0
                });
            }
            blinks = true;
        }
        blinks
    }

    /// All chips move on the same ticks.
    pub(super) fn tick_after(&self, at: Instant) -> Instant {
        let into_tick = (at - self.started_at).as_nanos() % TICK.as_nanos();
        at + TICK - Duration::from_nanos(into_tick as u64)
    }

    fn paint(&self, chip: &ChipSetup, source: &SourceFrame, at: Instant) -> (Arc<[Level]>, Motion) {
        let canvas = &self.space.canvases[chip.index];
        let mut levels: Arc<[Level]> = std::iter::repeat_n(0, canvas.levels()).collect();
        let (picture, mut motion, chip) =
            (Arc::make_mut(&mut levels), Motion::default(), (chip.name(), canvas));
        if !self.manual.hides(&canvas.pixels) {
            motion.moves_from = self.paint_sources(chip, source, picture, at);
            for fixture in self.space.fixtures_on(canvas.chip) {
                fixture.paint(chip, (source, &self.stand_ins), (picture, &mut motion), at);
            }
        }
        if self.manual.paint(chip.0, canvas, picture, at) {
            motion.moves_from = Some(at);
        }
        (levels, motion)
    }

    /// The player lies over what stands in for consoles, and under those that are live. Returns from
    /// when the picture moves.
    fn paint_sources(
        &self,
        chip: (&str, &Canvas),
        source: &SourceFrame,
        picture: &mut [Level],
        at: Instant,
    ) -> Option<Instant> {
        let (patch, console, index) = (self.patch(), &source.console, chip.1.chip);
        let Some(player) = source.player.as_ref().filter(|frame| frame.shows_anything()) else {
            return self.paint_console(chip, console, picture, at);
        };
        let live = Vec::from_iter(
            patch.universes_of(index).iter().filter(|universe| console.is_live(**universe)),
        );
        let hides = player.hides(chip, at);
        let beneath_moves = if hides && live.is_empty() {
            None
        } else {
            self.paint_console(chip, console, picture, at)
        };
        let heard = if live.is_empty() { Vec::new() } else { picture.to_vec() };
        let moves = player.paint(chip, patch, picture, at);
        for levels in live.into_iter().flat_map(|universe| patch.fed_by(*universe, index)) {
            picture[levels.clone()].copy_from_slice(&heard[levels]);
        }
        moves.then_some(at).or(beneath_moves.filter(|_| !hides))
    }

    fn paint_console(
        &self,
        chip: (&str, &Canvas),
        console: &ConsoleFrame,
        picture: &mut [Level],
        at: Instant,
    ) -> Option<Instant> {
        let (canvas, patch) = (chip.1, self.patch());
        if let Some(look) = self.stand_ins.startup_look(chip, patch, console) {
            look.cover(canvas, picture, at);
            return look.is_moving().then_some(at);
        }
        patch.paint(canvas.chip, |universe| Some(&console.get(universe)?.slots), picture);
        self.stand_ins.paint_losses(chip, patch, console, picture, at)
    }

    #[cfg(test)]
    pub fn manual_commands_remembered(&self) -> usize {
        self.manual.remembered()
    }
}
