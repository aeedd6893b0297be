//! One recording, on a thread of its own, so that the disk holds up no frame.

use std::io;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::message::{Answer, Responder};
use crate::base::threads::Threads;
use crate::compose::Layers;
use crate::input::ConsoleFrame;
use crate::input::merge::Purpose;
use crate::show::{Recorder, RecorderStatus};

/// While the disk is further behind than this, frames are lost and the one before them lasts longer.
const MOST_FRAMES_WAITING: usize = 128;
const LOOK_EVERY: Duration = Duration::from_millis(50);

pub struct Recording {
    frames: mpsc::SyncSender<Arc<ConsoleFrame>>,
    state: Mutex<State>,
}

struct State {
    status: RecorderStatus,
    /// When it was told to stop, and who is waiting for that.
    stop: Option<(Instant, Vec<Responder>)>,
}

impl Recording {
    /// The `layers` have the patch, which stays the same to the end. It waits unless it has a `first` frame.
    pub fn start(
        mut recorder: Recorder,
        layers: Arc<Layers>,
        first: Option<&ConsoleFrame>,
        threads: &Threads,
    ) -> io::Result<Arc<Self>> {
        let stream = move |frame: &ConsoleFrame| {
            layers.patch().stream(|universe| Some(&frame.get(universe)?.slots))
        };
        first.inspect(|frame| recorder.start(stream(frame), Instant::now()));
        let (frames, waiting) = mpsc::sync_channel(MOST_FRAMES_WAITING);
        let recording = Arc::new(Self {
            frames,
            state: Mutex::new(State { status: recorder.status(), stop: None }),
        });
        let own = recording.clone();
        threads.spawn("recorder".into(), move || own.run(recorder, &waiting, stream))?;
        Ok(recording)
    }

    fn run(
        &self,
        mut recorder: Recorder,
        waiting: &mpsc::Receiver<Arc<ConsoleFrame>>,
        stream: impl Fn(&ConsoleFrame) -> Vec<u8>,
    ) {
        let end = loop {
            let (now, stop_at) =
                (Instant::now(), self.state.lock().stop.as_ref().map(|(at, _)| *at));
            let frame = waiting.recv_timeout(stop_at.map_or(LOOK_EVERY, |_| Duration::ZERO)).ok();
            match (frame.filter(|frame| stop_at.is_none_or(|end| frame.at <= end)), stop_at) {
                // A frame that only tells of a lost console is no first packet.
                (Some(frame), _) if frame.live_universes(Purpose::Pixels) == 0 => {}
                (Some(frame), _) => recorder.handle_frame(stream(&frame), frame.at),
                (None, Some(end)) => break end,
                (None, None) => recorder.handle_timeout(now),
            }
            recorder.publish();
            self.state.lock().status = recorder.status();
            if recorder.is_over() {
                break now;
            }
        };
        let status = recorder.finish(end);
        let mut state = self.state.lock();
        for responder in state.stop.take().into_iter().flat_map(|(_, responders)| responders) {
            _ = responder.send(Ok(Answer::Recorder(status.clone())));
        }
        state.status = status;
    }

    /// For the datagrams' thread. It waits for nothing.
    pub fn offer(&self, frame: &Arc<ConsoleFrame>) {
        _ = self.frames.try_send(frame.clone());
    }

    pub fn status(&self) -> RecorderStatus {
        self.state.lock().status.clone()
    }

    /// The answer comes once the file is whole.
    pub fn stop(&self, responder: Responder) {
        let mut state = self.state.lock();
        match state.status.is_active() {
            true => {
                state.stop.get_or_insert_with(|| (Instant::now(), Vec::new())).1.push(responder)
            }
            false => _ = responder.send(Ok(Answer::Recorder(state.status.clone()))),
        }
    }
}
