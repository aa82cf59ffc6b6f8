//! Writing what a move changed. Each database gets the statements that it runs fastest.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use sqlx::{AssertSqlSafe, PgConnection, SqliteConnection};

use super::{Answer, MatchId, Move, Record, Result, Tx};

/// One revision of a match, whole or not at all.
pub(crate) struct Change {
    /// The match afterwards. The change holds only if the revision before it is still the stored one.
    pub record: Record,
    pub new_header: bool,
    /// The requests it takes, and the steps it serves; both are consecutive.
    pub moves: Vec<Move>,
    pub answers: Vec<Answer>,
}

/// A row of `steps` to insert, or with no `taken`, one to answer.
struct StepRow<'a> {
    id: i64,
    step: i64,
    taken: Option<&'a Move>,
    answer: Option<&'a Answer>,
}

impl<'a> StepRow<'a> {
    fn numbers(&self) -> [Option<i64>; 7] {
        let answer = self.answer;
        [
            Some(self.id),
            Some(self.step),
            self.taken.map(|taken| taken.served),
            answer.map(|answer| answer.cost),
            answer.map(|answer| answer.online),
            answer.map(|answer| answer.offline),
            answer.and_then(|answer| answer.adversary),
        ]
    }

    fn texts(&self) -> [Option<&'a str>; 5] {
        let (input, answer) = (self.taken.map(|taken| taken.input.as_str()), self.answer);
        [
            input,
            answer.and_then(|answer| answer.reply.as_deref()),
            answer.map(|answer| answer.request.as_str()).filter(|&request| Some(request) != input),
            answer.map(|answer| answer.action.as_str()),
            answer.and_then(|answer| answer.note.as_deref()),
        ]
    }
}

const STEP_COLUMNS: &str =
    "match_id, step, served, cost, online, offline, adversary, input, reply, request, action, note";
const PROGRESS_COLUMNS: [&str; 14] = [
    "revision",
    "step",
    "served",
    "online",
    "offline",
    "adversary",
    "work_us",
    "bytes",
    "touched",
    "deadline",
    "adversary_ms",
    "algorithm_ms",
    "closed",
    "algorithm_to_move",
];

impl Change {
    pub(super) fn id(&self) -> MatchId {
        self.record.header.id
    }

    /// The id, then the numbers among [`PROGRESS_COLUMNS`].
    fn numbers(&self) -> [Option<i64>; 13] {
        let p = self.record.progress;
        [
            Some(self.id().0),
            Some(p.revision),
            Some(p.step),
            Some(p.served),
            Some(p.online),
            Some(p.offline),
            p.adversary,
            Some(p.work_us),
            Some(p.bytes),
            Some(p.touched),
            p.deadline,
            p.adversary_ms,
            p.algorithm_ms,
        ]
    }

    fn flags(&self) -> [bool; 2] {
        [self.record.progress.closed, self.record.progress.algorithm_to_move]
    }

    fn rows(&self) -> impl Iterator<Item = StepRow<'_>> {
        let (id, first_new) = (self.id().0, self.moves.first().map_or(i64::MAX, |taken| taken.step));
        let (late, prompt) =
            self.answers.split_at(self.answers.partition_point(|answer| answer.step < first_new));
        let late = late.iter().map(move |answer| StepRow {
            id,
            step: answer.step,
            taken: None,
            answer: Some(answer),
        });
        let new = self.moves.iter().enumerate();
        late.chain(new.map(move |(at, taken)| StepRow {
            id,
            step: taken.step,
            taken: Some(taken),
            answer: prompt.get(at),
        }))
    }
}

impl Tx {
    /// Writes the progress and steps of changes, and returns those that held.
    pub(super) async fn write_steps(&mut self, changes: &[&Change]) -> Result<Vec<MatchId>> {
        match self {
            Self::Postgres(tx) => postgres(tx, changes).await,
            Self::Sqlite(tx) => sqlite(tx, changes).await,
        }
    }

    /// Writes one change, and says whether it held.
    pub(super) async fn apply(&mut self, change: &Change) -> Result<bool> {
        let held = self.write_steps(&[change]).await?;
        if !held.is_empty() && change.new_header {
            self.update_header(&change.record.header).await?;
        }
        Ok(!held.is_empty())
    }
}

/// Sets a step's answer from `new`, a row of [`STEP_COLUMNS`].
fn answer_from(new: &str) -> String {
    let columns = ["cost", "online", "offline", "adversary", "reply", "action", "note"];
    let copied = columns.map(|column| format!("{column} = {new}.{column}")).join(", ");
    format!("{copied}, request = NULLIF({new}.request, steps.input)")
}

/// The statement that writes changes, with each of its 27 values as `value` makes it of a placeholder.
fn statement(value: fn(usize) -> String, answers_old_steps: bool) -> String {
    let list = |range: RangeInclusive<usize>| range.map(value).collect::<Vec<_>>().join(", ");
    let set = PROGRESS_COLUMNS.map(|column| format!("{column} = new.{column}")).join(", ");
    let answer = format!(
        ", answered AS (UPDATE steps SET {} FROM new \
           WHERE new.input IS NULL AND steps.match_id = new.match_id AND steps.step = new.step)",
        answer_from("new")
    );
    format!(
        "WITH held AS (UPDATE progress SET {set} FROM (SELECT {}) AS new (match_id, {}) \
           WHERE progress.match_id = new.match_id AND progress.revision = new.revision - 1 \
           RETURNING progress.match_id), \
         new AS (SELECT * FROM (SELECT {}) AS sent ({STEP_COLUMNS}) \
           WHERE match_id = ANY (ARRAY(SELECT match_id FROM held))), \
         taken AS (INSERT INTO steps ({STEP_COLUMNS}) SELECT * FROM new WHERE input IS NOT NULL){} \
         SELECT match_id FROM held",
        list(1..=15),
        PROGRESS_COLUMNS.join(", "),
        list(16..=27),
        if answers_old_steps { &answer } else { "" },
    )
}

/// Writes changes in one statement, which commits by itself, and returns those that held.
pub(super) async fn postgres(connection: &mut PgConnection, changes: &[&Change]) -> Result<Vec<MatchId>> {
    static LONE: LazyLock<[String; 2]> =
        LazyLock::new(|| [false, true].map(|old| statement(|n| format!("${n}"), old)));
    // In a select list the arrays are read side by side; in FROM, each would first be copied.
    static GROUP: LazyLock<[String; 2]> =
        LazyLock::new(|| [false, true].map(|old| statement(|n| format!("unnest(${n})"), old)));
    let rows: Vec<StepRow<'_>> = changes.iter().flat_map(|change| change.rows()).collect();
    let form = usize::from(rows.iter().any(|row| row.taken.is_none()));
    // A lone bot waits for every microsecond, and plain values take fewer than arrays.
    if let ([change], [row]) = (changes, rows.as_slice()) {
        let query = sqlx::query_scalar(LONE[form].as_str());
        let query = change.numbers().into_iter().fold(query, |query, value| query.bind(value));
        let query = change.flags().into_iter().fold(query, |query, value| query.bind(value));
        let query = row.numbers().into_iter().fold(query, |query, value| query.bind(value));
        return row
            .texts()
            .into_iter()
            .fold(query, |query, value| query.bind(value))
            .fetch_all(connection)
            .await;
    }
    let mut query = sqlx::query_scalar(GROUP[form].as_str());
    for column in columns(changes.iter().map(|change| change.numbers())) {
        query = query.bind(column);
    }
    for column in columns(changes.iter().map(|change| change.flags())) {
        query = query.bind(column);
    }
    for column in columns(rows.iter().map(StepRow::numbers)) {
        query = query.bind(column);
    }
    for column in columns(rows.iter().map(StepRow::texts)) {
        query = query.bind(column);
    }
    query.fetch_all(connection).await
}

fn columns<T, const N: usize>(rows: impl ExactSizeIterator<Item = [T; N]>) -> [Vec<T>; N] {
    let mut columns = std::array::from_fn(|_| Vec::with_capacity(rows.len()));
    for row in rows {
        columns.iter_mut().zip(row).for_each(|(column, value)| column.push(value));
    }
    columns
}

/// Writes changes inside a transaction, and returns those that held.
async fn sqlite(connection: &mut SqliteConnection, changes: &[&Change]) -> Result<Vec<MatchId>> {
    let set = PROGRESS_COLUMNS.iter().zip(2..).map(|(column, at)| format!("{column} = new.column{at}"));
    let set = set.collect::<Vec<_>>().join(", ");
    let mut held = Vec::new();
    for chunk in chunks(changes) {
        let statement = format!(
            "UPDATE progress SET {set} FROM (VALUES {}) AS new \
             WHERE match_id = new.column1 AND revision = new.column2 - 1 RETURNING match_id",
            values(chunk.len(), 15)
        );
        let query =
            chunk.iter().fold(sqlx::query_scalar::<_, MatchId>(AssertSqlSafe(statement)), |query, change| {
                let query = change.numbers().into_iter().fold(query, |query, value| query.bind(value));
                change.flags().into_iter().fold(query, |query, value| query.bind(value))
            });
        held.extend(query.fetch_all(&mut *connection).await?);
    }
    let winners = changes.iter().filter(|change| held.contains(&change.id()));
    let rows: Vec<StepRow<'_>> = winners.flat_map(|change| change.rows()).collect();
    for chunk in chunks(&rows) {
        // A row that only answers still has to pass the NOT NULL checks on its way to the conflict.
        let statement = format!(
            "WITH new ({STEP_COLUMNS}) AS (VALUES {}) INSERT INTO steps ({STEP_COLUMNS}) \
             SELECT match_id, step, COALESCE(served, 0), cost, online, offline, adversary, COALESCE(input, ''), \
             reply, request, action, note FROM new WHERE TRUE ON CONFLICT DO UPDATE SET {}",
            values(chunk.len(), 12),
            answer_from("excluded")
        );
        let query = chunk.iter().fold(sqlx::query(AssertSqlSafe(statement)), |query, row| {
            let query = row.numbers().into_iter().fold(query, |query, value| query.bind(value));
            row.texts().into_iter().fold(query, |query, value| query.bind(value))
        });
        query.execute(&mut *connection).await?;
    }
    Ok(held)
}

/// Splits `items` into runs whose lengths are powers of two, so that few statements are prepared.
fn chunks<T>(mut items: &[T]) -> Vec<&[T]> {
    let mut chunks = Vec::new();
    while !items.is_empty() {
        let (chunk, rest) = items.split_at(1 << items.len().min(128).ilog2());
        chunks.push(chunk);
        items = rest;
    }
    chunks
}

fn values(rows: usize, columns: usize) -> String {
    vec![format!("({})", vec!["?"; columns].join(",")); rows].join(",")
}
