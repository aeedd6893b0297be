//! Effects that light everything, in colours that flow.

use super::field::{Field, Point, each, each_by};
use super::math::{Noise, bearing, drift, ease, split, swell, wave};
use crate::compose::Color;

pub fn gradient(field: &Field, points: &[Point]) -> Vec<Color> {
    let (length, turns) = (1.5 * field.length * field.size, field.turns(0.06));
    each(points, |point| field.colors.at(point.along / length - turns))
}

pub fn cycle(field: &Field, points: &[Point]) -> Vec<Color> {
    // At its usual size it is all but even, and a smaller one lets the colours roll in.
    let (spread, turns) = (0.03 / (field.size * field.size * field.length), field.turns(0.05));
    each(points, |point| field.colors.at(turns - point.along * spread))
}

pub fn waves(field: &Field, points: &[Point]) -> Vec<Color> {
    let [long, middle, short] = [0.23, 0.37, 0.61].map(|rate| field.turns(rate));
    let height = |point: &Point| {
        let (along, across) = (point.along / field.feature, point.across / field.feature);
        let bend = 0.12 * wave(0.3 * across + 0.07 * along + long);
        0.5 * swell(0.37 * along + bend - long)
            + 0.3 * swell(0.61 * along - 0.17 * across - middle)
            + 0.2 * swell(1.07 * along + 0.29 * across - short)
    };
    each_by(points, height, |&height| {
        field.colors.ramp(1.5 * height - 0.3).scaled(0.06 + 0.94 * ease(1.15 * height).powi(2))
    })
}

pub fn plasma(field: &Field, points: &[Point]) -> Vec<Color> {
    let [first, second, third, hue] = [0.11, 0.073, 0.137, 0.03].map(|rate| field.turns(rate));
    let hue_and_light = |point: &Point| {
        let (along, across) = (point.along / field.feature, point.across / field.feature);
        let height = wave(0.21 * along + 0.3 * wave(0.17 * across + second) - first)
            + wave(0.27 * across + 0.25 * wave(0.13 * along - third) + second)
            + wave(0.11 * (along + across) - third);
        (0.22 * height + hue, 0.35 + 0.65 * swell(0.45 * height + first))
    };
    each_by(points, hue_and_light, |&(hue, light)| field.colors.at(hue).scaled(light))
}

pub fn clouds(field: &Field, points: &[Point]) -> Vec<Color> {
    let (time, mut coarse, mut fine) = (field.time, Noise::default(), Noise::default());
    each(points, |point| {
        let [along, across] = [point.along, point.across].map(|way| f64::from(way / field.feature));
        let height = 0.65 * coarse.at(along - 0.3 * time, across + 0.06 * time)
            + 0.35 * fine.at(2.3 * along - 0.9 * time, 2.3 * across - 0.2 * time + 40.0);
        field.colors.ramp(1.4 * height - 0.3).scaled(0.04 + 0.96 * ease(1.6 * height - 0.2).powi(2))
    })
}

pub fn aurora(field: &Field, points: &[Point]) -> Vec<Color> {
    let (time, mut noise) = (field.time, Noise::default());
    each(points, |point| {
        let along = f64::from(point.along / field.feature);
        let rays = 0.25 + 0.75 * noise.at(3.0 * along - 0.5 * time, 0.7 * time);
        let hem = 0.5 * (drift(0.6 * along - 0.2 * time, 1) + drift(0.35 * along + 0.13 * time, 2));
        if field.is_line() {
            return field
                .colors
                .ramp(1.6 * hem - 0.4)
                .scaled(ease(2.2 * rays * (1.1 - hem) - 0.2).powi(2));
        }
        // It is brightest at its hem, and thins out above.
        let above = 0.4 + 0.6 * hem - point.across / field.breadth;
        let light = ease(1.0 + 9.0 * above) * ease(1.0 - above / (0.25 + 0.6 * rays));
        field.colors.ramp(1.9 * above).scaled(light * (0.3 + 0.7 * rays))
    })
}

/// Time that runs backwards for an effect that is reversed.
fn outwards(field: &Field) -> f64 {
    if field.is_reversed { -field.time } else { field.time }
}

pub fn rings(field: &Field, points: &[Point]) -> Vec<Color> {
    let spread = 0.8 * outwards(field);
    each(points, |point| {
        let [along, across] = field.off_center(point);
        let distance = (along * along + across * across).sqrt() / (0.7 * field.feature);
        let (ring, within) = split(spread - f64::from(distance));
        field.colors.pick(ring).scaled(swell(within - 0.25).powi(2))
    })
}

pub fn spiral(field: &Field, points: &[Point]) -> Vec<Color> {
    const ARMS: f32 = 3.0;
    let [turns, hue] = [0.5, 0.04].map(|rate| split(rate * outwards(field)).1);
    let [one, other] = [hue, hue + 0.5].map(|hue| field.colors.at(hue));
    each(points, |point| {
        let [along, across] = field.off_center(point).map(|way| way / field.feature);
        if field.is_line() {
            let strand = |color: Color, turns: f32| color.scaled(swell(turns).powi(4));
            return strand(one, 0.6 * along - turns).plus(strand(other, 0.6 * along + turns));
        }
        let (angle, distance) = (bearing(along, across), (along * along + across * across).sqrt());
        field
            .colors
            .at(angle + 0.1 * distance + hue)
            .scaled(swell(ARMS * angle + 0.7 * distance - turns).powi(2))
    })
}
