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

#[test]
fn a_running_server_tests_its_chips_and_keeps_its_picture() {
    let node = Node::start(&(two_strips() + &chip("sign", "is32fl3738", 0x50, "")));
    node.send(&art_dmx(1, &[1, 2, 3]));
    node.shows(18, &[1, 2, 3]);
    node.bus().take_shows(18);
    node.bus().inject(Fault::Garble(19, 0, 4));
    let report = node.request("POST selftest", &[], "").json();
    let passed = [0, 1, 2].map(|chip| report["chips"][chip]["passed"].as_bool().unwrap());
    assert_eq!((passed, &report["passed"]), ([true, false, true], &false.into()));
    assert!(report["buses"][0]["measured_hz"].is_u64() && node.get("status")["selftest"].is_null());
    assert!(node.bus().take_shows(18).iter().all(|(_, shown)| shown[..4] == [1, 2, 3, 0]));
    node.stop();
}

#[test]
fn the_picture_returns_after_a_visible_test() {
    let node = Node::start(
        &[BUS, &chip("a", "is3752", 18, "pixels = 3"), &chip("dial", "is32fl3740", 0x50, "")]
            .concat(),
    );
    node.call("PUT manual", serde_json::json!({"color": [7]}));
    node.shows(0x50, &[7; 12]);
    let report = node.call("POST selftest", serde_json::json!({"visible": true}));
    assert_eq!(report["chips"][0]["visible"][1]["holds"], true);
    node.shows(18, &[7; 9]);
    node.shows(0x50, &[7; 12]);
    node.stop();
}
