//! The player, as users are told of it.

use std::time::Instant;

use serde::Serialize;
use utoipa::ToSchema;

use crate::compose::{ControlledBy, Layers, SourceFrame, Target};
use crate::show::{Progress, StartedBy};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum PlayerState {
    #[default]
    Stopped,
    Playing,
    Paused,
}

/// What keeps some or all of a show from being seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Cover {
    Console,
    Manual,
    /// Blackout, or the master at zero.
    Master,
}

#[derive(Debug, Default, Serialize, ToSchema)]
pub struct PlayerStatus {
    pub state: PlayerState,
    pub sequence: Option<String>,
    pub scene: Option<String>,
    pub playlist: Option<String>,
    /// In the playlist, from 1.
    pub item: Option<usize>,
    /// The point in the sequence or scene that is due on the LEDs.
    pub position_seconds: f64,
    /// A scene from the timetable has none.
    pub length_seconds: Option<f64>,
    #[serde(rename = "loop")]
    pub loops: bool,
    pub started_by: Option<StartedBy>,
    pub covered_by: Vec<Cover>,
    pub warnings: Vec<String>,
}

impl PlayerStatus {
    pub(super) fn of(
        progress: &Progress,
        warnings: Vec<String>,
        layers: &Layers,
        source: &SourceFrame,
    ) -> Self {
        let Some((item, position)) = progress.at(Instant::now()) else {
            return Self { warnings, ..Self::default() };
        };
        let covers = [
            (Cover::Console, layers.console_hides_player(source)),
            (Cover::Manual, layers.controlled_by(&Target::All, source) == ControlledBy::Manual),
            (Cover::Master, layers.master().is_dark()),
        ];
        let playlist = item.programme.show.name_as("playlist");
        Self {
            state: progress.paused_at.map_or(PlayerState::Playing, |_| PlayerState::Paused),
            sequence: item.show.name_as("sequence"),
            scene: item.show.name_as("scene"),
            item: playlist.is_some().then_some(item.index + 1),
            playlist,
            position_seconds: position.as_micros() as f64 / 1e6,
            length_seconds: item.length.map(|length| length.as_secs_f64()),
            loops: item.programme.loops,
            started_by: Some(item.programme.started_by),
            covered_by: covers
                .into_iter()
                .filter_map(|(cover, is_so)| is_so.then_some(cover))
                .collect(),
            warnings,
        }
    }
}
