//! Saves what consoles set by RDM. Anyone on the network can send that, so the saves are rationed.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::controller::{Controller, WarningKind};
use super::refusal::Refusal;
use super::store::history::Editor;
use crate::base::rate_limiter::RateLimiter;
use crate::config::Config;
use crate::config::settings::RdmAccess;
use crate::input::FixtureEdit;
use crate::output::Wires;

/// Enough to address a rig by hand, and then under 3,000 writes a day.
const SAVES: RateLimiter = RateLimiter::new(30, Duration::from_secs(30));
const QUIET_FOR: Duration = Duration::from_millis(300);
const WAIT_AT_MOST: Duration = Duration::from_secs(5);

type Edits = BTreeMap<String, FixtureEdit>;

/// Decides when the waiting edits are saved.
#[derive(Debug)]
pub struct EditPacer {
    saves: RateLimiter,
    /// With when they were first seen waiting, and when they last changed.
    seen: Option<(Edits, Instant, Instant)>,
}

impl Default for EditPacer {
    fn default() -> Self {
        Self { saves: SAVES, seen: None }
    }
}

impl EditPacer {
    pub fn is_due(&mut self, edits: Edits, now: Instant) -> bool {
        let (first, last) = match self.seen.take() {
            _ if edits.is_empty() => return false,
            Some((seen, first, last)) => (first, if seen == edits { last } else { now }),
            None => (now, now),
        };
        let is_due =
            (now - last >= QUIET_FOR || now - first >= WAIT_AT_MOST) && self.saves.allow(now);
        self.seen = (!is_due).then_some((edits, first, last));
        is_due
    }
}

impl Controller {
    /// Waits for the disk. Edits that cannot be saved are dropped with a warning, as a user's would be.
    pub fn save_rdm_edits(&self) {
        let mut wires = self.wires.lock();
        let edits = self.input.shared.edits.lock().clone();
        if edits.is_empty() {
            return;
        }
        let failure = self.apply_rdm_edits(&mut wires, &edits).err().map(|refusal| {
            format!(
                "what a console has set by RDM could not be saved, and is undone: {}",
                refusal.in_full()
            )
        });
        self.warn(WarningKind::Rdm, failure);
        self.input.shared.edits.lock().retain(|key, edit| edits.get(key) != Some(edit));
    }

    /// A user's edit of a fixture is later than what is still waiting for it.
    pub(super) fn overrule_rdm_edits(&self, old: &Config, new: &Config) {
        let settings = |config: &Config, key: &str| {
            let fixture = config.installation.fixtures.iter().find(|fixture| fixture.key == key);
            fixture.map(|fixture| fixture.settings.clone())
        };
        self.input.shared.edits.lock().retain(|key, _| settings(old, key) == settings(new, key));
        self.warn(WarningKind::Rdm, None);
    }

    fn apply_rdm_edits(&self, wires: &mut Wires, edits: &Edits) -> Result<(), Refusal> {
        let old = self.config();
        let mut settings = old.settings.clone();
        for (fixture, setup) in settings.fixture.iter_mut().zip(&old.installation.fixtures) {
            edits.get(&setup.key).inspect(|edit| edit.apply_to(fixture));
        }
        if settings == old.settings || settings.artnet.rdm != RdmAccess::Write {
            return Ok(());
        }
        let new = old.changed_to(settings)?;
        self.save_config(&old, &new)?;
        self.apply_by(Editor::Rdm, wires, new, None).map(drop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The times of the saves in an hour of looks, with a new address at every `gap`-th.
    fn saves(gap: u64) -> Vec<u64> {
        let (mut pacer, mut edits, start) = (EditPacer::default(), Edits::new(), Instant::now());
        let is_saved = |look: &u64| {
            if look.is_multiple_of(gap) {
                edits.entry(String::new()).or_default().channel = Some(*look as usize);
            }
            let is_due = pacer.is_due(edits.clone(), start + Duration::from_millis(100 * look));
            edits.retain(|_, _| !is_due);
            is_due
        };
        (0..36_000).filter(is_saved).collect()
    }

    #[test]
    fn a_set_by_hand_is_saved_at_once_and_a_flood_at_a_trickle() {
        assert_eq!(saves(50)[..30], Vec::from_iter((0..30).map(|set| 50 * set + 3)));
        for gap in [1, 2, 5, 20] {
            assert!((145..=150).contains(&saves(gap).len()), "{gap}");
        }
    }
}
