//! The tables for a lighting desk: fixtures, triggers and OSC.

use std::net::{Ipv4Addr, SocketAddr};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use utoipa::ToSchema;

use super::{first_universe, is_default, one, some_trimmed};
use crate::base::fields::keyword_enum;
use crate::base::units::Universe;

keyword_enum! {
    /// With 1, 5 or 13 channels.
    #[derive(Default)]
    FixtureMode {
        Dimmer = "dimmer",
        Color = "color",
        #[default]
        Effects = "effects",
    }
}

keyword_enum! {
    /// What consoles may do by RDM. `read` allows discovery, GET and identify.
    RdmAccess { Off = "off", Read = "read", Write = "write", }
}

/// For a `zone` or a `chip`, and with neither for everything.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = FixtureConfig)]
pub struct Fixture {
    /// Its name in consoles. By default, the zone's or the chip's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    #[serde(default, deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub zone: Option<String>,
    #[serde(default, deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub chip: Option<String>,
    #[serde(default = "first_universe")]
    pub universe: Universe,
    #[serde(default = "one")]
    pub channel: usize,
    #[serde(default)]
    pub mode: FixtureMode,
    /// What the effect `text` shows.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
}

/// It has one of `universe` with `channel`, `osc`, and `art_trigger`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = TriggerConfig)]
pub struct Trigger {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub universe: Option<Universe>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub channel: Option<usize>,
    /// The lowest level that fires it, by default 128, or 0 where `to` is below that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub from: Option<u8>,
    /// The highest, 255 by default.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<u8>,
    /// An address, like `/go`.
    #[serde(default, deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub osc: Option<String>,
    /// The OSC message's number, from 0 to 1, is the `brightness` of a `master` or `zone` command.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fader: bool,
    /// The key and the subkey.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<u16>>, min_items = 2, max_items = 2)]
    pub art_trigger: Option<Vec<u8>>,
    /// As on the WebSocket. It may change light or playback.
    #[schema(value_type = std::collections::HashMap<String, Value>)]
    pub command: Map<String, Value>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = OscConfig)]
pub struct Osc {
    pub enabled: bool,
    #[schema(value_type = String)]
    pub listen: SocketAddr,
}

impl Default for Osc {
    fn default() -> Self {
        Self { enabled: false, listen: (Ipv4Addr::UNSPECIFIED, 8000).into() }
    }
}

impl Trigger {
    /// The levels that fire it.
    pub fn range(&self) -> std::ops::RangeInclusive<u8> {
        let from = if self.to.is_some_and(|to| to < 128) { 0 } else { 128 };
        self.from.unwrap_or(from)..=self.to.unwrap_or(u8::MAX)
    }

    /// Its universe and its slot, if it is a channel's.
    pub fn address(&self) -> Option<(Universe, usize)> {
        Some((self.universe?, self.channel?.checked_sub(1)?))
    }
}
