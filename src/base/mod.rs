//! Small things that every room uses.

pub mod clock;
pub mod disk;
pub mod encoding;
pub mod fields;
pub mod host;
pub mod rate_limiter;
pub mod threads;
pub mod units;
