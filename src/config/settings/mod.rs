//! The config as users write it, with its defaults.

mod desk;
mod mqtt;
mod shows;
mod times;
mod zones;

use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};
use utoipa::ToSchema;

pub use self::desk::{Fixture, FixtureMode, Osc, RdmAccess, Trigger};
pub use self::mqtt::{Broker, Mqtt, without_password};
pub use self::shows::{
    MULTISYNC_PORT, MultiSync, Player, Playlist, Role, Show, Site, TimetableRow, without_extension,
};
pub use self::times::{Day, SunEvent, TimeOfDay};
pub use self::zones::{Corner, Grid, Panels, Runs, Supply, Zone};
use crate::base::fields::keyword_enum;
use crate::base::units::{Address, ColorOrder, Universe};
use crate::chips::catalog::ChipModel;

pub const VERSION: u32 = 1;
pub const LONGEST_DELAY_MS: u32 = 2000;
pub const SIMULATED: &str = "sim";

/// The config file as JSON. Keys that are left out have their defaults.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[schema(as = Config)]
pub struct Settings {
    #[schema(required = false)]
    pub version: u32,
    #[schema(required = false)]
    pub http: Http,
    #[schema(required = false)]
    pub artnet: ArtNet,
    #[schema(required = false)]
    pub sacn: Sacn,
    #[schema(required = false)]
    pub ddp: Ddp,
    #[schema(required = false)]
    pub input: Input,
    #[schema(required = false)]
    pub output: Output,
    #[schema(required = false)]
    pub bus: Vec<Bus>,
    #[schema(required = false)]
    pub chip: Vec<Chip>,
    #[schema(required = false)]
    pub supply: Vec<Supply>,
    #[schema(required = false)]
    pub zone: Vec<Zone>,
    #[schema(required = false)]
    pub patch: Vec<Patch>,
    #[schema(required = false)]
    pub fixture: Vec<Fixture>,
    #[schema(required = false)]
    pub trigger: Vec<Trigger>,
    #[schema(required = false)]
    pub osc: Osc,
    #[schema(required = false)]
    pub player: Player,
    #[schema(required = false)]
    pub playlist: Vec<Playlist>,
    #[schema(required = false)]
    pub site: Site,
    #[schema(required = false)]
    pub timetable: Vec<TimetableRow>,
    #[schema(required = false)]
    pub multisync: MultiSync,
    #[schema(required = false)]
    pub mqtt: Mqtt,
}

impl Settings {
    pub fn playlist(&self, name: &str) -> Option<&Playlist> {
        self.playlist.iter().find(|playlist| playlist.name == name)
    }

    /// The same without its secrets.
    pub fn redacted(&self) -> Self {
        Self {
            http: Http { token: None, ..self.http.clone() },
            mqtt: self.mqtt.with_password(None),
            ..self.clone()
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = HttpConfig)]
pub struct Http {
    #[schema(value_type = String)]
    pub listen: SocketAddr,
    /// Never sent back. Left out, it stays as it is; an empty one removes it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(write_only)]
    pub token: Option<Secret>,
    /// Lets the server listen beyond loopback with no token.
    pub allow_without_token: bool,
    /// Web pages elsewhere that may use the API, like `https://desk.example`.
    pub allowed_origins: Vec<String>,
    /// Further host names under which a server without a token may be reached.
    pub allowed_hosts: Vec<String>,
    /// Announces the panel by mDNS when it listens beyond loopback.
    pub mdns: bool,
}

impl Default for Http {
    fn default() -> Self {
        Self {
            listen: (Ipv4Addr::LOCALHOST, 8080).into(),
            token: None,
            allow_without_token: false,
            allowed_origins: Vec::new(),
            allowed_hosts: Vec::new(),
            mdns: true,
        }
    }
}

/// Text that stays out of debug output.
#[derive(Clone, PartialEq, Eq, Serialize, ToSchema)]
pub struct Secret(pub String);

impl std::fmt::Debug for Secret {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("Secret(..)")
    }
}

impl<'de> Deserialize<'de> for Secret {
    /// Serde's own message for a wrong type would repeat the value.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::String(text) => Ok(Self(text)),
            _ => Err(serde::de::Error::custom("this is not text, expected a string")),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = ArtNetConfig)]
pub struct ArtNet {
    pub enabled: bool,
    #[schema(value_type = String)]
    pub listen: SocketAddr,
    /// Added to the Port-Address: 1 makes Art-Net's 0 the patch's universe 1.
    pub universe_offset: i32,
    /// The node's name in consoles, up to 17 bytes.
    pub short_name: String,
    /// Up to 63 bytes.
    pub long_name: String,
    pub oem_code: u16,
    pub esta_code: u16,
    /// Obeys ArtAddress, which anyone on the network can send.
    pub allow_art_address: bool,
    /// For the fixtures. Anyone on the network can send RDM too.
    pub rdm: RdmAccess,
}

impl Default for ArtNet {
    fn default() -> Self {
        Self {
            enabled: true,
            listen: (Ipv4Addr::UNSPECIFIED, 6454).into(),
            universe_offset: 0,
            short_name: "lumabus".into(),
            long_name: "lumabus LED server".into(),
            oem_code: 0x00FF,
            esta_code: 0,
            allow_art_address: false,
            rdm: RdmAccess::Read,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = SacnConfig)]
pub struct Sacn {
    pub enabled: bool,
    /// `[::]:5568` takes IPv6 as well as IPv4.
    #[schema(value_type = String)]
    pub listen: SocketAddr,
    /// Joins each universe's multicast group.
    pub multicast: bool,
    /// The one network interface on which to join. By default, all that `listen` covers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interface: Option<String>,
    /// Keeps a new source's levels back for up to 1.5 s, until its per-address priorities come.
    pub await_priorities: bool,
}

impl Default for Sacn {
    fn default() -> Self {
        Self {
            enabled: true,
            listen: (Ipv4Addr::UNSPECIFIED, 5568).into(),
            multicast: true,
            interface: None,
            await_priorities: false,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = DdpConfig)]
pub struct Ddp {
    pub enabled: bool,
    #[schema(value_type = String)]
    pub listen: SocketAddr,
    /// The sender's byte offset of the first patch's first channel.
    pub base_offset: u32,
}

impl Default for Ddp {
    fn default() -> Self {
        Self { enabled: true, listen: (Ipv4Addr::UNSPECIFIED, 4048).into(), base_offset: 0 }
    }
}

keyword_enum! {
    /// Among sources of equal priority, the highest level wins or the latest frame.
    MergeMode { Htp = "htp", Ltp = "ltp", }
}

keyword_enum! {
    /// What a universe's LEDs do when its last source has gone.
    OnLoss { Hold = "hold", Blackout = "blackout", Full = "full", Scene = "scene", }
}

keyword_enum! {
    /// What the LEDs do when the server stops.
    OnExit { Hold = "hold", Blackout = "blackout", }
}

keyword_enum! {
    /// What a bus gives up when its wire is too slow: frames, or exactness.
    Schedule { Exact = "exact", Adaptive = "adaptive", }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = InputConfig)]
pub struct Input {
    pub merge: MergeMode,
    pub on_loss: OnLoss,
    /// The scene for `on_loss = "scene"`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub loss_scene: Option<String>,
    /// How long the last picture holds after the source counts as gone.
    pub loss_after_seconds: f64,
    pub loss_fade_seconds: f64,
}

impl Default for Input {
    fn default() -> Self {
        Self {
            merge: MergeMode::Htp,
            on_loss: OnLoss::Hold,
            loss_scene: None,
            loss_after_seconds: 0.0,
            loss_fade_seconds: 0.0,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = OutputConfig)]
pub struct Output {
    /// The scene that each chip shows until a console speaks to it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub startup_scene: Option<String>,
    /// By default `blackout` if `on_loss` is, and otherwise `hold`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub on_exit: Option<OnExit>,
    /// A console's frame is due this long after it arrives, so that it can be written ahead.
    #[schema(maximum = 2000)]
    pub delay_ms: u32,
}

impl Output {
    pub fn delay(&self) -> Duration {
        Duration::from_millis(self.delay_ms.into())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = BusConfig)]
pub struct Bus {
    #[serde(deserialize_with = "trimmed")]
    pub name: String,
    /// `/dev/i2c-N`, or `sim`.
    #[serde(deserialize_with = "device")]
    pub device: String,
    /// Read from the device tree when left out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub speed_hz: Option<u32>,
    #[serde(default = "exact")]
    pub schedule: Schedule,
    /// Frames a second, from 1 to 1000. Strips never pass 27.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_fps: Option<f64>,
    /// Bytes in one message, for adapters with a limit that lumabus does not know.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_write: Option<usize>,
    /// Shows each frame together with the other buses.
    #[serde(default = "yes")]
    pub lockstep: bool,
    /// Writes behind a render under way instead of waiting it out.
    #[serde(default = "yes")]
    pub follow_render: bool,
    /// Chips that sit on a simulated bus besides the configured ones, for a scan to find.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sim_chips: Vec<SimChip>,
}

impl Bus {
    pub fn is_simulated(&self) -> bool {
        self.device == SIMULATED
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SimChip {
    pub model: ChipModel,
    pub address: Address,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[schema(as = ChipConfig)]
pub struct Chip {
    #[serde(deserialize_with = "trimmed")]
    pub name: String,
    #[serde(deserialize_with = "trimmed")]
    pub bus: String,
    pub model: ChipModel,
    /// May be left out where the model has only one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub address: Option<Address>,
    /// Accepts an address that the model does not usually have.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub custom_address: bool,
    /// By default, all that the chip can drive.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pixels: Option<usize>,
    /// Dark pixels before the first, which `pixels` does not count.
    #[serde(default, skip_serializing_if = "is_default")]
    pub skip_pixels: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub color_order: Option<ColorOrder>,
    #[serde(default = "linear")]
    pub gamma: f64,
    /// In place of `gamma`, one for each of R, G, B (and W).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub color_gamma: Option<Vec<f64>>,
    /// Dims the picture to fit the supply.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_milliamps: Option<u32>,
    /// The keys that only this model has.
    #[serde(flatten)]
    #[schema(value_type = std::collections::HashMap<String, Value>)]
    pub options: Map<String, Value>,
}

impl Chip {
    pub const COMMON_KEYS: &[&str] = &[
        "name",
        "bus",
        "model",
        "address",
        "custom_address",
        "pixels",
        "skip_pixels",
        "color_order",
        "gamma",
        "color_gamma",
        "max_milliamps",
    ];
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = PatchConfig)]
pub struct Patch {
    #[serde(default, deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub chip: Option<String>,
    /// In place of `chip`. Its pixels are then the zone's cells, row by row from the top left.
    #[serde(default, deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub zone: Option<String>,
    #[serde(default = "first_universe")]
    pub universe: Universe,
    #[serde(default = "one")]
    pub channel: usize,
    #[serde(default = "one")]
    pub first_pixel: usize,
    /// By default, to the chip's last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pixels: Option<usize>,
    /// By default, the whole pixels that fit. 512 lets a pixel straddle two universes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub channels_per_universe: Option<usize>,
    /// 8, or 16 for two slots a colour, coarse first.
    #[serde(default = "eight")]
    pub depth: u8,
    #[serde(default)]
    pub reverse: bool,
    /// LEDs lit by one of the console's pixels.
    #[serde(default = "one")]
    pub group: usize,
    /// Every second run of this many LEDs is reversed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub zigzag: Option<usize>,
    /// Takes RGB for RGBW LEDs. White gets the least of the three, which each then loses.
    #[serde(default, skip_serializing_if = "is_default")]
    pub derive_white: bool,
}

fn trimmed<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    String::deserialize(deserializer).map(|text| text.trim().to_owned())
}

fn some_trimmed<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    trimmed(deserializer).map(Some)
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn device<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    trimmed(deserializer)
        .map(|path| if path.eq_ignore_ascii_case(SIMULATED) { SIMULATED.into() } else { path })
}

fn exact() -> Schedule {
    Schedule::Exact
}

fn yes() -> bool {
    true
}

fn linear() -> f64 {
    1.0
}

fn first_universe() -> Universe {
    Universe(1)
}

fn one() -> usize {
    1
}

fn eight() -> u8 {
    8
}
