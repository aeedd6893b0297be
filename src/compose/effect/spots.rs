//! Paints a few soft discs and rings onto many points.

use super::field::Point;
use crate::compose::Color;

/// Points that follow each other in the wiring lie close, so most spots miss all of this many.
const GROUP: usize = 48;

pub struct Spot {
    pub along: f32,
    pub across: f32,
    /// 0 for a disc.
    pub radius: f32,
    /// How far to either side of that its light reaches.
    pub reach: f32,
    pub color: Color,
}

impl Spot {
    pub fn disc([along, across]: [f32; 2], reach: f32, color: Color) -> Self {
        Self { along, across, radius: 0.0, reach, color }
    }
}

pub fn paint(points: &[Point], spots: impl IntoIterator<Item = Spot>) -> Vec<Color> {
    let (spots, mut colors) = (Vec::from_iter(spots), vec![Color::BLACK; points.len()]);
    for (points, colors) in points.chunks(GROUP).zip(colors.chunks_mut(GROUP)) {
        let (mut least, mut most) = ([f32::MAX; 2], [f32::MIN; 2]);
        for point in points {
            least = [least[0].min(point.along), least[1].min(point.across)];
            most = [most[0].max(point.along), most[1].max(point.across)];
        }
        for spot in &spots {
            let outer = spot.radius + spot.reach;
            let is_near =
                |at: f32, axis: usize| at + outer > least[axis] && at - outer < most[axis];
            if !(is_near(spot.along, 0) && is_near(spot.across, 1)) {
                continue;
            }
            for (point, color) in points.iter().zip(&mut *colors) {
                let squared =
                    (point.along - spot.along).powi(2) + (point.across - spot.across).powi(2);
                if squared < outer * outer {
                    let off = (squared.sqrt() - spot.radius) / spot.reach;
                    *color = color.plus(spot.color.scaled((1.0 - off * off).max(0.0).powi(2)));
                }
            }
        }
    }
    colors
}
