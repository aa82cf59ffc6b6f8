//! The player's socket.
//!
//! Against a built-in algorithm each message gets one answer. With a remote algorithm the other
//! seat moves when it likes, so steps and turns are pushed as they come.

use std::convert::Infallible;
use std::time::{Duration, Instant};

use axum::body::Bytes;
use axum::http::HeaderMap;
use axum::response::Response;

use super::line::{Line, Talk};
use super::{ClientMessage, ServerMessage, Upgrade, accept, check_origin};
use crate::arena::Result;
use crate::arena::live::{Command, Follower, Played, seat_of};
use crate::http::App;
use crate::http::caller::{self, Caller};
use crate::http::extract::{Id, Query};
use crate::http::guard::Client;
use crate::http::moves::{SeatChoice, Steps};
use crate::store::{Player, Record, Seat};

/// How long a revoked token can still move on a socket that was open already.
const TOKEN_RECHECK: Duration = Duration::from_secs(5);
/// A message of up to so many times the limit gets an error on a socket that stays open.
const OVERSIZE_FACTOR: usize = 4;

/// Play a match over WebSocket
///
/// The messages are in /websocket.schema.json. A browser sends its token by offering the subprotocols `nemesis` and `bearer.TOKEN`.
#[utoipa::path(get, path = "/v1/matches/{id}/play", tag = "sockets", security(("token" = [])),
    params(("id" = i64, Path), SeatChoice), responses((status = 101, description = "The socket is open")))]
pub(super) async fn play_socket(
    app: App,
    Caller(player): Caller,
    Id(id): Id,
    Query(choice): Query<SeatChoice>,
    headers: HeaderMap,
    upgrade: Upgrade,
) -> Result<Response> {
    check_origin(&app, &headers)?;
    let (follower, record) = app.arena.live.follow(id).await?;
    let seat = seat_of(&record, Some(&player), choice.seat)?;
    let token = caller::token(&headers).unwrap_or_default().to_owned();
    let max_bytes = OVERSIZE_FACTOR.saturating_mul(app.options.max_message_bytes as usize);
    accept(&app, upgrade, Client::Player(player.id), max_bytes, move |line| async move {
        let mut session = Session { line, player, seat, follower, token, checked: Instant::now(), called: 0 };
        let talk = session.run(record).await;
        session.line.end(talk)
    })
}

struct Session {
    line: Line,
    player: Player,
    seat: Seat,
    follower: Follower,
    token: String,
    checked: Instant,
    /// The step of the last `turn` that was sent.
    called: i64,
}

impl Session {
    async fn run(&mut self, record: Record) -> Talk<Infallible> {
        let (remote, over) = (record.header.is_remote(), record.header.is_over());
        self.follower.sent = Box::pin(self.line.greet(Some(&self.player), &self.follower, record)).await?;
        if remote || over {
            Box::pin(self.push()).await?;
        }
        loop {
            let news =
                async { if remote { self.follower.changed().await } else { self.follower.ended().await } };
            let Some(text) = self.line.receive(news).await? else {
                Box::pin(self.push()).await?;
                continue;
            };
            if self.checked.elapsed() > TOKEN_RECHECK {
                self.player = Box::pin(self.line.server.arena.accounts.authenticate(&self.token)).await?;
                self.checked = Instant::now();
            }
            match self.obey(text).await {
                Err(error) => self.line.send(ServerMessage::Error(error.into())).await?,
                Ok((played, _)) if remote => Box::pin(self.acknowledge(&played.record)).await?,
                Ok((played, finishing)) => self.answer(played, finishing).await?,
            }
        }
    }

    /// Carries out a message, and says whether it was `finish`.
    async fn obey(&mut self, text: Bytes) -> Result<(Played, bool)> {
        let (server, bytes) = (&self.line.server, text.len());
        server.guard.moves.pace(Client::Player(self.player.id)).await;
        let order = match server.parse(Some(self.player.id), text).await? {
            ClientMessage::Requests { step, requests } => {
                Command::Requests { step, inputs: requests.into(), bytes }
            }
            ClientMessage::Action { step, action } => Command::Action { step, action },
            ClientMessage::Finish {} => Command::Finish(Some(self.seat)),
        };
        let played = server.arena.live.play(&self.follower.slot, Some(&self.player), &order).await?;
        Ok((played, matches!(order, Command::Finish(_))))
    }

    async fn answer(&mut self, played: Played, finishing: bool) -> Talk<()> {
        if !finishing || !played.answers.is_empty() {
            let steps = Steps::new(&self.line.server.arena, Some(&self.player), &played).await?;
            self.line.send(ServerMessage::Steps(steps)).await?;
        }
        self.follower.sent = self.follower.sent.max(played.record.progress.served);
        self.line.finish_if_over(Some(&self.player), &self.follower, &played.record).await
    }

    async fn acknowledge(&mut self, record: &Record) -> Talk<()> {
        let clock = self.line.server.arena.reader.lens(Some(&self.player), record).await?.clock(record);
        self.line.send(ServerMessage::Accepted { step: record.progress.step, clock }).await?;
        self.push().await
    }

    /// Tells what has happened elsewhere.
    async fn push(&mut self) -> Talk<()> {
        let record = self.line.relay(Some(&self.player), &mut self.follower).await?;
        self.line.finish_if_over(Some(&self.player), &self.follower, &record).await?;
        let turn = self.line.server.arena.reader.turn(&self.follower.slot, &record, self.seat).await?;
        if let Some(turn) = turn.filter(|turn| turn.step > self.called) {
            self.called = turn.step;
            self.line.send(ServerMessage::Turn(turn)).await?;
        }
        Ok(())
    }
}
