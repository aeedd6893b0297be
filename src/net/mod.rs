//! Sockets, multicast joins and replies. It knows nothing of what the datagrams mean.

mod groups;
mod interfaces;
mod listener;
mod mdns;

use std::net::{IpAddr, SocketAddr};

pub use groups::Groups;
pub use interfaces::{Interface, interfaces};
pub use listener::{BindError, Buffers, Listen, Listeners, Received, tcp_listener};
pub use mdns::{Announcer, host_names};

use crate::protocol::Protocol;

/// Our end of a datagram's way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local {
    /// The address of the interface that it came in on, as it is now.
    pub address: IpAddr,
    pub mac: [u8; 6],
}

#[derive(Clone, Copy, Debug)]
pub struct Incoming<'a> {
    pub protocol: Protocol,
    pub bytes: &'a [u8],
    pub from: SocketAddr,
    pub local: Local,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outgoing {
    pub protocol: Protocol,
    pub bytes: Vec<u8>,
    pub from: IpAddr,
    pub to: SocketAddr,
}
