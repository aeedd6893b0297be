//! What a file says about its frames. Nothing is allocated for what it merely claims.

use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::time::Duration;

pub(super) const DATA_START: usize = 4;
pub(super) const MINOR: usize = 6;
pub(super) const MAJOR: usize = 7;
pub(super) const FIRST_TAG: usize = 8;
pub(super) const CHANNELS: usize = 10;
pub(super) const FRAMES: usize = 14;
pub(super) const STEP: usize = 18;
/// Its high half has the upper bits of the block count.
pub(super) const COMPRESSION: usize = 20;
pub(super) const BLOCK_COUNT: usize = 21;
pub(super) const RANGE_COUNT: usize = 22;
pub(super) const ID: usize = 24;
pub(super) const INDEX: usize = 32;
const FIXED_IN_VERSION_1: usize = 28;

/// FPP's limit.
pub(super) const MAX_CHANNELS: usize = 8 << 20;
/// An upload is unpacked once to check it.
const MAX_UNPACKED_BYTES: u64 = 64 << 30;

#[derive(Debug, thiserror::Error)]
pub enum FseqError {
    #[error("{0}")]
    Damaged(String),
    #[error("it cannot be read: {0}")]
    Disk(#[from] io::Error),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    None,
    Zstd,
    Zlib,
}

/// Frames that unpack without those before them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Block {
    pub frames: Range<u32>,
    pub bytes: Range<u64>,
}

#[derive(Clone, Debug)]
pub struct Header {
    pub version: [u8; 2],
    pub compression: Compression,
    pub frames: u32,
    pub step: Duration,
    /// The channels that a frame has, one range after the other.
    pub ranges: Vec<Range<usize>>,
    /// The name of the sound's file, without its folder.
    pub media: Option<String>,
    pub(super) frame_bytes: usize,
    /// In order, from the first frame to the last.
    pub(super) blocks: Vec<Block>,
}

pub(super) fn damaged<T>(cause: impl Into<String>) -> Result<T, FseqError> {
    Err(FseqError::Damaged(cause.into()))
}

fn number(bytes: &[u8]) -> usize {
    bytes.iter().rev().fold(0, |number, byte| number << 8 | usize::from(*byte))
}

fn read_more(file: &mut impl Read, head: &mut Vec<u8>, end: usize) -> Result<(), FseqError> {
    let start = head.len();
    head.resize(end, 0);
    match file.read_exact(&mut head[start..]) {
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
            damaged("it is cut off in its header")
        }
        outcome => Ok(outcome?),
    }
}

impl Header {
    pub fn read(file: &mut impl Read, file_bytes: u64) -> Result<Self, FseqError> {
        let mut head = Vec::new();
        file.take(4).read_to_end(&mut head)?;
        match &head[..] {
            b"PSEQ" | b"FSEQ" => read_more(file, &mut head, FIXED_IN_VERSION_1)?,
            b"" => return damaged("it is empty"),
            b"ESEQ" => return damaged("it is an ESEQ, which has one model's effect and no show"),
            b"<?xm" => return damaged("it is XML, like an xLights .xsq, and no rendered FSEQ"),
            [b'P', b'K', ..] => return damaged("it is a zip, which must be unpacked first"),
            _ => return damaged("it is no FSEQ file"),
        }
        let (version, data_start) = ([head[MAJOR], head[MINOR]], number(&head[DATA_START..][..2]));
        let (compression, blocks, ranges, index) = match (head[MAJOR], head[COMPRESSION]) {
            (1, _) => (0, 0, 0, FIXED_IN_VERSION_1),
            (2, byte) => (
                byte & 15,
                number(&[head[BLOCK_COUNT], byte >> 4]),
                head[RANGE_COUNT].into(),
                INDEX,
            ),
            (major, _) => {
                return damaged(format!("it is FSEQ version {major}, and lumabus reads 1 and 2"));
            }
        };
        let (ranges_start, tags_start) = (index + 8 * blocks, index + 8 * blocks + 6 * ranges);
        if data_start < tags_start {
            return damaged("its frames start inside its header");
        }
        read_more(file, &mut head, data_start)?;

        let frame_bytes = number(&head[CHANNELS..][..4]);
        let ranges = head[ranges_start..tags_start].chunks(6).map(|range| {
            let start = number(&range[..3]);
            start..start + number(&range[3..])
        });
        let mut header = Self {
            version,
            compression: match compression {
                0 => Compression::None,
                1 => Compression::Zstd,
                2 => Compression::Zlib,
                other => return damaged(format!("its compression, number {other}, is unknown")),
            },
            frames: number(&head[FRAMES..][..4]) as u32,
            step: Duration::from_millis(head[STEP].into()),
            ranges: ranges.collect(),
            media: media_in(&head[tags_start..]),
            frame_bytes,
            blocks: Vec::new(),
        };
        if header.ranges.is_empty() {
            header.ranges.push(0..frame_bytes);
        }
        header.check_sizes()?;
        header.blocks =
            header.blocks_of(&head[index..ranges_start], data_start as u64..file_bytes)?;
        Ok(header)
    }

    /// Up to the last one that it has.
    pub fn channels(&self) -> usize {
        self.ranges.iter().map(|range| range.end).max().unwrap_or(0)
    }

    pub fn length(&self) -> Duration {
        self.step * self.frames
    }

    pub(super) fn unpacked_bytes(&self, frames: u32) -> u64 {
        u64::from(frames) * self.frame_bytes as u64
    }

    fn check_sizes(&self) -> Result<(), FseqError> {
        let (stored, in_ranges) =
            (self.frame_bytes, self.ranges.iter().map(Range::len).sum::<usize>());
        if stored == 0 || self.frames == 0 {
            damaged(format!("it has {} frames of {stored} channels", self.frames))
        } else if self.step.is_zero() {
            damaged("its frames last 0 ms")
        } else if stored > MAX_CHANNELS {
            damaged(format!("it claims {stored} channels, and a sequence may have {MAX_CHANNELS}"))
        } else if in_ranges != stored {
            damaged(format!("its ranges have {in_ranges} channels, but its frames {stored}"))
        } else if self.unpacked_bytes(self.frames) > MAX_UNPACKED_BYTES {
            damaged(format!(
                "it claims {} frames of {stored} channels, which is more than 64 GiB",
                self.frames
            ))
        } else {
            Ok(())
        }
    }

    fn blocks_of(&self, index: &[u8], data: Range<u64>) -> Result<Vec<Block>, FseqError> {
        let entries =
            index.chunks(8).map(|entry| (number(&entry[..4]) as u32, number(&entry[4..]) as u64));
        let (mut blocks, mut at) = (Vec::<Block>::new(), data.start);
        // Vixen lists blocks even where it has not compressed.
        for (first, size) in
            entries.filter(|(_, size)| *size > 0 && self.compression != Compression::None)
        {
            match blocks.last_mut() {
                // A recording that was cut off has listed a block before counting its frames.
                Some(_) if first >= self.frames => break,
                Some(last) if first >= last.frames.start => last.frames.end = first,
                None if first == 0 => {}
                _ => return damaged("its index of blocks is out of order"),
            }
            blocks.push(Block { frames: first..self.frames, bytes: at..at + size });
            at += size;
        }
        blocks.retain(|block| !block.frames.is_empty());
        if blocks.is_empty() {
            let is_plain = self.compression == Compression::None;
            let end =
                if is_plain { data.start + self.unpacked_bytes(self.frames) } else { data.end };
            blocks.push(Block { frames: 0..self.frames, bytes: data.start..end });
        }
        match blocks.last().map(|last| last.bytes.end).filter(|end| *end > data.end) {
            Some(end) => damaged(format!("it is cut off: it has {} bytes of {end}", data.end)),
            None => Ok(blocks),
        }
    }
}

/// A damaged tag ends the search, and does no other harm.
fn media_in(mut tags: &[u8]) -> Option<String> {
    loop {
        let (tag, rest) =
            tags.split_at_checked(number(tags.get(..2)?)).filter(|(tag, _)| tag.len() >= 4)?;
        if tag[2..4] == *b"mf" {
            let path = String::from_utf8_lossy(tag[4..].split(|byte| *byte == 0).next()?);
            let name =
                path.rsplit(['/', '\\']).next()?.chars().filter(|c| !c.is_control()).take(255);
            return Some(String::from_iter(name)).filter(|name| !name.is_empty());
        }
        tags = rest;
    }
}
