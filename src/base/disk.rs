//! Writing files so that a power cut or a full disk leaves the old one or the new one, whole.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, Read, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

/// For files that only their owner may read.
pub const PRIVATE: u32 = 0o600;

/// Reads one byte more than `most`, and no further, so that the caller can tell a file that is too large.
pub fn read_bounded(file: impl Read, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(most as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
}

/// Writes a copy beside `path`, flushes it to the disk and renames it into place. A symlink is
/// followed, not replaced. The file keeps its owner and mode; a new one gets `mode`.
pub fn replace(path: &Path, bytes: &[u8], mode: u32) -> io::Result<()> {
    replace_with_mode(path, bytes, mode_of(path).unwrap_or(mode))
}

pub fn mode_of(path: &Path) -> Option<u32> {
    fs::metadata(path).ok().map(|file| file.mode() & 0o7777)
}

/// Like [`replace`], whatever mode the file had.
pub fn replace_with_mode(path: &Path, bytes: &[u8], mode: u32) -> io::Result<()> {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = folder_of(&path);
    fs::create_dir_all(folder)?;
    let copy = path.with_added_extension("new");
    let written = write_copy(&copy, &path, bytes, mode).and_then(|()| fs::rename(&copy, &path));
    if written.is_err() {
        // The first error is the one to report.
        _ = fs::remove_file(&copy);
    }
    written.and_then(|()| File::open(folder)?.sync_all())
}

fn write_copy(copy: &Path, original: &Path, bytes: &[u8], mode: u32) -> io::Result<()> {
    remove(copy)?;
    let mut file = OpenOptions::new().write(true).create_new(true).mode(PRIVATE).open(copy)?;
    if let Ok(original) = fs::metadata(original) {
        // Only root may give a file away, and for anyone else it is theirs to keep.
        _ = fchown(&file, Some(original.uid()), Some(original.gid()));
    }
    // FAT, as on a Pi's boot partition, has no modes.
    _ = file.set_permissions(Permissions::from_mode(mode));
    file.write_all(bytes)?;
    file.sync_all()
}

/// Overwrites a file that cannot be replaced. Not safe against a power cut on its own.
pub fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).open(path)?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// Removes a file for good, if it is there.
pub fn remove(path: &Path) -> io::Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        removed => removed.and_then(|()| File::open(folder_of(path))?.sync_all()),
    }
}

/// Renames a file or folder for good.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to).and_then(|()| File::open(folder_of(to))?.sync_all())
}

/// The first of `path.suffix`, `path.suffix-2`… that does not exist.
pub fn unused_name(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.with_added_extension(suffix);
    for number in 2u32.. {
        if fs::symlink_metadata(&name).is_err() {
            break;
        }
        name = path.with_added_extension(format!("{suffix}-{number}"));
    }
    name
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replacing_goes_through_a_symlink_and_keeps_the_mode() {
        let folder = tempfile::tempdir().unwrap();
        let (real, link) = (folder.path().join("real"), folder.path().join("link"));
        replace(&real, b"old", 0o640).unwrap();
        std::os::unix::fs::symlink(&real, &link).unwrap();

        replace(&link, b"new", PRIVATE).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"new");
        assert_eq!(fs::metadata(&real).unwrap().mode() & 0o777, 0o640);
    }

    #[test]
    fn the_old_file_is_never_written_to_and_a_copy_left_by_a_power_cut_does_no_harm() {
        let folder = tempfile::tempdir().unwrap();
        let (path, old_inode) = (folder.path().join("state"), folder.path().join("old"));
        fs::write(&path, "old").unwrap();
        fs::hard_link(&path, &old_inode).unwrap();
        fs::write(folder.path().join("state.new"), "half of a much longer fi").unwrap();

        replace(&path, b"new", PRIVATE).unwrap();
        assert_eq!([fs::read(&old_inode).unwrap(), fs::read(&path).unwrap()], [b"old", b"new"]);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
