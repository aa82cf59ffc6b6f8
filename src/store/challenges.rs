//! Challenges.

use super::{ChallengeId, PlayerId, Result, Rule, Scoring, Store, TournamentId, Track, Tx, WallTime, sql};

/// A page stops early once its specs pass this size.
const PAGE_BYTES: usize = 4 << 20;
const SELECT: &str = "SELECT c.id, c.slug, c.name, c.description, c.spec, c.min_offline, c.chance, c.bound, \
    c.best_score, c.solve_at, c.created_by, p.name AS organiser, c.created_at, c.track, c.scoring, c.series, \
    c.house, c.draw, c.clock, c.baselines, c.archived, c.draft \
    FROM challenges c LEFT JOIN players p ON p.id = c.created_by";

/// The migrations explain the fields.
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
    pub solve_at: Option<WallTime>,
    pub created_by: Option<PlayerId>,
    pub organiser: Option<String>,
    pub created_at: WallTime,
    pub track: Track,
    pub scoring: Scoring,
    pub series: Option<i64>,
    pub house: Option<String>,
    pub draw: String,
    pub clock: Option<String>,
    pub baselines: Option<String>,
    pub archived: bool,
    pub draft: bool,
}

impl Challenge {
    pub(crate) fn rule(&self) -> Rule {
        Rule { track: self.track, series: self.series, min_offline: self.min_offline }
    }
}

/// Which challenges to list.
#[derive(Clone, Copy)]
pub(crate) struct ChallengeFilter {
    pub track: Option<Track>,
    /// Leaves out the drafts that are not this player's, or all for a stranger.
    pub open_to: Option<Option<PlayerId>>,
    /// Whether to take in those that are archived.
    pub archived: bool,
}

impl Tx {
    /// Adds a challenge, unless its slug is taken.
    pub(crate) async fn add_challenge(&mut self, challenge: &Challenge) -> Result<bool> {
        let added = sql(
            "INSERT INTO challenges (slug, name, description, spec, min_offline, chance, bound, solve_at, created_by, \
             created_at, track, scoring, series, house, draw, clock, archived, draft) \
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18) \
             ON CONFLICT (slug) DO NOTHING",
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
        .bind(challenge.created_at).bind(challenge.track).bind(challenge.scoring).bind(challenge.series).bind(challenge.house.as_deref()).bind(challenge.draw.as_str()).bind(challenge.clock.as_deref()).bind(challenge.archived).bind(challenge.draft);
        Ok(added.run(self).await? == 1)
    }

    /// Writes what an organiser can change.
    pub(crate) async fn update_challenge(&mut self, challenge: &Challenge) -> Result<()> {
        sql("UPDATE challenges SET name = $2, description = $3, archived = $4, draft = $5 WHERE id = $1")
            .bind(challenge.id)
            .bind(challenge.name.as_str())
            .bind(challenge.description.as_str())
            .bind(challenge.archived)
            .bind(challenge.draft)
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
    pub(crate) async fn challenges(
        &self,
        filter: ChallengeFilter,
        after: i64,
        limit: usize,
    ) -> Result<(Vec<Challenge>, bool)> {
        let size = |challenge: &Challenge| challenge.spec.len();
        let list = sql(format!(
            "{SELECT} WHERE ($1 IS NULL OR c.track = $1) AND ($2 OR NOT c.archived) \
             AND ($3 IS NULL OR NOT c.draft OR c.created_by = $3) AND c.id > $4 ORDER BY c.id LIMIT $5"
        ));
        let list = list
            .bind(filter.track)
            .bind(filter.archived)
            .bind(filter.open_to.map(|viewer| viewer.unwrap_or(PlayerId(0))));
        let mut rows =
            list.bind(after).bind(limit as i64 + 1).all_within(self.read(), PAGE_BYTES, size).await?;
        let more = rows.len() > limit || rows.iter().map(size).sum::<usize>() > PAGE_BYTES;
        rows.truncate(limit);
        Ok((rows, more))
    }

    /// A tournament's challenges, in its order.
    pub(crate) async fn programme(&self, tournament: TournamentId) -> Result<Vec<Round>> {
        sql("SELECT c.id, c.slug, c.chance, c.track, c.scoring FROM tournament_challenges t \
             JOIN challenges c ON c.id = t.challenge_id WHERE t.tournament_id = $1 ORDER BY t.place")
        .bind(tournament)
        .all(self.read())
        .await
    }

    /// Whether a tournament has the challenge, or had it and has matches on it.
    pub(crate) async fn is_in_tournament(&self, id: ChallengeId) -> Result<bool> {
        let find = sql("SELECT EXISTS (SELECT 1 FROM tournament_challenges WHERE challenge_id = $1) \
             OR EXISTS (SELECT 1 FROM matches WHERE challenge_id = $1 AND tournament_id IS NOT NULL)");
        Ok(find.bind(id).slow().one::<(bool,)>(self.read()).await?.0)
    }

    pub(crate) async fn shipped_slugs(&self) -> Result<Vec<(String,)>> {
        sql("SELECT slug FROM challenges WHERE created_by IS NULL").all(self.read()).await
    }

    /// Those that an older release made, and whose leaderboards have yet to be made anew.
    pub(crate) async fn outdated_challenges(&self) -> Result<Vec<Challenge>> {
        sql(format!("{SELECT} WHERE c.outdated ORDER BY c.id")).all(self.read()).await
    }

    pub(crate) async fn set_scoring(&self, challenge: &Challenge, outdated: bool) -> Result<()> {
        let update =
            sql("UPDATE challenges SET scoring = $2, series = $3, outdated = $4 WHERE id = $1 AND outdated");
        let update = update.bind(challenge.id).bind(challenge.scoring).bind(challenge.series);
        update.bind(outdated).run(self.write()).await.map(drop)
    }

    /// With none, they will be measured again.
    pub(crate) async fn set_baselines(&self, id: ChallengeId, baselines: Option<&str>) -> Result<()> {
        let update = sql("UPDATE challenges SET baselines = $2 WHERE id = $1");
        update.bind(id).bind(baselines).run(self.write()).await.map(drop)
    }

    /// Takes the right to solve a challenge until `until`, unless another node has it at `now`.
    pub(crate) async fn claim_solving(
        &self,
        id: ChallengeId,
        now: WallTime,
        until: WallTime,
    ) -> Result<bool> {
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
    pub track: Track,
    pub scoring: Scoring,
}
