//! The patched universes. Each packet looks its own up several times, so that is one step.

use crate::base::units::Universe;

#[derive(Debug)]
pub struct UniverseTable<T> {
    /// In order.
    entries: Vec<(Universe, T)>,
    /// By a universe's number, its place among the entries or else past their end.
    places: Vec<u16>,
}

impl<T> UniverseTable<T> {
    /// The `entries` must be in order.
    pub fn new(entries: Vec<(Universe, T)>) -> Self {
        let mut places =
            vec![u16::MAX; entries.last().map_or(0, |(last, _)| usize::from(last.0) + 1)];
        entries
            .iter()
            .zip(0..)
            .for_each(|((universe, _), place)| places[usize::from(universe.0)] = place);
        Self { entries, places }
    }

    fn place_of(&self, universe: &Universe) -> Option<usize> {
        self.places.get(usize::from(universe.0)).map(|place| usize::from(*place))
    }

    pub fn get(&self, universe: &Universe) -> Option<&T> {
        self.entries.get(self.place_of(universe)?).map(|(_, value)| value)
    }

    pub fn get_mut(&mut self, universe: &Universe) -> Option<&mut T> {
        let place = self.place_of(universe)?;
        self.entries.get_mut(place).map(|(_, value)| value)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Universe, &T)> {
        self.entries.iter().map(|(universe, value)| (universe, value))
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.entries.iter().map(|(_, value)| value)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.entries.iter_mut().map(|(_, value)| value)
    }

    pub fn take_all(&mut self) -> Vec<(Universe, T)> {
        self.places.clear();
        std::mem::take(&mut self.entries)
    }
}
