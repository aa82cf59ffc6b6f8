//! The player's socket.
//!
//! Against a built-in algorithm each message gets one answer. With a remote algorithm the other
//! seat moves when it likes, so steps and turns are pushed as they come.

use std::convert::Infallible;
use std::time::{Duration, Instant};

use axum::body::Bytes;
use axum::http::HeaderMap;
use axum::response::Response;
use smallvec::SmallVec;

use super::connection::{Connection, Outcome};
use super::{ClientMessage, ServerMessage, Upgrade, accept, check_origin};
use crate::arena::live::{Command, Follower, Played, seat_of};
use crate::arena::{Error, Kind, Result};
use crate::http::App;
use crate::http::caller::{self, Caller};
use crate::http::extract::{Id, Query};
use crate::http::guard::Client;
use crate::http::moves::SeatChoice;
use crate::store::{Player, Seat};

/// How long a revoked token can still move on a socket that was open already.
const TOKEN_RECHECK: Duration = Duration::from_secs(5);
/// A message of up to so many times the limit gets an error on a socket that stays open.
const OVERSIZE_FACTOR: usize = 4;
/// How many of the messages that wait on a socket are read at once, to share a commit.
const SHARED_MESSAGES: usize = 128;
const SHARED_BYTES: usize = 64 << 10;
/// How long the socket of a match that is over waits for a move whose answer was lost.
const RESEND_WAIT: Duration = Duration::from_secs(1);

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
    let follower = app.arena.live.follow(id).await?;
    let seat = seat_of(&follower.record, Some(&player), choice.seat)?;
    let token = caller::token(&headers).unwrap_or_default().to_owned();
    let max_bytes = OVERSIZE_FACTOR.saturating_mul(app.options.max_message_bytes as usize);
    accept(&app, upgrade, Client::Player(player.id), max_bytes, move |connection| {
        let mut session =
            Session { connection, player, seat, follower, token, checked: Instant::now(), called: 0 };
        async move {
            let conversation = session.run().await;
            Box::pin(session.connection.close(conversation)).await;
        }
    })
}

struct Session {
    connection: Connection,
    player: Player,
    seat: Seat,
    follower: Follower,
    token: String,
    checked: Instant,
    /// The step of the last `turn` that was sent.
    called: i64,
}

impl Session {
    async fn run(&mut self) -> Outcome<Infallible> {
        Box::pin(self.open()).await?;
        loop {
            self.connection.flush().await?;
            let follower = &mut self.follower;
            let news = async {
                if follower.record.header.is_over() {
                    Box::pin(tokio::time::sleep(RESEND_WAIT)).await;
                } else {
                    follower.changed().await;
                }
            };
            // Boxed, so that an idle socket does not carry room for the work.
            match self.connection.receive(news).await? {
                Some(text) => Box::pin(self.answer_waiting(text)).await?,
                None => Box::pin(self.push()).await?,
            }
        }
    }

    async fn open(&mut self) -> Outcome<()> {
        self.connection.greet(Some(&self.player), &mut self.follower).await?;
        let header = &self.follower.record.header;
        if !header.is_remote() {
            self.follower.want_only_the_end();
        } else if !header.is_over() {
            self.push().await?;
        }
        Ok(())
    }

    /// Answers `first` and the messages that wait behind it, in order.
    async fn answer_waiting(&mut self, first: Bytes) -> Outcome<()> {
        if self.checked.elapsed() > TOKEN_RECHECK {
            match Box::pin(self.connection.server.arena.accounts.authenticate(&self.token)).await {
                // The move will fail too, and gets an error on a socket that stays open.
                Err(error) if error.kind == Kind::Unavailable => return self.refuse(error).await,
                player => (self.player, self.checked) = (player?, Instant::now()),
            }
        }
        let (mut commands, mut bytes, mut next) = (SmallVec::<[Command; 1]>::new(), 0, Some(first));
        while let Some(text) = next.take() {
            bytes += text.len();
            match self.parse(text).await {
                Ok(command) => commands.push(command),
                Err(error) => {
                    Box::pin(self.carry_out(&commands)).await?;
                    return self.refuse(error).await;
                }
            }
            if commands.len() < SHARED_MESSAGES && bytes < SHARED_BYTES {
                next = self.connection.receive_waiting();
            }
        }
        self.carry_out(&commands).await
    }

    async fn parse(&mut self, text: Bytes) -> Result<Command> {
        let (server, bytes) = (&self.connection.server, text.len());
        server.guard.moves.pace(Client::Player(self.player.id)).await;
        Ok(match server.parse_with(Some(self.player.id), text, ClientMessage::read_move).await? {
            ClientMessage::Requests { step, requests } => {
                Command::Requests { step, inputs: requests.into(), bytes }
            }
            ClientMessage::Action { step, action } => Command::Action { step, action },
            ClientMessage::Finish {} => Command::Finish(Some(self.seat)),
        })
    }

    async fn carry_out(&mut self, mut commands: &[Command]) -> Outcome<()> {
        while !commands.is_empty() {
            let live = &self.connection.server.arena.live;
            let done = match live.play_together(&self.follower.slot, Some(&self.player), commands).await {
                Ok(answers) => {
                    let done = answers.len();
                    for (command, played) in commands.iter().zip(answers) {
                        self.answer(command, played).await?;
                    }
                    self.follow_up(&commands[done - 1]).await?;
                    done
                }
                Err(error) => {
                    // While the database is away, each of the others would only wait to fail in turn.
                    let failed = if error.kind == Kind::Unavailable { commands.len() } else { 1 };
                    for _ in 0..failed {
                        self.refuse(error.clone()).await?;
                    }
                    failed
                }
            };
            commands = &commands[done..];
            if !commands.is_empty() {
                self.connection.flush().await?;
            }
        }
        Ok(())
    }

    async fn refuse(&mut self, error: Error) -> Outcome<()> {
        Box::pin(self.connection.send(ServerMessage::Error(error.into()))).await
    }

    async fn answer(&mut self, command: &Command, played: Played) -> Outcome<()> {
        let (record, reader) = (&played.record, &self.connection.server.arena.reader);
        let lens = reader.lens(Some(&self.player), record).await?;
        if record.header.is_remote() {
            let accepted = ServerMessage::Accepted { step: record.progress.step, clock: lens.clock(record) };
            Box::pin(self.connection.send(accepted)).await?;
            // Steps are pushed to both seats, but those from before the greeting only on request.
            let resent = played.steps.iter().last().is_some_and(|last| last.step <= self.follower.sent);
            if !(resent && self.follower.record.header.is_over()) {
                return Ok(());
            }
        } else {
            self.follower.skip_to(record.clone());
            if command.last_step().is_none() && played.steps.is_empty() {
                return Ok(());
            }
        }
        self.connection.send_steps(lens, played).await
    }

    /// Sends what follows from the commands up to `last`.
    async fn follow_up(&mut self, last: &Command) -> Outcome<()> {
        let (header, progress) = (&self.follower.record.header, &self.follower.record.progress);
        let end = if self.seat == Seat::Adversary { progress.step } else { progress.served };
        if header.is_over() && last.last_step().is_some_and(|step| step < end) {
            // More moves may be resent.
            Ok(())
        } else if header.is_over() || header.is_remote() {
            Box::pin(self.push()).await
        } else {
            Ok(())
        }
    }

    /// Tells what has happened since this socket was last told.
    async fn push(&mut self) -> Outcome<()> {
        if !self.follower.record.header.is_over() {
            self.connection.relay(Some(&self.player), &mut self.follower).await?;
        }
        self.connection.finish_if_over(Some(&self.player), &self.follower).await?;
        let (Follower { slot, record, .. }, reader) = (&self.follower, &self.connection.server.arena.reader);
        if record.header.is_remote()
            && let Some(turn) = reader.turn(&self.player, slot, record, self.seat).await?
            && turn.step > self.called
        {
            self.called = turn.step;
            self.connection.send(ServerMessage::Turn(turn)).await?;
        }
        Ok(())
    }
}
