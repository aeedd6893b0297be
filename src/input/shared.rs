//! What the receiver and the rest of the server both look at. Each lock is held for a moment only.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;

use parking_lot::Mutex;

use super::learn::Learner;
use crate::config::settings::{Fixture, FixtureMode};

/// For RDM's sensors.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reading {
    pub milliamps: f64,
    pub fps: f64,
}

/// What is `None` stays as it is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FixtureEdit {
    pub channel: Option<usize>,
    pub mode: Option<FixtureMode>,
    pub label: Option<String>,
}

impl FixtureEdit {
    pub fn apply_to(&self, fixture: &mut Fixture) {
        fixture.channel = self.channel.unwrap_or(fixture.channel);
        fixture.mode = self.mode.unwrap_or(fixture.mode);
        fixture.label = self.label.clone().or(fixture.label.take());
    }
}

/// Fixtures go by their keys.
#[derive(Debug, Default)]
pub struct Shared {
    /// It sets this board's RDM UIDs apart from another's.
    pub board: u32,
    /// What the wires make of a change of all of a fixture's pixels.
    pub full_change_fps: Mutex<BTreeMap<String, f64>>,
    pub readings: Mutex<BTreeMap<String, Reading>>,
    /// What RDM has set, and the config does not have yet.
    pub edits: Mutex<BTreeMap<String, FixtureEdit>>,
    /// So that what could not be saved is refused.
    pub is_config_read_only: AtomicBool,
    pub learner: Mutex<Option<Learner>>,
}
