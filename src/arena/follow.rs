//! Following a match as it is played, on this node or another.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::watch;

use super::play::seat_of;
use super::slots::News;
use super::table::Table;
use super::views::TurnView;
use super::{Arena, Played, Result, Slot};
use crate::store::{MatchId, Player, Record, Seat, Status};

/// The most requests of lookahead that a turn lists.
const MAX_AHEAD: usize = 100_000;

/// A reader's place in a match. It holds no queue: a slow reader just falls back on the database.
pub(crate) struct Follower {
    pub slot: Arc<Slot>,
    news: watch::Receiver<News>,
    /// The revision and the step that the reader has been told of.
    revision: i64,
    pub sent: i64,
}

impl Follower {
    /// Waits until there is something that the reader has not been told. Safe to cancel.
    pub(crate) async fn changed(&mut self) {
        let told = self.revision;
        let _ = self.news.wait_for(|news| news.revision > told).await;
    }

    /// Waits until the match is over. Safe to cancel.
    pub(crate) async fn ended(&mut self) {
        let _ = self.news.wait_for(|news| news.over).await;
    }
}

impl Arena {
    /// Starts to follow a match, and returns it as it stands. Nothing after that is missed.
    pub(crate) async fn follow(&self, id: MatchId) -> Result<(Follower, Record)> {
        let slot = self.slot(id);
        let news = slot.news.subscribe();
        let record = self.record(id).await?;
        Ok((
            Follower { slot, news, revision: record.progress.revision, sent: record.progress.served },
            record,
        ))
    }

    /// The match as it stands, and a page of the steps that the reader lacks. More remain while
    /// `follower.sent` is below the record's `served`.
    pub(crate) async fn catch_up(&self, follower: &mut Follower) -> Result<Played> {
        let (sent, told) = (follower.sent, follower.revision);
        let fits = |change: &Arc<crate::store::Change>| {
            let progress = &change.record.progress;
            progress.revision > told && progress.served - change.answers.len() as i64 == sent
        };
        let change = follower.news.borrow().change.clone().filter(fits);
        let played = match change {
            Some(change) => Played { record: change.record.clone(), answers: change.answers.clone() },
            None => {
                let record = self.record(follower.slot.id).await?;
                let through = record.progress.served.min(sent.saturating_add(1000));
                Played { answers: self.store.answers(follower.slot.id, sent, through).await?, record }
            }
        };
        follower.sent += played.answers.len() as i64;
        if follower.sent >= played.record.progress.served {
            follower.revision = played.record.progress.revision;
        }
        Ok(played)
    }

    /// The call for `seat` to move, if that is due as of `record`.
    pub(crate) async fn turn(&self, slot: &Slot, record: &Record, seat: Seat) -> Result<Option<TurnView>> {
        let progress = &record.progress;
        if record.header.status != Status::Live || progress.to_move() != seat {
            return Ok(None);
        }
        let clock = self.lens(None, record).await?.clock(record);
        if seat == Seat::Adversary {
            return Ok(Some(TurnView { seat, step: progress.step + 1, request: None, ahead: None, clock }));
        }
        let work = |table: &Table| {
            table
                .machine
                .facts()
                .terms
                .lookahead
                .map_or(0, |_| 200 * (table.machine.taken() - table.machine.served()))
        };
        let (_, prompt) = self
            .inspect(slot, record.header.holder(seat), record.clone(), work, |table| {
                table.machine.prompt(MAX_AHEAD)
            })
            .await?;
        let prompt = prompt.flatten().filter(|prompt| prompt.step as i64 == progress.served + 1);
        Ok(prompt.map(|prompt| TurnView {
            seat,
            step: prompt.step as i64,
            request: Some(prompt.request),
            ahead: Some(prompt.ahead),
            clock,
        }))
    }

    /// Waits up to `patience` for a player's turn or the match's end.
    pub(crate) async fn await_turn(
        &self,
        player: &Player,
        id: MatchId,
        seat: Option<Seat>,
        patience: Duration,
    ) -> Result<(Record, Option<TurnView>)> {
        let deadline = tokio::time::Instant::now() + patience;
        loop {
            let (mut follower, record) = self.follow(id).await?;
            let turn = self.turn(&follower.slot, &record, seat_of(&record, Some(player), seat)?).await?;
            if turn.is_some() || record.header.is_over() {
                return Ok((record, turn));
            }
            tokio::select! {
                () = follower.changed() => {}
                () = tokio::time::sleep_until(deadline) => return Ok((record, None)),
                () = self.stopping.cancelled() => return Ok((record, None)),
            }
        }
    }
}
