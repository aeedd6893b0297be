//! A text and its letters, in the Latin, Greek and Cyrillic alphabets.

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{
    MonoFont, iso_8859_1, iso_8859_2, iso_8859_5, iso_8859_7, iso_8859_9, iso_8859_15,
};
use embedded_graphics::prelude::{OriginDimensions, Point as Dot};
use serde::{Deserialize, Serialize};

const MOST_CHARACTERS: usize = 256;
pub const WIDTH: usize = 5;
pub const HEIGHT: usize = 8;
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
    pub(super) fn letters(&self) -> usize {
        self.glyphs.len()
    }

    pub(super) fn of(text: String) -> Self {
        Self { glyphs: text.chars().map(glyph).collect(), text }
    }

    /// `None` between and beyond the letters.
    pub(super) fn ink(&self, letter: i64, column: i64) -> Option<u8> {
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
