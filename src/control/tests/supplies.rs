//! A supply's limit, on the LEDs of simulated wires.

use super::*;
use crate::testing::simulation::Simulation;

const LIMIT: f64 = 40_000.0;

/// Three strips on each of two buses. All but the last share a supply.
fn config(first_bus: &str, second_bus: &str, first_chip: &str) -> String {
    let mut text = format!(
        "[[bus]]\nname = '0'\ndevice = 'sim'\n{first_bus}\n[[bus]]\nname = '1'\ndevice = 'sim'\n{second_bus}\n\
         [[supply]]\nname = 's'\nmax_milliamps = {LIMIT}\nchips = ['0', '1', '2', '3', '4']\n"
    );
    for chip in 0..6 {
        let (bus, address, keys) = (chip / 3, 18 + chip, if chip == 0 { first_chip } else { "" });
        text += &format!(
            "[[chip]]\nname = '{chip}'\nbus = '{bus}'\nmodel = 'is3752'\naddress = {address}\n{keys}\n"
        );
        text += &format!("[[patch]]\nchip = '{chip}'\nuniverse = {}\n", 1 + 8 * chip);
    }
    text
}

fn send(venue: &mut Venue, level_of: impl Fn(usize) -> u8) {
    let frame = Vec::from_iter((0..6 * 3600).map(level_of));
    for (offset, bytes) in (0..).step_by(1440).zip(frame.chunks(1440)) {
        venue.deliver(1, &ddp(offset, bytes, offset == 20_160));
    }
}

fn milliamps(strip: &[u8]) -> f64 {
    1200.0 + strip.iter().map(|byte| f64::from(*byte)).sum::<f64>() * 18.0 / 255.0
}

#[test]
fn its_chips_are_dimmed_alike_after_their_own_limits_and_no_further_than_they_must() {
    let mut venue = Venue::of(&config("", "", "max_milliamps = 17400"));
    send(&mut venue, |_| 20);
    assert!((0..6).all(|chip| venue.picture(chip) == [20; 3600]));
    send(&mut venue, |at| [255, 200, 100, 200, 0, 200][at / 3600]);
    assert_eq!([0, 1, 2, 3, 4, 5].map(|chip| venue.picture(chip)[0]), [14, 47, 23, 47, 0, 200]);
    // A chip that does not change gets its light back when another gives some up.
    send(&mut venue, |at| [255, 0, 0, 60, 0, 200][at / 3600]);
    assert_eq!([0, 3].map(|chip| venue.picture(chip)[0]), [63, 60]);
}

#[test]
fn it_holds_at_every_show_under_both_schedules_and_on_free_buses() {
    const ADAPTIVE: &str = "schedule = 'adaptive'";
    let free = "lockstep = false\nspeed_hz = 400000";
    for (delay, first, second) in [
        (0, "", ""),
        (0, ADAPTIVE, ADAPTIVE),
        (0, "", ADAPTIVE),
        (0, free, ADAPTIVE),
        (200, ADAPTIVE, ""),
    ] {
        let mut site =
            Simulation::new(&format!("output.delay_ms = {delay}\n{}", config(first, second, "")));
        site.run(600);
        let shows = |site: &Simulation, chip: usize| site.bus(chip / 3).take_shows(18 + chip as u8);
        (0..5).for_each(|chip| drop(shows(&site, chip)));
        for frame in 0..100 {
            // A bright band travels over the strips, and then jumps between the buses.
            let start = if frame < 50 { 300 * frame } else { frame / 8 % 2 * 10_800 };
            send(&mut site.venue, |at| {
                if (start..start + 7200).contains(&at) { 255 } else { (at + frame) as u8 % 8 }
            });
            site.run(25);
        }
        site.venue
            .command(json!({"type": "manual", "chip": "1", "color": [255], "fade_seconds": 0.5}));
        site.run(2000);
        let mut all = Vec::from_iter((0..5).flat_map(|chip| {
            shows(&site, chip).into_iter().map(move |(at, strip)| (at, chip, milliamps(&strip)))
        }));
        all.sort_by_key(|(at, ..)| *at);
        let mut drawn = [1200.0; 5];
        let sums = all
            .iter()
            .map(|(_, chip, milliamps)| (drawn[*chip] = *milliamps, drawn.iter().sum::<f64>()).1);
        let most = sums.fold(0.0, f64::max);
        assert!((0.97 * LIMIT..=LIMIT).contains(&most), "{first} and {second}: {most}");
        assert!(
            (0..6).all(|chip| site.lit(chip) == site.venue.picture(chip)),
            "{first} and {second}"
        );
    }
}

#[test]
fn an_effect_at_the_limit_keeps_moving() {
    let mut site = Simulation::new(&config("", "", ""));
    site.run(600);
    site.venue.command(json!({"type": "manual", "pattern": "rainbow"}));
    site.run(3000);
    assert!(site.hardware.buses.iter().all(|bus| bus.pace(site.venue.now).fps > 22.0));
}

#[test]
fn the_master_does_nothing_above_the_share_that_the_limits_leave() {
    for (keys, expected) in [("", 0.105), ("gamma = 2", 0.324)] {
        let mut venue = Venue::of(&config("", "", keys));
        send(&mut venue, |at| if at < 5 * 3600 { 255 } else { 0 });
        assert!((venue.frame.limited_above().unwrap() - expected).abs() < 0.001);
        send(&mut venue, |_| 255);
        assert_eq!(venue.frame.limited_above(), None, "the last chip has no limit");
    }
}
