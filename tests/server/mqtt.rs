//! MQTT with no working broker, and commands with a time. `tests/system` has a real broker.

use std::net::TcpListener;

use jiff::{Timestamp, ToSpan};
use serde_json::json;

use crate::packets::art_dmx;
use crate::support::*;

#[test]
fn a_broker_that_hangs_or_is_missing_is_told_of_and_keeps_nothing_waiting() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("mqtt://me:hunter22@{}", silent.local_addr().unwrap());
    let node = Node::start(&format!("mqtt.url = '{url}'\n{}", two_strips()));
    node.send(&art_dmx(1, &[1, 2, 3]));
    node.shows(18, &[1, 2, 3]);
    assert_eq!(node.get("status")["mqtt"]["has_password"], true);
    drop(silent);
    eventually(|| node.get("status")["warnings"].to_string().contains("it cannot be reached"));
    assert_eq!(node.call("POST mqtt/test", json!({ "url": url }))["connected"], false);
    assert_eq!(
        node.try_call("POST mqtt/test", json!({"url": "http://a"})).faulty_fields(),
        ["mqtt.url"]
    );

    let mut config = node.get("config");
    config["mqtt"]["url"] = json!(null);
    node.call("PUT config", config);
    eventually(|| node.get("status")["mqtt"].is_null());
    for path in ["config", "config/file", "status", "/metrics"] {
        assert!(!node.request(&format!("GET {path}"), &[], "").text.contains("hunter"), "{path}");
    }
    assert!(
        !std::fs::read_to_string(node.path("lumabus.state/history/1.toml"))
            .unwrap()
            .contains("hunter")
    );
}

#[test]
fn a_command_with_a_time_waits_for_it_or_joins_in() {
    let node = Node::start(
        &[
            "playlist = [{ name = 'p', items = [{ scene = 's', seconds = 3000 }] }]\n",
            &two_strips(),
        ]
        .concat(),
    );
    node.call("PUT manual", json!({"color": [9]}));
    node.call("PUT scenes/s", json!({}));
    node.call("DELETE manual", json!({}));
    let after = |seconds: i32| Timestamp::now() + seconds.seconds();

    assert_eq!(
        node.try_call("POST player/play", json!({"playlist": "p", "at": after(3000)})).status,
        202
    );
    assert_eq!(
        (&node.get("status")["scheduled"][0]["command"], &node.get("player")["state"]),
        (&json!("play playlist \"p\""), &json!("stopped"))
    );
    node.call("POST scenes/s/recall", json!({"at": after(3000)}));
    node.call("POST player/stop", json!({}));
    assert_eq!(node.get("status")["scheduled"], json!([]));
    assert_eq!(
        node.try_call("POST player/play", json!({"sequence": "no", "at": after(9)})).status,
        404
    );
    assert_eq!(node.try_call("POST scenes/no/recall", json!({"at": after(9)})).status, 404);
    for at in [json!(after(-4000)), json!(after(90_000)), json!("18:00")] {
        assert_eq!(
            node.try_call("POST scenes/s/recall", json!({ "at": at })).faulty_fields(),
            ["at"]
        );
    }

    let at = after(1);
    node.call("POST scenes/s/recall", json!({ "at": at }));
    node.shows(18, &[9; 9]);
    assert!(Timestamp::now() >= at);
    let position = node.call("POST player/play", json!({"playlist": "p", "at": after(-600)}))["position_seconds"].as_f64().unwrap();
    assert!((599.9..660.0).contains(&position), "{position}");
}
