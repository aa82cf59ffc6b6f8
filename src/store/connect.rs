//! Opens and migrates a database.

use std::str::FromStr;
use std::time::Duration;

use anyhow::{Context, bail};
use sqlx::migrate::MigrateError;
use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{ConnectOptions, Connection, Executor, PgConnection};

use super::Store;

/// How long a request waits for a connection before it is told to retry.
const PATIENCE: Duration = Duration::from_secs(5);

impl Store {
    /// Opens `postgres://...` or `sqlite://PATH`, and brings its schema up to date.
    pub(crate) async fn open(url: &str, connections: u32) -> anyhow::Result<Self> {
        match url.split_once(':') {
            Some(("postgres" | "postgresql", _)) => postgres(url, connections).await,
            Some(("sqlite", path)) if path.contains(":memory:") || path.contains("mode=memory") => {
                bail!("an in-memory database would lose matches; name a file, as in sqlite://nemesis.db")
            }
            Some(("sqlite", path)) => sqlite(url, connections).await.with_context(|| {
                format!("cannot open the SQLite database {}", path.trim_start_matches("//"))
            }),
            // The URL may hold a password, so it is not repeated.
            _ => bail!("the database URL must start with postgres:// or sqlite://"),
        }
    }
}

async fn postgres(url: &str, connections: u32) -> anyhow::Result<Store> {
    let options = PgConnectOptions::from_str(url).context("the Postgres URL is invalid")?;
    let options = options.disable_statement_logging();
    let place = format!("{}:{}", options.get_host(), options.get_port());
    // A pool would retry in silence and hide why it cannot connect.
    let mut first = tokio::time::timeout(2 * PATIENCE, options.connect())
        .await
        .unwrap_or(Err(sqlx::Error::PoolTimedOut))
        .with_context(|| format!("cannot connect to Postgres at {place}"))?;
    // The migrator takes an advisory lock, so nodes that start together take turns.
    sqlx::migrate!("migrations/postgres").run(&mut first).await.map_err(explain)?;
    first.close().await?;
    let pool = PgPoolOptions::new()
        .max_connections(connections)
        .acquire_timeout(PATIENCE)
        .after_connect(|connection, _| Box::pin(make_durable(connection)))
        .connect_lazy_with(options);
    Ok(Store::Postgres(pool))
}

/// A reply means stored, whatever the database's default is.
async fn make_durable(connection: &mut PgConnection) -> sqlx::Result<()> {
    let statement = "SELECT set_config('synchronous_commit', 'on', false) \
                     WHERE current_setting('synchronous_commit') = 'off'";
    connection.execute(statement).await.map(drop)
}

async fn sqlite(url: &str, connections: u32) -> anyhow::Result<Store> {
    let options = SqliteConnectOptions::from_str(url)?
        .create_if_missing(true)
        .journal_mode(SqliteJournalMode::Wal)
        .synchronous(SqliteSynchronous::Full)
        .busy_timeout(PATIENCE)
        .disable_statement_logging();
    let pool = || SqlitePoolOptions::new().acquire_timeout(6 * PATIENCE).test_before_acquire(false);
    let writer = pool().max_connections(1).connect_with(options.clone()).await?;
    sqlx::migrate!("migrations/sqlite").run(&writer).await.map_err(explain)?;
    let readers = pool().max_connections(connections).connect_lazy_with(options.pragma("query_only", "ON"));
    Ok(Store::Sqlite { readers, writer })
}

fn explain(error: MigrateError) -> anyhow::Error {
    match error {
        MigrateError::VersionMissing(version) => {
            anyhow::anyhow!("the database has migration {version}, from a newer release of nemesis; upgrade")
        }
        other => anyhow::Error::new(other).context("cannot migrate the database"),
    }
}
