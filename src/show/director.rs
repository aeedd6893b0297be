//! Decides what plays. The timetable's window is the usual thing. A user's command outranks it until
//! the timetable next changes, and a MultiSync leader outranks both.

use std::sync::Arc;
use std::time::{Duration, Instant};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::follower::Follower;
use super::multisync::Cue;
use super::player::Player;
use super::programme::{Library, Programme, ShowError, StartedBy};
use super::timetable::{Timetable, Window, is_clock_set};
use crate::config::Config;
use crate::config::settings::{Role, Show};

/// The wall clock may jump at any time, so it is looked at and never waited for.
const LOOK_EVERY: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, PartialEq)]
pub enum PlayerCommand {
    /// With no show, it goes on with the one that it has.
    Play {
        show: Option<Show>,
        from: Option<Duration>,
        loops: Option<bool>,
    },
    /// Plays it as if it had started this long ago.
    Join {
        show: Show,
        elapsed: Duration,
        loops: Option<bool>,
    },
    Pause,
    Seek(Duration),
    Stop,
}

impl PlayerCommand {
    /// What makes up for having missed its time.
    pub fn late_by(self, late: Duration) -> Self {
        match self {
            Self::Play { show: Some(show), from, loops } => {
                Self::Join { show, elapsed: from.unwrap_or_default() + late, loops }
            }
            Self::Play { show, from, loops } => {
                Self::Play { show, from: from.map(|from| from + late), loops }
            }
            other => other,
        }
    }
}

/// What outlasts a restart.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Resume {
    /// What a user has started.
    pub playing: Option<Playing>,
    /// What the window has started.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    timetabled: Option<Playing>,
    window: Option<InForce>,
    /// That has been stopped, or has begun and is to play only once.
    is_window_done: bool,
}

/// A window, as far as a change of it starts its show anew.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct InForce {
    start: Timestamp,
    show: Show,
    once: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Playing {
    #[serde(flatten)]
    show: Show,
    #[serde(rename = "loop")]
    loops: bool,
    /// From 0.
    item: usize,
    position_ms: u64,
    paused: bool,
}

pub struct Director {
    pub player: Player,
    config: Arc<Config>,
    /// `None` with no rows.
    timetable: Option<Timetable>,
    look_at: Instant,
    window: Option<InForce>,
    is_window_done: bool,
    /// From before the restart. It waits for the clock to tell whether its window is still open.
    timetabled: Option<Playing>,
    follower: Follower,
    trouble: Option<String>,
}

fn timetable_of(config: &Config) -> Option<Timetable> {
    (!config.settings.timetable.is_empty()).then(|| Timetable::new(&config.settings))
}

impl Director {
    pub fn new(
        config: Arc<Config>,
        resume: Resume,
        random: fastrand::Rng,
        library: &impl Library,
        now: Instant,
    ) -> Self {
        let mut director = Self {
            player: Player::new(config.clone(), random),
            timetable: timetable_of(&config),
            config,
            look_at: now,
            window: resume.window,
            is_window_done: resume.is_window_done,
            timetabled: resume.timetabled,
            follower: Follower::default(),
            trouble: None,
        };
        if let Some(playing) = resume.playing
            && let Err(error) = director.go_on(playing, StartedBy::User, library, now)
        {
            director.trouble = Some(format!("what was playing cannot be resumed: {error}"));
        }
        director
    }

    fn go_on(
        &mut self,
        Playing { show, loops, item, position_ms, paused }: Playing,
        started_by: StartedBy,
        library: &impl Library,
        now: Instant,
    ) -> Result<(), ShowError> {
        let (programme, player) = (Programme { show, loops, started_by }, &mut self.player);
        player
            .play(programme.clone(), (Some(item), Duration::from_millis(position_ms)), library, now)
            .or_else(|_| player.play(programme, (None, Duration::ZERO), library, now))?;
        if paused { player.pause(now) } else { Ok(()) }
    }

    fn by_user(&self, show: Show, loops: Option<bool>) -> Programme {
        let playlist =
            show.name_as("playlist").and_then(|name| self.config.settings.playlist(&name));
        let loops = loops.unwrap_or(playlist.is_some_and(|playlist| playlist.loops));
        Programme { show, loops, started_by: StartedBy::User }
    }

    pub fn configure(&mut self, config: Arc<Config>, library: &impl Library, now: Instant) {
        if Arc::ptr_eq(&config, &self.config) {
            return;
        }
        if config.settings.multisync.role != Role::Follow {
            self.follower = Follower::default();
            if self.started_by(now) == Some(StartedBy::Leader) {
                self.player.stop(now);
            }
        }
        self.player.configure(config.clone(), library, now);
        (self.timetable, self.config, self.look_at) = (timetable_of(&config), config, now);
    }

    fn started_by(&self, now: Instant) -> Option<StartedBy> {
        self.player.progress().at(now).map(|(item, _)| item.programme.started_by)
    }

    pub fn handle_command(
        &mut self,
        command: PlayerCommand,
        library: &impl Library,
        now: Instant,
    ) -> Result<(), ShowError> {
        let progress = self.player.progress();
        let (position, is_paused) =
            (progress.at(now).map(|(_, position)| position), progress.paused_at.is_some());
        match command {
            PlayerCommand::Play { show: Some(show), from, loops } => {
                let programme = self.by_user(show, loops);
                self.player.play(programme, (None, from.unwrap_or_default()), library, now)?;
            }
            PlayerCommand::Join { show, elapsed, loops } => {
                self.player.join(self.by_user(show, loops), elapsed, library, now)?
            }
            PlayerCommand::Play { from: None, .. } if position.is_some() && !is_paused => {}
            PlayerCommand::Play { from, .. } => {
                self.player.go_to(from.or(position).unwrap_or_default(), false, library, now)?
            }
            PlayerCommand::Pause => self.player.pause(now)?,
            PlayerCommand::Seek(to) => self.player.go_to(to, is_paused, library, now)?,
            PlayerCommand::Stop => {
                self.is_window_done = self.window.is_some();
                self.player.stop(now);
            }
        }
        (self.trouble, self.follower.trouble, self.timetabled) = (None, None, None);
        Ok(())
    }

    pub fn handle_cue(&mut self, cue: Cue, at: Instant) {
        if self.config.settings.multisync.role == Role::Follow {
            self.follower.hear(cue, at, self.config.settings.multisync.offset_ms);
        }
    }

    pub fn handle_timeout(&mut self, library: &impl Library, now: Instant, wall_clock: Timestamp) {
        self.follower.handle_timeout(&mut self.player, library, now);
        if self.look_at <= now {
            // On the second, which is when windows open.
            self.look_at = now + LOOK_EVERY
                - Duration::from_nanos(wall_clock.subsec_nanosecond().max(0) as u64);
            self.follow_timetable(library, now, wall_clock);
        }
        self.player.read_ahead(library, now);
    }

    /// `None` while only a command gives it work.
    pub fn next_timeout(&self) -> Option<Instant> {
        let look_at = self.timetable.is_some().then_some(self.look_at);
        [look_at, self.player.next_timeout(), self.follower.next_timeout()]
            .into_iter()
            .flatten()
            .min()
    }

    fn follow_timetable(&mut self, library: &impl Library, now: Instant, wall_clock: Timestamp) {
        if self.timetable.is_some() && !is_clock_set(wall_clock) {
            self.trouble = Some(format!(
                "the timetable waits, as the clock says {wall_clock:.0}; set it, or give the board NTP"
            ));
            return;
        }
        self.trouble.take_if(|trouble| trouble.starts_with("the timetable"));
        let window =
            self.timetable.as_mut().and_then(|timetable| timetable.at(wall_clock)).cloned();
        let in_force = window.as_ref().map(|Window { time, show, once, .. }| InForce {
            start: time.start,
            show: show.clone(),
            once: *once,
        });
        let has_changed = std::mem::replace(&mut self.window, in_force) != self.window;
        self.is_window_done &= !has_changed;
        if let Some(playing) = self.timetabled.take().filter(|_| !has_changed)
            && self.started_by(now).is_none()
        {
            // If it cannot be played, the window says so below, or is over.
            _ = self.go_on(playing, StartedBy::Timetable, library, now);
        }
        let wanted = window.filter(|_| !self.is_window_done).map(|window| Programme {
            show: window.show,
            loops: !window.once,
            started_by: StartedBy::Timetable,
        });
        if let Some((item, _)) = self.player.progress().at(now) {
            let runs_on = item.programme.loops
                && wanted.as_ref() == Some(&item.programme)
                && self.player.progress().paused_at.is_none();
            if !has_changed || runs_on || item.programme.started_by == StartedBy::Leader {
                return;
            }
        }
        match wanted.map(|wanted| {
            (wanted.loops, self.player.play(wanted, (None, Duration::ZERO), library, now))
        }) {
            Some((loops, Ok(()))) => return self.is_window_done = !loops,
            Some((_, Err(error))) => {
                self.trouble = Some(format!("the timetable's window cannot start: {error}"))
            }
            None => {}
        }
        if has_changed {
            self.player.stop(now);
        }
    }

    pub fn warnings(&self, now: Instant) -> Vec<String> {
        let misfit = self.player.progress().at(now).and_then(|(item, _)| item.warning.clone());
        [self.trouble.clone(), self.follower.trouble.clone(), misfit]
            .into_iter()
            .flatten()
            .chain(self.player.troubles())
            .collect()
    }

    pub fn resume(&self, now: Instant) -> Resume {
        let progress = self.player.progress();
        let playing = |by| {
            let (item, position) = progress.at(now)?;
            (item.programme.started_by == by).then(|| Playing {
                show: item.programme.show.clone(),
                loops: item.programme.loops,
                item: item.index,
                // A scene that stays would be saved all day for nothing.
                position_ms: item.length.map_or(0, |_| position.as_millis() as u64),
                paused: progress.paused_at.is_some(),
            })
        };
        Resume {
            playing: playing(StartedBy::User),
            timetabled: playing(StartedBy::Timetable).or_else(|| self.timetabled.clone()),
            window: self.window.clone(),
            is_window_done: self.is_window_done,
        }
    }
}

impl Resume {
    /// Whether they differ in more than how far the show has come.
    pub fn differs_from(&self, other: &Self) -> bool {
        let outline = |resume: &Self| {
            let [playing, timetabled] = [&resume.playing, &resume.timetabled]
                .map(|one| one.clone().map(|one| Playing { item: 0, position_ms: 0, ..one }));
            Self { playing, timetabled, ..resume.clone() }
        };
        outline(self) != outline(other)
    }
}
