//! The effect that scrolls a text.

use std::sync::LazyLock;

use super::field::{Field, Point, Side, each};
use super::math::split;
use super::text::{HEIGHT, Text, WIDTH};
use crate::compose::Color;

/// From one letter to the next.
const ADVANCE: usize = 6;

pub fn scroll(field: &Field, points: &[Point]) -> Vec<Color> {
    static SAMPLE: LazyLock<Text> = LazyLock::new(|| Text::of("lumabus".into()));
    let text = field.text.unwrap_or(&SAMPLE);
    let is_upright = field.heading.is_upright() && !field.is_line();
    let (advance, thickness) = if is_upright { (HEIGHT + 1, WIDTH) } else { (ADVANCE, HEIGHT) };
    let scale = ((field.breadth / thickness as f32).floor().max(1.0) * field.size).round().max(1.0);
    // It comes round again once it has left, or sooner on a long surface.
    let length = (text.letters() * advance) as i64;
    let (period, step) = (
        length + (field.length / scale).ceil().clamp(1.0, 64.0) as i64,
        split(field.travel(12.0 * scale)).0,
    );
    let margin = ((field.breadth - scale * thickness as f32) / 2.0).ceil();
    // Going right or down, its end comes first.
    let is_end_first = matches!(field.heading, Side::Right | Side::Down) && !field.is_line();
    each(points, |point| {
        let dots = |steps: f64| split((steps + 0.5) / f64::from(scale)).0;
        let passed = dots(step as f64 - f64::from(point.along)).rem_euclid(period);
        let (along, across) = (
            if is_end_first { length - 1 - passed } else { passed },
            dots(f64::from(point.across - margin)),
        );
        let (letter, within) = (along.div_euclid(advance as i64), along.rem_euclid(advance as i64));
        let (column, row) = if is_upright { (across, within) } else { (within, across) };
        let ink = text.ink(letter, column).unwrap_or(0);
        let light = match field.is_line() {
            true => ink.count_ones() as f32 / 6.0,
            false => f32::from((0..HEIGHT as i64).contains(&row) && ink >> row & 1 == 1),
        };
        field.colors.pick(letter).scaled(light)
    })
}
