//! One physical wire: carries out its planner's steps with the chips' drivers, and deals with what fails.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::report::{BreathingStatus, Shown};
use super::{Chip, ChipId, ChipState, Device, Frame, Meter};
use crate::chips::{Breath, ChipError, Diagnosis, Driver, Link, Port};
use crate::clock::Clock;
use crate::config::ChipSetup;
use crate::fields::{Fault, Field};
use crate::schedule::{Action, Lane, Planner, Step, WireModel};
use crate::stage::Picture;

/// Each try of a hung bus takes the kernel's timeout, so its chips are not all tried in turn.
const REST_AFTER_BUS_FAILURE: Duration = Duration::from_millis(400);
/// Changes further apart than this are single cues, not frames of a stream.
const LONGEST_INTERVAL: Duration = Duration::from_secs(1);

/// A chip that a wire is to drive.
#[derive(Clone, Debug)]
pub struct Charge {
    pub id: ChipId,
    pub setup: Arc<ChipSetup>,
    pub device: Device,
    pub state: Arc<Mutex<ChipState>>,
    /// Chips that must have been set up before this one.
    pub after: Vec<Arc<Mutex<ChipState>>>,
}

impl Charge {
    fn shares_bus(&self, other: &Self) -> bool {
        match (&self.device, &other.device) {
            (Device::Linux(one), Device::Linux(other)) => one == other,
            _ => true,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Assignment {
    pub chips: Vec<Charge>,
    pub hz: Option<u32>,
    pub lockstep: bool,
}

struct Running {
    charge: Charge,
    driver: Box<dyn Driver>,
    /// Dropped on any error, so that a device that has come back is opened anew.
    port: Option<Box<Port>>,
    picture: Option<Picture>,
    changed: bool,
    bus_failure: Option<(ChipError, Instant)>,
}

impl Running {
    fn with_link<T>(
        &mut self,
        work: impl FnOnce(&mut dyn Driver, &mut Link) -> Result<T, ChipError>,
    ) -> Result<T, ChipError> {
        let port = match &mut self.port {
            Some(port) => port,
            none => none.insert(self.charge.device.open()?),
        };
        let setup = &self.charge.setup;
        work(
            &mut *self.driver,
            &mut Link {
                i2c: &mut **port,
                address: setup.address,
                max_write: setup.rules.max_write,
            },
        )
    }

    fn report_breathing(&self) {
        let breathing = self
            .driver
            .breathing()
            .map(|(profiles, flags)| BreathingStatus { profiles: profiles.to_vec(), flags });
        self.charge.state.lock().breathing = breathing;
    }
}

pub struct Wire {
    planner: Planner,
    chips: Vec<Running>,
    clock: Clock,
    meter: Arc<Mutex<Meter>>,
    pub lockstep: bool,
    frame: Option<Arc<Frame>>,
    /// Frames passed over for the one under way, or `None` if that one is no news.
    skipped: Option<u64>,
    intervals: VecDeque<Duration>,
    busy: Duration,
    /// A chip whose last transfer failed as if the bus had. One chip alone can cause that.
    suspect: Option<ChipId>,
}

impl Wire {
    pub fn new(meter: Arc<Mutex<Meter>>, clock: Clock) -> Self {
        Self {
            planner: Planner::new(WireModel::new(None), clock.now()),
            chips: Vec::new(),
            clock,
            meter,
            lockstep: false,
            frame: None,
            skipped: None,
            intervals: VecDeque::new(),
            busy: Duration::ZERO,
            suspect: None,
        }
    }

    /// Call between frames. Chips that keep their id run on undisturbed, and those that go are darkened.
    pub fn assign(&mut self, Assignment { mut chips, hz, lockstep }: Assignment) {
        self.planner.wire.restate(hz);
        self.lockstep = lockstep;
        let old = self.chips.drain(..).zip(self.planner.lanes.drain(..));
        let mut old: HashMap<_, _> =
            old.map(|(chip, lane)| (chip.charge.id, (chip, lane))).collect();
        chips.sort_by_key(|charge| !charge.after.is_empty());
        for charge in chips {
            let (rules, driver) = (charge.setup.rules, charge.setup.build.driver.duplicate());
            let (chip, mut lane) = match old.remove(&charge.id) {
                Some((chip, lane)) => (Running { charge, ..chip }, lane),
                None => {
                    let lane = Lane::new(driver.profile(), rules, self.clock.now());
                    (
                        Running {
                            charge,
                            driver,
                            port: None,
                            picture: None,
                            changed: false,
                            bus_failure: None,
                        },
                        lane,
                    )
                }
            };
            lane.rules = rules;
            chip.report_breathing();
            self.chips.push(chip);
            self.planner.lanes.push(lane);
        }

        let is_succeeded = |gone: &Charge| {
            self.chips.iter().any(|chip| {
                chip.charge.setup.address == gone.setup.address && chip.charge.shares_bus(gone)
            })
        };
        let gone = old.into_values().filter(|(chip, _)| !is_succeeded(&chip.charge));
        let gone = gone.filter_map(|(chip, _)| {
            Some(Chip::on_port(chip.charge.setup, chip.port?, self.clock.clone()))
        });
        for mut chip in gone.collect::<Vec<_>>() {
            // If it fails to go dark, there is no longer anywhere to say so.
            _ = chip.show(&[]).and_then(|()| chip.shut_down());
        }
    }

    pub fn has_chips_online(&self) -> bool {
        self.planner.lanes.iter().any(Lane::is_online)
    }

    /// Whether `frame` is worth a round: it is new, or a chip does not have it yet.
    pub fn wants(&self, frame: &Frame) -> bool {
        self.frame.as_ref().is_none_or(|taken| taken.serial != frame.serial)
            || self.planner.is_behind()
    }

    /// Starts on a frame. Returns when its writes should be through.
    pub fn begin(&mut self, frame: Arc<Frame>) -> Instant {
        let passed = self
            .frame
            .as_ref()
            .map(|last| (frame.serial.saturating_sub(last.serial), frame.at - last.at));
        self.skipped = passed.and_then(|(frames, _)| frames.checked_sub(1));
        if let Some((frames @ 1.., time)) = passed {
            self.intervals.truncate(2);
            self.intervals.push_front(time.div_f64(frames as f64));
        }
        for (chip, lane) in self.chips.iter_mut().zip(&mut self.planner.lanes) {
            let Some(new) = frame.pictures.get(&chip.charge.id) else { continue };
            if chip
                .picture
                .as_ref()
                .is_none_or(|old| !Arc::ptr_eq(&old.levels, &new.levels) || old.fluid != new.fluid)
            {
                chip.charge.setup.build.encode(&new.levels, lane.want(new.fluid));
                chip.picture = Some(new.clone());
            }
        }
        self.frame = Some(frame);
        let interval = self
            .intervals
            .iter()
            .copied()
            .min()
            .filter(|shortest| self.intervals.len() == 3 && *shortest <= LONGEST_INTERVAL);
        self.planner.begin(self.clock.now(), interval)
    }

    pub fn release(&mut self, at: Instant) {
        self.planner.release(at);
    }

    /// Takes one step. The caller sees to [`Step::Meet`] and [`Step::Idle`].
    pub fn step(&mut self) -> Step {
        let step = self.planner.poll(self.clock.now());
        match &step {
            Step::Do(chip, action) => self.perform(*chip, action.clone()),
            Step::Wait(until) => self.clock.sleep_until(*until),
            Step::Shown => self.finish_frame(),
            Step::Meet { .. } | Step::Idle(_) => {}
        }
        step
    }

    /// Call when the wire is idle and no frame is waiting.
    pub fn spare(&mut self) {
        if let Some((chip, action)) = self.planner.spare(self.clock.now()) {
            self.perform(chip, action);
        }
    }

    /// Darkens every chip, one after the other.
    pub fn black_out(&mut self) {
        self.planner.lanes.iter_mut().for_each(|lane| lane.want(false).fill(0));
        for chip in 0..self.chips.len() {
            _ = self.use_chip(chip, |driver, link, _, _| driver.shut_down(link));
        }
        // Shut down, a matrix is dark whatever it holds.
        let strips = std::mem::take(&mut self.chips)
            .into_iter()
            .zip(std::mem::take(&mut self.planner.lanes));
        (self.chips, self.planner.lanes) =
            strips.filter(|(_, lane)| lane.profile.render.is_some()).unzip();
        self.planner.begin_last();
        while self.step() != Step::Shown {}
    }

    pub fn diagnose(&mut self, id: ChipId) -> Result<Diagnosis, ChipError> {
        let chip = self.find(id)?;
        if !self.planner.lanes[chip].is_online() {
            self.perform(chip, Action::Start);
        }
        let diagnosis = self.use_chip(chip, |driver, link, image, clock| {
            driver.diagnose(link, image, &|time| clock.sleep(time))
        })?;
        self.chips[chip].charge.state.lock().diagnosis = Some(diagnosis.clone());
        self.chips[chip].report_breathing();
        Ok(diagnosis)
    }

    /// An offline chip gets the profiles when it is back.
    pub fn set_breathing(&mut self, id: ChipId, profiles: Vec<Breath>) -> Result<(), Vec<Fault>> {
        let Ok(chip) = self.find(id) else { return Ok(()) };
        self.chips[chip].driver.set_breathing(profiles, &Field::named("profiles"))?;
        _ = self.use_chip(chip, |driver, link, _, _| driver.check(link));
        self.chips[chip].report_breathing();
        Ok(())
    }

    /// Sets the chip up afresh, and writes its picture again.
    pub fn reset(&mut self, id: ChipId) -> Result<(), ChipError> {
        let chip = self.find(id)?;
        self.perform(chip, Action::Start);
        self.use_chip(chip, |_, _, _, _| Ok(()))
    }

    fn find(&self, id: ChipId) -> Result<usize, ChipError> {
        self.chips.iter().position(|chip| chip.charge.id == id).ok_or(ChipError::NoAnswer)
    }

    /// Work on an online chip outside the planner's steps. It is given the image that the chip holds.
    fn use_chip<T>(
        &mut self,
        chip: usize,
        work: impl FnOnce(&mut dyn Driver, &mut Link, &[u8], &Clock) -> Result<T, ChipError>,
    ) -> Result<T, ChipError> {
        let lane = &self.planner.lanes[chip];
        if !lane.is_online() {
            return Err(ChipError::NoAnswer);
        }
        let outcome =
            self.chips[chip].with_link(|driver, link| work(driver, link, lane.held(), &self.clock));
        outcome.inspect_err(|error| {
            if !matches!(error, ChipError::Unsupported(_)) {
                self.fail(chip, error);
            }
        })
    }

    fn perform(&mut self, index: usize, action: Action) {
        let began = self.clock.now();
        let (chip, lane) = (&mut self.chips[index], &self.planner.lanes[index]);
        if action == Action::Start {
            if let Some((error, _)) = chip.bus_failure.clone().filter(|(_, until)| began < *until) {
                return self.lose(index, &error, false);
            }
            if chip.charge.after.iter().any(|other| !other.lock().tried) {
                return self.planner.failed(index, began);
            }
        }
        let (mut warning, mut read) = (None, Vec::new());
        let outcome = chip.with_link(|driver, link| match &action {
            Action::Start => driver.start(link).map(|found| warning = found),
            Action::LeadIn => driver.lead_in(link),
            Action::Write(span) => driver.write(link, span.start, &lane.target()[span.clone()]),
            Action::Show(leading) => driver.show(link, &lane.target()[..*leading]),
            Action::Check(_) if !lane.profile.readable => driver.check(link),
            Action::Refresh(span) if !lane.profile.readable => driver
                .lead_in(link)
                .and_then(|()| driver.write(link, span.start, &lane.held()[span.clone()])),
            Action::Check(offset) => {
                read.resize(1, 0);
                driver.read(link, *offset, &mut read)
            }
            Action::Refresh(span) => {
                read.resize(span.len(), 0);
                driver.read(link, span.start, &mut read)
            }
        });
        let now = self.clock.now();
        if let Err(error) = outcome {
            return self.fail(index, &error);
        }

        self.suspect = None;
        match action {
            Action::Start => self.welcome(index, warning),
            Action::Check(_) if read.is_empty() => chip.report_breathing(),
            Action::Write(_) | Action::Show(1..) => {
                (chip.changed, self.busy) = (true, self.busy + (now - began))
            }
            Action::Show(_) | Action::LeadIn => self.busy += now - began,
            _ if !read.is_empty() && self.planner.read_back(index, &action, &read) => {
                chip.charge.state.lock().repairs += 1;
                tracing::warn!(
                    "chip {:?} lost part of its picture to a reset or to noise; writing it again",
                    chip.charge.setup.name()
                );
            }
            _ => {}
        }
        self.planner.done(index, action, began, now);
    }

    fn welcome(&mut self, chip: usize, warning: Option<String>) {
        let Charge { setup, state, .. } = &self.chips[chip].charge;
        self.chips[chip].report_breathing();
        let mut state = state.lock();
        if state.error.take().is_some() {
            tracing::info!("chip {:?} is online", setup.name());
        }
        if let Some(warning) =
            warning.as_ref().filter(|warning| state.warning.as_ref() != Some(warning))
        {
            tracing::warn!("chip {:?}: {warning}", setup.name());
        }
        (state.tried, state.online, state.warning) = (true, true, warning);
    }

    fn fail(&mut self, chip: usize, error: &ChipError) {
        let Running { charge, .. } = &self.chips[chip];
        if self.planner.lanes[chip].is_online() {
            charge.state.lock().errors += 1;
            tracing::warn!("chip {:?} is being set up again after: {error}", charge.setup.name());
        }
        let is_bus = matches!(error, ChipError::Bus(_));
        let earlier = std::mem::replace(&mut self.suspect, is_bus.then_some(charge.id));
        if is_bus && earlier.is_some_and(|earlier| earlier != charge.id) {
            let (charge, until) = (charge.clone(), self.clock.now() + REST_AFTER_BUS_FAILURE);
            for other in 0..self.chips.len() {
                if self.chips[other].charge.shares_bus(&charge) {
                    self.chips[other].bus_failure = Some((error.clone(), until));
                    self.lose(other, error, false);
                }
            }
        } else {
            self.lose(chip, error, true);
        }
    }

    /// A chip is only reported as offline once a fresh start has failed too, and then only once.
    fn lose(&mut self, index: usize, error: &ChipError, log: bool) {
        let chip = &mut self.chips[index];
        chip.port = None;
        if !self.planner.lanes[index].is_online() {
            let mut state = chip.charge.state.lock();
            let message = error.to_string();
            if log && state.error.as_ref() != Some(&message) {
                let setup = &chip.charge.setup;
                tracing::warn!(
                    "chip {:?} at address {} on bus {:?} is offline: {message}",
                    setup.name(),
                    setup.address,
                    setup.settings.bus
                );
            }
            (state.tried, state.online, state.error) = (true, false, Some(message));
        }
        self.planner.failed(index, self.clock.now());
    }

    fn finish_frame(&mut self) {
        let (now, busy) = (self.clock.now(), std::mem::take(&mut self.busy));
        let Some(frame) = self.frame.clone() else { return };
        let mut any_changed = false;
        for index in 0..self.chips.len() {
            _ = self.use_chip(index, |driver, link, _, _| driver.set_blackout(link, frame.dark));
            let (chip, lane) = (&mut self.chips[index], &self.planner.lanes[index]);
            if std::mem::take(&mut chip.changed) && lane.is_online() {
                lane.held().clone_into(&mut chip.charge.state.lock().shown);
                any_changed = true;
            }
        }
        let mut meter = self.meter.lock();
        meter.totals.measured_hz =
            self.planner.wire.measured_hz().map(|hz| (hz / 1e3).round() as u32 * 1000);
        meter.totals.call_overhead_us = self.planner.wire.call_overhead().as_micros() as u32;
        if any_changed {
            // Without a new frame this was a repair or the rest of one, which has no packet to count from.
            let latency = if self.skipped.is_some() { now - frame.at } else { busy };
            meter.add(Shown { at: now, busy, latency }, self.skipped.unwrap_or(0));
        }
    }
}
