//! WLED's `ledmap.json`, and Pixelblaze's list of points.

use serde::Deserialize;
use serde::de::{self, DeserializeOwned, SeqAccess, Visitor};

use super::shape::is_flat;
use super::{READABLE, Shape};
use crate::base::fields::Fault;
use crate::config::whole_file;

/// -1, as WLED stores it.
const NO_LED: usize = 0xFFFF;

#[derive(Deserialize)]
struct Ledmap {
    /// Each cell's LED, counted from 0.
    map: Option<Vec<i32>>,
    width: Option<usize>,
    height: Option<usize>,
}

/// With no allocation of its own, as a file may have a million.
struct Point([f64; 3]);

pub fn read(text: &str) -> Result<Shape, Fault> {
    if !text.trim_start().starts_with('[') {
        return ledmap(parse(text)?);
    }
    let list = as_json(text);
    match list.trim_start().strip_prefix('[').map(str::trim_start) {
        Some(rest) if rest.starts_with(['[', ']']) => points(parse(&list)?),
        _ => Err(whole_file(
            "it is a list of something else than points, like WLED's 2d-gaps.json, which has neither size nor wiring",
            READABLE,
        )),
    }
}

/// Pixelblaze takes a list as JavaScript, with comments, last commas and numbers like `.5`. The lines stay.
fn as_json(list: &str) -> String {
    let mut json = String::with_capacity(list.len());
    for line in list.lines() {
        for c in line.split("//").next().unwrap_or_default().chars() {
            match c {
                '.' if !json.ends_with(|last: char| last.is_ascii_digit()) => json.push('0'),
                ']' if json.trim_end().ends_with(',') => _ = json.remove(json.trim_end().len() - 1),
                _ => {}
            }
            json.push(c);
        }
        json.push('\n');
    }
    json
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Fault> {
    serde_json::from_str(text).map_err(|error| {
        let error =
            String::from_iter(error.to_string().replace(char::is_control, " ").chars().take(200));
        whole_file(format!("its JSON cannot be read: {error}"), "correct it there")
    })
}

fn ledmap(Ledmap { map, width, height }: Ledmap) -> Result<Shape, Fault> {
    let map =
        map.ok_or_else(|| whole_file("it is JSON with no `map`, and so no WLED ledmap", READABLE))?;
    let (width, height) = (width.filter(|cells| *cells > 0), height.filter(|cells| *cells > 0));
    let width = width.unwrap_or_else(|| map.len().div_ceil(height.unwrap_or(1)).max(1));
    let height = height.unwrap_or_else(|| map.len().div_ceil(width));
    let cells = Shape::count_cells([width, height, 1])?;
    if map.len() > cells {
        let cause = format!(
            "its `map` has {} entries, but {width} × {height} are {cells} cells",
            map.len()
        );
        return Err(whole_file(cause, "correct `width` and `height`"));
    }
    // Cells past the map's end have the LED of their own number.
    let is_led = |led: &usize| *led != NO_LED || cells > NO_LED;
    let led_of = |cell: usize| {
        map.get(cell).map_or(Some(cell), |led| usize::try_from(*led).ok().filter(is_led))
    };
    Shape::grid([width, height, 1], (0..cells).filter_map(|cell| Some((led_of(cell)?, cell))))
}

/// Seen along z, unless they then fall into one row.
fn points(points: Vec<Point>) -> Result<Shape, Fault> {
    let points = Vec::from_iter(points.into_iter().map(|Point(point)| point));
    let is_flat = is_flat(&points, 1);
    Shape::points(&Vec::from_iter(
        points.iter().map(|[x, y, z]| [*x, if is_flat { *z } else { *y }]),
    ))
}

impl<'de> Deserialize<'de> for Point {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self([0.0; 3]))
    }
}

impl<'de> Visitor<'de> for Point {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a point like [x, y] or [x, y, z]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> Result<Self, A::Error> {
        let x = numbers.next_element()?.ok_or_else(|| de::Error::invalid_length(0, &self))?;
        let y = numbers.next_element()?.ok_or_else(|| de::Error::invalid_length(1, &self))?;
        Ok(Self([x, y, numbers.next_element()?.unwrap_or(0.0)]))
    }
}
