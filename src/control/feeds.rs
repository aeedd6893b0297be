//! The newest frames of the consoles and of the player, for whoever composes.

use std::sync::Arc;
use std::time::Instant;

use arc_swap::ArcSwap;

use crate::compose::{Compositor, Layers, Playback};
use crate::input::DelayLine;

pub struct Feeds {
    pub console: ArcSwap<DelayLine>,
    pub player: ArcSwap<Playback>,
}

impl Feeds {
    pub fn new(now: Instant) -> Self {
        Self { console: ArcSwap::from_pointee(DelayLine::new(now)), player: ArcSwap::default() }
    }

    pub fn under(&self, layers: Arc<Layers>) -> Compositor {
        Compositor { layers, console: self.console.load_full(), player: self.player.load_full() }
    }
}
