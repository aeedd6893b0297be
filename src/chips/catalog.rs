//! Every supported chip.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use utoipa::openapi::schema::{ObjectBuilder, Type};
use utoipa::openapi::{RefOr, Schema};

use super::{Model, is31fl3756, is32fl37xx, is375x};
use crate::base::units::keyword_form;

pub const MODELS: &[ChipModel] = &[
    ChipModel(&is375x::IS3752),
    ChipModel(&is375x::IS3750),
    ChipModel(&is31fl3756::IS31FL3756),
    ChipModel(&is32fl37xx::IS32FL3738),
    ChipModel(&is32fl37xx::IS32FL3740),
];

/// A chip model, as the config names it.
#[derive(Clone, Copy, Debug)]
pub struct ChipModel(&'static Model);

impl std::ops::Deref for ChipModel {
    type Target = Model;

    fn deref(&self) -> &Model {
        self.0
    }
}

impl PartialEq for ChipModel {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Display for ChipModel {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.name.to_uppercase())
    }
}

impl FromStr for ChipModel {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = keyword_form(text);
        MODELS.iter().copied().find(|kind| kind.name == name).ok_or_else(|| {
            let names: Vec<_> = MODELS.iter().map(|kind| kind.name).collect();
            format!("{text:?} is not a known model, expected one of: {}", names.join(", "))
        })
    }
}

impl Serialize for ChipModel {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name)
    }
}

impl<'de> Deserialize<'de> for ChipModel {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

impl utoipa::PartialSchema for ChipModel {
    fn schema() -> RefOr<Schema> {
        let names = MODELS.iter().map(|kind| kind.name);
        ObjectBuilder::new().schema_type(Type::String).enum_values(Some(names)).into()
    }
}

impl utoipa::ToSchema for ChipModel {
    fn name() -> std::borrow::Cow<'static, str> {
        "ModelName".into()
    }
}
