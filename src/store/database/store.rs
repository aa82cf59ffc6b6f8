//! A database, and the places where a statement can run.

use std::sync::Arc;

use sqlx::{Sqlite, SqlitePool, Transaction};

use super::pool::{Contended, Lease, Pool};
use crate::store::failure::Result;

/// A migrated database.
#[derive(Clone)]
pub(crate) enum Store {
    Postgres(Arc<Pool>),
    /// SQLite takes one writer at a time. A pool of one queues them fairly.
    Sqlite {
        readers: SqlitePool,
        writer: SqlitePool,
    },
}

/// A transaction. Dropping it rolls it back.
pub(crate) enum Tx {
    Postgres(Lease),
    Sqlite(Transaction<'static, Sqlite>),
}

/// Where a statement runs.
pub(crate) enum On<'a> {
    Postgres(&'a Arc<Pool>),
    Sqlite(&'a SqlitePool),
    Tx(&'a mut Tx),
}

impl Store {
    /// Whether other nodes may be using it too.
    pub(crate) fn is_shared(&self) -> bool {
        matches!(self, Self::Postgres(_))
    }

    /// Where to run a statement that only reads.
    pub(crate) fn read(&self) -> On<'_> {
        match self {
            Self::Postgres(pool) => On::Postgres(pool),
            Self::Sqlite { readers, .. } => On::Sqlite(readers),
        }
    }

    /// Where to run one statement that writes. Never use it while holding a [`Tx`].
    pub(crate) fn write(&self) -> On<'_> {
        match self {
            Self::Postgres(pool) => On::Postgres(pool),
            Self::Sqlite { writer, .. } => On::Sqlite(writer),
        }
    }

    /// Starts a transaction that writes. On SQLite every other writer waits for it.
    pub(crate) async fn begin(&self) -> Result<Tx> {
        self.begin_on(None).await
    }

    /// Starts a transaction that will lock a row which many may want. They wait here, without a connection.
    pub(crate) async fn begin_on(&self, row: impl Into<Option<Contended>>) -> Result<Tx> {
        let row = row.into();
        Ok(match self {
            Self::Postgres(pool) => Tx::Postgres(pool.begin(row).await?),
            Self::Sqlite { writer, .. } => Tx::Sqlite(writer.begin_with("BEGIN IMMEDIATE").await?),
        })
    }

    /// A subquery that gives `ids`, and the value for its `$1`.
    pub(in crate::store) fn listed(&self, ids: &[impl ToString]) -> (&'static str, String) {
        let ids = format!("[{}]", ids.iter().map(ToString::to_string).collect::<Vec<_>>().join(","));
        let listed = match self {
            Self::Postgres(_) => "SELECT CAST(json_array_elements_text(CAST($1 AS JSON)) AS BIGINT)",
            Self::Sqlite { .. } => "SELECT value FROM json_each($1)",
        };
        (listed, ids)
    }

    pub(in crate::store) fn forget_idle_connections(&self) {
        if let Self::Postgres(pool) = self {
            pool.forget_idle();
        }
    }

    pub(crate) async fn close(&self) {
        match self {
            Self::Postgres(pool) => pool.close().await,
            Self::Sqlite { readers, writer } => {
                readers.close().await;
                writer.close().await;
            }
        }
    }
}

impl Tx {
    pub(crate) fn on(&mut self) -> On<'_> {
        On::Tx(self)
    }

    pub(crate) async fn commit(self) -> Result<()> {
        match self {
            Self::Postgres(lease) => lease.commit().await,
            Self::Sqlite(tx) => tx.commit().await,
        }
    }
}

impl<'a> From<&'a mut Tx> for On<'a> {
    fn from(tx: &'a mut Tx) -> Self {
        Self::Tx(tx)
    }
}
