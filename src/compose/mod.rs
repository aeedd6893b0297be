//! What should be lit: the console's picture, what stands in for it, and what a user has put over
//! it; then the master, the curve and the power limit.

mod finish;
mod frame;
mod look;
mod manual;
mod pattern;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub use finish::{Curves, Finish, Master};
pub use frame::{Frame, Picture};
pub use look::{Color, Fade, Look, Pixels, Scene};
pub use pattern::{Canvas, Pattern, Playing};
use serde::Serialize;
use utoipa::ToSchema;

use self::manual::Manual;
use crate::base::units::{Level, Universe};

/// The pace of fades and effects.
pub const TICK: Duration = Duration::from_millis(25);
const IDENTIFY_BLINK: Duration = Duration::from_millis(400);

/// Who decides what a chip shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Control {
    Console,
    Manual,
    /// It shows its start-up look, its last picture or the look for a lost source.
    Nobody,
}

/// A picture for the wire.
#[derive(Clone, Debug)]
pub struct StagePicture {
    pub levels: Arc<[Level]>,
    /// It is our own effect or fade, for which smooth matters more than exact.
    pub is_effect: bool,
    /// It was dimmed to fit the supply.
    pub limited: bool,
}

/// Levels that go over to a look because their universe is lost.
#[derive(Debug)]
pub struct Fallback {
    pub levels: Vec<Range<usize>>,
    pub look: Look,
    pub fade: Fade,
}

/// One chip's layers, from the console's up.
#[derive(Debug)]
pub struct Stage {
    canvas: Canvas,
    finish: Finish,
    live: Vec<Level>,
    /// Stands in until a console speaks.
    opening: Option<Look>,
    fallbacks: BTreeMap<Universe, Fallback>,
    manual: Option<Manual>,
    /// The picture that a change of manual control is fading away from.
    leaving: Option<(Arc<[Level]>, Fade)>,
    identify: Option<Range<Instant>>,
    stale: bool,
    picture: StagePicture,
}

impl Stage {
    pub fn new(canvas: Canvas, finish: Finish) -> Self {
        let live = vec![0; canvas.levels()];
        let picture =
            StagePicture { levels: live.as_slice().into(), is_effect: false, limited: false };
        Self {
            canvas,
            finish,
            live,
            opening: None,
            fallbacks: BTreeMap::new(),
            manual: None,
            leaving: None,
            identify: None,
            stale: true,
            picture,
        }
    }

    /// Takes a new configuration, after which the console's layer must be filled again. Manual
    /// control stays if the chip has the same pixels.
    pub fn reconfigure(self, canvas: Canvas, finish: Finish) -> Self {
        let same = (self.canvas.pixels, self.canvas.colors) == (canvas.pixels, canvas.colors);
        let fresh = Self::new(canvas, finish);
        if same {
            Self { manual: self.manual, leaving: self.leaving, identify: self.identify, ..fresh }
        } else {
            fresh
        }
    }

    pub fn canvas(&self) -> &Canvas {
        &self.canvas
    }

    pub fn live_mut(&mut self) -> &mut [Level] {
        self.stale = true;
        &mut self.live
    }

    pub fn set_opening(&mut self, look: Option<Look>) {
        self.stale |= self.opening.is_some() || look.is_some();
        self.opening = look;
    }

    pub fn set_fallback(&mut self, universe: Universe, fallback: Option<Fallback>) {
        self.stale = true;
        match fallback {
            Some(fallback) => self.fallbacks.insert(universe, fallback),
            None => self.fallbacks.remove(&universe),
        };
    }

    /// Puts `look` on these pixels, counted from 0, or with `None` gives them back to the console.
    pub fn set_manual(
        &mut self,
        pixels: Range<usize>,
        look: Option<Look>,
        fade: Duration,
        now: Instant,
    ) {
        self.leaving =
            (!fade.is_zero()).then(|| (self.compose(now), Fade { start: now, length: fade }));
        self.stale = true;
        let mut manual = self.manual.take().unwrap_or_else(|| Manual::new(&self.canvas));
        manual.set(&self.canvas, pixels, look, now);
        self.manual = Some(manual).filter(|manual| !manual.is_empty());
    }

    pub fn is_manual(&self) -> bool {
        self.manual.is_some()
    }

    /// Blinks the chip during `time`, over everything else.
    pub fn identify(&mut self, time: Range<Instant>) {
        (self.identify, self.stale) = (Some(time), true);
    }

    pub fn is_identifying(&self) -> bool {
        self.identify.is_some()
    }

    /// Makes the next [`Stage::render`] start afresh.
    pub fn touch(&mut self) {
        self.stale = true;
    }

    /// Whether the picture may have changed by itself between `since` and `now`.
    pub fn is_moving(&self, since: Instant, now: Instant) -> bool {
        let fading = |fade: &Fade| fade.start <= now && since <= fade.start + fade.length;
        self.is_playing()
            || self.identify.is_some()
            || self.leaving.is_some()
            || self.fallbacks.values().any(|fallback| fading(&fallback.fade))
    }

    fn is_playing(&self) -> bool {
        self.opening.as_ref().is_some_and(Look::is_moving)
            || self.manual.as_ref().is_some_and(Manual::is_playing)
    }

    /// The layers in one picture, before the master and without the identifying blink.
    pub fn compose(&self, now: Instant) -> Arc<[Level]> {
        let all = 0..self.canvas.pixels;
        let mut composed: Arc<[Level]> = self.live.as_slice().into();
        let picture = Arc::make_mut(&mut composed);
        if let Some(look) = &self.opening {
            look.paint(&self.canvas, &all, picture, now);
        }
        let mut other = Vec::new();
        for Fallback { levels, look, fade } in self.fallbacks.values() {
            other.resize(picture.len(), 0);
            look.paint(&self.canvas, &all, &mut other, now);
            for levels in levels {
                look::blend(
                    &mut picture[levels.clone()],
                    &other[levels.clone()],
                    fade.progress(now),
                );
            }
        }
        if let Some(manual) = &self.manual {
            manual.paint(&self.canvas, picture, now);
        }
        if let Some((old, fade)) = &self.leaving {
            look::blend(picture, old, 1.0 - fade.progress(now));
        }
        composed
    }

    /// Brings [`Stage::picture`] up to date. Levels that are the same keep their allocation.
    pub fn render(&mut self, master: Master, now: Instant) {
        if !std::mem::take(&mut self.stale) {
            return;
        }
        self.leaving.take_if(|(_, fade)| fade.progress(now) >= 1.0);
        self.identify.take_if(|time| time.end <= now);
        let mut composed = self.compose(now);
        let levels = Arc::make_mut(&mut composed);
        if let Some(time) = &self.identify {
            let lit =
                ((now - time.start).div_duration_f32(IDENTIFY_BLINK) as u32).is_multiple_of(2);
            // A quarter is plain to see, and spares a supply that was not sized for white.
            levels.fill(if lit { Level::MAX / 4 } else { 0 });
        }
        let limited = self.finish.apply(master, levels);
        let fading = self.fallbacks.values().any(|fallback| fallback.fade.is_under_way(now));
        let is_effect = self.is_playing() || self.leaving.is_some() || fading;
        if self.picture.levels != composed {
            self.picture.levels = composed;
        }
        (self.picture.is_effect, self.picture.limited) = (is_effect, limited);
    }

    pub fn picture(&self) -> &StagePicture {
        &self.picture
    }
}
