//! One open socket: pings, time-outs and closing.

use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::ws::{CloseFrame, Message, WebSocket, close_code};
use futures_util::{FutureExt, SinkExt};
use tokio::time::{Instant, Sleep, timeout};
use tokio_util::sync::WaitForCancellationFutureOwned;

use super::ServerMessage;
use crate::arena::live::{Follower, Played};
use crate::arena::read::Lens;
use crate::arena::{Error, Kind};
use crate::http::Server;
use crate::http::buffers::Share;
use crate::store::Player;

/// Why a conversation ends.
pub(super) enum End {
    Finished,
    /// The peer has left, is silent, or does not read.
    Gone,
    Stopping,
    Failed(Error),
}

impl From<Error> for End {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(super) type Outcome<T> = Result<T, End>;

pub(super) struct Connection {
    pub server: Arc<Server>,
    socket: WebSocket,
    next_ping: Pin<Box<Sleep>>,
    unanswered_pings: u8,
    /// For the socket's read and write buffers.
    reading: Share,
    writing: Share,
    stopping: Pin<Box<WaitForCancellationFutureOwned>>,
    /// What came in after the messages that are being answered.
    pending_end: Option<Box<End>>,
}

impl Connection {
    pub(super) fn new(socket: WebSocket, server: Arc<Server>) -> Self {
        let next_ping = Box::pin(tokio::time::sleep(server.options.ping()));
        // A token of its own, so that sockets do not all contend for one lock.
        let stopping = Box::pin(server.arena.stopping.child_token().cancelled_owned());
        let [reading, writing] = [(); 2].map(|()| server.guard.buffers.share());
        Self { reading, writing, server, socket, next_ping, unanswered_pings: 0, stopping, pending_end: None }
    }

    /// Waits for the peer's next message, or for `news`, which gives `None`.
    pub(super) async fn receive(&mut self, news: impl Future<Output = ()>) -> Outcome<Option<Bytes>> {
        if let Some(end) = self.pending_end.take() {
            return Err(*end);
        }
        tokio::pin!(news);
        loop {
            let frame = tokio::select! {
                biased;
                () = &mut self.stopping => return Err(End::Stopping),
                frame = self.socket.recv() => frame,
                () = &mut self.next_ping => {
                    Box::pin(self.ping()).await?;
                    continue;
                }
                () = &mut news => return Ok(None),
            };
            if let Some(message) = self.read(frame)? {
                return Ok(Some(message));
            }
        }
    }

    /// The next message, if it has arrived already.
    pub(super) fn receive_waiting(&mut self) -> Option<Bytes> {
        let frame = self.socket.recv().now_or_never()?;
        self.read(frame).unwrap_or_else(|end| {
            self.pending_end = Some(Box::new(end));
            None
        })
    }

    /// The message in a frame, unless it is a control frame.
    fn read(&mut self, frame: Option<Result<Message, axum::Error>>) -> Outcome<Option<Bytes>> {
        self.unanswered_pings = 0;
        match frame {
            Some(Ok(message @ (Message::Text(_) | Message::Binary(_)))) => {
                let bytes = message.into_data();
                self.reading.cover(bytes.len())?;
                Ok(Some(bytes))
            }
            // After a close frame, the next read sends the reply and ends.
            Some(Ok(_)) => Ok(None),
            Some(Err(error)) => {
                let too_large =
                    matches!(error.into_inner().downcast_ref(), Some(tungstenite::Error::Capacity(_)));
                Err(if too_large { self.server.too_large().into() } else { End::Gone })
            }
            None => Err(End::Gone),
        }
    }

    async fn ping(&mut self) -> Outcome<()> {
        self.unanswered_pings += 1;
        if self.unanswered_pings > 3 {
            return Err(End::Gone);
        }
        self.next_ping.as_mut().reset(Instant::now() + self.server.options.ping());
        self.write(Message::Ping(Bytes::new())).await?;
        self.flush().await
    }

    /// Small frames wait for the next flush, so that the answers of one commit leave together.
    async fn write(&mut self, frame: Message) -> Outcome<()> {
        in_time(self.server.options.peer_timeout(), self.socket.feed(frame)).await
    }

    pub(super) async fn flush(&mut self) -> Outcome<()> {
        in_time(self.server.options.peer_timeout(), self.socket.flush()).await
    }

    async fn write_json(&mut self, json: Vec<u8>) -> Outcome<()> {
        self.writing.cover(json.len())?;
        self.write(Message::Text(json.try_into().map_err(Error::internal)?)).await
    }

    pub(super) async fn send(&mut self, message: ServerMessage) -> Outcome<()> {
        let json = serde_json::to_vec(&message).map_err(Error::from)?;
        drop(message);
        self.write_json(json).await
    }

    pub(super) async fn send_steps(&mut self, lens: Lens, played: Played) -> Outcome<()> {
        let json = self.server.arena.reader.steps_json(lens, played, r#"{"type":"steps","#).await?;
        self.write_json(json).await
    }

    /// Sends the first message, and returns the step that it shows.
    pub(super) async fn greet(&mut self, viewer: Option<&Player>, follower: &mut Follower) -> Outcome<i64> {
        let view = Box::new(self.server.arena.reader.greeting(viewer, follower).await?);
        let served = view.served;
        self.send(ServerMessage::Match { r#match: view }).await?;
        self.flush().await.map(|()| served)
    }

    /// Sends every step that the peer lacks.
    pub(super) async fn relay(&mut self, viewer: Option<&Player>, follower: &mut Follower) -> Outcome<()> {
        loop {
            let arena = &self.server.arena;
            let played = arena.live.catch_up(follower).await?;
            if !played.steps.is_empty() {
                let lens = arena.reader.follower_lens(viewer, &follower.slot, &played.record).await?;
                if lens.shown_steps(played.steps.len()) > 0 {
                    self.send_steps(lens, played).await?;
                }
            }
            if !follower.is_behind() {
                return Ok(());
            }
        }
    }

    /// Ends the conversation with `finished` if the match is over.
    pub(super) async fn finish_if_over(
        &mut self,
        viewer: Option<&Player>,
        follower: &Follower,
    ) -> Outcome<()> {
        if !follower.record.header.is_over() {
            return Ok(());
        }
        let view = self.server.arena.reader.show_record(viewer, &follower.slot, follower.record.clone());
        let view = Box::new(Box::pin(view).await?);
        self.send(ServerMessage::Finished { r#match: view }).await?;
        Err(End::Finished)
    }

    pub(super) async fn close(&mut self, conversation: Outcome<std::convert::Infallible>) {
        let Err(end) = conversation;
        let (code, reason) = match end {
            End::Gone => return,
            End::Finished => (close_code::NORMAL, "the match is over"),
            End::Stopping => (close_code::RESTART, "the server is restarting; reconnect"),
            End::Failed(error) => {
                let code = match error.kind {
                    Kind::TooLarge => close_code::SIZE,
                    Kind::Unavailable => close_code::AGAIN,
                    Kind::Internal => close_code::ERROR,
                    _ => close_code::POLICY,
                };
                let reason = error.code;
                let _ = self.send(ServerMessage::Error(error.into())).await;
                (code, reason)
            }
        };
        let _ = self.write(Message::Close(Some(CloseFrame { code, reason: reason.into() }))).await;
        let _ = self.flush().await;
        // Closing with data unread would reset the connection, and the peer could lose what it was sent.
        let _ = timeout(Duration::from_secs(2), async {
            while let Some(Ok(_)) = self.socket.recv().await {}
            if code == close_code::SIZE {
                std::future::pending::<()>().await;
            }
        })
        .await;
    }
}

async fn in_time(limit: Duration, write: impl Future<Output = Result<(), axum::Error>>) -> Outcome<()> {
    timeout(limit, write).await.ok().and_then(Result::ok).ok_or(End::Gone)
}
