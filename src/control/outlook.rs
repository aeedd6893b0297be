//! What each effect costs this wiring.

use std::collections::HashMap;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use serde::Serialize;
use utoipa::ToSchema;

use crate::base::units::level_to_byte;
use crate::compose::{
    Assignment, Compositor, EFFECTS, Effect, EffectEntry, EffectSettings, Frame, Layers, Look,
    NamedPalette, Pattern, SourceFrame, Target, chart,
};
use crate::config::Installation;
use crate::output::schedule::{WireLoad, whole_frame_time};

/// A strip's shortest frame.
const FRAME: Duration = Duration::from_micros(1_000_000 / 27);
/// Of an effect's own time, at which it is looked at.
pub const SAMPLE_SECONDS: [f64; 4] = [1.3, 4.9, 7.7, 12.1];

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

/// What has been worked out for one installation and its wires, as that takes a moment.
#[derive(Default)]
pub struct Outlooks {
    installation: Weak<Installation>,
    costs: Vec<[u128; 2]>,
    by_target: HashMap<Target, Vec<EffectInfo>>,
}

impl Outlooks {
    pub fn on(
        &mut self,
        target: Target,
        layers: &Layers,
        wires: &[Arc<WireLoad>],
    ) -> Vec<EffectInfo> {
        // Coarse, so that they hold still while the wires are being measured.
        let cost = |wire: &Arc<WireLoad>| {
            [wire.write.as_micros() / 50, (wire.byte.as_nanos() + 500) / 1000]
        };
        let (installation, costs) =
            (Arc::downgrade(layers.installation()), wires.iter().map(cost).collect());
        if !self.installation.ptr_eq(&installation) || self.costs != costs {
            *self = Self { installation, costs, by_target: HashMap::new() };
        }
        let outlook = self.by_target.entry(target);
        outlook.or_insert_with_key(|target| outlook_of(layers, target, wires)).clone()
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
        let assignment = Assignment::of(target.clone(), look);
        layers.assign(assignment, &SourceFrame::silent(start), start);
        let (compositor, nothing) = (Compositor::of(Arc::new(layers), start), Frame::empty(start));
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
            dmx: chart::levels_of_effect(entry.pattern),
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
