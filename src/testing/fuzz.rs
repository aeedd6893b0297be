//! What must hold for any input from outside. The property tests and the fuzzer both call these.

use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use crate::Config;
use crate::base::units::Level;
use crate::engine::{Engine, SavedState};
use crate::input::net::{Incoming, Local};
use crate::input::protocol::Protocol;

const INSTALLATION: &str = r#"
    artnet.allow_art_address = true
    ddp.base_offset = 3
    input = { on_loss = "blackout", loss_fade_seconds = 1 }
    bus = [{ name = "b", device = "sim" }]
    chip = [{ name = "c", bus = "b", model = "is3750", pixels = 300 }]
    patch = [
        { chip = "c", pixels = 200, channels_per_universe = 512 },
        { chip = "c", first_pixel = 201, channel = 4, depth = 16, reverse = true },
    ]
"#;

/// Separates the datagrams of one input.
pub const SEPARATOR: u8 = 0xA5;

/// Plays datagrams to an engine. Each starts with a byte that picks its protocol, its sender and the
/// time that passes before it.
pub fn datagrams(input: &[u8]) -> Vec<Level> {
    static CONFIG: LazyLock<Option<Arc<Config>>> =
        LazyLock::new(|| INSTALLATION.parse().ok().map(Arc::new));
    let mut now = Instant::now();
    let Some(config) = CONFIG.clone() else { unreachable!("the installation is sound") };
    let mut engine = Engine::new(config, SavedState::default(), false, now);
    for (choice, bytes) in input.split(|byte| *byte == SEPARATOR).filter_map(<[u8]>::split_first) {
        now += Duration::from_millis([0, 5, 1500, 6000][usize::from(choice >> 6)]);
        let (protocol, from) = (
            Protocol::ALL[usize::from(choice & 3) % 3],
            ([127, 0, 0, choice >> 2 & 3], 6454).into(),
        );
        engine.handle_timeout(now);
        engine.handle_datagram(
            &Incoming {
                protocol,
                bytes,
                from,
                local: Local {
                    address: [127, 0, 0, 1].into(),
                    mac: [0; 6],
                    interface: 1,
                    is_foreign: false,
                },
            },
            now,
        );
        engine.poll_news(now);
        engine.hints(now);
    }
    engine.handle_timeout(now + Duration::from_millis(20));
    engine.poll_news(now);
    engine.render(now);
    engine.stages()[0].picture().levels.to_vec()
}

/// A file is refused in words, or it runs and means the same after any edit has been saved.
pub fn config(bytes: &[u8]) {
    let config = match Config::from_bytes("input", bytes) {
        Ok(config) => Arc::new(config),
        Err(error) => return assert!(error.to_string().contains("help: ")),
    };
    config.sheet();
    for bus in crate::output::BusWiring::of_all(&config, "/nowhere".as_ref()) {
        bus.outlook(&config, &crate::output::schedule::WireModel::new(bus.hz));
    }
    let now = Instant::now();
    let mut engine = Engine::new(config.clone(), SavedState::default(), true, now);
    engine.poll_news(now);
    engine.frame(now);

    let mut tree = serde_json::to_value(&config.settings).unwrap_or_default();
    tree["ddp"]["base_offset"] = 7.into();
    for list in ["bus", "chip", "patch"] {
        tree[list].as_array_mut().into_iter().for_each(|tables| tables.reverse());
    }
    if let Ok(edited) = config.edited(tree) {
        assert!(edited.text.parse::<Config>().is_ok_and(|saved| saved.settings == edited.settings));
    }
}

/// A line of the kernel's table of sockets is read, or passed over.
pub fn socket_row(bytes: &[u8]) {
    let line = String::from_utf8_lossy(bytes);
    assert!(crate::input::net::SocketRow::parse(&line).is_none() || line.contains(':'));
}

/// Returns whether the WebSocket message is a command.
pub fn message(bytes: &[u8]) -> bool {
    use crate::front::http::{Command, ControlCommand};
    let now = Instant::now();
    match crate::front::http::parse_message(bytes).1 {
        Ok(Command::Control(ControlCommand::Manual(_, manual))) => {
            let canvas = crate::compose::Canvas {
                pixels: 20,
                colors: 3,
                universes: vec![None; 20],
                seed: 0,
            };
            if let (Ok(look), Ok(pixels)) = (manual.look(now), manual.span(canvas.pixels)) {
                look.paint(&canvas, &pixels, &mut [0; 60], now + Duration::from_secs(1));
            }
            true
        }
        command => command.is_ok(),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::{Index, select};

    use super::*;
    use crate::testing::packets::{Sacn, art_address, art_dmx, art_poll, art_sync, ddp, ddp_query};

    /// Sound inputs with a few bytes changed, and perhaps cut short. Random bytes would hardly get past a header.
    fn damaged(
        sound: Vec<Vec<u8>>,
        byte: impl Strategy<Value = u8>,
    ) -> impl Strategy<Value = Vec<u8>> {
        let changes = prop::collection::vec((any::<Index>(), byte), 0..4);
        (select(sound), changes, prop::option::weighted(0.2, any::<Index>())).prop_map(
            |(mut bytes, changes, cut)| {
                changes.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
                bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
                bytes
            },
        )
    }

    fn sound_datagrams() -> Vec<Vec<u8>> {
        let synced = Sacn { sync: 9, ..Sacn::new(2) };
        let art_net = [
            art_dmx(1, &[9; 20]),
            art_sync(),
            art_poll(0x22, &[0, 2, 0, 1]),
            art_address(1, "n", 0x10),
            art_address(2, "", 1),
        ];
        let sacn = [
            Sacn::new(1).data(1, 1, &[7; 4]),
            synced.data(2, 2, &[8]),
            synced.sync(1),
            synced.discovery(0, 0, &[1, 2]),
        ];
        let others = [
            Sacn { start_code: 0xDD, ..Sacn::new(1) }.data(2, 1, &[0, 200]),
            Sacn { options: 0x40, ..Sacn::new(1) }.data(3, 1, &[]),
        ];
        let ddp = [ddp(0, &[5; 12], true), ddp(510, &[6; 12], false), ddp_query(250)];
        let tagged = |protocol: u8, all: &[Vec<u8>]| {
            all.iter().map(|bytes| [&[protocol], &bytes[..]].concat()).collect::<Vec<_>>()
        };
        [tagged(0, &art_net), tagged(1, &sacn), tagged(0x41, &others), tagged(2, &ddp)].concat()
    }

    fn sound_messages() -> Vec<Vec<u8>> {
        let all = [
            r#"{"type":"preview","fps":20}"#,
            r#"{"type":"manual","chip":"c","pixels":[[1,2,3],[4]],"first_pixel":19,"id":7}"#,
            r#"{"type":"manual","pattern":"chase","speed":1e1,"count":12,"color":[1,2,3,4]}"#,
            r#"{"type":"breathing","chip":"c","profiles":[{"loops":2,"leds":[[1,2]]}]}"#,
        ];
        all.map(Vec::from).into()
    }

    #[test]
    fn the_inputs_that_are_damaged_below_are_sound_to_begin_with() {
        let lit = |index: usize| datagrams(&sound_datagrams()[index])[0] / 257;
        assert_eq!([lit(0), lit(5), lit(11)], [9, 7, 5]);
        assert!(sound_messages().iter().all(|bytes| message(bytes)));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(1500))]

        #[test]
        fn no_run_of_datagrams_panics(all in prop::collection::vec(damaged(sound_datagrams(), any::<u8>()), 1..12)) {
            prop_assert_eq!(datagrams(&all.join(&SEPARATOR)).len(), 900);
        }

        #[test]
        fn no_message_panics(bytes in damaged(sound_messages(), select(&b"0129-e.,\"[]{}n\xff"[..]))) {
            prop_assert!(!message(&bytes) || serde_json::from_slice::<serde_json::Value>(&bytes).is_ok());
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(400))]

        #[test]
        fn any_config_is_explained_or_runs(
            bytes in damaged(vec![INSTALLATION.into(), include_bytes!("../../config/demo.toml").into()], select(&b"0129 -.,#\"[]\n\0\xe4"[..])),
        ) {
            config(&bytes);
        }
    }
}
