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
    let (filter, unknown) = filter_of(&std::env::var("RUST_LOG").unwrap_or_default());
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
    for word in unknown {
        tracing::error!(
            "RUST_LOG has {word:?}, which is ignored; use error, warn, info, debug or trace"
        );
    }
}

/// With the parts that were not understood. The usual reading takes a misspelt level for the name of
/// a module, and so silences all others.
fn filter_of(asked: &str) -> (Targets, Vec<String>) {
    let (mut filter, mut unknown) = (Targets::new().with_default(LevelFilter::INFO), Vec::new());
    let level_of = |word: &str| match word.trim().to_lowercase().as_str() {
        "" => None,
        "warning" | "warnings" => Some(LevelFilter::WARN),
        "err" | "errors" => Some(LevelFilter::ERROR),
        word => word.parse().ok(),
    };
    for part in asked.split(',').map(str::trim).filter(|part| !part.is_empty()) {
        let (target, level) =
            part.split_once('=').map_or((None, part), |(target, level)| (Some(target), level));
        match (target, level_of(level)) {
            (Some(target), Some(level)) => filter = filter.with_target(target.trim(), level),
            (None, Some(level)) => filter = filter.with_default(level),
            (None, None) if part.starts_with("lumabus") || part.contains("::") => {
                filter = filter.with_target(part, LevelFilter::TRACE)
            }
            _ => unknown.push(part.to_owned()),
        }
    }
    (filter, unknown)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_slip_in_the_filter_silences_errors() {
        let shown = |asked| {
            let (filter, unknown) = filter_of(asked);
            let levels = [Level::ERROR, Level::WARN, Level::INFO, Level::DEBUG];
            (
                levels.iter().filter(|level| filter.would_enable("lumabus::x", level)).count(),
                unknown.len(),
            )
        };
        let cases =
            ["warning", " WARN ", "", "verbose", "lumabus=loud", "hyper=debug", "lumabus", "off"];
        assert_eq!(
            cases.map(shown),
            [(2, 0), (2, 0), (3, 0), (3, 1), (3, 1), (3, 0), (4, 0), (0, 0)]
        );
    }
}
