//! Quick stand-ins for `floor`, `sin`, `atan2` and chance, since they are needed for every pixel.

/// The whole number at or below it, and the rest.
#[inline]
pub fn split(value: f64) -> (i64, f32) {
    let whole = value as i64;
    let whole = whole - i64::from(value < whole as f64);
    (whole, (value - whole as f64) as f32)
}

#[inline]
pub fn fraction(value: f32) -> f32 {
    let rest = value - value as i32 as f32;
    if rest < 0.0 { rest + 1.0 } else { rest }
}

/// A sine, from -1 to 1 and back in each turn.
#[inline]
pub fn wave(turns: f32) -> f32 {
    // A sum this large has no room for a fraction, so it rounds. Unlike a cast, that can be vectorised.
    const ROUNDS: f32 = 1.5 * (1 << 23) as f32;
    let angle = 2.0 * (turns - (turns + ROUNDS - ROUNDS));
    let rough = 4.0 * angle * (1.0 - angle.abs());
    rough * (0.775 + 0.225 * rough.abs())
}

/// The same from 0 to 1.
#[inline]
pub fn swell(turns: f32) -> f32 {
    0.5 + 0.5 * wave(turns)
}

/// From 0 at or below 0, gently to 1 at or above 1.
#[inline]
pub fn ease(share: f32) -> f32 {
    let share = share.clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// A number that looks random, and is always the same for the same two.
#[inline]
pub fn hash(one: i64, other: i64) -> i64 {
    let mixed = (one as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        ^ (other as u64).wrapping_add(1).wrapping_mul(0xD1B5_4A32_D192_ED03);
    ((mixed ^ mixed >> 32).wrapping_mul(0xA076_1D64_78BD_642F) >> 33) as i64
}

/// The same from 0 up to 1.
#[inline]
pub fn chance(one: i64, other: i64) -> f32 {
    (hash(one, other) >> 7) as f32 / (1 << 24) as f32
}

/// From 0 to 1, and smooth: it has a new height at each whole number.
#[inline]
pub fn drift(along: f64, seed: i64) -> f32 {
    let (whole, rest) = split(along);
    let from = chance(whole, seed);
    from + (chance(whole + 1, seed) - from) * ease(rest)
}

/// The same over a plane. Neighbours lie between the same four heights, so it remembers the last.
#[derive(Default)]
pub struct Noise {
    corner: [f64; 2],
    heights: Option<[f32; 4]>,
}

impl Noise {
    #[inline]
    pub fn at(&mut self, x: f64, y: f64) -> f32 {
        let within = |way: f64| (0.0..1.0).contains(&way);
        let is_near = within(x - self.corner[0]) && within(y - self.corner[1]);
        let [first, second, third, fourth] = match self.heights {
            Some(heights) if is_near => heights,
            _ => self.move_to(split(x).0, split(y).0),
        };
        let [right, down] = [x - self.corner[0], y - self.corner[1]].map(|way| ease(way as f32));
        let (above, below) = (first + (second - first) * right, third + (fourth - third) * right);
        above + (below - above) * down
    }

    fn move_to(&mut self, column: i64, row: i64) -> [f32; 4] {
        self.corner = [column as f64, row as f64];
        let corners = [(0, 0), (1, 0), (0, 1), (1, 1)];
        *self.heights.insert(corners.map(|(right, down)| chance(column + right, row + down)))
    }
}

/// The angle of a point, from 0 to 1 in a turn, to within a thousandth.
#[inline]
pub fn bearing(x: f32, y: f32) -> f32 {
    let slope = x.abs().min(y.abs()) / x.abs().max(y.abs()).max(f32::MIN_POSITIVE);
    let eighth = slope * (0.125 + (1.0 - slope) * (0.039 + 0.0106 * slope));
    let quarter = if y.abs() > x.abs() { 0.25 - eighth } else { eighth };
    let half = if x < 0.0 { 0.5 - quarter } else { quarter };
    if y < 0.0 { 1.0 - half } else { half }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wave_is_the_sine() {
        for turns in (-100..100).map(|step| step as f32 / 32.0) {
            let sine = (turns * std::f32::consts::TAU).sin();
            assert!((wave(turns) - sine).abs() < 0.002, "{turns}");
            assert_eq!(wave(turns + 200_000.0), wave(turns));
        }
    }

    #[test]
    fn a_bearing_is_the_arc_tangent() {
        for degrees in 0..360 {
            let (y, x) = (degrees as f32).to_radians().sin_cos();
            assert!(
                (bearing(7.0 * x, 7.0 * y) - degrees as f32 / 360.0).abs() < 0.001,
                "{degrees}"
            );
        }
        assert_eq!(bearing(0.0, 0.0), 0.0);
    }

    #[test]
    fn noise_does_not_depend_on_what_was_asked_before() {
        let (mut random, mut noise) = (fastrand::Rng::with_seed(1), Noise::default());
        for _ in 0..1000 {
            let [x, y] = [(); 2].map(|()| 3.0 * random.f64() - 1.5);
            assert_eq!(noise.at(x, y), Noise::default().at(x, y));
        }
    }
}
