//! One source's levels for one universe.

use std::net::IpAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::sequence::{Numbered, SequenceTracker, SharedCounter};
use super::source::SourceId;
use super::sync::SyncKey;
use crate::base::units::SLOTS;
use crate::input::protocol::Reason;

/// What a stream's newest levels are waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pending {
    Nothing,
    Burst,
    Sync,
}

#[derive(Debug)]
pub struct Stream {
    pub id: SourceId,
    pub address: IpAddr,
    pub name: [u8; 64],
    pub first_heard_at: Instant,
    pub heard_at: Instant,

    /// What takes part in the merge, since `committed_at`. Frames share them while it wins alone.
    pub levels: Arc<[u8]>,
    pub priority: u8,
    pub committed_at: Option<Instant>,
    pub slot_priorities: Option<(Box<[u8; SLOTS]>, Instant)>,
    /// It is new, and kept out of the merge in case per-address priorities follow.
    pub awaits_priorities: bool,

    pub next_levels: Arc<[u8]>,
    spare: Arc<[u8]>,
    pub next_priority: u8,
    pub pending: Pending,
    pub sync: Option<SyncKey>,
    pub runs_without_sync: bool,
    /// Its sender's packet count at its last packet.
    pub place_in_bursts: Option<u64>,

    pub sequence: SequenceTracker,
    pub priority_sequence: Box<SequenceTracker>,
    /// Where its last packet stood in its sender's [`SharedCounter`].
    place_in_count: Option<u64>,
    /// Packets from another address have turned out to be another machine's.
    pub has_one_path: bool,

    first_slot: usize,
    pub slots_sent: usize,
    pub packets: u64,
    pub rate: f32,
    rate_since: (Instant, u64),
}

impl Stream {
    pub fn new(
        id: SourceId,
        address: IpAddr,
        levels: Arc<[u8]>,
        priority: u8,
        now: Instant,
    ) -> Self {
        Self {
            id,
            address,
            name: [0; 64],
            first_heard_at: now,
            heard_at: now,
            levels: levels.clone(),
            next_levels: levels,
            priority,
            committed_at: None,
            slot_priorities: None,
            awaits_priorities: false,
            spare: Arc::default(),
            next_priority: priority,
            pending: Pending::Nothing,
            sync: None,
            runs_without_sync: true,
            place_in_bursts: None,
            sequence: SequenceTracker::new(id.protocol()),
            priority_sequence: SequenceTracker::new(id.protocol()).into(),
            place_in_count: None,
            has_one_path: false,
            first_slot: usize::MAX,
            slots_sent: 0,
            packets: 0,
            rate: 0.0,
            rate_since: (now, 1),
        }
    }

    /// `counter` has the numbers on all universes of the address that the packet came from.
    pub fn follow(
        &mut self,
        packet: Numbered,
        counter: Option<&SharedCounter>,
    ) -> Result<(), Reason> {
        let mut mark = self.place_in_count;
        let counter = counter.filter(|_| packet.from == self.id.sender().1);
        let unbroken = counter.is_some_and(|counter| counter.is_unbroken_since(&mut mark));
        if !self.sequence.accept(packet, unbroken) {
            return Err(Reason::OutOfSequence);
        }
        self.place_in_count = mark;
        Ok(())
    }

    /// Whether it takes part in the merge.
    pub fn is_on_air(&self) -> bool {
        self.committed_at.is_some() && !self.awaits_priorities
    }

    pub fn describe(&mut self, address: IpAddr, name: &[u8]) {
        self.address = address;
        self.name = name.try_into().unwrap_or(self.name);
    }

    /// Slots that a short packet lacks keep their level, as on a DMX line.
    pub fn take(&mut self, first_slot: usize, slots: &[u8], held: bool, now: Instant) {
        let (old, end) = (&self.next_levels, first_slot + slots.len());
        if old[first_slot..end] != *slots {
            // Frames may share the old levels. By now they have usually let go of the ones before.
            if Arc::strong_count(old) > 1
                && let Some(spare) =
                    Arc::get_mut(&mut self.spare).filter(|spare| spare.len() == old.len())
            {
                spare[..first_slot].copy_from_slice(&old[..first_slot]);
                spare[end..].copy_from_slice(&old[end..]);
                std::mem::swap(&mut self.next_levels, &mut self.spare);
            } else if Arc::strong_count(old) > 1 {
                self.spare = old.clone();
            }
            Arc::make_mut(&mut self.next_levels)[first_slot..end].copy_from_slice(slots);
        }
        self.pending = if held { Pending::Sync } else { Pending::Burst };
        (self.heard_at, self.slots_sent) = (now, first_slot % SLOTS + slots.len());
        // A frame of DDP may reach a universe in two packets.
        self.packets +=
            u64::from(first_slot <= std::mem::replace(&mut self.first_slot, first_slot));
    }

    /// Returns whether they change the merge.
    pub fn take_priorities(&mut self, slots: &[u8], now: Instant) -> bool {
        let mut new = [0; SLOTS];
        new.iter_mut().zip(slots).for_each(|(priority, slot)| *priority = (*slot).min(200));
        self.awaits_priorities = false;
        match &mut self.slot_priorities {
            Some((known, at)) if **known == new => *at = now,
            other => {
                *other = Some((Box::new(new), now));
                return true;
            }
        }
        false
    }

    pub fn commit(&mut self, now: Instant) {
        self.levels = self.next_levels.clone();
        (self.priority, self.committed_at, self.pending) =
            (self.next_priority, Some(now), Pending::Nothing);
    }

    /// Only DDP has levels of its own for each layer.
    pub fn layer(&self, layer: usize) -> &[u8] {
        self.levels.chunks(SLOTS).nth(layer).unwrap_or(&self.levels)
    }

    pub fn measure_rate(&mut self, now: Instant) {
        let (since, packets) = self.rate_since;
        if now - since >= Duration::from_secs(1) {
            self.rate = self.packets.saturating_sub(packets) as f32 / (now - since).as_secs_f32();
            self.rate_since = (now, self.packets);
        }
    }
}
