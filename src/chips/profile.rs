//! What writing to a chip costs, and when it may be done.

use std::time::Duration;

/// Eight bits and an acknowledge.
pub const CLOCKS_PER_BYTE: usize = 9;
/// START, the address and STOP.
const CLOCKS_PER_CALL: usize = 11;

/// Calls to the adapter, and the bytes in them after the address.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traffic {
    pub calls: usize,
    pub bytes: usize,
}

impl Traffic {
    pub const fn call(bytes: usize) -> Self {
        Self { calls: 1, bytes }
    }

    pub fn clocks(self) -> f64 {
        (self.calls * CLOCKS_PER_CALL + self.bytes * CLOCKS_PER_BYTE) as f64
    }
}

/// A chip that keeps its picture back until SHOW, and then takes time to send it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Render {
    pub per_byte: Duration,
    /// The least time from one SHOW to the next.
    pub total: Duration,
    /// SHOW may lead the first bytes in one write.
    pub show_leads: bool,
}

/// What a scheduler needs to know about a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Profile {
    /// Bytes in the register image.
    pub len: usize,
    pub pointer_bytes: usize,
    /// `None` where a write acts at once.
    pub render: Option<Render>,
    /// Whether the image can be read back.
    pub readable: bool,
    /// What goes before a frame's first write, such as making sure of the page.
    pub lead_in: Traffic,
    /// One look at the chip's health.
    pub check: Traffic,
}

impl Profile {
    pub fn longest_write(&self, max_write: Option<usize>) -> usize {
        max_write.map_or(self.len, |max| max.saturating_sub(self.pointer_bytes).max(1))
    }

    pub fn write(&self, bytes: usize) -> Traffic {
        Traffic::call(self.pointer_bytes + bytes)
    }

    /// What a frame costs apart from its writes.
    pub fn per_frame(&self) -> Traffic {
        if self.render.is_some() { self.write(1) } else { self.lead_in }
    }
}
