//! Renaming a player, and removing all that tells who they were.

use super::{ChallengeId, MatchId, PlayerId, Result, Store, Tx, name_key, sql};

impl Tx {
    /// False if the name is another player's.
    pub(crate) async fn rename_player(&mut self, player: PlayerId, name: &str) -> Result<bool> {
        let rename = sql("UPDATE players SET name = $2, name_key = $3 WHERE id = $1 \
             AND NOT EXISTS (SELECT 1 FROM players o WHERE o.name_key = $3 AND o.id <> $1)");
        Ok(rename.bind(player).bind(name).bind(name_key(name).as_str()).run(self).await? == 1)
    }

    /// Makes every node compute anew the standings that the player is in.
    pub(crate) async fn touch_tournaments_of(&mut self, player: PlayerId) -> Result<()> {
        let touch = sql("UPDATE tournaments SET revision = revision + 1 \
             WHERE id IN (SELECT tournament_id FROM entrants WHERE player_id = $1)");
        touch.bind(player).run(self).await.map(drop)
    }

    /// All but the name and the audit log.
    pub(crate) async fn erase_player(&mut self, player: PlayerId) -> Result<()> {
        for statement in [
            "UPDATE players SET erased = TRUE, role = 'player', enrolled_by = NULL WHERE id = $1",
            "DELETE FROM tokens WHERE player_id = $1",
            "DELETE FROM students WHERE player_id = $1",
            "UPDATE matches SET idempotency_key = NULL, request_hash = NULL WHERE created_by = $1 \
             AND idempotency_key IS NOT NULL",
        ] {
            sql(statement).bind(player).slow().run(&mut *self).await?;
        }
        // People put their names into the labels of their bots.
        let own = "created_by = $1 AND (player_id = $1 OR algorithm_player_id = $1)";
        let labels = sql(format!(
            "SELECT DISTINCT challenge_id, version FROM matches WHERE {own} AND version <> 'default'"
        ));
        for (challenge, label) in labels.bind(player).slow().all::<(ChallengeId, String)>(&mut *self).await? {
            let blank = format!("erased-{}", hex::encode(rand::random::<[u8; 4]>()));
            for (table, column) in [("matches", "created_by"), ("entries", "player_id")] {
                let relabel = sql(format!(
                    "UPDATE {table} SET version = $4 WHERE challenge_id = $1 AND {column} = $2 AND version = $3"
                ));
                relabel
                    .bind(challenge)
                    .bind(player)
                    .bind(label.as_str())
                    .bind(blank.as_str())
                    .slow()
                    .run(&mut *self)
                    .await?;
            }
        }
        Ok(())
    }

    /// The numbers and details of the next audit records after `after`.
    pub(crate) async fn audit_details(&mut self, after: i64) -> Result<Vec<(i64, String)>> {
        sql("SELECT id, detail FROM audit WHERE id > $1 ORDER BY id LIMIT 200").bind(after).all(self).await
    }

    pub(crate) async fn set_audit_detail(&mut self, id: i64, detail: &str) -> Result<()> {
        sql("UPDATE audit SET detail = $2 WHERE id = $1").bind(id).bind(detail).run(self).await.map(drop)
    }
}

impl Store {
    /// The matches that are not over and in which the player has a seat.
    pub(crate) async fn open_matches_of(&self, player: PlayerId) -> Result<Vec<(MatchId,)>> {
        let find = sql(
            "SELECT id FROM matches WHERE status IN ('waiting', 'live') AND $1 IN (player_id, algorithm_player_id)",
        );
        find.bind(player).slow().all(self.read()).await
    }
}
