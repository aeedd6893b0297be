//! Which offsets DDP senders cover, for telling a shifted picture from a partial update.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::ops::Range;
use std::time::{Duration, Instant};

const MAX_SENDERS: usize = 16;
/// A sender may leave out what has not changed, so its widest frame counts for this long.
const REMEMBERED: Duration = Duration::from_secs(10);

/// The bytes that one sender's frames reach over.
#[derive(Clone, Debug)]
pub struct Extent {
    /// The frame under way. Its offsets rise.
    frame: Range<u64>,
    last_offset: u64,
    widest: (Range<u64>, Instant),
    /// The lowest offset that it has ever sent.
    pub lowest: u64,
    pub first_heard_at: Instant,
    pub heard_at: Instant,
}

impl Extent {
    pub fn bytes(&self) -> Range<u64> {
        let (widest, frame) = (&self.widest.0, &self.frame);
        widest.start.min(frame.start)..widest.end.max(frame.end)
    }

    fn add(&mut self, bytes: Range<u64>, now: Instant) {
        if bytes.start <= std::mem::replace(&mut self.last_offset, bytes.start) {
            let (frame, (widest, since)) = (self.frame.clone(), &self.widest);
            let is_narrower = self.bytes() == *widest && frame != *widest;
            if !is_narrower || now - *since >= REMEMBERED {
                self.widest = (frame, now);
            }
            self.frame = bytes.clone();
        }
        self.frame.end = self.frame.end.max(bytes.end);
        (self.lowest, self.heard_at) = (self.lowest.min(bytes.start), now);
    }
}

#[derive(Clone, Debug, Default)]
pub struct Extents(BTreeMap<IpAddr, Extent>);

impl Extents {
    pub fn hear(&mut self, from: IpAddr, offset: u32, len: usize, now: Instant) {
        let bytes = u64::from(offset)..u64::from(offset) + len as u64;
        self.0.retain(|_, extent| now - extent.heard_at < REMEMBERED);
        if let Some(extent) = self.0.get_mut(&from) {
            extent.add(bytes, now);
        } else if self.0.len() < MAX_SENDERS {
            let extent = Extent {
                last_offset: bytes.start,
                lowest: bytes.start,
                widest: (bytes.clone(), now),
                frame: bytes,
                first_heard_at: now,
                heard_at: now,
            };
            self.0.insert(from, extent);
        }
    }

    pub fn recent(&self, now: Instant) -> impl Iterator<Item = (IpAddr, &Extent)> {
        let all = self.0.iter().map(|(address, extent)| (*address, extent));
        all.filter(move |(_, extent)| now - extent.heard_at < REMEMBERED)
    }
}
