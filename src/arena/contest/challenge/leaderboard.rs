//! A challenge's leaderboard.

use std::sync::Arc;

use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use crate::arena::contest::{Contests, Window};
use crate::arena::roles::{check_manages, player_named};
use crate::arena::{Result, timestamp};
use crate::store::{MatchId, Player, PlayerId};

/// One page of a leaderboard. Tournament matches are not on it.
#[derive(Serialize, ToSchema)]
pub(crate) struct Leaderboard {
    /// Best first.
    pub items: Vec<LeaderboardEntry>,
    /// The `cursor` of the next page, or null on the last.
    #[schema(required)]
    next: Option<String>,
    /// Whether matches are pooled. If not, each player's best counts.
    chance: bool,
    /// The highest score there is, if the solver has found it.
    #[schema(required)]
    best_score: Option<f64>,
}

/// A player's best match; or, where chance takes part, all the matches of one of their versions.
#[derive(Serialize, ToSchema)]
pub(crate) struct LeaderboardEntry {
    /// From 1. Of equal scores, the earlier ranks higher.
    rank: i64,
    /// The player's name.
    player: String,
    /// The label of a pool; null where the best match counts.
    #[schema(required)]
    version: Option<String>,
    /// The best match's score, or a lower confidence bound on `mean`.
    score: f64,
    /// A pool's online costs over its denominators; null where the best match counts.
    #[schema(required)]
    mean: Option<f64>,
    /// How many matches are over.
    matches: i64,
    /// How many are not. In a pool they count as scores of 0 until they are.
    unfinished: i64,
    /// Whether its pool has fewer than ten matches, or weighs less than five of its longest. It then ranks last.
    provisional: bool,
    /// The best match, or a pool's latest.
    r#match: MatchId,
    /// When that match ended.
    #[schema(format = DateTime)]
    reached_at: String,
}

impl Contests {
    pub(crate) async fn leaderboard(self: &Arc<Self>, slug: &str, window: Window) -> Result<Leaderboard> {
        let challenge = self.solved_challenge(slug).await?;
        let above = match &window.around {
            Some(name) => {
                self.store.entries_above(challenge.id, player_named(&self.store, name).await?.id).await?
            }
            None => None,
        };
        let (skip, chance) = (window.start(above), challenge.chance);
        let entries = self.store.leaderboard(challenge.id, skip, window.limit + 1).await?;
        let next = (entries.len() > window.limit).then(|| (skip + window.limit as i64).to_string());
        let items = (skip + 1..).zip(entries).take(window.limit).map(|(rank, entry)| LeaderboardEntry {
            rank,
            player: entry.player,
            version: chance.then_some(entry.version),
            score: entry.tally.score,
            mean: chance.then_some(entry.tally.sum_x / entry.tally.sum_d),
            matches: entry.tally.matches,
            unfinished: entry.tally.unfinished,
            provisional: entry.tally.provisional,
            r#match: MatchId(entry.tally.match_id),
            reached_at: timestamp(entry.tally.reached_at),
        });
        Ok(Leaderboard { items: items.collect(), next, chance, best_score: challenge.best_score })
    }

    /// Makes a leaderboard anew from the matches, a few players at a time so that play goes on.
    pub(crate) async fn recompute_leaderboard(&self, actor: &Player, slug: &str) -> Result<()> {
        let challenge = self.challenge(slug).await?;
        check_manages(actor, challenge.created_by, "challenge")?;
        let mut after = PlayerId(0);
        while let players = self.store.challengers(challenge.id, after).await?
            && let Some(&(last,)) = players.last()
        {
            let mut tx = self.store.begin().await?;
            for (player,) in players {
                tx.recount(&challenge, player).await?;
            }
            tx.commit().await?;
            after = last;
        }
        let mut tx = self.store.begin().await?;
        tx.audit(Some(actor.id), None, "recompute", json!({"challenge": slug})).await?;
        Ok(tx.commit().await?)
    }
}
