//! The real workers on simulated buses and clocks, all on the caller's thread. Time passes as fast
//! as they can plan.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::handover::{Event, Handover, News};
use super::hardware::Hardware;
use super::wires::{Runner, Wires};
use super::worker::{Turn, Worker};
use crate::base::clock::Clock;
use crate::compose::Compositor;
use crate::config::Config;
use crate::sim::Fault;

/// What a real adapter and real chips may add.
const REALISTIC: [Fault; 2] =
    [Fault::CallCost(Duration::from_micros(100)), Fault::Stretch(Duration::from_micros(2))];

struct Running {
    worker: Worker,
    /// For an event to happen more often than it has been seen to, or until then.
    waits: Option<(Event, u64, Instant)>,
}

#[derive(Clone)]
struct Workers {
    all: Arc<Mutex<Vec<Running>>>,
    clock: Clock,
}

impl Runner for Workers {
    fn new_clock(&self) -> Clock {
        Clock::simulated_from(self.clock.now())
    }

    fn simulates_buses(&self) -> bool {
        true
    }

    fn start(&self, _name: &str, worker: Worker) -> io::Result<()> {
        worker.clock().sleep_until(self.clock.now());
        self.all.lock().push(Running { worker, waits: None });
        Ok(())
    }
}

pub struct SimulatedWires {
    handover: Arc<Handover>,
    wires: Wires,
    workers: Workers,
}

impl SimulatedWires {
    /// They move the `clock` on.
    pub fn new(
        clock: Clock,
        sysfs: &Path,
        compositor: impl Fn() -> Compositor + Send + Sync + 'static,
    ) -> Self {
        let (handover, workers) = (
            Arc::new(Handover::new(move || Some(compositor()))),
            Workers { all: Arc::default(), clock },
        );
        Self { wires: Wires::new(handover.clone(), workers.clone(), sysfs), handover, workers }
    }

    pub fn configure(&mut self, config: &Config) -> Hardware {
        // Only starting a thread can fail.
        self.wires.configure(config).unwrap_or_default()
    }

    pub fn make_realistic(hardware: &Hardware) {
        let buses = hardware.buses.iter().filter_map(|bus| bus.simulated());
        buses.for_each(|bus| REALISTIC.into_iter().for_each(|fault| bus.inject(fault)));
    }

    pub fn announce(&self, news: News) {
        self.handover.announce(news);
    }

    /// Each worker takes its turns in the order of their clocks.
    pub fn run_until(&self, end: Instant) {
        let (mut all, clock) = (self.workers.all.lock(), &self.workers.clock);
        loop {
            let (events, now) = (self.handover.shared.lock().events, clock.now());
            let turn_at = |Running { worker, waits }: &Running| {
                let until = waits.filter(|(event, seen, _)| events[*event as usize] == *seen);
                until.map_or(now, |(.., until)| until.max(now)).max(worker.clock().now())
            };
            let Some((at, next)) =
                all.iter().map(turn_at).zip(0..).min().filter(|(at, _)| *at < end)
            else {
                break;
            };
            [clock, all[next].worker.clock()].into_iter().for_each(|clock| clock.sleep_until(at));
            match all[next].worker.turn() {
                Turn::Again => all[next].waits = None,
                Turn::Wait { event, seen, until } => all[next].waits = Some((event, seen, until)),
                Turn::Ended => drop(all.remove(next)),
            }
        }
        all.iter()
            .map(|running| running.worker.clock())
            .chain([clock])
            .for_each(|clock| clock.sleep_until(end));
    }

    #[cfg(test)]
    pub fn workers(&self) -> usize {
        self.workers.all.lock().len()
    }
}
