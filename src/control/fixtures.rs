//! The consoles' fixtures, as users and RDM are told of them.

use std::collections::BTreeMap;
use std::time::Instant;

use serde::Serialize;
use utoipa::ToSchema;

use super::controller::{Controller, Snapshot};
use crate::base::units::Universe;
use crate::compose::{Layers, SourceFrame, chart};
use crate::config::settings::FixtureMode;
use crate::config::{Config, FixtureSetup};
use crate::input::merge::Presence;
use crate::input::{Hint, HintKind, fastest_strobe};
use crate::input::{Reading, rdm};
use crate::output::{BusWiring, Hardware};

#[derive(Debug, Serialize, ToSchema)]
pub struct FixtureStatus {
    pub label: String,
    /// With neither a `zone` nor a `chip`, it is for everything.
    pub zone: Option<String>,
    pub chip: Option<String>,
    pub universe: Universe,
    pub channel: usize,
    pub mode: FixtureMode,
    /// Unless RDM is off, or Art-Net cannot reach its universe.
    pub uid: Option<String>,
    pub console: ConsoleState,
    /// Its levels keep its pixels dark.
    pub holds_dark: bool,
    /// What a fade of all its pixels gets, calculated from the clock.
    pub fade_fps: f64,
    pub max_strobe_hz: f64,
    pub channels: Vec<ChannelStatus>,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum ConsoleState {
    /// So the fixture changes nothing.
    NeverHeard,
    Live,
    Lost,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct ChannelStatus {
    pub name: &'static str,
    /// `null` until a console has spoken, as is the meaning.
    pub level: Option<u8>,
    pub meaning: Option<String>,
}

/// By the fixtures' keys.
pub fn full_change_fps(config: &Config, hardware: &Hardware) -> BTreeMap<String, f64> {
    let wirings = Vec::from_iter(hardware.buses.iter().map(|bus| bus.wiring.clone()));
    let fixtures = config.installation.fixtures.iter();
    fixtures
        .map(|fixture| (fixture.key.clone(), BusWiring::full_change_fps(&wirings, config, fixture)))
        .collect()
}

pub(super) fn hint_about_fixtures(layers: &Layers, source: &SourceFrame) -> Option<Hint> {
    let FixtureSetup { settings, target, .. } =
        &*layers.fixtures().iter().find(|fixture| layers.is_held_dark_by(fixture, source))?.setup;
    let remedy = match settings.mode {
        _ if !source.console.is_live(settings.universe) => {
            "That console has gone: bring it back, or change `on_loss`"
        }
        FixtureMode::Dimmer => "Raise that fixture's dimmer on the console",
        _ => "Raise that fixture's dimmer and its colour on the console",
    };
    let message = format!(
        "A console holds {target} dark, through the fixture at universe {}, channel {}. {remedy}.",
        settings.universe, settings.channel,
    );
    Some(Hint::new(HintKind::Fixture, message))
}

impl Controller {
    pub fn fixtures(&self) -> Vec<FixtureStatus> {
        let (snapshot, source) = (self.snapshot(), self.newest_source());
        let Snapshot { config, layers, .. } = &*snapshot;
        let (uids, rates) = (
            rdm::uids(config, self.input.shared.board),
            self.input.shared.full_change_fps.lock().clone(),
        );
        let rounded = |value: f64| (value * 100.0).round() / 100.0;
        let all = layers.fixtures().iter().zip(uids).map(|(fixture, uid)| {
            let (setup, settings) = (&fixture.setup, &fixture.setup.settings);
            let (heard, fps) = (
                source.console.get(settings.universe).filter(|heard| heard.has_heard_dmx),
                rates.get(&setup.key).copied().unwrap_or(0.0),
            );
            let levels = heard.map(|heard| setup.levels(&heard.slots));
            let channels = settings.mode.channels().iter().map(|channel| ChannelStatus {
                name: channel.name(),
                level: levels.map(|levels| levels.of(*channel)),
                meaning: levels.map(|levels| chart::meaning(*channel, levels, fastest_strobe(fps))),
            });
            FixtureStatus {
                label: setup.label().into(),
                zone: settings.zone.clone(),
                chip: settings.chip.clone(),
                universe: settings.universe,
                channel: settings.channel,
                mode: settings.mode,
                uid: rdm::port_of(config, setup).map(|_| uid.to_string()),
                console: match heard.map(|heard| heard.presence) {
                    Some(Presence::Live) => ConsoleState::Live,
                    Some(Presence::Lost(_)) => ConsoleState::Lost,
                    _ => ConsoleState::NeverHeard,
                },
                holds_dark: layers.is_held_dark_by(fixture, &source),
                fade_fps: rounded(fps),
                max_strobe_hz: rounded(fastest_strobe(fps)),
                channels: channels.collect(),
            }
        });
        all.collect()
    }

    /// For RDM's sensors, from what the LEDs hold. The frame rate is that of the slowest wire in use.
    pub fn take_readings(&self) {
        let (snapshot, now) = (self.snapshot(), Instant::now());
        let Snapshot { config, hardware, .. } = &*snapshot;
        let mut lit = BTreeMap::new();
        let readings = config.rdm_fixtures().iter().map(|fixture| {
            let (mut milliamps, mut fps) = (0.0, None::<f64>);
            for (place, pixels) in fixture.pieces.clone() {
                let (chip, setup) = (&hardware.chips[place], &hardware.chips[place].setup);
                let (levels, pace) = lit
                    .entry(place)
                    .or_insert_with(|| (chip.lit(), hardware.buses[setup.bus].pace(now).fps));
                let (power, colors) = (setup.description.power, setup.order.colors());
                milliamps += power.steps(&levels[pixels.start * colors..pixels.end * colors])
                    as f64
                    * power.step_milliamps()
                    + power.idle_milliamps * pixels.len() as f64 / setup.pixels() as f64;
                fps = fps.into_iter().chain((*pace > 0.0).then_some(*pace)).reduce(f64::min);
            }
            (fixture.key.clone(), Reading { milliamps, fps: fps.unwrap_or(0.0) })
        });
        let readings = readings.collect();
        *self.input.shared.readings.lock() = readings;
    }
}
