//! For each slot, the highest priority wins. Among equals the highest level does, or the latest frame.
//!
//! The loops over slots have no branches, so that a further source costs a few vector instructions.

use std::sync::Arc;

use super::stream::Stream;
use crate::base::units::SLOTS;

/// The usual case, in which nothing need be mixed: the levels of a stream that outranks all others.
pub fn sole_winner(streams: &[Stream]) -> Option<&Arc<[u8]>> {
    let on_air = || streams.iter().filter(|stream| stream.is_on_air());
    let top = on_air().max_by_key(|stream| stream.priority)?;
    let leaves_no_doubt = |stream: &Stream| {
        stream.slot_priorities.is_none()
            && (stream.priority < top.priority || std::ptr::eq(stream, top))
    };
    on_air().all(leaves_no_doubt).then_some(&top.levels)
}

/// The streams of a universe that are on air, from the oldest frame to the latest.
pub struct Mix<'a> {
    streams: Vec<&'a Stream>,
    per_address: bool,
    ltp: bool,
}

impl<'a> Mix<'a> {
    pub fn new(streams: &'a [Stream], ltp: bool) -> Self {
        let mut streams = Vec::from_iter(streams.iter().filter(|stream| stream.is_on_air()));
        let per_address = streams.iter().any(|stream| stream.slot_priorities.is_some());
        if !per_address {
            let top = streams.iter().map(|stream| stream.priority).max();
            streams.retain(|stream| Some(stream.priority) == top);
        }
        streams.sort_by_key(|stream| stream.committed_at);
        Self { streams, per_address, ltp }
    }

    pub fn is_empty(&self) -> bool {
        self.streams.is_empty()
    }

    pub fn may_leave_slots_unclaimed(&self) -> bool {
        self.per_address
    }

    /// A stream's priority for each slot, or 0 where it has withdrawn. Per-address priorities begin
    /// at 1, so beside them a packet priority of 0 counts as 1 (ETC's rule).
    fn claims(stream: &Stream) -> [u8; SLOTS] {
        stream
            .slot_priorities
            .as_ref()
            .map_or([stream.priority.max(1); SLOTS], |(claims, _)| **claims)
    }

    /// Mixes one layer. Slots that nobody claims are left as they are in `output`.
    pub fn mix_into(&self, layer: usize, output: &mut [u8; SLOTS]) {
        if let ([.., latest], false) = (&self.streams[..], self.per_address) {
            output.copy_from_slice(latest.layer(layer));
            for stream in self.streams.iter().rev().skip(1).filter(|_| !self.ltp) {
                output
                    .iter_mut()
                    .zip(stream.layer(layer))
                    .for_each(|(mixed, level)| *mixed = (*level).max(*mixed));
            }
            return;
        }
        let mask = |holds: bool| u8::from(holds).wrapping_neg();
        let (mut top, keeps_equal) = ([0; SLOTS], mask(!self.ltp));
        for stream in &self.streams {
            let (claims, levels) = (Self::claims(stream), &stream.layer(layer)[..SLOTS]);
            for slot in 0..SLOTS {
                let (claim, mixed) = (claims[slot], output[slot]);
                let wins = mask(claim >= top[slot].max(1));
                let rival = mixed & keeps_equal & mask(claim == top[slot]);
                output[slot] = (levels[slot].max(rival) & wins) | (mixed & !wins);
                top[slot] = top[slot].max(claim);
            }
        }
    }

    /// Whether some slot follows the stream.
    pub fn follows(&self, stream: &Stream) -> bool {
        let Some(place) = self.streams.iter().position(|other| other.id == stream.id) else {
            return false;
        };
        if !self.per_address {
            return !self.ltp || place + 1 == self.streams.len();
        }
        let mut claims = Self::claims(stream);
        for (index, other) in self.streams.iter().enumerate() {
            let wins_ties = self.ltp && index > place;
            for (claim, rival) in claims.iter_mut().zip(Self::claims(other)) {
                *claim = if rival > *claim || (wins_ties && rival == *claim) { 0 } else { *claim };
            }
        }
        claims != [0; SLOTS]
    }
}
