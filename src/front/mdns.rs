//! Announces the panel by mDNS.

use std::net::SocketAddr;

use mdns_sd::{IfKind, ServiceDaemon, ServiceInfo};

use crate::base::host::{announced_host, machine};

const SERVICE: &str = "_http._tcp.local.";

/// Announces for as long as it lives.
pub struct Announcer {
    daemon: ServiceDaemon,
    service: String,
}

impl Announcer {
    pub fn start(address: SocketAddr) -> Result<Self, mdns_sd::Error> {
        let (instance, host) = (format!("lumabus on {}", machine()), announced_host() + ".");
        let properties = [("path", "/"), ("version", env!("CARGO_PKG_VERSION"))];
        let info =
            ServiceInfo::new(SERVICE, &instance, &host, (), address.port(), &properties[..])?
                .enable_addr_auto();
        let announcer =
            Self { daemon: ServiceDaemon::new()?, service: info.get_fullname().to_owned() };
        // Only addresses at which the panel answers may be announced.
        if !address.ip().is_unspecified() {
            announcer.daemon.disable_interface(IfKind::All)?;
            announcer.daemon.enable_interface(IfKind::Addr(address.ip()))?;
        } else if address.is_ipv4() {
            announcer.daemon.disable_interface(IfKind::IPv6)?;
        }
        announcer.daemon.register(info)?;
        Ok(announcer)
    }
}

impl Drop for Announcer {
    fn drop(&mut self) {
        // Without the goodbye, the record merely takes longer to leave the browsers' lists.
        if let Ok(done) = self.daemon.unregister(&self.service) {
            _ = done.recv_timeout(std::time::Duration::from_millis(100));
        }
        _ = self.daemon.shutdown();
    }
}
