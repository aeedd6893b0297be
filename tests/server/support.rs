//! A real server on loopback, with a console and an HTTP client for it.

use std::net::{SocketAddr, UdpSocket};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use lumabus::sim::SimBus;
use lumabus::{Builder, Server};
use serde_json::Value;
use tempfile::TempDir;
use ureq::http::{HeaderMap, Request};

/// Far beyond what a slow machine needs. Only a failing test waits this long.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// Any free ports on loopback, and no multicast.
pub const LOOPBACK: &str = r#"http.listen = "127.0.0.1:0"
artnet.listen = "127.0.0.1:0"
sacn = { listen = "127.0.0.1:0", multicast = false }
ddp.listen = "127.0.0.1:0"
"#;

pub const BUS: &str = "[[bus]]\nname = \"main\"\ndevice = \"sim\"\n";

/// A `[[chip]]` on the bus `main`.
pub fn chip(name: &str, model: &str, address: u8, keys: &str) -> String {
    format!(
        "[[chip]]\nname = {name:?}\nbus = \"main\"\nmodel = {model:?}\naddress = {address}\n{keys}\n"
    )
}

pub fn patch(chip: &str, universe: u16, keys: &str) -> String {
    format!("[[patch]]\nchip = {chip:?}\nuniverse = {universe}\n{keys}\n")
}

/// Strips `a` and `b` of three RGB pixels, at addresses 18 and 19 and on universes 1 and 2.
pub fn two_strips() -> String {
    let strip = |name, address, universe| {
        chip(name, "is3752", address, "pixels = 3\ncolor_order = \"RGB\"")
            + &patch(name, universe, "")
    };
    [BUS, &strip("a", 18, 1), &strip("b", 19, 2)].concat()
}

#[track_caller]
pub fn eventually(mut holds: impl FnMut() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !holds() {
        assert!(Instant::now() < deadline, "it never came about");
        std::thread::sleep(Duration::from_millis(5));
    }
}

pub struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
    pub bytes: Vec<u8>,
}

impl Answer {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.text).unwrap_or_else(|_| panic!("{}", self.text))
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    /// The fields that a problem document names.
    pub fn faulty_fields(&self) -> Vec<String> {
        assert_eq!(
            (self.status, self.header("content-type")),
            (422, "application/problem+json"),
            "{}",
            self.text
        );
        self.json()["errors"]
            .as_array()
            .unwrap()
            .iter()
            .map(|error| error["field"].as_str().unwrap().to_owned())
            .collect()
    }
}

/// `line` is like "GET /healthz". A path without a leading slash is below /api/v1.
pub fn request(address: SocketAddr, line: &str, headers: &[(&str, &str)], body: &[u8]) -> Answer {
    let (method, path) = line.split_once(' ').unwrap();
    let base = if path.starts_with('/') { "" } else { "/api/v1/" };
    let request = Request::builder().method(method).uri(format!("http://{address}{base}{path}"));
    let request =
        headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
    let agent: ureq::Agent = ureq::Agent::config_builder()
        .proxy(None)
        .http_status_as_error(false)
        .timeout_global(Some(PATIENCE))
        .build()
        .into();
    let (parts, mut body) = agent.run(request.body(body).unwrap()).unwrap().into_parts();
    let bytes = body.read_to_vec().unwrap();
    Answer {
        status: parts.status.as_u16(),
        headers: parts.headers,
        text: String::from_utf8_lossy(&bytes).into_owned(),
        bytes,
    }
}

pub struct Node {
    pub server: Server,
    pub console: UdpSocket,
    pub folder: TempDir,
}

impl Node {
    pub fn start(config: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("lumabus.toml"), [LOOPBACK, config].concat()).unwrap();
        Self::in_folder(folder)
    }

    pub fn in_folder(folder: TempDir) -> Self {
        Self::from(Builder::from_file(folder.path().join("lumabus.toml")), folder)
    }

    pub fn from(builder: Builder, folder: TempDir) -> Self {
        let server = builder.start().unwrap_or_else(|error| panic!("{error}"));
        let console = UdpSocket::bind("127.0.0.1:0").unwrap();
        console.set_read_timeout(Some(PATIENCE)).unwrap();
        Self { server, console, folder }
    }

    /// Stops the server, which must not have misused a chip, and gives back its files.
    pub fn stop(self) -> TempDir {
        assert_eq!(
            self.server.sim_bus("main").map(|bus| bus.misuse()).unwrap_or_default(),
            [""; 0]
        );
        self.folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn send(&self, datagram: &[u8]) {
        let to = match datagram {
            [b'A', b'r', ..] => self.server.artnet_address(),
            [0, ..] => self.server.sacn_address(),
            _ => self.server.ddp_address(),
        };
        self.console.send_to(datagram, to.unwrap()).unwrap();
    }

    pub fn bus(&self) -> SimBus {
        self.server.sim_bus("main").unwrap()
    }

    /// Waits until the first LEDs of a chip on `main`, as wired, show these levels.
    #[track_caller]
    pub fn shows(&self, address: u8, levels: &[u8]) {
        eventually(|| lit(&self.bus(), address).starts_with(levels));
    }

    pub fn request(&self, line: &str, headers: &[(&str, &str)], body: &str) -> Answer {
        request(self.server.http_address(), line, headers, body.as_bytes())
    }

    pub fn try_call(&self, line: &str, body: Value) -> Answer {
        self.request(line, &[("content-type", "application/json")], &body.to_string())
    }

    /// A request that must succeed.
    #[track_caller]
    pub fn call(&self, line: &str, body: Value) -> Value {
        let answer = self.try_call(line, body);
        assert!(answer.status < 300, "{line}: {}", answer.text);
        if answer.text.is_empty() { Value::Null } else { answer.json() }
    }

    pub fn get(&self, path: &str) -> Value {
        self.request(&format!("GET {path}"), &[], "").json()
    }
}

pub fn lit(bus: &SimBus, address: u8) -> Vec<u8> {
    bus.lit(address).into_iter().map(|level| ((u32::from(level) + 128) / 257) as u8).collect()
}
