//! Changing the config while the lights run: check, save, then apply.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::{Controller, Refusal, WarningKind};
use crate::config::settings::Settings;
use crate::config::{ChipSetup, Config, SaveError, SheetRow};
use crate::output::Wires;

pub enum Change {
    Json(Value),
    File(Vec<u8>),
}

#[derive(Debug, Serialize, ToSchema)]
#[schema(examples(json!({"etag": "\"8c1f0a52d3b7e694\"", "saved_to": "/etc/lumabus/lumabus.toml", "restart_needed": ["http.listen"]})))]
pub struct Applied {
    pub etag: String,
    /// The file, unless the server keeps its config in memory.
    pub saved_to: Option<String>,
    /// Settings that only take effect at the next start.
    pub restart_needed: Vec<String>,
}

/// What a sound config would come to.
#[derive(Debug, Serialize, ToSchema)]
pub struct Checked {
    pub restart_needed: Vec<String>,
    pub sheet: Vec<SheetRow>,
}

pub fn etag(config: &Config) -> String {
    let mut hasher = DefaultHasher::new();
    config.text.hash(&mut hasher);
    format!("\"{:016x}\"", hasher.finish())
}

impl Change {
    fn of(self, old: &Config) -> Result<Config, Refusal> {
        Ok(match self {
            Self::Json(tree) => old.edited(tree)?,
            Self::File(bytes) => old.replaced(&bytes)?,
        })
    }
}

impl Controller {
    pub fn check_config(&self, change: Change) -> Result<Checked, Refusal> {
        let config = change.of(&self.config())?;
        Ok(Checked { restart_needed: self.restart_needed(&config.settings), sheet: config.sheet() })
    }

    /// Waits for the disk. `if_match` is the HTTP header. A config that cannot be saved is not applied.
    pub fn change_config(
        &self,
        change: Change,
        if_match: Option<&str>,
    ) -> Result<Applied, Refusal> {
        let mut wires = self.wires.lock();
        let old = self.config();
        let current = etag(&old);
        let matches = |tag: &str| {
            tag == "*"
                || tag.trim_start_matches("W/").trim_matches('"') == current.trim_matches('"')
        };
        if if_match.is_some_and(|tags| !tags.split(',').map(str::trim).any(matches)) {
            return Err(Refusal::Stale);
        }
        let new = change.of(&old)?;
        match self.file.as_ref().map_or(Ok(()), |file| file.save(&old, &new)) {
            Err(changed @ SaveError::ChangedOnDisk(_)) => {
                return Err(Refusal::Conflict(changed.to_string()));
            }
            outcome => self.saved(outcome)?,
        }
        self.apply(&mut wires, new)
    }

    /// Waits for the disk. A file with faults changes nothing.
    pub fn reload(&self) -> Result<Applied, Refusal> {
        let mut wires = self.wires.lock();
        let file = self.file.as_ref().filter(|file| file.path.exists());
        let file =
            file.ok_or_else(|| Refusal::Conflict("there is no config file to reload".into()))?;
        let config = Config::load(&file.path)
            .and_then(|file| self.config().succeeded_by(file))
            .inspect_err(|error| {
                tracing::error!("{error}");
                self.notice(
                    WarningKind::Reloading,
                    Some(
                        "the config file has faults, so the config from before stays in force"
                            .into(),
                    ),
                );
            })?;
        self.apply(&mut wires, config)
    }

    fn apply(&self, wires: &mut Wires, config: Config) -> Result<Applied, Refusal> {
        let config = Arc::new(config);
        let hardware = wires.configure(&config).map_err(|error| {
            Refusal::Conflict(format!("a bus's thread cannot be started: {error}"))
        })?;
        self.update_access(&config);
        self.follow_renames(&config);
        self.notice(WarningKind::Reloading, None);
        self.command(|live, now| {
            live.engine.configure(config.clone(), now);
            live.hardware = Arc::new(hardware);
        });
        tracing::info!("a new config is in force");
        Ok(Applied {
            etag: etag(&config),
            saved_to: self.config_path(),
            restart_needed: self.restart_needed(&config.settings),
        })
    }

    /// Scenes know chips by name, so a chip that keeps its place and changes its name takes its part along.
    fn follow_renames(&self, new: &Config) {
        let (old, mut store) = (self.config(), self.store.lock());
        let renamed = |chip: &ChipSetup| {
            let same_place = old.installation.chips.iter().find(|old| {
                (&old.settings.bus, old.address) == (&chip.settings.bus, chip.address)
            })?;
            new.installation
                .chips
                .iter()
                .all(|other| other.name() != same_place.name())
                .then_some(same_place.name())
        };
        let renames: Vec<_> = new
            .installation
            .chips
            .iter()
            .filter_map(|chip| Some((renamed(chip)?, chip.name())))
            .collect();
        for (name, mut scene) in self.with_engine(|engine, _| engine.scenes().clone()) {
            let moved: Vec<_> = renames
                .iter()
                .filter_map(|(old, new)| Some(((*new).to_owned(), scene.get(*old)?.clone())))
                .collect();
            if !moved.is_empty() {
                scene.extend(moved);
                // A failure is among the warnings, and the scene is right until the next start.
                _ = self.saved(store.save_scene(&name, &scene));
                self.with_engine(|engine, now| engine.set_scene(&name, Some(scene), now));
            }
        }
    }

    pub(super) fn config_path(&self) -> Option<String> {
        let path = &self.file.as_ref()?.path;
        Some(std::path::absolute(path).as_ref().unwrap_or(path).display().to_string())
    }

    /// The sockets are opened once.
    pub(super) fn restart_needed(&self, new: &Settings) -> Vec<String> {
        let old = &self.started_with;
        let changes = [
            ("http.listen", old.http.listen != new.http.listen),
            ("http.mdns", old.http.mdns != new.http.mdns),
            ("artnet.enabled", old.artnet.enabled != new.artnet.enabled),
            ("artnet.listen", old.artnet.listen != new.artnet.listen),
            ("sacn.enabled", old.sacn.enabled != new.sacn.enabled),
            ("sacn.listen", old.sacn.listen != new.sacn.listen),
            ("sacn.multicast", old.sacn.multicast != new.sacn.multicast),
            ("sacn.interface", old.sacn.interface != new.sacn.interface),
            ("ddp.enabled", old.ddp.enabled != new.ddp.enabled),
            ("ddp.listen", old.ddp.listen != new.ddp.listen),
        ];
        changes.into_iter().filter(|(_, changed)| *changed).map(|(key, _)| key.to_owned()).collect()
    }
}
