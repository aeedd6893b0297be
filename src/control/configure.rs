//! Changing the config while the lights run: check, save, then apply.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::Ordering;
use std::sync::{Arc, mpsc};

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::access::Access;
use super::controller::{Controller, WarningKind};
use super::fixtures::full_change_fps;
use super::message::{Message, Restored};
use super::refusal::Refusal;
use super::store::history::{BY_RDM, Editor};
use super::triggers::with_sound_triggers;
use crate::config::settings::Settings;
use crate::config::{Config, ConfigFile, SaveError, SheetRow};
use crate::output::Wires;

pub enum Change {
    Json(Value),
    File(Vec<u8>),
    /// A file from the history.
    Earlier(Vec<u8>),
}

#[derive(Debug, Serialize, ToSchema)]
#[schema(examples(json!({"etag": "\"8c1f0a52d3b7e694\"", "saved_to": "/etc/lumabus/lumabus.toml", "restart_needed": ["http.listen"], "warnings": []})))]
pub struct Applied {
    pub etag: String,
    /// The file, unless the server keeps its config in memory.
    pub saved_to: Option<String>,
    /// Settings that only take effect at the next start.
    pub restart_needed: Vec<String>,
    /// What is valid, but hardly meant.
    pub warnings: Vec<String>,
    /// The token to use from now on, if this change has made the server generate one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub token: Option<String>,
}

/// What a sound config would come to.
#[derive(Debug, Serialize, ToSchema)]
pub struct Checked {
    pub restart_needed: Vec<String>,
    /// What is valid, but hardly meant.
    pub warnings: Vec<String>,
    pub sheet: Vec<SheetRow>,
}

pub fn etag(config: &Config) -> String {
    let mut hasher = DefaultHasher::new();
    config.text.hash(&mut hasher);
    format!("\"{:016x}\"", hasher.finish())
}

impl Change {
    fn of(self, old: &Config) -> Result<Config, Refusal> {
        let config = match self {
            Self::Json(tree) => old.edited(tree)?,
            Self::File(bytes) => old.replaced(&bytes)?,
            Self::Earlier(bytes) => old.restored(&bytes)?,
        };
        Ok(with_sound_triggers(config, "the config")?)
    }
}

impl Controller {
    pub fn check_config(&self, change: Change) -> Result<Checked, Refusal> {
        let config = self.with_sound_layouts(change.of(&self.config())?)?;
        Ok(Checked {
            restart_needed: self.restart_needed(&config.settings),
            warnings: config.warnings(),
            sheet: config.sheet(),
        })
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
        let new = self.with_sound_layouts(change.of(&old)?)?;
        self.save_config(&old, &new)?;
        self.apply(&mut wires, new, None)
    }

    pub(super) fn save_config(&self, old: &Config, new: &Config) -> Result<(), Refusal> {
        match self.file.as_ref().map_or(Ok(()), |file| file.save(old, new)) {
            Err(changed @ SaveError::ChangedOnDisk(_)) => {
                Err(Refusal::Conflict(changed.to_string()))
            }
            outcome => self.saved(outcome).map(|()| self.warn(WarningKind::Reloading, None)),
        }
    }

    /// A config's text, fit to leave the server.
    pub fn redacted(&self, config: &Config) -> String {
        config.redacted_text(self.access().generated_token())
    }

    /// Waits for the disk. A file with faults changes nothing.
    pub fn reload(&self) -> Result<Applied, Refusal> {
        let mut wires = self.wires.lock();
        let file = self.file.as_ref().filter(|file| file.path.exists());
        let file =
            file.ok_or_else(|| Refusal::Conflict("there is no config file to reload".into()))?;
        let config = Config::load(&file.path)
            .and_then(|file| self.config().succeeded_by(file))
            .and_then(|config| with_sound_triggers(config, &file.path.display().to_string()))
            .inspect_err(|error| {
                tracing::error!("{error}");
                self.warn(
                    WarningKind::Reloading,
                    Some(
                        "the config file has faults, so the config from before stays in force"
                            .into(),
                    ),
                );
            })?;
        self.warn(WarningKind::Reloading, None);
        self.apply(&mut wires, config, None)
    }

    pub(super) fn apply(
        &self,
        wires: &mut Wires,
        config: Config,
        restored: Option<Restored>,
    ) -> Result<Applied, Refusal> {
        self.apply_by(Editor::User, wires, config, restored)
    }

    pub(super) fn apply_by(
        &self,
        editor: Editor,
        wires: &mut Wires,
        config: Config,
        restored: Option<Restored>,
    ) -> Result<Applied, Refusal> {
        let config = Arc::new(self.layouts.lock().lay_out(config));
        let (old, access) = (self.config(), self.access());
        // A run of edits by RDM takes one place in the history.
        if old.text != config.text
            && [std::mem::replace(&mut *self.last_editor.lock(), editor), editor]
                != [Editor::Rdm; 2]
        {
            let changes =
                if editor == Editor::Rdm { BY_RDM.into() } else { old.changes_to(&config) };
            let kept = self.history.lock().add(&self.redacted(&old), &changes);
            let failure =
                kept.err().map(|error| format!("the last edit cannot be taken back: {error}"));
            self.warn(WarningKind::History, failure);
        }
        if editor == Editor::User {
            self.overrule_rdm_edits(&old, &config);
        }
        self.update_access(&config);
        self.rewire(wires, config.clone(), restored)?;
        self.look_for_file();
        tracing::info!("a new config is in force");
        let token = self.access().generated_token().map(str::to_owned);
        Ok(Applied {
            etag: etag(&config),
            saved_to: self.config_path(),
            restart_needed: self.restart_needed(&config.settings),
            warnings: config.warnings(),
            token: token.filter(|_| access.generated_token().is_none()),
        })
    }

    /// Returns once the snapshot and the receiver have the config.
    fn rewire(
        &self,
        wires: &mut Wires,
        config: Arc<Config>,
        restored: Option<Restored>,
    ) -> Result<(), Refusal> {
        let hardware = wires.configure(&config).map_err(|error| {
            Refusal::Conflict(format!("a bus's thread cannot be started: {error}"))
        })?;
        let (done, finished) = mpsc::channel();
        let rates = full_change_fps(&config, &hardware);
        *self.input.shared.full_change_fps.lock() = rates;
        self.send(Message::Configure(config.clone(), hardware, restored, done));
        _ = finished.recv();
        self.input.configure(config);
        Ok(())
    }

    /// Gives the buses their wires anew if an adapter has come, gone or changed.
    pub fn follow_adapters(&self) {
        if let Some(mut wires) = self.wires.try_lock()
            && wires.have_adapters_changed(&self.config())
            && let Err(refusal) = self.rewire(&mut wires, self.config(), None)
        {
            tracing::warn!("{refusal}");
        }
    }

    /// So that the status need not ask the disk.
    pub fn look_for_file(&self) {
        self.file_exists
            .store(self.file.as_ref().is_some_and(|file| file.path.exists()), Ordering::Relaxed);
        let is_read_only = self.file.as_ref().is_some_and(ConfigFile::is_read_only);
        self.input.shared.is_config_read_only.store(is_read_only, Ordering::Relaxed);
        let exposure = self.file.as_ref().and_then(|file| file.exposure(&self.config()));
        self.warn(WarningKind::Exposure, exposure);
    }

    pub(super) fn update_access(&self, config: &Config) {
        let exposed = !self.http_address.ip().to_canonical().is_loopback();
        self.access.store(Arc::new(Access::new(config, exposed, || self.generate_token())));
    }

    fn generate_token(&self) -> Option<String> {
        let (mut store, access) = (self.saver.store.lock(), self.access());
        if let Some(token) = access.generated_token() {
            return Some(token.to_owned());
        }
        let stored = store.load_token();
        self.store_warnings.lock().append(&mut store.warnings);
        // One that a configured token has replaced counts as revoked.
        if stored.is_some() && !access.has_configured_token() {
            return stored;
        }
        let mut bytes = [0; 16];
        if let Err(error) = getrandom::fill(&mut bytes) {
            self.warn(
                WarningKind::Token,
                Some(format!("no token could be generated ({error}); set `token` under [http]")),
            );
            return None;
        }
        let token = format!("{:032x}", u128::from_be_bytes(bytes));
        let unsaved = store
            .save_token(&token)
            .err()
            .map(|error| format!("{error}; the token will change at the next start"));
        self.warn(WarningKind::Token, unsaved);
        Some(token)
    }

    pub fn config_path(&self) -> Option<String> {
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
