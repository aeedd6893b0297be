//! Sources, sequence, priority, sync and loss. Says when a frame is whole.
//!
//! A packet's levels wait in their stream until the sender's frame ends, by a sync packet or by the
//! look of its traffic. Only then are they mixed into the universe, so the outputs are whole frames
//! at any moment.

mod burst;
mod cadence;
mod habits;
mod mix;
mod pacing;
mod report;
mod sacn;
mod sequence;
mod source;
mod stream;
mod survey;
mod sync;
mod table;
mod universe;

use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;
use std::time::{Duration, Instant};

use self::burst::Burst;
pub use self::cadence::FrameTime;
pub use self::report::{Announcement, Overflow, SourceStatus, UniverseStatus, Unpatched};
use self::sequence::{Numbered, SharedCounter};
use self::source::{Sender, SourceId};
use self::stream::{Pending, Stream};
use self::survey::Survey;
use self::sync::{SyncKey, Syncs};
use self::table::UniverseTable;
pub use self::universe::{Presence, UniverseMerge};
use crate::base::units::Universe;
use crate::input::protocol::{Protocol, Reason, artnet, ddp};

/// How often timeouts are looked for.
const TICK: Duration = Duration::from_millis(50);
/// That is done this much sooner if the thread is awake and the universes are in its caches.
const EARLY_TICK: Duration = Duration::from_millis(24);

/// The most that a universe is read for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    #[default]
    Triggers,
    Fixtures,
    Pixels,
}

/// How one universe is to be merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mixing {
    /// See [`Footprint::layers`](crate::input::patch::Footprint::layers).
    pub layers: usize,
    pub purpose: Purpose,
    pub ltp: bool,
    /// Slots that every source has withdrawn from keep their level rather than going dark.
    pub hold_unclaimed: bool,
    /// A new sACN source's levels wait for its per-address priorities.
    pub await_priorities: bool,
}

#[derive(Debug)]
pub struct Merger {
    universes: UniverseTable<UniverseMerge>,
    bursts: BTreeMap<Sender, Burst>,
    counters: BTreeMap<Sender, SharedCounter>,
    syncs: Syncs,
    survey: Survey,
    overflow: Overflow,
    has_changed: bool,
    /// Who has just ended a frame, changed or not, and when its last packet came.
    frame_end: Option<(Sender, Instant)>,
    tick_at: Instant,
}

impl Merger {
    pub fn new(now: Instant) -> Self {
        Self {
            universes: UniverseTable::new(Vec::new()),
            bursts: BTreeMap::new(),
            counters: BTreeMap::new(),
            syncs: Syncs::default(),
            survey: Survey::default(),
            overflow: Overflow::default(),
            has_changed: false,
            frame_end: None,
            tick_at: now,
        }
    }

    /// Sets the patched universes. Those that stay keep their sources.
    pub fn configure(&mut self, mixings: &BTreeMap<Universe, Mixing>, now: Instant) {
        let mut before = BTreeMap::from_iter(self.universes.take_all());
        let merges = mixings.iter().map(|(universe, mixing)| {
            let mut merge = before.remove(universe).unwrap_or_else(|| UniverseMerge::new(*mixing));
            merge.configure(*mixing);
            self.survey.forget(*universe);
            (*universe, merge)
        });
        self.universes = UniverseTable::new(merges.collect());
        (self.has_changed, self.frame_end) = (true, None);
        self.tick(now);
    }

    pub fn handle_art_dmx(
        &mut self,
        universe: Universe,
        dmx: &artnet::Dmx,
        from: IpAddr,
        now: Instant,
    ) -> Result<(), Reason> {
        let id = SourceId::ArtNet(from, dmx.physical);
        let key = SyncKey::ArtNet(from);
        let in_sync = self.syncs.holds(key, true, now);
        let admitted = self.admit(universe, id, from, b"", now).map(|_| ());
        let counter = self.counters.get_mut(&id.sender()).map(|counter| {
            counter.hear(dmx.sequence);
            &*counter
        });
        admitted?;
        let merge = self.universes.get_mut(&universe).ok_or(Reason::Unpatched)?;
        let held = in_sync && !merge.merges_art_net_with(from);
        let stream = merge.stream_mut(id).ok_or(Reason::TooManySources)?;
        stream.follow(Numbered::new(dmx.sequence, &[&dmx.slots], from, now), counter)?;
        (stream.sync, stream.runs_without_sync) = (Some(key), true);
        self.take_levels(universe, id, (universe::DEFAULT_PRIORITY, &dmx.slots), held, now);
        Ok(())
    }

    pub fn handle_art_sync(&mut self, from: IpAddr, now: Instant) -> Result<(), Reason> {
        self.synchronise(SyncKey::ArtNet(from), None, now)
    }

    /// `pieces` are the packet's bytes by universe and first slot. Its push counts even if none is taken.
    pub fn handle_ddp<'a>(
        &mut self,
        data: &ddp::Data,
        pieces: impl Iterator<Item = (Universe, usize, &'a [u8])>,
        from: IpAddr,
        now: Instant,
    ) -> Result<(), Reason> {
        let (id, key, sender) = (SourceId::Ddp(from), SyncKey::Ddp(from), (Protocol::Ddp, from));
        let held = self.syncs.holds(key, true, now);
        let starts_over = !data.bytes.is_empty()
            && self.bursts.get_mut(&sender).is_some_and(|burst| burst.starts_over(data.offset));
        if starts_over {
            self.end_burst(sender, now);
        }
        let mut outcome = Ok(());
        for (universe, slot, bytes) in pieces {
            let admitted = self.admit(universe, id, from, b"", now);
            match admitted.and_then(|merge| merge.stream_mut(id).ok_or(Reason::TooManySources)) {
                Ok(stream) => {
                    let joins_burst = !held && stream.pending != Pending::Burst;
                    (stream.sync, stream.runs_without_sync) = (Some(key), true);
                    stream.take(slot, bytes, held, now);
                    if joins_burst && let Some(burst) = self.bursts.get_mut(&sender) {
                        burst.add(universe, id, None, now);
                    }
                }
                Err(reason) => outcome = Err(reason),
            }
        }
        if let Some(burst) = self.bursts.get_mut(&sender).filter(|_| !data.bytes.is_empty()) {
            // A sender's first packet has only now been given its burst.
            burst.starts_over(data.offset);
            burst.hear(starts_over, now);
        }
        if data.push { self.synchronise(key, None, now).and(outcome) } else { outcome }
    }

    /// Lets the next ArtDmx sender have each universe to itself.
    pub fn cancel_merge(&mut self) {
        self.universes.values_mut().for_each(UniverseMerge::cancel_merge);
    }

    pub fn clear(&mut self, universe: Universe) {
        self.change(universe, UniverseMerge::clear);
    }

    pub fn handle_timeout(&mut self, now: Instant) {
        let ended =
            self.bursts.iter().filter(|(_, burst)| burst.ends_at().is_some_and(|end| end <= now));
        for sender in ended.map(|(sender, _)| *sender).collect::<Vec<_>>() {
            self.end_burst(sender, now);
        }
        if now >= self.tick_at || (self.has_changed && now + EARLY_TICK >= self.tick_at) {
            self.tick(now);
        }
    }

    pub fn next_timeout(&self) -> Instant {
        self.bursts.values().filter_map(Burst::ends_at).fold(self.tick_at, Instant::min)
    }

    /// Whether any universe's levels or presence have changed since the last call.
    pub fn poll_change(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }

    /// Where its sender's beat has the frame that has ended since the last call, if one has.
    pub fn poll_frame_time(&mut self) -> Option<FrameTime> {
        let (sender, arrival) = self.frame_end.take()?;
        Some(self.bursts.get_mut(&sender)?.cadence.hear(arrival))
    }

    /// Like [`Merger::poll_change`], but it does not forget.
    pub fn has_changed(&self) -> bool {
        self.has_changed
    }

    pub fn universes(&self) -> &UniverseTable<UniverseMerge> {
        &self.universes
    }

    /// The sACN sync addresses whose groups are to be joined.
    pub fn sync_addresses(&self) -> &BTreeSet<Universe> {
        self.syncs.groups()
    }

    pub fn unpatched(&self) -> Vec<Unpatched> {
        self.survey.unpatched()
    }

    pub fn announcements(&self) -> Vec<Announcement> {
        self.survey.announcements()
    }

    pub fn overflow(&self) -> Overflow {
        self.overflow
    }

    fn change(&mut self, universe: Universe, change: impl FnOnce(&mut UniverseMerge) -> bool) {
        if self.universes.get_mut(&universe).is_some_and(change) {
            self.has_changed = true;
        }
    }

    /// The universe's merge, with a stream for the source.
    fn admit(
        &mut self,
        universe: Universe,
        id: SourceId,
        from: IpAddr,
        name: &[u8],
        now: Instant,
    ) -> Result<&mut UniverseMerge, Reason> {
        let Some(merge) = self.universes.get_mut(&universe) else {
            self.overflow.unpatched +=
                u64::from(!self.survey.hear(universe, id.protocol(), from, name, now));
            return Err(Reason::Unpatched);
        };
        let admitted = merge.admit(id, from, now, || self.survey.was_refused_before(universe, id));
        self.overflow.sources += u64::from(admitted == Err(Reason::TooManySources));
        if admitted? {
            self.bursts.entry(id.sender()).or_insert_with(|| Burst::new(now)).welcome();
            self.counters.entry(id.sender()).or_default();
        }
        Ok(merge)
    }

    /// Takes a whole universe's levels, which wait for a sync if `held` and else for the burst's end.
    fn take_levels(
        &mut self,
        universe: Universe,
        id: SourceId,
        (priority, slots): (u8, &[u8]),
        held: bool,
        now: Instant,
    ) {
        let Some(stream) = self.universes.get_mut(&universe).and_then(|merge| merge.stream_mut(id))
        else {
            return;
        };
        let sender = id.sender();
        if stream.pending == Pending::Burst {
            self.end_burst(sender, now);
        }
        let Some(stream) = self.universes.get_mut(&universe).and_then(|merge| merge.stream_mut(id))
        else {
            return;
        };
        let Some(burst) = self.bursts.get_mut(&sender) else { return };
        if !held {
            let previous = stream
                .place_in_bursts
                .replace(burst.packets())
                .map(|place| (place, stream.heard_at));
            burst.add(universe, id, previous, now);
        }
        stream.next_priority = priority;
        stream.take(0, slots, held, now);
        if burst.is_whole(self.universes.len()) {
            self.end_burst(sender, now);
        }
    }

    fn end_burst(&mut self, sender: Sender, now: Instant) {
        let Some(burst) = self.bursts.get_mut(&sender) else { return };
        let (heard_at, mut ends_frame) = (burst.heard_at(), false);
        for (universe, id) in burst.end() {
            let is_waiting = |stream: &Stream| stream.id == id && stream.pending == Pending::Burst;
            self.change(universe, |merge| {
                ends_frame = ends_frame || merge.streams.iter().any(is_waiting);
                merge.commit(is_waiting, now)
            });
        }
        if ends_frame {
            self.frame_end = Some((sender, heard_at));
        }
    }

    fn synchronise(
        &mut self,
        key: SyncKey,
        packet: Option<Numbered>,
        now: Instant,
    ) -> Result<(), Reason> {
        let universes = &self.universes;
        let is_named = |key| {
            universes
                .values()
                .flat_map(|merge| &merge.streams)
                .any(|stream| stream.sync.is_some_and(|own| own == key || own.shared() == key))
        };
        let heard = self.syncs.hear(key, packet, now, is_named);
        self.overflow.sync_groups += u64::from(heard == Err(Reason::TooManySources));
        heard?;
        let syncs = &self.syncs;
        let follows = |stream: &Stream| stream.sync.is_some_and(|own| syncs.governing(own) == key);
        let mut ends_frame = false;
        for merge in self.universes.values_mut() {
            ends_frame = ends_frame
                || merge
                    .streams
                    .iter()
                    .any(|stream| stream.pending != Pending::Nothing && follows(stream));
            // FPP leaves out what did not change, so a push speaks for all of its sender's universes.
            if let SyncKey::Ddp(from) = key
                && let Some(stream) = merge.stream_mut(SourceId::Ddp(from))
            {
                stream.heard_at = now;
            }
            self.has_changed |= merge.commit(follows, now);
        }
        if let Some(sender) = key.sender().filter(|_| ends_frame) {
            self.frame_end = Some((sender, now));
        }
        Ok(())
    }

    fn commit_where(&mut self, now: Instant, chosen: impl Fn(&Stream) -> bool) {
        for merge in self.universes.values_mut() {
            if merge.commit(&chosen, now) {
                self.has_changed = true;
            }
        }
    }

    fn tick(&mut self, now: Instant) {
        self.tick_at = now + TICK;
        self.bursts.values_mut().for_each(Burst::recount);
        let mut named = Vec::new();
        for merge in self.universes.values_mut() {
            let has_lost_sync = |stream: &Stream| {
                stream.pending == Pending::Sync
                    && stream
                        .sync
                        .is_none_or(|key| !self.syncs.holds(key, stream.runs_without_sync, now))
            };
            if merge.commit(has_lost_sync, now) | merge.expire(now) {
                self.has_changed = true;
            }
            for stream in &merge.streams {
                self.bursts.entry(stream.id.sender()).and_modify(Burst::count);
                named.extend(stream.sync.filter(|key| named.last() != Some(key)));
            }
        }
        self.bursts.retain(|_, burst| burst.is_live());
        self.counters.retain(|sender, _| self.bursts.contains_key(sender));
        self.syncs.expire(&named, now);
        self.survey.expire(now);
    }
}
