//! Every supported chip: its driver, and the model of it that the simulator runs.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use utoipa::openapi::schema::{ObjectBuilder, Type};
use utoipa::openapi::{RefOr, Schema};

use crate::chips::{Model, is31fl3756, is32fl37xx, is375x};
use crate::sim::{self, Device};
use crate::units::keyword_form;

pub const MODELS: &[Kind] = &[
    Kind::new(&is375x::IS3752, sim::is375x::is3752),
    Kind::new(&is375x::IS3750, sim::is375x::is3750),
    Kind::new(&is31fl3756::IS31FL3756, sim::is31fl3756::is31fl3756),
    Kind::new(&is32fl37xx::IS32FL3738, sim::is32fl37xx::is32fl3738),
    Kind::new(&is32fl37xx::IS32FL3740, sim::is32fl37xx::is32fl3740),
];

/// A chip model, as the config names it.
#[derive(Clone, Copy, Debug)]
pub struct Kind {
    model: &'static Model,
    pub simulate: fn() -> Box<dyn Device>,
}

impl Kind {
    const fn new(model: &'static Model, simulate: fn() -> Box<dyn Device>) -> Self {
        Self { model, simulate }
    }
}

impl std::ops::Deref for Kind {
    type Target = Model;

    fn deref(&self) -> &Model {
        self.model
    }
}

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.name.to_uppercase())
    }
}

impl FromStr for Kind {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = keyword_form(text);
        MODELS.iter().copied().find(|kind| kind.name == name).ok_or_else(|| {
            let names: Vec<_> = MODELS.iter().map(|kind| kind.name).collect();
            format!("{text:?} is not a known model, expected one of: {}", names.join(", "))
        })
    }
}

impl Serialize for Kind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name)
    }
}

impl<'de> Deserialize<'de> for Kind {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

impl utoipa::PartialSchema for Kind {
    fn schema() -> RefOr<Schema> {
        let names = MODELS.iter().map(|kind| kind.name);
        ObjectBuilder::new().schema_type(Type::String).enum_values(Some(names)).into()
    }
}

impl utoipa::ToSchema for Kind {
    fn name() -> std::borrow::Cow<'static, str> {
        "ModelName".into()
    }
}
