use super::*;

const ZONED: &str = r#"
[[supply]]
name = "box"
max_milliamps = 9000
chips = ["café", "dial"]

[[zone]]
name = "wall"  # behind the bar
parts = [{ chip = "café", pixels = 12 }, { chip = "café", first_pixel = 21, pixels = 12 }]
grid = { width = 6, height = 4, panels = { across = 2 } }
"#;

/// Breathing goes with no supply.
fn plain() -> String {
    SOUND.replace("[[chip.breathing]]\nleds = [[1, 1]]\n", "")
}

#[test]
fn a_mistake_in_a_zone_or_a_supply_is_one_fault_that_names_it() {
    let second_supply = "[[supply]]\nname = 'b'\nmax_milliamps = 900\nchips = ['dial']\n[[zone]]";
    let widest = format!("width = {}", isize::MAX);
    let mistakes = [
        ("width = 6", "width = 8", "8 × 4 are 32 pixels, but the zone's parts have 24"),
        ("width = 6", &widest, "the zone's parts have 24"),
        ("across = 2", "across = 4", "zone[0].grid.panels"),
        ("across = 2", "across = 0", "zone[0].grid.panels"),
        ("first_pixel = 21", "first_pixel = 12", "an earlier part has some of these pixels"),
        ("first_pixel = 21", "first_pixel = 0", "zone[0].parts[1].first_pixel"),
        ("first_pixel = 21", "first_pixel = 1190", "12 pixels from pixel 1190 do not fit"),
        ("{ chip = \"café\", pixels", "{ chip = \"cafe\", pixels", "zone[0].parts[0].chip"),
        ("grid =", "layout = 'a.csv'\ngrid =", "not both"),
        ("grid =", "model = 'Star'\ngrid =", "`model` needs a `layout`"),
        ("grid =", "layout = '../a.csv' #", "zone[0].layout"),
        ("9000", "40", "40 mA leaves no light"),
        ("\"dial\"]", "\"dials\"]", "supply[0].chips[1]"),
        ("[[zone]]", second_supply, "supply \"box\" has chip \"dial\" already"),
        ("universe = 1\n", "universe = 1\nzone = 'wall'\n", "patch[0]"),
        ("chip = \"café\"\nuniverse", "zone = 'well'\nuniverse", "patch[0].zone"),
        ("universe = 1\n", "universe = 1\nderive_white = true\n", "patch[0].derive_white"),
        ("[[supply]]", "[output]\ndelay_ms = 2001\n[[supply]]", "output.delay_ms"),
        ("\"GRB\"", "\"GRB\"\nskip_pixels = 1200", "chip[0].skip_pixels"),
        ("\"GRB\"", "\"GRB\"\nbrightness = 50", "chip[0].brightness"),
        ("\"GRB\"", "\"GRB\"\nwhite_balance = [1, 0.5, 255]", "chip[0].white_balance"),
        ("\"GRB\"", "\"GRB\"\ncolor_gamma = [2.2, 0, 2.2]", "chip[0].color_gamma"),
    ];
    assert_each_is_one_fault(&(plain() + ZONED), &mistakes);
}

#[test]
fn zones_and_supplies_are_edited_in_place() {
    let text = plain() + ZONED;
    assert_eq!(edited(&text, |_| {}), text);
    assert_eq!(
        edited(&text, |tree| tree["zone"][0]["parts"][1]["first_pixel"] = json!(31)),
        text.replace("= 21", "= 31")
    );
    let tree = serde_json::to_value(text.parse::<Config>().unwrap().settings.redacted()).unwrap();
    let added = edited(&plain(), |bare| bare.clone_from(&tree));
    assert_eq!(
        serde_json::to_value(added.parse::<Config>().unwrap().settings.redacted()).unwrap(),
        tree
    );
    assert!(added.starts_with(&plain()) && !added.contains("reverse"), "{added}");
}

#[test]
fn patches_split_a_sparse_layout_by_its_cells_and_one_that_does_not_fit_spoils_no_other_zone() {
    let zone = |name, first| {
        format!(
            "[[zone]]\nname = '{name}'\nlayout = '{name}'\nparts = [{{ chip = 'c', first_pixel = {first}, pixels = 2 }}]\n"
        )
    };
    let text = format!(
        "bus = [{{ name = 'b', device = 'sim' }}]\nchip = [{{ name = 'c', bus = 'b', model = 'is3750' }}]\n\
         patch = [{{ zone = 'a', pixels = 3 }}, {{ zone = 'a', first_pixel = 4, universe = 2 }}]\n{}{}",
        zone("a", 1),
        zone("b", 3)
    );
    let laid_out = |a: &str| {
        let file = |name: &str| {
            Ok(format!(r#"{{"map": {}}}"#, if name == "a" { a } else { "[1, -1, 0]" }).into())
        };
        let config = text.parse::<Config>().unwrap().laid_out(file);
        (
            Vec::from_iter(config.installation.zones.iter().map(|zone| zone.shape.cells)),
            config.warnings().concat(),
        )
    };
    assert_eq!(laid_out("[0, -1, -1, -1, -1, 1]"), (vec![6, 3], String::new()));
    let (cells, warning) = laid_out("[0, -1, 1]");
    assert!(cells == [2, 3] && warning.contains("the layout of zone \"a\""), "{cells:?} {warning}");
}

#[test]
fn patches_and_fixtures_that_share_channels_are_warned_of_unless_they_mirror_each_other() {
    let warnings = |second: &str, fixtures: &str| {
        let config = format!(
            "bus = [{{ name = 'b', device = 'sim' }}]
            chip = [{{ name = 'left', bus = 'b', model = 'is3752', address = 18 }}, {{ name = 'right', bus = 'b', model = 'is3752', address = 19 }}]
            patch = [{{ chip = 'left' }}, {{ chip = 'right', {second} }}]
            fixture = [{fixtures}]"
        );
        config.parse::<crate::Config>().unwrap().warnings()
    };
    let half = warnings("universe = 5", "");
    assert!(half.len() == 1 && half[0].starts_with("the patch of chip \"left\" and the patch of chip \"right\" overlap from universe 5, channel 1"));
    for (second, fixtures, count) in [
        ("universe = 1", "", 0),
        ("universe = 8, channel = 31", "", 0),
        ("universe = 8, channel = 30", "", 1),
        ("universe = 9", "{ universe = 99 }, { chip = 'left', universe = 99, channel = 14 }", 0),
        ("universe = 9", "{ universe = 99 }, { chip = 'left', universe = 99, mode = 'dimmer' }", 0),
        ("universe = 9", "{ universe = 99 }, { chip = 'left', universe = 99, channel = 13 }", 1),
        ("universe = 9", "{ universe = 9 }", 1),
        ("universe = 9", "{ universe = 1, channel = 511, mode = 'dimmer' }", 0),
    ] {
        assert_eq!(warnings(second, fixtures).len(), count, "{second} {fixtures}");
    }
}
