//! Nothing that was stored is dropped without a word, and secrets stay private.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use serde_json::json;

use crate::packets::art_address;
use crate::support::*;

fn warnings(node: &Node) -> String {
    node.get("status")["warnings"].to_string()
}

#[test]
fn a_failed_save_is_warned_of_and_tried_again_whatever_else_is_saved() {
    let node = Node::start(&format!("artnet.allow_art_address = true\n{}", two_strips()));
    let in_the_way =
        ["master", "artnet"].map(|file| node.path(&format!("lumabus.state/{file}.json.new")));
    in_the_way.iter().for_each(|folder| fs::create_dir_all(folder).unwrap());
    assert!(node.call("PATCH master", json!({ "blackout": true }))["save_error"].is_string());
    node.send(&art_address(1, "From afar", 0));
    eventually(|| warnings(&node).contains("artnet.json"));
    node.call("PUT scenes/warm", json!({}));
    assert!(["master.json", "artnet.json"].iter().all(|file| warnings(&node).contains(file)));

    in_the_way.iter().for_each(|folder| fs::remove_dir(folder).unwrap());
    eventually(|| !warnings(&node).contains(".json"));
    assert!(
        fs::read_to_string(node.path("lumabus.state/artnet.json")).unwrap().contains("From afar")
    );
    assert_eq!(Node::in_folder(node.stop()).get("master")["blackout"], true);
}

#[test]
fn state_is_read_as_people_save_it_and_what_cannot_be_opened_is_left_alone() {
    let folder = Node::start("").stop();
    let state = folder.path().join("lumabus.state");
    fs::create_dir_all(&state).unwrap();
    let master = "\u{feff}{\"version\": 1,\r\n\"brightness\": 0.25, \"blackout\": false}";
    fs::write(
        state.join("master.json"),
        master.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    )
    .unwrap();
    // Links to themselves cannot be opened, even by root.
    ["artnet.json", "scenes"].iter().for_each(|name| symlink(name, state.join(name)).unwrap());

    let node = Node::in_folder(folder);
    assert_eq!(node.get("master")["brightness"], 0.25);
    let warnings = warnings(&node);
    assert!(
        warnings.contains("left as it is") && warnings.contains("cannot be listed"),
        "{warnings}"
    );
    assert!(state.join("artnet.json").is_symlink() && fs::read_dir(&state).unwrap().count() == 3);
}

#[test]
fn a_startup_scene_that_fits_no_chip_is_warned_of() {
    let start = "output.startup_scene = 'warm'\n";
    let node = Node::start(&[start, &two_strips()].concat());
    node.call("PUT scenes/warm", json!({}));
    assert!(!warnings(&node).contains("startup_scene"));
    let others = [LOOPBACK, start, BUS, &chip("z", "is3752", 30, "")].concat();
    assert_eq!(node.request("PUT config/file", &[], &others).status, 200);
    assert!(warnings(&node).contains("none of the present chips"));
}

#[test]
fn a_read_only_config_is_not_replaced() {
    let node = Node::start("");
    fs::set_permissions(node.path("lumabus.toml"), fs::Permissions::from_mode(0o444)).unwrap();
    let answer = node.request("PUT config/file", &[], &[LOOPBACK, BUS].concat());
    assert!(answer.status == 507 && answer.text.contains("read-only"), "{}", answer.text);
    assert_eq!(fs::read_to_string(node.path("lumabus.toml")).unwrap(), LOOPBACK);
}

#[test]
fn a_token_that_others_can_read_is_warned_of_until_a_save_makes_it_private() {
    let (text, token) = ("http.token = 'mine'\n", [("authorization", "Bearer mine")]);
    let node = Node::start(text);
    let path = node.path("lumabus.toml");
    let is_warned = || node.request("GET status", &token, "").text.contains("other users can read");
    fs::set_permissions(&path, fs::Permissions::from_mode(0o644)).unwrap();
    eventually(is_warned);
    assert_eq!(node.request("PUT config/file", &token, &[LOOPBACK, BUS].concat()).status, 200);
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o600);
    eventually(|| !is_warned());
}

#[test]
fn what_is_too_large_is_told_its_limit() {
    let node = Node::start("");
    for line in ["PUT config/file", "PUT manual"] {
        let answer = node.request(line, &[], &" ".repeat((2 << 20) + 1));
        assert!(answer.status == 413 && answer.text.contains("2 MiB"), "{}", answer.text);
    }
    let many = format!("{{\"chip\": [{}0]}}", "0,".repeat(200_000));
    assert!(node.request("PUT config", &[], &many).text.contains("too many values"));

    let mut socket = crate::socket::connect(&node, "", None).unwrap();
    _ = socket.send(" ".repeat((256 << 10) + 1).into());
    let close =
        std::iter::repeat_with(|| socket.read().unwrap()).find(|message| message.is_close());
    assert!(
        matches!(close, Some(tungstenite::Message::Close(Some(frame))) if u16::from(frame.code) == 1009)
    );
}
