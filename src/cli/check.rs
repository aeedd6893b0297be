//! `lumabus check`: what a config comes to, before anything is wired.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::process::ExitCode;

use super::{Outcome, Place, check_desk, check_shows, counted, print_table};
use crate::config::layout::ShapeKind;
use crate::config::settings::{FixtureMode, Mqtt};
use crate::config::{ChipSetup, Config, ConfigFile, SheetRow};
use crate::control::store::layouts::Layouts;
use crate::control::with_sound_triggers;
use crate::input::patch::Patch;
use crate::output::schedule::WireModel;
use crate::output::{self, BusWiring};

/// The IS3752's datasheet asks for this much more than the worst case.
const SUPPLY_MARGIN: f64 = 1.5;

pub fn check(place: &Place, out: &mut dyn Write) -> Outcome {
    let (file, state_dir) = (&place.file, place.state_dir());
    let name = file.path().display().to_string();
    let config = Layouts::new(Some(&state_dir))
        .lay_out(file.load()?.beyond_doubt(&name)?)
        .with_sound_layouts(&name, None)?;
    let config = with_sound_triggers(config, &name)?;
    let patch = Patch::of(&config.installation);
    let pixels = counted(config.installation.pixels(), "pixel", "pixels");
    let universes = counted(patch.universes().len(), "universe", "universes");
    let subject =
        if file.is_demo() { "There is no lumabus.toml here. The demo" } else { "The config" };
    writeln!(
        out,
        "{subject} is sound: {}, {pixels}, {universes}.",
        counted(config.installation.chips.len(), "chip", "chips")
    )?;
    let exposure = ConfigFile::new(file.path().to_owned(), &state_dir).exposure(&config);
    let wirings = BusWiring::of_all(&config, output::SYSFS.as_ref());
    let of_buses = wirings
        .iter()
        .filter_map(|bus| Some(format!("bus {:?}: {}", bus.settings.name, bus.warning()?)));
    let mut warnings = config
        .warnings()
        .into_iter()
        .chain(exposure)
        .chain(of_buses)
        .chain(check_shows::warnings(&config, &state_dir));
    warnings.try_for_each(|warning| writeln!(out, "Warning: {warning}."))?;
    print_zones(&config, out)?;
    print_patch_sheet(&config, &patch, out)?;
    check_desk::print_fixtures(&config, &wirings, out)?;
    check_desk::print_triggers(&config, out)?;
    print_currents(&config, out)?;
    print_supplies(&config, out)?;
    print_frame_rates(&config, &wirings, out)?;
    check_shows::print_timetable(&config, out)?;
    print_mqtt(&config.settings.mqtt, out)?;
    Ok(ExitCode::SUCCESS)
}

fn print_mqtt(mqtt: &Mqtt, out: &mut dyn Write) -> io::Result<()> {
    let Some(broker) = mqtt.broker() else { return Ok(()) };
    let user = mqtt.username().map_or("no user".into(), |name| format!("user {name:?}"));
    let home_assistant = if mqtt.home_assistant { ", with Home Assistant" } else { "" };
    writeln!(out, "\nMQTT\n  {broker}, as {user}, below the topic {}{home_assistant}", mqtt.topic())
}

fn print_zones(config: &Config, out: &mut dyn Write) -> io::Result<()> {
    if config.installation.zones.is_empty() {
        return Ok(());
    }
    writeln!(out, "\nZones")?;
    let rows = config.installation.zones.iter().map(|zone| {
        let shape = match zone.shape.kind {
            ShapeKind::Line => "a line".into(),
            ShapeKind::Grid => format!("a grid of {} x {}", zone.shape.width, zone.shape.height),
            ShapeKind::Points => "points".into(),
        };
        [zone.name.clone(), zone.pixels().to_string(), zone.parts.len().to_string(), shape]
    });
    print_table(["zone", "pixels", "parts", "shape"], rows, out)
}

fn print_patch_sheet(config: &Config, patch: &Patch, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\nPatch sheet")?;
    let cells = |row: SheetRow| {
        let universes = if row.universe == row.last_universe {
            row.universe.to_string()
        } else {
            format!("{}-{}", row.universe, row.last_universe)
        };
        [
            row.label(),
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
    let with_light = config
        .installation
        .fixtures
        .iter()
        .filter(|fixture| fixture.settings.mode != FixtureMode::Dimmer);
    let lit_by_fixtures = BTreeSet::from_iter(
        with_light.flat_map(|fixture| fixture.pieces.clone()).map(|(chip, _)| chip),
    );
    let mut unpatched = config.installation.chips.iter().filter(|chip| {
        patch.universes_of(chip.index).is_empty() && !lit_by_fixtures.contains(&chip.index)
    });
    unpatched.try_for_each(|chip| {
        writeln!(out, "  Chip {:?} has no patch, so no console reaches it.", chip.name())
    })
}

fn print_currents(config: &Config, out: &mut dyn Write) -> io::Result<()> {
    let worst = |chip: &ChipSetup| chip.description.power.worst_milliamps(chip.levels());
    writeln!(out, "\nWorst-case current, with every LED at full")?;
    let rows = config.installation.chips.iter().map(|chip| {
        [
            chip.name().to_owned(),
            chip.settings.model.to_string(),
            chip.address.to_string(),
            format!("{:.2} mA", chip.description.power.led_milliamps + 1e-9),
            amperes(worst(chip)),
            chip.settings.max_milliamps.map_or("-".into(), |limit| amperes(limit.into())),
            match config.installation.supply_of(chip.index) {
                Some(supply) => format!("{:?}", supply.name),
                None => amperes(chip.most_milliamps() * SUPPLY_MARGIN),
            },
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
        "  In all {}, or {} within the chips' limits. A supply should have {SUPPLY_MARGIN} times its load.",
        total(&worst),
        total(&ChipSetup::most_milliamps)
    )
}

fn print_supplies(config: &Config, out: &mut dyn Write) -> io::Result<()> {
    if config.installation.supplies.is_empty() {
        return Ok(());
    }
    writeln!(out, "\nSupplies")?;
    let rows = config.installation.supplies.iter().map(|supply| {
        let (limit, idle) = (f64::from(supply.max_milliamps), supply.idle_milliamps);
        let share = ((limit - idle) / (supply.worst_milliamps - idle)).min(1.0);
        let chips = supply.chips.len().to_string();
        [
            supply.name.clone(),
            chips,
            amperes(supply.worst_milliamps),
            amperes(limit),
            format!("{:.0}%", 100.0 * share),
        ]
    });
    print_table(["supply", "chips", "worst case", "limit", "which it dims to"], rows, out)
}

fn amperes(milliamps: f64) -> String {
    if milliamps < 1e3 { format!("{milliamps:.0} mA") } else { format!("{:.1} A", milliamps / 1e3) }
}

fn print_frame_rates(
    config: &Config,
    wirings: &[BusWiring],
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "\nFrame rates, calculated from the clock")?;
    let mut advised_delay = None;
    for wiring in wirings {
        let BusWiring { settings: bus, on_wire, hz, .. } = wiring;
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
