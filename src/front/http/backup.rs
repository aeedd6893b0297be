//! Routes for backups, which have limits of their own.

use axum::Json;
use axum::body::Body;
use axum::extract::{Query, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::IntoResponse;
use serde::Deserialize;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::bodies::{Binary, stated_length};
use super::files::{receive, send};
use super::shared::{Shared, blocking};
use crate::control::{Applied, MAX_BACKUP_BYTES};
use crate::front::problem::Problem;

pub fn routes() -> OpenApiRouter<Shared> {
    OpenApiRouter::new().routes(routes!(backup, restore_backup))
}

#[derive(Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
struct Contents {
    /// Adds the sequences, if all then fits in 256 MiB.
    sequences: Option<bool>,
}

/// A backup of the config and all state, without secrets or history
#[utoipa::path(get, path = "/api/v1/backup", tag = "Config", params(Contents), responses((status = OK, description = "A zip", body = Binary, content_type = "application/zip")))]
async fn backup(
    State(shared): State<Shared>,
    Query(contents): Query<Contents>,
) -> Result<impl IntoResponse, Problem> {
    let (zip, bytes) = shared
        .in_turn(move |controller| Ok(controller.backup(contents.sequences.unwrap_or(false))?))
        .await?;
    let name = "attachment; filename=\"lumabus-backup.zip\"";
    Ok(([(header::CONTENT_DISPOSITION, name)], send(zip, bytes, "application/zip")))
}

/// Restore a backup
///
/// All of it is checked, and then it replaces the config and all state, or nothing. The present
/// secrets stay, and so do sequences that it lacks. It may have up to 256 MiB, packed or unpacked.
#[utoipa::path(
    put, path = "/api/v1/backup", tag = "Config",
    request_body(content = Binary, content_type = "application/octet-stream"),
    responses((status = OK, description = "In force", body = Applied)),
)]
async fn restore_backup(
    State(shared): State<Shared>,
    headers: HeaderMap,
    mut body: Body,
) -> Result<Json<Applied>, Problem> {
    let too_large =
        || Problem::new(StatusCode::PAYLOAD_TOO_LARGE, "a backup may have up to 256 MiB");
    if stated_length(&headers).is_some_and(|bytes| bytes > MAX_BACKUP_BYTES) {
        return Err(too_large());
    }
    let _turn = shared.backup_turn.acquire().await;
    let file = blocking(&shared.controller, |controller| controller.room_for_backup()).await?;
    let file =
        receive(&mut body, (MAX_BACKUP_BYTES, too_large), file, |file, bytes| file.add(bytes))
            .await?;
    shared.in_turn(move |controller| Ok(Json(controller.restore_backup(file.finish()?)?))).await
}
