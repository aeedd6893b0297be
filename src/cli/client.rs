//! Talks to the server that runs on this machine, for `lumabus health` and others.

use std::error::Error;
use std::io::{ErrorKind, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::process::ExitCode;
use std::time::Duration;

use serde_json::Value;

use super::{Outcome, Place};
use crate::config::Config;
use crate::control::store::Store;

pub struct Client {
    agent: ureq::Agent,
    address: SocketAddr,
    token: Option<String>,
}

impl Client {
    pub fn for_server_of(config: &Config, place: &Place, timeout: Option<Duration>) -> Self {
        let token =
            config.token().map(str::to_owned).or_else(|| Store::token_in(&place.state_dir()));
        Self { token, ..Self::new(config.settings.http.listen, timeout) }
    }

    fn new(mut address: SocketAddr, timeout: Option<Duration>) -> Self {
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
            .timeout_global(timeout)
            .build()
            .into();
        Self { agent, address, token: None }
    }

    /// The body of a success, or `None` if no server is listening.
    pub fn request(
        &self,
        method: &str,
        path: &str,
        body: &str,
    ) -> Result<Option<String>, Box<dyn Error>> {
        let request = ureq::http::Request::builder()
            .method(method)
            .uri(format!("http://{}{path}", self.address));
        let request = self.token.iter().fold(request, |request, token| {
            request.header("Authorization", format!("Bearer {token}"))
        });
        let mut response = match self.agent.run(request.body(body)?) {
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
    let client = Client::new(address, Some(Duration::from_secs(3)));
    writeln!(
        out,
        "{}",
        client
            .request("GET", "/healthz", "")?
            .ok_or_else(|| format!("no server is listening at {}", client.address))?
    )?;
    Ok(ExitCode::SUCCESS)
}
