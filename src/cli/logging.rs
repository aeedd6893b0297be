//! Logs to standard error, within a rate that no fault or flood can raise.

use std::collections::HashMap;
use std::io::IsTerminal;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tracing::callsite::Identifier;
use tracing::level_filters::LevelFilter;
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};
use tracing_subscriber::util::SubscriberInitExt;

use crate::base::rate_limiter::RateLimiter;

/// Enough for every chip of a full bus to be reported at once.
const LINES: RateLimiter = RateLimiter::new(30, Duration::from_secs(10));

/// `RUST_LOG=debug` adds a line for each request.
pub fn start() {
    let asked = std::env::var("RUST_LOG").ok().and_then(|filter| filter.parse::<Targets>().ok());
    let filter = asked.unwrap_or_else(|| Targets::new().with_default(LevelFilter::INFO));
    // Journals and Docker add the time, and a board without a battery does not know it.
    let lines = tracing_subscriber::fmt::layer()
        .without_time()
        .with_target(false)
        .log_internal_errors(false);
    let lines = lines.with_writer(std::io::stderr).with_ansi(std::io::stderr().is_terminal());
    _ = tracing_subscriber::registry()
        .with(filter)
        .with(Throttle::default())
        .with(lines)
        .try_init();
}

/// Limits each place in the code that logs.
#[derive(Default)]
struct Throttle(Mutex<HashMap<Identifier, RateLimiter>>);

impl<S: Subscriber> Layer<S> for Throttle {
    fn event_enabled(&self, event: &Event, _: Context<S>) -> bool {
        let now = Instant::now();
        *event.metadata().level() > Level::INFO
            || self.0.lock().entry(event.metadata().callsite()).or_insert(LINES).allow(now)
    }
}
