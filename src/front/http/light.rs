//! Routes that change what is lit: the master, manual control and scenes.

use axum::Json;
use axum::body::to_bytes;
use axum::extract::{Path, Query, Request, State};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::bodies::Body;
use super::shared::{Answered, Shared, WithController, run};
use crate::control::{
    Capture, Identify, LightCommand, Manual, Master, MasterChange, MasterReply, Recall, Release,
    SceneInfo, Scheduled, Target,
};
use crate::front::problem::parse_json;

pub fn routes() -> OpenApiRouter<Shared> {
    OpenApiRouter::new()
        .routes(routes!(master, set_master))
        .routes(routes!(take_chip, release_chip))
        .routes(routes!(take_all, release_all))
        .routes(routes!(identify))
        .routes(routes!(scenes))
        .routes(routes!(capture_scene, delete_scene))
        .routes(routes!(recall_scene))
}

/// The master
#[utoipa::path(get, path = "/api/v1/master", tag = "Light", responses((status = OK, description = "As it is", body = Master)))]
async fn master(State(controller): WithController) -> Json<Master> {
    Json(controller.master())
}

/// Dim or black out everything
#[utoipa::path(patch, path = "/api/v1/master", tag = "Light", request_body = MasterChange, responses((status = OK, description = "As it is now", body = MasterReply)))]
async fn set_master(
    State(controller): WithController,
    Body(change): Body<MasterChange>,
) -> Answered {
    run(&controller, LightCommand::Master(change)).await
}

/// Take a chip, or some of its pixels, from the console
#[utoipa::path(
    put, path = "/api/v1/chips/{name}/manual", tag = "Light",
    params(("name" = String, Path, example = "roof")), request_body = Manual,
    responses((status = NO_CONTENT, description = "Taken")),
)]
async fn take_chip(
    State(controller): WithController,
    Path(name): Path<String>,
    Body(manual): Body<Manual>,
) -> Answered {
    run(&controller, LightCommand::Manual(Target::Chip(name), manual)).await
}

/// Give a chip, or some of its pixels, back to the console
#[utoipa::path(
    delete, path = "/api/v1/chips/{name}/manual", tag = "Light",
    params(("name" = String, Path, example = "roof"), Release),
    responses((status = NO_CONTENT, description = "Given back")),
)]
async fn release_chip(
    State(controller): WithController,
    Path(name): Path<String>,
    Query(release): Query<Release>,
) -> Answered {
    run(&controller, LightCommand::Release(Target::Chip(name), release)).await
}

/// Take every chip from the console
#[utoipa::path(put, path = "/api/v1/manual", tag = "Light", request_body = Manual, responses((status = NO_CONTENT, description = "Taken")))]
async fn take_all(State(controller): WithController, Body(manual): Body<Manual>) -> Answered {
    run(&controller, LightCommand::Manual(Target::All, manual)).await
}

/// Give every chip back to the console
#[utoipa::path(delete, path = "/api/v1/manual", tag = "Light", params(Release), responses((status = NO_CONTENT, description = "Given back")))]
async fn release_all(
    State(controller): WithController,
    Query(release): Query<Release>,
) -> Answered {
    run(&controller, LightCommand::Release(Target::All, release)).await
}

/// Blink a chip's LEDs
#[utoipa::path(
    post, path = "/api/v1/chips/{name}/identify", tag = "Light",
    params(("name" = String, Path, example = "roof")), request_body = Option<Identify>,
    responses((status = NO_CONTENT, description = "Blinking")),
)]
async fn identify(
    State(controller): WithController,
    Path(name): Path<String>,
    Body(identify): Body<Identify>,
) -> Answered {
    run(&controller, LightCommand::Identify(Target::Chip(name), identify)).await
}

/// The stored scenes
#[utoipa::path(get, path = "/api/v1/scenes", tag = "Scenes", responses((status = OK, description = "By name", body = Vec<SceneInfo>)))]
async fn scenes(State(controller): WithController) -> Json<Vec<SceneInfo>> {
    Json(controller.scenes())
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Keep {
    /// Has the effects that are running run in the scene too. By default it is a still.
    keep_effects: Option<bool>,
}

/// Store what is lit as a scene
///
/// It is taken before the dimmers, the master, gamma and the power limit, and replaces a scene of the same name.
#[utoipa::path(
    put, path = "/api/v1/scenes/{name}", tag = "Scenes",
    params(("name" = String, Path, example = "Evening"), Keep),
    responses((status = OK, description = "Stored", body = SceneInfo)),
)]
async fn capture_scene(
    State(controller): WithController,
    Path(name): Path<String>,
    Query(keep): Query<Keep>,
    request: Request,
) -> Answered {
    // The option may be in the body too. Anything else there has no meaning, and is no fault.
    let body = to_bytes(request.into_body(), 1024).await.unwrap_or_default();
    let in_body = || parse_json(&body).ok()?["keep_effects"].as_bool();
    let keep_effects = keep.keep_effects.or_else(in_body).unwrap_or(false);
    run(&controller, LightCommand::CaptureScene(name, Capture { keep_effects })).await
}

/// Delete a scene
#[utoipa::path(
    delete, path = "/api/v1/scenes/{name}", tag = "Scenes",
    params(("name" = String, Path, example = "Evening")),
    responses((status = NO_CONTENT, description = "Deleted")),
)]
async fn delete_scene(State(controller): WithController, Path(name): Path<String>) -> Answered {
    run(&controller, LightCommand::DeleteScene(name)).await
}

/// Show a scene
///
/// Its chips are under manual control until they are given back.
#[utoipa::path(
    post, path = "/api/v1/scenes/{name}/recall", tag = "Scenes",
    params(("name" = String, Path, example = "Evening")), request_body = Option<Recall>,
    responses((status = NO_CONTENT, description = "Showing or fading in"), (status = ACCEPTED, description = "Waiting for its time", body = Scheduled)),
)]
async fn recall_scene(
    State(controller): WithController,
    Path(name): Path<String>,
    Body(recall): Body<Recall>,
) -> Answered {
    run(&controller, LightCommand::RecallScene(name, recall)).await
}
