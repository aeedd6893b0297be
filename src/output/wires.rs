//! Starts, changes and stops the wires' workers.

use std::collections::BTreeMap;
use std::io;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::chip::{AssignedChip, ChipId};
use super::device::Device;
use super::handover::{Handover, Stop};
use super::hardware::{Hardware, RunningBus, RunningChip, WireHandle};
use super::schedule::Rules;
use super::wire::{Assignment, Wire};
use super::wiring::BusWiring;
use super::worker::Worker;
use crate::base::clock::Clock;
use crate::base::threads::Threads;
use crate::config::{ChipSetup, Config, SupplySetup};
use crate::sim::SimBus;

/// The wire stands idle for as long as its thread waits for a core, so that thread goes first.
const WIRE_NICENESS: i32 = -10;

/// What runs the workers: threads, or a simulation.
pub trait Runner: Send {
    fn new_clock(&self) -> Clock;

    /// Whatever devices the config names.
    fn simulates_buses(&self) -> bool {
        false
    }

    fn start(&self, name: &str, worker: Worker) -> io::Result<()>;
}

impl Runner for Threads {
    fn new_clock(&self) -> Clock {
        Clock::real()
    }

    fn start(&self, name: &str, worker: Worker) -> io::Result<()> {
        let run = move || {
            // By default a sleep may run 50 µs late, longer than a SHOW takes. Neither of these is
            // needed, and the second is only granted with privileges.
            _ = rustix::thread::set_current_timer_slack(NonZeroU64::new(1000));
            _ = rustix::process::setpriority_process(None, WIRE_NICENESS);
            worker.run();
        };
        self.spawn(name.to_owned(), run).map(drop)
    }
}

pub struct Wires {
    handover: Arc<Handover>,
    runner: Box<dyn Runner>,
    sysfs: PathBuf,
    /// By the wire's name. One that no bus needs stays until its chips are dark, so that a bus which
    /// comes back meanwhile gets the same worker.
    wires: BTreeMap<String, WireHandle>,
    hardware: Hardware,
    next_id: usize,
}

impl Wires {
    pub fn new(handover: Arc<Handover>, runner: impl Runner + 'static, sysfs: &Path) -> Self {
        let (runner, sysfs) = (Box::new(runner), sysfs.to_owned());
        Self {
            handover,
            runner,
            sysfs,
            wires: BTreeMap::new(),
            hardware: Hardware::default(),
            next_id: 0,
        }
    }

    /// Whether an adapter has come, gone or changed since the `config` was applied.
    pub fn have_adapters_changed(&self, config: &Config) -> bool {
        !BusWiring::of_all(config, &self.sysfs).iter().eq(self
            .hardware
            .buses
            .iter()
            .map(|bus| &bus.wiring))
    }

    pub fn configure(&mut self, config: &Config) -> io::Result<Hardware> {
        let wirings = BusWiring::of_all(config, &self.sysfs).into_iter().enumerate();
        let buses: Vec<_> =
            wirings.map(|(index, wiring)| self.run_bus(config, index, wiring)).collect();
        let chips =
            config.installation.chips.iter().map(|setup| self.run_chip(setup, &buses[setup.bus]));
        self.hardware = Hardware { chips: chips.collect(), buses };

        let Hardware { buses, chips } = &self.hardware;
        let assigned = chips.iter().map(|chip| AssignedChip {
            id: chip.id,
            setup: chip.setup.clone(),
            device: chip.device.clone(),
            rules: Rules {
                shares_supply: config
                    .installation
                    .supply_of(chip.setup.index)
                    .is_some_and(SupplySetup::is_contended),
                ..buses[chip.setup.bus].wiring.rules(&chip.setup)
            },
            state: chip.state.clone(),
            after: Vec::new(),
        });
        let mut assigned: Vec<_> = assigned.collect();
        put_masters_after_slaves(&mut assigned);
        // Or a free wire would open each round at once, with a frame that then waits for the slowest.
        let is_in_step = |chip: &&mut AssignedChip| buses[chip.setup.bus].wiring.lockstep;
        let period =
            assigned.iter_mut().filter(is_in_step).map(|chip| chip.rules.frame_period).max();
        for chip in assigned.iter_mut().filter(is_in_step) {
            chip.rules.frame_period = period.unwrap_or_default();
        }

        let is_needed = |wire: &WireHandle| buses.iter().any(|bus| bus.wire.id == wire.id);
        for (name, wire) in &self.wires {
            let on_wire =
                || buses.iter().filter(|bus| bus.wire.id == wire.id).map(|bus| &bus.wiring);
            let own = assigned.iter().filter(|chip| buses[chip.setup.bus].wire.id == wire.id);
            let assignment = Assignment {
                chips: own.cloned().collect(),
                hz: on_wire().find_map(|bus| bus.hz),
                lockstep: on_wire().any(|bus| bus.lockstep),
                is_retired: !is_needed(wire),
            };
            if !self.handover.assign(wire.id, assignment.clone()) && is_needed(wire) {
                let mut fresh = Wire::new(wire.meter.clone(), wire.clock.clone());
                fresh.assign(assignment);
                self.runner.start(name, Worker::new(wire.id, fresh, self.handover.clone()))?;
            }
        }
        self.wires.retain(|_, wire| self.handover.has_worker(wire.id));
        Ok(self.hardware.clone())
    }

    fn run_bus(&mut self, config: &Config, index: usize, wiring: BusWiring) -> RunningBus {
        let (id, name) = (self.new_id(), &wiring.adapter.wire);
        let new_wire = || WireHandle {
            id,
            handover: self.handover.clone(),
            clock: self.runner.new_clock(),
            meter: Arc::default(),
        };
        let wire = self.wires.entry(name.clone()).or_insert_with(new_wire).clone();
        let device = if wiring.settings.is_simulated() || self.runner.simulates_buses() {
            let mut before = self.hardware.buses.iter().filter(|bus| bus.wire.id == wire.id);
            let bus = before.find_map(RunningBus::simulated).cloned();
            let bus = bus.unwrap_or_else(|| SimBus::new(wire.clock.clone()));
            bus.populate(config, index);
            bus.set_speed(wiring.hz);
            Device::Simulated(bus)
        } else {
            Device::linux_as(&wiring.settings.device, wiring.adapter.clone(), &self.sysfs)
        };
        RunningBus { wiring, device, wire }
    }

    fn run_chip(&mut self, setup: &Arc<ChipSetup>, bus: &RunningBus) -> RunningChip {
        let runs_on = |chip: &&RunningChip| {
            chip.wire.id == bus.wire.id
                && chip.device.is_same_bus(&bus.device)
                && chip.setup.runs_like(setup)
        };
        let before =
            self.hardware.chips.iter().find(runs_on).map(|chip| (chip.id, chip.state.clone()));
        let (id, state) = before.unwrap_or_else(|| (ChipId(self.new_id()), Arc::default()));
        RunningChip {
            id,
            setup: setup.clone(),
            state,
            device: bus.device.clone(),
            wire: bus.wire.clone(),
        }
    }

    fn new_id(&mut self) -> usize {
        self.next_id += 1;
        self.next_id
    }

    /// A wire that has not finished by the `deadline` is left to the process's end.
    pub fn stop(&mut self, stop: Stop, deadline: Instant) {
        let (wires, handover) = (std::mem::take(&mut self.wires), &self.handover);
        for wire in wires.values() {
            let is_needed = self.hardware.buses.iter().any(|bus| bus.wire.id == wire.id);
            handover.stop(wire.id, if is_needed { stop } else { Stop::Blackout });
        }
        let unfinished = || wires.iter().filter(|(_, wire)| handover.has_worker(wire.id));
        while unfinished().next().is_some() && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(2));
        }
        for (name, _) in unfinished().filter(|_| stop == Stop::Blackout) {
            tracing::warn!(
                "{name} was too slow to finish the blackout, so some of its chips stay lit"
            );
        }
    }
}

/// The datasheets want every slave of a shared clock set up before its master, whatever their wires.
pub(super) fn put_masters_after_slaves(chips: &mut [AssignedChip]) {
    let is =
        |chip: &AssignedChip, master: bool| chip.setup.description.clock_master == Some(master);
    let slaves =
        Vec::from_iter(chips.iter().filter(|chip| is(chip, false)).map(|chip| chip.state.clone()));
    chips
        .iter_mut()
        .filter(|chip| is(chip, true))
        .for_each(|master| master.after.clone_from(&slaves));
}
