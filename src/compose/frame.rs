//! What the chips are to show at one moment.

use std::sync::Arc;
use std::time::Instant;

use super::finish::UNDIMMED;
use super::playback::PlayerFrame;
use crate::base::units::Level;
use crate::config::ChipSetup;
use crate::input::ConsoleFrame;

/// What the consoles and the player give from one moment on.
#[derive(Clone, Debug)]
pub struct SourceFrame {
    pub due: Instant,
    pub console: Arc<ConsoleFrame>,
    pub(super) player: Option<Arc<PlayerFrame>>,
}

impl SourceFrame {
    pub fn silent(at: Instant) -> Self {
        Self { due: at, console: Arc::new(ConsoleFrame::silent(at)), player: None }
    }

    /// A later one has a higher number, whereas due times may be corrected.
    pub fn serial(&self) -> u64 {
        self.console.serial + self.player_serial()
    }

    pub fn is_playing(&self) -> bool {
        self.player.as_ref().is_some_and(|frame| frame.shows_anything())
    }

    pub fn is_same(&self, other: &Self) -> bool {
        (self.console.serial, self.player_serial()) == (other.console.serial, other.player_serial())
    }

    pub(super) fn player_serial(&self) -> u64 {
        self.player.as_ref().map_or(0, |frame| frame.serial)
    }
}

#[derive(Clone, Debug)]
pub struct Frame {
    /// It also counts the frames that no wire was free for.
    pub serial: u64,
    /// When it came about.
    pub at: Instant,
    /// When it should be on the LEDs.
    pub due: Instant,
    /// When it will be out of date by itself, through an effect or a fade.
    pub changes_at: Option<Instant>,
    /// The master is at zero, which must also darken what a chip lights by itself.
    pub dark: bool,
    /// In the order of the installation's chips.
    pub pictures: Vec<Picture>,
    pub source: SourceFrame,
    /// Of the layers.
    pub revision: u64,
}

#[derive(Clone, Debug)]
pub struct Picture {
    pub chip: Arc<ChipSetup>,
    /// Levels that have not changed since the frame before keep their allocation.
    pub levels: Arc<[Level]>,
    /// When it will be out of date by itself.
    pub changes_at: Option<Instant>,
    /// It is our own effect or fade, for which smooth matters more than exact.
    pub is_effect: bool,
    /// It differs from the last picture's where a fixture has been dimmed, coloured or flashed. That
    /// changes all of its pixels alike, and looks patchy unless it is shown whole.
    pub wash: u64,
    pub(super) is_strobing: bool,
    /// A matrix's LED that is lit in place of the picture, by its number on the chip, and its level.
    pub lone_led: Option<(u16, Level)>,
    /// By which it was dimmed to fit its own `max_milliamps`.
    pub(super) own_factor: u32,
    /// What the chip may light meanwhile if it mixes this picture with older ones, as a sum of steps.
    pub most_steps: Option<u64>,
    /// Before its supply dimmed it.
    pub own_levels: Arc<[Level]>,
    pub(super) supply_factor: u32,
}

impl Picture {
    pub fn still(chip: Arc<ChipSetup>, levels: Arc<[Level]>) -> Self {
        Self {
            most_steps: chip.most_steps(),
            chip,
            own_levels: levels.clone(),
            levels,
            changes_at: None,
            is_effect: false,
            wash: 0,
            is_strobing: false,
            lone_led: None,
            own_factor: UNDIMMED,
            supply_factor: UNDIMMED,
        }
    }

    /// The share of its light that its own limit and its supply leave it.
    pub fn share_left(&self) -> f64 {
        [self.own_factor, self.supply_factor]
            .map(|factor| f64::from(factor) / f64::from(UNDIMMED))
            .iter()
            .product()
    }

    pub fn is_dimmed_by_supply(&self) -> bool {
        self.supply_factor < UNDIMMED
    }

    /// The same with these `own_levels`, before its supply.
    pub(super) fn with(&self, own_levels: Arc<[Level]>) -> Self {
        let Self { changes_at, is_effect, wash, is_strobing, lone_led, own_factor, .. } = *self;
        Self {
            changes_at,
            is_effect,
            wash,
            is_strobing,
            lone_led,
            own_factor,
            ..Self::still(self.chip.clone(), own_levels)
        }
    }
}

impl Frame {
    pub fn empty(at: Instant) -> Self {
        Self {
            serial: 0,
            at,
            due: at,
            changes_at: None,
            dark: false,
            pictures: Vec::new(),
            source: SourceFrame::silent(at),
            revision: 0,
        }
    }

    pub fn is_strobing(&self) -> bool {
        self.pictures.iter().any(|picture| picture.is_strobing)
    }

    /// The share of the master above which none of it gets brighter, if current limits make it so.
    pub fn limited_above(&self) -> Option<f64> {
        let lit =
            self.pictures.iter().filter(|picture| picture.levels.iter().any(|level| *level > 0));
        // The master comes before gamma, and the limits after it.
        let shares = lit.map(|picture| {
            picture.share_left().powf(picture.chip.gammas().into_iter().fold(0.0, f64::max).recip())
        });
        shares.reduce(f64::max).filter(|share| *share < 1.0)
    }

    /// Among the pictures. `None` if the frame was not made for the chip, or is of another installation.
    pub fn place_of(&self, chip: &Arc<ChipSetup>) -> Option<usize> {
        let place = self.pictures.binary_search_by_key(&chip.index, |picture| picture.chip.index);
        place.ok().filter(|place| Arc::ptr_eq(&self.pictures[*place].chip, chip))
    }

    pub fn picture_of(&self, chip: &Arc<ChipSetup>) -> Option<&Picture> {
        Some(&self.pictures[self.place_of(chip)?])
    }
}
