//! Routes for the player, the recorder, the timetable and rehearsals.

use axum::Json;
use axum::extract::{Query, State};
use axum::http::StatusCode;
use axum::response::NoContent;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::bodies::Body;
use super::shared::{Answered, Shared, WithController, blocking, run};
use crate::control::rehearsal::{RehearsalRequest, RehearsalStatus};
use crate::control::{
    Days, Play, PlayerStatus, Record, RecorderStatus, Scheduled, Seek, ShowCommand, WindowInfo,
};
use crate::front::problem::Problem;

pub fn routes() -> OpenApiRouter<Shared> {
    OpenApiRouter::new()
        .routes(routes!(player))
        .routes(routes!(play))
        .routes(routes!(pause))
        .routes(routes!(seek))
        .routes(routes!(stop))
        .routes(routes!(recorder))
        .routes(routes!(start_recording))
        .routes(routes!(stop_recording))
        .routes(routes!(timetable))
        .routes(routes!(rehearsal, start_rehearsal, cancel_rehearsal))
}

/// What is playing
#[utoipa::path(get, path = "/api/v1/player", tag = "Shows", responses((status = OK, description = "As it is", body = PlayerStatus)))]
async fn player(State(controller): WithController) -> Json<PlayerStatus> {
    Json(controller.player())
}

/// Play a sequence or a playlist, or go on after a pause
///
/// It releases nothing: `covered_by` says what hides it.
#[utoipa::path(post, path = "/api/v1/player/play", tag = "Shows", request_body = Play, responses((status = OK, description = "Playing", body = PlayerStatus), (status = ACCEPTED, description = "Waiting for its time", body = Scheduled)))]
async fn play(State(controller): WithController, Body(play): Body<Play>) -> Answered {
    run(&controller, ShowCommand::Play(play)).await
}

/// Hold the present frame
#[utoipa::path(post, path = "/api/v1/player/pause", tag = "Shows", responses((status = OK, description = "Paused", body = PlayerStatus)))]
async fn pause(State(controller): WithController) -> Answered {
    run(&controller, ShowCommand::Pause).await
}

/// Go to a position
///
/// What is paused stays so.
#[utoipa::path(post, path = "/api/v1/player/seek", tag = "Shows", request_body = Seek, responses((status = OK, description = "There", body = PlayerStatus)))]
async fn seek(State(controller): WithController, Body(seek): Body<Seek>) -> Answered {
    run(&controller, ShowCommand::Seek(seek)).await
}

/// Stop playing
///
/// Inside one of the timetable's windows, it stays stopped until the next.
#[utoipa::path(post, path = "/api/v1/player/stop", tag = "Shows", responses((status = OK, description = "Stopped", body = PlayerStatus)))]
async fn stop(State(controller): WithController) -> Answered {
    run(&controller, ShowCommand::Stop).await
}

/// The recording that is under way, or the last one
#[utoipa::path(get, path = "/api/v1/recorder", tag = "Shows", responses((status = OK, description = "As it is", body = RecorderStatus)))]
async fn recorder(State(controller): WithController) -> Json<RecorderStatus> {
    Json(controller.recorder())
}

/// Record what the consoles send as a sequence
#[utoipa::path(post, path = "/api/v1/recorder/start", tag = "Shows", request_body = Record, responses((status = OK, description = "Recording or waiting", body = RecorderStatus)))]
async fn start_recording(
    State(controller): WithController,
    Body(record): Body<Record>,
) -> Answered {
    run(&controller, ShowCommand::Record(record)).await
}

/// End the recording
#[utoipa::path(post, path = "/api/v1/recorder/stop", tag = "Shows", responses((status = OK, description = "It is on the disk", body = RecorderStatus)))]
async fn stop_recording(State(controller): WithController) -> Answered {
    run(&controller, ShowCommand::StopRecording).await
}

/// The timetable's windows on some days
///
/// Where rows overlap, the later one's window is cut.
#[utoipa::path(get, path = "/api/v1/timetable", tag = "Shows", params(Days), responses((status = OK, description = "In order", body = Vec<WindowInfo>)))]
async fn timetable(
    State(controller): WithController,
    Query(days): Query<Days>,
) -> Result<Json<Vec<WindowInfo>>, Problem> {
    Ok(Json(blocking(&controller, |controller| controller.timetable(days)).await??))
}

/// How far the last rehearsal has come, and what it has found
#[utoipa::path(get, path = "/api/v1/rehearsal", tag = "Shows", responses((status = OK, description = "As it is", body = RehearsalStatus)))]
async fn rehearsal(State(controller): WithController) -> Result<Json<RehearsalStatus>, Problem> {
    Ok(Json(controller.rehearsal()?))
}

/// Rehearse a sequence on simulated wires
///
/// It lights nothing, and takes the place of an earlier rehearsal.
#[utoipa::path(post, path = "/api/v1/rehearsal", tag = "Shows", request_body = RehearsalRequest, responses((status = ACCEPTED, description = "Begun", body = RehearsalStatus)))]
async fn start_rehearsal(
    State(shared): State<Shared>,
    Body(request): Body<RehearsalRequest>,
) -> Result<(StatusCode, Json<RehearsalStatus>), Problem> {
    shared
        .in_turn(move |controller| {
            Ok((StatusCode::ACCEPTED, Json(controller.start_rehearsal(&request)?)))
        })
        .await
}

/// End and forget the rehearsal
#[utoipa::path(delete, path = "/api/v1/rehearsal", tag = "Shows", responses((status = NO_CONTENT, description = "There is none")))]
async fn cancel_rehearsal(State(controller): WithController) -> NoContent {
    controller.cancel_rehearsal();
    NoContent
}
