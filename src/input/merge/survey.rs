//! What is on the network without being played: unpatched universes, announcements, and sources
//! that were turned away. All of it is bounded.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};
use std::net::IpAddr;
use std::time::{Duration, Instant};

use super::source::SourceId;
use super::{Announcement, Unpatched};
use crate::base::units::Universe;
use crate::input::protocol::sacn::{Cid, Discovery};
use crate::input::protocol::{Protocol, name_from};

const MAX_UNPATCHED: usize = 1024;
const UNPATCHED_TIMEOUT: Duration = Duration::from_secs(10);
const MAX_PAGES: usize = 128;
/// Two announcements in a row have been missed.
const PAGE_TIMEOUT: Duration = Duration::from_secs(25);
const REFUSALS_REMEMBERED: usize = 4096;

#[derive(Debug, Default)]
pub struct Survey {
    unpatched: BTreeMap<Universe, (Unpatched, Instant)>,
    pages: BTreeMap<(Cid, u8), (Announcement, Instant)>,
    /// Hashes of refused sources, each in the place that it picks.
    refused: Vec<u64>,
    hasher: RandomState,
}

impl Survey {
    /// Returns whether there was room to remember it.
    pub fn hear(
        &mut self,
        universe: Universe,
        protocol: Protocol,
        address: IpAddr,
        name: &[u8],
        now: Instant,
    ) -> bool {
        let full = self.unpatched.len() >= MAX_UNPATCHED;
        match self.unpatched.get_mut(&universe) {
            Some((known, at)) if (known.protocol, known.address) == (protocol, address) => {
                *at = now
            }
            None if full => return false,
            _ => {
                _ = self.unpatched.insert(
                    universe,
                    (Unpatched { universe, protocol, address, name: name_from(name) }, now),
                )
            }
        }
        true
    }

    pub fn forget(&mut self, universe: Universe) {
        self.unpatched.remove(&universe);
    }

    /// Returns whether there was room to remember it.
    pub fn announce(&mut self, page: &Discovery, address: IpAddr, now: Instant) -> bool {
        self.pages.retain(|(cid, number), _| *cid != page.cid || *number <= page.last_page);
        let key = (page.cid, page.page);
        let fits = self.pages.len() < MAX_PAGES || self.pages.contains_key(&key);
        if fits {
            let announcement = Announcement {
                name: name_from(page.name),
                address,
                universes: page.universes.clone(),
            };
            self.pages.insert(key, (announcement, now));
        }
        fits
    }

    /// Whether this source was turned away before. Made-up ones never come twice.
    pub fn was_refused_before(&mut self, universe: Universe, id: SourceId) -> bool {
        self.refused.resize(REFUSALS_REMEMBERED, 0);
        let hash = self.hasher.hash_one((universe, id));
        std::mem::replace(&mut self.refused[hash as usize % REFUSALS_REMEMBERED], hash) == hash
    }

    pub fn expire(&mut self, now: Instant) {
        self.unpatched.retain(|_, (_, at)| now - *at < UNPATCHED_TIMEOUT);
        self.pages.retain(|_, (_, at)| now - *at < PAGE_TIMEOUT);
    }

    pub fn unpatched(&self) -> Vec<Unpatched> {
        self.unpatched.values().map(|(unpatched, _)| unpatched.clone()).collect()
    }

    pub fn announcements(&self) -> Vec<Announcement> {
        let mut sources: BTreeMap<Cid, Announcement> = BTreeMap::new();
        for ((cid, _), (page, _)) in &self.pages {
            sources
                .entry(*cid)
                .and_modify(|source| source.universes.extend(&page.universes))
                .or_insert_with(|| page.clone());
        }
        sources.into_values().collect()
    }
}
