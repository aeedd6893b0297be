//! Plays shows to simulated LEDs over Art-Net on loopback, in real time.
//!
//! `cargo bench` runs everything; `cargo bench -- wash latency` runs what it names; and
//! `cargo bench -- /path/to/show.fseq` plays the busiest passage of an uncompressed FSEQ file.

mod case;
mod content;
mod effects;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../src/testing/packets.rs"]
mod packets;
mod score;

use std::error::Error;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, sleep};
use std::time::{Duration, Instant};

use lumabus::sim::SimBus;
use lumabus::{Chip, Server};

use crate::case::{Case, Running, SETTLE, address_of, wire_time};
use crate::content::{CHIPS, Content, LENGTH, STRIP_BYTES};
use crate::packets::{art_dmx, art_sync};
use crate::score::Score;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const MADE_UP: [(&str, &[&str]); 7] = [
    ("noise", &["1", "4", "25", "25:slow"]),
    ("comets", &["1", "1:slow", "1:delay"]),
    ("meters", &["1", "1:delay"]),
    ("sparkle", &["1"]),
    ("wash", &["1", "1:adaptive", "1:adaptive:slow", "1:adaptive:delay"]),
    ("rainbow", &["1:adaptive"]),
    ("fade", &["1", "1:adaptive"]),
];
const REAL: [&str; 7] =
    ["1", "1:delay", "1:slow:delay", "1:adaptive", "1:adaptive:delay", "4", "4:delay"];

fn main() -> Result<()> {
    let names: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|wanted| wanted == name);
    println!("On a simulated 1 MHz wire\n{:28}{:>35}   the datasheet's method", "", "lumabus");
    println!("{:28}    fps  error  whole thrift    cpu       fps  error", "");
    for (name, cases) in MADE_UP.into_iter().filter(|(name, _)| is_wanted(name)) {
        compare(name, &Content::made_up(name).ok_or("no such show")?, cases)?;
    }
    for path in names.iter().filter(|name| name.ends_with(".fseq")) {
        let content = Content::busiest_of(&std::fs::read(path)?);
        let content = content.ok_or("the file must be an uncompressed FSEQ of more than 8 s")?;
        println!("{path}: {} strips, a frame every {:?}", content.strips(), content.step);
        compare("show", &content, &REAL)?;
    }
    if is_wanted("effect") {
        effects::print_costs()?;
        println!("the built-in rainbow on one bus: {:.1}% of a core", 100.0 * cost_of_effect()?);
    }
    if is_wanted("preview") {
        let (case, content) =
            (Case::new("1", CHIPS)?, Content::made_up("comets").ok_or("no such show")?);
        let (alone, watched) =
            (through_server(&case, &content, 0)?.0.fps, through_server(&case, &content, 20)?.0.fps);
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

fn compare(name: &str, content: &Content, cases: &[&str]) -> Result<()> {
    for words in cases {
        let case = Case::new(words, content.strips())?;
        let (ours, cpu) = through_server(&case, content, 0)?;
        print!("{:28}{ours}{:6.1}%", format!("{name}:{words}"), 100.0 * cpu);
        // It has neither a schedule nor a delay.
        if words.contains("adaptive") || words.contains("delay") {
            println!();
        } else {
            let theirs = by_the_datasheet(&case, content)?;
            println!("   {:7.2}{:7.1}", theirs.fps, theirs.error);
        }
    }
    Ok(())
}

/// Records the strips while `play` runs. It is given the moment to send the first frame.
fn record(
    buses: &[SimBus],
    content: &Content,
    delay: Duration,
    play: impl FnOnce(Instant) -> Result<()>,
) -> Result<Score> {
    let take = |chip: usize| buses[chip % buses.len()].take_shows(address_of(chip));
    let clocks = || buses.iter().map(SimBus::clocks).sum::<u64>();
    (0..content.strips()).for_each(|chip| drop(take(chip)));
    let (start, clocks_before) = (Instant::now(), clocks());
    play(start)?;
    let renders = |chip| [vec![(start, vec![0; STRIP_BYTES])], take(chip)].concat();
    let (strips, used) =
        (Vec::from_iter((0..content.strips()).map(renders)), clocks() - clocks_before);
    match buses.iter().flat_map(SimBus::misuse).next() {
        Some(misuse) => Err(misuse.into()),
        None => Ok(Score::of(&strips, content, start + delay, used)),
    }
}

/// Also returns the wires' share of a core.
fn through_server(case: &Case, content: &Content, previews: usize) -> Result<(Score, f64)> {
    let Running { server, buses, console } = case.start()?;
    let (over, mut cpu) = (AtomicBool::new(false), 0.0);
    thread::scope(|scope| {
        let watchers: Vec<_> =
            (0..previews).map(|_| scope.spawn(|| watch(&server, &over))).collect();
        let score = record(&buses, content, case.delay, |start| {
            let time_before = wire_time()?;
            for (number, frame) in content.frames.iter().enumerate() {
                let universes = frame.chunks(STRIP_BYTES).flat_map(|strip| strip.chunks(510));
                (1..).zip(universes).try_for_each(|(universe, slots)| {
                    console.send(&art_dmx(universe, slots)).map(drop)
                })?;
                console.send(&art_sync())?;
                sleep(content.time_of(number + 1).saturating_sub(start.elapsed()));
            }
            cpu = (wire_time()? - time_before).div_duration_f64(start.elapsed());
            sleep(case.delay);
            // The clocks of a frame that is half written would count against the thrift.
            let (deadline, chip) = (Instant::now() + SETTLE, content.strips() - 1);
            let last = &content.frames[content.frames.len() - 1][chip * STRIP_BYTES..];
            let lit = || {
                buses[chip % buses.len()]
                    .lit(address_of(chip))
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
        Ok((score?, cpu))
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
    if previews >= 25 * LENGTH.as_secs() as usize {
        Ok(())
    } else {
        Err(format!("a client got only {previews} previews").into())
    }
}

/// Each chip in turn gets all its registers from the newest frame, and then SHOW.
fn by_the_datasheet(case: &Case, content: &Content) -> Result<Score> {
    let buses = case.buses(|name| SimBus::from_config(&case.config, name));
    let drive = |bus: usize, start: Instant| -> Result<()> {
        let own = (bus..content.strips()).step_by(buses.len());
        let open = |chip: usize| {
            Some((chip, Chip::new(&case.config, &chip.to_string(), buses[bus].clone())?))
        };
        let mut chips = Vec::from_iter(own.filter_map(open));
        while let Some(frame) =
            content.frames.get(start.elapsed().div_duration_f64(content.step) as usize)
        {
            for (number, chip) in &mut chips {
                let bytes = &frame[*number * STRIP_BYTES..][..STRIP_BYTES];
                chip.show(&Vec::from_iter(bytes.iter().map(|byte| u16::from(*byte) * 257)))?;
            }
        }
        Ok(())
    };
    record(&buses, content, Duration::ZERO, |start| {
        thread::scope(|scope| {
            let wires: Vec<_> =
                (0..buses.len()).map(|bus| scope.spawn(move || drive(bus, start))).collect();
            wires.into_iter().try_for_each(|wire| wire.join().map_err(|_| "a wire panicked")?)
        })
    })
}

/// As a share of a core, for computing and writing it.
fn cost_of_effect() -> Result<f64> {
    let running = Case::new("1", CHIPS)?.start()?;
    let (mut socket, _) =
        tungstenite::connect(format!("ws://{}/api/v1/ws", running.server.http_address()))?;
    socket.send(r#"{"type":"manual","pattern":"rainbow"}"#.into())?;
    sleep(SETTLE);
    let before = wire_time()?;
    sleep(LENGTH);
    Ok((wire_time()? - before).div_duration_f64(LENGTH))
}

/// Of single changes to an otherwise still installation, with no sync packets. In rising order.
fn latencies() -> Result<Vec<Duration>> {
    let Running { server: _server, buses, console } = Case::new("1", CHIPS)?.start()?;
    let (bus, mut random) = (&buses[0], fastrand::Rng::with_seed(1));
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
