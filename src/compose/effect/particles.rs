//! Effects of small things in the dark. Their number grows with the surface only so far, so that they
//! change few pixels even on a large one.

use super::field::{Field, Point, each};
use super::math::{chance, drift, ease, hash, split, swell, wave};
use super::spots::{self, Spot};
use crate::compose::Color;

/// One for every so many pixels, within these bounds.
fn count(field: &Field, pixels_each: f32, least: i64, most: i64) -> std::ops::Range<i64> {
    0..((field.pixels / pixels_each) as i64).clamp(least, most)
}

/// Which of its lives a particle is in, as a seed for all about it, and how far through that.
fn life(field: &Field, particle: i64, seconds: f32) -> (i64, f32) {
    let seconds = seconds * (0.75 + 0.5 * chance(particle, -1));
    let (life, age) = split(field.time / f64::from(seconds) + f64::from(chance(particle, -2)));
    (hash(particle, life), age)
}

fn somewhere(field: &Field, seed: i64) -> [f32; 2] {
    [chance(seed, 1) * (field.length - 1.0), chance(seed, 2) * (field.breadth - 1.0)]
}

pub fn sparkle(field: &Field, points: &[Point]) -> Vec<Color> {
    const FLASH: f64 = 0.12;
    let share = (240.0 / field.pixels).min(0.05) * field.size;
    each(points, |point| {
        let flash = split(field.time / FLASH + f64::from(chance(point.index, -1))).0;
        let luck = chance(point.index, flash) / share;
        if luck < 1.0 {
            field.colors.pick(hash(flash, point.index)).scaled(0.3 + 0.7 * luck)
        } else {
            Color::BLACK
        }
    })
}

/// Streaks that follow each other in lanes. `shade` gives one's light from its head at 0 to its end at 1.
fn streaks(
    field: &Field,
    points: &[Point],
    (tail, slant): (f32, f32),
    shade: impl Fn(&Point, f32) -> f32,
) -> Vec<Color> {
    let (tail, lit) =
        (tail.clamp(2.0, 24.0) * field.size, (0.16 * field.pixels).min(150.0) * field.size);
    let (spacing, pace) =
        ((tail * field.pixels / lit).max(2.0 * tail), (0.7 * field.length).clamp(5.0, 45.0));
    each(points, |point| {
        let lane = split(f64::from(point.across - slant * point.along + 0.5)).0;
        let travel = field.travel(pace * (0.7 + 0.6 * chance(lane, -1)))
            + f64::from(spacing * chance(lane, -2));
        let (streak, within) = split((travel - f64::from(point.along)) / f64::from(spacing));
        let behind = within * spacing - chance(lane, streak) * (spacing - tail - 1.0);
        if !(0.0..tail + 1.0).contains(&behind) {
            return Color::BLACK;
        }
        let light = behind.min(1.0) * shade(point, (behind - 1.0).max(0.0) / tail);
        field.colors.pick(hash(streak, lane)).scaled(light)
    })
}

pub fn rain(field: &Field, points: &[Point]) -> Vec<Color> {
    let tail = (field.length / 4.0).min(7.0);
    streaks(field, points, (tail, 0.0), |_, behind| (1.0 - behind).powi(2))
}

pub fn meteors(field: &Field, points: &[Point]) -> Vec<Color> {
    let (slant, glint) = (if field.is_line() { 0.0 } else { 0.5 }, split(12.0 * field.time).0);
    streaks(field, points, (field.length / 3.0, slant), |point, behind| {
        (1.0 - behind) * (1.0 - ease(4.0 * behind) * 0.85 * chance(point.index, glint).sqrt())
    })
}

pub fn snow(field: &Field, points: &[Point]) -> Vec<Color> {
    let (reach, fall) = (1.15 * field.size.max(0.8), field.length.min(120.0));
    let flakes = count(field, 22.0, 2, 48).map(|flake| {
        let (seed, age) = life(field, flake, fall.sqrt() * 1.5);
        let [_, across] = somewhere(field, seed);
        let along = chance(seed, 3) * (field.length - fall) + age * (fall + 2.0 * reach) - reach;
        let turns = age * fall.sqrt() * 0.4 + chance(seed, 4);
        let sway = if field.is_line() { 0.0 } else { 1.2 * wave(turns) };
        let light = ease(12.0 * age.min(1.0 - age)) * (0.55 + 0.45 * swell(1.7 * turns));
        Spot::disc([along, across + sway], reach, field.colors.pick(seed).scaled(light))
    });
    spots::paint(points, flakes)
}

pub fn fireflies(field: &Field, points: &[Point]) -> Vec<Color> {
    let range = field.feature.min(14.0);
    let flies = count(field, 28.0, 2, 26).map(|fly| {
        let (seed, age) = life(field, fly, 4.0);
        let wander = |axis| range * (drift(2.5 * f64::from(age), seed + axis) - 0.5);
        let [along, across] = somewhere(field, seed);
        let place =
            [along + 2.0 * wander(0), if field.is_line() { 0.0 } else { across + wander(1) }];
        Spot::disc(
            place,
            1.5 * field.size.max(0.6),
            field.colors.pick(seed).scaled(swell(age - 0.25)),
        )
    });
    spots::paint(points, flies)
}

pub fn bounce(field: &Field, points: &[Point]) -> Vec<Color> {
    /// What a ball keeps of its speed, and the bounces before it is thrown again.
    const KEPT: f32 = 0.78;
    const BOUNCES: i32 = 7;
    let height = (field.length - 1.0).min(120.0);
    let floors = ((field.length - 1.0) / height.max(1.0)).max(1.0) as i64;
    let balls = if field.is_line() {
        ((height / 20.0) as i64).clamp(1, 4) * floors
    } else {
        (field.breadth / 3.0) as i64
    };
    let balls = balls.clamp(1, 18);
    let spots = (0..balls).map(|ball| {
        let (seed, age) = life(field, ball, 7.0);
        // The times of its bounces are a geometric series.
        let left = 1.0 - age * (1.0 - KEPT.powi(BOUNCES));
        let speed = KEPT.powi((left.ln() / KEPT.ln()) as i32);
        let within = (speed - left) / (speed * (1.0 - KEPT));
        let floor = height * if floors > balls { seed % floors } else { ball % floors } as f32;
        let along = floor + height * speed * speed * 4.0 * within * (1.0 - within);
        let across = if field.is_line() {
            0.0
        } else {
            ((ball as f32 + 0.5) * field.breadth / balls as f32).floor()
        };
        Spot::disc([along, across], 1.4 * field.size.max(0.7), field.colors.pick(ball))
    });
    spots::paint(points, spots)
}

pub fn ripples(field: &Field, points: &[Point]) -> Vec<Color> {
    let (widest, reach) = (1.4 * field.feature, (field.feature / 7.0).max(1.2));
    let pixels_each = if field.is_line() { 2.0 * widest } else { 1.6 * widest * widest };
    let rings = count(field, pixels_each, 2, 40).flat_map(|drop| {
        let (seed, age) = life(field, drop, 2.6);
        let ([along, across], color) = (somewhere(field, seed), field.colors.pick(seed));
        [(0.0, 1.0), (0.3, 0.35)].map(|(lag, light)| {
            let light = light * ease(12.0 * (age - lag)) * ease(1.4 * (1.0 - age));
            Spot {
                along,
                across,
                radius: widest * (age - lag).max(0.0),
                reach,
                color: color.scaled(light),
            }
        })
    });
    spots::paint(points, rings)
}

pub fn fireworks(field: &Field, points: &[Point]) -> Vec<Color> {
    let (widest, sparks) = (1.2 * field.feature, if field.is_line() { 8 } else { 18 });
    let pixels_each = if field.is_line() { 3.0 * widest } else { 3.0 * widest * widest };
    let all = count(field, pixels_each, 2, 72 / sparks).flat_map(|burst| {
        let (seed, age) = life(field, burst, 2.2);
        let [along, across] = somewhere(field, seed);
        let (spread, color) = (widest * (1.0 - (1.0 - age).powi(3)), field.colors.pick(seed));
        let color = Color::WHITE.mix(color, 8.0 * age);
        (0..sparks).map(move |spark| {
            let turns = (spark as f32 + 0.6 * chance(seed, spark + 8)) / sparks as f32;
            let way = spread * (0.65 + 0.35 * chance(seed, spark + 40));
            let sinks = 0.3 * widest * age * age;
            let across = if field.is_line() {
                0.0
            } else {
                0.7 * across + 0.1 * field.breadth + way * wave(turns) + sinks
            };
            let flicker = 1.0 - age * chance(seed + spark, (age * 30.0) as i64);
            Spot::disc(
                [along + way * wave(turns + 0.25), across],
                1.05,
                color.scaled(ease(2.0 * (1.0 - age)) * flicker),
            )
        })
    });
    spots::paint(points, all)
}
