//! Scrolling text, in the Latin, Greek and Cyrillic alphabets.

use std::sync::LazyLock;

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{
    MonoFont, iso_8859_1, iso_8859_2, iso_8859_5, iso_8859_7, iso_8859_9, iso_8859_15,
};
use embedded_graphics::prelude::{OriginDimensions, Point as Dot};
use serde::{Deserialize, Serialize};

use super::field::{Field, Point, Side, each};
use super::math::split;
use crate::compose::Color;

const MOST_CHARACTERS: usize = 256;
const WIDTH: usize = 5;
const HEIGHT: usize = 8;
/// From one letter to the next.
const ADVANCE: usize = 6;
const FONTS: [&MonoFont; 6] = [
    &iso_8859_1::FONT_5X8,
    &iso_8859_15::FONT_5X8,
    &iso_8859_2::FONT_5X8,
    &iso_8859_9::FONT_5X8,
    &iso_8859_7::FONT_5X8,
    &iso_8859_5::FONT_5X8,
];

/// Its columns, with the top row in the lowest bit.
type Glyph = [u8; WIDTH];

/// A character that the font lacks shows as a question mark.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Text {
    text: String,
    glyphs: Vec<Glyph>,
}

impl TryFrom<String> for Text {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match text.chars().count() {
            ..=MOST_CHARACTERS => Ok(Self::of(text)),
            count => {
                Err(format!("{count} characters are too many, expected up to {MOST_CHARACTERS}"))
            }
        }
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.text
    }
}

impl Text {
    fn of(text: String) -> Self {
        Self { glyphs: text.chars().map(glyph).collect(), text }
    }

    /// `None` between and beyond the letters.
    fn ink(&self, letter: i64, column: i64) -> Option<u8> {
        self.glyphs.get(usize::try_from(letter).ok()?)?.get(usize::try_from(column).ok()?).copied()
    }
}

fn glyph(character: char) -> Glyph {
    let character = match character {
        '‘' | '’' | '‚' => '\'',
        '“' | '”' | '„' => '"',
        '–' | '—' => '-',
        space if space.is_whitespace() => ' ',
        other => other,
    };
    let has_it =
        |font: &&MonoFont| font.glyph_mapping.index(character) != font.glyph_mapping.index('\0');
    let font = FONTS.into_iter().find(has_it).unwrap_or(FONTS[0]);
    let (index, in_a_row) =
        (font.glyph_mapping.index(character), font.image.size().width as usize / WIDTH);
    std::array::from_fn(|column| {
        let dot = |row: usize| {
            Dot::new(
                (index % in_a_row * WIDTH + column) as i32,
                (index / in_a_row * HEIGHT + row) as i32,
            )
        };
        (0..HEIGHT)
            .map(|row| u8::from(font.image.pixel(dot(row)).is_some_and(|dot| dot.is_on())) << row)
            .sum()
    })
}

pub fn scroll(field: &Field, points: &[Point]) -> Vec<Color> {
    static SAMPLE: LazyLock<Text> = LazyLock::new(|| Text::of("lumabus".into()));
    let text = field.text.unwrap_or(&SAMPLE);
    let is_upright = field.heading.is_upright() && !field.is_line();
    let (advance, thickness) = if is_upright { (HEIGHT + 1, WIDTH) } else { (ADVANCE, HEIGHT) };
    let scale = ((field.breadth / thickness as f32).floor().max(1.0) * field.size).round().max(1.0);
    // It comes round again once it has left, or sooner on a long surface.
    let length = (text.glyphs.len() * advance) as i64;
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
