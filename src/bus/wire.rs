//! One physical wire: carries out its planner's steps with the chips' drivers, and deals with what fails.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::report::Shown;
use super::running::{Charge, Running};
use super::{ChipId, Frame, Loan, Meter};
use crate::chips::{Breath, ChipError, Diagnosis, Driver, Link};
use crate::clock::Clock;
use crate::fields::{Fault, Field};
use crate::schedule::{Action, Deafness, Lane, Planner, Step, WireModel};

/// Each try of a hung bus takes the kernel's timeout, so its chips are not all tried in turn.
const REST_AFTER_BUS_FAILURE: Duration = Duration::from_millis(400);
/// Changes further apart than this are single cues, not frames of a stream.
const LONGEST_INTERVAL: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, Default)]
pub struct Assignment {
    pub chips: Vec<Charge>,
    pub hz: Option<u32>,
    pub lockstep: bool,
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
        let mut old = self.take_chips();
        chips.sort_by_key(|charge| !charge.after.is_empty());
        for charge in chips {
            let before = old
                .iter()
                .position(|(chip, _)| chip.charge.has_place_of(&charge))
                .map(|place| old.swap_remove(place));
            let (chip, mut lane) = match before {
                Some((mut chip, lane)) if chip.charge.id == charge.id => {
                    chip.charge = charge;
                    (chip, lane)
                }
                before => {
                    let chip = Running::new(charge);
                    let mut lane =
                        Lane::new(chip.driver.profile(), chip.charge.rules, self.clock.now());
                    // Until a frame has a picture for it, it shows the last one in its place.
                    if let Some((_, before)) =
                        before.filter(|(_, before)| before.profile == lane.profile)
                    {
                        lane.want(false).copy_from_slice(before.target());
                    }
                    (chip, lane)
                }
            };
            lane.rules = chip.charge.rules;
            chip.report_breathing();
            self.add_chip((chip, lane));
        }
        for (mut chip, mut lane) in old.into_iter().filter(|(_, lane)| lane.is_online()) {
            // As a fluid picture it takes only the time that the other chips leave.
            lane.want(true).fill(0);
            chip.leaving = true;
            self.add_chip((chip, lane));
        }
    }

    fn take_chips(&mut self) -> Vec<(Running, Lane)> {
        self.chips.drain(..).zip(self.planner.lanes.drain(..)).collect()
    }

    fn add_chip(&mut self, (chip, lane): (Running, Lane)) {
        self.chips.push(chip);
        self.planner.lanes.push(lane);
    }

    /// Shuts down and forgets the `chosen` chips. If that fails, there is no longer anywhere to say so.
    fn drop_chips(&mut self, chosen: impl Fn(&Running, &Lane) -> bool) {
        for (mut chip, lane) in self.take_chips() {
            if !chosen(&chip, &lane) {
                self.add_chip((chip, lane));
            } else if lane.is_online() {
                _ = chip.with_link(|driver, link| driver.shut_down(link));
            }
        }
    }

    pub fn has_chips_online(&self) -> bool {
        self.planner.lanes.iter().any(Lane::is_online)
    }

    /// Whether `frame` is worth a round: it is new, or a chip does not have it yet.
    pub fn wants(&self, frame: &Frame) -> bool {
        let is_new = self.frame.as_ref().is_none_or(|taken| taken.serial != frame.serial);
        (is_new || self.planner.is_behind())
            && self.planner.next_frame_at().is_none_or(|at| at <= self.clock.now())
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
            let Some(new) = frame.pictures.get(&chip.charge.id).filter(|_| !chip.leaving) else {
                continue;
            };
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
        // Shut down, a matrix is dark whatever it holds.
        self.drop_chips(|_, lane| lane.profile.render.is_none());
        self.planner.lanes.iter_mut().for_each(|lane| lane.want(false).fill(0));
        self.planner.begin_last();
        while self.step() != Step::Shown {}
    }

    pub fn diagnose(&mut self, id: ChipId) -> Result<Diagnosis, ChipError> {
        let chip = self.find(id)?;
        // It may be new, or have been reset a moment ago.
        if self.use_chip(chip, |driver, link, _, _| driver.lead_in(link)).is_err() {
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
        _ = self.use_chip(chip, |driver, link, image, _| driver.check(link, image));
        self.chips[chip].report_breathing();
        Ok(())
    }

    /// Sets the chip up afresh, and writes its picture again.
    pub fn reset(&mut self, id: ChipId) -> Result<(), ChipError> {
        let chip = self.find(id)?;
        self.clock.sleep_until(self.planner.lanes[chip].rendered_at());
        self.chips[chip].with_link(|driver, link| driver.shut_down(link))?;
        self.perform(chip, Action::Start);
        self.use_chip(chip, |_, _, _, _| Ok(()))
    }

    /// Hands a chip, online or not, to the self-test once it has finished rendering.
    pub fn lend<T>(
        &mut self,
        id: ChipId,
        work: impl FnOnce(&mut Loan) -> T,
    ) -> Result<T, ChipError> {
        let (chip, clock) = (self.find(id)?, &self.clock);
        let lane = &self.planner.lanes[chip];
        clock.sleep_until(lane.rendered_at());
        let (outcome, is_disturbed) = self.chips[chip].with_link(|driver, link| {
            let mut loan = Loan::new(driver, link, clock, lane.is_online());
            Ok((work(&mut loan), loan.is_disturbed))
        })?;
        if is_disturbed {
            self.planner.disturbed(chip, clock.now());
        }
        Ok(outcome)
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
        let (began, chip) = (self.clock.now(), &mut self.chips[index]);
        let is_resting = chip.rests_until.is_some_and(|until| began < until);
        if action == Action::Start
            && (is_resting || chip.charge.after.iter().any(|other| !other.lock().tried))
        {
            return self.planner.failed(index, began);
        }
        let read = match chip.perform(&action, &self.planner.lanes[index]) {
            Ok(read) => read,
            Err(ChipError::NoAnswer) if self.is_silenced_by_render(index, began) => return,
            Err(error) => return self.fail(index, &error),
        };
        let (now, chip) = (self.clock.now(), &self.chips[index]);
        if !read.is_empty() && self.planner.read_back(index, &action, &read) {
            chip.report_repair();
        }
        if matches!(action, Action::LeadIn | Action::Write(_) | Action::Show(_)) {
            self.busy += now - began;
        }
        self.suspect = None;
        self.planner.done(index, action, began, now);
        if self.planner.lanes[index].deafness == Deafness::Confirmed {
            chip.charge.state.lock().is_deaf_while_rendering = true;
        }
    }

    /// Whether a transfer that `began` then failed because the chip is rendering. If so, the step is
    /// simply taken again after the render.
    fn is_silenced_by_render(&mut self, index: usize, began: Instant) -> bool {
        let lane = &mut self.planner.lanes[index];
        let Some(into_render) = lane.time_into_render(began).filter(|_| lane.is_online()) else {
            return false;
        };
        // After noise it would answer the next transfer.
        let is_silent =
            self.chips[index].perform(&Action::Check(0), lane) == Err(ChipError::NoAnswer);
        if is_silent {
            lane.deafness.missed(into_render);
        }
        is_silent
    }

    fn fail(&mut self, index: usize, error: &ChipError) {
        let (now, charge) = (self.clock.now(), self.chips[index].charge.clone());
        let (name, address, bus) =
            (charge.setup.name(), charge.setup.address, &charge.setup.settings.bus);
        self.planner.lanes[index].transfer_failed_at = Some(now);
        let was_online = self.planner.lanes[index].is_online();
        let is_news = self.chips[index].report_failure(error, was_online);
        let is_bus = matches!(error, ChipError::Bus(_));
        let earlier = std::mem::replace(&mut self.suspect, is_bus.then_some(charge.id));
        if !is_bus || earlier.is_none_or(|earlier| earlier == charge.id) {
            if is_news {
                tracing::warn!(
                    "chip {name:?} at address {address} on bus {bus:?} is offline: {error}"
                );
            }
            return self.planner.failed(index, now);
        }

        // Chips that are missing anyway say little about the bus. One that is online decides.
        let mut neighbours = self.chips.iter().zip(&self.planner.lanes);
        let online =
            neighbours.position(|(chip, lane)| lane.is_online() && chip.charge.shares_bus(&charge));
        if let Some(online) = online.filter(|_| !was_online) {
            self.planner.failed(index, now);
            self.clock.sleep_until(self.planner.lanes[online].reachable_at());
            return self.perform(online, Action::Check(0));
        }

        let mut all_news = true;
        for (other, chip) in
            self.chips.iter_mut().enumerate().filter(|(_, chip)| chip.charge.shares_bus(&charge))
        {
            all_news &= chip.report_failure(error, false) || (other == index && is_news);
            chip.rests_until = Some(now + REST_AFTER_BUS_FAILURE);
            self.planner.failed(other, now);
        }
        if all_news {
            tracing::warn!("bus {bus:?} is offline: {error}");
        }
    }

    fn finish_frame(&mut self) {
        let (now, busy) = (self.clock.now(), std::mem::take(&mut self.busy));
        let Some(frame) = self.frame.clone() else { return };
        let mut any_changed = false;
        for index in 0..self.chips.len() {
            _ = self.use_chip(index, |driver, link, _, _| driver.set_blackout(link, frame.dark));
            let (chip, lane) = (&mut self.chips[index], &self.planner.lanes[index]);
            if std::mem::take(&mut chip.changed) && lane.is_online() {
                chip.report_shown(lane.held());
                any_changed = true;
            }
        }
        if self.chips.iter().any(|chip| chip.leaving) {
            self.drop_chips(|chip, lane| chip.leaving && !lane.is_behind());
        }
        let mut meter = self.meter.lock();
        meter.byte_time = self.planner.wire.measured_hz().map(|_| self.planner.wire.byte_time());
        meter.totals.call_overhead_us = self.planner.wire.call_overhead().as_micros() as u32;
        if any_changed {
            // Without a new frame this was a repair or the rest of one, which has no packet to count from.
            let latency = if self.skipped.is_some() { now - frame.at } else { busy };
            meter.add(Shown { at: now, busy, latency }, self.skipped.unwrap_or(0));
        }
    }
}
