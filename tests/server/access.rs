//! Tokens, origins, hosts and limits. Listening beyond loopback is tested in tests/system.

use std::io::Write;
use std::net::TcpStream;

use serde_json::json;

use crate::socket::connect;
use crate::support::*;

const TOKEN: (&str, &str) = ("authorization", "Bearer 53cre7");

#[test]
fn with_a_token_every_route_but_healthz_needs_it() {
    let node = Node::start(&format!("http.token = '53cre7'\n{}", two_strips()));
    for (path, operations) in node.get("openapi.json")["paths"].as_object().unwrap() {
        for method in operations.as_object().unwrap().keys() {
            let line = format!(
                "{} {}",
                method.to_uppercase(),
                path.replace("{name}", "a").replace("{number}", "1")
            );
            assert_eq!(
                node.request(&line, &[], "").status,
                if path == "/healthz" { 200 } else { 401 },
                "{line}"
            );
        }
    }
    let statuses = ["Bearer 53cre", "Bearer 53cre77", "Basic 53cre7", "bearer 53cre7"]
        .map(|value| node.request("GET status", &[("authorization", value)], "").status);
    assert_eq!(statuses, [401, 401, 401, 200]);
    assert_eq!(node.request("GET status?token=53cre7", &[], "").status, 401);
    assert_eq!(
        [connect(&node, "", None).err(), connect(&node, "?token=53cre7", None).err()],
        [Some(401), None]
    );
}

#[test]
fn the_token_is_in_no_reply_and_outlasts_a_round_trip_of_the_config() {
    let node = Node::start(&format!("http.token = '53cre7'\n{}", two_strips()));
    for path in ["config", "config/file"] {
        let text = node.request(&format!("GET {path}"), &[TOKEN], "").text;
        assert!(text.contains("main") && !text.contains("53cre7"));
        assert_eq!(node.request(&format!("PUT {path}"), &[TOKEN], &text).status, 200);
        assert_eq!(
            [
                node.request("GET status", &[], "").status,
                node.request("GET status", &[TOKEN], "").status
            ],
            [401, 200]
        );
    }
    assert!(!node.server.panel_links().concat().contains("53cre7"));
}

#[test]
fn a_new_token_closes_the_sockets_that_the_old_one_opened() {
    let node = Node::start("");
    let mut socket = connect(&node, "", None).unwrap();
    let mut config = node.get("config");
    config["http"]["token"] = json!("53cre7");
    node.call("PUT config", config);
    eventually(|| socket.read().is_err());
    assert_eq!(node.request("GET status", &[], "").status, 401);
}

#[test]
fn a_foreign_origin_is_refused_unless_it_is_listed() {
    let node = Node::start("http.allowed_origins = ['https://desk.example']");
    let own = format!("http://{}", node.server.http_address());
    for (origin, status) in [
        (&*own, 200),
        ("https://desk.example", 200),
        ("https://other.example", 403),
        ("http://127.0.0.1:1", 403),
        ("null", 403),
    ] {
        assert_eq!(
            node.request("PATCH master", &[("origin", origin)], "{}").status,
            status,
            "{origin}"
        );
        assert_eq!(connect(&node, "", Some(origin)).err().unwrap_or(200), status, "{origin}");
    }
    let preflight = node.request(
        "OPTIONS config",
        &[("origin", "https://desk.example"), ("access-control-request-method", "PUT")],
        "",
    );
    assert_eq!(preflight.header("access-control-allow-origin"), "https://desk.example");
}

#[test]
fn without_a_token_a_foreign_host_is_refused() {
    let (open, locked) = (
        Node::start("http.allowed_hosts = ['Lights.example']"),
        Node::start("http.token = '53cre7'"),
    );
    for (host, status) in [
        ("localhost:8080", 200),
        ("[::1]:80", 200),
        ("lights.example", 200),
        ("other.example", 403),
        ("127.0.0.1.other.example", 403),
    ] {
        assert_eq!(open.request("GET status", &[("host", host)], "").status, status, "{host}");
        assert_eq!(locked.request("GET status", &[("host", host), TOKEN], "").status, 200);
    }
}

#[test]
fn idle_and_slow_clients_do_not_keep_others_out() {
    let node = Node::start("");
    let open = |_| TcpStream::connect(node.server.http_address()).unwrap();
    let mut clients: Vec<_> = (0..200).map(open).collect();
    clients
        .iter_mut()
        .skip(100)
        .for_each(|client| _ = client.write_all(b"GET /healthz HTTP/1.1\r\nX-Slow: "));
    assert_eq!(node.request("GET /healthz", &[], "").text, "ok");
    clients[0].set_nonblocking(true).unwrap();
    eventually(|| clients[0].peek(&mut [0]).is_ok_and(|read| read == 0));
}

#[test]
fn bodies_and_sockets_are_limited() {
    let node = Node::start("");
    let answer = node.request("PATCH master", &[], &" ".repeat((2 << 20) + 1));
    assert_eq!((answer.status, answer.header("content-type")), (413, "application/problem+json"));
    let mut sockets: Vec<_> = (0..64).map(|_| connect(&node, "", None).unwrap()).collect();
    assert_eq!(connect(&node, "", None).err(), Some(429));
    _ = sockets[0].send(" ".repeat(300_000).into());
    eventually(|| connect(&node, "", None).is_ok());
}
