//! What the player has been given to play, and the order of its items.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use serde::Serialize;
use utoipa::ToSchema;

use super::fseq::{FseqError, Header, Reader};
use crate::compose::Scene;
use crate::config::settings::{Settings, Show};

/// Where the player gets what it plays.
pub trait Library {
    fn sequence(&self, name: &str) -> Result<Reader, ShowError>;

    fn scene(&self, name: &str) -> Option<Scene>;
}

#[derive(Debug, thiserror::Error)]
pub enum ShowError {
    #[error("there is no {} named {:?}", .0.key(), .0.name())]
    Missing(Show),
    /// A request's field, the cause and the remedy.
    #[error("{1}")]
    Invalid(&'static str, String, String),
    #[error("{0}")]
    Conflict(String),
    #[error("{0}")]
    Disk(String),
}

impl ShowError {
    pub fn unplayable(name: &str, error: &FseqError) -> Self {
        let cause = format!("sequence {name:?} cannot be played: {error}");
        Self::Invalid(
            "sequence",
            cause,
            "upload the whole .fseq file, as the sequencer has rendered it".into(),
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum StartedBy {
    User,
    Timetable,
    /// A MultiSync leader.
    Leader,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Programme {
    pub show: Show,
    pub loops: bool,
    pub started_by: StartedBy,
}

/// A sequence or a scene, at its turn.
#[derive(Clone, Debug)]
pub struct Item {
    pub programme: Arc<Programme>,
    /// In its playlist, from 0.
    pub index: usize,
    /// The places of those that are still to come this time round.
    pub rest: Vec<usize>,
    pub show: Show,
    /// A scene with none stays.
    pub length: Option<Duration>,
    pub fade: Duration,
    /// A sequence's.
    pub step: Option<Duration>,
    pub warning: Option<String>,
}

impl Programme {
    pub fn count(&self, settings: &Settings) -> usize {
        match &self.show {
            Show::Playlist(name) => {
                settings.playlist(name).map_or(0, |playlist| playlist.items.len())
            }
            _ => 1,
        }
    }

    /// The places of its items for one time round. A shuffle does not start with the `last` one played.
    pub fn order(
        &self,
        settings: &Settings,
        last: Option<usize>,
        random: &mut fastrand::Rng,
    ) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.count(settings));
        if order.len() > 1
            && settings.playlist(self.show.name()).is_some_and(|playlist| playlist.shuffle)
        {
            random.shuffle(&mut order);
            if order.first() == last.as_ref() {
                order.rotate_left(1);
            }
        }
        order
    }

    /// The first of those in the `order`, as the config has it now.
    pub fn item(self: &Arc<Self>, order: &[usize], settings: &Settings) -> Option<Item> {
        let (&index, rest) = order.split_first()?;
        let (show, length, fade_seconds) = match &self.show {
            Show::Playlist(name) => {
                let playlist = settings.playlist(name)?;
                let item = playlist.items.get(index)?;
                (item.show()?, item.length(), item.fade_seconds.unwrap_or(playlist.fade_seconds))
            }
            show => (show.clone(), None, 0.0),
        };
        let fade = Duration::from_secs_f64(fade_seconds);
        Some(Item {
            programme: self.clone(),
            index,
            rest: rest.into(),
            show,
            length,
            fade,
            step: None,
            warning: None,
        })
    }
}

/// Says so if a sequence's channels are not the `patched` ones. Sequencers round theirs up to a multiple of 4.
pub fn misfit(name: &str, header: &Header, patched: &Range<usize>) -> Option<String> {
    let (own, count) = (header.channels(), patched.len());
    let outcome = match own {
        _ if own < patched.end => "the rest of the patch stays dark",
        _ if own > patched.end.next_multiple_of(4) => "the rest of the sequence is not shown",
        _ => return None,
    };
    let offset = if patched.start > 0 {
        format!(" after a `base_offset` of {}", patched.start)
    } else {
        String::new()
    };
    Some(format!(
        "sequence {name:?} has {own} channels and the patch {count}{offset}, so {outcome}"
    ))
}
