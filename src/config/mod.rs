//! The config file: types, defaults, validation, loading and saving.

pub(crate) mod fixture;
pub(crate) mod layout;
pub(crate) mod settings;

mod changes;
mod edit;
mod error;
mod file;
mod installation;
mod laying_out;
mod overlaps;
mod patch_spec;
mod redact;
mod secrets;
mod sheet;
mod syntax;
mod text;
mod thousands;
mod upload;
mod validate;
mod zone;

#[cfg(test)]
mod tests;

use std::net::SocketAddr;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

pub use error::ConfigError;
pub(crate) use error::Located;
pub(crate) use file::{ConfigFile, SaveError};
pub(crate) use fixture::{FixtureSetup, FixtureTarget};
pub(crate) use installation::{ChipSetup, Installation};
pub(crate) use patch_spec::{Feed, PatchSpec, PatchTarget};
use serde_json::Value;
pub(crate) use sheet::SheetRow;
pub(crate) use text::MAX_FILE_BYTES;
pub(crate) use validate::{check_name, is_i2c_device, is_osc_address};
pub(crate) use zone::{SupplySetup, ZoneSetup};

use self::laying_out::LayoutTrouble;
use self::settings::{OnExit, OnLoss, RdmAccess, Settings};
use crate::base::fields::{Fault, Field};

pub(crate) const MAX_OSC_ADDRESS_BYTES: usize = 128;

/// A configuration that has passed every check.
///
/// ```
/// let text = r#"
///     bus = [{ name = "main", device = "sim" }]
///     chip = [{ name = "roof", bus = "main", model = "is3752", address = 99 }]
/// "#;
/// let error = text.parse::<lumabus::Config>().unwrap_err();
/// assert!(error.to_string().contains("line 3: chip[0].address"));
/// ```
#[derive(Clone, Debug)]
pub struct Config {
    pub(crate) settings: Settings,
    pub(crate) installation: Arc<Installation>,
    /// The TOML that it was read from or will be saved as.
    pub(crate) text: String,
    /// Numbers in the text that may not mean what they are read as.
    doubts: Vec<Located>,
    layout_troubles: Vec<LayoutTrouble>,
    /// The text has no setting at all.
    is_empty: bool,
    default_listen: Option<SocketAddr>,
}

impl Config {
    /// Reads a TOML file in UTF-8, UTF-16 or Windows-1252.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, ConfigError> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let bytes =
            file::read_bounded(path).map_err(|error| ConfigError::unreadable(&name, &error))?;
        Self::from_bytes(&name, &bytes)
    }

    /// The simulated installation that `lumabus` runs when it has no file.
    pub fn demo() -> Result<Self, ConfigError> {
        Self::from_bytes("the demo", include_bytes!("../../config/demo.toml"))
    }

    pub(crate) fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, ConfigError> {
        Self::from_text(name, text::decode(bytes).map_err(|fault| ConfigError::of(name, fault))?)
    }

    fn from_text(name: &str, text: String) -> Result<Self, ConfigError> {
        let document = text::parse(&text).map_err(|fault| ConfigError::new(name, vec![*fault]))?;
        let locate = |faults: Vec<Fault>| {
            let mut located: Vec<_> =
                faults.into_iter().map(|fault| text::locate(fault, &document)).collect();
            located.sort_by_key(|fault| fault.line);
            located
        };
        let (doubts, is_empty) = (thousands::find(&document), document.is_empty());
        match validate::validate(text::to_json(&document)) {
            Ok(config) => {
                Ok(Self { doubts: locate(doubts), is_empty, text: text.clone(), ..config })
            }
            Err(mut faults) => {
                faults.retain(|fault| doubts.iter().all(|doubt| doubt.field != fault.field));
                Err(ConfigError::new(name, locate([faults, doubts].concat())))
            }
        }
    }

    /// Refuses the numbers that a stored file starts with only so that its lights keep running.
    pub(crate) fn beyond_doubt(self, name: &str) -> Result<Self, ConfigError> {
        if self.doubts.is_empty() { Ok(self) } else { Err(ConfigError::new(name, self.doubts)) }
    }

    /// What is valid, but hardly meant.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let empty = self
            .is_empty
            .then(|| "the config file is empty: it has no settings, and so no chips".to_owned());
        let doubts = self.doubts.iter().map(|doubt| {
            format!("in the config, {doubt}, and is read as the latter; {}", doubt.fault.remedy)
        });
        let layouts = self.layout_troubles.iter().map(|LayoutTrouble { fault, .. }| {
            format!("{}, so it is a line meanwhile, which can move the channels of its patch and of later ones; {}", fault.cause, fault.remedy)
        });
        let Settings { trigger: triggers, osc, artnet, .. } = &self.settings;
        let unheard = [
            (!osc.enabled && triggers.iter().any(|trigger| trigger.osc.is_some()), "OSC", "osc"),
            (
                !artnet.enabled && triggers.iter().any(|trigger| trigger.art_trigger.is_some()),
                "Art-Net",
                "artnet",
            ),
        ];
        let unheard = unheard.into_iter().filter(|(is_so, ..)| *is_so).map(|(_, protocol, table)| {
            format!("a trigger waits for {protocol}, which is off; set `enabled = true` under [{table}]")
        });
        let overlaps = self.installation.overlaps.iter().cloned();
        empty.into_iter().chain(doubts).chain(layouts).chain(overlaps).chain(unheard).collect()
    }

    /// Refuses it for any `faults` that have been found in it since it was read.
    pub(crate) fn unless(self, name: &str, faults: Vec<Fault>) -> Result<Self, ConfigError> {
        if faults.is_empty() {
            return Ok(self);
        }
        let document = text::parse(&self.text).ok();
        let locate = |fault: Fault| match &document {
            Some(document) => text::locate(fault, document),
            None => fault.into(),
        };
        Err(ConfigError::new(name, faults.into_iter().map(locate).collect()))
    }

    /// Has the API listen at `default` unless the text says where. Edits of the config inherit that.
    pub(crate) fn with_default_listen(mut self, default: Option<SocketAddr>) -> Self {
        let is_stated = || {
            text::parse(&self.text).is_ok_and(|document| {
                document.get("http").and_then(|http| http.get("listen")).is_some()
            })
        };
        self.settings.http.listen =
            default.filter(|_| !is_stated()).unwrap_or(self.settings.http.listen);
        Self { default_listen: default, ..self }
    }

    /// The config that the JSON `tree` describes, as an edit of this one's text.
    pub(crate) fn edited(&self, tree: Value) -> Result<Self, ConfigError> {
        let refuse = |faults: Vec<Fault>| {
            ConfigError::new("the config", faults.into_iter().map(Located::from).collect())
        };
        let default_listen = self.default_listen.filter(|_| tree["http"]["listen"].is_null());
        let mut settings = validate::validate(tree).map_err(refuse)?.settings;
        let http = &mut settings.http;
        http.listen = default_listen.unwrap_or(http.listen);
        http.token = http.token.take().map_or(self.settings.http.token.clone(), |token| {
            (!token.0.is_empty()).then_some(token)
        });
        settings.mqtt = self.mqtt_after_edit(&settings.mqtt);
        self.changed_to(settings)
    }

    /// Another config to reckon with, which has no file. Its zones need laying out.
    pub(crate) fn of_settings(settings: &Settings) -> Option<Self> {
        validate::validate(serde_json::to_value(settings).ok()?).ok()
    }

    /// A file to take this config's place. A blank one is a failed copy, not a wish for no chips.
    pub(crate) fn succeeded_by(&self, file: Self) -> Result<Self, ConfigError> {
        if file.text.trim().is_empty() {
            return Err(ConfigError::of(
                "the file",
                whole_file("it is empty", "to run with nothing, write `version = 1`"),
            ));
        }
        Ok(file.with_default_listen(self.default_listen))
    }

    /// An uploaded file. Downloads lack the secrets, so one without them keeps this config's.
    pub(crate) fn replaced(&self, bytes: &[u8]) -> Result<Self, ConfigError> {
        let (name, refuse) = ("the upload", |fault| ConfigError::of("the upload", fault));
        let text = text::decode(bytes).map_err(refuse)?;
        upload::check(&text).map_err(refuse)?;
        let config = self.succeeded_by(Self::from_text(name, text)?.beyond_doubt(name)?)?;
        let token = config.token().or(self.token()).map(str::to_owned);
        let password = config.settings.mqtt.password().or(self.settings.mqtt.password());
        config.with_secrets(token, password)
    }

    /// An earlier file. The secrets stay this config's, whatever it has.
    pub(crate) fn restored(&self, bytes: &[u8]) -> Result<Self, ConfigError> {
        let config =
            Self::from_bytes("the config", bytes)?.with_default_listen(self.default_listen);
        config.with_secrets(self.token().map(str::to_owned), self.settings.mqtt.password())
    }

    /// Like [`Config::restored`], for a file that has come over the network.
    pub(crate) fn restored_from_backup(&self, bytes: &[u8]) -> Result<Self, ConfigError> {
        let affordable = text::decode(bytes).and_then(|text| upload::check_cost(&text));
        affordable.map_err(|fault| ConfigError::of("the config", fault))?;
        self.restored(bytes)
    }

    /// Those of a sequence's channels that the patches take, counted from 0.
    pub(crate) fn sequence_channels(&self) -> std::ops::Range<usize> {
        let (first, patches) =
            (self.settings.player.base_offset as usize, &self.installation.patches);
        first..first.saturating_add(patches.iter().map(PatchSpec::slot_count).sum())
    }

    /// Those that answer RDM.
    pub(crate) fn rdm_fixtures(&self) -> &[Arc<FixtureSetup>] {
        let is_on = self.settings.artnet.enabled && self.settings.artnet.rdm != RdmAccess::Off;
        if is_on { &self.installation.fixtures } else { &[] }
    }

    pub(crate) fn blacks_out_on_exit(&self) -> bool {
        let like_on_loss = self.settings.input.on_loss == OnLoss::Blackout;
        self.settings.output.on_exit.map_or(like_on_loss, |on_exit| on_exit == OnExit::Blackout)
    }

    /// This config, with its text changed as little as it takes to mean `settings`. The result is read
    /// back as the next start would, so that nothing is saved that it would refuse or misread.
    pub(crate) fn changed_to(&self, settings: Settings) -> Result<Self, ConfigError> {
        let refuse = |fault| ConfigError::of("the config", fault);
        let is_same = self.settings == settings;
        let text = if is_same {
            Some(self.text.clone())
        } else {
            edit::rewrite(&self.text, &self.settings, &settings)
        };
        if text.as_ref().is_some_and(|text| text.len() > MAX_FILE_BYTES) {
            return Err(refuse(text::too_large()));
        }
        if is_same {
            return Ok(self.clone());
        }
        let read_back = text.and_then(|text| Self::from_bytes("", text.as_bytes()).ok());
        let read_back = read_back.map(|config| config.with_default_listen(self.default_listen));
        read_back.filter(|config| config.settings == settings).ok_or_else(|| {
            refuse(whole_file(
                "this edit cannot be written into the file without losing its comments or layout",
                "download the file, make the edit there, and upload it",
            ))
        })
    }
}

impl FromStr for Config {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        Self::from_bytes("the config", text.as_bytes())
    }
}

fn whole_file(cause: impl Into<String>, remedy: impl Into<String>) -> Fault {
    Fault::new(Field::default(), cause, remedy)
}
