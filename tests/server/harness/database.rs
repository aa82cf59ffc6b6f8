use std::io::Write;
use std::sync::Once;

use sqlx::{AssertSqlSafe, Connection, PgConnection, SqliteConnection};
use tempfile::TempDir;

/// An empty database of one test's own.
pub struct Database {
    pub url: String,
    /// For the SQLite file, and for the test's other files.
    pub folder: TempDir,
}

impl Database {
    pub fn sqlite() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { url: format!("sqlite://{}", folder.path().join("nemesis.db").display()), folder }
    }

    /// `None`, after saying so, if no Postgres is configured.
    pub async fn postgres() -> Option<Self> {
        let Ok(server) = std::env::var("NEMESIS_TEST_POSTGRES") else {
            static SAID: Once = Once::new();
            // Written past the test harness, which hides what passing tests print.
            let notice = "skipped: the tests on Postgres; scripts/test runs them";
            SAID.call_once(|| writeln!(std::io::stderr().lock(), "{notice}").unwrap());
            return None;
        };
        Some(Self::inside(&server).await)
    }

    /// Runs SQL behind the server's back.
    pub async fn execute(&self, statements: &str) {
        let statements = sqlx::raw_sql(AssertSqlSafe(statements.to_owned()));
        if self.url.starts_with("sqlite") {
            statements.execute(&mut SqliteConnection::connect(&self.url).await.unwrap()).await.unwrap();
        } else {
            statements.execute(&mut PgConnection::connect(&self.url).await.unwrap()).await.unwrap();
        }
    }

    /// The one number that a query gives.
    pub async fn count(&self, query: &str) -> i64 {
        let query = AssertSqlSafe(query.to_owned());
        if self.url.starts_with("sqlite") {
            let mut connection = SqliteConnection::connect(&self.url).await.unwrap();
            sqlx::query_scalar(query).fetch_one(&mut connection).await.unwrap()
        } else {
            sqlx::query_scalar(query)
                .fetch_one(&mut PgConnection::connect(&self.url).await.unwrap())
                .await
                .unwrap()
        }
    }

    /// A new database in the Postgres at `server`.
    pub async fn inside(server: &str) -> Self {
        let name = format!("test_{:x}", rand::random::<u64>());
        let mut connection = PgConnection::connect(server).await.unwrap();
        sqlx::raw_sql(AssertSqlSafe(format!("CREATE DATABASE {name}")))
            .execute(&mut connection)
            .await
            .unwrap();
        let (place, _) = server.rsplit_once('/').unwrap();
        Self { url: format!("{place}/{name}"), folder: tempfile::tempdir().unwrap() }
    }
}
