//! Checks the patches against their chips and each other.

use std::collections::HashMap;

use rangemap::RangeMap;

use super::List;
use crate::base::fields::{Faults, Field};
use crate::base::units::{SLOTS, Universe, overlap};
use crate::config::settings::{self, Chip};
use crate::config::{ChipSetup, PatchSpec};

/// A universe counts once for each patch that reads it.
const MAX_UNIVERSES: usize = 16_384;

pub(super) fn specify_patches(
    patches: &List<settings::Patch>,
    chips: &List<Chip>,
    setups: &[Option<ChipSetup>],
    faults: &mut Faults,
) -> Vec<PatchSpec> {
    let mut specs = Vec::new();
    let mut fed: HashMap<usize, RangeMap<usize, Field>> = HashMap::new();
    let mut universes = 0;
    for (at, patch) in patches.iter() {
        let chip = chips.find(&patch.chip, at.key("chip"), faults);
        let setup = chip.and_then(|chip| Some((chip, setups[chip].as_ref()?)));
        let Some(spec) = specify(&at, patch, setup, faults) else { continue };

        let others = fed.entry(spec.chip).or_default();
        if let Some((pixels, other)) = others.overlapping(&spec.pixels).next() {
            let pixels = overlap(pixels, &spec.pixels);
            let (first, last, chip) = (pixels.start + 1, pixels.end, &patch.chip);
            let cause =
                format!("it overlaps {other}: both feed pixels {first} to {last} of {chip:?}");
            faults.add(
                at.key("first_pixel"),
                cause,
                "set `first_pixel` and `pixels` so that each pixel has one patch",
            );
        }
        others.insert(spec.pixels.clone(), at.clone());

        universes += spec.reads().count();
        if universes > MAX_UNIVERSES {
            faults.add(
                at,
                format!("the patches read more than {MAX_UNIVERSES} universes"),
                "use several servers",
            );
            break;
        }
        specs.push(spec);
    }
    specs
}

fn specify(
    at: &Field,
    patch: &settings::Patch,
    chip: Option<(usize, &ChipSetup)>,
    faults: &mut Faults,
) -> Option<PatchSpec> {
    faults.within(at.key("universe"), patch.universe, Universe(0)..=Universe::LAST);
    let per_universe = patch.channels_per_universe;
    per_universe
        .inspect(|slots| _ = faults.within(at.key("channels_per_universe"), *slots, 1..=SLOTS));
    faults.within(
        at.key("channel"),
        patch.channel,
        1..=per_universe.unwrap_or(SLOTS).clamp(1, SLOTS),
    );
    faults.within(at.key("group"), patch.group, 1..=3600);
    patch.zigzag.inspect(|run| _ = faults.within(at.key("zigzag"), *run, 1..=3600));
    if !matches!(patch.depth, 8 | 16) {
        faults.add(
            at.key("depth"),
            format!("there is no depth of {} bits", patch.depth),
            "use 8 or 16",
        );
    }

    let (chip, setup) = chip?;
    if !faults.within(at.key("first_pixel"), patch.first_pixel, 1..=setup.pixels()) {
        return None;
    }
    let (first, to_the_end) = (patch.first_pixel - 1, setup.pixels() + 1 - patch.first_pixel);
    let pixels = patch.pixels.unwrap_or(to_the_end);
    if !(1..=to_the_end).contains(&pixels) {
        let cause = format!(
            "{pixels} pixels from pixel {} do not fit: {:?} has {}",
            patch.first_pixel,
            patch.chip,
            setup.pixels()
        );
        faults.add(at.key("pixels"), cause, format!("use 1 to {to_the_end}"));
    }
    if faults.concern(at) || faults.is_full() {
        return None;
    }

    let spec = PatchSpec {
        chip,
        colors: setup.order.colors(),
        pixels: first..first + pixels,
        universe: patch.universe,
        first_slot: patch.channel - 1,
        slots_per_universe: per_universe,
        slots_per_level: usize::from(patch.depth / 8),
        reverse: patch.reverse,
        group: patch.group,
        zigzag: patch.zigzag,
    };
    if spec.room(spec.first_slot) == 0 {
        let remedy =
            "start in the next universe, or set `channels_per_universe = 512` to let it straddle";
        faults.add(
            at.key("channel"),
            format!("no whole pixel fits from channel {}", patch.channel),
            remedy,
        );
    } else if spec.reads().map(|(_, slots)| slots.len()).sum::<usize>() < spec.slot_count() {
        faults.add(
            at.key("universe"),
            format!("the patch runs past universe {}", Universe::LAST),
            "start lower",
        );
    }
    Some(spec)
}
