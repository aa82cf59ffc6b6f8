//! The two sockets of a match.

mod connection;
mod messages;
mod play;
mod watch;

use axum::extract::ws::WebSocketUpgrade;
use axum::extract::ws::rejection::WebSocketUpgradeRejection;
use axum::http::{HeaderMap, header};
use axum::response::Response;
use tracing::Instrument;
use utoipa_axum::routes;

pub(super) use messages::{ClientMessage, ServerMessage};

use super::guard::Client;
use super::{App, Routes};
use crate::arena::{Error, Kind, Result};

/// The subprotocol that a browser offers beside its token, and that the server picks.
const PROTOCOL: &str = "nemesis";

type Upgrade = std::result::Result<WebSocketUpgrade, WebSocketUpgradeRejection>;

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(play::play_socket)).routes(routes!(watch::watch_socket))
}

/// Accepts a socket whose messages may have `max_bytes`, and runs `converse` on it.
fn accept<F: Future<Output = ()> + Send + 'static>(
    app: &App,
    upgrade: Upgrade,
    client: Client,
    max_bytes: usize,
    converse: impl FnOnce(connection::Connection) -> F + Send + 'static,
) -> Result<Response> {
    let upgrade = upgrade.map_err(|why| {
        Error::new(Kind::Malformed, "not_a_websocket", format!("this route is a WebSocket: {why}"))
    })?;
    let (pass, server, span) = (app.guard.admit(client)?, app.0.clone(), tracing::Span::current());
    let tracked = app.tasks.token();
    // The library's defaults would take 128 KiB a socket, and queue without bound for a peer that does not read.
    let upgrade = upgrade
        .protocols([PROTOCOL])
        .read_buffer_size(512)
        .write_buffer_size(16 << 10)
        .max_write_buffer_size(8 * app.arena.settings.max_answer_bytes.clamp(1 << 20, 1 << 28))
        .max_message_size(max_bytes)
        .max_frame_size(max_bytes);
    // Each stage is boxed, so that an idle socket carries room for only the one that it is in.
    let converse = Box::new(converse);
    Ok(upgrade.on_upgrade(move |socket| {
        let conversation = Box::pin(converse(connection::Connection::new(socket, server)));
        async move {
            conversation.await;
            drop((pass, tracked));
        }
        .instrument(span)
    }))
}

/// Refuses a page of another site. Programs send no `Origin`.
fn check_origin(app: &App, headers: &HeaderMap) -> Result<()> {
    let text = |name| headers.get(name).map(|value| value.to_str().unwrap_or("?"));
    let Some(origin) = text(header::ORIGIN) else { return Ok(()) };
    let host = origin.split_once("://").map(|(_, host)| host);
    if host.zip(text(header::HOST)).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
        || app.options.allows(origin)
    {
        return Ok(());
    }
    let origin = crate::games::brief(&origin.into());
    Err(Error::forbidden(
        "origin_not_allowed",
        format!("the origin {origin} is not this server's, nor in allow-origin"),
    ))
}
