//! `lumabus export`: the installation as a file that a console imports.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use super::{Outcome, Place};
use crate::control::store::layouts::Layouts;
use crate::front::export::Format;

#[derive(Args)]
pub struct Options {
    format: Format,
    /// The file to write, like lumabus.mvr or lumabus.qxf
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    place: Place,
}

pub fn export(Options { format, output, place }: &Options, out: &mut dyn Write) -> Outcome {
    let config = place.file.load()?.beyond_doubt(&place.file.path().display().to_string())?;
    if output
        .canonicalize()
        .is_ok_and(|output| place.file.path().canonicalize().is_ok_and(|own| own == output))
    {
        return Err(format!("{} is the config itself; name another file", output.display()).into());
    }
    let config = Layouts::new(Some(&place.state_dir())).lay_out(config);
    config.warnings().iter().for_each(|warning| tracing::warn!("{warning}"));
    std::fs::write(output, format.of(&config)?)
        .map_err(|error| format!("{} cannot be written: {error}", output.display()))?;
    if output.is_file() {
        writeln!(out, "Wrote {}.", output.display())?;
    }
    Ok(ExitCode::SUCCESS)
}
