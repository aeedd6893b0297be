//! Puts the consoles' frames on a sequence's steady beat, and onto the disk.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::time::{Duration, Instant};

use serde::Serialize;
use utoipa::ToSchema;

use super::fseq::{Disk, Writer};
use super::sequences::{Upload, check_room};

/// At most this much is lost in a power cut.
const COMMIT_EVERY: Duration = Duration::from_secs(2);
/// Or sooner, so that what waits for the disk stays small.
const COMMIT_AFTER_BYTES: usize = 8 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum RecorderState {
    #[default]
    Stopped,
    /// For the first packet.
    Waiting,
    Recording,
}

/// Once it has stopped, of the last recording.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub struct RecorderStatus {
    pub state: RecorderState,
    pub name: Option<String>,
    pub seconds: f64,
    pub bytes: u64,
    /// Why it stopped by itself. What was recorded until then can be played.
    pub error: Option<String>,
}

impl RecorderStatus {
    pub fn is_active(&self) -> bool {
        self.state != RecorderState::Stopped
    }
}

/// A file that leaves its disk a reserve.
struct SparingDisk(File);

impl Disk for SparingDisk {
    fn write(&self, bytes: &[u8], at: u64) -> io::Result<()> {
        check_room(&self.0, (at + bytes.len() as u64).saturating_sub(self.0.metadata()?.len()))?;
        self.0.write_all_at(bytes, at)?;
        self.0.sync_data()
    }
}

pub struct Recorder {
    name: String,
    /// Until it has frames, the file has no place among the sequences.
    upload: Option<Upload>,
    writer: Writer<SparingDisk>,
    step: Duration,
    most_frames: u32,
    /// When the first frame was, or `None` while it waits for one.
    start: Option<Instant>,
    /// Whether the beat has been set by a frame, which then all come in the middle of their steps.
    has_beat: bool,
    /// The newest.
    frame: Vec<u8>,
    error: Option<String>,
}

impl Recorder {
    /// It waits for its first frame.
    pub fn new(
        upload: Upload,
        channels: Range<usize>,
        step_ms: u8,
        longest: Duration,
    ) -> io::Result<Self> {
        let (file, step) =
            (upload.file.as_file().try_clone()?, Duration::from_millis(step_ms.into()));
        let most_frames = longest.div_duration_f64(step).ceil() as u32;
        Ok(Self {
            name: upload.name.clone(),
            upload: Some(upload),
            frame: vec![0; channels.len()],
            writer: Writer::new(SparingDisk(file), channels, step_ms, most_frames)?,
            step,
            most_frames,
            start: None,
            has_beat: false,
            error: None,
        })
    }

    /// With what the consoles have sent so far.
    pub fn start(&mut self, frame: Vec<u8>, now: Instant) {
        (self.start, self.frame) = (Some(now), frame);
    }

    pub fn handle_frame(&mut self, frame: Vec<u8>, at: Instant) {
        let start = *self.start.get_or_insert(at);
        if !std::mem::replace(&mut self.has_beat, true) {
            self.start =
                Some(at - self.step * (at - start).div_duration_f64(self.step).round() as u32);
        }
        self.handle_timeout(at);
        self.frame = frame;
    }

    /// No frame from before `now` is still to come.
    pub fn handle_timeout(&mut self, now: Instant) {
        if let Some(start) = self.start {
            self.fill((now - start).div_duration_f64(self.step).round() as u32);
        }
    }

    pub fn is_over(&self) -> bool {
        self.error.is_some() || self.writer.frames() >= self.most_frames
    }

    fn fill(&mut self, frames: u32) {
        while self.writer.frames() < frames && !self.is_over() {
            let added = self.writer.add(&self.frame);
            let waiting = self.writer.frames() - self.writer.committed().0;
            let is_due = self.step * waiting >= COMMIT_EVERY
                || waiting as usize * self.frame.len() >= COMMIT_AFTER_BYTES;
            self.error = added
                .and_then(|()| if is_due { self.writer.commit() } else { Ok(()) })
                .err()
                .map(|error| error.to_string());
        }
    }

    /// Puts the file among the sequences, as soon as it can be played.
    pub fn publish(&mut self) {
        if let Some(upload) = self.upload.take_if(|_| self.writer.committed().0 > 0) {
            self.error =
                upload.put_in_place().err().map(|error| error.to_string()).or(self.error.take());
        }
    }

    pub fn finish(mut self, now: Instant) -> RecorderStatus {
        self.handle_timeout(now);
        self.fill(self.writer.frames() + u32::from(self.start.is_some()));
        if self.error.is_none() {
            self.error = self.writer.close_block().err().map(|error| error.to_string());
        }
        self.publish();
        let seconds = (self.step * self.writer.committed().0).as_secs_f64();
        RecorderStatus { state: RecorderState::Stopped, seconds, ..self.status() }
    }

    pub fn status(&self) -> RecorderStatus {
        RecorderStatus {
            state: self.start.map_or(RecorderState::Waiting, |_| RecorderState::Recording),
            name: Some(self.name.clone()),
            seconds: (self.step * self.writer.frames()).as_secs_f64(),
            bytes: self.writer.committed().1,
            error: self.error.clone(),
        }
    }
}
