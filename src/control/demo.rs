//! What the demo plays on its simulated chips: an effect on each chip, and over that one on each zone.

use std::sync::Arc;

use crate::compose::{ChipScene, EffectSettings, KeptEffect, Over, Pattern, Pixels, Scene};
use crate::config::{ChipSetup, Config};

const ON_CHIPS: [Pattern; 5] =
    [Pattern::Rainbow, Pattern::Comet, Pattern::Rainbow, Pattern::Twinkle, Pattern::Wipe];
const ON_LINES: [Pattern; 3] = [Pattern::Scanner, Pattern::Bounce, Pattern::Marquee];
const ON_PLANES: [Pattern; 3] = [Pattern::Plasma, Pattern::Text, Pattern::Fire];

pub fn scene(config: &Config) -> Scene {
    let mut counts = [0, 0];
    let zones = Vec::from_iter(config.installation.zones.iter().map(|zone| {
        let is_plane = zone.shape.height > 1;
        let (patterns, count) =
            (if is_plane { ON_PLANES } else { ON_LINES }, &mut counts[usize::from(is_plane)]);
        *count += 1;
        (zone, patterns[(*count - 1) % patterns.len()])
    }));
    let scene_of = |chip: &ChipSetup| {
        let effect = |over, pattern| {
            let settings = Arc::new(EffectSettings::of(pattern));
            KeptEffect {
                brightness: 1.0,
                shows_on: 0..chip.pixels(),
                over,
                first: 0,
                count: None,
                seconds: 0.0,
                settings,
            }
        };
        let own = effect(Over::Chip, ON_CHIPS[chip.index % ON_CHIPS.len()]);
        let of_zones = zones.iter().flat_map(|(zone, pattern)| {
            let parts = zone.parts.iter().filter(|part| part.chip == chip.index);
            parts.map(|part| KeptEffect {
                brightness: 1.0,
                shows_on: part.pixels.clone(),
                ..effect(Over::Zone(zone.name.clone()), *pattern)
            })
        });
        ChipScene {
            pixels: Pixels { levels: Arc::default(), colors: 1 },
            effects: [own].into_iter().chain(of_zones).collect(),
        }
    };
    let simulated = config
        .installation
        .chips
        .iter()
        .filter(|chip| config.settings.bus[chip.bus].is_simulated());
    simulated.map(|chip| (chip.name().to_owned(), Arc::new(scene_of(chip)))).collect()
}
