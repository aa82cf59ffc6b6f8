//! Deleting matches, tournaments and challenges.

use super::database::Sql;
use super::{ChallengeId, MatchId, Result, Store, TournamentId, Tx, WallTime, sql};

/// Matches go a few at a time, so that play goes on meanwhile.
const BATCH: i64 = 100;

/// Which matches to delete.
#[derive(Clone, Copy)]
pub(crate) enum Doomed {
    OfTournament(TournamentId),
    OfChallenge(ChallengeId),
    /// Those that count for nothing and ended before this time.
    UnrankedBefore(WallTime),
}

impl Doomed {
    fn select(self, columns: &str, rest: &str) -> Sql {
        let (test, value) = match self {
            Self::OfTournament(id) => ("tournament_id = $1", id.0),
            Self::OfChallenge(id) => ("challenge_id = $1", id.0),
            Self::UnrankedBefore(time) => ("(challenge_id IS NULL OR practice) AND finished_at < $1", time.0),
        };
        sql(format!("SELECT {columns} FROM matches WHERE {test} {rest}")).bind(value).slow()
    }
}

impl Store {
    pub(crate) async fn count_matches(&self, which: Doomed) -> Result<i64> {
        Ok(which.select("COUNT(*)", "").one::<(i64,)>(self.read()).await?.0)
    }

    pub(crate) async fn open_among(&self, which: Doomed) -> Result<Vec<MatchId>> {
        let open: Vec<(MatchId,)> = which.select("id", "AND finished_at IS NULL").all(self.read()).await?;
        Ok(open.into_iter().map(|(id,)| id).collect())
    }

    /// Returns how many there were.
    pub(crate) async fn delete_matches(&self, which: Doomed) -> Result<i64> {
        let (mut count, mut after) = (0, MatchId(0));
        loop {
            let find = which.select("id", "AND id > $2 ORDER BY id LIMIT $3").bind(after).bind(BATCH);
            let ids = Vec::from_iter(find.all(self.read()).await?.into_iter().map(|(id,): (MatchId,)| id));
            let Some(&last) = ids.last() else { return Ok(count) };
            let ((listed, values), mut tx) = (self.listed(&ids), self.begin().await?);
            for (table, column) in [("changes", "match_id"), ("progress", "match_id"), ("matches", "id")] {
                let delete = sql(format!("DELETE FROM {table} WHERE {column} IN ({listed})"));
                delete.bind(values.as_str()).slow().run(&mut tx).await?;
            }
            sql("UPDATE site SET deleted_match_id = $1 WHERE deleted_match_id < $1")
                .bind(last)
                .run(&mut tx)
                .await?;
            tx.commit().await?;
            (count, after) = (count + ids.len() as i64, last);
        }
    }
}

impl Tx {
    /// It has no matches left. Its audit records stay, for administrators.
    pub(crate) async fn delete_tournament(&mut self, id: TournamentId) -> Result<()> {
        sql("UPDATE audit SET tournament_id = NULL WHERE tournament_id = $1")
            .bind(id)
            .run(&mut *self)
            .await?;
        for table in ["frozen_standings", "entrants", "tournament_challenges"] {
            sql(format!("DELETE FROM {table} WHERE tournament_id = $1")).bind(id).run(&mut *self).await?;
        }
        sql("DELETE FROM tournaments WHERE id = $1").bind(id).run(self).await.map(drop)
    }

    /// It has no matches left, and is in no tournament.
    pub(crate) async fn delete_challenge(&mut self, id: ChallengeId) -> Result<()> {
        for table in ["milestones", "entries"] {
            sql(format!("DELETE FROM {table} WHERE challenge_id = $1"))
                .bind(id)
                .slow()
                .run(&mut *self)
                .await?;
        }
        sql("DELETE FROM challenges WHERE id = $1").bind(id).run(self).await.map(drop)
    }
}
