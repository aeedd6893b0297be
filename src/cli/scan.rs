//! `lumabus scan`: what is on a bus, as a list or as a config to start from.

use std::io::{self, Write};
use std::process::ExitCode;

use super::{Outcome, print_table};
use crate::base::units::SLOTS;
use crate::chips::catalog::ChipModel;
use crate::config::Config;
use crate::config::settings::SIMULATED;
use crate::output::{self, Device, Found};
use crate::sim::SimBus;

/// The one with both strips and matrices.
const DEMO_BUS: &str = "inside";

#[derive(clap::Args)]
pub struct Options {
    /// Like /dev/i2c-1, or `sim` for one of the demo's buses
    #[arg(required = true, value_name = "DEVICE")]
    devices: Vec<String>,
    /// Print a config for the chips that are found
    #[arg(long, visible_alias = "config", alias = "toml")]
    print_config: bool,
    /// Ask every device at a strip's address for its ID, which some other devices take for a write
    #[arg(long)]
    ask_id: bool,
}

pub fn scan(options: &Options, out: &mut dyn Write) -> Outcome {
    let mut next_universe = 1;
    for (index, path) in options.devices.iter().enumerate() {
        let device = if path == SIMULATED { demo_bus()? } else { Device::linux(path) };
        let found = output::scan(&device, &[], options.ask_id)?;
        if options.print_config {
            if index == 0 {
                writeln!(out, "version = 1")?;
            }
            print_config(path, &found, &mut next_universe, out)?;
        } else {
            print_list(path, &found, out)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn demo_bus() -> Result<Device, Box<dyn std::error::Error>> {
    let demo = Config::demo()?;
    Ok(Device::Simulated(SimBus::from_config(&demo, DEMO_BUS).ok_or("the demo lacks its bus")?))
}

fn describe(found: &Found) -> String {
    let models: Vec<_> = found.models.iter().map(ChipModel::to_string).collect();
    match (&found.note, found.certain) {
        (Some(note), _) => note.clone(),
        (None, true) => models.concat(),
        (None, false) if models.is_empty() => "another device".into(),
        (None, false) => format!("{}, or another device", models.join(" or ")),
    }
}

fn print_list(path: &str, found: &[Found], out: &mut dyn Write) -> io::Result<()> {
    if found.is_empty() {
        return writeln!(
            out,
            "Nothing answers on {path}. Check the chips' power, SDA and SCL, and that I2CSPD matches the clock."
        );
    }
    writeln!(out, "{path}")?;
    let rows = found.iter().map(|found| {
        [found.address.to_string(), describe(found), found.address_pins.clone().unwrap_or_default()]
    });
    print_table(["address", "chip", "address pins"], rows, out)?;
    if found
        .iter()
        .any(|found| !found.certain && found.models.iter().any(|model| model.grid.is_none()))
    {
        writeln!(out, "If there is nothing but LED chips on this bus, --ask-id may tell more.")?;
    }
    Ok(())
}

/// Only chips that gave their ID are switched on: what looks like a matrix may be an EEPROM.
fn print_config(
    path: &str,
    found: &[Found],
    next_universe: &mut usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let bus = path.rsplit('/').next().unwrap_or(path);
    writeln!(out, "\n[[bus]]\nname = {bus:?}\ndevice = {path:?}")?;
    for (found, model) in found.iter().filter_map(|found| Some((found, found.models.first()?))) {
        let (name, colors) = (format!("{bus}-{}", found.address.0), model.default_order.colors());
        let (pixels, order) = (model.leds / colors, model.default_order);
        let tables = format!(
            "[[chip]]\nname = {name:?}\nbus = {bus:?}\nmodel = {:?}\naddress = {}\npixels = {pixels}\ncolor_order = \"{order}\"\n\
             [[patch]]\nchip = {name:?}\nuniverse = {next_universe}",
            model.name, found.address.0,
        );
        *next_universe += pixels.div_ceil(SLOTS / colors);
        if found.certain {
            writeln!(out, "\n{tables}")?;
        } else {
            writeln!(
                out,
                "\n# {}. Once you are sure, remove the # marks.\n# {}",
                describe(found),
                tables.replace('\n', "\n# ")
            )?;
        }
    }
    Ok(())
}
