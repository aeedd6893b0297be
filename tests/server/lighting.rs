//! Real datagrams in, and the simulated LEDs compared.

use serde_json::json;

use crate::packets::{Sacn, art_dmx, art_poll, art_sync, ddp, ddp_query};
use crate::support::*;

#[test]
fn the_datasheets_traffic_light_on_both_strip_chips() {
    let strip =
        |name, model, address| chip(name, model, address, "pixels = 3") + &patch(name, 1, "");
    let node =
        Node::start(&[BUS, &strip("old", "is3750", 18), &strip("new", "is3752", 42)].concat());
    let green = ([0, 255, 0, 0, 0, 0, 0, 0, 0], [255, 0, 0, 0, 0, 0, 0, 0, 0]);
    let amber = ([0, 0, 0, 255, 120, 0, 0, 0, 0], [0, 0, 0, 120, 255, 0, 0, 0, 0]);
    let red = ([0, 0, 0, 0, 0, 0, 255, 0, 0], [0, 0, 0, 0, 0, 0, 0, 255, 0]);
    for (slots, registers) in [green, amber, red] {
        node.send(&art_dmx(1, &slots));
        node.shows(18, &registers);
        node.shows(42, &registers);
    }
    assert_eq!(node.get("chips/new/pixels")["pixels"], json!([[0, 0, 0], [0, 0, 0], [255, 0, 0]]));
    node.stop();
}

#[test]
fn thirty_thousand_leds_byte_for_byte_from_one_burst_of_each_protocol() {
    let strip = |index: u8| {
        chip(&format!("c{index}"), "is3752", 18 + index, "color_order = 'RGB'")
            + &patch(&format!("c{index}"), 1 + 8 * u16::from(index), "")
    };
    let config = BUS.to_owned() + &(0..25).map(strip).collect::<String>();
    for protocol in 0..3 {
        let node = Node::start(&config);
        let mut random = fastrand::Rng::with_seed(protocol as u64);
        let show: Vec<u8> = (0..90_000).map(|_| random.u8(..)).collect();
        let universes = (1..).zip(show.chunks(3600).flat_map(|strip| strip.chunks(510)));
        let burst: Vec<_> = match protocol {
            0 => universes.map(|(universe, slots)| art_dmx(universe, slots)).collect(),
            1 => universes.map(|(universe, slots)| Sacn::new(1).data(0, universe, slots)).collect(),
            _ => (0..)
                .step_by(1440)
                .zip(show.chunks(1440))
                .map(|(offset, bytes)| ddp(offset, bytes, bytes.len() < 1440))
                .collect(),
        };
        burst.iter().for_each(|datagram| node.send(datagram));
        (18..).zip(show.chunks(3600)).for_each(|(address, strip)| node.shows(address, strip));
        let input = &node.get("status")["inputs"][protocol];
        assert_eq!([&input["packets"], &input["kernel_drops"]], [burst.len(), 0]);
        node.stop();
    }
}

#[test]
fn each_chip_and_patch_option() {
    // Universe 1 counts from 1 and ends in 251 and 252; universe 2 counts from 101.
    let first: Vec<u8> = (1..=200).chain([0; 307]).chain([241, 242, 243, 251, 252]).collect();
    let cases: [(&str, &str, &[u8]); 15] = [
        ("", "pixels = 2", &[2, 1, 3, 5, 4, 6, 0]),
        ("color_order = 'BRG'", "pixels = 1", &[3, 1, 2, 0]),
        ("color_order = 'WGRB'", "pixels = 2", &[4, 2, 1, 3, 8, 6, 5, 7, 0]),
        ("color_order = 'W'", "channel = 5\npixels = 3", &[5, 6, 7, 0]),
        ("color_order = 'W'", "first_pixel = 3\npixels = 2", &[0, 0, 1, 2, 0]),
        ("color_order = 'RGB'", "channel = 508\npixels = 2", &[241, 242, 243, 101, 102, 103]),
        (
            "color_order = 'RGB'",
            "channel = 508\npixels = 2\nchannels_per_universe = 512",
            &[241, 242, 243, 251, 252, 101],
        ),
        ("color_order = 'RGB'\npixels = 2", "reverse = true", &[4, 5, 6, 1, 2, 3, 0]),
        ("color_order = 'W'", "group = 2\npixels = 5", &[1, 1, 2, 2, 3, 0]),
        ("color_order = 'W'", "zigzag = 3\npixels = 9", &[1, 2, 3, 6, 5, 4, 7, 8, 9, 0]),
        ("color_order = 'W'", "depth = 16\npixels = 3", &[1, 3, 5, 0]),
        ("color_order = 'W'\ngamma = 2", "channel = 127\npixels = 2", &[63, 64, 0]),
        (
            "color_order = 'RGB'\npixels = 1\nmax_milliamps = 28",
            "channel = 508",
            &[126, 127, 127, 0],
        ),
        (
            "color_order = 'W'",
            "pixels = 2\n[[patch]]\nchip = 'c13'\nuniverse = 2\nfirst_pixel = 4\npixels = 1",
            &[1, 2, 0, 101, 0],
        ),
        (
            "color_order = 'W'",
            "pixels = 2\n[[patch]]\nchip = 'c14'\nfirst_pixel = 3\npixels = 2\nreverse = true",
            &[1, 2, 2, 1, 0],
        ),
    ];
    let tables = (0..).zip(cases).map(|(index, (chip_keys, patch_keys, _))| {
        chip(&format!("c{index}"), "is3752", 18 + index, chip_keys)
            + &patch(&format!("c{index}"), 1, patch_keys)
    });
    let node = Node::start(&(BUS.to_owned() + &tables.collect::<String>()));
    node.send(&art_sync());
    [art_dmx(1, &first), art_dmx(2, &[101, 102, 103]), art_sync()]
        .iter()
        .for_each(|datagram| node.send(datagram));
    eventually(|| (18..33).all(|address| lit(&node.bus(), address)[..4] != [0; 4]));
    for (address, (chip_keys, patch_keys, expected)) in (18..).zip(cases) {
        assert_eq!(
            &lit(&node.bus(), address)[..expected.len()],
            expected,
            "{chip_keys} {patch_keys}"
        );
    }
    node.stop();
}

#[test]
fn one_console_lights_all_five_models_on_one_bus_to_their_full_depth() {
    let models = [
        ("is3750", 18, 255),
        ("is3752", 19, 255),
        ("is31fl3756", 0x44, 4095),
        ("is32fl3738", 0x50, 1020),
        ("is32fl3740", 0x55, 2040),
    ];
    let tables = models.map(|(model, address, _)| {
        chip(model, model, address, "color_order = 'W'\npixels = 2\ngamma = 2")
            + &patch(model, 1, "depth = 16")
    });
    let node = Node::start(&(BUS.to_owned() + &tables.concat()));
    node.send(&Sacn::new(1).data(0, 1, &[0xFF, 0xFF, 0x08, 0x00]));
    for ((_, address, top), step) in models.into_iter().zip([0, 0, 4, 1, 2]) {
        eventually(|| {
            node.bus().lit(address)[..2]
                == [65535, (f64::from(step) * 65535.0 / f64::from(top)).round() as u16]
        });
    }
    node.stop();
}

#[test]
fn polls_and_queries_are_answered_over_the_network() {
    let node = Node::start(&two_strips());
    let mut answer = [0; 2048];
    node.send(&art_poll(0, &[]));
    for page in 1..=2 {
        let (length, from) = node.console.recv_from(&mut answer).unwrap();
        assert_eq!(
            (length, Some(from), &answer[10..14], answer[190]),
            (239, node.server.artnet_address(), &[127, 0, 0, 1][..], page)
        );
    }
    node.send(&ddp_query(251));
    let length = node.console.recv(&mut answer).unwrap();
    assert!(answer[10..length].starts_with(br#"{"status":{"man":"lumabus""#));
}

#[test]
fn the_demo_moves_on_every_chip_until_a_console_speaks() {
    let config = include_str!("../../config/demo.toml").replacen("version = 1", LOOPBACK, 1);
    let node = Node::from(
        lumabus::Builder::from_config(config.parse().unwrap()).demo(),
        tempfile::tempdir().unwrap(),
    );
    for name in ["roof", "columns", "bar", "sign", "dial", "buttons"] {
        let before = node.get(&format!("chips/{name}/pixels"));
        eventually(|| node.get(&format!("chips/{name}/pixels")) != before);
    }
    node.send(&art_dmx(1, &[9, 8, 7]));
    eventually(|| {
        node.get("chips/roof/pixels")["pixels"].as_array().unwrap()[..2]
            == [json!([9, 8, 7]), json!([0, 0, 0])]
    });
}

#[test]
fn a_ddp_datagram_may_be_as_long_as_udp_allows() {
    let strip = |index: u8| {
        let name = format!("c{index}");
        chip(&name, "is3752", 18 + index, "color_order = 'RGB'")
            + &patch(&name, 1 + 8 * u16::from(index), "")
    };
    let node = Node::start(&(BUS.to_owned() + &(0..19).map(strip).collect::<String>()));
    for (seed, len) in [(1, 3 * 3069), (2, 65_497)] {
        let mut random = fastrand::Rng::with_seed(seed);
        let show: Vec<u8> = (0..len).map(|_| random.u8(..)).collect();
        node.send(&ddp(0, &show, true));
        (18..).zip(show.chunks(3600)).for_each(|(address, strip)| node.shows(address, strip));
    }
    node.stop();
}

#[test]
fn a_delay_applies_without_a_restart_and_is_reported() {
    let node = Node::start(&two_strips());
    let mut config = node.get("config");
    config["output"]["delay_ms"] = json!(700);
    node.call("PUT config", config);
    let sent = std::time::Instant::now();
    node.send(&art_dmx(1, &[9, 9, 9]));
    node.shows(18, &[9, 9, 9]);
    assert!(sent.elapsed().as_millis() >= 690);
    let status = node.get("status");
    assert_eq!(status["delay"]["delay_ms"], 700);
    assert_eq!(status["delay"]["advised_delay_ms"], status["buses"][0]["advised_delay_ms"]);
    let metrics = node.request("GET /metrics", &[], "").text;
    for line in
        ["lumabus_delay_seconds 0.7", "lateness_seconds{bus=\"main\"}", "advised_delay_seconds"]
    {
        assert!(metrics.contains(line), "{line} in {metrics}");
    }
}
