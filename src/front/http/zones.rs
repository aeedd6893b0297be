//! Routes for zones.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::response::IntoResponse;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::bodies::Body;
use super::shared::{Answered, Shared, WithController, blocking, run};
use crate::control::{
    DimmerChange, DimmerReply, Identify, LightCommand, Manual, Places, Release, Target, ZoneStatus,
};
use crate::front::problem::Problem;

pub fn routes() -> OpenApiRouter<Shared> {
    OpenApiRouter::new()
        .routes(routes!(zones))
        .routes(routes!(zone, dim_zone))
        .routes(routes!(places))
        .routes(routes!(take_zone, release_zone))
        .routes(routes!(identify_zone))
}

/// The zones
#[utoipa::path(get, path = "/api/v1/zones", tag = "Zones", responses((status = OK, description = "In the config's order", body = Vec<ZoneStatus>)))]
async fn zones(State(controller): WithController) -> Result<Json<Vec<ZoneStatus>>, Problem> {
    blocking(&controller, |controller| Json(controller.zones())).await
}

/// A zone
#[utoipa::path(
    get, path = "/api/v1/zones/{name}", tag = "Zones",
    params(("name" = String, Path, example = "wall")),
    responses((status = OK, description = "As it is", body = ZoneStatus)),
)]
async fn zone(
    State(controller): WithController,
    Path(name): Path<String>,
) -> Result<Json<ZoneStatus>, Problem> {
    Ok(Json(blocking(&controller, move |controller| controller.zone(&name)).await??))
}

/// Set a zone's dimmer
///
/// It acts on whatever the zone shows, and outlasts a restart. Where zones overlap, their dimmers multiply.
#[utoipa::path(
    patch, path = "/api/v1/zones/{name}", tag = "Zones",
    params(("name" = String, Path, example = "wall")), request_body = DimmerChange,
    responses((status = OK, description = "As it is now", body = DimmerReply)),
)]
async fn dim_zone(
    State(controller): WithController,
    Path(name): Path<String>,
    Body(change): Body<DimmerChange>,
) -> Answered {
    run(&controller, LightCommand::Dimmer(name, change)).await
}

/// Where a zone's pixels are
#[utoipa::path(
    get, path = "/api/v1/zones/{name}/places", tag = "Zones",
    params(("name" = String, Path, example = "wall")),
    responses((status = OK, description = "Its shape", body = Places)),
)]
async fn places(State(shared): State<Shared>, Path(name): Path<String>) -> Answered {
    shared.in_turn(move |controller| Ok(Json(controller.places(&name)?).into_response())).await
}

/// Take a zone, or some of its pixels, from the console
///
/// Pixels count in wiring order.
#[utoipa::path(
    put, path = "/api/v1/zones/{name}/manual", tag = "Zones",
    params(("name" = String, Path, example = "wall")), request_body = Manual,
    responses((status = NO_CONTENT, description = "Taken")),
)]
async fn take_zone(
    State(controller): WithController,
    Path(name): Path<String>,
    Body(manual): Body<Manual>,
) -> Answered {
    run(&controller, LightCommand::Manual(Target::Zone(name), manual)).await
}

/// Give a zone, or some of its pixels, back to the console
#[utoipa::path(
    delete, path = "/api/v1/zones/{name}/manual", tag = "Zones",
    params(("name" = String, Path, example = "wall"), Release),
    responses((status = NO_CONTENT, description = "Given back")),
)]
async fn release_zone(
    State(controller): WithController,
    Path(name): Path<String>,
    Query(release): Query<Release>,
) -> Answered {
    run(&controller, LightCommand::Release(Target::Zone(name), release)).await
}

/// Blink a zone's LEDs
#[utoipa::path(
    post, path = "/api/v1/zones/{name}/identify", tag = "Zones",
    params(("name" = String, Path, example = "wall")), request_body = Option<Identify>,
    responses((status = NO_CONTENT, description = "Blinking")),
)]
async fn identify_zone(
    State(controller): WithController,
    Path(name): Path<String>,
    Body(identify): Body<Identify>,
) -> Answered {
    run(&controller, LightCommand::Identify(Target::Zone(name), identify)).await
}
