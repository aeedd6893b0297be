//! Starts the commands that need a bus. Whoever does the work sends the answer.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::command::ChipCommand;
use super::controller::Controller;
use super::message::{Answer, Outcome, Responder};
use super::refusal::Refusal;
use super::requests::Scan;
use crate::base::fields::{Fault, Field};
use crate::config::is_i2c_device;
use crate::output::selftest::{Progress, SelfTest};
use crate::output::{self, Device, Hardware};

const MAX_SCANS: usize = 32;

fn refuse(responder: Responder, refusal: Refusal) {
    _ = responder.send(Err(refusal));
}

pub fn ask_chip(
    controller: &Arc<Controller>,
    name: String,
    command: ChipCommand,
    responder: Responder,
) {
    let chip = match controller.snapshot().chip(&name) {
        Ok(chip) => chip.clone(),
        Err(refusal) => return refuse(responder, refusal),
    };
    // A job that waits on a hung wire must not keep the server alive.
    let (controller, state) = (Arc::downgrade(controller), chip.state.clone());
    chip.submit(move |wire, id| {
        let refusal = |error| Refusal::by_chip(&name, &error);
        let outcome = match command {
            ChipCommand::Diagnose => wire.diagnose(id).map(Answer::Diagnosis).map_err(refusal),
            ChipCommand::Reset => wire.reset(id).map(|()| Answer::Done).map_err(refusal),
            ChipCommand::Breathing(breathe) => {
                wire.set_breathing(id, breathe.profiles).map_err(Refusal::from).and_then(|()| {
                    state
                        .lock()
                        .breathing
                        .clone()
                        .map(Answer::Breathing)
                        .ok_or_else(|| Refusal::cannot_breathe(&name))
                })
            }
        };
        controller.upgrade().inspect(|controller| controller.note_change());
        _ = responder.send(outcome);
    });
}

/// If no thread can be had, the work is dropped undone.
fn on_own_thread(
    name: &str,
    responder: Responder,
    work: impl FnOnce() -> Outcome + Send + 'static,
) -> bool {
    std::thread::Builder::new().name(name.into()).spawn(move || _ = responder.send(work())).is_ok()
}

pub fn start_self_test(controller: &Arc<Controller>, visible: bool, responder: Responder) {
    match &mut *controller.selftest.lock() {
        Some(_) => {
            return refuse(responder, Refusal::Conflict("a self-test is already running".into()));
        }
        none => *none = Some(Progress::default()),
    }
    let (snapshot, shared) = (controller.snapshot(), controller.clone());
    let started = on_own_thread("selftest", responder, move || {
        let tell = |progress| {
            *shared.selftest.lock() = progress;
            shared.note_change();
        };
        let (watched, was_dark) = (shared.clone(), snapshot.layers.master().is_dark());
        let is_called_off = Arc::new(move || {
            watched.is_stopping.load(Ordering::Relaxed)
                || (!was_dark && watched.snapshot().layers.master().is_dark())
        });
        let report =
            SelfTest::on_wires(&snapshot.config, &snapshot.hardware, visible, is_called_off)
                .run(|progress| tell(Some(progress)));
        tell(None);
        Ok(Answer::SelfTest(report))
    });
    controller.selftest.lock().take_if(|_| !started);
}

/// Each scan under way holds a clone.
#[derive(Default)]
pub struct Scans(Arc<()>);

impl Scans {
    pub fn start(&self, controller: &Controller, request: Scan, responder: Responder) {
        if Arc::strong_count(&self.0) > MAX_SCANS {
            return refuse(
                responder,
                Refusal::Conflict(format!("{MAX_SCANS} scans are running already")),
            );
        }
        let (hardware, place) = (controller.snapshot().hardware.clone(), self.0.clone());
        on_own_thread("scan", responder, move || {
            let _place = place;
            scan(&hardware, &request)
        });
    }
}

fn scan(hardware: &Hardware, request: &Scan) -> Outcome {
    let fault = |key, cause: &str| {
        let remedy = "give a `bus` by name, or a `device` like \"/dev/i2c-1\"";
        Refusal::from(vec![Fault::new(Field::named(key), cause, remedy)])
    };
    let device = match (&request.bus, &request.device) {
        (Some(name), None) => {
            let bus = hardware.buses.iter().find(|bus| bus.wiring.settings.name == *name);
            bus.ok_or_else(|| fault("bus", "there is no such bus"))?.device.clone()
        }
        (None, Some(path)) if is_i2c_device(path) => Device::linux(path),
        (None, Some(_)) => return Err(fault("device", "this is not an I2C device")),
        _ => return Err(fault("bus", "exactly one of `bus` and `device` is needed")),
    };
    let is_on_it =
        |chip: &&output::RunningChip| hardware.buses[chip.setup.bus].device.is_same_bus(&device);
    let running = hardware.chips.iter().filter(is_on_it).filter(|chip| chip.state.lock().online);
    let running = Vec::from_iter(running.map(|chip| &*chip.setup));
    output::scan(&device, &running, request.ask_id)
        .map(Answer::Scan)
        .map_err(|error| Refusal::Conflict(error.to_string()))
}
