//! The pages that are built into the binary: the panel, and Swagger UI.

use axum::Router;
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use rust_embed::Embed;
use tower_http::set_header::SetResponseHeaderLayer;
use utoipa::openapi::OpenApi;
use utoipa_swagger_ui::{Config, SwaggerUi};

use super::{OPENAPI_PATH, Problem, Shared};

/// Nothing inline, and nothing from anywhere else.
pub const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
                          base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
/// Swagger UI styles its elements inline, and draws its icons from data URLs.
const DOCS_POLICY: &str = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

#[derive(Embed)]
#[folder = "web"]
#[exclude = "*.d.ts"]
struct Panel;

/// The files hold no secrets, and the login page is among them, so they need no token.
pub async fn file(method: Method, uri: Uri, headers: HeaderMap) -> Response {
    let path = Some(uri.path().trim_start_matches('/'))
        .filter(|path| !path.is_empty())
        .unwrap_or("index.html");
    let Some(file) = Panel::get(path).filter(|_| matches!(method, Method::GET | Method::HEAD))
    else {
        return Problem::new(StatusCode::NOT_FOUND, "there is no such route: /api/docs lists them")
            .into_response();
    };
    let etag = format!(
        "\"{}\"",
        file.metadata.sha256_hash()[..8]
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect::<String>()
    );
    let unchanged = headers.get(header::IF_NONE_MATCH).is_some_and(|known| *known == etag);
    let headers = [
        (header::CONTENT_TYPE, file.metadata.mimetype()),
        (header::CACHE_CONTROL, "no-cache"),
        (header::ETAG, &etag),
    ];
    if unchanged {
        (StatusCode::NOT_MODIFIED, headers).into_response()
    } else {
        (headers, file.data.clone()).into_response()
    }
}

pub fn api_docs(description: OpenApi) -> Router<Shared> {
    // The default validator is a service on the internet.
    let docs = SwaggerUi::new("/api/docs")
        .url(OPENAPI_PATH, description)
        .config(Config::default().validator_url("none").use_base_layout());
    Router::from(docs).layer(SetResponseHeaderLayer::overriding(
        header::CONTENT_SECURITY_POLICY,
        HeaderValue::from_static(DOCS_POLICY),
    ))
}
