//! Errors as RFC 9457 problem documents.

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::arena::{Error, Kind};

pub(super) const MEDIA_TYPE: &str = "application/problem+json";

/// Why a request or a message was refused. The match is as it was.
#[derive(Serialize, ToSchema)]
pub(super) struct Problem {
    title: &'static str,
    status: u16,
    /// Stable, for programs.
    code: &'static str,
    /// Names the field and the cause.
    detail: String,
    /// With `step_conflict`: the step that the match takes next.
    #[serde(skip_serializing_if = "Option::is_none")]
    expected_step: Option<i64>,
    /// Present if sending the same again may succeed: the seconds to wait first.
    #[serde(skip_serializing_if = "Option::is_none")]
    retry_after: Option<u64>,
}

/// A problem as the body of a response; on a socket, `type` is the message's tag.
#[derive(Serialize, ToSchema)]
pub(super) struct ProblemDocument {
    r#type: &'static str,
    #[serde(flatten)]
    problem: Problem,
}

fn status(kind: Kind) -> StatusCode {
    match kind {
        Kind::Malformed => StatusCode::BAD_REQUEST,
        Kind::Unauthorized => StatusCode::UNAUTHORIZED,
        Kind::Forbidden => StatusCode::FORBIDDEN,
        Kind::NotFound => StatusCode::NOT_FOUND,
        Kind::WrongMethod => StatusCode::METHOD_NOT_ALLOWED,
        Kind::TooSlow => StatusCode::REQUEST_TIMEOUT,
        Kind::Conflict => StatusCode::CONFLICT,
        Kind::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
        Kind::Invalid => StatusCode::UNPROCESSABLE_ENTITY,
        Kind::Limited => StatusCode::TOO_MANY_REQUESTS,
        Kind::Internal => StatusCode::INTERNAL_SERVER_ERROR,
        Kind::Unavailable => StatusCode::SERVICE_UNAVAILABLE,
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        metrics::counter!("nemesis_errors_total", "code" => error.code).increment(1);
        let Error { kind, code, detail, expected_step, retry_after } = error;
        let status = status(kind);
        let title = status.canonical_reason().unwrap_or_default();
        Self { title, status: status.as_u16(), code, detail, expected_step, retry_after }
    }
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        let (kind, retry_after) = (self.kind, self.retry_after);
        let document = ProblemDocument { r#type: "about:blank", problem: self.into() };
        let mut response = (status(kind), axum::Json(document)).into_response();
        let headers = response.headers_mut();
        headers.insert(header::CONTENT_TYPE, HeaderValue::from_static(MEDIA_TYPE));
        if let Some(seconds) = retry_after {
            headers.insert(header::RETRY_AFTER, seconds.into());
        }
        if kind == Kind::Unauthorized {
            headers.insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        response
    }
}
