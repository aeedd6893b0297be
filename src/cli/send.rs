//! `lumabus send`: a small console, for trying a node.

use std::io::Write;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs, UdpSocket};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::{ValueEnum, value_parser};

use super::{Outcome, counted};
use crate::base::units::{SLOTS, Universe, level_to_byte};
use crate::compose::{Canvas, Color, Effect, EffectSettings, Look, Pattern};
use crate::input::protocol::{artnet, sacn};

/// E1.31 ends a stream with this many packets.
const GOODBYES: usize = 3;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Protocol {
    Artnet,
    Sacn,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    W = 1,
    Rgb = 3,
    Rgbw = 4,
}

#[derive(clap::Args)]
pub struct Options {
    /// The node's name or address, with a port if it is not the usual one; or `multicast`, for sACN
    to: String,
    #[arg(short, long, value_enum, default_value = "artnet", ignore_case = true)]
    protocol: Protocol,
    /// The first universe
    #[arg(short, long, default_value_t = 1)]
    universe: u16,
    /// They run on through as many universes as it takes
    #[arg(long, default_value_t = 170, value_parser = value_parser!(u32).range(1..=1_000_000))]
    pixels: u32,
    /// The channels of a pixel
    #[arg(long, value_enum, default_value = "rgb", ignore_case = true)]
    format: Format,
    /// Like `red`, `ff8000` or `255,128,0`
    #[arg(long, value_parser = parse_color)]
    color: Option<Color>,
    /// color_order, chase, counter, universes, or an effect like comet or fire [default: rainbow, without --color]
    #[arg(long)]
    pattern: Option<Pattern>,
    /// How long to send
    #[arg(long, default_value = "5", value_parser = parse_seconds)]
    seconds: Duration,
    #[arg(long, default_value_t = 40, value_parser = value_parser!(u32).range(1..=200))]
    fps: u32,
    /// For sACN
    #[arg(long, default_value_t = 100, value_parser = value_parser!(u8).range(0..=200))]
    priority: u8,
    /// End each frame with a sync packet
    #[arg(long)]
    sync: bool,
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a number of seconds, like 2.5")
}

fn parse_color(text: &str) -> Result<Color, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let hex = match text.trim_start_matches('#') {
        "black" | "off" => "000000",
        "white" => "ffffff",
        "red" => "ff0000",
        "green" => "00ff00",
        "blue" => "0000ff",
        "yellow" => "ffff00",
        "cyan" => "00ffff",
        "magenta" => "ff00ff",
        other => other,
    };
    let bytes: Option<Vec<u8>> = if !hex.contains(',') && hex.len() >= 6 {
        (0..hex.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok())
            .collect()
    } else {
        hex.split(',').map(|part| part.trim().parse().ok()).collect()
    };
    bytes.and_then(|bytes| Color::from_bytes(&bytes)).ok_or("give a name like red, six or eight hex digits, or 1, 3 or 4 numbers from 0 to 255 with commas")
}

struct Console<'a> {
    options: &'a Options,
    socket: UdpSocket,
    /// `None` for multicast.
    node: Option<SocketAddr>,
    cid: sacn::Cid,
    sequence: u8,
}

pub fn send(options: &Options, out: &mut dyn Write) -> Outcome {
    let (pixels, colors) = (options.pixels as usize, options.format as usize);
    let per_universe = SLOTS / colors;
    let (first, count) = (Universe(options.universe), pixels.div_ceil(per_universe));
    let valid = if options.protocol == Protocol::Sacn {
        1..=Universe::LAST.0
    } else {
        0..=artnet::LAST_PORT_ADDRESS
    };
    if !valid.contains(&first.0)
        || first.shifted(count as i32 - 1).is_none_or(|last| !valid.contains(&last.0))
    {
        return Err(format!(
            "{count} from universe {first} on do not fit: this protocol has universes {} to {}",
            valid.start(),
            valid.end()
        )
        .into());
    }
    let mut console = Console::open(options)?;
    writeln!(
        out,
        "Sending {} from universe {first} to {} for {:?}.",
        counted(count, "universe", "universes"),
        options.to,
        options.seconds
    )?;

    let start = Instant::now();
    let universes = (0..pixels).map(|pixel| first.shifted((pixel / per_universe) as i32)).collect();
    let canvas = Canvas::alone(colors, universes);
    let look = match (options.color, options.pattern) {
        (Some(color), None) => Look::Solid(color),
        (color, pattern) => {
            let usual = EffectSettings::of(pattern.unwrap_or(Pattern::Rainbow));
            Look::Effect(Effect::new(EffectSettings { color, ..usual }, start))
        }
    };
    let mut picture = vec![0; canvas.levels()];
    let mut slots = Vec::new();
    for frame in 1.. {
        look.cover(&canvas, &mut picture, Instant::now());
        slots = picture.iter().copied().map(level_to_byte).collect();
        console.send_frame(&slots, per_universe * colors, false)?;
        let next = Duration::from_secs_f64(f64::from(frame) / f64::from(options.fps));
        std::thread::sleep(next.saturating_sub(start.elapsed()));
        if next >= options.seconds {
            break;
        }
    }
    if options.protocol == Protocol::Sacn {
        (0..GOODBYES).try_for_each(|_| console.send_frame(&slots, per_universe * colors, true))?;
    }
    Ok(ExitCode::SUCCESS)
}

impl<'a> Console<'a> {
    fn open(options: &'a Options) -> Result<Self, String> {
        let (to, port) = (
            options.to.as_str(),
            if options.protocol == Protocol::Sacn { sacn::PORT } else { artnet::PORT },
        );
        let node = match (to, options.protocol) {
            ("multicast", Protocol::Sacn) => None,
            ("multicast", _) => {
                return Err(
                    "Art-Net has no multicast: give the node's address, or add --protocol sacn"
                        .into(),
                );
            }
            _ => {
                let found = to
                    .to_socket_addrs()
                    .or_else(|_| (to, port).to_socket_addrs())
                    .ok()
                    .and_then(|all| all.min_by_key(SocketAddr::is_ipv6));
                Some(
                    found
                        .ok_or_else(|| format!("{to:?} is neither an address nor a known name"))?,
                )
            }
        };
        let local: IpAddr = match node.map(|node| node.ip()) {
            Some(IpAddr::V4(ip)) if ip.is_loopback() => Ipv4Addr::LOCALHOST.into(),
            Some(IpAddr::V6(_)) => Ipv6Addr::UNSPECIFIED.into(),
            _ => Ipv4Addr::UNSPECIFIED.into(),
        };
        let socket = UdpSocket::bind((local, 0))
            .and_then(|socket| socket.set_broadcast(true).map(|()| socket));
        let socket = socket.map_err(|error| format!("no socket can be opened: {error}"))?;
        Ok(Self {
            options,
            socket,
            node,
            cid: sacn::Cid::from_u128(fastrand::u128(..)),
            sequence: 0,
        })
    }

    fn send_frame(
        &mut self,
        slots: &[u8],
        per_universe: usize,
        terminated: bool,
    ) -> Result<(), String> {
        let Options { protocol, priority, sync, .. } = *self.options;
        self.sequence = self.sequence.wrapping_add(1).max((protocol == Protocol::Artnet).into());
        let (cid, sequence, first) = (self.cid, self.sequence, Universe(self.options.universe));
        for (slots, universe) in slots.chunks(per_universe).zip(first.0..=u16::MAX) {
            let datagram = match protocol {
                Protocol::Artnet => artnet::Dmx {
                    port_address: universe,
                    sequence,
                    physical: 0,
                    slots: slots.to_vec(),
                }
                .encode(),
                Protocol::Sacn => sacn::Data {
                    cid,
                    name: b"lumabus send",
                    universe: Universe(universe),
                    priority,
                    sequence,
                    sync_address: sync.then_some(first),
                    preview: false,
                    terminated,
                    runs_without_sync: true,
                    start_code: sacn::LEVELS,
                    slots,
                }
                .encode(),
            };
            self.send_to(Universe(universe), datagram)?;
        }
        match protocol {
            _ if !sync || terminated => Ok(()),
            Protocol::Artnet => self.send_to(first, Some(artnet::encode_sync())),
            Protocol::Sacn => {
                self.send_to(first, sacn::Sync { cid, address: first, sequence }.encode())
            }
        }
    }

    fn send_to(&self, universe: Universe, datagram: Option<Vec<u8>>) -> Result<(), String> {
        let to = self.node.unwrap_or_else(|| (sacn::ipv4_group(universe), sacn::PORT).into());
        let datagram = datagram.ok_or_else(|| format!("universe {universe} cannot be encoded"))?;
        self.socket
            .send_to(&datagram, to)
            .map(drop)
            .map_err(|error| format!("sending to {to} failed: {error}"))
    }
}
