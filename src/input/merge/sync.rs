//! Who is sending sync: ArtSync, E1.31 universe sync, or DDP's push.

use std::collections::{BTreeSet, HashMap};
use std::net::IpAddr;
use std::time::{Duration, Instant};

use super::sequence::{Numbered, SequenceTracker};
use super::source::{SACN_TIMEOUT, Sender};
use crate::base::units::Universe;
use crate::input::protocol::sacn::Cid;
use crate::input::protocol::{Protocol, Reason};

/// Art-Net 4, ArtSync.
const ART_SYNC_TIMEOUT: Duration = Duration::from_secs(4);
/// Shorter than a source's life, so that a frame whose push was lost is still shown.
const PUSH_TIMEOUT: Duration = Duration::from_secs(2);
const MAX_SYNC_SOURCES: usize = 256;
const MAX_GROUPS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SyncKey {
    ArtNet(IpAddr),
    /// Without a CID and an address: from any source.
    Sacn(Option<(Cid, IpAddr)>, Universe),
    Ddp(IpAddr),
}

impl SyncKey {
    /// The same sync, whoever sends it.
    pub fn shared(self) -> Self {
        if let Self::Sacn(_, address) = self { Self::Sacn(None, address) } else { self }
    }

    pub fn sender(self) -> Option<Sender> {
        match self {
            Self::ArtNet(address) => Some((Protocol::ArtNet, address)),
            Self::Sacn(source, _) => source.map(|(_, address)| (Protocol::Sacn, address)),
            Self::Ddp(address) => Some((Protocol::Ddp, address)),
        }
    }

    fn timeout(self) -> Duration {
        match self {
            Self::ArtNet(_) => ART_SYNC_TIMEOUT,
            Self::Sacn(..) => SACN_TIMEOUT,
            Self::Ddp(_) => PUSH_TIMEOUT,
        }
    }
}

#[derive(Debug, Default)]
pub struct Syncs {
    /// The time of each one's last sync, and its numbers.
    heard: HashMap<SyncKey, (Instant, SequenceTracker)>,
    groups: BTreeSet<Universe>,
}

impl Syncs {
    /// The sync that a stream follows: its own source's, or failing that anyone's for its address.
    pub fn governing(&self, own: SyncKey) -> SyncKey {
        if self.heard.contains_key(&own) { own } else { own.shared() }
    }

    /// Whether levels must wait. They never do before a first sync, which some senders never
    /// send (E1.31 11.1.2 says so, and for DDP's push it is our own rule).
    pub fn holds(&self, own: SyncKey, runs_without_sync: bool, now: Instant) -> bool {
        self.heard
            .get(&self.governing(own))
            .is_some_and(|(at, _)| !runs_without_sync || now - *at < own.timeout())
    }

    /// Whether the source has just sent this very sync from another address.
    pub fn came_by_another_path(&self, key: SyncKey, packet: &Numbered) -> bool {
        let source = |key| match key {
            SyncKey::Sacn(Some((cid, _)), address) => Some((cid, address)),
            _ => None,
        };
        self.heard.iter().any(|(other, (_, sequence))| {
            *other != key && source(*other) == source(key) && sequence.has_seen(packet)
        })
    }

    /// When the table is full, a sync that some stream `is_named` by displaces one that none is.
    pub fn hear(
        &mut self,
        key: SyncKey,
        packet: Option<Numbered>,
        now: Instant,
        is_named: impl Fn(SyncKey) -> bool,
    ) -> Result<(), Reason> {
        if self.heard.len() >= MAX_SYNC_SOURCES && !self.heard.contains_key(&key) {
            let unused =
                is_named(key).then(|| self.heard.keys().copied().find(|other| !is_named(*other)));
            self.heard.remove(&unused.flatten().ok_or(Reason::TooManySources)?);
        }
        let (heard_at, sequence) =
            self.heard.entry(key).or_insert_with(|| (now, SequenceTracker::new(Protocol::Sacn)));
        // All syncs say the same, so only a counter that moves can tell a copy.
        if packet.is_some_and(|packet| !sequence.accept(packet, false) && sequence.counts()) {
            return Err(Reason::OutOfSequence);
        }
        *heard_at = now;
        Ok(())
    }

    /// Returns whether there was room for the address's group.
    pub fn join(&mut self, address: Universe) -> bool {
        self.groups.contains(&address)
            || (self.groups.len() < MAX_GROUPS && self.groups.insert(address))
    }

    pub fn groups(&self) -> &BTreeSet<Universe> {
        &self.groups
    }

    /// A lost sync is remembered for as long as a stream is `named` after it, which may be frozen.
    pub fn expire(&mut self, named: &[SyncKey], now: Instant) {
        let governing: Vec<_> = named.iter().map(|own| self.governing(*own)).collect();
        self.heard.retain(|key, (at, _)| now - *at < key.timeout() || governing.contains(key));
        self.groups.retain(|group| {
            named.iter().any(|key| matches!(key, SyncKey::Sacn(_, address) if address == group))
        });
    }
}
