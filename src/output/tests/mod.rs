//! A wire with its planner and drivers, against the simulator on a simulated clock.

mod adapters;
mod adaptive;
mod exact;
mod faults;
mod handover;
mod matrices;
mod on_time;
mod real_boards;
mod selftest;

use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::chip::{AssignedChip, ChipId};
use super::report::{ChipState, Meter};
use super::timing::ByteTiming;
use super::wire::{Assignment, Wire};
use super::wires::put_masters_after_slaves;
use super::*;
use crate::base::clock::Clock;
use crate::base::units::Level;
use crate::base::units::{level_from_byte, level_to_byte};
use crate::compose::{Frame, Picture};
use crate::config::{ChipSetup, Config};
use crate::output::schedule::Step;
use crate::sim::Fault;
use crate::sim::SimBus;

/// A byte for each level of each chip.
type Pictures = Vec<Vec<u8>>;

struct Bench {
    wire: Wire,
    meter: Arc<Mutex<Meter>>,
    bus: SimBus,
    clock: Clock,
    assigned_chips: Vec<AssignedChip>,
    frame: Arc<Frame>,
}

/// RGB strips at addresses 18 and up.
fn strips(count: u8, bus_keys: &str, chip_keys: &str) -> String {
    let chip = |index| {
        format!(
            "[[chip]]\nname = 'c{index}'\nbus = 'b'\nmodel = 'is3752'\naddress = {}\ncolor_order = 'RGB'\n{chip_keys}\n",
            18 + index
        )
    };
    format!(
        "[[bus]]\nname = 'b'\ndevice = 'sim'\n{bus_keys}\n{}",
        (0..count).map(chip).collect::<String>()
    )
}

fn noise(chips: usize, seed: u64) -> Pictures {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..chips).map(|_| (0..3600).map(|_| random.u8(..)).collect()).collect()
}

/// Dark but for one pixel on each chip.
fn dots(chips: usize, frame: usize) -> Pictures {
    let dot = |chip: usize| {
        (0..3600).map(|at| if at / 3 == (chip * 137 + frame) % 1200 { 200 } else { 0 }).collect()
    };
    (0..chips).map(dot).collect()
}

impl Bench {
    /// Nothing has been sent yet.
    fn cold(config: &str) -> Self {
        let config: Config = config.parse().unwrap_or_else(|error| panic!("{error}"));
        let clock = Clock::simulated();
        let bus = SimBus::new(clock.clone());
        bus.populate(&config, 0);
        let wiring = BusWiring::of_all(&config, SYSFS.as_ref()).remove(0);
        let assigned = |(id, setup): (usize, &Arc<ChipSetup>)| AssignedChip {
            id: ChipId(id),
            setup: setup.clone(),
            device: Device::Simulated(bus.clone()),
            rules: wiring.rules(setup),
            state: Arc::default(),
            after: Vec::new(),
        };
        let mut assigned_chips: Vec<_> =
            (0..).zip(&config.installation.chips).map(assigned).collect();
        put_masters_after_slaves(&mut assigned_chips);
        let meter = Arc::<Mutex<Meter>>::default();
        let mut wire = Wire::new(meter.clone(), clock.clone());
        wire.assign(Assignment {
            chips: assigned_chips.clone(),
            hz: config.settings.bus[0].speed_hz,
            lockstep: true,
            is_retired: false,
        });
        let frame = Arc::new(Frame::empty(clock.now()));
        bus.take_writes();
        Self { wire, meter, bus, clock, assigned_chips, frame }
    }

    /// Started and cleared, with the records of that thrown away.
    fn new(config: &str) -> Self {
        let mut bench = Self::cold(config);
        bench.run(1000);
        bench.bus.take_writes();
        (18..43).for_each(|address| drop(bench.bus.take_shows(address)));
        bench
    }

    fn offer_levels(&mut self, pictures: Vec<Vec<Level>>, at: Instant) {
        let picture = |(chip, levels): (&AssignedChip, Vec<Level>)| {
            Picture::still(chip.setup.clone(), levels.into())
        };
        let pictures = self.assigned_chips.iter().zip(pictures).map(picture).collect();
        self.frame =
            Arc::new(Frame { serial: self.frame.serial + 1, pictures, ..Frame::empty(at) });
    }

    fn offer_at(&mut self, pictures: &Pictures, at: Instant) {
        self.offer_levels(
            pictures
                .iter()
                .map(|bytes| bytes.iter().copied().map(level_from_byte).collect())
                .collect(),
            at,
        );
    }

    /// Offers a frame, and runs until it has been shown.
    fn show(&mut self, pictures: &Pictures) {
        self.offer_at(pictures, self.clock.now());
        self.run(1);
    }

    /// Offers frames at 40 a second, whatever the wire is doing.
    fn play(&mut self, frames: usize, mut frame: impl FnMut(usize) -> Pictures) {
        let start = self.clock.now();
        for number in 0..frames {
            let at = |number: usize| start + Duration::from_millis(25) * number as u32;
            if self.clock.now() < at(number + 1) || number + 1 == frames {
                self.offer_at(&frame(number), at(number));
                self.run_until(at(number + 1));
            } else {
                self.frame =
                    Arc::new(Frame { serial: self.frame.serial + 1, ..Frame::clone(&self.frame) });
            }
        }
    }

    fn run(&mut self, millis: u64) {
        self.run_until(self.clock.now() + Duration::from_millis(millis));
    }

    /// As the wire's thread would. It goes on to the end of a frame that is under way.
    fn run_until(&mut self, end: Instant) {
        loop {
            match self.wire.step() {
                Step::Idle(_) if self.clock.now() >= end => return,
                Step::Idle(_)
                    if self.wire.has_chips_online()
                        && self.wire.is_ready()
                        && self.wire.wants(&self.frame) =>
                {
                    _ = self.wire.begin(self.frame.clone(), None)
                }
                Step::Idle(until) => {
                    self.clock.sleep_until(until.min(end));
                    if until < end {
                        self.wire.spare();
                    }
                }
                Step::Meet { ready, .. } => self.wire.release(ready, None),
                _ => {}
            }
        }
    }

    fn levels(&self, chip: usize) -> Vec<Level> {
        let setup = &self.assigned_chips[chip].setup;
        setup.description.picture(&self.bus.lit(setup.address.0))
    }

    fn lit(&self) -> Pictures {
        (0..self.assigned_chips.len())
            .map(|chip| self.levels(chip).into_iter().map(level_to_byte).collect())
            .collect()
    }

    fn shows(&self, chip: u8) -> Pictures {
        self.bus.take_shows(18 + chip).into_iter().map(|(_, picture)| picture).collect()
    }

    /// Writes that carry data, so without those that only set a pointer of `pointer_bytes`.
    fn data_writes(&self, pointer_bytes: usize) -> Vec<(u8, Vec<u8>)> {
        self.bus
            .take_writes()
            .into_iter()
            .filter(|(_, bytes)| bytes.len() > pointer_bytes)
            .collect()
    }

    fn state(&self, chip: usize) -> ChipState {
        self.assigned_chips[chip].state.lock().clone()
    }
}

impl Drop for Bench {
    fn drop(&mut self) {
        assert!(
            std::thread::panicking() || self.bus.misuse().is_empty(),
            "{:?}",
            self.bus.misuse()
        );
    }
}
