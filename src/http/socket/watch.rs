//! The spectator's socket.

use std::convert::Infallible;
use std::time::Duration;

use axum::response::Response;
use serde::Deserialize;
use utoipa::IntoParams;

use super::line::{Line, Talk};
use super::{Upgrade, accept};
use crate::arena::Result;
use crate::arena::live::Follower;
use crate::http::App;
use crate::http::caller::Viewer;
use crate::http::extract::{Id, Query};
use crate::store::{Player, Record};

/// Steps that come faster than this are sent together.
const PAUSE: Duration = Duration::from_millis(20);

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
    let (follower, record) = app.arena.live.follow(id).await?;
    accept(&app, upgrade, viewer.client(), 4096, move |mut line| async move {
        let talk = watch(&mut line, viewer.player.as_ref(), follower, record, resume.after).await;
        line.end(talk)
    })
}

async fn watch(
    line: &mut Line,
    viewer: Option<&Player>,
    mut follower: Follower,
    record: Record,
    after: Option<u32>,
) -> Talk<Infallible> {
    let served = Box::pin(line.greet(viewer, &follower, record)).await?;
    follower.sent = after.map_or(served, |after| served.min(after.into()));
    loop {
        let record = Box::pin(line.relay(viewer, &mut follower)).await?;
        line.finish_if_over(viewer, &follower, &record).await?;
        tokio::time::sleep(PAUSE).await;
        while line.receive(follower.changed()).await?.is_some() {}
    }
}
