//! Zones, layouts and supplies, through the API and across restarts.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::{Value, json};

use crate::packets::{art_dmx, art_poll, ddp};
use crate::support::*;

/// Wired from the bottom right, in a zigzag.
const MAP: &str = r#"{"width": 3, "height": 2, "map": [3, 4, 5, 2, 1, 0]}"#;

/// Strips `a` and `b` as the zone `wall`, on universe 7.
fn wall(more: &str) -> String {
    let strip = |name, address| chip(name, "is3752", address, "pixels = 3\ncolor_order = 'RGB'");
    let zone = "[[patch]]\nzone = 'wall'\nuniverse = 7\n\
        [[zone]]\nname = 'wall'\nparts = [{ chip = 'a' }, { chip = 'b' }]\nlayout = 'wall.json'\n";
    [BUS, &strip("a", 18), &strip("b", 19), zone, more].concat()
}

fn greys(levels: &[u8]) -> Vec<u8> {
    levels.iter().flat_map(|level| [*level; 3]).collect()
}

#[track_caller]
fn assert_wall(node: &Node, a: [u8; 3], b: [u8; 3]) {
    node.send(&art_dmx(7, &greys(&[10, 20, 30, 40, 50, 60])));
    node.shows(18, &greys(&a));
    node.shows(19, &greys(&b));
}

fn is_warned_of_layout(node: &Node) -> bool {
    node.get("status")["warnings"].to_string().contains("wall.json")
}

#[test]
fn a_zone_is_a_line_until_its_layout_comes_and_again_when_it_goes() {
    let node = Node::start(&wall(""));
    assert!(is_warned_of_layout(&node));
    assert_wall(&node, [10, 20, 30], [40, 50, 60]);

    let stored = node.request("PUT layouts/wall.json", &[], MAP).json();
    assert_eq!(stored, json!({ "name": "wall.json", "bytes": MAP.len(), "zones": ["wall"] }));
    assert_eq!(node.get("layouts"), json!([stored]));
    assert_eq!(node.request("GET layouts/wall.json", &[], "").text, MAP);
    assert_eq!(node.get("zones/wall/places")["places"][0], json!([2.0, 1.0]));
    assert!(!is_warned_of_layout(&node));
    assert_wall(&node, [60, 50, 40], [10, 20, 30]);

    assert_eq!(node.request("DELETE layouts/wall.json", &[], "").status, 204);
    assert_eq!(node.request("DELETE layouts/wall.json", &[], "").status, 404);
    assert_wall(&node, [10, 20, 30], [40, 50, 60]);

    fs::write(node.path("lumabus.state/layouts/wall.json"), MAP).unwrap();
    eventually(|| node.get("zones/wall")["height"] == 2);
    assert_wall(&node, [60, 50, 40], [10, 20, 30]);
    node.stop();
}

#[test]
fn a_refused_layout_leaves_the_older_one_whole() {
    let node = Node::start(&wall(""));
    node.request("PUT layouts/wall.json", &[], MAP);
    let refused = [
        ("wall.json", "0,0\n1,0\n", "it has 2 pixels, but the zone's parts have 6"),
        ("wall.json", &MAP[..30], "JSON"),
        ("wall.json", "<spinnermodel name='a' DisplayAs='Spinner'/>", "Spinner"),
        ("..%2Fmaster.json", MAP, "name"),
    ];
    for (name, file, cause) in refused {
        let answer = node.request(&format!("PUT layouts/{name}"), &[], file);
        assert!(answer.status == 422 && answer.text.contains(cause), "{}", answer.text);
    }
    let (mut socket, mut line) = (TcpStream::connect(node.server.http_address()).unwrap(), [0; 12]);
    let head = "PUT /api/v1/layouts/wall.json HTTP/1.1\r\nhost: localhost\r\ncontent-length: 8388609\r\n\r\n";
    socket.write_all(head.as_bytes()).unwrap();
    socket.read_exact(&mut line).unwrap();
    assert_eq!(&line, b"HTTP/1.1 413");
    assert_eq!(node.request("GET layouts/..%2F..%2Flumabus.toml", &[], "").status, 404);
    assert_wall(&Node::in_folder(node.stop()), [60, 50, 40], [10, 20, 30]);
}

#[test]
fn a_layout_and_a_dimmer_outlast_a_restart_and_travel_in_a_backup() {
    let old = Node::start(&wall(""));
    old.request("PUT layouts/wall.json", &[], MAP);
    old.call("PATCH zones/wall", json!({ "brightness": 0.5 }));
    let backup = old.request("GET backup", &[], "").bytes;
    let new = Node::start(&two_strips());
    assert_eq!(request(new.server.http_address(), "PUT backup", &[], &backup).status, 200);
    assert_wall(&new, [30, 25, 20], [5, 10, 15]);
    for node in [old, new].map(|node| Node::in_folder(node.stop())) {
        assert_eq!(node.get("zones/wall")["brightness"], 0.5);
        assert_wall(&node, [30, 25, 20], [5, 10, 15]);
    }
}

#[test]
fn a_zones_patch_is_in_the_sheet_the_poll_reply_and_ddp() {
    let node = Node::start(&wall(""));
    node.request("PUT layouts/wall.json", &[], MAP);
    let row = &node.get("patch")[0];
    assert_eq!([&row["zone"], &row["channels"]], [&json!("wall"), &json!(18)]);
    let mut reply = [0; 600];
    node.send(&art_poll(0, &[]));
    node.console.recv(&mut reply).unwrap();
    assert_eq!(reply[190], 7);
    let offset = row["ddp_offset"].as_u64().unwrap() as u32;
    node.send(&ddp(offset, &greys(&[1, 2, 3, 4, 5, 6]), true));
    node.shows(18, &greys(&[6, 5, 4]));
}

#[test]
fn a_supply_dims_its_chips_alike_and_tells_its_load() {
    let node =
        Node::start(&wall("[[supply]]\nname = 'box'\nmax_milliamps = 150\nchips = ['a', 'b']\n"));
    node.call("PUT zones/wall/manual", json!({ "color": [255, 255, 255] }));
    let level = |address| lit(&node.bus(), address)[0];
    eventually(|| level(18) > 0 && level(18) == level(19));
    assert!((100..128).contains(&level(18)), "{}", level(18));
    let supply = &node.get("status")["supplies"][0];
    assert!(
        supply["limited"] == true && supply["wanted_milliamps"].as_u64() > Some(300),
        "{supply}"
    );
    assert!((0.97..=1.0).contains(&supply["load"].as_f64().unwrap()), "{supply}");
    let metrics = node.request("GET /metrics", &[], "").text;
    for line in [r#"supply_limited{supply="box"} 1"#, r#"supply_current_amperes{supply="box"} 0.1"#]
    {
        assert!(metrics.contains(line), "{line} in {metrics}");
    }
}

#[test]
fn each_listed_effect_and_palette_runs_on_a_zone_and_has_a_thumbnail() {
    let node = Node::start(&wall(""));
    let names =
        |list: Value| Vec::from_iter(list.as_array().unwrap().iter().map(|it| it["name"].clone()));
    let (effects, palettes) = (names(node.get("effects?zone=wall")), names(node.get("palettes")));
    assert!(effects.len() >= 25 && palettes.len() >= 12);
    for (effect, palette) in effects.iter().zip(palettes.iter().cycle()) {
        node.call("PUT zones/wall/manual", json!({ "pattern": effect, "palette": palette }));
        assert_eq!(&node.get("zones/wall")["pattern"], effect);
        let line = format!("GET effects/{}/thumbnail?width=16&height=8", effect.as_str().unwrap());
        let frames = node.request(&line, &[], "").bytes;
        assert!(
            frames.len() == 60 * 16 * 8 * 3 && frames.iter().any(|level| *level > 0),
            "{effect}"
        );
    }
    assert_eq!(node.request("GET effects?zone=roof", &[], "").status, 404);
}

#[test]
fn a_scene_keeps_its_effects_by_the_query_or_the_body() {
    let node = Node::start(&wall(""));
    node.call("PUT zones/wall/manual", json!({ "pattern": "plasma" }));
    let ways = [("?keep_effects=true", ""), ("", r#"{"keep_effects": true}"#), ("", "no JSON")];
    let kept = ways.map(|(query, body)| {
        node.request(&format!("PUT scenes/s{query}"), &[], body).json()["effects"].clone()
    });
    assert_eq!(kept, [json!(["plasma"]), json!(["plasma"]), Value::Null]);
}
