//! Routes that only look.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::http::StatusCode;
use axum::response::IntoResponse;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::shared::{Answered, Shared, WithController, blocking};
use crate::base::units::Universe;
use crate::control::{ChipPixels, Sources, Status, UniverseLevels};
use crate::front::problem::Problem;

pub fn routes() -> OpenApiRouter<Shared> {
    OpenApiRouter::new()
        .routes(routes!(status))
        .routes(routes!(sources))
        .routes(routes!(universe))
        .routes(routes!(pixels))
}

/// Whether the server is working
///
/// It needs no token. Offline chips do not count, since a restart would not bring them back.
#[utoipa::path(get, path = "/healthz", tag = "Status", security(()), responses((status = OK, description = "It is", body = String, example = "ok")))]
pub async fn health(State(shared): State<Shared>) -> Result<&'static str, Problem> {
    (shared.health)()
        .map(|()| "ok")
        .map_err(|why| Problem::new(StatusCode::SERVICE_UNAVAILABLE, why))
}

/// The whole installation
#[utoipa::path(get, path = "/api/v1/status", tag = "Status", responses((status = OK, description = "Its state", body = Status)))]
async fn status(State(controller): WithController) -> Answered {
    blocking(&controller, |controller| Json(controller.status()).into_response()).await
}

/// Who is sending what
#[utoipa::path(get, path = "/api/v1/sources", tag = "Status", responses((status = OK, description = "The sources' part of the status", body = Sources)))]
async fn sources(State(controller): WithController) -> Answered {
    blocking(&controller, |controller| Json(controller.sources()).into_response()).await
}

/// A patched universe's levels
#[utoipa::path(
    get, path = "/api/v1/universes/{number}", tag = "Status",
    params(("number" = u16, Path, example = 1)),
    responses((status = OK, description = "Its sources and channels", body = UniverseLevels)),
)]
async fn universe(
    State(controller): WithController,
    Path(number): Path<u16>,
) -> Result<Json<UniverseLevels>, Problem> {
    Ok(Json(blocking(&controller, move |controller| controller.universe(Universe(number))).await??))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Depth {
    /// 8 by default, or 16 for levels up to 65535.
    depth: Option<u8>,
}

/// What a chip's LEDs show
#[utoipa::path(
    get, path = "/api/v1/chips/{name}/pixels", tag = "Status",
    params(("name" = String, Path, example = "roof"), Depth),
    responses((status = OK, description = "After the master, gamma and the power limit", body = ChipPixels)),
)]
async fn pixels(
    State(controller): WithController,
    Path(name): Path<String>,
    Query(query): Query<Depth>,
) -> Result<Json<ChipPixels>, Problem> {
    Ok(Json(
        blocking(&controller, move |controller| controller.pixels(&name, query.depth.unwrap_or(8)))
            .await??,
    ))
}
