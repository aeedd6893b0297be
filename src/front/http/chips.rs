//! Routes for the hardware: what there is, and what its chips can be asked.

use axum::Json;
use axum::extract::{Path, State};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::bodies::Body;
use super::shared::{Answered, Shared, WithController, blocking, run};
use crate::control::{
    AdapterInfo, Breathe, BreathingStatus, ChipCommand, Command, Diagnosis, Found, ModelInfo, Scan,
    SelfTestReport, SelfTestRequest,
};
use crate::front::problem::Problem;

pub fn routes() -> OpenApiRouter<Shared> {
    OpenApiRouter::new()
        .routes(routes!(models))
        .routes(routes!(adapters))
        .routes(routes!(scan))
        .routes(routes!(diagnose))
        .routes(routes!(reset))
        .routes(routes!(breathing, set_breathing))
}

/// The chip models that lumabus drives
#[utoipa::path(get, path = "/api/v1/models", tag = "Hardware", responses((status = OK, description = "All of them", body = Vec<ModelInfo>)))]
async fn models() -> Json<Vec<ModelInfo>> {
    Json(ModelInfo::all())
}

/// The machine's I2C devices
#[utoipa::path(get, path = "/api/v1/adapters", tag = "Hardware", responses((status = OK, description = "Configured or not", body = Vec<AdapterInfo>)))]
async fn adapters(State(controller): WithController) -> Result<Json<Vec<AdapterInfo>>, Problem> {
    blocking(&controller, |_| Json(AdapterInfo::all())).await
}

/// List what answers on a bus
///
/// No data is written to anything, and running chips are not disturbed.
#[utoipa::path(post, path = "/api/v1/scan", tag = "Hardware", request_body = Scan, responses((status = OK, description = "By address", body = Vec<Found>)))]
async fn scan(State(controller): WithController, Body(scan): Body<Scan>) -> Answered {
    run(&controller, Command::Scan(scan)).await
}

/// Test every chip and measure every bus
///
/// It lights nothing unless it is `visible`, and leaves the picture as it was. It takes up to a few
/// seconds for each chip; meanwhile `selftest` in the status says how far it has come.
#[utoipa::path(post, path = "/api/v1/selftest", tag = "Hardware", request_body = Option<SelfTestRequest>, responses((status = OK, description = "Whether or not all have passed", body = SelfTestReport)))]
pub async fn self_test(
    State(controller): WithController,
    Body(request): Body<SelfTestRequest>,
) -> Answered {
    run(&controller, Command::SelfTest(request)).await
}

/// Find a matrix's open and shorted LEDs
///
/// The matrix glows faintly for a moment. Its settings and picture are restored.
#[utoipa::path(
    post, path = "/api/v1/chips/{name}/diagnose", tag = "Hardware",
    params(("name" = String, Path, example = "sign")),
    responses((status = OK, description = "The broken LEDs", body = Diagnosis, example = json!({"open": [{"sw": 2, "cs": 5}], "short": []}))),
)]
async fn diagnose(State(controller): WithController, Path(name): Path<String>) -> Answered {
    run(&controller, Command::Chip(name, ChipCommand::Diagnose)).await
}

/// Reset a chip, set it up and write its picture again
#[utoipa::path(
    post, path = "/api/v1/chips/{name}/reset", tag = "Hardware",
    params(("name" = String, Path, example = "sign")),
    responses((status = NO_CONTENT, description = "Set up")),
)]
async fn reset(State(controller): WithController, Path(name): Path<String>) -> Answered {
    run(&controller, Command::Chip(name, ChipCommand::Reset)).await
}

/// A matrix's breathing, and what it has flagged
#[utoipa::path(
    get, path = "/api/v1/chips/{name}/breathing", tag = "Hardware",
    params(("name" = String, Path, example = "dial")),
    responses((status = OK, description = "The profiles in force", body = BreathingStatus)),
)]
async fn breathing(
    State(controller): WithController,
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
    State(controller): WithController,
    Path(name): Path<String>,
    Body(breathe): Body<Breathe>,
) -> Answered {
    run(&controller, Command::Chip(name, ChipCommand::Breathing(breathe))).await
}
