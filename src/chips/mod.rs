//! A driver for each chip family, on `embedded_hal::i2c::I2c`.

pub mod catalog;
pub mod is31fl3756;
pub mod is32fl37xx;
pub mod is375x;

mod breathing;
mod link;
mod matrix;
mod model;
mod probe;
mod profile;
mod table;

use std::any::Any;
use std::fmt::Debug;
use std::time::Duration;

pub use breathing::{Breath, Flags};
pub use link::{ChipError, I2cBus, Link};
pub use matrix::{Diagnosis, Grid};
pub use model::{Description, Identity, Model, Power};
pub use probe::{BitErrors, Probe};
pub use profile::{CLOCKS_PER_BYTE, Profile, Render, Traffic};
pub use table::ChipTable;

use crate::base::fields::{Fault, Field};
use crate::base::units::Level;

/// What a chip's settings come to in its registers. Its picture is an *image*: the block of registers
/// that the scheduler compares and writes in spans.
pub trait RegisterMap: Any + Debug + Send + Sync {
    fn profile(&self) -> Profile;

    /// Fills `image`, which is all zeros, from a level for each of the chip's LEDs in its own order.
    fn encode(&self, leds: &[Level], image: &mut [u8]);

    /// Fills `image` from a picture whose levels go to the LEDs in `wiring`. Others are dark.
    fn encode_wired(&self, picture: &[Level], wiring: &[u16], image: &mut [u8]) {
        // No chip has more LEDs than its image has bytes.
        let mut leds = vec![0; image.len()];
        wiring.iter().zip(picture).for_each(|(led, level)| leds[usize::from(*led)] = *level);
        image.fill(0);
        self.encode(&leds, image);
    }

    fn decode(&self, image: &[u8]) -> Vec<Level>;

    /// Whether a chip that was set up for this map is set up for the `other` too.
    fn equals(&self, other: &dyn Any) -> bool;

    /// One that has not been started.
    fn driver(&self) -> Box<dyn Driver>;
}

/// Talks to one chip, and knows what state it has left it in.
pub trait Driver: Debug + Send {
    /// Brings the chip from any state to one in which it takes its image. A matrix that still has the
    /// settings from its last start is left lit. May return a warning.
    fn start(&mut self, link: &mut Link) -> Result<Option<String>, ChipError>;

    /// Reads what can be read, whether or not the chip has been started, and leaves it as it was.
    fn probe(&mut self, link: &mut Link) -> Result<Probe, ChipError>;

    /// Goes before the first write of each frame.
    fn lead_in(&mut self, _link: &mut Link) -> Result<(), ChipError> {
        Ok(())
    }

    fn write(&mut self, link: &mut Link, offset: usize, bytes: &[u8]) -> Result<(), ChipError>;

    /// Lights the image, after writing `leading` to its start. For chips whose profile has a render.
    fn show(&mut self, _link: &mut Link, _leading: &[u8]) -> Result<(), ChipError> {
        Ok(())
    }

    /// For chips whose profile says that they are readable.
    fn read(
        &mut self,
        _link: &mut Link,
        _offset: usize,
        _bytes: &mut [u8],
    ) -> Result<(), ChipError> {
        Err(ChipError::Unsupported("be read back"))
    }

    /// For the others: keeps the set-up fresh, and returns [`ChipError::Reset`] if it was lost.
    fn check(&mut self, _link: &mut Link, _image: &[u8]) -> Result<(), ChipError> {
        Ok(())
    }

    /// Finds broken LEDs, then restores the settings and `image`, also after an error.
    fn diagnose(
        &mut self,
        _link: &mut Link,
        _image: &[u8],
        _sleep: &dyn Fn(Duration),
    ) -> Result<Diagnosis, ChipError> {
        Err(ChipError::Unsupported("find broken LEDs"))
    }

    /// Darkens whatever the image does not control. That is dark after a start, until this says otherwise.
    fn set_blackout(&mut self, _link: &mut Link, _dark: bool) -> Result<(), ChipError> {
        Ok(())
    }

    /// Lets this LED light although no pixel uses it, in place of the last such.
    fn admit_led(&mut self, _link: &mut Link, _led: Option<usize>) -> Result<(), ChipError> {
        Ok(())
    }

    /// After this, a start resets the chip.
    fn shut_down(&mut self, _link: &mut Link) -> Result<(), ChipError> {
        Ok(())
    }

    /// The profiles in force and what the chip has flagged, if it can breathe.
    fn breathing(&self) -> Option<(&[Breath], Flags)> {
        None
    }

    /// Takes new profiles, which run from the next [`Driver::start`] or [`Driver::check`].
    fn set_breathing(&mut self, _profiles: Vec<Breath>, at: &Field) -> Result<(), Vec<Fault>> {
        Err(vec![Fault::new(at.clone(), "this model cannot breathe", "use an effect instead")])
    }
}
