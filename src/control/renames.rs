//! Tells from two configs which chips and zones have been given other names.

use std::collections::BTreeMap;

use crate::base::units::overlap;
use crate::compose::Renames;
use crate::config::{ChipSetup, Config, Installation, ZoneSetup};

pub fn renames(old: &Config, new: &Config) -> Renames {
    let chips = of_chips(old, new);
    Renames { zones: of_zones(&old.installation, &new.installation, &chips), chips }
}

/// A zone whose name has gone is the one with a new name that is most like it, if they have at least
/// half of their pixels in common.
fn of_zones(
    old: &Installation,
    new: &Installation,
    chips: &BTreeMap<String, String>,
) -> BTreeMap<String, String> {
    let now_at = Vec::from_iter(old.chips.iter().map(|chip| {
        Some(new.chip(chips.get(chip.name()).map_or(chip.name(), String::as_str))?.index)
    }));
    let likeness = |before: &ZoneSetup, after: &ZoneSetup| {
        let pairs = before.parts.iter().flat_map(|was| after.parts.iter().map(move |is| (was, is)));
        let same_chip = pairs.filter(|(was, is)| now_at[was.chip] == Some(is.chip));
        let common: usize = same_chip.map(|(was, is)| overlap(&was.pixels, &is.pixels).len()).sum();
        2.0 * common as f64 / (before.pixels() + after.pixels()) as f64
    };
    let mut added = Vec::from_iter(new.zones.iter().filter(|zone| old.zone(&zone.name).is_none()));
    let gone = old.zones.iter().filter(|zone| new.zone(&zone.name).is_none());
    let renamed = gone.filter_map(|before| {
        let all = added.iter().map(|after| likeness(before, after)).enumerate().rev();
        let (place, _) =
            all.filter(|(_, like)| *like >= 0.5).max_by(|one, other| one.1.total_cmp(&other.1))?;
        Some((before.name.clone(), added.remove(place).name.clone()))
    });
    renamed.collect()
}

/// A chip that keeps its bus and its address is the same chip. Two that swap addresses look like two
/// that swap names, and then it is their order in the file that tells.
fn of_chips(old: &Config, new: &Config) -> BTreeMap<String, String> {
    let (old_chips, new_chips) = (&old.installation, &new.installation);
    let is_same_bus = |before: &ChipSetup, after: &ChipSetup| {
        let (was, is) = (&old.settings.bus[before.bus], &new.settings.bus[after.bus]);
        let is_renamed =
            || before.bus == after.bus && new.settings.bus.iter().all(|bus| bus.name != was.name);
        was.name == is.name || (was.device == is.device && (!is.is_simulated() || is_renamed()))
    };
    let renamed = |after: &ChipSetup| {
        let mut candidates =
            old_chips.chips.iter().filter(|before| before.address == after.address);
        let before = candidates.find(|before| is_same_bus(before, after))?;
        let keeps_row = |chip: &ChipSetup, others: &Installation| {
            others.chip(chip.name()).is_some_and(|other| other.index == chip.index)
        };
        let is_readdressed = keeps_row(before, new_chips) && keeps_row(after, old_chips);
        (before.name() != after.name() && !is_readdressed)
            .then(|| (before.name().to_owned(), after.name().to_owned()))
    };
    new_chips.chips.iter().filter_map(|chip| renamed(chip)).collect()
}
