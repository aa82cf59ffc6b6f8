//! Ranked matches: which are open, how many were tried, and how they ended.

use super::{
    ChallengeId, MatchId, On, PlayerId, Result, Seat, Status, Store, Sums, TournamentId, Tx, WallTime, sql,
};

/// One entrant's matches on one challenge of a tournament; in a round robin, against one algorithm.
#[derive(Clone, Copy, sqlx::FromRow)]
pub(crate) struct Tries {
    pub challenge_id: ChallengeId,
    pub made: i64,
    /// Those that are not void.
    pub counted: i64,
    /// The oldest that is not over.
    pub live_match: Option<MatchId>,
}

/// An entrant's matches on one challenge of a gauntlet.
#[derive(sqlx::FromRow)]
pub(crate) struct Attempts {
    pub player_id: PlayerId,
    pub challenge_id: ChallengeId,
    #[sqlx(flatten)]
    pub sums: Sums,
    pub last_at: WallTime,
    pub best: f64,
    pub best_at: WallTime,
}

/// A match of a round robin that is over.
#[derive(sqlx::FromRow)]
pub(crate) struct Duel {
    pub player_id: PlayerId,
    pub algorithm_player_id: PlayerId,
    pub challenge_id: ChallengeId,
    pub status: Status,
    pub forfeited_by: Option<Seat>,
    pub score: f64,
}

impl On<'_> {
    pub(crate) async fn tries(
        self,
        tournament: TournamentId,
        entrant: PlayerId,
        algorithm: Option<PlayerId>,
    ) -> Result<Vec<Tries>> {
        sql("SELECT challenge_id, COUNT(*) AS made, COUNT(CASE WHEN NOT voided THEN 1 END) AS counted, \
             MIN(CASE WHEN finished_at IS NULL THEN id END) AS live_match FROM matches \
             WHERE tournament_id = $1 AND created_by = $2 AND ($3 IS NULL OR algorithm_player_id = $3) GROUP BY challenge_id")
        .bind(tournament)
        .bind(entrant)
        .bind(algorithm)
        .all(self)
        .await
    }

    /// A tournament's matches that are not over, oldest first; all of them, or those of one player.
    pub(crate) async fn unfinished(
        self,
        tournament: TournamentId,
        of: Option<PlayerId>,
    ) -> Result<Vec<MatchId>> {
        let find = sql("SELECT id FROM matches WHERE tournament_id = $1 AND finished_at IS NULL \
             AND ($2 IS NULL OR $2 IN (player_id, algorithm_player_id))");
        // Sorted here, or the database would walk all the tournament's matches in order.
        let found: Vec<(MatchId,)> = find.bind(tournament).bind(of).all(self).await?;
        let mut ids: Vec<MatchId> = found.into_iter().map(|(id,)| id).collect();
        ids.sort();
        Ok(ids)
    }
}

impl Tx {
    /// Whether a tournament has a match; at all, or of one player.
    pub(crate) async fn has_played(
        &mut self,
        tournament: TournamentId,
        of: Option<PlayerId>,
    ) -> Result<bool> {
        let find = sql("SELECT id FROM matches WHERE tournament_id = $1 \
             AND ($2 IS NULL OR $2 IN (player_id, algorithm_player_id)) LIMIT 1");
        Ok(find.bind(tournament).bind(of).optional::<(MatchId,)>(self).await?.is_some())
    }

    pub(crate) async fn has_played_on(
        &mut self,
        tournament: TournamentId,
        challenge: ChallengeId,
    ) -> Result<bool> {
        let find = sql("SELECT id FROM matches WHERE tournament_id = $1 AND challenge_id = $2 LIMIT 1");
        Ok(find.bind(tournament).bind(challenge).optional::<(MatchId,)>(self).await?.is_some())
    }

    /// False if it was void already.
    pub(crate) async fn void(&mut self, id: MatchId) -> Result<bool> {
        Ok(sql("UPDATE matches SET voided = TRUE WHERE id = $1 AND NOT voided").bind(id).run(self).await?
            == 1)
    }
}

impl Store {
    /// Open matches that were to end by `now`.
    pub(crate) async fn overdue(&self, now: WallTime) -> Result<Vec<(MatchId,)>> {
        let find = sql("SELECT id FROM matches WHERE closes_at <= $1 AND finished_at IS NULL LIMIT 1000");
        find.bind(now).all(self.read()).await
    }

    /// A tournament's open matches on challenges that it has dropped.
    pub(crate) async fn open_on_dropped(&self, tournament: TournamentId) -> Result<Vec<(MatchId,)>> {
        let find = sql("SELECT id FROM matches WHERE tournament_id = $1 AND finished_at IS NULL \
             AND challenge_id NOT IN (SELECT challenge_id FROM tournament_challenges WHERE tournament_id = $1)");
        find.bind(tournament).all(self.read()).await
    }

    /// The matches of tournament `$1` that count and ended before `$2`, with their two costs `x` and `d`.
    /// A match against the house counts only if it was played to its end.
    fn counted(&self) -> String {
        let greatest = if self.is_shared() { "GREATEST" } else { "MAX" };
        format!(
            "(SELECT m.created_by AS player_id, m.algorithm_player_id, m.challenge_id, m.status, m.forfeited_by, \
               m.finished_at, CAST(COALESCE(m.expected, p.online) AS DOUBLE PRECISION) AS x, \
               CAST({greatest}(COALESCE(p.adversary, p.offline), c.min_offline, 1) AS DOUBLE PRECISION) AS d \
             FROM matches m JOIN progress p ON p.match_id = m.id JOIN challenges c ON c.id = m.challenge_id \
             JOIN tournament_challenges r ON r.tournament_id = $1 AND r.challenge_id = c.id \
             WHERE m.tournament_id = $1 AND m.finished_at < $2 AND NOT m.voided \
               AND (m.house IS NULL OR m.status = 'finished')) AS counted"
        )
    }

    pub(crate) async fn attempts(&self, tournament: TournamentId, before: WallTime) -> Result<Vec<Attempts>> {
        let find = sql(format!(
            "SELECT player_id, challenge_id, COUNT(*) AS matches, SUM(x) AS sum_x, SUM(d) AS sum_d, MAX(d) AS max_d, \
               MAX(finished_at) AS last_at, MAX(best) AS best, MIN(CASE WHEN x / d = best THEN finished_at END) AS best_at \
             FROM (SELECT *, MAX(x / d) OVER (PARTITION BY player_id, challenge_id) AS best FROM {}) AS scored \
             GROUP BY player_id, challenge_id",
            self.counted()
        ));
        find.bind(tournament).bind(before).slow().all(self.read()).await
    }

    pub(crate) async fn duels(&self, tournament: TournamentId, before: WallTime) -> Result<Vec<Duel>> {
        let columns = "player_id, algorithm_player_id, challenge_id, status, forfeited_by, x / d AS score";
        let find = sql(format!("SELECT {columns} FROM {}", self.counted()));
        find.bind(tournament).bind(before).slow().all(self.read()).await
    }
}
