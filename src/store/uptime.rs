//! The count of time during which some node was serving.

use super::{Result, Store, sql};

impl Store {
    /// Adds the time since the last beat of any node, and returns the total in milliseconds.
    ///
    /// A gap above `longest_ms` was downtime, and adds nothing.
    pub(crate) async fn beat(&self, longest_ms: i64) -> Result<i64> {
        // The database's clock, so that nodes need not agree on the time.
        let now = match self {
            Self::Postgres(_) => "CAST(EXTRACT(EPOCH FROM statement_timestamp()) * 1000 AS BIGINT)",
            Self::Sqlite { .. } => "CAST(unixepoch('subsec') * 1000 AS BIGINT)",
        };
        let beat = sql(format!(
            "UPDATE uptime SET beat_at = {now}, total_ms = total_ms + \
             CASE WHEN {now} - beat_at BETWEEN 0 AND $1 THEN {now} - beat_at ELSE 0 END RETURNING total_ms"
        ));
        Ok(beat.bind(longest_ms).one::<(i64,)>(self.write()).await?.0)
    }

    /// Succeeds only if the database answers and takes writes.
    pub(crate) async fn probe(&self) -> Result<()> {
        sql("UPDATE uptime SET id = id WHERE id = 0").run(self.write()).await.map(drop)
    }
}
