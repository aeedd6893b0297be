//! The route that tries MQTT's settings.

use axum::Json;
use axum::extract::State;
use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::bodies::Body;
use super::shared::WithController;
use crate::config::settings::Mqtt;
use crate::control::Refusal;
use crate::front::mqtt;
use crate::front::problem::Problem;

#[derive(Serialize, ToSchema)]
pub struct ConnectionTest {
    connected: bool,
    error: Option<String>,
}

/// Try to connect to a broker
///
/// It changes nothing. Without a `password`, the stored one is used if the host is the stored one too.
#[utoipa::path(
    post, path = "/api/v1/mqtt/test", tag = "Config",
    request_body(content = Mqtt, example = json!({"url": "mqtt://127.0.0.1:1883"})),
    responses((status = OK, description = "How it went", body = ConnectionTest)),
)]
pub async fn test_connection(
    State(controller): WithController,
    Body(table): Body<Value>,
) -> Result<Json<ConnectionTest>, Problem> {
    let settings = controller.config().mqtt_to_try(table).map_err(Refusal::from)?;
    let error = mqtt::try_out(&controller, settings).await.err();
    Ok(Json(ConnectionTest { connected: error.is_none(), error }))
}
