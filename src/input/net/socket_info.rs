//! What other threads may know about the UDP sockets, and what the kernel says of them.

use std::net::{IpAddr, SocketAddr};

use parking_lot::Mutex;

use super::socket::{Listener, Scope};
use super::{Interface, Listen};
use crate::input::protocol::Protocol;

/// What the kernel charges the buffer for one universe, on common network cards.
const CHARGE_PER_PACKET: usize = 2048;

#[derive(Debug)]
pub struct SocketInfo {
    /// As they were bound, so with a real port in place of 0.
    listens: Vec<Listen>,
    burst_capacity: Option<usize>,
    sockets: Mutex<Vec<OwnSocket>>,
}

#[derive(Clone, Copy, Debug)]
struct OwnSocket {
    protocol: Protocol,
    inode: u64,
    scope: Scope,
    is_open: bool,
    /// As last seen.
    drops: u64,
}

impl SocketInfo {
    pub(super) fn new(sockets: &[Listener]) -> Self {
        let mut listens: Vec<_> = sockets.iter().map(|one| one.listen.clone()).collect();
        listens.dedup_by_key(|listen| listen.protocol);
        let buffer = sockets.iter().filter_map(|one| one.socket.recv_buffer_size().ok()).min();
        let burst_capacity = buffer.map(|bytes| bytes / CHARGE_PER_PACKET);
        let info = Self { listens, burst_capacity, sockets: Mutex::default() };
        sockets.iter().for_each(|listener| info.open(listener));
        info
    }

    pub(super) fn open(&self, listener: &Listener) {
        let (protocol, inode, scope) =
            (listener.listen.protocol, inode_of(listener), listener.scope);
        self.sockets.lock().push(OwnSocket { protocol, inode, scope, is_open: true, drops: 0 });
    }

    /// One that has dropped datagrams is remembered, so that their count never falls.
    pub(super) fn close(&self, listener: &Listener) {
        let inode = inode_of(listener);
        self.sockets.lock().retain_mut(|own| {
            own.is_open &= own.inode != inode;
            own.is_open || own.drops > 0
        });
    }

    pub fn listen(&self, protocol: Protocol) -> Option<&Listen> {
        self.listens.iter().find(|listen| listen.protocol == protocol)
    }

    /// How many universes can arrive back to back before the kernel drops any.
    pub fn burst_capacity(&self) -> Option<usize> {
        self.burst_capacity
    }

    /// Datagrams that the kernel dropped because a buffer was full, for each of [`Protocol::ALL`].
    pub fn kernel_drops(&self) -> [u64; 3] {
        let (table, mut drops) = (self.kernel_table(), [0; 3]);
        for own in self.sockets.lock().iter_mut() {
            own.drops =
                table.iter().find(|row| row.inode == own.inode).map_or(own.drops, |row| row.drops);
            drops[own.protocol as usize] += own.drops;
        }
        drops
    }

    /// A warning for each port on which another program takes datagrams that are meant for us.
    pub fn rivals(&self, interfaces: &[Interface]) -> Vec<String> {
        let before = self.sockets.lock().clone();
        let table = self.kernel_table();
        let own = [before, self.sockets.lock().clone()].concat();
        let warning = |listen: &Listen| {
            let (ours, port, protocol) =
                (listen.address.ip(), listen.address.port(), listen.protocol);
            let outranks_wildcards = own.iter().any(|own| {
                own.protocol == protocol && own.is_open && matches!(own.scope, Scope::Interface(_))
            });
            let takes_ours = |theirs: IpAddr| match (ours.is_unspecified(), theirs.is_unspecified())
            {
                (true, true) => !outranks_wildcards && (theirs.is_ipv4() || ours.is_ipv6()),
                (true, false) => {
                    (theirs.is_ipv4() || ours.is_ipv6())
                        && interfaces.iter().any(|interface| interface.addresses.contains(&theirs))
                }
                (false, _) => theirs == ours,
            };
            let rival = table.iter().find(|row| {
                row.local.port() == port
                    && own.iter().all(|own| own.inode != row.inode)
                    && takes_ours(row.local.ip())
            })?;
            let cure = if rival.local.ip().is_unspecified() || !ours.is_unspecified() {
                format!(
                    "Have it bind another port or address, or set `listen` under [{}] to an address that it does not bind",
                    protocol.key()
                )
            } else {
                "Have it bind another port or address, or send to 127.0.0.2 if it is a console"
                    .into()
            };
            Some(format!(
                "another program has bound UDP port {port} at {} and takes the {protocol} that is sent there (`ss -lpun sport = :{port}` names it). {cure}",
                rival.local.ip(),
            ))
        };
        self.listens.iter().filter_map(warning).collect()
    }

    /// These files list the sockets of our network namespace, in a container too.
    fn kernel_table(&self) -> Vec<Row> {
        let files =
            ["/proc/net/udp", "/proc/net/udp6"].into_iter().filter(|_| !self.listens.is_empty());
        let text: String = files.filter_map(|file| std::fs::read_to_string(file).ok()).collect();
        text.lines().filter_map(Row::parse).collect()
    }
}

fn inode_of(listener: &Listener) -> u64 {
    nix::sys::stat::fstat(&listener.socket).map_or(0, |stat| stat.st_ino as _)
}

/// One socket of `/proc/net/udp`.
#[derive(Debug, PartialEq, Eq)]
pub struct Row {
    pub local: SocketAddr,
    inode: u64,
    drops: u64,
}

impl Row {
    pub fn parse(line: &str) -> Option<Self> {
        let [_, local, _, _, _, _, _, _, _, inode, .., drops] =
            line.split_whitespace().collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let (address, port) = local.split_once(':')?;
        // The address is printed as words in the processor's byte order.
        let word = |digits| {
            u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok().map(u32::to_ne_bytes)
        };
        let bytes = address.as_bytes().chunks(8).map(word).collect::<Option<Vec<_>>>()?.concat();
        let ip = match <[u8; 4]>::try_from(&bytes[..]) {
            Ok(v4) => IpAddr::from(v4),
            Err(_) => IpAddr::from(<[u8; 16]>::try_from(&bytes[..]).ok()?).to_canonical(),
        };
        let local = SocketAddr::new(ip, u16::from_str_radix(port, 16).ok()?);
        Some(Self { local, inode: inode.parse().ok()?, drops: drops.parse().ok()? })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn a_row_of_the_kernels_table_is_read_back(ip: IpAddr, port: u16, inode: u64, drops: u64) {
            let bytes = match ip {
                IpAddr::V4(v4) => v4.octets().to_vec(),
                IpAddr::V6(v6) => v6.octets().to_vec(),
            };
            let words = bytes.as_chunks().0.iter().map(|word| format!("{:08X}", u32::from_ne_bytes(*word)));
            let address: String = words.collect();
            let line = format!(" 7: {address}:{port:04X} 00000000:0000 07 00000000:00000000 00:00000000 00000000  0  0 {inode} 2 0000000000000000 {drops}");
            let local = SocketAddr::new(ip.to_canonical(), port);
            prop_assert_eq!(Row::parse(&line), Some(Row { local, inode, drops }));
            prop_assert_eq!(Row::parse(&line.replace(&address, "local_address")), None);
        }
    }
}
