//! Creating, finding and listing matches.

use std::sync::Arc;

use super::{
    ChallengeId, Change, Header, MatchId, PlayerId, Progress, Record, Result, Status, Store, TournamentId,
    Tx, sql, wall_clock,
};

/// A page stops early once its specs pass this size.
const PAGE_BYTES: usize = 4 << 20;

const COLUMNS: &str = "m.id, m.status, m.ending, m.forfeited_by, m.created_by, m.player_id, m.algorithm_player_id, \
    m.invited_id, m.game, m.algorithm, m.model, m.seed, m.withheld, m.bound, m.increment_ms, m.created_at, \
    m.finished_at, m.house, m.spec, a.name AS player, b.name AS algorithm_player, p.revision, p.step, p.served, \
    p.online, p.offline, p.adversary, p.work_us, p.bytes, p.touched, p.deadline, p.adversary_ms, \
    p.algorithm_ms, p.closed, p.algorithm_to_move, m.challenge_id, c.slug AS challenge, c.min_offline, \
    m.tournament_id, t.slug AS tournament, m.version, m.attempt, COALESCE(m.closes_at, t.ends_at) AS closes_at, \
    m.voided";
const TABLES: &str = "matches m JOIN progress p ON p.match_id = m.id \
    LEFT JOIN players a ON a.id = m.player_id LEFT JOIN players b ON b.id = m.algorithm_player_id \
    LEFT JOIN challenges c ON c.id = m.challenge_id LEFT JOIN tournaments t ON t.id = m.tournament_id";

#[derive(sqlx::FromRow)]
struct Joined {
    #[sqlx(flatten)]
    header: Header,
    #[sqlx(flatten)]
    progress: Progress,
}

impl From<Joined> for Record {
    fn from(row: Joined) -> Self {
        Self { header: Arc::new(row.header), progress: row.progress }
    }
}

/// Which matches to list.
#[derive(Default)]
pub(crate) struct MatchFilter {
    /// In either seat.
    pub player: Option<PlayerId>,
    pub status: Option<Status>,
    pub game: Option<String>,
    pub algorithm: Option<String>,
    pub challenge: Option<ChallengeId>,
    pub tournament: Option<TournamentId>,
    /// Leaves out the matches whose endings a scoreboard freeze hides from this player, or from a stranger.
    pub unfrozen_for: Option<Option<PlayerId>>,
    pub before: Option<i64>,
}

impl Tx {
    /// Stores a new match with its first change, and gives it its id.
    pub(crate) async fn add_match(&mut self, change: &mut Change) -> Result<MatchId> {
        let header = &change.record.header;
        let (id,) = sql(
            "INSERT INTO matches (status, created_by, player_id, algorithm_player_id, invited_id, game, \
             algorithm, model, seed, withheld, bound, increment_ms, created_at, house, spec, challenge_id, \
             tournament_id, version, attempt, closes_at) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, \
             $12, $13, $14, $15, $16, $17, $18, $19, $20) RETURNING id",
        )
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
        .one::<(MatchId,)>(&mut *self)
        .await?;
        sql("INSERT INTO progress (match_id, revision, step, served, online, offline, work_us, bytes, touched, \
             closed, algorithm_to_move) VALUES ($1, 0, 0, 0, 0, 0, 0, 0, 0, FALSE, FALSE)")
        .bind(id)
        .run(&mut *self)
        .await?;
        Arc::make_mut(&mut change.record.header).id = id;
        change.new_header = change.record.header.is_over();
        self.apply(change).await?;
        Ok(id)
    }

    /// Writes the columns of a header that change when its match starts or ends.
    pub(super) async fn update_header(&mut self, header: &Header) -> Result<()> {
        sql("UPDATE matches SET status = $2, ending = $3, forfeited_by = $4, player_id = $5, \
             algorithm_player_id = $6, finished_at = $7, state = $8, adversary_state = $9 WHERE id = $1")
        .bind(header.id)
        .bind(header.status)
        .bind(header.ending)
        .bind(header.forfeited_by)
        .bind(header.player_id)
        .bind(header.algorithm_player_id)
        .bind(header.finished_at)
        .bind(header.state.as_deref())
        .bind(header.adversary_state.as_deref())
        .run(&mut *self)
        .await?;
        if header.is_over() { self.count_result(header).await } else { Ok(()) }
    }
}

impl Store {
    pub(crate) async fn record(&self, id: MatchId) -> Result<Option<Record>> {
        let find = sql(format!("SELECT {COLUMNS}, m.state, m.adversary_state FROM {TABLES} WHERE m.id = $1"));
        Ok(find.bind(id).optional::<Joined>(self.read()).await?.map(Record::from))
    }

    /// Up to `limit` matches, newest first and without their positions, and whether more may follow.
    pub(crate) async fn records(&self, filter: &MatchFilter, limit: usize) -> Result<(Vec<Record>, bool)> {
        let mut query = sql("");
        let mut tests = vec![format!("id < {}", query.placeholder(filter.before.unwrap_or(i64::MAX)))];
        for (column, value) in [
            ("status", filter.status.map(Status::word)),
            ("game", filter.game.as_deref()),
            ("algorithm", filter.algorithm.as_deref()),
        ] {
            tests.extend(value.map(|value| format!("{column} = {}", query.placeholder(value))));
        }
        // With a player, `+ 0` makes the database walk that player's history and not everyone's.
        let is = if filter.player.is_some() { "+ 0 =" } else { "=" };
        tests.extend(filter.challenge.map(|id| format!("challenge_id {is} {}", query.placeholder(id))));
        tests.extend(filter.tournament.map(|id| format!("tournament_id {is} {}", query.placeholder(id))));
        if let Some(viewer) = filter.unfrozen_for {
            tests.push(format!(
                "(tournament_id IS NULL OR NOT EXISTS (SELECT 1 FROM tournaments t WHERE t.id = tournament_id \
                 AND t.freeze_at <= finished_at AND t.ends_at > {} \
                 AND {} NOT IN (t.created_by, player_id, COALESCE(algorithm_player_id, player_id))))",
                query.placeholder(wall_clock()),
                query.placeholder(viewer.unwrap_or(PlayerId(0)))
            ));
        }
        let (tests, most) = (tests.join(" AND "), query.placeholder(limit as i64 + 1));
        let newest = |seat: &str| {
            format!(
                "SELECT id FROM (SELECT id FROM matches WHERE {tests}{seat} ORDER BY id DESC LIMIT {most}) AS newest"
            )
        };
        // One index walk a seat; an OR would sort the player's whole history.
        let ids = match filter.player.map(|player| query.placeholder(player)) {
            Some(player) => ["player_id", "algorithm_player_id"]
                .map(|seat| newest(&format!(" AND {seat} = {player}")))
                .join(" UNION "),
            None => newest(""),
        };
        let size = |row: &Joined| row.header.spec.len();
        let mut rows = query
            .append(&format!(
                "SELECT {COLUMNS}, CAST(NULL AS TEXT) AS state, CAST(NULL AS TEXT) AS adversary_state \
                 FROM {TABLES} WHERE m.id IN ({ids}) ORDER BY m.id DESC LIMIT {most}"
            ))
            .all_within(self.read(), PAGE_BYTES, size)
            .await?;
        let more = rows.len() > limit || rows.iter().map(size).sum::<usize>() > PAGE_BYTES;
        rows.truncate(limit);
        Ok((rows.into_iter().map(Record::from).collect(), more))
    }

    /// How many of the matches that `player` created are not over.
    pub(crate) async fn open_matches(&self, player: PlayerId) -> Result<i64> {
        let count = sql("SELECT COUNT(*) FROM matches WHERE created_by = $1 AND finished_at IS NULL");
        Ok(count.bind(player).one::<(i64,)>(self.read()).await?.0)
    }

    /// Matches whose running clock ran out before the uptime `now`.
    pub(crate) async fn timed_out(&self, now: i64) -> Result<Vec<(MatchId,)>> {
        let find = sql("SELECT match_id FROM progress WHERE deadline < $1 ORDER BY deadline LIMIT 1000");
        find.bind(now).all(self.read()).await
    }

    /// Open matches with no clock running and no commit since the uptime `since`.
    pub(crate) async fn idle(&self, since: i64) -> Result<Vec<(MatchId,)>> {
        sql("SELECT m.id FROM matches m JOIN progress p ON p.match_id = m.id \
             WHERE m.status IN ('waiting', 'live') AND p.deadline IS NULL AND p.touched < $1 LIMIT 10000")
        .bind(since)
        .all(self.read())
        .await
    }
}
