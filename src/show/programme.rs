//! What the player has been given to play, and the order of its items.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use serde::Serialize;
use utoipa::ToSchema;

use super::fseq::{FseqError, Header, Reader};
use crate::base::units::overlap;
use crate::compose::Scene;
use crate::config::settings::{Playlist, Settings, Show};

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
    /// How long its playlist lets it last.
    pub cut: Option<Duration>,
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

    /// The places of its items for one time round. A shuffle does not start with the `last` one played,
    /// also once those are left out that are `skipped`.
    pub fn order(
        &self,
        settings: &Settings,
        last: Option<usize>,
        skipped: impl Fn(usize) -> bool,
        random: &mut fastrand::Rng,
    ) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.count(settings));
        if order.len() > 1
            && settings.playlist(self.show.name()).is_some_and(|playlist| playlist.shuffle)
        {
            random.shuffle(&mut order);
            let first = order.iter().position(|index| !skipped(*index)).unwrap_or(0);
            if Some(order[first]) == last {
                order.rotate_left(first + 1);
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
            cut: length,
            length,
            fade,
            step: None,
            warning: None,
        })
    }
}

impl Item {
    /// With its place, and what is to follow it, after an edit of its playlist.
    pub fn after_edit(&self, old: &Playlist, new: &Playlist, random: &mut fastrand::Rng) -> Self {
        let [before, now] =
            [old, new].map(|list| Vec::from_iter(list.items.iter().map(|item| item.show())));
        // An item that is listed several times is told by its turn among them.
        let moved = |index: usize| {
            let show = before.get(index)?;
            let turn = before[..index].iter().filter(|other| *other == show).count();
            (0..now.len()).filter(|place| now[*place] == *show).nth(turn)
        };
        let next = (0..=self.index).rev().find_map(moved).map_or(0, |place| place + 1);
        let mut rest = Vec::from_iter(next..now.len());
        if new.shuffle {
            let played = (0..before.len()).filter(|index| !self.rest.contains(index));
            let played = Vec::from_iter(played.filter_map(moved));
            rest = Vec::from_iter((0..now.len()).filter(|place| !played.contains(place)));
            random.shuffle(&mut rest);
        }
        Self { index: next.saturating_sub(1), rest, ..self.clone() }
    }
}

/// Says so if a sequence's channels are not the `patched` ones. Sequencers round theirs up to a multiple of 4.
pub fn misfit(name: &str, header: &Header, patched: &Range<usize>) -> Option<String> {
    let (own, count) = (header.channels(), patched.len());
    let first = header.ranges.iter().map(|range| range.start).min().unwrap_or(0);
    let fed: usize = header.ranges.iter().map(|range| overlap(range, patched).len()).sum();
    if fed < count && header.ranges.iter().map(Range::len).sum::<usize>() < own {
        let remedy = match first > patched.start {
            true => format!("; its first is after a `base_offset` of {first}"),
            false => String::new(),
        };
        return Some(format!(
            "sequence {name:?} is sparse, and has {fed} of the patch's {count} channels{remedy}"
        ));
    }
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
