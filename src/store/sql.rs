//! One statement for both databases. They share `$1` placeholders and the types used here.

use std::borrow::Cow;

use futures_util::TryStreamExt;
use sqlx::postgres::PgRow;
use sqlx::sqlite::SqliteRow;
use sqlx::{AssertSqlSafe, FromRow, PgPool, Postgres, Sqlite, SqlitePool, Transaction};

use super::Result;

/// A transaction. Dropping it rolls it back.
pub(crate) enum Tx {
    Postgres(Transaction<'static, Postgres>),
    Sqlite(Transaction<'static, Sqlite>),
}

impl Tx {
    pub(crate) fn on(&mut self) -> On<'_> {
        On::Tx(self)
    }

    pub(crate) async fn commit(self) -> Result<()> {
        match self {
            Self::Postgres(tx) => tx.commit().await,
            Self::Sqlite(tx) => tx.commit().await,
        }
    }
}

/// Where a statement runs.
pub(crate) enum On<'a> {
    Postgres(&'a PgPool),
    Sqlite(&'a SqlitePool),
    Tx(&'a mut Tx),
}

impl<'a> From<&'a mut Tx> for On<'a> {
    fn from(tx: &'a mut Tx) -> Self {
        Self::Tx(tx)
    }
}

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

impl<T: Bind> Bind for Option<T> {
    fn arg(value: Option<Self>) -> Arg {
        T::arg(value.flatten())
    }
}

/// A statement with its values. Users' text goes in values only.
pub(crate) struct Sql {
    text: Cow<'static, str>,
    args: Vec<Arg>,
}

pub(crate) fn sql(text: impl Into<Cow<'static, str>>) -> Sql {
    Sql { text: text.into(), args: Vec::new() }
}

/// Runs `$run` with `$query`, made by `$make` and bound, and `$executor`, for whichever database.
macro_rules! on_either {
    ($sql:expr, $on:expr, $make:path, |$query:ident, $executor:ident| $run:expr) => {{
        macro_rules! arm {
            ($place:expr) => {{
                let Sql { text, args } = $sql;
                let $query = args.into_iter().fold($make(AssertSqlSafe(text)), |query, arg| match arg {
                    Arg::Integer(value) => query.bind(value),
                    Arg::Real(value) => query.bind(value),
                    Arg::Flag(value) => query.bind(value),
                    Arg::Text(value) => query.bind(value),
                });
                let $executor = $place;
                $run
            }};
        }
        match $on {
            On::Postgres(pool) => arm!(pool),
            On::Sqlite(pool) => arm!(pool),
            On::Tx(Tx::Postgres(tx)) => arm!(&mut **tx),
            On::Tx(Tx::Sqlite(tx)) => arm!(&mut **tx),
        }
    }};
}

impl Sql {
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
        on_either!(self, on.into(), sqlx::query, |query, on| Ok(query.execute(on).await?.rows_affected()))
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
        let mut stream = on_either!(self, on.into(), sqlx::query_as, |query, on| query.fetch(on));
        let (mut rows, mut total) = (Vec::new(), 0);
        while total <= bytes
            && let Some(row) = stream.try_next().await?
        {
            total += size(&row);
            rows.push(row);
        }
        Ok(rows)
    }
}

/// Declares an enum that is the same word in SQL, JSON and the API reference.
macro_rules! words {
    ($(#[$meta:meta])* $name:ident { $($(#[$note:meta])* $variant:ident = $word:tt,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize, utoipa::ToSchema)]
        pub(crate) enum $name {
            $($(#[$note])* #[serde(rename = $word)] $variant,)+
        }

        impl $name {
            pub(crate) fn word(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        impl $crate::store::sql::Bind for $name {
            fn arg(value: Option<Self>) -> $crate::store::sql::Arg {
                $crate::store::sql::Bind::arg(value.map(Self::word))
            }
        }

        impl<DB: sqlx::Database> sqlx::Type<DB> for $name where String: sqlx::Type<DB> {
            fn type_info() -> DB::TypeInfo {
                <String as sqlx::Type<DB>>::type_info()
            }
        }

        impl<'r, DB: sqlx::Database> sqlx::Decode<'r, DB> for $name where String: sqlx::Decode<'r, DB> {
            fn decode(value: DB::ValueRef<'r>) -> std::result::Result<Self, sqlx::error::BoxDynError> {
                Ok(serde_json::from_value(<String as sqlx::Decode<DB>>::decode(value)?.into())?)
            }
        }
    };
}
pub(super) use words;

/// Declares the id of one kind of row.
macro_rules! id {
    ($(#[$meta:meta])* $name:ident) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, sqlx::Type, utoipa::ToSchema)]
        #[sqlx(transparent)]
        pub(crate) struct $name(pub i64);

        impl $crate::store::sql::Bind for $name {
            fn arg(value: Option<Self>) -> $crate::store::sql::Arg {
                $crate::store::sql::Arg::Integer(value.map(|id| id.0))
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}
pub(super) use id;
