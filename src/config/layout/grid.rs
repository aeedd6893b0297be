//! The shape of a `grid`.

use super::Shape;
use crate::base::fields::{Faults, Field};
use crate::config::settings::{Corner, Grid, Panels, Runs};

const ONE_PANEL: Panels =
    Panels { across: 1, down: 1, start: Corner::TopLeft, runs: Runs::Rows, zigzag: false };

impl Grid {
    pub fn shape(&self, at: &Field, faults: &mut Faults) -> Option<Shape> {
        let panels = self.panels.unwrap_or(ONE_PANEL);
        let sides = [
            ("width", self.width, "across", panels.across),
            ("height", self.height, "down", panels.down),
        ];
        for (key, cells, panels_key, panels) in sides {
            let panels_at = at.key("panels").key(panels_key);
            if faults.within(at.key(key), cells, 1..=super::MAX_PIXELS)
                && faults.within(panels_at.clone(), panels, 1..=cells)
                && cells % panels != 0
            {
                let cause = format!("a {key} of {cells} does not make {panels} equal panels");
                faults.add(panels_at, cause, format!("give the whole wall's `{key}`"));
            }
        }
        if faults.concern(at) || faults.is_full() {
            return None;
        }
        let (width, height) = (self.width / panels.across, self.height / panels.down);
        let cell_of = |pixel: usize| {
            let (panel, pixel) = (pixel / (width * height), pixel % (width * height));
            let [across, down] = place_of(
                panel,
                [panels.across, panels.down],
                panels.start,
                panels.runs,
                panels.zigzag,
            );
            let [x, y] = place_of(pixel, [width, height], self.start, self.runs, self.zigzag);
            (down * height + y) * self.width + across * width + x
        };
        let pairs =
            (0..self.width.saturating_mul(self.height)).map(|pixel| (pixel, cell_of(pixel)));
        let shape = Shape::grid([self.width, self.height, 1], pairs);
        shape.map_err(|fault| faults.add(at.clone(), fault.cause, fault.remedy)).ok()
    }
}

/// The column and the row of the `number`th in the wiring.
fn place_of(
    number: usize,
    [width, height]: [usize; 2],
    start: Corner,
    runs: Runs,
    zigzag: bool,
) -> [usize; 2] {
    let length = if runs == Runs::Rows { width } else { height };
    let (run, step) = (number / length, number % length);
    let step = if zigzag && run % 2 == 1 { length - 1 - step } else { step };
    let [x, y] = if runs == Runs::Rows { [step, run] } else { [run, step] };
    [
        if matches!(start, Corner::TopRight | Corner::BottomRight) { width - 1 - x } else { x },
        if matches!(start, Corner::BottomLeft | Corner::BottomRight) { height - 1 - y } else { y },
    ]
}
