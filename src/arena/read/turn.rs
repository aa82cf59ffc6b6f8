//! Telling a seat that it is to move.

use std::time::Duration;

use super::Reader;
use super::views::TurnView;
use crate::arena::Result;
use crate::arena::live::{LiveMatch, Slot, seat_of};
use crate::store::{MatchId, Player, Record, Seat, Status};

/// The most requests of lookahead that a turn lists.
const MAX_AHEAD: usize = 100_000;

impl Reader {
    /// The call for `seat` to move, if that is due as of `record`.
    pub(crate) async fn turn(
        &self,
        player: &Player,
        slot: &Slot,
        record: &Record,
        seat: Seat,
    ) -> Result<Option<TurnView>> {
        let progress = &record.progress;
        if record.header.status != Status::Live || progress.to_move() != seat {
            return Ok(None);
        }
        let clock = self.lens(Some(player), record).await?.clock(record);
        if seat == Seat::Adversary {
            return Ok(Some(TurnView { seat, step: progress.step + 1, request: None, ahead: None, clock }));
        }
        let work = |live: &LiveMatch| {
            live.referee
                .facts()
                .terms
                .lookahead
                .map_or(0, |_| 200 * (live.referee.taken() - live.referee.served()))
        };
        let (_, prompt) = self
            .live
            .inspect(slot, record.header.holder(seat), record.clone(), work, |live| {
                live.referee.prompt(MAX_AHEAD)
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

    /// Waits up to `wait` for a player's turn or the match's end.
    pub(crate) async fn await_turn(
        &self,
        player: &Player,
        id: MatchId,
        seat: Option<Seat>,
        wait: Duration,
    ) -> Result<(Record, Option<TurnView>)> {
        let deadline = tokio::time::Instant::now() + wait;
        loop {
            let mut follower = self.live.follow(id).await?;
            let record = follower.record.clone();
            let turn =
                self.turn(player, &follower.slot, &record, seat_of(&record, Some(player), seat)?).await?;
            if turn.is_some() || record.header.is_over() {
                return Ok((record, turn));
            }
            tokio::select! {
                () = follower.changed() => {}
                () = tokio::time::sleep_until(deadline) => return Ok((record, None)),
                () = self.live.stopping.cancelled() => return Ok((record, None)),
            }
        }
    }
}
