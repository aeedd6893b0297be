//! Stored shows, through the API and across restarts.

use std::fs;
use std::net::{SocketAddr, UdpSocket};

use serde_json::{Value, json};

use crate::packets::art_dmx;
use crate::support::*;

/// An FSEQ 1.0 with a frame every quarter of a second.
pub fn fseq(channels: usize, frames: usize, level: impl Fn(usize, usize) -> u8) -> Vec<u8> {
    let counts = [channels as u32, frames as u32].map(u32::to_le_bytes).concat();
    let levels =
        Vec::from_iter((0..frames * channels).map(|at| level(at / channels, at % channels)));
    [&b"PSEQ\x1c\0\0\x01\x1c\0"[..], &counts, &[250, 0, 0, 0, 0, 0, 1, 2, 0, 0], &levels].concat()
}

/// For both strips. Each level is the minute, from 1 to 10.
fn minutes() -> Vec<u8> {
    fseq(18, 2400, |frame, _| 1 + (frame / 240) as u8)
}

fn upload(node: &Node, name: &str, file: &[u8]) -> Answer {
    request(node.server.http_address(), &format!("PUT sequences/{name}"), &[], file)
}

fn with_minutes(settings: &str) -> Node {
    let node = Node::start(&[settings, "\n", &two_strips()].concat());
    assert_eq!(upload(&node, "carol", &minutes()).status, 200);
    node
}

fn multisync(role: &str, more: &str) -> String {
    format!("multisync = {{ role = '{role}', listen = '127.0.0.1:0'{more} }}")
}

fn multisync_address(node: &Node) -> SocketAddr {
    node.get("status")["multisync"]["listen"].as_str().unwrap().parse().unwrap()
}

#[test]
fn a_sequence_plays_seeks_says_what_covers_it_and_goes_on_after_a_restart() {
    let node = with_minutes("");
    let reply = node.call(
        "POST player/play",
        json!({ "sequence": "carol", "from_seconds": 120, "loop": true }),
    );
    assert_eq!(
        [&reply["state"], &reply["length_seconds"], &reply["covered_by"]],
        [&json!("playing"), &json!(600.0), &json!([])]
    );
    node.shows(19, &[3; 9]);
    assert_eq!(node.get("status")["chips"][0]["control"], "player");
    node.call("PUT chips/a/manual", json!({ "color": [99] }));
    assert_eq!(
        node.call("POST player/seek", json!({ "position_seconds": 300 }))["covered_by"],
        json!(["manual"])
    );
    node.shows(19, &[6; 9]);

    let node = Node::in_folder(node.stop());
    node.shows(18, &[6; 9]);
    let paused = node.call("POST player/pause", json!({}));
    assert!(paused["loop"] == true && paused["state"] == "paused" && paused == node.get("player"));
    node.call("POST player/stop", json!({}));
    node.shows(18, &[0; 9]);
    assert_eq!(Node::in_folder(node.stop()).get("player")["state"], "stopped");
}

#[test]
fn requests_that_cannot_be_met_name_their_cause() {
    let node = with_minutes("");
    let cases = [
        ("POST player/play", json!({ "sequence": "carol", "playlist": "p" }), "playlist"),
        ("POST player/play", json!({ "sequence": "carol", "from_seconds": 601 }), "from_seconds"),
        ("POST player/seek", json!({ "position_seconds": -1 }), "position_seconds"),
        ("POST recorder/start", json!({ "name": "../x" }), "name"),
        ("POST recorder/start", json!({ "name": "x", "step_ms": 0 }), "step_ms"),
        ("GET timetable?from=2027-13-01", json!({}), "from"),
        ("GET timetable?days=0", json!({}), "days"),
    ];
    for (line, body, field) in cases {
        assert_eq!(node.try_call(line, body).faulty_fields(), [field]);
    }
    let others = [
        ("POST player/play", json!({ "sequence": "../lumabus.state/sequences/carol" })),
        ("POST player/play", json!({ "playlist": "none" })),
        ("POST player/pause", json!({})),
        ("POST recorder/stop", json!({})),
        ("POST recorder/start", json!({ "name": "carol" })),
    ];
    assert_eq!(
        others.map(|(line, body)| node.try_call(line, body).status),
        [404, 404, 409, 409, 409]
    );
}

#[test]
fn a_large_upload_is_stored_and_a_cut_one_leaves_it_whole() {
    let (node, large) =
        (with_minutes(""), fseq(3000, 1000, |frame, channel| (frame ^ channel) as u8));
    let stored = upload(&node, "carol.fseq", &large).json();
    assert!(stored["warning"].as_str().unwrap().contains("has 3000 channels and the patch 18"));
    let refused = upload(&node, "carol", &large[..2_500_000]);
    assert!(refused.status == 422 && refused.text.contains("it has 2500000 bytes of 3000028"));
    assert!(node.request("GET sequences/carol", &[], "").bytes == large);

    let folder = node.path("lumabus.state/sequences");
    fs::write(folder.join("Copied .fseq.FSEQ"), minutes()).unwrap();
    fs::write(folder.join("half.fseq"), &minutes()[..99]).unwrap();
    let list = node.get("sequences");
    assert!(
        list[0]["name"] == "Copied" && list[1] == stored && list[2]["error"].is_string(),
        "{list}"
    );
    node.call("POST player/play", json!({ "sequence": "Copied" }));
    ["Copied", "carol", "half"]
        .into_iter()
        .for_each(|name| _ = node.call(&format!("DELETE sequences/{name}"), json!({})));
    assert_eq!(fs::read_dir(folder).unwrap().count(), 0);
    node.shows(18, &[1; 9]);
}

#[test]
fn a_backup_has_sequences_on_request_and_a_restore_keeps_the_others() {
    let (old, new) = (with_minutes(""), Node::start(&two_strips()));
    upload(&new, "own", &minutes());
    for (query, count) in [("", 1), ("?sequences=true", 2)] {
        let zip = old.request(&format!("GET backup{query}"), &[], "").bytes;
        assert_eq!(request(new.server.http_address(), "PUT backup", &[], &zip).status, 200);
        assert_eq!(new.get("sequences").as_array().unwrap().len(), count);
    }
    assert!(new.request("GET sequences/carol", &[], "").bytes == minutes());
    fs::write(old.path("lumabus.state/sequences/half.fseq"), &minutes()[..99]).unwrap();
    assert_eq!(old.request("GET backup?sequences=true", &[], "").status, 409);
}

#[test]
fn what_was_recorded_plays_back() {
    let node = Node::start(&two_strips());
    assert_eq!(
        node.call("POST recorder/start", json!({ "name": "take", "wait": true }))["state"],
        "waiting"
    );
    node.send(&art_dmx(2, &[4, 5, 6]));
    eventually(|| node.get("recorder")["seconds"].as_f64() > Some(0.1));
    let done = node.call("POST recorder/stop", json!({}));
    assert!(
        done["state"] == "stopped" && done["seconds"] == node.get("sequences")[0]["seconds"],
        "{done}"
    );
    let node = Node::in_folder(node.stop());
    node.call("POST player/play", json!({ "sequence": "take", "loop": true }));
    node.shows(19, &[4, 5, 6, 0]);
}

#[test]
fn a_scene_that_is_captured_again_shows_in_its_open_window() {
    let node = with_minutes("timetable = [{ from = '00:00', to = '24:00', scene = 'Warm' }]");
    for level in [50, 150] {
        node.call("PUT manual", json!({ "color": [level] }));
        node.call("PUT scenes/Warm", json!({}));
        node.call("PUT manual", json!({ "color": [1] }));
        node.shows(18, &[1; 9]);
        node.call("DELETE manual", json!({}));
        node.shows(18, &[level; 9]);
    }
}

#[test]
fn a_timetable_applies_without_a_restart_and_warns_of_what_is_missing() {
    let node = with_minutes("site.time_zone = 'Europe/Berlin'");
    let mut config = node.get("config");
    config["playlist"] = json!([{ "name": "p", "items": [{ "scene": "Warm", "seconds": 5 }, { "sequence": "carol" }] }]);
    config["timetable"] = json!([{ "from": "00:00", "to": "24:00", "playlist": "p" }]);
    node.call("PUT config", config);
    node.shows(18, &[1; 9]);
    assert_eq!(
        [&node.get("player")["started_by"], &node.get("player")["item"]],
        [&json!("timetable"), &json!(2)]
    );
    eventually(|| {
        node.get("status")["warnings"].to_string().contains("which is missing; capture it")
    });
    let windows = node.get("timetable?from=2027-03-27&days=2");
    assert_eq!(
        [&windows[1]["start"], &windows[1]["end"], &windows[2]],
        [&json!("2027-03-28T00:00:00+01:00"), &json!("2027-03-29T00:00:00+02:00"), &Value::Null]
    );
}

#[test]
fn a_follower_plays_what_its_leader_does_answers_discovery_and_frees_its_port() {
    let follower = with_minutes(&multisync("follow", ""));
    let (address, mut reply) = (multisync_address(&follower), [0; 400]);
    let leader = with_minutes(&multisync("lead", &format!(", remotes = ['{address}']")));
    leader.call("POST player/play", json!({ "sequence": "carol", "from_seconds": 240 }));
    follower.shows(18, &[5; 9]);
    assert_eq!(follower.get("player")["started_by"], "leader");
    leader.call("POST player/stop", json!({}));
    follower.shows(18, &[0; 9]);

    follower
        .console
        .send_to(&[&b"FPPD\x04\x26\x01\x03\x01"[..], &[0; 292]].concat(), address)
        .unwrap();
    assert_eq!(
        (follower.console.recv(&mut reply).unwrap(), reply[9], &reply[14..19]),
        (301, 0xC0, &[8, 127, 0, 0, 1][..])
    );
    let mut config = follower.get("config");
    config["multisync"]["role"] = json!("off");
    follower.call("PUT config", config);
    eventually(|| UdpSocket::bind(address).is_ok());
}

#[test]
fn a_rehearsal_ends_with_a_report_and_lights_nothing() {
    let node = Node::start(&two_strips());
    upload(&node, "count", &fseq(18, 40, |frame, _| 1 + frame as u8));
    assert_eq!(node.try_call("POST rehearsal", json!({ "sequence": "count" })).status, 202);
    eventually(|| node.get("rehearsal")["progress"] == 1.0);
    let report = &node.get("rehearsal")["report"];
    assert!(
        (3.8..=4.0).contains(&report["buses"][0]["fps"].as_f64().unwrap())
            && report["worst_passage"].is_null(),
        "{report}"
    );
    assert_eq!(lit(&node.bus(), 18)[0], 0);
}
