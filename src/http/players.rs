//! Players.

use axum::Json;
use axum::http::StatusCode;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::caller::{Caller, Viewer};
use super::extract::{Body, Path};
use super::guard::Client;
use super::sign_in::Site;
use super::{App, Routes};
use crate::arena::Result;
use crate::arena::accounts::PlayerView;

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(register)).routes(routes!(me)).routes(routes!(get_player))
}

/// A player to register.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct NewPlayer {
    /// Any visible text. It is unique, whatever its letter case.
    #[schema(min_length = 1, max_length = 64, example = "my-bot")]
    name: String,
}

/// Register a player
///
/// While registration is closed, it needs an organiser's token.
#[utoipa::path(post, path = "/v1/players", tag = "players", request_body = NewPlayer,
    responses((status = 201, description = "The player, with a token that is shown only now", body = PlayerView)))]
async fn register(
    app: App,
    viewer: Viewer,
    site: Site,
    Body(new, _): Body<NewPlayer>,
) -> Result<(StatusCode, Json<PlayerView>)> {
    app.guard.registrations.check(Client::Address(viewer.address))?;
    let (player, token) = app.arena.accounts.register(viewer.player.as_ref(), &new.name).await?;
    Ok((StatusCode::CREATED, Json(site.with_link(PlayerView::new(player, Some(token))))))
}

/// The player whose token this is
#[utoipa::path(get, path = "/v1/me", tag = "players", security(("token" = [])),
    responses((status = 200, description = "The player", body = PlayerView)))]
async fn me(app: App, Caller(player): Caller) -> Result<Json<PlayerView>> {
    app.arena.accounts.me(player).await.map(Json)
}

/// A player
#[utoipa::path(get, path = "/v1/players/{name}", tag = "players", params(("name" = String, Path)),
    responses((status = 200, description = "The player", body = PlayerView)))]
async fn get_player(app: App, viewer: Viewer, Path(name): Path<String>) -> Result<Json<PlayerView>> {
    app.arena.accounts.show_player(viewer.player.as_ref(), &name).await.map(Json)
}
