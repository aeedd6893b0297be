//! Describes the effects and palettes, and draws their thumbnails.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::controller::Controller;
use super::outlook::{EffectInfo, SAMPLE_SECONDS};
use super::refusal::Refusal;
use crate::base::fields::{Faults, Field};
use crate::base::units::level_to_byte;
use crate::compose::{Canvas, Effect, EffectSettings, NamedPalette, Palette, Target, Text, chart};
use crate::config::layout::Shape;

const PREVIEW_FRAMES: u32 = 60;
const PREVIEW_FPS: u32 = 15;

#[derive(Debug, Serialize, ToSchema)]
pub struct PaletteInfo {
    pub name: NamedPalette,
    /// The first and the last level of a fixture's palette channel that select it.
    #[schema(value_type = Vec<u16>)]
    pub dmx: [u8; 2],
    #[schema(value_type = Vec<Vec<u16>>)]
    pub colors: Vec<Vec<u8>>,
}

#[derive(Debug, Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct Thumbnail {
    /// 24 by default.
    #[param(minimum = 1, maximum = 64)]
    pub width: Option<usize>,
    /// 12 by default, and 1 for a line.
    #[param(minimum = 1, maximum = 32)]
    pub height: Option<usize>,
    #[param(inline)]
    pub palette: Option<NamedPalette>,
    #[param(value_type = Option<String>, max_length = 256)]
    pub text: Option<Text>,
}

impl PaletteInfo {
    pub fn all() -> Vec<Self> {
        let colors = |name: NamedPalette| name.colors().iter().copied().map(Vec::from).collect();
        NamedPalette::ALL
            .map(|name| Self { name, dmx: chart::levels_of_palette(name), colors: colors(name) })
            .into()
    }
}

impl Thumbnail {
    /// Its frames, each row by row with three bytes for a pixel.
    pub fn of(self, pattern: &str) -> Result<Vec<u8>, Refusal> {
        let pattern = pattern
            .parse()
            .map_err(|_| Refusal::NotFound(format!("there is no effect named {pattern:?}")))?;
        let (mut faults, width, height) =
            (Faults::default(), self.width.unwrap_or(24), self.height.unwrap_or(12));
        faults.within(Field::named("width"), width, 1..=64);
        faults.within(Field::named("height"), height, 1..=32);
        faults.or(Some(()))?;
        let shape = Shape::grid([width, height, 1], (0..width * height).zip(0..))
            .map_err(|fault| vec![fault])?;
        let (canvas, placement) = Canvas::of_shape(shape);
        let settings = EffectSettings {
            palette: self.palette.map(Palette::Named),
            text: self.text,
            ..EffectSettings::of(pattern)
        };
        let effect = Effect { seconds: SAMPLE_SECONDS[0], ..Effect::new(settings, Instant::now()) };
        let mut levels = vec![0; canvas.levels() * PREVIEW_FRAMES as usize];
        for (picture, frame) in levels.chunks_mut(canvas.levels()).zip(0..) {
            let now = effect.since + Duration::from_secs(1) * frame / PREVIEW_FPS;
            effect.paint(&canvas, &placement, canvas.pixels.clone(), picture, now);
        }
        Ok(levels.into_iter().map(level_to_byte).collect())
    }
}

impl Controller {
    /// With their usual settings, on the `zone` or else on every chip.
    pub fn effects(&self, zone: Option<String>) -> Result<Vec<EffectInfo>, Refusal> {
        let (snapshot, mut outlooks) = (self.snapshot(), self.effect_outlooks.lock());
        let installation = snapshot.layers.installation();
        if let Some(name) = zone.as_ref().filter(|name| installation.zone(name).is_none()) {
            return Err(Refusal::no_zone(name));
        }
        let target = zone.map_or(Target::All, Target::Zone);
        Ok(outlooks.on(target, &snapshot.layers, &snapshot.hardware.loads()))
    }
}
