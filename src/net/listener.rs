//! The UDP sockets on which consoles are heard, and the API's TCP socket.

use std::io::{self, ErrorKind, IoSlice, IoSliceMut};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener};
use std::os::fd::{AsFd, AsRawFd};
use std::time::Duration;

use nix::libc;
use nix::poll::{PollFd, PollFlags, ppoll};
use nix::sys::socket::{
    ControlMessage, ControlMessageOwned, MsgFlags, MultiHeaders, SockaddrStorage, recvmmsg,
    sendmsg, setsockopt, sockopt,
};
use socket2::{Domain, Socket, Type};

use super::{Incoming, Interface, Local, Outgoing};
use crate::protocol::Protocol;

const WANTED_BUFFER: usize = 4 << 20;
/// What the kernel charges the buffer for one universe, on common network cards.
const CHARGE_PER_PACKET: usize = 2048;
const BATCH: usize = 32;
/// Batches from one socket before the others get their turn.
const BATCHES_PER_TURN: usize = 32;
/// A DDP sender may fill a jumbo frame.
const LONGEST_DDP: usize = 9216;
/// The others' buffers lie close together, which is kinder to the processor's caches.
const LONGEST_OTHER: usize = 1152;

#[derive(Debug, thiserror::Error)]
#[error("cannot listen on {address} for {name}: {cause}. {}", self.remedy())]
pub struct BindError {
    name: String,
    table: &'static str,
    address: SocketAddr,
    cause: io::Error,
}

impl BindError {
    fn remedy(&self) -> String {
        let (table, port) = (self.table, self.address.port());
        match self.cause.kind() {
            ErrorKind::AddrInUse => format!(
                "Stop the program that has the port (`ss -lptun sport = :{port}` names it), or change `listen` under [{table}]"
            ),
            ErrorKind::PermissionDenied => {
                format!("Use a port above 1023 in `listen` under [{table}]")
            }
            _ => format!("Check `listen` under [{table}]"),
        }
    }
}

/// One protocol's place to listen.
#[derive(Clone, Debug)]
pub struct Listen {
    pub protocol: Protocol,
    pub address: SocketAddr,
    pub multicast: bool,
    /// The only interface whose multicast counts.
    pub interface: Option<String>,
}

#[derive(Debug)]
struct Listener {
    listen: Listen,
    socket: Socket,
    is_ipv6: bool,
    /// A socket that is bound to one address misses broadcast and multicast. This one takes only those.
    is_companion: bool,
}

#[derive(Debug)]
pub struct Listeners(Vec<Listener>);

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
        Self { headers: [headers(), headers()], bytes: vec![0; BATCH * LONGEST_DDP] }
    }
}

/// An address may be bound before the network is up, as it often is at boot.
fn new_socket(address: SocketAddr, kind: Type) -> io::Result<Socket> {
    let socket = Socket::new(Domain::for_address(address), kind, None)?;
    socket.set_nonblocking(true)?;
    if !address.ip().is_unspecified() && !address.ip().is_loopback() {
        socket.set_freebind_v4(true)?;
    }
    Ok(socket)
}

pub fn tcp_listener(address: SocketAddr) -> Result<TcpListener, BindError> {
    let listen = || {
        let socket = new_socket(address, Type::STREAM)?;
        socket.set_reuse_address(true)?;
        socket.bind(&address.into())?;
        socket.listen(1024).map(|()| socket.into())
    };
    listen().map_err(|cause| BindError { name: "the panel".into(), table: "http", address, cause })
}

fn udp_socket(
    address: SocketAddr,
    prepare: impl FnOnce(&Socket) -> io::Result<()>,
) -> io::Result<Socket> {
    let socket = new_socket(address, Type::DGRAM)?;
    if address.is_ipv6() {
        socket.set_only_v6(true)?;
        setsockopt(&socket, sockopt::Ipv6RecvPacketInfo, &true)?;
    } else {
        setsockopt(&socket, sockopt::Ipv4PacketInfo, &true)?;
    }
    // Without privileges the kernel silently gives no more than net.core.rmem_max.
    setsockopt(&socket, sockopt::RcvBufForce, &WANTED_BUFFER)
        .or_else(|_| socket.set_recv_buffer_size(WANTED_BUFFER))?;
    prepare(&socket)?;
    socket.bind(&address.into())?;
    // Only now: a port that is taken must be an error, but a console started later may share ours.
    socket.set_reuse_address(true)?;
    Ok(socket)
}

impl Listeners {
    pub fn bind(wanted: Vec<Listen>) -> Result<Self, BindError> {
        let mut all = Self(Vec::new());
        for listen in wanted {
            let (protocol, address) = (listen.protocol, listen.address);
            all.add(listen).map_err(|cause| BindError {
                name: protocol.to_string(),
                table: protocol.key(),
                address,
                cause,
            })?;
        }
        Ok(all)
    }

    fn add(&mut self, mut listen: Listen) -> io::Result<()> {
        let socket = udp_socket(listen.address, |_| Ok(()))?;
        listen.address = socket.local_addr()?.as_socket().unwrap_or(listen.address);
        let (ip, port) = (listen.address.ip(), listen.address.port());
        self.0.push(Listener {
            listen: listen.clone(),
            socket,
            is_ipv6: ip.is_ipv6(),
            is_companion: false,
        });

        if ip == Ipv6Addr::UNSPECIFIED {
            let socket = udp_socket((Ipv4Addr::UNSPECIFIED, port).into(), |_| Ok(()))?;
            self.0.push(Listener { listen, socket, is_ipv6: false, is_companion: false });
        } else if !ip.is_unspecified() && (listen.multicast || !ip.is_loopback()) {
            let any: IpAddr = if ip.is_ipv6() {
                Ipv6Addr::UNSPECIFIED.into()
            } else {
                Ipv4Addr::UNSPECIFIED.into()
            };
            let socket = udp_socket((any, port).into(), |socket| {
                if ip.is_loopback() {
                    // Kernels before 5.7 want privileges for this. Other interfaces are filtered anyway.
                    _ = socket.bind_device(Some(b"lo"));
                }
                socket.set_reuse_address(true)
            })?;
            self.0.push(Listener { listen, socket, is_ipv6: ip.is_ipv6(), is_companion: true });
        }
        Ok(())
    }

    fn of(&self, protocol: Protocol) -> impl Iterator<Item = &Listener> {
        self.0.iter().filter(move |listener| listener.listen.protocol == protocol)
    }

    /// As it was bound, so with a real port in place of 0.
    pub fn listen(&self, protocol: Protocol) -> Option<&Listen> {
        self.of(protocol).next().map(|listener| &listener.listen)
    }

    /// How many universes can arrive back to back before the kernel drops any.
    pub fn burst_capacity(&self, protocol: Protocol) -> Option<usize> {
        self.of(protocol)
            .next()?
            .socket
            .recv_buffer_size()
            .ok()
            .map(|bytes| bytes / CHARGE_PER_PACKET)
    }

    /// Datagrams that the kernel dropped because the buffer was full.
    pub fn kernel_drops(&self, protocol: Protocol) -> u64 {
        let drops = |listener: &Listener| -> Option<u64> {
            let inode = nix::sys::stat::fstat(&listener.socket).ok()?.st_ino.to_string();
            let table = std::fs::read_to_string(if listener.is_ipv6 {
                "/proc/net/udp6"
            } else {
                "/proc/net/udp"
            })
            .ok()?;
            let row = table.lines().find(|row| row.split_whitespace().nth(9) == Some(&inode))?;
            row.split_whitespace().last()?.parse().ok()
        };
        self.of(protocol).filter_map(drops).sum()
    }

    /// Returns when there is a datagram, or after `timeout`.
    pub fn wait(&self, timeout: Duration) {
        let mut sockets: Vec<_> = self
            .0
            .iter()
            .map(|listener| PollFd::new(listener.socket.as_fd(), PollFlags::POLLIN))
            .collect();
        // Being interrupted by a signal is as good as a timeout.
        _ = ppoll(&mut sockets, Some(timeout.into()), None);
    }

    /// Hands on what has arrived, without waiting. A companion comes after its main socket, so that
    /// a broadcast sync follows the unicast data sent before it.
    pub fn receive(
        &self,
        buffers: &mut Buffers,
        interfaces: &[Interface],
        mut handle: impl FnMut(Incoming),
    ) -> Received {
        let mut received = Received::Nothing;
        for listener in &self.0 {
            let full_batches = (0..BATCHES_PER_TURN).take_while(|_| {
                let count = listener.receive_batch(buffers, interfaces, &mut handle);
                received = received.max(if count > 0 { Received::All } else { Received::Nothing });
                count == BATCH
            });
            if full_batches.count() == BATCHES_PER_TURN {
                received = Received::Part;
            }
        }
        received
    }

    /// A reply that cannot be sent is no worse than one that is lost on the way.
    pub fn send(&self, Outgoing { protocol, bytes, from, to }: &Outgoing) {
        let Some(listener) = self.of(*protocol).find(|listener| listener.is_ipv6 == to.is_ipv6())
        else {
            return;
        };
        let source = match from {
            IpAddr::V4(from) => Some(libc::in_pktinfo {
                ipi_ifindex: 0,
                ipi_spec_dst: libc::in_addr { s_addr: u32::from_ne_bytes(from.octets()) },
                ipi_addr: libc::in_addr { s_addr: 0 },
            }),
            IpAddr::V6(_) => None,
        };
        let control: Vec<_> = source.iter().map(ControlMessage::Ipv4PacketInfo).collect();
        _ = sendmsg(
            listener.socket.as_raw_fd(),
            &[IoSlice::new(bytes)],
            &control,
            MsgFlags::MSG_DONTWAIT,
            Some(&SockaddrStorage::from(*to)),
        );
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Received {
    Nothing,
    All,
    /// More is waiting.
    Part,
}

impl Listener {
    fn receive_batch(
        &self,
        buffers: &mut Buffers,
        interfaces: &[Interface],
        handle: &mut impl FnMut(Incoming),
    ) -> usize {
        let longest =
            if self.listen.protocol == Protocol::Ddp { LONGEST_DDP } else { LONGEST_OTHER };
        let mut slices: Vec<_> = buffers
            .bytes
            .chunks_mut(longest)
            .take(BATCH)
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
            return 0;
        };
        let mut count = 0;
        for message in messages {
            count += 1;
            let from = message.address.and_then(|from| {
                from.as_sockaddr_in()
                    .map(|v4| SocketAddr::V4((*v4).into()))
                    .or_else(|| from.as_sockaddr_in6().map(|v6| SocketAddr::V6((*v6).into())))
            });
            let local = message
                .cmsgs()
                .into_iter()
                .flatten()
                .find_map(|control| self.local_end(&control, interfaces));
            if let (Some(from), Some(local)) = (from, local) {
                handle(Incoming {
                    protocol: self.listen.protocol,
                    bytes: message.iovs().next().unwrap_or_default(),
                    from,
                    local,
                });
            }
        }
        count
    }

    /// `None` for a datagram that is not for this listener.
    fn local_end(&self, control: &ControlMessageOwned, interfaces: &[Interface]) -> Option<Local> {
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
        let wrong_for_companion = self.is_companion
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
        };
        (!wrong_for_companion && !wrong_interface).then_some(local)
    }
}
