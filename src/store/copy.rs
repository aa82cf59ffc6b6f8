//! Copies a whole SQLite database. It reads the schema, so new tables need no code here.

use std::path::Path;

use anyhow::{Context, bail, ensure};
use futures_util::TryStreamExt;
use serde_json::{Map, Value};
use sqlx::sqlite::SqliteRow;
use sqlx::{AssertSqlSafe, Column, ConnectOptions, Connection, Row, SqliteConnection, TypeInfo, ValueRef};

use super::{Location, Store, Tx, sql};

const BATCH_BYTES: usize = 4 << 20;

impl Location {
    /// Writes a consistent copy of a SQLite database to a new file. The source may be in use, and of
    /// an older release: it is only read.
    pub(crate) async fn back_up(&self, file: &Path) -> anyhow::Result<()> {
        let Self::Sqlite(options) = self else {
            bail!("only SQLite is copied here; pg_dump copies Postgres")
        };
        let mut source = (**options).clone().create_if_missing(false).connect().await?;
        let name = file.to_str().context("the file's name is not UTF-8")?;
        let copied = sqlx::query("VACUUM INTO $1").bind(name).execute(&mut source).await;
        copied.with_context(|| format!("cannot copy into {name}"))?;
        Ok(source.close().await?)
    }
}

impl Store {
    /// Copies every row into `target` in one transaction, and returns each table's count.
    pub(crate) async fn copy_into(&self, target: &Self) -> anyhow::Result<Vec<(String, u64)>> {
        let (mut from, mut to) = (self.begin().await?, target.begin().await?);
        let tables = match (&from, &to) {
            (Tx::Sqlite(_), Tx::Postgres(_)) => parents_first(&mut from).await?,
            _ => bail!("copy goes from a sqlite:// URL to a postgres:// one"),
        };
        let all = tables.join(", ");
        sql(format!("LOCK TABLE {all}")).run(&mut to).await?;
        // A server that was only started has left the administrator and the built-in challenges.
        let used = sql(
            "SELECT EXISTS (SELECT 1 FROM matches) OR EXISTS (SELECT 1 FROM tokens) OR (SELECT COUNT(*) FROM players) > 1",
        );
        ensure!(
            !used.one::<(bool,)>(&mut to).await?.0,
            "the Postgres database holds players or matches already; copy into an empty one"
        );
        sql(format!("TRUNCATE {all}")).run(&mut to).await?;

        let mut counts = Vec::new();
        for table in tables.clone() {
            let Tx::Sqlite(source) = &mut from else { break };
            let count =
                copy_table(source, &mut to, &table).await.with_context(|| format!("cannot copy {table}"))?;
            counts.push((table, count));
        }
        let numbered = sql(
            "SELECT CAST(table_name AS TEXT), CAST(column_name AS TEXT) FROM information_schema.columns \
                            WHERE table_schema = current_schema() AND is_identity = 'YES'",
        );
        let mut numbered: Vec<(String, String)> = numbered.all(&mut to).await?;
        // The schema may hold other programs' tables too.
        numbered.retain(|(table, _)| tables.contains(table));
        for (table, column) in numbered {
            let restart = format!(
                "SELECT setval(pg_get_serial_sequence($1, $2), COALESCE(MAX({column}), 0) + 1, FALSE) FROM {table}"
            );
            sql(restart).bind(table.as_str()).bind(column.as_str()).run(&mut to).await?;
        }
        to.commit().await?;
        sql(format!("ANALYZE {all}")).run(target.write()).await?;
        Ok(counts)
    }
}

/// The tables, each after those that it refers to.
async fn parents_first(source: &mut Tx) -> anyhow::Result<Vec<String>> {
    let tables = sql(
        r"SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite\_%' ESCAPE '\' AND name <> '_sqlx_migrations'",
    );
    let mut left: Vec<String> =
        tables.all::<(String,)>(&mut *source).await?.into_iter().map(|(name,)| name).collect();
    let links = sql(
        r#"SELECT t.name, k."table" FROM sqlite_schema t, pragma_foreign_key_list(t.name) k WHERE t.name <> k."table""#,
    );
    let links: Vec<(String, String)> = links.all(source).await?;
    let mut ordered = Vec::new();
    while !left.is_empty() {
        let free =
            |table: &String| links.iter().all(|(child, parent)| child != table || !left.contains(parent));
        ordered.push(
            left.remove(left.iter().position(free).context("the tables refer to each other in a circle")?),
        );
    }
    Ok(ordered)
}

async fn copy_table(source: &mut SqliteConnection, target: &mut Tx, table: &str) -> anyhow::Result<u64> {
    let insert = format!(
        "INSERT INTO {table} SELECT * FROM json_populate_recordset(CAST(NULL AS {table}), CAST($1 AS JSON))"
    );
    let mut rows = sqlx::query(AssertSqlSafe(format!("SELECT * FROM {table}"))).fetch(source);
    let (mut batch, mut bytes, mut count) = (Vec::new(), 0, 0);
    loop {
        let row = rows.try_next().await?.map(|row| to_json(&row)).transpose()?;
        let done = row.is_none();
        bytes += row.as_ref().map_or(0, String::len);
        batch.extend(row);
        if done || bytes > BATCH_BYTES {
            count +=
                sql(insert.clone()).bind(format!("[{}]", batch.join(",")).as_str()).run(&mut *target).await?;
            (batch, bytes) = (Vec::new(), 0);
        }
        if done {
            return Ok(count);
        }
    }
}

/// Numbers go as text, which Postgres reads with no loss, and which can spell an infinity.
fn to_json(row: &SqliteRow) -> sqlx::Result<String> {
    let mut fields = Map::new();
    for column in row.columns() {
        let (at, raw) = (column.ordinal(), row.try_get_raw(column.ordinal())?);
        let value = match raw.type_info().name() {
            _ if raw.is_null() => Value::Null,
            "REAL" => format!("{:e}", row.try_get::<f64, _>(at)?).into(),
            "BLOB" => format!("\\x{}", hex::encode(row.try_get::<&[u8], _>(at)?)).into(),
            _ => row.try_get_unchecked::<String, _>(at)?.into(),
        };
        fields.insert(column.name().to_owned(), value);
    }
    Ok(Value::Object(fields).to_string())
}
