//! Effects that burn. They take a palette from its first colour, the coolest, to its last.

use super::field::{Field, Point, each};
use super::math::{Noise, chance, drift, ease, hash, split};
use crate::compose::Color;

/// A longer line is a row of fires that lie foot to foot.
const TALLEST_ON_A_LINE: f32 = 90.0;

pub fn fire(field: &Field, points: &[Point]) -> Vec<Color> {
    let height = if field.is_line() { field.length.min(TALLEST_ON_A_LINE) } else { field.length };
    let width = (height.min(field.breadth) / 5.0).max(1.5) * field.size.sqrt();
    let (time, reach) = (field.time, field.size.sqrt());
    let (mut coarse, mut fine) = (Noise::default(), Noise::default());
    each(points, |point| {
        let (fire, within) = split(f64::from(point.along.max(0.0) / height));
        let up = if fire % 2 == 0 { within } else { 1.0 - within } / reach;
        let (across, rise) =
            (f64::from(point.across / width) + 9.0 * (fire / 2) as f64, f64::from(up));
        let tongues = 0.6 * coarse.at(across, 2.2 * rise - 2.4 * time)
            + 0.4 * fine.at(2.1 * across + 0.7 * time, 5.5 * rise - 5.5 * time);
        let heat = 0.72 - 1.05 * up + (0.55 + 0.7 * up) * (tongues - 0.3);
        field.colors.ramp(heat).scaled(ease(2.6 * heat))
    })
}

pub fn candle(field: &Field, points: &[Point]) -> Vec<Color> {
    let (time, width) =
        (field.time, (field.feature * if field.is_line() { 0.5 } else { 1.0 }).max(1.0));
    // Neighbours mostly belong to the same candle.
    let mut last = None;
    each(points, |point| {
        let (across, off_across) = split(f64::from((point.across + 0.5) / width));
        let (along, off_along) =
            split(f64::from((point.along + 0.5) / width) + 0.5 * (across & 1) as f64);
        let heat = match last {
            Some((place, heat)) if place == (along, across) => heat,
            _ => last.insert(((along, across), heat_of(hash(along, across), time))).1,
        };
        let off = (off_along - 0.5).powi(2)
            + if field.is_line() { 0.0 } else { (off_across - 0.5).powi(2) };
        let glow = match width > 2.0 {
            true if field.is_line() => 1.0 - 1.3 * off,
            true => ease(1.25 - 3.6 * off).max(0.3),
            false => 1.0,
        };
        let heat = heat * glow;
        field.colors.ramp(1.6 * heat - 0.6).scaled(heat * heat)
    })
}

fn heat_of(candle: i64, time: f64) -> f32 {
    let time = time + f64::from(chance(candle, 0));
    // A slow draught decides how hard the flame flutters.
    let draught = drift(0.7 * time, candle);
    1.0 - 0.2 * draught - (0.12 + 0.55 * draught * draught) * drift(9.0 * time, !candle)
}
