//! A [`Venue`] with its wires and their chips, all on simulated clocks and on one thread.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::venue::Venue;
use crate::base::clock::Clock;
use crate::base::units::{Level, level_to_byte};
use crate::compose::Compositor;
use crate::output::{Handover, Hardware, News, Runner, Turn, Wires, Worker};
use crate::sim::SimBus;

/// How soon a waiting worker looks again, in place of being woken.
const STEP: Duration = Duration::from_micros(500);

#[derive(Clone)]
struct Workers {
    all: Arc<Mutex<Vec<Worker>>>,
    clock: Clock,
}

impl Runner for Workers {
    fn new_clock(&self) -> Clock {
        Clock::simulated_from(self.clock.now())
    }

    fn start(&self, _name: &str, worker: Worker) -> io::Result<()> {
        worker.clock().sleep_until(self.clock.now());
        self.all.lock().push(worker);
        Ok(())
    }
}

pub struct Simulation {
    pub venue: Venue,
    pub hardware: Hardware,
    /// The times at which the wires have had a frame composed.
    pub composed_at: Arc<Mutex<Vec<Instant>>>,
    handover: Arc<Handover>,
    wires: Wires,
    workers: Workers,
    announced: Arc<Compositor>,
}

impl Simulation {
    pub fn new(config: &str) -> Self {
        let (venue, composed_at) = (Venue::of(config), Arc::<Mutex<Vec<_>>>::default());
        let workers = Workers { all: Arc::default(), clock: Clock::simulated_from(venue.now) };
        let (compositor, clock, times) =
            (venue.compositor.clone(), workers.clock.clone(), composed_at.clone());
        let handover = Arc::new(Handover::new(move || {
            times.lock().push(clock.now());
            Some(Compositor::clone(&compositor.load()))
        }));
        let mut wires = Wires::new(handover.clone(), workers.clone(), "/nowhere".as_ref());
        let hardware = wires.configure(&venue.lights.config).unwrap();
        Self {
            announced: venue.compositor.load_full(),
            venue,
            hardware,
            composed_at,
            handover,
            wires,
            workers,
        }
    }

    pub fn configure(&mut self, config: &str) {
        self.venue.configure(config);
        self.hardware = self.wires.configure(&self.venue.lights.config).unwrap();
    }

    /// Each worker takes its turns in the order of their clocks.
    pub fn run(&mut self, millis: u64) {
        for _ in 0..millis {
            let before = std::mem::replace(&mut self.announced, self.venue.compositor.load_full());
            if !Arc::ptr_eq(&before.layers, &self.announced.layers) {
                self.handover.announce(News::Command);
            } else if !Arc::ptr_eq(&before.console, &self.announced.console) {
                self.handover.announce(News::Frame);
            }
            let (end, mut workers) =
                (self.venue.now + Duration::from_millis(1), self.workers.all.lock());
            while let Some((now, next)) =
                workers.iter().map(|worker| worker.clock().now()).zip(0..).min()
                && now < end
            {
                match workers[next].turn() {
                    Turn::Again => {}
                    Turn::Wait { until, .. } => {
                        workers[next].clock().sleep_until(until.min(now + STEP))
                    }
                    Turn::Ended => drop(workers.remove(next)),
                }
            }
            self.workers.clock.sleep_until(end);
            self.venue.wait(1);
        }
    }

    pub fn workers(&self) -> usize {
        self.workers.all.lock().len()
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
