//! What the merge tells users and other nodes about its sources.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::net::IpAddr;
use std::time::Instant;

use serde::Serialize;
use utoipa::ToSchema;

use super::mix::Mix;
use super::source::SACN_TIMEOUT;
use super::stream::{Pending, Stream};
use super::{Presence, UniverseMerge};
use crate::base::units::{SLOTS, Universe};
use crate::input::protocol::{Protocol, artnet, name_from};

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct UniverseStatus {
    pub universe: Universe,
    /// It had a source, and has none now.
    pub lost: bool,
    pub sources: Vec<SourceStatus>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct SourceStatus {
    /// As the sender gives it. Only sACN has names.
    pub name: String,
    #[schema(value_type = String)]
    pub address: IpAddr,
    pub protocol: Protocol,
    pub priority: u8,
    pub per_address_priority: bool,
    /// Packets a second.
    pub rate: f64,
    /// Gaps in its sequence numbers, if those step evenly.
    pub packets_lost: u64,
    /// Some slot follows it.
    pub winning: bool,
    /// Its newest levels are waiting for a sync.
    pub awaiting_sync: bool,
    /// It is new, and `await_priorities` keeps it out of the merge for now.
    pub awaiting_priorities: bool,
    /// Channels in its last packet.
    pub channels: usize,
    /// The highest of those that is not at zero, or 0.
    pub highest_lit_channel: usize,
}

/// A universe that arrives and that no patch reads.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct Unpatched {
    pub universe: Universe,
    pub protocol: Protocol,
    #[schema(value_type = String)]
    pub address: IpAddr,
    pub name: String,
}

/// What an sACN source says it is sending.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct Announcement {
    pub name: String,
    #[schema(value_type = String)]
    pub address: IpAddr,
    pub universes: Vec<Universe>,
}

/// Packets that met one of the limits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
pub struct Overflow {
    pub sources: u64,
    pub unpatched: u64,
    pub sync_groups: u64,
    pub announcements: u64,
}

impl UniverseMerge {
    pub fn status(&self, universe: Universe) -> UniverseStatus {
        let mix = Mix::new(&self.streams, self.mixing.ltp);
        let lost = matches!(self.presence(), Presence::Lost(_));
        UniverseStatus {
            universe,
            lost,
            sources: self.streams.iter().map(|stream| stream.status(&mix)).collect(),
        }
    }

    /// Whether a source's levels have long been waiting for a sync that does not come.
    pub fn is_frozen(&self, now: Instant) -> bool {
        let is_stale = |stream: &Stream| {
            now - stream.committed_at.unwrap_or(stream.first_heard_at) > SACN_TIMEOUT
        };
        self.streams.iter().any(|stream| {
            stream.pending == Pending::Sync && !stream.runs_without_sync && is_stale(stream)
        })
    }

    /// A source that sends light while the universe is dark, and the one that prevails, if any does.
    pub fn overruled(&self) -> Option<(SourceStatus, Option<SourceStatus>)> {
        let is_dark = |levels: &[u8]| levels.iter().all(|level| *level == 0);
        let on_air = || self.streams.iter().filter(|stream| stream.is_on_air());
        let lit = on_air().find(|stream| is_dark(self.output()) && !is_dark(&stream.levels))?;
        let mix = Mix::new(&self.streams, self.mixing.ltp);
        let winner = on_air().find(|stream| mix.follows(stream) && stream.id != lit.id);
        Some((lit.status(&mix), winner.map(|winner| winner.status(&mix))))
    }

    /// It changes when a source joins the merge or leaves it, or starts or stops sending priorities.
    pub fn senders_mark(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        for stream in self.streams.iter().filter(|stream| stream.is_on_air()) {
            (stream.first_heard_at, stream.slot_priorities.is_some()).hash(&mut hasher);
        }
        hasher.finish()
    }

    /// Whether some source's levels come from there.
    pub fn hears(&self, protocol: Protocol, address: IpAddr) -> bool {
        self.streams
            .iter()
            .any(|stream| (stream.id.protocol(), stream.address) == (protocol, address))
    }

    pub fn as_art_net(&self, address: u16, has_rdm: bool) -> artnet::Port {
        let on_air = || self.streams.iter().filter(|stream| stream.is_on_air());
        let top = on_air().map(|stream| stream.priority).max();
        artnet::Port {
            address,
            has_rdm,
            outputting: self.presence() == Presence::Live,
            merging: on_air().filter(|stream| Some(stream.priority) == top).count() > 1,
            ltp: self.mixing.ltp,
            fed_by_sacn: top.is_some()
                && on_air().all(|stream| stream.id.protocol() == Protocol::Sacn),
        }
    }
}

impl Stream {
    fn status(&self, mix: &Mix) -> SourceStatus {
        // Levels beyond a short packet are left over from a longer one. DDP sends only what changes.
        let sent = if self.id.protocol() == Protocol::Ddp { SLOTS } else { self.slots_sent };
        SourceStatus {
            name: name_from(&self.name),
            address: self.address,
            protocol: self.id.protocol(),
            priority: self.next_priority,
            per_address_priority: self.slot_priorities.is_some(),
            rate: (f64::from(self.rate) * 10.0).round() / 10.0,
            packets_lost: self.sequence.lost(),
            winning: mix.follows(self),
            awaiting_sync: self.pending == Pending::Sync,
            awaiting_priorities: self.awaits_priorities,
            channels: self.slots_sent,
            highest_lit_channel: self.next_levels[..sent]
                .iter()
                .rposition(|level| *level > 0)
                .map_or(0, |slot| slot + 1),
        }
    }
}
