//! The history of configs, and backups.

use std::fs;
use std::io::{Cursor, Read, Write};
use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};
use zip::write::SimpleFileOptions;

use crate::packets::{art_address, art_poll};
use crate::support::*;

const TOKEN: [(&str, &str); 1] = [("authorization", "Bearer the-first-token")];

fn files_in(zip: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut zip = zip::ZipArchive::new(Cursor::new(zip)).unwrap();
    let unpack = |index| {
        let (mut file, mut bytes) = (zip.by_index(index).ok()?, Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        Some((String::from_utf8(file.name_raw().into()).unwrap(), bytes))
    };
    (0..).map_while(unpack).collect()
}

fn zip_of(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn restore(node: &Node, zip: &[u8]) -> Answer {
    request(node.server.http_address(), "PUT backup", &[], zip)
}

fn with_scene(config: &str, scene: &str, level: u8) -> Node {
    let node = Node::start(config);
    node.call("PUT manual", json!({ "color": [level] }));
    node.call(&format!("PUT scenes/{scene}"), json!({}));
    node
}

fn state_of(node: &Node) -> [Value; 3] {
    [node.get("master"), node.get("scenes"), node.request("GET config/file", &[], "").text.into()]
}

#[test]
fn the_last_twenty_configs_are_kept_privately_and_come_back_with_their_comments() {
    let node = Node::start(&format!("# Mine\n{}", two_strips()));
    let mut texts = Vec::new();
    for pixels in 4..26 {
        texts.push(fs::read_to_string(node.path("lumabus.toml")).unwrap());
        let mut config = node.get("config");
        config["chip"][0]["pixels"] = json!(pixels);
        node.call("PUT config", config.clone());
        node.call("PUT config", config);
    }
    let node = Node::in_folder(node.stop());
    let history = node.get("config/history");
    let ids: Vec<_> =
        history.as_array().unwrap().iter().map(|entry| entry["id"].as_u64().unwrap()).collect();
    assert_eq!((ids, &history[0]["changes"]), ((3..=22).rev().collect(), &json!("chip \"a\"")));
    let mode =
        fs::metadata(node.path("lumabus.state/history/3.toml")).unwrap().permissions().mode();
    assert_eq!(mode & 0o777, 0o600);

    assert_eq!(
        node.request("POST config/history/3/restore", &[("if-match", "\"0\"")], "").status,
        412
    );
    node.call("POST config/history/3/restore", json!({}));
    assert_eq!(fs::read_to_string(node.path("lumabus.toml")).unwrap(), texts[2]);
    assert_eq!(node.get("status")["chips"][0]["pixels"], 5);
    node.call("POST config/history/23/restore", json!({}));
    assert_eq!(node.get("status")["chips"][0]["pixels"], 25);
    for id in ["1", "x", "..%2F..%2Flumabus"] {
        assert_eq!(
            node.try_call(&format!("POST config/history/{id}/restore"), json!({})).status,
            404
        );
    }
}

#[test]
fn a_revoked_token_is_in_no_history_or_backup_and_never_returns() {
    let node = Node::start("http.token = 'the-first-token' # /#token=the-first-token\n");
    let backup = node.request("GET backup", &TOKEN, "").bytes;
    assert!(
        files_in(&backup)
            .iter()
            .all(|(_, bytes)| !String::from_utf8_lossy(bytes).contains("first"))
    );
    let second = format!("{LOOPBACK}http.token = 'second'\n");
    assert_eq!(node.request("PUT config/file", &TOKEN, &second).status, 200);
    assert!(
        !fs::read_to_string(node.path("lumabus.state/history/1.toml")).unwrap().contains("first")
    );

    let present = [("authorization", "Bearer second")];
    let planted =
        zip_of([("lumabus.toml".into(), second.replace("second", "the-first-token").into())]);
    for (line, body) in [
        ("POST config/history/1/restore", &[][..]),
        ("PUT backup", &backup),
        ("PUT backup", &planted),
    ] {
        assert_eq!(request(node.server.http_address(), line, &present, body).status, 200);
        assert_eq!(node.request("GET master", &present, "").status, 200);
    }
    assert_eq!(node.request("GET master", &TOKEN, "").status, 401);
}

#[test]
fn a_backup_makes_a_new_board_the_same_at_once_and_after_a_restart() {
    let old = with_scene(
        &format!("artnet.allow_art_address = true # desk\n{}", two_strips()),
        "warm",
        70,
    );
    old.call("PATCH master", json!({ "brightness": 0.5 }));
    old.send(&art_address(1, "From afar", 0));
    eventually(|| old.path("lumabus.state/artnet.json").exists());
    let backup = old.request("GET backup", &[], "").bytes;
    let files = files_in(&backup);
    let names: Vec<_> = files.iter().map(|(name, _)| name).collect();
    assert_eq!(
        names,
        ["lumabus.toml", "master.json", "zones.json", "artnet.json", "scenes/1.json"]
    );

    let zipped_again = files.into_iter().map(|(name, bytes)| (format!("my backup/{name}"), bytes));
    let zipped_again = zip_of(zipped_again.chain([("__MACOSX/._lumabus.toml".into(), vec![0])]));
    for zip in [backup, zipped_again] {
        let mut new = with_scene(&[BUS, &chip("z", "is3752", 18, "")].concat(), "other", 9);
        assert_eq!(restore(&new, &zip).status, 200);
        assert!(new.path("lumabus.state/before-restore/scenes/1.json").exists());
        for _ in 0..2 {
            assert_eq!(state_of(&new), state_of(&old));
            new.call("POST scenes/warm/recall", json!({}));
            new.shows(19, &[35, 35, 35]);
            new.send(&art_poll(0, &[]));
            let mut reply = [0; 600];
            new.console.recv(&mut reply).unwrap();
            assert!(reply[26..].starts_with(b"From afar"));
            new = Node::in_folder(new.stop());
        }
    }
}

#[test]
fn a_backup_with_any_fault_changes_nothing() {
    let sound =
        files_in(&with_scene(&two_strips(), "warm", 70).request("GET backup", &[], "").bytes);
    let node = with_scene(&format!("# Other\n{}", two_strips()), "other", 9);
    let before = state_of(&node);
    let with = |name: &str, bytes: &[u8]| {
        let others = sound.iter().filter(|(other, _)| other != name).cloned();
        zip_of(others.chain([(name.to_owned(), bytes.to_vec())]))
    };
    let whole = zip_of(sound.clone());
    for (zip, cause) in [
        (whole[..whole.len() / 2].to_vec(), "not a whole zip"),
        (zip_of(sound[1..].to_vec()), "has no lumabus.toml"),
        (with("lumabus.toml", b"[[chip]]"), "`name` is missing"),
        (
            with("master.json", br#"{"version":1,"brightness":7,"blackout":false}"#),
            "`brightness` is 7",
        ),
        (with("scenes/2.json", br#"{"version":9}"#), "version 9 is unknown"),
        (with("scenes/2.json", &vec![b' '; 17 << 20]), "larger than 16 MiB"),
        (with("../lumabus.toml", b""), "leads out"),
        (with("scenes\\..\\..\\x.json", b""), "leads out"),
        (with("/etc/x", b""), "leads out"),
        (with("token", b"mine"), "no such file"),
    ] {
        let answer = restore(&node, &zip);
        assert!(answer.status == 422 && answer.text.contains(cause), "{cause}: {}", answer.text);
    }
    fs::set_permissions(node.path("lumabus.toml"), fs::Permissions::from_mode(0o444)).unwrap();
    assert_eq!(restore(&node, &whole).status, 507);
    assert!(!node.path("lumabus.state/restoring").exists());
    assert_eq!(state_of(&node), before);
    assert_eq!(state_of(&Node::in_folder(node.stop())), before);
}

#[test]
fn a_backup_that_is_too_large_is_refused_before_it_is_read_or_unpacked() {
    let node = Node::start("");
    let mut stream = std::net::TcpStream::connect(node.server.http_address()).unwrap();
    let head = "PUT /api/v1/backup HTTP/1.1\r\nHost: localhost\r\nContent-Length: 268435457\r\nConnection: close\r\n\r\n";
    let mut answer = String::new();
    stream.write_all(head.as_bytes()).and_then(|()| stream.read_to_string(&mut answer)).unwrap();
    assert!(answer.starts_with("HTTP/1.1 413") && answer.contains("256 MiB"), "{answer}");

    // The unpacked size stands 24 bytes into the file's entry in the zip's list.
    let mut zip = zip_of([("lumabus.toml".into(), LOOPBACK.into())]);
    let size = zip.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap() + 24;
    zip[size..size + 4].copy_from_slice(&(257u32 << 20).to_le_bytes());
    assert!(restore(&node, &zip).text.contains("256 MiB once unpacked"));
}
