//! The config file: types, defaults, validation, loading and saving.

pub(crate) mod settings;

mod edit;
mod error;
mod file;
mod installation;
mod patch_spec;
mod sheet;
mod text;
mod validate;

#[cfg(test)]
mod tests;

use std::net::SocketAddr;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

pub use error::ConfigError;
pub(crate) use error::Located;
pub(crate) use file::{ConfigFile, SaveError};
pub(crate) use installation::{ChipSetup, Installation};
pub(crate) use patch_spec::PatchSpec;
use serde_json::Value;
pub(crate) use sheet::SheetRow;
pub(crate) use validate::{check_name, is_i2c_device};

use self::settings::{OnExit, OnLoss, Secret, Settings};
use crate::base::fields::{Fault, Field};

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
        let text =
            text::decode(bytes).map_err(|fault| ConfigError::new(name, vec![fault.into()]))?;
        let document = text::parse(&text).map_err(|fault| ConfigError::new(name, vec![*fault]))?;
        match validate::validate(text::to_json(&document)) {
            Ok(config) => Ok(Self { text: text.clone(), ..config }),
            Err(faults) => {
                let mut located: Vec<_> =
                    faults.into_iter().map(|fault| text::locate(fault, &document)).collect();
                located.sort_by_key(|fault| fault.line);
                Err(ConfigError::new(name, located))
            }
        }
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
        let mut config = validate::validate(tree).map_err(refuse)?;
        let http = &mut config.settings.http;
        http.listen = default_listen.unwrap_or(http.listen);
        http.token = http.token.take().map_or(self.settings.http.token.clone(), |token| {
            (!token.0.is_empty()).then_some(token)
        });
        (config.text, config.default_listen) =
            (self.text_for(&config.settings), self.default_listen);
        if config.text.len() > text::MAX_FILE_BYTES {
            return Err(refuse(vec![text::too_large()]));
        }
        Ok(config)
    }

    /// A file to take this config's place. A blank one is a failed copy, not a wish for no chips.
    pub(crate) fn succeeded_by(&self, file: Self) -> Result<Self, ConfigError> {
        if file.text.trim().is_empty() {
            return Err(ConfigError::new(
                "the file",
                vec![whole_file("it is empty", "to run with nothing, write `version = 1`").into()],
            ));
        }
        Ok(file.with_default_listen(self.default_listen))
    }

    /// An uploaded file. Downloads lack the token, so one without it keeps this config's.
    pub(crate) fn replaced(&self, bytes: &[u8]) -> Result<Self, ConfigError> {
        let config = self.succeeded_by(Self::from_bytes("the upload", bytes)?)?;
        Ok(match (config.token(), self.token()) {
            (None, Some(token)) => config.with_token(token),
            _ => config,
        })
    }

    pub(crate) fn token(&self) -> Option<&str> {
        self.settings
            .http
            .token
            .as_ref()
            .map(|token| token.0.as_str())
            .filter(|token| !token.is_empty())
    }

    fn with_token(&self, token: &str) -> Self {
        let mut settings = self.settings.clone();
        settings.http.token = Some(Secret(token.to_owned()));
        Self { text: self.text_for(&settings), settings, ..self.clone() }
    }

    /// The file without its secrets. The token's line stays, empty, for the sake of its comments.
    pub(crate) fn redacted_text(&self) -> String {
        self.token().map_or_else(|| self.text.clone(), |_| self.with_token("").text)
    }

    pub(crate) fn blacks_out_on_exit(&self) -> bool {
        let like_on_loss = self.settings.input.on_loss == OnLoss::Blackout;
        self.settings.output.on_exit.map_or(like_on_loss, |on_exit| on_exit == OnExit::Blackout)
    }

    /// This config's text, changed as little as it takes to mean `settings`. A layout that the edit
    /// cannot preserve is given up rather than saved with another meaning.
    fn text_for(&self, settings: &Settings) -> String {
        if self.settings == *settings {
            return self.text.clone();
        }
        let means_it = |text: &String| {
            Self::from_bytes("", text.as_bytes()).is_ok_and(|config| {
                config.with_default_listen(self.default_listen).settings == *settings
            })
        };
        edit::rewrite(&self.text, &self.settings, settings)
            .filter(means_it)
            .unwrap_or_else(|| edit::write(settings))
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
