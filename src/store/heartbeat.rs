//! Heartbeats, which count the uptime: the time during which players could move.

use sqlx::{AssertSqlSafe, PgConnection, Row};

use super::Uptime;
use super::database::{Store, sql};
use super::failure::Result;
use super::notices::{self, NodeId};

/// Nodes beat twice a second. After a longer gap than this, the time since the last beat does not count.
const LATE_MS: i64 = 1500;
/// A node that is late stops the uptime for all nodes, up to this long. By then its players have had
/// time to go to another.
const GONE_MS: i64 = 10_000;

/// The database's clock, so that nodes need not agree on the time.
const POSTGRES_NOW: &str = "CAST(EXTRACT(EPOCH FROM statement_timestamp()) * 1000 AS BIGINT)";
const SQLITE_NOW: &str = "CAST(unixepoch('subsec') * 1000 AS BIGINT)";

fn advance(now: &str, only_if: &str) -> String {
    format!(
        "UPDATE uptime SET beat_at = {now}, total_ms = total_ms + CASE WHEN {now} - beat_at BETWEEN 0 AND {LATE_MS} \
         {only_if} THEN {now} - beat_at ELSE 0 END RETURNING total_ms"
    )
}

/// All in one message, so that a node which goes silent holds no lock. A node that is `stalled`
/// beats as if it were late.
pub(super) async fn postgres(connection: &mut PgConnection, node: NodeId, stalled: bool) -> Result<Uptime> {
    let delay = if stalled { LATE_MS } else { 0 };
    let none_late = format!(
        "AND NOT {stalled} AND NOT EXISTS (SELECT 1 FROM nodes n WHERE {POSTGRES_NOW} - n.beat_at BETWEEN {LATE_MS} AND {GONE_MS})"
    );
    let statements = format!(
        "SET LOCAL lock_timeout = 2000; SET LOCAL enable_seqscan = on; {}; \
         INSERT INTO nodes VALUES ({}, {POSTGRES_NOW} - {delay}) ON CONFLICT (id) DO UPDATE SET beat_at = excluded.beat_at; {}",
        advance(POSTGRES_NOW, &none_late),
        node.0,
        notices::greeting(node),
    );
    let rows = sqlx::raw_sql(AssertSqlSafe(statements)).fetch_all(connection).await?;
    rows.first().ok_or(sqlx::Error::RowNotFound)?.try_get(0)
}

pub(super) async fn sqlite(store: &Store) -> Result<Uptime> {
    Ok(sql(advance(SQLITE_NOW, "")).one::<(Uptime,)>(store.write()).await?.0)
}

impl Store {
    /// Makes a starting node's id. However short its restart was, that does not count as uptime.
    pub(crate) async fn join_nodes(&self) -> Result<NodeId> {
        sql("UPDATE uptime SET beat_at = 0").run(self.write()).await?;
        if self.is_shared() {
            // This node may replace one that was killed. Those that run add their rows again.
            sql("DELETE FROM nodes").run(self.write()).await?;
        }
        Ok(NodeId(rand::random()))
    }

    /// Tells the other nodes not to wait for this one.
    pub(crate) async fn leave_nodes(&self, node: NodeId) -> Result<()> {
        if self.is_shared() {
            sql("DELETE FROM nodes WHERE id = $1").bind(node.0).run(self.write()).await?;
        }
        Ok(())
    }

    pub(crate) async fn uptime(&self) -> Result<Uptime> {
        Ok(sql("SELECT total_ms FROM uptime").one::<(Uptime,)>(self.read()).await?.0)
    }
}
