//! Streams a file's frames. Its memory depends neither on their number nor on their size.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::Arc;

use flate2::bufread::ZlibDecoder;
use parking_lot::Mutex;

use super::header::{Block, Compression, FseqError, Header, damaged};
use crate::base::units::overlap;

/// zstd keeps as much as its window or the block has, whichever is less. One of them must be within this.
const MOST_WINDOW_LOG: u32 = 23;
/// A recording that was cut off may have this much more than it counts.
const MOST_SURPLUS_BYTES: u64 = 32 << 20;
const BUFFER_BYTES: usize = 64 << 10;

pub trait Source: Read + Seek + Send + 'static {}

impl<T: Read + Seek + Send + 'static> Source for T {}

/// The file, which the reader keeps while each block's decoder has it.
#[derive(Clone)]
struct SharedFile(Arc<Mutex<dyn Source>>);

impl Read for SharedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.lock().read(buffer)
    }
}

struct OpenBlock {
    /// Those that are still to come.
    frames: Range<u32>,
    unpacked: Box<dyn Read + Send>,
}

pub struct Reader {
    pub header: Header,
    file: SharedFile,
    block: Option<OpenBlock>,
}

impl Reader {
    pub fn open(mut file: impl Source) -> Result<Self, FseqError> {
        let bytes = file.seek(SeekFrom::End(0))?;
        file.rewind()?;
        let header = Header::read(&mut file, bytes)?;
        Ok(Self { header, file: SharedFile(Arc::new(Mutex::new(file))), block: None })
    }

    /// These `channels` of a frame, with 0 for those that it lacks. Frames are quickest in order.
    pub fn frame(&mut self, number: u32, channels: &Range<usize>) -> Result<Arc<[u8]>, FseqError> {
        let mut levels: Arc<[u8]> = std::iter::repeat_n(0, channels.len()).collect();
        let outcome = self.read_into(number, channels, Arc::make_mut(&mut levels));
        outcome.map(|()| levels).or_else(|error| failure(number, error))
    }

    /// Unpacks all of it, and has each block's checksum looked at.
    pub fn verify(&mut self) -> Result<(), FseqError> {
        for block in self
            .header
            .blocks
            .clone()
            .iter()
            .filter(|_| self.header.compression != Compression::None)
        {
            let mut open = self
                .open_block(block, block.frames.start)
                .or_else(|error| failure(block.frames.start, error))?;
            for number in block.frames.clone() {
                skip(&mut open.unpacked, self.header.unpacked_bytes(1))
                    .or_else(|error| failure(number, error))?;
            }
            let mut rest = open.unpacked.take(MOST_SURPLUS_BYTES);
            // Vixen leaves a zstd block's end mark out.
            if let Err(error) = io::copy(&mut rest, &mut io::sink())
                && (error.kind() != io::ErrorKind::UnexpectedEof
                    || self.header.compression == Compression::Zlib)
            {
                return failure(block.frames.start, error);
            }
            let surplus = MOST_SURPLUS_BYTES - rest.limit();
            let is_uncounted = block.frames.end == self.header.frames
                && (rest.limit() == 0 || surplus.is_multiple_of(self.header.unpacked_bytes(1)));
            if surplus > 0 && !is_uncounted {
                return damaged(format!(
                    "after frame {} it has more data than its header says",
                    block.frames.end
                ));
            }
        }
        Ok(())
    }

    fn read_into(
        &mut self,
        number: u32,
        channels: &Range<usize>,
        levels: &mut [u8],
    ) -> io::Result<()> {
        let is_packed = self.header.compression != Compression::None;
        let is_ahead = |open: &OpenBlock| {
            open.frames.contains(&number) && (is_packed || open.frames.start == number)
        };
        let mut open = match self.block.take().filter(is_ahead) {
            Some(open) => open,
            None => {
                let blocks = &self.header.blocks;
                let block = blocks.get(blocks.partition_point(|block| block.frames.end <= number));
                self.open_block(block.ok_or(io::ErrorKind::UnexpectedEof)?, number)?
            }
        };
        skip(&mut open.unpacked, self.header.unpacked_bytes(number - open.frames.start))?;
        for range in &self.header.ranges {
            let wanted = overlap(range, channels);
            if wanted.is_empty() {
                skip(&mut open.unpacked, range.len() as u64)?;
                continue;
            }
            skip(&mut open.unpacked, (wanted.start - range.start) as u64)?;
            open.unpacked
                .read_exact(&mut levels[wanted.start - channels.start..][..wanted.len()])?;
            skip(&mut open.unpacked, (range.end - wanted.end) as u64)?;
        }
        open.frames.start = number + 1;
        self.block = Some(open);
        Ok(())
    }

    /// As near to the `wanted` frame as it can be entered.
    fn open_block(&self, block: &Block, wanted: u32) -> io::Result<OpenBlock> {
        let Header { compression, .. } = self.header;
        let first = if compression == Compression::None { wanted } else { block.frames.start };
        let start = block.bytes.start + self.header.unpacked_bytes(first - block.frames.start);
        self.file.0.lock().seek(SeekFrom::Start(start))?;
        let bytes =
            BufReader::with_capacity(BUFFER_BYTES, self.file.clone().take(block.bytes.end - start));
        let unpacked: Box<dyn Read + Send> = match compression {
            Compression::None => Box::new(bytes),
            Compression::Zlib => Box::new(ZlibDecoder::new(bytes)),
            Compression::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(bytes)?;
                if self.header.unpacked_bytes(block.frames.end - first) > 1 << MOST_WINDOW_LOG {
                    decoder.window_log_max(MOST_WINDOW_LOG)?;
                }
                Box::new(decoder)
            }
        };
        Ok(OpenBlock { frames: first..block.frames.end, unpacked })
    }
}

fn skip(source: &mut impl Read, bytes: u64) -> io::Result<()> {
    let skipped = io::copy(&mut source.take(bytes), &mut io::sink())?;
    if skipped == bytes { Ok(()) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
}

fn failure<T>(frame: u32, error: io::Error) -> Result<T, FseqError> {
    match error.kind() {
        _ if error.raw_os_error().is_some() => Err(error.into()),
        io::ErrorKind::UnexpectedEof => {
            damaged(format!("its data is cut off at frame {}", frame + 1))
        }
        _ => damaged(format!("it is damaged at frame {}: {error}", frame + 1)),
    }
}
