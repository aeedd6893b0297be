//! One patched universe: who may send to it, and the mix of what they send.

use std::net::IpAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::mix::{Mix, sole_winner};
use super::source::{SACN_TIMEOUT, SourceId};
use super::stream::{Pending, Stream};
use super::{Mixing, Purpose};
use crate::base::units::SLOTS;
use crate::input::protocol::{Protocol, Reason};

/// Art-Net and DDP have no priority of their own.
pub const DEFAULT_PRIORITY: u8 = 100;
const MAX_SOURCES: usize = 16;
/// Art-Net's own rule.
const MAX_ART_NET_SOURCES: usize = 2;
/// ETC's per-address priority waits 1.5 s. Timeouts are looked for every 50 ms.
const PRIORITIES_WAIT: Duration = Duration::from_millis(1450);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    NeverHeard,
    Live,
    Lost(Instant),
}

/// ArtAddress's "cancel merge".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exclusive {
    No,
    NextSender,
    Sender(IpAddr),
}

#[derive(Debug)]
pub struct UniverseMerge {
    pub(super) streams: Vec<Stream>,
    pub(super) mixing: Mixing,
    /// Frames share it, so a change makes a new one.
    output: Arc<[u8]>,
    presence: Presence,
    has_heard_dmx: bool,
    exclusive: Exclusive,
}

impl UniverseMerge {
    pub(super) fn new(mixing: Mixing) -> Self {
        Self {
            streams: Vec::new(),
            mixing,
            output: Arc::default(),
            presence: Presence::NeverHeard,
            has_heard_dmx: false,
            exclusive: Exclusive::No,
        }
    }

    /// The slots of each layer.
    pub fn output(&self) -> &Arc<[u8]> {
        &self.output
    }

    pub fn presence(&self) -> Presence {
        self.presence
    }

    pub fn purpose(&self) -> Purpose {
        self.mixing.purpose
    }

    /// DDP fills only the slots of pixels.
    pub fn has_heard_dmx(&self) -> bool {
        self.has_heard_dmx
    }

    pub(super) fn configure(&mut self, mixing: Mixing) {
        self.mixing = mixing;
        // A new layer reads the same channels as the first.
        let fit = |slots: &mut Arc<[u8]>| {
            let first = slots.get(..SLOTS).unwrap_or(&[0; SLOTS]);
            *slots = slots
                .iter()
                .chain(first.iter().cycle())
                .take(mixing.layers * SLOTS)
                .copied()
                .collect();
        };
        fit(&mut self.output);
        for stream in self.streams.iter_mut().filter(|stream| stream.id.protocol() == Protocol::Ddp)
        {
            fit(&mut stream.levels);
            fit(&mut stream.next_levels);
        }
        self.streams
            .iter_mut()
            .for_each(|stream| stream.awaits_priorities &= mixing.await_priorities);
        self.refresh();
    }

    pub(super) fn stream_mut(&mut self, id: SourceId) -> Option<&mut Stream> {
        self.streams.iter_mut().find(|stream| stream.id == id)
    }

    /// Makes sure that the source has a stream, and returns whether it is new. When the universe is
    /// full, a source that `persists` may take the place of one that spoke once and never again.
    pub(super) fn admit(
        &mut self,
        id: SourceId,
        from: IpAddr,
        now: Instant,
        persists: impl FnOnce() -> bool,
    ) -> Result<bool, Reason> {
        let is_art_net = id.protocol() == Protocol::ArtNet;
        match self.exclusive {
            Exclusive::NextSender if is_art_net => {
                self.exclusive = Exclusive::Sender(from);
                self.streams
                    .retain(|stream| stream.id.protocol() != Protocol::ArtNet || stream.id == id);
            }
            Exclusive::Sender(exclusive) if is_art_net && exclusive != from => {
                return Err(Reason::MergeCancelled);
            }
            _ => {}
        }
        if self.stream_mut(id).is_some() {
            return Ok(false);
        }

        let art_net_full = is_art_net && self.art_net_streams().count() >= MAX_ART_NET_SOURCES;
        if art_net_full || self.streams.len() >= MAX_SOURCES {
            let persists = persists();
            let gives_way = |stream: &Stream| {
                let rival = !art_net_full || stream.id.protocol() == Protocol::ArtNet;
                persists
                    && rival
                    && stream.packets <= 1
                    && now - stream.heard_at > stream.id.timeout() / 2
            };
            let place = self.streams.iter().position(gives_way).ok_or(Reason::TooManySources)?;
            self.streams.remove(place);
        }
        let levels = match id {
            // A sender that resumes after a pause may go on leaving out what has not changed.
            SourceId::Ddp(_) if self.streams.is_empty() && self.mixing.hold_unclaimed => {
                self.output.clone()
            }
            SourceId::Ddp(_) => vec![0; self.output.len()].into(),
            _ => [0; SLOTS].into(),
        };
        let mut stream = Stream::new(id, from, levels, DEFAULT_PRIORITY, now);
        stream.awaits_priorities = self.mixing.await_priorities && id.protocol() == Protocol::Sacn;
        self.streams.push(stream);
        Ok(true)
    }

    fn art_net_streams(&self) -> impl Iterator<Item = &Stream> {
        self.streams.iter().filter(|stream| stream.id.protocol() == Protocol::ArtNet)
    }

    pub(super) fn merges_art_net_with(&self, sender: IpAddr) -> bool {
        self.art_net_streams().any(|stream| stream.address != sender)
    }

    pub(super) fn cancel_merge(&mut self) {
        self.exclusive = Exclusive::NextSender;
    }

    /// Puts the waiting levels of the `chosen` streams on air. This and the methods below return
    /// whether the output or the presence changed.
    pub(super) fn commit(&mut self, chosen: impl Fn(&Stream) -> bool, now: Instant) -> bool {
        let mut any = false;
        for stream in self
            .streams
            .iter_mut()
            .filter(|stream| stream.pending != Pending::Nothing && chosen(stream))
        {
            stream.commit(now);
            any = true;
        }
        any && self.refresh()
    }

    pub(super) fn refresh(&mut self) -> bool {
        let is_live = self.streams.iter().any(Stream::is_on_air);
        let is_dmx = |stream: &Stream| stream.is_on_air() && stream.id.protocol() != Protocol::Ddp;
        let is_first_dmx = !self.has_heard_dmx && self.streams.iter().any(is_dmx);
        self.has_heard_dmx |= is_first_dmx;
        self.mix()
            | is_first_dmx
            | (is_live && std::mem::replace(&mut self.presence, Presence::Live) != Presence::Live)
    }

    pub(super) fn remove(&mut self, id: SourceId) -> bool {
        self.streams.extract_if(.., |stream| stream.id == id).count() > 0 && self.mix()
    }

    pub(super) fn terminate(&mut self, id: SourceId, now: Instant) -> bool {
        // A sender's last look often comes just before its goodbye.
        let committed =
            self.commit(|stream| stream.id == id && stream.pending == Pending::Burst, now);
        committed | self.remove(id) | self.notice_loss(now)
    }

    pub(super) fn clear(&mut self) -> bool {
        for stream in &mut self.streams {
            Arc::make_mut(&mut stream.levels).fill(0);
            Arc::make_mut(&mut stream.next_levels).fill(0);
        }
        Arc::make_mut(&mut self.output).fill(0);
        true
    }

    pub(super) fn expire(&mut self, now: Instant) -> bool {
        let mut remix = false;
        for stream in &mut self.streams {
            stream.measure_rate(now);
            if stream.awaits_priorities && now - stream.first_heard_at >= PRIORITIES_WAIT {
                (stream.awaits_priorities, remix) = (false, true);
            }
            // Priorities that stop along with the levels go with them, below.
            remix |= stream
                .slot_priorities
                .take_if(|(_, at)| {
                    now - *at >= SACN_TIMEOUT && stream.heard_at - *at >= SACN_TIMEOUT / 2
                })
                .is_some();
        }
        let gone: Vec<_> = self
            .streams
            .extract_if(.., |stream| now - stream.heard_at >= stream.id.timeout())
            .collect();
        if let Some(last_sign) =
            gone.iter().map(|stream| stream.heard_at + stream.id.timeout() / 2).max()
        {
            // A pulled cable silences all sources, and they time out one by one. The others only take
            // over if they have outlived this one, or else with their next packet.
            remix = self.streams.iter().any(|stream| stream.heard_at > last_sign);
        }
        if matches!(self.exclusive, Exclusive::Sender(_)) && self.art_net_streams().next().is_none()
        {
            self.exclusive = Exclusive::No;
        }
        (remix && self.refresh()) | self.notice_loss(now)
    }

    fn notice_loss(&mut self, now: Instant) -> bool {
        let lost = self.presence == Presence::Live && !self.streams.iter().any(Stream::is_on_air);
        if lost {
            self.presence = Presence::Lost(now);
        }
        lost
    }

    fn mix(&mut self) -> bool {
        if let Some(levels) =
            sole_winner(&self.streams).filter(|levels| levels.len() == self.output.len())
        {
            let changed = !Arc::ptr_eq(levels, &self.output) && *levels != self.output;
            if changed {
                self.output = levels.clone();
            }
            return changed;
        }
        let (mix, mut changed) = (Mix::new(&self.streams, self.mixing.ltp), false);
        for layer in (0..self.mixing.layers).filter(|_| !mix.is_empty()) {
            let (slots, mut mixed) = (layer * SLOTS..(layer + 1) * SLOTS, [0; SLOTS]);
            if self.mixing.hold_unclaimed && mix.may_leave_slots_unclaimed() {
                mixed.copy_from_slice(&self.output[slots.clone()]);
            }
            mix.mix_into(layer, &mut mixed);
            if self.output[slots.clone()] != mixed {
                match self.mixing.layers {
                    1 => self.output = Arc::new(mixed),
                    _ => Arc::make_mut(&mut self.output)[slots].copy_from_slice(&mixed),
                }
                changed = true;
            }
        }
        changed
    }
}
