//! Ending matches and tournaments whose time is up. Any node may try; the locks let one succeed.

use serde_json::json;

use super::status::TournamentStatus;
use crate::arena::Result;
use crate::arena::contest::Contests;
use crate::store::{MatchId, Tournament, TournamentId, wall_clock};

impl Contests {
    pub(in crate::arena) async fn close_what_is_due(&self) -> Result<()> {
        self.live.expire(self.store.overdue(wall_clock()).await?, false).await;
        for (id, extended_to) in self.store.unclosed(wall_clock()).await? {
            if extended_to > wall_clock() {
                self.end_overdue_matches(id).await?;
            } else {
                self.close_tournament(id).await?;
            }
        }
        Ok(())
    }

    /// Ends those of the matches that are live, as they stand.
    pub(in crate::arena) async fn cut_off(&self, ids: Vec<MatchId>) {
        self.live.expire(ids.into_iter().map(|id| (id,)).collect(), true).await;
    }

    async fn end_overdue_matches(&self, id: TournamentId) -> Result<()> {
        // Each match looks at its own end afresh, in case that has just been put off.
        let live = self.store.read().unfinished(id, None).await?;
        self.live.expire(live.into_iter().map(|id| (id,)).collect(), false).await;
        Ok(())
    }

    /// Ends the live matches of a tournament that is over, and then marks it closed.
    pub(in crate::arena) async fn close_tournament(&self, id: TournamentId) -> Result<Tournament> {
        self.end_overdue_matches(id).await?;
        let mut tx = self.store.begin_for_tournament(id).await?;
        let mut tournament = tx.lock_tournament(id).await?;
        let due = tournament.closed_at.is_none() && TournamentStatus::of(&tournament).is_over();
        if due && tx.on().unfinished(id, None).await?.is_empty() {
            tournament.closed_at = Some(wall_clock());
            tx.update_tournament(&tournament).await?;
            tx.audit(None, Some(id), "close_tournament", json!({})).await?;
        }
        tx.commit().await?;
        Ok(tournament)
    }
}
