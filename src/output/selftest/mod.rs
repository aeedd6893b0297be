//! Proves the chips and buses on site, without changing the light unless it is asked to.
//!
//! It takes a chip for one short step at a time and puts back what it found, so a running show goes on
//! between the steps.

mod access;
mod report;
mod verdict;
mod visible;

use std::sync::Arc;
use std::time::Duration;

pub use report::{BusReport, ChipReport, Progress, Report, VisibleCheck};

use self::access::ChipAccess;
use self::verdict::BusFindings;
use super::chip_under_test::{BLOCK, ChipUnderTest};
use super::{BusWiring, Device, Hardware};
use crate::chips::{BitErrors, ChipError, Probe};
use crate::config::{ChipSetup, Config};

/// On a slow bus, the rest of a strip chip's memory is left out after this long.
const TIME_PER_CHIP: Duration = Duration::from_secs(3);
/// After this many, nothing more is learnt from a chip.
const MOST_FAILURES: u64 = 5;
/// Tried in turn on an adapter that refuses a write. The second is a CP2112's, the third SMBus's.
const WRITE_LIMITS: [usize; 5] = [128, 61, 32, 16, 4];

/// Whether the pictures must end now, as for a blackout.
pub type CalledOff = Arc<dyn Fn() -> bool + Send + Sync>;

/// The buses of a config, and the wires that drive them if a server is running.
pub struct SelfTest<'a> {
    pub config: &'a Config,
    pub buses: Vec<(BusWiring, Device)>,
    pub running: Option<&'a Hardware>,
    /// Also shows the pictures that only eyes can judge.
    pub visible: bool,
    pub is_called_off: CalledOff,
}

impl<'a> SelfTest<'a> {
    pub fn without_server(config: &'a Config, visible: bool) -> Self {
        let wirings = BusWiring::of_all(config, super::SYSFS.as_ref()).into_iter();
        let buses = wirings.zip(config.settings.bus.iter().map(|bus| Device::of_bus(config, bus)));
        Self {
            config,
            buses: buses.collect(),
            running: None,
            visible,
            is_called_off: Arc::new(|| false),
        }
    }

    pub fn on_wires(
        config: &'a Config,
        hardware: &'a Hardware,
        visible: bool,
        is_called_off: CalledOff,
    ) -> Self {
        let buses = hardware.buses.iter().map(|bus| (bus.wiring.clone(), bus.device.clone()));
        Self { config, buses: buses.collect(), running: Some(hardware), visible, is_called_off }
    }

    pub fn run(&self, mut tell: impl FnMut(Progress)) -> Report {
        let buses = self.buses.iter().map(|(wiring, _)| BusFindings {
            max_write: wiring.max_write,
            ..BusFindings::default()
        });
        let mut buses: Vec<_> = buses.collect();
        let chips = self.config.installation.chips.iter().enumerate().map(|(index, setup)| {
            let (chip, number, chips) =
                (setup.name().to_owned(), index + 1, self.config.installation.chips.len());
            let tell = |look_for| tell(Progress { chip: chip.clone(), number, chips, look_for });
            self.test_chip(index, &mut buses[setup.bus], tell)
        });
        let chips: Vec<_> = chips.collect();
        let report = |(index, found): (usize, _)| {
            verdict::bus_report(self.config, index, &self.buses[index].0, found)
        };
        let kernel = std::fs::read_to_string("/proc/sys/kernel/osrelease").unwrap_or_default();
        Report {
            passed: chips.iter().all(|chip| chip.passed),
            version: env!("CARGO_PKG_VERSION").into(),
            system: format!("Linux {} on {}", kernel.trim(), std::env::consts::ARCH),
            chips,
            buses: buses.iter().enumerate().map(report).collect(),
        }
    }

    fn test_chip(
        &self,
        index: usize,
        bus: &mut BusFindings,
        mut tell: impl FnMut(Option<String>),
    ) -> ChipReport {
        let setup = &self.config.installation.chips[index];
        let running = self.running.map(|hardware| &hardware.chips[index]);
        let (wiring, device) = &self.buses[setup.bus];
        bus.has_deaf_chip |= running.is_some_and(|chip| chip.state.lock().is_deaf_while_rendering);
        let access = running.map_or(ChipAccess::Bus(device, setup), ChipAccess::Wire);
        let mut test = ChipTest { access, bus, failures: 0, last_failure: None };

        tell(None);
        let (clock, profile) = (device.clock(), setup.description.registers.profile());
        // An earlier program may have sent SHOW a moment ago.
        clock.sleep(profile.render.map(|render| render.total).unwrap_or_default());
        let probe = test.step(|chip| {
            let (driver, mut link) = chip.parts();
            let probe = driver.probe(&mut link);
            chip.is_disturbed = probe.is_err();
            probe
        });
        let has_answered = probe.is_some();
        let Probe { id, is_other_model, registers, mut errors, warning } =
            probe.unwrap_or_default();
        let end = clock.now() + TIME_PER_CHIP;
        for offset in
            (0..profile.len).step_by(BLOCK).take_while(|_| profile.readable && clock.now() < end)
        {
            let len = BLOCK.min(profile.len - offset);
            errors.add(test.step(move |chip| test_memory(chip, offset, len)).unwrap_or_default());
        }

        let is_sound =
            |test: &ChipTest| test.failures == 0 && errors.total() == 0 && !is_other_model;
        // On a wire that garbles them, pictures could pass the current limit.
        let visible = if self.visible && is_sound(&test) && !(self.is_called_off)() {
            test.show(
                setup,
                visible::checks(setup, wiring.settings.follow_render),
                self.is_called_off.clone(),
                &mut tell,
            )
        } else {
            Vec::new()
        };
        let adapter_is_suspect = wiring.adapter.mishandles_clock_stretching
            && setup.settings.model.needs_clock_stretching;
        let likely_cause = match &test.last_failure {
            _ if is_sound(&test) => None,
            Some(error) if !has_answered || *error != ChipError::NoAnswer => {
                Some(error.to_string())
            }
            _ if is_other_model => warning.clone(),
            _ => Some(verdict::likely_cause(errors, adapter_is_suspect).into()),
        };
        ChipReport {
            name: setup.name().to_owned(),
            passed: likely_cause.is_none(),
            bus: setup.settings.bus.clone(),
            model: setup.settings.model,
            address: setup.address,
            id,
            registers,
            bit_errors: errors.total(),
            errors,
            failed_transfers: test.failures,
            warning: warning.filter(|warning| Some(warning) != likely_cause.as_ref()),
            likely_cause,
            visible,
        }
    }
}

struct ChipTest<'a> {
    access: ChipAccess<'a>,
    bus: &'a mut BusFindings,
    failures: u64,
    last_failure: Option<ChipError>,
}

impl ChipTest<'_> {
    /// Does the `work`, again if it fails, until the chip or its bus is given up.
    fn step<T: Send + 'static>(
        &mut self,
        work: impl Fn(&mut ChipUnderTest) -> Result<T, ChipError> + Clone + Send + 'static,
    ) -> Option<T> {
        while self.failures < MOST_FAILURES {
            let outcome = match &self.bus.failure {
                Some(failure) => Err(ChipError::Bus(failure.clone())),
                None => {
                    self.access.with_chip(self.bus.max_write, &mut self.bus.times, work.clone())
                }
            };
            let error = match outcome {
                Ok(found) => return Some(found),
                Err(error) => error,
            };
            // Short writes have gone through, so it is their length that the adapter minds.
            let is_shorter = |limit: &usize| self.bus.max_write.is_none_or(|known| *limit < known);
            let shorter =
                WRITE_LIMITS.into_iter().find(is_shorter).filter(|_| !self.bus.times.is_empty());
            if let (ChipError::Refused(_), Some(_)) = (&error, shorter) {
                self.bus.max_write = shorter;
                // It still fails as it is configured.
                (self.failures, self.last_failure) = (self.failures.max(1), Some(error));
                continue;
            }
            self.failures += 1;
            if let (ChipError::Bus(cause), Some(ChipError::Bus(_))) = (&error, &self.last_failure) {
                (self.bus.failure, self.last_failure) = (Some(cause.clone()), Some(error));
                break;
            }
            self.last_failure = Some(error);
        }
        None
    }

    fn show(
        &mut self,
        setup: &Arc<ChipSetup>,
        mut checks: Vec<VisibleCheck>,
        is_called_off: CalledOff,
        tell: &mut impl FnMut(Option<String>),
    ) -> Vec<VisibleCheck> {
        let setup = setup.clone();
        let Some(first) = checks.first() else { return checks };
        tell(Some(first.look_for.clone()));
        if let Some(Some(answers)) =
            self.step(move |chip| visible::show(&setup, chip, &*is_called_off))
        {
            self.bus.has_deaf_chip |= !answers;
            checks.last_mut().into_iter().for_each(|check| check.holds = Some(answers));
        }
        checks
    }
}

/// Writes patterns to a block of a strip chip's memory, reads them back, and restores the block.
fn test_memory(
    chip: &mut ChipUnderTest,
    offset: usize,
    len: usize,
) -> Result<BitErrors, ChipError> {
    let (mut errors, mut random) = (BitErrors::default(), fastrand::Rng::with_seed(offset as u64));
    let before = chip.read(offset, len)?;
    // Each bit both ways beside its like and its opposite, and no two places the same.
    let patterns = [[0x00, 0xFF].repeat(len), [0xFF, 0x00].repeat(len), [0x55, 0xAA].repeat(len)];
    let noise = Vec::from_iter((0..len).map(|_| random.u8(..)));
    let mut try_out = |pattern: &[u8]| {
        chip.write(offset, &pattern[..len])?;
        chip.read(offset, len).map(|found| errors.compare(pattern, &found))
    };
    let tested = patterns.iter().chain([&noise]).try_for_each(|pattern| try_out(pattern));
    let outcome = try_out(&before).and(tested);
    chip.is_disturbed = outcome.is_err() || errors.total() > 0;
    outcome.map(|()| errors)
}
