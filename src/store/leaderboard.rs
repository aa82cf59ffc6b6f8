//! Reading leaderboards and the history of their records. The scores here are signed.

use super::entries::TALLY;
use super::{ChallengeId, MatchId, PlayerId, Result, Store, Tally, WallTime, sql};

const ORDER: &str = "provisional, score DESC, reached_at, match_id";

/// One row of a leaderboard.
#[derive(sqlx::FromRow)]
pub(crate) struct Entry {
    pub player: String,
    pub version: String,
    #[sqlx(flatten)]
    pub tally: Tally,
}

/// The first row of a leaderboard.
#[derive(Clone, Copy, sqlx::FromRow)]
pub(crate) struct Leader {
    pub challenge_id: ChallengeId,
    pub player_id: PlayerId,
    pub score: f64,
}

/// A score that beat all before it.
#[derive(sqlx::FromRow)]
pub(crate) struct Milestone {
    pub player: String,
    pub match_id: MatchId,
    pub score: f64,
    pub reached_at: WallTime,
}

impl Store {
    /// The entries after the first `skip`, best first.
    pub(crate) async fn leaderboard(
        &self,
        challenge: ChallengeId,
        skip: i64,
        limit: usize,
    ) -> Result<Vec<Entry>> {
        sql(format!(
            "SELECT p.name AS player, version, {TALLY} FROM (SELECT * FROM entries \
             WHERE challenge_id = $1 AND matches > 0 ORDER BY {ORDER} LIMIT $3 OFFSET $2) AS e \
             JOIN players p ON p.id = e.player_id ORDER BY {ORDER}"
        ))
        .bind(challenge)
        .bind(skip)
        .bind(limit as i64)
        .all(self.read())
        .await
    }

    /// How many entries rank above the player's best, if they have one.
    pub(crate) async fn entries_above(
        &self,
        challenge: ChallengeId,
        player: PlayerId,
    ) -> Result<Option<i64>> {
        let own = sql(format!("SELECT {TALLY} FROM entries WHERE challenge_id = $1 AND player_id = $2"));
        let own: Vec<Tally> = own.bind(challenge).bind(player).all(self.read()).await?;
        let place = |tally: &Tally| (tally.provisional, -tally.score, tally.reached_at, tally.match_id);
        let listed = own.iter().filter(|tally| tally.sums.matches > 0).map(place);
        let Some((provisional, score, at, id)) = listed.reduce(|a, b| if b < a { b } else { a }) else {
            return Ok(None);
        };
        // Three ranges of the index; an OR would read all of it.
        let counts = [
            "provisional < $2",
            "provisional = $2 AND score > $3",
            "provisional = $2 AND score = $3 AND (reached_at, match_id) < ($4, $5)",
        ]
        .map(|range| {
            format!("(SELECT COUNT(*) FROM entries WHERE challenge_id = $1 AND matches > 0 AND {range})")
        });
        let count = sql(format!("SELECT {}", counts.join(" + "))).bind(challenge).bind(provisional);
        Ok(Some(count.bind(-score).bind(at).bind(id).one::<(i64,)>(self.read()).await?.0))
    }

    pub(crate) async fn leader(&self, challenge: ChallengeId) -> Result<Option<Leader>> {
        let find = sql(format!(
            "SELECT challenge_id, player_id, score FROM entries WHERE challenge_id = $1 AND matches > 0 \
             ORDER BY {ORDER} LIMIT 1"
        ));
        find.bind(challenge).optional(self.read()).await
    }

    /// A challenge's records after the newest `skip`, newest first.
    pub(crate) async fn record_history(
        &self,
        challenge: ChallengeId,
        skip: i64,
        limit: usize,
    ) -> Result<Vec<Milestone>> {
        sql("SELECT p.name AS player, match_id, score, reached_at FROM (SELECT *, MAX(score) OVER \
               (ORDER BY reached_at, match_id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier \
               FROM milestones WHERE challenge_id = $1) AS r JOIN players p ON p.id = r.player_id \
             WHERE earlier IS NULL OR score > earlier ORDER BY reached_at DESC, match_id DESC LIMIT $3 OFFSET $2")
        .bind(challenge)
        .bind(skip)
        .bind(limit as i64)
        .slow()
        .all(self.read())
        .await
    }
}
