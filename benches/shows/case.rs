//! One way to wire and set up the strips, and the server that runs it.

use std::net::UdpSocket;
use std::time::Duration;

use lumabus::sim::{Fault, SimBus};
use lumabus::{Builder, Config, Server};

use crate::Result;

/// Longer than it takes to write every LED on one bus.
pub const SETTLE: Duration = Duration::from_millis(1800);
const DELAY: Duration = Duration::from_millis(200);
/// A wire nearer to a real one.
const SLOW: [Fault; 2] =
    [Fault::CallCost(Duration::from_micros(100)), Fault::Stretch(Duration::from_micros(2))];

pub struct Case {
    pub config: Config,
    pub buses: usize,
    pub delay: Duration,
    is_slow: bool,
}

pub struct Running {
    pub server: Server,
    pub buses: Vec<SimBus>,
    pub console: UdpSocket,
}

pub fn address_of(chip: usize) -> u8 {
    18 + chip as u8
}

impl Case {
    /// From words like `4:adaptive:slow:delay`: the count of buses, and any of the others.
    pub fn new(words: &str, chips: usize) -> Result<Self> {
        let has = |word| words.split(':').any(|given| given == word);
        let buses = chips.min(words.split(':').next().unwrap_or_default().parse()?);
        let delay = if has("delay") { DELAY } else { Duration::ZERO };
        let schedule = if has("adaptive") { "adaptive" } else { "exact" };
        let mut text = format!(
            "http.listen = '127.0.0.1:0'\nartnet.listen = '127.0.0.1:0'\nsacn.enabled = false\n\
             ddp.enabled = false\noutput.delay_ms = {}\n",
            delay.as_millis()
        );
        for bus in 0..buses {
            text += &format!("[[bus]]\nname = '{bus}'\ndevice = 'sim'\nschedule = '{schedule}'\n");
        }
        for chip in 0..chips {
            let (bus, address, universe) = (chip % buses, address_of(chip), 1 + 8 * chip);
            text += &format!(
                "[[chip]]\nname = '{chip}'\nbus = '{bus}'\nmodel = 'is3752'\naddress = {address}\ncolor_order = 'RGB'\n"
            );
            text += &format!("[[patch]]\nchip = '{chip}'\nuniverse = {universe}\n");
        }
        Ok(Self { config: text.parse()?, buses, delay, is_slow: has("slow") })
    }

    pub fn buses(&self, named: impl Fn(&str) -> Option<SimBus>) -> Vec<SimBus> {
        let buses = Vec::from_iter((0..self.buses).filter_map(|bus| named(&bus.to_string())));
        for bus in buses.iter().filter(|_| self.is_slow) {
            SLOW.into_iter().for_each(|fault| bus.inject(fault));
        }
        buses
    }

    pub fn start(&self) -> Result<Running> {
        let server = Builder::from_config(self.config.clone()).start()?;
        let (buses, console) =
            (self.buses(|name| server.sim_bus(name)), UdpSocket::bind("127.0.0.1:0")?);
        console.connect(server.artnet_address().ok_or("no Art-Net")?)?;
        std::thread::sleep(SETTLE);
        Ok(Running { server, buses, console })
    }
}

/// The processor time of the wires' threads so far. They compose the frames too.
pub fn wire_time() -> Result<Duration> {
    let mut nanos = 0;
    for task in std::fs::read_dir("/proc/self/task")? {
        let read = |file| std::fs::read_to_string(task.as_ref().ok()?.path().join(file)).ok();
        if read("comm").is_some_and(|name| name.starts_with("sim ")) {
            nanos += read("schedstat")
                .and_then(|line| line.split(' ').next()?.parse().ok())
                .unwrap_or(0);
        }
    }
    Ok(Duration::from_nanos(nanos))
}
