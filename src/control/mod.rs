//! Applies each [`Command`], publishes a snapshot of the result, and keeps the store. It knows
//! nothing of HTTP.

pub mod scene;
pub mod store;

mod access;
mod backup;
mod command;
mod configure;
mod controller;
mod dispatcher;
mod hardware;
mod lights;
mod message;
mod queries;
mod refusal;
mod renames;
mod requests;
mod saver;
mod status;

#[cfg(test)]
mod tests;

pub use command::{ChipCommand, Command, LightCommand};
pub use configure::{Applied, Change, Checked, etag};
pub use controller::{Controller, Parts, Snapshot, WarningKind};
pub use dispatcher::Dispatcher;
pub use lights::Lights;
pub use message::{Answer, MasterReply, SceneInfo};
pub use queries::{AdapterInfo, ChipPixels, ModelInfo, UniverseLevels};
pub use refusal::Refusal;
pub use requests::{
    Breathe, Identify, Manual, MasterChange, Recall, Release, Scan, SelfTestRequest,
};
#[cfg(test)]
pub use status::hints_about;
pub use status::{BusStatus, ChipStatus, InputStatus, Status};
pub use store::archive::MAX_BACKUP_BYTES;
pub use store::history::EarlierConfig;

// What the answers are made of, for the ways in to describe.
pub use crate::chips::Diagnosis;
pub use crate::compose::Master;
pub use crate::input::Sources;
pub use crate::output::selftest::Report as SelfTestReport;
pub use crate::output::{BreathingStatus, Found};
