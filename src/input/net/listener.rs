//! The UDP sockets on which consoles are heard.
//!
//! A console on this machine binds our port too, and of two equal sockets Linux gives unicast to the
//! later. One that is bound to an interface ranks higher, so each interface gets its own.

use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::os::fd::{AsFd, BorrowedFd};
use std::sync::Arc;
use std::time::{Duration, Instant};

use nix::poll::{PollFd, PollFlags, ppoll};

use super::bind::{BindError, udp_socket};
use super::interfaces::{InterfaceWatch, interfaces};
use super::outbox::{Outbox, Sent};
use super::socket::{Buffers, Listener, Scope};
use super::socket_info::SocketInfo;
use super::{Incoming, Interface, Listen, Outgoing};

/// Batches from one socket before the others get their turn.
const BATCHES_PER_TURN: usize = 32;
/// A host of containers has hundreds, and is served by one socket.
const MAX_INTERFACES: usize = 32;
/// In case a change is not announced, or a socket could not be opened.
const LOOK_AT_INTERFACES_EVERY: Duration = Duration::from_secs(1);

pub struct Listeners {
    /// Within a protocol, those that get unicast from this machine come first.
    sockets: Vec<Listener>,
    /// The addresses that stand for all interfaces.
    wildcards: Vec<(Listen, SocketAddr)>,
    interfaces: Vec<Interface>,
    watch: Option<InterfaceWatch>,
    look_at: Instant,
    outbox: Outbox,
    info: Arc<SocketInfo>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Received {
    Nothing,
    All,
    /// More is waiting.
    Part,
}

impl Listeners {
    pub fn bind(wanted: Vec<Listen>) -> Result<Self, BindError> {
        let (mut sockets, mut wildcards) = (Vec::new(), Vec::new());
        for listen in wanted {
            let (protocol, address) = (listen.protocol, listen.address);
            bind_one(listen, &mut sockets, &mut wildcards).map_err(|cause| BindError {
                name: protocol.to_string(),
                table: protocol.key(),
                address,
                cause,
            })?;
        }
        let mut all = Self {
            info: Arc::new(SocketInfo::new(&sockets)),
            watch: (!sockets.is_empty()).then(InterfaceWatch::open).flatten(),
            sockets,
            wildcards,
            interfaces: Vec::new(),
            look_at: Instant::now(),
            outbox: Outbox::default(),
        };
        all.follow_interfaces();
        Ok(all)
    }

    pub fn info(&self) -> Arc<SocketInfo> {
        self.info.clone()
    }

    fn follow_interfaces(&mut self) {
        self.watch.iter().for_each(InterfaceWatch::clear);
        (self.interfaces, self.look_at) = (interfaces(), Instant::now() + LOOK_AT_INTERFACES_EVERY);
        let each: Vec<_> = self.interfaces.iter().map(|one| Scope::Interface(one.index)).collect();
        for (listen, address) in self.wildcards.clone() {
            let per_interface = (1..=MAX_INTERFACES).contains(&each.len())
                && each.iter().all(|scope| self.open(&listen, address, *scope).is_ok());
            let kept = if per_interface {
                &each[..]
            } else if self.open(&listen, address, Scope::Address).is_ok() {
                &[Scope::Address]
            } else {
                continue;
            };
            let is_stale =
                |one: &mut Listener| one.serves(&listen, address) && !kept.contains(&one.scope);
            self.sockets.extract_if(.., is_stale).for_each(|closed| self.info.close(&closed));
        }
        self.sockets.sort_by_key(|one| {
            let index = if let Scope::Interface(index) = one.scope { index } else { 0 };
            (one.listen.protocol, one.scope == Scope::Groups, index)
        });
    }

    /// Makes sure that a wildcard address has a socket for this scope.
    fn open(&mut self, listen: &Listen, address: SocketAddr, scope: Scope) -> io::Result<()> {
        if self.sockets.iter().any(|one| one.serves(listen, address) && one.scope == scope) {
            return Ok(());
        }
        let interface = self.interfaces.iter().find(|one| scope == Scope::Interface(one.index));
        let socket = udp_socket(address, |socket| {
            // Kernels before 5.7 want privileges for this.
            interface.map_or(Ok(()), |one| socket.bind_device(Some(one.name.as_bytes())))?;
            socket.set_reuse_address(true)
        })?;
        let listener =
            Listener { listen: listen.clone(), socket, is_ipv6: address.is_ipv6(), scope };
        self.info.open(&listener);
        self.sockets.push(listener);
        Ok(())
    }

    /// Which of the sockets, the watch and the `waker` are readable, waiting up to `timeout` for one.
    fn poll(&mut self, timeout: Duration, waker: Option<BorrowedFd>) -> Vec<bool> {
        let sockets = self.sockets.iter().map(|listener| listener.socket.as_fd());
        let all = sockets.chain(self.watch.iter().map(AsFd::as_fd)).chain(waker);
        let mut polled: Vec<_> = all.map(|socket| PollFd::new(socket, PollFlags::POLLIN)).collect();
        // Being interrupted by a signal is as good as a timeout.
        _ = ppoll(&mut polled, Some(timeout.into()), None);
        let ready: Vec<_> = polled.iter().map(|socket| socket.any().unwrap_or(true)).collect();
        if self.watch.is_some() && ready[self.sockets.len()] {
            self.look_at = Instant::now();
        }
        ready
    }

    /// Returns when there is a datagram or a reply to send, or at the `deadline`. Tells whether the
    /// `waker` is readable, which ends the wait too.
    pub fn wait(&mut self, deadline: Instant, waker: BorrowedFd) -> bool {
        let deadline = self.outbox.next_send_at().map_or(deadline, |at| at.min(deadline));
        self.poll(deadline - Instant::now(), Some(waker)).pop() == Some(true)
    }

    /// Hands on what has arrived, without waiting. A sync may reach a later socket than the levels
    /// that were sent before it, so a socket is only read after those ahead of it.
    pub fn receive(&mut self, buffers: &mut Buffers, mut handle: impl FnMut(Incoming)) -> Received {
        let (ready, mut received) = (self.poll(Duration::ZERO, None), Received::Nothing);
        for (index, listener) in self.sockets.iter().enumerate() {
            let mut from_here = self.sockets[index..].iter().zip(&ready[index..]);
            if !from_here
                .any(|(other, ready)| *ready && other.listen.protocol == listener.listen.protocol)
            {
                continue;
            }
            let full_batches = (0..BATCHES_PER_TURN).take_while(|_| {
                let (count, more) = listener.receive_batch(buffers, &self.interfaces, &mut handle);
                received = received.max(if count > 0 { Received::All } else { Received::Nothing });
                more
            });
            if full_batches.count() == BATCHES_PER_TURN {
                received = Received::Part;
            }
        }
        received
    }

    /// Queues the `replies`, sends those whose turn it is, and follows changes of the interfaces.
    pub fn maintain(&mut self, replies: Vec<Outgoing>, now: Instant) {
        self.outbox.add(replies, now);
        self.outbox.send(now, |reply| {
            let is_loopback = |one: &&Interface| one.is_loopback && reply.to.ip().is_loopback();
            let way_out = self
                .interfaces
                .iter()
                .find(is_loopback)
                .map_or(reply.from.interface, |one| one.index);
            let fits = |one: &&Listener| {
                (one.listen.protocol, one.is_ipv6) == (reply.protocol, reply.to.is_ipv6())
                    && [Scope::Address, Scope::Interface(way_out)].contains(&one.scope)
            };
            self.sockets.iter().find(fits).map_or(Sent::Done, |listener| listener.send(reply))
        });
        if now >= self.look_at {
            self.follow_interfaces();
        }
    }
}

impl Listener {
    fn serves(&self, listen: &Listen, wildcard: SocketAddr) -> bool {
        (self.listen.protocol, self.is_ipv6) == (listen.protocol, wildcard.is_ipv6())
    }
}

fn bind_one(
    mut listen: Listen,
    sockets: &mut Vec<Listener>,
    wildcards: &mut Vec<(Listen, SocketAddr)>,
) -> io::Result<()> {
    let socket = udp_socket(listen.address, |_| Ok(()))?;
    listen.address = socket.local_addr()?.as_socket().unwrap_or(listen.address);
    let (ip, port) = (listen.address.ip(), listen.address.port());
    let mut add = |socket, address: SocketAddr, scope| {
        sockets.push(Listener {
            listen: listen.clone(),
            socket,
            is_ipv6: address.is_ipv6(),
            scope,
        });
        if address.ip().is_unspecified() && scope == Scope::Address {
            wildcards.push((listen.clone(), address));
        }
    };
    add(socket, listen.address, Scope::Address);

    if ip == Ipv6Addr::UNSPECIFIED {
        let address = (Ipv4Addr::UNSPECIFIED, port).into();
        add(udp_socket(address, |_| Ok(()))?, address, Scope::Address);
    } else if !ip.is_unspecified() && (listen.multicast || !ip.is_loopback()) {
        let any: IpAddr =
            if ip.is_ipv6() { Ipv6Addr::UNSPECIFIED.into() } else { Ipv4Addr::UNSPECIFIED.into() };
        let socket = udp_socket((any, port).into(), |socket| {
            if ip.is_loopback() {
                // Kernels before 5.7 want privileges for this. Other interfaces are filtered anyway.
                _ = socket.bind_device(Some(b"lo"));
            }
            socket.set_reuse_address(true)
        })?;
        add(socket, (any, port).into(), Scope::Groups);
    }
    Ok(())
}
