//! What a user has chosen for an effect. Scenes store this.

use serde::{Deserialize, Serialize};

use super::catalog::Pattern;
use super::palette::{Colors, NamedPalette, Palette};
use super::text::Text;
use crate::base::fields::{Faults, Field, keyword_enum};
use crate::compose::Color;

keyword_enum! {
    /// `forward` is the effect's own way, and on a line that is from the first pixel to the last.
    #[derive(Default)]
    Direction {
        #[default]
        Forward = "forward",
        Reverse = "reverse",
        Right = "right",
        Left = "left",
        Down = "down",
        Up = "up",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EffectSettings {
    pub pattern: Pattern,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub color: Option<Color>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub palette: Option<Palette>,
    /// 1 is its usual pace.
    pub speed: f64,
    /// 1 is the usual size of its features.
    pub size: f64,
    pub direction: Direction,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text: Option<Text>,
}

impl EffectSettings {
    pub fn of(pattern: Pattern) -> Self {
        Self {
            pattern,
            color: None,
            palette: None,
            speed: 1.0,
            size: 1.0,
            direction: Direction::Forward,
            text: None,
        }
    }

    pub fn check(&self, faults: &mut Faults) {
        faults.within(Field::named("speed"), self.speed, 0.0..=20.0);
        faults.within(Field::named("size"), self.size, 0.1..=10.0);
        if self.color.is_some() && self.palette.is_some() {
            faults.add(
                Field::named("palette"),
                "`palette` does not go with `color`",
                "give one of them",
            );
        }
        if self.text.is_some() && self.pattern != Pattern::Text {
            faults.add(
                Field::named("text"),
                "only the pattern `text` takes a text",
                "remove this, or choose that",
            );
        }
    }

    pub(super) fn colors(&self, usual: NamedPalette) -> Colors<'_> {
        Colors(match (&self.color, &self.palette) {
            (Some(color), _) => std::slice::from_ref(color),
            (None, Some(Palette::Own(colors))) => colors,
            (None, Some(Palette::Named(named))) => named.colors(),
            (None, None) => usual.colors(),
        })
    }
}
