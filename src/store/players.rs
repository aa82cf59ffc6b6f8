//! Players and their hashed tokens.

use unicode_normalization::UnicodeNormalization;

use super::database::words;
use super::{PlayerId, Result, Store, Tx, WallTime, sql, wall_clock};

words! {
    /// What a player may do. Each role includes the ones before it.
    Role {
        Player = "player",
        Organiser = "organiser",
        Administrator = "administrator",
    }
}

#[derive(Clone, Debug, sqlx::FromRow)]
pub(crate) struct Player {
    pub id: PlayerId,
    pub name: String,
    pub role: Role,
    pub created_at: WallTime,
}

/// What two names that look alike have in common.
pub(crate) fn name_key(name: &str) -> String {
    // Joiners, variation selectors, tags and fillers belong in some names, but show as nothing.
    let shows = |c: &char| {
        !matches!(c, '\u{34f}' | '\u{61c}' | '\u{115f}' | '\u{1160}' | '\u{17b4}' | '\u{17b5}' | '\u{180b}'..='\u{180f}'
            | '\u{200c}' | '\u{200d}' | '\u{2800}' | '\u{fe00}'..='\u{fe0f}' | '\u{e0000}'..='\u{e0fff}')
    };
    let plain: String = name.nfkd().filter(shows).collect();
    plain.to_lowercase().nfkc().collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Tx {
    /// Adds a player, unless the name is taken.
    pub(crate) async fn add_player(&mut self, name: &str, role: Role) -> Result<Option<Player>> {
        sql("INSERT INTO players (name, name_key, role, created_at) VALUES ($1, $2, $3, $4) \
             ON CONFLICT (name_key) DO NOTHING RETURNING id, name, role, created_at")
        .bind(name)
        .bind(name_key(name).as_str())
        .bind(role)
        .bind(wall_clock())
        .optional(self)
        .await
    }

    pub(crate) async fn add_token(&mut self, player: PlayerId, hash: &str) -> Result<()> {
        let insert = sql("INSERT INTO tokens (hash, player_id, created_at) VALUES ($1, $2, $3)");
        insert.bind(hash).bind(player).bind(wall_clock()).run(self).await.map(drop)
    }
}

impl Store {
    pub(crate) async fn player_with_token(&self, hash: &str) -> Result<Option<Player>> {
        sql("SELECT p.id, p.name, p.role, p.created_at FROM tokens t JOIN players p ON p.id = t.player_id \
             WHERE t.hash = $1")
        .bind(hash)
        .optional(self.read())
        .await
    }

    pub(crate) async fn player_named(&self, name: &str) -> Result<Option<Player>> {
        let find = sql("SELECT id, name, role, created_at FROM players WHERE name_key = $1");
        find.bind(name_key(name).as_str()).optional(self.read()).await
    }
}
