//! Quick stand-ins for `floor`, `sin` and chance, since they are needed for every pixel.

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
    let angle = 1.0 - 2.0 * fraction(turns);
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

/// The same over a plane.
#[inline]
pub fn noise(x: f64, y: f64) -> f32 {
    let (row, rest) = split(y);
    let above = drift(x, row);
    above + (drift(x, row + 1) - above) * ease(rest)
}
