//! A response whose JSON is written already.

use axum::http::header;
use axum::response::{IntoResponse, Response};

pub(super) struct WrittenJson(pub Vec<u8>);

impl IntoResponse for WrittenJson {
    fn into_response(self) -> Response {
        ([(header::CONTENT_TYPE, "application/json")], self.0).into_response()
    }
}
