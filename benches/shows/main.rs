//! Plays shows to 30,000 simulated LEDs over Art-Net on loopback, in real time.
//!
//! `cargo bench` runs everything; `cargo bench -- wash latency` runs what it names.

mod content;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../src/testing/packets.rs"]
mod packets;
mod score;

use std::error::Error;
use std::net::UdpSocket;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, sleep};
use std::time::{Duration, Instant};

use lumabus::sim::SimBus;
use lumabus::{Builder, Chip, Config, Server};

use crate::content::{CHIPS, FPS, SHOWS, STRIP_BYTES};
use crate::packets::{art_dmx, art_sync};
use crate::score::Score;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const FRAMES: usize = 8 * FPS;
const WARM_UP: usize = 2 * FPS;
/// Longer than it takes to write every LED on one bus.
const SETTLE: Duration = Duration::from_millis(1800);

const CASES: [(&str, usize, &str); 11] = [
    ("noise", 1, "exact"),
    ("noise", 4, "exact"),
    ("noise", 25, "exact"),
    ("comets", 1, "exact"),
    ("meters", 1, "exact"),
    ("sparkle", 1, "exact"),
    ("wash", 1, "exact"),
    ("wash", 1, "adaptive"),
    ("rainbow", 1, "adaptive"),
    ("fade", 1, "exact"),
    ("fade", 1, "adaptive"),
];

fn main() -> Result<()> {
    let names: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|wanted| wanted == name);
    println!("On a simulated 1 MHz wire\n{:22}{:>28}   the datasheet's method", "", "lumabus");
    println!("{:22}    fps  error  whole thrift       fps  error", "");
    for (name, buses, schedule) in CASES.into_iter().filter(|(name, ..)| is_wanted(name)) {
        let (config, frames) = (installation(buses, schedule)?, frames_of(name)?);
        let (ours, theirs) = (
            through_server(&config, buses, &frames, 0)?,
            by_the_datasheet(&config, buses, &frames)?,
        );
        println!(
            "{:22}{ours}   {:7.2}{:7.1}",
            format!("{name}:{buses} {schedule}"),
            theirs.fps,
            theirs.error
        );
    }
    if is_wanted("preview") {
        let (config, frames) = (installation(1, "exact")?, frames_of("comets")?);
        let (alone, watched) = (
            through_server(&config, 1, &frames, 0)?.fps,
            through_server(&config, 1, &frames, 20)?.fps,
        );
        println!(
            "comets:1 with 20 previews at 30 fps: {watched:.2} fps, {:+.1}% against {alone:.2}",
            (watched / alone - 1.0) * 100.0
        );
    }
    if is_wanted("latency") {
        let delays = latencies()?;
        println!(
            "one pixel, from packet to SHOW: median {:.1?}, 90th percentile {:.1?}",
            delays[delays.len() / 2],
            delays[delays.len() * 9 / 10]
        );
    }
    Ok(())
}

fn frames_of(name: &str) -> Result<Vec<Vec<u8>>> {
    let (_, show) = SHOWS.into_iter().find(|(known, _)| *known == name).ok_or("no such show")?;
    Ok((0..FRAMES).map(|frame| content::render(show, frame)).collect())
}

fn installation(buses: usize, schedule: &str) -> Result<Config> {
    let mut text = "http.listen = '127.0.0.1:0'\nartnet.listen = '127.0.0.1:0'\nsacn.enabled = false\nddp.enabled = false\n".to_owned();
    text.extend(
        (0..buses).map(|bus| {
            format!("[[bus]]\nname = '{bus}'\ndevice = 'sim'\nschedule = '{schedule}'\n")
        }),
    );
    for chip in 0..CHIPS {
        let (bus, address, universe) = (chip % buses, address_of(chip), 1 + 8 * chip);
        text += &format!(
            "[[chip]]\nname = '{chip}'\nbus = '{bus}'\nmodel = 'is3752'\naddress = {address}\ncolor_order = 'RGB'\n"
        );
        text += &format!("[[patch]]\nchip = '{chip}'\nuniverse = {universe}\n");
    }
    Ok(text.parse()?)
}

fn address_of(chip: usize) -> u8 {
    18 + chip as u8
}

/// Records the strips while `play` runs. It is given the moment of the first frame.
fn record(
    buses: &[SimBus],
    frames: &[Vec<u8>],
    play: impl FnOnce(Instant) -> Result<()>,
) -> Result<Score> {
    let take = |chip: usize| buses[chip % buses.len()].take_shows(address_of(chip));
    let clocks = || buses.iter().map(SimBus::clocks).sum::<u64>();
    (0..CHIPS).for_each(|chip| drop(take(chip)));
    let (start, clocks_before) = (Instant::now(), clocks());
    play(start)?;
    let strips: Vec<_> =
        (0..CHIPS).map(|chip| [vec![(start, vec![0; STRIP_BYTES])], take(chip)].concat()).collect();
    let used = clocks() - clocks_before;
    match buses.iter().flat_map(SimBus::misuse).next() {
        Some(misuse) => Err(misuse.into()),
        None => Ok(Score::of(&strips, frames, (start, WARM_UP), used)),
    }
}

fn start(config: &Config) -> Result<(Server, UdpSocket)> {
    let (server, console) =
        (Builder::from_config(config.clone()).start()?, UdpSocket::bind("127.0.0.1:0")?);
    console.connect(server.artnet_address().ok_or("no Art-Net")?)?;
    sleep(SETTLE);
    Ok((server, console))
}

fn through_server(
    config: &Config,
    buses: usize,
    frames: &[Vec<u8>],
    previews: usize,
) -> Result<Score> {
    let (server, console) = start(config)?;
    let buses: Vec<_> = (0..buses).filter_map(|bus| server.sim_bus(&bus.to_string())).collect();
    let over = AtomicBool::new(false);
    thread::scope(|scope| {
        let watchers: Vec<_> =
            (0..previews).map(|_| scope.spawn(|| watch(&server, &over))).collect();
        let score = record(&buses, frames, |start| {
            for (number, frame) in (1..).zip(frames) {
                let universes = frame.chunks(STRIP_BYTES).flat_map(|strip| strip.chunks(510));
                (1..).zip(universes).try_for_each(|(universe, slots)| {
                    console.send(&art_dmx(universe, slots)).map(drop)
                })?;
                console.send(&art_sync())?;
                sleep(
                    (Duration::from_secs(1) * number / FPS as u32).saturating_sub(start.elapsed()),
                );
            }
            // The clocks of a frame that is half written would count against the thrift.
            let (deadline, last) =
                (Instant::now() + SETTLE, &frames[frames.len() - 1][(CHIPS - 1) * STRIP_BYTES..]);
            let lit = || {
                buses[(CHIPS - 1) % buses.len()]
                    .lit(address_of(CHIPS - 1))
                    .into_iter()
                    .map(|level| (level / 257) as u8)
            };
            while !lit().eq(last.iter().copied()) && Instant::now() < deadline {
                sleep(Duration::from_millis(5));
            }
            Ok(())
        });
        over.store(true, Ordering::Relaxed);
        watchers
            .into_iter()
            .try_for_each(|watcher| watcher.join().map_err(|_| "a preview client panicked")?)?;
        score
    })
}

fn watch(server: &Server, over: &AtomicBool) -> Result<()> {
    let (mut socket, _) =
        tungstenite::connect(format!("ws://{}/api/v1/ws", server.http_address()))?;
    socket.send(r#"{"type":"preview","fps":30}"#.into())?;
    let mut previews = 0;
    while !over.load(Ordering::Relaxed) {
        previews += usize::from(socket.read()?.is_binary());
    }
    if previews >= 25 * FRAMES / FPS {
        Ok(())
    } else {
        Err(format!("a client got only {previews} previews").into())
    }
}

/// Each chip in turn gets all its registers from the newest frame, and then SHOW.
fn by_the_datasheet(config: &Config, buses: usize, frames: &[Vec<u8>]) -> Result<Score> {
    let buses: Vec<_> =
        (0..buses).filter_map(|bus| SimBus::from_config(config, &bus.to_string())).collect();
    let drive = |bus: usize, start: Instant| -> Result<()> {
        let own = (bus..CHIPS).step_by(buses.len());
        let mut chips: Vec<_> = own
            .filter_map(|chip| {
                Some((chip, Chip::new(config, &chip.to_string(), buses[bus].clone())?))
            })
            .collect();
        while let Some(frame) = frames.get((start.elapsed().as_secs_f64() * FPS as f64) as usize) {
            for (number, chip) in &mut chips {
                let picture: Vec<_> = frame[*number * STRIP_BYTES..][..STRIP_BYTES]
                    .iter()
                    .map(|byte| u16::from(*byte) * 257)
                    .collect();
                chip.show(&picture)?;
            }
        }
        Ok(())
    };
    record(&buses, frames, |start| {
        thread::scope(|scope| {
            let wires: Vec<_> =
                (0..buses.len()).map(|bus| scope.spawn(move || drive(bus, start))).collect();
            wires.into_iter().try_for_each(|wire| wire.join().map_err(|_| "a wire panicked")?)
        })
    })
}

/// Of single changes to an otherwise still installation, with no sync packets. In rising order.
fn latencies() -> Result<Vec<Duration>> {
    let (server, console) = start(&installation(1, "exact")?)?;
    let (bus, mut random) = (server.sim_bus("0").ok_or("no bus")?, fastrand::Rng::with_seed(1));
    let mut delays = Vec::new();
    for level in 1..=100 {
        let (chip, mut slots) = (random.usize(..CHIPS), [0; 510]);
        slots[300..303].fill(level);
        bus.take_shows(address_of(chip));
        let sent_at = Instant::now();
        console.send(&art_dmx(1 + 8 * chip as u16, &slots))?;
        sleep(Duration::from_millis(random.u64(60..160)));
        let shown =
            bus.take_shows(address_of(chip)).into_iter().find(|(_, picture)| picture[300] == level);
        delays.push(shown.ok_or("a change was not shown")?.0 - sent_at);
    }
    delays.sort_unstable();
    Ok(delays)
}
