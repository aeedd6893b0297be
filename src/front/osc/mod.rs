//! Listens for OSC, on a thread that is there only while the config enables it.

pub mod packet;
mod pattern;

use std::io;
use std::net::{SocketAddr, UdpSocket};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::config::is_osc_address;
use crate::control::{Controller, OscStatus, Reason};

/// It notices this soon that it is to end, or that its port has become free.
const LOOK_EVERY: Duration = Duration::from_millis(100);

/// Opens the port, and returns the thread's work.
pub fn listen(
    controller: &Controller,
    address: SocketAddr,
) -> impl FnOnce(&Arc<Controller>, &AtomicBool) + Send + use<> {
    let mut opened = open(controller, address);
    move |controller, is_over| {
        let mut buffer = vec![0; packet::LONGEST + 1];
        while !is_over.load(Ordering::Relaxed) {
            match &opened {
                Some(socket) => {
                    _ = socket.recv(&mut buffer).map(|length| hear(controller, &buffer[..length]))
                }
                None => {
                    std::thread::sleep(LOOK_EVERY);
                    opened = open(controller, address);
                }
            }
        }
        *controller.osc.lock() = None;
    }
}

fn open(controller: &Controller, address: SocketAddr) -> Option<UdpSocket> {
    let bind = || -> io::Result<_> {
        let socket = UdpSocket::bind(address)?;
        socket.set_read_timeout(Some(LOOK_EVERY))?;
        Ok((socket.local_addr()?, socket))
    };
    let (listen, socket, error) = match bind() {
        Ok((bound, socket)) => (bound, Some(socket), None),
        Err(error) => {
            let remedy = "stop the program that has the port, or change `listen` under [osc]";
            (address, None, Some(format!("OSC cannot listen on {address}: {error}; {remedy}")))
        }
    };
    *controller.osc.lock() =
        Some(OscStatus { listen: listen.to_string(), error, ..OscStatus::default() });
    socket
}

fn hear(controller: &Controller, datagram: &[u8]) {
    let count = |change: &dyn Fn(&mut OscStatus)| controller.osc.lock().iter_mut().for_each(change);
    let drop =
        |reason: Reason| count(&|status| *status.dropped.entry(reason.key()).or_default() += 1);
    for message in
        packet::parse(datagram).into_iter().filter_map(|message| message.map_err(drop).ok())
    {
        if message.value != Some(0.0) && is_osc_address(&message.address) {
            controller.learn_osc(&message.address);
        }
        if controller.hear_osc(|address| message.is_for(address), message.value) {
            count(&|status| status.messages += 1);
        } else {
            drop(Reason::Unpatched);
            count(&|status| status.last_unmatched = Some(message.address.clone()));
        }
    }
}
