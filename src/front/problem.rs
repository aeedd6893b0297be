//! Errors as `application/problem+json`, and JSON objects whose faults name their field.

use axum::Json;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use utoipa::ToSchema;
use utoipa::openapi::{Content, Ref, ResponseBuilder};

use crate::base::fields::{Fault, Faults, Field};
use crate::config::Located;
use crate::control::Refusal;

pub const MEDIA_TYPE: &str = "application/problem+json";
/// Once parsed and checked, a value takes up to 600 bytes.
const MAX_JSON_VALUES: usize = 140_000;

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

    /// The `errors` go if the `detail`, which tells of them all, is longer than this.
    pub fn cut_to(mut self, bytes: usize) -> Self {
        if self.detail.len() > bytes {
            self.detail.replace_range(self.detail.floor_char_boundary(bytes).., "…");
            self.errors.clear();
        }
        self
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
