//! What commands have made of the light: the layers and the scenes. It does no I/O.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::command::LightCommand;
use super::demo;
use super::refusal::Refusal;
use super::renames::renames;
use super::requests::seconds;
use super::scene::{self, MAX_EFFECTS, MAX_SCENES, Scene};
use super::store::SavedState;
use crate::base::fields::{Fault, Faults, Field};
use crate::base::units::Led;
use crate::compose::{
    self, Assignment, ChipScene, Color, Fade, Layers, Look, Pixels, SourceFrame, StandIns,
    TO_THE_END, Target,
};
use crate::config::settings::OnLoss;
use crate::config::{Config, check_name};
use crate::input::{NodeEvent, NodeOverrides};

/// The scene that ArtAddress records and falls back on.
pub const FAILSAFE_SCENE: &str = "Art-Net failsafe";
const IDENTIFY_SECONDS: f64 = 5.0;

/// What a change has left to be saved.
#[derive(Debug, PartialEq)]
pub enum Unsaved {
    Nothing,
    Master,
    /// With its new level.
    Dimmer(f64),
    Overrides,
    /// With what it was before.
    Scene(String, Option<Scene>),
}

pub struct Lights {
    pub config: Arc<Config>,
    pub layers: Layers,
    pub scenes: Arc<BTreeMap<String, Scene>>,
    /// The scene last recalled, until manual control changes.
    pub recalled: Option<String>,
    pub overrides: Arc<NodeOverrides>,
    is_demo: bool,
}

impl Lights {
    pub fn new(config: Arc<Config>, saved: SavedState, is_demo: bool, now: Instant) -> Self {
        let mut layers = Layers::new(config.installation.clone(), now);
        layers.set_master(saved.master, now);
        layers.set_dimmers(saved.dimmers, now);
        let (scenes, overrides) = (Arc::new(saved.scenes), Arc::new(saved.overrides));
        let mut lights = Self { config, layers, scenes, recalled: None, overrides, is_demo };
        lights.derive_stand_ins(now);
        lights
    }

    /// Returns the scenes in which a chip or a zone has been renamed.
    pub fn configure(&mut self, config: Arc<Config>, now: Instant) -> Vec<String> {
        let (renames, mut changed) = (renames(&self.config, &config), Vec::new());
        for (name, scene) in Arc::make_mut(&mut self.scenes) {
            let moved = renames
                .chips
                .iter()
                .filter_map(|(old, new)| Some((new.clone(), scene.remove(old)?)));
            let moved: Vec<_> = moved.collect();
            let has_moved = !moved.is_empty();
            scene.extend(moved);
            let effects = scene.values_mut().flat_map(|chip| &mut chip.effects);
            let followed =
                effects.filter_map(|effect| effect.follow(&renames).then_some(())).count();
            changed.extend((has_moved || followed > 0).then(|| name.clone()));
        }
        // RDM could not end the blinking of a fixture that it no longer knows.
        let stays = |key: &String| config.installation.fixtures.iter().any(|new| new.key == *key);
        let gone = self.layers.fixtures().iter().filter(|fixture| !stays(&fixture.setup.key));
        for target in Vec::from_iter(gone.map(|fixture| fixture.target.clone())) {
            self.layers.identify(target, now..now, None);
        }
        self.layers.reinstall(config.installation.clone(), &renames, now);
        self.config = config;
        self.derive_stand_ins(now);
        changed
    }

    /// Manual control is not state, and stays.
    pub fn restore(&mut self, saved: SavedState, now: Instant) {
        self.layers.set_master(saved.master, now);
        self.layers.set_dimmers(saved.dimmers, now);
        (self.scenes, self.overrides) = (Arc::new(saved.scenes), Arc::new(saved.overrides));
        self.recalled = None;
        self.derive_stand_ins(now);
    }

    pub fn apply(
        &mut self,
        command: LightCommand,
        source: &SourceFrame,
        now: Instant,
    ) -> Result<Unsaved, Refusal> {
        match command {
            LightCommand::Master(change) => {
                self.layers.set_master(change.applied_to(self.layers.master())?, now);
                return Ok(Unsaved::Master);
            }
            LightCommand::Dimmer(zone, change) => {
                self.size_of(&Target::Zone(zone.clone()))?;
                let mut faults = Faults::default();
                faults.within(Field::named("brightness"), change.brightness, 0.0..=1.0);
                self.layers.set_dimmer(
                    zone,
                    faults.or(Some(change.brightness))?,
                    fade(change.fade_seconds, now)?,
                    now,
                );
                return Ok(Unsaved::Dimmer(change.brightness));
            }
            LightCommand::Manual(target, manual) => {
                let (look, fade) = (Some(manual.look(now)?), fade(manual.fade_seconds, now)?);
                let pixels = open_ended(manual.span(self.size_of(&target)?)?, manual.has_count());
                let brightness = manual.brightness.unwrap_or(1.0);
                self.assign(Assignment { target, pixels, look, brightness, fade }, source, now);
            }
            LightCommand::Release(target, release) => {
                let fade = fade(release.fade_seconds, now)?;
                let pixels =
                    open_ended(release.span(self.size_of(&target)?)?, release.count.is_some());
                self.assign(
                    Assignment { pixels, fade, ..Assignment::of(target, None) },
                    source,
                    now,
                );
            }
            LightCommand::Identify(target, identify) => {
                let time = seconds("seconds", identify.seconds.or(Some(IDENTIFY_SECONDS)))?;
                self.size_of(&target)?;
                let led = identify.led.map(|led| self.number_of(&target, led)).transpose()?;
                self.layers.identify(target, now..now + time, led);
            }
            LightCommand::CaptureScene(name, capture) => {
                return self.capture(name, capture.keep_effects, source, now);
            }
            LightCommand::RecallScene(name, recall) => {
                self.recall(name, fade(recall.fade_seconds, now)?, source, now)?
            }
            LightCommand::DeleteScene(name) => {
                self.scene(&name)?;
                return Ok(self.set_scene(name, None, now));
            }
        }
        Ok(Unsaved::Nothing)
    }

    pub fn handle_node_event(
        &mut self,
        event: NodeEvent,
        source: &SourceFrame,
        now: Instant,
    ) -> Result<Unsaved, Refusal> {
        match event {
            NodeEvent::Overrides(overrides) => {
                self.overrides = Arc::new(overrides);
                self.derive_stand_ins(now);
                Ok(Unsaved::Overrides)
            }
            NodeEvent::Locate(time) => {
                self.layers.identify(Target::All, time, None);
                Ok(Unsaved::Nothing)
            }
            NodeEvent::Identify(key, time) => {
                let fixture =
                    self.layers.fixtures().iter().find(|fixture| fixture.setup.key == key);
                if let Some(target) = fixture.map(|fixture| fixture.target.clone()) {
                    self.layers.identify(target, time, None);
                }
                Ok(Unsaved::Nothing)
            }
            NodeEvent::RecordFailsafeScene => {
                self.capture(FAILSAFE_SCENE.into(), false, source, now)
            }
        }
    }

    /// Stores a scene, or with `None` deletes it.
    pub fn set_scene(&mut self, name: String, scene: Option<Scene>, now: Instant) -> Unsaved {
        let scenes = Arc::make_mut(&mut self.scenes);
        let before = match scene {
            Some(scene) => scenes.insert(name.clone(), scene),
            None => scenes.remove(&name),
        };
        self.recalled.take_if(|recalled| !scenes.contains_key(recalled));
        self.derive_stand_ins(now);
        Unsaved::Scene(name, before)
    }

    pub(super) fn scene(&self, name: &str) -> Result<&Scene, Refusal> {
        self.scenes
            .get(name)
            .ok_or_else(|| Refusal::NotFound(format!("there is no scene named {name:?}")))
    }

    /// The pixels that a command must fit. One for every chip must fit the smallest.
    fn size_of(&self, target: &Target) -> Result<usize, Refusal> {
        let installation = &self.config.installation;
        Ok(match target {
            Target::Chip(name) => {
                installation.chip(name).ok_or_else(|| Refusal::no_chip(name))?.pixels()
            }
            Target::Zone(name) => {
                installation.zone(name).ok_or_else(|| Refusal::no_zone(name))?.pixels()
            }
            Target::All => {
                installation.chips.iter().map(|chip| chip.pixels()).min().unwrap_or(TO_THE_END - 1)
            }
        })
    }

    /// Among all those of a matrix, whatever its `map`.
    fn number_of(&self, target: &Target, led: Led) -> Result<u16, Vec<Fault>> {
        let grid = match target {
            Target::Chip(name) => {
                self.config.installation.chip(name).and_then(|chip| chip.settings.model.grid)
            }
            _ => None,
        };
        let refuse = |cause, remedy| vec![Fault::new(Field::named("led"), cause, remedy)];
        let grid = grid
            .ok_or_else(|| refuse("only a matrix has single LEDs".into(), "remove this".into()))?;
        let mut faults = Faults::default();
        let number = grid.numbers(&[led], &Field::default(), &mut faults).pop();
        number.map(|number| number as u16).ok_or_else(|| {
            faults.0.into_iter().flat_map(|fault| refuse(fault.cause, fault.remedy)).collect()
        })
    }

    fn assign(&mut self, assignment: Assignment, source: &SourceFrame, now: Instant) {
        self.layers.assign(assignment, source, now);
        self.recalled = None;
    }

    fn capture(
        &mut self,
        name: String,
        keep_effects: bool,
        source: &SourceFrame,
        now: Instant,
    ) -> Result<Unsaved, Refusal> {
        let mut faults = Faults::default();
        check_name(Field::named("name"), &name, &mut faults);
        faults.or(Some(()))?;
        if self.scenes.len() >= MAX_SCENES && !self.scenes.contains_key(&name) {
            return Err(Refusal::Conflict(format!(
                "there are {MAX_SCENES} scenes already: delete one first"
            )));
        }
        let chips = self.config.installation.chips.iter().map(|chip| {
            let levels = self.layers.capture(chip, source, now);
            let effects = if keep_effects {
                self.layers.capture_effects(chip, source, now)
            } else {
                Vec::new()
            };
            (
                chip.name().to_owned(),
                ChipScene { pixels: Pixels { levels, colors: chip.order.colors() }, effects },
            )
        });
        let scene = scene::pack(chips);
        if scene.values().map(|chip| chip.effects.len()).sum::<usize>() > MAX_EFFECTS {
            return Err(Refusal::Conflict(format!(
                "a scene keeps effects on up to {MAX_EFFECTS} pieces of chips: release some, or capture it still"
            )));
        }
        Ok(self.set_scene(name, Some(scene), now))
    }

    fn recall(
        &mut self,
        name: String,
        fade: Option<Fade>,
        source: &SourceFrame,
        now: Instant,
    ) -> Result<(), Refusal> {
        let scene = scene::unpack(self.scene(&name)?);
        if !scene.keys().any(|chip| self.config.installation.chip(chip).is_some()) {
            return Err(Refusal::Conflict(format!("scene {name:?} has none of the present chips")));
        }
        for (chip, scene) in scene {
            let look = Some(Look::Scene(scene, now));
            self.assign(
                Assignment { fade, ..Assignment::of(Target::Chip(chip), look) },
                source,
                now,
            );
        }
        self.recalled = Some(name);
        Ok(())
    }

    fn derive_stand_ins(&mut self, now: Instant) {
        let settings = &self.config.settings;
        let scene = |name: Option<&str>| self.scenes.get(name?).map(scene::unpack);
        let overridden = self.overrides.in_force(settings).and_then(|overrides| overrides.on_loss);
        let on_loss = match overridden.unwrap_or(settings.input.on_loss) {
            OnLoss::Hold => compose::OnLoss::Hold,
            OnLoss::Blackout => compose::OnLoss::Color(Color::BLACK),
            OnLoss::Full => compose::OnLoss::Color(Color::ALL_ON),
            OnLoss::Scene => scene(overridden.map(|_| FAILSAFE_SCENE))
                .or_else(|| scene(settings.input.loss_scene.as_deref()))
                .map_or(compose::OnLoss::Hold, compose::OnLoss::Scene),
        };
        let stand_ins = StandIns {
            startup_scene: scene(settings.output.startup_scene.as_deref()),
            demo: if self.is_demo { demo::scene(&self.config) } else { compose::Scene::new() },
            since: self.layers.started_at,
            on_loss,
            loss_after: Duration::from_secs_f64(settings.input.loss_after_seconds)
                + settings.output.delay(),
            loss_fade: Duration::from_secs_f64(settings.input.loss_fade_seconds),
        };
        self.layers.set_stand_ins(stand_ins, now);
    }
}

fn fade(fade_seconds: Option<f64>, now: Instant) -> Result<Option<Fade>, Vec<Fault>> {
    let length = seconds("fade_seconds", fade_seconds)?;
    Ok((!length.is_zero()).then_some(Fade { start: now, length }))
}

/// With no count, they go on to the last pixel after any edit too.
fn open_ended(pixels: Range<usize>, has_count: bool) -> Range<usize> {
    if has_count { pixels } else { pixels.start..TO_THE_END }
}
