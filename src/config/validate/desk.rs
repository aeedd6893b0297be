//! Checks the fixtures, and what sets off the triggers. Their commands are checked where they are run.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Chips, List, MAX_NAME_CHARS};
use crate::base::fields::{Faults, Field};
use crate::base::units::{SLOTS, Universe};
use crate::config::settings::{Fixture, Trigger, Zone};
use crate::config::{ChipSetup, FixtureSetup, FixtureTarget, MAX_OSC_ADDRESS_BYTES, ZoneSetup};

const MAX_TEXT_CHARS: usize = 256;

pub(super) fn set_up_fixtures(
    fixtures: &List<Fixture>,
    chips: &Chips,
    (zones, zone_setups): (&List<Zone>, &[Option<Arc<ZoneSetup>>]),
    faults: &mut Faults,
) -> Vec<Arc<FixtureSetup>> {
    let mut counts = HashMap::<String, usize>::new();
    let set_up = |(at, fixture): (Field, &Fixture)| {
        check_fixture(&at, fixture, faults);
        let whole = |chip: &ChipSetup| (chip.index, 0..chip.pixels());
        let (target, pieces) = match (&fixture.zone, &fixture.chip) {
            (None, None) => (
                FixtureTarget::All,
                chips.setups.iter().flatten().map(|chip| whole(chip)).collect(),
            ),
            (Some(name), None) => {
                let zone = zone_setups[zones.find(name, at.key("zone"), faults)?].as_ref()?;
                (
                    FixtureTarget::Zone(name.clone()),
                    zone.parts.iter().map(|part| (part.chip, part.pixels.clone())).collect(),
                )
            }
            (None, Some(name)) => (
                FixtureTarget::Chip(name.clone()),
                vec![whole(chips.find(name, at.key("chip"), faults)?)],
            ),
            (Some(_), Some(_)) => {
                faults.add(
                    at.key("zone"),
                    "a fixture is for a `chip` or a `zone`, not both",
                    "remove one of them",
                );
                return None;
            }
        };
        // RDM's UIDs and the exports' UUIDs come from this, so its form must stay.
        let [zone, chip] =
            [&fixture.zone, &fixture.chip].map(|name| name.as_deref().unwrap_or_default());
        let count = counts.entry(format!("{zone}\n{chip}")).or_default();
        *count += 1;
        let key = format!("{zone}\n{chip}\n{count}");
        (!faults.concern(&at) && !faults.is_full())
            .then(|| Arc::new(FixtureSetup { settings: fixture.clone(), target, pieces, key }))
    };
    fixtures.iter().filter_map(set_up).collect()
}

fn check_fixture(at: &Field, fixture: &Fixture, faults: &mut Faults) {
    faults.within(at.key("universe"), fixture.universe, Universe(0)..=Universe::LAST);
    let count = fixture.mode.channels().len();
    if faults.within(at.key("channel"), fixture.channel, 1..=SLOTS)
        && fixture.channel + count > SLOTS + 1
    {
        faults.add(
            at.key("channel"),
            format!("its {count} channels run past channel {SLOTS}"),
            format!("start at {} or before, or in another universe", SLOTS + 1 - count),
        );
    }
    for (key, text, most) in
        [("label", &fixture.label, MAX_NAME_CHARS), ("text", &fixture.text, MAX_TEXT_CHARS)]
    {
        if text
            .as_ref()
            .is_some_and(|text| text.chars().count() > most || text.contains(char::is_control))
        {
            faults.add(
                at.key(key),
                format!("this cannot be a {key}"),
                format!("use up to {most} printable characters"),
            );
        }
    }
}

pub(super) fn check_triggers(triggers: &List<Trigger>, faults: &mut Faults) {
    for (at, trigger) in triggers.iter() {
        let Trigger { universe, channel, from, to, osc, art_trigger, .. } = trigger;
        let of_channel = [
            ("universe", universe.is_some()),
            ("channel", channel.is_some()),
            ("from", from.is_some()),
            ("to", to.is_some()),
        ];
        let causes = [
            of_channel.into_iter().find_map(|(key, is_given)| is_given.then_some(key)),
            osc.as_ref().map(|_| "osc"),
            art_trigger.as_ref().map(|_| "art_trigger"),
        ];
        // A key that could not be read has been dropped, and blamed already.
        match causes.into_iter().flatten().collect::<Vec<_>>()[..] {
            _ if faults.concern(&at) => continue,
            [] => faults.add(
                at.key("universe"),
                "nothing sets this trigger off",
                "add `universe` and `channel`, or `osc`, or `art_trigger`",
            ),
            [one, other, ..] => faults.add(
                at.key(other),
                format!("`{other}` does not go with `{one}`"),
                "give each a trigger of its own",
            ),
            ["osc"] => check_osc_address(at.key("osc"), osc.as_deref().unwrap_or_default(), faults),
            ["art_trigger"] if art_trigger.as_ref().is_some_and(|pair| pair.len() == 2) => {}
            ["art_trigger"] => faults.add(
                at.key("art_trigger"),
                "this is not a key and a subkey",
                "give two numbers, like [1, 5]",
            ),
            [_] => check_channel(&at, trigger, faults),
        }
        if trigger.fader && osc.is_none() {
            faults.add(
                at.key("fader"),
                "only OSC has faders",
                "for a console's fader, add a fixture in the mode `dimmer`",
            );
        }
    }
}

fn check_channel(at: &Field, trigger: &Trigger, faults: &mut Faults) {
    for (key, is_missing) in
        [("universe", trigger.universe.is_none()), ("channel", trigger.channel.is_none())]
    {
        if is_missing {
            faults.add(at.key(key), format!("`{key}` is missing"), format!("add `{key}` here"));
        }
    }
    faults.within(
        at.key("universe"),
        trigger.universe.unwrap_or(Universe(0)),
        Universe(0)..=Universe::LAST,
    );
    faults.within(at.key("channel"), trigger.channel.unwrap_or(1), 1..=SLOTS);
    match trigger.range().into_inner() {
        (from, to) if from > to => faults.add(
            at.key("to"),
            format!("no level is from {from} to {to}"),
            "give the lower one as `from`",
        ),
        (0, u8::MAX) => faults.add(
            at.key("from"),
            "a level is always from 0 to 255, so it never enters that",
            "use 1 or more",
        ),
        _ => {}
    }
}

pub fn is_osc_address(address: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_graphic() && !b"#*,?[]{}".contains(&byte);
    let parts_are_sound =
        |path: &str| path.split('/').all(|part| !part.is_empty() && part.bytes().all(is_allowed));
    address.len() <= MAX_OSC_ADDRESS_BYTES && address.strip_prefix('/').is_some_and(parts_are_sound)
}

fn check_osc_address(at: Field, address: &str, faults: &mut Faults) {
    if !is_osc_address(address) {
        let remedy = format!(
            "write it like \"/scene/1\", in up to {MAX_OSC_ADDRESS_BYTES} ASCII characters with no spaces and none of #*,?[]{{}}"
        );
        faults.add(at, format!("{address:?} is not an OSC address"), remedy);
    }
}
