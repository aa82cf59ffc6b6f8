//! Running a tournament, and putting results right. All of it goes into the audit log.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::caller::Caller;
use super::extract::{Body, Id, MaybeBody, Paging, Path, Query};
use super::{App, Routes};
use crate::arena::contest::{
    AuditView, EntrantEdit, EntrantView, NewTournament, TournamentEdit, TournamentView,
};
use crate::arena::read::views::MatchView;
use crate::arena::{Page, Result};

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(create_tournament))
        .routes(routes!(edit_tournament, delete_tournament))
        .routes(routes!(cancel_tournament))
        .routes(routes!(edit_entry))
        .routes(routes!(void_match))
        .routes(routes!(recompute_standings))
        .routes(routes!(recompute_leaderboard))
        .routes(routes!(list_audit))
}

/// Why. The body may be empty.
#[derive(Default, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct Reason {
    /// For the audit log.
    reason: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct AuditQuery {
    /// A tournament's slug. Only administrators may leave it out.
    tournament: Option<String>,
}

/// Create a tournament, as an organiser
#[utoipa::path(post, path = "/v1/tournaments", tag = "organising", security(("token" = [])), request_body = NewTournament,
    responses((status = 201, description = "The tournament", body = TournamentView)))]
async fn create_tournament(
    app: App,
    Caller(actor): Caller,
    Body(new, _): Body<NewTournament>,
) -> Result<(StatusCode, Json<TournamentView>)> {
    Ok((StatusCode::CREATED, Json(app.arena.contests.create_tournament(&actor, new).await?)))
}

/// Edit your tournament
#[utoipa::path(patch, path = "/v1/tournaments/{slug}", tag = "organising", security(("token" = [])),
    params(("slug" = String, Path)), request_body = TournamentEdit,
    responses((status = 200, description = "The tournament", body = TournamentView)))]
async fn edit_tournament(
    app: App,
    Caller(actor): Caller,
    Path(slug): Path<String>,
    Body(edit, _): Body<TournamentEdit>,
) -> Result<Json<TournamentView>> {
    app.arena.contests.edit_tournament(&actor, &slug, edit).await.map(Json)
}

/// Cancel your tournament, for good
#[utoipa::path(post, path = "/v1/tournaments/{slug}/cancel", tag = "organising", security(("token" = [])),
    params(("slug" = String, Path)), request_body = Option<Reason>,
    responses((status = 200, description = "The tournament", body = TournamentView)))]
async fn cancel_tournament(
    app: App,
    Caller(actor): Caller,
    Path(slug): Path<String>,
    MaybeBody(why): MaybeBody<Reason>,
) -> Result<Json<TournamentView>> {
    app.arena.contests.cancel_tournament(&actor, &slug, why.reason.as_deref()).await.map(Json)
}

/// Delete your tournament and all its matches, for good
#[utoipa::path(delete, path = "/v1/tournaments/{slug}", tag = "organising", security(("token" = [])),
    params(("slug" = String, Path)), responses((status = 204, description = "Done")))]
async fn delete_tournament(
    State(app): App,
    Caller(actor): Caller,
    Path(slug): Path<String>,
) -> Result<StatusCode> {
    let arena = app.arena.clone();
    app.finish(async move { arena.contests.delete_tournament(&actor, &slug).await }).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Disqualify or reinstate an entrant of your tournament, or give them an extension
#[utoipa::path(patch, path = "/v1/tournaments/{slug}/entries/{player}", tag = "organising", security(("token" = [])),
    params(("slug" = String, Path), ("player" = String, Path)), request_body = EntrantEdit,
    responses((status = 200, description = "The entry", body = EntrantView)))]
async fn edit_entry(
    app: App,
    Caller(actor): Caller,
    Path((slug, player)): Path<(String, String)>,
    Body(edit, _): Body<EntrantEdit>,
) -> Result<Json<EntrantView>> {
    app.arena.contests.edit_entrant(&actor, (&slug, &player), edit).await.map(Json)
}

/// Void a match of your tournament or challenge
///
/// It ends if it is live, and counts for nothing. In a running tournament it can be played again.
#[utoipa::path(post, path = "/v1/matches/{id}/void", tag = "organising", security(("token" = [])),
    params(("id" = i64, Path)), request_body = Option<Reason>,
    responses((status = 200, description = "The match", body = MatchView)))]
async fn void_match(
    app: App,
    Caller(actor): Caller,
    Id(id): Id,
    MaybeBody(why): MaybeBody<Reason>,
) -> Result<Json<MatchView>> {
    app.arena.contests.void(&actor, id, why.reason.as_deref()).await?;
    app.arena.reader.show(Some(&actor), id).await.map(Json)
}

/// Compute your tournament's standings anew from its matches
#[utoipa::path(post, path = "/v1/tournaments/{slug}/recompute", tag = "organising", security(("token" = [])),
    params(("slug" = String, Path)), responses((status = 204, description = "Done")))]
async fn recompute_standings(
    app: App,
    Caller(actor): Caller,
    Path(slug): Path<String>,
) -> Result<StatusCode> {
    app.arena.contests.recompute_standings(&actor, &slug).await.map(|()| StatusCode::NO_CONTENT)
}

/// Compute your challenge's leaderboard anew from its matches
#[utoipa::path(post, path = "/v1/challenges/{slug}/recompute", tag = "organising", security(("token" = [])),
    params(("slug" = String, Path)), responses((status = 204, description = "Done")))]
async fn recompute_leaderboard(
    State(app): App,
    Caller(actor): Caller,
    Path(slug): Path<String>,
) -> Result<StatusCode> {
    let arena = app.arena.clone();
    app.finish(async move { arena.contests.recompute_leaderboard(&actor, &slug).await })
        .await
        .map(|()| StatusCode::NO_CONTENT)
}

/// The audit log of your tournament, or of the server, newest first
#[utoipa::path(get, path = "/v1/audit", tag = "organising", security(("token" = [])), params(AuditQuery, Paging),
    responses((status = 200, description = "Up to 200 records; 100 by default", body = Page<AuditView>)))]
async fn list_audit(
    app: App,
    Caller(actor): Caller,
    Query(query): Query<AuditQuery>,
    Query(paging): Query<Paging>,
) -> Result<Json<Page<AuditView>>> {
    app.arena
        .contests
        .audit_log(&actor, query.tournament.as_deref(), paging.position()?, paging.limit(100, 200)?)
        .await
        .map(Json)
}
