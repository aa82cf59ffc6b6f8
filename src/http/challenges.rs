//! Challenges.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use utoipa_axum::routes;

use super::caller::{Caller, Viewer};
use super::extract::{Body, Paging, Path, Query};
use super::{App, Routes};
use crate::arena::contest::{ChallengeEdit, ChallengeQuery, ChallengeView, NewChallenge};
use crate::arena::{Page, Result};

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(list_challenges, create_challenge)).routes(routes!(
        get_challenge,
        edit_challenge,
        delete_challenge
    ))
}

/// List challenges, oldest first
#[utoipa::path(get, path = "/v1/challenges", tag = "challenges", params(ChallengeQuery, Paging),
    responses((status = 200, description = "Up to 200 challenges; 100 by default", body = Page<ChallengeView>)))]
async fn list_challenges(
    app: App,
    viewer: Viewer,
    Query(query): Query<ChallengeQuery>,
    Query(paging): Query<Paging>,
) -> Result<Json<Page<ChallengeView>>> {
    app.arena
        .contests
        .list_challenges(
            viewer.player.as_ref(),
            query,
            paging.position()?.unwrap_or(0),
            paging.limit(100, 200)?,
        )
        .await
        .map(Json)
}

/// Create a challenge, as an organiser
///
/// It waits up to 10 seconds for `baselines`, `best_score` and the `warnings` that follow from them.
#[utoipa::path(post, path = "/v1/challenges", tag = "challenges", security(("token" = [])), request_body = NewChallenge,
    responses((status = 201, description = "The challenge", body = ChallengeView)))]
async fn create_challenge(
    app: App,
    Caller(actor): Caller,
    Body(new, _): Body<NewChallenge>,
) -> Result<(StatusCode, Json<ChallengeView>)> {
    Ok((StatusCode::CREATED, Json(app.arena.contests.create_challenge(&actor, new).await?)))
}

/// A challenge
#[utoipa::path(get, path = "/v1/challenges/{slug}", tag = "challenges", params(("slug" = String, Path)),
    responses((status = 200, description = "The challenge", body = ChallengeView)))]
async fn get_challenge(app: App, viewer: Viewer, Path(slug): Path<String>) -> Result<Json<ChallengeView>> {
    app.arena.contests.show_challenge(viewer.player.as_ref(), &slug).await.map(Json)
}

/// Reword, publish or archive a challenge, as its organiser
#[utoipa::path(patch, path = "/v1/challenges/{slug}", tag = "challenges", security(("token" = [])),
    params(("slug" = String, Path)), request_body = ChallengeEdit,
    responses((status = 200, description = "The challenge", body = ChallengeView)))]
async fn edit_challenge(
    app: App,
    Caller(actor): Caller,
    Path(slug): Path<String>,
    Body(edit, _): Body<ChallengeEdit>,
) -> Result<Json<ChallengeView>> {
    app.arena.contests.edit_challenge(&actor, &slug, edit).await.map(Json)
}

/// Delete your challenge and all its matches, for good
#[utoipa::path(delete, path = "/v1/challenges/{slug}", tag = "challenges", security(("token" = [])),
    params(("slug" = String, Path)), responses((status = 204, description = "Done")))]
async fn delete_challenge(
    State(app): App,
    Caller(actor): Caller,
    Path(slug): Path<String>,
) -> Result<StatusCode> {
    let arena = app.arena.clone();
    app.finish(async move { arena.contests.delete_challenge(&actor, &slug).await }).await?;
    Ok(StatusCode::NO_CONTENT)
}
