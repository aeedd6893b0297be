//! Effects and test patterns. Each is a function of place and time, and keeps no state.

mod along_wiring;
mod by_place;
mod catalog;
mod chases;
mod field;
mod flames;
mod math;
mod palette;
mod particles;
mod scroll;
mod settings;
mod spots;
mod text;
mod washes;

#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

pub use self::catalog::{EFFECTS, EffectEntry, Pattern};
pub use self::palette::{NamedPalette, Palette};
pub use self::settings::{Direction, EffectSettings};
pub use self::text::Text;
use super::canvas::{Canvas, Placement};
use crate::base::units::Level;

/// A pattern as it plays.
#[derive(Clone, Debug)]
pub struct Effect {
    pub settings: Arc<EffectSettings>,
    pub since: Instant,
    /// Its own time at that moment.
    pub seconds: f64,
}

impl Effect {
    pub fn new(settings: EffectSettings, since: Instant) -> Self {
        Self { settings: Arc::new(settings), since, seconds: 0.0 }
    }

    /// In seconds at its own pace.
    pub fn time(&self, now: Instant) -> f64 {
        self.seconds + (now - self.since).as_secs_f64() * self.settings.speed
    }

    /// Goes on from where the effect `before` it has got to, if it is the same with other settings.
    pub fn succeed(&mut self, before: &Self) {
        let (old, new) = (&before.settings, &self.settings);
        // A command that is repeated starts those that have a beginning from there.
        let starts_over = old.text != new.text || (old == new && !new.pattern.goes_by_place());
        if old.pattern == new.pattern && !starts_over {
            self.seconds = before.time(self.since);
        }
    }

    /// `levels` are those of the `pixels`.
    pub fn paint(
        &self,
        canvas: &Canvas,
        placement: &Placement,
        pixels: Range<usize>,
        levels: &mut [Level],
        now: Instant,
    ) {
        let (settings, time) = (&*self.settings, self.time(now));
        let by_place =
            settings.pattern.entry().and_then(|entry| Some((entry.by_place?, entry.colors)));
        let colors = match by_place {
            Some((how, colors)) => {
                by_place::paint(how, settings, settings.colors(colors), placement, pixels, time)
            }
            None => along_wiring::paint(settings, canvas, placement, pixels, time),
        };
        levels
            .chunks_exact_mut(canvas.colors)
            .zip(colors)
            .for_each(|(pixel, color)| color.put(pixel));
    }
}
