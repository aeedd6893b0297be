//! The pixels of one chip that a user has taken from the console.

use std::ops::Range;
use std::time::Instant;

use super::{Canvas, Look};
use crate::base::units::Level;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Owner {
    Console,
    Still,
    Pattern(usize),
}

#[derive(Debug)]
pub struct Manual {
    owners: Vec<Owner>,
    /// One picture for every look that stands still.
    still: Vec<Level>,
    patterns: Vec<(Range<usize>, Look)>,
}

impl Manual {
    pub fn new(canvas: &Canvas) -> Self {
        Self {
            owners: vec![Owner::Console; canvas.pixels],
            still: vec![0; canvas.levels()],
            patterns: Vec::new(),
        }
    }

    pub fn set(&mut self, canvas: &Canvas, pixels: Range<usize>, look: Option<Look>, now: Instant) {
        let owner = match look {
            None => Owner::Console,
            Some(look) if look.is_moving() => {
                self.patterns.push((pixels.clone(), look));
                Owner::Pattern(self.patterns.len() - 1)
            }
            Some(look) => {
                look.paint(canvas, &pixels, &mut self.still, now);
                Owner::Still
            }
        };
        self.owners[pixels].fill(owner);
        self.drop_hidden_patterns();
    }

    pub fn is_empty(&self) -> bool {
        self.owners.iter().all(|owner| *owner == Owner::Console)
    }

    pub fn is_playing(&self) -> bool {
        !self.patterns.is_empty()
    }

    pub fn paint(&self, canvas: &Canvas, picture: &mut [Level], now: Instant) {
        let mut copy = |from: &[Level], pixels: Range<usize>, owner: Owner| {
            for pixel in pixels.filter(|pixel| self.owners[*pixel] == owner) {
                let levels = canvas.levels_of(&(pixel..pixel + 1));
                picture[levels.clone()].copy_from_slice(&from[levels]);
            }
        };
        copy(&self.still, 0..canvas.pixels, Owner::Still);
        let mut played = vec![0; self.still.len()];
        for (index, (pixels, look)) in self.patterns.iter().enumerate() {
            look.paint(canvas, pixels, &mut played, now);
            copy(&played, pixels.clone(), Owner::Pattern(index));
        }
    }

    /// Keeps the list from growing with every change.
    fn drop_hidden_patterns(&mut self) {
        let mut places = vec![None; self.patterns.len()];
        let mut kept = Vec::new();
        for owner in &mut self.owners {
            if let Owner::Pattern(index) = owner {
                *index = *places[*index].get_or_insert_with(|| {
                    kept.push(self.patterns[*index].clone());
                    kept.len() - 1
                });
            }
        }
        self.patterns = kept;
    }
}
