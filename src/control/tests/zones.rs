//! Zones: their patches, commands, dimmers and effects, and scenes that move.

use super::*;
use crate::compose::Target;
use crate::control::store::{SavedState, format};

/// Two chips of four mono pixels. The wall is 3 × 2 in a zigzag: `a` 2 to 4, then `b` 3 to 1.
const WALL: &str = r#"
    bus = [{ name = "b", device = "sim" }]
    chip = [
        { name = "a", bus = "b", model = "is3752", address = 18, color_order = "W", pixels = 4 },
        { name = "b", bus = "b", model = "is3752", address = 19, color_order = "W", pixels = 4 },
    ]
    patch = [{ zone = "wall" }]
    [[zone]]
    name = "wall"
    parts = [{ chip = "a", first_pixel = 2 }, { chip = "b", pixels = 3, reverse = true }]
    grid = { width = 3, height = 2, zigzag = true }
    [[zone]]
    name = "ends"
    parts = [{ chip = "a", first_pixel = 4 }, { chip = "b", first_pixel = 4 }]
"#;

fn both(venue: &mut Venue) -> [Vec<u8>; 2] {
    venue.look();
    [venue.picture(0), venue.picture(1)]
}

/// RGB strips of these sizes, and a zone `all` along them.
fn line(sizes: &[usize], more: &str) -> String {
    let chip = |(index, pixels)| {
        format!(
            "[[chip]]\nname = 'c{index}'\nbus = 'b'\nmodel = 'is3752'\naddress = {}\npixels = {pixels}\n",
            18 + index
        )
    };
    let parts =
        String::from_iter((0..sizes.len()).map(|index| format!("{{ chip = 'c{index}' }},")));
    let chips = String::from_iter(sizes.iter().enumerate().map(chip));
    format!(
        "[[bus]]\nname = 'b'\ndevice = 'sim'\n{chips}[[zone]]\nname = 'all'\nparts = [{parts}]\n{more}"
    )
}

fn joined(venue: &Venue) -> Vec<u8> {
    (0..venue.frame.pictures.len()).flat_map(|chip| venue.picture(chip)).collect()
}

#[test]
fn a_zones_patch_takes_a_plain_picture_whatever_the_wiring() {
    for datagram in [art_dmx(1, &[1, 2, 3, 4, 5, 6]), ddp(0, &[1, 2, 3, 4, 5, 6], true)] {
        let mut venue = Venue::of(WALL);
        venue.send(1, &datagram);
        assert_eq!(both(&mut venue), [[0, 1, 2, 3], [4, 5, 6, 0]]);
    }
    let row = &Venue::of(WALL).lights.config.sheet()[0];
    assert_eq!((row.zone.as_deref(), row.channels, &*row.format), (Some("wall"), 6, "W"));
}

#[test]
fn empty_cells_keep_their_channels_and_a_missing_layout_leaves_a_line() {
    let config: crate::Config =
        line(&[3], "layout = 'v.xmodel'\n[[patch]]\nzone = 'all'").parse().unwrap();
    let with = |file: &'static str| config.clone().laid_out(|_| Ok(file.into()));
    let vee = with(r#"<custommodel CustomModel="1,,3;,2,"/>"#);
    let mut venue = Venue::with_config(vee, SavedState::default(), false);
    venue.send(1, &art_dmx(1, &Vec::from_iter(1..=18)));
    assert_eq!(venue.lit(), [1, 2, 3, 13, 14, 15, 7, 8, 9]);

    let missing = config.clone().laid_out(|_| Err(std::io::ErrorKind::NotFound.into()));
    assert!(
        missing.warnings()[0].contains("no such file, so it is a line")
            && missing.sheet()[0].channels == 9
    );
    assert!(missing.with_sound_layouts("", None).is_ok());
    let error = with("0,0\n1,1").with_sound_layouts("", None).unwrap_err().to_string();
    assert!(
        error.contains("2 pixels") && error.contains("have 3") && error.contains("zone[0].layout"),
        "{error}"
    );
}

#[test]
fn a_zone_of_mixed_leds_takes_rgb_and_white_can_be_derived() {
    let config = |patch: &str| {
        format!(
            r#"bus = [{{ name = "b", device = "sim" }}]
            chip = [
                {{ name = "rgbw", bus = "b", model = "is3750", color_order = "GRBW", pixels = 1 }},
                {{ name = "mono", bus = "b", model = "is32fl3740", address = 0x50, pixels = 1 }},
                {{ name = "rgb", bus = "b", model = "is31fl3756", color_order = "RGB", pixels = 1 }},
            ]
            zone = [{{ name = "z", parts = [{{ chip = "rgbw" }}, {{ chip = "mono" }}, {{ chip = "rgb" }}] }}]
            patch = [{patch}]"#
        )
    };
    for (patch, expected) in [
        ("{ zone = 'z' }", [50, 20, 30, 0, 9, 4, 5, 6]),
        ("{ zone = 'z', derive_white = true }", [30, 0, 10, 20, 9, 4, 5, 6]),
        ("{ chip = 'rgbw', derive_white = true, channel = 4 }", [0, 8, 1, 1, 0, 0, 0, 0]),
    ] {
        let mut venue = Venue::of(&config(patch));
        venue.send(1, &art_dmx(1, &[50, 20, 30, 1, 9, 2, 4, 5, 6]));
        assert_eq!(joined(&venue), expected, "{patch}");
    }
}

#[test]
fn a_lost_universe_takes_only_its_own_rows_of_a_zone() {
    let mut venue = Venue::of(&format!(
        "input.on_loss = 'blackout'\n{}",
        WALL.replace("\"wall\" }]", "\"wall\", channels_per_universe = 2 }]")
    ));
    venue.send(1, &Sacn::new(1).data(0, 2, &[3, 4]));
    [1, 3].into_iter().for_each(|universe| _ = venue.send(2, &art_dmx(universe, &[9, 9])));
    assert_eq!(both(&mut venue), [[0, 9, 9, 3], [4, 9, 9, 0]]);
    venue.wait(2600);
    assert_eq!(both(&mut venue), [[0, 9, 9, 0], [0, 9, 9, 0]]);
}

#[test]
fn commands_count_along_the_wiring_and_the_later_one_wins() {
    let mut venue = Venue::of(WALL);
    venue.command(
        json!({"type": "manual", "zone": "wall", "first_pixel": 2, "pixels": [[1], [2], [3], [4]]}),
    );
    assert_eq!(both(&mut venue), [[0, 0, 1, 2], [0, 4, 3, 0]]);
    venue.command(json!({"type": "manual", "zone": "ends", "color": [9]}));
    venue.command(json!({"type": "release", "zone": "wall", "first_pixel": 4, "count": 1}));
    assert_eq!(both(&mut venue), [[0, 0, 1, 9], [0, 4, 0, 9]]);
    venue.command(
        json!({"type": "manual", "zone": "wall", "count": 4, "color": [9], "fade_seconds": 1}),
    );
    venue.wait(1000);
    venue.command(json!({"type": "manual", "zone": "wall", "first_pixel": 3, "count": 2, "color": [209], "fade_seconds": 1}));
    venue.wait(500);
    assert_eq!(both(&mut venue), [[0, 9, 9, 109], [0, 4, 109, 9]]);
}

#[test]
fn a_zone_blinks_alone() {
    let mut venue = Venue::of(WALL);
    venue.command(json!({"type": "identify", "zone": "ends", "seconds": 1}));
    assert_eq!(both(&mut venue), [[0, 0, 0, 64]; 2]);
    venue.wait(1100);
    assert_eq!(both(&mut venue), [[0; 4]; 2]);
    assert!(
        venue.try_command(json!({"type": "identify"})).is_err()
            && venue.try_command(json!({"type": "identify", "zone": "no"})).is_err()
    );
}

#[test]
fn dimmers_act_on_any_layer_multiply_and_follow_a_rename() {
    let mut venue = Venue::of(WALL);
    venue.send(1, &art_dmx(1, &[200; 6]));
    venue.command(json!({"type": "manual", "zone": "ends", "color": [100]}));
    venue.command(json!({"type": "zone", "zone": "wall", "brightness": 0.5}));
    venue.command(json!({"type": "zone", "zone": "ends", "brightness": 0.4}));
    let expected = [[0, 100, 100, 20], [100, 100, 100, 40]];
    assert_eq!(both(&mut venue), expected);
    venue.configure(&WALL.replace("ends", "tips"));
    assert!(both(&mut venue) == expected && venue.lights.layers.dimmer("tips") == 0.4);
    venue.command(json!({"type": "zone", "zone": "wall", "brightness": 0}));
    assert!(venue.hints().contains(r#"Zone "wall" is dark"#));
    assert!(venue.try_command(json!({"type": "zone", "zone": "wall", "brightness": 2})).is_err());
}

#[test]
fn every_effect_runs_on_across_chips_as_if_they_were_one() {
    for shape in ["", "grid = { width = 12, height = 10, zigzag = true }"] {
        for entry in &crate::compose::EFFECTS {
            let [one, three] = [&[120][..], &[50, 1, 69]].map(|sizes| {
                let mut venue = Venue::of(&line(sizes, shape));
                venue.command(
                    json!({"type": "manual", "zone": "all", "pattern": entry.pattern, "speed": 20}),
                );
                venue.wait(150);
                joined(&venue)
            });
            assert!(one == three, "{:?} {shape}", entry.pattern);
        }
    }
}

#[test]
fn a_new_effect_on_every_chip_runs_along_all_of_them() {
    let [on_zone, on_all] = [json!("all"), Value::Null].map(|zone| {
        let mut venue = Venue::of(&line(&[30, 30], ""));
        venue.command(json!({"type": "manual", "zone": zone, "pattern": "gradient"}));
        joined(&venue)
    });
    assert!(on_zone == on_all && on_all[..90] != on_all[90..]);
}

#[test]
fn a_change_of_speed_makes_no_jump() {
    for pattern in ["rainbow", "plasma"] {
        let mut venue = Venue::of(&line(&[60], ""));
        venue.command(json!({"type": "manual", "zone": "all", "pattern": pattern}));
        venue.wait(5000);
        let before = venue.lit();
        venue.command(json!({"type": "manual", "zone": "all", "pattern": pattern, "speed": 9}));
        assert_eq!(venue.lit(), before);
    }
}

#[test]
fn faults_in_an_effects_settings_name_their_field() {
    let mut venue = Venue::of(WALL);
    for (field, mut command) in [
        ("palette", json!({"pattern": "fire", "palette": "lava lamp"})),
        ("palette", json!({"pattern": "fire", "palette": [[1, 2]]})),
        ("palette", json!({"pattern": "fire", "palette": []})),
        ("palette", json!({"pattern": "fire", "palette": "ice", "color": [1]})),
        ("size", json!({"pattern": "fire", "size": 0})),
        ("size", json!({"color": [1], "size": 2})),
        ("direction", json!({"pattern": "fire", "direction": "in"})),
        ("text", json!({"pattern": "fire", "text": "a"})),
        ("text", json!({"pattern": "text", "text": "a".repeat(257)})),
        ("zone", json!({"pattern": "fire", "chip": "a", "zone": "wall"})),
    ] {
        command["type"] = "manual".into();
        let Err(crate::control::Refusal::Invalid(faults)) = venue.try_command(command) else {
            panic!("{field}")
        };
        assert_eq!(faults[0].fault.field.to_string(), field);
    }
}

#[test]
fn a_scene_that_keeps_its_effects_goes_on_as_they_would_also_from_its_file_and_at_start_up() {
    let config = line(&[20, 20], "grid = { width = 8, height = 5 }");
    let mut live = Venue::of(&config);
    live.command(json!({"type": "manual", "zone": "all", "pattern": "text", "text": "Hi", "palette": [[9, 200, 0], [255]]}));
    live.command(
        json!({"type": "manual", "chip": "c1", "pattern": "comet", "first_pixel": 12, "speed": 2}),
    );
    live.command(
        json!({"type": "manual", "chip": "c0", "color": [7], "first_pixel": 3, "count": 4}),
    );
    live.wait(1000);
    live.command(json!({"type": "capture_scene", "scene": "still"}));
    live.command(json!({"type": "capture_scene", "scene": "moving", "keep_effects": true}));
    let (installation, mut saved) =
        (live.lights.config.installation.clone(), SavedState::default());
    for (name, scene) in live.lights.scenes.iter() {
        format::decode_scene(
            &format::encode_scene(name, scene, &installation),
            &installation,
            &mut saved.scenes,
        )
        .unwrap();
    }
    let start = |settings: &str| {
        Venue::with(
            &format!("{settings}\n{config}"),
            SavedState { scenes: saved.scenes.clone(), ..SavedState::default() },
            false,
        )
    };
    let (mut recalled, mut started, mut still) = (
        start(""),
        start("output.startup_scene = 'moving'"),
        start("output.startup_scene = 'still'"),
    );
    recalled.command(json!({"type": "recall_scene", "scene": "moving"}));
    let captured = joined(&live);
    for venue in [&mut live, &mut recalled, &mut started, &mut still] {
        venue.wait(700);
    }
    assert!(joined(&still) == captured && joined(&live) != captured);
    assert!(joined(&recalled) == joined(&live) && joined(&started) == joined(&live));

    // Renamed, the zone keeps its effect. Removed, it leaves the picture that was captured.
    recalled.configure(&config.replace("'all'", "'other'"));
    recalled.command(json!({"type": "recall_scene", "scene": "moving"}));
    recalled.wait(700);
    assert_eq!(joined(&recalled), joined(&live));
    started.configure(&format!(
        "output.startup_scene = 'moving'\n{}",
        config.split("[[zone]]").next().unwrap()
    ));
    assert_eq!(started.picture(0), captured[..60]);
}

#[test]
fn a_loss_scene_moves_on_after_its_fade() {
    let mut venue = Venue::of(&format!(
        "input = {{ on_loss = 'scene', loss_scene = 's' }}\n{}",
        line(&[20], "[[patch]]\nzone = 'all'")
    ));
    venue.command(json!({"type": "manual", "pattern": "plasma"}));
    venue.command(json!({"type": "capture_scene", "scene": "s", "keep_effects": true}));
    venue.command(json!({"type": "release"}));
    venue.send(1, &Sacn::new(1).data(0, 1, &[1]));
    assert_eq!(venue.frame.changes_at, None);
    venue.wait(3000);
    venue.frames();
    venue.wait(1000);
    assert!(venue.frames().len() > 30);
}

#[test]
fn strips_skip_pixels_and_correct_their_colours_after_gamma() {
    let keys = "pixels = 1\nskip_pixels = 2\ncolor_gamma = [1, 2, 1]\nbrightness = 0.5\nwhite_balance = [1, 1, 0.5]";
    let mut site = crate::testing::simulation::Simulation::new(&format!(
        "bus = [{{ name = 'b', device = 'sim' }}]\npatch = [{{ chip = 'c' }}]\n[[chip]]\nname = 'c'\nbus = 'b'\nmodel = 'is3750'\n{keys}"
    ));
    site.venue.deliver(1, &art_dmx(1, &[200; 3]));
    site.run(300);
    assert_eq!(site.lit(0), [100, 78, 50]);
    assert_eq!(
        Vec::from_iter(site.leds(0)[..10].iter().map(|level| level / 257)),
        [0, 0, 0, 0, 0, 0, 78, 100, 50, 0]
    );
}

#[test]
fn at_least_six_effects_get_25_whole_frames_a_second_on_30000_leds_on_one_bus() {
    for shape in ["", "grid = { width = 200, height = 150, zigzag = true }"] {
        let mut site = crate::testing::simulation::Simulation::new(&line(&[1200; 25], shape));
        site.run(1000);
        let outlook = crate::control::outlook::outlook_of(
            &site.venue.lights.layers,
            &Target::Zone("all".into()),
            &site.hardware.loads(),
        );
        let of = |name: &str| {
            outlook.iter().find(|effect| effect.name == name.parse().unwrap()).unwrap()
        };
        assert!(of("plasma").fps < 1.5 && of("plasma").changed_share > 0.5);
        for name in
            ["sparkle", "rain", "meteors", "snow", "fireflies", "bounce", "dissolve", "sweep"]
        {
            assert!(of(name).fps >= 25.0 && of(name).changed_share < 0.02, "{:?}", of(name));
        }
        // The wire bears that out: it shows the frames as they were composed.
        site.venue.command(json!({"type": "manual", "zone": "all", "pattern": "rain"}));
        site.run(2100);
        assert!(site.hardware.buses[0].pace(site.venue.now).fps >= 25.0);
        assert!(site.hardware.buses[0].pace(site.venue.now).load < 0.7);
    }
}

#[test]
fn a_renamed_zone_is_known_though_the_same_edit_adds_a_chip_and_pixels() {
    let chip = |name, address| {
        format!("[[chip]]\nname = '{name}'\nbus = 'b'\nmodel = 'is3752'\naddress = {address}\n")
    };
    let config = |chips: &[String], zone: &str, pixels: usize| {
        let zone =
            format!("[[zone]]\nname = '{zone}'\nparts = [{{ chip = 'a', pixels = {pixels} }}]\n");
        ["[[bus]]\nname = 'b'\ndevice = 'sim'\n".into(), chips.concat(), zone].concat()
    };
    let mut venue = Venue::of(&config(&[chip("a", 18)], "old", 10));
    venue.command(json!({"type": "zone", "zone": "old", "brightness": 0.2}));
    venue.configure(&config(&[chip("first", 19), chip("a", 18)], "new", 14));
    assert_eq!(venue.lights.layers.dimmer("new"), 0.2);
    venue.configure(&config(&[chip("a", 18)], "other", 200));
    assert_eq!(venue.lights.layers.dimmer("other"), 1.0);
}

#[test]
fn an_effect_from_a_recalled_scene_takes_a_new_speed_without_a_jump() {
    let mut venue = Venue::of(&line(&[60], ""));
    let zone = venue.lights.config.installation.zones[0].name.clone();
    venue.command(json!({"type": "manual", "zone": zone, "pattern": "plasma"}));
    venue.command(json!({"type": "capture_scene", "scene": "s", "keep_effects": true}));
    venue.command(json!({"type": "recall_scene", "scene": "s"}));
    venue.wait(3000);
    venue.publish();
    let before = joined(&venue);
    venue.command(json!({"type": "manual", "zone": zone, "pattern": "plasma", "speed": 3}));
    assert_eq!(joined(&venue), before);
}

#[test]
fn a_dimmer_fades_and_a_look_has_a_brightness_that_a_scene_keeps() {
    let mut venue =
        Venue::of(&format!("zone = [{{ name = 'z', parts = [{{ chip = 'c' }}] }}]\n{TEN_PIXELS}"));
    venue.command(json!({"type": "manual", "color": [200], "brightness": 0.5}));
    venue.command(json!({"type": "zone", "zone": "z", "brightness": 0.2, "fade_seconds": 1}));
    assert_eq!([0, 500, 500].map(|millis| (venue.wait(millis), venue.lit()[0]).1), [100, 60, 20]);
    assert_eq!(venue.frame.changes_at, None);

    venue.command(json!({"type": "zone", "zone": "z", "brightness": 1}));
    venue.command(json!({"type": "manual", "pattern": "cycle", "palette": [[200], [200]], "brightness": 0.25}));
    venue.command(json!({"type": "capture_scene", "scene": "s", "keep_effects": true}));
    venue.command(json!({"type": "recall_scene", "scene": "s"}));
    assert_eq!((venue.lit()[0], venue.frame.changes_at.is_some()), (50, true));
}
