//! What tells one source from another, and when it counts as gone.

use std::net::IpAddr;
use std::time::Duration;

use crate::input::protocol::Protocol;
use crate::input::protocol::sacn::Cid;

/// E1.31 6.7.1. DDP has no figure, and WLED uses this one.
pub const SACN_TIMEOUT: Duration = Duration::from_millis(2500);
/// Art-Net 4, "Data Merging".
const ART_NET_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SourceId {
    /// With the packet's physical port.
    ArtNet(IpAddr, u8),
    /// With the address at which it was first heard. E1.31 6.2.3 goes by the CID alone, but some
    /// programs have the same CID on every machine.
    Sacn(Cid, IpAddr),
    Ddp(IpAddr),
}

/// What sends frames. One may be several sources, as some give each universe a CID or a port.
pub type Sender = (Protocol, IpAddr);

impl SourceId {
    pub fn sender(self) -> Sender {
        match self {
            Self::ArtNet(address, _) => (Protocol::ArtNet, address),
            Self::Sacn(_, address) => (Protocol::Sacn, address),
            Self::Ddp(address) => (Protocol::Ddp, address),
        }
    }

    pub fn protocol(self) -> Protocol {
        self.sender().0
    }

    pub fn cid(self) -> Option<Cid> {
        if let Self::Sacn(cid, _) = self { Some(cid) } else { None }
    }

    pub fn timeout(self) -> Duration {
        if self.protocol() == Protocol::ArtNet { ART_NET_TIMEOUT } else { SACN_TIMEOUT }
    }
}
