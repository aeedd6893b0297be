//! Routes for a lighting desk: fixtures, learning a trigger, and the files that consoles import.

use axum::Json;
use axum::extract::State;
use axum::http::header;
use axum::response::{IntoResponse, NoContent};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::bodies::Binary;
use super::shared::{Answered, Shared, WithController};
use crate::control::{FixtureStatus, Learnt, Refusal};
use crate::front::export::Format;

pub fn routes() -> OpenApiRouter<Shared> {
    OpenApiRouter::new()
        .routes(routes!(fixtures))
        .routes(routes!(learn))
        .routes(routes!(mvr))
        .routes(routes!(qlc))
}

/// The fixtures, with their channels' levels and meanings
#[utoipa::path(get, path = "/api/v1/fixtures", tag = "Desk", responses((status = OK, description = "In the config's order", body = Vec<FixtureStatus>)))]
async fn fixtures(State(controller): WithController) -> Json<Vec<FixtureStatus>> {
    Json(controller.fixtures())
}

/// Wait for the next channel that rises, OSC message or ArtTrigger
///
/// The channels of pixels and fixtures do not count. It changes nothing, and a later request ends it with 409.
#[utoipa::path(
    post, path = "/api/v1/triggers/learn", tag = "Desk",
    responses((status = OK, description = "The keys for a trigger", body = Learnt), (status = NO_CONTENT, description = "Nothing came in 20 s")),
)]
async fn learn(State(controller): WithController) -> Answered {
    Ok(controller
        .learn()
        .await?
        .map_or(NoContent.into_response(), |learnt| Json(learnt).into_response()))
}

/// The whole installation as an MVR, with its GDTF types inside
#[utoipa::path(get, path = "/api/v1/patch.mvr", tag = "Desk", responses((status = OK, description = "A zip", body = Binary, content_type = "application/zip")))]
async fn mvr(State(shared): State<Shared>) -> Answered {
    export(shared, Format::Mvr, "application/zip", "attachment; filename=\"lumabus.mvr\"").await
}

/// A fixture definition for QLC+
#[utoipa::path(get, path = "/api/v1/patch.qxf", tag = "Desk", responses((status = OK, description = "Its XML", body = String, content_type = "application/xml")))]
async fn qlc(State(shared): State<Shared>) -> Answered {
    export(shared, Format::Qlc, "application/xml", "attachment; filename=\"lumabus.qxf\"").await
}

async fn export(
    shared: Shared,
    format: Format,
    media_type: &'static str,
    disposition: &'static str,
) -> Answered {
    let file = shared.in_turn(move |controller| {
        Ok(format
            .of(&controller.config())
            .map_err(|error| Refusal::Conflict(format!("the file cannot be made: {error}")))?)
    });
    Ok((
        [(header::CONTENT_TYPE, media_type), (header::CONTENT_DISPOSITION, disposition)],
        file.await?,
    )
        .into_response())
}
