//! One chip on a running wire: its driver, its handle on the bus, and what users are told about its health.

use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;

use super::device::Device;
use super::report::{BreathingStatus, ChipState};
use super::schedule::{Action, ChipPlan, Rules};
use crate::base::fields::{Fault, Field};
use crate::chips::{Breath, ChipError, Driver, I2cBus, Link};
use crate::compose::Picture;
use crate::config::ChipSetup;

/// Stays with a chip through a change of config for as long as it need not be set up again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ChipId(pub usize);

/// A chip that a wire is to drive.
#[derive(Clone, Debug)]
pub struct AssignedChip {
    pub id: ChipId,
    pub setup: Arc<ChipSetup>,
    pub device: Device,
    /// The config's, within what the adapter takes.
    pub rules: Rules,
    pub state: Arc<Mutex<ChipState>>,
    /// Chips that must have been set up before this one.
    pub after: Vec<Arc<Mutex<ChipState>>>,
}

impl AssignedChip {
    pub fn has_place_of(&self, other: &Self) -> bool {
        self.setup.address == other.setup.address && self.device.is_same_bus(&other.device)
    }
}

pub struct DrivenChip {
    pub assigned: AssignedChip,
    pub driver: Box<dyn Driver>,
    pub picture: Option<Picture>,
    /// What a command has put in place of the configured breathing.
    pub breathing: Option<Vec<Breath>>,
    /// This frame has written to it.
    pub changed: bool,
    /// It is no longer configured, and goes once it is dark, or is still offline at this time.
    pub leaving_by: Option<Instant>,
    /// Its whole bus has failed, and is not tried again before then.
    pub rests_until: Option<Instant>,
    /// Dropped on any error, so that a device that has come back is opened anew.
    i2c: Option<Box<I2cBus>>,
    /// How often it has failed while online since it last took a whole picture, and how at first.
    failures: Option<(u32, ChipError)>,
}

impl DrivenChip {
    pub fn new(assigned: AssignedChip) -> Self {
        let driver = assigned.setup.description.registers.driver();
        Self {
            assigned,
            driver,
            picture: None,
            breathing: None,
            changed: false,
            leaving_by: None,
            rests_until: None,
            i2c: None,
            failures: None,
        }
    }

    /// Takes over from the driver that the chip had `before` its settings changed. Breathing that was
    /// commanded goes on, unless the edit has changed the breathing or rules it out.
    pub fn succeed(&mut self, before: &Self) {
        let configured =
            |chip: &Self| chip.assigned.setup.settings.options.get("breathing").cloned();
        if let Some(profiles) =
            before.breathing.clone().filter(|_| configured(self) == configured(before))
        {
            _ = self.set_breathing(profiles);
        }
    }

    pub fn set_breathing(&mut self, profiles: Vec<Breath>) -> Result<(), Vec<Fault>> {
        self.driver.set_breathing(profiles.clone(), &Field::named("profiles"))?;
        self.breathing = Some(profiles);
        Ok(())
    }

    pub fn with_link<T>(
        &mut self,
        work: impl FnOnce(&mut dyn Driver, &mut Link) -> Result<T, ChipError>,
    ) -> Result<T, ChipError> {
        let i2c = match &mut self.i2c {
            Some(i2c) => i2c,
            none => none.insert(self.assigned.device.open()?),
        };
        let (address, max_write) = (self.assigned.setup.address, self.assigned.rules.max_write);
        work(&mut *self.driver, &mut Link { i2c: &mut **i2c, address, max_write })
    }

    /// Returns the bytes that were read, if the action reads any.
    pub fn perform(&mut self, action: &Action, plan: &ChipPlan) -> Result<Vec<u8>, ChipError> {
        let (mut warning, mut read) = (None, Vec::new());
        let mut read_back =
            |driver: &mut dyn Driver, link: &mut Link, span: std::ops::Range<usize>| {
                read.resize(span.len(), 0);
                driver.read(link, span.start, &mut read)
            };
        self.with_link(|driver, link| match action {
            Action::Start => driver.start(link).map(|found| warning = found),
            Action::LeadIn => driver.lead_in(link),
            Action::Write(span) => driver.write(link, span.start, &plan.target()[span.clone()]),
            Action::Show(leading) => driver.show(link, &plan.target()[..*leading]),
            Action::Check(offset) if plan.profile.readable => {
                read_back(driver, link, *offset..offset + 1)
            }
            Action::Refresh(span) if plan.profile.readable => read_back(driver, link, span.clone()),
            Action::Check(_) => driver.check(link, plan.held()),
            Action::Refresh(span) => driver
                .lead_in(link)
                .and_then(|()| driver.write(link, span.start, &plan.held()[span.clone()])),
        })?;
        match action {
            Action::Start => self.report_start(warning),
            Action::Check(_) => self.report_breathing(),
            Action::Write(_) | Action::Show(1..) => self.changed = true,
            _ => {}
        }
        Ok(read)
    }

    pub fn report_breathing(&self) {
        let breathing = self
            .driver
            .breathing()
            .map(|(profiles, flags)| BreathingStatus { profiles: profiles.to_vec(), flags });
        self.assigned.state.lock().breathing = breathing;
    }

    /// A chip that answers but keeps refusing its picture stays offline until it takes one.
    fn report_start(&self, warning: Option<String>) {
        self.report_breathing();
        if self.failures.as_ref().is_none_or(|(count, _)| *count == 1) {
            self.report_online();
        }
        let mut state = self.assigned.state.lock();
        if let Some(warning) =
            warning.as_ref().filter(|warning| state.warning.as_ref() != Some(warning))
        {
            tracing::warn!("chip {:?}: {warning}", self.assigned.setup.name());
        }
        state.warning = warning;
    }

    fn report_online(&self) {
        let mut state = self.assigned.state.lock();
        if state.error.take().is_some() {
            tracing::info!("chip {:?} is online", self.assigned.setup.name());
        }
        (state.tried, state.online) = (true, true);
    }

    pub fn report_shown(&mut self, image: &[u8]) {
        image.clone_into(&mut self.assigned.state.lock().shown);
        match self.failures.take() {
            Some((1, error)) => tracing::warn!(
                "chip {:?} had to be set up again ({error})",
                self.assigned.setup.name()
            ),
            Some(_) => self.report_online(),
            None => {}
        }
    }

    pub fn report_repair(&self) {
        self.assigned.state.lock().repairs += 1;
        tracing::warn!(
            "chip {:?} lost part of its picture to a reset or to noise; writing it again",
            self.assigned.setup.name()
        );
    }

    /// One failure of a running chip may be a glitch, and is not yet told. Returns whether the chip
    /// counts as offline for a reason that is news.
    pub fn report_failure(&mut self, error: &ChipError, was_online: bool) -> bool {
        self.i2c = None;
        let mut state = self.assigned.state.lock();
        if was_online {
            state.errors += 1;
            let (count, _) = self.failures.get_or_insert((0, error.clone()));
            *count = count.saturating_add(1);
            if *count == 1 {
                return false;
            }
        } else {
            self.failures.take_if(|(count, _)| *count == 1);
        }
        (state.tried, state.online) = (true, false);
        state.error.replace(error.to_string()) != state.error
    }
}
