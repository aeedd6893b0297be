//! Real time, or time that only passes when something waits.

use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

/// Monotonic either way: only the timetable goes by the wall clock.
#[derive(Clone, Debug, Default)]
pub struct Clock(Option<Arc<Mutex<Instant>>>);

impl Clock {
    pub fn real() -> Self {
        Self(None)
    }

    #[cfg(test)]
    pub fn simulated() -> Self {
        Self::simulated_from(Instant::now())
    }

    pub fn simulated_from(start: Instant) -> Self {
        Self(Some(Arc::new(Mutex::new(start))))
    }

    pub fn now(&self) -> Instant {
        self.0.as_ref().map_or_else(Instant::now, |time| *time.lock())
    }

    pub fn sleep_until(&self, deadline: Instant) {
        match &self.0 {
            None => std::thread::sleep(deadline.saturating_duration_since(Instant::now())),
            Some(time) => {
                let mut time = time.lock();
                *time = deadline.max(*time);
            }
        }
    }

    pub fn sleep(&self, duration: Duration) {
        self.sleep_until(self.now() + duration);
    }
}
