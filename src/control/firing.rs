//! Takes in what sets triggers off, and waits for what is to set a new one off.

use std::time::{Duration, Instant};

use super::controller::Controller;
use super::message::Message;
use super::refusal::Refusal;
use crate::config::Config;
use crate::input::{Learner, Learnt};

const LEARN_FOR: Duration = Duration::from_secs(20);
const LOOK_EVERY: Duration = Duration::from_millis(20);

/// Ends the learning when its request does, however that comes about.
struct Learning<'a>(&'a Controller);

impl Drop for Learning<'_> {
    fn drop(&mut self) {
        _ = self.0.input.shared.learner.lock().take();
    }
}

impl Controller {
    /// The places are among the triggers of this `config`, each with a fader's value. It waits for nothing.
    pub fn fire(&self, config: &Config, fired: impl IntoIterator<Item = (usize, Option<f64>)>) {
        let (mut triggers, now) = (self.triggers.lock(), Instant::now());
        let was_idle = triggers.is_idle();
        fired.into_iter().for_each(|(place, value)| {
            triggers.fire((place, &config.settings.trigger[place]), value, now)
        });
        if was_idle && !triggers.is_idle() {
            self.send(Message::Triggers);
        }
    }

    /// Returns whether the message `is_for` any trigger's address.
    pub fn hear_osc(&self, is_for: impl Fn(&str) -> bool, value: Option<f64>) -> bool {
        let config = self.config();
        let triggers = config.settings.trigger.iter().enumerate();
        let reached = Vec::from_iter(
            triggers.filter(|(_, trigger)| trigger.osc.as_deref().is_some_and(&is_for)),
        );
        // A button sends 1 when it is pressed and 0 when it is let go, and a cue often sends nothing.
        let fired =
            reached.iter().filter(
                |(_, trigger)| if trigger.fader { value.is_some() } else { value != Some(0.0) },
            );
        self.fire(&config, fired.map(|(place, _)| (*place, value)));
        !reached.is_empty()
    }

    pub fn learn_osc(&self, address: &str) {
        self.input
            .shared
            .learner
            .lock()
            .iter_mut()
            .for_each(|learner| learner.hear(Learnt::Osc { osc: address.into() }));
    }

    /// Waits for the next channel that rises, OSC message or ArtTrigger. A later call takes over from this one.
    pub async fn learn(&self) -> Result<Option<Learnt>, Refusal> {
        self.learning.wanted.send_replace(());
        let mut turn = self.learning.wanted.subscribe();
        let _alone = self.learning.held.lock().await;
        let _learning = Learning(self);
        let (learner, end) = (
            Learner::new(&self.config().installation, self.newest_source().console),
            Instant::now() + LEARN_FOR,
        );
        *self.input.shared.learner.lock() = Some(learner);
        while Instant::now() < end {
            if tokio::time::timeout(LOOK_EVERY, turn.changed()).await.is_ok() {
                return Err(Refusal::Conflict("another trigger is being learnt instead".into()));
            }
            let learnt = self
                .input
                .shared
                .learner
                .lock()
                .as_ref()
                .and_then(|learner| learner.learnt(Instant::now()));
            if learnt.is_some() {
                return Ok(learnt);
            }
        }
        Ok(None)
    }
}
