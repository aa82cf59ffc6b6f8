//! The web app, served from the binary.

use axum::http::{HeaderMap, Method, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use rust_embed::{Embed, EmbeddedFile};

use crate::arena::{Error, Result};

#[derive(Embed)]
#[folder = "web"]
struct Files;

/// The first segments of the paths that the app's router knows.
const SECTIONS: [&str; 9] =
    ["", "account", "api", "challenges", "course", "matches", "new", "players", "tournaments"];

/// Nothing inline, nothing from elsewhere, and no way to turn a string into markup.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
                      connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
                      require-trusted-types-for 'script'";

/// Answers whatever no API route does.
pub(super) async fn serve(method: Method, uri: Uri, headers: HeaderMap) -> Result<Response> {
    let missing = || Error::not_found(format_args!("route {}", crate::games::brief(&uri.path().into())));
    let path = uri.path().strip_prefix('/').unwrap_or_default();
    let section = path.split('/').next().unwrap_or_default();
    if section == "v1" || !matches!(method, Method::GET | Method::HEAD) {
        return Err(missing());
    }
    let text = |name| headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default();
    if let Some(file) = Files::get(path) {
        return Ok(send(path, file, text(header::IF_NONE_MATCH)));
    }
    let page = |held| Files::get("index.html").map(|file| send("index.html", file, held)).ok_or_else(missing);
    if SECTIONS.contains(&section) {
        page(text(header::IF_NONE_MATCH))
    } else if text(header::ACCEPT).contains("text/html") {
        // A person who mistypes an address gets the app's own word on it.
        Ok((StatusCode::NOT_FOUND, page("")?).into_response())
    } else {
        Err(missing())
    }
}

/// The file, or 304 if its tag is among those that the browser has `held`.
fn send(path: &str, file: EmbeddedFile, held: &str) -> Response {
    let tag = format!("\"{}\"", hex::encode(&file.metadata.sha256_hash()[..16]));
    let headers = [
        (header::ETAG, tag.as_str()),
        // The names carry no version, so a browser asks each time whether its copy is current.
        (header::CACHE_CONTROL, "no-cache"),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::REFERRER_POLICY, "same-origin"),
    ];
    // A proxy that compresses makes the tag weak.
    if held.split(',').any(|held| held.trim().trim_start_matches("W/") == tag) {
        return (StatusCode::NOT_MODIFIED, headers).into_response();
    }
    (headers, [(header::CONTENT_TYPE, media_type(path))], file.data).into_response()
}

fn media_type(path: &str) -> &'static str {
    match path.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    }
}
