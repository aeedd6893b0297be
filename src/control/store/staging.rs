//! Replaces all state at once. The new files are written to a folder of their own, the config is
//! saved, and then they are renamed into place. Saving the config decides: after a power cut, the
//! next start finishes the renames if the config is the backup's, and otherwise drops the folder.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::{
    DIMMERS, LAYOUTS, MASTER, OVERRIDES, PUBLIC, SCENES, SavedState, Store, StoreError, format,
    is_absent, scene_file,
};
use crate::base::disk;
use crate::config::Config;

const STAGED: &str = "restoring";
/// Holds the state that the last restore replaced.
const REPLACED: &str = "before-restore";
/// The config that goes with the staged files. It is written after them.
const CONFIG: &str = "lumabus.toml";
const PARTS: [&str; 5] = [MASTER, DIMMERS, OVERRIDES, SCENES, LAYOUTS];

/// State that is on the disk, but not in place. Dropping it removes it.
pub struct Staged(Option<PathBuf>);

impl Staged {
    /// With no `folder` there is nothing to write.
    pub fn write(
        folder: Option<PathBuf>,
        config: &Config,
        state: &SavedState,
    ) -> Result<Self, StoreError> {
        let staged = Self(folder);
        let Some(path) = staged.0.as_ref().map(|folder| folder.join(STAGED)) else {
            return Ok(staged);
        };
        let write = || {
            remove_folder(&path)?;
            fs::create_dir_all(path.join(SCENES))?;
            fs::create_dir(path.join(LAYOUTS))?;
            fs::create_dir(path.join(REPLACED))?;
            for (name, bytes) in files_of(config, state) {
                disk::replace(&path.join(name), &bytes, PUBLIC)?;
            }
            disk::replace(&path.join(CONFIG), config.text.as_bytes(), disk::PRIVATE)
        };
        write().map_err(|error| StoreError(path.clone(), error)).map(|()| staged)
    }

    /// On failure, the state is what it was.
    pub fn put_in_place(self, store: &mut Store, state: &SavedState) -> Result<(), StoreError> {
        if let Some(folder) = &self.0 {
            swap(folder)?;
            let files = (1..).map(|number| folder.join(scene_file(number)));
            store.scene_files = state.scenes.keys().cloned().zip(files).collect();
            store
                .untouchable
                .retain(|path| !PARTS.iter().any(|part| path.starts_with(folder.join(part))));
        }
        store.restores += 1;
        Ok(())
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        // What stays is removed at the next start.
        _ = self.0.as_deref().map(discard);
    }
}

/// Each state file's name and content, made as they are asked for.
pub(super) fn files_of<'a>(
    config: &'a Config,
    SavedState { master, dimmers, scenes, overrides, layouts }: &'a SavedState,
) -> impl Iterator<Item = (String, Vec<u8>)> + use<'a> {
    let scenes = scenes.iter().zip(1..).map(|((name, scene), number)| {
        (scene_file(number), format::encode_scene(name, scene, &config.installation))
    });
    let single = [
        (MASTER, format::encode(master)),
        (DIMMERS, format::encode_dimmers(dimmers)),
        (OVERRIDES, format::encode(overrides)),
    ];
    let layouts = layouts.iter().map(|(name, bytes)| (format!("{LAYOUTS}/{name}"), bytes.clone()));
    single.into_iter().map(|(name, bytes)| (name.to_owned(), bytes)).chain(scenes).chain(layouts)
}

pub(super) fn recover(folder: &Path, config: &Config) -> Result<(), StoreError> {
    let staged = folder.join(STAGED);
    if !staged.exists() {
        return Ok(());
    }
    if fs::read(staged.join(CONFIG)).is_ok_and(|text| text == config.text.as_bytes()) {
        swap(folder)?;
        tracing::warn!("finished an interrupted restore of a backup");
    }
    discard(folder).map_err(|error| StoreError(staged, error))
}

/// Takes up where an earlier call was cut off.
fn swap(folder: &Path) -> Result<(), StoreError> {
    let (staged, mut done) = (folder.join(STAGED), Vec::new());
    for part in PARTS.into_iter().filter(|part| staged.join(part).exists()) {
        let place = folder.join(part);
        for (from, to) in
            [(place.clone(), staged.join(REPLACED).join(part)), (staged.join(part), place.clone())]
        {
            match disk::rename(&from, &to) {
                Ok(()) => done.push((from, to)),
                Err(error) if is_absent(&error) && from.symlink_metadata().is_err() => {}
                Err(error) => {
                    done.iter().rev().for_each(|(from, to)| _ = disk::rename(to, from));
                    return Err(StoreError(place, error));
                }
            }
        }
    }
    // The restore has succeeded, so an earlier one's leavings that will not go are no failure.
    let (replaced, kept) = (staged.join(REPLACED), folder.join(REPLACED));
    if replaced.exists() {
        let kept = remove_folder(&kept)
            .map_or_else(|_| disk::unused_name(&kept, "new"), |()| kept.clone());
        _ = disk::rename(&replaced, &kept);
    }
    Ok(())
}

fn discard(folder: &Path) -> io::Result<()> {
    let staged = folder.join(STAGED);
    disk::remove(&staged.join(CONFIG))?;
    // Only a swap that failed and could not be undone leaves anything there, and it is the user's.
    if fs::read_dir(staged.join(REPLACED)).is_ok_and(|mut files| files.next().is_some()) {
        disk::rename(&staged.join(REPLACED), &disk::unused_name(&folder.join(REPLACED), "failed"))?;
    }
    remove_folder(&staged)
}

fn remove_folder(path: &Path) -> io::Result<()> {
    fs::remove_dir_all(path).or_else(|error| if is_absent(&error) { Ok(()) } else { Err(error) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compose::{Master, Pixels};
    use crate::control::scene::pack;

    fn state(scene: &str, brightness: f64) -> SavedState {
        let pixels = Pixels { levels: [7].into(), colors: 1 };
        SavedState {
            master: Master { brightness, blackout: false },
            scenes: [(scene.to_owned(), pack([("c".to_owned(), pixels.into())]))].into(),
            ..SavedState::default()
        }
    }

    #[test]
    fn a_power_cut_at_any_step_leaves_the_old_state_or_the_new_one_with_its_config() {
        let [old, new] = ["# old", "# new"].map(|text| text.parse::<Config>().unwrap());
        for renames in [None].into_iter().chain((0..=2 * PARTS.len()).map(Some)) {
            let folder = tempfile::tempdir().unwrap();
            let (at, staged) = (folder.path(), folder.path().join(STAGED));
            let stage = |config, state| Staged::write(Some(at.into()), config, &state).unwrap();
            stage(&old, state("old", 0.1))
                .put_in_place(&mut Store::default(), &state("old", 0.1))
                .unwrap();

            std::mem::forget(stage(&new, state("new", 0.9)));
            let steps = PARTS.into_iter().flat_map(|part| {
                [
                    (at.join(part), staged.join(REPLACED).join(part)),
                    (staged.join(part), at.join(part)),
                ]
            });
            steps.take(renames.unwrap_or(0)).for_each(|(from, to)| fs::rename(from, to).unwrap());

            let (config, expected) = if renames.is_some() {
                (&new, state("new", 0.9))
            } else {
                (&old, state("old", 0.1))
            };
            let (store, found) = Store::open(Some(at.into()), config);
            assert_eq!((found, store.warnings, staged.exists()), (expected, vec![], false));
        }
    }
}
