//! One `[[fixture]]`: its pixels, its channels, and the numbers that their levels stand for.

use std::ops::Range;

use super::settings::{Fixture, FixtureMode};
use crate::base::units::Universe;

pub const FIRST_STROBE: u8 = 10;
pub const STROBE_HZ: [f64; 2] = [1.0, 20.0];
/// The level for an effect's usual speed and size.
pub const USUAL: u8 = 128;

/// Consoles count on this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Dimmer,
    Red,
    Green,
    Blue,
    White,
    Effect,
    Speed,
    Size,
    Palette,
    Strobe,
    SecondRed,
    SecondGreen,
    SecondBlue,
}

impl Channel {
    pub const ALL: [Self; 13] = {
        use Channel::*;
        [
            Dimmer,
            Red,
            Green,
            Blue,
            White,
            Effect,
            Speed,
            Size,
            Palette,
            Strobe,
            SecondRed,
            SecondGreen,
            SecondBlue,
        ]
    };

    pub fn name(self) -> &'static str {
        const NAMES: [&str; 13] = [
            "Dimmer",
            "Red",
            "Green",
            "Blue",
            "White",
            "Effect",
            "Speed",
            "Size",
            "Palette",
            "Strobe",
            "Second red",
            "Second green",
            "Second blue",
        ];
        NAMES[self as usize]
    }

    /// Where a console should leave it, so that the dimmer alone gives light.
    pub fn home(self) -> u8 {
        match self {
            Self::Red | Self::Green | Self::Blue => u8::MAX,
            Self::Effect => 4,
            Self::Speed | Self::Size => USUAL,
            _ => 0,
        }
    }
}

impl FixtureMode {
    /// RDM counts its personalities in this order.
    pub const ALL: [Self; 3] = [Self::Dimmer, Self::Color, Self::Effects];

    pub fn channels(self) -> &'static [Channel] {
        &Channel::ALL[..[1, 5, 13][self as usize]]
    }

    pub fn name(self) -> &'static str {
        ["Dimmer", "Color", "Effects"][self as usize]
    }
}

/// A fixture's channels. Those that its mode lacks are at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Levels(pub [u8; Channel::ALL.len()]);

impl Levels {
    pub fn of(self, channel: Channel) -> u8 {
        self.0[channel as usize]
    }

    /// From 0 for still to nearly four times the usual pace.
    pub fn speed(self) -> f64 {
        (f64::from(self.of(Channel::Speed)) / f64::from(USUAL)).powi(2)
    }

    /// From a tenth to ten times the usual. A channel that is left at 0 gives the usual too.
    pub fn size(self) -> f64 {
        match self.of(Channel::Size) {
            0 => 1.0,
            level => 10f64.powf((f64::from(level) - f64::from(USUAL)) / 127.0),
        }
    }

    /// Flashes a second, or `None` for open.
    pub fn strobe_hz(self) -> Option<f64> {
        let ([slowest, fastest], step) =
            (STROBE_HZ, self.of(Channel::Strobe).checked_sub(FIRST_STROBE)?);
        Some(slowest + (fastest - slowest) * f64::from(step) / f64::from(u8::MAX - FIRST_STROBE))
    }
}

#[derive(Clone, Debug)]
pub enum FixtureTarget {
    All,
    Chip(String),
    Zone(String),
}

/// A `[[fixture]]` with its defaults filled in.
#[derive(Debug)]
pub struct FixtureSetup {
    pub settings: Fixture,
    pub target: FixtureTarget,
    /// Each is a chip's place and some of its pixels.
    pub pieces: Vec<(usize, Range<usize>)>,
    /// It tells this one from the others, and outlasts a change of its address, mode or label.
    pub key: String,
}

impl FixtureSetup {
    pub fn universe(&self) -> Universe {
        self.settings.universe
    }

    pub fn slots(&self) -> Range<usize> {
        let first = self.settings.channel - 1;
        first..first + self.settings.mode.channels().len()
    }

    pub fn levels(&self, universe: &[u8]) -> Levels {
        let (mut levels, own) = ([0; Channel::ALL.len()], &universe[self.slots()]);
        levels[..own.len()].copy_from_slice(own);
        Levels(levels)
    }

    pub fn label(&self) -> &str {
        let Fixture { label, zone, chip, .. } = &self.settings;
        [label, zone, chip]
            .into_iter()
            .flatten()
            .find(|name| !name.is_empty())
            .map_or("Everything", String::as_str)
    }
}

impl std::fmt::Display for FixtureTarget {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::All => f.write_str("everything"),
            Self::Chip(chip) => write!(f, "chip {chip:?}"),
            Self::Zone(zone) => write!(f, "zone {zone:?}"),
        }
    }
}
