//! What the console plays: made-up shows for 25 strips of 1,200 RGB pixels, or a real one.

use std::time::Duration;

pub const LENGTH: Duration = Duration::from_secs(8);
pub const CHIPS: usize = 25;
const PIXELS: usize = 1200;
pub const STRIP_BYTES: usize = 3 * PIXELS;
const FPS: usize = 40;

/// A pixel's colour, from the frame's number, its strip and its place on that.
type Show = fn(usize, usize, usize) -> [u8; 3];

const SHOWS: [(&str, Show); 7] = [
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

pub struct Content {
    /// Each has all of every strip.
    pub frames: Vec<Vec<u8>>,
    pub step: Duration,
}

impl Content {
    pub fn made_up(name: &str) -> Option<Self> {
        let (_, show) = SHOWS.into_iter().find(|(known, _)| *known == name)?;
        let render = |frame| {
            (0..CHIPS * PIXELS).flat_map(|at| show(frame, at / PIXELS, at % PIXELS)).collect()
        };
        let frames = (0..LENGTH.as_secs() as usize * FPS).map(render).collect();
        Some(Self { frames, step: Duration::from_secs(1) / FPS as u32 })
    }

    /// The passage of an uncompressed FSEQ file in which most channels change.
    pub fn busiest_of(fseq: &[u8]) -> Option<Self> {
        let number = |at: usize, bytes: usize| {
            Some(
                fseq.get(at..at + bytes)?
                    .iter()
                    .rfold(0, |sum, byte| sum << 8 | usize::from(*byte)),
            )
        };
        let (offset, channels, step) = (number(4, 2)?, number(10, 4)?, number(18, 1)?);
        let is_compressed = number(7, 1)? > 1 && number(20, 1)? & 0x0F != 0;
        if is_compressed || channels == 0 || step == 0 {
            return None;
        }
        let all = fseq.get(offset..)?.chunks_exact(channels).take(number(14, 4)?);
        let all = Vec::from_iter(all.map(|frame| &frame[..channels.min(CHIPS * STRIP_BYTES)]));
        let changes =
            |pair: &[&[u8]]| pair[0].iter().zip(pair[1]).filter(|(old, new)| old != new).count();
        let (changes, count) =
            (Vec::from_iter(all.windows(2).map(changes)), LENGTH.as_millis() as usize / step);
        let passages = changes.windows(count).map(|passage| passage.iter().sum::<usize>());
        let (_, first) = passages.zip(0..).max()?;
        let whole_strips = |frame: &&[u8]| {
            let mut frame = frame.to_vec();
            frame.resize(frame.len().next_multiple_of(STRIP_BYTES), 0);
            frame
        };
        let frames = all[first..first + count].iter().map(whole_strips).collect();
        Some(Self { frames, step: Duration::from_millis(step as u64) })
    }

    pub fn strips(&self) -> usize {
        self.frames[0].len() / STRIP_BYTES
    }

    pub fn time_of(&self, frame: usize) -> Duration {
        self.step * frame as u32
    }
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
