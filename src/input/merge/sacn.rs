//! sACN's own rules: who a source is, start codes, and termination.

use std::net::IpAddr;
use std::time::Instant;

use super::sequence::Numbered;
use super::source::SourceId;
use super::stream::Stream;
use super::sync::SyncKey;
use super::{Merger, UniverseMerge};
use crate::input::protocol::sacn::{self, Cid, Data, Packet};
use crate::input::protocol::{Protocol, Reason};

impl Merger {
    pub fn handle_sacn(
        &mut self,
        packet: &Packet,
        from: IpAddr,
        now: Instant,
    ) -> Result<(), Reason> {
        match packet {
            Packet::Data(data) => self.handle_sacn_data(data, from, now),
            Packet::Sync(sync) => self.handle_sacn_sync(sync, from, now),
            Packet::Discovery(page) => {
                self.overflow.announcements += u64::from(!self.survey.announce(page, from, now));
                Ok(())
            }
        }
    }

    fn handle_sacn_sync(
        &mut self,
        sync: &sacn::Sync,
        from: IpAddr,
        now: Instant,
    ) -> Result<(), Reason> {
        let key = SyncKey::Sacn(Some((sync.cid, from)), sync.address);
        let packet = Numbered::new(sync.sequence, &[], from, now);
        let is_copy = self.syncs.came_by_another_path(key, &packet);
        self.synchronise(key, Some(packet), now)?;
        if is_copy {
            return Ok(());
        }
        // Over two paths, some of the frame may have come first on the other one.
        self.commit_where(now, |stream| {
            stream.id.cid() == Some(sync.cid)
                && stream.sync.map(SyncKey::shared) == Some(key.shared())
                && stream.sequence.has_heard(from, now)
        });
        // It also keeps time for sources that name this address and send no sync themselves.
        self.synchronise(key.shared(), None, now)
    }

    fn handle_sacn_data(&mut self, data: &Data, from: IpAddr, now: Instant) -> Result<(), Reason> {
        let header = [data.priority, data.start_code, data.terminated.into()];
        let packet = Numbered::new(data.sequence, &[&header, data.slots], from, now);
        let (universe, mut id) = (data.universe, SourceId::Sacn(data.cid, from));
        self.change(universe, |merge| {
            let changed;
            (id, changed) = merge.identify(data, &packet);
            changed
        });
        let is_shown = !data.preview && matches!(data.start_code, sacn::LEVELS | sacn::PRIORITIES);
        let admitted = (is_shown && !data.terminated)
            .then(|| self.admit(universe, id, from, data.name, now).map(|_| ()));
        let counter = self.counters.get_mut(&(Protocol::Sacn, from)).map(|counter| {
            counter.hear(data.sequence);
            &*counter
        });
        admitted.transpose()?;

        let mut stream = self.universes.get_mut(&universe).and_then(|merge| merge.stream_mut(id));
        if let Some(stream) = &mut stream {
            // E1.31 6.2.5 has one counter for all start codes, but some senders have one for each.
            if data.terminated || (is_shown && data.start_code == sacn::LEVELS) {
                stream.follow(packet, counter)?;
            } else {
                stream.sequence.skip(data.sequence);
                if is_shown && !stream.priority_sequence.accept(packet, false) {
                    return Err(Reason::OutOfSequence);
                }
            }
        }
        match (stream, data.start_code) {
            // E1.31 6.2.6, for both.
            _ if data.terminated => self.change(universe, |merge| merge.terminate(id, now)),
            _ if data.preview => return Err(Reason::Preview),
            (Some(stream), sacn::PRIORITIES) => {
                if stream.take_priorities(data.slots, now) {
                    self.change(universe, UniverseMerge::refresh);
                }
            }
            (Some(stream), sacn::LEVELS) => {
                stream.describe(from, data.name);
                let key = |address| SyncKey::Sacn(Some((data.cid, from)), address);
                (stream.sync, stream.runs_without_sync) =
                    (data.sync_address.map(key), data.runs_without_sync);
                let held = stream
                    .sync
                    .is_some_and(|key| self.syncs.holds(key, data.runs_without_sync, now));
                self.overflow.sync_groups +=
                    u64::from(data.sync_address.is_some_and(|address| !self.syncs.join(address)));
                self.take_levels(universe, id, (data.priority, data.slots), held, now);
            }
            _ => return Err(Reason::StartCode),
        }
        Ok(())
    }
}

impl UniverseMerge {
    /// The source of a packet, and whether finding it changed the output. A CID that comes from a
    /// second address is one console on two paths if its packets fit the first's, and else a
    /// second machine.
    fn identify(&mut self, data: &Data, packet: &Numbered) -> (SourceId, bool) {
        let own = SourceId::Sacn(data.cid, packet.from);
        let has_sent_it = |stream: &&Stream| {
            stream.sequence.has_seen(packet) || stream.priority_sequence.has_seen(packet)
        };
        let twin = self.namesakes(data.cid, own).find(has_sent_it);
        if let Some((id, is_on_air)) = twin.map(|twin| (twin.id, twin.is_on_air())) {
            return (id, is_on_air && self.remove(own));
        }
        if let Some(stream) = self.stream_mut(own) {
            stream.has_one_path |= stream.sequence.conflicts_with(packet);
            return (own, false);
        }
        let is_continued = |stream: &&Stream| {
            !stream.has_one_path
                && stream.name == data.name
                && (stream.next_priority == data.priority
                    || stream.sequence.has_two_paths(packet.at))
                && stream.sequence.can_continue_with(packet)
                && (!data.terminated || stream.address == packet.from)
        };
        (self.namesakes(data.cid, own).find(is_continued).map_or(own, |stream| stream.id), false)
    }

    fn namesakes(&self, cid: Cid, own: SourceId) -> impl Iterator<Item = &Stream> {
        self.streams.iter().filter(move |stream| stream.id != own && stream.id.cid() == Some(cid))
    }

    /// Two machines that are sending under one CID.
    pub fn shared_cid(&self) -> Option<[IpAddr; 2]> {
        self.streams.iter().find_map(|one| {
            let overlaps = |other: &&Stream| {
                other.first_heard_at >= one.first_heard_at && other.first_heard_at < one.heard_at
            };
            Some([one.address, self.namesakes(one.id.cid()?, one.id).find(overlaps)?.address])
        })
    }
}
