//! The routes for light, scenes and hardware.

use lumabus::Led;
use lumabus::sim::Fault;
use serde_json::json;

use crate::packets::{Sacn, art_dmx};
use crate::support::*;

#[test]
fn master_and_manual_control_lie_over_the_console() {
    let node = Node::start(&two_strips());
    node.send(&art_dmx(1, &[200; 9]));
    assert_eq!(
        node.call("PATCH master", json!({"brightness": 0.5})),
        json!({"brightness": 0.5, "blackout": false})
    );
    node.shows(18, &[100; 9]);
    node.call("PUT chips/a/manual", json!({"color": [254, 0, 0]}));
    node.shows(18, &[127, 0, 0, 127, 0, 0, 127, 0, 0, 0]);
    node.call("PUT chips/a/manual", json!({"first_pixel": 2, "pixels": [[2, 4, 6], [8]]}));
    node.call("DELETE chips/a/manual?count=1", json!({}));
    node.shows(18, &[100, 100, 100, 1, 2, 3, 4, 4, 4]);
    assert_eq!(node.get("status")["chips"][0]["control"], "manual");

    node.call("PATCH master", json!({"blackout": true}));
    node.shows(18, &[0; 9]);
    node.call("PATCH master", json!({"blackout": false, "brightness": 1}));
    node.call("PUT manual", json!({"pattern": "color_order"}));
    node.shows(19, &[127, 0, 0, 0, 127, 0]);
    node.call("DELETE manual", json!({}));
    node.shows(18, &[200; 9]);
    node.call("POST chips/b/identify", json!({"seconds": 600}));
    node.shows(19, &[64; 9]);
    node.stop();
}

#[test]
fn errors_are_problem_documents_that_name_the_field() {
    let node = Node::start(&two_strips());
    let cases = [
        ("PATCH master", json!({"brightness": 2}), "brightness"),
        ("PATCH master", json!({"brightnes": 1}), "brightnes"),
        ("PUT chips/a/manual", json!({"color": [256, 0, 0]}), "color[0]"),
        ("PUT chips/a/manual", json!({"color": [1, 2]}), "color"),
        ("PUT chips/a/manual", json!({"pixels": [[1], [1], [1], [1]]}), "pixels"),
        ("PUT chips/a/manual", json!({"color": [1], "first_pixel": 0}), "first_pixel"),
        ("PUT manual", json!({"pattern": "lava lamp"}), "pattern"),
        ("POST scenes/x/recall", json!({"fade_seconds": -1}), "fade_seconds"),
        ("POST scan", json!({"device": "/dev/null"}), "device"),
        ("PUT chips/a/breathing", json!({"profiles": []}), "profiles"),
    ];
    for (line, body, field) in cases {
        assert_eq!(node.try_call(line, body).faulty_fields(), [field]);
    }
    let others = [
        ("GET chips/z/pixels", 404),
        ("GET universes/9", 404),
        ("GET universes/x", 400),
        ("GET /nothing", 404),
        ("PUT status", 405),
        ("PATCH master", 400),
        ("POST chips/a/diagnose", 409),
    ];
    for (line, status) in others {
        let answer = node.request(line, &[], "{");
        assert_eq!(
            (answer.status, answer.header("content-type"), &answer.json()["status"]),
            (status, "application/problem+json", &json!(status)),
            "{line}"
        );
    }
}

#[test]
fn scenes_and_the_master_outlast_a_restart() {
    let node = Node::start(&format!("output.startup_scene = '../Évening'\n{}", two_strips()));
    assert!(node.get("status")["warnings"][0].as_str().unwrap().contains("no such scene"));
    node.call("PUT chips/a/manual", json!({"color": [20, 40, 60]}));
    node.call("PATCH master", json!({"brightness": 0.5}));
    node.call("PUT scenes/..%2F%C3%89vening", json!({}));
    node.call("PUT chips/a/manual", json!({"color": [80]}));
    node.call("PUT scenes/grey", json!({}));
    node.call("PUT scenes/gone", json!({}));
    node.call("DELETE scenes/gone", json!({}));

    let node = Node::in_folder(node.stop());
    node.shows(18, &[10, 20, 30]);
    assert_eq!(
        node.get("scenes"),
        json!([{"name": "../Évening", "chips": ["a", "b"]}, {"name": "grey", "chips": ["a", "b"]}])
    );
    node.call("POST scenes/grey/recall", json!({"fade_seconds": 0.1}));
    node.shows(18, &[40; 9]);
    assert_eq!(node.get("status")["scene"], "grey");
}

#[test]
fn the_number_of_scenes_is_limited() {
    let node = Node::from(
        lumabus::Builder::from_config(LOOPBACK.parse().unwrap()),
        tempfile::tempdir().unwrap(),
    );
    (0..100).for_each(|number| drop(node.call(&format!("PUT scenes/{number}"), json!({}))));
    assert_eq!(
        [
            node.try_call("PUT scenes/more", json!({})).status,
            node.try_call("PUT scenes/7", json!({})).status
        ],
        [409, 200]
    );
}

#[test]
fn a_matrix_is_diagnosed_reset_and_set_breathing() {
    let node = Node::start(
        &(two_strips() + &chip("dial", "is32fl3738", 0x50, "") + &patch("dial", 1, "")),
    );
    node.send(&art_dmx(1, &[1, 2, 3]));
    node.shows(0x50, &[1, 2, 3]);
    node.bus().inject(Fault::Open(0x50, Led { sw: 2, cs: 5 }));
    let expected = json!({"open": [{"sw": 2, "cs": 5}], "short": []});
    assert_eq!(node.call("POST chips/dial/diagnose", json!({})), expected);
    assert_eq!(node.get("status")["chips"][2]["matrix"]["diagnosis"], expected);
    node.call("POST chips/dial/reset", json!({}));
    node.shows(0x50, &[1, 2, 3]);

    assert_eq!(
        node.try_call("PUT chips/dial/breathing", json!({"profiles": [{"hold_seconds": 1}]}))
            .faulty_fields(),
        ["profiles[0].hold_seconds"]
    );
    node.call("PUT chips/dial/breathing", json!({"profiles": [{"rise_seconds": 0.21, "fall_seconds": 0.21, "loops": 1, "end": "on", "leds": [[1, 2]]}]}));
    eventually(|| node.get("chips/dial/breathing")["flags"]["finished"][0] == true);
    node.shows(0x50, &[1, 255, 3]);
    node.stop();
}

#[test]
fn a_scan_finds_what_is_not_configured_yet() {
    let node = Node::start(&two_strips().replacen(
        "\"sim\"",
        "\"sim\"\nsim_chips = [{ model = 'is3752', address = 30 }]",
        1,
    ));
    eventually(|| node.get("status")["chips"][1]["online"] == true);
    let found = node.call("POST scan", json!({"bus": "main"}));
    let summary: Vec<_> = found
        .as_array()
        .unwrap()
        .iter()
        .map(|found| json!([found["address"], found["chip"], found["certain"]]))
        .collect();
    assert_eq!(summary, [json!([18, "a", true]), json!([19, "b", true]), json!([30, null, true])]);
}

#[test]
fn sources_levels_and_dropped_datagrams_are_reported() {
    let node = Node::start(&two_strips());
    node.send(&art_dmx(1, &[1])[..10]);
    node.send(&art_dmx(77, &[1]));
    node.send(&Sacn::new(1).data(0, 2, &[5, 6]));
    eventually(|| node.get("universes/2")["levels"][1] == 6);
    assert_eq!(node.get("sources")["unpatched"][0]["universe"], 77);
    assert_eq!(node.get("status")["inputs"][0]["dropped"], json!({"too_short": 1, "unpatched": 1}));

    node.shows(19, &[5, 6]);
    let metrics = node.request("GET /metrics", &[], "").text;
    let expected = [
        r#"lumabus_packets_total{protocol="sacn"} 1"#,
        r#"lumabus_packets_dropped_total{protocol="artnet",reason="too_short"} 1"#,
        r#"lumabus_kernel_drops_total{protocol="ddp"} 0"#,
        r#"lumabus_chip_online{chip="b"} 1"#,
        r#"lumabus_chip_errors_total{chip="b"} 0"#,
        r#"lumabus_frames_total{bus="main"} "#,
        r#"lumabus_wire_load_ratio{bus="main"} "#,
        r#"lumabus_latency_seconds{bus="main"} "#,
        "\nlumabus_master_ratio 1",
    ];
    expected.iter().for_each(|line| assert!(metrics.contains(line), "{line} in {metrics}"));
}

#[test]
fn names_stay_text_in_metrics_and_spreadsheets() {
    let name = r#"=SUM("a\b"),}"#;
    let node = Node::start(
        &[BUS, &chip(name, "is3750", 18, "pixels = 200"), &patch(name, 4, "")].concat(),
    );
    assert!(
        node.request("GET /metrics", &[], "")
            .text
            .contains(r#"lumabus_chip_errors_total{chip="=SUM(\"a\\b\"),}"} 0"#)
    );
    let csv = node.request("GET patch.csv", &[], "").text;
    assert_eq!(csv.lines().nth(1), Some(r#""'=SUM(""a\b""),}",1,200,200,RGB,4,1,5,90,510,600,0"#));
}

#[test]
fn the_panel_and_the_api_docs_are_built_in() {
    let node = Node::start("");
    let page = node.request("GET /", &[], "");
    assert!(
        page.text.contains("<title>")
            && page
                .header("content-security-policy")
                .starts_with("default-src 'none'; script-src 'self';")
    );
    assert_eq!(node.request("GET /", &[("if-none-match", page.header("etag"))], "").status, 304);
    assert!(node.request("GET /api/docs", &[], "").text.contains("swagger-ui"));
    assert!(
        node.request("GET /api/docs/swagger-initializer.js", &[], "")
            .text
            .contains("/api/v1/openapi.json")
    );

    let description = node.request("GET openapi.json", &[], "");
    let schemas = &description.json()["components"]["schemas"];
    assert_eq!(schemas["Protocol"]["enum"], json!(["artnet", "sacn", "ddp"]));
    for reference in description.text.split("#/components/schemas/").skip(1) {
        let name = reference.split('"').next().unwrap();
        assert!(schemas[name].is_object(), "{name} is not described");
    }
}
