//! The picture for a given time, from layers over one space of pixels. From the bottom: the start-up
//! look, the player, the console, what stands in for a lost console, fixtures, manual control, and
//! identify. Then come the zones' dimmers, the master, colour, and the current limits.
//!
//! It knows nothing of sockets, wires or files, and reads no clock.

mod canvas;
mod color;
mod compositor;
mod effect;
mod finish;
mod fixture;
mod frame;
mod layers;
mod look;
mod manual;
mod playback;
mod space;
mod stand_ins;
mod supply;
mod target;

pub use canvas::{Canvas, Over, TO_THE_END};
pub use color::Color;
pub use compositor::Compositor;
pub use effect::{
    Direction, EFFECTS, Effect, EffectEntry, EffectSettings, NamedPalette, Palette, Pattern, Text,
};
pub use finish::Master;
pub use fixture::chart;
pub use frame::{Frame, Picture, SourceFrame};
pub use layers::{ControlledBy, Dimmers, Layers};
pub use look::{ChipScene, Fade, KeptEffect, Look, Pixels, Scene};
pub use manual::Assignment;
pub use playback::{Content, Playback, PlayerFrame};
pub use stand_ins::{OnLoss, StandIns};
pub use target::{Renames, Target};
