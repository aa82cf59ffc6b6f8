//! A challenge's leaderboard.

use std::sync::Arc;

use serde::Serialize;
use utoipa::ToSchema;

use super::analysis::READER_WAIT;
use super::view::Ranking;
use crate::arena::contest::{Contests, Window};
use crate::arena::roles::player_named;
use crate::arena::{Result, timestamp};
use crate::store::{Challenge, MatchId, Player, Track};

/// One page of a leaderboard. Tournament matches are not on it.
#[derive(Serialize, ToSchema)]
pub(crate) struct Leaderboard {
    /// Best first.
    pub items: Vec<LeaderboardEntry>,
    /// The `cursor` of the next page, or null on the last.
    #[schema(required)]
    next: Option<String>,
    /// Whether coins or draws take part.
    chance: bool,
    #[serde(flatten)]
    ranking: Ranking,
    /// The highest score there is, if the solver has found it.
    #[schema(required)]
    best_score: Option<f64>,
}

/// A player's best match; or, in a series, all the matches of one of their versions.
#[derive(Serialize, ToSchema)]
pub(crate) struct LeaderboardEntry {
    /// From 1. Of equal scores, the earlier ranks higher; but on the learn track all who have the best share 1.
    rank: i64,
    /// The player's name.
    player: String,
    /// The label of a series; null where the best match counts.
    #[schema(required)]
    version: Option<String>,
    /// The best match's score, or the series'.
    score: f64,
    /// A series' online costs over its denominators, whatever is missing; null where the best match counts.
    #[schema(required)]
    mean: Option<f64>,
    /// How many matches are over and have a score.
    matches: i64,
    /// How many are open. In a series they count as missing meanwhile.
    unfinished: i64,
    /// Whether its series is incomplete. It then ranks last.
    provisional: bool,
    /// The best match, or a series' latest.
    r#match: MatchId,
    /// When that match ended.
    #[schema(format = DateTime)]
    reached_at: String,
}

impl Contests {
    pub(crate) async fn leaderboard(
        self: &Arc<Self>,
        viewer: Option<&Player>,
        slug: &str,
        window: Window,
    ) -> Result<Leaderboard> {
        let challenge = self.analysed(self.visible_challenge(viewer, slug).await?, READER_WAIT).await?;
        let above = match &window.around {
            Some(name) => {
                self.store.entries_above(challenge.id, player_named(&self.store, name).await?.id).await?
            }
            None => None,
        };
        let (skip, rule, best) =
            (window.start(above), challenge.rule(), self.shared_first(&challenge).await?);
        let entries = self.store.leaderboard(challenge.id, skip, window.limit + 1).await?;
        let next = (entries.len() > window.limit).then(|| (skip + window.limit as i64).to_string());
        let items = (skip + 1..).zip(entries).take(window.limit).map(|(rank, entry)| LeaderboardEntry {
            rank: if !entry.tally.provisional && entry.tally.score >= best { 1 } else { rank },
            player: entry.player,
            version: rule.series.map(|_| entry.version),
            score: rule.signed(entry.tally.score),
            mean: rule.series.map(|_| entry.tally.sums.sum_x / entry.tally.sums.sum_d),
            matches: entry.tally.sums.matches,
            unfinished: entry.tally.unfinished,
            provisional: entry.tally.provisional,
            r#match: MatchId(entry.tally.match_id),
            reached_at: timestamp(entry.tally.reached_at),
        });
        let Challenge { chance, best_score, .. } = challenge;
        Ok(Leaderboard {
            items: items.collect(),
            next,
            chance,
            ranking: Ranking::of(&challenge)?,
            best_score,
        })
    }

    /// The score from which entries share first place: the best there is, or else the best so far.
    async fn shared_first(&self, challenge: &Challenge) -> Result<f64> {
        let best = match (challenge.track, challenge.best_score) {
            (Track::Learn, Some(best)) => Some(best),
            (Track::Learn, None) => self.store.leader(challenge.id).await?.map(|leader| leader.score),
            _ => None,
        };
        Ok(best.map_or(f64::INFINITY, |best| best - 1e-12))
    }
}
