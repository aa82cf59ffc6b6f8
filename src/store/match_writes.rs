//! The rows of `matches` and `progress`, which are written when a match starts or ends.

use std::sync::Arc;

use super::failure::damaged;
use super::{Change, MatchId, On, PlayerId, Record, Result, Tx, sql};

/// A client's name for one request to create a match, and the hash of that request.
#[derive(Clone)]
pub(crate) struct IdempotencyKey {
    pub key: String,
    pub request_hash: String,
}

impl On<'_> {
    /// The match that `player` created with this key, and the hash of the request that did.
    pub(crate) async fn match_with_key(
        self,
        player: PlayerId,
        key: &str,
    ) -> Result<Option<(MatchId, String)>> {
        let find = sql("SELECT id, request_hash FROM matches WHERE created_by = $1 AND idempotency_key = $2");
        find.bind(player).bind(key).optional(self).await
    }

    /// How many of the matches that `player` created are not over.
    pub(crate) async fn open_matches(self, player: PlayerId) -> Result<i64> {
        let count = sql("SELECT COUNT(*) FROM matches WHERE created_by = $1 AND finished_at IS NULL");
        Ok(count.bind(player).one::<(i64,)>(self).await?.0)
    }
}

impl Tx {
    /// Stores a new match with its first change, and gives it its id.
    pub(crate) async fn add_match(
        &mut self,
        change: &mut Change,
        key: Option<&IdempotencyKey>,
    ) -> Result<MatchId> {
        let header = &change.record.header;
        // SQLite would reuse the number of a deleted match, and old links would then lead to the new one.
        let number = match self {
            Self::Sqlite(..) => {
                "(SELECT MAX(deleted_match_id, COALESCE((SELECT MAX(id) FROM matches), 0)) + 1 FROM site)"
            }
            Self::Postgres(..) => "DEFAULT",
        };
        let (id,) = sql(format!(
            "INSERT INTO matches (id, status, created_by, player_id, algorithm_player_id, invited_id, game, \
             algorithm, model, seed, withheld, bound, increment_ms, created_at, house, spec, challenge_id, \
             tournament_id, version, attempt, closes_at, idempotency_key, request_hash, practice, move_ms) \
             VALUES ({number}, $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, \
             $22, $23, $24) RETURNING id",
        ))
        .bind(header.status)
        .bind(header.created_by)
        .bind(header.player_id)
        .bind(header.algorithm_player_id)
        .bind(header.invited_id)
        .bind(header.game.as_str())
        .bind(header.algorithm.as_str())
        .bind(header.model.as_str())
        .bind(header.seed.as_str())
        .bind(header.withheld)
        .bind(header.bound)
        .bind(header.increment_ms)
        .bind(header.created_at)
        .bind(header.house.as_deref())
        .bind(header.spec.as_str())
        .bind(header.ranked.challenge_id)
        .bind(header.ranked.tournament_id)
        .bind(header.ranked.version.as_deref())
        .bind(header.ranked.attempt)
        .bind(header.ranked.closes_at.filter(|_| header.ranked.tournament_id.is_none()))
        .bind(key.map(|key| key.key.as_str()))
        .bind(key.map(|key| key.request_hash.as_str()))
        .bind(header.ranked.practice)
        .bind(header.ranked.move_ms)
        .one::<(MatchId,)>(&mut *self)
        .await?;
        Arc::make_mut(&mut change.record.header).id = id;
        self.put_progress(&change.record).await?;
        change.new_header = change.record.header.is_over();
        if !self.append(change).await? {
            return Err(damaged(format!("the new match {id} has a history already")));
        }
        Ok(id)
    }

    /// Rankings read a match's final totals from this row.
    async fn put_progress(&mut self, record: &Record) -> Result<()> {
        let columns = "revision, step, served, online, offline, adversary, work_us, bytes, touched, deadline, \
            adversary_ms, algorithm_ms, closed, algorithm_to_move";
        let set: Vec<_> = columns.split(", ").map(|column| format!("{column} = excluded.{column}")).collect();
        let put = sql(format!(
            "INSERT INTO progress (match_id, {columns}) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, \
             $13, $14, $15) ON CONFLICT (match_id) DO UPDATE SET {}",
            set.join(", ")
        ));
        let progress = &record.progress;
        let put =
            put.bind(record.header.id).bind(progress.head.revision).bind(progress.step).bind(progress.served);
        let put = put.bind(progress.online).bind(progress.offline).bind(progress.adversary);
        let put =
            put.bind(progress.work_us).bind(progress.bytes).bind(progress.touched).bind(progress.deadline);
        let put = put.bind(progress.adversary_ms).bind(progress.algorithm_ms);
        put.bind(progress.closed).bind(progress.algorithm_to_move).run(self).await.map(drop)
    }

    /// Writes what changes when a match starts or ends.
    pub(super) async fn update_match(&mut self, record: &Record) -> Result<()> {
        self.put_progress(record).await?;
        let header = &*record.header;
        sql("UPDATE matches SET status = $2, ending = $3, forfeited_by = $4, player_id = $5, \
             algorithm_player_id = $6, finished_at = $7, state = $8, adversary_state = $9, expected = $10 \
             WHERE id = $1")
        .bind(header.id)
        .bind(header.status)
        .bind(header.ending)
        .bind(header.forfeited_by)
        .bind(header.player_id)
        .bind(header.algorithm_player_id)
        .bind(header.finished_at)
        .bind(header.state.as_deref())
        .bind(header.adversary_state.as_deref())
        .bind(header.ranked.expected)
        .run(&mut *self)
        .await?;
        if header.is_over() { self.count_result(header).await } else { Ok(()) }
    }
}
