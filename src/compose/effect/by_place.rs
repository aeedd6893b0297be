//! Paints an effect that goes by its pixels' places.

use std::ops::Range;

use super::field::{Field, Paint, Point, Side};
use super::palette::Colors;
use super::settings::{Direction, EffectSettings};
use crate::compose::Color;
use crate::compose::canvas::Placement;

/// Below this share of a grid's cells, a step is from one pixel to the next and not from one cell, or small
/// things would fall between the pixels.
const SPARSE: f32 = 0.5;

pub fn paint(
    (paint, own_way): (Paint, Side),
    settings: &EffectSettings,
    colors: Colors,
    placement: &Placement,
    pixels: Range<usize>,
    time: f64,
) -> Vec<Color> {
    let heading = match settings.direction {
        Direction::Forward => own_way,
        Direction::Reverse => own_way.opposite(),
        Direction::Right => Side::Right,
        Direction::Left => Side::Left,
        Direction::Down => Side::Down,
        Direction::Up => Side::Up,
    };
    let scale = Some(placement.density()).filter(|share| *share < SPARSE).map_or(1.0, f32::sqrt);
    let [width, height] = placement.size().map(|side| (side as f32 - 1.0) * scale + 1.0);
    let is_reversed = heading == own_way.opposite();
    let is_line = width.min(height) <= 1.0;
    let (is_upright, is_mirrored) = match is_line {
        true => (
            height > width,
            is_reversed || (heading != own_way && matches!(heading, Side::Left | Side::Up)),
        ),
        false => (heading.is_upright(), matches!(heading, Side::Left | Side::Up)),
    };
    let (length, breadth) = if is_upright { (height, width) } else { (width, height) };
    let usual = if is_line {
        (length / 5.0).clamp(3.0, 50.0)
    } else {
        ((length * breadth).sqrt() / 3.0).clamp(3.0, 80.0)
    };
    let (size, text) = (settings.size as f32, settings.text.as_ref());
    let (feature, count) = (usual * size, placement.count as f32);
    let field = Field {
        time,
        size,
        length,
        breadth,
        pixels: count,
        feature,
        heading,
        is_reversed,
        colors,
        text,
    };

    let mut placeless = Vec::new();
    let points = Vec::from_iter(pixels.enumerate().map(|(number, pixel)| {
        let index = placement.index_of(pixel);
        let [x, y] = placement.place_of(index).unwrap_or_else(|| {
            placeless.push(number);
            [0.0; 2]
        });
        let (along, across) =
            if is_upright { (y * scale, x * scale) } else { (x * scale, y * scale) };
        let along = if is_mirrored { length - 1.0 - along } else { along };
        Point { along, across: if is_line { 0.0 } else { across }, index: index as i64 }
    }));
    let mut colors = paint(&field, &points);
    placeless.into_iter().for_each(|number| colors[number] = Color::BLACK);
    colors
}
