//! The inner parts that benchmarks time by themselves.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::Config;
use crate::compose::{
    Assignment, Compositor, EFFECTS, Effect, EffectSettings, Frame, Look, SourceFrame, TO_THE_END,
    Target,
};
use crate::control::Lights;
use crate::control::store::SavedState;

/// For each effect on the `zone`, its name and what composes the finished frame for a time in it.
pub fn effects(config: &Config, zone: &str) -> Vec<(String, impl FnMut(Duration) + use<>)> {
    let start = Instant::now();
    let dark = Lights::new(Arc::new(config.clone()), SavedState::default(), false, start);
    let effects = EFFECTS.iter().map(|entry| {
        let look = Some(Look::Effect(Effect::new(EffectSettings::of(entry.pattern), start)));
        let assignment = Assignment {
            brightness: 1.0,
            target: Target::Zone(zone.into()),
            pixels: 0..TO_THE_END,
            look,
            fade: None,
        };
        let mut layers = dark.layers.bare(start);
        layers.assign(assignment, &SourceFrame::silent(start), start);
        let compositor = Compositor::of(Arc::new(layers), start);
        let mut frame = Frame::empty(start);
        let compose = move |time| {
            frame = compositor.frame(frame.source.clone(), start + time, |_| true, &frame)
        };
        (format!("{:?}", entry.pattern), compose)
    });
    effects.collect()
}
