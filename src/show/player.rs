//! Reads a programme's frames ahead, and gives each its due time. Those all count from one start,
//! so nothing drifts, and each item is due exactly when the one before it ends.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::fseq::Reader;
use super::programme::{Item, Library, Programme, ShowError, StartedBy, misfit};
use crate::compose::{Content, Fade, Playback, PlayerFrame};
use crate::config::Config;
use crate::config::settings::Show;

/// More than a wire plans with, and enough for a disk's pause.
const AHEAD: Duration = Duration::from_millis(1600);
const MOST_BYTES_AHEAD: usize = 6 << 20;
/// Reading goes on once this much of what is ahead has been used.
const SLACK: Duration = Duration::from_millis(100);
/// So that what has been read is not kept back by a slow disk.
const FRAMES_AT_A_TIME: usize = 8;
/// Of a faster sequence, some frames are passed over.
const LEAST_SPACING: Duration = Duration::from_millis(8);
/// A leader's next sequence may be announced a little after this one has ended.
pub(super) const LINGER: Duration = Duration::from_millis(300);

/// Which item is due when. It needs no upkeep to tell the position at any time.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// Each with the time of its position 0. The first is in force, whatever its time says.
    items: VecDeque<(Instant, Option<Arc<Item>>)>,
    pub paused_at: Option<Duration>,
}

impl Progress {
    /// The item that is due, and the position in it.
    pub fn at(&self, now: Instant) -> Option<(&Arc<Item>, Duration)> {
        let (start, item) =
            self.items.iter().rfind(|(start, _)| *start <= now).or(self.items.front())?;
        let item = item.as_ref()?;
        let position = self.paused_at.unwrap_or(now - *start);
        Some((item, item.length.map_or(position, |length| position.min(length))))
    }
}

/// The last of the items, as far as it has been read.
struct Reading {
    item: Arc<Item>,
    start: Instant,
    /// A scene has none.
    reader: Option<Reader>,
    /// The position of what is to be read next, or the item's end.
    next: Duration,
    fade: Option<(Content, Fade)>,
}

pub struct Player {
    config: Arc<Config>,
    /// Those of a sequence that the patch takes.
    channels: Range<usize>,
    frames: VecDeque<(Instant, Arc<PlayerFrame>)>,
    progress: Progress,
    reading: Option<Reading>,
    /// Why items have been skipped or cut short.
    troubles: BTreeMap<usize, String>,
    random: fastrand::Rng,
}

fn nothing_plays() -> ShowError {
    ShowError::Conflict("nothing is playing".into())
}

impl Player {
    pub fn new(config: Arc<Config>, random: fastrand::Rng) -> Self {
        let (frames, progress, troubles) = Default::default();
        Self {
            channels: config.sequence_channels(),
            config,
            frames,
            progress,
            reading: None,
            troubles,
            random,
        }
    }

    /// A playlist's changes count from its next item on.
    pub fn configure(&mut self, config: Arc<Config>, library: &impl Library, now: Instant) {
        let before = std::mem::replace(&mut self.channels, config.sequence_channels());
        let old = std::mem::replace(&mut self.config, config);
        self.follow_playlist_edit(&old);
        if before != self.channels
            && let Some((_, position)) = self.progress.at(now)
            && self.go_to(position, self.progress.paused_at.is_some(), library, now).is_err()
        {
            self.stop(now);
        }
    }

    fn follow_playlist_edit(&mut self, old: &Config) {
        let items = self.progress.items.iter_mut().filter_map(|(_, item)| item.as_mut());
        for item in items.chain(self.reading.as_mut().map(|reading| &mut reading.item)) {
            if let Show::Playlist(name) = &item.programme.show
                && let Some(before) = old.settings.playlist(name)
                && let Some(now) = self.config.settings.playlist(name).filter(|now| *now != before)
            {
                *item = Arc::new(item.after_edit(before, now, &mut self.random));
                self.troubles.clear();
            }
        }
    }

    pub fn playback(&self) -> Playback {
        self.frames.iter().cloned().collect()
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    pub fn troubles(&self) -> impl Iterator<Item = String> {
        self.troubles.values().cloned()
    }

    /// From the `first` item if one is given. On failure, what was playing goes on.
    pub fn play(
        &mut self,
        programme: Programme,
        (first, position): (Option<usize>, Duration),
        library: &impl Library,
        now: Instant,
    ) -> Result<(), ShowError> {
        let order = self.order(&programme, None);
        let first = order.iter().position(|index| Some(*index) == first).unwrap_or(0);
        self.start(&Arc::new(programme), (&order[first..], position), library, now)
    }

    /// Plays it from where it is when this much has `elapsed` since its start.
    pub fn join(
        &mut self,
        programme: Programme,
        mut elapsed: Duration,
        library: &impl Library,
        now: Instant,
    ) -> Result<(), ShowError> {
        let (order, programme) = (self.order(&programme, None), Arc::new(programme));
        let length_of = |first| {
            let item = programme.item(&order[first..], &self.config.settings)?;
            self.open(item, Duration::ZERO, library).ok()?.0.item.length
        };
        let lengths = Vec::from_iter((0..order.len()).map(|at| length_of(at).unwrap_or_default()));
        let round: Duration = lengths.iter().sum();
        if round.is_zero() {
            return self.start(&programme, (&order, Duration::ZERO), library, now);
        }
        if programme.loops {
            elapsed = Duration::from_nanos((elapsed.as_nanos() % round.as_nanos()) as u64);
        }
        for (first, length) in lengths.into_iter().enumerate() {
            if elapsed < length {
                return self.start(&programme, (&order[first..], elapsed), library, now);
            }
            elapsed -= length;
        }
        let cause = format!("{} would have ended by now", programme.show);
        Err(ShowError::Invalid("at", cause, "give a later time, or none".into()))
    }

    fn order(&mut self, programme: &Programme, last: Option<usize>) -> Vec<usize> {
        let skipped = |index| self.troubles.contains_key(&index);
        programme.order(&self.config.settings, last, skipped, &mut self.random)
    }

    fn start(
        &mut self,
        programme: &Arc<Programme>,
        (order, position): (&[usize], Duration),
        library: &impl Library,
        now: Instant,
    ) -> Result<(), ShowError> {
        let troubles = std::mem::take(&mut self.troubles);
        let opened = self.open_next(programme, order, position, library);
        let (reading, content) = opened.inspect_err(|_| self.troubles = troubles)?;
        self.cut_to(reading, content, (position, false), now);
        Ok(())
    }

    /// Within the item that is due.
    pub fn go_to(
        &mut self,
        position: Duration,
        pauses: bool,
        library: &impl Library,
        now: Instant,
    ) -> Result<(), ShowError> {
        let (item, _) = self.progress.at(now).ok_or_else(nothing_plays)?;
        let (reading, content) = self.open(Item::clone(item), position, library)?;
        self.cut_to(reading, content, (position, pauses), now);
        Ok(())
    }

    /// It needs no disk, so it works even on a sequence that has been deleted.
    pub fn pause(&mut self, now: Instant) -> Result<(), ShowError> {
        let (_, position) = self.progress.at(now).ok_or_else(nothing_plays)?;
        self.drop_future(now);
        self.progress.paused_at = Some(position);
        Ok(())
    }

    /// What shows stays until the `end`.
    pub fn stop_at(&mut self, end: Instant, now: Instant) {
        if self.progress.at(now).is_some() {
            self.drop_future(now);
            self.end(end);
        }
    }

    pub fn stop(&mut self, now: Instant) {
        self.stop_at(now, now);
        self.troubles.clear();
    }

    /// Moves all that is to come later, or with a negative number earlier.
    pub fn shift(&mut self, seconds: f64, now: Instant) {
        self.drop_past(now);
        let by = Duration::from_secs_f64(seconds.abs());
        let starts = self.progress.items.iter_mut().map(|(start, _)| start);
        let times = self.frames.iter_mut().map(|(due, _)| due).chain(starts);
        for time in times.chain(self.reading.as_mut().map(|reading| &mut reading.start)) {
            *time = if seconds > 0.0 { *time + by } else { *time - by };
        }
    }

    /// When [`Player::read_ahead`] has work.
    pub fn next_timeout(&self) -> Option<Instant> {
        let Some(reading) = &self.reading else {
            return self.frames.back().filter(|_| self.frames.len() > 1).map(|(due, _)| *due);
        };
        let room_at = self.frames.get(1).filter(|_| self.is_full()).map(|(due, _)| *due);
        room_at.max(Some(reading.start + reading.next - (AHEAD - SLACK)))
    }

    fn is_full(&self) -> bool {
        self.frames.len() >= (MOST_BYTES_AHEAD / self.channels.len().max(1)).max(4)
    }

    pub fn read_ahead(&mut self, library: &impl Library, now: Instant) {
        self.drop_past(now);
        for _ in 0..FRAMES_AT_A_TIME {
            let has_room = !self.is_full();
            match self
                .reading
                .take_if(|reading| has_room && reading.start + reading.next <= now + AHEAD)
            {
                Some(reading) => self.read_on(reading, library, now),
                None => break,
            }
        }
    }

    fn read_on(&mut self, mut reading: Reading, library: &impl Library, now: Instant) {
        // After a stall, the frames that are over are not read.
        let (position, length) =
            (reading.next.max(now - reading.start), reading.item.length.unwrap_or_default());
        if position >= length {
            return self.go_on_after(&reading.item, reading.start + length, library);
        }
        match reading.read(position, &self.channels) {
            Ok((from, content)) => {
                self.add_frame(reading.start + from, content, reading.fade.clone());
                self.reading = Some(reading);
            }
            Err(error) => {
                self.troubles.insert(reading.item.index, error.to_string());
                self.go_on_after(&reading.item, reading.start + position, library);
            }
        }
    }

    fn go_on_after(
        &mut self,
        Item { programme, index, rest, .. }: &Item,
        end: Instant,
        library: &impl Library,
    ) {
        let mut opened = self.open_next(programme, rest, Duration::ZERO, library).ok();
        if opened.is_none() && programme.loops {
            let next_round = self.order(programme, Some(*index));
            opened = self.open_next(programme, &next_round, Duration::ZERO, library).ok();
        }
        // A follower that runs ahead hears of the next sequence that much later.
        let lead = Duration::from_millis(
            self.config.settings.multisync.offset_ms.min(0).unsigned_abs().into(),
        );
        match opened {
            Some((reading, content)) => self.append(reading, content, end, Duration::ZERO),
            None if programme.started_by == StartedBy::Leader => self.end(end + lead + LINGER),
            None => self.end(end),
        }
    }

    /// The first in the `order` that can be played.
    fn open_next(
        &mut self,
        programme: &Arc<Programme>,
        order: &[usize],
        mut position: Duration,
        library: &impl Library,
    ) -> Result<(Reading, Content), ShowError> {
        let mut failure = ShowError::Missing(programme.show.clone());
        for first in 0..order.len() {
            let Some(item) = programme.item(&order[first..], &self.config.settings) else {
                continue;
            };
            let outcome = self.open(item, std::mem::take(&mut position), library);
            failure = match (outcome, &programme.show) {
                (Ok(opened), _) => {
                    self.troubles.remove(&order[first]);
                    return Ok(opened);
                }
                (Err(error @ ShowError::Invalid("from_seconds", ..)), _) => return Err(error),
                (Err(error), list @ Show::Playlist(_)) => {
                    self.troubles.insert(
                        order[first],
                        format!("{list} skips item {}: {error}", order[first] + 1),
                    );
                    ShowError::Conflict(format!("no item of {list} can be played: {error}"))
                }
                (Err(error), _) => {
                    self.troubles.insert(order[first], error.to_string());
                    error
                }
            };
        }
        Err(failure)
    }

    /// With what it shows at the `position`. Its times are set when it is appended.
    fn open(
        &self,
        mut item: Item,
        position: Duration,
        library: &impl Library,
    ) -> Result<(Reading, Content), ShowError> {
        let (name, start) = (item.show.name().to_owned(), Instant::now());
        let (reader, scene) = match item.show {
            Show::Sequence(_) => (Some(library.sequence(&name)?), None),
            _ => (
                None,
                Some(library.scene(&name).ok_or_else(|| ShowError::Missing(item.show.clone()))?),
            ),
        };
        if let Some(Reader { header, .. }) = &reader {
            let own = header.length().max(LEAST_SPACING);
            (item.length, item.step) =
                (Some(item.cut.map_or(own, |cut| cut.min(own))), Some(header.step));
            item.warning = misfit(&name, header, &self.channels);
        }
        if let Some(length) = item.length.filter(|length| position > *length) {
            let cause = format!("{} lasts only {} s", item.show, length.as_secs_f64());
            return Err(ShowError::Invalid(
                "from_seconds",
                cause,
                "give a position within it".into(),
            ));
        }
        let mut reading = Reading {
            next: item.length.unwrap_or_default(),
            item: Arc::new(item),
            start,
            reader,
            fade: None,
        };
        let content = match scene {
            Some(scene) => Content::Scene(Arc::new(scene), start),
            None => reading.read(position, &self.channels)?.1,
        };
        Ok((reading, content))
    }

    fn cut_to(
        &mut self,
        reading: Reading,
        content: Content,
        (position, pauses): (Duration, bool),
        now: Instant,
    ) {
        self.drop_future(now);
        self.progress.items.clear();
        self.append(reading, content, now, position);
        self.drop_past(now);
        self.progress.paused_at = pauses.then_some(position);
        self.reading.take_if(|_| pauses);
    }

    /// Its `position` is due `at` that time.
    fn append(
        &mut self,
        mut reading: Reading,
        mut content: Content,
        at: Instant,
        position: Duration,
    ) {
        reading.start = at - position;
        if let Content::Scene(_, since) = &mut content {
            *since = reading.start;
        }
        let from =
            || self.frames.back().map(|(_, frame)| frame.content.clone()).unwrap_or_default();
        let fades = position.is_zero() && !reading.item.fade.is_zero();
        let length =
            reading.item.length.map_or(reading.item.fade, |length| length.min(reading.item.fade));
        reading.fade = fades.then(|| (from(), Fade { start: at, length }));
        self.add_frame(at, content, reading.fade.clone());
        self.progress.items.push_back((reading.start, Some(reading.item.clone())));
        self.reading = Some(reading).filter(|reading| reading.item.length.is_some());
    }

    fn end(&mut self, at: Instant) {
        self.add_frame(at, Content::Nothing, None);
        self.progress.items.push_back((at, None));
    }

    fn add_frame(&mut self, due: Instant, content: Content, fade: Option<(Content, Fade)>) {
        let last = self.frames.back().map(|(_, frame)| frame);
        // A still passage then costs neither memory nor composing.
        let content = match (content, last.map(|frame| &frame.content)) {
            (Content::Channels(new), Some(same @ Content::Channels(old))) if new == *old => {
                same.clone()
            }
            (content, _) => content,
        };
        let (serial, fade) =
            (last.map_or(0, |frame| frame.serial) + 1, fade.filter(|(_, fade)| due < fade.end()));
        self.frames.push_back((due, Arc::new(PlayerFrame { serial, content, fade })));
    }

    fn drop_past(&mut self, now: Instant) {
        while self.frames.get(1).is_some_and(|(due, _)| *due <= now) {
            self.frames.pop_front();
        }
        while self.progress.items.get(1).is_some_and(|(start, _)| *start <= now) {
            self.progress.items.pop_front();
        }
    }

    /// What is due stays, under a number above those that go, since a wire may have taken one of them.
    fn drop_future(&mut self, now: Instant) {
        self.drop_past(now);
        let serial = self.frames.back().map_or(0, |(_, frame)| frame.serial) + 1;
        self.frames.truncate(1);
        if let Some((due, frame)) = self.frames.front_mut() {
            let (content, fade) = (frame.content.clone(), frame.fade.clone());
            (*due, *frame) = (now.min(*due), Arc::new(PlayerFrame { serial, content, fade }));
        }
        self.progress.items.truncate(1);
        self.reading = None;
    }
}

impl Reading {
    /// The frame that has the `position`, and where that begins.
    fn read(
        &mut self,
        position: Duration,
        channels: &Range<usize>,
    ) -> Result<(Duration, Content), ShowError> {
        let Some(reader) = &mut self.reader else { return Ok((position, Content::Nothing)) };
        let (step, frames) = (reader.header.step, reader.header.frames);
        let number = ((position.as_nanos() / step.as_nanos()) as u32).min(frames - 1);
        let levels = reader
            .frame(number, channels)
            .map_err(|error| ShowError::unplayable(self.item.show.name(), &error))?;
        let next =
            number.saturating_add(LEAST_SPACING.as_millis().div_ceil(step.as_millis()) as u32);
        self.next = self
            .item
            .length
            .map_or(step * next, |end| if next < frames { end.min(step * next) } else { end });
        Ok((step * number, Content::Channels(levels)))
    }
}
