//! Writes FSEQ 2.0 with zstd, so that the file can be played whenever the writing stops.
//!
//! Each commit flushes the last block, then lists it, and only then counts its frames. A block is one zstd frame,
//! since FPP decodes no further than the end of one at a time.

use std::io::{self, Write};
use std::ops::Range;

use super::header::{
    BLOCK_COUNT, CHANNELS, COMPRESSION, DATA_START, FIRST_TAG, FRAMES, ID, INDEX, MAJOR,
    MAX_CHANNELS, RANGE_COUNT, STEP,
};

/// The most that 2.0 can list.
const BLOCKS: u32 = 255;
/// Players start sooner with a short first block.
const FIRST_BLOCK_FRAMES: u32 = 10;
const PRODUCER: &[u8] = b"\x0c\0splumabus\0";
const ZSTD: u8 = 1;
const ZSTD_LEVEL: i32 = 1;

pub trait Disk {
    /// Returns once the bytes would outlast a power cut.
    fn write(&self, bytes: &[u8], at: u64) -> io::Result<()>;
}

pub struct Writer<D> {
    disk: D,
    frames_in_block: u32,
    /// The last block, unless that is closed. It holds the bytes since the last commit.
    pending: Option<zstd::Encoder<'static, Vec<u8>>>,
    frames: u32,
    /// Of the last block, where it starts in the file.
    block_start: u64,
    end: u64,
    committed: u32,
}

fn new_block() -> io::Result<zstd::Encoder<'static, Vec<u8>>> {
    let mut block = zstd::Encoder::new(Vec::new(), ZSTD_LEVEL)?;
    block.include_checksum(true).map(|()| block)
}

impl<D: Disk> Writer<D> {
    /// It takes at least `most_frames`, which have these `channels`.
    pub fn new(disk: D, channels: Range<usize>, step_ms: u8, most_frames: u32) -> io::Result<Self> {
        if channels.end > MAX_CHANNELS {
            return Err(io::Error::other(format!("a sequence's channels end at {MAX_CHANNELS}")));
        }
        let mut head = vec![0; INDEX + 8 * BLOCKS as usize];
        if channels.start > 0 {
            head[RANGE_COUNT] = 1;
            head.extend(
                [channels.start, channels.len()]
                    .iter()
                    .flat_map(|count| count.to_le_bytes().into_iter().take(3)),
            );
        }
        let first_tag = head.len() as u16;
        head.extend(PRODUCER);
        head.resize(head.len().next_multiple_of(4), 0);
        let end = head.len() as u16;
        let fields: [(usize, &[u8]); 9] = [
            (0, b"PSEQ"),
            (DATA_START, &end.to_le_bytes()),
            (MAJOR, &[2]),
            (FIRST_TAG, &first_tag.to_le_bytes()),
            (CHANNELS, &(channels.len() as u32).to_le_bytes()),
            (STEP, &[step_ms]),
            (COMPRESSION, &[ZSTD]),
            (BLOCK_COUNT, &[BLOCKS as u8]),
            (ID, &jiff::Timestamp::now().as_microsecond().to_le_bytes()),
        ];
        fields.into_iter().for_each(|(at, bytes)| head[at..][..bytes.len()].copy_from_slice(bytes));
        disk.write(&head, 0)?;
        let frames_in_block = most_frames.div_ceil(BLOCKS - 1).max(FIRST_BLOCK_FRAMES);
        Ok(Self {
            disk,
            frames_in_block,
            pending: None,
            frames: 0,
            block_start: end.into(),
            end: end.into(),
            committed: 0,
        })
    }

    pub fn frames(&self) -> u32 {
        self.frames
    }

    /// The frames and the bytes that are safe on the disk.
    pub fn committed(&self) -> (u32, u64) {
        (self.committed, self.end)
    }

    /// The block of a frame, and that block's first frame.
    fn block_of(&self, frame: u32) -> (u32, u32) {
        let Some(later) = frame.checked_sub(FIRST_BLOCK_FRAMES) else { return (0, 0) };
        (1 + later / self.frames_in_block, frame - later % self.frames_in_block)
    }

    pub fn add(&mut self, frame: &[u8]) -> io::Result<()> {
        let (block, first) = self.block_of(self.frames);
        if block >= BLOCKS {
            return Err(io::Error::other("the file has no room for more frames"));
        }
        if first == self.frames {
            self.close_block()?;
            self.block_start = self.end;
        }
        let mut pending = self.pending.take().map_or_else(new_block, Ok)?;
        pending.write_all(frame)?;
        (self.pending, self.frames) = (Some(pending), self.frames + 1);
        Ok(())
    }

    /// After a failure nothing more may be added.
    pub fn commit(&mut self) -> io::Result<()> {
        let Some(pending) = &mut self.pending else { return Ok(()) };
        let bytes = pending.flush().map(|()| std::mem::take(pending.get_mut()))?;
        self.store(&bytes)
    }

    /// Commits, with the block's end mark and checksum.
    pub fn close_block(&mut self) -> io::Result<()> {
        self.pending.take().map_or(Ok(()), |pending| self.store(&pending.finish()?))
    }

    fn store(&mut self, bytes: &[u8]) -> io::Result<()> {
        let (block, first) = self.block_of(self.frames - 1);
        let end = self.end + bytes.len() as u64;
        let entry = [first, u32::try_from(end - self.block_start).map_err(io::Error::other)?]
            .map(u32::to_le_bytes);
        let steps: [(u64, &[u8]); 3] = [
            (self.end, bytes),
            (INDEX as u64 + 8 * u64::from(block), entry.as_flattened()),
            (FRAMES as u64, &self.frames.to_le_bytes()),
        ];
        steps.into_iter().try_for_each(|(at, bytes)| self.disk.write(bytes, at))?;
        (self.end, self.committed) = (end, self.frames);
        Ok(())
    }
}
