//! Everything that a picture is made from, apart from the console's frame and the time.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::Serialize;
use utoipa::ToSchema;

use super::canvas::Canvas;
use super::color::Color;
use super::finish::{Curves, Finish, Master};
use super::frame::Picture;
use super::look::{Fade, Look, Scene, blend};
use super::manual::{Assignment, ManualLayer, Renames, new_name};
use super::pattern::{Effect, Pattern};
use crate::base::units::{FULL, Level};
use crate::config::{ChipSetup, Installation};
use crate::input::ConsoleFrame;
use crate::input::merge::Presence;
use crate::input::patch::Patch;

/// The pace of fades and effects.
pub const TICK: Duration = Duration::from_millis(25);
const IDENTIFY_BLINK: Duration = Duration::from_millis(400);
/// A quarter is plain to see, and spares a supply that was not sized for white.
const IDENTIFY_LEVEL: Level = FULL / 4;
/// What the demo's chips show, in turn.
const DEMO: [Pattern; 5] =
    [Pattern::Rainbow, Pattern::Comet, Pattern::Rainbow, Pattern::Twinkle, Pattern::Wipe];

/// Who decides what a chip shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = Control)]
pub enum ControlledBy {
    Console,
    Manual,
    /// It shows its start-up look, its last picture or the look for a lost source.
    Nobody,
}

/// What shows where there is no console.
#[derive(Clone, Debug, Default)]
pub struct StandIns {
    /// On each chip, until a console speaks to it.
    pub startup_scene: Option<Scene>,
    /// The chips that play the demo until any console speaks, by their place.
    pub demo_chips: Vec<bool>,
    pub on_loss: OnLoss,
    pub loss_after: Duration,
    pub loss_fade: Duration,
}

#[derive(Clone, Debug, Default)]
pub enum OnLoss {
    #[default]
    Hold,
    Color(Color),
    /// Chips that it lacks hold.
    Scene(Scene),
}

/// What follows from the installation alone.
#[derive(Debug)]
struct Space {
    installation: Arc<Installation>,
    patch: Patch,
    chips: Vec<(Canvas, Finish)>,
}

impl Space {
    fn new(installation: Arc<Installation>) -> Self {
        let (patch, mut curves) = (Patch::compile(&installation.patches), Curves::default());
        let chips = installation.chips.iter().map(|chip| {
            let (colors, mut universes) = (chip.order.colors(), vec![None; chip.pixels()]);
            for universe in patch.universes_of(chip.index) {
                for levels in patch.fed_by(*universe, chip.index) {
                    universes[levels.start / colors..levels.end.div_ceil(colors)]
                        .fill(Some(*universe));
                }
            }
            let (curve, power) = (curves.get(chip.settings.gamma), chip.description.power);
            (
                Canvas { pixels: chip.range(), colors, universes, seed: chip.index as u32 },
                Finish { curve, power, most_steps: chip.most_steps() },
            )
        });
        Self { chips: chips.collect(), installation, patch }
    }
}

/// It is cheap to clone, and a clone does not change.
#[derive(Clone, Debug)]
pub struct Layers {
    space: Arc<Space>,
    stand_ins: Arc<StandIns>,
    manual: Arc<ManualLayer>,
    /// When each chip blinks, with `None` for those not named.
    identify: BTreeMap<Option<String>, Range<Instant>>,
    master: Master,
    /// The demo and the ticks count from here.
    started_at: Instant,
    pub(super) changed_at: Instant,
    pub(super) revision: u64,
    /// The revision that last concerned each chip.
    pub(super) chip_revisions: Vec<u64>,
}

impl Layers {
    pub fn new(installation: Arc<Installation>, master: Master, now: Instant) -> Self {
        Self {
            chip_revisions: vec![1; installation.chips.len()],
            space: Arc::new(Space::new(installation)),
            stand_ins: Arc::default(),
            manual: Arc::default(),
            identify: BTreeMap::new(),
            master,
            started_at: now,
            changed_at: now,
            revision: 1,
        }
    }

    /// Lays the same commands over another installation.
    pub fn reinstall(&mut self, installation: Arc<Installation>, renames: &Renames, now: Instant) {
        Arc::make_mut(&mut self.manual).reinstall(&installation, renames);
        let renamed = |(chip, time): (Option<String>, Range<Instant>)| match chip {
            Some(old) => Some((Some(new_name(&old, renames)?), time)),
            None => Some((None, time)),
        };
        self.identify =
            std::mem::take(&mut self.identify).into_iter().filter_map(renamed).collect();
        self.chip_revisions.resize(installation.chips.len(), 0);
        self.space = Arc::new(Space::new(installation));
        self.revise(None, now);
    }

    fn revise(&mut self, chip: Option<&str>, now: Instant) {
        (self.revision, self.changed_at) = (self.revision + 1, now);
        match chip.map(|name| self.space.installation.chip(name)) {
            Some(chip) => {
                chip.into_iter().for_each(|chip| self.chip_revisions[chip.index] = self.revision)
            }
            None => self.chip_revisions.fill(self.revision),
        }
    }

    pub fn installation(&self) -> &Installation {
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
        self.revise(None, now);
    }

    pub fn set_stand_ins(&mut self, stand_ins: StandIns, now: Instant) {
        self.stand_ins = Arc::new(stand_ins);
        self.revise(None, now);
    }

    /// A fade starts from what its pixels show at `now`.
    pub fn assign(&mut self, assignment: Assignment, console: &ConsoleFrame, now: Instant) {
        let space = self.space.clone();
        for chip in
            assignment.chips(&space.installation).iter().filter(|_| assignment.fade.is_some())
        {
            let (pixels, picture) = (assignment.extent_on(chip), self.capture(chip, console, now));
            if !pixels.is_empty() {
                Arc::make_mut(&mut self.manual).fade_from(
                    chip.name(),
                    &space.chips[chip.index].0,
                    &pixels,
                    &picture,
                    now,
                );
            }
        }
        self.revise(assignment.chip.as_deref(), now);
        Arc::make_mut(&mut self.manual).assign(assignment, &space.installation);
    }

    /// Blinks a chip, or with `None` all of them, over everything else.
    pub fn identify(&mut self, chip: Option<&str>, time: Range<Instant>) {
        if chip.is_none() {
            self.identify.clear();
        }
        self.revise(chip, time.start);
        self.identify.insert(chip.map(str::to_owned), time);
    }

    /// Since when the chip has been blinking, if it is.
    pub fn identifying_since(&self, chip: &ChipSetup, now: Instant) -> Option<Instant> {
        let own = self
            .identify
            .iter()
            .rfind(|(name, _)| name.as_deref().is_none_or(|name| name == chip.name()));
        own.filter(|(_, time)| now < time.end).map(|(_, time)| time.start)
    }

    pub fn hears_console(&self, chip: &ChipSetup, console: &ConsoleFrame) -> bool {
        self.patch().universes_of(chip.index).iter().any(|universe| console.is_live(*universe))
    }

    pub fn controlled_by(&self, chip: &ChipSetup, console: &ConsoleFrame) -> ControlledBy {
        if self.manual.holds(&chip.range()) {
            ControlledBy::Manual
        } else if self.hears_console(chip, console) {
            ControlledBy::Console
        } else {
            ControlledBy::Nobody
        }
    }

    /// The chip's layers in one picture, before the master and without the identifying blink.
    pub fn capture(&self, chip: &ChipSetup, console: &ConsoleFrame, at: Instant) -> Arc<[Level]> {
        self.paint(chip, console, at).0
    }

    pub(super) fn picture(
        &self,
        chip: &Arc<ChipSetup>,
        console: &ConsoleFrame,
        at: Instant,
    ) -> Picture {
        let (mut levels, mut changes_at) = self.paint(chip, console, at);
        let (picture, is_effect) = (
            Arc::make_mut(&mut levels),
            changes_at.is_some_and(|next| next <= self.tick_after(at)),
        );
        if let Some(since) = self.identifying_since(chip, at) {
            let is_lit = ((at - since).div_duration_f32(IDENTIFY_BLINK) as u32).is_multiple_of(2);
            picture.fill(if is_lit { IDENTIFY_LEVEL } else { 0 });
            changes_at = Some(self.tick_after(at));
        }
        let limited = self.space.chips[chip.index].1.apply(self.master, picture);
        Picture { chip: chip.clone(), levels, changes_at, is_effect, limited }
    }

    /// All chips move on the same ticks.
    pub(super) fn tick_after(&self, at: Instant) -> Instant {
        let into_tick = (at - self.started_at).as_nanos() % TICK.as_nanos();
        at + TICK - Duration::from_nanos(into_tick as u64)
    }

    fn paint(
        &self,
        chip: &ChipSetup,
        console: &ConsoleFrame,
        at: Instant,
    ) -> (Arc<[Level]>, Option<Instant>) {
        let canvas = &self.space.chips[chip.index].0;
        let mut levels: Arc<[Level]> = std::iter::repeat_n(0, canvas.levels()).collect();
        let (picture, mut moves_from) = (Arc::make_mut(&mut levels), None);
        if !self.manual.hides(&canvas.pixels) {
            if let Some(look) = self.startup_look(chip, console) {
                look.cover(canvas, picture, at);
                moves_from = look.is_moving().then_some(at);
            } else {
                self.patch().paint(
                    chip.index,
                    |universe| Some(&console.get(universe)?.slots),
                    picture,
                );
                moves_from = self.paint_losses(chip, console, picture, at);
            }
        }
        if self.manual.paint(chip.name(), canvas, picture, at) {
            moves_from = Some(at);
        }
        (levels, moves_from.map(|from| self.tick_after(from.max(at))))
    }

    fn startup_look(&self, chip: &ChipSetup, console: &ConsoleFrame) -> Option<Look> {
        if self
            .patch()
            .universes_of(chip.index)
            .iter()
            .any(|universe| console.get(*universe).is_some())
        {
            return None;
        }
        let StandIns { startup_scene, demo_chips, .. } = &*self.stand_ins;
        let demo = Effect {
            pattern: DEMO[chip.index % DEMO.len()],
            color: None,
            speed: 1.0,
            since: self.started_at,
        };
        let plays_demo = demo_chips.get(chip.index) == Some(&true) && console.is_silent();
        let in_scene = startup_scene.as_ref().and_then(|scene| scene.get(chip.name()));
        in_scene.cloned().map(Look::Pixels).or(plays_demo.then_some(Look::Effect(demo)))
    }

    /// Fades the pixels of lost universes over to their look. Returns the start of the first fade
    /// that is not over.
    fn paint_losses(
        &self,
        chip: &ChipSetup,
        console: &ConsoleFrame,
        picture: &mut [Level],
        at: Instant,
    ) -> Option<Instant> {
        let StandIns { on_loss, loss_after, loss_fade, .. } = &*self.stand_ins;
        let look = match on_loss {
            OnLoss::Hold => return None,
            OnLoss::Color(color) => Look::Solid(*color),
            OnLoss::Scene(scene) => Look::Pixels(scene.get(chip.name())?.clone()),
        };
        let (mut goal, mut moves_from) = (Vec::new(), None);
        for universe in self.patch().universes_of(chip.index) {
            let Some(Presence::Lost(since)) = console.get(*universe).map(|heard| heard.presence)
            else {
                continue;
            };
            if goal.is_empty() {
                goal.resize(picture.len(), 0);
                look.cover(&self.space.chips[chip.index].0, &mut goal, at);
            }
            let fade = Fade { start: since + *loss_after, length: *loss_fade };
            for levels in self.patch().fed_by(*universe, chip.index) {
                blend(&mut picture[levels.clone()], &goal[levels], fade.progress(at));
            }
            moves_from =
                moves_from.into_iter().chain((at < fade.end()).then_some(fade.start)).min();
        }
        moves_from
    }

    #[cfg(test)]
    pub fn manual_commands_remembered(&self) -> usize {
        self.manual.remembered()
    }
}
