//! FSEQ, the file in which xLights, FPP and Vixen store a rendered show.

mod header;
mod reader;
mod writer;

#[cfg(test)]
pub mod tests;

pub use header::{FseqError, Header};
pub use reader::Reader;
pub use writer::{Disk, Writer};
