//! Effects with edges that move.

use super::field::{Field, Point, each};
use super::math::{chance, split};
use crate::compose::Color;

/// An effect that changes no more pixels in a second than this leaves one wire its full frame rate.
const CHANGES_PER_SECOND: f32 = 4500.0;

pub fn bands(field: &Field, points: &[Point]) -> Vec<Color> {
    let (width, usual) = ((field.feature / 2.0).max(1.0), field.feature / field.size / 2.0);
    let passed = field.travel(field.pace() / 1.5 / usual);
    each(points, |point| {
        let (band, within) = split(passed - f64::from((point.along + 0.5 * point.across) / width));
        field.colors.in_turn(band - 1).mix(field.colors.in_turn(band), within * width)
    })
}

pub fn marquee(field: &Field, points: &[Point]) -> Vec<Color> {
    let (lamp, step) = (field.size.round().max(1.0), split(6.0 * field.time).0);
    let spacing = if field.size < 0.7 { 3 } else { 4 };
    each(points, |point| {
        let [along, across] = [point.along, point.across].map(|way| ((way + 0.5) / lamp) as i64);
        let place = step - along - across;
        let color = field.colors.pick(place.div_euclid(spacing));
        match place.rem_euclid(spacing) {
            0 => color,
            1 => color.scaled(0.12),
            _ => Color::BLACK,
        }
    })
}

pub fn scanner(field: &Field, points: &[Point]) -> Vec<Color> {
    let (way, pace) = (field.length.max(2.0) - 1.0, (field.length / 1.4).clamp(3.0, 600.0));
    let (tail, rise) = ((0.3 * pace * field.size).max(1.5), (0.03 * pace).max(1.0));
    let (trip, within) = split(field.travel(pace) / f64::from(2.0 * way));
    let (head, color) =
        (2.0 * way * within, field.colors.at(split(0.13 * (trip as f64 + f64::from(within))).1));
    // The beam passes each point twice on a round trip.
    let light = |passes_at: f32| {
        let behind = head - passes_at + rise;
        let behind =
            behind + 2.0 * way * (f32::from(behind < 0.0) - f32::from(behind >= 2.0 * way)) - rise;
        if behind < 0.0 { 1.0 + behind / rise } else { (1.0 - behind / tail).max(0.0) }.powi(2)
    };
    each(points, |point| color.scaled(light(point.along).max(light(2.0 * way - point.along))))
}

pub fn sweep(field: &Field, points: &[Point]) -> Vec<Color> {
    let pace = (field.length / 2.0).min(CHANGES_PER_SECOND / field.breadth);
    let [usual, spacing] = [1.0, field.size.max(0.67)].map(|size| 1.5 * field.length * size + 1.0);
    let passed = field.travel(pace / usual);
    // Below its usual size the edge is ragged.
    let ragged = (1.0 - field.size).max(0.0) * field.length;
    each(points, |point| {
        let place = point.along + 0.4 * point.across + ragged * chance(point.index, 0);
        field.colors.in_turn(split(passed - f64::from(place / spacing)).0)
    })
}

pub fn dissolve(field: &Field, points: &[Point]) -> Vec<Color> {
    const REST: f32 = 0.8;
    let (seconds, grain) =
        ((field.pixels / CHANGES_PER_SECOND).max(2.0), field.size.round().max(1.0));
    let (turn, within) = split(field.time / f64::from(seconds + REST));
    let done = within * (seconds + REST) / seconds;
    let (old, new) = (field.colors.in_turn(turn - 1), field.colors.in_turn(turn));
    each(points, |point| {
        let [along, across] = [point.along, point.across].map(|way| ((way + 0.5) / grain) as i64);
        if chance(along + (turn << 24), across) < done { new } else { old }
    })
}
