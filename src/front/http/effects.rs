//! Routes that describe the effects.

use axum::Json;
use axum::extract::{Path, Query, State};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::bodies::Binary;
use super::shared::{Shared, WithController, blocking};
use crate::control::{Controller, EffectInfo, PaletteInfo, Thumbnail};
use crate::front::problem::Problem;

pub fn routes() -> OpenApiRouter<Shared> {
    OpenApiRouter::new()
        .routes(routes!(effects))
        .routes(routes!(thumbnail))
        .routes(routes!(palettes))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct On {
    /// By default, every chip.
    zone: Option<String>,
}

/// The effects, and what this wiring makes of each
#[utoipa::path(get, path = "/api/v1/effects", tag = "Effects", params(On), responses((status = OK, description = "With their usual settings", body = Vec<EffectInfo>)))]
async fn effects(
    State(shared): State<Shared>,
    Query(on): Query<On>,
) -> Result<Json<Vec<EffectInfo>>, Problem> {
    // The turn goes with the work, which outlasts a request that has given up.
    let turn = shared.effects_turn.clone().acquire_owned().await;
    let work = move |controller: &Controller| (controller.effects(on.zone), turn).0;
    Ok(Json(blocking(&shared.controller, work).await??))
}

/// Four seconds of an effect on a small grid
#[utoipa::path(
    get, path = "/api/v1/effects/{name}/thumbnail", tag = "Effects",
    params(("name" = String, Path, example = "plasma"), Thumbnail),
    responses((
        status = OK, description = "60 frames at 15 a second, each row by row with a byte for R, G and B",
        body = Binary, content_type = "application/octet-stream",
    )),
)]
async fn thumbnail(
    State(controller): WithController,
    Path(name): Path<String>,
    Query(thumbnail): Query<Thumbnail>,
) -> Result<Binary, Problem> {
    Ok(Binary(blocking(&controller, move |_| thumbnail.of(&name)).await??))
}

/// The named palettes
#[utoipa::path(get, path = "/api/v1/palettes", tag = "Effects", responses((status = OK, description = "All of them", body = Vec<PaletteInfo>)))]
async fn palettes() -> Json<Vec<PaletteInfo>> {
    Json(PaletteInfo::all())
}
