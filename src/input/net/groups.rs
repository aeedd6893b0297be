//! Keeps the sACN multicast groups joined while interfaces come, go and change their addresses.
//!
//! Linux allows a socket 20 groups. So they are joined on unbound sockets, as many as it takes, and
//! the one bound socket hears them all.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::net::IpAddr;

use socket2::{Domain, InterfaceIndexOrAddress, Socket, Type};

use super::{Interface, Listen};
use crate::base::units::Universe;
use crate::input::protocol::sacn;

#[derive(Debug)]
pub struct Groups {
    listen: Listen,
    /// By interface index, and whether for IPv6.
    joins: BTreeMap<(u32, bool), Joins>,
}

/// The groups of one family on one interface.
#[derive(Debug)]
struct Joins {
    interface: Interface,
    is_ipv6: bool,
    holders: Vec<(Socket, Vec<Universe>)>,
}

impl Groups {
    pub fn new(listen: Listen) -> Self {
        Self { listen, joins: BTreeMap::new() }
    }

    /// Joins and leaves until the `wanted` groups are joined. Returns what stands in the way, for the
    /// next call to try again.
    pub fn update(
        &mut self,
        wanted: &BTreeSet<Universe>,
        interfaces: &[Interface],
    ) -> Option<String> {
        let (bound, named) = (self.listen.address.ip(), self.listen.interface.as_ref());
        let covered = |interface: &&Interface| {
            named.is_none_or(|name| interface.name == *name)
                && (bound.is_unspecified() || interface.has(bound))
        };
        let speaks = |interface: &Interface, is_ipv6: bool| {
            let listens = bound.is_ipv6() == is_ipv6 || bound == IpAddr::from([0; 16]);
            listens && interface.addresses.iter().any(|address| address.is_ipv6() == is_ipv6)
        };
        let both = interfaces
            .iter()
            .filter(covered)
            .flat_map(|interface| [(interface, false), (interface, true)]);
        let usable: Vec<_> =
            both.filter(|(interface, is_ipv6)| speaks(interface, *is_ipv6)).collect();

        // Joining afresh on a changed interface also tells the switch about the new address.
        self.joins.retain(|_, joins| usable.contains(&(&joins.interface, joins.is_ipv6)));
        let mut trouble = None;
        for &(interface, is_ipv6) in &usable {
            let fresh = || Joins { interface: interface.clone(), is_ipv6, holders: Vec::new() };
            if let Err(error) =
                self.joins.entry((interface.index, is_ipv6)).or_insert_with(fresh).update(wanted)
            {
                trouble = Some(format!(
                    "joining sACN multicast groups on {} failed: {error}",
                    interface.name
                ));
            }
        }
        let loopback_will_do = bound.is_loopback() || named.is_some();
        if usable.iter().all(|(interface, _)| interface.is_loopback && !loopback_will_do) {
            let name = named.map_or("no network interface is".into(), |name| {
                format!("interface {name:?} is not")
            });
            trouble = Some(format!("cannot join sACN multicast groups on the network: {name} up"));
        }
        trouble.map(|trouble| trouble + "; trying again every second")
    }
}

impl Joins {
    fn update(&mut self, wanted: &BTreeSet<Universe>) -> io::Result<()> {
        let mut missing = wanted.clone();
        let (index, is_ipv6) = (self.interface.index, self.is_ipv6);
        for (socket, groups) in &mut self.holders {
            groups.retain(|group| {
                missing.remove(group)
                    || set_membership(socket, *group, index, is_ipv6, false).is_err()
            });
        }
        self.holders.retain(|(_, groups)| !groups.is_empty());
        for group in missing {
            match self.holders.last_mut() {
                Some((socket, groups))
                    if set_membership(socket, group, index, is_ipv6, true).is_ok() =>
                {
                    groups.push(group)
                }
                _ => {
                    let socket = Socket::new(
                        if is_ipv6 { Domain::IPV6 } else { Domain::IPV4 },
                        Type::DGRAM,
                        None,
                    )?;
                    set_membership(&socket, group, index, is_ipv6, true)?;
                    self.holders.push((socket, vec![group]));
                }
            }
        }
        Ok(())
    }
}

fn set_membership(
    socket: &Socket,
    group: Universe,
    index: u32,
    is_ipv6: bool,
    member: bool,
) -> io::Result<()> {
    let interface = InterfaceIndexOrAddress::Index(index);
    match (is_ipv6, member) {
        (false, true) => socket.join_multicast_v4_n(&sacn::ipv4_group(group), &interface),
        (false, false) => socket.leave_multicast_v4_n(&sacn::ipv4_group(group), &interface),
        (true, true) => socket.join_multicast_v6(&sacn::ipv6_group(group), index),
        (true, false) => socket.leave_multicast_v6(&sacn::ipv6_group(group), index),
    }
}
