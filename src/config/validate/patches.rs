//! Checks the patches against their chips and each other.

use std::collections::HashMap;
use std::sync::Arc;

use super::zones::pixel_range;
use super::{Chips, List};
use crate::base::fields::{Faults, Field};
use crate::base::units::{SLOTS, Universe};
use crate::config::layout::ShapeKind;
use crate::config::patch_spec::Feed;
use crate::config::settings::{self, Zone};
use crate::config::{PatchSpec, PatchTarget, ZoneSetup};

/// A universe counts once for each patch that reads it.
const MAX_UNIVERSES: usize = 16_384;
/// Each patch of a zone looks at all of the zone's pixels.
const MAX_ZONE_PIXELS: usize = 8_000_000;

pub(super) fn specify_patches(
    patches: &List<settings::Patch>,
    chips: &Chips,
    zones: (&List<Zone>, &[Option<Arc<ZoneSetup>>]),
    faults: &mut Faults,
) -> Vec<PatchSpec> {
    let (mut specs, mut fields) = (Vec::new(), Vec::new());
    // By chip and pixel, the place of the patch that feeds it.
    let mut fed: HashMap<usize, Vec<Option<u16>>> = HashMap::new();
    let (mut universes, mut zone_pixels) = (0, 0);
    for (at, patch) in patches.iter() {
        let target = target_of(&at, patch, chips, zones, faults);
        // A layout may have more cells than the line that stands in for it.
        let lacks_layout = matches!(&target, Some((PatchTarget::Zone(zone, _), ..)) if zone.shape.kind == ShapeKind::Line
            && zones.0.iter().any(|(_, own)| own.name == zone.name && own.layout.is_some()));
        let Some(spec) = specify(&at, patch, target, lacks_layout, faults) else { continue };

        universes += spec.reads().count();
        zone_pixels +=
            if let PatchTarget::Zone(zone, _) = &spec.target { zone.pixels() } else { 0 };
        if universes > MAX_UNIVERSES || zone_pixels > MAX_ZONE_PIXELS {
            let cause = match universes > MAX_UNIVERSES {
                true => format!("the patches read more than {MAX_UNIVERSES} universes"),
                false => format!(
                    "the patched zones have more than {MAX_ZONE_PIXELS} pixels, counted for each patch"
                ),
            };
            faults.add(at, cause, "use several servers");
            break;
        }

        let mut clash: Option<(u16, usize, [usize; 2])> = None;
        let feeds = Vec::from_iter(spec.feeds());
        for feeds in feeds.chunk_by(|one, other| one.chip == other.chip) {
            let fed = fed.entry(feeds[0].chip).or_default();
            for Feed { chip, pixel, .. } in feeds.iter().copied() {
                fed.resize(fed.len().max(pixel + 1), None);
                let Some(other) = fed[pixel].replace(specs.len() as u16) else { continue };
                let (first_other, first_chip, [first, last]) =
                    clash.get_or_insert((other, chip, [pixel; 2]));
                if (*first_other, *first_chip) == (other, chip) {
                    (*first, *last) = (pixel.min(*first), pixel.max(*last));
                }
            }
        }
        if let Some((other, chip, [first, last])) = clash {
            let (other, chip): (&Field, _) = (&fields[usize::from(other)], &chips.list.names[chip]);
            let cause = format!(
                "it overlaps {other}: both feed pixels {} to {} of {chip:?}",
                first + 1,
                last + 1
            );
            faults.add(
                at.key("first_pixel"),
                cause,
                "set `first_pixel` and `pixels` so that each pixel has one patch",
            );
        }
        specs.push(spec);
        fields.push(at);
    }
    specs
}

/// With its name, and the count of its pixels or cells.
fn target_of<'a>(
    at: &Field,
    patch: &'a settings::Patch,
    chips: &Chips,
    (zones, setups): (&List<Zone>, &[Option<Arc<ZoneSetup>>]),
    faults: &mut Faults,
) -> Option<(PatchTarget, &'a str, usize)> {
    match (&patch.chip, &patch.zone) {
        (Some(name), None) => {
            let chip = chips.find(name, at.key("chip"), faults)?;
            return Some((PatchTarget::Chip(chip.index, chip.order.colors()), name, chip.pixels()));
        }
        (None, Some(name)) => {
            let zone = setups[zones.find(name, at.key("zone"), faults)?].clone()?;
            let colors = zone
                .parts
                .iter()
                .map(|part| Some(chips.setups[part.chip].as_ref()?.order.colors()));
            let (colors, cells) = (colors.collect::<Option<_>>()?, zone.shape.cells);
            return Some((PatchTarget::Zone(zone, colors), name, cells));
        }
        (None, None) => {
            faults.add(at.key("chip"), "`chip` is missing", "add `chip` here, or `zone`")
        }
        (Some(_), Some(_)) => faults.add(
            at.key("zone"),
            "a patch feeds a `chip` or a `zone`, not both",
            "remove one of them",
        ),
    }
    None
}

fn specify(
    at: &Field,
    patch: &settings::Patch,
    target: Option<(PatchTarget, &str, usize)>,
    cuts_to_fit: bool,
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

    let (target, name, all) = target?;
    let room = if cuts_to_fit { all.checked_sub(patch.first_pixel)? + 1 } else { usize::MAX };
    let pixels = pixel_range(
        at,
        (patch.first_pixel, patch.pixels.map(|count| count.min(room))),
        (name, all),
        faults,
    )?;
    let colors = match &target {
        PatchTarget::Chip(_, colors) => std::slice::from_ref(colors),
        PatchTarget::Zone(_, colors) => colors,
    };
    if patch.derive_white && !colors.contains(&4) {
        faults.add(
            at.key("derive_white"),
            format!("{name:?} has no RGBW LEDs"),
            "remove this, or set the chip's `color_order`",
        );
    }
    // LEDs of several kinds take a plain picture.
    let is_plain = patch.derive_white || colors.iter().any(|other| *other != colors[0]);
    let colors = if is_plain { 3 } else { colors[0] };
    if faults.concern(at) || faults.is_full() {
        return None;
    }

    let spec = PatchSpec {
        target,
        colors,
        derive_white: patch.derive_white,
        pixels,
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
