//! Reads typed values out of what users wrote, and collects every fault rather than the first.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;

use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_path_to_error::Segment;

/// More faults than this help nobody, and finding them takes time.
const MAX_FAULTS: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Key(String),
    Index(usize),
}

/// The way to a value, written like `chip[0].address`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Field(pub Vec<Part>);

impl Field {
    pub fn named(key: &str) -> Self {
        Self::default().key(key)
    }

    pub fn key(&self, key: &str) -> Self {
        Self([&self.0[..], &[Part::Key(key.to_owned())]].concat())
    }

    pub fn index(&self, index: usize) -> Self {
        Self([&self.0[..], &[Part::Index(index)]].concat())
    }

    pub fn within<'a>(&self, tree: &'a mut Value) -> Option<&'a mut Value> {
        self.0.iter().try_fold(tree, |value, part| match part {
            Part::Key(key) => value.get_mut(key),
            Part::Index(index) => value.get_mut(index),
        })
    }
}

impl Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(depth, part)| match part {
            Part::Key(key) if depth == 0 => write!(f, "{}", key.escape_debug()),
            Part::Key(key) => write!(f, ".{}", key.escape_debug()),
            Part::Index(index) => write!(f, "[{index}]"),
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub field: Field,
    pub cause: String,
    pub remedy: String,
}

impl Fault {
    pub fn new(field: Field, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { field, cause: cause.into(), remedy: remedy.into() }
    }
}

#[derive(Debug, Default)]
pub struct Faults(pub Vec<Fault>);

impl Faults {
    /// A field gets one fault: any later one only follows from the first.
    pub fn add(&mut self, field: Field, cause: impl Into<String>, remedy: impl Into<String>) {
        if !self.is_full() && !self.concern(&field) {
            self.0.push(Fault::new(field, cause, remedy));
        }
    }

    /// Whether there is a fault in `field` or inside it.
    pub fn concern(&self, field: &Field) -> bool {
        self.0.iter().any(|fault| fault.field.0.starts_with(&field.0))
    }

    pub fn is_full(&self) -> bool {
        self.0.len() >= MAX_FAULTS
    }

    /// `value` if nothing was at fault.
    pub fn or<T>(self, value: Option<T>) -> Result<T, Vec<Fault>> {
        value.filter(|_| self.0.is_empty()).ok_or(self.0)
    }

    pub fn within<T: PartialOrd + Display>(
        &mut self,
        field: Field,
        value: T,
        range: RangeInclusive<T>,
    ) -> bool {
        let inside = range.contains(&value);
        if !inside {
            let remedy = format!("use a value from {} to {}", range.start(), range.end());
            self.add(field, format!("{value} is out of range"), remedy);
        }
        inside
    }

    /// Whether there are `count` values, each in the `range`.
    pub fn list_within(
        &mut self,
        field: Field,
        values: &[f64],
        count: usize,
        range: RangeInclusive<f64>,
    ) -> bool {
        if values.len() != count {
            self.add(field, format!("{} values do not fit", values.len()), format!("give {count}"));
            return false;
        }
        let outside = values
            .iter()
            .enumerate()
            .filter(|(index, value)| !self.within(field.index(*index), **value, range.clone()));
        outside.count() == 0
    }

    /// The place of `value` among the `choices` that a register offers.
    pub fn choose(&mut self, field: Field, value: f64, choices: &[f64]) -> u8 {
        if let Some(place) = choices.iter().position(|choice| (choice - value).abs() < 1e-6) {
            return place as u8;
        }
        let below = choices.iter().copied().filter(|choice| *choice < value).reduce(f64::max);
        let above = choices.iter().copied().filter(|choice| *choice > value).reduce(f64::min);
        let nearest: Vec<_> = [below, above].into_iter().flatten().map(|c| c.to_string()).collect();
        let remedy = format!("the nearest it can take: {}", nearest.join(" or "));
        self.add(field, format!("the chip cannot take {value}"), remedy);
        0
    }

    /// Reads a table, dropping each faulty key so as to find the next. `other_keys` are also valid
    /// in this table, and are offered for misspellings. `None` if a required key is lacking.
    pub fn read<T: DeserializeOwned>(
        &mut self,
        at: &Field,
        mut table: Value,
        other_keys: &[&str],
    ) -> Option<T> {
        while !self.is_full() {
            let error = match serde_path_to_error::deserialize(&table) {
                Ok(value) => return Some(value),
                Err(error) => error,
            };
            let inside: Vec<_> = error.path().iter().filter_map(part_of).collect();
            let field = Field([&at.0[..], &inside].concat());
            self.explain(field, &error.inner().to_string(), other_keys);
            remove_innermost_key(&mut table, &inside)?;
        }
        None
    }

    /// Turns one of serde's messages into a cause and a remedy.
    fn explain(&mut self, field: Field, message: &str, other_keys: &[&str]) {
        let (found, expected) = message.rsplit_once(", expected ").unwrap_or((message, ""));
        if let Some(key) = message.strip_prefix("missing field ") {
            let key = key.trim_matches('`');
            self.add(field.key(key), format!("`{key}` is missing"), format!("add `{key}` here"));
        } else if let (true, Some(Part::Key(key))) =
            (message.starts_with("unknown field "), field.0.last())
        {
            let own = expected.split('`').skip(1).step_by(2);
            let remedy = suggest(key, other_keys.iter().copied().chain(own));
            let cause = format!("unknown key `{}`", key.escape_debug());
            self.add(field, cause, remedy);
        } else {
            let cause = match found.split_once(": ") {
                Some(("invalid type" | "invalid value", value)) => {
                    format!("{value} does not fit here")
                }
                _ => found.to_owned(),
            };
            let remedy = match expected {
                "f32" | "f64" | "u8" | "u16" | "u32" | "u64" | "usize" | "i32"
                    if has_decimal_comma(found) =>
                {
                    let whole = "write a whole number with no separator and no quotes";
                    if expected.starts_with('f') {
                        "write a decimal point, not a comma, and no quotes"
                    } else {
                        whole
                    }
                    .into()
                }
                _ if message.contains("socket address") => {
                    format!(
                        "use an IP address and a port in quotes, like \"0.0.0.0:{}\"",
                        usual_port(&field)
                    )
                }
                "" => "correct the value".into(),
                expected => format!("use {}", in_plain_words(expected)),
            };
            self.add(field, cause, remedy);
        }
    }
}

/// What to do about a `name` that is not among the `known`.
pub fn suggest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<_> = known.into_iter().collect();
    let name: String = name.chars().take(64).flat_map(char::to_lowercase).collect();
    let likeness = |other: &str| strsim::jaro_winkler(&name, &other.to_lowercase());
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(best) if likeness(best) > 0.8 => format!("did you mean `{}`?", best.escape_debug()),
        Some(_) => {
            let some: Vec<_> =
                known.iter().take(40).map(|k| k.escape_debug().to_string()).collect();
            format!("use one of: {}", some.join(", "))
        }
        None => "there is none to choose from: add it first".into(),
    }
}

/// Whether a comma stands between two digits.
pub fn has_decimal_comma(text: &str) -> bool {
    text.as_bytes()
        .windows(3)
        .any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit())
}

fn usual_port(listen: &Field) -> u16 {
    match listen.0.first() {
        Some(Part::Key(table)) if table == "artnet" => 6454,
        Some(Part::Key(table)) if table == "sacn" => 5568,
        Some(Part::Key(table)) if table == "ddp" => 4048,
        Some(Part::Key(table)) if table == "multisync" => 32320,
        Some(Part::Key(table)) if table == "osc" => 8000,
        _ => 8080,
    }
}

fn in_plain_words(expected: &str) -> &str {
    match expected {
        "u8" => "a whole number from 0 to 255, without quotes",
        "u16" => "a whole number from 0 to 65535, without quotes",
        "u32" | "u64" | "usize" => "a whole number that is not negative, without quotes or a unit",
        "i32" => "a whole number, without quotes",
        "f32" | "f64" => "a number, without quotes or a unit",
        "a boolean" => "true or false, without quotes",
        "a string" => "text in quotes",
        "a sequence" => "a list",
        "struct Led" | "struct Led with 2 elements" => "a pair [SW, CS]",
        other if other.starts_with("struct ") => "a table of keys and values",
        other => other,
    }
}

fn part_of(segment: &Segment) -> Option<Part> {
    match segment {
        Segment::Seq { index } => Some(Part::Index(*index)),
        Segment::Map { key } => Some(Part::Key(key.clone())),
        Segment::Enum { .. } | Segment::Unknown => None,
    }
}

fn remove_innermost_key(table: &mut Value, path: &[Part]) -> Option<Value> {
    let depth = path.iter().rposition(|part| matches!(part, Part::Key(_)))?;
    let parent = Field(path[..depth].to_vec()).within(table)?;
    let Part::Key(key) = &path[depth] else { return None };
    parent.as_object_mut()?.shift_remove(key)
}

/// Declares an enum that users write as one word, in any case and with stray spaces.
macro_rules! keyword_enum {
    ($(#[$meta:meta])* $name:ident { $($(#[$about:meta])* $variant:ident = $word:tt,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, utoipa::ToSchema)]
        pub enum $name { $($(#[$about])* #[serde(rename = $word)] $variant,)+ }

        impl std::str::FromStr for $name {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                match $crate::base::units::keyword_form(text).as_str() {
                    $($word => Ok(Self::$variant),)+
                    _ => Err(format!("{text:?} is unknown, expected one of: {}", [$($word),+].join(", "))),
                }
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use keyword_enum;
