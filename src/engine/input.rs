//! Sends each datagram where it belongs, and counts those that change nothing.

use std::collections::BTreeMap;
use std::time::Instant;

use super::Engine;
use crate::base::units::Universe;
use crate::config::SheetRow;
use crate::input::net::{Incoming, Outgoing};
use crate::input::protocol::{Protocol, Reason, artnet, ddp, sacn};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub accepted: u64,
    pub dropped: BTreeMap<Reason, u64>,
}

impl Engine {
    pub fn handle_datagram(&mut self, datagram: &Incoming, now: Instant) {
        let Incoming { protocol, bytes, from, .. } = *datagram;
        let outcome = match protocol {
            Protocol::ArtNet => {
                artnet::parse(bytes).and_then(|packet| self.handle_art_net(packet, datagram, now))
            }
            Protocol::Sacn => sacn::parse(bytes)
                .and_then(|packet| self.merger.handle_sacn(&packet, from.ip(), now)),
            Protocol::Ddp => {
                ddp::parse(bytes).and_then(|packet| self.handle_ddp(&packet, datagram, now))
            }
        };
        let counts = self.counts.entry(protocol).or_default();
        match outcome {
            Ok(()) => counts.accepted += 1,
            Err(reason) => {
                *counts.dropped.entry(reason).or_default() += 1;
                self.last_drops.insert((protocol, reason), (from.ip(), now));
            }
        }
    }

    pub fn counts(&self, protocol: Protocol) -> Counts {
        self.counts.get(&protocol).cloned().unwrap_or_default()
    }

    fn handle_art_net(
        &mut self,
        packet: artnet::Packet,
        datagram: &Incoming,
        now: Instant,
    ) -> Result<(), Reason> {
        match packet {
            artnet::Packet::Dmx(dmx) => {
                let universe =
                    Universe(dmx.port_address).shifted(self.config.settings.artnet.universe_offset);
                self.merger.handle_art_dmx(
                    universe.ok_or(Reason::Unpatched)?,
                    &dmx,
                    datagram.from.ip(),
                    now,
                )
            }
            artnet::Packet::Sync => self.merger.handle_art_sync(datagram.from.ip(), now),
            artnet::Packet::Poll(poll) => self.handle_poll(&poll, datagram, now),
            artnet::Packet::Address(address) => self.handle_address(address, datagram, now),
        }
    }

    fn handle_ddp(
        &mut self,
        packet: &ddp::Packet,
        datagram: &Incoming,
        now: Instant,
    ) -> Result<(), Reason> {
        let data = match packet {
            ddp::Packet::Data(data) => data,
            ddp::Packet::Query(query) => {
                self.ddp_answers.allow(now).then_some(()).ok_or(Reason::RateLimited)?;
                // Counted from the start, so that lengths which are no multiple of three add up too.
                let base = self.config.settings.ddp.base_offset as usize;
                let pixels_before = |offset: usize| (offset - base).div_ceil(3);
                let port = |row: &SheetRow| {
                    let end = row.ddp_offset.saturating_add(row.channels);
                    (row.ddp_offset, pixels_before(end) - pixels_before(row.ddp_offset))
                };
                let ports: Vec<_> = self.config.sheet().iter().map(port).collect();
                let (from, to) = (datagram.local, datagram.from);
                self.outgoing.push_back(Outgoing {
                    protocol: Protocol::Ddp,
                    bytes: query.answer(&ports),
                    from,
                    to,
                });
                return Ok(());
            }
        };
        let base = self.config.settings.ddp.base_offset;
        let ours = data.bytes.get(base.saturating_sub(data.offset) as usize..).unwrap_or_default();
        let offset = data.offset.saturating_sub(base) as usize;
        if !data.bytes.is_empty() {
            self.ddp_extents.hear(datagram.from.ip(), data.offset, data.bytes.len(), now);
        }
        self.merger.handle_ddp(data, self.patch.locate(offset, ours), datagram.from.ip(), now)?;
        if !data.bytes.is_empty() && (ours.is_empty() || offset >= self.patch.stream_len()) {
            return Err(Reason::OffsetOutOfRange);
        }
        Ok(())
    }
}
