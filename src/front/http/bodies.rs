//! Bounds the memory that request bodies take, however many come at once.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderMap, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use tokio::sync::Semaphore;

/// Room for the largest config, as a file or as JSON.
pub const MAX_BODY_BYTES: usize = 2 << 20;
pub const TOO_LARGE: &str = "a request's body may have up to 2 MiB, and a config file up to 1 MiB";
const LARGE_BODIES_AT_ONCE: usize = 3;
const SMALL_BYTES: u64 = 64 << 10;
/// Once parsed and checked, a value takes up to 600 bytes.
pub const MAX_JSON_VALUES: usize = 140_000;

/// Bytes that are no text.
#[derive(utoipa::ToSchema)]
#[schema(value_type = String, format = Binary)]
pub struct Binary(pub Vec<u8>);

impl IntoResponse for Binary {
    fn into_response(self) -> Response {
        self.0.into_response()
    }
}

pub fn turns() -> Arc<Semaphore> {
    Arc::new(Semaphore::new(LARGE_BODIES_AT_ONCE))
}

pub fn stated_length(headers: &HeaderMap) -> Option<u64> {
    headers.get(header::CONTENT_LENGTH)?.to_str().ok()?.parse().ok()
}

/// A large body waits unread for its turn. A small one, such as a blackout's, never waits.
pub async fn take_turns(
    State(turns): State<Arc<Semaphore>>,
    request: Request,
    next: Next,
) -> Response {
    let is_chunked_file = request.headers().contains_key(header::TRANSFER_ENCODING)
        && ["/api/v1/config", "/api/v1/layouts"]
            .iter()
            .any(|files| request.uri().path().starts_with(files));
    let is_large = is_chunked_file
        || stated_length(request.headers()).is_some_and(|bytes| bytes > SMALL_BYTES);
    let _turn = if is_large { turns.acquire().await.ok() } else { None };
    next.run(request).await
}
