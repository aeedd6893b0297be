//! One bound UDP socket: reads it in batches, and sends replies from it.

use std::io::{IoSlice, IoSliceMut};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::os::fd::AsRawFd;

use nix::errno::Errno;
use nix::libc;
use nix::sys::socket::{
    ControlMessage, ControlMessageOwned, MsgFlags, MultiHeaders, SockaddrStorage, recvmmsg,
    sendmsg, setsockopt, sockopt,
};
use socket2::Socket;

use super::outbox::Sent;
use super::{Incoming, Interface, Listen, Local, Outgoing};
use crate::input::protocol::Protocol;

const BATCH: usize = 32;
/// DDP's datagrams may be as long as UDP allows. Pages that none reaches take no memory.
const LONGEST_DDP: usize = 1 << 16;
const DDP_BATCH: usize = 16;
/// The others' buffers lie close together, which is kinder to the processor's caches.
const LONGEST_OTHER: usize = 1152;

/// What a socket is there to hear.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// All that comes to the configured address.
    Address,
    /// The same, on the interface of this index.
    Interface(u32),
    /// Broadcast and multicast, which a socket that is bound to one address misses.
    Groups,
}

#[derive(Debug)]
pub struct Listener {
    pub listen: Listen,
    pub socket: Socket,
    pub is_ipv6: bool,
    pub scope: Scope,
}

/// Room for a batch of datagrams. The headers keep the lengths of their last use, so each address
/// family has its own.
pub struct Buffers {
    headers: [MultiHeaders<SockaddrStorage>; 2],
    bytes: Vec<u8>,
}

impl Buffers {
    pub fn new() -> Self {
        let headers =
            || MultiHeaders::preallocate(BATCH, Some(nix::cmsg_space!(libc::in6_pktinfo)));
        Self { headers: [headers(), headers()], bytes: vec![0; DDP_BATCH * LONGEST_DDP] }
    }
}

impl Listener {
    pub fn send(&self, Outgoing { bytes, from, to, .. }: &Outgoing) -> Sent {
        let source = match from.address {
            IpAddr::V4(address) => Some(libc::in_pktinfo {
                ipi_ifindex: if from.is_foreign { from.interface as _ } else { 0 },
                ipi_spec_dst: libc::in_addr { s_addr: u32::from_ne_bytes(address.octets()) },
                ipi_addr: libc::in_addr { s_addr: 0 },
            }),
            IpAddr::V6(_) => None,
        };
        let control: Vec<_> = source.iter().map(ControlMessage::Ipv4PacketInfo).collect();
        // Its broadcast has shown that it is on this cable, whatever the routes say.
        let direct =
            MsgFlags::from_bits_retain(if from.is_foreign { libc::MSG_DONTROUTE } else { 0 });
        // Only with this option does the kernel tell of a full queue on the interface. Left on, it
        // would also gather ICMP errors in the receive buffer.
        _ = setsockopt(&self.socket, sockopt::Ipv4RecvErr, &true);
        let outcome = sendmsg(
            self.socket.as_raw_fd(),
            &[IoSlice::new(bytes)],
            &control,
            MsgFlags::MSG_DONTWAIT | direct,
            Some(&SockaddrStorage::from(*to)),
        );
        _ = setsockopt(&self.socket, sockopt::Ipv4RecvErr, &false);
        _ = self.socket.take_error();
        match outcome {
            Err(Errno::EAGAIN | Errno::ENOBUFS) => Sent::NoRoom,
            // A reply that cannot be sent at all is no worse than one that is lost on the way.
            _ => Sent::Done,
        }
    }

    /// Returns how many datagrams it read, and whether more may be waiting.
    pub fn receive_batch(
        &self,
        buffers: &mut Buffers,
        interfaces: &[Interface],
        handle: &mut impl FnMut(Incoming),
    ) -> (usize, bool) {
        let (longest, batch) = match self.listen.protocol {
            Protocol::Ddp => (LONGEST_DDP, DDP_BATCH),
            _ => (LONGEST_OTHER, BATCH),
        };
        let mut slices: Vec<_> = buffers
            .bytes
            .chunks_mut(longest)
            .take(batch)
            .map(|bytes| [IoSliceMut::new(bytes)])
            .collect();
        let headers = &mut buffers.headers[usize::from(self.is_ipv6)];
        let Ok(messages) = recvmmsg(
            self.socket.as_raw_fd(),
            headers,
            slices.iter_mut(),
            MsgFlags::MSG_DONTWAIT,
            None,
        ) else {
            return (0, false);
        };
        let mut count = 0;
        for message in messages {
            count += 1;
            let from = message.address.and_then(|from| {
                from.as_sockaddr_in()
                    .map(|v4| SocketAddr::V4((*v4).into()))
                    .or_else(|| from.as_sockaddr_in6().map(|v6| SocketAddr::V6((*v6).into())))
            });
            let mut controls = message.cmsgs().into_iter().flatten();
            let local =
                controls.find_map(|control| self.local_end(&control, from?.ip(), interfaces));
            if let (Some(from), Some(local)) = (from, local) {
                handle(Incoming {
                    protocol: self.listen.protocol,
                    bytes: message.iovs().next().unwrap_or_default(),
                    from,
                    local,
                });
            }
        }
        (count, count == batch)
    }

    /// `None` for a datagram that is not for this listener.
    fn local_end(
        &self,
        control: &ControlMessageOwned,
        from: IpAddr,
        interfaces: &[Interface],
    ) -> Option<Local> {
        let (index, to, ours): (u32, IpAddr, IpAddr) = match control {
            ControlMessageOwned::Ipv4PacketInfo(info) => {
                let ip = |address: libc::in_addr| IpAddr::from(address.s_addr.to_ne_bytes());
                (info.ipi_ifindex as u32, ip(info.ipi_addr), ip(info.ipi_spec_dst))
            }
            ControlMessageOwned::Ipv6PacketInfo(info) => {
                (info.ipi6_ifindex, info.ipi6_addr.s6_addr.into(), info.ipi6_addr.s6_addr.into())
            }
            _ => return None,
        };
        let interface = interfaces.iter().find(|interface| interface.index == index);
        let (bound, is_unicast) = (self.listen.address.ip(), to == ours && !to.is_multicast());
        let wrong_scope = self.scope == Scope::Groups
            && (is_unicast || !interface.is_some_and(|interface| interface.has(bound)));
        let wrong_interface = to.is_multicast()
            && self
                .listen
                .interface
                .as_ref()
                .is_some_and(|name| interface.is_none_or(|interface| interface.name != *name));
        let local = Local {
            address: if bound.is_unspecified() { ours } else { bound },
            mac: interface.map_or([0; 6], |interface| interface.mac),
            interface: index,
            is_foreign: to == Ipv4Addr::BROADCAST
                && interface.is_some_and(|interface| !interface.is_in_subnet(from)),
        };
        (!wrong_scope && !wrong_interface).then_some(local)
    }
}
