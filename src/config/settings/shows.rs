//! The tables for stored shows: the player, playlists, the timetable and MultiSync.

use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::times::{Day, TimeOfDay, Weekday};
use super::{is_default, some_trimmed, trimmed};
use crate::base::fields::{Fault, Field, keyword_enum};

pub const MULTISYNC_PORT: u16 = 32320;

/// Something that can be played, by its name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Show {
    Sequence(String),
    Playlist(String),
    Scene(String),
}

impl Show {
    /// From the keys of a table or a request `at` that place, of which at most one may be given.
    pub fn named(
        at: &Field,
        [sequence, playlist, scene]: [&Option<String>; 3],
    ) -> Result<Option<Self>, Fault> {
        let sequence =
            sequence.as_deref().map(|name| Self::Sequence(without_extension(name).into()));
        let all = [sequence, playlist.clone().map(Self::Playlist), scene.clone().map(Self::Scene)];
        let mut given = all.into_iter().flatten();
        match (given.next(), given.next()) {
            (Some(one), Some(other)) => {
                let cause = format!("`{}` does not go with `{}`", other.key(), one.key());
                Err(Fault::new(at.key(other.key()), cause, "give one of them"))
            }
            (one, _) => Ok(one),
        }
    }

    pub fn key(&self) -> &'static str {
        match self {
            Self::Sequence(_) => "sequence",
            Self::Playlist(_) => "playlist",
            Self::Scene(_) => "scene",
        }
    }

    pub fn name(&self) -> &str {
        let (Self::Sequence(name) | Self::Playlist(name) | Self::Scene(name)) = self;
        name
    }

    /// Its name, if it is of the kind that this key names.
    pub fn name_as(&self, key: &str) -> Option<String> {
        (self.key() == key).then(|| self.name().to_owned())
    }
}

impl std::fmt::Display for Show {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} {:?}", self.key(), self.name())
    }
}

/// A sequence's name, also from its file's.
pub fn without_extension(name: &str) -> &str {
    let mut name = name.trim();
    while let Some((stem, end)) = name.rsplit_once('.')
        && end.eq_ignore_ascii_case("fseq")
    {
        name = stem.trim_end();
    }
    name
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = PlayerConfig)]
pub struct Player {
    /// A sequence's channels before the first patch's first.
    pub base_offset: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = PlaylistConfig)]
pub struct Playlist {
    #[serde(deserialize_with = "trimmed")]
    pub name: String,
    pub items: Vec<PlaylistItem>,
    /// Starts over at its end, unless the command to play says otherwise.
    #[serde(default, rename = "loop", skip_serializing_if = "is_default")]
    pub loops: bool,
    /// Takes another order each time round.
    #[serde(default, skip_serializing_if = "is_default")]
    pub shuffle: bool,
    /// From one item into the next.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fade_seconds: f64,
}

/// A `sequence` or a `scene`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = PlaylistItemConfig)]
pub struct PlaylistItem {
    #[serde(default, deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub sequence: Option<String>,
    #[serde(default, deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub scene: Option<String>,
    /// How long a scene stays, or where a sequence is cut off.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
    /// Into this item, in place of the playlist's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fade_seconds: Option<f64>,
}

impl PlaylistItem {
    pub fn show(&self) -> Option<Show> {
        Show::named(&Field::default(), [&self.sequence, &None, &self.scene]).ok()?
    }

    pub fn length(&self) -> Option<Duration> {
        self.seconds.map(Duration::from_secs_f64)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = SiteConfig)]
pub struct Site {
    /// In degrees, negative in the south.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub latitude: Option<f64>,
    /// In degrees, negative in the west.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub longitude: Option<f64>,
    /// Like `Europe/Berlin`. By default the system's.
    #[serde(deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub time_zone: Option<String>,
}

impl Site {
    /// `None` if neither the config nor the system names one that is known.
    pub fn zone(&self) -> Option<TimeZone> {
        self.time_zone.as_deref().map_or_else(TimeZone::try_system, TimeZone::get).ok()
    }
}

/// It plays a `playlist`, a `sequence` or a `scene`. Where rows overlap, the earlier one wins.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = TimetableConfig)]
pub struct TimetableRow {
    /// Like `18:30`, or `sunrise`, `sunset`, `dawn` or `dusk` with an optional offset like `-0:30`.
    #[schema(value_type = String)]
    pub from: TimeOfDay,
    #[schema(value_type = String)]
    pub to: TimeOfDay,
    #[serde(default, deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub playlist: Option<String>,
    #[serde(default, deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub sequence: Option<String>,
    #[serde(default, deserialize_with = "some_trimmed", skip_serializing_if = "Option::is_none")]
    pub scene: Option<String>,
    /// On which it starts, like `mon`. By default all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<String>>)]
    pub days: Option<Vec<Weekday>>,
    /// Like `2027-12-01`, or `12-01` for every year.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>)]
    pub first_date: Option<Day>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>)]
    pub last_date: Option<Day>,
    /// Plays it once, and not over and over until the window ends.
    #[serde(default, skip_serializing_if = "is_default")]
    pub once: bool,
}

impl TimetableRow {
    pub fn show(&self) -> Option<Show> {
        Show::named(&Field::default(), [&self.sequence, &self.playlist, &self.scene]).ok()?
    }
}

keyword_enum! {
    /// A board's part in MultiSync.
    Role { Off = "off", Follow = "follow", Lead = "lead", }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = MultiSyncConfig)]
pub struct MultiSync {
    pub role: Role,
    #[schema(value_type = String)]
    pub listen: SocketAddr,
    /// Joins FPP's multicast group, and as a leader sends to it.
    pub multicast: bool,
    /// Addresses, with or without a port, that a leader also sends to.
    pub remotes: Vec<String>,
    /// A follower's light is this much later than the leader's, or earlier if it is negative.
    #[schema(minimum = -10_000, maximum = 10_000)]
    pub offset_ms: i32,
}

impl Default for MultiSync {
    fn default() -> Self {
        let listen = (Ipv4Addr::UNSPECIFIED, MULTISYNC_PORT).into();
        Self { role: Role::Off, listen, multicast: true, remotes: Vec::new(), offset_ms: 0 }
    }
}

impl MultiSync {
    pub fn address_of(remote: &str) -> Option<SocketAddr> {
        let with_usual_port =
            || Some((remote.trim().parse::<Ipv4Addr>().ok()?, MULTISYNC_PORT).into());
        remote.trim().parse().ok().filter(SocketAddr::is_ipv4).or_else(with_usual_port)
    }
}
