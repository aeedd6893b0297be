//! The tables that group chips: zones and supplies.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{is_default, one, some_trimmed, trimmed};
use crate::base::fields::keyword_enum;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = SupplyConfig)]
pub struct Supply {
    #[serde(deserialize_with = "trimmed")]
    pub name: String,
    /// Its chips are dimmed alike, so that together they draw no more.
    pub max_milliamps: u32,
    pub chips: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = ZoneConfig)]
pub struct Zone {
    #[serde(deserialize_with = "trimmed")]
    pub name: String,
    /// In wiring order.
    pub parts: Vec<ZonePart>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub grid: Option<Grid>,
    /// In place of `grid`, a file in the state folder's `layouts`.
    #[serde(default, deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub layout: Option<String>,
    /// The one to take from a file that has several.
    #[serde(default, deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub model: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = ZonePartConfig)]
pub struct ZonePart {
    #[serde(deserialize_with = "trimmed")]
    pub chip: String,
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub first_pixel: usize,
    /// By default, to the chip's last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pixels: Option<usize>,
    /// The zone runs through them from the last to the first.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reverse: bool,
}

keyword_enum! {
    /// Where the first one is, seen from the front.
    #[derive(Default)]
    Corner {
        #[default]
        TopLeft = "top-left",
        TopRight = "top-right",
        BottomLeft = "bottom-left",
        BottomRight = "bottom-right",
    }
}

keyword_enum! {
    /// What the wiring runs along.
    #[derive(Default)]
    Runs {
        #[default]
        Rows = "rows",
        Columns = "columns",
    }
}

/// In a wall of `panels`, the size is the whole wall's and the wiring is each panel's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = GridConfig)]
pub struct Grid {
    pub width: usize,
    pub height: usize,
    #[serde(default)]
    pub start: Corner,
    #[serde(default)]
    pub runs: Runs,
    /// Every second run goes back.
    #[serde(default)]
    pub zigzag: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub panels: Option<Panels>,
}

/// Equal panels, and the order in which the wiring goes through them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = PanelsConfig)]
pub struct Panels {
    #[serde(default = "one")]
    pub across: usize,
    #[serde(default = "one")]
    pub down: usize,
    #[serde(default)]
    pub start: Corner,
    #[serde(default)]
    pub runs: Runs,
    #[serde(default)]
    pub zigzag: bool,
}

fn is_one(number: &usize) -> bool {
    *number == 1
}
