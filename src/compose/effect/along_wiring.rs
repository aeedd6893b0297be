//! The test patterns, and the effects that go by a pixel's number in the wiring.

use std::f64::consts::TAU;
use std::ops::Range;

use super::catalog::Pattern;
use super::math::split;
use super::palette::NamedPalette;
use super::settings::{Direction, EffectSettings};
use crate::base::units::FULL;
use crate::compose::Color;
use crate::compose::canvas::{Canvas, Placement};
use crate::config::layout::ShapeKind;

const RED: Color = Color([FULL, 0, 0, 0]);
const GREEN: Color = Color([0, FULL, 0, 0]);
const BLUE: Color = Color([0, 0, FULL, 0]);

pub fn paint(
    settings: &EffectSettings,
    canvas: &Canvas,
    placement: &Placement,
    pixels: Range<usize>,
    time: f64,
) -> Vec<Color> {
    let is_reversed =
        matches!(settings.direction, Direction::Reverse | Direction::Left | Direction::Up);
    let indices = pixels.clone().map(|pixel| match placement.index_of(pixel) {
        index if is_reversed && settings.pattern.is_moving() => placement.count - 1 - index,
        index => index,
    });
    let (places, count, size) =
        (indices.clone().map(|index| index as f64), placement.count as f64, settings.size);
    // Sets chips apart, so that an effect does not look copied.
    let seed = if placement.zone.is_some() { 0 } else { canvas.chip as u32 };
    let palette = settings.palette.as_ref().map(|_| settings.colors(NamedPalette::Rainbow));
    let own = |number: f64| match (settings.color, palette) {
        (Some(color), _) => color,
        (None, Some(palette)) => palette.pick(number as i64 + i64::from(seed)),
        (None, None) => distinct(number + f64::from(seed)),
    };
    match settings.pattern {
        Pattern::ColorOrder => indices.map(|index| color_order(index, canvas.colors)).collect(),
        Pattern::Counter if placement.zone.is_some() => {
            indices.map(|index| counter(placement.skipped + index + 1)).collect()
        }
        Pattern::Counter => pixels.map(|pixel| counter(pixel - canvas.pixels.start + 1)).collect(),
        Pattern::Universes => {
            pixels.map(|pixel| universes(canvas, pixel - canvas.pixels.start)).collect()
        }
        Pattern::Corners => indices.map(|index| corners(placement, index)).collect(),
        Pattern::Chase => {
            let (lit, color) =
                ((time * 10.0) as usize % placement.count, settings.color.unwrap_or(Color::WHITE));
            indices.map(|index| if index == lit { color } else { Color::BLACK }).collect()
        }
        Pattern::Comet => {
            let (spacing, tail) = (count.clamp(6.0, 400.0), (count / 3.0).clamp(2.0, 16.0) * size);
            let head = time * (count / 3.0).clamp(4.0, 40.0) + f64::from(seed) * 137.0;
            let comet = |place: f64| {
                let number = split((head - place) / spacing).0 as f64;
                let light = 1.0 - (head - place - number * spacing) / tail;
                if light > 0.0 { own(number).dimmed(light.powi(2)) } else { Color::BLACK }
            };
            places.map(comet).collect()
        }
        Pattern::Twinkle => {
            // Each pixel glints for a second at its own moment. Long strips wait longer between glints.
            let (usual_wait, group) = ((count / 25.0).max(3.0), size.round().max(1.0) as usize);
            let glint = |index: usize| {
                let chance = fastrand::Rng::with_seed((index as u32 ^ seed << 16).into()).f64();
                let (wait, time) = (usual_wait * (0.75 + chance / 2.0), time + chance * 997.0);
                let age = time - wait * split(time / wait).0 as f64;
                if age < 1.0 {
                    own(index as f64).dimmed((age * TAU / 2.0).sin().powi(2))
                } else {
                    Color::BLACK
                }
            };
            indices.map(|index| glint(index / group)).collect()
        }
        Pattern::Wipe => {
            let head = time * (count / 3.0).clamp(4.0, 120.0);
            let color = |pass: i64| {
                if pass < 0 || (settings.color.is_some() && pass % 2 == 1) {
                    Color::BLACK
                } else {
                    own(pass as f64)
                }
            };
            places.map(|place| color(split((head - place / size) / count).0)).collect()
        }
        Pattern::Pulse => {
            let breath = if palette.is_some() { (time / 4.0).floor() } else { 0.0 };
            vec![own(breath).dimmed((time * TAU / 8.0).sin().powi(2)); pixels.len()]
        }
        _ => {
            let (step, start) =
                ((count.min(300.0) * size).recip(), f64::from(seed) * 0.04 - time / 12.0);
            match palette {
                Some(palette) => {
                    places.map(|place| palette.at(split(start + place * step).1)).collect()
                }
                None => places.map(|place| Color::hue(start + place * step)).collect(),
            }
        }
    }
}

/// Steps of the golden angle keep neighbours far apart on the colour wheel.
fn distinct(number: f64) -> Color {
    Color::hue(number * 0.381_966)
}

fn color_order(index: usize, colors: usize) -> Color {
    let color = match index % 11 {
        0 => RED,
        1..=2 => GREEN,
        3..=5 => BLUE,
        6..=9 if colors == 4 => Color([0, 0, 0, FULL]),
        6..=9 => Color::WHITE,
        _ => Color::BLACK,
    };
    color.dimmed(0.5)
}

fn counter(number: usize) -> Color {
    match number {
        1 => Color::WHITE,
        number if number % 100 == 0 => RED,
        number if number % 50 == 0 => GREEN,
        number if number % 10 == 0 => BLUE,
        _ => Color::WHITE.dimmed(0.03),
    }
}

fn universes(canvas: &Canvas, on_chip: usize) -> Color {
    match canvas.universes[on_chip] {
        None => Color::BLACK,
        Some(universe) if on_chip > 0 && canvas.universes[on_chip - 1] == Some(universe) => {
            distinct(universe.0.into()).dimmed(0.3)
        }
        Some(_) => Color::WHITE,
    }
}

/// A wrong corner moves the white, runs that are swapped swap red and green, and a wrong zigzag or
/// order of panels breaks the edges or the diagonal.
fn corners(placement: &Placement, index: usize) -> Color {
    let Some([x, y]) = placement.place_of(index) else { return Color::BLACK };
    let [right, bottom] = placement.size().map(|side| side as f32 - 1.0);
    // A shape that is no rectangle has no pixels in those places.
    let has_points =
        placement.zone.as_ref().is_some_and(|zone| zone.shape.kind == ShapeKind::Points);
    if bottom > 0.0 && (has_points || placement.density() < 0.9) {
        let quarters = [[Color::WHITE, RED], [GREEN, BLUE]];
        return quarters[usize::from(2.0 * y > bottom)][usize::from(2.0 * x > right)].dimmed(0.6);
    }
    let block = (right.min(bottom) / 6.0).max(0.0) + 0.5;
    match () {
        () if x < block && y < block => Color::WHITE,
        () if right - x < block && bottom - y < block => BLUE,
        () if y < 0.5 => RED.dimmed(if bottom > 0.0 {
            0.6
        } else {
            0.02 + 0.6 * f64::from(1.0 - x / right).powi(2)
        }),
        () if x < 0.5 => GREEN.dimmed(0.6),
        () if (x * bottom - y * right).abs() <= right.max(bottom) / 2.0 => Color::WHITE.dimmed(0.2),
        () => Color::WHITE.dimmed(0.01),
    }
}
