//! The API's token and the broker's password. They never leave the server, so whatever comes back without
//! them is given them again.

use serde_json::{Value, json};

use super::settings::{Mqtt, Secret};
use super::{Config, ConfigError, Located, redact, validate};

impl Config {
    pub(crate) fn token(&self) -> Option<&str> {
        self.settings
            .http
            .token
            .as_ref()
            .map(|token| token.0.as_str())
            .filter(|token| !token.is_empty())
    }

    /// Each with its name.
    pub(crate) fn secrets(&self) -> Vec<(&'static str, Secret)> {
        let token = self.token().map(|token| ("the token", Secret(token.into())));
        token
            .into_iter()
            .chain(
                self.settings.mqtt.password().map(|password| ("the broker's password", password)),
            )
            .collect()
    }

    pub(super) fn with_secrets(
        self,
        token: Option<String>,
        password: Option<Secret>,
    ) -> Result<Self, ConfigError> {
        let mut settings = self.settings.clone();
        if self.token() != token.as_deref() {
            settings.http.token = token.map(Secret);
        }
        if settings.mqtt.password() != password {
            settings.mqtt = settings.mqtt.with_password(password);
        }
        self.changed_to(settings)
    }

    /// For a table that has come as JSON. A password that is new, or whose URL is, gets a key of its own.
    pub(super) fn mqtt_after_edit(&self, edited: &Mqtt) -> Mqtt {
        let old = &self.settings.mqtt;
        if edited.password.is_some() || edited.password().is_some() {
            edited.with_password(edited.password())
        } else if edited.url == old.with_password(None).url {
            Mqtt { url: old.url.clone(), password: old.password.clone(), ..edited.clone() }
        } else {
            edited.with_password(old.password())
        }
    }

    /// A table of MQTT settings to try out. The stored password goes only to the host that it is for, and
    /// with no less protection.
    pub(crate) fn mqtt_to_try(&self, table: Value) -> Result<Mqtt, ConfigError> {
        let refuse = |faults: Vec<_>| {
            ConfigError::new("the settings", faults.into_iter().map(Located::from).collect())
        };
        let tried = validate::validate(json!({ "mqtt": table })).map_err(refuse)?.settings.mqtt;
        let brokers = tried.broker().zip(self.settings.mqtt.broker());
        let is_trusted =
            brokers.is_some_and(|(new, old)| new.host == old.host && new.uses_tls >= old.uses_tls);
        Ok(if is_trusted { self.mqtt_after_edit(&tried) } else { tried })
    }

    /// The file without its secrets or the `generated` token, in values and in comments.
    pub(crate) fn redacted_text(&self, generated: Option<&str>) -> String {
        let secrets = self.secrets();
        redact::without_secrets(
            &self.text,
            &Vec::from_iter(secrets.iter().map(|(_, secret)| &*secret.0).chain(generated)),
        )
    }
}
