//! Consoles' fixtures, over the other layers and on simulated wires.

use super::*;
use crate::compose::chart::{Colors, Shows, levels_of_effect, levels_of_palette, ranges};
use crate::compose::{EFFECTS, NamedPalette};
use crate::config::fixture::Channel;
use crate::testing::simulation::Simulation;

/// Four RGB pixels on universe 1, of which the last two are a zone with a fixture at 300/3.
fn zone_in(mode: &str, settings: &str) -> Venue {
    let mut venue = Venue::of(&format!(
        r#"{settings}
        bus = [{{ name = "b", device = "sim" }}]
        chip = [{{ name = "c", bus = "b", model = "is3750", pixels = 4 }}]
        zone = [{{ name = "z", parts = [{{ chip = "c", first_pixel = 3 }}] }}]
        patch = [{{ chip = "c" }}]
        fixture = [{{ zone = "z", universe = 300, channel = 3, mode = "{mode}" }}]"#
    ));
    venue.send(1, &art_dmx(1, &[200; 12]));
    venue
}

/// The zone's first pixel.
fn desk(venue: &mut Venue, levels: &[u8]) -> Vec<u8> {
    venue.send(2, &art_dmx(300, &[&[0, 0], levels].concat()));
    assert_eq!(venue.lit()[..6], [200; 6], "outside the zone");
    venue.lit()[6..9].into()
}

#[test]
fn it_changes_nothing_until_a_console_speaks_and_then_does_what_its_mode_says() {
    for (mode, levels, expected) in [
        ("dimmer", &[128, 9, 9][..], [100; 3]),
        ("color", &[255, 10, 20, 30, 5, 99], [15, 25, 35]),
        ("color", &[51, 250, 0, 100, 0], [50, 0, 20]),
        ("effects", &[128, 10, 20, 30, 0, 3], [100; 3]),
        ("effects", &[255, 10, 20, 30, 0, 4], [10, 20, 30]),
        ("effects", &[255, 10, 20, 30, 0, 255], [10, 20, 30]),
        ("effects", &[255, 10, 20, 30, 0, 32, 0, 0, 4], [10, 20, 30]),
    ] {
        let mut venue = zone_in(mode, "");
        assert_eq!(venue.lit(), [200; 12]);
        assert_eq!(desk(&mut venue, levels), expected, "{mode} {levels:?}");
    }
}

#[test]
fn it_lies_under_manual_control_and_says_when_it_holds_its_zone_dark() {
    let mut venue = zone_in("color", "");
    assert_eq!(desk(&mut venue, &[0, 255]), [0; 3]);
    assert!(venue.hints().starts_with(
        "A console holds zone \"z\" dark, through the fixture at universe 300, channel 3"
    ));
    assert_eq!((desk(&mut venue, &[255, 0]), venue.hints().is_empty()), (vec![0; 3], false));
    venue.command(json!({"type": "manual", "zone": "z", "color": [7]}));
    assert_eq!((desk(&mut venue, &[0]), venue.hints().contains("holds")), (vec![7; 3], false));
    venue.command(json!({"type": "release"}));
    assert_eq!((desk(&mut venue, &[255, 9]), venue.hints()), (vec![9, 0, 0], String::new()));
}

#[test]
fn it_holds_its_zone_dark_by_a_black_palette_and_by_its_loss_but_not_from_under_another() {
    let mut venue = zone_in("effects", "input.on_loss = 'blackout'");
    for palette in [4, 8] {
        assert_eq!(desk(&mut venue, &[255, 0, 0, 0, 0, 32, 0, 0, palette]), [0; 3]);
        assert!(venue.hints().contains("and its colour"));
    }
    desk(&mut venue, &[255, 0, 0, 0, 0, 0]);
    for _ in 0..12 {
        venue.send(1, &art_dmx(1, &[200; 12]));
        venue.wait(1000);
    }
    assert!(venue.lit()[6] == 0 && venue.hints().contains("That console has gone"));

    let mut venue = Venue::new(
        "fixture = [{ universe = 300, mode = 'color' }, { chip = 'c', universe = 300, channel = 6, mode = 'color' }]",
    );
    assert_eq!(
        (venue.send(1, &art_dmx(300, &[0, 0, 0, 0, 0, 255, 9])), venue.hints()),
        (9, String::new())
    );
}

#[test]
fn ddp_on_the_pixels_of_its_universe_does_not_speak_to_it() {
    let mut venue = Venue::new("fixture = [{ universe = 1, channel = 101, mode = 'dimmer' }]");
    assert_eq!(venue.send(1, &crate::testing::packets::ddp(0, &[200; 9], true)), 200);
    assert_eq!(venue.send(2, &art_dmx(1, &[0; 102])), 0);
}

#[test]
fn a_strobe_opens_when_its_console_is_lost() {
    let mut venue = zone_in("effects", "");
    desk(&mut venue, &[255, 80, 0, 0, 0, 4, 0, 0, 0, 99]);
    assert!(venue.frame.changes_at.is_some());
    venue.wait(11_000);
    assert_eq!((venue.lit()[6], venue.frame.changes_at), (80, None));
}

#[test]
fn its_channels_are_merged_synced_delayed_and_announced_like_any_others() {
    let mut venue = zone_in("color", "");
    desk(&mut venue, &[255, 10, 0, 0]);
    venue.send(3, &Sacn::new(1).data(0, 300, &[0, 0, 0, 0, 20]));
    assert_eq!(venue.lit()[6..9], [10, 20, 0]);
    venue.deliver(2, &art_poll(0, &[]));
    assert_eq!(
        Vec::from_iter(venue.replies().iter().map(|reply| [18, 19, 190].map(|at| reply.bytes[at]))),
        [[0, 0, 1], [1, 2, 12]]
    );

    let (mut venue, synced) = (zone_in("dimmer", ""), Sacn { sync: 9, ..Sacn::new(1) });
    venue.send(3, &synced.sync(0));
    venue.send(3, &synced.data(0, 300, &[0; 3]));
    assert_eq!(venue.lit()[6], 200);
    venue.send(3, &synced.sync(1));
    assert_eq!(venue.lit()[6], 0);

    let mut venue = zone_in("dimmer", "output.delay_ms = 300");
    venue.wait(300);
    assert_eq!(desk(&mut venue, &[0]), [200; 3]);
    venue.wait(300);
    assert_eq!(venue.lit()[6], 0);
}

#[test]
fn a_lost_console_leaves_it_as_on_loss_says() {
    for (mode, on_loss, expected) in [
        ("dimmer", "hold", 100),
        ("dimmer", "blackout", 0),
        ("dimmer", "full", 200),
        ("color", "hold", 40),
        ("color", "blackout", 0),
        ("effects", "full", 255),
    ] {
        let mut venue =
            zone_in(mode, &format!("input = {{ on_loss = '{on_loss}', loss_fade_seconds = 1 }}"));
        desk(&mut venue, &[128, 80, 0, 0, 0, 4]);
        for _ in 0..12 {
            venue.send(1, &art_dmx(1, &[200; 12]));
            venue.wait(1000);
        }
        assert_eq!(
            (venue.lit()[0], venue.lit()[6], venue.frame.changes_at),
            (200, expected, None),
            "{mode} {on_loss}"
        );
    }
}

#[test]
fn a_change_of_speed_makes_no_jump() {
    for delay in [0, 200] {
        let mut venue = zone_in("effects", &format!("output.delay_ms = {delay}"));
        venue.wait(delay);
        let mut reds = Vec::new();
        for (speed, frames) in [(255, 900), (0, 20), (128, 20), (30, 20), (255, 20)] {
            reds.extend((0..frames).map(|_| desk(&mut venue, &[255, 0, 0, 0, 0, 32, speed])[0]));
        }
        // At its fastest, the cycle takes a colour from dark to full in 33 frames.
        let steps = Vec::from_iter(reds[20..].windows(2).map(|pair| pair[0].abs_diff(pair[1])));
        assert!((7..=10).contains(steps.iter().max().unwrap()), "{steps:?}");
        assert!(reds[910..920].iter().all(|red| *red == reds[910]), "it stands still at 0");
    }
}

fn strips(count: usize, bus: &str) -> Simulation {
    let chips = (0..count).map(|chip| {
        format!("[[chip]]\nname = '{chip}'\nbus = 'b'\nmodel = 'is3752'\naddress = {}\n", 18 + chip)
    });
    let mut site = Simulation::new(&format!(
        "[[bus]]\nname = 'b'\ndevice = 'sim'\n{bus}\n[[fixture]]\n{}",
        String::from_iter(chips)
    ));
    site.run(600);
    site
}

#[test]
fn a_fade_of_a_large_zone_goes_in_whole_and_even_steps_under_both_schedules() {
    for bus in ["", "schedule = 'adaptive'"] {
        let mut site = strips(4, bus);
        (18..22).for_each(|address| drop(site.bus(0).take_shows(address)));
        for dimmer in 1..=200 {
            site.venue.deliver(1, &art_dmx(1, &[dimmer, 255, 255, 255, 0, 4]));
            site.run(25);
        }
        site.run(500);
        let shows = Vec::from_iter((18..22).map(|address| site.bus(0).take_shows(address)));
        let levels = |chip: usize| Vec::from_iter(shows[chip].iter().map(|(_, strip)| strip[0]));
        assert!(
            shows.iter().flatten().all(|(_, strip)| strip.iter().all(|level| *level == strip[0])),
            "{bus}"
        );
        assert!(
            (1..4).all(|chip| levels(chip) == levels(0)) && levels(0).last() == Some(&200),
            "{bus}"
        );
        let promised = site.venue.shared.full_change_fps.lock().values().sum::<f64>();
        assert!(
            (levels(0).len() as f64 / 5.0 / promised - 1.0).abs() < 0.1,
            "{} in 5 s, for {promised}",
            levels(0).len()
        );
    }
}

#[test]
fn a_strobe_is_even_and_no_faster_than_the_wire() {
    // The level, the effect, and the flashes a second that the strips leave of it.
    for (count, bus, level, effect, hz) in [
        (1, "", 10, 4, 1.0),
        (1, "", 100, 4, 7.98),
        (1, "", 255, 4, 11.4),
        (1, "max_fps = 12", 255, 4, 5.0),
        (4, "schedule = 'adaptive'", 255, 4, 3.2),
        (4, "", 255, 40, 3.2),
        (1, "[output]\ndelay_ms = 200", 255, 40, 11.4),
    ] {
        let mut site = strips(count, bus);
        site.bus(0).take_shows(18);
        for _ in 0..240 {
            site.venue.deliver(1, &art_dmx(1, &[255, 255, 255, 255, 0, effect, 128, 0, 0, level]));
            site.run(25);
        }
        let shows = site.bus(0).take_shows(18);
        let is_dark = |strip: &[u8]| strip.iter().all(|level| *level == 0);
        let flashes = shows.windows(2).filter(|pair| is_dark(&pair[0].1) && !is_dark(&pair[1].1));
        let times = Vec::from_iter(flashes.map(|pair| pair[1].0).skip(1));
        let periods =
            Vec::from_iter(times.windows(2).map(|pair| (pair[1] - pair[0]).as_secs_f64() * hz));
        assert!(
            periods.len() >= 3 && periods.iter().all(|period| (period - 1.0).abs() < 0.05),
            "{count} {bus} {level} {effect}: {periods:?}"
        );
    }
}

#[test]
fn the_values_of_effects_and_palettes_are_those_of_the_first_release_that_had_them() {
    let effects = "rainbow comet twinkle wipe pulse gradient cycle waves plasma clouds aurora rings spiral bands marquee scanner \
        sweep dissolve fire candle sparkle rain meteors snow fireflies bounce ripples fireworks text";
    for (name, first) in effects.split(' ').zip((8..).step_by(4)) {
        let pattern = name.parse().unwrap();
        assert_eq!(
            (levels_of_effect(pattern), [first, first + 3].map(Shows::at)),
            ([first, first + 3], [Shows::Effect(pattern); 2])
        );
    }
    let palettes = "rainbow party neon pastel sunset fire ember amber forest aurora ocean ice white candy festive";
    for (name, first) in palettes.split(' ').zip((12..).step_by(4)) {
        let palette: NamedPalette = name.parse().unwrap();
        assert_eq!(
            (levels_of_palette(palette), [first, first + 3].map(Colors::at)),
            ([first, first + 3], [Colors::Palette(palette); 2])
        );
    }
    assert_eq!(
        (effects.split(' ').count(), palettes.split(' ').count()),
        (EFFECTS.len(), NamedPalette::ALL.len())
    );
}

#[test]
fn the_manual_has_the_chart() {
    let rows = Channel::ALL.into_iter().zip(1..).map(|(channel, number)| {
        let ranges = ranges(channel).into_iter().map(|(levels, name)| match levels.into_inner() {
            (first, last) if first == last => format!("{first} {name}"),
            (first, last) => format!("{first}–{last} {name}"),
        });
        format!("| {number} | {} | {} |\n", channel.name(), Vec::from_iter(ranges).join("; "))
    });
    let chart = String::from_iter(rows);
    assert!(std::fs::read_to_string("docs/desk.md").unwrap().contains(&chart), "\n{chart}");
}
