//! Leaderboards. An entry changes only under its player's lock, together with the match that changes it.

use super::tally::{Outcome, Rule};
use super::{Challenge, ChallengeId, Header, PlayerId, Result, Store, Tally, Tx, sql, wall_clock};

const TALLY: &str = "ordinal, matches, unfinished, sum_x, sum_d, sum_xx, sum_xd, sum_dd, max_d, provisional, \
    score, match_id, reached_at";
const ORDER: &str = "provisional, score DESC, reached_at, match_id";
const OUTCOMES: &str = "SELECT m.id, p.online, p.offline, p.adversary, m.finished_at \
    FROM matches m JOIN progress p ON p.match_id = m.id";

/// One row of a leaderboard.
#[derive(sqlx::FromRow)]
pub(crate) struct Entry {
    pub player: String,
    pub version: String,
    #[sqlx(flatten)]
    pub tally: Tally,
}

#[derive(Clone, Copy)]
struct Key<'a> {
    challenge: ChallengeId,
    player: PlayerId,
    version: &'a str,
}

impl<'a> Key<'a> {
    fn new(challenge: ChallengeId, rule: Rule, player: PlayerId, version: &'a str) -> Self {
        Self { challenge, player, version: if rule.chance { version } else { "" } }
    }

    fn bound(self, text: String) -> super::database::Sql {
        sql(text).bind(self.challenge).bind(self.player).bind(self.version)
    }
}

impl Challenge {
    fn rule(&self) -> Rule {
        Rule { chance: self.chance, min_offline: self.min_offline }
    }
}

impl Tx {
    /// A player's versions for a challenge and when each was made, oldest first. It locks the player.
    pub(crate) async fn versions(
        &mut self,
        challenge: ChallengeId,
        player: PlayerId,
    ) -> Result<Vec<(String, i64)>> {
        self.lock_player(player).await?;
        sql("SELECT version, created_at FROM entries WHERE challenge_id = $1 AND player_id = $2 ORDER BY ordinal")
            .bind(challenge)
            .bind(player)
            .all(self)
            .await
    }

    /// Counts a match that is about to start. `ordinal` is for an entry that is new.
    pub(crate) async fn open_entry(
        &mut self,
        challenge: &Challenge,
        player: PlayerId,
        version: &str,
        ordinal: usize,
    ) -> Result<()> {
        let key = Key::new(challenge.id, challenge.rule(), player, version);
        let mut tally =
            self.tally(key).await?.unwrap_or(Tally { ordinal: ordinal as i64, ..Tally::default() });
        tally.unfinished += 1;
        self.put_tally(key, challenge.rule(), tally).await
    }

    /// Counts a match that has just ended, if it is ranked.
    pub(super) async fn count_result(&mut self, header: &Header) -> Result<()> {
        let ranked = &header.ranked;
        if let Some(tournament) = ranked.tournament_id {
            return self.lock_tournament(tournament).await.map(drop);
        }
        let (Some(challenge), Some(player)) = (ranked.challenge_id, header.player_id) else { return Ok(()) };
        self.lock_player(player).await?;
        let outcome = sql(format!("{OUTCOMES} WHERE m.id = $1 AND NOT m.voided")).bind(header.id);
        let Some(outcome) = outcome.optional::<Outcome>(&mut *self).await? else { return Ok(()) };
        let rule = sql("SELECT chance, min_offline FROM challenges WHERE id = $1");
        let rule = rule.bind(challenge).one(&mut *self).await?;
        let key = Key::new(challenge, rule, player, ranked.version.as_deref().unwrap_or_default());
        let Some(mut tally) = self.tally(key).await? else { return Ok(()) };
        tally.unfinished = (tally.unfinished - 1).max(0);
        tally.add(rule, outcome);
        self.put_tally(key, rule, tally).await
    }

    /// Makes a player's entries for a challenge anew from their matches.
    pub(crate) async fn recount(&mut self, challenge: &Challenge, player: PlayerId) -> Result<()> {
        self.lock_player(player).await?;
        let (rule, id) = (challenge.rule(), challenge.id);
        let label = if rule.chance { "m.version" } else { "CAST('' AS TEXT)" };
        let own = "m.challenge_id = $1 AND m.player_id = $2 AND m.tournament_id IS NULL";
        let versions = sql(format!(
            "SELECT {label}, COUNT(CASE WHEN m.finished_at IS NULL AND NOT m.voided THEN 1 END) \
             FROM matches m WHERE {own} GROUP BY 1 ORDER BY MIN(m.id)"
        ));
        let versions: Vec<(String, i64)> = versions.bind(id).bind(player).all(&mut *self).await?;
        for (ordinal, (version, unfinished)) in (1..).zip(versions) {
            let key = Key::new(id, rule, player, &version);
            let (mut tally, mut after) = (Tally { ordinal, unfinished, ..Tally::default() }, 0);
            loop {
                let page = key.bound(format!(
                    "{OUTCOMES} WHERE {own} AND {label} = $3 AND m.id > $4 AND m.finished_at IS NOT NULL \
                     AND NOT m.voided ORDER BY m.id LIMIT 10000"
                ));
                let page: Vec<Outcome> = page.bind(after).all(&mut *self).await?;
                let Some(last) = page.last() else { break };
                after = last.id.0;
                page.into_iter().for_each(|outcome| tally.add(rule, outcome));
            }
            self.put_tally(key, rule, tally).await?;
        }
        Ok(())
    }

    async fn tally(&mut self, key: Key<'_>) -> Result<Option<Tally>> {
        let find = format!(
            "SELECT {TALLY} FROM entries WHERE challenge_id = $1 AND player_id = $2 AND version = $3"
        );
        key.bound(find).optional(self).await
    }

    async fn put_tally(&mut self, key: Key<'_>, rule: Rule, mut tally: Tally) -> Result<()> {
        tally.rate(rule);
        let set = TALLY.split(", ").map(|column| format!("{column} = excluded.{column}"));
        let put = key.bound(format!(
            "INSERT INTO entries (challenge_id, player_id, version, created_at, {TALLY}) \
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17) \
             ON CONFLICT (challenge_id, player_id, version) DO UPDATE SET {}",
            set.collect::<Vec<_>>().join(", ")
        ));
        let put = put.bind(wall_clock()).bind(tally.ordinal).bind(tally.matches).bind(tally.unfinished);
        let sums = [tally.sum_x, tally.sum_d, tally.sum_xx, tally.sum_xd, tally.sum_dd, tally.max_d];
        let put = sums.into_iter().fold(put, |put, sum| put.bind(sum)).bind(tally.provisional);
        put.bind(tally.score).bind(tally.match_id).bind(tally.reached_at).run(self).await.map(drop)
    }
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
        let listed = own.iter().filter(|tally| tally.matches > 0).map(place);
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

    /// The next players after `after` who have played a challenge.
    pub(crate) async fn challengers(
        &self,
        challenge: ChallengeId,
        after: PlayerId,
    ) -> Result<Vec<(PlayerId,)>> {
        sql("SELECT DISTINCT player_id FROM matches WHERE challenge_id = $1 AND player_id > $2 \
             ORDER BY player_id LIMIT 20")
        .bind(challenge)
        .bind(after)
        .all(self.read())
        .await
    }
}
