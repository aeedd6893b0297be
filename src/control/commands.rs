//! Commands for the light and for the chips. Those that wait for a disk or a bus say so.

use std::ops::Range;
use std::path::Path;
use std::time::{Duration, Instant};

use serde::Serialize;
use utoipa::ToSchema;

use super::requests::seconds;
use super::{
    Breathe, Controller, Identify, Live, Manual, MasterChange, Recall, Refusal, Release, Scan,
};
use crate::base::fields::{Fault, Faults, Field};
use crate::base::units::level_to_byte;
use crate::chips::{ChipError, Diagnosis};
use crate::compose::{Look, Master, Scene};
use crate::config::{check_name, is_i2c_device};
use crate::output::selftest::{Progress, Report, SelfTest};
use crate::output::{self, Adapter, BreathingStatus, ChipId, Device, Found, RunningChip, Wire};

const MAX_SCENES: usize = 100;
const IDENTIFY_SECONDS: f64 = 5.0;

#[derive(Debug, Serialize, ToSchema)]
pub struct MasterReply {
    #[serde(flatten)]
    pub master: Master,
    /// Why the change, which is in force, will not outlast a restart.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub save_error: Option<String>,
}

#[derive(Debug, Serialize, ToSchema)]
#[schema(examples(json!({"name": "roof", "simulated": false, "depth": 8, "pixels": [[255, 0, 0], [0, 0, 0]]})))]
pub struct ChipPixels {
    pub name: String,
    /// The levels were decoded by the simulator. For a real chip they are what was last sent.
    pub simulated: bool,
    pub depth: u8,
    /// Each pixel as R, G, B (and W), or as W alone.
    pub pixels: Vec<Vec<u16>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct SceneInfo {
    pub name: String,
    pub chips: Vec<String>,
}

impl SceneInfo {
    pub(super) fn new(name: &str, scene: &Scene) -> Self {
        Self { name: name.to_owned(), chips: scene.keys().cloned().collect() }
    }
}

/// An I2C device of this machine.
#[derive(Debug, Serialize, ToSchema)]
pub struct AdapterInfo {
    pub device: String,
    pub name: Option<String>,
    /// From the device tree.
    pub speed_hz: Option<u32>,
}

impl AdapterInfo {
    pub fn all() -> Vec<Self> {
        let describe = |device: &Path| {
            let Adapter { name, device_tree_hz, .. } = Adapter::of(device, output::SYSFS.as_ref());
            Self { device: device.display().to_string(), name, speed_hz: device_tree_hz }
        };
        output::i2c_devices().iter().map(|device| describe(device)).collect()
    }
}

impl Live {
    fn chip(&self, name: &str) -> Result<usize, Refusal> {
        let found = self.hardware.chips.iter().position(|chip| chip.setup.name() == name);
        found.ok_or_else(|| Refusal::NotFound(format!("there is no chip named {name:?}")))
    }

    /// Changes the chip of this name, or with `None` every chip; or else none at all.
    fn set_manual(
        &mut self,
        name: Option<&str>,
        span: impl Fn(usize) -> Result<Range<usize>, Vec<Fault>>,
        (look, fade): (Option<Look>, Duration),
        now: Instant,
    ) -> Result<(), Refusal> {
        let chips = name.map_or(Ok(0..self.hardware.chips.len()), |name| {
            self.chip(name).map(|chip| chip..chip + 1)
        })?;
        let stages = &mut self.engine.stages_mut(now)[chips];
        let spans = stages
            .iter()
            .map(|stage| span(stage.canvas().pixels))
            .collect::<Result<Vec<_>, _>>()?;
        stages
            .iter_mut()
            .zip(spans)
            .for_each(|(stage, pixels)| stage.set_manual(pixels, look.clone(), fade, now));
        self.scene = None;
        Ok(())
    }
}

fn no_scene(name: &str) -> Refusal {
    Refusal::NotFound(format!("there is no scene named {name:?}"))
}

impl Controller {
    fn chip(&self, name: &str) -> Result<RunningChip, Refusal> {
        let live = self.live.lock();
        Ok(live.hardware.chips[live.chip(name)?].clone())
    }

    pub fn master(&self) -> Master {
        self.live.lock().engine.master()
    }

    /// Acts at once. [`Controller::save_master`] makes it last.
    pub fn set_master(&self, change: &MasterChange) -> Result<(), Refusal> {
        self.command(|live, _| {
            live.engine.set_master(change.applied_to(live.engine.master())?);
            Ok(())
        })
    }

    /// Waits for the disk.
    pub fn save_master(&self) -> MasterReply {
        let store = self.store.lock();
        let master = self.master();
        MasterReply {
            master,
            save_error: self.saved(store.save_master(master)).err().map(|error| error.to_string()),
        }
    }

    pub fn set_manual(&self, chip: Option<&str>, manual: &Manual) -> Result<(), Refusal> {
        let change =
            (Some(manual.look(Instant::now())?), seconds("fade_seconds", manual.fade_seconds)?);
        self.command(|live, now| live.set_manual(chip, |all| manual.span(all), change, now))
    }

    pub fn release(&self, chip: Option<&str>, release: &Release) -> Result<(), Refusal> {
        let fade = seconds("fade_seconds", release.fade_seconds)?;
        self.command(|live, now| live.set_manual(chip, |all| release.span(all), (None, fade), now))
    }

    pub fn identify(&self, chip: &str, identify: &Identify) -> Result<(), Refusal> {
        let time = seconds("seconds", identify.seconds.or(Some(IDENTIFY_SECONDS)))?;
        self.command(|live, now| {
            live.chip(chip).map(|chip| live.engine.stages_mut(now)[chip].identify(now..now + time))
        })
    }

    pub fn pixels(&self, chip: &str, depth: u8) -> Result<ChipPixels, Refusal> {
        if !matches!(depth, 8 | 16) {
            return Err(vec![Fault::new(
                Field::named("depth"),
                format!("there is no depth of {depth} bits"),
                "use 8 or 16",
            )]
            .into());
        }
        let chip = self.chip(chip)?;
        let scaled = |level: &u16| if depth == 8 { level_to_byte(*level).into() } else { *level };
        let pixels = chip
            .lit()
            .chunks(chip.setup.order.colors())
            .map(|pixel| pixel.iter().map(scaled).collect())
            .collect();
        Ok(ChipPixels {
            name: chip.setup.name().to_owned(),
            simulated: chip.is_simulated(),
            depth,
            pixels,
        })
    }

    pub fn scenes(&self) -> Vec<SceneInfo> {
        self.live
            .lock()
            .engine
            .scenes()
            .iter()
            .map(|(name, scene)| SceneInfo::new(name, scene))
            .collect()
    }

    /// Waits for the disk.
    pub fn capture_scene(&self, name: &str) -> Result<SceneInfo, Refusal> {
        let mut faults = Faults::default();
        check_name(Field::named("name"), name, &mut faults);
        faults.or(Some(()))?;
        let mut store = self.store.lock();
        let scene = self.with_engine(|engine, now| {
            (engine.scenes().len() < MAX_SCENES || engine.scenes().contains_key(name))
                .then(|| engine.capture(now))
        });
        let scene = scene.ok_or_else(|| {
            Refusal::Conflict(format!("there are {MAX_SCENES} scenes already: delete one first"))
        })?;
        self.saved(store.save_scene(name, &scene))?;
        let info = SceneInfo::new(name, &scene);
        self.command(|live, now| live.engine.set_scene(name, Some(scene), now));
        Ok(info)
    }

    pub fn recall_scene(&self, name: &str, recall: &Recall) -> Result<(), Refusal> {
        let fade = seconds("fade_seconds", recall.fade_seconds)?;
        self.command(|live, now| {
            live.engine.scenes().get(name).ok_or_else(|| no_scene(name))?;
            let recalled =
                live.engine.recall(name, fade, now).then(|| live.scene = Some(name.to_owned()));
            recalled.ok_or_else(|| {
                Refusal::Conflict(format!("scene {name:?} has none of the present chips"))
            })
        })
    }

    /// Waits for the disk.
    pub fn delete_scene(&self, name: &str) -> Result<(), Refusal> {
        let mut store = self.store.lock();
        if !self.live.lock().engine.scenes().contains_key(name) {
            return Err(no_scene(name));
        }
        self.saved(store.delete_scene(name))?;
        self.command(|live, now| {
            live.engine.set_scene(name, None, now);
            live.scene.take_if(|scene| scene == name);
        });
        Ok(())
    }

    fn ask_wire<T: Send + 'static>(
        &self,
        chip: &str,
        work: impl FnOnce(&mut Wire, ChipId) -> T + Send + 'static,
    ) -> Result<T, Refusal> {
        let answer = self.chip(chip)?.ask(work);
        self.note_change();
        answer
            .ok_or_else(|| Refusal::Conflict(format!("the bus of chip {chip:?} is busy or stuck")))
    }

    /// Waits for the bus.
    pub fn diagnose(&self, chip: &str) -> Result<Diagnosis, Refusal> {
        self.ask_wire(chip, Wire::diagnose)?.map_err(|error| chip_refusal(chip, &error))
    }

    /// Waits for the bus.
    pub fn reset(&self, chip: &str) -> Result<(), Refusal> {
        self.ask_wire(chip, Wire::reset)?.map_err(|error| chip_refusal(chip, &error))
    }

    pub fn breathing(&self, chip: &str) -> Result<BreathingStatus, Refusal> {
        let breathing = self.chip(chip)?.state.lock().breathing.clone();
        breathing.ok_or_else(|| chip_refusal(chip, &ChipError::Unsupported("breathe")))
    }

    /// Waits for the bus.
    pub fn set_breathing(
        &self,
        chip: &str,
        Breathe { profiles }: Breathe,
    ) -> Result<BreathingStatus, Refusal> {
        self.ask_wire(chip, |wire, id| wire.set_breathing(id, profiles))??;
        self.breathing(chip)
    }

    /// Waits for the buses.
    pub fn self_test(&self, visible: bool) -> Result<Report, Refusal> {
        match &mut *self.selftest.lock() {
            Some(_) => return Err(Refusal::Conflict("a self-test is already running".into())),
            none => *none = Some(Progress::default()),
        }
        let (config, hardware) =
            self.with_live(|live, _| (live.engine.config().clone(), live.hardware.clone()));
        let tell = |progress| {
            *self.selftest.lock() = progress;
            self.note_change();
        };
        let report =
            SelfTest::on_wires(&config, &hardware, visible).run(|progress| tell(Some(progress)));
        tell(None);
        Ok(report)
    }

    /// Waits for the bus.
    pub fn scan(&self, scan: &Scan) -> Result<Vec<Found>, Refusal> {
        let hardware = self.hardware();
        let is_same = |one: &str, other: &str| {
            one == other
                || Path::new(one).canonicalize().is_ok_and(|one| {
                    Path::new(other).canonicalize().is_ok_and(|other| one == other)
                })
        };
        let fault = |key, cause: &str| {
            Refusal::from(vec![Fault::new(
                Field::named(key),
                cause,
                "give a `bus` by name, or a `device` like \"/dev/i2c-1\"",
            )])
        };
        let bus = match (&scan.bus, &scan.device) {
            (Some(name), None) => Some(
                hardware
                    .buses
                    .iter()
                    .position(|bus| bus.wiring.settings.name == *name)
                    .ok_or_else(|| fault("bus", "there is no such bus"))?,
            ),
            (None, Some(path)) if is_i2c_device(path) => {
                hardware.buses.iter().position(|bus| is_same(path, &bus.wiring.settings.device))
            }
            (None, Some(_)) => return Err(fault("device", "this is not an I2C device")),
            _ => return Err(fault("bus", "exactly one of `bus` and `device` is needed")),
        };
        let device = bus.map_or_else(
            || Device::linux(scan.device.as_deref().unwrap_or_default()),
            |bus| hardware.buses[bus].device.clone(),
        );
        let running = hardware
            .chips
            .iter()
            .filter(|chip| Some(chip.setup.bus) == bus && chip.state.lock().online);
        let running: Vec<_> = running.map(|chip| &*chip.setup).collect();
        output::scan(&device, &running, scan.ask_id)
            .map_err(|error| Refusal::Conflict(error.to_string()))
    }
}

fn chip_refusal(chip: &str, error: &ChipError) -> Refusal {
    Refusal::Conflict(format!("chip {chip:?}: {error}"))
}
