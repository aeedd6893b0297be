//! Why a request was not carried out.

use crate::base::fields::{Fault, Field};
use crate::chips::ChipError;
use crate::config::{ConfigError, Located};
use crate::show::ShowError;

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("{0}")]
    NotFound(String),
    #[error("the request has faults")]
    Invalid(Vec<Located>),
    /// Sound, but not possible as things are.
    #[error("{0}")]
    Conflict(String),
    #[error("the config has changed since it was read: fetch it again and redo the edit")]
    Stale,
    #[error("{0}")]
    NotSaved(String),
    #[error("the server is stopping")]
    Stopping,
}

impl Refusal {
    /// With each fault and its remedy, on one line.
    pub fn in_full(&self) -> String {
        let Self::Invalid(faults) = self else { return self.to_string() };
        Vec::from_iter(faults.iter().map(|located| format!("{located}; {}", located.fault.remedy)))
            .join(". ")
    }

    pub(super) fn no_chip(name: &str) -> Self {
        Self::NotFound(format!("there is no chip named {name:?}"))
    }

    pub(super) fn no_zone(name: &str) -> Self {
        Self::NotFound(format!("there is no zone named {name:?}"))
    }

    pub(super) fn by_chip(name: &str, error: &ChipError) -> Self {
        Self::Conflict(format!("chip {name:?}: {error}"))
    }

    pub(super) fn cannot_breathe(name: &str) -> Self {
        Self::by_chip(name, &ChipError::Unsupported("breathe"))
    }
}

impl From<Vec<Fault>> for Refusal {
    fn from(faults: Vec<Fault>) -> Self {
        Self::Invalid(faults.into_iter().map(Located::from).collect())
    }
}

impl From<ConfigError> for Refusal {
    fn from(error: ConfigError) -> Self {
        Self::Invalid(error.faults)
    }
}

impl From<ShowError> for Refusal {
    fn from(error: ShowError) -> Self {
        match error {
            ShowError::Missing(_) => Self::NotFound(error.to_string()),
            ShowError::Invalid(key, cause, remedy) => {
                vec![Fault::new(Field::named(key), cause, remedy)].into()
            }
            ShowError::Conflict(why) => Self::Conflict(why),
            ShowError::Disk(why) => Self::NotSaved(why),
        }
    }
}
