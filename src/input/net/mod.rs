//! Sockets, multicast joins and replies. It knows nothing of what the datagrams mean.

mod bind;
mod groups;
mod interfaces;
mod listener;
mod outbox;
mod socket;
mod socket_info;

use std::net::{IpAddr, SocketAddr};

pub use bind::{BindError, tcp_listener};
pub use groups::Groups;
pub use interfaces::{Interface, interfaces};
pub use listener::{Listeners, Received};
pub use socket::Buffers;
#[cfg(any(test, fuzzing))]
pub use socket_info::Row as SocketRow;
pub use socket_info::SocketInfo;

use crate::input::protocol::Protocol;

/// One protocol's place to listen.
#[derive(Clone, Debug)]
pub struct Listen {
    pub protocol: Protocol,
    pub address: SocketAddr,
    pub multicast: bool,
    /// The only interface whose multicast counts.
    pub interface: Option<String>,
}

/// Our end of a datagram's way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local {
    /// The address of the interface that it came in on, as it is now.
    pub address: IpAddr,
    pub mac: [u8; 6],
    /// That interface's index.
    pub interface: u32,
    /// It was broadcast on the cable by a host that is in none of the interface's subnets.
    pub is_foreign: bool,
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
    pub from: Local,
    pub to: SocketAddr,
}
