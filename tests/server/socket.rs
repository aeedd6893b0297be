//! The WebSocket.

use std::net::TcpStream;

use serde_json::{Value, json};
use tungstenite::client::IntoClientRequest;
use tungstenite::handshake::HandshakeError;
use tungstenite::{Error, Message, WebSocket};

use crate::packets::art_dmx;
use crate::support::*;

/// The HTTP status if it is refused.
pub fn connect(
    node: &Node,
    query: &str,
    origin: Option<&str>,
) -> Result<WebSocket<TcpStream>, u16> {
    let address = node.server.http_address();
    let mut request = format!("ws://{address}/api/v1/ws{query}").into_client_request().unwrap();
    request
        .headers_mut()
        .extend(origin.map(|origin| (tungstenite::http::header::ORIGIN, origin.parse().unwrap())));
    let stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    match tungstenite::client(request, stream) {
        Ok((socket, _)) => Ok(socket),
        Err(HandshakeError::Failure(Error::Http(response))) => Err(response.status().as_u16()),
        Err(error) => panic!("{error}"),
    }
}

fn next_text(socket: &mut WebSocket<TcpStream>) -> Value {
    loop {
        if let Message::Text(text) = socket.read().unwrap() {
            return serde_json::from_str(&text).unwrap();
        }
    }
}

fn command(socket: &mut WebSocket<TcpStream>, message: &str) -> Value {
    socket.send(message.into()).unwrap();
    std::iter::repeat_with(|| next_text(socket)).find(|answer| answer["type"] != "status").unwrap()
}

#[test]
fn a_status_comes_on_connecting_and_on_change() {
    let node = Node::start(&two_strips());
    let mut socket = connect(&node, "", None).unwrap();
    let first = next_text(&mut socket);
    assert_eq!([&first["type"], &first["status"]["chips"][1]["name"]], ["status", "b"]);
    node.call("PATCH master", json!({"blackout": true}));
    eventually(|| next_text(&mut socket)["status"]["master"]["blackout"] == true);
    node.send(&art_dmx(2, &[1]));
    eventually(|| next_text(&mut socket)["status"]["chips"][1]["control"] == "console");
}

#[test]
fn commands_are_answered_with_their_id_and_a_bad_one_leaves_the_socket_open() {
    let node = Node::start(&two_strips());
    let mut socket = connect(&node, "", None).unwrap();
    assert_eq!(command(&mut socket, "{")["problem"]["status"], 400);
    for (message, field) in [
        (r#"{"type":"dance"}"#, "type"),
        (r#"{"type":"preview","fps":1000}"#, "fps"),
        (r#"{"type":"reset"}"#, "chip"),
    ] {
        assert_eq!(command(&mut socket, message)["problem"]["errors"][0]["field"], field);
    }
    assert_eq!(
        command(&mut socket, r#"{"type":"manual","id":7,"chip":"b","color":[2,4,6]}"#),
        json!({"type": "result", "id": 7, "result": null})
    );
    for message in [
        r#"{"type":"capture_scene","scene":"s"}"#,
        r#"{"type":"release"}"#,
        r#"{"type":"recall_scene","scene":"s"}"#,
        r#"{"type":"master","brightness":0.5}"#,
    ] {
        assert_eq!(command(&mut socket, message)["type"], "result", "{message}");
    }
    node.shows(19, &[1, 2, 3]);
}

#[test]
fn the_preview_has_each_chips_name_and_pixels() {
    let node = Node::start(&two_strips());
    let mut socket = connect(&node, "", None).unwrap();
    command(&mut socket, r#"{"type":"preview","fps":60}"#);
    node.send(&art_dmx(2, &[7; 9]));
    let expected = [&b"\x01\0\x01a\x03\0\x03"[..], &[0; 9], b"\0\x01b\x03\0\x03", &[7; 9]].concat();
    eventually(|| socket.read().unwrap() == Message::binary(expected.clone()));
}

#[test]
fn a_client_that_stops_reading_holds_up_neither_the_leds_nor_other_clients() {
    let long_strips: String =
        (20..40).map(|address| chip(&format!("c{address}"), "is3752", address, "")).collect();
    let node = Node::start(&(two_strips() + &long_strips));
    let [mut stalled, mut reading] = [(); 2].map(|()| connect(&node, "", None).unwrap());
    [&mut stalled, &mut reading]
        .into_iter()
        .for_each(|socket| drop(command(socket, r#"{"type":"preview","fps":60}"#)));
    // By now the other has been offered far more than its buffers hold.
    assert_eq!(
        std::iter::repeat_with(|| reading.read().unwrap())
            .filter(Message::is_binary)
            .take(40)
            .count(),
        40
    );
    node.send(&art_dmx(1, &[9]));
    node.shows(18, &[9]);
}

#[test]
fn commands_take_effect_in_order_and_none_waits_for_an_earlier_ones_wire_or_disk() {
    let stalled = "[[bus]]\nname = 'other'\ndevice = 'sim'\nlockstep = false\n".to_owned()
        + &chip("sign", "is31fl3756", 0x44, "").replace("main", "other");
    let node = Node::start(&(two_strips() + &stalled));
    node.server.sim_bus("other").unwrap().inject(lumabus::sim::Fault::Hang(10 * PATIENCE));
    // Nothing can be saved, which a command only finds out after it has taken effect.
    std::fs::write(node.path("lumabus.state"), "in the way").unwrap();
    let mut socket = connect(&node, "", None).unwrap();
    let commands = [
        json!({"type": "diagnose", "chip": "sign", "id": "stalled"}),
        json!({"type": "manual", "color": [80], "id": 1}),
        json!({"type": "master", "brightness": 0.5, "id": 2}),
        json!({"type": "release", "chip": "b", "id": 3}),
    ];
    commands.iter().for_each(|command| socket.send(command.to_string().into()).unwrap());
    let replies =
        std::iter::repeat_with(|| next_text(&mut socket)).filter(|one| one["type"] != "status");
    let ids: Vec<_> = replies.take(3).map(|reply| reply["id"].clone()).collect();
    assert!(ids.iter().all(Value::is_u64), "{ids:?}");
    node.shows(18, &[40]);
    assert_eq!(node.get("status")["chips"][1]["control"], "nobody");
}

#[test]
fn a_capture_sees_the_commands_before_it_and_replies_without_an_id_keep_their_order() {
    let node = Node::start(&two_strips());
    let mut socket = connect(&node, "", None).unwrap();
    let commands = [
        json!({"type": "manual", "color": [80]}),
        json!({"type": "capture_scene", "scene": "s"}),
        json!({"type": "release"}),
        json!({"type": "recall_scene", "scene": "s"}),
        json!({"type": "dance"}),
    ];
    commands.iter().for_each(|command| socket.send(command.to_string().into()).unwrap());
    let replies =
        std::iter::repeat_with(|| next_text(&mut socket)).filter(|one| one["type"] != "status");
    let replies: Vec<_> = replies.take(5).collect();
    assert_eq!(
        [&replies[1]["result"]["name"], &replies[3]["type"], &replies[4]["type"]],
        ["s", "result", "error"]
    );
    node.shows(18, &[80; 9]);
}

#[test]
fn a_reset_for_every_chip_of_a_full_bus_can_be_sent_at_once() {
    let strips =
        (18..43).map(|address| chip(&format!("c{address}"), "is3752", address, "pixels = 1"));
    let node = Node::start(&(BUS.to_owned() + &strips.collect::<String>()));
    let mut socket = connect(&node, "", None).unwrap();
    for address in 18..43 {
        socket
            .send(json!({"type": "reset", "chip": format!("c{address}")}).to_string().into())
            .unwrap();
    }
    let answers = std::iter::repeat_with(|| next_text(&mut socket))
        .filter(|answer| answer["type"] != "status");
    answers.take(25).for_each(|answer| assert_eq!(answer["type"], "result", "{answer}"));
    assert!(command(&mut socket, r#"{"type": "nonsense"}"#).to_string().contains("preview"));
}
