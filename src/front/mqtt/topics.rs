//! The topics that one board uses.

use crate::config::settings::Mqtt;

/// Where a message has come from.
#[derive(Debug, PartialEq, Eq)]
pub enum Incoming<'a> {
    Command,
    /// For the entity with this key.
    Set(&'a str),
    /// One that we have left with the broker.
    EntityState(&'a str),
    Discovery,
    Availability,
    HomeAssistantStatus,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Topics {
    own: String,
    group: Option<String>,
    discovery_prefix: String,
    /// Home Assistant knows the device by this.
    pub device_id: String,
}

/// Only the characters that Home Assistant takes in an ID, and still one for each name.
pub fn id_of(name: &str) -> String {
    let plain = name
        .chars()
        .take(40)
        .map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' });
    format!("{}_{:08x}", String::from_iter(plain), crc32fast::hash(name.as_bytes()))
}

impl Topics {
    pub fn of(settings: &Mqtt) -> Self {
        let own = settings.topic();
        let group =
            Some(settings.group_topic.clone()).filter(|group| !group.is_empty() && *group != own);
        Self {
            device_id: id_of(&own),
            own,
            group,
            discovery_prefix: settings.discovery_prefix.clone(),
        }
    }

    pub fn own(&self) -> &str {
        &self.own
    }

    pub fn below(&self, leaf: &str) -> String {
        format!("{}/{leaf}", self.own)
    }

    pub fn commands(&self) -> impl Iterator<Item = String> {
        [&self.own].into_iter().chain(&self.group).map(|topic| format!("{topic}/command"))
    }

    pub fn set(&self, key: &str) -> String {
        self.below(&format!("ha/{key}/set"))
    }

    pub fn entity_state(&self, key: &str) -> String {
        self.below(&format!("ha/{key}/state"))
    }

    pub fn discovery(&self) -> String {
        format!("{}/device/{}/config", self.discovery_prefix, self.device_id)
    }

    pub fn home_assistant_status(&self) -> String {
        format!("{}/status", self.discovery_prefix)
    }

    pub fn classify<'a>(&self, topic: &'a str) -> Option<Incoming<'a>> {
        match topic.strip_prefix(&self.below("ha/")).and_then(|rest| rest.split_once('/')) {
            _ if self.commands().any(|command| command == topic) => Some(Incoming::Command),
            _ if topic == self.home_assistant_status() => Some(Incoming::HomeAssistantStatus),
            _ if topic == self.discovery() => Some(Incoming::Discovery),
            _ if topic == self.below("availability") => Some(Incoming::Availability),
            Some((key, "set")) => Some(Incoming::Set(key)),
            Some((key, "state")) => Some(Incoming::EntityState(key)),
            _ => None,
        }
    }
}
