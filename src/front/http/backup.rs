//! Routes for backups, which have limits of their own.

use std::io::{Seek, Write};

use axum::Json;
use axum::body::Body;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::IntoResponse;
use http_body_util::BodyExt;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::bodies::stated_length;
use super::problem::Problem;
use super::shared::{Shared, blocking};
use crate::control::{Applied, MAX_BACKUP_BYTES, Refusal};

pub fn routes() -> OpenApiRouter<Shared> {
    OpenApiRouter::new().routes(routes!(backup, restore_backup))
}

/// A zip file.
#[derive(utoipa::ToSchema)]
#[schema(value_type = String, format = Binary)]
struct Zip(Vec<u8>);

impl IntoResponse for Zip {
    fn into_response(self) -> axum::response::Response {
        let name = "attachment; filename=\"lumabus-backup.zip\"";
        ([(header::CONTENT_TYPE, "application/zip"), (header::CONTENT_DISPOSITION, name)], self.0)
            .into_response()
    }
}

/// A backup of the config and all state, without secrets or history
#[utoipa::path(get, path = "/api/v1/backup", tag = "Config", responses((status = OK, description = "A zip", body = Zip, content_type = "application/zip")))]
async fn backup(State(shared): State<Shared>) -> Result<Zip, Problem> {
    shared.in_turn(|controller| Ok(Zip(controller.backup()?))).await
}

/// Restore a backup
///
/// All of it is checked, and then it replaces the config and all state, or nothing. The present
/// secrets stay. It may have up to 256 MiB, packed or unpacked.
#[utoipa::path(
    put, path = "/api/v1/backup", tag = "Config",
    request_body(content = Zip, content_type = "application/octet-stream"),
    responses((status = OK, description = "In force", body = Applied)),
)]
async fn restore_backup(
    State(shared): State<Shared>,
    headers: HeaderMap,
    mut body: Body,
) -> Result<Json<Applied>, Problem> {
    let too_large =
        || Problem::new(StatusCode::PAYLOAD_TOO_LARGE, "a backup may have up to 256 MiB");
    let no_room =
        |error| Refusal::NotSaved(format!("the backup cannot be stored for checking: {error}"));
    if stated_length(&headers).is_some_and(|bytes| bytes > MAX_BACKUP_BYTES) {
        return Err(too_large());
    }
    let _turn = shared.backup_turn.acquire().await;
    let mut file = blocking(&shared.controller, |controller| controller.room_for_backup()).await?;
    let mut received = 0;
    while let Some(frame) = body.frame().await {
        let broke_off =
            |error| Problem::new(StatusCode::BAD_REQUEST, format!("the upload broke off: {error}"));
        let bytes = frame.map_err(broke_off)?.into_data().unwrap_or_default();
        received += bytes.len() as u64;
        if received > MAX_BACKUP_BYTES {
            return Err(too_large());
        }
        let written = blocking(&shared.controller, move |_| file.write_all(&bytes).map(|()| file));
        file = written.await?.map_err(no_room)?;
    }
    let restore = shared.in_turn(move |controller| {
        file.rewind().map_err(no_room)?;
        Ok(Json(controller.restore_backup(file)?))
    });
    restore.await
}
