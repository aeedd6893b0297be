//! The breathing profiles of the IS32FL3738 and IS32FL3740, and their registers.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Grid;
use crate::base::fields::{Faults, Field, keyword_enum};
use crate::base::units::Led;

const PROFILES: usize = 3;
const MOST_LOOPS: u16 = 4095;
/// An off time can be any of these, a hold time the first nine, and a ramp those eight but 0.
const SECONDS: [f64; 11] = [0.0, 0.21, 0.42, 0.84, 1.68, 3.36, 6.72, 13.44, 26.88, 53.76, 107.52];

keyword_enum! {
    /// A part of a breath.
    BreathStart { Rise = "rise", Hold = "hold", Fall = "fall", Off = "off", }
}

keyword_enum! {
    /// How the LEDs are left after the last loop.
    BreathEnd { Off = "off", On = "on", }
}

/// A fade that the chip runs by itself. Times are 0.21 s doubled any number of times, up to 26.88 s.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Breath {
    pub rise_seconds: f64,
    /// May be 0.
    pub hold_seconds: f64,
    pub fall_seconds: f64,
    /// May be 0, and up to 107.52.
    pub off_seconds: f64,
    pub start: BreathStart,
    pub end: BreathEnd,
    /// Up to 4095, or 0 for no end.
    pub loops: u16,
    /// The LEDs that breathe instead of following the picture.
    pub leds: Vec<Led>,
}

impl Default for Breath {
    fn default() -> Self {
        Self {
            rise_seconds: 0.84,
            hold_seconds: 0.0,
            fall_seconds: 0.84,
            off_seconds: 0.0,
            start: BreathStart::Rise,
            end: BreathEnd::Off,
            loops: 0,
            leds: Vec::new(),
        }
    }
}

/// What the chip's interrupt status has reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
pub struct Flags {
    /// Which of the three profiles have run all their loops.
    pub finished: [bool; PROFILES],
    /// The last detection found an open LED.
    pub open: bool,
    /// The last detection found a shorted LED.
    pub short: bool,
}

impl Flags {
    /// Reading the status clears it, so its bits are gathered here.
    pub fn gather(&mut self, status: u8) {
        let bit = |place: usize| status >> place & 1 == 1;
        self.open |= bit(0);
        self.short |= bit(1);
        self.finished = std::array::from_fn(|profile| self.finished[profile] || bit(2 + profile));
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Breathing {
    pub profiles: Vec<Breath>,
    /// Four control registers for each profile.
    pub timing: [u8; 4 * PROFILES],
    /// For each LED, 0 or the profile that it is on.
    pub modes: Vec<u8>,
}

impl Breathing {
    pub fn new(
        profiles: Vec<Breath>,
        grid: Grid,
        has_current_limit: bool,
        at: &Field,
        faults: &mut Faults,
    ) -> Self {
        if has_current_limit && profiles.iter().any(|breath| !breath.leds.is_empty()) {
            faults.add(
                at.clone(),
                "breathing LEDs cannot be dimmed to fit `max_milliamps` or a supply",
                "remove that, and lower `current_milliamps` instead",
            );
        }
        if profiles.len() > PROFILES {
            faults.add(
                at.index(PROFILES),
                "the chip has three breathing profiles",
                "remove this one",
            );
        }
        let (mut timing, mut modes) = ([0; 4 * PROFILES], vec![0; grid.leds()]);
        for (index, (breath, registers)) in profiles.iter().zip(timing.chunks_mut(4)).enumerate() {
            let at = at.index(index);
            registers.copy_from_slice(&breath.registers(&at, faults));
            for led in grid.numbers(&breath.leds, &at.key("leds"), faults) {
                if modes[led] != 0 {
                    let cause = format!("{} is already on profile {}", grid.led(led), modes[led]);
                    faults.add(at.key("leds"), cause, "list each LED in one profile only");
                }
                modes[led] = index as u8 + 1;
            }
        }
        Self { profiles, timing, modes }
    }

    pub fn is_used(&self) -> bool {
        self.modes.iter().any(|mode| *mode != 0)
    }
}

impl Breath {
    fn registers(&self, at: &Field, faults: &mut Faults) -> [u8; 4] {
        let rise = faults.choose(at.key("rise_seconds"), self.rise_seconds, &SECONDS[1..9]);
        let hold = faults.choose(at.key("hold_seconds"), self.hold_seconds, &SECONDS[..9]);
        let fall = faults.choose(at.key("fall_seconds"), self.fall_seconds, &SECONDS[1..9]);
        let off = faults.choose(at.key("off_seconds"), self.off_seconds, &SECONDS);
        faults.within(at.key("loops"), self.loops, 0..=MOST_LOOPS);
        let [loops_high, loops_low] = self.loops.min(MOST_LOOPS).to_be_bytes();
        let shape = (self.end as u8) << 6 | (self.start as u8) << 4;
        [rise << 5 | hold << 1, fall << 5 | off << 1, shape | loops_high, loops_low]
    }
}
