//! How far each fixture's effect and strobe have come. A fader sets their rates, so their phases are
//! summed as the frames arrive, and do not jump.

use std::time::Instant;

use crate::base::units::Universe;
use crate::config::FixtureSetup;
use crate::config::fixture::{Levels, STROBE_HZ};

/// A flash and the dark after it each take a frame, and a real wire is slower than its clock.
const FRAMES_PER_FLASH: f64 = 2.4;

/// The most flashes a second that stay even, where a change of all the pixels gets this frame rate.
pub fn fastest_strobe(fps: f64) -> f64 {
    STROBE_HZ[1].min(fps / FRAMES_PER_FLASH)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Phase {
    /// Each second adds this.
    pub rate: f64,
    value: f64,
    since: Instant,
}

impl Phase {
    pub fn at(&self, time: Instant) -> f64 {
        self.value
            + self.rate * ((time - self.since).as_secs_f64() - (self.since - time).as_secs_f64())
    }

    fn following(before: Option<Self>, rate: f64, due: Instant) -> Self {
        let value = before.map_or(0.0, |before| before.at(due));
        before.filter(|before| before.rate == rate).unwrap_or(Self { rate, value, since: due })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Phases {
    /// The fixture's universe and first slot. Fixtures that mirror each other run together.
    pub address: (Universe, usize),
    /// In seconds at the effect's usual pace.
    pub effect: Phase,
    /// In flashes. `None` while it is open.
    pub strobe: Option<Phase>,
}

impl Phases {
    pub fn address_of(fixture: &FixtureSetup) -> (Universe, usize) {
        (fixture.universe(), fixture.slots().start)
    }

    /// For `levels` that are `due` then, on pixels that get this many frames a second.
    pub(super) fn following(
        before: Option<&Self>,
        address: (Universe, usize),
        levels: Levels,
        fps: f64,
        due: Instant,
    ) -> Self {
        let strobe = |hz: f64| {
            Phase::following(
                before.and_then(|before| before.strobe),
                hz.min(fastest_strobe(fps)),
                due,
            )
        };
        Self {
            address,
            effect: Phase::following(before.map(|before| before.effect), levels.speed(), due),
            strobe: levels.strobe_hz().map(strobe),
        }
    }
}
