//! What the console plays to 25 strips of 1,200 RGB pixels.

pub const CHIPS: usize = 25;
pub const PIXELS: usize = 1200;
pub const STRIP_BYTES: usize = 3 * PIXELS;
pub const FPS: usize = 40;

/// A pixel's colour, from the frame's number, its strip and its place on that.
pub type Show = fn(usize, usize, usize) -> [u8; 3];

pub const SHOWS: [(&str, Show); 7] = [
    ("noise", noise),
    ("comets", |frame, strip, pixel| comet(frame, strip, pixel).unwrap_or_default()),
    ("meters", meters),
    ("sparkle", sparkle),
    ("wash", |frame, strip, pixel| {
        comet(frame, strip, pixel).unwrap_or_else(|| wash(frame, strip, pixel))
    }),
    ("rainbow", |frame, _, pixel| {
        wheel(pixel as f64 / PIXELS as f64 + seconds(frame) / 4.0, 0.0, 255.0)
    }),
    ("fade", |frame, _, _| [(127.0 + 127.0 * (seconds(frame) / 3.0).sin()) as u8; 3]),
];

pub fn render(show: Show, frame: usize) -> Vec<u8> {
    (0..CHIPS * PIXELS).flat_map(|index| show(frame, index / PIXELS, index % PIXELS)).collect()
}

fn seconds(frame: usize) -> f64 {
    frame as f64 / FPS as f64
}

fn wheel(turns: f64, darkest: f64, brightest: f64) -> [u8; 3] {
    [0.0, 1.0, 2.0].map(|third| {
        let away = ((turns - third / 3.0).rem_euclid(1.0) - 0.5).abs();
        (darkest + (brightest - darkest) * (6.0 * away - 1.0).clamp(0.0, 1.0)) as u8
    })
}

fn noise(frame: usize, strip: usize, pixel: usize) -> [u8; 3] {
    let mut random = fastrand::Rng::with_seed(((frame * CHIPS + strip) * PIXELS + pixel) as u64);
    [(); 3].map(|()| random.u8(..))
}

/// Eight pixels long, one on each strip, at 80 pixels a second.
fn comet(frame: usize, strip: usize, pixel: usize) -> Option<[u8; 3]> {
    let behind = (137 * strip + 2 * frame + PIXELS - pixel) % PIXELS;
    (behind < 8).then(|| [255 - 16 * behind as u8; 3])
}

/// A bar on each strip, whose end swings over 400 pixels.
fn meters(frame: usize, strip: usize, pixel: usize) -> [u8; 3] {
    let end = 600.0 + 200.0 * (1.3 * seconds(frame) + strip as f64).sin();
    if (pixel as f64) < end { wheel(pixel as f64 / 3600.0, 1.0, 255.0) } else { [0; 3] }
}

/// In each frame, one pixel in 200 takes a new colour.
fn sparkle(frame: usize, strip: usize, pixel: usize) -> [u8; 3] {
    noise((frame + usize::from(noise(0, strip, pixel)[0])) / 200, strip, pixel)
}

/// Dim colours that take a minute to come round.
fn wash(frame: usize, strip: usize, pixel: usize) -> [u8; 3] {
    wheel((strip * PIXELS + pixel) as f64 / 6000.0 + seconds(frame) / 60.0, 20.0, 110.0)
}
