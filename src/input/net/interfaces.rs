//! The machine's network interfaces, as they are at this moment.

use std::collections::BTreeMap;
use std::net::{IpAddr, Ipv4Addr};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};

use nix::ifaddrs::getifaddrs;
use nix::libc;
use nix::net::if_::{InterfaceFlags, if_nametoindex};
use nix::sys::socket::{
    AddressFamily, MsgFlags, NetlinkAddr, SockFlag, SockProtocol, SockType, bind, recv, socket,
};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Interface {
    pub name: String,
    pub index: u32,
    pub mac: [u8; 6],
    pub addresses: Vec<IpAddr>,
    /// Each IPv4 address with its netmask.
    pub subnets: Vec<(Ipv4Addr, Ipv4Addr)>,
    pub is_loopback: bool,
}

impl Interface {
    /// Loopback has all of 127.0.0.0/8.
    pub fn has(&self, address: IpAddr) -> bool {
        self.addresses.contains(&address) || (self.is_loopback && address.is_loopback())
    }

    pub fn is_in_subnet(&self, other: IpAddr) -> bool {
        let IpAddr::V4(other) = other else { return false };
        self.subnets.iter().any(|(ours, mask)| ours & mask == other & mask)
    }
}

/// Those that are up.
pub fn interfaces() -> Vec<Interface> {
    let mut all = BTreeMap::new();
    for entry in getifaddrs()
        .into_iter()
        .flatten()
        .filter(|entry| entry.flags.contains(InterfaceFlags::IFF_UP))
    {
        // An alias like eth0:1 is an address of eth0.
        let name = entry.interface_name.split(':').next().unwrap_or_default();
        let Ok(index) = if_nametoindex(name) else { continue };
        let is_loopback = entry.flags.contains(InterfaceFlags::IFF_LOOPBACK);
        let interface = all.entry(index).or_insert_with(|| Interface {
            name: name.into(),
            index,
            is_loopback,
            ..Interface::default()
        });
        let Some(address) = entry.address else { continue };
        interface.addresses.extend(address.as_sockaddr_in().map(|v4| IpAddr::V4(v4.ip())));
        interface.addresses.extend(address.as_sockaddr_in6().map(|v6| IpAddr::V6(v6.ip())));
        let mask = entry.netmask.and_then(|mask| Some(mask.as_sockaddr_in()?.ip()));
        interface.subnets.extend(address.as_sockaddr_in().map(|v4| v4.ip()).zip(mask));
        interface.mac =
            address.as_link_addr().and_then(|link| link.addr()).unwrap_or(interface.mac);
    }
    all.into_values().collect()
}

/// Becomes readable when an interface or an address comes or goes.
#[derive(Debug)]
pub struct InterfaceWatch(OwnedFd);

impl InterfaceWatch {
    pub fn open() -> Option<Self> {
        let flags = SockFlag::SOCK_NONBLOCK | SockFlag::SOCK_CLOEXEC;
        let watch =
            socket(AddressFamily::Netlink, SockType::Raw, flags, SockProtocol::NetlinkRoute)
                .ok()?;
        let groups = libc::RTMGRP_LINK | libc::RTMGRP_IPV4_IFADDR;
        bind(watch.as_raw_fd(), &NetlinkAddr::new(0, groups as u32)).ok()?;
        Some(Self(watch))
    }

    pub fn clear(&self) {
        while recv(self.0.as_raw_fd(), &mut [0], MsgFlags::MSG_DONTWAIT).is_ok() {}
    }
}

impl AsFd for InterfaceWatch {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}
