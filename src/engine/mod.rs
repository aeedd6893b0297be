//! Datagrams and commands in, frames and replies out. It joins `protocol`, `merge`, `patch` and
//! `stage`, and like them does no I/O and takes the time as an argument.

mod ddp_extent;
mod hints;
mod input;
mod node;

#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::net::IpAddr;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub use hints::Hint;
pub use input::Counts;
pub use node::NodeOverrides;

use self::ddp_extent::Extents;
use self::node::Node;
use crate::base::rate_limiter::RateLimiter;
use crate::base::units::Universe;
use crate::compose::{
    self, Canvas, Color, Control, Curves, Fade, Fallback, Finish, Look, Master, Pattern, Pixels,
    Playing, Scene, Stage,
};
use crate::compose::{Frame, Picture};
use crate::config::Config;
use crate::config::settings::{MergeMode, OnLoss};
use crate::input::merge::{Merger, Mixing, Presence};
use crate::input::net::Outgoing;
use crate::input::patch::Patch;
use crate::input::protocol::{Protocol, Reason};

/// The scene that ArtAddress records and falls back on.
pub const FAILSAFE_SCENE: &str = "Art-Net failsafe";

/// What the demo's chips show until a console speaks, in turn.
const DEMO: [Pattern; 5] =
    [Pattern::Rainbow, Pattern::Comet, Pattern::Rainbow, Pattern::Twinkle, Pattern::Wipe];

pub struct Engine {
    config: Arc<Config>,
    merger: Merger,
    patch: Patch,
    stages: Vec<Stage>,
    heard: BTreeMap<Universe, Heard>,
    master: Master,
    scenes: BTreeMap<String, Scene>,
    /// Since when the demo has been playing, until a console ends it.
    demo: Option<Instant>,
    node: Node,
    counts: BTreeMap<Protocol, Counts>,
    /// Who last sent a datagram that was dropped, and when.
    last_drops: BTreeMap<(Protocol, Reason), (IpAddr, Instant)>,
    /// The last poller from outside our subnet, our address on its cable, and when.
    foreign_poller: Option<(IpAddr, IpAddr, Instant)>,
    ddp_extents: Extents,
    ddp_answers: RateLimiter,
    outgoing: VecDeque<Outgoing>,
    /// The number and the time of the newest frame.
    newest: (u64, Instant),
    has_news: bool,
    moved_at: Instant,
}

/// What the stages have been told about a universe.
struct Heard {
    presence: Presence,
    /// Its levels have changed since they were last patched.
    unpainted: bool,
}

/// What outlasts a restart.
#[derive(Debug, Default)]
pub struct SavedState {
    pub master: Master,
    pub scenes: BTreeMap<String, Scene>,
    pub remote: NodeOverrides,
}

impl Engine {
    pub fn new(config: Arc<Config>, memory: SavedState, demo: bool, now: Instant) -> Self {
        let mut engine = Self {
            config: config.clone(),
            merger: Merger::new(now),
            patch: Patch::default(),
            stages: Vec::new(),
            heard: BTreeMap::new(),
            master: memory.master,
            scenes: memory.scenes,
            demo: demo.then_some(now),
            node: Node::new(memory.remote, now),
            counts: BTreeMap::new(),
            last_drops: BTreeMap::new(),
            foreign_poller: None,
            ddp_extents: Extents::default(),
            ddp_answers: node::ANSWERS,
            outgoing: VecDeque::new(),
            newest: (0, now),
            has_news: true,
            moved_at: now,
        };
        engine.configure(config, now);
        engine
    }

    /// Sources, manual control and therefore the pictures carry over.
    pub fn configure(&mut self, config: Arc<Config>, now: Instant) {
        let old = std::mem::replace(&mut self.config, config.clone());
        if (&old.settings.artnet, &old.settings.input)
            != (&config.settings.artnet, &config.settings.input)
        {
            self.node.forget_remote();
        }
        self.patch = Patch::compile(&config.installation.patches);
        let mut feeds: Vec<_> =
            config.installation.chips.iter().map(|chip| vec![None; chip.pixels()]).collect();
        for universe in self.patch.universes().keys() {
            for (chip, levels) in self.patch.fed_by(*universe) {
                let colors = config.installation.chips[chip].order.colors();
                levels.iter().for_each(|levels| {
                    feeds[chip][levels.start / colors..levels.end.div_ceil(colors)]
                        .fill(Some(*universe))
                });
            }
        }

        let mut old_stages: HashMap<_, _> = old
            .installation
            .chips
            .iter()
            .map(|chip| chip.name())
            .zip(self.stages.drain(..))
            .collect();
        let mut curves = Curves::default();
        for ((chip, universes), seed) in config.installation.chips.iter().zip(feeds).zip(0..) {
            let canvas =
                Canvas { pixels: chip.pixels(), colors: chip.order.colors(), universes, seed };
            let finish = Finish {
                curve: curves.get(chip.settings.gamma),
                power: chip.description.power,
                most_steps: chip.most_steps(),
            };
            self.stages.push(match old_stages.remove(chip.name()) {
                Some(stage) => stage.reconfigure(canvas, finish),
                None => Stage::new(canvas, finish),
            });
        }
        self.restage(now);
    }

    /// Works out afresh how each universe is mixed, and what stands in for those with no source.
    fn restage(&mut self, now: Instant) {
        let (ltp, hold_unclaimed) =
            (self.config.settings.input.merge == MergeMode::Ltp, self.on_loss().0 == OnLoss::Hold);
        let (remote, await_priorities) =
            (self.remote(), self.config.settings.sacn.await_priorities);
        let mixing = self.patch.universes().iter().map(|(universe, footprint)| {
            let ltp = remote.and_then(|remote| remote.ltp.get(&universe.0).copied()).unwrap_or(ltp);
            (*universe, Mixing { layers: footprint.layers, ltp, hold_unclaimed, await_priorities })
        });
        self.merger.configure(&mixing.collect(), now);
        self.heard.clear();
        self.has_news = true;
        self.set_openings();
    }

    fn set_openings(&mut self) {
        for chip in 0..self.stages.len() {
            let opening = self.opening(chip);
            self.stages[chip].set_opening(opening);
        }
    }

    /// What consoles have set by ArtAddress, if they are allowed to.
    fn remote(&self) -> Option<&NodeOverrides> {
        self.config.settings.artnet.allow_art_address.then_some(&self.node.remote)
    }

    fn on_loss(&self) -> (OnLoss, Option<&str>) {
        let input = &self.config.settings.input;
        match self.remote().and_then(|remote| remote.on_loss) {
            Some(on_loss) if self.scenes.contains_key(FAILSAFE_SCENE) => {
                (on_loss, Some(FAILSAFE_SCENE))
            }
            remote => (remote.unwrap_or(input.on_loss), input.loss_scene.as_deref()),
        }
    }

    fn look_in_scene(&self, scene: Option<&str>, chip: usize) -> Option<Look> {
        self.scenes
            .get(scene?)?
            .get(self.config.installation.chips[chip].name())
            .cloned()
            .map(Look::Pixels)
    }

    fn opening(&self, chip: usize) -> Option<Look> {
        let simulated =
            self.config.settings.bus[self.config.installation.chips[chip].bus].is_simulated();
        let demo = self.demo.filter(|_| simulated).map(|since| Playing {
            pattern: DEMO[chip % DEMO.len()],
            color: None,
            speed: 1.0,
            since,
        });
        self.look_in_scene(self.config.settings.output.startup_scene.as_deref(), chip)
            .or(demo.map(Look::Pattern))
    }

    fn note_presence(&mut self, universe: Universe, presence: Presence) {
        if self.demo.take().is_some() {
            self.set_openings();
        }
        let (input, (on_loss, scene)) = (&self.config.settings.input, self.on_loss());
        let fade = match presence {
            Presence::Lost(since) => Some(Fade {
                start: since + Duration::from_secs_f64(input.loss_after_seconds),
                length: Duration::from_secs_f64(input.loss_fade_seconds),
            }),
            _ => None,
        };
        let mut fallbacks: BTreeMap<usize, Vec<Range<usize>>> = BTreeMap::new();
        self.patch
            .fed_by(universe)
            .into_iter()
            .for_each(|(chip, levels)| fallbacks.entry(chip).or_default().extend(levels));
        let fallbacks = fallbacks.into_iter().map(|(chip, levels)| {
            let look = match on_loss {
                OnLoss::Hold => None,
                OnLoss::Blackout => Some(Look::Solid(Color::BLACK)),
                OnLoss::Full => Some(Look::Solid(Color::ALL_ON)),
                OnLoss::Scene => self.look_in_scene(scene, chip),
            };
            (chip, look.zip(fade).map(|(look, fade)| Fallback { levels, look, fade }))
        });
        for (chip, fallback) in fallbacks.collect::<Vec<_>>() {
            self.stages[chip].set_opening(None);
            self.stages[chip].set_fallback(universe, fallback);
        }
    }

    pub fn handle_timeout(&mut self, now: Instant) {
        self.merger.handle_timeout(now);
        self.answer_polls(now);
        if now >= self.moved_at + compose::TICK {
            let since = std::mem::replace(&mut self.moved_at, now);
            for stage in self.stages.iter_mut().filter(|stage| stage.is_moving(since, now)) {
                stage.touch();
                self.has_news = true;
            }
        }
    }

    pub fn next_timeout(&self, now: Instant) -> Instant {
        let moving = self.stages.iter().any(|stage| stage.is_moving(self.moved_at, now));
        let others = [moving.then_some(self.moved_at + compose::TICK), self.node.next_answer_at()];
        others.into_iter().flatten().fold(self.merger.next_timeout(), Instant::min)
    }

    /// The number of a frame that has come about since the last call. It is only worked out when
    /// [`Engine::frame`] asks for it, which a slow wire does for few.
    pub fn poll_news(&mut self, now: Instant) -> Option<u64> {
        while let Some((universe, port)) = self.merger.poll_change() {
            let presence = port.presence();
            let heard = self
                .heard
                .entry(universe)
                .or_insert(Heard { presence: Presence::NeverHeard, unpainted: true });
            (heard.unpainted, self.has_news) = (true, true);
            if std::mem::replace(&mut heard.presence, presence) != presence {
                self.note_presence(universe, presence);
            }
        }
        std::mem::take(&mut self.has_news).then(|| {
            self.newest = (self.newest.0 + 1, now);
            self.newest.0
        })
    }

    /// The frame last announced by [`Engine::poll_news`].
    pub fn frame(&mut self, now: Instant) -> Frame {
        self.render(now);
        let pictures =
            self.stages.iter().map(Stage::picture).zip(&self.config.installation.chips).map(
                |(picture, chip)| Picture {
                    chip: chip.clone(),
                    levels: picture.levels.clone(),
                    is_effect: picture.is_effect,
                    limited: picture.limited,
                },
            );
        let (serial, at) = self.newest;
        Frame {
            serial,
            at,
            changes_at: None,
            dark: self.master.is_dark(),
            pictures: pictures.collect(),
        }
    }

    /// Brings the stages up to date.
    pub fn render(&mut self, now: Instant) {
        for (universe, port) in self.merger.universes() {
            if self
                .heard
                .get_mut(universe)
                .is_some_and(|heard| std::mem::take(&mut heard.unpainted))
            {
                self.patch.take(*universe, port.output());
            }
        }
        self.patch.flush(|chip, paint| paint(self.stages[chip].live_mut()));
        self.stages.iter_mut().for_each(|stage| stage.render(self.master, now));
    }

    pub fn poll_outgoing(&mut self) -> Option<Outgoing> {
        self.outgoing.pop_front()
    }

    pub fn config(&self) -> &Arc<Config> {
        &self.config
    }

    pub fn merger(&self) -> &Merger {
        &self.merger
    }

    pub fn master(&self) -> Master {
        self.master
    }

    pub fn set_master(&mut self, master: Master) {
        (self.master, self.has_news) = (master, true);
        self.stages.iter_mut().for_each(Stage::touch);
    }

    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// For changing them. A fade starts from what they show at `now`.
    pub fn stages_mut(&mut self, now: Instant) -> &mut [Stage] {
        self.render(now);
        self.has_news = true;
        &mut self.stages
    }

    fn is_live(&self, universe: Universe) -> bool {
        self.heard.get(&universe).is_some_and(|heard| heard.presence == Presence::Live)
    }

    fn hears_console(&self, chip: usize) -> bool {
        let mut feeds = self.stages[chip]
            .canvas()
            .universes
            .chunk_by(PartialEq::eq)
            .filter_map(|pixels| pixels[0]);
        feeds.any(|universe| self.is_live(universe))
    }

    pub fn control(&self, chip: usize) -> Control {
        if self.stages[chip].is_manual() {
            Control::Manual
        } else if self.hears_console(chip) {
            Control::Console
        } else {
            Control::Nobody
        }
    }

    pub fn scenes(&self) -> &BTreeMap<String, Scene> {
        &self.scenes
    }

    /// What every chip is to show at this moment, before the master.
    pub fn capture(&mut self, now: Instant) -> Scene {
        self.render(now);
        let pixels =
            |stage: &Stage| Pixels { levels: stage.compose(now), colors: stage.canvas().colors };
        self.config
            .installation
            .chips
            .iter()
            .map(|chip| chip.name().to_owned())
            .zip(self.stages.iter().map(pixels))
            .collect()
    }

    /// Stores a scene, or with `None` deletes it.
    pub fn set_scene(&mut self, name: &str, scene: Option<Scene>, now: Instant) {
        match scene {
            Some(scene) => self.scenes.insert(name.to_owned(), scene),
            None => self.scenes.remove(name),
        };
        self.restage(now);
    }

    /// Takes the scene's chips from the console. Returns whether there were any.
    pub fn recall(&mut self, name: &str, fade: Duration, now: Instant) -> bool {
        let mut any = false;
        for chip in 0..self.stages.len() {
            if let Some(look) = self.look_in_scene(Some(name), chip) {
                let pixels = 0..self.config.installation.chips[chip].pixels();
                self.stages_mut(now)[chip].set_manual(pixels, Some(look), fade, now);
                any = true;
            }
        }
        any
    }
}
