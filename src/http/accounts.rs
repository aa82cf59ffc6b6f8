//! Looking after accounts and tokens, and the server's public settings.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::caller::{Caller, Viewer};
use super::extract::{Body, Paging, Path, Query};
use super::sign_in::Site;
use super::{App, Routes};
use crate::arena::accounts::{PlayerEdit, PlayerView, SettingsView};
use crate::arena::{Page, Result};

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(get_settings, edit_settings))
        .routes(routes!(list_players))
        .routes(routes!(set_role, erase_player))
        .routes(routes!(rotate_own_token))
        .routes(routes!(rotate_token, revoke_token))
}

/// Changes to the server's settings.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct SettingsEdit {
    /// Whether anyone may register.
    registration_open: bool,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Search {
    /// Words that the name, student id or address must have, whatever their case and accents.
    search: Option<String>,
}

/// The server's public settings
#[utoipa::path(get, path = "/v1/settings", tag = "accounts",
    responses((status = 200, description = "The settings", body = SettingsView)))]
async fn get_settings(app: App, _: Viewer) -> Result<Json<SettingsView>> {
    app.arena.accounts.public_settings().await.map(Json)
}

/// Open or close registration, as an administrator
#[utoipa::path(patch, path = "/v1/settings", tag = "accounts", security(("token" = [])), request_body = SettingsEdit,
    responses((status = 200, description = "The settings", body = SettingsView)))]
async fn edit_settings(
    app: App,
    Caller(actor): Caller,
    Body(edit, _): Body<SettingsEdit>,
) -> Result<Json<SettingsView>> {
    app.arena.accounts.set_registration(Some(&actor), edit.registration_open).await?;
    app.arena.accounts.public_settings().await.map(Json)
}

/// List players, as an organiser
#[utoipa::path(get, path = "/v1/players", tag = "accounts", security(("token" = [])), params(Search, Paging),
    responses((status = 200, description = "Up to 1,000 players, oldest first; 100 by default", body = Page<PlayerView>)))]
async fn list_players(
    app: App,
    Caller(actor): Caller,
    Query(query): Query<Search>,
    Query(paging): Query<Paging>,
) -> Result<Json<Page<PlayerView>>> {
    app.arena
        .accounts
        .list_players(
            &actor,
            &query.search.unwrap_or_default(),
            paging.position()?.unwrap_or(0),
            paging.limit(100, 1000)?,
        )
        .await
        .map(Json)
}

/// Change a player
///
/// For the organiser who enrolled them and administrators. A player whom nobody enrolled can rename themselves.
#[utoipa::path(patch, path = "/v1/players/{name}", tag = "accounts", security(("token" = [])),
    params(("name" = String, Path)), request_body = PlayerEdit,
    responses((status = 200, description = "The player", body = PlayerView)))]
async fn set_role(
    app: App,
    Caller(actor): Caller,
    Path(name): Path<String>,
    Body(edit, _): Body<PlayerEdit>,
) -> Result<Json<PlayerView>> {
    app.arena.accounts.edit_player(&actor, &name, edit).await.map(Json)
}

/// Erase a player, for good
///
/// For those who may rename them. Their matches stay, under a name such as `erased-17`.
#[utoipa::path(delete, path = "/v1/players/{name}", tag = "accounts", security(("token" = [])),
    params(("name" = String, Path)), responses((status = 204, description = "Done")))]
async fn erase_player(
    State(app): App,
    Caller(actor): Caller,
    Path(name): Path<String>,
) -> Result<StatusCode> {
    let arena = app.arena.clone();
    app.finish(async move { arena.accounts.erase_player(&arena.live, &actor, &name).await }).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Replace your own token
#[utoipa::path(post, path = "/v1/me/token", tag = "accounts", security(("token" = [])),
    responses((status = 200, description = "The player, with a token that is shown only now", body = PlayerView)))]
async fn rotate_own_token(app: App, site: Site, Caller(actor): Caller) -> Result<Json<PlayerView>> {
    Ok(Json(site.with_link(app.arena.accounts.replace_token(&actor, &actor.name, true).await?)))
}

/// Replace a player's token
///
/// For the player, the organiser who enrolled them, and administrators.
#[utoipa::path(post, path = "/v1/players/{name}/token", tag = "accounts", security(("token" = [])),
    params(("name" = String, Path)),
    responses((status = 200, description = "The player, with a token that is shown only now", body = PlayerView)))]
async fn rotate_token(
    app: App,
    site: Site,
    Caller(actor): Caller,
    Path(name): Path<String>,
) -> Result<Json<PlayerView>> {
    Ok(Json(site.with_link(app.arena.accounts.replace_token(&actor, &name, true).await?)))
}

/// Revoke a player's token
///
/// For the player, the organiser who enrolled them, and administrators. The matches stay.
#[utoipa::path(delete, path = "/v1/players/{name}/token", tag = "accounts", security(("token" = [])),
    params(("name" = String, Path)), responses((status = 200, description = "The player", body = PlayerView)))]
async fn revoke_token(app: App, Caller(actor): Caller, Path(name): Path<String>) -> Result<Json<PlayerView>> {
    app.arena.accounts.replace_token(&actor, &name, false).await.map(Json)
}
