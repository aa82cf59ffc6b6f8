//! Roles, revoked tokens, enrolment, and whether anyone may register.

use super::{Player, PlayerId, Result, Role, Store, TournamentId, Tx, sql};

const ACCOUNTS: &str = "SELECT p.id, p.name, p.role, p.created_at, p.enrolled_by, s.student_id, s.email \
    FROM players p LEFT JOIN students s ON s.player_id = p.id";

/// A player, with what only those who look after the account may see.
#[derive(sqlx::FromRow)]
pub(crate) struct Account {
    #[sqlx(flatten)]
    pub player: Player,
    pub enrolled_by: Option<PlayerId>,
    pub student_id: Option<String>,
    pub email: Option<String>,
}

impl Tx {
    /// Makes other transactions that lock this player wait.
    pub(crate) async fn lock_player(&mut self, player: PlayerId) -> Result<()> {
        sql("UPDATE players SET role = role WHERE id = $1").bind(player).run(self).await.map(drop)
    }

    pub(crate) async fn set_role(&mut self, player: PlayerId, role: Role) -> Result<()> {
        // Or whoever enrolled the player could take a token with the new role.
        sql("UPDATE players SET role = $2, enrolled_by = CASE WHEN $2 = 'player' THEN enrolled_by END WHERE id = $1").bind(player).bind(role).run(self).await.map(drop)
    }

    pub(crate) async fn set_enroller(&mut self, player: PlayerId, by: PlayerId) -> Result<()> {
        let update = sql("UPDATE players SET enrolled_by = $2 WHERE id = $1");
        update.bind(player).bind(by).run(self).await.map(drop)
    }

    pub(crate) async fn revoke_tokens(&mut self, player: PlayerId) -> Result<()> {
        self.lock_player(player).await?;
        sql("DELETE FROM tokens WHERE player_id = $1").bind(player).run(self).await.map(drop)
    }

    /// The player with this name, and who enrolled them.
    pub(crate) async fn enrolment(&mut self, name: &str) -> Result<(PlayerId, Option<PlayerId>)> {
        let find = sql("SELECT id, enrolled_by FROM players WHERE name_key = $1");
        find.bind(super::name_key(name).as_str()).one(self).await
    }

    pub(crate) async fn set_registration(&mut self, open: bool) -> Result<()> {
        sql("UPDATE site SET registration_open = $1").bind(open).run(self).await.map(drop)
    }
}

impl Store {
    pub(crate) async fn registration_open(&self) -> Result<bool> {
        Ok(sql("SELECT registration_open FROM site").one::<(bool,)>(self.read()).await?.0)
    }

    pub(crate) async fn account(&self, player: PlayerId) -> Result<Account> {
        sql(format!("{ACCOUNTS} WHERE p.id = $1")).bind(player).one(self.read()).await
    }

    /// Those that are not erased, oldest first.
    pub(crate) async fn accounts(&self, after: i64, limit: usize) -> Result<Vec<Account>> {
        let list = sql(format!("{ACCOUNTS} WHERE p.id > $1 AND NOT p.erased ORDER BY p.id LIMIT $2"));
        list.bind(after).bind(limit as i64).all(self.read()).await
    }

    /// The entrants of a tournament who have an id or an address.
    pub(crate) async fn students_in(&self, tournament: TournamentId) -> Result<Vec<Account>> {
        let list = sql(format!(
            "{ACCOUNTS} JOIN entrants e ON e.player_id = s.player_id WHERE e.tournament_id = $1"
        ));
        list.bind(tournament).all(self.read()).await
    }

    pub(crate) async fn is_in_private_tournament(&self, player: PlayerId) -> Result<bool> {
        let find =
            sql("SELECT EXISTS (SELECT 1 FROM entrants e JOIN tournaments t ON t.id = e.tournament_id \
             WHERE e.player_id = $1 AND t.private)");
        Ok(find.bind(player).one::<(bool,)>(self.read()).await?.0)
    }

    /// Whether the player is in a match or a tournament that `viewer`, or a stranger, can see.
    pub(crate) async fn has_appeared(&self, player: PlayerId, viewer: Option<PlayerId>) -> Result<bool> {
        let public = |seat: &str| {
            format!(
                "EXISTS (SELECT 1 FROM matches WHERE {seat} = $1 AND tournament_id IS NULL AND NOT practice)"
            )
        };
        let find = sql(format!(
            "SELECT {} OR {} OR EXISTS (SELECT 1 FROM entrants own JOIN tournaments t ON t.id = own.tournament_id \
             WHERE own.player_id = $1 AND {})",
            public("player_id"),
            public("algorithm_player_id"),
            super::tournaments::open_to("$2")
        ));
        Ok(find.bind(player).bind(viewer.unwrap_or(PlayerId(0))).one::<(bool,)>(self.read()).await?.0)
    }
}
