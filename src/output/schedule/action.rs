//! What a wire can be told to do.

use std::ops::Range;

/// One piece of work on one chip.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// Identify the chip and set it up.
    Start,
    /// The driver's [`Profile::lead_in`](crate::chips::Profile::lead_in).
    LeadIn,
    /// Write these bytes of the plan's target.
    Write(Range<usize>),
    /// SHOW, with this many of the first bytes of the plan's target in the same write.
    Show(usize),
    /// Make sure that the chip was not reset: by reading this byte, or in the driver's own way.
    Check(usize),
    /// Read these bytes back or, where that cannot be done, write what it holds again.
    Refresh(Range<usize>),
}
