//! The surface that an effect plays on, turned so that the effect heads along it.

use super::math::split;
use super::palette::Colors;
use super::text::Text;
use crate::compose::Color;

/// Gives each point its colour.
pub type Paint = fn(&Field, &[Point]) -> Vec<Color>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Right,
    Left,
    Down,
    Up,
}

/// Lengths are in steps from one pixel to the next.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    /// From the side that the effect comes from.
    pub along: f32,
    /// From the top or the left. On a line it is 0.
    pub across: f32,
    /// In the wiring.
    pub index: i64,
}

pub struct Field<'a> {
    /// In seconds at the effect's own pace.
    pub time: f64,
    pub size: f32,
    pub length: f32,
    pub breadth: f32,
    pub pixels: f32,
    /// The length of a blob, a wave or a flame that suits the surface and the `size`.
    pub feature: f32,
    pub heading: Side,
    /// It runs against its own way. Effects that spread from the middle then close in on it.
    pub is_reversed: bool,
    pub colors: Colors<'a>,
    pub text: Option<&'a Text>,
}

impl Side {
    pub fn opposite(self) -> Self {
        match self {
            Self::Right => Self::Left,
            Self::Left => Self::Right,
            Self::Down => Self::Up,
            Self::Up => Self::Down,
        }
    }

    pub fn is_upright(self) -> bool {
        matches!(self, Self::Down | Self::Up)
    }
}

impl Field<'_> {
    pub fn is_line(&self) -> bool {
        self.breadth <= 1.0
    }

    /// How far into its turn something is that makes this many a second.
    pub fn turns(&self, rate: f64) -> f32 {
        split(self.time * rate).1
    }

    /// How far something has come at this many steps a second.
    pub fn travel(&self, pace: f32) -> f64 {
        self.time * f64::from(pace)
    }

    /// Steps a second at which the eye follows a small thing.
    pub fn pace(&self) -> f32 {
        (self.length / 5.0).clamp(2.0, 40.0)
    }

    /// A point's way from the middle, along and across.
    pub fn off_center(&self, point: &Point) -> [f32; 2] {
        [point.along - (self.length - 1.0) / 2.0, point.across - (self.breadth - 1.0) / 2.0]
    }
}

/// For an effect that looks at one point at a time.
#[inline]
pub fn each(points: &[Point], color_of: impl FnMut(&Point) -> Color) -> Vec<Color> {
    points.iter().map(color_of).collect()
}

/// The same in two passes. One that is all arithmetic takes several points at once, which looking up a colour cannot.
#[inline]
pub fn each_by<T>(
    points: &[Point],
    measure: impl FnMut(&Point) -> T,
    color_of: impl FnMut(&T) -> Color,
) -> Vec<Color> {
    Vec::from_iter(points.iter().map(measure)).iter().map(color_of).collect()
}
