//! Playing by REST.

use std::time::Duration;

use axum::Json;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::caller::Mover;
use super::extract::{Body, Id, Query};
use super::guard::Client;
use super::written::WrittenJson;
use super::{App, Routes, Server};
use crate::arena::Result;
use crate::arena::live::Command;
use crate::arena::read::StepView;
use crate::arena::read::views::{ClockView, MatchView, TurnView};
use crate::store::{MatchId, Player, Seat};

const MAX_WAIT_SECONDS: u64 = 50;

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(send_requests))
        .routes(routes!(send_action))
        .routes(routes!(finish_match))
        .routes(routes!(join_match))
        .routes(routes!(await_turn))
}

/// A batch of the adversary's moves, taken whole or not at all.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Requests {
    /// The number of the first request. Steps count from 1.
    #[schema(minimum = 1)]
    pub step: i64,
    /// In the form that the match's model asks for.
    #[schema(min_items = 1)]
    pub requests: Vec<Value>,
}

/// A remote algorithm's answer to one request.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Action {
    #[schema(minimum = 1)]
    pub step: i64,
    #[schema(value_type = Object)]
    pub action: Value,
}

/// Steps that are served and stored.
#[derive(Serialize, ToSchema)]
#[allow(dead_code, reason = "`Reader::steps_json` writes it; this only describes it")]
pub(super) struct Steps {
    steps: Vec<StepView<'static>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clock: Option<ClockView>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct SeatChoice {
    /// Which seat is meant, for a player who holds both.
    pub seat: Option<Seat>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Wait {
    /// The most seconds to wait, up to 50. The default is not to wait.
    wait: Option<u64>,
}

impl Wait {
    pub(super) fn duration(&self) -> Duration {
        Duration::from_secs(self.wait.unwrap_or(0).min(MAX_WAIT_SECONDS))
    }
}

/// Where a player stands in a match.
#[derive(Serialize, ToSchema)]
struct Situation {
    /// Null if it is not this player's turn, or the match is over.
    turn: Option<TurnView>,
    r#match: MatchView,
}

impl Server {
    async fn steps_after(&self, player: Player, id: MatchId, command: Command) -> Result<WrittenJson> {
        let arena = self.arena.clone();
        self.finish(async move {
            let played = arena.live.play(&arena.live.slot(id), Some(&player), command).await?;
            let lens = arena.reader.lens(Some(&player), &played.record).await?;
            arena.reader.steps_json(lens, played, "{").await.map(WrittenJson)
        })
        .await
    }

    async fn match_after(&self, player: Player, id: MatchId, command: Command) -> Result<Json<MatchView>> {
        let (arena, slot) = (self.arena.clone(), self.arena.live.slot(id));
        self.finish(async move {
            let played = arena.live.play(&slot, Some(&player), command).await?;
            arena.reader.show_record(Some(&player), &slot, played.record).await.map(Json)
        })
        .await
    }
}

/// Send requests
///
/// Sending stored steps again with the same requests returns the same answers and changes nothing.
#[utoipa::path(post, path = "/v1/matches/{id}/requests", tag = "play", security(("token" = [])),
    params(("id" = i64, Path)), request_body = Requests,
    responses((status = 200, description = "The steps that these requests let the algorithm serve", body = Steps)))]
async fn send_requests(
    app: App,
    Mover(player): Mover,
    Id(id): Id,
    Body(batch, bytes): Body<Requests>,
) -> Result<WrittenJson> {
    app.steps_after(player, id, Command::Requests { step: batch.step, inputs: batch.requests.into(), bytes })
        .await
}

/// Answer a request, as a remote algorithm
#[utoipa::path(post, path = "/v1/matches/{id}/actions", tag = "play", security(("token" = [])),
    params(("id" = i64, Path)), request_body = Action,
    responses((status = 200, description = "The step, with the cost that the server computed", body = Steps)))]
async fn send_action(
    app: App,
    Mover(player): Mover,
    Id(id): Id,
    Body(body, _): Body<Action>,
) -> Result<WrittenJson> {
    app.steps_after(player, id, Command::Action { step: body.step, action: body.action }).await
}

/// Finish a match
///
/// The adversary sends no more requests; the match ends once all are served. For a remote algorithm it is resigning.
#[utoipa::path(post, path = "/v1/matches/{id}/finish", tag = "play", security(("token" = [])),
    params(("id" = i64, Path), SeatChoice), responses((status = 200, description = "The match", body = MatchView)))]
async fn finish_match(
    app: App,
    Mover(player): Mover,
    Id(id): Id,
    Query(choice): Query<SeatChoice>,
) -> Result<Json<MatchView>> {
    app.match_after(player, id, Command::Finish(choice.seat)).await
}

/// Take the free seat of a waiting match, which starts its clocks
#[utoipa::path(post, path = "/v1/matches/{id}/join", tag = "play", security(("token" = [])),
    params(("id" = i64, Path)), responses((status = 200, description = "The match", body = MatchView)))]
async fn join_match(app: App, Mover(player): Mover, Id(id): Id) -> Result<Json<MatchView>> {
    app.match_after(player, id, Command::Join).await
}

/// Wait for one's turn
#[utoipa::path(get, path = "/v1/matches/{id}/turn", tag = "play", security(("token" = [])),
    params(("id" = i64, Path), SeatChoice, Wait),
    responses((status = 200, description = "As soon as it is this player's turn, the match ends or the wait is up", body = Situation)))]
async fn await_turn(
    app: App,
    Mover(player): Mover,
    Id(id): Id,
    Query(choice): Query<SeatChoice>,
    Query(wait): Query<Wait>,
) -> Result<Json<Situation>> {
    let _pass = app.guard.admit(Client::Player(player.id))?;
    let (record, turn) = app.arena.reader.await_turn(&player, id, choice.seat, wait.duration()).await?;
    let r#match = app.arena.reader.show_record(Some(&player), &app.arena.live.slot(id), record).await?;
    Ok(Json(Situation { turn, r#match }))
}
