//! One source's levels for one universe.

use std::net::IpAddr;
use std::time::{Duration, Instant};

use super::sync::SyncKey;
use crate::protocol::sacn::Cid;
use crate::protocol::{Protocol, Reason};
use crate::units::SLOTS;

/// E1.31's figure. DDP has none, and WLED uses this one.
pub const SACN_TIMEOUT: Duration = Duration::from_millis(2500);
const ART_NET_TIMEOUT: Duration = Duration::from_secs(10);
/// A sequence number up to this far back is a late packet. Further back, the sender has restarted.
const LATE_WINDOW: i16 = 20;
/// No network delays a packet this long. Art-Net sources live for 10 s, in which one may restart.
const NEVER_THIS_LATE: Duration = Duration::from_millis(900);
/// An Art-Net sender that repeats a number this often does not count at all.
const REPEATS_OF_A_STUCK_COUNTER: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SourceId {
    /// With the packet's physical port.
    ArtNet(IpAddr, u8),
    Sacn(Cid),
    Ddp(IpAddr),
}

/// What sends frames. One may be several sources, as some give each universe a CID or a port.
pub type Sender = (Protocol, IpAddr);

impl SourceId {
    pub fn protocol(self) -> Protocol {
        match self {
            Self::ArtNet(..) => Protocol::ArtNet,
            Self::Sacn(_) => Protocol::Sacn,
            Self::Ddp(_) => Protocol::Ddp,
        }
    }

    pub fn timeout(self) -> Duration {
        if self.protocol() == Protocol::ArtNet { ART_NET_TIMEOUT } else { SACN_TIMEOUT }
    }
}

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
    pub sender: Sender,
    pub address: IpAddr,
    pub name: [u8; 64],
    pub first_heard_at: Instant,
    pub heard_at: Instant,

    /// What takes part in the merge, since `committed_at`.
    pub levels: Vec<u8>,
    pub priority: u8,
    pub committed_at: Option<Instant>,
    pub slot_priorities: Option<(Box<[u8; SLOTS]>, Instant)>,
    pub winning: bool,

    pub next_levels: Vec<u8>,
    pub next_priority: u8,
    pub pending: Pending,
    pub sync: Option<SyncKey>,
    pub runs_without_sync: bool,
    /// Its sender's packet count at its last packet.
    pub place_in_bursts: Option<u64>,

    sequence: Option<u8>,
    repeats: u8,
    first_slot: usize,
    pub slots_sent: usize,
    pub packets: u64,
    pub lost: u64,
    pub rate: f32,
    rate_since: (Instant, u64),
}

/// How far `new` is ahead of `last` on a counter of `period` values, or `None` if it is late.
pub fn advance(last: u8, new: u8, period: i16) -> Option<i16> {
    let half = period / 2;
    let ahead = (i16::from(new) - i16::from(last) + half).rem_euclid(period) - half;
    Some(ahead).filter(|ahead| !(1 - LATE_WINDOW..=0).contains(ahead))
}

impl Stream {
    pub fn new(id: SourceId, address: IpAddr, levels: Vec<u8>, priority: u8, now: Instant) -> Self {
        Self {
            id,
            sender: (id.protocol(), address),
            address,
            name: [0; 64],
            first_heard_at: now,
            heard_at: now,
            next_levels: levels.clone(),
            levels,
            priority,
            committed_at: None,
            slot_priorities: None,
            winning: false,
            next_priority: priority,
            pending: Pending::Nothing,
            sync: None,
            runs_without_sync: true,
            place_in_bursts: None,
            sequence: None,
            repeats: 0,
            first_slot: usize::MAX,
            slots_sent: 0,
            packets: 0,
            lost: 0,
            rate: 0.0,
            rate_since: (now, 1),
        }
    }

    pub fn follow_sacn(&mut self, sequence: u8) -> Result<(), Reason> {
        self.follow(sequence, 256)
    }

    /// Art-Net counts from 1 to 255, and sends 0 for no count.
    pub fn follow_art_net(&mut self, sequence: u8, now: Instant) -> Result<(), Reason> {
        self.sequence.take_if(|_| now - self.heard_at >= NEVER_THIS_LATE);
        self.repeats =
            if self.sequence == Some(sequence) { self.repeats.saturating_add(1) } else { 0 };
        if sequence == 0 || self.repeats >= REPEATS_OF_A_STUCK_COUNTER {
            self.sequence = Some(sequence).filter(|sequence| *sequence != 0);
            return Ok(());
        }
        self.follow(sequence, 255)
    }

    fn follow(&mut self, sequence: u8, period: i16) -> Result<(), Reason> {
        if let Some(last) = self.sequence {
            let ahead = advance(last, sequence, period).ok_or(Reason::OutOfSequence)?;
            self.lost += (ahead - 1).max(0) as u64;
        }
        self.sequence = Some(sequence);
        Ok(())
    }

    pub fn describe(&mut self, address: IpAddr, name: &[u8]) {
        self.address = address;
        self.name.iter_mut().zip(name).for_each(|(kept, byte)| *kept = *byte);
    }

    /// Slots that a short packet lacks keep their level, as on a DMX line.
    pub fn take(&mut self, first_slot: usize, slots: &[u8], held: bool, now: Instant) {
        self.next_levels[first_slot..][..slots.len()].copy_from_slice(slots);
        self.pending = if held { Pending::Sync } else { Pending::Burst };
        (self.heard_at, self.slots_sent) = (now, first_slot % SLOTS + slots.len());
        // A frame of DDP may reach a universe in two packets.
        self.packets +=
            u64::from(first_slot <= std::mem::replace(&mut self.first_slot, first_slot));
    }

    pub fn take_priorities(&mut self, slots: &[u8], now: Instant) {
        let mut priorities = Box::new([0; SLOTS]);
        priorities.iter_mut().zip(slots).for_each(|(priority, slot)| *priority = (*slot).min(200));
        self.slot_priorities = Some((priorities, now));
    }

    pub fn commit(&mut self, now: Instant) {
        self.levels.copy_from_slice(&self.next_levels);
        (self.priority, self.committed_at, self.pending) =
            (self.next_priority, Some(now), Pending::Nothing);
    }

    /// Only DDP has levels of its own for each layer.
    pub fn layer(&self, layer: usize) -> &[u8] {
        self.levels.chunks(SLOTS).nth(layer).unwrap_or(&self.levels)
    }

    /// Its priority for a slot, or `None` if it has withdrawn from it. Per-address priorities begin
    /// at 1, so beside them a packet priority of 0 counts as 1.
    pub fn claim(&self, slot: usize, per_address: bool) -> Option<u8> {
        match &self.slot_priorities {
            Some((priorities, _)) => Some(priorities[slot]).filter(|priority| *priority > 0),
            None => Some(self.priority.max(per_address.into())),
        }
    }

    pub fn measure_rate(&mut self, now: Instant) {
        let (since, packets) = self.rate_since;
        if now - since >= Duration::from_secs(1) {
            self.rate = self.packets.saturating_sub(packets) as f32 / (now - since).as_secs_f32();
            self.rate_since = (now, self.packets);
        }
    }
}
