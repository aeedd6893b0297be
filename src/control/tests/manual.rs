//! Ranges, fades, and what composing costs.

use std::sync::Arc;

use proptest::prelude::*;

use super::*;

#[test]
fn a_fade_concerns_its_own_pixels_and_outlasts_other_commands() {
    let mut venue = Venue::of(TEN_PIXELS);
    venue.send(1, &art_dmx(1, &[10]));
    venue.command(grey(200, 2, 1, 4.0));
    venue.wait(975);
    assert_eq!(venue.send(1, &art_dmx(1, &[250])), 250, "the console's pixel does not fade");
    venue.command(grey(7, 9, 1, 0.0));
    venue.command(grey(100, 5, 1, 2.0));
    venue.wait(1000);
    assert_eq!(venue.lit(), [250, 100, 0, 0, 50, 0, 0, 0, 7, 0]);
    venue.command(json!({"type": "release", "first_pixel": 5, "count": 1, "fade_seconds": 2}));
    venue.wait(1000);
    assert_eq!(venue.lit(), [250, 150, 0, 0, 25, 0, 0, 0, 7, 0]);
    venue.wait(1100);
    assert_eq!(
        (venue.lit(), venue.frame.changes_at),
        (vec![250, 200, 0, 0, 0, 0, 0, 0, 7, 0], None)
    );
}

#[test]
fn an_effect_looks_the_same_where_it_is_not_covered() {
    let rainbow = json!({"type": "manual", "pattern": "comet", "first_pixel": 2});
    let (mut whole, mut covered) = (Venue::of(TEN_PIXELS), Venue::of(TEN_PIXELS));
    whole.command(rainbow.clone());
    covered.command(rainbow);
    covered.command(grey(1, 3, 2, 0.0));
    [&mut whole, &mut covered].into_iter().for_each(|venue| venue.wait(1300));
    assert!(whole.lit()[4..].iter().any(|level| *level > 0));
    assert_eq!(covered.lit(), [&whole.lit()[..2], &[1, 1], &whole.lit()[4..]].concat());
}

#[test]
fn only_chips_that_a_change_concerns_are_painted_again() {
    let two = TEN_PIXELS
        .replace("pixels = 10 }", "pixels = 10 }, { name = 'd', bus = 'b', model = 'is31fl3756' }");
    let mut venue = Venue::of(&two);
    venue.command(json!({"type": "manual", "chip": "d", "pattern": "pulse"}));
    venue.wait(1000);
    let before = venue.frame.clone();
    // Between two ticks, painting the effect again would give other levels.
    venue.deliver(1, &art_dmx(1, &[5]));
    venue.wait(15);
    venue.command(json!({"type": "manual", "chip": "c", "color": [9], "first_pixel": 2}));
    assert!(
        venue.lit()[..2] == [5, 9]
            && Arc::ptr_eq(&before.pictures[1].levels, &venue.frame.pictures[1].levels)
    );
}

proptest! {
    #![proptest_config(crate::testing::seeded(50))]

    #[test]
    fn the_latest_command_has_each_pixel_and_hidden_ones_are_forgotten(
        commands in prop::collection::vec((0..10usize, 1..=10usize, 0..3u8, any::<bool>(), 1..200u8), 1..400),
    ) {
        let (mut venue, mut expected) = (Venue::of(TEN_PIXELS), [0; 10]);
        for (first, count, kind, is_named, level) in commands {
            let (count, chip) = (count.min(10 - first), is_named.then_some("c"));
            let ramp = Vec::from_iter((level..).take(count));
            let (mut command, levels) = match kind {
                0 => (json!({"type": "release"}), vec![0; count]),
                1 => (json!({"type": "manual", "color": [level]}), vec![level; count]),
                _ => (json!({"type": "manual", "pixels": Vec::from_iter(ramp.chunks(1))}), ramp),
            };
            (command["chip"], command["first_pixel"], command["count"]) = (json!(chip), json!(first + 1), json!(count));
            venue.command(command);
            expected[first..][..count].copy_from_slice(&levels);
            prop_assert_eq!(venue.lit(), expected);
            prop_assert!(venue.lights.layers.manual_commands_remembered() <= 2 * 20 + 16);
        }
    }
}

#[test]
fn one_led_of_a_matrix_is_lit_whether_its_map_has_it_or_not() {
    for (model, address, led) in [("is32fl3740", 0x50, 6), ("is31fl3756", 0x44, 14)] {
        let mut site = crate::testing::simulation::Simulation::new(&format!(
        "bus = [{{ name = 'b', device = 'sim' }}]
        chip = [{{ name = 'm', bus = 'b', model = '{model}', address = {address}, color_order = 'W', map = [[1, 1], [1, 2]], leds_off = [[3, 1]] }}]",
    ));
        site.venue.command(json!({"type": "manual", "color": [255]}));
        let mut lit_after = |sw: u8, cs: u8, seconds: u8| {
            site.venue.command(json!({"type": "identify", "chip": "m", "led": {"sw": sw, "cs": cs}, "seconds": seconds}));
            site.run(600);
            Vec::from_iter(
                site.leds(0)
                    .into_iter()
                    .zip(0..)
                    .filter(|(level, _)| *level > 0)
                    .map(|(_, led)| led),
            )
        };
        assert_eq!(
            [lit_after(2, 3, 9), lit_after(1, 2, 9), lit_after(3, 1, 9), lit_after(2, 3, 0)],
            [vec![led], vec![1], vec![], vec![0, 1]]
        );
        assert!(
            site.venue
                .try_command(json!({"type": "identify", "chip": "m", "led": {"sw": 9, "cs": 1}}))
                .is_err()
        );
    }
}
