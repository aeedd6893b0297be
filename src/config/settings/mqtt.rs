//! The table for an MQTT broker, and its URL.

use std::net::Ipv6Addr;

use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Secret, some_trimmed, trimmed};
use crate::base::host;

const MAX_URL_BYTES: usize = 1024;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = MqttConfig)]
pub struct Mqtt {
    /// Like `mqtt://broker:1883` or `mqtts://broker`. Without one, MQTT is off. A password in it is never sent back.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>)]
    pub url: Option<Secret>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub username: Option<String>,
    /// Never sent back. Left out, it stays as it is; an empty one removes it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(write_only)]
    pub password: Option<Secret>,
    /// A PEM file to trust in place of the system's authorities. Its path counts from the config's folder.
    #[serde(deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub ca_file: Option<String>,
    /// By default `lumabus/` and the machine's name.
    #[serde(deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub topic: Option<String>,
    /// Its `command` is obeyed too. An empty one is none.
    #[serde(deserialize_with = "trimmed")]
    pub group_topic: String,
    pub home_assistant: bool,
    #[serde(deserialize_with = "trimmed")]
    pub discovery_prefix: String,
}

impl Default for Mqtt {
    fn default() -> Self {
        Self {
            url: None,
            username: None,
            password: None,
            ca_file: None,
            topic: None,
            group_topic: "lumabus/all".into(),
            home_assistant: true,
            discovery_prefix: "homeassistant".into(),
        }
    }
}

impl Mqtt {
    /// `None` while MQTT is off.
    pub fn broker(&self) -> Option<Broker> {
        Broker::parse(&self.url.as_ref()?.0).ok()
    }

    pub fn topic(&self) -> String {
        self.topic.clone().unwrap_or_else(|| format!("lumabus/{}", host::machine()))
    }

    /// From its key or from the URL, as is the password.
    pub fn username(&self) -> Option<String> {
        self.username.clone().filter(|name| !name.is_empty()).or_else(|| self.broker()?.username)
    }

    pub fn password(&self) -> Option<Secret> {
        self.password
            .clone()
            .filter(|password| !password.0.is_empty())
            .or_else(|| self.broker()?.password)
    }

    /// The same with this password, which is then in no URL.
    pub fn with_password(&self, password: Option<Secret>) -> Self {
        Self {
            url: self.url.as_ref().map(|url| Secret(without_password(&url.0))),
            password,
            ..self.clone()
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Broker {
    pub uses_tls: bool,
    pub host: String,
    pub port: u16,
    pub username: Option<String>,
    pub password: Option<Secret>,
}

/// The scheme, the user, the password and the rest. People do not escape passwords, so one ends at the last `@`.
fn split(url: &str) -> Option<(&str, &str, Option<&str>, &str)> {
    let (scheme, rest) = url.trim().split_once("://")?;
    let (account, place) = rest.rsplit_once('@').unwrap_or(("", rest));
    let (user, password) =
        account.split_once(':').map_or((account, None), |(user, password)| (user, Some(password)));
    Some((scheme, user, password, place))
}

pub fn without_password(url: &str) -> String {
    match split(url) {
        Some((scheme, "", Some(_), place)) => format!("{scheme}://{place}"),
        Some((scheme, user, Some(_), place)) => format!("{scheme}://{user}@{place}"),
        _ => url.into(),
    }
}

impl Broker {
    /// An error never repeats the text, which may hold a password anywhere.
    pub fn parse(url: &str) -> Result<Self, &'static str> {
        let (scheme, user, password, place) =
            split(url).ok_or("it does not start with mqtt:// or mqtts://")?;
        let uses_tls = match &*scheme.to_ascii_lowercase() {
            _ if url.len() > MAX_URL_BYTES => return Err("it is too long"),
            "mqtt" | "tcp" => false,
            "mqtts" | "ssl" => true,
            _ => return Err("it does not start with mqtt:// or mqtts://"),
        };
        let place = place.strip_suffix('/').unwrap_or(place);
        if place.contains(['/', '?', '#']) {
            return Err("it goes on after the host and the port");
        }
        let (host, port) = match place.rsplit_once(':').filter(|(_, port)| !port.ends_with(']')) {
            Some((host, port)) => (
                host,
                port.parse()
                    .ok()
                    .filter(|port| *port > 0)
                    .ok_or("its port is not a number from 1 to 65535")?,
            ),
            None => (place, if uses_tls { 8883 } else { 1883 }),
        };
        let is_name = |host: &&str| {
            !host.is_empty()
                && host.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte))
        };
        let ipv6 = host
            .strip_prefix('[')
            .and_then(|host| host.strip_suffix(']'))
            .filter(|host| host.parse::<Ipv6Addr>().is_ok());
        let host = ipv6
            .or(Some(host).filter(is_name))
            .ok_or("its host is neither a name nor an address")?;
        let decoded = |text: &str| {
            Some(percent_decode_str(text).decode_utf8().unwrap_or(text.into()).into_owned())
                .filter(|text| !text.is_empty())
        };
        Ok(Self {
            uses_tls,
            host: host.into(),
            port,
            username: decoded(user),
            password: password.and_then(decoded).map(Secret),
        })
    }
}

/// Without the account.
impl std::fmt::Display for Broker {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (scheme, Self { host, port, .. }) =
            (if self.uses_tls { "mqtts" } else { "mqtt" }, self);
        if host.contains(':') {
            write!(f, "{scheme}://[{host}]:{port}")
        } else {
            write!(f, "{scheme}://{host}:{port}")
        }
    }
}
