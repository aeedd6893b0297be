//! Opens sockets, and says what to do when a port cannot be had.

use std::io::{self, ErrorKind};
use std::net::{SocketAddr, TcpListener};

use nix::sys::socket::{setsockopt, sockopt};
use socket2::{Domain, Socket, Type};

const WANTED_BUFFER: usize = 4 << 20;

#[derive(Debug, thiserror::Error)]
#[error("cannot listen on {address} for {name}: {cause}. {}", self.remedy())]
pub struct BindError {
    pub(super) name: String,
    pub(super) table: &'static str,
    pub(super) address: SocketAddr,
    pub(super) cause: io::Error,
}

impl BindError {
    fn remedy(&self) -> String {
        let (table, port) = (self.table, self.address.port());
        match self.cause.kind() {
            ErrorKind::AddrInUse if table != "http" => format!(
                "Stop the program that has the port (`ss -lptun sport = :{port}` names it), or change `listen` under [{table}]. A console on this machine can share the port if it starts after lumabus"
            ),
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

pub fn udp_socket(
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
    // Replies to a console that does not answer ARP stay charged to this, and must leave room.
    socket.set_send_buffer_size(WANTED_BUFFER)?;
    socket.set_broadcast(true)?;
    prepare(&socket)?;
    socket.bind(&address.into())?;
    // Only now: a port that is taken must be an error, but a console started later may share ours.
    socket.set_reuse_address(true)?;
    Ok(socket)
}
