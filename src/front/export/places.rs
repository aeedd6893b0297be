//! Where the pixels are on a stage. A zone knows only its own shape, so the zones stand side by side on one
//! upright plane, and pixels that are in none lie in rows below them.

use std::cmp::Reverse;

use crate::config::layout::ShapeKind;
use crate::config::{FixtureSetup, Installation, PatchSpec};

/// The config does not say how far apart pixels are.
const PITCH_MM: f32 = 25.0;
const GAP: f32 = 4.0;

/// To the right and up, in millimetres.
pub type Place = [i64; 2];

pub struct Places<'a> {
    installation: &'a Installation,
    /// For each pixel of the installation.
    all: Vec<Place>,
}

impl<'a> Places<'a> {
    pub fn of(installation: &'a Installation) -> Self {
        let (chips, in_mm) = (&installation.chips, |steps: [f32; 2]| {
            steps.map(|along| (along * PITCH_MM).round() as i64)
        });
        let mut all = vec![None; installation.pixels()];
        // Of the zones that have a pixel, one with a shape knows best where it is, and of those the largest.
        let mut zones = Vec::from_iter(&installation.zones);
        zones.sort_by_key(|zone| (zone.shape.kind == ShapeKind::Line, Reverse(zone.pixels())));
        let mut left = 0.0;
        for zone in zones {
            let mut is_used = false;
            for (part, pixel) in
                zone.parts.iter().flat_map(|part| part.in_zone().map(move |pixel| (part, pixel)))
            {
                let place = &mut all
                    [chips[part.chip].first_pixel + part.on_chip(&(pixel..pixel + 1)).start];
                if let (None, Some([x, y])) = (*place, zone.shape.place_of(pixel)) {
                    (*place, is_used) =
                        (Some(in_mm([left + x, zone.shape.height as f32 - 1.0 - y])), true);
                }
            }
            left += if is_used { zone.shape.width as f32 + GAP } else { 0.0 };
        }
        let in_rows = chips.iter().flat_map(|chip| {
            (0..chip.pixels()).map(|pixel| in_mm([pixel as f32, -GAP * (chip.index + 1) as f32]))
        });
        Self {
            installation,
            all: all
                .into_iter()
                .zip(in_rows)
                .map(|(place, in_row)| place.unwrap_or(in_row))
                .collect(),
        }
    }

    /// For each of the console's pixels. One that lights nothing is put with the last that does.
    pub fn of_patch(&self, spec: &PatchSpec) -> Vec<Place> {
        let mut places = vec![None; spec.console_pixels()];
        for feed in spec.feeds() {
            places[feed.source].get_or_insert(
                self.all[self.installation.chips[feed.chip].first_pixel + feed.pixel],
            );
        }
        let mut last = places.iter().flatten().next().copied().unwrap_or_default();
        places
            .into_iter()
            .map(|place| {
                last = place.unwrap_or(last);
                last
            })
            .collect()
    }

    /// The middle of its pixels.
    pub fn of_fixture(&self, fixture: &FixtureSetup) -> Place {
        let pieces = &fixture.pieces;
        let places = || {
            pieces.iter().flat_map(|(chip, pixels)| {
                &self.all[self.installation.chips[*chip].range()][pixels.clone()]
            })
        };
        [0, 1].map(|axis| {
            let along = || places().map(|place| place[axis]);
            along().min().unwrap_or(0).midpoint(along().max().unwrap_or(0))
        })
    }
}
