//! What shows where there is no console: before it has spoken, and after it has gone.

use std::time::{Duration, Instant};

use super::canvas::Canvas;
use super::color::Color;
use super::look::{Fade, Look, Scene, blend};
use crate::base::units::Level;
use crate::input::ConsoleFrame;
use crate::input::merge::Presence;
use crate::input::patch::Patch;

#[derive(Clone, Debug)]
pub struct StandIns {
    /// On each chip, until a console speaks to it.
    pub startup_scene: Option<Scene>,
    /// Where there is no such scene, until any console speaks.
    pub demo: Scene,
    pub on_loss: OnLoss,
    pub loss_after: Duration,
    pub loss_fade: Duration,
    /// The scenes' effects count from here.
    pub since: Instant,
}

#[derive(Clone, Debug)]
pub enum OnLoss {
    Hold,
    Color(Color),
    /// Chips that it lacks hold.
    Scene(Scene),
}

impl StandIns {
    pub(super) fn none(since: Instant) -> Self {
        let (startup_scene, demo, loss_after, loss_fade) = Default::default();
        Self { startup_scene, demo, on_loss: OnLoss::Hold, loss_after, loss_fade, since }
    }

    pub(super) fn startup_look(
        &self,
        (name, canvas): (&str, &Canvas),
        patch: &Patch,
        console: &ConsoleFrame,
    ) -> Option<Look> {
        if patch.universes_of(canvas.chip).iter().any(|universe| console.get(*universe).is_some()) {
            return None;
        }
        let demo = self.demo.get(name).filter(|_| console.is_silent());
        let scene = self.startup_scene.as_ref().and_then(|scene| scene.get(name)).or(demo)?;
        Some(Look::Scene(scene.clone(), self.since))
    }

    /// The look that a chip goes over to if its console is lost, and how.
    pub(super) fn loss(&self, chip: &str, presence: Presence) -> Option<(Look, Fade)> {
        let Presence::Lost(since) = presence else { return None };
        let look = match &self.on_loss {
            OnLoss::Hold => return None,
            OnLoss::Color(color) => Look::Solid(*color),
            OnLoss::Scene(scene) => Look::Scene(scene.get(chip)?.clone(), self.since),
        };
        Some((look, Fade { start: since + self.loss_after, length: self.loss_fade }))
    }

    /// Fades the pixels of lost universes over to their look. Returns from when that moves.
    pub(super) fn paint_losses(
        &self,
        (name, canvas): (&str, &Canvas),
        patch: &Patch,
        console: &ConsoleFrame,
        picture: &mut [Level],
        at: Instant,
    ) -> Option<Instant> {
        let (mut goal, mut moves_from) = (Vec::new(), None);
        for universe in patch.universes_of(canvas.chip) {
            let loss = console.get(*universe).and_then(|heard| self.loss(name, heard.presence));
            let Some((look, fade)) = loss else { continue };
            if goal.is_empty() {
                goal.resize(picture.len(), 0);
                look.cover(canvas, &mut goal, at);
            }
            for levels in patch.fed_by(*universe, canvas.chip) {
                blend(&mut picture[levels.clone()], &goal[levels], fade.progress(at));
            }
            let moves = at < fade.end() || look.is_moving();
            moves_from = moves_from.into_iter().chain(moves.then_some(fade.start)).min();
        }
        moves_from
    }
}
