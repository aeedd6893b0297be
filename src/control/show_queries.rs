//! The stored sequences, and what the player, the recorder and the timetable have to tell.

use std::collections::BTreeSet;
use std::fs::File;
use std::sync::Arc;

use jiff::Timestamp;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::controller::{Controller, WarningKind};
use super::player_status::PlayerStatus;
use super::refusal::Refusal;
use super::rehearsal::{Rehearsal, RehearsalRequest, RehearsalStatus};
use crate::base::fields::{Faults, Field};
use crate::config::Config;
use crate::config::settings::{Show, without_extension};
use crate::show::{RecorderStatus, SequenceInfo, Sequences, Timetable, Upload, Window};

#[derive(Debug, Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct Days {
    /// The first date, by default today's at the site.
    #[param(example = "2027-03-27")]
    pub from: Option<String>,
    /// 7 by default.
    #[param(minimum = 1, maximum = 366)]
    pub days: Option<usize>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct WindowInfo {
    /// In RFC 3339, with the site's offset.
    pub start: String,
    pub end: String,
    /// The day that it belongs to.
    pub date: String,
    /// Of the timetable, from 1.
    pub row: usize,
    pub playlist: Option<String>,
    pub sequence: Option<String>,
    pub scene: Option<String>,
}

/// What the playlists and the timetable name that is not there, and what else keeps them from working.
pub fn doubts_about_shows(
    config: &Config,
    sequences: &Sequences,
    has_scene: impl Fn(&str) -> bool,
) -> Vec<String> {
    let settings = &config.settings;
    let items = settings.playlist.iter().flat_map(|list| {
        list.items.iter().map(|item| (format!("playlist {:?}", list.name), item.show()))
    });
    let named = Vec::from_iter(
        items.chain(settings.timetable.iter().map(|row| ("the timetable".into(), row.show()))),
    );
    let stored = BTreeSet::from_iter(
        (!named.is_empty()).then(|| sequences.all()).into_iter().flatten().map(|(name, _)| name),
    );
    let missing = named.into_iter().filter_map(|(by, show)| {
        let remedy = match show.as_ref()? {
            Show::Sequence(name) if !stored.contains(name) => "upload it",
            Show::Scene(name) if !has_scene(name) => "capture it",
            Show::Playlist(name) if settings.playlist(name).is_none() => "add it",
            _ => return None,
        };
        Some(format!("{by} names {}, which is missing; {remedy}", show?))
    });
    let is_zone_unknown = !settings.timetable.is_empty() && settings.site.zone().is_none();
    let zone = is_zone_unknown.then(|| "the timetable goes by UTC, as the system has no time zone; set `time_zone` under [site]".into());
    let shut =
        (!settings.timetable.is_empty()).then(|| Timetable::new(settings).rows_that_never_open());
    let shut = shut.into_iter().flatten().map(|row| {
        format!("row {} of the timetable ends before it starts, in June and in December; check its times", row + 1)
    });
    zone.into_iter().chain(shut).chain(BTreeSet::from_iter(missing)).take(20).collect()
}

impl Controller {
    pub fn player(&self) -> PlayerStatus {
        let (progress, warnings) = &**self.shows.progress.load();
        PlayerStatus::of(progress, warnings.clone(), &self.snapshot().layers, &self.newest_source())
    }

    pub fn recorder(&self) -> RecorderStatus {
        self.shows.recording.load().as_ref().map(|recording| recording.status()).unwrap_or_default()
    }

    pub fn timetable(&self, Days { from, days }: Days) -> Result<Vec<WindowInfo>, Refusal> {
        let (timetable, mut faults, days) =
            (Timetable::new(&self.config().settings), Faults::default(), days.unwrap_or(7));
        faults.within(Field::named("days"), days, 1..=366);
        let first = from
            .map_or(Some(timetable.date_at(Timestamp::now())), |text| text.parse::<Date>().ok());
        if first.is_none_or(|date| !(1970..3000).contains(&date.year())) {
            faults.add(
                Field::named("from"),
                "this is no date from 1970 to 2999",
                "write it like 2027-03-27",
            );
        }
        let local =
            |time: Timestamp| time.display_with_offset(timetable.zone.to_offset(time)).to_string();
        let describe = |Window { time, row, date, show, .. }| WindowInfo {
            start: local(time.start),
            end: local(time.end),
            date: date.to_string(),
            row: row + 1,
            playlist: show.name_as("playlist"),
            sequence: show.name_as("sequence"),
            scene: show.name_as("scene"),
        };
        Ok(timetable.windows(faults.or(first)?, days).into_iter().map(describe).collect())
    }

    /// So that the status need not ask the disk.
    pub fn look_for_shows(&self) {
        let snapshot = self.snapshot();
        let doubts = doubts_about_shows(&snapshot.config, &self.shows.sequences, |scene| {
            snapshot.scenes.contains_key(scene)
        });
        self.warn(WarningKind::MissingShows, (!doubts.is_empty()).then(|| doubts.join(". Also, ")));
    }

    pub fn sequences(&self) -> Vec<SequenceInfo> {
        let patched = self.config().sequence_channels();
        self.shows
            .sequences
            .all()
            .into_iter()
            .map(|(name, path)| SequenceInfo::of(name, &path, &patched))
            .collect()
    }

    /// With its size.
    pub fn sequence_file(&self, name: &str) -> Result<(File, u64), Refusal> {
        let file = File::open(self.shows.sequences.path(without_extension(name))?);
        file.and_then(|file| file.metadata().map(|about| (file, about.len()))).map_err(|error| {
            Refusal::Conflict(format!("sequence {name:?} cannot be read: {error}"))
        })
    }

    pub fn begin_upload(&self, name: &str, bytes: u64) -> Result<Upload, Refusal> {
        self.refuse_if_recording(name)?;
        Ok(self.shows.sequences.begin_upload(name, bytes)?)
    }

    /// Unpacks all of it first.
    pub fn finish_upload(&self, upload: Upload) -> Result<SequenceInfo, Refusal> {
        let name = upload.name.clone();
        upload.verify()?;
        self.refuse_if_recording(&name)?;
        upload.put_in_place()?;
        self.look_for_shows();
        let path = self.shows.sequences.path(&name)?;
        Ok(SequenceInfo::of(name, &path, &self.config().sequence_channels()))
    }

    /// If it is playing, it does so to its end.
    pub fn delete_sequence(&self, name: &str) -> Result<(), Refusal> {
        self.refuse_if_recording(name)?;
        Ok(self.shows.sequences.delete(without_extension(name))?)
    }

    fn refuse_if_recording(&self, name: &str) -> Result<(), Refusal> {
        let recorder = self.recorder();
        match recorder.is_active() && recorder.name.as_deref() == Some(without_extension(name)) {
            true => Err(Refusal::Conflict(format!("{name:?} is being recorded: stop that first"))),
            false => Ok(()),
        }
    }

    /// It takes the place of one that is under way.
    pub fn start_rehearsal(&self, request: &RehearsalRequest) -> Result<RehearsalStatus, Refusal> {
        let (name, config) = (without_extension(&request.sequence), self.config());
        let path = self.shows.sequences.path(name)?;
        let layouts = self.layouts.lock().used_by(&config);
        let rehearsal = Arc::new(Rehearsal::new(name, path, config, layouts, request.realistic)?);
        self.shows.rehearsal.lock().replace(rehearsal.clone()).inspect(|earlier| earlier.cancel());
        rehearsal
            .start()
            .map_err(|error| Refusal::Conflict(format!("the rehearsal cannot start: {error}")))?;
        self.rehearsal()
    }

    pub fn rehearsal(&self) -> Result<RehearsalStatus, Refusal> {
        let status = self.shows.rehearsal.lock().as_ref().map(|rehearsal| rehearsal.status());
        status.ok_or_else(|| Refusal::NotFound("nothing has been rehearsed".into()))
    }

    pub fn cancel_rehearsal(&self) {
        self.shows.rehearsal.lock().take().inspect(|rehearsal| rehearsal.cancel());
    }
}
