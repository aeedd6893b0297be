//! Each zone, or each chip where there are no zones, seen as one lamp.

use std::collections::BTreeMap;
use std::time::Instant;

use super::controller::Controller;
use crate::base::units::{Level, level_to_byte};
use crate::compose::{Color, ControlledBy, Look, Pattern, Target};

#[derive(Clone, Debug, PartialEq)]
pub struct LightState {
    pub name: String,
    pub target: Target,
    /// Of its pixels: 1, 3 or 4. Several kinds count as 3.
    pub colors: usize,
    /// Apart from the master and from a zone's dimmer.
    pub is_lit: bool,
    pub is_manual: bool,
    /// Also beneath manual control.
    pub hears_console: bool,
    /// A zone's dimmer, or the brightness of a chip's look.
    pub brightness: f64,
    /// The one that was commanded, or a still picture's brightest.
    pub color: Option<[u8; 4]>,
    pub effect: Option<Pattern>,
}

fn brightest(levels: &[Level], colors: usize) -> Option<Color> {
    let pixel = levels
        .chunks_exact(colors)
        .max_by_key(|pixel| pixel.iter().copied().map(u32::from).sum::<u32>())?;
    Color::from_bytes(&Vec::from_iter(pixel.iter().copied().map(level_to_byte)))
}

impl Controller {
    pub fn light_states(&self) -> Vec<LightState> {
        let (layers, source, now) =
            (self.snapshot().layers.clone(), self.newest_source(), Instant::now());
        let (installation, mut pictures) = (layers.installation(), BTreeMap::new());
        let zones = installation.zones.iter().map(|zone| {
            (
                zone.name.clone(),
                Target::Zone(zone.name.clone()),
                Vec::from_iter(zone.parts.iter().map(|part| (part.chip, part.pixels.clone()))),
            )
        });
        let chips = installation.chips.iter().filter(|_| installation.zones.is_empty());
        let chips = chips.map(|chip| {
            (
                chip.name().to_owned(),
                Target::Chip(chip.name().into()),
                vec![(chip.index, 0..chip.pixels())],
            )
        });
        let states = zones.chain(chips).map(|(name, target, pieces)| {
            let (manual, control, effect) = (
                layers.manual_on(&target),
                layers.controlled_by(&target, &source),
                layers.pattern_on(&target, &source),
            );
            let color = match manual.and_then(|manual| manual.look.as_ref()) {
                Some(Look::Solid(color)) => Some(*color),
                Some(Look::Effect(effect)) => effect.settings.color,
                _ if effect.is_some()
                    || matches!(control, ControlledBy::Console | ControlledBy::Player) =>
                {
                    None
                }
                _ => {
                    let each = pieces.iter().filter_map(|(chip, pixels)| {
                        let (setup, colors) =
                            (&installation.chips[*chip], installation.chips[*chip].order.colors());
                        let picture = pictures
                            .entry(*chip)
                            .or_insert_with(|| layers.capture(setup, &source, now));
                        brightest(&picture[pixels.start * colors..pixels.end * colors], colors)
                    });
                    each.max_by_key(|color| color.0.map(u32::from).iter().sum::<u32>())
                }
            };
            let kinds = pieces.iter().map(|(chip, _)| installation.chips[*chip].order.colors());
            LightState {
                colors: kinds.reduce(|one, other| if one == other { one } else { 3 }).unwrap_or(3),
                is_lit: color != Some(Color::BLACK),
                is_manual: control == ControlledBy::Manual,
                hears_console: layers.hears_console(&target, &source.console),
                brightness: match &target {
                    Target::Zone(name) => layers.dimmer(name),
                    _ => manual.map_or(1.0, |manual| manual.brightness),
                },
                color: color
                    .filter(|color| *color != Color::BLACK)
                    .map(|color| color.0.map(level_to_byte)),
                effect: effect.filter(|pattern| pattern.entry().is_some()),
                name,
                target,
            }
        });
        states.collect()
    }
}
