//! Dims the chips of a supply alike, until together they fit it.

use std::sync::Arc;

use super::finish::{UNDIMMED, dim_steps};
use super::frame::{Frame, Picture};
use crate::config::SupplySetup;

/// The `pictures` come as their chips alone would have them. Each of the supply's is also given its
/// part of what is left over, as `most_steps`: whatever they show within that, the supply holds.
pub fn fit(supply: &SupplySetup, pictures: &mut [Picture], before: &Frame) {
    let place_of =
        |chip: &usize| pictures.binary_search_by_key(chip, |picture| picture.chip.index).ok();
    let places = Vec::from_iter(supply.chips.iter().filter_map(place_of));
    let steps_of = |picture: &Picture| picture.chip.description.power.steps(&picture.levels);
    let mut steps = Vec::from_iter(places.iter().map(|place| steps_of(&pictures[*place])));
    let draw = |pictures: &[Picture], steps: &[u64]| -> f64 {
        let each = places.iter().zip(steps);
        each.map(|(place, steps)| {
            *steps as f64 * pictures[*place].chip.description.power.step_milliamps()
        })
        .sum()
    };
    let (spare, wanted) =
        (f64::from(supply.max_milliamps) - supply.idle_milliamps, draw(pictures, &steps));

    // The nudge keeps a limit of exactly the load from being missed by rounding.
    if wanted > spare + 1e-6 {
        let factor = (spare / wanted * f64::from(UNDIMMED)) as u32;
        for (place, steps) in places.iter().zip(&mut steps) {
            let picture = &mut pictures[*place];
            let same = before.picture_of(&picture.chip).filter(|old| {
                old.supply_factor == factor && Arc::ptr_eq(&old.own_levels, &picture.own_levels)
            });
            match same {
                Some(old) => picture.levels = old.levels.clone(),
                None => dim_steps(
                    Arc::make_mut(&mut picture.levels),
                    factor,
                    picture.chip.description.power,
                ),
            }
            (picture.supply_factor, *steps) = (factor, steps_of(picture));
        }
    }

    let left_over = (spare - draw(pictures, &steps)).max(0.0);
    for (place, steps) in places.iter().zip(steps) {
        let Picture { chip, most_steps, .. } = &mut pictures[*place];
        let part = left_over * chip.most_milliamps() / supply.worst_milliamps;
        let allowed = steps + (part / chip.description.power.step_milliamps()) as u64;
        *most_steps = Some(most_steps.map_or(allowed, |own| own.min(allowed)));
    }
}
