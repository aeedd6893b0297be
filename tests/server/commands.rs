//! The program itself.

use std::fs;
use std::io::{BufRead, BufReader};
use std::net::{SocketAddr, TcpListener, UdpSocket};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use lumabus::Led;
use lumabus::sim::Fault;
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::process::command_for;
use crate::support::*;

fn lumabus(folder: &Path, arguments: &str) -> Command {
    let mut command = command_for(env!("CARGO_BIN_EXE_lumabus"));
    command.args(arguments.split_whitespace()).current_dir(folder);
    command
}

/// The exit code, and the output with its runs of spaces made one.
fn run(folder: &Path, arguments: &str) -> (i32, String) {
    let output = lumabus(folder, arguments).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (
        output.status.code().unwrap(),
        text.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "),
    )
}

#[track_caller]
fn assert_says((code, text): (i32, String), expected_code: i32, expected: &[&str]) {
    assert!(
        code == expected_code && expected.iter().all(|part| text.contains(part)),
        "exit {code}:\n{text}"
    );
}

fn folder_with(config: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("lumabus.toml"), config).unwrap();
    folder
}

struct Running {
    child: Child,
    address: SocketAddr,
}

impl Running {
    fn start(mut command: Command, folder: &Path) -> Self {
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(fs::File::create(folder.join("log")).unwrap())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let address = lines
            .find_map(|line| {
                line.unwrap().split_once("http://")?.1.trim_end_matches('/').parse().ok()
            })
            .unwrap();
        Self { child, address }
    }

    fn signal(&self, signal: Signal) {
        kill(Pid::from_raw(self.child.id() as i32), signal).unwrap();
    }

    fn status(&self) -> serde_json::Value {
        request(self.address, "GET status", &[], b"").json()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn check_prints_the_patch_sheet_the_current_and_the_frame_rates() {
    let expected = [
        "25 chips, 30000 pixels, 200 universes",
        "strip-25 1-1200 1200 RGB 193-200 193/1 to 200/30 3600 510 86400",
        "strip-1 IS3752 18 (0x12) 18.00 mA 66.0 A 20.0 A 30.0 A",
        "1.23 fps when everything changes; 4.8% of the pixels may change at 25 fps",
        "4 buses at 1000 kHz give 4.4 fps",
    ];
    let folder = folder_with(
        &fs::read_to_string("config/25-chips-one-bus.toml").unwrap().replace("/dev/i2c-1", "sim"),
    );
    assert_says(run(folder.path(), "check --config lumabus.toml"), 0, &expected);
}

#[test]
fn check_tells_of_zones_supplies_and_the_delay_and_holds_layouts_to_their_zones() {
    let more = "[[zone]]\nname = 'star'\nparts = [{ chip = 'a' }]\nlayout = 'star.csv'\n\
        [[supply]]\nname = 'box'\nmax_milliamps = 150\nchips = ['a', 'b']\n";
    let folder = folder_with(&[&two_strips(), more].concat());
    let expected = [
        "Warning: zone \"star\"",
        "star 3 1 a line",
        "box 2 330 mA 150 mA 44%",
        "needs `delay_ms = ",
    ];
    assert_says(run(folder.path(), "check"), 0, &expected);
    fs::create_dir_all(folder.path().join("lumabus.state/layouts")).unwrap();
    for (points, code, says) in
        [("0,0\n5,1\n2,7", 0, "star 3 1 points"), ("0,0\n5,1", 1, "it has 2 pixels")]
    {
        fs::write(folder.path().join("lumabus.state/layouts/star.csv"), points).unwrap();
        assert_says(run(folder.path(), "check"), code, &[says]);
    }
}

#[test]
fn rehearse_finds_the_worst_passage_and_what_would_help_there() {
    let strip =
        |name, address, universe| chip(name, "is3752", address, "") + &patch(name, universe, "");
    let strips = String::from_iter(
        (0..12).map(|n| strip(&"abcdefghijkl"[n..=n], 18 + n as u8, 1 + 8 * n as u16)),
    );
    let config = [BUS, &BUS.replace("main", "spare"), &strips]
        .concat()
        .replace("\"sim\"", "\"/dev/i2c-99\"")
        .replacen("99", "98", 1);
    let folder = folder_with(&config);
    let level = |frame: usize, channel: usize| {
        if (24..44).contains(&frame) { (frame * 20 + channel / 90) as u8 } else { 0 }
    };
    fs::write(folder.path().join("show.fseq"), crate::shows::fseq(43_200, 56, level)).unwrap();
    let expected = [
        "What would help from 0:06 to 0:11",
        "\"adaptive\"",
        "moving chip \"a\" to bus \"spare\"",
        "3 buses in place of 2",
    ];
    assert_says(run(folder.path(), "rehearse show.fseq --config lumabus.toml"), 0, &expected);
    assert_says(run(folder.path(), "rehearse lumabus.toml"), 1, &["it is no FSEQ file"]);

    fs::write(folder.path().join("still.fseq"), crate::shows::fseq(43_200, 8, |_, _| 200)).unwrap();
    let faultless = r#""worst_passage": null"#;
    assert_says(
        run(folder.path(), "rehearse still.fseq --config lumabus.toml --json"),
        0,
        &[faultless],
    );
}

#[test]
fn check_prints_the_coming_week_and_warns_of_missing_shows() {
    let folder = folder_with(
        "site.time_zone = 'Asia/Tokyo'\ntimetable = [{ from = '18:00', to = '23:00', days = ['fri'], sequence = 'carol' }]",
    );
    let expected = [
        "Warning: the timetable names sequence \"carol\", which is missing",
        "in Asia/Tokyo",
        "\n Fri 20",
        " 23:00 sequence \"carol\"",
    ];
    assert_says(run(folder.path(), "check"), 0, &expected);
}

#[test]
fn a_faulty_or_missing_config_stops_check_and_run() {
    let folder = folder_with(&[LOOPBACK, &two_strips().replace("19", "18")].concat());
    for command in ["check", "run"] {
        assert_says(
            run(folder.path(), command),
            1,
            &[
                "lumabus.toml has 1 fault",
                "│ address = 18",
                "help: give one of them another address",
            ],
        );
        assert_says(
            run(folder.path(), &format!("{command} --config typo.toml")),
            1,
            &["typo.toml", "cannot be read"],
        );
    }
}

#[test]
fn a_port_in_use_says_what_to_do() {
    let (udp, tcp) =
        (UdpSocket::bind("127.0.0.1:0").unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
    for (table, address) in
        [("artnet", udp.local_addr().unwrap()), ("http", tcp.local_addr().unwrap())]
    {
        let folder = folder_with(&LOOPBACK.replace(
            &format!("{table}.listen = \"127.0.0.1:0\""),
            &format!("{table}.listen = \"{address}\""),
        ));
        assert_says(
            run(folder.path(), ""),
            1,
            &[&format!("cannot listen on {address}"), &format!("change `listen` under [{table}]")],
        );
    }
}

#[test]
fn scan_lists_the_address_pins_and_prints_a_config_that_loads() {
    let folder = tempfile::tempdir().unwrap();
    assert_says(
        run(folder.path(), "scan sim"),
        0,
        &["26 (0x1a) IS3752 I2CADR1 2.475 V, I2CADR2 0.825 V"],
    );
    assert_says(run(folder.path(), "scan /dev/i2c-none"), 1, &["does not exist"]);
    let (_, config) = run(folder.path(), "scan sim --print-config");
    assert_says(
        run(folder_with(&config).path(), "check"),
        0,
        &["3 chips, 3600 pixels, 24 universes"],
    );
    let with_matrices: Vec<_> = config
        .lines()
        .filter(|line| !line.contains("Once you"))
        .map(|line| line.trim_start_matches("# "))
        .collect();
    assert_says(run(folder_with(&with_matrices.join("\n")).path(), "check"), 0, &["6 chips"]);
}

#[test]
fn send_lights_a_node_over_both_protocols() {
    let node = Node::start(&two_strips());
    let (artnet, sacn) =
        (node.server.artnet_address().unwrap(), node.server.sacn_address().unwrap());
    assert_says(
        run(node.folder.path(), &format!("send {artnet} --color ff8001 --seconds 0 --sync")),
        0,
        &["1 universe"],
    );
    node.shows(18, &[255, 128, 1, 255]);
    assert_says(
        run(
            node.folder.path(),
            &format!("send {sacn} --protocol sacn --pixels 173 --pattern counter --seconds 0"),
        ),
        0,
        &["2 universes"],
    );
    node.shows(19, &[8; 9]);
    assert_says(
        run(node.folder.path(), &format!("send {sacn} --protocol sacn --universe 0")),
        1,
        &["universes 1 to 63999"],
    );
}

#[test]
fn diagnose_and_health_ask_the_running_server_and_diagnose_also_works_without_one() {
    let config = ["http.token = 'x'\n", BUS, &chip("the sign", "is31fl3756", 0x44, "")].concat();
    let node = Node::start(&config);
    eventually(|| {
        node.request("GET status", &[("authorization", "Bearer x")], "").json()["chips"][0]["online"]
            == true
    });
    node.bus().inject(Fault::Short(0x44, Led { sw: 3, cs: 11 }));
    let (folder, listen) =
        (folder_with(&config), format!("--listen {}", node.server.http_address()));
    assert_says(
        run(folder.path(), &format!("diagnose {listen}")),
        1,
        &["the sign: SW3 CS11 is shorted"],
    );
    assert_says(run(folder.path(), &format!("health {listen}")), 0, &["ok"]);

    // Bound but not listening, so that it refuses connections and no other test can take it.
    let closed = socket2::Socket::new(socket2::Domain::IPV4, socket2::Type::STREAM, None).unwrap();
    closed.bind(&SocketAddr::from(([127, 0, 0, 1], 0)).into()).unwrap();
    let listen = format!("--listen {}", closed.local_addr().unwrap().as_socket().unwrap());
    assert_says(
        run(folder.path(), &format!("diagnose {listen}")),
        0,
        &["the sign: no broken LEDs"],
    );
    assert_says(run(folder.path(), &format!("health {listen}")), 1, &["no server is listening"]);
}

#[test]
fn sighup_reloads_a_good_config_and_keeps_the_old_for_a_bad_one_and_sigterm_ends_it() {
    let folder = folder_with(&[LOOPBACK, &two_strips()].concat());
    let mut server = Running::start(lumabus(folder.path(), ""), folder.path());
    fs::write(
        folder.path().join("lumabus.toml"),
        [LOOPBACK, &two_strips().replace("\"b\"", "\"new\"")].concat(),
    )
    .unwrap();
    server.signal(Signal::SIGHUP);
    eventually(|| server.status()["chips"][1]["name"] == "new");

    fs::write(folder.path().join("lumabus.toml"), "[[chip]]").unwrap();
    server.signal(Signal::SIGHUP);
    eventually(|| {
        server.status()["warnings"][0]
            .as_str()
            .is_some_and(|warning| warning.contains("stays in force"))
    });
    assert_eq!(server.status()["chips"][1]["name"], "new");
    server.signal(Signal::SIGTERM);
    assert_eq!(server.child.wait().unwrap().code(), Some(0));
}

#[test]
fn systemd_is_told_of_readiness_and_the_watchdog_is_fed() {
    let folder = folder_with(LOOPBACK);
    let systemd = std::os::unix::net::UnixDatagram::bind(folder.path().join("notify")).unwrap();
    systemd.set_read_timeout(Some(PATIENCE)).unwrap();
    let mut command = lumabus(folder.path(), "run");
    command.env("NOTIFY_SOCKET", folder.path().join("notify"));
    let _server = Running::start(command, folder.path());
    for expected in ["READY=1\n", "WATCHDOG=1\n", "WATCHDOG=1\n"] {
        let mut message = [0; 64];
        let length = systemd.recv(&mut message).unwrap();
        assert_eq!(&message[..length], expected.as_bytes());
    }
}

#[test]
fn the_log_reports_a_missing_bus_and_never_a_token() {
    let folder = folder_with(
        &[
            LOOPBACK,
            "http.token = '53cre7'\n",
            &two_strips().replace("\"sim\"", "\"/dev/i2c-none\""),
        ]
        .concat(),
    );
    let mut command = lumabus(folder.path(), "");
    command.env("RUST_LOG", "debug");
    let server = Running::start(command, folder.path());
    request(server.address, "GET ws?token=53cre7", &[("authorization", "Bearer 53cre7")], b"");
    let log = || fs::read_to_string(folder.path().join("log")).unwrap();
    eventually(|| log().contains("/api/v1/ws") && log().contains("is offline"));
    assert!(!log().contains("53cre7"), "{}", log());
}
