//! What every chip is to show at one moment.

use std::sync::Arc;
use std::time::Instant;

use crate::base::units::Level;
use crate::config::ChipSetup;

#[derive(Clone, Debug)]
pub struct Frame {
    /// It also counts the frames that no wire was free for.
    pub serial: u64,
    /// When it came about.
    pub at: Instant,
    /// When it will be out of date by itself, through an effect or a fade.
    pub changes_at: Option<Instant>,
    /// The master is at zero, which must also darken what a chip lights by itself.
    pub dark: bool,
    /// In the order of the installation's chips.
    pub pictures: Vec<Picture>,
}

#[derive(Clone, Debug)]
pub struct Picture {
    pub chip: Arc<ChipSetup>,
    /// Levels that have not changed since the frame before keep their allocation.
    pub levels: Arc<[Level]>,
    /// It is our own effect or fade, for which smooth matters more than exact.
    pub is_effect: bool,
    /// It was dimmed to fit the supply.
    pub limited: bool,
}

impl Frame {
    pub fn empty(at: Instant) -> Self {
        Self { serial: 0, at, changes_at: None, dark: false, pictures: Vec::new() }
    }

    /// `None` if the frame is of another installation than the chip.
    pub fn picture_of(&self, chip: &Arc<ChipSetup>) -> Option<&Picture> {
        self.pictures.get(chip.index).filter(|picture| Arc::ptr_eq(&picture.chip, chip))
    }
}
