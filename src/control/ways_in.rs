//! What OSC's and MQTT's threads tell the status.

use std::collections::BTreeMap;

use serde::Serialize;
use utoipa::ToSchema;

#[derive(Clone, Debug, Default, PartialEq, Serialize, ToSchema)]
pub struct OscStatus {
    pub listen: String,
    /// Why it is not listening.
    pub error: Option<String>,
    /// Those for a trigger's address.
    pub messages: u64,
    /// Messages for no trigger, and datagrams that could not be read, by reason.
    pub dropped: BTreeMap<&'static str, u64>,
    /// The address of the last message for no trigger.
    pub last_unmatched: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum MqttState {
    Connecting,
    Connected,
    /// Before the next try.
    Waiting,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct MqttStatus {
    /// Without the account.
    pub url: String,
    pub topic: String,
    pub state: MqttState,
    /// Why the last try failed or the last connection ended, or what the broker has refused.
    pub error: Option<String>,
    pub has_password: bool,
    /// Those that were taken, also from Home Assistant.
    pub commands: u64,
}
