//! A snapshot of the whole installation.

use std::collections::BTreeMap;
use std::time::Instant;

use serde::Serialize;
use utoipa::ToSchema;

use super::{Controller, Refusal, SceneInfo, etag};
use crate::base::units::{Address, ColorOrder, Led, SLOTS, Universe};
use crate::chips::catalog::ChipModel;
use crate::chips::{Diagnosis, Grid};
use crate::compose::{Control, Master, StagePicture};
use crate::config::Config;
use crate::config::settings::Schedule;
use crate::engine::{Engine, Hint};
use crate::input::merge::{Announcement, Overflow, UniverseStatus, Unpatched};
use crate::input::protocol::Protocol;
use crate::output::Outlook;
use crate::output::schedule::WireModel;
use crate::output::selftest::Progress;
use crate::output::{BreathingStatus, DEAF_WHILE_RENDERING, Hardware, Pace, RunningChip};

/// A wire this busy is what holds the frame rate down.
const SATURATED: f64 = 0.9;

#[derive(Debug, Serialize, ToSchema)]
pub struct Status {
    pub version: &'static str,
    pub config: ConfigStatus,
    pub master: Master,
    /// The scene last recalled, until manual control changes.
    pub scene: Option<String>,
    pub scenes: Vec<SceneInfo>,
    /// What is wrong with the machine or the wiring, each with its remedy.
    pub warnings: Vec<String>,
    pub chips: Vec<ChipStatus>,
    pub buses: Vec<BusStatus>,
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
pub struct Sources {
    /// Every patched universe.
    pub universes: Vec<UniverseStatus>,
    pub unpatched: Vec<Unpatched>,
    pub announcements: Vec<Announcement>,
    /// Likely reasons for a dark or shifted strip.
    pub hints: Vec<Hint>,
    pub over_limits: Overflow,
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
    pub control: Control,
    pub identifying: bool,
    /// An estimate for the picture that it is to show.
    pub milliamps: u32,
    /// With every LED at full and no limit.
    pub worst_milliamps: u32,
    pub max_milliamps: Option<u32>,
    /// The picture is dimmed to fit `max_milliamps`.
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

#[derive(Debug, Serialize, ToSchema)]
pub struct UniverseLevels {
    #[serde(flatten)]
    pub status: UniverseStatus,
    /// The 512 channels after merging. They hold when the last source goes.
    pub levels: Vec<u16>,
}

impl Sources {
    fn of(engine: &Engine, now: Instant) -> Self {
        let merger = engine.merger();
        Self {
            universes: merger
                .universes()
                .iter()
                .map(|(universe, port)| port.status(*universe))
                .collect(),
            unpatched: merger.unpatched(),
            announcements: merger.announcements(),
            hints: engine.hints(now),
            over_limits: merger.overflow(),
        }
    }
}

impl ChipStatus {
    fn of(
        chip: &RunningChip,
        (picture, control, identifying): (StagePicture, Control, bool),
    ) -> Self {
        let (setup, state) = (&chip.setup, chip.state.lock());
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
            control,
            identifying,
            milliamps: setup.description.power.milliamps(&picture.levels).round() as u32,
            worst_milliamps: setup.description.power.worst_milliamps(setup.levels()).round() as u32,
            max_milliamps: setup.settings.max_milliamps,
            limited: picture.limited,
            errors: state.errors,
            repairs: state.repairs,
        }
    }
}

impl BusStatus {
    fn of(index: usize, hardware: &Hardware, config: &Config, now: Instant) -> Self {
        let bus = &hardware.buses[index];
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
            lockstep: bus.wiring.settings.lockstep,
            max_fps: bus.wiring.settings.max_fps,
            max_write: bus.wiring.max_write,
            pace,
            busy_seconds: busy.as_secs_f64(),
            outlook,
            advice,
        }
    }
}

impl Controller {
    pub fn status(&self) -> Status {
        let now = Instant::now();
        let (scenes, mut live) = (self.scenes(), self.live.lock());
        live.engine.render(now);
        let engine = &live.engine;
        let (config, hardware, scene) =
            (engine.config().clone(), live.hardware.clone(), live.scene.clone());
        let (master, sources, counts) = (
            engine.master(),
            Sources::of(engine, now),
            Protocol::ALL.map(|protocol| engine.counts(protocol)),
        );
        let stages = engine.stages().iter().enumerate();
        let stages: Vec<_> = stages
            .map(|(chip, stage)| {
                (stage.picture().clone(), engine.control(chip), stage.is_identifying())
            })
            .collect();
        drop(live);

        let kernel_drops = self.sockets.kernel_drops();
        let inputs = Protocol::ALL.into_iter().zip(counts).filter_map(|(protocol, counts)| {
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
        Status {
            version: env!("CARGO_PKG_VERSION"),
            config: ConfigStatus {
                etag: etag(&config),
                path: self.config_path(),
                exists: self.file.as_ref().is_some_and(|file| file.path.exists()),
                restart_needed: self.restart_needed(&config.settings),
            },
            master,
            scene,
            scenes,
            warnings: self.warnings(),
            chips: hardware
                .chips
                .iter()
                .zip(stages)
                .map(|(chip, stage)| ChipStatus::of(chip, stage))
                .collect(),
            buses: (0..hardware.buses.len())
                .map(|bus| BusStatus::of(bus, &hardware, &config, now))
                .collect(),
            inputs: inputs.collect(),
            selftest: self.selftest.lock().clone(),
            sources,
        }
    }

    pub fn sources(&self) -> Sources {
        Sources::of(&self.live.lock().engine, Instant::now())
    }

    pub fn universe(&self, universe: Universe) -> Result<UniverseLevels, Refusal> {
        let live = self.live.lock();
        let port = live
            .engine
            .merger()
            .universes()
            .get(&universe)
            .ok_or_else(|| Refusal::NotFound(format!("universe {universe} is not patched")))?;
        Ok(UniverseLevels {
            status: port.status(universe),
            levels: port.output()[..SLOTS].iter().map(|level| (*level).into()).collect(),
        })
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.store_warnings.clone();
        warnings.extend(self.notices.lock().values().cloned());
        warnings.extend(self.hardware().warnings(Instant::now()));

        let burst = self.sockets.burst_capacity();
        let live = self.live.lock();
        let (universes, settings) =
            (live.engine.merger().universes().len(), &live.engine.config().settings);
        warnings.extend(burst.filter(|burst| *burst < universes).map(|burst| {
            format!("the receive buffer holds about {burst} packets, and a frame has {universes}; run `sysctl -w net.core.rmem_max=4194304` on the host, then restart")
        }));
        for (key, scene) in [
            ("startup_scene", &settings.output.startup_scene),
            ("loss_scene", &settings.input.loss_scene),
        ] {
            let missing = scene.as_ref().filter(|scene| !live.engine.scenes().contains_key(*scene));
            warnings.extend(missing.map(|scene| {
                format!(
                    "`{key}` names {scene:?}, but there is no such scene; capture it in the panel"
                )
            }));
        }
        warnings
    }
}
