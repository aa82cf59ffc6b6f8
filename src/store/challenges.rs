//! Challenges.

use super::database::id;
use super::{PlayerId, Result, Store, TournamentId, Tx, sql};

/// A page stops early once its specs pass this size.
const PAGE_BYTES: usize = 4 << 20;
const SELECT: &str = "SELECT c.id, c.slug, c.name, c.description, c.spec, c.min_offline, c.chance, c.bound, \
    c.best_score, c.solve_at, c.created_by, p.name AS organiser, c.created_at \
    FROM challenges c LEFT JOIN players p ON p.id = c.created_by";

id! {
    /// A challenge's number.
    ChallengeId
}

#[derive(Clone, sqlx::FromRow)]
pub(crate) struct Challenge {
    pub id: ChallengeId,
    pub slug: String,
    pub name: String,
    pub description: String,
    pub spec: String,
    pub min_offline: i64,
    /// Whether coins or draws have a part in a score.
    pub chance: bool,
    pub bound: Option<f64>,
    pub best_score: Option<f64>,
    /// From when a node may run the solver; `None` once one has.
    pub solve_at: Option<i64>,
    pub created_by: Option<PlayerId>,
    pub organiser: Option<String>,
    pub created_at: i64,
}

impl Tx {
    /// Adds a challenge, unless its slug is taken.
    pub(crate) async fn add_challenge(&mut self, challenge: &Challenge) -> Result<bool> {
        let added = sql(
            "INSERT INTO challenges (slug, name, description, spec, min_offline, chance, bound, solve_at, created_by, \
             created_at) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10) ON CONFLICT (slug) DO NOTHING",
        )
        .bind(challenge.slug.as_str())
        .bind(challenge.name.as_str())
        .bind(challenge.description.as_str())
        .bind(challenge.spec.as_str())
        .bind(challenge.min_offline)
        .bind(challenge.chance)
        .bind(challenge.bound)
        .bind(challenge.solve_at)
        .bind(challenge.created_by)
        .bind(challenge.created_at);
        Ok(added.run(self).await? == 1)
    }

    pub(crate) async fn reword_challenge(
        &mut self,
        id: ChallengeId,
        name: Option<&str>,
        description: Option<&str>,
    ) -> Result<()> {
        sql("UPDATE challenges SET name = COALESCE($2, name), description = COALESCE($3, description) WHERE id = $1")
            .bind(id)
            .bind(name)
            .bind(description)
            .run(self)
            .await
            .map(drop)
    }
}

impl Store {
    pub(crate) async fn challenge(&self, slug: &str) -> Result<Option<Challenge>> {
        sql(format!("{SELECT} WHERE c.slug = $1")).bind(slug).optional(self.read()).await
    }

    /// Up to `limit` challenges, oldest first, and whether more may follow.
    pub(crate) async fn challenges(&self, after: i64, limit: usize) -> Result<(Vec<Challenge>, bool)> {
        let size = |challenge: &Challenge| challenge.spec.len();
        let list = sql(format!("{SELECT} WHERE c.id > $1 ORDER BY c.id LIMIT $2"));
        let mut rows =
            list.bind(after).bind(limit as i64 + 1).all_within(self.read(), PAGE_BYTES, size).await?;
        let more = rows.len() > limit || rows.iter().map(size).sum::<usize>() > PAGE_BYTES;
        rows.truncate(limit);
        Ok((rows, more))
    }

    /// A tournament's challenges, in its order.
    pub(crate) async fn programme(&self, tournament: TournamentId) -> Result<Vec<Round>> {
        sql("SELECT c.id, c.slug, c.chance FROM tournament_challenges t JOIN challenges c ON c.id = t.challenge_id \
             WHERE t.tournament_id = $1 ORDER BY t.place")
        .bind(tournament)
        .all(self.read())
        .await
    }

    pub(crate) async fn shipped_slugs(&self) -> Result<Vec<(String,)>> {
        sql("SELECT slug FROM challenges WHERE created_by IS NULL").all(self.read()).await
    }

    /// Takes the right to solve a challenge until `until`, unless another node has it at `now`.
    pub(crate) async fn claim_solving(&self, id: ChallengeId, now: i64, until: i64) -> Result<bool> {
        let claim = sql("UPDATE challenges SET solve_at = $3 WHERE id = $1 AND solve_at <= $2");
        Ok(claim.bind(id).bind(now).bind(until).run(self.write()).await? == 1)
    }

    pub(crate) async fn set_best_score(&self, id: ChallengeId, best: Option<f64>) -> Result<()> {
        let update = sql("UPDATE challenges SET best_score = $2, solve_at = NULL WHERE id = $1");
        update.bind(id).bind(best).run(self.write()).await.map(drop)
    }
}

/// A challenge as part of a tournament.
#[derive(Clone, sqlx::FromRow)]
pub(crate) struct Round {
    pub id: ChallengeId,
    pub slug: String,
    pub chance: bool,
}
