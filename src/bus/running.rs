//! One chip on a running wire: its driver, its port, and what users are told about its health.

use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;

use super::{BreathingStatus, ChipId, ChipState, Device};
use crate::chips::{ChipError, Driver, Link, Port};
use crate::config::ChipSetup;
use crate::schedule::{Action, Lane, Rules};
use crate::stage::Picture;

/// A chip that a wire is to drive.
#[derive(Clone, Debug)]
pub struct Charge {
    pub id: ChipId,
    pub setup: Arc<ChipSetup>,
    pub device: Device,
    /// The config's, within what the adapter takes.
    pub rules: Rules,
    pub state: Arc<Mutex<ChipState>>,
    /// Chips that must have been set up before this one.
    pub after: Vec<Arc<Mutex<ChipState>>>,
}

impl Charge {
    /// For two chips of one wire, which may be on different channels of a multiplexer.
    pub fn shares_bus(&self, other: &Self) -> bool {
        match (&self.device, &other.device) {
            (Device::Linux(one), Device::Linux(other)) => one == other,
            _ => true,
        }
    }

    pub fn has_place_of(&self, other: &Self) -> bool {
        self.setup.address == other.setup.address && self.shares_bus(other)
    }
}

pub struct Running {
    pub charge: Charge,
    pub driver: Box<dyn Driver>,
    pub picture: Option<Picture>,
    /// This frame has written to it.
    pub changed: bool,
    /// It is no longer configured, and goes once it is dark.
    pub leaving: bool,
    /// Its whole bus has failed, and is not tried again before then.
    pub rests_until: Option<Instant>,
    /// Dropped on any error, so that a device that has come back is opened anew.
    port: Option<Box<Port>>,
    /// How often it has failed while online since it last took a whole picture, and how at first.
    stumbles: Option<(u32, ChipError)>,
}

impl Running {
    pub fn new(charge: Charge) -> Self {
        let driver = charge.setup.build.driver.duplicate();
        Self {
            charge,
            driver,
            picture: None,
            changed: false,
            leaving: false,
            rests_until: None,
            port: None,
            stumbles: None,
        }
    }

    pub fn with_link<T>(
        &mut self,
        work: impl FnOnce(&mut dyn Driver, &mut Link) -> Result<T, ChipError>,
    ) -> Result<T, ChipError> {
        let port = match &mut self.port {
            Some(port) => port,
            none => none.insert(self.charge.device.open()?),
        };
        let (address, max_write) = (self.charge.setup.address, self.charge.rules.max_write);
        work(&mut *self.driver, &mut Link { i2c: &mut **port, address, max_write })
    }

    /// Returns the bytes that were read, if the action reads any.
    pub fn perform(&mut self, action: &Action, lane: &Lane) -> Result<Vec<u8>, ChipError> {
        let (mut warning, mut read) = (None, Vec::new());
        let mut read_back =
            |driver: &mut dyn Driver, link: &mut Link, span: std::ops::Range<usize>| {
                read.resize(span.len(), 0);
                driver.read(link, span.start, &mut read)
            };
        self.with_link(|driver, link| match action {
            Action::Start => driver.start(link).map(|found| warning = found),
            Action::LeadIn => driver.lead_in(link),
            Action::Write(span) => driver.write(link, span.start, &lane.target()[span.clone()]),
            Action::Show(leading) => driver.show(link, &lane.target()[..*leading]),
            Action::Check(offset) if lane.profile.readable => {
                read_back(driver, link, *offset..offset + 1)
            }
            Action::Refresh(span) if lane.profile.readable => read_back(driver, link, span.clone()),
            Action::Check(_) => driver.check(link, lane.held()),
            Action::Refresh(span) => driver
                .lead_in(link)
                .and_then(|()| driver.write(link, span.start, &lane.held()[span.clone()])),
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
        self.charge.state.lock().breathing = breathing;
    }

    /// A chip that answers but keeps refusing its picture stays offline until it takes one.
    fn report_start(&self, warning: Option<String>) {
        self.report_breathing();
        if self.stumbles.as_ref().is_none_or(|(count, _)| *count == 1) {
            self.report_online();
        }
        let mut state = self.charge.state.lock();
        if let Some(warning) =
            warning.as_ref().filter(|warning| state.warning.as_ref() != Some(warning))
        {
            tracing::warn!("chip {:?}: {warning}", self.charge.setup.name());
        }
        state.warning = warning;
    }

    fn report_online(&self) {
        let mut state = self.charge.state.lock();
        if state.error.take().is_some() {
            tracing::info!("chip {:?} is online", self.charge.setup.name());
        }
        (state.tried, state.online) = (true, true);
    }

    pub fn report_shown(&mut self, image: &[u8]) {
        image.clone_into(&mut self.charge.state.lock().shown);
        match self.stumbles.take() {
            Some((1, error)) => tracing::warn!(
                "chip {:?} had to be set up again ({error})",
                self.charge.setup.name()
            ),
            Some(_) => self.report_online(),
            None => {}
        }
    }

    pub fn report_repair(&self) {
        self.charge.state.lock().repairs += 1;
        tracing::warn!(
            "chip {:?} lost part of its picture to a reset or to noise; writing it again",
            self.charge.setup.name()
        );
    }

    /// One failure of a running chip may be a glitch, and is not yet told. Returns whether the chip
    /// counts as offline for a reason that is news.
    pub fn report_failure(&mut self, error: &ChipError, was_online: bool) -> bool {
        self.port = None;
        let mut state = self.charge.state.lock();
        if was_online {
            state.errors += 1;
            let (count, _) = self.stumbles.get_or_insert((0, error.clone()));
            *count = count.saturating_add(1);
            if *count == 1 {
                return false;
            }
        } else {
            self.stumbles.take_if(|(count, _)| *count == 1);
        }
        (state.tried, state.online) = (true, false);
        state.error.replace(error.to_string()) != state.error
    }
}
