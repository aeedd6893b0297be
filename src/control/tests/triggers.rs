//! Which commands a trigger may have.

use crate::control::with_sound_triggers;

use super::*;

fn faults(trigger: &str) -> String {
    let config = format!("{TEN_PIXELS}\n[[trigger]]\n{trigger}").parse();
    config
        .and_then(|config| with_sound_triggers(config, "it"))
        .err()
        .map(|error| error.to_string())
        .unwrap_or_default()
}

#[test]
fn commands_for_light_and_playback_are_taken_even_before_their_scenes_exist() {
    for command in [
        "'master', blackout = true",
        "'manual', chip = 'c', color = [9]",
        "'recall_scene', scene = 'Later'",
        "'play', sequence = 'later'",
        "'stop'",
    ] {
        assert_eq!(faults(&format!("osc = '/go'\ncommand = {{ type = {command} }}")), "");
    }
    assert_eq!(faults("osc = '/go'\nfader = true\ncommand.type = 'master'"), "");
}

#[test]
fn any_other_is_refused_at_its_line() {
    for (command, expected) in [
        (
            "'delete_scene', scene = 'a'",
            "line 8: trigger[0].command.type: a trigger can only change light or playback",
        ),
        ("'capture_scene', scene = 'a'", "can only change"),
        ("'start_recording', name = 'a'", "can only change"),
        ("'selftest'", "can only change"),
        ("'scan'", "can only change"),
        ("'reset', chip = 'c'", "can only change"),
        ("'preview', fps = 1", "is unknown"),
        ("'master', brightness = 2", "trigger[0].command.brightness: 2 is out of range"),
        ("'manual', chip = 'no', color = [1]", "there is no chip named"),
        ("'recall_scene', scene = 'a', fade_seconds = -1", "fade_seconds: -1 is out of range"),
        ("'play', sequence = 'a', playlist = 'b'", "trigger[0].command"),
    ] {
        let faults = faults(&format!("osc = '/go'\ncommand = {{ type = {command} }}"));
        assert!(faults.contains(expected), "{faults}");
    }
}

#[test]
fn what_sets_it_off_must_be_one_thing_that_can_happen() {
    for (cause, expected) in [
        ("", "nothing sets this trigger off"),
        ("universe = 1", "`channel` is missing"),
        ("universe = 1\nchannel = 513", "513 is out of range"),
        ("universe = 1\nchannel = 1\nfrom = 9\nto = 8", "no level is from 9 to 8"),
        ("universe = 1\nchannel = 1\nfrom = 0", "never enters"),
        ("universe = 1\nchannel = 1\nfader = true", "only OSC has faders"),
        ("universe = 1\nchannel = 1\nosc = '/a'", "`osc` does not go with `universe`"),
        ("osc = 'go'", "is not an OSC address"),
        ("osc = '/a/*'", "is not an OSC address"),
        ("osc = '/a'\nfader = true", "a fader has nothing to move here"),
        ("art_trigger = [1]", "not a key and a subkey"),
        ("art_trigger = [1, 256]", "256"),
    ] {
        let faults = faults(&format!("{cause}\ncommand.type = 'stop'"));
        assert!(faults.contains(expected), "{cause}: {faults}");
    }
}
