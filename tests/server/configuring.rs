//! Changing the config while the server runs, and what is kept on disk.

use std::fs;

use serde_json::json;

use crate::packets::art_dmx;
use crate::support::*;

#[test]
fn a_change_applies_live_is_saved_with_the_comments_and_blinks_no_other_chip() {
    let node = Node::start(&format!("# Mine\n{}", two_strips()));
    node.send(&art_dmx(1, &[1, 2, 3]));
    node.send(&art_dmx(2, &[4, 5, 6]));
    node.shows(18, &[1, 2, 3]);
    node.shows(19, &[4, 5, 6]);
    node.bus().take_shows(18);

    let before = fs::read_to_string(node.path("lumabus.toml")).unwrap();
    let mut config = node.get("config");
    config["chip"][1]["color_order"] = json!("bgr");
    config["ddp"]["listen"] = json!("127.0.0.2:0");
    let applied = node.call("PUT config", config);
    node.shows(19, &[6, 5, 4]);
    assert!(node.bus().take_shows(18).iter().all(|(_, picture)| picture[..3] == [1, 2, 3]));
    assert_eq!(applied["restart_needed"], json!(["ddp.listen"]));
    let expected = before
        .replace("19\npixels = 3\ncolor_order = \"RGB\"", "19\npixels = 3\ncolor_order = \"BGR\"")
        .replace("ddp.listen = \"127.0.0.1", "ddp.listen = \"127.0.0.2");
    assert_eq!(fs::read_to_string(node.path("lumabus.toml")).unwrap(), expected);
    node.stop();
}

#[test]
fn buses_and_chips_come_and_go() {
    let node = Node::start(&two_strips());
    node.send(&art_dmx(1, &[1, 2, 3]));
    node.shows(18, &[1, 2, 3]);
    let (old_bus, mut config) = (node.bus(), node.get("config"));
    config["bus"] = json!([{"name": "new", "device": "sim"}]);
    config["chip"] = json!([{"name": "sign", "bus": "new", "model": "is31fl3756", "pixels": 2}]);
    config["patch"] = json!([{"chip": "sign", "channel": 2}]);
    node.call("PUT config", config);
    eventually(|| {
        node.get("chips/sign/pixels")["pixels"] == json!([[2], [3]])
            && lit(&old_bus, 18)[..3] == [0; 3]
    });
}

#[test]
fn a_bad_or_stale_edit_changes_nothing() {
    let node = Node::start(&two_strips());
    let first = node.request("GET config", &[], "");
    let mut config = first.json();
    config["input"]["merge"] = json!("ltp");
    let put = |body: &serde_json::Value| {
        node.request("PUT config", &[("if-match", first.header("etag"))], &body.to_string())
    };
    let second = put(&config);
    assert_eq!(
        (second.status, second.header("etag")),
        (200, node.request("GET config", &[], "").header("etag"))
    );
    let saved = fs::read(node.path("lumabus.toml")).unwrap();

    assert_eq!(put(&first.json()).status, 412);
    (config["chip"][1]["address"], config["bus"][0]["device"]) = (json!(18), json!("/dev/null"));
    for line in ["PUT config", "POST config/validate"] {
        assert_eq!(
            node.try_call(line, config.clone()).faulty_fields(),
            ["bus[0].device", "chip[1].address"]
        );
    }
    assert_eq!(
        node.request("PUT config/file", &[], "\n[[chip]]\nname = 1").json()["errors"][0]["line"],
        3
    );
    assert_eq!(
        (fs::read(node.path("lumabus.toml")).unwrap(), &node.get("config")["input"]["merge"]),
        (saved, &json!("ltp"))
    );
}

#[test]
fn an_edit_made_in_the_file_is_not_overwritten() {
    let node = Node::start(&two_strips());
    let edited = [LOOPBACK, &two_strips().replace("RGB", "GRB")].concat();
    fs::write(node.path("lumabus.toml"), &edited).unwrap();
    assert_eq!(node.try_call("PUT config", node.get("config")).status, 409);
    node.call("POST config/reload", json!({}));
    node.call("PUT config", node.get("config"));
    assert_eq!(fs::read_to_string(node.path("lumabus.toml")).unwrap(), edited);
}

#[test]
fn with_no_file_the_first_save_creates_one_and_says_where() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lumabus.toml");
    let node = Node::from(
        lumabus::Builder::from_config([LOOPBACK, &two_strips()].concat().parse().unwrap())
            .save_to(&path),
        folder,
    );
    assert_eq!(
        (
            &node.get("status")["config"]["exists"],
            fs::read_dir(node.folder.path()).unwrap().count()
        ),
        (&json!(false), 0)
    );
    assert_eq!(node.call("PUT config", node.get("config"))["saved_to"], json!(path));
    assert_eq!(Node::in_folder(node.stop()).get("config")["chip"][1]["name"], "b");
}

#[test]
fn when_saving_fails_the_api_says_so_and_the_lights_run_on() {
    let node = Node::start(&two_strips());
    // Folders where files must go, and the other way round, stop even root.
    fs::create_dir(node.path("lumabus.toml.new")).unwrap();
    fs::write(node.path("lumabus.state"), "").unwrap();
    let mut config = node.get("config");
    config["chip"][0]["color_order"] = json!("BGR");
    for answer in [node.try_call("PUT config", config), node.try_call("PUT scenes/s", json!({}))] {
        assert!(answer.status == 507 && answer.text.contains("failed"), "{}", answer.text);
    }
    assert!(node.call("PATCH master", json!({"brightness": 0.5}))["save_error"].is_string());
    assert_eq!(
        (node.get("scenes"), node.get("status")["warnings"].as_array().unwrap().len()),
        (json!([]), 2)
    );
    node.send(&art_dmx(1, &[2, 4, 6]));
    node.shows(18, &[1, 2, 3]);
}

#[test]
fn a_save_in_place_that_a_power_cut_interrupted_is_finished_at_the_next_start() {
    let (folder, whole) = (tempfile::tempdir().unwrap(), [LOOPBACK, &two_strips()].concat());
    fs::create_dir(folder.path().join("lumabus.state")).unwrap();
    fs::write(folder.path().join("lumabus.state/config.pending"), &whole).unwrap();
    fs::write(folder.path().join("lumabus.toml"), &whole[..200]).unwrap();
    let node = Node::in_folder(folder);
    assert_eq!(fs::read_to_string(node.path("lumabus.toml")).unwrap(), whole);
    assert_eq!(
        fs::read_to_string(node.path("lumabus.state/config.interrupted")).unwrap(),
        whole[..200]
    );
}

#[test]
fn a_damaged_state_file_is_set_aside_and_never_overwritten() {
    let mut node = Node::start(&two_strips());
    node.call("PUT scenes/s", json!({}));
    for (damage, aside) in [
        ("{\"version\": 1, \"brigh", "master.json.damaged"),
        (r#"{"version": 9, "brightness": 1, "blackout": true}"#, "master.json.damaged-2"),
    ] {
        fs::write(node.path("lumabus.state/master.json"), damage).unwrap();
        node = Node::in_folder(node.stop());
        assert!(node.get("status")["warnings"][0].as_str().unwrap().contains(aside));
        node.call("PATCH master", json!({"brightness": 0.1}));
        assert_eq!(fs::read_to_string(node.path("lumabus.state").join(aside)).unwrap(), damage);
    }
    assert_eq!(node.get("scenes")[0]["name"], "s");
}

fn copy_all(from: &std::path::Path, to: &std::path::Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy_all(&entry.path(), &to.join(entry.file_name())),
            false => _ = fs::copy(entry.path(), to.join(entry.file_name())).unwrap(),
        }
    }
}

/// The samples are never edited: every later release must open them.
fn copy_of(samples: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    copy_all(samples.as_ref(), folder.path());
    folder
}

#[test]
fn files_with_zones_shows_and_fixtures_open_whole() {
    let node = Node::in_folder(copy_of("tests/format-1-extended"));
    let status = node.get("status");
    assert_eq!(
        (&status["warnings"], &status["player"]["sequence"], &status["player"]["loop"]),
        (&json!([]), &json!("take"), &json!(true))
    );
    assert_eq!(
        (&status["fixtures"][0]["label"], &status["zones"][1]["kind"]),
        (&json!("Stern ★"), &json!("points"))
    );
    assert_eq!(
        (&status["scenes"][0]["effects"], &node.get("config/history")[0]["changes"]),
        (&json!(["fire"]), &json!("[output]"))
    );
    node.shows(18, &[50, 25, 5]);
    node.call("POST player/stop", json!({}));
    eventually(|| node.get("zones/star")["pattern"] == "fire");
}

#[test]
fn files_of_format_1_open_whole() {
    let folder = copy_of("tests/format-1");
    // Git does not keep this mode, without which the token is warned of.
    let private = std::os::unix::fs::PermissionsExt::from_mode(0o600);
    fs::set_permissions(folder.path().join("lumabus.toml"), private).unwrap();
    let node = Node::in_folder(folder);
    let get = |path: &str| {
        node.request(&format!("GET {path}"), &[("authorization", "Bearer sample")], "").json()
    };
    assert_eq!(
        (&get("status")["warnings"], get("master")),
        (&json!([]), json!({"brightness": 0.5, "blackout": false}))
    );
    eventually(|| get("chips/strip/pixels")["pixels"][1] == json!([20, 40, 60]));
    eventually(|| get("chips/sign/pixels?depth=16")["pixels"][0] == json!([32776, 16, 0]));

    let mut reply = [0; 239];
    node.send(&crate::packets::art_poll(0, &[]));
    node.console.recv(&mut reply).unwrap();
    assert_eq!((&reply[26..36], reply[182], reply[217] >> 6), (&b"From desk\0"[..], 0x02, 1));
}

#[test]
fn a_blank_file_does_not_replace_a_running_config() {
    let node = Node::start(&two_strips());
    fs::write(node.path("lumabus.toml"), "").unwrap();
    assert_eq!(
        ["PUT config/file", "POST config/reload"].map(|line| node.request(line, &[], "\n").status),
        [422, 422]
    );
}

#[test]
fn a_renamed_chip_keeps_its_part_of_the_scenes() {
    let node = Node::start(&format!("output.startup_scene = 's'\n{}", two_strips()));
    node.call("PUT chips/a/manual", json!({"color": [7]}));
    node.call("PUT scenes/s", json!({}));
    let mut config = node.get("config");
    (config["chip"][0]["name"], config["patch"][0]["chip"]) = (json!("new"), json!("new"));
    node.call("PUT config", config);
    Node::in_folder(node.stop()).shows(18, &[7; 9]);
}

#[test]
fn a_save_keeps_a_legacy_encoding_aside_and_makes_a_file_with_a_new_token_private() {
    use std::os::unix::fs::PermissionsExt;
    let (folder, original) =
        (tempfile::tempdir().unwrap(), [LOOPBACK.as_bytes(), b"# K\xFCche\n"].concat());
    fs::write(folder.path().join("lumabus.toml"), &original).unwrap();
    let node = Node::in_folder(folder);
    let mut config = node.get("config");
    config["http"]["token"] = json!("53cre7");
    node.call("PUT config", config);
    assert!(fs::read_to_string(node.path("lumabus.toml")).unwrap().contains("Küche"));
    assert_eq!(fs::read(node.path("lumabus.state/config.original")).unwrap(), original);
    assert_eq!(
        fs::metadata(node.path("lumabus.toml")).unwrap().permissions().mode() & 0o777,
        0o600
    );
}

#[test]
fn a_chip_keeps_its_scenes_whether_it_is_renamed_through_the_api_or_in_the_file() {
    let node = Node::start(&two_strips());
    node.call("PUT manual", json!({"color": [7]}));
    node.call("PUT scenes/s", json!({}));
    let renamed = node.request("GET config/file", &[], "").text.replace("\"a\"", "\"left\"");
    assert_eq!(node.request("PUT config/file", &[], &renamed).status, 200);
    assert_eq!(node.get("status")["chips"][0]["control"], "manual");

    let folder = node.stop();
    std::fs::write(folder.path().join("lumabus.toml"), renamed.replace("\"b\"", "\"right\""))
        .unwrap();
    let node = Node::in_folder(folder);
    assert_eq!(node.get("scenes")[0]["chips"], json!(["left", "right"]));
    node.call("POST scenes/s/recall", json!({}));
    node.shows(18, &[7; 9]);
    node.shows(19, &[7; 9]);
}
