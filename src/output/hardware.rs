//! The buses and chips of a config while they run, as other threads see them.

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::chip::ChipId;
use super::device::Device;
use super::handover::{Handover, Job};
use super::report::{ChipState, Meter, Pace};
use super::schedule::{ChipLoad, WireLoad, WireModel};
use super::timing::ByteTiming;
use super::wire::Wire;
use super::wiring::BusWiring;
use crate::base::clock::Clock;
use crate::base::units::Level;
use crate::config::{ChipSetup, Config};
use crate::sim::SimBus;

/// How long a request waits for a wire, which may be in a transfer that the kernel has to time out.
pub const JOB_TIMEOUT: Duration = Duration::from_secs(10);
pub const DEAF_WHILE_RENDERING: &str =
    "does not answer while it renders, so each render is waited out";
/// The measured clock may be this far from the stated one before it is worth a warning.
const CLOCK_TOLERANCE: f64 = 0.25;

/// In the config's order.
#[derive(Clone, Debug, Default)]
pub struct Hardware {
    pub buses: Vec<RunningBus>,
    pub chips: Vec<RunningChip>,
}

/// The way to a wire's worker. The channels of a multiplexer share one.
#[derive(Clone, Debug)]
pub struct WireHandle {
    pub(super) id: usize,
    pub(super) handover: Arc<Handover>,
    pub(super) clock: Clock,
    pub meter: Arc<Mutex<Meter>>,
}

#[derive(Clone, Debug)]
pub struct RunningBus {
    pub wiring: BusWiring,
    pub device: Device,
    pub wire: WireHandle,
}

#[derive(Clone, Debug)]
pub struct RunningChip {
    pub id: ChipId,
    pub setup: Arc<ChipSetup>,
    pub state: Arc<Mutex<ChipState>>,
    pub(super) device: Device,
    pub(super) wire: WireHandle,
}

impl Hardware {
    /// Each wire's costs as last measured, as if all its chips were online.
    pub fn loads(&self) -> Vec<Arc<WireLoad>> {
        let wires = self
            .buses
            .iter()
            .enumerate()
            .filter(|(index, bus)| bus.wiring.on_wire.first() == Some(index));
        let loads = wires.map(|(_, bus)| {
            let mut load = WireLoad::clone(&bus.wire.meter.lock().load);
            let chips = self.chips.iter().filter(|chip| chip.wire.id == bus.wire.id);
            load.chips = chips.map(|chip| ChipLoad::of(&chip.setup, &load)).collect();
            Arc::new(load)
        });
        loads.collect()
    }

    /// What is wrong with the buses, each with its remedy.
    pub fn warnings(&self, now: Instant) -> Vec<String> {
        let of_bus = |(index, bus): (usize, &RunningBus)| {
            let chips = Vec::from_iter(self.chips.iter().filter(|chip| chip.setup.bus == index));
            let name = bus.wiring.settings.name.clone();
            bus.warnings(&chips, now)
                .into_iter()
                .map(move |warning| format!("bus {name:?}: {warning}"))
        };
        self.buses.iter().enumerate().flat_map(of_bus).collect()
    }
}

impl RunningBus {
    pub fn simulated(&self) -> Option<&SimBus> {
        self.device.simulated()
    }

    pub fn pace(&self, now: Instant) -> Pace {
        let meter = self.wire.meter.lock();
        let timing =
            meter.byte_time.map(|time| ByteTiming::of(time, self.wiring.hz, &self.wiring.adapter));
        Pace {
            measured_hz: timing.map(|timing| timing.hz),
            stretch_us: timing.map_or(0.0, |timing| timing.stretch_us),
            ..meter.pace(now)
        }
    }

    /// By the wire's measured costs, once there are any.
    pub fn advised_delay_ms(&self, config: &Config) -> u32 {
        let meter = self.wire.meter.lock();
        let call = Duration::from_micros(meter.totals.call_overhead_us.into());
        let wire = meter
            .byte_time
            .map_or(WireModel::new(self.wiring.hz), |byte| WireModel::measured(byte, call));
        drop(meter);
        self.wiring.outlook(config, &wire).capacity.advised_delay_ms()
    }

    fn warnings(&self, chips: &[&RunningChip], now: Instant) -> Vec<String> {
        let (BusWiring { settings, adapter, hz, .. }, mut warnings) =
            (&self.wiring, Vec::from_iter(self.wiring.warning()));
        if adapter.mishandles_clock_stretching
            && chips.iter().any(|chip| chip.setup.settings.model.needs_clock_stretching)
        {
            warnings.push("the IS3752 needs clock stretching, which this adapter gets wrong on a Pi 0 to 3 and on a Pi 4's i2c1; use a Pi 5 or i2c-gpio".into());
        }
        if let (Some(stated), Some(tree)) = (settings.speed_hz, adapter.device_tree_hz)
            && stated != tree
        {
            warnings.push(format!(
                "`speed_hz` is {stated}, but the device tree sets {tree} Hz; the clock is set there, with `baudrate` in config.txt"
            ));
        }
        if let (Some(expected), Some(measured), None) =
            (*hz, self.pace(now).measured_hz, self.simulated())
            && (f64::from(measured) / f64::from(expected) - 1.0).abs() > CLOCK_TOLERANCE
        {
            let (pace, remedy) = if measured < expected {
                ("slower", "on a Pi 0 to 4 set `core_freq_min` to `core_freq`; else correct")
            } else {
                ("faster", "correct")
            };
            warnings.push(format!(
                "the measured clock is much {pace} than {expected} Hz; {remedy} `speed_hz`"
            ));
        }
        let deaf = chips
            .iter()
            .find(|chip| settings.follow_render && chip.state.lock().is_deaf_while_rendering);
        warnings.extend(deaf.map(|chip| {
            format!(
                "chip {:?} {DEAF_WHILE_RENDERING}; `follow_render = false` does so from the start",
                chip.setup.name()
            )
        }));
        warnings
    }
}

impl RunningChip {
    pub fn is_simulated(&self) -> bool {
        self.device.simulated().is_some()
    }

    /// What its LEDs show: as decoded by the simulator, or as last sent to a real chip.
    pub fn lit(&self) -> Vec<Level> {
        let description = &self.setup.description;
        description.picture(&match self.device.simulated() {
            Some(bus) => bus.lit(self.setup.address.0),
            None => {
                let state = self.state.lock();
                let is_known = state.online && !state.shown.is_empty();
                if is_known { description.registers.decode(&state.shown) } else { Vec::new() }
            }
        })
    }

    /// Has the chip's wire do `work` between two transfers. The work is dropped undone if the wire
    /// has too much of it, or does not get to it within [`JOB_TIMEOUT`].
    pub fn submit(&self, work: impl FnOnce(&mut Wire, ChipId) + Send + 'static) {
        let (id, now) = (self.id, self.wire.clock.now());
        let job = Job { expires_at: now + JOB_TIMEOUT, work: Box::new(move |wire| work(wire, id)) };
        self.wire.handover.add_job(self.wire.id, job, now);
    }

    /// Like [`RunningChip::submit`], and waits for the outcome.
    pub(super) fn ask<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Wire, ChipId) -> T + Send + 'static,
    ) -> Option<T> {
        let (answer, answered) = mpsc::channel();
        self.submit(move |wire, id| _ = answer.send(work(wire, id)));
        // Work that starts at the last moment still has its own time to take.
        answered.recv_timeout(2 * JOB_TIMEOUT).ok()
    }
}
