//! Fixtures, triggers, OSC and RDM through the running server.

use std::net::UdpSocket;

use serde_json::{Value, json};

use crate::packets::*;
use crate::support::*;

const TRIGGERS: &str = r#"trigger = [
    { universe = 9, channel = 20, command = { type = "manual", chip = "a", color = [1, 2, 3] } },
    { art_trigger = [1, 5], command = { type = "recall_scene", scene = "Later" } },
    { osc = "/go", command = { type = "manual", chip = "a", color = [200] } },
    { osc = "/master", fader = true, command.type = "master" },
]
"#;

fn edit(node: &Node, change: impl FnOnce(&mut Value)) -> Answer {
    let mut config = node.get("config");
    change(&mut config);
    node.try_call("PUT config", config)
}

fn open_osc(node: &Node) -> String {
    edit(node, |config| config["osc"] = json!({"enabled": true, "listen": "127.0.0.1:0"}));
    eventually(|| !node.get("status")["osc"].is_null());
    node.get("status")["osc"]["listen"].as_str().unwrap().into()
}

#[test]
fn a_fixture_lights_its_chip_and_tells_what_its_channels_mean() {
    let node = Node::start(&(two_strips() + "[[fixture]]\nchip = 'b'\nuniverse = 9\n"));
    assert_eq!(node.get("fixtures")[0]["console"], "never_heard");
    node.send(&art_dmx(9, &[255, 1, 2, 3, 0, 4]));
    node.shows(19, &[1, 2, 3, 1, 2, 3]);
    node.send(&art_dmx(9, &[0, 1, 2, 3, 0, 80, 128, 0, 8, 255]));
    node.shows(19, &[0; 9]);
    let status = node.get("status");
    let meanings =
        [0, 5, 6, 8, 9].map(|channel| &status["fixtures"][0]["channels"][channel]["meaning"]);
    assert_eq!(
        meanings,
        ["0%", "Fire", "1.00 × usual", "Both colours", "11.2 Hz, the wire's limit"]
    );
    assert_eq!(
        (&status["fixtures"][0]["holds_dark"], &status["hints"][0]["kind"]),
        (&json!(true), &json!("fixture"))
    );
    assert_eq!([0, 1].map(|chip| &status["chips"][chip]["control"]), ["nobody", "console"]);
    assert!(node.request("GET patch.mvr", &[], "").bytes.starts_with(b"PK"));
}

#[test]
fn triggers_run_their_commands_and_tell_of_failures() {
    let node = Node::start(&[TRIGGERS, &two_strips()].concat());
    assert!(
        node.get("status")["warnings"][0]
            .as_str()
            .unwrap()
            .starts_with("a trigger waits for OSC, which is off")
    );
    node.send(&art_dmx(9, &[0; 20]));
    eventually(|| node.get("universes/9")["sources"][0]["winning"] == true);
    node.send(&art_dmx(9, &[255; 20]));
    node.shows(18, &[1, 2, 3]);
    node.send(&art_trigger(0xFFFF, 1, 5));
    eventually(|| {
        node.get("status")["triggers"][1]["error"] == "there is no scene named \"Later\""
    });

    let address = open_osc(&node);
    let send = |datagram: Vec<u8>| node.console.send_to(&datagram, &address).unwrap();
    [1f32, 0.0].into_iter().for_each(|value| _ = send(osc("/go", "f", &value.to_be_bytes())));
    (0..=50).for_each(|step| _ = send(osc("/master", "f", &(step as f32 / 100.0).to_be_bytes())));
    send(osc("/other", "", &[]));
    eventually(|| node.get("status")["osc"]["last_unmatched"] == "/other");
    node.shows(18, &[100; 9]);
    assert_eq!(node.get("status")["triggers"][2], json!({"fired": 1, "error": null}));

    edit(&node, |config| config["osc"]["enabled"] = false.into());
    eventually(|| UdpSocket::bind(&address).is_ok());
    let refused =
        edit(&node, |config| config["trigger"][0]["command"] = json!({"type": "selftest"}));
    assert_eq!(refused.faulty_fields(), ["trigger[0].command.type"]);
    assert_eq!(Node::in_folder(node.stop()).get("master")["brightness"], 0.5);
}

#[test]
fn learning_gives_the_keys_of_whatever_comes_next() {
    let node = Node::start(&two_strips());
    let (osc_address, artnet) =
        (open_osc(&node), node.server.artnet_address().unwrap().to_string());
    for (to, datagrams, expected) in [
        (
            &osc_address,
            vec![osc("/old", "F", &[]), osc("/a/", "", &[]), osc("/cue/1", "", &[])],
            json!({"osc": "/cue/1"}),
        ),
        (&artnet, vec![art_trigger(0xFFFF, 3, 4)], json!({"art_trigger": [3, 4]})),
        (
            &artnet,
            vec![art_dmx(7, &[0, 0]), art_dmx(7, &[0, 255])],
            json!({"universe": 7, "channel": 2, "from": 128, "to": 255}),
        ),
    ] {
        let address = node.server.http_address();
        let learning =
            std::thread::spawn(move || request(address, "POST triggers/learn", &[], b"").json());
        eventually(|| {
            datagrams.iter().for_each(|datagram| _ = node.console.send_to(datagram, to).unwrap());
            learning.is_finished()
        });
        assert_eq!(learning.join().unwrap(), expected);
    }
}

/// Returns what follows Art-Net's header in the answer.
fn ask(node: &Node, datagram: &[u8]) -> Vec<u8> {
    node.send(datagram);
    let mut answer = [0; 600];
    let length = node.console.recv(&mut answer).unwrap();
    answer[24..length].into()
}

#[test]
fn a_user_s_edit_outranks_what_rdm_has_set_before_and_a_read_only_config_is_write_protected() {
    let fixture = "[[fixture]]\nuniverse = 9\n";
    let node = Node::start(&["artnet.rdm = 'write'\n", &two_strips(), fixture].concat());
    let uid = ask(&node, &art_tod_control(1, 9)).split_off(4);
    let set = || ask(&node, &art_rdm(9, (&uid, 0), SET, 0xF0, &[0, 99]));
    assert_eq!(set()[15], 0);
    edit(&node, |config| config["fixture"][0]["channel"] = 200.into());
    assert_eq!(ask(&node, &art_rdm(9, (&uid, 0), GET, 0xF0, &[]))[23..25], [0, 200]);

    let read_only = std::os::unix::fs::PermissionsExt::from_mode(0o400);
    std::fs::set_permissions(node.path("lumabus.toml"), read_only).unwrap();
    eventually(|| matches!(set()[..], [.., 0, 4, _, _]));
}

#[test]
fn a_desk_covers_a_show_only_with_what_hides_it() {
    let desk = "[[fixture]]\nuniverse = 8\nmode = 'dimmer'\n";
    let node = Node::start(&[TRIGGERS, &two_strips(), desk].concat());
    let show = crate::shows::fseq(18, 2400, |_, _| 200);
    request(node.server.http_address(), "PUT sequences/s", &[], &show);
    node.call("POST player/play", json!({"sequence": "s"}));
    node.call("POST recorder/start", json!({"name": "take", "wait": true}));
    for (dimmer, level, covers) in [(128, 100, json!([])), (0, 0, json!(["console"]))] {
        node.send(&art_dmx(9, &[0; 20]));
        node.send(&art_dmx(8, &[dimmer, 0]));
        node.shows(18, &[level; 9]);
        assert_eq!(node.get("player")["covered_by"], covers);
    }
    assert_eq!(node.get("recorder")["state"], "waiting");
}

#[test]
fn what_rdm_sets_is_saved_and_takes_one_place_in_the_history() {
    let node = Node::start(
        &[
            "artnet.rdm = 'write'\n",
            &two_strips(),
            "[[fixture]]\nchip = 'a' # by the door\nuniverse = 9\n",
        ]
        .concat(),
    );
    edit(&node, |config| config["chip"][1]["gamma"] = 2.into());
    let uid = ask(&node, &art_tod_control(1, 9)).split_off(4);
    let set = |node: &Node, parameter, data: &[u8]| {
        assert_eq!(ask(node, &art_rdm(9, (&uid, 0), SET, parameter, data))[15], 0)
    };
    for last in [100, 200, 3] {
        (1..=last).for_each(|channel| set(&node, 0xF0, &[0, channel]));
        set(&node, 0xE0, &[2]);
        eventually(|| {
            node.get("config")["fixture"][0]["channel"] == last
                && node.get("config")["fixture"][0]["mode"] == "color"
        });
    }
    let history = node.get("config/history");
    assert_eq!(
        Vec::from_iter(history.as_array().unwrap().iter().map(|entry| &entry["changes"])),
        ["fixtures, by RDM", "chip \"b\""]
    );
    node.send(&art_dmx(9, &[0, 0, 255, 7, 8, 9]));
    node.shows(18, &[7, 8, 9]);
    eventually(|| ask(&node, &art_rdm(9, (&uid, 0), GET, 0x201, &[0]))[24..26] == [0, 8]);

    set(&node, 0x82, b"\"Door\"");
    let node = Node::in_folder(node.stop());
    assert_eq!(
        (&node.get("fixtures")[0]["label"], ask(&node, &art_tod_control(1, 9)).split_off(4)),
        (&json!("\"Door\""), uid)
    );
    assert!(std::fs::read_to_string(node.path("lumabus.toml")).unwrap().contains("# by the door"));
}
