//! All SQL, for Postgres and SQLite alike.

mod accounts;
mod audit;
mod challenges;
mod change;
mod connect;
mod copy;
mod entrants;
mod entries;
mod matches;
mod notices;
mod players;
mod record;
mod results;
mod sql;
mod steps;
mod tally;
mod tournaments;
mod uptime;
mod writer;

use sqlx::{PgPool, SqlitePool};

pub(crate) use challenges::{Challenge, ChallengeId, Round};
pub(crate) use change::Change;
pub(crate) use entrants::{Entrant, Seats};
pub(crate) use matches::MatchFilter;
pub(crate) use notices::Notice;
pub(crate) use players::{Player, PlayerId, Role, name_key};
pub(crate) use record::{Ending, Header, MatchId, Progress, Record, Seat, Status};
pub(crate) use results::{Attempts, Duel, Ranked, Tries};
pub(crate) use sql::{On, Tx, sql};
pub(crate) use steps::{Answer, Move};
#[cfg(test)]
pub(crate) use tally::{Outcome, Rule};
pub(crate) use tally::{Tally, denominator};
pub(crate) use tournaments::{Format, Running, Tournament, TournamentId};
pub(crate) use writer::Writer;

/// A failure of the database. After a failed commit, its outcome may be unknown.
pub(crate) type Failure = sqlx::Error;
pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// Whether trying again could help. If not, the fault is in the code or the data.
pub(crate) fn may_pass(failure: &Failure) -> bool {
    use sqlx::Error::{ColumnDecode, ColumnNotFound, Decode, RowNotFound};
    !matches!(failure, ColumnDecode { .. } | ColumnNotFound(_) | Decode(_) | RowNotFound)
}

/// A migrated database.
#[derive(Clone)]
pub(crate) enum Store {
    Postgres(PgPool),
    /// SQLite takes one writer at a time. A pool of one queues them fairly.
    Sqlite {
        readers: SqlitePool,
        writer: SqlitePool,
    },
}

impl Store {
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
        Ok(match self {
            Self::Postgres(pool) => Tx::Postgres(pool.begin().await?),
            Self::Sqlite { writer, .. } => Tx::Sqlite(writer.begin_with("BEGIN IMMEDIATE").await?),
        })
    }

    /// A subquery that gives `ids`, and the value for its `$1`.
    fn listed(&self, ids: &[impl ToString]) -> (&'static str, String) {
        let ids = format!("[{}]", ids.iter().map(ToString::to_string).collect::<Vec<_>>().join(","));
        let listed = match self {
            Self::Postgres(_) => "SELECT CAST(json_array_elements_text(CAST($1 AS JSON)) AS BIGINT)",
            Self::Sqlite { .. } => "SELECT value FROM json_each($1)",
        };
        (listed, ids)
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

/// The time of day, in Unix milliseconds.
pub(crate) fn wall_clock() -> i64 {
    jiff::Timestamp::now().as_millisecond()
}
