//! `lumabus rehearse`: how a show will run on a wiring.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use super::{Outcome, Place, print_table};
use crate::control::rehearsal::{Passage, Rehearsal, Report, Score};
use crate::control::store::layouts::Layouts;

const BAR_WIDTH: usize = 40;

#[derive(clap::Args)]
pub struct Options {
    #[arg(value_name = "SHOW.fseq")]
    show: PathBuf,
    /// Add 100 µs to each transfer and 2 µs to each byte, as a real board may
    #[arg(long)]
    realistic: bool,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    place: Place,
}

pub fn rehearse(
    Options { show, realistic, json, place }: &Options,
    out: &mut dyn Write,
) -> Outcome {
    let mut layouts = Layouts::new(Some(&place.state_dir()));
    let config = Arc::new(layouts.lay_out(place.file.load()?));
    config.warnings().iter().for_each(|warning| tracing::warn!("{warning}"));
    let (name, files) =
        (show.file_stem().unwrap_or_default().to_string_lossy(), layouts.used_by(&config));
    let rehearsal = Arc::new(Rehearsal::new(&name, show.clone(), config, files, *realistic)?);
    rehearsal.clone().start()?;
    let report = loop {
        let status = rehearsal.status();
        draw_bar(status.progress)?;
        match status.report.map(Ok).or(status.error.map(Err)) {
            Some(outcome) => break outcome?,
            None => std::thread::sleep(Duration::from_millis(50)),
        }
    };
    if *json {
        writeln!(out, "{}", serde_json::to_string_pretty(&report)?)?;
    } else {
        print(&report, out)?;
    }
    Ok(ExitCode::SUCCESS)
}

/// At the end it is wiped.
fn draw_bar(progress: f64) -> io::Result<()> {
    let (mut terminal, done) = (io::stderr(), "#".repeat((progress * BAR_WIDTH as f64) as usize));
    match terminal.is_terminal() {
        true if progress < 1.0 => {
            write!(terminal, "\r[{done:BAR_WIDTH$}] {:3.0}%", 100.0 * progress)
        }
        true => write!(terminal, "\r\x1b[K"),
        false => Ok(()),
    }
}

fn minutes(seconds: f64) -> String {
    format!("{}:{:02}", seconds.ceil() as u64 / 60, seconds.ceil() as u64 % 60)
}

fn time_of(passage: &Passage) -> String {
    format!("{} to {}", minutes(passage.from_seconds), minutes(passage.to_seconds))
}

fn print_scores<'a>(
    heading: &str,
    rows: impl Iterator<Item = (String, &'a Score)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let cells = rows.map(|(name, Score { fps, show_fps, error })| {
        [format!("{fps:.1}"), format!("{show_fps:.1}"), format!("{error:.1}"), name]
    });
    print_table(["fps", "the show's", "error", heading], cells, out)
}

fn print(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    report.warning.iter().try_for_each(|warning| writeln!(out, "Warning: {warning}."))?;
    writeln!(
        out,
        "The whole {}, on simulated wires. An error is from 0 to 255.",
        minutes(report.seconds)
    )?;
    print_scores("bus", report.buses.iter().map(|bus| (bus.name.clone(), &bus.score)), out)?;
    for bus in report.buses.iter().filter(|bus| !bus.worst_passages.is_empty()) {
        writeln!(out, "\nThe worst passages on {:?}", bus.name)?;
        print_scores(
            "time",
            bus.worst_passages.iter().map(|passage| (time_of(passage), &passage.score)),
            out,
        )?;
    }
    let Some(worst) = &report.worst_passage else {
        return writeln!(out, "\nThe wiring keeps up throughout.");
    };
    writeln!(out, "\nWhat would help from {}", time_of(worst))?;
    let others = report.alternatives.iter().map(|other| (other.change.clone(), &other.score));
    print_scores("change", [("none".to_owned(), &worst.score)].into_iter().chain(others), out)
}
