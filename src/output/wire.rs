//! One physical wire: carries out its planner's steps with the chips' drivers, and deals with what fails.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::chip::{AssignedChip, ChipId, DrivenChip};
use super::chip_under_test::ChipUnderTest;
use super::report::{Meter, Shown};
use super::schedule::{
    Action, ChipLoad, ChipPlan, Deadline, Deafness, Planner, Step, WireLoad, WireModel,
};
use crate::base::clock::Clock;
use crate::base::fields::Fault;
use crate::chips::{Breath, ChipError, Diagnosis, Driver, Link, Traffic};
use crate::compose::Frame;

/// Each try of a hung bus takes the kernel's timeout, so its chips are not all tried in turn.
const REST_AFTER_BUS_FAILURE: Duration = Duration::from_millis(400);
/// A removed chip that is offline is tried for this long, so that a glitch does not leave it lit.
const DARKEN_WITHIN: Duration = Duration::from_secs(10);
/// Changes further apart than this are single cues, not frames of a stream.
const LONGEST_INTERVAL: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, Default)]
pub struct Assignment {
    pub chips: Vec<AssignedChip>,
    pub hz: Option<u32>,
    pub lockstep: bool,
    /// No bus needs the wire any more. Its worker ends once the chips are dark.
    pub is_retired: bool,
}

pub struct Wire {
    planner: Planner,
    chips: Vec<DrivenChip>,
    clock: Clock,
    meter: Arc<Mutex<Meter>>,
    pub lockstep: bool,
    pub is_retired: bool,
    frame: Option<Arc<Frame>>,
    /// Its chips have changed since it took that.
    is_reassigned: bool,
    /// Frames passed over for the one under way, or `None` if that one is no news.
    skipped: Option<u64>,
    intervals: VecDeque<Duration>,
    /// When the last frame's SHOWs began.
    pub last_show: Instant,
    busy: Duration,
    /// A chip whose last transfer failed as if the bus had. One chip alone can cause that.
    suspect: Option<ChipId>,
}

impl Wire {
    pub fn new(meter: Arc<Mutex<Meter>>, clock: Clock) -> Self {
        Self {
            planner: Planner::new(WireModel::new(None), clock.now()),
            chips: Vec::new(),
            last_show: clock.now(),
            clock,
            meter,
            lockstep: false,
            is_retired: false,
            is_reassigned: false,
            frame: None,
            skipped: None,
            intervals: VecDeque::new(),
            busy: Duration::ZERO,
            suspect: None,
        }
    }

    /// Call between frames. Chips that keep their id run on undisturbed, and those that go are darkened.
    pub fn assign(&mut self, Assignment { mut chips, hz, lockstep, is_retired }: Assignment) {
        self.planner.wire.restate(hz);
        (self.lockstep, self.is_retired, self.is_reassigned) = (lockstep, is_retired, true);
        let mut old = self.take_chips();
        chips.sort_by_key(|assigned| !assigned.after.is_empty());
        for assigned in chips {
            let before = old
                .iter()
                .position(|(chip, _)| chip.assigned.has_place_of(&assigned))
                .map(|place| old.swap_remove(place));
            let (chip, mut plan) = match before {
                Some((mut chip, plan)) if chip.assigned.id == assigned.id => {
                    (chip.assigned, chip.picture) = (assigned, None);
                    (chip, plan)
                }
                before => {
                    let mut chip = DrivenChip::new(assigned);
                    before.iter().for_each(|(before, _)| chip.succeed(before));
                    let mut plan = ChipPlan::new(
                        chip.assigned.setup.description.registers.profile(),
                        chip.assigned.rules,
                        self.clock.now(),
                    );
                    // Until a frame has a picture for it, it shows the last one in its place.
                    if let Some((_, before)) =
                        before.filter(|(_, before)| before.profile == plan.profile)
                    {
                        plan.want(false).copy_from_slice(before.target());
                    }
                    (chip, plan)
                }
            };
            plan.rules = chip.assigned.rules;
            chip.report_breathing();
            self.add_chip((chip, plan));
        }
        for (mut chip, mut plan) in old {
            // As an effect it takes only the time that the other chips leave.
            plan.want(true).fill(0);
            chip.leaving_by.get_or_insert(self.clock.now() + DARKEN_WITHIN);
            self.add_chip((chip, plan));
        }
    }

    fn take_chips(&mut self) -> Vec<(DrivenChip, ChipPlan)> {
        self.chips.drain(..).zip(self.planner.plans.drain(..)).collect()
    }

    fn add_chip(&mut self, (chip, plan): (DrivenChip, ChipPlan)) {
        self.chips.push(chip);
        self.planner.plans.push(plan);
    }

    /// Shuts down and forgets the `chosen` chips. If that fails, there is no longer anywhere to say so.
    fn drop_chips(&mut self, chosen: impl Fn(&DrivenChip, &ChipPlan) -> bool) {
        for (mut chip, plan) in self.take_chips() {
            if !chosen(&chip, &plan) {
                self.add_chip((chip, plan));
            } else if plan.is_online() {
                _ = chip.with_link(|driver, link| driver.shut_down(link));
            }
        }
    }

    /// Those that are dark, and those that have not answered in time.
    fn drop_leaving_chips(&mut self) {
        if self.chips.iter().any(|chip| chip.leaving_by.is_some()) {
            let now = self.clock.now();
            self.drop_chips(|chip, plan| {
                chip.leaving_by
                    .is_some_and(|by| if plan.is_online() { !plan.is_behind() } else { by <= now })
            });
        }
    }

    pub fn has_chips_online(&self) -> bool {
        self.planner.plans.iter().any(ChipPlan::is_online)
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Whether a frame that it takes now would not have to wait for `max_fps`.
    pub fn is_ready(&self) -> bool {
        self.ready_at().is_none_or(|at| at <= self.clock.now())
    }

    pub fn ready_at(&self) -> Option<Instant> {
        self.planner.next_frame_at()
    }

    pub fn report_load(&self) -> Arc<WireLoad> {
        let load = Arc::new(self.load());
        self.meter.lock().load = load.clone();
        load
    }

    fn load(&self) -> WireLoad {
        let (model, plans) = (&self.planner.wire, &self.planner.plans);
        // Where `max_write` cuts the writes up, each byte bears its share of the calls.
        let write = model.time(Traffic::call(2));
        let longest = plans
            .iter()
            .filter_map(|plan| Some(plan.profile.longest_write(Some(plan.rules.max_write?))))
            .min();
        let mut load = WireLoad {
            chips: Vec::new(),
            write,
            byte: model.byte_time() + longest.map_or(Duration::ZERO, |bytes| write / bytes as u32),
            frame_period: self.planner.frame_period(),
        };
        let staying = self.chips.iter().zip(plans).filter(|(chip, _)| chip.leaving_by.is_none());
        let chips = staying.map(|(chip, plan)| ChipLoad {
            is_online: plan.is_online(),
            is_adaptive: plan.rules.adaptive,
            ..ChipLoad::of(&chip.assigned.setup, &load)
        });
        load.chips = chips.collect();
        load
    }

    /// Whether `frame` is worth a round: it is new, or a chip does not have it yet.
    pub fn wants(&self, frame: &Arc<Frame>) -> bool {
        let is_new = self.frame.as_ref().is_none_or(|taken| !Arc::ptr_eq(taken, frame));
        is_new || self.is_reassigned || self.planner.is_behind()
    }

    /// Starts on a frame, to `show_at` that time or else at once. Returns when its writes should be through.
    pub fn begin(&mut self, frame: Arc<Frame>, show_at: Option<Instant>) -> Instant {
        let passed = self
            .frame
            .as_ref()
            .map(|last| (frame.serial.saturating_sub(last.serial), frame.at - last.at));
        self.skipped = passed.and_then(|(frames, _)| frames.checked_sub(1));
        if let Some((frames @ 1.., time)) = passed {
            self.intervals.truncate(2);
            self.intervals.push_front(time.div_f64(frames as f64));
        }
        for (chip, plan) in self.chips.iter_mut().zip(&mut self.planner.plans) {
            let Some(new) =
                frame.picture_of(&chip.assigned.setup).filter(|_| chip.leaving_by.is_none())
            else {
                continue;
            };
            plan.max_sum = new.most_steps;
            plan.must_be_whole = chip.picture.as_ref().is_some_and(|old| old.wash != new.wash);
            if chip.picture.as_ref().is_none_or(|old| {
                !Arc::ptr_eq(&old.levels, &new.levels)
                    || (old.is_effect, old.wash, old.lone_led)
                        != (new.is_effect, new.wash, new.lone_led)
            }) {
                let (description, image) =
                    (&chip.assigned.setup.description, plan.want(new.is_effect));
                match new.lone_led {
                    Some((led, level)) => {
                        description.registers.encode_wired(&[level], &[led], image)
                    }
                    None => description.encode(&new.levels, image),
                }
                chip.picture = Some(new.clone());
            }
        }
        let interval = self
            .intervals
            .iter()
            .copied()
            .min()
            .filter(|shortest| self.intervals.len() == 3 && *shortest <= LONGEST_INTERVAL);
        let now = self.clock.now();
        // The rest of an old frame has a whole interval, and a new one what it has left of its own.
        let since = if self.skipped.is_some() { frame.due.min(now) } else { now };
        let next_frame = Deadline::NextFrame(interval.map(|interval| since + interval));
        (self.frame, self.is_reassigned) = (Some(frame), false);
        self.planner.begin(now, show_at.map_or(next_frame, Deadline::ShowAt))
    }

    pub fn abandon(&mut self) {
        self.planner.abandon();
    }

    pub fn release(&mut self, at: Instant, others_take: Option<Duration>) {
        self.last_show = at;
        self.planner.release(at, others_take);
    }

    /// Takes one step. The caller sees to [`Step::Meet`] and [`Step::Idle`].
    pub fn step(&mut self) -> Step {
        let step = self.planner.poll(self.clock.now());
        match &step {
            Step::Do(chip, action) => self.perform(*chip, action.clone()),
            Step::Wait(until) => self.clock.sleep_until(*until),
            Step::Shown => self.finish_frame(),
            Step::Idle(_) => self.drop_leaving_chips(),
            Step::Meet { .. } => {}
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
        self.drop_chips(|_, plan| plan.profile.render.is_none());
        self.planner.plans.iter_mut().for_each(|plan| plan.want(false).fill(0));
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
        self.chips[chip].assigned.state.lock().diagnosis = Some(diagnosis.clone());
        self.chips[chip].report_breathing();
        Ok(diagnosis)
    }

    /// An offline chip gets the profiles when it is back.
    pub fn set_breathing(&mut self, id: ChipId, profiles: Vec<Breath>) -> Result<(), Vec<Fault>> {
        let Ok(chip) = self.find(id) else { return Ok(()) };
        self.chips[chip].set_breathing(profiles)?;
        _ = self.use_chip(chip, |driver, link, image, _| driver.check(link, image));
        self.chips[chip].report_breathing();
        Ok(())
    }

    /// Sets the chip up afresh, and writes its picture again.
    pub fn reset(&mut self, id: ChipId) -> Result<(), ChipError> {
        let chip = self.find(id)?;
        self.clock.sleep_until(self.planner.plans[chip].rendered_at());
        self.chips[chip].with_link(|driver, link| driver.shut_down(link))?;
        self.perform(chip, Action::Start);
        self.use_chip(chip, |_, _, _, _| Ok(()))
    }

    /// Hands a chip, online or not, to the self-test once it has finished rendering.
    pub fn with_chip<T>(
        &mut self,
        id: ChipId,
        work: impl FnOnce(&mut ChipUnderTest) -> T,
    ) -> Result<T, ChipError> {
        let (chip, clock) = (self.find(id)?, &self.clock);
        let plan = &self.planner.plans[chip];
        clock.sleep_until(plan.rendered_at());
        let (outcome, is_disturbed) = self.chips[chip].with_link(|driver, link| {
            let mut chip = ChipUnderTest::new(driver, plan.profile, link, clock, plan.is_online());
            Ok((work(&mut chip), chip.is_disturbed))
        })?;
        if is_disturbed {
            self.planner.disturbed(chip, clock.now());
        }
        Ok(outcome)
    }

    fn find(&self, id: ChipId) -> Result<usize, ChipError> {
        self.chips.iter().position(|chip| chip.assigned.id == id).ok_or(ChipError::Replaced)
    }

    /// Work on an online chip outside the planner's steps. It is given the image that the chip holds.
    fn use_chip<T>(
        &mut self,
        chip: usize,
        work: impl FnOnce(&mut dyn Driver, &mut Link, &[u8], &Clock) -> Result<T, ChipError>,
    ) -> Result<T, ChipError> {
        let plan = &self.planner.plans[chip];
        if !plan.is_online() {
            return Err(ChipError::NoAnswer);
        }
        let outcome =
            self.chips[chip].with_link(|driver, link| work(driver, link, plan.held(), &self.clock));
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
            && (is_resting || chip.assigned.after.iter().any(|other| !other.lock().tried))
        {
            return self.planner.failed(index, began);
        }
        let read = match chip.perform(&action, &self.planner.plans[index]) {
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
        if self.planner.plans[index].deafness == Deafness::Confirmed {
            chip.assigned.state.lock().is_deaf_while_rendering = true;
        }
    }

    /// Whether a transfer that `began` then failed because the chip is rendering. If so, the step is
    /// simply taken again after the render.
    fn is_silenced_by_render(&mut self, index: usize, began: Instant) -> bool {
        let plan = &mut self.planner.plans[index];
        let Some(into_render) = plan.time_into_render(began).filter(|_| plan.is_online()) else {
            return false;
        };
        // After noise it would answer the next transfer.
        let is_silent =
            self.chips[index].perform(&Action::Check(0), plan) == Err(ChipError::NoAnswer);
        if is_silent {
            plan.deafness.missed(into_render);
        }
        is_silent
    }

    fn fail(&mut self, index: usize, error: &ChipError) {
        let (now, assigned) = (self.clock.now(), self.chips[index].assigned.clone());
        let (name, address, bus) =
            (assigned.setup.name(), assigned.setup.address, &assigned.setup.settings.bus);
        self.planner.plans[index].transfer_failed_at = Some(now);
        let was_online = self.planner.plans[index].is_online();
        let is_news = self.chips[index].report_failure(error, was_online);
        let is_bus = matches!(error, ChipError::Bus(_));
        let earlier = std::mem::replace(&mut self.suspect, is_bus.then_some(assigned.id));
        if !is_bus || earlier.is_none_or(|earlier| earlier == assigned.id) {
            if is_news {
                tracing::warn!(
                    "chip {name:?} at address {address} on bus {bus:?} is offline: {error}"
                );
            }
            return self.planner.failed(index, now);
        }

        // Chips that are missing anyway say little about the bus. One that is online decides.
        let mut neighbours = self.chips.iter().zip(&self.planner.plans);
        let online = neighbours.position(|(chip, plan)| {
            plan.is_online() && chip.assigned.device.is_same_bus(&assigned.device)
        });
        if let Some(online) = online.filter(|_| !was_online) {
            self.planner.failed(index, now);
            self.clock.sleep_until(self.planner.plans[online].reachable_at());
            return self.perform(online, Action::Check(0));
        }

        let mut all_news = true;
        for (other, chip) in self
            .chips
            .iter_mut()
            .enumerate()
            .filter(|(_, chip)| chip.assigned.device.is_same_bus(&assigned.device))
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
            let lone = self.chips[index]
                .picture
                .as_ref()
                .and_then(|picture| picture.lone_led)
                .map(|(led, _)| led.into());
            _ = self.use_chip(index, |driver, link, _, _| {
                driver.set_blackout(link, frame.dark).and_then(|()| driver.admit_led(link, lone))
            });
            let (chip, plan) = (&mut self.chips[index], &self.planner.plans[index]);
            if !plan.is_ahead() && std::mem::take(&mut chip.changed) && plan.is_online() {
                chip.report_shown(plan.held());
                any_changed = true;
            }
        }
        self.drop_leaving_chips();
        let mut meter = self.meter.lock();
        meter.byte_time = self.planner.wire.measured_hz().map(|_| self.planner.wire.byte_time());
        meter.totals.call_overhead_us = self.planner.wire.call_overhead().as_micros() as u32;
        if any_changed {
            // Without a new frame this was a repair or the rest of one, which has no packet to count from.
            let since = |time| if self.skipped.is_some() { now - time } else { busy };
            let shown =
                Shown { at: now, busy, latency: since(frame.at), lateness: since(frame.due) };
            meter.add(shown, self.skipped.unwrap_or(0));
        }
    }
}
