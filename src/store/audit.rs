//! The log of what organisers and administrators did.

use serde_json::Value;

use super::{PlayerId, Result, Store, TournamentId, Tx, WallTime, sql, wall_clock};

#[derive(sqlx::FromRow)]
pub(crate) struct AuditRecord {
    pub id: i64,
    pub actor: Option<String>,
    pub tournament: Option<String>,
    pub action: String,
    /// As JSON.
    pub detail: String,
    pub created_at: WallTime,
}

impl Tx {
    pub(crate) async fn audit(
        &mut self,
        actor: Option<PlayerId>,
        tournament: Option<TournamentId>,
        action: &str,
        detail: Value,
    ) -> Result<()> {
        sql("INSERT INTO audit (actor_id, tournament_id, action, detail, created_at) VALUES ($1, $2, $3, $4, $5)")
            .bind(actor)
            .bind(tournament)
            .bind(action)
            .bind(detail.to_string().as_str())
            .bind(wall_clock())
            .run(self)
            .await
            .map(drop)
    }
}

impl Store {
    /// Newest first.
    pub(crate) async fn audit_records(
        &self,
        of: Option<TournamentId>,
        before: i64,
        limit: usize,
    ) -> Result<Vec<AuditRecord>> {
        let mut query = sql("").bind(before).bind(limit as i64);
        let only =
            of.map(|id| format!("AND a.tournament_id = {}", query.placeholder(id))).unwrap_or_default();
        let text = format!(
            "SELECT a.id, p.name AS actor, t.slug AS tournament, a.action, a.detail, a.created_at FROM audit a \
             LEFT JOIN players p ON p.id = a.actor_id LEFT JOIN tournaments t ON t.id = a.tournament_id \
             WHERE a.id < $1 {only} ORDER BY a.id DESC LIMIT $2"
        );
        query.append(&text).all(self.read()).await
    }
}
