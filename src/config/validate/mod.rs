//! Checks a tree of values, and makes a [`Config`] of it or lists all its faults.

mod desk;
mod hardware;
mod network;
mod patches;
mod shows;
mod zones;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub use desk::is_osc_address;
pub use hardware::is_i2c_device;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::settings::{self, Bus, Chip, LONGEST_DELAY_MS, Output, Settings, Supply, VERSION, Zone};
use super::{ChipSetup, Config, Installation, whole_file};
use crate::base::fields::{Fault, Faults, Field, suggest};

const MAX_BUSES: usize = 64;
const MAX_CHIPS: usize = 1024;
const MAX_PATCHES: usize = 4096;
const MAX_SUPPLIES: usize = 256;
const MAX_ZONES: usize = 256;
const MAX_FIXTURES: usize = 256;
const MAX_TRIGGERS: usize = 256;
const MAX_NAME_CHARS: usize = 64;
const MAX_PLAYLISTS: usize = 100;
const MAX_TIMETABLE_ROWS: usize = 100;
const TABLES: [&str; 21] = [
    "version",
    "http",
    "artnet",
    "sacn",
    "ddp",
    "input",
    "output",
    "bus",
    "chip",
    "supply",
    "zone",
    "patch",
    "fixture",
    "trigger",
    "osc",
    "player",
    "playlist",
    "site",
    "timetable",
    "multisync",
    "mqtt",
];

/// The tables of one kind. One that could not be read is `None`, so the others keep their numbers,
/// and its name is still known so that what refers to it is not blamed as well.
struct List<T> {
    at: Field,
    tables: Vec<Option<T>>,
    names: Vec<String>,
    /// The first table of each name.
    places: HashMap<String, usize>,
}

impl<T> List<T> {
    fn new(at: Field, tables: Vec<Option<T>>, names: Vec<String>) -> Self {
        let places = names.iter().cloned().zip(0..names.len()).rev().collect();
        Self { at, tables, names, places }
    }

    /// Of tables that have been checked before.
    fn sound(key: &str, tables: &[T], name: impl Fn(&T) -> &str) -> Self
    where
        T: Clone,
    {
        let names = tables.iter().map(|table| name(table).to_owned()).collect();
        Self::new(Field::named(key), tables.iter().cloned().map(Some).collect(), names)
    }

    fn iter(&self) -> impl Iterator<Item = (Field, &T)> {
        self.tables
            .iter()
            .enumerate()
            .filter_map(|(index, table)| Some((self.at.index(index), table.as_ref()?)))
    }

    fn find(&self, name: &str, at: Field, faults: &mut Faults) -> Option<usize> {
        let found = self.places.get(name).copied();
        // It may mean a table whose own name could not be read.
        if found.is_none() && !self.places.contains_key("") && !faults.is_full() {
            let remedy = suggest(name, self.names.iter().map(String::as_str));
            faults.add(at, format!("there is no {} named {name:?}", self.at), remedy);
        }
        found
    }

    fn check_names(&self, faults: &mut Faults) {
        for (index, name) in
            self.names.iter().enumerate().filter(|(index, _)| self.tables[*index].is_some())
        {
            let at = self.at.index(index).key("name");
            check_name(at.clone(), name, faults);
            if self.places[name] < index {
                faults.add(
                    at,
                    format!("another {} is named {name:?} too", self.at),
                    "give each its own name",
                );
            }
        }
    }

    fn whole(self) -> Option<Vec<T>> {
        self.tables.into_iter().collect()
    }
}

/// The chips, for the tables that name them.
struct Chips<'a> {
    list: &'a List<Chip>,
    setups: &'a [Option<Arc<ChipSetup>>],
}

impl Chips<'_> {
    fn find(&self, name: &str, at: Field, faults: &mut Faults) -> Option<&ChipSetup> {
        self.setups[self.list.find(name, at, faults)?].as_deref()
    }
}

/// The config's installation with its zones in the shapes that `layouts` gives.
pub fn lay_out(config: &Config, layouts: zones::Layouts) -> Result<Installation, Vec<Fault>> {
    let (Config { settings, installation, .. }, mut faults) = (config, Faults::default());
    let setups = Vec::from_iter(installation.chips.iter().cloned().map(Some));
    let chips =
        Chips { list: &List::sound("chip", &settings.chip, |chip| &chip.name), setups: &setups };
    let (zones, patches) = (
        List::sound("zone", &settings.zone, |zone| &zone.name),
        List::sound("patch", &settings.patch, |_| ""),
    );
    let setups = zones::set_up_zones(&zones, &chips, layouts, &mut faults);
    let patches = patches::specify_patches(&patches, &chips, (&zones, &setups), &mut faults);
    let fixtures = List::sound("fixture", &settings.fixture, |_| "");
    let fixtures = desk::set_up_fixtures(&fixtures, &chips, (&zones, &setups), &mut faults);
    let watched = installation.watched.clone();
    let (chips, supplies) = (installation.chips.clone(), installation.supplies.clone());
    let (zones, overlaps) = (faults.or(setups.into_iter().collect())?, Vec::new());
    Ok(Installation { chips, supplies, zones, patches, fixtures, watched, overlaps }
        .with_overlaps_found())
}

pub fn validate(mut tree: Value) -> Result<Config, Vec<Fault>> {
    normalise(&mut tree);
    validate_as_it_is(tree)
}

pub fn validate_as_it_is(tree: Value) -> Result<Config, Vec<Fault>> {
    let Value::Object(mut tree) = tree else {
        return Err(vec![whole_file(
            "the config is not a table of keys and values",
            "send a JSON object",
        )]);
    };
    if let Some(version) = tree.get("version").filter(|version| **version != VERSION) {
        let remedy = if version.is_number() {
            format!(
                "this release reads `version = {VERSION}`; a later format needs a later lumabus"
            )
        } else {
            format!("write `version = {VERSION}`, without quotes")
        };
        return Err(vec![Fault::new(
            Field::named("version"),
            format!("format version {version} is unknown"),
            remedy,
        )]);
    }
    let mut faults = Faults::default();
    let config = read_all(&mut tree, &mut faults);
    faults.or(config)
}

/// In JSON, `null` means the same as leaving the key out, and 30.0 is not told from 30.
pub fn normalise(value: &mut Value) {
    match value {
        Value::Object(table) => {
            table.retain(|_, value| !value.is_null());
            table.values_mut().for_each(normalise);
        }
        Value::Array(values) => values.iter_mut().for_each(normalise),
        Value::Number(number) => {
            if let Some(whole) =
                number.as_f64().filter(|float| float.fract() == 0.0 && float.abs() < 1e15)
            {
                *number = (whole as i64).into();
            }
        }
        _ => {}
    }
}

fn read_all(tree: &mut Map<String, Value>, faults: &mut Faults) -> Option<Config> {
    for key in tree.keys().filter(|key| !TABLES.contains(&key.as_str())) {
        faults.add(
            Field::named(key),
            format!("unknown key `{}`", key.escape_debug()),
            suggest(key, TABLES),
        );
    }
    let (http, artnet, input) =
        (table(tree, "http", faults), table(tree, "artnet", faults), table(tree, "input", faults));
    let (sacn, ddp, output): (_, _, Output) =
        (table(tree, "sacn", faults), table(tree, "ddp", faults), table(tree, "output", faults));
    network::check_http(&http, faults);
    network::check_artnet(&artnet, faults);
    network::check_input(&input, faults);
    let mqtt = table(tree, "mqtt", faults);
    network::check_mqtt(&mqtt, faults);
    faults.within(Field::named("output").key("delay_ms"), output.delay_ms, 0..=LONGEST_DELAY_MS);

    let (player, site, multisync) = (
        table(tree, "player", faults),
        table(tree, "site", faults),
        table(tree, "multisync", faults),
    );
    let playlists = list(tree, "playlist", MAX_PLAYLISTS, faults);
    let timetable = list(tree, "timetable", MAX_TIMETABLE_ROWS, faults);
    let (osc, triggers) = (table(tree, "osc", faults), list(tree, "trigger", MAX_TRIGGERS, faults));
    desk::check_triggers(&triggers, faults);
    network::check_ports(&artnet, &sacn, &ddp, &multisync, &osc, faults);
    shows::check_playlists(&playlists, faults);
    shows::check_player(&player, faults);
    shows::check_site(&site, faults);
    shows::check_timetable(&timetable, &site, faults);
    shows::check_multisync(&multisync, faults);

    let buses = list::<Bus>(tree, "bus", MAX_BUSES, faults);
    let chips = list::<Chip>(tree, "chip", MAX_CHIPS, faults);
    let supplies = list::<Supply>(tree, "supply", MAX_SUPPLIES, faults);
    let zones = list::<Zone>(tree, "zone", MAX_ZONES, faults);
    let patches = list::<settings::Patch>(tree, "patch", MAX_PATCHES, faults);
    hardware::check_buses(&buses, faults);
    let supplied = HashSet::from_iter(
        supplies.iter().flat_map(|(_, supply)| &supply.chips).map(|chip| chip.trim()),
    );
    let setups = hardware::set_up_chips(&chips, &buses, &supplied, faults);
    let known = Chips { list: &chips, setups: &setups };
    let supply_setups = zones::set_up_supplies(&supplies, &known, faults);
    // Layouts are files of the server's, so here their zones are lines.
    let zone_setups = zones::set_up_zones(&zones, &known, &mut |_, _, _| None, faults);
    let specs = patches::specify_patches(&patches, &known, (&zones, &zone_setups), faults);
    let fixtures = list(tree, "fixture", MAX_FIXTURES, faults);
    let fixture_setups = desk::set_up_fixtures(&fixtures, &known, (&zones, &zone_setups), faults);

    let trigger = triggers.whole()?;
    let (bus, chip, patch) = (buses.whole()?, chips.whole()?, patches.whole()?);
    let (supply, zone) = (supplies.whole()?, zones.whole()?);
    let installation = Installation {
        chips: setups.into_iter().collect::<Option<_>>()?,
        supplies: supply_setups,
        zones: zone_setups.into_iter().collect::<Option<_>>()?,
        patches: specs,
        fixtures: fixture_setups,
        watched: trigger.iter().filter_map(settings::Trigger::address).collect(),
        overlaps: Vec::new(),
    };
    Some(Config {
        settings: Settings {
            version: VERSION,
            http,
            artnet,
            sacn,
            ddp,
            input,
            output,
            bus,
            chip,
            supply,
            zone,
            patch,
            fixture: fixtures.whole()?,
            trigger,
            osc,
            player,
            playlist: playlists.whole()?,
            site,
            timetable: timetable.whole()?,
            multisync,
            mqtt,
        },
        installation: Arc::new(installation.with_overlaps_found()),
        layout_troubles: Vec::new(),
        text: String::new(),
        doubts: Vec::new(),
        is_empty: false,
        default_listen: None,
    })
}

fn table<T: DeserializeOwned + Default>(
    tree: &mut Map<String, Value>,
    key: &str,
    faults: &mut Faults,
) -> T {
    let table = tree.remove(key);
    table.and_then(|table| read_table(&Field::named(key), table, faults)).unwrap_or_default()
}

/// Serde would also take a list for a table, by position.
fn read_table<T: DeserializeOwned>(at: &Field, table: Value, faults: &mut Faults) -> Option<T> {
    if !table.is_object() {
        faults.add(
            at.clone(),
            "this must be one table of keys and values",
            "write it under a heading in single brackets",
        );
        return None;
    }
    faults.read(at, table, &[])
}

fn list<T: DeserializeOwned>(
    tree: &mut Map<String, Value>,
    key: &str,
    most: usize,
    faults: &mut Faults,
) -> List<T> {
    let at = Field::named(key);
    let unreadable = List::new(at.clone(), vec![None], vec![String::new()]);
    let Value::Array(tables) = tree.remove(key).unwrap_or_else(|| Value::Array(Vec::new())) else {
        faults.add(
            at,
            format!("`{key}` must be a list of tables"),
            format!("start each with [[{key}]], in double brackets"),
        );
        return unreadable;
    };
    if tables.len() > most {
        faults.add(
            at,
            format!("{} are too many", tables.len()),
            format!("one server takes {most}; use several"),
        );
        return unreadable;
    }
    let names =
        tables.iter().map(|table| table["name"].as_str().unwrap_or("").trim().to_owned()).collect();
    let tables = tables
        .into_iter()
        .enumerate()
        .map(|(index, table)| read_table(&at.index(index), table, faults))
        .collect();
    List::new(at, tables, names)
}

/// Names go into URLs, logs and terminals.
pub fn check_name(at: Field, name: &str, faults: &mut Faults) {
    let length = name.chars().count();
    if !(1..=MAX_NAME_CHARS).contains(&length)
        || name.contains(char::is_control)
        || matches!(name, "." | "..")
    {
        let remedy = format!("use 1 to {MAX_NAME_CHARS} printable characters, not dots alone");
        faults.add(at, "this cannot be a name", remedy);
    }
}
