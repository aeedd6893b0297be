//! Routes for sequence files, which have limits of their own.

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{NoContent, Response};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::bodies::{Binary, stated_length};
use super::files::{drain, receive, send};
use super::shared::{Shared, WithController, blocking};
use crate::control::{MAX_SEQUENCE_BYTES, SequenceInfo};
use crate::front::problem::Problem;

pub fn routes() -> OpenApiRouter<Shared> {
    OpenApiRouter::new().routes(routes!(sequences)).routes(routes!(
        sequence,
        put_sequence,
        delete_sequence
    ))
}

/// The stored sequences
#[utoipa::path(get, path = "/api/v1/sequences", tag = "Shows", responses((status = OK, description = "By name", body = Vec<SequenceInfo>)))]
async fn sequences(State(controller): WithController) -> Result<Json<Vec<SequenceInfo>>, Problem> {
    blocking(&controller, |controller| Json(controller.sequences())).await
}

/// A sequence's FSEQ file
#[utoipa::path(
    get, path = "/api/v1/sequences/{name}", tag = "Shows",
    params(("name" = String, Path, example = "carol")),
    responses((status = OK, description = "As it was stored", body = Binary, content_type = "application/octet-stream")),
)]
async fn sequence(
    State(controller): WithController,
    Path(name): Path<String>,
) -> Result<Response, Problem> {
    let (file, bytes) =
        blocking(&controller, move |controller| controller.sequence_file(&name)).await??;
    Ok(send(file, bytes, "application/octet-stream"))
}

/// Store an FSEQ file
///
/// It may have up to 4 GiB. All of it is checked before it replaces one of the same name.
#[utoipa::path(
    put, path = "/api/v1/sequences/{name}", tag = "Shows",
    params(("name" = String, Path, example = "carol")),
    request_body(content = Binary, content_type = "application/octet-stream"),
    responses((status = OK, description = "Stored", body = SequenceInfo)),
)]
async fn put_sequence(
    State(shared): State<Shared>,
    Path(name): Path<String>,
    headers: HeaderMap,
    mut body: Body,
) -> Result<Json<SequenceInfo>, Problem> {
    let too_large =
        || Problem::new(StatusCode::PAYLOAD_TOO_LARGE, "a sequence may have up to 4 GiB");
    let stated = Some(stated_length(&headers).unwrap_or(0))
        .filter(|bytes| *bytes <= MAX_SEQUENCE_BYTES)
        .ok_or_else(too_large)?;
    let (_turn, controller) = (shared.upload_turns.acquire().await, &shared.controller);
    let store = async {
        let upload = blocking(controller, move |controller| controller.begin_upload(&name, stated))
            .await??;
        let upload =
            receive(&mut body, (MAX_SEQUENCE_BYTES, too_large), upload, |upload, bytes| {
                Ok(upload.add(bytes)?)
            })
            .await?;
        Ok(Json(blocking(controller, |controller| controller.finish_upload(upload)).await??))
    };
    let outcome = store.await;
    // One that has asked first has sent nothing yet.
    if outcome.is_err() && !headers.contains_key(header::EXPECT) {
        drain(body).await;
    }
    outcome
}

/// Delete a sequence
///
/// If it is playing, it does so to its end.
#[utoipa::path(
    delete, path = "/api/v1/sequences/{name}", tag = "Shows",
    params(("name" = String, Path, example = "carol")),
    responses((status = NO_CONTENT, description = "Deleted")),
)]
async fn delete_sequence(
    State(controller): WithController,
    Path(name): Path<String>,
) -> Result<NoContent, Problem> {
    blocking(&controller, move |controller| controller.delete_sequence(&name)).await??;
    Ok(NoContent)
}
