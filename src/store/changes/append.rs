//! The statements that store changes.
//!
//! A change's first row goes in only if the row that it builds on is the match's newest. So a node
//! whose memory is behind the database, or ahead of it after a failover, stores nothing. If two
//! writers pass that test at the same moment, the key stops the second.

use std::sync::LazyLock;

use sqlx::PgConnection;

use super::change::{Change, Row};
use crate::store::database::{Sql, Tx, sql};
use crate::store::failure::{Result, is_duplicate};

const COLUMNS: &str = "match_id, served, revision, step, stamp, progress, entries";

/// Appends those of the rows `new` whose base is the newest row. `served >=` only shortens the search.
fn append_new() -> String {
    format!(
        "INSERT INTO changes ({COLUMNS}) SELECT {COLUMNS} FROM new WHERE base_stamp = COALESCE(( \
           SELECT c.stamp FROM changes c WHERE c.match_id = new.match_id AND c.served >= new.base_served \
           ORDER BY c.served DESC, c.revision DESC LIMIT 1), 0) RETURNING stamp"
    )
}

fn base(change: &Change) -> [i64; 2] {
    [change.base.served, change.base.stamp]
}

fn deadline(change: &Change) -> Option<i64> {
    change.record.progress.deadline.map(|deadline| deadline.0)
}

/// With `arrays`, each value is an array with one item a change. With `clocks`, it sets deadlines too.
fn postgres_statement(arrays: bool, clocks: bool) -> String {
    // In a select list the arrays are read side by side; in FROM, each would first be copied.
    let value = |n: usize| if arrays { format!("unnest(${n})") } else { format!("${n}") };
    let deadlines = format!(
        ", clocks AS (UPDATE progress SET deadline = d.deadline \
           FROM (SELECT {}, {}, {}) AS d (match_id, stamp, deadline) \
           WHERE progress.match_id = d.match_id AND d.deadline IS NOT NULL \
           AND d.stamp = ANY (ARRAY(SELECT stamp FROM stored)))",
        value(1),
        value(5),
        value(10)
    );
    format!(
        "WITH new ({COLUMNS}, base_served, base_stamp) AS (SELECT {}), stored AS ({}){} \
         SELECT ARRAY(SELECT stamp FROM stored)",
        (1..=9).map(value).collect::<Vec<_>>().join(", "),
        append_new(),
        if clocks { &deadlines } else { "" },
    )
}

/// Stores the first row of each change in one statement, and returns the stamps of those that went in.
pub(super) async fn postgres(connection: &mut PgConnection, changes: &[&Change]) -> Result<Vec<i64>> {
    static STATEMENTS: LazyLock<[[String; 2]; 2]> = LazyLock::new(|| {
        [false, true].map(|arrays| [false, true].map(|clocks| postgres_statement(arrays, clocks)))
    });
    let clocks = changes.iter().any(|change| deadline(change).is_some());
    let statement = &STATEMENTS[usize::from(changes.len() > 1)][usize::from(clocks)];
    let rows: Vec<Row<'_>> = changes.iter().map(|change| change.row(0)).collect();
    let mut query = sqlx::query_scalar(statement.as_str());
    // A lone bot waits for every microsecond, and plain values take fewer than arrays.
    if let ([change], [row]) = (changes, rows.as_slice()) {
        query = row.numbers().into_iter().fold(query, |query, number| query.bind(number));
        query = query.bind(&row.progress).bind(row.chunk.stored());
        query = base(change).into_iter().fold(query, |query, number| query.bind(number));
        query = if clocks { query.bind(deadline(change)) } else { query };
    } else {
        for column in 0..5 {
            query = query.bind(rows.iter().map(|row| row.numbers()[column]).collect::<Vec<_>>());
        }
        query = query.bind(rows.iter().map(|row| row.progress.as_slice()).collect::<Vec<_>>());
        query = query.bind(rows.iter().map(|row| row.chunk.stored()).collect::<Vec<_>>());
        for column in 0..2 {
            query = query.bind(changes.iter().map(|change| base(change)[column]).collect::<Vec<_>>());
        }
        if clocks {
            query = query.bind(changes.iter().map(|change| deadline(change)).collect::<Vec<_>>());
        }
    }
    // Reading to the end matters: the commit can still fail after the row has come.
    Ok(query.fetch_all(connection).await?.pop().unwrap_or_default())
}

impl Tx {
    /// Like [`postgres`], for either database.
    pub(super) async fn append_first_rows(&mut self, changes: &[&Change]) -> Result<Vec<i64>> {
        let mut stored = Vec::new();
        for run in runs(changes) {
            let mut query = sql(format!("WITH new ({COLUMNS}, base_served, base_stamp) AS (VALUES "));
            let rows: Vec<_> =
                run.iter().map(|change| values(&mut query, &change.row(0), &base(change))).collect();
            let query = query.append(&format!("{}) {}", rows.join(", "), append_new()));
            stored.extend(query.all::<(i64,)>(&mut *self).await?.into_iter().map(|(stamp,)| stamp));
        }
        for change in changes.iter().filter(|change| deadline(change).is_some()) {
            if stored.contains(&change.stamp()) {
                let update = sql("UPDATE progress SET deadline = $2 WHERE match_id = $1");
                update.bind(change.id()).bind(deadline(change)).run(&mut *self).await?;
            }
        }
        Ok(stored)
    }

    /// Inserts rows with no test of what they build on.
    pub(super) async fn insert_rows(&mut self, rows: &[Row<'_>]) -> Result<()> {
        for run in runs(rows) {
            let mut query = sql(format!("INSERT INTO changes ({COLUMNS}) VALUES "));
            let rows: Vec<_> = run.iter().map(|row| values(&mut query, row, &[])).collect();
            query.append(&rows.join(", ")).run(&mut *self).await?;
        }
        Ok(())
    }

    /// Stores a whole change. If it says `false`, another got in first and this transaction must be dropped.
    pub(in crate::store) async fn append(&mut self, change: &Change) -> Result<bool> {
        match self.append_first_rows(&[change]).await {
            Ok(stored) if stored.is_empty() => return Ok(false),
            Err(failure) if is_duplicate(&failure) => return Ok(false),
            outcome => outcome?,
        };
        self.insert_rows(&(1..change.chunks.len()).map(|index| change.row(index)).collect::<Vec<_>>())
            .await?;
        if change.new_header {
            self.update_match(&change.record).await?;
        }
        Ok(true)
    }
}

/// Binds a row and `more` numbers, and returns their placeholders in brackets.
fn values(query: &mut Sql, row: &Row<'_>, more: &[i64]) -> String {
    let mut places: Vec<_> = row.numbers().into_iter().map(|number| query.placeholder(number)).collect();
    places.extend([row.progress.as_slice(), row.chunk.stored()].map(|bytes| query.placeholder(bytes)));
    places.extend(more.iter().map(|&number| query.placeholder(number)));
    format!("({})", places.join(", "))
}

/// Splits `items` into runs whose lengths are powers of two, so that few statements are prepared.
fn runs<T>(mut items: &[T]) -> Vec<&[T]> {
    let mut runs = Vec::new();
    while !items.is_empty() {
        let (run, rest) = items.split_at(1 << items.len().min(32).ilog2());
        runs.push(run);
        items = rest;
    }
    runs
}
