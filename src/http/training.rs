//! What only unranked matches allow: hints, taking moves back, and pruning.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::caller::Caller;
use super::extract::{Body, Id, MaybeBody};
use super::{App, Routes};
use crate::arena::read::views::MatchView;
use crate::arena::{HintView, Result};

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(get_hint)).routes(routes!(undo)).routes(routes!(prune_matches))
}

/// How far to go back. The body may be empty.
#[derive(Default, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct Undo {
    /// How many of your moves to take back; 1 if left out.
    #[schema(minimum = 1)]
    steps: Option<usize>,
}

/// Which unranked matches to delete.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct Pruning {
    /// Those that ended before this time.
    #[schema(format = DateTime)]
    before: String,
    /// Only count them.
    dry_run: Option<bool>,
}

/// What was deleted or, in a dry run, would be.
#[derive(Serialize, ToSchema)]
struct Pruned {
    /// How many matches.
    matches: i64,
}

/// What the perfect adversary would do in your unranked match
#[utoipa::path(get, path = "/v1/matches/{id}/hint", tag = "matches", security(("token" = [])), params(("id" = i64, Path)),
    responses((status = 200, description = "The best move from here", body = HintView)))]
async fn get_hint(app: App, Caller(player): Caller, Id(id): Id) -> Result<Json<HintView>> {
    app.arena.hint(&player, id).await.map(Json)
}

/// Take back moves in your unranked match
///
/// The match is finished, and a new one with the same spec and seed has the moves that are kept.
#[utoipa::path(post, path = "/v1/matches/{id}/undo", tag = "matches", security(("token" = [])),
    params(("id" = i64, Path)), request_body = Option<Undo>,
    responses((status = 201, description = "The new match", body = MatchView)))]
async fn undo(
    State(app): App,
    Caller(player): Caller,
    Id(id): Id,
    MaybeBody(undo): MaybeBody<Undo>,
) -> Result<(StatusCode, Json<MatchView>)> {
    let arena = app.arena.clone();
    let new = app.finish(async move { arena.undo(&player, id, undo.steps.unwrap_or(1)).await }).await?;
    Ok((StatusCode::CREATED, Json(new)))
}

/// Delete old unranked matches, as an administrator
#[utoipa::path(post, path = "/v1/matches/prune", tag = "organising", security(("token" = [])), request_body = Pruning,
    responses((status = 200, description = "How many", body = Pruned)))]
async fn prune_matches(
    State(app): App,
    Caller(actor): Caller,
    Body(which, _): Body<Pruning>,
) -> Result<Json<Pruned>> {
    let arena = app.arena.clone();
    let prune = async move { arena.prune(&actor, &which.before, which.dry_run == Some(true)).await };
    Ok(Json(Pruned { matches: app.finish(prune).await? }))
}
