//! Reads request bodies, and bounds the memory that they take however many come at once.

use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::{FromRequest, Request, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use serde::de::DeserializeOwned;
use tokio::sync::Semaphore;

use crate::front::problem::{Problem, parse_json, read};

/// Room for the largest config, as a file or as JSON.
pub const MAX_BODY_BYTES: usize = 2 << 20;
pub const TOO_LARGE: &str = "a request's body may have up to 2 MiB, and a config file up to 1 MiB";
const LARGE_BODIES_AT_ONCE: usize = 3;
const SMALL_BYTES: u64 = 64 << 10;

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

/// A JSON object as the request's body. No body at all is taken for `{}`.
pub struct Body<T>(pub T);

impl<S: Send + Sync, T: DeserializeOwned> FromRequest<S> for Body<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, state: &S) -> Result<Self, Problem> {
        let bytes =
            Bytes::from_request(request, state).await.map_err(|error| match error.status() {
                StatusCode::PAYLOAD_TOO_LARGE => Problem::new(error.status(), TOO_LARGE),
                status => Problem::new(status, error.body_text()),
            })?;
        read(parse_json(if bytes.is_empty() { b"{}" } else { &bytes })?).map(Self)
    }
}
