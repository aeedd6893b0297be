//! The machine's network interfaces, as they are at this moment.

use std::collections::BTreeMap;
use std::net::IpAddr;

use nix::ifaddrs::getifaddrs;
use nix::net::if_::{InterfaceFlags, if_nametoindex};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Interface {
    pub name: String,
    pub index: u32,
    pub mac: [u8; 6],
    pub addresses: Vec<IpAddr>,
    pub is_loopback: bool,
}

impl Interface {
    /// Loopback has all of 127.0.0.0/8.
    pub fn has(&self, address: IpAddr) -> bool {
        self.addresses.contains(&address) || (self.is_loopback && address.is_loopback())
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
        interface.mac =
            address.as_link_addr().and_then(|link| link.addr()).unwrap_or(interface.mac);
    }
    all.into_values().collect()
}
