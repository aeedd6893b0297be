//! A thread for each physical wire, the Linux adapter, faults and recovery.

mod device;
mod exchange;
mod linux;
mod report;
mod running;
mod scan;
pub mod selftest;
mod sysfs;
mod timing;
mod wire;

#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

pub use device::{Chip, Device};
pub use exchange::{Exchange, Stop};
use parking_lot::Mutex;
pub use report::{BreathingStatus, ChipState, Meter, Pace};
pub use scan::{Found, scan};
pub use sysfs::{Adapter, DEVICES as SYSFS, i2c_devices};
pub use timing::ByteTiming;
pub use wire::Wire;

use self::running::Charge;
use self::selftest::Loan;
use self::wire::Assignment;
use crate::clock::Clock;
use crate::config::settings::Bus;
use crate::config::{ChipSetup, Config};
use crate::sim::SimBus;
use crate::stage::Picture;
use crate::threads::Threads;
use crate::units::Level;

/// How long a request waits for a wire, which may be in a transfer that the kernel has to time out.
const JOB_TIMEOUT: Duration = Duration::from_secs(10);
/// The wire stands idle for as long as its thread waits for a core, so that thread goes first.
const WIRE_NICENESS: i32 = -10;
/// The measured clock may be this far from the stated one before it is worth a warning.
const CLOCK_TOLERANCE: f64 = 0.25;

pub const DEAF_WHILE_RENDERING: &str =
    "does not answer while it renders, so each render is waited out";

/// Stays with a chip through a change of config for as long as it need not be set up again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ChipId(pub u64);

/// What every chip should show.
#[derive(Debug)]
pub struct Frame {
    pub serial: u64,
    pub at: Instant,
    /// The master is at zero, which must also darken what a chip lights by itself.
    pub dark: bool,
    pub pictures: HashMap<ChipId, Picture>,
}

/// A `[[bus]]` while it runs.
#[derive(Clone, Debug)]
pub struct RunningBus {
    pub settings: Bus,
    pub device: Device,
    pub adapter: Adapter,
    /// Shared by the channels of a multiplexer.
    pub meter: Arc<Mutex<Meter>>,
    has_stretching_chip: bool,
}

/// A `[[chip]]` while it runs.
#[derive(Clone, Debug)]
pub struct RunningChip {
    pub id: ChipId,
    pub setup: Arc<ChipSetup>,
    pub state: Arc<Mutex<ChipState>>,
    device: Device,
    wire_name: String,
    wire: usize,
    exchange: Arc<Exchange>,
}

/// Everything that runs for one config, in the config's order.
#[derive(Clone, Debug, Default)]
pub struct Hardware {
    pub buses: Vec<RunningBus>,
    pub chips: Vec<RunningChip>,
}

impl Hardware {
    pub fn chip_ids(&self) -> Vec<ChipId> {
        self.chips.iter().map(|chip| chip.id).collect()
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<_> = self.buses.iter().flat_map(RunningBus::warnings).collect();
        for (index, bus) in
            self.buses.iter().enumerate().filter(|(_, bus)| bus.settings.follow_render)
        {
            let mut chips = self.chips.iter().filter(|chip| chip.setup.bus == index);
            let deaf = chips.find(|chip| chip.state.lock().is_deaf_while_rendering);
            warnings.extend(deaf.map(|chip| {
                format!("bus {:?}: chip {:?} {DEAF_WHILE_RENDERING}; `follow_render = false` does so from the start", bus.settings.name, chip.setup.name())
            }));
        }
        warnings
    }
}

struct Worker {
    id: usize,
    meter: Arc<Mutex<Meter>>,
    thread: JoinHandle<()>,
}

/// Starts, changes and stops the wires' threads.
pub struct Wires {
    exchange: Arc<Exchange>,
    threads: Threads,
    sysfs: PathBuf,
    workers: BTreeMap<String, Worker>,
    hardware: Hardware,
    next_id: u64,
}

impl Wires {
    pub fn new(exchange: Arc<Exchange>, threads: Threads, sysfs: &Path) -> Self {
        Self {
            exchange,
            threads,
            sysfs: sysfs.to_owned(),
            workers: BTreeMap::new(),
            hardware: Hardware::default(),
            next_id: 0,
        }
    }

    pub fn configure(&mut self, config: &Config) -> io::Result<Hardware> {
        let buses = (0..config.settings.bus.len())
            .map(|bus| self.run_bus(config, bus))
            .collect::<io::Result<Vec<_>>>()?;
        let chips: Vec<_> =
            config.chips.iter().map(|setup| self.run_chip(setup, &buses[setup.bus])).collect();
        let charge = |chip: &RunningChip| Charge {
            id: chip.id,
            setup: chip.setup.clone(),
            device: chip.device.clone(),
            rules: chip.setup.rules.within(buses[chip.setup.bus].adapter.max_write),
            state: chip.state.clone(),
            after: Vec::new(),
        };
        let mut charges: Vec<_> = chips.iter().map(charge).collect();
        put_masters_after_slaves(&mut charges);

        self.workers.retain(|name, worker| {
            let on_wire = || buses.iter().filter(|bus| bus.adapter.wire == *name);
            let own = charges.iter().zip(&chips).filter(|(_, chip)| chip.wire == worker.id);
            let assignment = Assignment {
                chips: own.map(|(charge, _)| charge.clone()).collect(),
                hz: on_wire().filter_map(RunningBus::stated_hz).max(),
                lockstep: on_wire().all(|bus| bus.settings.lockstep),
            };
            let in_use = on_wire().next().is_some();
            self.exchange.post(worker.id, |mail| {
                if in_use {
                    mail.assignment = Some(assignment)
                } else {
                    mail.stop = Some(Stop::Blackout)
                }
            });
            in_use
        });
        self.hardware = Hardware { buses, chips };
        Ok(self.hardware.clone())
    }

    fn run_bus(&mut self, config: &Config, index: usize) -> io::Result<RunningBus> {
        let settings = config.settings.bus[index].clone();
        let adapter = Adapter::of_bus(&settings, &self.sysfs);
        let device = if settings.is_simulated() {
            let before = self
                .hardware
                .buses
                .iter()
                .filter(|bus| bus.settings.name == settings.name)
                .find_map(RunningBus::simulated);
            let bus = before.cloned().unwrap_or_else(|| SimBus::new(Clock::real()));
            bus.furnish(config, index);
            Device::Simulated(bus)
        } else {
            Device::Linux(settings.device.clone().into())
        };
        if !self.workers.contains_key(&adapter.wire) {
            let worker = self.spawn(&adapter.wire)?;
            self.workers.insert(adapter.wire.clone(), worker);
        }
        let has_stretching_chip = config
            .chips
            .iter()
            .any(|chip| chip.bus == index && chip.settings.model.needs_clock_stretching);
        Ok(RunningBus {
            meter: self.workers[&adapter.wire].meter.clone(),
            settings,
            device,
            adapter,
            has_stretching_chip,
        })
    }

    fn spawn(&mut self, name: &str) -> io::Result<Worker> {
        let (id, meter, exchange) =
            (self.new_id() as usize, Arc::<Mutex<Meter>>::default(), self.exchange.clone());
        let wire = Wire::new(meter.clone(), Clock::real());
        let thread = self.threads.spawn(name.to_owned(), move || {
            // By default a sleep may run 50 µs late, longer than a SHOW takes. Neither of these is
            // needed, and the second is only granted with privileges.
            _ = rustix::thread::set_current_timer_slack(NonZeroU64::new(1000));
            _ = rustix::process::setpriority_process(None, WIRE_NICENESS);
            exchange.serve(id, wire);
        })?;
        Ok(Worker { id, meter, thread })
    }

    fn run_chip(&mut self, setup: &Arc<ChipSetup>, bus: &RunningBus) -> RunningChip {
        let wire_name = format!("{} {}", bus.adapter.wire, bus.settings.device);
        let before = self
            .hardware
            .chips
            .iter()
            .find(|chip| chip.wire_name == wire_name && chip.setup.runs_like(setup));
        let (id, state) = before
            .map(|chip| (chip.id, chip.state.clone()))
            .unwrap_or_else(|| (ChipId(self.new_id()), Arc::default()));
        let (wire, exchange) = (self.workers[&bus.adapter.wire].id, self.exchange.clone());
        RunningChip {
            id,
            setup: setup.clone(),
            state,
            device: bus.device.clone(),
            wire_name,
            wire,
            exchange,
        }
    }

    fn new_id(&mut self) -> u64 {
        self.next_id += 1;
        self.next_id
    }

    /// A wire that has not finished by the `deadline` is left to the process's end.
    pub fn stop(&mut self, stop: Stop, deadline: Instant) {
        let workers = std::mem::take(&mut self.workers);
        workers
            .values()
            .for_each(|worker| self.exchange.post(worker.id, |mail| mail.stop = Some(stop)));
        while workers.values().any(|worker| !worker.thread.is_finished())
            && Instant::now() < deadline
        {
            std::thread::sleep(Duration::from_millis(2));
        }
        for (name, _) in workers
            .iter()
            .filter(|(_, worker)| stop == Stop::Blackout && !worker.thread.is_finished())
        {
            tracing::warn!(
                "{name} was too slow to finish the blackout, so some of its chips stay lit"
            );
        }
    }
}

/// The datasheets want every slave of a shared clock set up before its master, whatever their wires.
fn put_masters_after_slaves(charges: &mut [Charge]) {
    let is = |charge: &Charge, master: bool| charge.setup.build.clock_master == Some(master);
    let slaves: Vec<_> = charges
        .iter()
        .filter(|charge| is(charge, false))
        .map(|charge| charge.state.clone())
        .collect();
    charges
        .iter_mut()
        .filter(|charge| is(charge, true))
        .for_each(|master| master.after.clone_from(&slaves));
}

impl RunningBus {
    pub fn simulated(&self) -> Option<&SimBus> {
        match &self.device {
            Device::Simulated(bus) => Some(bus),
            Device::Linux(_) => None,
        }
    }

    /// The faster of what the config and the device tree say, which is the safe one to plan with.
    pub fn stated_hz(&self) -> Option<u32> {
        self.settings.speed_hz.max(self.adapter.device_tree_hz)
    }

    pub fn pace(&self, now: Instant) -> Pace {
        let meter = self.meter.lock();
        let timing = meter.byte_time.map(|time| {
            ByteTiming::of(time.as_secs_f64() * 1e6, self.settings.speed_hz, &self.adapter)
        });
        Pace {
            measured_hz: timing.map(|timing| timing.hz),
            stretch_us: timing.map_or(0.0, |timing| timing.stretch_us),
            ..meter.pace(now)
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let mut warn =
            |text: String| warnings.push(format!("bus {:?}: {text}", self.settings.name));
        if self.has_stretching_chip && self.adapter.mishandles_clock_stretching {
            warn("the IS3752 needs clock stretching, which this adapter gets wrong on a Pi 0 to 3 and on a Pi 4's i2c1; use a Pi 5 or i2c-gpio".into());
        }
        if let (Some(stated), Some(tree)) = (self.settings.speed_hz, self.adapter.device_tree_hz)
            && stated != tree
        {
            warn(format!(
                "`speed_hz` is {stated}, but the device tree sets {tree} Hz; the clock is set there, with `baudrate` in config.txt"
            ));
        }
        let expected = self
            .adapter
            .device_tree_hz
            .or(self.settings.speed_hz)
            .filter(|_| self.simulated().is_none());
        if let (Some(expected), Some(measured)) = (expected, self.pace(Instant::now()).measured_hz)
            && (f64::from(measured) / f64::from(expected) - 1.0).abs() > CLOCK_TOLERANCE
        {
            let (pace, remedy) = if measured < expected {
                ("slower", "on a Pi 0 to 4 set `core_freq_min` to `core_freq`; else correct")
            } else {
                ("faster", "correct")
            };
            warn(format!(
                "the measured clock is much {pace} than {expected} Hz; {remedy} `speed_hz`"
            ));
        }
        warnings
    }
}

impl RunningChip {
    pub fn is_simulated(&self) -> bool {
        matches!(self.device, Device::Simulated(_))
    }

    /// What its LEDs show: as decoded by the simulator, or as last sent to a real chip.
    pub fn lit(&self) -> Vec<Level> {
        let build = &self.setup.build;
        build.picture(&match &self.device {
            Device::Simulated(bus) => bus.lit(self.setup.address.0),
            Device::Linux(_) => {
                let state = self.state.lock();
                if state.online && !state.shown.is_empty() {
                    build.driver.decode(&state.shown)
                } else {
                    Vec::new()
                }
            }
        })
    }

    /// Has the chip's wire do `work` between two transfers. `None` if it is too busy or stuck.
    pub fn ask<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Wire, ChipId) -> T + Send + 'static,
    ) -> Option<T> {
        let (id, (answer, answered)) = (self.id, mpsc::channel());
        let job = Box::new(move |wire: &mut Wire| _ = answer.send(work(wire, id)));
        self.exchange.post_job(self.wire, job).then(|| answered.recv_timeout(JOB_TIMEOUT).ok())?
    }
}

impl std::fmt::Debug for Exchange {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("Exchange")
    }
}
