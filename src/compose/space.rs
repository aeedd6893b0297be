//! What follows from the installation alone.

use std::sync::Arc;

use super::canvas::Canvas;
use super::finish::{Curves, Finish};
use super::fixture::Fixture;
use crate::config::Installation;
use crate::input::patch::Patch;

#[derive(Debug)]
pub struct Space {
    pub installation: Arc<Installation>,
    pub patch: Patch,
    /// Both in the order of the chips.
    pub canvases: Vec<Canvas>,
    pub finishes: Vec<Finish>,
    pub fixtures: Vec<Fixture>,
    /// For each chip, the places of the fixtures that have pixels on it.
    fixtures_by_chip: Vec<Vec<usize>>,
}

impl Space {
    pub fn new(installation: Arc<Installation>) -> Self {
        let (patch, mut curves) = (Patch::of(&installation), Curves::default());
        let mut canvases = Vec::from_iter(installation.chips.iter().map(|chip| {
            let (colors, mut universes) = (chip.order.colors(), vec![None; chip.pixels()]);
            for universe in patch.universes_of(chip.index) {
                for levels in patch.fed_by(*universe, chip.index) {
                    universes[levels.start / colors..levels.end.div_ceil(colors)]
                        .fill(Some(*universe));
                }
            }
            let all_pixels = installation.pixels();
            Canvas {
                chip: chip.index,
                pixels: chip.range(),
                all_pixels,
                ..Canvas::alone(colors, universes)
            }
        }));
        for (zone, part) in installation
            .zones
            .iter()
            .flat_map(|zone| zone.parts.iter().map(move |part| (zone, part)))
        {
            let zones = &mut canvases[part.chip].zones;
            if zones.last().is_none_or(|last| !Arc::ptr_eq(last, zone)) {
                zones.push(zone.clone());
            }
        }
        let finishes =
            installation.chips.iter().map(|chip| Finish::of(chip, &mut curves)).collect();
        let fixtures = Vec::from_iter(installation.fixtures.iter().map(Fixture::new));
        let mut fixtures_by_chip = vec![Vec::new(); canvases.len()];
        for (place, fixture) in fixtures.iter().enumerate() {
            fixture
                .target
                .chips(&installation)
                .into_iter()
                .for_each(|chip| fixtures_by_chip[chip].push(place));
        }
        Self { installation, patch, canvases, finishes, fixtures, fixtures_by_chip }
    }

    /// From the bottom.
    pub fn fixtures_on(&self, chip: usize) -> impl DoubleEndedIterator<Item = &Fixture> {
        self.fixtures_by_chip[chip].iter().map(|place| &self.fixtures[*place])
    }
}
