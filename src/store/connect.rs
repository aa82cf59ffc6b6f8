//! Opens and migrates a database.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, bail, ensure};
use sqlx::migrate::MigrateError;
use sqlx::postgres::PgConnectOptions;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{ConnectOptions, Connection, Executor, PgConnection};

use super::database::{Pool, STATEMENT_TIMEOUT, Store};

/// How long a transaction on SQLite waits for the others.
const SQLITE_QUEUE_TIMEOUT: Duration = Duration::from_secs(30);

/// Which database a URL names.
pub(crate) enum Location {
    Postgres(Box<PgConnectOptions>),
    Sqlite(Box<SqliteConnectOptions>),
}

impl FromStr for Location {
    type Err = anyhow::Error;

    fn from_str(url: &str) -> anyhow::Result<Self> {
        match url.split_once(':') {
            Some(("postgres" | "postgresql", _)) => {
                let options = PgConnectOptions::from_str(url).context("the Postgres URL is invalid")?;
                Ok(Self::Postgres(Box::new(options.disable_statement_logging())))
            }
            Some(("sqlite", path)) if path.contains(":memory:") || path.contains("mode=memory") => {
                bail!("an in-memory database would lose matches; name a file, as in sqlite://nemesis.db")
            }
            Some(("sqlite", _)) => {
                let options = SqliteConnectOptions::from_str(url).context("the SQLite URL is invalid")?;
                Ok(Self::Sqlite(Box::new(options.disable_statement_logging())))
            }
            // The URL may hold a password, so it is not repeated.
            _ => bail!("the database URL must start with postgres:// or sqlite://"),
        }
    }
}

impl Location {
    pub(crate) fn sqlite(file: &Path) -> Self {
        Self::Sqlite(Box::new(SqliteConnectOptions::new().filename(file).disable_statement_logging()))
    }

    pub(crate) fn file(&self) -> Option<&Path> {
        match self {
            Self::Postgres(_) => None,
            Self::Sqlite(options) => Some(options.get_filename()),
        }
    }

    /// Keeps other servers off a SQLite file for as long as the result lives. They could not tell
    /// each other of moves, and bots would be charged for the delay.
    pub(crate) fn claim(&self) -> anyhow::Result<Option<File>> {
        let Some(file) = self.file() else { return Ok(None) };
        // A file beside it, since SQLite has locks of its own on the database.
        let mut name = file.canonicalize().unwrap_or_else(|_| file.into()).into_os_string();
        name.push("-lock");
        let lock = File::create(PathBuf::from(name)).with_context(|| cannot_open(file))?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => bail!(
                "another nemesis server is using {}; stop it first, or use Postgres for several nodes",
                file.display()
            ),
            // Some network file systems have no locks.
            Err(TryLockError::Error(cause)) => {
                tracing::warn!(%cause, "cannot lock the database against a second server")
            }
            Ok(()) => {}
        }
        Ok(Some(lock))
    }

    /// Connects, and brings the schema up to date. Only if `bounded` do statements time out.
    pub(crate) async fn open(&self, connections: u32, bounded: bool) -> anyhow::Result<Store> {
        let store = match self {
            Self::Postgres(options) => {
                postgres(Pool::new((**options).clone(), connections as usize, bounded)).await?
            }
            Self::Sqlite(options) => {
                sqlite(options, connections).await.with_context(|| cannot_open(options.get_filename()))?
            }
        };
        store
            .convert_old_steps()
            .await
            .context("cannot upgrade the stored steps; starting again resumes it")?;
        Ok(store)
    }
}

fn cannot_open(file: &Path) -> String {
    format!("cannot open the SQLite database {}", file.display())
}

async fn postgres(pool: Pool) -> anyhow::Result<Store> {
    let place = format!("{}:{}", pool.options().get_host(), pool.options().get_port());
    let mut first = pool.connect().await.with_context(|| format!("cannot connect to Postgres at {place}"))?;
    check_encoding(&mut first).await?;
    // The migrator takes an advisory lock, so nodes that start together take turns. A migration may
    // take long, but a node that goes silent must not keep that lock.
    let limits = "SET statement_timeout = 0; SET lock_timeout = 0; \
                  SELECT set_config(name, '10000', false) FROM pg_settings WHERE name = 'idle_session_timeout'";
    first.execute(limits).await?;
    sqlx::migrate!("migrations/postgres").run(&mut first).await.map_err(explain)?;
    first.close().await?;
    Ok(Store::Postgres(Arc::new(pool)))
}

/// Names may be in any script. A database that is in use already still opens.
async fn check_encoding(connection: &mut PgConnection) -> anyhow::Result<()> {
    let ask = "SELECT current_setting('server_encoding'), to_regclass('matches') IS NOT NULL";
    let (encoding, in_use): (String, bool) = sqlx::query_as(ask).fetch_one(connection).await?;
    // SQL_ASCII stores bytes as they come.
    if encoding != "UTF8" && encoding != "SQL_ASCII" {
        let advice = "create one with `createdb --encoding UTF8 --template template0`";
        ensure!(in_use, "the database's encoding is {encoding}, which cannot hold every name; {advice}");
        tracing::warn!(
            "the database's encoding is {encoding}, so some names are refused; {advice}, and restore a dump into it"
        );
    }
    Ok(())
}

async fn sqlite(options: &SqliteConnectOptions, connections: u32) -> anyhow::Result<Store> {
    let options = (options.clone().create_if_missing(true))
        .journal_mode(SqliteJournalMode::Wal)
        .synchronous(SqliteSynchronous::Full)
        .busy_timeout(STATEMENT_TIMEOUT);
    let pool = || SqlitePoolOptions::new().acquire_timeout(SQLITE_QUEUE_TIMEOUT).test_before_acquire(false);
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
