//! The exports, read back. `tests/system` has other programs read them too.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use quick_xml::escape::unescape;

use super::Format;

const CONFIG: &str = r#"
    artnet.long_name = "<b>&\"x\uFFFF"
    bus = [{ name = "b", device = "sim" }]
    chip = [
        { name = "a<]]>&'ü", bus = "b", model = "is3752", address = 18, pixels = 200 },
        { name = "c", bus = "b", model = "is3752", address = 19, pixels = 6 },
    ]
    zone = [{ name = "z", parts = [{ chip = "c" }], grid = { width = 3, height = 2, zigzag = true } }]
    patch = [{ chip = "a<]]>&'ü", universe = 2, channels_per_universe = 512 }, { zone = "z", universe = 9, channel = 7 }]
    fixture = [{ zone = "z", universe = 300, channel = 20, mode = "color" }]
"#;

fn unzip(bytes: Vec<u8>) -> BTreeMap<String, Vec<u8>> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let count = zip.len();
    let read = |index| {
        let (mut file, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        (file.name().unwrap().to_string(), bytes)
    };
    (0..count).map(read).collect()
}

fn between<'a>(xml: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    xml.split(start).skip(1).map(|rest| rest.split(end).next().unwrap()).collect()
}

fn scene_of(config: &str) -> (String, BTreeMap<String, Vec<u8>>) {
    let mut files = unzip(Format::Mvr.of(&config.parse().unwrap()).unwrap());
    (String::from_utf8(files.remove("GeneralSceneDescription.xml").unwrap()).unwrap(), files)
}

#[test]
fn a_scene_has_a_fixture_for_each_universe_of_a_patch_with_its_address_and_places() {
    let (scene, mut files) = scene_of(CONFIG);
    let names = Vec::from_iter(
        between(&scene, "<Fixture name=\"", "\"").into_iter().map(|name| unescape(name).unwrap()),
    );
    assert_eq!(names, ["z", "a<]]>&'ü 1-171", "a<]]>&'ü 171-200", "z 1-6"]);
    assert!(!scene.contains("]]>"));
    assert_eq!(between(&scene, "break=\"0\">", "<"), ["153108", "513", "1025", "4103"]);
    assert_eq!(
        between(&scene, "{0,0,1}", "<"),
        ["{25,0,12}", "{0,0,-100}", "{4250,0,-100}", "{0,0,25}"]
    );
    let wall = unzip(files.remove(between(&scene, "<GDTFSpec>", "<")[3]).unwrap())
        .remove("description.xml")
        .unwrap();
    assert_eq!(
        between(std::str::from_utf8(&wall).unwrap(), "Position=\"", "\"")[3],
        "{1,0,0,0.000}{0,1,0,0}{0,0,1,-0.025}{0,0,0,1}"
    );
}

#[test]
fn a_reversed_run_is_named_by_the_pixels_that_it_lights() {
    let (scene, _) = scene_of(&CONFIG.replace("channels_per_universe = 512", "reverse = true"));
    assert!(scene.contains(" 200-31\"") && scene.contains(" 30-1\""));
}

#[test]
fn a_zone_keeps_its_shape_over_a_smaller_one_that_is_listed_first() {
    let half = r#"zone = [{ name = "h", parts = [{ chip = "c", pixels = 3 }], grid = { width = 1, height = 3 } }, "#;
    assert_eq!(scene_of(&CONFIG.replace("zone = [", half)), scene_of(CONFIG));
}

#[test]
fn art_net_s_universe_0_is_a_console_s_first() {
    assert_eq!(
        between(
            &scene_of(&CONFIG.replace("universe = 2,", "universe = 0,")).0,
            "break=\"0\">",
            "<"
        )[1..],
        ["1", "513", "4615"]
    );
}

#[test]
fn uuids_differ_from_each_other_and_outlast_new_addresses() {
    let uuids = |config: &str| {
        Vec::from_iter(between(&scene_of(config).0, "uuid=\"", "\"").into_iter().map(str::to_owned))
    };
    let first = uuids(CONFIG);
    assert_eq!(std::collections::BTreeSet::from_iter(&first).len(), 5);
    assert_eq!(
        first,
        uuids(
            &CONFIG
                .replace("universe = 300, channel = 20, mode = \"color\"", "label = 'new'")
                .replace("universe = 9", "universe = 7")
        )
    );
    let config = CONFIG.parse().unwrap();
    assert_eq!(Format::Mvr.of(&config).unwrap(), Format::Mvr.of(&config).unwrap());
}

#[test]
fn a_definition_has_a_mode_for_each_fixture_mode_and_run_of_pixels() {
    let definition = String::from_utf8(Format::Qlc.of(&CONFIG.parse().unwrap()).unwrap()).unwrap();
    let modes = between(&definition, "<Mode Name=\"", "</Mode>").into_iter();
    let counts = modes.map(|mode| {
        (
            mode.split('"').next().unwrap(),
            mode.matches("Number=").count(),
            mode.matches("<Head>").count(),
        )
    });
    assert_eq!(
        Vec::from_iter(counts),
        [
            ("Dimmer", 1, 0),
            ("Color", 5, 0),
            ("Effects", 13, 0),
            ("6 RGB", 18, 6),
            ("512 channels of RGB from byte 1", 512, 171),
            ("88 channels of RGB from byte 3", 88, 30),
        ]
    );
    assert!(
        definition.contains("<!DOCTYPE FixtureDefinition>")
            && definition.contains("<Model>&lt;b&gt;&amp;&quot;x\u{fffd}</Model>")
    );
}
