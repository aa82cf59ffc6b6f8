//! Tournaments, for those who play in them.

use axum::Json;
use axum::http::StatusCode;
use utoipa_axum::routes;

use super::caller::{Caller, Viewer};
use super::extract::{MaybeBody, Paging, Path, Query};
use super::guard::Client;
use super::moves::Wait;
use super::{App, Routes};
use crate::arena::contest::{EntrantView, NewEntrant, NextView, TournamentQuery, TournamentView};
use crate::arena::{Page, Result};

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list_tournaments))
        .routes(routes!(get_tournament))
        .routes(routes!(list_entries, enter_tournament))
        .routes(routes!(next_match))
}

/// List tournaments, newest first
#[utoipa::path(get, path = "/v1/tournaments", tag = "tournaments", params(TournamentQuery, Paging),
    responses((status = 200, description = "Up to 100 tournaments; 50 by default", body = Page<TournamentView>)))]
async fn list_tournaments(
    app: App,
    viewer: Viewer,
    Query(query): Query<TournamentQuery>,
    Query(paging): Query<Paging>,
) -> Result<Json<Page<TournamentView>>> {
    app.arena
        .contests
        .list_tournaments(viewer.player.as_ref(), query, paging.position()?, paging.limit(50, 100)?)
        .await
        .map(Json)
}

/// A tournament
#[utoipa::path(get, path = "/v1/tournaments/{slug}", tag = "tournaments", params(("slug" = String, Path)),
    responses((status = 200, description = "The tournament", body = TournamentView)))]
async fn get_tournament(app: App, viewer: Viewer, Path(slug): Path<String>) -> Result<Json<TournamentView>> {
    app.arena.contests.show_tournament(viewer.player.as_ref(), &slug).await.map(Json)
}

/// List a tournament's entrants
#[utoipa::path(get, path = "/v1/tournaments/{slug}/entries", tag = "tournaments", params(("slug" = String, Path), Paging),
    responses((status = 200, description = "Up to 1,000 entrants; 100 by default", body = Page<EntrantView>)))]
async fn list_entries(
    app: App,
    viewer: Viewer,
    Path(slug): Path<String>,
    Query(paging): Query<Paging>,
) -> Result<Json<Page<EntrantView>>> {
    app.arena
        .contests
        .list_entrants(
            viewer.player.as_ref(),
            &slug,
            paging.position()?.unwrap_or(0),
            paging.limit(100, 1000)?,
        )
        .await
        .map(Json)
}

/// Join a tournament, or enter a player as its organiser
///
/// It can be done until the end, and is safe to repeat.
#[utoipa::path(post, path = "/v1/tournaments/{slug}/entries", tag = "tournaments", security(("token" = [])),
    params(("slug" = String, Path)), request_body = Option<NewEntrant>,
    responses((status = 201, description = "The new entry", body = EntrantView),
        (status = 200, description = "The entry that was there", body = EntrantView)))]
async fn enter_tournament(
    app: App,
    Caller(actor): Caller,
    Path(slug): Path<String>,
    MaybeBody(new): MaybeBody<NewEntrant>,
) -> Result<(StatusCode, Json<EntrantView>)> {
    let (new, entrant) = app.arena.contests.enter(&actor, &slug, new).await?;
    Ok((if new { StatusCode::CREATED } else { StatusCode::OK }, Json(entrant)))
}

/// Wait for your next match
///
/// Returns your oldest live match in the tournament, so it is safe to repeat. With none, a gauntlet starts
/// your next attempt, and a round robin pairs you with a bot that is waiting too. Call it in a loop until `done`.
#[utoipa::path(post, path = "/v1/tournaments/{slug}/next", tag = "tournaments", security(("token" = [])),
    params(("slug" = String, Path), Wait),
    responses((status = 200, description = "As soon as there is a match, there will be none, or the wait is up", body = NextView)))]
async fn next_match(
    app: App,
    Caller(player): Caller,
    Path(slug): Path<String>,
    Query(wait): Query<Wait>,
) -> Result<Json<NextView>> {
    let _pass = app.guard.admit(Client::Player(player.id))?;
    app.arena.contests.next_match(&player, &slug, wait.duration()).await.map(Json)
}
