//! Finding and listing matches.

use std::sync::Arc;

use super::failure::damaged;
use super::record::newest;
use super::{
    ChallengeId, Header, MatchId, PlayerId, Progress, Record, Result, Status, Store, TournamentId, Uptime,
    sql, wall_clock,
};

/// A page stops early once its specs pass this size.
const PAGE_BYTES: usize = 4 << 20;

const COLUMNS: &str = "m.id, m.status, m.ending, m.forfeited_by, m.created_by, m.player_id, m.algorithm_player_id, \
    m.invited_id, m.game, m.algorithm, m.model, m.seed, m.withheld, m.bound, m.increment_ms, m.created_at, \
    m.finished_at, m.house, m.spec, a.name AS player, b.name AS algorithm_player, p.step, p.served, \
    p.online, p.offline, p.adversary, p.work_us, p.bytes, p.touched, p.deadline, p.adversary_ms, \
    p.algorithm_ms, p.closed, p.algorithm_to_move, m.challenge_id, c.slug AS challenge, c.min_offline, \
    m.tournament_id, t.slug AS tournament, m.version, m.attempt, \
    COALESCE(m.closes_at, CASE WHEN x.ends_at > t.ends_at THEN x.ends_at ELSE t.ends_at END) AS closes_at, \
    CASE WHEN t.private THEN t.created_by END AS private_to, \
    m.voided, c.track, c.scoring, c.created_by AS challenge_owner, m.practice, m.move_ms, m.expected";
const TABLES: &str = "matches m JOIN progress p ON p.match_id = m.id \
    LEFT JOIN players a ON a.id = m.player_id LEFT JOIN players b ON b.id = m.algorithm_player_id \
    LEFT JOIN challenges c ON c.id = m.challenge_id LEFT JOIN tournaments t ON t.id = m.tournament_id \
    LEFT JOIN entrants x ON x.tournament_id = m.tournament_id AND x.player_id = m.created_by";

#[derive(sqlx::FromRow)]
struct Joined {
    #[sqlx(flatten)]
    header: Header,
    /// As of the match's start or end. It stands only for a match that has lost all its history.
    #[sqlx(flatten)]
    progress: Progress,
    head_stamp: Option<i64>,
    head_progress: Option<Vec<u8>>,
}

impl Joined {
    fn columns() -> String {
        format!("{COLUMNS}, {} AS head_stamp, {} AS head_progress", newest("stamp"), newest("progress"))
    }

    fn into_record(self) -> Result<Record> {
        let broken = || damaged(format!("the progress of match {} cannot be read", self.header.id));
        let progress = match self.head_stamp.zip(self.head_progress) {
            Some((stamp, bytes)) => Progress::decode(stamp, &bytes).ok_or_else(broken)?,
            None => self.progress,
        };
        Ok(Record { header: Arc::new(self.header), progress })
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
    /// Leaves out the matches that are closed to this player, or to a stranger.
    pub open_to: Option<Option<PlayerId>>,
    pub before: Option<i64>,
}

impl Store {
    pub(crate) async fn record(&self, id: MatchId) -> Result<Option<Record>> {
        let find = sql(format!(
            "SELECT {}, m.state, m.adversary_state FROM {TABLES} WHERE m.id = $1",
            Joined::columns()
        ));
        find.bind(id).optional::<Joined>(self.read()).await?.map(Joined::into_record).transpose()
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
        if let Some(viewer) = filter.open_to {
            let viewer = query.placeholder(viewer.unwrap_or(PlayerId(0)));
            tests.push(format!(
                "(NOT practice OR created_by = {viewer}) AND (tournament_id IS NULL \
                 OR EXISTS (SELECT 1 FROM tournaments t WHERE t.id = matches.tournament_id AND {}))",
                super::tournaments::open_to(&viewer)
            ));
        }
        if let Some(viewer) = filter.unfrozen_for {
            tests.push(format!(
                "(tournament_id IS NULL OR NOT EXISTS (SELECT 1 FROM tournaments t WHERE t.id = tournament_id \
                 AND t.freeze_at <= finished_at AND (t.ends_at > {0} OR t.extended_to > {0}) \
                 AND {1} NOT IN (t.created_by, matches.created_by, COALESCE(algorithm_player_id, player_id))))",
                query.placeholder(wall_clock()),
                query.placeholder(viewer.unwrap_or(PlayerId(0)))
            ));
        }
        let (tests, most) = (tests.join(" AND "), query.placeholder(limit as i64 + 1));
        let latest = |seat: &str| {
            format!(
                "SELECT id FROM (SELECT id FROM matches WHERE {tests}{seat} ORDER BY id DESC LIMIT {most}) AS newest"
            )
        };
        // One index walk a seat; an OR would sort the player's whole history.
        let ids = match filter.player.map(|player| query.placeholder(player)) {
            Some(player) => ["player_id", "algorithm_player_id"]
                .map(|seat| latest(&format!(" AND {seat} = {player}")))
                .join(" UNION "),
            None => latest(""),
        };
        let size = |row: &Joined| row.header.spec.len();
        let mut rows = query
            .append(&format!(
                "SELECT {}, CAST(NULL AS TEXT) AS state, CAST(NULL AS TEXT) AS adversary_state \
                 FROM {TABLES} WHERE m.id IN ({ids}) ORDER BY m.id DESC LIMIT {most}",
                Joined::columns()
            ))
            .slow()
            .all_within(self.read(), PAGE_BYTES, size)
            .await?;
        let more = rows.len() > limit || rows.iter().map(size).sum::<usize>() > PAGE_BYTES;
        rows.truncate(limit);
        Ok((rows.into_iter().map(Joined::into_record).collect::<Result<_>>()?, more))
    }

    /// Matches whose running clock ran out before `now`.
    pub(crate) async fn timed_out(&self, now: Uptime) -> Result<Vec<(MatchId,)>> {
        let find = sql("SELECT match_id FROM progress WHERE deadline < $1 ORDER BY deadline LIMIT 1000");
        find.bind(now).all(self.read()).await
    }

    /// Open matches with no clock running and no commit since `since`.
    pub(crate) async fn idle(&self, since: Uptime) -> Result<Vec<(MatchId,)>> {
        // The row of `progress` tells only which started long ago.
        let old = sql(format!(
            "SELECT m.id, {} FROM matches m JOIN progress p ON p.match_id = m.id \
             WHERE m.status IN ('waiting', 'live') AND p.deadline IS NULL AND p.touched < $1",
            newest("progress")
        ));
        let old: Vec<(MatchId, Option<Vec<u8>>)> = old.bind(since).slow().all(self.read()).await?;
        let idle = |head: &[u8]| Progress::decode(0, head).is_some_and(|progress| progress.touched < since);
        Ok(old
            .into_iter()
            .filter(|(_, head)| head.as_deref().is_none_or(idle))
            .map(|(id, _)| (id,))
            .collect())
    }
}
