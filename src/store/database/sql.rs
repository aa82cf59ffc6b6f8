//! One statement for both databases. They share `$1` placeholders and the types used here.

use std::borrow::Cow;
use std::time::Duration;

use futures_util::stream::BoxStream;
use futures_util::{TryFutureExt, TryStreamExt};
use sqlx::postgres::PgRow;
use sqlx::sqlite::SqliteRow;
use sqlx::{AssertSqlSafe, FromRow};

use super::pool::{SLOW_STATEMENT_TIMEOUT, STATEMENT_TIMEOUT};
use super::store::{On, Tx};
use crate::store::failure::Result;

/// What both databases can return a row as.
pub(crate) trait Row:
    for<'r> FromRow<'r, PgRow> + for<'r> FromRow<'r, SqliteRow> + Send + Unpin
{
}
impl<T> Row for T where T: for<'r> FromRow<'r, PgRow> + for<'r> FromRow<'r, SqliteRow> + Send + Unpin {}

/// A value for a placeholder. A null keeps its type, which Postgres needs.
#[derive(Clone, Debug)]
pub(crate) enum Arg {
    Integer(Option<i64>),
    Real(Option<f64>),
    Flag(Option<bool>),
    Text(Option<String>),
    Bytes(Option<Vec<u8>>),
}

/// What can fill a placeholder.
pub(crate) trait Bind: Sized {
    fn arg(value: Option<Self>) -> Arg;
}

impl Bind for i64 {
    fn arg(value: Option<Self>) -> Arg {
        Arg::Integer(value)
    }
}

impl Bind for f64 {
    fn arg(value: Option<Self>) -> Arg {
        Arg::Real(value)
    }
}

impl Bind for bool {
    fn arg(value: Option<Self>) -> Arg {
        Arg::Flag(value)
    }
}

impl Bind for &str {
    /// Postgres refuses NUL in text, and a search for such text should just find nothing.
    fn arg(value: Option<Self>) -> Arg {
        Arg::Text(value.map(|text| text.replace('\0', "\u{fffd}")))
    }
}

impl Bind for &[u8] {
    fn arg(value: Option<Self>) -> Arg {
        Arg::Bytes(value.map(<[u8]>::to_vec))
    }
}

impl<T: Bind> Bind for Option<T> {
    fn arg(value: Option<Self>) -> Arg {
        T::arg(value.flatten())
    }
}

/// A statement with its values. Users' text goes in values only.
pub(crate) struct Sql {
    text: Cow<'static, str>,
    args: Vec<Arg>,
    timeout: Duration,
}

pub(crate) fn sql(text: impl Into<Cow<'static, str>>) -> Sql {
    Sql { text: text.into(), args: Vec::new(), timeout: STATEMENT_TIMEOUT }
}

/// Awaits `$run` with `$query`, made by `$make` and bound, and `$executor`, for whichever database.
macro_rules! on_either {
    ($sql:expr, $on:expr, $make:path, |$query:ident, $executor:ident| $run:expr) => {{
        let Sql { text, args, timeout } = $sql;
        macro_rules! run {
            ($place:expr) => {{
                let $query = args.into_iter().fold($make(AssertSqlSafe(text)), |query, arg| match arg {
                    Arg::Integer(value) => query.bind(value),
                    Arg::Real(value) => query.bind(value),
                    Arg::Flag(value) => query.bind(value),
                    Arg::Text(value) => query.bind(value),
                    Arg::Bytes(value) => query.bind(value),
                });
                let $executor = $place;
                $run
            }};
        }
        let mut own;
        let lease = match $on {
            On::Sqlite(pool) => return run!(pool).await,
            On::Tx(Tx::Sqlite(tx)) => return run!(&mut **tx).await,
            On::Tx(Tx::Postgres(lease)) => lease,
            On::Postgres(pool) => {
                own = Box::pin(pool.acquire()).await?;
                &mut own
            }
        };
        let (mut connection, limit) = lease.take(timeout)?;
        let outcome = limit.on(run!(&mut connection)).await;
        lease.give_back(connection, outcome)
    }};
}

impl Sql {
    /// Gives a statement that may read many rows longer to answer.
    pub(crate) fn slow(self) -> Self {
        Self { timeout: SLOW_STATEMENT_TIMEOUT, ..self }
    }

    /// Fills the next placeholder.
    pub(crate) fn bind<T: Bind>(mut self, value: T) -> Self {
        self.args.push(T::arg(Some(value)));
        self
    }

    /// Adds a value and returns its placeholder, for statements that are put together in parts.
    pub(crate) fn placeholder<T: Bind>(&mut self, value: T) -> String {
        self.args.push(T::arg(Some(value)));
        format!("${}", self.args.len())
    }

    pub(crate) fn append(mut self, text: &str) -> Self {
        self.text.to_mut().push_str(text);
        self
    }

    /// Runs the statement and returns how many rows it changed.
    pub(crate) async fn run<'a>(self, on: impl Into<On<'a>>) -> Result<u64> {
        on_either!(self, on.into(), sqlx::query, |query, on| query
            .execute(on)
            .map_ok(|done| done.rows_affected()))
    }

    pub(crate) async fn all<'a, T: Row>(self, on: impl Into<On<'a>>) -> Result<Vec<T>> {
        self.all_within(on, usize::MAX, |_| 0).await
    }

    /// The only row, if there is one.
    pub(crate) async fn optional<'a, T: Row>(self, on: impl Into<On<'a>>) -> Result<Option<T>> {
        // Reading to the end matters: SQLite commits a statement with RETURNING only then.
        Ok(self.all(on).await?.into_iter().next())
    }

    pub(crate) async fn one<'a, T: Row>(self, on: impl Into<On<'a>>) -> Result<T> {
        self.optional(on).await?.ok_or(sqlx::Error::RowNotFound)
    }

    /// The rows up to the one whose `size` takes their total past `bytes`.
    pub(crate) async fn all_within<'a, T: Row>(
        self,
        on: impl Into<On<'a>>,
        bytes: usize,
        size: fn(&T) -> usize,
    ) -> Result<Vec<T>> {
        let on = on.into();
        // Postgres sends all the rows anyway, and its connection is free only after the last.
        let to_the_end = matches!(on, On::Postgres(_) | On::Tx(Tx::Postgres(_)));
        on_either!(self, on, sqlx::query_as, |query, on| collect(query.fetch(on), bytes, size, to_the_end))
    }
}

async fn collect<T>(
    mut stream: BoxStream<'_, Result<T>>,
    bytes: usize,
    size: fn(&T) -> usize,
    to_the_end: bool,
) -> Result<Vec<T>> {
    let (mut rows, mut total) = (Vec::new(), 0);
    while (total <= bytes || to_the_end)
        && let Some(row) = stream.try_next().await?
    {
        if total <= bytes {
            total += size(&row);
            rows.push(row);
        }
    }
    Ok(rows)
}
