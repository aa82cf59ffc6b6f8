//! Who is in a tournament, and who is waiting for an opponent.

use super::database::words;
use super::{On, PlayerId, Result, Seat, Store, Tournament, TournamentId, Tx, WallTime, sql, wall_clock};

const SELECT: &str = "SELECT e.player_id, p.name AS player, e.seat, e.disqualified, e.joined_at, e.ends_at \
    FROM entrants e JOIN players p ON p.id = e.player_id WHERE e.tournament_id = $1";

words! {
    /// The seats that an entrant plays.
    Seats {
        Adversary = "adversary",
        Algorithm = "algorithm",
        Both = "both",
    }
}

impl Seats {
    pub(crate) fn has(self, seat: Seat) -> bool {
        self == Self::Both || self.word() == seat.word()
    }
}

#[derive(Clone, sqlx::FromRow)]
pub(crate) struct Entrant {
    pub player_id: PlayerId,
    pub player: String,
    pub seat: Seats,
    pub disqualified: bool,
    pub joined_at: WallTime,
    /// Their extension.
    pub ends_at: Option<WallTime>,
}

impl Entrant {
    /// When play ends for them.
    pub(crate) fn end(&self, tournament: &Tournament) -> WallTime {
        tournament.ends_at.max(self.ends_at.unwrap_or_default())
    }
}

/// Two bots and a challenge that they have yet to play.
#[derive(sqlx::FromRow)]
pub(crate) struct Pairing {
    pub opponent: String,
    /// The seat of the player who asked.
    pub seat: Seat,
    pub challenge: String,
}

impl On<'_> {
    pub(crate) async fn entrant(self, tournament: TournamentId, player: PlayerId) -> Result<Option<Entrant>> {
        sql(format!("{SELECT} AND e.player_id = $2")).bind(tournament).bind(player).optional(self).await
    }
}

impl Tx {
    /// Enters a player, or changes their seats.
    pub(crate) async fn put_entrant(
        &mut self,
        tournament: TournamentId,
        player: PlayerId,
        seat: Seats,
    ) -> Result<()> {
        sql("INSERT INTO entrants (tournament_id, player_id, seat, disqualified, ready_until, joined_at) \
             VALUES ($1, $2, $3, FALSE, 0, $4) ON CONFLICT (tournament_id, player_id) DO UPDATE SET seat = $3")
        .bind(tournament)
        .bind(player)
        .bind(seat)
        .bind(wall_clock())
        .run(self)
        .await
        .map(drop)
    }

    pub(crate) async fn set_disqualified(
        &mut self,
        tournament: TournamentId,
        player: PlayerId,
        is: bool,
    ) -> Result<()> {
        let update = sql("UPDATE entrants SET disqualified = $3 WHERE tournament_id = $1 AND player_id = $2");
        update.bind(tournament).bind(player).bind(is).run(self).await.map(drop)
    }

    /// Sets one entrant's extension or, with no `player`, everyone's.
    pub(crate) async fn set_extension(
        &mut self,
        tournament: TournamentId,
        player: Option<PlayerId>,
        ends_at: Option<WallTime>,
    ) -> Result<()> {
        let update = sql(
            "UPDATE entrants SET ends_at = $3 WHERE tournament_id = $1 AND ($2 IS NULL OR player_id = $2)",
        );
        update.bind(tournament).bind(player).bind(ends_at).run(&mut *self).await?;
        let latest = sql("UPDATE tournaments SET extended_to = \
             COALESCE((SELECT MAX(e.ends_at) FROM entrants e WHERE e.tournament_id = $1), 0) WHERE id = $1");
        latest.bind(tournament).run(self).await.map(drop)
    }

    /// Takes a player off the waiting list.
    pub(crate) async fn call_up(&mut self, tournament: TournamentId, player: PlayerId) -> Result<()> {
        let update = sql("UPDATE entrants SET ready_until = 0 WHERE tournament_id = $1 AND player_id = $2");
        update.bind(tournament).bind(player).run(self).await.map(drop)
    }
}

/// The matches that player `$2` has yet to play in round robin `$1`, against opponents who pass `test`.
fn unplayed(test: &str) -> String {
    let side = |seat: Seat, adversary: &str, algorithm: &str| {
        format!(
            "SELECT p.name AS opponent, CAST('{}' AS TEXT) AS seat, \
               (SELECT slug FROM challenges WHERE id = c.challenge_id) AS challenge \
             FROM entrants me JOIN entrants o ON o.tournament_id = $1 AND o.player_id <> $2 \
             JOIN tournament_challenges c ON c.tournament_id = $1 JOIN players p ON p.id = o.player_id \
             WHERE me.tournament_id = $1 AND me.player_id = $2 AND NOT o.disqualified AND {test} \
             AND {adversary}.seat <> 'algorithm' AND {algorithm}.seat <> 'adversary' \
             AND NOT EXISTS (SELECT 1 FROM matches m WHERE m.tournament_id = $1 AND m.challenge_id = c.challenge_id \
               AND m.player_id = {adversary}.player_id AND m.algorithm_player_id = {algorithm}.player_id \
               AND NOT m.voided)",
            seat.word()
        )
    };
    format!(
        "({} UNION ALL {}) AS unplayed",
        side(Seat::Adversary, "me", "o"),
        side(Seat::Algorithm, "o", "me")
    )
}

impl Store {
    /// In the order of their players' numbers.
    pub(crate) async fn entrants(
        &self,
        tournament: TournamentId,
        after: i64,
        limit: usize,
    ) -> Result<Vec<Entrant>> {
        let list = sql(format!("{SELECT} AND e.player_id > $2 ORDER BY e.player_id LIMIT $3"));
        list.bind(tournament).bind(after).bind(limit as i64).all(self.read()).await
    }

    pub(crate) async fn entrant_count(&self, tournament: TournamentId) -> Result<i64> {
        let count = sql("SELECT COUNT(*) FROM entrants WHERE tournament_id = $1");
        Ok(count.bind(tournament).one::<(i64,)>(self.read()).await?.0)
    }

    /// Puts a player on the waiting list, unless they have just been paired.
    pub(crate) async fn set_ready(
        &self,
        tournament: TournamentId,
        player: PlayerId,
        until: WallTime,
    ) -> Result<()> {
        let update = sql("UPDATE entrants SET ready_until = $3 WHERE tournament_id = $1 AND player_id = $2 \
             AND NOT EXISTS (SELECT 1 FROM matches m WHERE m.tournament_id = $1 AND m.finished_at IS NULL \
               AND $2 IN (m.player_id, m.algorithm_player_id))");
        update.bind(tournament).bind(player).bind(until).run(self.write()).await.map(drop)
    }

    /// A few pairings with opponents who are waiting at `now`. Chance picks them, so no bot can.
    pub(crate) async fn pairings(
        &self,
        tournament: TournamentId,
        player: PlayerId,
        now: WallTime,
    ) -> Result<Vec<Pairing>> {
        let find = sql(format!("SELECT * FROM {} ORDER BY random() LIMIT 4", unplayed("o.ready_until > $3")));
        find.bind(tournament).bind(player).bind(now).all(self.read()).await
    }

    pub(crate) async fn pairings_left(&self, tournament: TournamentId, player: PlayerId) -> Result<i64> {
        let count = sql(format!("SELECT COUNT(*) FROM {}", unplayed("TRUE")));
        Ok(count.bind(tournament).bind(player).one::<(i64,)>(self.read()).await?.0)
    }
}
