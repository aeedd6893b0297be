//! Everything that can be asked of a running installation, by whichever way it comes.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::requests::{
    Breathe, Capture, DimmerChange, Identify, Manual, MasterChange, Recall, Release, Scan,
    SelfTestRequest,
};
use super::show_requests::ShowCommand;
use crate::base::fields::{Fault, Faults, Field, keyword_enum};
use crate::compose::Target;

#[derive(Debug)]
pub enum Command {
    Light(LightCommand),
    /// For the chip of this name, on its wire.
    Chip(String, ChipCommand),
    Scan(Scan),
    SelfTest(SelfTestRequest),
    Show(ShowCommand),
}

/// These take effect at once.
#[derive(Debug)]
pub enum LightCommand {
    Master(MasterChange),
    /// For the zone of this name.
    Dimmer(String, DimmerChange),
    Manual(Target, Manual),
    Release(Target, Release),
    Identify(Target, Identify),
    CaptureScene(String, Capture),
    RecallScene(String, Recall),
    DeleteScene(String),
}

#[derive(Debug)]
pub enum ChipCommand {
    Diagnose,
    Reset,
    Breathing(Breathe),
}

keyword_enum! {
    Type {
        Master = "master",
        Zone = "zone",
        Manual = "manual",
        Release = "release",
        Identify = "identify",
        CaptureScene = "capture_scene",
        RecallScene = "recall_scene",
        DeleteScene = "delete_scene",
        Diagnose = "diagnose",
        Reset = "reset",
        Breathing = "breathing",
        Scan = "scan",
        SelfTest = "selftest",
        Play = "play",
        Pause = "pause",
        Seek = "seek",
        Stop = "stop",
        StartRecording = "start_recording",
        StopRecording = "stop_recording",
    }
}

impl From<LightCommand> for Command {
    fn from(command: LightCommand) -> Self {
        Self::Light(command)
    }
}

impl From<ShowCommand> for Command {
    fn from(command: ShowCommand) -> Self {
        Self::Show(command)
    }
}

impl Command {
    /// Whether it leaves the hardware and the recorder alone.
    pub fn is_for_light_or_playback(&self) -> bool {
        match self {
            Self::Light(_) => true,
            Self::Show(command) => {
                !matches!(command, ShowCommand::Record(_) | ShowCommand::StopRecording)
            }
            Self::Chip(..) | Self::Scan(_) | Self::SelfTest(_) => false,
        }
    }

    /// Reads a route's body, with a `type` and with the `chip`, `zone` or `scene` that the route has in its path.
    pub fn parse(fields: Map<String, Value>) -> Result<Self, Vec<Fault>> {
        let mut fields = Fields(fields);
        Ok(match fields.take("type")? {
            Type::Master => LightCommand::Master(fields.rest()?).into(),
            Type::Zone => LightCommand::Dimmer(fields.take("zone")?, fields.rest()?).into(),
            Type::Manual => LightCommand::Manual(fields.target()?, fields.rest()?).into(),
            Type::Release => LightCommand::Release(fields.target()?, fields.rest()?).into(),
            Type::Identify => LightCommand::Identify(fields.one_target()?, fields.rest()?).into(),
            Type::CaptureScene => {
                LightCommand::CaptureScene(fields.take("scene")?, fields.rest()?).into()
            }
            Type::RecallScene => {
                LightCommand::RecallScene(fields.take("scene")?, fields.rest()?).into()
            }
            Type::DeleteScene => LightCommand::DeleteScene(fields.only("scene")?).into(),
            Type::Diagnose => Self::Chip(fields.only("chip")?, ChipCommand::Diagnose),
            Type::Reset => Self::Chip(fields.only("chip")?, ChipCommand::Reset),
            Type::Breathing => {
                Self::Chip(fields.take("chip")?, ChipCommand::Breathing(fields.rest()?))
            }
            Type::Scan => Self::Scan(fields.rest()?),
            Type::SelfTest => Self::SelfTest(fields.rest()?),
            Type::Play => ShowCommand::Play(fields.rest()?).into(),
            Type::Pause => fields.rest().map(|Nothing {}| ShowCommand::Pause)?.into(),
            Type::Seek => ShowCommand::Seek(fields.rest()?).into(),
            Type::Stop => fields.rest().map(|Nothing {}| ShowCommand::Stop)?.into(),
            Type::StartRecording => ShowCommand::Record(fields.rest()?).into(),
            Type::StopRecording => {
                fields.rest().map(|Nothing {}| ShowCommand::StopRecording)?.into()
            }
        })
    }
}

struct Fields(Map<String, Value>);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Nothing {}

impl Fields {
    fn take<T: DeserializeOwned>(&mut self, key: &str) -> Result<T, Vec<Fault>> {
        read(&Field::named(key), self.0.remove(key).unwrap_or_default())
    }

    /// With neither a `chip` nor a `zone`, it is every chip.
    fn target(&mut self) -> Result<Target, Vec<Fault>> {
        match (self.take("chip")?, self.take("zone")?) {
            (None, None) => Ok(Target::All),
            (Some(chip), None) => Ok(Target::Chip(chip)),
            (None, Some(zone)) => Ok(Target::Zone(zone)),
            _ => Err(vec![Fault::new(
                Field::named("zone"),
                "`zone` does not go with `chip`",
                "give one of them",
            )]),
        }
    }

    fn one_target(&mut self) -> Result<Target, Vec<Fault>> {
        let missing = || {
            vec![Fault::new(
                Field::named("chip"),
                "`chip` is missing",
                "add `chip` here, or `zone`",
            )]
        };
        Some(self.target()?).filter(|target| *target != Target::All).ok_or_else(missing)
    }

    fn rest<T: DeserializeOwned>(self) -> Result<T, Vec<Fault>> {
        read(&Field::default(), Value::Object(self.0))
    }

    /// For a command that has nothing but this.
    fn only(mut self, key: &str) -> Result<String, Vec<Fault>> {
        let name = self.take(key)?;
        self.rest().map(|Nothing {}| name)
    }
}

fn read<T: DeserializeOwned>(at: &Field, value: Value) -> Result<T, Vec<Fault>> {
    let mut faults = Faults::default();
    let value = faults.read(at, value, &[]);
    faults.or(value)
}
