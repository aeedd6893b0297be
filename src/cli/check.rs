//! `lumabus check`: what a config comes to, before anything is wired.

use std::io::{self, Write};
use std::process::ExitCode;

use super::{ConfigPath, Outcome, counted, print_table};
use crate::config::{ChipSetup, Config, ConfigFile, SheetRow};
use crate::input::patch::Patch;
use crate::output::schedule::WireModel;
use crate::output::{self, BusWiring};

/// The IS3752's datasheet asks for this much more than the worst case.
const SUPPLY_MARGIN: f64 = 1.5;

pub fn check(file: &ConfigPath, out: &mut dyn Write) -> Outcome {
    let config = file.load()?.beyond_doubt(&file.path().display().to_string())?;
    let pixels = counted(config.installation.pixels(), "pixel", "pixels");
    let universes = counted(
        Patch::compile(&config.installation.patches).universes().len(),
        "universe",
        "universes",
    );
    let subject =
        if file.is_demo() { "There is no lumabus.toml here. The demo" } else { "The config" };
    writeln!(
        out,
        "{subject} is sound: {}, {pixels}, {universes}.",
        counted(config.installation.chips.len(), "chip", "chips")
    )?;
    let exposure = ConfigFile::new(file.path().to_owned(), "".as_ref()).exposure(&config);
    let mut warnings = config.warnings().into_iter().chain(exposure);
    warnings.try_for_each(|warning| writeln!(out, "Warning: {warning}."))?;
    print_patch_sheet(&config, out)?;
    print_currents(&config, out)?;
    print_frame_rates(&config, out)?;
    Ok(ExitCode::SUCCESS)
}

fn print_patch_sheet(config: &Config, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\nPatch sheet")?;
    let cells = |row: SheetRow| {
        let universes = if row.universe == row.last_universe {
            row.universe.to_string()
        } else {
            format!("{}-{}", row.universe, row.last_universe)
        };
        [
            row.chip,
            format!("{}-{}", row.first_pixel, row.last_pixel),
            format!("{} {}", row.console_pixels, row.format),
            universes,
            format!(
                "{}/{} to {}/{}",
                row.universe, row.channel, row.last_universe, row.last_channel
            ),
            row.channels.to_string(),
            row.channels_per_universe.to_string(),
            row.ddp_offset.to_string(),
        ]
    };
    let headings = [
        "chip",
        "pixels",
        "fixture",
        "universes",
        "universe/channel",
        "channels",
        "per universe",
        "DDP offset",
    ];
    print_table(headings, config.sheet().into_iter().map(cells), out)?;
    let offset = config.settings.artnet.universe_offset;
    if offset != 0 {
        writeln!(out, "  On Art-Net, send each universe's number {:+}.", -offset)?;
    }
    let mut unpatched =
        config.installation.chips.iter().enumerate().filter(|(chip, _)| {
            config.installation.patches.iter().all(|patch| patch.chip != *chip)
        });
    unpatched.try_for_each(|(_, chip)| {
        writeln!(out, "  Chip {:?} has no patch, so no console reaches it.", chip.name())
    })
}

fn print_currents(config: &Config, out: &mut dyn Write) -> io::Result<()> {
    let worst = |chip: &ChipSetup| chip.description.power.worst_milliamps(chip.levels());
    let limited = |chip: &ChipSetup| {
        chip.settings.max_milliamps.map_or(worst(chip), |limit| worst(chip).min(limit.into()))
    };
    let amperes = |milliamps: f64| {
        if milliamps < 1e3 {
            format!("{milliamps:.0} mA")
        } else {
            format!("{:.1} A", milliamps / 1e3)
        }
    };
    writeln!(out, "\nWorst-case current, with every LED at full")?;
    let rows = config.installation.chips.iter().map(|chip| {
        [
            chip.name().to_owned(),
            chip.settings.model.to_string(),
            chip.address.to_string(),
            format!("{:.2} mA", chip.description.power.led_milliamps + 1e-9),
            amperes(worst(chip)),
            chip.settings.max_milliamps.map_or("-".into(), |limit| amperes(limit.into())),
            amperes(limited(chip) * SUPPLY_MARGIN),
        ]
    });
    print_table(
        ["chip", "model", "address", "each LED", "worst case", "limit", "supply"],
        rows,
        out,
    )?;
    let total = |of: &dyn Fn(&ChipSetup) -> f64| {
        amperes(config.installation.chips.iter().fold(0.0, |sum, chip| sum + of(chip)))
    };
    writeln!(
        out,
        "  In all {}, or {} within the limits. A supply should have {SUPPLY_MARGIN} times its load.",
        total(&worst),
        total(&limited)
    )
}

fn print_frame_rates(config: &Config, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\nFrame rates, calculated from the clock")?;
    let mut advised_delay = None;
    for wiring in BusWiring::of_all(config, output::SYSFS.as_ref()) {
        let BusWiring { settings: bus, on_wire, hz, .. } = &wiring;
        if !config.installation.chips.iter().any(|chip| on_wire.contains(&chip.bus)) {
            writeln!(out, "  {} ({}): no chips", bus.name, bus.device)?;
            continue;
        }
        let outlook = wiring.outlook(config, &WireModel::new(*hz));
        let clock = hz.map_or("1000 kHz assumed".into(), |hz| format!("{} kHz", hz / 1000));
        let shared =
            if on_wire.len() > 1 { ", with the other channels of its multiplexer" } else { "" };
        let (fps, share) =
            (outlook.capacity.full_change_fps, outlook.capacity.share_at_25_fps * 100.0);
        writeln!(
            out,
            "  {} ({}, {clock}{shared}): {fps:.2} fps when everything changes; {share:.1}% of the pixels may change at 25 fps",
            bus.name, bus.device
        )?;
        advised_delay = advised_delay.max(Some(outlook.capacity.advised_delay_ms()));
        for other in &outlook.alternatives {
            writeln!(
                out,
                "    {other}, and {:.1}% at 25 fps",
                other.capacity.share_at_25_fps * 100.0
            )?;
        }
    }
    advised_delay.map_or(Ok(()), |advised| {
        let delay = config.settings.output.delay_ms;
        writeln!(out, "  To land a console's frames on time, this wiring needs `delay_ms = {advised}`; it has {delay}.")
    })
}
