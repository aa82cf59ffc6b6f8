//! The spectator's socket.

use std::convert::Infallible;
use std::time::Duration;

use axum::response::Response;
use serde::Deserialize;
use utoipa::IntoParams;

use super::connection::{Connection, Outcome};
use super::{Upgrade, accept};
use crate::arena::Result;
use crate::arena::live::Follower;
use crate::http::App;
use crate::http::caller::Viewer;
use crate::http::extract::{Id, Query};
use crate::store::{Player, wall_clock};

/// Steps that come faster than this are sent together.
const TICK_MS: i64 = 20;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Resume {
    /// Send the steps after this one, not only those after the `match` message.
    after: Option<u32>,
}

/// Watch a match over WebSocket
///
/// Sends `match`, then `steps` as they are played, then `finished`. The messages are in /websocket.schema.json.
#[utoipa::path(get, path = "/v1/matches/{id}/watch", tag = "sockets", params(("id" = i64, Path), Resume),
    responses((status = 101, description = "The socket is open")))]
pub(super) async fn watch_socket(
    app: App,
    viewer: Viewer,
    Id(id): Id,
    Query(resume): Query<Resume>,
    upgrade: Upgrade,
) -> Result<Response> {
    let follower = app.arena.live.follow(id).await?;
    // A match that is closed to the viewer is refused before the socket opens.
    app.arena.reader.follower_lens(viewer.player.as_ref(), &follower.slot, &follower.record).await?;
    accept(&app, upgrade, viewer.client(), 4096, move |mut connection| async move {
        let conversation = watch(&mut connection, viewer.player.as_ref(), follower, resume.after).await;
        Box::pin(connection.close(conversation)).await;
    })
}

async fn watch(
    connection: &mut Connection,
    viewer: Option<&Player>,
    mut follower: Follower,
    after: Option<u32>,
) -> Outcome<Infallible> {
    let served = Box::pin(connection.greet(viewer, &mut follower)).await?;
    if let Some(after) = after.map(i64::from).filter(|&after| after < served) {
        follower.sent = after;
    }
    loop {
        Box::pin(connection.relay(viewer, &mut follower)).await?;
        Box::pin(connection.finish_if_over(viewer, &follower)).await?;
        connection.flush().await?;
        tokio::time::sleep(until_next_tick()).await;
        while connection.receive(follower.changed()).await?.is_some() {}
    }
}

/// All spectators wake together, so that those of one match can share what is read for them.
fn until_next_tick() -> Duration {
    Duration::from_millis((TICK_MS - wall_clock().0.rem_euclid(TICK_MS)) as u64)
}
