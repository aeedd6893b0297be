//! Describes the effects: what each costs this wiring, and what it looks like.

use std::collections::HashMap;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::controller::Controller;
use super::refusal::Refusal;
use crate::base::fields::{Faults, Field};
use crate::base::units::level_to_byte;
use crate::compose::{
    Assignment, Canvas, Compositor, EFFECTS, Effect, EffectEntry, EffectSettings, Frame, Layers,
    Look, NamedPalette, Palette, Pattern, TO_THE_END, Target, Text,
};
use crate::config::Installation;
use crate::config::layout::Shape;
use crate::input::{ConsoleFrame, DelayLine};
use crate::output::schedule::{WireLoad, whole_frame_time};

/// A strip's shortest frame.
const FRAME: Duration = Duration::from_micros(1_000_000 / 27);
/// Of an effect's own time, at which it is looked at.
const SAMPLE_SECONDS: [f64; 4] = [1.3, 4.9, 7.7, 12.1];
const PREVIEW_FRAMES: u32 = 60;
const PREVIEW_FPS: u32 = 15;

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct EffectInfo {
    /// Manual control's `pattern`.
    pub name: Pattern,
    pub description: &'static str,
    /// The first and the last DMX value that stand for it.
    #[schema(value_type = Vec<u16>)]
    pub dmx: [u8; 2],
    /// Its own.
    pub palette: NamedPalette,
    /// The share of the pixels, from 0 to 1, that it changes in a frame at 27 a second.
    pub changed_share: f64,
    /// The whole frames a second that the wires give it. Below 25, it is shown in part to keep it moving.
    pub fps: f64,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct PaletteInfo {
    pub name: NamedPalette,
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

/// What has been worked out for one installation and its wires, as that takes a moment.
#[derive(Default)]
pub struct Outlooks {
    installation: Weak<Installation>,
    costs: Vec<[u128; 2]>,
    by_target: HashMap<Target, Vec<EffectInfo>>,
}

impl PaletteInfo {
    pub fn all() -> Vec<Self> {
        let colors = |name: NamedPalette| name.colors().iter().copied().map(Vec::from).collect();
        NamedPalette::ALL.map(|name| Self { name, colors: colors(name) }).into()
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
        let (snapshot, mut known) = (self.snapshot(), self.effect_outlooks.lock());
        let (installation, wires) = (snapshot.layers.installation(), snapshot.hardware.loads());
        if let Some(name) = zone.as_ref().filter(|name| installation.zone(name).is_none()) {
            return Err(Refusal::no_zone(name));
        }
        // Coarse, so that they hold still while the wires are being measured.
        let costs = Vec::from_iter(
            wires
                .iter()
                .map(|wire| [wire.write.as_micros() / 50, (wire.byte.as_nanos() + 500) / 1000]),
        );
        if known.installation.as_ptr() != Arc::as_ptr(installation) || known.costs != costs {
            *known = Outlooks {
                installation: Arc::downgrade(installation),
                costs,
                by_target: HashMap::new(),
            };
        }
        let outlook = known.by_target.entry(zone.map_or(Target::All, Target::Zone));
        Ok(outlook
            .or_insert_with_key(|target| outlook_of(&snapshot.layers, target, &wires))
            .clone())
    }
}

pub fn outlook_of(layers: &Layers, target: &Target, wires: &[Arc<WireLoad>]) -> Vec<EffectInfo> {
    let (start, installation) = (Instant::now(), layers.installation());
    let zone = if let Target::Zone(name) = target { installation.zone(name) } else { None };
    let (pixels, chips) =
        (zone.map_or(installation.pixels(), |zone| zone.pixels()), target.chips(installation));
    let outlook = |entry: &'static EffectEntry| {
        let (mut layers, look) = (
            layers.bare(start),
            Some(Look::Effect(Effect::new(EffectSettings::of(entry.pattern), start))),
        );
        let assignment =
            Assignment { target: target.clone(), pixels: 0..TO_THE_END, look, fade: None };
        layers.assign(assignment, &ConsoleFrame::silent(start), start);
        let (compositor, nothing) = (
            Compositor { layers: Arc::new(layers), console: Arc::new(DelayLine::new(start)) },
            Frame::empty(start),
        );
        let frame_at = |at| {
            compositor.frame(
                nothing.source.clone(),
                at,
                |chip| chips.binary_search(&chip.index).is_ok(),
                &nothing,
            )
        };
        let (mut changed, mut time) = (0, Duration::ZERO);
        for at in SAMPLE_SECONDS.map(|seconds| start + Duration::from_secs_f64(seconds)) {
            let (old, new) = (frame_at(at), frame_at(at + FRAME));
            changed += changed_pixels(&old, &new);
            // A frame that takes longer has more to catch up on.
            time += match whole_frame_time(&old, &new, wires) {
                long if long > 2 * FRAME => whole_frame_time(&old, &frame_at(at + long), wires),
                short => short.max(FRAME),
            };
        }
        let samples = SAMPLE_SECONDS.len() as f64;
        EffectInfo {
            name: entry.pattern,
            description: entry.about,
            dmx: entry.dmx(),
            palette: entry.colors,
            changed_share: (changed as f64 / samples / pixels.max(1) as f64 * 1e4).round() / 1e4,
            fps: (samples / time.max(FRAME * samples as u32).as_secs_f64() * 10.0).round() / 10.0,
        }
    };
    EFFECTS.iter().map(outlook).collect()
}

fn changed_pixels(old: &Frame, new: &Frame) -> usize {
    let on_chips = old.pictures.iter().zip(&new.pictures).map(|(old, new)| {
        let colors = new.chip.order.colors();
        let pixels = old.levels.chunks(colors).zip(new.levels.chunks(colors));
        pixels
            .filter(|(old, new)| {
                old.iter().zip(*new).any(|(old, new)| level_to_byte(*old) != level_to_byte(*new))
            })
            .count()
    });
    on_chips.sum()
}
