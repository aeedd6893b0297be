//! The player's layer: its frames, each with the time that it is due.

use std::sync::Arc;
use std::time::Instant;

use super::canvas::Canvas;
use super::look::{Fade, Look, Scene, blend};
use crate::base::units::Level;
use crate::input::patch::Patch;

/// In order. The first is in force, whatever its time says. It is empty until something has played.
pub type Playback = Vec<(Instant, Arc<PlayerFrame>)>;

#[derive(Clone, Debug, Default)]
pub enum Content {
    /// What lies beneath shows.
    #[default]
    Nothing,
    /// As the patch's stream has them.
    Channels(Arc<[u8]>),
    /// With the time that its effects count from.
    Scene(Arc<Scene>, Instant),
}

#[derive(Debug, Default)]
pub struct PlayerFrame {
    /// A later one has a higher number, from 1 on.
    pub serial: u64,
    pub content: Content,
    /// What it takes over from.
    pub fade: Option<(Content, Fade)>,
}

impl Content {
    /// Returns whether it moves.
    fn paint(
        &self,
        (name, canvas): (&str, &Canvas),
        patch: &Patch,
        picture: &mut [Level],
        at: Instant,
    ) -> bool {
        match self {
            Self::Nothing => {}
            Self::Channels(stream) => patch.paint_stream(canvas.chip, stream, picture),
            Self::Scene(scene, since) => {
                let Some(scene) = scene.get(name) else { return false };
                let look = Look::Scene(scene.clone(), *since);
                look.cover(canvas, picture, at);
                return look.is_moving();
            }
        }
        false
    }

    fn covers(&self, (name, canvas): (&str, &Canvas)) -> bool {
        match self {
            Self::Nothing => false,
            Self::Channels(_) => canvas.universes.iter().all(Option::is_some),
            Self::Scene(scene, _) => scene.contains_key(name),
        }
    }
}

impl PlayerFrame {
    pub fn shows_anything(&self) -> bool {
        !matches!(self.content, Content::Nothing)
    }

    fn fade_at(&self, at: Instant) -> Option<&(Content, Fade)> {
        self.fade.as_ref().filter(|(_, fade)| at < fade.end())
    }

    /// Whether nothing beneath it shows on the chip.
    pub(super) fn hides(&self, chip: (&str, &Canvas), at: Instant) -> bool {
        self.content.covers(chip) && self.fade_at(at).is_none_or(|(from, _)| from.covers(chip))
    }

    /// Returns whether it moves by itself.
    pub(super) fn paint(
        &self,
        chip: (&str, &Canvas),
        patch: &Patch,
        picture: &mut [Level],
        at: Instant,
    ) -> bool {
        let Some((from, fade)) = self.fade_at(at) else {
            return self.content.paint(chip, patch, picture, at);
        };
        let mut goal = picture.to_vec();
        self.content.paint(chip, patch, &mut goal, at);
        from.paint(chip, patch, picture, at);
        blend(picture, &goal, fade.progress(at));
        true
    }

    pub(super) fn looks_like(&self, other: &Self) -> bool {
        let is_plain = self.fade.is_none() && other.fade.is_none();
        self.serial == other.serial
            || matches!((&self.content, &other.content), (Content::Channels(one), Content::Channels(other)) if is_plain && Arc::ptr_eq(one, other))
    }
}
