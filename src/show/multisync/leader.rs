//! Tells followers what the player is doing.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::packet::{Action, Cue};
use crate::show::player::Progress;
use crate::show::programme::Item;

/// As FPP does it: every 4 frames for the first 32, and then every 10.
const SYNC_EVERY: [u32; 2] = [4, 10];
const FIRST_FRAMES: u32 = 32;
const SYNC_SPACING: [Duration; 2] = [Duration::from_millis(50), Duration::from_millis(500)];
/// The protocol has no pause, so the same position is named again and again.
const REPEAT_PAUSE_EVERY: Duration = Duration::from_millis(40);
/// A start sends FPP's remotes to the first frame.
const START_WITHIN: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Leader {
    /// The sequence that followers have been told of, and when they are next told its position.
    told: Option<(Arc<Item>, Instant)>,
}

fn file_of(item: &Item) -> String {
    format!("{}.fseq", item.show.name())
}

impl Leader {
    pub fn poll(&mut self, progress: &Progress, now: Instant) -> Vec<Cue> {
        let told = self.told.take();
        let stop = told.as_ref().map(|(item, _)| Cue::of(Action::Stop, &file_of(item)));
        let Some((item, position, step)) =
            progress.at(now).and_then(|(item, position)| Some((item, position, item.step?)))
        else {
            return stop.map_or_else(Vec::new, |stop| vec![stop, Cue::of(Action::Blank, "")]);
        };
        let frame = (position.as_nanos() / step.as_nanos()) as u32;
        let cue =
            |action| Cue { action, frame, seconds: position.as_secs_f32(), name: file_of(item) };
        let mut cues = Vec::new();
        match told {
            Some((told, sync_at)) if Arc::ptr_eq(&told, item) => {
                if now < sync_at {
                    self.told = Some((told, sync_at));
                    return cues;
                }
            }
            Some((told, _)) if told.show == item.show && position >= START_WITHIN => {}
            _ => {
                cues.extend(stop.into_iter().chain([Cue::of(Action::Open, &file_of(item))]));
                cues.extend((position < START_WITHIN).then(|| cue(Action::Start)));
            }
        }
        cues.push(cue(Action::Sync));
        let spacing = (step * SYNC_EVERY[usize::from(frame >= FIRST_FRAMES)])
            .clamp(SYNC_SPACING[0], SYNC_SPACING[1]);
        self.told =
            Some((item.clone(), now + progress.paused_at.map_or(spacing, |_| REPEAT_PAUSE_EVERY)));
        cues
    }
}
