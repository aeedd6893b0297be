//! Loss, start-up, scenes, the master, gamma and the current limit.

use proptest::prelude::*;

use super::*;
use crate::base::units::level_from_byte;
use crate::compose::{ControlledBy, Pixels, Target};
use crate::control::scene::pack;
use crate::control::store::SavedState;

fn controlled_by(venue: &Venue) -> ControlledBy {
    venue.lights.layers.controlled_by(&Target::Chip("c".into()), &venue.source())
}

fn with_scene(settings: &str, level: u8) -> Venue {
    let scene = pack([(
        "c".into(),
        Pixels { levels: [level_from_byte(level); 9].into(), colors: 1 }.into(),
    )]);
    let saved = SavedState { scenes: [("s".into(), scene)].into(), ..SavedState::default() };
    Venue::with(&format!("{settings}\n{THREE_UNIVERSES}"), saved, false)
}

fn strip(keys: &str) -> Venue {
    Venue::of(&format!(
        "bus = [{{ name = 'b', device = 'sim' }}]\npatch = [{{ chip = 'c' }}]\n[[chip]]\nname = 'c'\nbus = 'b'\nmodel = 'is3750'\n{keys}"
    ))
}

#[test]
fn a_lost_universe_waits_fades_out_alone_and_comes_back_at_once() {
    let mut venue = Venue::new(
        "input = { on_loss = 'blackout', loss_after_seconds = 1, loss_fade_seconds = 2 }",
    );
    venue.send(2, &art_dmx(2, &[77]));
    venue.deliver(1, &Sacn::new(1).data(0, 1, &[200]));
    let levels = [3450, 1050, 1100].map(|millis| {
        venue.wait(millis);
        venue.lit()[0]
    });
    assert!(matches!(levels, [200, 95..=108, 0]), "{levels:?}");
    assert_eq!((venue.lit()[3], venue.send(1, &Sacn::new(1).data(0, 1, &[200]))), (77, 200));
}

#[test]
fn scenes_stand_in_at_the_start_and_on_loss() {
    let mut venue = with_scene(
        "output.startup_scene = 's'\ninput = { on_loss = 'scene', loss_scene = 's' }",
        30,
    );
    assert_eq!((venue.lit(), controlled_by(&venue)), (vec![30; 9], ControlledBy::Nobody));
    venue.send(1, &Sacn::new(1).data(0, 1, &[200]));
    assert_eq!(controlled_by(&venue), ControlledBy::Console);
    venue.wait(2600);
    assert_eq!(
        (venue.frames(), controlled_by(&venue)),
        (vec![[200, 0, 0], [30, 0, 0]], ControlledBy::Nobody)
    );
}

#[test]
fn the_demo_moves_until_a_console_speaks() {
    let mut venue =
        Venue::with(include_str!("../../../config/demo.toml"), SavedState::default(), true);
    venue.wait(1000);
    assert!(venue.frames().len() > 30);
    venue.send(1, &art_dmx(7, &[1]));
    venue.frames();
    venue.wait(1000);
    assert_eq!((venue.frames().len(), venue.lit()), (0, vec![0; 1530]));
}

#[test]
fn manual_ranges_lie_over_the_console_until_they_are_released() {
    let mut venue = Venue::new("");
    venue.send(1, &art_dmx(1, &[1, 2, 3]));
    venue.command(grey(9, 2, 4, 0.0));
    venue.command(json!({"type": "release", "first_pixel": 3, "count": 1}));
    venue.send(1, &art_dmx(1, &[4, 5, 6]));
    assert_eq!(
        (&venue.lit()[..6], controlled_by(&venue)),
        (&[4, 9, 6, 9, 9, 0][..], ControlledBy::Manual)
    );
    assert!(venue.hints().contains("manual control"));
    venue.command(json!({"type": "release"}));
    assert_eq!(
        (&venue.lit()[..4], controlled_by(&venue)),
        (&[4, 5, 6, 0][..], ControlledBy::Console)
    );
}

#[test]
fn a_scene_fades_in_from_what_is_lit_and_is_captured_before_the_master() {
    let mut venue = with_scene("", 200);
    venue.send(1, &art_dmx(1, &[100]));
    venue.command(json!({"type": "recall_scene", "scene": "s", "fade_seconds": 1}));
    venue.wait(500);
    assert!((147..=150).contains(&venue.lit()[0]) && venue.frame.pictures[0].is_effect);
    venue.wait(550);
    assert!(venue.lit() == [200; 9] && !venue.frame.pictures[0].is_effect);

    venue.command(json!({"type": "master", "brightness": 0.5, "blackout": false}));
    assert_eq!(venue.lit(), [100; 9]);
    venue.command(json!({"type": "capture_scene", "scene": "t"}));
    assert_eq!(venue.lights.scenes["t"], venue.lights.scenes["s"]);
}

#[test]
fn a_new_config_keeps_the_sources_the_picture_and_manual_control() {
    let mut venue = Venue::new("");
    (1..=3).for_each(|universe| venue.deliver(1, &art_dmx(universe, &[5])));
    venue.command(grey(9, 7, 3, 0.0));
    venue.look();
    venue.frames();
    venue.configure(&format!("input.merge = 'ltp'\n{THREE_UNIVERSES}"));
    venue.wait(100);
    assert_eq!((venue.frames().len(), venue.lit()), (0, vec![5, 0, 0, 5, 0, 0, 9, 9, 9]));
}

#[test]
fn gamma_follows_the_master_and_blackout_hides_everything() {
    let mut venue = strip("pixels = 1\ngamma = 2.2");
    venue.send(1, &art_dmx(1, &[255, 128, 10]));
    assert_eq!(venue.lit(), [255, 56, 0]);
    venue.command(json!({"type": "master", "brightness": 0.5, "blackout": false}));
    assert_eq!(venue.lit(), [55, 12, 0]);
    venue.command(json!({"type": "master", "brightness": 0.5, "blackout": true}));
    assert_eq!(venue.lit(), [0, 0, 0]);
}

#[test]
fn test_patterns_mark_what_they_say() {
    let mut venue = strip("pixels = 200");
    let mut pixels = |pattern: &str, numbers: &[usize]| -> Vec<Vec<u8>> {
        venue.command(json!({"type": "manual", "pattern": pattern}));
        venue.wait(350);
        numbers.iter().map(|number| venue.lit()[3 * (number - 1)..][..3].to_vec()).collect()
    };
    assert_eq!(
        pixels("color_order", &[1, 2, 3, 4, 7]),
        [[127, 0, 0], [0, 127, 0], [0, 127, 0], [0, 0, 127], [127; 3]]
    );
    assert_eq!(
        pixels("counter", &[1, 10, 50, 100]),
        [[255; 3], [0, 0, 255], [0, 255, 0], [255, 0, 0]]
    );
    assert_eq!(pixels("chase", &[3, 4, 5]), [[0; 3], [255; 3], [0; 3]]);
    let [first, second, last, next, after] = &pixels("universes", &[1, 2, 170, 171, 172])[..]
    else {
        panic!()
    };
    assert!(*first == [255; 3] && first == next && second == last && last != after);
}

#[test]
fn every_effect_moves_and_the_sparse_ones_change_few_pixels() {
    for (pattern, most_changed) in
        [("rainbow", 3600), ("pulse", 3600), ("comet", 180), ("twinkle", 180), ("wipe", 180)]
    {
        let mut venue = strip("");
        venue.command(json!({"type": "manual", "pattern": pattern}));
        venue.wait(1000);
        let changed = venue.pictures[1..]
            .windows(2)
            .map(|pair| pair[0].iter().zip(&pair[1]).filter(|(a, b)| a != b).count());
        assert!(venue.pictures.len() > 30 && changed.max() <= Some(most_changed), "{pattern:?}");
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(100))]

    #[test]
    fn the_picture_fits_the_supply_and_is_dimmed_no_further_than_it_must(
        slots in prop::collection::vec(any::<u8>(), 300),
        limit in 101u32..4000,
    ) {
        let mut venue = strip(&format!("pixels = 100\nmax_milliamps = {limit}"));
        venue.send(1, &art_dmx(1, &slots));
        let milliamps = |bytes: &[u8]| 100.0 + bytes.iter().map(|byte| f64::from(*byte) * 18.0 / 255.0).sum::<f64>();
        let (lit, limit) = (venue.lit(), f64::from(limit));
        if milliamps(&slots) <= limit {
            prop_assert_eq!(lit, slots);
        } else {
            prop_assert!((limit - 22.0..=limit + 1e-6).contains(&milliamps(&lit)));
        }
    }
}
