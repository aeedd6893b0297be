//! The picture for a given time, from layers over one space of pixels. From the bottom: the start-up
//! look, the console, what stands in for a lost console, manual control, and identify. Then come the
//! master, gamma and the current limit.
//!
//! It knows nothing of sockets, wires or files, and reads no clock.

mod canvas;
mod color;
mod compositor;
mod finish;
mod frame;
mod layers;
mod look;
mod manual;
mod pattern;

pub use canvas::Canvas;
pub use color::Color;
pub use compositor::Compositor;
pub use finish::Master;
pub use frame::{Frame, Picture, SourceFrame};
pub use layers::{ControlledBy, Layers, OnLoss, StandIns};
pub use look::{Fade, Look, Pixels, Scene};
pub use manual::{Assignment, Renames, TO_THE_END};
pub use pattern::{Effect, Pattern};
