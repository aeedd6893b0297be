//! The socket of a leader or a follower.

use std::io;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, UdpSocket};
use std::ops::Range;
use std::os::fd::AsFd;
use std::time::{Duration, Instant};

use nix::poll::{PollFd, PollFlags, poll};
use serde::Serialize;
use socket2::{Domain, SockRef, Socket, Type};
use utoipa::ToSchema;

use super::packet::{Cue, Packet, ping};
use crate::base::host;
use crate::base::rate_limiter::RateLimiter;
use crate::config::settings::{MULTISYNC_PORT, MultiSync, Role};
use crate::input::net::{self, Interface};

const GROUP: Ipv4Addr = Ipv4Addr::new(239, 70, 80, 80);
const LOOK_AT_INTERFACES_EVERY: Duration = Duration::from_secs(2);
/// FPP forgets a system after two hours.
const PING_EVERY: Duration = Duration::from_secs(1800);

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct MultiSyncStatus {
    pub role: Role,
    /// Where it listens, once it does.
    pub listen: Option<String>,
    /// Who a follower last heard from.
    pub leader: Option<String>,
    /// Those that were acted on or sent.
    pub packets: u64,
    /// Those that were malformed, or came too fast.
    pub dropped: u64,
    pub error: Option<String>,
}

impl MultiSyncStatus {
    pub fn new(role: Role) -> Self {
        Self { role, listen: None, leader: None, packets: 0, dropped: 0, error: None }
    }
}

pub struct Node {
    pub status: MultiSyncStatus,
    settings: MultiSync,
    channels: Range<usize>,
    socket: UdpSocket,
    /// A socket that is bound to one address hears no multicast.
    group_socket: Option<UdpSocket>,
    interfaces: Vec<Interface>,
    look_at: Instant,
    ping_at: Instant,
    answers: RateLimiter,
    /// A cue may make the player open a file.
    cues: RateLimiter,
}

fn bind_to_group(port: u16) -> io::Result<UdpSocket> {
    let socket = Socket::new(Domain::IPV4, Type::DGRAM, None)?;
    socket.set_reuse_address(true)?;
    socket.set_multicast_all_v4(false)?;
    socket.set_nonblocking(true)?;
    socket.bind(&SocketAddr::from((GROUP, port)).into()).map(|()| socket.into())
}

impl Node {
    pub fn open(settings: MultiSync, channels: Range<usize>, now: Instant) -> io::Result<Self> {
        let socket = UdpSocket::bind(settings.listen)?;
        socket.set_broadcast(true)?;
        // Packets for a host that is off fill its buffer, which must not keep the others waiting.
        socket.set_nonblocking(true)?;
        let (address, port) = (settings.listen.ip(), socket.local_addr()?.port());
        let needs_own = settings.multicast && !address.is_unspecified() && !address.is_loopback();
        let group_socket = needs_own.then(|| bind_to_group(port)).transpose()?;
        let listen = Some(socket.local_addr()?.to_string());
        Ok(Self {
            status: MultiSyncStatus { listen, ..MultiSyncStatus::new(settings.role) },
            settings,
            channels,
            socket,
            group_socket,
            interfaces: Vec::new(),
            look_at: now,
            ping_at: now,
            answers: RateLimiter::new(20, Duration::from_millis(100)),
            cues: RateLimiter::new(200, Duration::from_millis(5)),
        })
    }

    /// Our address on each interface that has the group.
    fn multicast_addresses(&self) -> Vec<Ipv4Addr> {
        let listen = self.settings.listen.ip();
        let is_used = |interface: &&Interface| {
            self.settings.multicast
                && !listen.is_loopback()
                && (listen.is_unspecified() || interface.has(listen))
        };
        self.interfaces
            .iter()
            .filter(is_used)
            .filter_map(|interface| Some(interface.subnets.first()?.0))
            .collect()
    }

    fn ping_from(&self, address: Ipv4Addr) -> Vec<u8> {
        ping(self.settings.role == Role::Lead, address, &host::machine(), &self.channels)
    }

    fn send_to_group(&self, packet_from: impl Fn(Ipv4Addr) -> Vec<u8>) {
        for address in self.multicast_addresses() {
            _ = SockRef::from(&self.socket).set_multicast_if_v4(&address);
            self.send_to(&packet_from(address), (GROUP, MULTISYNC_PORT).into());
        }
    }

    /// A link that is down, or a host that is off, is no reason to stop.
    fn send_to(&self, packet: &[u8], to: SocketAddr) {
        _ = self.socket.send_to(packet, to);
    }

    pub fn send(&mut self, cue: &Cue) {
        let packet = cue.encode();
        self.send_to_group(|_| packet.clone());
        let remotes =
            self.settings.remotes.iter().filter_map(|remote| MultiSync::address_of(remote));
        remotes.for_each(|remote| self.send_to(&packet, remote));
        self.status.packets += 1;
    }

    /// Joins the group on interfaces that have come up, and makes itself known there.
    pub fn maintain(&mut self, now: Instant) {
        if self.look_at <= now {
            let before = self.multicast_addresses();
            (self.interfaces, self.look_at) = (net::interfaces(), now + LOOK_AT_INTERFACES_EVERY);
            for address in self.multicast_addresses() {
                _ = self
                    .group_socket
                    .as_ref()
                    .unwrap_or(&self.socket)
                    .join_multicast_v4(&GROUP, &address);
                self.ping_at = if before.contains(&address) { self.ping_at } else { now };
            }
        }
        if self.ping_at <= now {
            self.ping_at = now + PING_EVERY;
            self.send_to_group(|address| self.ping_from(address));
        }
    }

    /// Waits for one packet. Returns a follower's cue.
    pub fn receive(&mut self, within: Duration) -> Option<(Cue, Instant)> {
        let mut bytes = [0; 1500];
        let sockets = Vec::from_iter([&self.socket].into_iter().chain(&self.group_socket));
        let mut waits = Vec::from_iter(
            sockets.iter().map(|socket| PollFd::new(socket.as_fd(), PollFlags::POLLIN)),
        );
        poll(&mut waits, within.as_millis() as u16).ok()?;
        let ready = sockets[waits.iter().position(|wait| wait.any() == Some(true))?];
        let ((length, from), now) = (ready.recv_from(&mut bytes).ok()?, Instant::now());
        match Packet::parse(&bytes[..length]) {
            Some(Packet::Cue(_)) if self.settings.role != Role::Follow => {}
            Some(Packet::Cue(cue)) if self.cues.allow(now) => {
                (self.status.leader, self.status.packets) =
                    (Some(from.ip().to_string()), self.status.packets + 1);
                return Some((cue, now));
            }
            Some(Packet::Discover) if self.answers.allow(now) => {
                self.send_to(&self.ping_from(self.address_for(from.ip())), from);
                self.send_to_group(|address| self.ping_from(address));
                self.status.packets += 1;
            }
            Some(Packet::Other) => {}
            _ => self.status.dropped += 1,
        }
        None
    }

    /// Ours on the way to the `other`.
    fn address_for(&self, other: IpAddr) -> Ipv4Addr {
        let own = self.interfaces.iter().find(|interface| interface.is_in_subnet(other));
        let any = self
            .interfaces
            .iter()
            .find(|interface| !interface.is_loopback && !interface.subnets.is_empty());
        match self.settings.listen.ip() {
            IpAddr::V4(listen) if !listen.is_unspecified() => listen,
            _ => own.or(any).map_or(Ipv4Addr::UNSPECIFIED, |interface| interface.subnets[0].0),
        }
    }
}
