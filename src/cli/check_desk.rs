//! What `lumabus check` says of fixtures and triggers.

use std::io::{self, Write};

use super::print_table;
use crate::config::Config;
use crate::config::settings::{FixtureMode, Trigger};
use crate::input::fastest_strobe;
use crate::output::BusWiring;

pub fn print_fixtures(
    config: &Config,
    wirings: &[BusWiring],
    out: &mut dyn Write,
) -> io::Result<()> {
    if config.installation.fixtures.is_empty() {
        return Ok(());
    }
    writeln!(out, "\nFixtures, with rates calculated from the clock")?;
    let rows = config.installation.fixtures.iter().map(|fixture| {
        let (fps, slots, mode) = (
            BusWiring::full_change_fps(wirings, config, fixture),
            fixture.slots(),
            fixture.settings.mode,
        );
        [
            fixture.label().into(),
            fixture.target.to_string(),
            mode.name().to_lowercase(),
            format!("{0}/{1} to {0}/{2}", fixture.universe(), slots.start + 1, slots.end),
            format!("{fps:.1} fps"),
            if mode == FixtureMode::Effects {
                format!("{:.1} Hz", fastest_strobe(fps))
            } else {
                "-".into()
            },
        ]
    });
    print_table(
        ["fixture", "of", "mode", "universe/channel", "dimmer fade", "fastest strobe"],
        rows,
        out,
    )
}

pub fn print_triggers(config: &Config, out: &mut dyn Write) -> io::Result<()> {
    if config.settings.trigger.is_empty() {
        return Ok(());
    }
    writeln!(out, "\nTriggers")?;
    let cause = |trigger: &Trigger| match (trigger.address(), &trigger.osc, &trigger.art_trigger) {
        (Some((universe, slot)), ..) => format!(
            "{universe}/{} from {} to {}",
            slot + 1,
            trigger.range().start(),
            trigger.range().end()
        ),
        (_, Some(address), _) => {
            format!("OSC {}{address}", if trigger.fader { "fader " } else { "" })
        }
        (.., keys) => format!("ArtTrigger {:?}", keys.as_deref().unwrap_or_default()),
    };
    let rows = config.settings.trigger.iter().map(|trigger| {
        [cause(trigger), serde_json::Value::from(trigger.command.clone()).to_string()]
    });
    print_table(["set off by", "command"], rows, out)
}
