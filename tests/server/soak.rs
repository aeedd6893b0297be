//! 200 universes, a stored show, random faults, and API and MQTT traffic for ten minutes. It needs `mosquitto`.

use std::net::TcpListener;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use lumabus::sim::Fault;
use serde_json::json;

use crate::packets::{Sacn, art_dmx, art_poll};
use crate::socket::connect;
use crate::support::*;

const CHIPS: u8 = 25;
const BUSES: u8 = 4;
const FPS: u32 = 40;
const FRAMES: u32 = 600 * FPS;

/// On loopback, until it is dropped.
struct Broker(Child);

impl Broker {
    /// With no config file, it takes anyone on this machine and nobody else.
    fn start(port: u16) -> Self {
        Self(
            Command::new("mosquitto")
                .args(["-p", &port.to_string()])
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        )
    }
}

impl Drop for Broker {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

/// It is lost if the broker is just starting.
fn publish(port: u16, command: serde_json::Value) {
    let mut publisher = Command::new("mosquitto_pub");
    publisher.args([
        "-h",
        "127.0.0.1",
        "-p",
        &port.to_string(),
        "-t",
        "lumabus/all/command",
        "-m",
        &command.to_string(),
    ]);
    publisher.stderr(Stdio::null()).status().unwrap();
}

fn resident_megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    status
        .split("VmRSS:")
        .nth(1)
        .unwrap()
        .split_whitespace()
        .next()
        .unwrap()
        .parse::<f64>()
        .unwrap()
        / 1024.0
}

fn installation() -> String {
    let buses = (0..BUSES).map(|bus| {
        format!(
            "[[bus]]\nname = 'b{bus}'\ndevice = 'sim'\nschedule = '{}'\n",
            ["exact", "adaptive"][usize::from(bus % 2)]
        )
    });
    let chips = (0..CHIPS).map(|index| {
        let name = format!("c{index}");
        chip(&name, "is3752", 18 + index, "color_order = 'RGB'")
            .replace("main", &format!("b{}", index % BUSES))
            + &patch(&name, 1 + 8 * u16::from(index), "")
    });
    buses.chain(chips).collect::<String>()
        + &chip("dial", "is32fl3738", 0x50, "").replace("main", "b0")
        + &patch("dial", 1, "")
}

fn disturb(node: &Node, random: &mut fastrand::Rng) {
    let index = random.u8(..CHIPS);
    let (address, bus) = (18 + index, node.server.sim_bus(&format!("b{}", index % BUSES)).unwrap());
    match random.u8(..16) {
        0 => bus.inject(Fault::Unplug(address)),
        1..=3 => bus.inject(Fault::Replug(address)),
        4 => bus.inject(Fault::Reset(if random.bool() { address } else { 0x50 })),
        5 => bus.inject(Fault::FlipBit(address, random.usize(..3600))),
        6 => bus.inject(Fault::CutWrite(random.usize(1..200))),
        7 => bus.inject(if random.bool() {
            Fault::Vanish
        } else {
            Fault::Hang(Duration::from_millis(300))
        }),
        8..=10 => (0..BUSES)
            .for_each(|bus| node.server.sim_bus(&format!("b{bus}")).unwrap().inject(Fault::Mend)),
        11 => drop(node.call(&format!("PUT chips/c{index}/manual"), json!({"pattern": "comet"}))),
        12 => drop([
            node.call("DELETE manual", json!({})),
            node.call(&format!("PUT scenes/{}", index % 2), json!({})),
        ]),
        13 => drop([
            node.try_call("POST chips/dial/diagnose", json!({})),
            node.request("GET /metrics", &[], ""),
        ]),
        14 => {
            let mut config = node.get("config");
            config["chip"][usize::from(index)]["led_milliamps"] = json!(random.u8(1..));
            node.call("PUT config", config);
        }
        _ => {
            connect(node, "", None).unwrap().send(r#"{"type":"preview","fps":60}"#.into()).unwrap();
            (0..100).for_each(|_| {
                node.send(&Sacn { priority: 1, ..Sacn::new(random.u128(..)) }.data(
                    0,
                    random.u16(1..400),
                    &[255],
                ))
            });
            node.send(&art_poll(0, &[]));
        }
    }
}

#[test]
#[ignore = "takes ten minutes: cargo test --release --test server -- --ignored --nocapture"]
fn the_pictures_end_exact_and_memory_stays_flat() {
    let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let (mut broker, mut random) = (Broker::start(port), fastrand::Rng::with_seed(1));
    let node = Node::start(&format!("mqtt.url = 'mqtt://127.0.0.1:{port}'\n{}", installation()));
    node.call("POST recorder/start", json!({"name": "take", "max_seconds": 35}));
    let mut show = vec![0; 3600 * usize::from(CHIPS)];
    let send = |show: &[u8]| {
        (1..)
            .zip(show.chunks(3600).flat_map(|strip| strip.chunks(510)))
            .for_each(|(universe, slots)| node.send(&art_dmx(universe, slots)))
    };
    let (start, mut memory) = (Instant::now(), Vec::new());
    for frame in 1..=FRAMES {
        let changes = if frame / (10 * FPS) % 4 == 3 { 20_000 } else { 200 };
        (0..changes).for_each(|_| show[random.usize(..90_000)] = random.u8(..));
        // The console leaves the last five strips to the player, once that has a recording.
        send(&show[..if frame < 40 * FPS { show.len() } else { 20 * 3600 }]);
        if frame % (3 * FPS) == 0 {
            let from_seconds = random.u8(..30);
            publish(
                port,
                json!({"type": "play", "sequence": "take", "loop": true, "from_seconds": from_seconds}),
            );
        }
        if frame % (70 * FPS) == 0 {
            drop(broker);
            broker = Broker::start(port);
        }
        if frame % (FPS / 2) == 0 {
            disturb(&node, &mut random);
        }
        if frame % (60 * FPS) == 0 {
            memory.push(resident_megabytes());
        }
        std::thread::sleep((Duration::from_secs(1) / FPS * frame).saturating_sub(start.elapsed()));
    }

    node.call("DELETE manual", json!({}));
    let bus_of = |index: u8| node.server.sim_bus(&format!("b{}", index % BUSES)).unwrap();
    (0..CHIPS).for_each(|index| bus_of(index).inject(Fault::Mend));
    let status = node.get("status");
    assert!(
        status["player"]["state"] == "playing" && status["mqtt"]["commands"].as_u64() > Some(150)
    );
    (0..CHIPS)
        .filter(|index| status["chips"][usize::from(*index)]["online"] == false)
        .for_each(|index| bus_of(index).inject(Fault::Replug(18 + index)));
    eventually(|| {
        send(&show);
        std::thread::sleep(Duration::from_millis(100));
        (0..CHIPS)
            .zip(show.chunks(3600))
            .all(|(index, strip)| lit(&bus_of(index), 18 + index) == strip)
            && lit(&bus_of(0), 0x50) == show[..48]
    });
    println!("resident MB, minute by minute: {memory:.1?}");
    assert!((0..BUSES).all(|bus| bus_of(bus).misuse().is_empty()) && node.server.health().is_ok());
    assert!(memory[9] < memory[4] * 1.1, "memory grew in the second half");
}
