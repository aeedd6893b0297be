//! What must hold for any input from outside. The property tests and the fuzzer both call these.

use std::collections::BTreeSet;
use std::io::Cursor;
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use crate::Config;
use crate::base::units::{Level, Universe};
use crate::compose::{Canvas, Compositor, EFFECTS, Effect, EffectSettings, Frame, SourceFrame};
use crate::config::layout::Layout;
use crate::config::settings::{Broker, without_password};
use crate::control::store::{SavedState, archive, format};
use crate::control::{Command, LightCommand, Lights, Recall};
use crate::front::message::{Request, parse_message};
use crate::front::mqtt::LightRequest;
use crate::front::mqtt::transport::pass_packets;
use crate::input::net::{Incoming, Local};
use crate::input::protocol::Protocol;
use crate::input::{DelayLine, Receiver, Shared};
use crate::show::fseq::Reader;
use crate::show::multisync::Packet;

const INSTALLATION: &str = r#"
    artnet = { allow_art_address = true, rdm = "write" }
    fixture = [{ zone = "z", universe = 3, channel = 2 }]
    trigger = [{ universe = 3, channel = 20, command = { type = "master", brightness = 0.5 } }, { osc = "/a", command.type = "stop" }]
    ddp.base_offset = 3
    mqtt = { url = "mqtt://u:p@h", topic = "a/b" } # p
    input = { on_loss = "blackout", loss_fade_seconds = 1 }
    bus = [{ name = "b", device = "sim" }]
    chip = [{ name = "c", bus = "b", model = "is3750", pixels = 300 }]
    supply = [{ name = "s", max_milliamps = 99999, chips = ["c"] }]
    zone = [{ name = "z", parts = [{ chip = "c", first_pixel = 11, pixels = 12 }], grid = { width = 4, height = 3 } }]
    playlist = [{ name = "p", items = [{ sequence = "a", seconds = 1.5 }, { scene = "s", seconds = 2 }], fade_seconds = 1 }]
    site = { latitude = 69.1, longitude = -20, time_zone = "Europe/Oslo" }
    timetable = [{ from = "sunset-0:30", to = "2:10", playlist = "p", days = ["mo"], first_date = "12-01", last_date = "02-29" }]
    patch = [
        { chip = "c", pixels = 200, channels_per_universe = 512 },
        { chip = "c", first_pixel = 201, channel = 4, depth = 16, reverse = true },
    ]
"#;

/// Separates the datagrams of one input.
pub const SEPARATOR: u8 = 0xA5;

fn installation() -> Arc<Config> {
    static CONFIG: LazyLock<Option<Arc<Config>>> =
        LazyLock::new(|| INSTALLATION.parse().ok().map(Arc::new));
    CONFIG.clone().unwrap_or_else(|| unreachable!("the installation is sound"))
}

fn picture(lights: &Lights, console: Option<DelayLine>, now: Instant) -> Vec<Level> {
    let console = Arc::new(console.unwrap_or_else(|| DelayLine::new(now)));
    let compositor =
        Compositor { layers: Arc::new(lights.layers.clone()), console, player: Arc::default() };
    let frame = compositor.frame_at(now, &Frame::empty(now));
    frame.pictures.iter().flat_map(|picture| picture.levels.iter().copied()).collect()
}

/// Plays datagrams to a receiver, and returns the picture. Each starts with a byte that picks its
/// protocol, its sender and the time that passes before it. Each must be counted once, and no level
/// may appear that no accepted datagram had.
pub fn datagrams(input: &[u8]) -> Vec<Level> {
    let (mut now, mut counted, mut accepted, mut levels) =
        (Instant::now(), 0, 0, BTreeSet::from([0]));
    let mut receiver = Receiver::new(installation(), Default::default(), Arc::default(), now);
    let lights = Lights::new(installation(), SavedState::default(), false, now);
    for (choice, bytes) in input.split(|byte| *byte == SEPARATOR).filter_map(<[u8]>::split_first) {
        now += Duration::from_millis([0, 5, 1500, 6000][usize::from(choice >> 6)]);
        let protocol = Protocol::ALL[usize::from(choice & 3) % 3];
        let from = ([127, 0, 0, choice >> 2 & 3], 6454).into();
        let local =
            Local { address: [127, 0, 0, 1].into(), mac: [0; 6], interface: 1, is_foreign: false };
        receiver.handle_timeout(now);
        receiver.handle_datagram(&Incoming { protocol, bytes, from, local }, now);

        let counts = receiver.report(now).counts;
        let now_accepted = counts.iter().map(|counts| counts.accepted).sum();
        if std::mem::replace(&mut accepted, now_accepted) < now_accepted {
            levels.extend(bytes);
        }
        counted += 1;
        assert_eq!(
            accepted + counts.iter().flat_map(|counts| counts.dropped.values()).sum::<u64>(),
            counted
        );
    }
    receiver.handle_timeout(now + Duration::from_millis(20));
    let console = receiver.poll_frames(now);
    let heard = console
        .iter()
        .flat_map(|frames| [1, 2].map(|number| frames.newest().get(Universe(number))))
        .flatten();
    assert!(heard.flat_map(|universe| &*universe.slots).all(|level| levels.contains(level)));
    picture(&lights, console, now)
}

/// A file is refused in words, or it runs and means the same after any edit has been saved.
pub fn config(bytes: &[u8]) {
    let config = match Config::from_bytes("input", bytes) {
        Ok(config) => Arc::new(config),
        Err(error) => return assert!(error.to_string().contains("help: ")),
    };
    config.sheet();
    _ = crate::control::with_sound_triggers(Config::clone(&config), "input");
    let windows =
        crate::show::Timetable::new(&config.settings).windows(jiff::civil::date(2027, 2, 1), 2);
    assert!(windows.is_sorted_by(|one, next| one.time.end <= next.time.start));
    for bus in crate::output::BusWiring::of_all(&config, "/nowhere".as_ref()) {
        bus.outlook(&config, &crate::output::schedule::WireModel::new(bus.hz));
    }
    let now = Instant::now();
    let picture =
        picture(&Lights::new(config.clone(), SavedState::default(), true, now), None, now);
    assert_eq!(
        picture.len(),
        config.installation.chips.iter().map(|chip| chip.levels()).sum::<usize>()
    );

    let mut tree = serde_json::to_value(&config.settings).unwrap_or_default();
    tree["ddp"]["base_offset"] = 7.into();
    for list in ["bus", "chip", "supply", "zone", "patch", "fixture", "trigger"] {
        tree[list].as_array_mut().into_iter().for_each(|tables| tables.reverse());
    }
    match config.edited(tree) {
        Ok(edited) => assert!(
            edited.text.parse::<Config>().is_ok_and(|saved| saved.settings == edited.settings)
        ),
        Err(error) => assert!(!error.to_string().contains("cannot be written")),
    }
    assert!(
        config
            .redacted_text(Some("a"))
            .parse::<Config>()
            .is_ok_and(|shown| shown.secrets().is_empty())
    );
}

/// Returns whether the file is a sound sequence. If so, its frames can be read in any order.
pub fn sequence(bytes: &[u8]) -> bool {
    let Ok(mut reader) = Reader::open(Cursor::new(bytes.to_vec())) else { return false };
    let (last, channels) = (reader.header.frames - 1, 2..40);
    // A few bytes can unpack to gigabytes, which is sound and only takes long.
    if reader.header.channels() as u64 * u64::from(last) > 1 << 24 {
        return false;
    }
    let is_sound = reader.verify().is_ok();
    let [first, _, _, again] = [last / 2, last, 0, last / 2].map(|number| {
        let frame = reader.frame(number, &channels).ok();
        assert!(frame.as_ref().map_or(!is_sound, |frame| frame.len() == channels.len()));
        frame
    });
    assert!(!is_sound || first == again);
    is_sound
}

/// Returns whether the packet is a cue. If so, it means the same once it is written again.
pub fn multisync(bytes: &[u8]) -> bool {
    let Some(Packet::Cue(cue)) = Packet::parse(bytes) else { return false };
    let position = cue.position(Duration::from_millis(255));
    let is_same = |again| matches!(again, Packet::Cue(again) if again.position(Duration::from_millis(255)) == position);
    assert!(!cue.name.is_ascii() || Packet::parse(&cue.encode()).is_some_and(is_same));
    true
}

/// Returns whether the datagram is sound OSC.
pub fn osc(bytes: &[u8]) -> bool {
    let messages = crate::front::osc::packet::parse(bytes);
    for message in messages.iter().flatten() {
        assert!(
            message.address.starts_with('/') && message.value.is_none_or(|value| !value.is_nan())
        );
        assert!(
            message.is_for("/aaaaaaaaaaaaaaaaaaaaaaab/c")
                == (message.address == "/aaaaaaaaaaaaaaaaaaaaaaab/c")
                || message.is_pattern()
        );
    }
    messages.iter().all(Result::is_ok)
}

/// Each part is an RDM message from its sub-device on, and is given a sound header and checksum so that
/// it gets past those. Returns the count of answers. Whatever has been set must make a sound config.
pub fn rdm(input: &[u8]) -> usize {
    let (config, shared, now) = (installation(), Arc::<Shared>::default(), Instant::now());
    let mut receiver = Receiver::new(config.clone(), Default::default(), shared.clone(), now);
    let local =
        Local { address: [127, 0, 0, 1].into(), mac: [0; 6], interface: 1, is_foreign: false };
    for part in input.split(|byte| *byte == SEPARATOR) {
        let mut message = vec![1, (18 + part.len()) as u8];
        message.extend(
            crate::input::rdm::uids(&config, 0)[0]
                .bytes()
                .chain([0; 9])
                .chain(part.iter().copied()),
        );
        message.extend(
            message
                .iter()
                .fold(0xCC, |sum: u16, byte| sum.wrapping_add((*byte).into()))
                .to_be_bytes(),
        );
        let bytes = &crate::input::protocol::artnet::encode_rdm(3, &message);
        receiver.handle_datagram(
            &Incoming {
                protocol: Protocol::ArtNet,
                bytes,
                from: ([127, 0, 0, 2], 6454).into(),
                local,
            },
            now,
        );
    }
    let mut settings = config.settings.clone();
    shared.edits.lock().values().for_each(|edit| edit.apply_to(&mut settings.fixture[0]));
    assert!(config.changed_to(settings).is_ok());
    let answers = receiver.poll_replies();
    assert!(answers.iter().all(|answer| answer.bytes.len() == 25 + usize::from(answer.bytes[25])));
    answers.len()
}

/// Takes the bytes as a broker's URL, as what a broker sends, and as Home Assistant's command for a light.
/// Returns as how many of these they are sound.
pub fn mqtt(bytes: &[u8]) -> usize {
    let url = String::from_utf8_lossy(bytes);
    let broker = Broker::parse(&url).ok();
    if let Some(broker) = &broker {
        assert_eq!(
            Broker::parse(&without_password(&url)).ok(),
            Some(Broker { password: None, ..broker.clone() })
        );
        assert_eq!(
            Broker::parse(&broker.to_string()).ok(),
            Some(Broker { username: None, password: None, ..broker.clone() })
        );
    }
    let pass = |mut from: &[u8], most| {
        let mut to = Vec::new();
        _ = futures_util::FutureExt::now_or_never(tokio::task::unconstrained(pass_packets(
            &mut from, &mut to, most,
        )));
        to
    };
    let cut = pass(bytes, 8);
    assert!(cut.len() <= bytes.len() && pass(&cut, 200) == cut);
    [broker.is_some(), cut.ends_with(b"\xD0\0"), LightRequest::parse(bytes).is_ok()]
        .into_iter()
        .filter(|is_sound| *is_sound)
        .count()
}

/// Returns whether the backup is sound. If so, a backup of what it restores holds the same.
pub fn backup(bytes: &[u8]) -> bool {
    let read =
        |bytes: &[u8]| archive::read(Cursor::new(bytes), &installation(), |_, _| Ok(())).ok();
    let Some((config, state)) = read(bytes) else { return false };
    let again =
        archive::write((&config, config.text.clone()), &state, &[], Cursor::new(Vec::new()));
    assert!(again.ok().and_then(|zip| read(zip.get_ref())).is_some_and(|(_, same)| same == state));
    true
}

/// Returns whether the file is a sound scene. If so, it can be recalled.
pub fn state_file(bytes: &[u8]) -> bool {
    let (config, mut state, now) = (installation(), SavedState::default(), Instant::now());
    assert!(format::decode_token(bytes).iter().all(|token| token.is_ascii() && !token.is_empty()));
    state.master = format::decode_master(bytes).unwrap_or_default();
    state.dimmers = format::decode_dimmers(bytes).unwrap_or_default();
    state.overrides = format::decode(bytes).unwrap_or_default();
    let scene = format::decode_scene(bytes, &config.installation, &mut state.scenes);
    let mut lights = Lights::new(config, state, false, now);
    for name in scene.iter().cloned() {
        let recall = LightCommand::RecallScene(name, Recall { at: None, fade_seconds: None });
        _ = lights.apply(recall, &SourceFrame::silent(now), now);
    }
    assert_eq!(picture(&lights, None, now).len(), 900);
    scene.is_ok()
}

/// Returns whether the file is a sound layout. If so, each pixel is within it and takes an effect.
pub fn layout(bytes: &[u8]) -> bool {
    let Ok(layout) = Layout::read(bytes) else { return false };
    let Ok(shape) = layout.shape(layout.models().next().map(|model| model.name())) else {
        return false;
    };
    for pixel in 0..shape.pixels {
        let is_inside = |[x, y]: [f32; 2]| {
            (0.0..shape.width as f32).contains(&x) && (0.0..shape.height as f32).contains(&y)
        };
        assert!(
            shape.place_of(pixel).is_none_or(is_inside)
                && shape.cell_of(pixel).is_none_or(|cell| cell < shape.cells)
        );
    }
    let ((canvas, placement), now) = (Canvas::of_shape(shape), Instant::now());
    let (effect, pixels) = (
        Effect::new(EffectSettings::of(EFFECTS[bytes.len() % EFFECTS.len()].pattern), now),
        0..canvas.pixels.end.min(500),
    );
    effect.paint(
        &canvas,
        &placement,
        pixels,
        &mut vec![0; canvas.levels()],
        now + Duration::from_secs(3),
    );
    true
}

/// A line of the kernel's table of sockets is read, or passed over.
pub fn socket_row(bytes: &[u8]) {
    let line = String::from_utf8_lossy(bytes);
    assert!(crate::input::net::SocketRow::parse(&line).is_none() || line.contains(':'));
}

/// Returns whether the WebSocket message is sound. A command that is refused must change nothing.
pub fn message(bytes: &[u8]) -> bool {
    let now = Instant::now();
    match parse_message(bytes).1 {
        Ok(Request::Command(command)) => {
            let Command::Light(command) = *command else { return true };
            let mut lights = Lights::new(installation(), SavedState::default(), false, now);
            let outcome = lights.apply(command, &SourceFrame::silent(now), now);
            let picture = picture(&lights, None, now + Duration::from_secs(1));
            assert!(outcome.is_ok() || picture.iter().all(|level| *level == 0));
            true
        }
        request => request.is_ok(),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;
    use proptest::sample::{Index, select};

    use super::*;
    use crate::testing::packets::{
        self, Sacn, art_address, art_dmx, art_poll, art_sync, ddp, ddp_query,
    };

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
        let of_desks = [
            art_dmx(3, &[0, 255, 1, 2, 3, 4, 40, 128, 9, 8, 99]),
            packets::art_trigger(0xFFFF, 1, 2),
            packets::art_tod_request(0, &[3]),
            packets::art_tod_control(1, 3),
            packets::art_rdm(3, (&[255; 6], 0), packets::SET, 0x1000, &[0]),
        ];
        [
            tagged(0, &art_net),
            tagged(1, &sacn),
            tagged(0x41, &others),
            tagged(2, &ddp),
            tagged(0, &of_desks),
        ]
        .concat()
    }

    fn sound_rdm() -> Vec<Vec<u8>> {
        let all: [&[u8]; 6] = [
            b"\x20\0\x60\0",
            b"\x20\x02\0\x01\0",
            b"\x20\x01\x21\x02\0\x0c",
            b"\x30\0\xf0\x02\x01\xf0",
            b"\x30\0\xe0\x01\x01",
            b"\x30\0\x82\x03a'b",
        ];
        all.map(|rest| [&[0, 0], rest].concat()).into()
    }

    fn sound_mqtt() -> Vec<Vec<u8>> {
        let long = [&[0x30, 0x82, 1][..], &[7; 130], &[0xD0, 0]].concat();
        let light = r#"{"state":"ON","brightness":9,"color":{"r":1,"g":2,"b":3},"effect":"fire","transition":1.5}"#;
        vec!["mqtts://u%40:p@/:s@[::1]:88/".into(), long, light.into()]
    }

    fn sound_osc() -> Vec<Vec<u8>> {
        let plain = packets::osc("/a*b/[a-d]", "f[i]s", b"\x3f\0\0\0\0\0\0\x01ab\0\0");
        vec![
            packets::osc_bundle(&[
                packets::osc("/{a,b}", "b", b"\0\0\0\x01a\0\0\0"),
                packets::osc_bundle(std::slice::from_ref(&plain)),
            ]),
            plain,
        ]
    }

    fn sound_messages() -> Vec<Vec<u8>> {
        let all = [
            r#"{"type":"preview","fps":20}"#,
            r#"{"type":"manual","chip":"c","pixels":[[1,2,3],[4]],"first_pixel":19,"id":7}"#,
            r#"{"type":"manual","pattern":"chase","speed":1e1,"count":12,"color":[1,2,3,4]}"#,
            r#"{"type":"manual","zone":"z","pattern":"text","text":"a1","size":0.2,"palette":[[1,2,9],[0]],"direction":"up"}"#,
            r#"{"type":"breathing","chip":"c","profiles":[{"loops":2,"leds":[[1,2]]}]}"#,
        ];
        all.map(Vec::from).into()
    }

    const SCENE: &[u8] =
        br#"{"version":1,"name":"s","chips":{"c":{"colors":3,"depth":16,"levels":"AQIDBAUG","effects":[
        {"shows_on":{"start":0,"end":14},"over":{"zone":"z"},"first":1,"count":10,"seconds":3,"pattern":"fire","speed":1,"size":1,"direction":"up"}]}}}"#;

    fn sound_layouts() -> Vec<Vec<u8>> {
        let all = [
            r#"<custommodel parm1="3" parm2="2" Depth="2" CustomModel="1,,2;,3,|4,,;,,5"/>"#,
            r#"<models><model name="a" DisplayAs="Custom" CustomModelCompressed="1,0,0;2,1,2,1"/><model name="b"/></models>"#,
            r#"<treemodel parm1="2" parm2="9" parm3="3" AlternateNodes="true" exportFirstStrand="2" Dir="R"/>"#,
            r#"{"map":[0,-1,2,1],"width":2,"height":3}"#,
            "[[0,1.5],[2e1,-9,3]]",
            "x;y;z\n1,5;2;3\n-1;0;9\n",
            "1.5,2\n\"3\",1e9\n",
        ];
        all.map(Vec::from).into()
    }

    fn sound_sequences() -> Vec<Vec<u8>> {
        crate::show::fseq::tests::every_form(12, 9).into_iter().map(|form| form.bytes()).collect()
    }

    fn sound_cue() -> Vec<u8> {
        b"FPPD\x01\x11\0\x02\0\x09\0\0\0\0\0\xc0\x3fa.fseq\0".into()
    }

    fn sound_backup() -> Vec<u8> {
        let (config, mut scenes) = (installation(), BTreeMap::new());
        format::decode_scene(SCENE, &config.installation, &mut scenes).unwrap();
        archive::write(
            (&config, config.text.clone()),
            &SavedState {
                scenes,
                dimmers: [("z".into(), 0.5)].into(),
                layouts: [("a.csv".into(), b"1,2".into())].into(),
                ..SavedState::default()
            },
            &[],
            Cursor::new(Vec::new()),
        )
        .unwrap()
        .into_inner()
    }

    #[test]
    fn the_inputs_that_are_damaged_below_are_sound_to_begin_with() {
        let lit = |index: usize| datagrams(&sound_datagrams()[index])[0] / 257;
        assert_eq!([lit(0), lit(5), lit(11)], [9, 7, 5]);
        assert!(sound_messages().iter().all(|bytes| message(bytes)));
        assert!(sound_layouts().iter().all(|bytes| layout(bytes)));
        assert!(sound_sequences().iter().all(|bytes| sequence(bytes)) && multisync(&sound_cue()));
        assert!(
            sound_osc().iter().all(|bytes| osc(bytes)) && rdm(&sound_rdm().join(&SEPARATOR)) == 6
        );
        assert!(sound_mqtt().iter().all(|bytes| mqtt(bytes) == 1));
        assert!(backup(&sound_backup()) && state_file(SCENE));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(1500))]

        #[test]
        fn every_datagram_is_counted_and_only_accepted_ones_give_light(all in prop::collection::vec(damaged(sound_datagrams(), any::<u8>()), 1..12)) {
            datagrams(&all.join(&SEPARATOR));
        }

        #[test]
        fn any_layout_is_refused_or_keeps_its_pixels_inside(bytes in damaged(sound_layouts(), select(&b"0139-e.,;|\"<>/[] \n\xff"[..]))) {
            layout(&bytes);
        }

        #[test]
        fn any_sequence_is_refused_or_plays(bytes in damaged(sound_sequences(), any::<u8>())) {
            sequence(&bytes);
        }

        #[test]
        fn any_multisync_packet_is_dropped_or_has_a_position(bytes in damaged(vec![sound_cue()], any::<u8>())) {
            multisync(&bytes);
        }

        #[test]
        fn any_osc_is_dropped_or_has_addresses(bytes in damaged(sound_osc(), any::<u8>())) {
            osc(&bytes);
        }

        #[test]
        fn no_rdm_request_spoils_the_config(all in prop::collection::vec(damaged(sound_rdm(), any::<u8>()), 1..6)) {
            rdm(&all.join(&SEPARATOR));
        }

        #[test]
        fn anything_of_mqtt_is_refused_or_keeps_its_meaning(bytes in damaged(sound_mqtt(), select(&b"09a%@:/[]\"{} \0\x80\xff"[..]))) {
            mqtt(&bytes);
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

        #[test]
        fn any_backup_is_refused_or_restored_whole(bytes in damaged(vec![sound_backup()], any::<u8>())) {
            backup(&bytes);
        }

        #[test]
        fn any_state_file_is_refused_or_shown(bytes in damaged(vec![SCENE.into()], select(&b"01348=\"{}\0\xff"[..]))) {
            state_file(&bytes);
        }
    }
}
