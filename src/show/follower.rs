//! Keeps the player in step with a MultiSync leader.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::multisync::{Action, Cue};
use super::player::{LINGER, Player};
use super::programme::{Item, Library, Programme, ShowError, StartedBy};
use crate::config::settings::{Show, without_extension};

/// Further off than this, it jumps.
const JUMP_SECONDS: f64 = 0.5;
/// The median of so many counts, so that one late packet moves nothing.
const ERRORS: usize = 3;
/// The share of the error that one packet corrects.
const GAIN: f64 = 0.6;
const MOST_WAITING: usize = 2048;
/// A leader that names one position for this long has paused.
const PAUSED_AFTER: Duration = Duration::from_millis(100);
/// One that has paused and then falls silent for this long has gone.
const GONE_AFTER: Duration = Duration::from_secs(3);

#[derive(Default)]
pub struct Follower {
    /// By how many seconds it was ahead at the last packets, less what has been corrected since.
    errors: VecDeque<f64>,
    /// The leader's last position, and since when it has named it.
    last: Option<(Cue, Instant)>,
    has_stopped: bool,
    gone_at: Option<Instant>,
    /// Each with the time at which it counts. An offset holds them back.
    waiting: VecDeque<(Cue, Instant)>,
    pub trouble: Option<String>,
}

fn followed(player: &Player, now: Instant) -> Option<(Arc<Item>, Duration)> {
    let (item, position) = player.progress().at(now)?;
    (item.programme.started_by == StartedBy::Leader).then(|| (item.clone(), position))
}

impl Follower {
    /// The cue was heard `at` that time, and the light is to be `offset_ms` later than the leader's.
    pub fn hear(&mut self, cue: Cue, at: Instant, offset_ms: i32) {
        let offset = Duration::from_millis(offset_ms.unsigned_abs().into());
        if self.waiting.len() < MOST_WAITING {
            self.waiting.push_back((cue, if offset_ms < 0 { at - offset } else { at + offset }));
        }
    }

    pub fn next_timeout(&self) -> Option<Instant> {
        self.waiting.front().map(|(_, at)| *at).or(self.gone_at)
    }

    pub fn handle_timeout(&mut self, player: &mut Player, library: &impl Library, now: Instant) {
        while let Some((cue, at)) = self.waiting.front().filter(|(_, at)| *at <= now).cloned() {
            self.waiting.pop_front();
            self.gone_at = Some(now + GONE_AFTER);
            let since =
                self.last.take().filter(|(last, _)| *last == cue).map_or(at, |(_, since)| since);
            self.last = Some((cue.clone(), since));
            let (show, playing) =
                (Show::Sequence(without_extension(&cue.name).into()), followed(player, now));
            self.trouble.take_if(|_| matches!(cue.action, Action::Stop | Action::Blank));
            match cue.action {
                Action::Stop if playing.as_ref().is_some_and(|(item, _)| item.show == show) => {
                    self.has_stopped = true;
                    player.stop_at(now + LINGER, now);
                }
                Action::Blank if playing.is_some() => player.stop(now),
                Action::Start | Action::Sync => {
                    let since = Some(now - at).filter(|_| at - since < PAUSED_AFTER);
                    self.trouble = match self.follow(show, (&cue, since), player, library, now) {
                        // The leader's file may be a little longer.
                        Ok(()) | Err(ShowError::Invalid("from_seconds", ..)) => None,
                        Err(error) => {
                            playing.inspect(|_| player.stop(now));
                            Some(format!("the MultiSync leader cannot be followed: {error}"))
                        }
                    };
                }
                Action::Open | Action::Stop | Action::Blank => {}
            }
        }
        let has_gone = self.gone_at.take_if(|at| *at <= now).is_some();
        if has_gone && player.progress().paused_at.is_some() && followed(player, now).is_some() {
            player.stop(now);
        }
    }

    /// The leader has gone on for the time `since` its cue, or with `None` has paused.
    fn follow(
        &mut self,
        show: Show,
        (cue, since): (&Cue, Option<Duration>),
        player: &mut Player,
        library: &impl Library,
        now: Instant,
    ) -> Result<(), ShowError> {
        let same = followed(player, now).filter(|(item, _)| item.show == show);
        let step = match &same {
            Some((item, _)) => item.step.unwrap_or_default(),
            None => library.sequence(show.name())?.header.step,
        };
        let (wanted, is_paused) =
            (cue.position(step) + since.unwrap_or_default(), player.progress().paused_at.is_some());
        if let Some((_, position)) =
            same.filter(|_| cue.action == Action::Sync && !self.has_stopped)
        {
            let error = position.as_secs_f64() - wanted.as_secs_f64();
            match (since, is_paused) {
                (None, true) => return Ok(()),
                (None, false) => return player.go_to(wanted, true, library, now),
                (Some(_), false) if error.abs() < JUMP_SECONDS => {
                    player.shift(self.correction(error, step), now);
                    return Ok(());
                }
                (Some(_), _) => {}
            }
        }
        (self.has_stopped, self.errors) = (false, VecDeque::new());
        player.play(
            Programme { show, loops: false, started_by: StartedBy::Leader },
            (None, wanted),
            library,
            now,
        )
    }

    /// A small error goes by half a frame at a time, which is not seen.
    fn correction(&mut self, error: f64, step: Duration) -> f64 {
        self.errors.push_front(error);
        self.errors.truncate(ERRORS);
        let mut sorted = Vec::from(self.errors.clone());
        sorted.sort_by(f64::total_cmp);
        let median = if sorted.len() == ERRORS { sorted[ERRORS / 2] } else { 0.0 };
        let most = step.as_secs_f64().max(median.abs()) / 2.0;
        let correction = (median * GAIN).clamp(-most, most);
        self.errors.iter_mut().for_each(|error| *error -= correction);
        correction
    }
}
