//! A backup: one zip of the config and the state files. Its names only say what a file is. None is
//! ever used as a path.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::layouts::{MAX_BYTES_IN_ALL, is_layout_name};
use super::{DIMMERS, LAYOUTS, MASTER, OVERRIDES, SCENES, SavedState, format, is_json, staging};
use crate::base::fields::{Fault, Field};
use crate::config::Config;
use crate::config::settings::without_extension;
use crate::control::Refusal;
use crate::show::is_sequence_name;

/// For the zip, and for all that is in it once unpacked.
pub const MAX_BACKUP_BYTES: u64 = 256 << 20;
const MAX_FILES: usize = 2000;
/// The list of files is read into memory before it can be counted.
const MAX_LIST_BYTES: u64 = 2 << 20;
const CONFIG: &str = "lumabus.toml";
const SEQUENCES: &str = "sequences/";
const TAKE_ANOTHER: &str =
    "send the zip that `GET /api/v1/backup` gives, with `curl --data-binary`";

/// `config_text` has no secrets. Each of the `sequences` is a name and its file.
pub fn write<W: Write + Seek>(
    (config, config_text): (&Config, String),
    state: &SavedState,
    sequences: &[(String, PathBuf)],
    room: W,
) -> io::Result<W> {
    let (mut zip, mut unpacked) = (ZipWriter::new(room), 0);
    let options = SimpleFileOptions::default().compression_level(Some(3));
    let state = staging::files_of(config, state);
    for (name, bytes) in [(CONFIG.to_owned(), config_text.into_bytes())].into_iter().chain(state) {
        unpacked += bytes.len() as u64;
        if unpacked > MAX_BACKUP_BYTES {
            return Err(io::Error::other("it would pass 256 MiB unpacked; delete some scenes"));
        }
        zip.start_file(name, options)?;
        zip.write_all(&bytes)?;
    }
    let sizes = sequences
        .iter()
        .map(|(_, path)| Ok(path.metadata()?.len()))
        .collect::<io::Result<Vec<_>>>()?;
    if !sizes.is_empty() && unpacked + sizes.iter().sum::<u64>() + MAX_LIST_BYTES > MAX_BACKUP_BYTES
    {
        return Err(io::Error::other(
            "with the sequences it would pass 256 MiB; download those one by one",
        ));
    }
    for ((name, path), bytes) in sequences.iter().zip(sizes) {
        zip.start_file(
            format!("{SEQUENCES}{name}.fseq"),
            SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
        )?;
        io::copy(&mut File::open(path)?.take(bytes), &mut zip)?;
    }
    Ok(zip.finish()?)
}

/// Checks all of it. The config is made to succeed the `present` one. Sequences come last, and are
/// handed on by their names.
pub fn read(
    file: impl Read + Seek,
    present: &Config,
    mut take_sequence: impl FnMut(&str, &mut dyn Read) -> Result<(), Refusal>,
) -> Result<(Config, SavedState), Refusal> {
    let allowance = Cell::new(MAX_LIST_BYTES);
    let mut zip = ZipArchive::new(Rationed { file, allowance: &allowance })
        .map_err(|error| fault("", format!("this is not a whole zip: {error}"), TAKE_ANOTHER))?;
    allowance.set(u64::MAX);
    let (sequences, mut files): (BTreeMap<_, _>, _) =
        list(&mut zip)?.into_iter().partition(|(name, _)| sequence_in(name).is_some());
    let mut unpacked = 0;
    let mut unpack = |name: &str, index: usize| {
        let bytes = zip.by_index(index).map_err(io::Error::from).and_then(format::read_bounded);
        let bytes = bytes.map_err(|error| {
            fault(name, format!("it cannot be unpacked: {error}"), TAKE_ANOTHER)
        })?;
        // The sizes that a zip states need not be true.
        unpacked += bytes.len() as u64;
        if unpacked > MAX_BACKUP_BYTES { Err(too_large()) } else { Ok(bytes) }
    };
    let index = files
        .remove(CONFIG)
        .ok_or_else(|| fault("", format!("it has no {CONFIG}"), TAKE_ANOTHER))?;
    let config = present.restored_from_backup(&unpack(CONFIG, index)?)?;

    let mut state = SavedState::default();
    for (name, index) in files {
        let bytes = unpack(&name, index)?;
        // Like one that was copied into the folder, a layout is judged when a zone takes it.
        if let Some(layout) = layout_in(&name) {
            state.layouts.insert(layout.to_owned(), bytes);
            if state.layouts.values().map(|bytes| bytes.len() as u64).sum::<u64>()
                > MAX_BYTES_IN_ALL
            {
                return Err(fault(
                    &name,
                    "the layouts are larger than 64 MiB in all",
                    "take some out of the zip",
                ));
            }
            continue;
        }
        let outcome = match name.as_str() {
            DIMMERS => format::decode_dimmers(&bytes).map(|dimmers| state.dimmers = dimmers),
            MASTER => format::decode_master(&bytes).map(|master| state.master = master),
            OVERRIDES => format::decode(&bytes).map(|overrides| state.overrides = overrides),
            _ => format::decode_scene(&bytes, &config.installation, &mut state.scenes).map(drop),
        };
        outcome.map_err(|why| fault(&name, why, "mend this file, or take it out of the zip"))?;
    }
    let mut room = MAX_BACKUP_BYTES - unpacked;
    for (name, index) in sequences {
        let mut file = zip
            .by_index(index)
            .map_err(|error| fault(&name, error.to_string(), TAKE_ANOTHER))?
            .take(room + 1);
        let taken = take_sequence(sequence_in(&name).unwrap_or_default(), &mut file);
        room = file.limit().checked_sub(1).ok_or_else(too_large)?;
        taken?;
    }
    Ok((config, state))
}

/// The files by their names. A backup that was unpacked and zipped again may have gained a folder
/// around it, and the litter of a file manager.
fn list(zip: &mut ZipArchive<impl Read + Seek>) -> Result<BTreeMap<String, usize>, Refusal> {
    if zip.len() > MAX_FILES {
        return Err(fault("", format!("it has more than {MAX_FILES} files"), TAKE_ANOTHER));
    }
    let (mut files, mut stated) = (Vec::new(), 0u64);
    for index in 0..zip.len() {
        let entry =
            zip.by_index_raw(index).map_err(|error| fault("", error.to_string(), TAKE_ANOTHER))?;
        let name = String::from_utf8_lossy(entry.name_raw()).replace('\\', "/");
        if entry.is_symlink() || name.starts_with('/') || name.split('/').any(|part| part == "..") {
            return Err(fault(&name, "it leads out of the state folder", "take it out of the zip"));
        }
        stated = stated.saturating_add(entry.size());
        let last = name.rsplit('/').next().unwrap_or("");
        if !last.starts_with("._") && !["", ".DS_Store", "Thumbs.db", "desktop.ini"].contains(&last)
        {
            files.push((name, index));
        }
    }
    if stated > MAX_BACKUP_BYTES {
        return Err(too_large());
    }
    let around =
        files.iter().find_map(|(name, _)| name.strip_suffix(CONFIG)).unwrap_or("").to_owned();
    let known = files.into_iter().map(|(whole, index)| {
        let is_scene = |name: &Path| name.parent() == Some(SCENES.as_ref()) && is_json(name);
        match whole.strip_prefix(&around) {
            Some(name)
                if [CONFIG, MASTER, DIMMERS, OVERRIDES].contains(&name)
                    || layout_in(name).or(sequence_in(name)).is_some()
                    || is_scene(name.as_ref()) =>
            {
                Ok((name.to_owned(), index))
            }
            _ => Err(fault(
                &whole,
                "this release's backups have no such file",
                "take it out of the zip",
            )),
        }
    });
    known.collect()
}

fn layout_in(path: &str) -> Option<&str> {
    path.strip_prefix(LAYOUTS)?.strip_prefix('/').filter(|name| is_layout_name(name))
}

fn sequence_in(path: &str) -> Option<&str> {
    path.strip_prefix(SEQUENCES)
        .filter(|file| without_extension(file) != *file && is_sequence_name(file))
}

fn too_large() -> Refusal {
    fault("", "it is larger than 256 MiB once unpacked", TAKE_ANOTHER)
}

fn fault(file: &str, cause: impl Into<String>, remedy: &str) -> Refusal {
    let file: String = file.chars().take(200).collect();
    let field = if file.is_empty() { Field::default() } else { Field::named(&file) };
    vec![Fault::new(field, cause, remedy)].into()
}

/// Fails once it has given as many bytes as are allowed.
struct Rationed<'a, R> {
    file: R,
    allowance: &'a Cell<u64>,
}

impl<R: Read> Read for Rationed<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        let left = self.allowance.get().checked_sub(count as u64);
        self.allowance
            .set(left.ok_or_else(|| io::Error::other("its list of files is missing or too long"))?);
        Ok(count)
    }
}

impl<R: Seek> Seek for Rationed<'_, R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
