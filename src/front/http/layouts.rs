//! Routes for layout files, and for trying a shape before a zone is given it.

use axum::Json;
use axum::body::to_bytes;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, NoContent};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::bodies::Body;
use super::bodies::{Binary, stated_length};
use super::shared::{Answered, Shared};
use crate::config::layout::MAX_LAYOUT_BYTES;
use crate::control::{LayoutInfo, LayoutModel, Places, ShapeRequest};
use crate::front::problem::Problem;

pub fn routes() -> OpenApiRouter<Shared> {
    OpenApiRouter::new()
        .routes(routes!(layouts))
        .routes(routes!(layout, put_layout, delete_layout))
        .routes(routes!(layout_models))
        .routes(routes!(shape))
}

/// The layout files
#[utoipa::path(get, path = "/api/v1/layouts", tag = "Zones", responses((status = OK, description = "By name", body = Vec<LayoutInfo>)))]
async fn layouts(State(shared): State<Shared>) -> Result<Json<Vec<LayoutInfo>>, Problem> {
    shared.in_turn(|controller| Ok(Json(controller.layouts()?))).await
}

/// A layout file
#[utoipa::path(
    get, path = "/api/v1/layouts/{name}", tag = "Zones",
    params(("name" = String, Path, example = "star.xmodel")),
    responses((status = OK, description = "As it was stored", body = Binary, content_type = "application/octet-stream")),
)]
async fn layout(State(shared): State<Shared>, Path(name): Path<String>) -> Result<Binary, Problem> {
    shared.in_turn(move |controller| Ok(Binary(controller.layout(&name)?))).await
}

/// Store a layout file
///
/// It may have up to 8 MiB. It must suit the zones that name it, which take its shape at once.
#[utoipa::path(
    put, path = "/api/v1/layouts/{name}", tag = "Zones",
    params(("name" = String, Path, example = "star.xmodel")),
    request_body(content = Binary, content_type = "application/octet-stream"),
    responses((status = OK, description = "Stored", body = LayoutInfo)),
)]
async fn put_layout(
    State(shared): State<Shared>,
    Path(name): Path<String>,
    headers: HeaderMap,
    body: axum::body::Body,
) -> Result<Json<LayoutInfo>, Problem> {
    let too_large = || Problem::new(StatusCode::PAYLOAD_TOO_LARGE, "a layout may have up to 8 MiB");
    if stated_length(&headers).is_some_and(|bytes| bytes > MAX_LAYOUT_BYTES as u64) {
        return Err(too_large());
    }
    let bytes =
        to_bytes(body, MAX_LAYOUT_BYTES).await.map_err(|error| match error.into_inner() {
            error if error.is::<http_body_util::LengthLimitError>() => too_large(),
            error => {
                Problem::new(StatusCode::BAD_REQUEST, format!("the upload broke off: {error}"))
            }
        })?;
    shared.in_turn(move |controller| Ok(Json(controller.put_layout(name, bytes.into())?))).await
}

/// Delete a layout file
///
/// Zones that name it become lines.
#[utoipa::path(
    delete, path = "/api/v1/layouts/{name}", tag = "Zones",
    params(("name" = String, Path, example = "star.xmodel")),
    responses((status = NO_CONTENT, description = "Deleted")),
)]
async fn delete_layout(
    State(shared): State<Shared>,
    Path(name): Path<String>,
) -> Result<NoContent, Problem> {
    shared.in_turn(move |controller| Ok(controller.delete_layout(&name).map(|()| NoContent)?)).await
}

/// The models of an xLights file
#[utoipa::path(
    get, path = "/api/v1/layouts/{name}/models", tag = "Zones",
    params(("name" = String, Path, example = "xlights_rgbeffects.xml")),
    responses((status = OK, description = "None for another kind of file", body = Vec<LayoutModel>)),
)]
async fn layout_models(
    State(shared): State<Shared>,
    Path(name): Path<String>,
) -> Result<Json<Vec<LayoutModel>>, Problem> {
    shared.in_turn(move |controller| Ok(Json(controller.layout_models(&name)?))).await
}

/// Work out a grid's or a layout's shape
///
/// It changes nothing.
#[utoipa::path(post, path = "/api/v1/shape", tag = "Zones", request_body = ShapeRequest, responses((status = OK, description = "Where its pixels are", body = Places)))]
async fn shape(State(shared): State<Shared>, Body(request): Body<ShapeRequest>) -> Answered {
    shared.in_turn(move |controller| Ok(Json(controller.shape(request)?).into_response())).await
}
