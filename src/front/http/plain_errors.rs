//! Gives the errors that axum and its layers make by themselves the same form as ours.

use axum::body::to_bytes;
use axum::extract::Request;
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::bodies::TOO_LARGE;
use crate::front::problem::{MEDIA_TYPE, Problem};

pub async fn to_problems(request: Request, next: Next) -> Response {
    let response = next.run(request).await;
    if response.status().as_u16() < 400
        || response.headers().get(header::CONTENT_TYPE)
            == Some(&HeaderValue::from_static(MEDIA_TYPE))
    {
        return response;
    }
    let (parts, body) = response.into_parts();
    let text = to_bytes(body, 4096).await.unwrap_or_default();
    let detail = if parts.status == StatusCode::PAYLOAD_TOO_LARGE {
        TOO_LARGE.into()
    } else if text.is_empty() {
        parts.status.to_string()
    } else {
        String::from_utf8_lossy(&text).into_owned()
    };
    let mut problem = Problem::new(parts.status, detail).into_response();
    problem
        .headers_mut()
        .extend(parts.headers.get(header::ALLOW).map(|methods| (header::ALLOW, methods.clone())));
    problem
}
