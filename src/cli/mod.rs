//! The commands.

mod check;
mod check_desk;
mod check_shows;
mod client;
mod diagnose;
mod export;
mod logging;
mod rehearse;
mod run;
mod scan;
mod selftest;
mod send;

use std::error::Error;
use std::io::{self, Write};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, CommandFactory, Parser, Subcommand};

use crate::config::Config;
use crate::server::default_state_dir;

/// Looked for in the working directory when no file is named.
const DEFAULT_CONFIG: &str = "lumabus.toml";

type Outcome = Result<ExitCode, Box<dyn Error>>;

/// A network LED server: Art-Net, sACN and DDP in, I2C LED chips out.
///
/// With no command it runs the server. With no config file either, it runs a simulated demo.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    place: Place,
}

#[derive(Subcommand)]
enum Command {
    /// Run the server (the default)
    Run(Place),
    /// Validate the config; print the patch sheet, the currents and each bus's frame rates
    Check(Place),
    /// List the chips that answer on a bus, writing no data to anything
    Scan(scan::Options),
    /// Play a colour or a pattern to a node over Art-Net or sACN
    Send(send::Options),
    /// Find open and shorted LEDs on the matrices; exits with 1 if there are any
    Diagnose {
        /// The chips to look at [default: every matrix]
        chips: Vec<String>,
        #[command(flatten)]
        place: Place,
    },
    /// Test every chip and measure every bus, lighting nothing; exits with 1 if a chip fails
    Selftest(selftest::Options),
    /// Run a show on simulated wires, and tell its frame rates, its worst passages and what would help
    Rehearse(rehearse::Options),
    /// Write the patch as a file that a console imports
    Export(export::Options),
    /// Exit with 0 if the running server is healthy
    Health(Place),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Write the man pages into a folder
    #[command(hide = true)]
    Man { folder: PathBuf },
}

#[derive(Args)]
struct ConfigPath {
    /// The config file [default: lumabus.toml here if there is one, or else the demo]
    #[arg(short, long, value_name = "FILE", env = "LUMABUS_CONFIG")]
    config: Option<PathBuf>,
}

/// Where a server has its things.
#[derive(Args)]
struct Place {
    #[command(flatten)]
    file: ConfigPath,
    /// The folder for scenes, layouts, sequences, the master and a generated token [default: beside the config, ending in .state]
    #[arg(long, value_name = "DIR", env = "LUMABUS_STATE_DIR")]
    state_dir: Option<PathBuf>,
    /// The panel's address, unless the config gives one [default: 127.0.0.1:8080]
    #[arg(long, value_name = "ADDRESS:PORT", env = "LUMABUS_LISTEN")]
    listen: Option<SocketAddr>,
}

impl Place {
    fn state_dir(&self) -> PathBuf {
        self.state_dir.clone().unwrap_or_else(|| default_state_dir(self.file.path()))
    }
}

impl ConfigPath {
    fn path(&self) -> &Path {
        self.config.as_deref().unwrap_or(DEFAULT_CONFIG.as_ref())
    }

    /// A file that was named must be there: a typing error must not start the demo.
    fn is_demo(&self) -> bool {
        self.config.is_none() && self.path().symlink_metadata().is_err()
    }

    fn load(&self) -> Result<Config, crate::ConfigError> {
        if self.is_demo() { Config::demo() } else { Config::load(self.path()) }
    }
}

/// The `lumabus` program.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    logging::start();
    let out = &mut io::stdout();
    let outcome = match cli.command.unwrap_or(Command::Run(cli.place)) {
        Command::Run(place) => run::run(&place, out),
        Command::Check(place) => check::check(&place, out),
        Command::Scan(options) => scan::scan(&options, out),
        Command::Send(options) => send::send(&options, out),
        Command::Diagnose { chips, place } => diagnose::diagnose(&chips, &place, out),
        Command::Selftest(options) => selftest::selftest(&options, out),
        Command::Rehearse(options) => rehearse::rehearse(&options, out),
        Command::Export(options) => export::export(&options, out),
        Command::Health(place) => client::health(&place, out),
        Command::Completions { shell } => completions(shell, out),
        Command::Man { folder } => clap_mangen::generate_to(Cli::command(), folder)
            .map(|()| ExitCode::SUCCESS)
            .map_err(Into::into),
    };
    outcome.unwrap_or_else(|error| {
        // Whoever reads our output through `head` has what they wanted.
        if error
            .downcast_ref::<io::Error>()
            .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
        {
            return ExitCode::SUCCESS;
        }
        _ = writeln!(io::stderr(), "error: {}", error.to_string().trim_end());
        ExitCode::FAILURE
    })
}

fn completions(shell: clap_complete::Shell, out: &mut dyn Write) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "lumabus", &mut script);
    out.write_all(&script)?;
    Ok(ExitCode::SUCCESS)
}

/// Prints rows in columns, the first row being the headings.
fn print_table<const COLUMNS: usize>(
    headings: [&str; COLUMNS],
    rows: impl IntoIterator<Item = [String; COLUMNS]>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let rows: Vec<_> = [headings.map(str::to_owned)].into_iter().chain(rows).collect();
    let widths: [usize; COLUMNS] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
    });
    rows.iter().try_for_each(|row| {
        let line: String =
            row.iter().zip(widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        writeln!(out, "{}", line.trim_end())
    })
}

/// Like "1 chip" and "2 chips".
fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
