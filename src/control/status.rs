//! The whole installation, as users are told of it.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering;
use std::time::Instant;

use serde::Serialize;
use utoipa::ToSchema;

use super::configure::etag;
use super::controller::Controller;
use super::fixtures::{FixtureStatus, hint_about_fixtures};
use super::message::SceneInfo;
use super::player_status::PlayerStatus;
use super::timed::Scheduled;
use super::triggers::TriggerStatus;
use super::ways_in::{MqttStatus, OscStatus};
use super::zones::{SupplyStatus, ZoneStatus};
use crate::base::units::{Address, ColorOrder, Led};
use crate::chips::catalog::ChipModel;
use crate::chips::{Diagnosis, Grid};
use crate::compose::{ControlledBy, Frame, Layers, Master, Pattern, Picture, SourceFrame, Target};
use crate::config::settings::Schedule;
use crate::config::{Config, Installation};
use crate::input::protocol::Protocol;
use crate::input::{Hint, HintKind, Sources};
use crate::output::schedule::WireModel;
use crate::output::selftest::Progress;
use crate::output::{
    BreathingStatus, DEAF_WHILE_RENDERING, Outlook, Pace, RunningBus, RunningChip,
};

use crate::show::{MultiSyncStatus, RecorderStatus};

/// A wire this busy is what holds the frame rate down.
const SATURATED: f64 = 0.9;

#[derive(Debug, Serialize, ToSchema)]
pub struct Status {
    pub version: &'static str,
    pub config: ConfigStatus,
    pub master: Master,
    /// Above this master brightness, current limits keep the present picture from getting brighter.
    pub master_limited_above: Option<f64>,
    /// The scene last recalled, until manual control changes.
    pub scene: Option<String>,
    pub scenes: Vec<SceneInfo>,
    /// What is wrong with the machine or the wiring, each with its remedy.
    pub warnings: Vec<String>,
    pub chips: Vec<ChipStatus>,
    pub zones: Vec<ZoneStatus>,
    pub supplies: Vec<SupplyStatus>,
    pub fixtures: Vec<FixtureStatus>,
    /// In the config's order.
    pub triggers: Vec<TriggerStatus>,
    /// While it is enabled.
    pub osc: Option<OscStatus>,
    /// While it has a URL.
    pub mqtt: Option<MqttStatus>,
    /// The commands that wait for their `at`.
    pub scheduled: Vec<Scheduled>,
    pub buses: Vec<BusStatus>,
    pub delay: DelayStatus,
    pub player: PlayerStatus,
    pub recorder: RecorderStatus,
    pub multisync: MultiSyncStatus,
    pub inputs: Vec<InputStatus>,
    /// How far a self-test has come, while one is running.
    pub selftest: Option<Progress>,
    #[serde(flatten)]
    pub sources: Sources,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct ConfigStatus {
    pub etag: String,
    /// Where it is saved.
    pub path: Option<String>,
    /// Whether that file is there. The demo has none until the first save.
    pub exists: bool,
    /// Settings that have changed and wait for a restart.
    pub restart_needed: Vec<String>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct DelayStatus {
    /// As configured.
    pub delay_ms: u32,
    /// The most that any bus is advised.
    pub advised_delay_ms: u32,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct ChipStatus {
    pub name: String,
    pub online: bool,
    /// Why it is offline.
    pub error: Option<String>,
    pub warning: Option<String>,
    pub simulated: bool,
    pub bus: String,
    pub model: ChipModel,
    pub address: Address,
    pub pixels: usize,
    pub color_order: ColorOrder,
    pub matrix: Option<MatrixStatus>,
    pub control: ControlledBy,
    /// One that shows on it.
    pub pattern: Option<Pattern>,
    pub identifying: bool,
    /// An estimate for the picture that it is to show.
    pub milliamps: u32,
    /// With every LED at full and no limit.
    pub worst_milliamps: u32,
    pub max_milliamps: Option<u32>,
    /// The picture is dimmed to fit `max_milliamps`, or its supply.
    pub limited: bool,
    /// Transfers that failed while it was online.
    pub errors: u64,
    /// Times that it was found to hold something else than it was sent.
    pub repairs: u64,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct MatrixStatus {
    pub grid: Grid,
    /// The LED behind each level of its pixels, in the order R, G, B, W.
    pub leds: Vec<Led>,
    /// The last one that was run.
    pub diagnosis: Option<Diagnosis>,
    /// For models that can breathe.
    pub breathing: Option<BreathingStatus>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct BusStatus {
    pub name: String,
    pub device: String,
    pub simulated: bool,
    /// Buses with the same wire are channels of a multiplexer, and share the figures below.
    pub wire: String,
    pub speed_hz: Option<u32>,
    pub schedule: Schedule,
    pub lockstep: bool,
    pub max_fps: Option<f64>,
    /// As configured, or as the adapter is known to need.
    pub max_write: Option<usize>,
    #[serde(flatten)]
    pub pace: Pace,
    /// All the time that the wire has spent on frames.
    pub busy_seconds: f64,
    #[serde(flatten)]
    pub outlook: Outlook,
    /// The `delay_ms` that lets the wire land even a change of all its LEDs on time.
    pub advised_delay_ms: u32,
    /// Given while the wire is what limits the frame rate.
    pub advice: Option<String>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct InputStatus {
    pub protocol: Protocol,
    pub listen: String,
    /// Datagrams that were acted on.
    pub packets: u64,
    /// Datagrams that changed nothing, by reason.
    pub dropped: BTreeMap<String, u64>,
    /// Datagrams for which the kernel's buffer had no room.
    pub kernel_drops: u64,
}

impl ChipStatus {
    fn of(
        chip: &RunningChip,
        picture: &Picture,
        layers: &Layers,
        source: &SourceFrame,
        now: Instant,
    ) -> Self {
        let (setup, state) = (&chip.setup, chip.state.lock());
        let target = Target::Chip(setup.name().to_owned());
        let matrix = setup.settings.model.grid.map(|grid| MatrixStatus {
            grid,
            leds: setup.description.wiring.iter().map(|led| grid.led(usize::from(*led))).collect(),
            diagnosis: state.diagnosis.clone(),
            breathing: state.breathing.clone(),
        });
        Self {
            name: setup.name().to_owned(),
            online: state.online,
            error: state.error.clone(),
            warning: state.warning.clone().or_else(|| {
                state.is_deaf_while_rendering.then(|| format!("it {DEAF_WHILE_RENDERING}"))
            }),
            simulated: chip.is_simulated(),
            bus: setup.settings.bus.clone(),
            model: setup.settings.model,
            address: setup.address,
            pixels: setup.pixels(),
            color_order: setup.order,
            matrix,
            control: layers.controlled_by(&target, source),
            pattern: layers.pattern_on(&target, source),
            identifying: layers.identifying_since(&target, now).is_some(),
            milliamps: setup.description.power.milliamps(&picture.levels).round() as u32,
            worst_milliamps: setup.description.power.worst_milliamps(setup.levels()).round() as u32,
            max_milliamps: setup.settings.max_milliamps,
            limited: picture.share_left() < 1.0,
            errors: state.errors,
            repairs: state.repairs,
        }
    }
}

impl BusStatus {
    fn of(bus: &RunningBus, config: &Config, now: Instant) -> Self {
        let pace = bus.pace(now);
        let busy = bus.wire.meter.lock().busy;
        // A measured clock is rounded, so that the outlook holds still.
        let measured = pace
            .measured_hz
            .filter(|_| bus.simulated().is_none())
            .map(|hz| ((hz + 25_000) / 50_000 * 50_000).max(50_000));
        let outlook = bus.wiring.outlook(config, &WireModel::new(bus.wiring.hz.or(measured)));
        let advice = (pace.load >= SATURATED && outlook.capacity.share_at_25_fps < 1.0).then(|| {
            let adaptive = (bus.wiring.settings.schedule == Schedule::Exact).then(|| "`schedule = \"adaptive\"` keeps the motion fluid".to_owned());
            let remedies: Vec<_> = outlook.alternatives.iter().map(ToString::to_string).chain(adaptive).collect();
            let share = outlook.capacity.share_at_25_fps * 100.0;
            format!("The wire is the limit: at 25 fps, {share:.0}% of its pixels may change. When all do: {}.", remedies.join("; "))
        });
        Self {
            name: bus.wiring.settings.name.clone(),
            device: bus.wiring.settings.device.clone(),
            simulated: bus.simulated().is_some(),
            wire: bus.wiring.adapter.wire.clone(),
            speed_hz: bus.wiring.hz,
            schedule: bus.wiring.settings.schedule,
            lockstep: bus.wiring.settings.lockstep || bus.wiring.lockstep,
            max_fps: bus.wiring.settings.max_fps,
            max_write: bus.wiring.max_write,
            pace,
            busy_seconds: busy.as_secs_f64(),
            advised_delay_ms: bus.advised_delay_ms(config),
            outlook,
            advice,
        }
    }
}

/// Why the console is hidden, where the layers are the cause.
pub fn hints_about(layers: &Layers, source: &SourceFrame) -> Vec<Hint> {
    let dark = layers.master().is_dark().then(|| {
        Hint::new(
            HintKind::Master,
            "Everything is dark because blackout is on or the master is at zero.".into(),
        )
    });
    let mut chips = layers.installation().chips.iter();
    let hidden = chips.find(|chip| {
        let chip = Target::Chip(chip.name().to_owned());
        layers.controlled_by(&chip, source) == ControlledBy::Manual
            && layers.hears_console(&chip, &source.console)
    });
    let manual = hidden.map(|chip| Hint::new(HintKind::Manual, format!("Chip {:?} is under manual control, which hides the console. Release it to see the console again.", chip.name())));
    let mut zones = layers.installation().zones.iter();
    let dimmed = zones.find(|zone| layers.dimmer(&zone.name) == 0.0).map(|zone| {
        Hint::new(
            HintKind::Dimmer,
            format!("Zone {:?} is dark because its dimmer is at zero.", zone.name),
        )
    });
    dark.into_iter()
        .chain(dimmed)
        .chain(hint_about_fixtures(layers, source))
        .chain(manual)
        .collect()
}

impl Controller {
    /// It takes no lock that a wire, a disk or a command holds.
    pub fn status(&self) -> Status {
        let (report, kernel_drops) = (self.input.report(), self.sockets.kernel_drops());
        let (snapshot, now) = (self.snapshot(), Instant::now());
        let (config, layers, hardware) = (&snapshot.config, &snapshot.layers, &snapshot.hardware);
        let frame = self.feeds.under(layers.clone()).frame_at(now, &Frame::empty(now));
        let source = &self.newest_source();
        let chips = hardware.chips.iter().zip(&frame.pictures);
        let inputs =
            Protocol::ALL.into_iter().zip(&report.counts).filter_map(|(protocol, counts)| {
                Some(InputStatus {
                    protocol,
                    listen: self.sockets.listen(protocol)?.address.to_string(),
                    packets: counts.accepted,
                    dropped: counts
                        .dropped
                        .iter()
                        .map(|(reason, count)| (reason.key().to_owned(), *count))
                        .collect(),
                    kernel_drops: kernel_drops[protocol as usize],
                })
            });
        let buses =
            Vec::from_iter(hardware.buses.iter().map(|bus| BusStatus::of(bus, config, now)));
        let triggers = self.triggers.lock().status();
        let osc = self.osc.lock().clone();
        let mqtt = self.mqtt.lock().clone();
        let scheduled = self.timed.lock().list();
        Status {
            version: env!("CARGO_PKG_VERSION"),
            config: ConfigStatus {
                etag: etag(config),
                path: self.config_path(),
                exists: self.file_exists.load(Ordering::Relaxed),
                restart_needed: self.restart_needed(&config.settings),
            },
            master: layers.master(),
            master_limited_above: self.master_limited_above(layers, &frame, now),
            scene: snapshot.recalled.clone(),
            scenes: self.scenes(),
            warnings: self.warnings(),
            chips: chips
                .map(|(chip, picture)| ChipStatus::of(chip, picture, layers, source, now))
                .collect(),
            zones: config
                .installation
                .zones
                .iter()
                .map(|zone| ZoneStatus::of(zone, layers, source, now))
                .collect(),
            supplies: config
                .installation
                .supplies
                .iter()
                .map(|supply| SupplyStatus::of(supply, &frame))
                .collect(),
            delay: DelayStatus {
                delay_ms: config.settings.output.delay_ms,
                advised_delay_ms: buses.iter().map(|bus| bus.advised_delay_ms).max().unwrap_or(0),
            },
            fixtures: self.fixtures(),
            triggers,
            osc,
            mqtt,
            scheduled,
            buses,
            player: self.player(),
            recorder: self.recorder(),
            multisync: self.shows.multisync.lock().clone(),
            inputs: inputs.collect(),
            selftest: self.selftest.lock().clone(),
            sources: self.with_own_hints(&report.sources),
        }
    }

    fn master_limited_above(&self, layers: &Layers, frame: &Frame, now: Instant) -> Option<f64> {
        let Installation { chips, supplies, .. } = &**layers.installation();
        let has_limits =
            !supplies.is_empty() || chips.iter().any(|chip| chip.most_steps().is_some());
        let share = if has_limits && layers.master() != Master::default() {
            let mut at_full = layers.clone();
            at_full.set_master(Master::default(), now);
            self.feeds.under(at_full.into()).frame_at(now, &Frame::empty(now)).limited_above()
        } else {
            frame.limited_above()
        };
        share.map(|share| (share * 100.0).round() / 100.0)
    }

    pub fn sources(&self) -> Sources {
        self.with_own_hints(&self.input.report().sources)
    }

    fn with_own_hints(&self, sources: &Sources) -> Sources {
        let mut sources = sources.clone();
        sources.hints.extend(hints_about(&self.snapshot().layers, &self.newest_source()));
        sources
    }

    pub fn warnings(&self) -> Vec<String> {
        self.look_at_timed();
        let (snapshot, mut warnings) = (self.snapshot(), self.store_warnings.lock().clone());
        warnings.extend(snapshot.config.warnings());
        warnings.extend(self.saver.failures());
        warnings.extend(self.shows.warnings());
        warnings.extend(self.osc.lock().as_ref().and_then(|osc| osc.error.clone()));
        warnings.extend(
            self.mqtt
                .lock()
                .as_ref()
                .and_then(|mqtt| Some(format!("MQTT to {}: {}", mqtt.url, mqtt.error.as_ref()?))),
        );
        let triggers = self.triggers.lock().status().into_iter().zip(1..);
        warnings.extend(triggers.filter_map(|(trigger, number)| {
            Some(format!("trigger {number} has failed: {}", trigger.error?))
        }));
        warnings.extend(self.warnings.lock().values().cloned());
        warnings.extend(snapshot.hardware.warnings(Instant::now()));

        let (universes, settings) =
            (snapshot.layers.patch().universes().len(), &snapshot.config.settings);
        warnings.extend(self.sockets.burst_capacity().filter(|burst| *burst < universes).map(|burst| {
            format!("the receive buffer holds about {burst} packets, and a frame has {universes}; run `sysctl -w net.core.rmem_max=4194304` on the host, then restart")
        }));
        for (key, scene) in [
            ("startup_scene", &settings.output.startup_scene),
            ("loss_scene", &settings.input.loss_scene),
        ] {
            let Some(name) = scene else { continue };
            let is_present = |chip: &String| snapshot.config.installation.chip(chip).is_some();
            let trouble = match snapshot.scenes.get(name) {
                None => "there is no such scene; capture it",
                Some(scene) if scene.keys().any(is_present) => continue,
                Some(_) => "that scene has none of the present chips; capture it again",
            };
            warnings.push(format!("`{key}` names {name:?}, but {trouble} in the panel"));
        }
        warnings
    }
}
