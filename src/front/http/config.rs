//! Routes for the config, and the patch sheet that follows from it.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, header};
use axum::response::IntoResponse;
use serde_json::Value;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::shared::{Shared, WithController, blocking};
use crate::config::SheetRow;
use crate::config::settings::Settings;
use crate::control::{Applied, Change, Checked, EarlierConfig, Refusal, etag};
use crate::front::problem::{Problem, parse_json};

pub fn routes() -> OpenApiRouter<Shared> {
    OpenApiRouter::new()
        .routes(routes!(config, set_config))
        .routes(routes!(validate))
        .routes(routes!(download, upload))
        .routes(routes!(reload))
        .routes(routes!(history))
        .routes(routes!(restore_config))
        .routes(routes!(sheet))
        .routes(routes!(sheet_as_csv))
}

fn example() -> Value {
    serde_json::json!({
        "bus": [{"name": "main", "device": "sim"}],
        "chip": [{"name": "roof", "bus": "main", "model": "is3752", "address": 18, "pixels": 300}],
        "patch": [{"chip": "roof", "universe": 1}],
    })
}

/// The config, without its secrets
#[utoipa::path(
    get, path = "/api/v1/config", tag = "Config",
    responses((status = OK, description = "With its defaults", body = Settings, headers(("ETag" = String, description = "For `If-Match`")))),
)]
async fn config(State(controller): WithController) -> impl IntoResponse {
    let config = controller.config();
    ([(header::ETAG, etag(&config))], Json(config.settings.redacted()))
}

/// Validate, save and apply a config
///
/// Chips that it does not touch run on undisturbed, and the file keeps its comments and order. One
/// that has faults, is stale (412) or cannot be saved (507) changes nothing.
#[utoipa::path(
    put, path = "/api/v1/config", tag = "Config",
    params(("If-Match" = Option<String>, Header, description = "The ETag of the config that was edited")),
    request_body(content = Settings, example = example),
    responses((status = OK, description = "In force", body = Applied)),
)]
async fn set_config(
    State(shared): State<Shared>,
    headers: HeaderMap,
    body: Bytes,
) -> Result<impl IntoResponse, Problem> {
    change(shared, headers, move || Ok(Change::Json(parse_json(&body)?))).await
}

async fn change(
    shared: Shared,
    headers: HeaderMap,
    read: impl FnOnce() -> Result<Change, Problem> + Send + 'static,
) -> Result<impl IntoResponse, Problem> {
    let if_match = if_match(&headers);
    let change = shared
        .in_turn(move |controller| Ok(controller.change_config(read()?, if_match.as_deref())?));
    change.await.map(with_etag)
}

fn if_match(headers: &HeaderMap) -> Option<String> {
    headers.get(header::IF_MATCH).map(|tags| String::from_utf8_lossy(tags.as_bytes()).into_owned())
}

fn with_etag(applied: Applied) -> impl IntoResponse {
    ([(header::ETAG, applied.etag.clone())], Json(applied))
}

/// Validate a config, changing nothing
#[utoipa::path(
    post, path = "/api/v1/config/validate", tag = "Config",
    request_body(content = Settings, example = example),
    responses((status = OK, description = "It is sound", body = Checked)),
)]
async fn validate(State(shared): State<Shared>, body: Bytes) -> Result<Json<Checked>, Problem> {
    shared
        .in_turn(move |controller| {
            Ok(Json(controller.check_config(Change::Json(parse_json(&body)?))?))
        })
        .await
}

/// The config file, without its secrets
#[utoipa::path(get, path = "/api/v1/config/file", tag = "Config", responses((status = OK, description = "TOML", body = String, content_type = "text/plain")))]
async fn download(State(controller): WithController) -> Result<impl IntoResponse, Problem> {
    let config = controller.config();
    let headers = [
        (header::ETAG, etag(&config)),
        (header::CONTENT_DISPOSITION, "attachment; filename=\"lumabus.toml\"".into()),
    ];
    Ok((headers, blocking(&controller, move |controller| controller.redacted(&config)).await?))
}

/// Validate, save and apply a config file
///
/// A file without a token keeps the present one. Faults come with their lines.
#[utoipa::path(
    put, path = "/api/v1/config/file", tag = "Config",
    params(("If-Match" = Option<String>, Header, description = "The ETag of the config that was edited")),
    request_body(content = String, content_type = "text/plain", example = "[[bus]]\nname = \"main\"\ndevice = \"sim\"\n"),
    responses((status = OK, description = "In force", body = Applied)),
)]
async fn upload(
    State(shared): State<Shared>,
    headers: HeaderMap,
    body: Bytes,
) -> Result<impl IntoResponse, Problem> {
    change(shared, headers, || Ok(Change::File(body.into()))).await
}

/// Read the config file again, as SIGHUP does
#[utoipa::path(post, path = "/api/v1/config/reload", tag = "Config", responses((status = OK, description = "In force", body = Applied)))]
async fn reload(State(shared): State<Shared>) -> Result<Json<Applied>, Problem> {
    shared.in_turn(|controller| Ok(Json(controller.reload()?))).await
}

/// The last 20 configs before the present one
#[utoipa::path(get, path = "/api/v1/config/history", tag = "Config", responses((status = OK, description = "Newest first", body = Vec<EarlierConfig>)))]
async fn history(State(controller): WithController) -> Result<Json<Vec<EarlierConfig>>, Problem> {
    Ok(Json(blocking(&controller, |controller| controller.history()).await??))
}

/// Go back to an earlier config
///
/// It comes with its comments, and the present secrets stay. The config that it replaces joins the
/// history.
#[utoipa::path(
    post, path = "/api/v1/config/history/{id}/restore", tag = "Config",
    params(("id" = u64, Path), ("If-Match" = Option<String>, Header, description = "The ETag of the config to be replaced")),
    responses((status = OK, description = "In force", body = Applied)),
)]
async fn restore_config(
    State(shared): State<Shared>,
    Path(id): Path<String>,
    headers: HeaderMap,
) -> Result<impl IntoResponse, Problem> {
    let unknown = |_| Refusal::NotFound(format!("the history has no config {id:?}"));
    let (id, if_match) = (id.parse().map_err(unknown)?, if_match(&headers));
    let restore =
        shared.in_turn(move |controller| Ok(controller.restore_config(id, if_match.as_deref())?));
    restore.await.map(with_etag)
}

/// The patch sheet
#[utoipa::path(get, path = "/api/v1/patch", tag = "Config", responses((status = OK, description = "A row for each patch", body = Vec<SheetRow>)))]
async fn sheet(State(controller): WithController) -> Json<Vec<SheetRow>> {
    Json(controller.config().sheet())
}

/// The patch sheet for a spreadsheet
#[utoipa::path(get, path = "/api/v1/patch.csv", tag = "Config", responses((status = OK, description = "A row for each patch", body = String, content_type = "text/csv")))]
async fn sheet_as_csv(State(controller): WithController) -> impl IntoResponse {
    // Without the mark, Excel reads UTF-8 as a legacy code page.
    let mut csv = format!("\u{feff}{}\r\n", SheetRow::HEADINGS.join(","));
    for row in controller.config().sheet() {
        let mut cells = row.cells();
        cells[0] = text_cell(&cells[0]);
        csv += &(cells.join(",") + "\r\n");
    }
    (
        [
            (header::CONTENT_TYPE, "text/csv; charset=utf-8"),
            (header::CONTENT_DISPOSITION, "attachment; filename=\"lumabus-patch.csv\""),
        ],
        csv,
    )
}

/// A spreadsheet runs a cell that starts like a formula, and turns one that starts like a number
/// into a number or a date, quoted or not. An apostrophe keeps it text.
fn text_cell(name: &str) -> String {
    let guard = if name.starts_with(char::is_alphabetic) { "" } else { "'" };
    format!("\"{guard}{}\"", name.replace('"', "\"\""))
}
