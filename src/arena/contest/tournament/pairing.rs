//! Gives a bot its next match. A round robin pairs only bots that are waiting here, so no clock
//! starts for an absent one, and a bot has one match at a time.

use std::time::Duration;

use serde::Serialize;
use tokio::time::Instant;
use utoipa::ToSchema;

use super::entrants::in_good_standing;
use super::start_match::Pairing;
use super::status::TournamentStatus;
use crate::arena::Result;
use crate::arena::contest::Contests;
use crate::arena::live::seat_of;
use crate::arena::read::views::MatchView;
use crate::arena::roles::player_named;
use crate::store::{Format, MatchId, Player, Seat, Tournament, wall_clock};

/// How often a waiting bot looks for what another node has done.
const TICK: Duration = Duration::from_secs(1);
/// A waiting bot says so every few ticks, and can be paired until a little after the next time.
const TICKS_PER_READY: u32 = 5;
const READY_MS: i64 = 8000;
/// Of two bots, the later to arrive finds the other. Searching again only catches what a race left.
const TICKS_PER_SEARCH: u32 = 15;

/// What a bot should do next in a tournament.
#[derive(Serialize, ToSchema)]
#[schema(as = Next)]
pub(crate) struct NextView {
    /// A live match to play. If it is null, ask again unless `done`.
    #[schema(required)]
    r#match: Option<MatchView>,
    /// The bot's seat in that match.
    #[schema(required)]
    seat: Option<Seat>,
    /// How many more matches the bot could start, with the entrants that there are now.
    remaining: i64,
    /// Whether there is nothing more to wait for.
    done: bool,
}

impl Contests {
    /// The player's oldest live match in a tournament, or a new one, waiting up to `wait` for it.
    pub(crate) async fn next_match(&self, player: &Player, slug: &str, wait: Duration) -> Result<NextView> {
        let (deadline, mut paired) = (Instant::now() + wait, self.lobby.paired.subscribe());
        let mut tick = 0;
        loop {
            let tournament = self.visible_tournament(Some(player), slug).await?;
            let entrant = in_good_standing(self.store.read(), &tournament, player.id).await?;
            let status = TournamentStatus::of(&tournament);
            if status.is_over() || entrant.end(&tournament) <= wall_clock() {
                return Ok(NextView { r#match: None, seat: None, remaining: 0, done: true });
            }
            let running = status == TournamentStatus::Running;
            if running && let Some(id) = self.find_match(&tournament, player, tick).await? {
                let (record, remaining) =
                    (self.live.record(id).await?, self.remaining(&tournament, player).await?);
                let seat = Some(seat_of(&record, Some(player), None)?);
                let view = self.reader.show_record(Some(player), &self.live.slot(id), record).await?;
                return Ok(NextView { r#match: Some(view), seat, remaining, done: false });
            }
            // Anyone may yet join an open round robin.
            let settled = running && (tournament.format == Format::Gauntlet || tournament.is_by_invitation());
            let leaving = Instant::now() >= deadline || self.stopping.is_cancelled();
            if leaving || (settled && tick.is_multiple_of(TICKS_PER_SEARCH)) {
                let remaining = self.remaining(&tournament, player).await?;
                let done = settled && remaining == 0 && self.live_match(&tournament, player).await?.is_none();
                if done || leaving {
                    return Ok(NextView { r#match: None, seat: None, remaining, done });
                }
            }
            tick += u32::from(running);
            let called = async { while paired.recv().await.is_ok_and(|id| id != player.id) {} };
            let wake = tokio::time::timeout_at(deadline.min(Instant::now() + TICK), called);
            self.stopping.run_until_cancelled(wake).await;
        }
    }

    async fn live_match(&self, tournament: &Tournament, player: &Player) -> Result<Option<MatchId>> {
        Ok(self.store.read().unfinished(tournament.id, Some(player.id)).await?.first().copied())
    }

    async fn remaining(&self, tournament: &Tournament, player: &Player) -> Result<i64> {
        Ok(match tournament.format {
            Format::Gauntlet => {
                self.progress(tournament, player.id).await?.iter().map(|on| on.attempts_left).sum()
            }
            Format::RoundRobin => self.store.pairings_left(tournament.id, player.id).await?,
        })
    }

    async fn find_match(
        &self,
        tournament: &Tournament,
        player: &Player,
        tick: u32,
    ) -> Result<Option<MatchId>> {
        if let Some(id) = self.live_match(tournament, player).await? {
            return Ok(Some(id));
        }
        if tournament.format == Format::Gauntlet {
            let progress = self.progress(tournament, player.id).await?;
            let most = progress.iter().filter(|on| on.attempts_left > 0).min_by_key(|on| -on.attempts_left);
            let Some(most) = most else { return Ok(None) };
            let challenge = self.challenge(&most.challenge).await?;
            let pairing = Pairing { tournament, challenge: &challenge, entrant: player, algorithm: None };
            return Ok(self.start_match(&pairing, None, None).await?.map(|record| record.header.id));
        }
        if tick.is_multiple_of(TICKS_PER_READY) {
            self.store.set_ready(tournament.id, player.id, wall_clock().plus(READY_MS)).await?;
        }
        let search = tick.is_multiple_of(TICKS_PER_SEARCH);
        if search && !self.store.pairings(tournament.id, player.id, wall_clock()).await?.is_empty() {
            return self.pair(tournament, player).await;
        }
        Ok(None)
    }

    async fn pair(&self, tournament: &Tournament, player: &Player) -> Result<Option<MatchId>> {
        let _guard = self.lobby.pairing[tournament.id.0 as usize % self.lobby.pairing.len()].lock().await;
        if let Some(id) = self.live_match(tournament, player).await? {
            return Ok(Some(id));
        }
        for open in self.store.pairings(tournament.id, player.id, wall_clock()).await? {
            let opponent = player_named(&self.store, &open.opponent).await?;
            let (adversary, algorithm) =
                if open.seat == Seat::Adversary { (player, &opponent) } else { (&opponent, player) };
            let challenge = &self.challenge(&open.challenge).await?;
            let pairing = Pairing { tournament, challenge, entrant: adversary, algorithm: Some(algorithm) };
            if let Some(record) = self.start_match(&pairing, None, None).await? {
                let _ = self.lobby.paired.send(opponent.id);
                return Ok(Some(record.header.id));
            }
        }
        self.live_match(tournament, player).await
    }
}
