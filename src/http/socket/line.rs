//! One open socket: pings, time-outs and closing.

use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::ws::{CloseFrame, Message, WebSocket, close_code};
use tokio::time::{Instant, Sleep, timeout};
use tokio_util::sync::WaitForCancellationFutureOwned;

use super::ServerMessage;
use crate::arena::live::Follower;
use crate::arena::{Error, Kind};
use crate::http::Server;
use crate::http::buffers::Share;
use crate::http::moves::Steps;
use crate::store::{Player, Record};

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

pub(super) type Talk<T> = Result<T, End>;

pub(super) struct Line {
    pub server: Arc<Server>,
    socket: WebSocket,
    next_ping: Pin<Box<Sleep>>,
    unanswered_pings: u8,
    /// For the socket's read and write buffers.
    reading: Share,
    writing: Share,
    stopping: Pin<Box<WaitForCancellationFutureOwned>>,
}

impl Line {
    pub(super) fn new(socket: WebSocket, server: Arc<Server>) -> Self {
        let next_ping = Box::pin(tokio::time::sleep(server.options.ping()));
        // A token of its own, so that sockets do not all contend for one lock.
        let stopping = Box::pin(server.arena.stopping.child_token().cancelled_owned());
        let [reading, writing] = [(); 2].map(|()| server.guard.buffers.share());
        Self { reading, writing, server, socket, next_ping, unanswered_pings: 0, stopping }
    }

    /// The peer's next message, or `None` once `news` is ready.
    pub(super) async fn receive(&mut self, news: impl Future<Output = ()>) -> Talk<Option<Bytes>> {
        tokio::pin!(news);
        loop {
            let frame = tokio::select! {
                biased;
                () = &mut self.stopping => return Err(End::Stopping),
                frame = self.socket.recv() => frame,
                () = &mut self.next_ping => {
                    self.ping().await?;
                    continue;
                }
                () = &mut news => return Ok(None),
            };
            self.unanswered_pings = 0;
            match frame {
                Some(Ok(message @ (Message::Text(_) | Message::Binary(_)))) => {
                    let bytes = message.into_data();
                    self.reading.cover(bytes.len())?;
                    return Ok(Some(bytes));
                }
                // After a close frame, the next read sends the reply and ends.
                Some(Ok(_)) => {}
                Some(Err(error)) => {
                    let too_large =
                        matches!(error.into_inner().downcast_ref(), Some(tungstenite::Error::Capacity(_)));
                    return Err(if too_large { self.server.too_large().into() } else { End::Gone });
                }
                None => return Err(End::Gone),
            }
        }
    }

    async fn ping(&mut self) -> Talk<()> {
        self.unanswered_pings += 1;
        if self.unanswered_pings > 3 {
            return Err(End::Gone);
        }
        self.next_ping.as_mut().reset(Instant::now() + self.server.options.ping());
        self.write(Message::Ping(Bytes::new())).await
    }

    async fn write(&mut self, frame: Message) -> Talk<()> {
        timeout(self.server.options.patience(), self.socket.send(frame))
            .await
            .ok()
            .and_then(Result::ok)
            .ok_or(End::Gone)
    }

    pub(super) async fn send(&mut self, message: ServerMessage) -> Talk<()> {
        let text = serde_json::to_string(&message).map_err(Error::from)?;
        drop(message);
        self.writing.cover(text.len())?;
        self.write(Message::text(text)).await
    }

    /// Sends the first message, and returns the step that it stands at.
    pub(super) async fn greet(
        &mut self,
        viewer: Option<&Player>,
        follower: &Follower,
        record: Record,
    ) -> Talk<i64> {
        let view = Box::new(self.server.arena.reader.show_record(viewer, &follower.slot, record).await?);
        let served = view.served;
        self.send(ServerMessage::Match { r#match: view }).await.map(|()| served)
    }

    /// Sends every step that the peer lacks, and returns the match after them.
    pub(super) async fn relay(&mut self, viewer: Option<&Player>, follower: &mut Follower) -> Talk<Record> {
        loop {
            let played = self.server.arena.live.catch_up(follower).await?;
            let steps = Steps::new(&self.server.arena, viewer, &played).await?;
            if !steps.steps.is_empty() {
                self.send(ServerMessage::Steps(steps)).await?;
            }
            if follower.sent >= played.record.progress.served {
                return Ok(played.record);
            }
        }
    }

    /// Ends the conversation with `finished` if the match is over.
    pub(super) async fn finish_if_over(
        &mut self,
        viewer: Option<&Player>,
        follower: &Follower,
        record: &Record,
    ) -> Talk<()> {
        if !record.header.is_over() {
            return Ok(());
        }
        let view =
            Box::pin(self.server.arena.reader.show_record(viewer, &follower.slot, record.clone())).await?;
        self.send(ServerMessage::Finished { r#match: Box::new(view) }).await?;
        Err(End::Finished)
    }

    pub(super) fn end(self, talk: Talk<std::convert::Infallible>) -> Farewell {
        let Err(end) = talk;
        Farewell(self, end)
    }
}

/// A socket with nothing left but to close.
pub(super) struct Farewell(Line, End);

impl Farewell {
    pub(super) async fn close(self) {
        let Self(mut line, end) = self;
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
                let _ = line.send(ServerMessage::Error(error.into())).await;
                (code, reason)
            }
        };
        let _ = line.write(Message::Close(Some(CloseFrame { code, reason: reason.into() }))).await;
        // Closing with data unread would reset the connection, and the peer could lose what it was sent.
        let _ = timeout(Duration::from_secs(2), async {
            while let Some(Ok(_)) = line.socket.recv().await {}
            if code == close_code::SIZE {
                std::future::pending::<()>().await;
            }
        })
        .await;
    }
}
