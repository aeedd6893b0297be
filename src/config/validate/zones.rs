//! Checks the zones and the supplies against their chips.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use rangemap::RangeSet;

use super::{Chips, List};
use crate::base::fields::{Faults, Field};
use crate::config::layout::{MAX_PIXELS, Shape, check_layout_name};
use crate::config::settings::{Supply, Zone};
use crate::config::zone::{Part, SupplySetup, ZoneSetup};

/// A pixel counts once for each zone that has it.
const MAX_ZONE_PIXELS: usize = 2_000_000;
const MAX_PARTS: usize = 4096;

/// Gives a zone's layout, if it can be had and has this many pixels.
pub type Layouts<'a> = &'a mut dyn FnMut(&Field, &Zone, usize) -> Option<Shape>;

pub(super) fn set_up_zones(
    zones: &List<Zone>,
    chips: &Chips,
    layouts: Layouts,
    faults: &mut Faults,
) -> Vec<Option<Arc<ZoneSetup>>> {
    zones.check_names(faults);
    let (mut all_pixels, mut all_parts) = (0, 0);
    let mut set_up = |at: Field, zone: &Zone| {
        let parts = parts_of(&at.key("parts"), zone, chips, faults)?;
        let pixels = parts.last().map_or(0, |last| last.in_zone().end);
        (all_pixels, all_parts) = (all_pixels + pixels, all_parts + parts.len());
        if pixels > MAX_PIXELS || all_pixels > MAX_ZONE_PIXELS || all_parts > MAX_PARTS {
            let remedy = format!(
                "keep to {MAX_PIXELS} pixels in one, and {MAX_ZONE_PIXELS} in {MAX_PARTS} parts in all"
            );
            faults.add(at.key("parts"), "the zones have too many pixels or parts", remedy);
            return None;
        }
        let shape =
            shape_of(&at, zone, pixels, layouts, faults).unwrap_or_else(|| Shape::line(pixels));
        Some(Arc::new(ZoneSetup {
            name: zone.name.clone(),
            parts,
            checksum: shape.checksum(),
            shape,
        }))
    };
    zones
        .tables
        .iter()
        .enumerate()
        .map(|(index, zone)| set_up(zones.at.index(index), zone.as_ref()?))
        .collect()
}

fn shape_of(
    at: &Field,
    zone: &Zone,
    pixels: usize,
    layouts: Layouts,
    faults: &mut Faults,
) -> Option<Shape> {
    if zone.model.is_some() && zone.layout.is_none() {
        faults.add(at.key("model"), "`model` needs a `layout`", "name the file that has the model");
    }
    match (&zone.grid, &zone.layout) {
        (Some(_), Some(_)) => faults.add(
            at.key("layout"),
            "a zone has a `grid` or a `layout`, not both",
            "remove one of them",
        ),
        (Some(grid), None) if grid.width.checked_mul(grid.height) == Some(pixels) => {
            return grid.shape(&at.key("grid"), faults);
        }
        (Some(grid), None) => {
            let (width, height) = (grid.width, grid.height);
            let cells = width as u128 * height as u128;
            let cause = format!(
                "{width} × {height} are {cells} pixels, but the zone's parts have {pixels}"
            );
            faults.add(at.key("grid"), cause, "correct the size or the parts");
        }
        (None, Some(name)) => {
            check_layout_name(at.key("layout"), name, faults);
            return layouts(at, zone, pixels);
        }
        (None, None) => {}
    }
    None
}

fn parts_of(at: &Field, zone: &Zone, chips: &Chips, faults: &mut Faults) -> Option<Vec<Part>> {
    if zone.parts.is_empty() {
        faults.add(
            at.clone(),
            "the zone has no parts",
            "list its chips, like [{ chip = \"roof\" }]",
        );
        return None;
    }
    let (mut taken, mut next) = (HashMap::<usize, RangeSet<usize>>::new(), 0);
    let parts = zone.parts.iter().enumerate().map(|(index, part)| {
        let at = at.index(index);
        let chip = chips.find(&part.chip, at.key("chip"), faults)?;
        let pixels =
            pixel_range(&at, (part.first_pixel, part.pixels), (&part.chip, chip.pixels()), faults)?;
        let taken = taken.entry(chip.index).or_default();
        if taken.overlaps(&pixels) {
            let cause = format!("an earlier part has some of these pixels of {:?} too", part.chip);
            faults.add(
                at.key("first_pixel"),
                cause,
                "set `first_pixel` and `pixels` so that the zone has each once",
            );
        }
        taken.insert(pixels.clone());
        next += pixels.len();
        Some(Part { chip: chip.index, first: next - pixels.len(), pixels, reverse: part.reverse })
    });
    Vec::from_iter(parts).into_iter().collect()
}

/// From a table's `first_pixel` and `pixels`, on something of that name that has `all`.
pub(super) fn pixel_range(
    at: &Field,
    (first, count): (usize, Option<usize>),
    (name, all): (&str, usize),
    faults: &mut Faults,
) -> Option<Range<usize>> {
    if !faults.within(at.key("first_pixel"), first, 1..=all) {
        return None;
    }
    let to_the_end = all + 1 - first;
    let count = count.unwrap_or(to_the_end);
    if !(1..=to_the_end).contains(&count) {
        let cause = format!("{count} pixels from pixel {first} do not fit: {name:?} has {all}");
        faults.add(at.key("pixels"), cause, format!("use 1 to {to_the_end}"));
        return None;
    }
    Some(first - 1..first - 1 + count)
}

pub(super) fn set_up_supplies(
    supplies: &List<Supply>,
    chips: &Chips,
    faults: &mut Faults,
) -> Vec<Arc<SupplySetup>> {
    supplies.check_names(faults);
    let (mut fed_by, mut setups) = (HashMap::new(), Vec::new());
    for (at, Supply { name, max_milliamps, chips: names }) in supplies.iter() {
        if names.is_empty() {
            faults.add(at.key("chips"), "the supply has no chips", "list those that it feeds");
        }
        let mut own = Vec::new();
        for (index, chip) in names.iter().enumerate() {
            let at = at.key("chips").index(index);
            let Some(chip) = chips.find(chip.trim(), at.clone(), faults) else { continue };
            match fed_by.insert(chip.index, name) {
                Some(other) => faults.add(
                    at,
                    format!("supply {other:?} has chip {:?} already", chip.name()),
                    "list each chip once",
                ),
                None => own.push(chip),
            }
        }
        let idle_milliamps: f64 =
            own.iter().map(|chip| chip.description.power.idle_milliamps).sum();
        if f64::from(*max_milliamps) <= idle_milliamps {
            let cause = format!(
                "{max_milliamps} mA leaves no light: its LEDs draw {idle_milliamps:.0} mA when dark"
            );
            faults.add(
                at.key("max_milliamps"),
                cause,
                "give the supply's current in milliamps, like 40000 for 40 A",
            );
        }
        setups.push(Arc::new(SupplySetup {
            name: name.clone(),
            max_milliamps: *max_milliamps,
            chips: own.iter().map(|chip| chip.index).collect(),
            idle_milliamps,
            worst_milliamps: own.iter().map(|chip| chip.most_milliamps()).sum(),
        }));
    }
    setups
}
