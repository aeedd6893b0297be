//! What sets triggers off, and learning that.

use super::*;
use crate::input::{Learner, Learnt};

const TRIGGERS: &str = r#"trigger = [
    { universe = 300, channel = 2, from = 100, to = 200, command.type = "stop" },
    { universe = 300, channel = 1, to = 9, command.type = "stop" },
    { art_trigger = [1, 5], command.type = "stop" },
]"#;

fn fired(venue: &mut Venue) -> Vec<usize> {
    venue.receiver.poll_triggers().map(|(_, fired)| fired).unwrap_or_default()
}

fn play(venue: &mut Venue, host: u8, levels: &[u8]) -> Vec<usize> {
    Vec::from_iter(
        levels
            .iter()
            .map(|level| (venue.send(host, &art_dmx(300, &[50, *level])), fired(venue).len()).1),
    )
}

#[test]
fn a_channel_fires_once_on_entering_and_whatever_the_delay() {
    for settings in ["", "output.delay_ms = 2000"] {
        let mut venue = Venue::new(&format!("{settings}\n{TRIGGERS}"));
        assert_eq!(
            play(&mut venue, 1, &[0, 99, 100, 100, 200, 201, 150, 0, 255]),
            [0, 0, 1, 0, 0, 0, 1, 0, 0]
        );
        venue.send(1, &art_dmx(300, &[0, 150]));
        assert_eq!(fired(&mut venue), [0, 1]);
    }
}

#[test]
fn a_flash_that_arrives_together_with_its_end_fires() {
    let mut venue = Venue::new(TRIGGERS);
    play(&mut venue, 1, &[0]);
    [150, 0, 150, 0].into_iter().for_each(|level| venue.deliver(1, &art_dmx(300, &[50, level])));
    venue.wait(25);
    assert_eq!(fired(&mut venue), [0, 0]);
}

#[test]
fn a_level_that_comes_with_a_console_or_an_edit_fires_nothing() {
    let mut venue = Venue::new(TRIGGERS);
    assert_eq!(play(&mut venue, 1, &[150, 150, 0]), [0; 3]);
    venue.wait(11_000);
    assert_eq!(play(&mut venue, 1, &[150, 0]), [0; 2], "it is back");
    assert_eq!(play(&mut venue, 2, &[150, 0, 150]), [0, 0, 1], "a second has joined");
    venue.configure(&format!("{}\n{THREE_UNIVERSES}", TRIGGERS.replace("to = 9", "to = 60")));
    assert_eq!(play(&mut venue, 2, &[150, 0, 150]), [0, 0, 1]);
}

#[test]
fn an_art_trigger_fires_for_any_maker_or_for_ours() {
    let mut venue = Venue::new(TRIGGERS);
    for (oem_code, subkey, expected) in
        [(0xFFFF, 5, &[2][..]), (0x00FF, 5, &[2]), (0x1234, 5, &[]), (0xFFFF, 6, &[])]
    {
        venue.deliver(1, &art_trigger(oem_code, 1, subkey));
        assert_eq!(fired(&mut venue), expected);
    }
}

#[test]
fn learning_takes_the_first_free_channel_that_rises() {
    for (levels, from, to) in [(&[9, 255, 0][..], 128, 255), (&[9, 20, 40, 40], 40, 40)] {
        let mut venue = Venue::new("");
        *venue.shared.learner.lock() =
            Some(Learner::new(&venue.lights.config.installation, venue.source().console));
        for level in levels {
            venue.send(1, &art_dmx(1, &[*level; 3]));
            venue.send(1, &art_dmx(77, &[200, *level]));
        }
        let learnt =
            |venue: &Venue| venue.shared.learner.lock().as_ref().unwrap().learnt(venue.now);
        assert_eq!(learnt(&venue), None, "it may still be rising");
        venue.wait(300);
        assert_eq!(
            learnt(&venue),
            Some(Learnt::Channel { universe: Universe(77), channel: 2, from, to })
        );
    }
}

#[test]
fn learning_takes_a_first_packet_on_a_known_universe_and_one_that_grows() {
    for (universe, packets) in [(300, &[&[50, 0, 255][..]][..]), (77, &[&[50, 0], &[50, 0, 255]])] {
        let mut venue = Venue::new(TRIGGERS);
        venue.send(1, &art_dmx(300, &[50, 0]));
        let learner = Learner::new(&venue.lights.config.installation, venue.source().console);
        *venue.shared.learner.lock() = Some(learner);
        packets.iter().for_each(|levels| _ = venue.send(1, &art_dmx(universe, levels)));
        venue.wait(300);
        assert_eq!(
            venue.shared.learner.lock().as_ref().unwrap().learnt(venue.now),
            Some(Learnt::Channel { universe: Universe(universe), channel: 3, from: 128, to: 255 })
        );
    }
}
