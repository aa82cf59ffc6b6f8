//! Tokens, roles and the server's public settings.

use axum::Json;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::caller::{Caller, Viewer};
use super::extract::{Body, Paging, Path, Query};
use super::{App, Routes};
use crate::arena::accounts::{PlayerView, SettingsView};
use crate::arena::{Page, Result};
use crate::store::Role;

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(get_settings, edit_settings))
        .routes(routes!(list_players))
        .routes(routes!(set_role))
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

/// Changes to a player.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct PlayerEdit {
    /// What they may do from now on.
    role: Role,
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
#[utoipa::path(get, path = "/v1/players", tag = "accounts", security(("token" = [])), params(Paging),
    responses((status = 200, description = "Up to 1,000 players, oldest first; 100 by default", body = Page<PlayerView>)))]
async fn list_players(
    app: App,
    Caller(actor): Caller,
    Query(paging): Query<Paging>,
) -> Result<Json<Page<PlayerView>>> {
    app.arena
        .accounts
        .list_players(&actor, paging.position()?.unwrap_or(0), paging.limit(100, 1000)?)
        .await
        .map(Json)
}

/// Set a player's role, as an administrator
#[utoipa::path(patch, path = "/v1/players/{name}", tag = "accounts", security(("token" = [])),
    params(("name" = String, Path)), request_body = PlayerEdit,
    responses((status = 200, description = "The player", body = PlayerView)))]
async fn set_role(
    app: App,
    Caller(actor): Caller,
    Path(name): Path<String>,
    Body(edit, _): Body<PlayerEdit>,
) -> Result<Json<PlayerView>> {
    Ok(Json(PlayerView::new(app.arena.accounts.set_role(&actor, &name, edit.role).await?, None)))
}

/// Replace your own token
#[utoipa::path(post, path = "/v1/me/token", tag = "accounts", security(("token" = [])),
    responses((status = 200, description = "The player, with a token that is shown only now", body = PlayerView)))]
async fn rotate_own_token(app: App, Caller(actor): Caller) -> Result<Json<PlayerView>> {
    app.arena.accounts.replace_token(&actor, &actor.name, true).await.map(Json)
}

/// Replace a player's token
///
/// For the player, the organiser who enrolled them, and administrators.
#[utoipa::path(post, path = "/v1/players/{name}/token", tag = "accounts", security(("token" = [])),
    params(("name" = String, Path)),
    responses((status = 200, description = "The player, with a token that is shown only now", body = PlayerView)))]
async fn rotate_token(app: App, Caller(actor): Caller, Path(name): Path<String>) -> Result<Json<PlayerView>> {
    app.arena.accounts.replace_token(&actor, &name, true).await.map(Json)
}

/// Revoke a player's token
///
/// For the player, the organiser who enrolled them, and administrators. The matches stay.
#[utoipa::path(delete, path = "/v1/players/{name}/token", tag = "accounts", security(("token" = [])),
    params(("name" = String, Path)), responses((status = 200, description = "The player", body = PlayerView)))]
async fn revoke_token(app: App, Caller(actor): Caller, Path(name): Path<String>) -> Result<Json<PlayerView>> {
    app.arena.accounts.replace_token(&actor, &name, false).await.map(Json)
}
