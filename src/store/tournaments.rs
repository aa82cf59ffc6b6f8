//! Tournaments.

use super::database::{Sql, words};
use super::{ChallengeId, PlayerId, Result, Store, TournamentId, Tx, WallTime, sql};

const COLUMNS: &str = "id, slug, name, description, format, invitation_only, attempts, initial_ms, increment_ms, \
    starts_at, ends_at, freeze_at, cancelled, closed_at, secret, revision, created_by, created_at, move_ms, old_scoring, \
    private, draft, archived, targets, extended_to, \
    (SELECT p.name FROM players p WHERE p.id = created_by) AS organiser";

words! {
    /// In a `gauntlet` every entrant plays each challenge. In a `round_robin` each adversary bot
    /// plays each algorithm bot.
    Format {
        Gauntlet = "gauntlet",
        RoundRobin = "round_robin",
    }
}

/// The migrations explain the fields.
#[derive(Clone, sqlx::FromRow)]
pub(crate) struct Tournament {
    pub id: TournamentId,
    pub slug: String,
    pub name: String,
    pub description: String,
    pub format: Format,
    pub invitation_only: bool,
    pub attempts: i64,
    pub initial_ms: i64,
    pub increment_ms: i64,
    pub move_ms: Option<i64>,
    pub old_scoring: bool,
    pub starts_at: WallTime,
    pub ends_at: WallTime,
    pub freeze_at: Option<WallTime>,
    pub cancelled: bool,
    pub private: bool,
    pub draft: bool,
    pub archived: bool,
    pub targets: String,
    pub extended_to: WallTime,
    pub closed_at: Option<WallTime>,
    pub secret: String,
    pub revision: i64,
    pub created_by: PlayerId,
    pub organiser: String,
    pub created_at: WallTime,
}

/// Which tournaments to list.
pub(crate) struct TournamentFilter {
    /// Leaves out those that are closed to this player, or to a stranger.
    pub open_to: Option<Option<PlayerId>>,
    /// Only those that this player runs or is entered in.
    pub of: Option<PlayerId>,
    /// Whether to take in those that are archived.
    pub archived: bool,
}

/// The test that the player in the placeholder `viewer` is entered in tournament `t`.
fn has_entered(viewer: &str) -> String {
    format!("EXISTS (SELECT 1 FROM entrants e WHERE e.tournament_id = t.id AND e.player_id = {viewer})")
}

/// The test that the player in the placeholder `viewer` may know of tournament `t`.
pub(super) fn open_to(viewer: &str) -> String {
    format!("(t.created_by = {viewer} OR (NOT t.draft AND (NOT t.private OR {})))", has_entered(viewer))
}

impl Tournament {
    /// Whether only the organiser can enter players.
    pub(crate) fn is_by_invitation(&self) -> bool {
        self.invitation_only || self.private
    }

    /// When the last extension ends, or else the tournament.
    pub(crate) fn last_end(&self) -> WallTime {
        self.ends_at.max(self.extended_to)
    }

    /// The columns that can change, and a statement with their values.
    fn changeable(&self) -> (Vec<(&'static str, String)>, Sql) {
        let mut values = sql("");
        let columns = vec![
            ("name", values.placeholder(self.name.as_str())),
            ("description", values.placeholder(self.description.as_str())),
            ("attempts", values.placeholder(self.attempts)),
            ("initial_ms", values.placeholder(self.initial_ms)),
            ("increment_ms", values.placeholder(self.increment_ms)),
            ("move_ms", values.placeholder(self.move_ms)),
            ("starts_at", values.placeholder(self.starts_at)),
            ("ends_at", values.placeholder(self.ends_at)),
            ("freeze_at", values.placeholder(self.freeze_at)),
            ("closed_at", values.placeholder(self.closed_at)),
            ("invitation_only", values.placeholder(self.invitation_only)),
            ("cancelled", values.placeholder(self.cancelled)),
            ("private", values.placeholder(self.private)),
            ("draft", values.placeholder(self.draft)),
            ("archived", values.placeholder(self.archived)),
            ("targets", values.placeholder(self.targets.as_str())),
        ];
        (columns, values)
    }
}

impl Tx {
    /// Adds a tournament, unless its slug is taken.
    pub(crate) async fn add_tournament(&mut self, new: &Tournament) -> Result<Option<TournamentId>> {
        let (mut columns, mut insert) = new.changeable();
        columns.extend([
            ("slug", insert.placeholder(new.slug.as_str())),
            ("format", insert.placeholder(new.format)),
            ("secret", insert.placeholder(new.secret.as_str())),
            ("created_by", insert.placeholder(new.created_by)),
            ("created_at", insert.placeholder(new.created_at)),
        ]);
        let (names, values): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
        let text = format!(
            "INSERT INTO tournaments (revision, {}) VALUES (0, {}) ON CONFLICT (slug) DO NOTHING RETURNING id",
            names.join(", "),
            values.join(", ")
        );
        Ok(insert.append(&text).optional(self).await?.map(|(id,)| id))
    }

    /// The tournament as it stands. Whatever else would change it or its standings now waits.
    pub(crate) async fn lock_tournament(&mut self, id: TournamentId) -> Result<Tournament> {
        let lock =
            sql(format!("UPDATE tournaments SET revision = revision + 1 WHERE id = $1 RETURNING {COLUMNS}"));
        lock.bind(id).one(self).await
    }

    pub(crate) async fn update_tournament(&mut self, tournament: &Tournament) -> Result<()> {
        let (columns, mut update) = tournament.changeable();
        let set: Vec<_> = columns.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        let text = format!(
            "UPDATE tournaments SET {} WHERE id = {}",
            set.join(", "),
            update.placeholder(tournament.id)
        );
        update.append(&text).run(self).await.map(drop)
    }

    pub(crate) async fn set_programme(&mut self, id: TournamentId, challenges: &[ChallengeId]) -> Result<()> {
        sql("DELETE FROM tournament_challenges WHERE tournament_id = $1").bind(id).run(&mut *self).await?;
        for (place, &challenge) in (0_i64..).zip(challenges) {
            let insert = sql("INSERT INTO tournament_challenges VALUES ($1, $2, $3)");
            insert.bind(id).bind(challenge).bind(place).run(&mut *self).await?;
        }
        Ok(())
    }

    pub(crate) async fn has_round(&mut self, id: TournamentId, challenge: ChallengeId) -> Result<bool> {
        let find =
            sql("SELECT place FROM tournament_challenges WHERE tournament_id = $1 AND challenge_id = $2");
        Ok(find.bind(id).bind(challenge).optional::<(i64,)>(self).await?.is_some())
    }

    /// How many entrants and challenges a tournament has.
    pub(crate) async fn tournament_size(&mut self, id: TournamentId) -> Result<(i64, i64)> {
        sql("SELECT (SELECT COUNT(*) FROM entrants WHERE tournament_id = $1), \
             (SELECT COUNT(*) FROM tournament_challenges WHERE tournament_id = $1)")
        .bind(id)
        .one(self)
        .await
    }
}

impl Store {
    /// Starts a transaction that will lock the tournament.
    pub(crate) async fn begin_for_tournament(&self, id: TournamentId) -> Result<Tx> {
        self.begin_on(super::Contended::Tournament(id.0)).await
    }

    pub(crate) async fn tournament(&self, slug: &str) -> Result<Option<Tournament>> {
        sql(format!("SELECT {COLUMNS} FROM tournaments WHERE slug = $1"))
            .bind(slug)
            .optional(self.read())
            .await
    }

    /// Newest first.
    pub(crate) async fn tournaments(
        &self,
        filter: TournamentFilter,
        before: i64,
        limit: usize,
    ) -> Result<Vec<Tournament>> {
        let list = sql(format!(
            "SELECT {COLUMNS} FROM tournaments t WHERE id < $1 AND ($3 OR NOT archived) AND ($4 IS NULL OR {}) \
             AND ($5 IS NULL OR created_by = $5 OR {}) ORDER BY id DESC LIMIT $2",
            open_to("$4"),
            has_entered("$5")
        ));
        let viewer = filter.open_to.map(|viewer| viewer.unwrap_or(PlayerId(0)));
        list.bind(before)
            .bind(limit as i64)
            .bind(filter.archived)
            .bind(viewer)
            .bind(filter.of)
            .all(self.read())
            .await
    }

    /// Tournaments that have ended by `now` and are not closed, and how far each is extended.
    pub(crate) async fn unclosed(&self, now: WallTime) -> Result<Vec<(TournamentId, WallTime)>> {
        let find = sql(
            "SELECT id, extended_to FROM tournaments WHERE closed_at IS NULL AND ends_at <= $1 AND NOT draft LIMIT 1000",
        );
        find.bind(now).all(self.read()).await
    }

    /// The challenges that each of `players` is entered for in a tournament that has not ended by `now`.
    pub(crate) async fn running_for(&self, players: &[PlayerId], now: WallTime) -> Result<Vec<Running>> {
        let (listed, players) = self.listed(players);
        sql(format!(
            "SELECT t.id, t.created_by, t.freeze_at, e.player_id, c.challenge_id FROM entrants e \
             JOIN tournaments t ON t.id = e.tournament_id JOIN tournament_challenges c ON c.tournament_id = t.id \
             WHERE e.player_id IN ({listed}) AND (t.ends_at > $2 OR t.extended_to > $2)"
        ))
        .bind(players.as_str())
        .bind(now)
        .all(self.read())
        .await
    }
}

/// What decides who sees the matches of a tournament that has yet to end.
#[derive(Clone, sqlx::FromRow)]
pub(crate) struct Running {
    pub id: TournamentId,
    pub created_by: PlayerId,
    pub freeze_at: Option<WallTime>,
    pub player_id: PlayerId,
    pub challenge_id: ChallengeId,
}
