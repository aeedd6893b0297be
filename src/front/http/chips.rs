//! Routes for the hardware: what there is, and what its chips can be asked.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::NoContent;
use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::problem::Body;
use super::{Control, Problem, Shared, blocking};
use crate::base::units::{Address, ColorOrder};
use crate::chips::catalog::{ChipModel, MODELS};
use crate::chips::{Diagnosis, Grid};
use crate::control::{AdapterInfo, Breathe, Scan, SelfTestRequest};
use crate::output::selftest::Report;
use crate::output::{BreathingStatus, Found};

pub fn routes() -> OpenApiRouter<Shared> {
    OpenApiRouter::new()
        .routes(routes!(models))
        .routes(routes!(adapters))
        .routes(routes!(scan))
        .routes(routes!(diagnose))
        .routes(routes!(reset))
        .routes(routes!(breathing, set_breathing))
}

#[derive(Serialize, ToSchema)]
struct ModelInfo {
    name: ChipModel,
    addresses: Vec<Address>,
    default_color_order: ColorOrder,
    /// Single LEDs, so three to an RGB pixel.
    leds: usize,
    grid: Option<Grid>,
    /// A JSON Schema of the `[[chip]]` keys that only this model has.
    #[schema(value_type = Object)]
    options: Value,
}

/// The chip models that lumabus drives
#[utoipa::path(get, path = "/api/v1/models", tag = "Hardware", responses((status = OK, description = "All of them", body = Vec<ModelInfo>)))]
async fn models() -> Json<Vec<ModelInfo>> {
    let describe = |model: &ChipModel| ModelInfo {
        name: *model,
        addresses: model.addresses.iter().copied().map(Address).collect(),
        default_color_order: model.default_order,
        leds: model.leds,
        grid: model.grid,
        options: serde_json::to_value((model.options)()).unwrap_or_default(),
    };
    Json(MODELS.iter().map(describe).collect())
}

/// The machine's I2C devices
#[utoipa::path(get, path = "/api/v1/adapters", tag = "Hardware", responses((status = OK, description = "Configured or not", body = Vec<AdapterInfo>)))]
async fn adapters() -> Json<Vec<AdapterInfo>> {
    Json(AdapterInfo::all())
}

/// List what answers on a bus
///
/// No data is written to anything, and running chips are not disturbed.
#[utoipa::path(post, path = "/api/v1/scan", tag = "Hardware", request_body = Scan, responses((status = OK, description = "By address", body = Vec<Found>)))]
async fn scan(
    State(controller): Control,
    Body(scan): Body<Scan>,
) -> Result<Json<Vec<Found>>, Problem> {
    blocking(&controller, move |controller| controller.scan(&scan).map(Json)).await
}

/// Test every chip and measure every bus
///
/// It lights nothing unless it is `visible`, and leaves the picture as it was. It takes up to a few
/// seconds for each chip; meanwhile `selftest` in the status says how far it has come.
#[utoipa::path(post, path = "/api/v1/selftest", tag = "Hardware", request_body = Option<SelfTestRequest>, responses((status = OK, description = "Whether or not all have passed", body = Report)))]
pub async fn self_test(
    State(controller): Control,
    Body(request): Body<SelfTestRequest>,
) -> Result<Json<Report>, Problem> {
    blocking(&controller, move |controller| controller.self_test(request.visible).map(Json)).await
}

/// Find a matrix's open and shorted LEDs
///
/// The matrix glows faintly for a moment. Its settings and picture are restored.
#[utoipa::path(
    post, path = "/api/v1/chips/{name}/diagnose", tag = "Hardware",
    params(("name" = String, Path, example = "sign")),
    responses((status = OK, description = "The broken LEDs", body = Diagnosis, example = json!({"open": [{"sw": 2, "cs": 5}], "short": []}))),
)]
async fn diagnose(
    State(controller): Control,
    Path(name): Path<String>,
) -> Result<Json<Diagnosis>, Problem> {
    blocking(&controller, move |controller| controller.diagnose(&name).map(Json)).await
}

/// Reset a chip, set it up and write its picture again
#[utoipa::path(
    post, path = "/api/v1/chips/{name}/reset", tag = "Hardware",
    params(("name" = String, Path, example = "sign")),
    responses((status = NO_CONTENT, description = "Set up")),
)]
async fn reset(State(controller): Control, Path(name): Path<String>) -> Result<NoContent, Problem> {
    blocking(&controller, move |controller| controller.reset(&name).map(|()| NoContent)).await
}

/// A matrix's breathing, and what it has flagged
#[utoipa::path(
    get, path = "/api/v1/chips/{name}/breathing", tag = "Hardware",
    params(("name" = String, Path, example = "dial")),
    responses((status = OK, description = "The profiles in force", body = BreathingStatus)),
)]
async fn breathing(
    State(controller): Control,
    Path(name): Path<String>,
) -> Result<Json<BreathingStatus>, Problem> {
    Ok(Json(controller.breathing(&name)?))
}

/// Start breathing profiles from their beginning
///
/// They last until the server stops. Those in the config start with it.
#[utoipa::path(
    put, path = "/api/v1/chips/{name}/breathing", tag = "Hardware",
    params(("name" = String, Path, example = "dial")), request_body = Breathe,
    responses((status = OK, description = "The profiles in force", body = BreathingStatus)),
)]
async fn set_breathing(
    State(controller): Control,
    Path(name): Path<String>,
    Body(breathe): Body<Breathe>,
) -> Result<Json<BreathingStatus>, Problem> {
    blocking(&controller, move |controller| controller.set_breathing(&name, breathe).map(Json))
        .await
}
