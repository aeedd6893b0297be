//! Things to show other than the console's picture, and fades between them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::canvas::{Canvas, Over, Placement, TO_THE_END};
use super::color::Color;
use super::effect::{Effect, EffectSettings, Pattern};
use super::finish::dim;
use super::target::Renames;
use crate::base::units::{Level, overlap};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pixels {
    pub levels: Arc<[Level]>,
    /// Levels in each pixel: 1, 3 or 4.
    pub colors: usize,
}

impl Pixels {
    fn color(&self, pixel: usize) -> Color {
        match self.levels.get(pixel * self.colors..(pixel + 1) * self.colors).unwrap_or_default() {
            &[grey] => Color([grey, grey, grey, 0]),
            levels => Color(std::array::from_fn(|color| levels.get(color).copied().unwrap_or(0))),
        }
    }

    /// As many of `count` pixels from `first` on as it has.
    pub fn part(&self, first: usize, count: usize) -> Self {
        let levels = self.levels.iter().skip(first * self.colors).take(count * self.colors);
        Self { levels: levels.copied().collect(), colors: self.colors }
    }
}

/// What each chip shows, by its name.
pub type Scene = BTreeMap<String, Arc<ChipScene>>;

#[derive(Debug, PartialEq)]
pub struct ChipScene {
    pub pixels: Pixels,
    /// They run over the pixels, each over those before it.
    pub effects: Vec<KeptEffect>,
}

impl From<Pixels> for ChipScene {
    fn from(pixels: Pixels) -> Self {
        Self { pixels, effects: Vec::new() }
    }
}

/// An effect's part of a chip, as a scene keeps it. Pixels count from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KeptEffect {
    /// The chip's pixels on which it shows.
    pub shows_on: Range<usize>,
    pub over: Over,
    /// Of what it is laid over, the first pixel, and how many if not to the last.
    pub first: usize,
    pub count: Option<usize>,
    /// Its own time when the scene starts.
    pub seconds: f64,
    #[serde(default = "full", skip_serializing_if = "is_full")]
    pub brightness: f64,
    #[serde(flatten)]
    pub settings: Arc<EffectSettings>,
}

fn full() -> f64 {
    1.0
}

fn is_full(brightness: &f64) -> bool {
    *brightness >= 1.0
}

#[derive(Clone, Debug)]
pub enum Look {
    Solid(Color),
    /// Any pixels beyond these are dark.
    Pixels(Pixels),
    Effect(Effect),
    /// For a whole chip, with the time that it starts at.
    Scene(Arc<ChipScene>, Instant),
}

impl Look {
    pub fn is_moving(&self) -> bool {
        match self {
            Self::Solid(_) | Self::Pixels(_) => false,
            Self::Effect(effect) => effect.settings.pattern.is_moving(),
            Self::Scene(scene, _) => !scene.effects.is_empty(),
        }
    }

    pub fn pattern_on(&self, canvas: &Canvas, pixels: &Range<usize>) -> Option<Pattern> {
        let shows =
            |kept: &&KeptEffect| !overlap(&canvas.in_space(&kept.shows_on), pixels).is_empty();
        match self {
            Self::Solid(_) | Self::Pixels(_) => None,
            Self::Effect(effect) => Some(effect.settings.pattern),
            Self::Scene(scene, _) => {
                scene.effects.iter().rfind(shows).map(|kept| kept.settings.pattern)
            }
        }
    }

    /// Paints all of a chip's `picture`.
    pub fn cover(&self, canvas: &Canvas, picture: &mut [Level], now: Instant) {
        for placement in canvas.placements(&Over::Chip, &(0..TO_THE_END)) {
            self.paint(canvas, &placement, &canvas.pixels, picture, now);
        }
    }

    /// Paints some `pixels` of its `placement`, into the `picture` of the chip that they are on.
    pub fn paint(
        &self,
        canvas: &Canvas,
        placement: &Placement,
        pixels: &Range<usize>,
        picture: &mut [Level],
        now: Instant,
    ) {
        let levels = &mut picture[canvas.levels_of(pixels)];
        let mut put = |color_of: &dyn Fn(usize) -> Color| {
            let part = levels.chunks_exact_mut(canvas.colors).zip(pixels.clone());
            part.for_each(|(levels, pixel)| color_of(placement.index_of(pixel)).put(levels));
        };
        match self {
            Self::Solid(color) => put(&|_| *color),
            Self::Pixels(given) => put(&|index| given.color(index)),
            Self::Effect(effect) => effect.paint(canvas, placement, pixels.clone(), levels, now),
            Self::Scene(scene, since) => {
                put(&|index| scene.pixels.color(index));
                scene
                    .effects
                    .iter()
                    .for_each(|kept| kept.paint(canvas, pixels, picture, *since, now));
            }
        }
    }

    /// What moves of it on these `pixels` of the pixel space, if it is laid `over` that `range`.
    pub fn effects(
        &self,
        canvas: &Canvas,
        (over, range): (&Over, &Range<usize>),
        pixels: &Range<usize>,
        now: Instant,
    ) -> Vec<KeptEffect> {
        let on_chip = pixels.start - canvas.pixels.start..pixels.end - canvas.pixels.start;
        match self {
            Self::Effect(effect) if self.is_moving() => vec![KeptEffect {
                shows_on: on_chip,
                over: over.clone(),
                first: range.start,
                count: (range.end < TO_THE_END).then_some(range.len()),
                seconds: effect.time(now),
                brightness: 1.0,
                settings: effect.settings.clone(),
            }],
            Self::Scene(scene, since) => {
                let all = scene.effects.iter().map(|kept| KeptEffect {
                    shows_on: overlap(&kept.shows_on, &on_chip),
                    seconds: kept.started(*since).time(now),
                    ..kept.clone()
                });
                all.filter(|kept| !kept.shows_on.is_empty()).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl KeptEffect {
    /// Of what it is laid over.
    pub(super) fn range(&self) -> Range<usize> {
        self.first..self.count.map_or(TO_THE_END, |count| self.first.saturating_add(count))
    }

    pub(super) fn started(&self, since: Instant) -> Effect {
        Effect { settings: self.settings.clone(), since, seconds: self.seconds }
    }

    /// Returns whether its zone is among the renamed.
    pub fn follow(&mut self, renames: &Renames) -> bool {
        let Over::Zone(name) = &mut self.over else { return false };
        renames.zones.get(name).map(|new| name.clone_from(new)).is_some()
    }

    /// Where its zone has gone, the scene's pixels stay.
    fn paint(
        &self,
        canvas: &Canvas,
        pixels: &Range<usize>,
        picture: &mut [Level],
        since: Instant,
        now: Instant,
    ) {
        let pixels = overlap(pixels, &canvas.in_space(&self.shows_on));
        for placement in canvas.placements(&self.over, &self.range()) {
            let pixels = overlap(&pixels, &placement.extent);
            if !pixels.is_empty() {
                let levels = &mut picture[canvas.levels_of(&pixels)];
                self.started(since).paint(canvas, &placement, pixels, levels, now);
                dim(levels.iter_mut(), self.brightness);
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Fade {
    pub start: Instant,
    pub length: Duration,
}

impl Fade {
    /// From 0 before its start to 1 at its end.
    pub fn progress(self, now: Instant) -> f32 {
        match now.checked_duration_since(self.start) {
            None => 0.0,
            Some(passed) if passed >= self.length => 1.0,
            Some(passed) => passed.div_duration_f32(self.length),
        }
    }

    pub fn end(self) -> Instant {
        self.start + self.length
    }
}

/// Moves `picture` this `share` of the way to `other`.
pub fn blend(picture: &mut [Level], other: &[Level], share: f32) {
    for (level, other) in picture.iter_mut().zip(other) {
        *level =
            (f32::from(*level) + (f32::from(*other) - f32::from(*level)) * share + 0.5) as Level;
    }
}
