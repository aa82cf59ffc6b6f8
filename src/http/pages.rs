//! The web app, served from the binary.

use axum::http::Uri;
use axum::response::Response;

use crate::arena::{Error, Result};

/// Answers whatever no API route does.
pub(super) async fn serve(uri: Uri) -> Result<Response> {
    Err(Error::not_found(format_args!("route {}", crate::games::brief(&uri.path().into()))))
}
