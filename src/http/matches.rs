//! Creating, listing and showing matches.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use utoipa_axum::routes;

use super::caller::{Caller, Viewer};
use super::extract::{Body, Id, Paging, Query};
use super::{App, Routes};
use crate::arena::live::NewMatch;
use crate::arena::read::MatchQuery;
use crate::arena::read::views::MatchView;
use crate::arena::{Page, Result};

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(create_match, list_matches)).routes(routes!(get_match))
}

/// Create a match
#[utoipa::path(post, path = "/v1/matches", tag = "matches", security(("token" = [])), request_body = NewMatch,
    responses((status = 201, description = "The match", body = MatchView)))]
async fn create_match(
    State(app): App,
    Caller(player): Caller,
    Body(new, _): Body<NewMatch>,
) -> Result<(StatusCode, Json<MatchView>)> {
    let arena = app.arena.clone();
    Ok((StatusCode::CREATED, Json(app.finish(async move { arena.create(&player, new).await }).await?)))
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
