//! What the consoles have sent, after merging.

use std::sync::Arc;
use std::time::Instant;

use super::merge::{Presence, Purpose};
use super::phases::Phases;
use crate::base::units::Universe;

#[derive(Debug)]
pub struct ConsoleFrame {
    pub serial: u64,
    /// When it was whole.
    pub at: Instant,
    /// Those that have ever been heard, in order.
    pub(super) universes: Vec<UniverseFrame>,
    /// Of the fixtures that have effects, in the order of their addresses.
    pub(super) phases: Vec<Phases>,
}

#[derive(Debug)]
pub struct UniverseFrame {
    pub universe: Universe,
    /// Of each layer. Slots that have not changed since the frame before keep their allocation.
    pub slots: Arc<[u8]>,
    pub presence: Presence,
    pub purpose: Purpose,
    pub has_heard_dmx: bool,
}

impl ConsoleFrame {
    pub fn silent(at: Instant) -> Self {
        Self { serial: 0, at, universes: Vec::new(), phases: Vec::new() }
    }

    /// Whether no console has spoken yet.
    pub fn is_silent(&self) -> bool {
        self.universes.is_empty()
    }

    pub fn get(&self, universe: Universe) -> Option<&UniverseFrame> {
        let place = self.universes.binary_search_by_key(&universe, |one| one.universe).ok()?;
        Some(&self.universes[place])
    }

    pub fn phases(&self, address: (Universe, usize)) -> Option<&Phases> {
        let place = self.phases.binary_search_by_key(&address, |phases| phases.address).ok()?;
        Some(&self.phases[place])
    }

    pub fn is_live(&self, universe: Universe) -> bool {
        self.get(universe).is_some_and(|one| one.presence == Presence::Live)
    }

    /// Of those that are read for this purpose at `least`.
    pub fn live_universes(&self, least: Purpose) -> usize {
        let counts = |one: &&UniverseFrame| one.presence == Presence::Live && one.purpose >= least;
        self.universes.iter().filter(counts).count()
    }

    /// Whether the universe is in this frame as it was in an `earlier` one.
    pub fn agrees_with(&self, earlier: &Self, universe: Universe) -> bool {
        match (self.get(universe), earlier.get(universe)) {
            (Some(new), Some(old)) => {
                Arc::ptr_eq(&new.slots, &old.slots)
                    && (new.presence, new.has_heard_dmx) == (old.presence, old.has_heard_dmx)
            }
            (new, old) => new.is_none() && old.is_none(),
        }
    }
}
