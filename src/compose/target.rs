//! What a command is for, by name, so that it outlasts edits of the config.

use std::collections::BTreeMap;

use super::canvas::Over;
use crate::config::Installation;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Target {
    /// Every chip.
    All,
    Chip(String),
    Zone(String),
}

/// New names, by the old ones.
#[derive(Debug, Default)]
pub struct Renames {
    pub chips: BTreeMap<String, String>,
    pub zones: BTreeMap<String, String>,
}

impl Target {
    /// The places of the chips that it concerns, in order.
    pub fn chips(&self, installation: &Installation) -> Vec<usize> {
        let mut chips = match self {
            Self::All => Vec::from_iter(0..installation.chips.len()),
            Self::Chip(name) => Vec::from_iter(installation.chip(name).map(|chip| chip.index)),
            Self::Zone(name) => installation
                .zone(name)
                .iter()
                .flat_map(|zone| &zone.parts)
                .map(|part| part.chip)
                .collect(),
        };
        chips.sort_unstable();
        chips.dedup();
        chips
    }

    pub(super) fn over(&self) -> Over {
        if let Self::Zone(name) = self { Over::Zone(name.clone()) } else { Over::Chip }
    }

    /// `None` if it is not in the new `installation`.
    pub fn after(&self, renames: &Renames, installation: &Installation) -> Option<Self> {
        match self {
            Self::All => Some(Self::All),
            Self::Chip(old) => new_name(old, &renames.chips)
                .filter(|name| installation.chip(name).is_some())
                .map(Self::Chip),
            Self::Zone(old) => new_name(old, &renames.zones)
                .filter(|name| installation.zone(name).is_some())
                .map(Self::Zone),
        }
    }
}

/// `None` for a name that is left over from something that has gone, and is now another's.
pub fn new_name(old: &str, renames: &BTreeMap<String, String>) -> Option<String> {
    let is_taken = || renames.values().any(|new| new == old);
    renames.get(old).cloned().or_else(|| (!is_taken()).then(|| old.to_owned()))
}
