//! After an edit, the LEDs are as if the server had started with the new config.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::chips::Breath;
use crate::testing::simulation::Simulation;

fn matrix(model: &str, keys: &str) -> String {
    let address = if model == "is31fl3756" { 0x44 } else { 0x50 };
    format!(
        "[[bus]]\nname = 'b'\ndevice = 'sim'\n[[chip]]\nname = 'm'\nbus = 'b'\nmodel = '{model}'\naddress = {address}\n{keys}"
    )
}

#[test]
fn leds_that_no_pixel_uses_any_more_go_dark() {
    for model in ["is31fl3756", "is32fl3738"] {
        let mut site = Simulation::new(&matrix(model, ""));
        site.venue.command(json!({"type": "manual", "color": [255]}));
        site.run(100);
        site.configure(&matrix(model, "pixels = 4"));
        site.run(100);
        let leds = site.leds(0);
        assert!(leds[..4] == [65535; 4] && leds[4..].iter().all(|level| *level == 0), "{model}");
    }
}

#[test]
fn a_current_limit_rules_breathing_out_for_as_long_as_it_is_there() {
    let mut site = Simulation::new(&matrix("is32fl3740", ""));
    let breathe = |site: &mut Simulation| {
        let (answer, answered) = std::sync::mpsc::channel();
        let breath = Breath { leds: vec![crate::Led { sw: 1, cs: 1 }], ..Breath::default() };
        site.hardware.chips[0].submit(move |wire, id| {
            answer.send(wire.set_breathing(id, vec![breath]).is_ok()).unwrap()
        });
        site.run(600);
        answered.try_recv().unwrap()
    };
    assert!(breathe(&mut site) && site.leds(0)[0] > 0);
    site.configure(&matrix("is32fl3740", "current_milliamps = 10"));
    site.run(600);
    assert!(site.leds(0)[0] > 0, "another edit leaves it breathing");
    site.configure(&matrix("is32fl3740", "max_milliamps = 10"));
    assert!(!breathe(&mut site) && site.leds(0)[0] == 0);
    site.configure(&matrix("is32fl3740", ""));
    assert!(breathe(&mut site) && site.leds(0)[0] > 0);
}

fn chips_on<const N: usize>(bus: &str, chips: [(&str, u8); N]) -> String {
    let chips = chips.map(|(name, address)| {
        format!("{{ name = '{name}', bus = '{bus}', model = 'is3752', address = {address}, pixels = 1, color_order = 'W' }}")
    });
    format!("bus = [{{ name = '{bus}', device = 'sim' }}]\nchip = [{}]", chips.join(", "))
}

#[test]
fn a_chip_that_keeps_its_place_keeps_its_light_and_its_scenes() {
    let edits = [
        ("renamed", "b", [("x", 18), ("two", 19)], [1, 2]),
        ("renamed with its bus, and moved down", "other", [("two", 19), ("x", 18)], [2, 1]),
        ("names swapped", "b", [("two", 18), ("one", 19)], [1, 2]),
        ("names passed on", "b", [("two", 18), ("three", 19)], [1, 2]),
        ("addresses swapped", "b", [("one", 19), ("two", 18)], [1, 2]),
    ];
    for (what, bus, chips, expected) in edits {
        let mut venue = Venue::of(&chips_on("b", [("one", 18), ("two", 19)]));
        venue.command(json!({"type": "manual", "chip": "one", "color": [1]}));
        venue.command(json!({"type": "manual", "chip": "two", "color": [2]}));
        venue.command(json!({"type": "capture_scene", "scene": "s"}));
        venue.command(json!({"type": "recall_scene", "scene": "s"}));
        venue.configure(&chips_on(bus, chips));
        let lit = |venue: &Venue| [0, 1].map(|chip| venue.picture(chip)[0]);
        assert_eq!(
            (lit(&venue), venue.lights.recalled.as_deref()),
            (expected, Some("s")),
            "{what}"
        );
        venue.command(json!({"type": "release"}));
        venue.command(json!({"type": "recall_scene", "scene": "s"}));
        assert_eq!((lit(&venue), venue.lights.scenes["s"].len()), (expected, 2), "{what}");
    }
}

#[test]
fn light_stays_with_its_place_when_chips_come_and_go() {
    let lit_after = |edits: &[String]| {
        let mut venue = Venue::of(&chips_on("b", [("one", 18), ("two", 19)]));
        venue.command(json!({"type": "manual", "chip": "one", "color": [1]}));
        venue.command(json!({"type": "manual", "chip": "two", "color": [2]}));
        edits.iter().for_each(|config| venue.configure(config));
        Vec::from_iter((0..venue.frame.pictures.len()).map(|chip| venue.picture(chip)[0]))
    };
    assert_eq!(lit_after(&[chips_on("b", [("old", 18), ("two", 19), ("one", 20)])]), [1, 2, 0]);
    assert_eq!(lit_after(&[chips_on("b", [("two", 18)])]), [1]);
    let reused = [chips_on("b", [("one", 18)]), chips_on("b", [("one", 18), ("two", 20)])];
    assert_eq!(lit_after(&reused), [1, 0]);
}

/// Chip `a` is always there. Each name has an address of its own, so that no edit is a rename.
fn configs() -> impl Strategy<Value = String> {
    let keys = (
        2..=4usize,
        select(&["RGB", "GRB", "W"]),
        select(&[1.0, 2.2]),
        select(&["", "max_milliamps = 20"]),
    );
    let patch = (1..=2u16, 1..=4usize, any::<bool>(), select(&[8, 16]));
    let chip = move |name: &'static str,
                     address: u8,
                     models: &'static [&str],
                     options: &'static [&str]| {
        (select(models), select(options), 0..2, keys.clone(), prop::option::weighted(0.8, patch.clone())).prop_map(
            move |(model, options, bus, (pixels, order, gamma, limit), patch)| {
                let patch = patch.map(|(universe, channel, reverse, depth)| {
                    format!("[[patch]]\nchip = '{name}'\nuniverse = {universe}\nchannel = {channel}\nreverse = {reverse}\ndepth = {depth}\n")
                });
                format!(
                    "[[chip]]\nname = '{name}'\nbus = 'b{bus}'\nmodel = '{model}'\naddress = {address}\npixels = {pixels}\n\
                     color_order = '{order}'\ngamma = {gamma}\n{limit}\n{options}\n{}",
                    patch.unwrap_or_default()
                )
            },
        )
    };
    let others = (
        prop::option::of(chip(
            "b",
            0x44,
            &["is31fl3756"],
            &["", "pwm_bits = 8", "leds_off = [[1, 2]]", "scan_lines = 1"],
        )),
        prop::option::of(chip(
            "c",
            0x50,
            &["is32fl3738", "is32fl3740"],
            &["", "shutdown = true", "leds_off = [[1, 1]]"],
        )),
    );
    let settings = (
        select(&["htp", "ltp"]),
        select(&["hold", "full", "blackout"]),
        select(&["", "schedule = 'adaptive'", "max_write = 16"]),
    );
    (settings, chip("a", 18, &["is3752"], &[""]), others).prop_map(
        |((merge, on_loss, bus), a, (b, c))| {
            let chips = [Some(a), b, c].map(Option::unwrap_or_default).concat();
            let buses = ["b0", "b1"].into_iter().filter(|name| chips.contains(name));
            let buses: String = buses
                .map(|name| format!("[[bus]]\nname = '{name}'\ndevice = 'sim'\n{bus}\n"))
                .collect();
            format!("input = {{ merge = '{merge}', on_loss = '{on_loss}' }}\n{buses}{chips}")
        },
    )
}

/// Those that any of the configs takes.
fn commands() -> impl Strategy<Value = Value> {
    let place =
        (prop::option::of(Just("a")), 1..=2, prop::option::of(Just(1)), select(&[0.0, 0.05]));
    (place, 0..6, any::<[u8; 3]>()).prop_map(|((chip, first, count, fade), kind, color)| {
        let mut command = match kind {
            0 => return json!({"type": "master", "brightness": f64::from(color[0]) / 255.0, "blackout": color[1] < 40}),
            1 => json!({"type": "release"}),
            2 => json!({"type": "manual", "pattern": "color_order"}),
            3 => json!({"type": "manual", "pixels": [color]}),
            _ => json!({"type": "manual", "color": color}),
        };
        (command["chip"], command["first_pixel"]) = (json!(chip), json!(first));
        (command["count"], command["fade_seconds"]) = (json!(count), json!(fade));
        command
    })
}

proptest! {
    #![proptest_config(crate::testing::seeded(150))]

    #[test]
    fn an_edit_ends_as_a_start_would(
        (a, b) in (configs(), configs()),
        commands in prop::collection::vec(commands(), 0..5),
        slots in prop::collection::vec(any::<u8>(), 40),
        (edit_after, goes_quiet) in (0..120u64, any::<bool>()),
    ) {
        // Two consoles, which keep sending: what is sent to a universe before it is patched is gone.
        let send = |site: &mut Simulation, sequence: u8| {
            for (host, universe) in [(1, 1), (1, 2), (2, 1)] {
                let slots = &slots[usize::from(host) + usize::from(universe)..];
                site.venue.deliver(host, &Sacn::new(host.into()).data(sequence, universe, slots));
                site.run(15);
            }
        };
        let [edited, started] = [&a, &b].map(|first| {
            let mut site = Simulation::new(first);
            send(&mut site, 0);
            commands.iter().for_each(|command| site.venue.command(command.clone()));
            site.run(edit_after);
            let before = site.hardware.chips.clone();
            if *first != b {
                site.configure(&b);
            }
            send(&mut site, 1);
            site.run(if goes_quiet { 3000 } else { 400 });
            let has_left = |chip: &&crate::output::RunningChip| site.hardware.chips.iter().all(|kept| kept.setup.place() != chip.setup.place());
            assert!(before.iter().filter(has_left).flat_map(|chip| chip.lit()).all(|level| level == 0));
            assert_eq!(site.workers(), site.hardware.buses.len());
            Vec::from_iter((0..site.hardware.chips.len()).map(|chip| site.leds(chip)))
        });
        prop_assert!(edited == started);
    }
}
