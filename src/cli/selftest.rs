//! `lumabus selftest`: proves the chips and buses, through the server if one is running.

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Duration;

use serde_json::{Value, json};

use super::client::Client;
use super::{Outcome, Place, print_table};
use crate::config::Config;
use crate::output::selftest::{BusReport, ChipReport, Progress, Report, SelfTest};

const ASK_EVERY: Duration = Duration::from_millis(150);
const ANSWER_WITHIN: Duration = Duration::from_secs(15);

#[derive(clap::Args)]
pub struct Options {
    /// Also show pictures that let you confirm what only eyes can
    #[arg(long)]
    visible: bool,
    /// Print the report as JSON. It has no secrets, and can be attached to a bug report
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    place: Place,
}

pub fn selftest(options: &Options, out: &mut dyn Write) -> Outcome {
    let config = options.place.file.load()?.with_default_listen(options.place.listen);
    let report = match ask_server(&config, options)? {
        Some(report) => report,
        None => SelfTest::without_server(&config, options.visible).run(|progress| tell(&progress)),
    };
    if options.json {
        writeln!(out, "{}", serde_json::to_string_pretty(&report)?)?;
    } else {
        print_chips(&report.chips, out)?;
        report.buses.iter().try_for_each(|bus| print_bus(bus, out))?;
    }
    Ok(if report.passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn tell(Progress { chip, number, chips, look_for }: &Progress) {
    _ = match look_for {
        Some(look_for) => writeln!(io::stderr(), "  Watch it: {look_for}"),
        None => writeln!(io::stderr(), "Testing {chip:?} ({number} of {chips})"),
    };
}

/// `None` if no server is listening.
fn ask_server(config: &Config, options: &Options) -> Result<Option<Report>, Box<dyn Error>> {
    let watcher = Client::for_server_of(config, &options.place, Some(ANSWER_WITHIN));
    // The test takes as long as it takes, so it is the status that shows the server to be alive.
    let (client, body) = (
        Client::for_server_of(config, &options.place, None),
        json!({ "visible": options.visible }),
    );
    let test = std::thread::spawn(move || {
        client
            .request("POST", "/api/v1/selftest", &body.to_string())
            .map_err(|error| error.to_string())
    });
    let mut told = Progress::default();
    while !test.is_finished() {
        let status = watcher.request("GET", "/api/v1/status", "")?.unwrap_or_default();
        let status: Value = serde_json::from_str(&status).unwrap_or_default();
        let progress = serde_json::from_value::<Progress>(status["selftest"].clone()).ok();
        if let Some(progress) = progress.filter(|progress| progress.number > 0 && *progress != told)
        {
            if progress.number != told.number && progress.look_for.is_some() {
                tell(&Progress { look_for: None, ..progress.clone() });
            }
            tell(&progress);
            told = progress;
        }
        std::thread::sleep(ASK_EVERY);
    }
    let answer = test.join().map_err(|_| "the request to the server has failed")??;
    Ok(answer.map(|report| serde_json::from_str(&report)).transpose()?)
}

fn print_chips(chips: &[ChipReport], out: &mut dyn Write) -> io::Result<()> {
    if chips.is_empty() {
        return writeln!(out, "The config has no chips to test. `lumabus scan` finds them.");
    }
    let rows = chips.iter().map(|chip| {
        [
            chip.name.clone(),
            chip.model.to_string(),
            chip.address.to_string(),
            chip.id.map_or("-".into(), |id| id.to_string()),
            format!("{} in {}", chip.bit_errors, chip.errors.bits_tested),
            chip.failed_transfers.to_string(),
            if chip.passed { "passed" } else { "FAILED" }.into(),
        ]
    });
    print_table(
        ["chip", "model", "address", "ID", "bit errors", "failed transfers", "result"],
        rows,
        out,
    )?;
    for chip in chips {
        let registers = Vec::from_iter(
            chip.registers.iter().map(|(name, value)| format!("{name} {value:#04x}")),
        );
        let mut notes =
            Vec::from_iter(chip.likely_cause.iter().map(|cause| format!("Likely cause: {cause}")));
        notes.extend(chip.warning.iter().map(|warning| format!("Warning: {warning}")));
        notes.extend(
            (!registers.is_empty()).then(|| format!("Read back: {}", registers.join(", "))),
        );
        notes.extend(chip.visible.iter().map(|check| {
            let verdict = match check.holds {
                Some(true) => "It holds.".into(),
                Some(false) => format!("It does not hold, so {}.", check.otherwise),
                None => format!("It holds if {}. If not, {}.", check.look_for, check.otherwise),
            };
            format!("Inferred: \"{}\". {verdict}", check.inferred)
        }));
        if !notes.is_empty() {
            writeln!(out, "\nChip {:?}\n  {}", chip.name, notes.join("\n  "))?;
        }
    }
    Ok(())
}

fn print_bus(bus: &BusReport, out: &mut dyn Write) -> io::Result<()> {
    let adapter = bus.adapter.as_ref().map(|name| format!(", {name}")).unwrap_or_default();
    writeln!(out, "\nBus {:?} ({}{adapter})", bus.name, bus.device)?;
    match (bus.measured_hz, bus.stretch_us) {
        (Some(hz), Some(stretch)) => {
            writeln!(out, "  Clock {} kHz, stretched by {stretch} µs after each byte", hz / 1000)?
        }
        _ => writeln!(out, "  Clock not measured: no chip here has taken a long write")?,
    }
    bus.call_overhead_us
        .iter()
        .try_for_each(|micros| writeln!(out, "  Each call costs {micros} µs"))?;
    let (fps, share) = (bus.full_change_fps, bus.share_at_25_fps * 100.0);
    writeln!(
        out,
        "  {fps:.2} fps when everything changes; {share:.1}% of the pixels may change at 25 fps"
    )?;
    bus.advice.iter().try_for_each(|advice| match &advice.setting {
        Some(setting) => writeln!(out, "  Set `{setting}`: {}", advice.reason),
        None => writeln!(out, "  Note: {}", advice.reason),
    })
}
