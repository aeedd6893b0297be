//! Where each of a zone's pixels is.

use serde::Serialize;
use utoipa::ToSchema;

use crate::base::fields::Fault;
use crate::config::whole_file;

pub const MAX_PIXELS: usize = 500_000;
/// Only pixels are stored, so empty cells cost nothing.
pub const MAX_CELLS: usize = 4 << 20;
/// As a share of the smaller of the other two extents.
const FLAT: f64 = 0.15;
const NO_CELL: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum ShapeKind {
    Line,
    /// Rows of cells, of which some may be empty.
    Grid,
    Points,
}

/// Places are in steps from one pixel to the next, to the right and down from the top left.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub kind: ShapeKind,
    pub pixels: usize,
    pub width: usize,
    pub height: usize,
    /// What a patch sends pixels for. A model's layers follow each other, from the front.
    pub cells: usize,
    /// For a grid.
    cell_of: Vec<u32>,
    /// For all but a line. Not a number where a pixel has no place.
    places: Vec<[f32; 2]>,
}

impl Shape {
    pub fn line(pixels: usize) -> Self {
        let (cell_of, places) = Default::default();
        Self {
            kind: ShapeKind::Line,
            pixels,
            width: pixels,
            height: 1,
            cells: pixels,
            cell_of,
            places,
        }
    }

    /// The count of cells, if they are not too many.
    pub fn count_cells(size @ [width, height, layers]: [usize; 3]) -> Result<usize, Fault> {
        let cells = size.into_iter().try_fold(1, usize::checked_mul);
        cells.filter(|cells| *cells <= MAX_CELLS).ok_or_else(|| {
            let layers = if layers > 1 { format!(" × {layers}") } else { String::new() };
            whole_file(
                format!("{width} × {height}{layers} cells are too many"),
                format!("keep to {MAX_CELLS}"),
            )
        })
    }

    /// From pairs of a pixel and its cell, both counted from 0. Of a pixel's cells, the last counts.
    pub fn grid(
        size: [usize; 3],
        pairs: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, Fault> {
        let ([width, height, _], cells, mut cell_of) = (size, Self::count_cells(size)?, Vec::new());
        for (pixel, cell) in pairs {
            check_count(pixel.saturating_add(1))?;
            cell_of.resize(cell_of.len().max(pixel + 1), NO_CELL);
            cell_of[pixel] = cell as u32;
        }
        let place = |cell: &u32| match *cell as usize {
            cell if cell < cells => [(cell % width) as f32, (cell / width % height) as f32],
            _ => [f32::NAN; 2],
        };
        let (places, pixels) = (cell_of.iter().map(place).collect(), check_count(cell_of.len())?);
        Ok(Self { kind: ShapeKind::Grid, pixels, width, height, cells, cell_of, places })
    }

    /// From finite places in any unit.
    pub fn points(points: &[[f64; 2]]) -> Result<Self, Fault> {
        let pixels = check_count(points.len())?;
        // Halved, so that no difference overflows.
        let along = |axis: usize| points.iter().map(move |point| point[axis] / 2.0);
        let least = [0, 1].map(|axis| along(axis).fold(f64::MAX, f64::min));
        let [wide, high] = [0, 1].map(|axis| along(axis).fold(f64::MIN, f64::max) - least[axis]);
        // The step that they would have if they were spread evenly, over an area or along a line.
        let step = (wide.sqrt() * high.sqrt() / (pixels as f64).sqrt())
            .max(wide.max(high) / (pixels as f64 - 1.0).max(1.0))
            .max(f64::MIN_POSITIVE);
        let place =
            |point: &[f64; 2]| [0, 1].map(|axis| ((point[axis] / 2.0 - least[axis]) / step) as f32);
        let [width, height] = [wide, high].map(|extent| (extent / step).round() as usize + 1);
        let (cell_of, places) = (Vec::new(), points.iter().map(place).collect());
        Ok(Self { kind: ShapeKind::Points, pixels, width, height, cells: pixels, cell_of, places })
    }

    pub fn cell_of(&self, pixel: usize) -> Option<usize> {
        self.cell_of
            .get(pixel)
            .map_or(Some(pixel), |cell| (*cell != NO_CELL).then_some(*cell as usize))
    }

    pub fn place_of(&self, pixel: usize) -> Option<[f32; 2]> {
        self.places
            .get(pixel)
            .map_or(Some([pixel as f32, 0.0]), |place| (!place[0].is_nan()).then_some(*place))
    }

    /// It differs between shapes that differ.
    pub fn checksum(&self) -> u32 {
        let mut sum = crc32fast::Hasher::new_with_initial(self.pixels as u32);
        for places in self.places.chunks(256) {
            sum.update(&Vec::from_iter(
                places.as_flattened().iter().flat_map(|along| along.to_le_bytes()),
            ));
        }
        sum.finalize()
    }
}

/// Whether the points hardly differ along this axis, as measured ones on a wall do.
pub fn is_flat(points: &[[f64; 3]], axis: usize) -> bool {
    let extent = |axis: usize| {
        let along = || points.iter().map(|point| point[axis] / 2.0);
        along().fold(f64::MIN, f64::max) - along().fold(f64::MAX, f64::min)
    };
    extent(axis) <= FLAT * extent((axis + 1) % 3).min(extent((axis + 2) % 3))
}

pub fn check_count(pixels: usize) -> Result<usize, Fault> {
    match pixels {
        0 => Err(whole_file("it has no LEDs", "check that this is the right file")),
        1..=MAX_PIXELS => Ok(pixels),
        _ => Err(whole_file(
            format!("it counts LEDs up to {pixels} or beyond"),
            format!("keep to {MAX_PIXELS}"),
        )),
    }
}
