//! Checks a tree of values, and makes a [`Config`] of it or lists all its faults.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::settings::{
    self, ArtNet, Bus, Chip, Ddp, Http, Input, OnLoss, Sacn, Schedule, Settings, VERSION,
};
use super::{ChipSetup, Config, whole_file};
use crate::catalog::Kind;
use crate::chips::Request;
use crate::fields::{Fault, Faults, Field, suggest};
use crate::patch::{Spec, overlap};
use crate::schedule::Rules;
use crate::units::{Address, SLOTS, Universe};

const MAX_BUSES: usize = 64;
const MAX_CHIPS: usize = 1024;
const MAX_PATCHES: usize = 4096;
/// A universe counts once for each patch that reads it.
const MAX_UNIVERSES: usize = 16_384;
const MAX_NAME_CHARS: usize = 64;
const TABLES: [&str; 10] =
    ["version", "http", "artnet", "sacn", "ddp", "input", "output", "bus", "chip", "patch"];

/// The tables of one kind. One that could not be read is `None`, so the others keep their numbers,
/// and its name is still known so that what refers to it is not blamed as well.
struct List<T> {
    at: Field,
    tables: Vec<Option<T>>,
    names: Vec<String>,
}

impl<T> List<T> {
    fn iter(&self) -> impl Iterator<Item = (Field, &T)> {
        self.tables
            .iter()
            .enumerate()
            .filter_map(|(index, table)| Some((self.at.index(index), table.as_ref()?)))
    }

    fn find(&self, name: &str, at: Field, faults: &mut Faults) -> Option<usize> {
        let found = self.names.iter().position(|known| known == name);
        // It may mean a table whose own name could not be read.
        if found.is_none() && !self.names.iter().any(String::is_empty) && !faults.is_full() {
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
            if self.names[..index].contains(name) {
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

pub fn validate(mut tree: Value) -> Result<Config, Vec<Fault>> {
    normalise(&mut tree);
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
fn normalise(value: &mut Value) {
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
    let (sacn, ddp, output) =
        (table(tree, "sacn", faults), table(tree, "ddp", faults), table(tree, "output", faults));
    check_http(&http, faults);
    check_artnet(&artnet, faults);
    check_input(&input, faults);
    check_ports(&artnet, &sacn, &ddp, faults);

    let buses = list::<Bus>(tree, "bus", MAX_BUSES, faults);
    let chips = list::<Chip>(tree, "chip", MAX_CHIPS, faults);
    let patches = list::<settings::Patch>(tree, "patch", MAX_PATCHES, faults);
    check_buses(&buses, faults);
    let setups = set_up_chips(&chips, &buses, faults);
    let specs = specify_patches(&patches, &chips, &setups, faults);

    let (bus, chip, patch) = (buses.whole()?, chips.whole()?, patches.whole()?);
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
            patch,
        },
        chips: setups.into_iter().map(|setup| setup.map(Arc::new)).collect::<Option<_>>()?,
        patches: specs,
        text: String::new(),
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
    let unreadable = List { at: at.clone(), tables: vec![None], names: vec![String::new()] };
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
    List { at, tables, names }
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

fn check_http(http: &Http, faults: &mut Faults) {
    let at = Field::named("http");
    if http.token.as_ref().is_some_and(|token| {
        token.0.len() > 256 || !token.0.bytes().all(|byte| byte.is_ascii_graphic())
    }) {
        faults.add(
            at.key("token"),
            "this cannot be sent in a header",
            "use up to 256 ASCII letters, digits and signs, with no spaces",
        );
    }
    for (index, host) in http.allowed_hosts.iter().enumerate() {
        if host.is_empty() || host.contains([':', '/', '*', ' ']) {
            faults.add(
                at.key("allowed_hosts").index(index),
                format!("{host:?} is not a host name"),
                "write it like \"lights.example\", with no scheme or port",
            );
        }
    }
    for (index, origin) in http.allowed_origins.iter().enumerate() {
        // Browsers leave a scheme's usual port out.
        let has_usual_port = [("http:", ":80"), ("https:", ":443")]
            .iter()
            .any(|(scheme, port)| origin.starts_with(scheme) && origin.ends_with(port));
        if has_usual_port
            || origin
                .split_once("://")
                .is_none_or(|(_, host)| host.is_empty() || host.contains(['/', '*']))
        {
            let remedy = "write it like \"https://desk.example:8443\", with no path, and no port if it is the usual one";
            faults.add(
                at.key("allowed_origins").index(index),
                format!("{origin:?} is not an origin"),
                remedy,
            );
        }
    }
}

fn check_ports(artnet: &ArtNet, sacn: &Sacn, ddp: &Ddp, faults: &mut Faults) {
    let all = [
        ("artnet", artnet.enabled, artnet.listen),
        ("sacn", sacn.enabled, sacn.listen),
        ("ddp", ddp.enabled, ddp.listen),
    ];
    let mut taken = HashMap::new();
    for (table, _, address) in
        all.into_iter().filter(|(_, enabled, address)| *enabled && address.port() != 0)
    {
        if let Some(other) = taken.insert(address.port(), table) {
            faults.add(
                Field::named(table).key("listen"),
                format!("[{other}] has port {} too", address.port()),
                "give each protocol its own",
            );
        }
    }
}

fn check_artnet(artnet: &ArtNet, faults: &mut Faults) {
    let at = Field::named("artnet");
    faults.within(
        at.key("universe_offset"),
        artnet.universe_offset,
        -32_767..=Universe::LAST.0.into(),
    );
    if artnet.listen.is_ipv6() {
        faults.add(at.key("listen"), "Art-Net has no IPv6", "use an IPv4 address");
    }
    for (key, name, most) in
        [("short_name", &artnet.short_name, 17), ("long_name", &artnet.long_name, 63)]
    {
        if name.len() > most || name.contains(char::is_control) {
            faults.add(
                at.key(key),
                "this does not fit an ArtPollReply",
                format!("use up to {most} bytes of printable text"),
            );
        }
    }
}

fn check_input(input: &Input, faults: &mut Faults) {
    let at = Field::named("input");
    faults.within(at.key("loss_after_seconds"), input.loss_after_seconds, 0.0..=86_400.0);
    faults.within(at.key("loss_fade_seconds"), input.loss_fade_seconds, 0.0..=3600.0);
    if input.on_loss == OnLoss::Scene && input.loss_scene.is_none() {
        faults.add(
            at.key("loss_scene"),
            "`on_loss = \"scene\"` needs a scene",
            "name one in `loss_scene`",
        );
    }
}

/// Whoever can edit the config must not get to open other files. A name after the dash allows for
/// udev's links to USB adapters.
pub fn is_i2c_device(path: &str) -> bool {
    let plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    path.strip_prefix("/dev/i2c-")
        .is_some_and(|rest| (1..=64).contains(&rest.len()) && rest.chars().all(plain))
}

fn check_buses(buses: &List<Bus>, faults: &mut Faults) {
    buses.check_names(faults);
    let mut devices = HashMap::new();
    for (at, bus) in buses.iter() {
        if let Some(hz) = bus.speed_hz {
            faults.within(at.key("speed_hz"), hz, 10_000..=1_000_000);
        }
        if let Some(bytes) = bus.max_write {
            faults.within(at.key("max_write"), bytes, 4..=8192);
        }
        for (index, chip) in bus.sim_chips.iter().enumerate() {
            check_address(
                at.key("sim_chips").index(index).key("address"),
                chip.model,
                chip.address,
                faults,
            );
        }
        if bus.is_simulated() {
            continue;
        }
        if !is_i2c_device(&bus.device) {
            let remedy = "use one like \"/dev/i2c-1\", or \"sim\"";
            faults.add(at.key("device"), format!("{:?} is not an I2C device", bus.device), remedy);
        } else if let Some(other) = devices.insert(&bus.device, &bus.name) {
            faults.add(
                at.key("device"),
                format!("bus {other:?} has this device too"),
                "put its chips on that bus",
            );
        }
    }
}

fn check_address(at: Field, model: Kind, address: Address, faults: &mut Faults) {
    if model.addresses.contains(&address.0) {
        return;
    }
    let choices = match model.addresses {
        [only] => format!(
            "{}, or set `custom_address = true` if it was ordered with another",
            Address(*only)
        ),
        [first, _, _, _, .., last] => format!("{} to {}", Address(*first), Address(*last)),
        few => few.iter().map(|one| Address(*one).to_string()).collect::<Vec<_>>().join(", "),
    };
    let (cause, halved) =
        (format!("{model} cannot have address {address}"), Address(address.0 / 2));
    let eight_bit = "the 8-bit form with its read/write bit";
    match (address.0 > 0x7F, model.addresses.contains(&halved.0)) {
        (true, true) => faults.add(
            at,
            format!("{cause}, which is {eight_bit}"),
            format!("use the 7-bit address: {halved}"),
        ),
        (true, false) => faults.add(
            at,
            format!("{cause}, which is {eight_bit}"),
            format!("use a 7-bit address: {choices}"),
        ),
        (false, true) => faults.add(
            at,
            cause,
            format!("use {choices}; if this is {eight_bit}, you mean {halved}"),
        ),
        (false, false) => faults.add(at, cause, format!("use {choices}")),
    }
}

fn set_up_chips(
    chips: &List<Chip>,
    buses: &List<Bus>,
    faults: &mut Faults,
) -> Vec<Option<ChipSetup>> {
    chips.check_names(faults);
    let (mut taken, mut masters) = (HashMap::new(), HashMap::new());
    let mut set_up = |at: Field, chip: &Chip| {
        let bus = buses.find(&chip.bus, at.key("bus"), faults);
        let address = address_of(&at, chip, faults);
        if let Some(address) = address
            && let Some(other) = taken.insert((chip.bus.clone(), address), chip.name.clone())
        {
            let cause = format!("chip {other:?} has address {address} on this bus too");
            faults.add(
                at.key("address"),
                cause,
                "give one of them another address, or another bus",
            );
        }
        faults.within(at.key("gamma"), chip.gamma, 0.1..=10.0);

        let order = chip.color_order.unwrap_or(chip.model.default_order);
        let request = Request {
            at: at.clone(),
            pixels: chip.pixels,
            order,
            has_current_limit: chip.max_milliamps.is_some(),
            options: &chip.options,
            common_keys: Chip::COMMON_KEYS,
        };
        let build = (chip.model.build)(&request, faults)?;
        if let Some(limit) =
            chip.max_milliamps.filter(|limit| f64::from(*limit) <= build.power.idle_milliamps)
        {
            let cause = format!(
                "{limit} mA leaves no light: the LEDs draw {:.0} mA when dark",
                build.power.idle_milliamps
            );
            faults.add(
                at.key("max_milliamps"),
                cause,
                "give the supply's current in milliamps, like 20000 for 20 A",
            );
        }
        if build.clock_master == Some(true)
            && let Some(other) = masters.insert(chip.bus.clone(), chip.name.clone())
        {
            faults.add(
                at.key("clock_sync"),
                format!("chip {other:?} is the master on this bus"),
                "make this one a slave",
            );
        }

        // A chip on an unknown bus still has a size for its patches to be checked against.
        let settings = bus.and_then(|bus| buses.tables[bus].as_ref());
        let rules = Rules {
            max_write: settings.and_then(|bus| bus.max_write),
            follow_render: settings.is_none_or(|bus| bus.follow_render),
            adaptive: settings.is_some_and(|bus| bus.schedule == Schedule::Adaptive),
            pixel_bytes: order.colors(),
            max_sum: chip.max_milliamps.map(|limit| build.power.most_steps(limit)),
        };
        let (bus, address) = (bus.unwrap_or_default(), address.unwrap_or(Address(0)));
        Some(ChipSetup { settings: chip.clone(), bus, address, order, build, rules })
    };
    chips
        .tables
        .iter()
        .enumerate()
        .map(|(index, chip)| set_up(chips.at.index(index), chip.as_ref()?))
        .collect()
}

fn address_of(at: &Field, chip: &Chip, faults: &mut Faults) -> Option<Address> {
    let (at, address) = (at.key("address"), chip.address.or(chip.model.default_address));
    match address {
        None => faults.add(
            at,
            format!("{} needs an `address`", chip.model),
            "`lumabus scan` lists those that answer",
        ),
        Some(address) if chip.custom_address => {
            _ = faults.within(at, address, Address(0x08)..=Address(0x77))
        }
        Some(address) => check_address(at, chip.model, address, faults),
    }
    address
}

fn specify_patches(
    patches: &List<settings::Patch>,
    chips: &List<Chip>,
    setups: &[Option<ChipSetup>],
    faults: &mut Faults,
) -> Vec<Spec> {
    let mut specs = Vec::new();
    let mut fed: HashMap<usize, Vec<(Field, Range<usize>)>> = HashMap::new();
    let mut universes = 0;
    for (at, patch) in patches.iter() {
        let chip = chips.find(&patch.chip, at.key("chip"), faults);
        let setup = chip.and_then(|chip| Some((chip, setups[chip].as_ref()?)));
        let Some(spec) = specify(&at, patch, setup, faults) else { continue };

        let others = fed.entry(spec.chip).or_default();
        let shared = others.iter().map(|(other, pixels)| (other, overlap(pixels, &spec.pixels)));
        if let Some((other, pixels)) = shared.clone().find(|(_, pixels)| !pixels.is_empty()) {
            let (first, last, chip) = (pixels.start + 1, pixels.end, &patch.chip);
            let cause =
                format!("it overlaps {other}: both feed pixels {first} to {last} of {chip:?}");
            faults.add(
                at.key("first_pixel"),
                cause,
                "set `first_pixel` and `pixels` so that each pixel has one patch",
            );
        }
        others.push((at.clone(), spec.pixels.clone()));

        universes += spec.reads().count();
        if universes > MAX_UNIVERSES {
            faults.add(
                at,
                format!("the patches read more than {MAX_UNIVERSES} universes"),
                "use several servers",
            );
            break;
        }
        specs.push(spec);
    }
    specs
}

fn specify(
    at: &Field,
    patch: &settings::Patch,
    chip: Option<(usize, &ChipSetup)>,
    faults: &mut Faults,
) -> Option<Spec> {
    faults.within(at.key("universe"), patch.universe, Universe(0)..=Universe::LAST);
    let per_universe = patch.channels_per_universe;
    per_universe
        .inspect(|slots| _ = faults.within(at.key("channels_per_universe"), *slots, 1..=SLOTS));
    faults.within(
        at.key("channel"),
        patch.channel,
        1..=per_universe.unwrap_or(SLOTS).clamp(1, SLOTS),
    );
    faults.within(at.key("group"), patch.group, 1..=3600);
    patch.zigzag.inspect(|run| _ = faults.within(at.key("zigzag"), *run, 1..=3600));
    if !matches!(patch.depth, 8 | 16) {
        faults.add(
            at.key("depth"),
            format!("there is no depth of {} bits", patch.depth),
            "use 8 or 16",
        );
    }

    let (chip, setup) = chip?;
    if !faults.within(at.key("first_pixel"), patch.first_pixel, 1..=setup.pixels()) {
        return None;
    }
    let (first, to_the_end) = (patch.first_pixel - 1, setup.pixels() + 1 - patch.first_pixel);
    let pixels = patch.pixels.unwrap_or(to_the_end);
    if !(1..=to_the_end).contains(&pixels) {
        let cause = format!(
            "{pixels} pixels from pixel {} do not fit: {:?} has {}",
            patch.first_pixel,
            patch.chip,
            setup.pixels()
        );
        faults.add(at.key("pixels"), cause, format!("use 1 to {to_the_end}"));
    }
    if faults.concern(at) || faults.is_full() {
        return None;
    }

    let spec = Spec {
        chip,
        colors: setup.order.colors(),
        pixels: first..first + pixels,
        universe: patch.universe,
        first_slot: patch.channel - 1,
        slots_per_universe: per_universe,
        slots_per_level: usize::from(patch.depth / 8),
        reverse: patch.reverse,
        group: patch.group,
        zigzag: patch.zigzag,
    };
    if spec.room(spec.first_slot) == 0 {
        let remedy =
            "start in the next universe, or set `channels_per_universe = 512` to let it straddle";
        faults.add(
            at.key("channel"),
            format!("no whole pixel fits from channel {}", patch.channel),
            remedy,
        );
    } else if spec.reads().map(|(_, slots)| slots.len()).sum::<usize>() < spec.slot_count() {
        faults.add(
            at.key("universe"),
            format!("the patch runs past universe {}", Universe::LAST),
            "start lower",
        );
    }
    Some(spec)
}
