//! Applies each [`Command`], publishes a snapshot of the result, and keeps the store. It knows
//! nothing of HTTP.

pub mod rehearsal;
pub mod scene;
pub mod store;

mod access;
mod backup;
mod command;
mod configure;
mod controller;
mod demo;
mod dispatcher;
mod effects;
mod feeds;
mod firing;
mod fixtures;
mod hardware;
mod layouts;
mod light_state;
mod lights;
mod message;
mod outlook;
mod player_status;
mod playing;
mod queries;
mod rdm_edits;
mod recording;
mod refusal;
mod renames;
mod requests;
mod saver;
mod show_queries;
mod show_requests;
mod shows;
mod status;
mod syncing;
mod timed;
mod triggers;
mod ways_in;
mod zones;

#[cfg(test)]
mod tests;

pub use command::{ChipCommand, Command, LightCommand};
pub use configure::{Applied, Change, Checked, etag};
pub use controller::{Controller, Parts, Snapshot, WarningKind};
pub use dispatcher::Dispatcher;
pub use effects::{PaletteInfo, Thumbnail};
pub use fixtures::FixtureStatus;
#[cfg(test)]
pub use fixtures::full_change_fps;
pub use layouts::{LayoutInfo, LayoutModel, Places, ShapeRequest};
pub use light_state::LightState;
pub use lights::Lights;
pub use message::{Answer, DimmerReply, MasterReply, Reply, SceneInfo};
pub use outlook::EffectInfo;
pub use player_status::{PlayerState, PlayerStatus};
pub use playing::PlayerThread;
pub use queries::{AdapterInfo, ChipPixels, ModelInfo, UniverseLevels};
pub use rdm_edits::EditPacer;
pub use refusal::Refusal;
pub use requests::{
    Breathe, Capture, DimmerChange, Identify, Manual, MasterChange, Recall, Release, Scan,
    SelfTestRequest,
};
pub use show_queries::{Days, WindowInfo, doubts_about_shows};
pub use show_requests::{Play, Record, Seek, ShowCommand};
#[cfg(test)]
pub use status::hints_about;
pub use status::{BusStatus, ChipStatus, InputStatus, Status};
pub use store::archive::MAX_BACKUP_BYTES;
pub use store::history::EarlierConfig;
pub use timed::Scheduled;
pub use triggers::with_sound_triggers;
pub use ways_in::{MqttState, MqttStatus, OscStatus};
pub use zones::{SupplyStatus, ZoneStatus};

// What the answers are made of, for the ways in to describe.
pub use crate::chips::Diagnosis;
pub use crate::compose::{ControlledBy, EFFECTS, Master, Pattern, Target, chart};
pub use crate::input::protocol::Reason;
pub use crate::input::{Learnt, Sources};
pub use crate::output::selftest::Report as SelfTestReport;
pub use crate::output::{BreathingStatus, Found};
pub use crate::show::{MAX_SEQUENCE_BYTES, RecorderStatus, SequenceInfo};
