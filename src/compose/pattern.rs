//! Test patterns and effects. Most change few pixels at a time, which is what a slow wire needs.

use std::f64::consts::TAU;
use std::ops::Range;
use std::time::Instant;

use super::canvas::Canvas;
use super::color::Color;
use crate::base::fields::keyword_enum;
use crate::base::units::FULL;

keyword_enum! {
    /// The first four are for testing an installation, the others for looking at.
    Pattern {
        /// One red pixel, two green, three blue and four white, over and over.
        ColorOrder = "color_order",
        /// One lit pixel that walks from the first to the last.
        Chase = "chase",
        /// The first pixel white, every tenth blue, every fiftieth green and every hundredth red.
        Counter = "counter",
        /// Each universe's pixels in a colour of their own, with the first one white.
        Universes = "universes",
        Rainbow = "rainbow",
        Comet = "comet",
        Twinkle = "twinkle",
        Wipe = "wipe",
        Pulse = "pulse",
    }
}

impl Pattern {
    pub fn is_moving(self) -> bool {
        !matches!(self, Self::ColorOrder | Self::Counter | Self::Universes)
    }
}

/// A pattern as it plays.
#[derive(Clone, Copy, Debug)]
pub struct Effect {
    pub pattern: Pattern,
    /// `None` lets the pattern choose.
    pub color: Option<Color>,
    /// 1 is its usual pace.
    pub speed: f64,
    pub since: Instant,
}

const RED: Color = Color([FULL, 0, 0, 0]);
const GREEN: Color = Color([0, FULL, 0, 0]);
const BLUE: Color = Color([0, 0, FULL, 0]);

impl Effect {
    /// In seconds at its own pace.
    pub fn time(&self, now: Instant) -> f64 {
        (now - self.since).as_secs_f64() * self.speed
    }

    /// The colour of one `pixel` among the `pixels` that it plays on.
    #[inline]
    pub fn color_of(
        &self,
        canvas: &Canvas,
        pixels: &Range<usize>,
        pixel: usize,
        time: f64,
    ) -> Color {
        let (index, on_chip) = (pixel - pixels.start, pixel - canvas.pixels.start);
        let (place, count) = (index as f64, pixels.len() as f64);
        // Steps of the golden angle keep neighbours far apart on the colour wheel.
        let distinct = |number: f64| Color::hue(number * 0.381_966);
        let own =
            |number: f64| self.color.unwrap_or_else(|| distinct(number + f64::from(canvas.seed)));
        match self.pattern {
            Pattern::ColorOrder => match index % 11 {
                0 => RED,
                1..=2 => GREEN,
                3..=5 => BLUE,
                6..=9 if canvas.colors == 4 => Color([0, 0, 0, FULL]),
                6..=9 => Color::WHITE,
                _ => Color::BLACK,
            }
            .dimmed(0.5),
            Pattern::Chase if index == (time * 10.0) as usize % pixels.len() => {
                self.color.unwrap_or(Color::WHITE)
            }
            Pattern::Chase => Color::BLACK,
            Pattern::Counter => match on_chip + 1 {
                1 => Color::WHITE,
                number if number % 100 == 0 => RED,
                number if number % 50 == 0 => GREEN,
                number if number % 10 == 0 => BLUE,
                _ => Color::WHITE.dimmed(0.03),
            },
            Pattern::Universes => match canvas.universes[on_chip] {
                None => Color::BLACK,
                Some(universe)
                    if on_chip > 0 && canvas.universes[on_chip - 1] == Some(universe) =>
                {
                    distinct(universe.0.into()).dimmed(0.3)
                }
                Some(_) => Color::WHITE,
            },
            Pattern::Rainbow => {
                Color::hue(place / count.min(300.0) - time / 12.0 + f64::from(canvas.seed) * 0.04)
            }
            Pattern::Comet => {
                let (spacing, tail) = (count.clamp(6.0, 400.0), (count / 3.0).clamp(2.0, 16.0));
                let head = time * (count / 3.0).clamp(4.0, 40.0) + f64::from(canvas.seed) * 137.0;
                let behind = (head - place).rem_euclid(spacing);
                own(((head - place) / spacing).floor())
                    .dimmed((1.0 - behind / tail).max(0.0).powi(2))
            }
            Pattern::Twinkle => {
                // Each pixel glints for a second at its own moment. Long strips wait longer between glints.
                let chance = scatter((index as u32) ^ canvas.seed << 16);
                let wait = (count / 25.0).max(3.0) * (0.75 + chance / 2.0);
                let age = (time + chance * 997.0).rem_euclid(wait);
                own(place).dimmed(if age < 1.0 { (age * TAU / 2.0).sin().powi(2) } else { 0.0 })
            }
            Pattern::Wipe => {
                let passes = (time * (count / 3.0).clamp(4.0, 120.0) - place) / count;
                if self.color.is_some() && passes.rem_euclid(2.0) >= 1.0 || passes < 0.0 {
                    Color::BLACK
                } else {
                    own(passes.floor())
                }
            }
            Pattern::Pulse => own(0.0).dimmed((time * TAU / 8.0).sin().powi(2)),
        }
    }
}

/// A number from 0 to 1 that looks random and is always the same for a `seed`.
fn scatter(seed: u32) -> f64 {
    fastrand::Rng::with_seed(seed.into()).f64()
}
