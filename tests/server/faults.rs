//! Faults that take threads to show. Those of one wire are tested on a simulated clock, in src/bus.

use std::time::Duration;

use lumabus::sim::Fault;
use serde_json::json;

use crate::packets::{Sacn, art_dmx};
use crate::support::*;

/// Strip `a` on `main` and strip `b` on `other`, both on universe 1.
fn two_buses(other_keys: &str) -> String {
    two_strips()
        .replace("\"b\"\nbus = \"main\"", "\"b\"\nbus = \"other\"")
        .replace("universe = 2", "universe = 1")
        + &format!("[[bus]]\nname = 'other'\n{other_keys}\n")
}

#[test]
fn a_missing_device_is_reported_with_its_remedy_and_the_rest_runs() {
    let node = Node::start(&two_buses("device = '/dev/i2c-none'"));
    node.send(&art_dmx(1, &[5]));
    node.shows(18, &[5]);
    eventually(|| {
        node.get("status")["chips"][1]["error"]
            .as_str()
            .is_some_and(|error| error.contains("does not exist: enable the bus"))
    });
    assert_eq!(
        [&node.get("status")["chips"][0]["online"], &node.get("status")["chips"][1]["online"]],
        [true, false]
    );
}

#[test]
fn a_bus_that_hangs_leaves_the_others_and_the_api_running() {
    let node = Node::start(&two_buses("device = 'sim'"));
    let other = node.server.sim_bus("other").unwrap();
    other.inject(Fault::Hang(10 * PATIENCE));
    for level in 1..=5 {
        node.send(&art_dmx(1, &[level]));
        node.shows(18, &[level]);
    }
    node.call("PUT config", node.get("config"));
    assert_eq!((lit(&other, 19)[0], node.request("GET /healthz", &[], "").status), (0, 200));
}

#[test]
fn a_bus_that_comes_back_gets_the_current_picture() {
    let node = Node::start(&two_buses("device = 'sim'"));
    let other = node.server.sim_bus("other").unwrap();
    for (outage, level) in [(Fault::Vanish, 1), (Fault::Hang(Duration::from_millis(200)), 2)] {
        other.inject(outage);
        node.send(&art_dmx(1, &[level]));
        eventually(|| node.get("status")["chips"][1]["online"] == false);
        other.inject(Fault::Mend);
        eventually(|| lit(&other, 19)[0] == level);
    }
}

#[test]
fn a_slow_bus_holds_the_others_to_its_frames_unless_it_is_freed() {
    for lockstep in [true, false] {
        // At 20 kHz, clearing the strip takes 1.6 s, which every frame sent meanwhile has to wait for.
        let node = Node::start(&two_buses(&format!(
            "device = 'sim'\nspeed_hz = 20000\nlockstep = {lockstep}"
        )));
        let slow = node.server.sim_bus("other").unwrap();
        eventually(|| slow.clocks() > 30_000);
        node.bus().take_shows(18);
        slow.take_shows(19);
        for level in 1..=3 {
            node.send(&art_dmx(1, &[level]));
            node.shows(18, &[level]);
        }
        eventually(|| lit(&slow, 19)[0] == 3);
        let levels = |shows: Vec<(_, Vec<u8>)>| {
            shows
                .into_iter()
                .map(|(_, picture)| picture[0])
                .filter(|level| *level > 0)
                .collect::<std::collections::BTreeSet<_>>()
        };
        assert_eq!(levels(node.bus().take_shows(18)).len(), 3);
        assert!(!lockstep || levels(slow.take_shows(19)).len() == 3);
    }
}

#[test]
fn a_dead_thread_makes_the_server_unhealthy() {
    let node = Node::start(&two_strips());
    assert!(node.server.health().is_ok());
    node.bus().inject(Fault::Panic);
    eventually(|| node.server.health().is_err());
    assert_eq!(node.request("GET /healthz", &[], "").status, 503);
}

#[test]
fn stopping_blacks_out_or_holds_as_configured() {
    for (keys, expected) in [
        ("", 9),
        ("input.on_loss = 'blackout'", 0),
        ("output.on_exit = 'blackout'", 0),
        ("input.on_loss = 'blackout'\noutput.on_exit = 'hold'", 9),
    ] {
        let node = Node::start(&format!(
            "{keys}\n{}{}",
            two_strips(),
            chip("sign", "is31fl3756", 0x44, "")
        ));
        node.call("PUT manual", json!({"color": [9]}));
        node.shows(18, &[9]);
        node.shows(0x44, &[9]);
        let bus = node.bus();
        node.stop();
        eventually(|| [lit(&bus, 18)[0], lit(&bus, 0x44)[0]] == [expected; 2]);
    }
}

#[test]
fn the_console_gets_through_a_flood() {
    let node = Node::start(&two_strips());
    node.send(&art_dmx(1, &[1]));
    node.shows(18, &[1]);
    for made_up in 0..5000 {
        node.send(&Sacn { priority: 1, ..Sacn::new(made_up) }.data(
            0,
            1 + made_up as u16 % 2000,
            &[255],
        ));
        node.send(&art_dmx(1, &[255])[..14]);
    }
    eventually(|| {
        node.send(&art_dmx(1, &[2]));
        lit(&node.bus(), 18)[0] == 2
    });
    assert!(node.get("sources")["unpatched"].as_array().unwrap().len() <= 1024);
}
