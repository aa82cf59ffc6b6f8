//! Creating, listing and showing matches.

use axum::Json;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode};
use sha2::{Digest, Sha256};
use utoipa_axum::routes;

use super::caller::{Caller, Viewer};
use super::extract::{Id, Paging, Query, RawBody};
use super::{App, Routes};
use crate::arena::live::NewMatch;
use crate::arena::read::MatchQuery;
use crate::arena::read::views::MatchView;
use crate::arena::{Error, Page, Result};
use crate::store::IdempotencyKey;

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(create_match, list_matches)).routes(routes!(get_match))
}

/// Create a match
///
/// With an `Idempotency-Key`, sending the same request again returns the same match.
#[utoipa::path(post, path = "/v1/matches", tag = "matches", security(("token" = [])), request_body = NewMatch,
    params(("Idempotency-Key" = Option<String>, Header, pattern = "^[!-~]{1,255}$", description = "Any text that is new for each match, such as a UUID")),
    responses((status = 201, description = "The match", body = MatchView)))]
async fn create_match(
    State(app): App,
    Caller(player): Caller,
    headers: HeaderMap,
    RawBody(text): RawBody,
) -> Result<(StatusCode, Json<MatchView>)> {
    let key = idempotency_key(&headers, &text)?;
    let new: NewMatch = app.parse(Some(player.id), text).await?;
    let arena = app.arena.clone();
    Ok((StatusCode::CREATED, Json(app.finish(async move { arena.create(&player, new, key).await }).await?)))
}

fn idempotency_key(headers: &HeaderMap, body: &[u8]) -> Result<Option<IdempotencyKey>> {
    let Some(key) = headers.get("idempotency-key").map(|value| value.as_bytes()) else { return Ok(None) };
    if !(1..=255).contains(&key.len()) || !key.iter().all(u8::is_ascii_graphic) {
        let detail = "the header Idempotency-Key must be 1 to 255 visible ASCII characters";
        return Err(Error::invalid("invalid_idempotency_key", detail));
    }
    let key = String::from_utf8_lossy(key).into_owned();
    Ok(Some(IdempotencyKey { key, request_hash: hex::encode(Sha256::digest(body)) }))
}

/// List matches, newest first
#[utoipa::path(get, path = "/v1/matches", tag = "matches", params(MatchQuery, Paging),
    responses((status = 200, description = "Up to 200 matches; 50 by default", body = Page<MatchView>)))]
async fn list_matches(
    app: App,
    viewer: Viewer,
    Query(query): Query<MatchQuery>,
    Query(paging): Query<Paging>,
) -> Result<Json<Page<MatchView>>> {
    app.arena
        .reader
        .list(viewer.player.as_ref(), query, paging.position()?, paging.limit(50, 200)?)
        .await
        .map(Json)
}

/// A match
#[utoipa::path(get, path = "/v1/matches/{id}", tag = "matches", params(("id" = i64, Path)),
    responses((status = 200, description = "The match", body = MatchView)))]
async fn get_match(app: App, viewer: Viewer, Id(id): Id) -> Result<Json<MatchView>> {
    let arena = app.arena.clone();
    app.finish(async move { arena.reader.show(viewer.player.as_ref(), id).await }).await.map(Json)
}
