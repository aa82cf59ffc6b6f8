//! Keeping leaderboards up. An entry changes only under its player's lock, together with the match
//! that changes it.

use super::database::Sql;
use super::tally::{Outcome, Rule};
use super::{
    Challenge, ChallengeId, Header, MatchId, PlayerId, Result, Store, Tally, Tx, WallTime, sql, wall_clock,
};
use crate::games::Cost;

pub(super) const TALLY: &str =
    "matches, unfinished, failed, sum_x, sum_d, max_d, provisional, score, match_id, reached_at";
const OUTCOMES: &str = "SELECT m.id, COALESCE(m.expected, p.online) AS online, p.offline, p.adversary, \
    (m.house IS NOT NULL AND m.status <> 'finished') AS failed, m.finished_at \
    FROM matches m JOIN progress p ON p.match_id = m.id";

#[derive(Clone, Copy)]
struct Key<'a> {
    challenge: ChallengeId,
    player: PlayerId,
    version: &'a str,
}

impl<'a> Key<'a> {
    fn new(challenge: ChallengeId, rule: Rule, player: PlayerId, version: &'a str) -> Self {
        Self { challenge, player, version: if rule.series.is_some() { version } else { "" } }
    }

    fn bound(self, text: String) -> Sql {
        sql(text).bind(self.challenge).bind(self.player).bind(self.version)
    }
}

impl Tx {
    /// A player's versions for a challenge and when each was made, oldest first. It locks the player.
    pub(crate) async fn versions(
        &mut self,
        challenge: ChallengeId,
        player: PlayerId,
    ) -> Result<Vec<(String, WallTime)>> {
        self.lock_player(player).await?;
        sql("SELECT version, created_at FROM entries WHERE challenge_id = $1 AND player_id = $2 ORDER BY created_at")
            .bind(challenge)
            .bind(player)
            .all(self)
            .await
    }

    /// Counts a match that is about to start.
    pub(crate) async fn open_entry(
        &mut self,
        challenge: &Challenge,
        player: PlayerId,
        version: &str,
    ) -> Result<()> {
        let key = Key::new(challenge.id, challenge.rule(), player, version);
        let mut tally = self.tally(key).await?.unwrap_or_default();
        tally.unfinished += 1;
        self.put_tally(key, challenge.rule(), tally).await
    }

    /// Counts a match that has just ended, if it is ranked.
    pub(super) async fn count_result(&mut self, header: &Header) -> Result<()> {
        let ranked = &header.ranked;
        if let Some(tournament) = ranked.tournament_id {
            return self.lock_tournament(tournament).await.map(drop);
        }
        let entry = ranked.challenge_id.zip(header.created_by).filter(|_| ranked.counts());
        let Some((challenge, player)) = entry else { return Ok(()) };
        self.lock_player(player).await?;
        let outcome = sql(format!("{OUTCOMES} WHERE m.id = $1 AND NOT m.voided")).bind(header.id);
        let Some(outcome) = outcome.optional::<Outcome>(&mut *self).await? else { return Ok(()) };
        let rule = sql("SELECT track, series, min_offline FROM challenges WHERE id = $1");
        let rule = rule.bind(challenge).one(&mut *self).await?;
        let key = Key::new(challenge, rule, player, ranked.version.as_deref().unwrap_or_default());
        let Some(mut tally) = self.tally(key).await? else { return Ok(()) };
        tally.unfinished = (tally.unfinished - 1).max(0);
        self.add_outcome(key, rule, &mut tally, outcome).await?;
        self.put_tally(key, rule, tally).await
    }

    /// Makes a player's entries for a challenge anew from their matches.
    pub(crate) async fn recount(&mut self, challenge: &Challenge, player: PlayerId) -> Result<()> {
        self.lock_player(player).await?;
        let (rule, id) = (challenge.rule(), challenge.id);
        for table in ["milestones", "entries"] {
            let clear = sql(format!("DELETE FROM {table} WHERE challenge_id = $1 AND player_id = $2"));
            clear.bind(id).bind(player).run(&mut *self).await?;
        }
        let label = if rule.series.is_some() { "m.version" } else { "CAST('' AS TEXT)" };
        let own = "m.challenge_id = $1 AND m.created_by = $2 AND m.tournament_id IS NULL AND NOT m.practice";
        let versions = sql(format!(
            "SELECT {label}, COUNT(CASE WHEN m.finished_at IS NULL AND NOT m.voided THEN 1 END), MIN(m.created_at) \
             FROM matches m WHERE {own} GROUP BY 1"
        ));
        let versions: Vec<(String, i64, WallTime)> =
            versions.bind(id).bind(player).slow().all(&mut *self).await?;
        for (version, unfinished, created_at) in versions {
            let key = Key::new(id, rule, player, &version);
            let (mut tally, mut after) =
                (Tally { unfinished, ..Tally::default() }, (WallTime(0), MatchId(0)));
            loop {
                let page = key.bound(format!(
                    "{OUTCOMES} WHERE {own} AND {label} = $3 AND (m.finished_at, m.id) > ($4, $5) \
                     AND NOT m.voided ORDER BY m.finished_at, m.id LIMIT 50000"
                ));
                let page: Vec<Outcome> = page.bind(after.0).bind(after.1).slow().all(&mut *self).await?;
                let Some(last) = page.last() else { break };
                after = (last.finished_at, last.id);
                for outcome in page {
                    self.add_outcome(key, rule, &mut tally, outcome).await?;
                }
            }
            self.put_tally_from(created_at, key, rule, tally).await?;
        }
        Ok(())
    }

    async fn add_outcome(
        &mut self,
        key: Key<'_>,
        rule: Rule,
        tally: &mut Tally,
        outcome: Outcome,
    ) -> Result<()> {
        let Some(score) = tally.add(rule, outcome) else { return Ok(()) };
        let insert = sql("INSERT INTO milestones VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING");
        let insert = insert.bind(key.challenge).bind(key.player).bind(outcome.id);
        insert.bind(score).bind(outcome.finished_at).run(self).await.map(drop)
    }

    async fn tally(&mut self, key: Key<'_>) -> Result<Option<Tally>> {
        let find = format!(
            "SELECT {TALLY} FROM entries WHERE challenge_id = $1 AND player_id = $2 AND version = $3"
        );
        key.bound(find).optional(self).await
    }

    async fn put_tally(&mut self, key: Key<'_>, rule: Rule, tally: Tally) -> Result<()> {
        self.put_tally_from(wall_clock(), key, rule, tally).await
    }

    /// `created_at` is for an entry that is new.
    async fn put_tally_from(
        &mut self,
        created_at: WallTime,
        key: Key<'_>,
        rule: Rule,
        mut tally: Tally,
    ) -> Result<()> {
        tally.rate(rule);
        let set = TALLY.split(", ").map(|column| format!("{column} = excluded.{column}"));
        let put = key.bound(format!(
            "INSERT INTO entries (challenge_id, player_id, version, created_at, {TALLY}) \
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14) \
             ON CONFLICT (challenge_id, player_id, version) DO UPDATE SET {}",
            set.collect::<Vec<_>>().join(", ")
        ));
        let put = put.bind(created_at).bind(tally.sums.matches).bind(tally.unfinished).bind(tally.failed);
        let put = put.bind(tally.sums.sum_x).bind(tally.sums.sum_d).bind(tally.sums.max_d);
        let put = put.bind(tally.provisional).bind(tally.score);
        put.bind(tally.match_id).bind(tally.reached_at).run(self).await.map(drop)
    }
}

impl Store {
    /// The next players after `after` who have played a challenge.
    pub(crate) async fn challengers(
        &self,
        challenge: ChallengeId,
        after: PlayerId,
    ) -> Result<Vec<(PlayerId,)>> {
        sql("SELECT DISTINCT created_by FROM matches WHERE challenge_id = $1 AND created_by > $2 \
             ORDER BY created_by LIMIT 20")
        .bind(challenge)
        .bind(after)
        .all(self.read())
        .await
    }

    /// A player's matches against a challenge's own algorithm that ended before expected costs were kept.
    pub(crate) async fn lacking_expected(
        &self,
        challenge: ChallengeId,
        player: PlayerId,
    ) -> Result<Vec<(MatchId,)>> {
        sql("SELECT id FROM matches WHERE challenge_id = $1 AND created_by = $2 AND expected IS NULL \
             AND finished_at IS NOT NULL AND algorithm_player_id IS NULL \
             AND NOT EXISTS (SELECT 1 FROM tournaments t WHERE t.id = tournament_id AND t.old_scoring)")
        .bind(challenge)
        .bind(player)
        .slow()
        .all(self.read())
        .await
    }

    pub(crate) async fn set_expected(&self, header: &Header, expected: Cost) -> Result<()> {
        let mut tx = self.begin().await?;
        sql("UPDATE matches SET expected = $2 WHERE id = $1")
            .bind(header.id)
            .bind(expected)
            .run(&mut tx)
            .await?;
        if let Some(tournament) = header.ranked.tournament_id {
            tx.lock_tournament(tournament).await?;
        }
        tx.commit().await
    }
}
