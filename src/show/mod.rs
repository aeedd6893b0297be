//! Stored shows: sequences, playlists, the timetable, the recorder and MultiSync. It gives frames
//! with due times, and knows nothing of chips.

pub mod fseq;
pub mod multisync;

mod director;
mod follower;
mod player;
mod programme;
mod recorder;
mod sequences;
mod sun;
mod timetable;

#[cfg(test)]
mod tests;

pub use director::{Director, PlayerCommand, Resume};
pub use multisync::MultiSyncStatus;
pub use player::{Player, Progress};
pub use programme::{Library, Programme, ShowError, StartedBy, misfit};
pub use recorder::{Recorder, RecorderStatus};
pub use sequences::{
    MAX_SEQUENCE_BYTES, SequenceInfo, Sequences, Upload, check_room, is_sequence_name,
};
pub use timetable::{Timetable, Window};
