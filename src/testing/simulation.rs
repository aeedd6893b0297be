//! A [`Venue`] with its wires and their chips, all on simulated clocks and on one thread.

use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::venue::Venue;
use crate::base::clock::Clock;
use crate::base::units::{Level, level_to_byte};
use crate::compose::Compositor;
use crate::control::full_change_fps;
use crate::output::{Hardware, News, SimulatedWires};
use crate::sim::SimBus;

pub struct Simulation {
    pub venue: Venue,
    pub hardware: Hardware,
    /// The times at which the wires have had a frame composed.
    pub composed_at: Arc<Mutex<Vec<Instant>>>,
    wires: SimulatedWires,
    announced: Arc<Compositor>,
}

impl Simulation {
    pub fn new(config: &str) -> Self {
        let (venue, composed_at) = (Venue::of(config), Arc::<Mutex<Vec<_>>>::default());
        let clock = Clock::simulated_from(venue.now);
        let (compositor, times) = (venue.compositor.clone(), composed_at.clone());
        let mut wires = SimulatedWires::new(clock.clone(), "/nowhere".as_ref(), move || {
            times.lock().push(clock.now());
            Compositor::clone(&compositor.load())
        });
        let hardware = wires.configure(&venue.lights.config);
        *venue.shared.full_change_fps.lock() = full_change_fps(&venue.lights.config, &hardware);
        Self { announced: venue.compositor.load_full(), venue, hardware, composed_at, wires }
    }

    pub fn configure(&mut self, config: &str) {
        self.venue.configure(config);
        self.hardware = self.wires.configure(&self.venue.lights.config);
    }

    pub fn run(&mut self, millis: u64) {
        for _ in 0..millis {
            let before = std::mem::replace(&mut self.announced, self.venue.compositor.load_full());
            if !Arc::ptr_eq(&before.layers, &self.announced.layers) {
                self.wires.announce(News::Command);
            } else if !Arc::ptr_eq(&before, &self.announced) {
                self.wires.announce(News::Frame);
            }
            self.wires.run_until(self.venue.now + Duration::from_millis(1));
            self.venue.wait(1);
        }
    }

    pub fn workers(&self) -> usize {
        self.wires.workers()
    }

    pub fn bus(&self, index: usize) -> SimBus {
        self.hardware.buses[index].simulated().unwrap().clone()
    }

    /// All of a chip's LEDs, whether or not a pixel uses them.
    pub fn leds(&self, chip: usize) -> Vec<Level> {
        let setup = &self.hardware.chips[chip].setup;
        self.bus(setup.bus).lit(setup.address.0)
    }

    pub fn lit(&self, chip: usize) -> Vec<u8> {
        self.hardware.chips[chip].lit().into_iter().map(level_to_byte).collect()
    }
}

impl Drop for Simulation {
    fn drop(&mut self) {
        let misuse =
            Vec::from_iter((0..self.hardware.buses.len()).flat_map(|bus| self.bus(bus).misuse()));
        assert!(std::thread::panicking() || misuse.is_empty(), "{misuse:?}");
    }
}
