//! Errors as `application/problem+json`, and request bodies whose faults name their field.

use axum::Json;
use axum::body::{Bytes, to_bytes};
use axum::extract::{FromRequest, Request};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use utoipa::ToSchema;
use utoipa::openapi::{Content, Ref, ResponseBuilder};

use super::bodies::{MAX_JSON_VALUES, TOO_LARGE};
use crate::base::fields::{Fault, Faults, Field};
use crate::config::Located;
use crate::control::Refusal;

const MEDIA_TYPE: &str = "application/problem+json";

/// RFC 9457.
#[derive(Debug, Serialize, ToSchema)]
#[schema(examples(json!({
    "title": "Unprocessable Entity",
    "status": 422,
    "detail": "brightness: 2 is out of range; use a value from 0 to 1",
    "errors": [{"field": "brightness", "cause": "2 is out of range", "remedy": "use a value from 0 to 1"}],
})))]
pub struct Problem {
    title: &'static str,
    status: u16,
    detail: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    errors: Vec<FieldError>,
}

#[derive(Debug, Serialize, ToSchema)]
struct FieldError {
    /// Like `chip[0].address`, counting from 0. Empty for the request as a whole.
    field: String,
    cause: String,
    remedy: String,
    /// For a config file.
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
}

impl Problem {
    pub fn new(status: StatusCode, detail: impl Into<String>) -> Self {
        Self {
            title: status.canonical_reason().unwrap_or("Error"),
            status: status.as_u16(),
            detail: detail.into(),
            errors: Vec::new(),
        }
    }

    pub fn response() -> utoipa::openapi::Response {
        let content = Content::new(Some(Ref::from_schema_name(Self::name())));
        ResponseBuilder::new()
            .description("What went wrong, and in which field")
            .content(MEDIA_TYPE, content)
            .build()
    }
}

impl From<Refusal> for Problem {
    fn from(refusal: Refusal) -> Self {
        let status = match refusal {
            Refusal::NotFound(_) => StatusCode::NOT_FOUND,
            Refusal::Conflict(_) => StatusCode::CONFLICT,
            Refusal::Stopping => StatusCode::SERVICE_UNAVAILABLE,
            Refusal::Stale => StatusCode::PRECONDITION_FAILED,
            Refusal::NotSaved(_) => StatusCode::INSUFFICIENT_STORAGE,
            Refusal::Invalid(faults) => {
                let lines: Vec<_> = faults
                    .iter()
                    .map(|located| format!("{located}; {}", located.fault.remedy))
                    .collect();
                let describe = |Located { fault, line, .. }| FieldError {
                    field: fault.field.to_string(),
                    cause: fault.cause,
                    remedy: fault.remedy,
                    line,
                };
                return Self {
                    errors: faults.into_iter().map(describe).collect(),
                    ..Self::new(StatusCode::UNPROCESSABLE_ENTITY, lines.join("\n"))
                };
            }
        };
        Self::new(status, refusal.to_string())
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::BAD_REQUEST);
        (status, [(header::CONTENT_TYPE, MEDIA_TYPE)], Json(self)).into_response()
    }
}

/// Gives the errors that axum and its layers make by themselves the same form as ours.
pub async fn from_plain_errors(request: Request, next: Next) -> Response {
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

pub fn parse_json(bytes: &[u8]) -> Result<Value, Problem> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    if bytes.iter().filter(|byte| matches!(byte, b',' | b'[' | b'{')).count() > MAX_JSON_VALUES {
        let cause = "it has too many values to be read in a small board's memory";
        let fault = Fault::new(Field::default(), cause, format!("keep to {MAX_JSON_VALUES}"));
        return Err(Refusal::from(vec![fault]).into());
    }
    match serde_json::from_slice(bytes) {
        Ok(object @ Value::Object(_)) => Ok(object),
        Ok(_) => Err(Problem::new(StatusCode::BAD_REQUEST, "this must be a JSON object")),
        Err(error) => {
            Err(Problem::new(StatusCode::BAD_REQUEST, format!("this is not JSON: {error}")))
        }
    }
}

pub fn read<T: DeserializeOwned>(object: Value) -> Result<T, Problem> {
    let mut faults = Faults::default();
    let value = faults.read(&Field::default(), object, &[]);
    Ok(faults.or(value).map_err(Refusal::from)?)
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
