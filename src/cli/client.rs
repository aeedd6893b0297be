//! `lumabus health` and `lumabus diagnose`, which talk to the server that runs on this machine.

use std::error::Error;
use std::io::{ErrorKind, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use serde_json::Value;

use super::{Outcome, Place};
use crate::bus::{Chip, Device};
use crate::chips::Diagnosis;
use crate::clock::Clock;
use crate::config::{ChipSetup, Config};
use crate::fields::suggest;
use crate::server::default_state_dir;
use crate::sim::SimBus;
use crate::store::Store;

struct Client {
    agent: ureq::Agent,
    address: SocketAddr,
}

impl Client {
    fn new(mut address: SocketAddr, timeout: Duration) -> Self {
        if address.ip().is_unspecified() {
            address.set_ip(if address.is_ipv4() {
                Ipv4Addr::LOCALHOST.into()
            } else {
                Ipv6Addr::LOCALHOST.into()
            });
        }
        let agent = ureq::Agent::config_builder()
            .proxy(None)
            .http_status_as_error(false)
            .timeout_global(Some(timeout))
            .build()
            .into();
        Self { agent, address }
    }

    /// The body of a success, or `None` if no server is listening.
    fn request(
        &self,
        method: &str,
        path: &str,
        token: Option<&str>,
    ) -> Result<Option<String>, Box<dyn Error>> {
        let request = ureq::http::Request::builder()
            .method(method)
            .uri(format!("http://{}{path}", self.address));
        let request = token.into_iter().fold(request, |request, token| {
            request.header("Authorization", format!("Bearer {token}"))
        });
        let mut response = match self.agent.run(request.body("")?) {
            Err(ureq::Error::Io(error)) if error.kind() == ErrorKind::ConnectionRefused => {
                return Ok(None);
            }
            response => response.map_err(|error| {
                format!("the server at {} does not answer: {error}", self.address)
            })?,
        };
        let body = response.body_mut().read_to_string()?;
        if response.status().is_success() {
            return Ok(Some(body));
        }
        let problem: Value = serde_json::from_str(&body).unwrap_or_default();
        Err(problem["detail"]
            .as_str()
            .map_or_else(
                || format!("{} answers {}", self.address, response.status()),
                str::to_owned,
            )
            .into())
    }
}

pub fn health(place: &Place, out: &mut dyn Write) -> Outcome {
    // A server runs on when its file is spoiled, and is healthy all the same.
    let address = place
        .file
        .load()
        .or_else(|_| Config::demo())?
        .with_default_listen(place.listen)
        .settings
        .http
        .listen;
    let client = Client::new(address, Duration::from_secs(3));
    writeln!(
        out,
        "{}",
        client
            .request("GET", "/healthz", None)?
            .ok_or_else(|| format!("no server is listening at {}", client.address))?
    )?;
    Ok(ExitCode::SUCCESS)
}

/// Goes through the server if one is running, since it owns the chips. Otherwise it opens the bus,
/// and leaves the chip dark: a picture from an earlier run cannot be read back.
pub fn diagnose(names: &[String], place: &Place, out: &mut dyn Write) -> Outcome {
    let config = place.file.load()?.with_default_listen(place.listen);
    let find = |name: &String| {
        let unknown = || {
            format!(
                "there is no chip named {name:?}; {}",
                suggest(name, config.chips.iter().map(|chip| chip.name()))
            )
        };
        config.chips.iter().find(|chip| chip.name() == name).ok_or_else(unknown)
    };
    let matrices = config.chips.iter().filter(|chip| chip.settings.model.grid.is_some());
    let chips: Vec<_> = if names.is_empty() {
        matrices.collect()
    } else {
        names.iter().map(find).collect::<Result<_, _>>()?
    };
    if chips.is_empty() {
        return Err("the config has no matrix, and strips cannot find broken LEDs".into());
    }

    let client = Client::new(config.settings.http.listen, Duration::from_secs(15));
    let stored_token = || {
        Store::token_in(
            &place.state_dir.clone().unwrap_or_else(|| default_state_dir(place.file.path())),
        )
    };
    let token = config.token().map(str::to_owned).or_else(stored_token);
    let mut all_sound = true;
    for chip in chips {
        let escaped: String = chip.name().bytes().map(|byte| format!("%{byte:02X}")).collect();
        let outcome =
            client.request("POST", &format!("/api/v1/chips/{escaped}/diagnose"), token.as_deref());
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
    let bus = &config.settings.bus[setup.bus];
    let simulated = SimBus::from_config(config, &bus.name).filter(|_| bus.is_simulated());
    let device =
        simulated.map_or_else(|| Device::Linux(bus.device.clone().into()), Device::Simulated);
    let mut chip = Chip::on_port(setup.clone(), device.open()?, Clock::real());
    chip.start()?;
    let found = chip.diagnose();
    Ok(chip.shut_down().and(found)?)
}

fn describe(Diagnosis { open, short }: &Diagnosis) -> String {
    let open = open.iter().map(|led| format!("{led} is open"));
    let broken: Vec<_> = open.chain(short.iter().map(|led| format!("{led} is shorted"))).collect();
    if broken.is_empty() { "no broken LEDs".into() } else { broken.join(", ") }
}
