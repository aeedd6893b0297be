//! `lumabus run`: the server under a supervisor, with its signals and its watchdog.

use std::io::Write;
use std::process::ExitCode;
use std::time::Duration;

use sd_notify::NotifyState;
use tokio::signal::unix::{SignalKind, signal};

use super::{Outcome, Place, counted};
use crate::control::Controller;
use crate::input::protocol::Protocol;
use crate::{Builder, Config, Server};

const WATCH_EVERY: Duration = Duration::from_millis(500);
/// What Rust itself exits with after a panic.
const PANICKED: i32 = 101;

pub fn run(place: &Place, out: &mut dyn Write) -> Outcome {
    exit_on_panic();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    // The handlers go in first, so that a signal during start-up is not fatal.
    let (mut terminate, mut interrupt, mut hang_up) = {
        let _inside = runtime.enter();
        (
            signal(SignalKind::terminate())?,
            signal(SignalKind::interrupt())?,
            signal(SignalKind::hangup())?,
        )
    };
    let server = builder(place)?.start()?;
    // The lights matter more than a closed terminal.
    _ = greet(&server, place, out);
    tell_systemd(NotifyState::Ready);

    let outcome = runtime.block_on(async {
        let mut watch = tokio::time::interval(WATCH_EVERY);
        loop {
            tokio::select! {
                _ = terminate.recv() => return Ok(ExitCode::SUCCESS),
                _ = interrupt.recv() => return Ok(ExitCode::SUCCESS),
                _ = hang_up.recv() => {
                    let controller = server.controller.clone();
                    tokio::task::spawn_blocking(move || reload(&controller));
                }
                _ = watch.tick() => {
                    server.health()?;
                    tell_systemd(NotifyState::Watchdog);
                }
            }
        }
    });
    runtime.shutdown_background();
    tell_systemd(NotifyState::Stopping);
    outcome
}

fn builder(place: &Place) -> Result<Builder, crate::ConfigError> {
    let path = place.file.path();
    let mut builder = if place.file.is_demo() {
        Builder::from_config(Config::demo()?).save_to(path).demo()
    } else {
        Builder::from_file(path)
    };
    if let Some(folder) = &place.state_dir {
        builder = builder.state_dir(folder);
    }
    Ok(place.listen.into_iter().fold(builder, Builder::default_listen))
}

/// A server that has lost any thread or task is better restarted than trusted.
fn exit_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        std::process::exit(PANICKED);
    }));
}

fn reload(controller: &Controller) {
    match controller.reload() {
        Ok(applied) => applied.restart_needed.iter().for_each(|key| {
            tracing::warn!("{key} has changed, and takes effect at the next start")
        }),
        Err(refusal) => tracing::warn!("nothing was reloaded: {refusal}"),
    }
}

/// Does nothing unless systemd is listening.
fn tell_systemd(state: NotifyState) {
    if let Err(error) = sd_notify::notify(&[state]) {
        tracing::debug!("systemd cannot be notified: {error}");
    }
}

fn greet(server: &Server, place: &Place, out: &mut dyn Write) -> std::io::Result<()> {
    let config = server.controller.config();
    let pixels = config.installation.pixels();
    let (chips, buses) = (
        counted(config.installation.chips.len(), "chip", "chips"),
        counted(config.settings.bus.len(), "bus", "buses"),
    );
    writeln!(
        out,
        "lumabus {}: {} on {chips} and {buses}",
        env!("CARGO_PKG_VERSION"),
        counted(pixels, "pixel", "pixels")
    )?;
    if place.file.is_demo() {
        let path = std::path::absolute(place.file.path())?;
        writeln!(
            out,
            "This is the demo, and its chips are simulated. Saving in the panel creates {}.",
            path.display()
        )?;
    }
    for listen in
        Protocol::ALL.into_iter().filter_map(|protocol| server.controller.sockets.listen(protocol))
    {
        writeln!(out, "{:9}{}", format!("{}:", listen.protocol), listen.address)?;
    }
    server.panel_links().iter().try_for_each(|link| writeln!(out, "Panel:   {link}"))
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    /// Runs itself in a second process, where another thread panics and the main one would go on.
    #[test]
    fn a_panic_in_any_thread_ends_the_process() {
        if std::env::var_os("PANIC_NOW").is_some() {
            super::exit_on_panic();
            _ = std::thread::spawn(|| panic!("a bug")).join();
            return;
        }
        let mut this_test = crate::testing::command_for(std::env::current_exe().unwrap());
        let ended = Command::output(
            this_test.arg("a_panic_in_any_thread_ends_the_process").env("PANIC_NOW", "1"),
        )
        .unwrap();
        assert_eq!(ended.status.code(), Some(super::PANICKED));
    }
}
