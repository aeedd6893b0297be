//! `lumabus diagnose`: the open and shorted LEDs of the matrices.

use std::error::Error;
use std::io::Write;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use super::client::Client;
use super::{Outcome, Place};
use crate::base::clock::Clock;
use crate::base::fields::suggest;
use crate::chips::Diagnosis;
use crate::config::{ChipSetup, Config};
use crate::output::{self, BusWiring, Chip, Device};

/// Goes through the server if one is running, since it owns the chips. Otherwise it opens the bus,
/// and leaves the chip dark: a picture from an earlier run cannot be read back.
pub fn diagnose(names: &[String], place: &Place, out: &mut dyn Write) -> Outcome {
    let config = place.file.load()?.with_default_listen(place.listen);
    let find = |name: &String| {
        let unknown = || {
            format!(
                "there is no chip named {name:?}; {}",
                suggest(name, config.installation.chips.iter().map(|chip| chip.name()))
            )
        };
        config.installation.chips.iter().find(|chip| chip.name() == name).ok_or_else(unknown)
    };
    let matrices =
        config.installation.chips.iter().filter(|chip| chip.settings.model.grid.is_some());
    let chips: Vec<_> = if names.is_empty() {
        matrices.collect()
    } else {
        names.iter().map(find).collect::<Result<_, _>>()?
    };
    if chips.is_empty() {
        return Err("the config has no matrix, and strips cannot find broken LEDs".into());
    }

    let client = Client::for_server_of(&config, place, Some(Duration::from_secs(15)));
    let mut all_sound = true;
    for chip in chips {
        let escaped: String = chip.name().bytes().map(|byte| format!("%{byte:02X}")).collect();
        let outcome = client.request("POST", &format!("/api/v1/chips/{escaped}/diagnose"), "");
        let outcome = outcome.and_then(|body| {
            body.map_or_else(
                || diagnose_directly(&config, chip),
                |body| Ok(serde_json::from_str(&body)?),
            )
        });
        all_sound &= outcome.as_ref().is_ok_and(|found| *found == Diagnosis::default());
        writeln!(
            out,
            "{}: {}",
            chip.name(),
            outcome.map_or_else(|error| error.to_string(), |found| describe(&found))
        )?;
    }
    Ok(if all_sound { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn diagnose_directly(config: &Config, setup: &Arc<ChipSetup>) -> Result<Diagnosis, Box<dyn Error>> {
    if setup.settings.model.grid.is_none() {
        return Err("strips cannot find broken LEDs".into());
    }
    let bus = BusWiring::of_all(config, output::SYSFS.as_ref()).swap_remove(setup.bus);
    let i2c = Device::of_bus(config, &bus.settings).open()?;
    let mut chip = Chip::on_bus(setup.clone(), i2c, bus.max_write, Clock::real());
    chip.start()?;
    let found = chip.diagnose();
    Ok(chip.shut_down().and(found)?)
}

fn describe(Diagnosis { open, short }: &Diagnosis) -> String {
    let open = open.iter().map(|led| format!("{led} is open"));
    let broken: Vec<_> = open.chain(short.iter().map(|led| format!("{led} is shorted"))).collect();
    if broken.is_empty() { "no broken LEDs".into() } else { broken.join(", ") }
}
