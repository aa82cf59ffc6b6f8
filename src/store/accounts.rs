//! Roles, revoked tokens, enrolment, and whether anyone may register.

use super::{Player, PlayerId, Result, Role, Store, Tx, sql};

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

    pub(crate) async fn players(&self, after: i64, limit: usize) -> Result<Vec<Player>> {
        let list = sql("SELECT id, name, role, created_at FROM players WHERE id > $1 ORDER BY id LIMIT $2");
        list.bind(after).bind(limit as i64).all(self.read()).await
    }
}
