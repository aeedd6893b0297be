use std::cell::{Cell, RefCell};
use std::io::{self, Cursor, Write};
use std::ops::Range;

use super::*;

/// A file as one of the sequencers writes it. Each level tells its frame and its place.
#[derive(Clone, Debug)]
pub struct Form {
    pub version: [u8; 2],
    pub compression: u8,
    pub channels: usize,
    pub frames: usize,
    pub step_ms: u8,
    pub frames_in_block: usize,
    pub ranges: Vec<Range<usize>>,
    /// Entries of the index that have no block.
    pub padding: usize,
    pub lists_blocks: bool,
    /// As Vixen's blocks may.
    pub lacks_end_marks: bool,
    pub level: fn(usize, usize) -> u8,
}

impl Form {
    pub fn of(channels: usize, frames: usize) -> Self {
        Self {
            version: [2, 0],
            compression: 1,
            channels,
            frames,
            step_ms: 50,
            frames_in_block: 4,
            ranges: Vec::new(),
            padding: 2,
            lists_blocks: true,
            lacks_end_marks: false,
            level: |frame, channel| (frame + 1 + 100 * channel) as u8,
        }
    }

    fn frame(&self, number: usize) -> Vec<u8> {
        (0..self.channels).map(|channel| (self.level)(number, channel)).collect()
    }

    fn pack(&self, frames: &[usize]) -> Vec<u8> {
        let plain = Vec::from_iter(frames.iter().flat_map(|number| self.frame(*number)));
        match self.compression {
            0 => plain,
            1 if self.lacks_end_marks => {
                let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
                encoder.write_all(&plain).and_then(|()| encoder.flush()).unwrap();
                encoder.get_ref().clone()
            }
            1 => plain
                .chunks(plain.len() / 2 + 1)
                .flat_map(|half| zstd::encode_all(half, 1).unwrap())
                .collect(),
            _ => {
                let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), Default::default());
                encoder.write_all(&plain).and_then(|()| encoder.finish()).unwrap()
            }
        }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let numbers = Vec::from_iter(0..self.frames);
        let blocks = Vec::from_iter(
            numbers.chunks(self.frames_in_block).map(|frames| (frames[0], self.pack(frames))),
        );
        let entries = blocks
            .iter()
            .map(|(first, bytes)| [*first, bytes.len()])
            .chain(vec![[0, 0]; self.padding]);
        let entries = Vec::from_iter(entries.filter(|_| self.lists_blocks));
        let little = |number: usize, bytes: usize| (number as u64).to_le_bytes()[..bytes].to_vec();
        let mut tables = vec![0, 0, 0, 0, 1, 2, 0, 0];
        if self.version[0] == 2 {
            tables = vec![
                self.compression | (entries.len() >> 8 << 4) as u8,
                entries.len() as u8,
                self.ranges.len() as u8,
            ];
            tables.extend(
                [0; 9]
                    .into_iter()
                    .chain(entries.as_flattened().iter().flat_map(|number| little(*number, 4))),
            );
            tables.extend(
                self.ranges
                    .iter()
                    .flat_map(|range| [little(range.start, 3), little(range.len(), 3)].concat()),
            );
        }
        let tags = b"\x07\0spx1\0\x12\0mfC:\\a\\song.mp3\0\0";
        let head = [
            b"PSEQ".to_vec(),
            little(20 + tables.len() + tags.len(), 2),
            vec![self.version[1], self.version[0]],
            little(20 + tables.len(), 2),
            little(self.channels, 4),
            little(self.frames, 4),
            vec![self.step_ms, 0],
            tables,
            tags.to_vec(),
        ];
        head.into_iter().chain(blocks.into_iter().map(|(_, bytes)| bytes)).flatten().collect()
    }
}

pub fn every_form(channels: usize, frames: usize) -> Vec<Form> {
    let usual = Form::of(channels, frames);
    vec![
        Form { version: [1, 0], compression: 0, ..usual.clone() },
        Form { compression: 0, ..usual.clone() },
        Form { compression: 0, lists_blocks: false, ..usual.clone() },
        Form { compression: 2, ..usual.clone() },
        Form { lacks_end_marks: true, padding: 0, ..usual.clone() },
        Form { lists_blocks: false, ..usual.clone() },
        Form { version: [2, 1], frames_in_block: 1, ..usual.clone() },
        Form { version: [2, 2], ranges: vec![20..channels + 15, 3..8], ..usual.clone() },
        usual,
    ]
}

fn open(bytes: &[u8]) -> Result<Reader, FseqError> {
    let mut reader = Reader::open(Cursor::new(bytes.to_vec()))?;
    reader.verify().map(|()| reader)
}

#[test]
fn every_form_gives_its_frames_in_any_order_and_any_channels_of_them() {
    let mut random = fastrand::Rng::with_seed(1);
    for form in every_form(13, 300) {
        let mut reader = open(&form.bytes()).unwrap_or_else(|error| panic!("{form:?}: {error}"));
        assert_eq!(
            (reader.header.length().as_secs(), reader.header.media.as_deref()),
            (15, Some("song.mp3"))
        );
        for number in (0..300).chain((0..100).map(|_| random.usize(..300))) {
            let (mut whole, places) =
                (vec![0; 40], form.ranges.iter().cloned().flatten().chain(0..13));
            places.zip(form.frame(number)).for_each(|(place, level)| whole[place] = level);
            let channels = number % 7..40 - number % 31;
            assert_eq!(
                reader.frame(number as u32, &channels).unwrap()[..],
                whole[channels],
                "{form:?}"
            );
        }
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    for form in every_form(12, 9) {
        let bytes = form.bytes();
        (0..bytes.len()).for_each(|end| assert!(open(&bytes[..end]).is_err(), "{end} of {form:?}"));
    }
}

#[test]
fn a_header_that_lies_is_refused_with_its_cause() {
    let sound = Form { ranges: vec![0..5, 9..16], ..Form::of(12, 9) }.bytes();
    let lies: [(usize, &[u8], &str); 11] = [
        (0, b"ESEQ", "ESEQ"),
        (0, b"<?xml", ".xsq"),
        (4, &[9, 0], "start inside its header"),
        (7, &[3], "version 3"),
        (10, &[255; 4], "claims 4294967295 channels"),
        (10, &[13], "its ranges have 12 channels, but its frames 13"),
        (14, &[0], "0 frames"),
        (14, &[255; 4], "cut off at frame 10"),
        (18, &[0], "0 ms"),
        (20, &[7], "number 7"),
        (48, &[1], "out of order"),
    ];
    for (at, lie, cause) in lies {
        let mut bytes = sound.clone();
        bytes[at..][..lie.len()].copy_from_slice(lie);
        let error = open(&bytes).err().map(|error| error.to_string());
        assert!(error.as_ref().is_some_and(|error| error.contains(cause)), "{cause}: {error:?}");
    }
    let mut zlib = Form { compression: 2, ..Form::of(12, 9) }.bytes();
    *zlib.last_mut().unwrap() ^= 1;
    assert!(open(&zlib).err().unwrap().to_string().contains("damaged at frame 9"));
}

#[test]
fn a_header_with_too_few_channels_is_refused() {
    for (form, channels) in [(Form::of(12, 9), 6), (Form::of(12, 9), 11), (Form::of(12, 3), 11)] {
        let mut bytes = form.bytes();
        bytes[10] = channels;
        assert!(open(&bytes).err().unwrap().to_string().contains("more data than its header"));
    }
}

#[test]
fn no_flipped_bit_in_zlib_data_gives_wrong_frames() {
    let form =
        Form { compression: 2, level: |frame, at| (frame * at / 9) as u8, ..Form::of(60, 9) };
    let sound = form.bytes();
    for bit in 8 * usize::from(sound[4])..8 * sound.len() {
        let mut bytes = sound.clone();
        bytes[bit / 8] ^= 1 << (bit % 8);
        let Ok(mut reader) = open(&bytes) else { continue };
        for number in 0..9 {
            assert_eq!(reader.frame(number as u32, &(0..60)).unwrap()[..], form.frame(number));
        }
    }
}

#[test]
fn a_recorded_block_is_one_zstd_frame_however_often_it_was_committed() {
    let (form, bytes) = (Form::of(12, 26), RefCell::default());
    let disk = Failing { bytes: &bytes, writes: 999.into() };
    let mut writer = Writer::new(disk, 0..12, 25, 254 * 16).unwrap();
    for number in 0..26 {
        writer.add(&form.frame(number)).and_then(|()| writer.commit()).unwrap();
    }
    writer.close_block().unwrap();
    let bytes = bytes.borrow();
    let blocks = open(&bytes).unwrap().header.blocks.into_iter().map(|block| {
        let packed = &bytes[block.bytes.start as usize..block.bytes.end as usize];
        zstd::zstd_safe::find_frame_compressed_size(packed) == Ok(packed.len())
    });
    assert_eq!(Vec::from_iter(blocks), [true; 2]);
}

/// It takes so many writes, the last of them in part.
struct Failing<'a> {
    bytes: &'a RefCell<Vec<u8>>,
    writes: Cell<usize>,
}

impl Disk for Failing<'_> {
    fn write(&self, bytes: &[u8], at: u64) -> io::Result<()> {
        self.writes.set(self.writes.get().checked_sub(1).ok_or(io::ErrorKind::StorageFull)?);
        let count =
            if self.writes.get() == 0 && bytes.len() > 8 { bytes.len() / 2 } else { bytes.len() };
        let (mut file, at) = (self.bytes.borrow_mut(), at as usize);
        let length = file.len().max(at + count);
        file.resize(length, 0);
        file[at..at + count].copy_from_slice(&bytes[..count]);
        Ok(())
    }
}

#[test]
fn wherever_writing_stops_the_file_has_every_committed_frame() {
    let (form, mut most) = (Form::of(12, 60), 0);
    for writes in 5..60 {
        let bytes = RefCell::default();
        let mut writer =
            Writer::new(Failing { bytes: &bytes, writes: writes.into() }, 6..18, 25, 254 * 16)
                .unwrap();
        _ = (0..60).try_for_each(|number| {
            writer.add(&form.frame(number))?;
            if number % 6 == 5 { writer.commit() } else { Ok(()) }
        });
        let mut reader = open(&bytes.borrow()).unwrap_or_else(|error| panic!("{writes}: {error}"));
        assert_eq!((reader.header.version, reader.header.frames), ([2, 0], writer.committed().0));
        most = reader.header.frames;
        (0..most).for_each(|number| {
            assert_eq!(reader.frame(number, &(6..18)).unwrap()[..], form.frame(number as usize))
        });
    }
    assert_eq!(most, 60);
}
