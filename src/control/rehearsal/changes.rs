//! Other wirings and settings that are worth trying. Chips keep their places in the config.

use std::cmp::Reverse;

use crate::config::Config;
use crate::config::settings::{Bus, SIMULATED, Schedule, Settings};

/// A move must take this share off the busiest bus.
const LEAST_GAIN: f64 = 0.03;

/// Each in words, with its settings. `loads` are the levels that change on each chip.
pub fn worth_trying(config: &Config, loads: &[u64]) -> Vec<(String, Settings)> {
    let changes = [
        adaptive(config),
        moved(config, loads),
        spread(config, loads, 2),
        spread(config, loads, 4),
    ];
    let mut changes = Vec::from_iter(changes.into_iter().flatten());
    changes.dedup_by(|(_, one), (_, other)| one == other);
    changes
}

fn adaptive(config: &Config) -> Option<(String, Settings)> {
    let mut settings = config.settings.clone();
    settings.bus.iter_mut().for_each(|bus| bus.schedule = Schedule::Adaptive);
    (settings != config.settings)
        .then(|| ("`schedule = \"adaptive\"` on every bus".into(), settings))
}

/// Each bus's chips over so many buses like it, the busiest chip first and each to the quietest.
fn spread(config: &Config, loads: &[u64], times: usize) -> Option<(String, Settings)> {
    let mut settings = config.settings.clone();
    for (index, bus) in config.settings.bus.iter().enumerate() {
        let mut chips = Vec::from_iter(config.installation.chips_on(index).map(|chip| chip.index));
        chips.sort_by_key(|chip| Reverse(loads[*chip]));
        let mut shares = vec![(0, bus.name.clone())];
        for _ in 1..times.min(chips.len()) {
            let name = format!("added bus {}", settings.bus.len());
            settings.bus.push(Bus { name: name.clone(), device: SIMULATED.into(), ..bus.clone() });
            shares.push((0, name));
        }
        for chip in chips {
            let (load, name) = shares.iter_mut().min()?;
            (*load, settings.chip[chip].bus) = (*load + loads[chip] + 1, name.clone());
        }
    }
    let (count, before) = (settings.bus.len(), config.settings.bus.len());
    (count > before).then(|| (format!("{count} buses in place of {before}"), settings))
}

/// From the busiest bus to the quietest, for as long as that helps and the address is free there.
fn moved(config: &Config, loads: &[u64]) -> Option<(String, Settings)> {
    let (chips, mut settings) = (&config.installation.chips, config.settings.clone());
    let mut bus_of = Vec::from_iter(chips.iter().map(|chip| chip.bus));
    loop {
        let on = |bus: usize| Vec::from_iter((0..chips.len()).filter(|chip| bus_of[*chip] == bus));
        let by_load = (0..settings.bus.len())
            .map(|bus| (on(bus).iter().map(|chip| loads[*chip]).sum::<u64>(), bus));
        let ((most, from), (least, to)) = (by_load.clone().max()?, by_load.min()?);
        let there = on(to);
        let fits = on(from)
            .into_iter()
            .filter(|chip| there.iter().all(|other| chips[*other].address != chips[*chip].address));
        let best = fits.map(|chip| ((most - loads[chip]).max(least + loads[chip]), chip)).min();
        match best.filter(|(load, _)| (*load as f64) < most as f64 * (1.0 - LEAST_GAIN)) {
            Some((_, chip)) => bus_of[chip] = to,
            None => break,
        }
    }
    let mut moves = Vec::new();
    for (chip, bus) in chips.iter().zip(bus_of).filter(|(chip, bus)| chip.bus != *bus) {
        settings.chip[chip.index].bus.clone_from(&config.settings.bus[bus].name);
        moves.push(format!("chip {:?} to bus {:?}", chip.name(), config.settings.bus[bus].name));
    }
    (!moves.is_empty()).then(|| (format!("moving {}", moves.join(", ")), settings))
}
