//! The second half of migration 0003: moves the rows of `old_steps`, one a step, into `changes`.
//!
//! Matches are converted in the order of their numbers, whole, some in each transaction. So the highest
//! number in `changes` says how far it has come, and a server that is killed goes on from there.

use std::collections::VecDeque;
use std::time::Duration;

use super::change::Row;
use super::{Chunk, ChunkWriter};
use crate::games::Cost;
use crate::referee::StepText;
use crate::store::MatchId;
use crate::store::database::{Store, Tx, sql};
use crate::store::failure::Result;
use crate::store::record::{Head, Progress};

const MATCHES_AT_ONCE: i64 = 1000;
const STEPS_AT_ONCE: i64 = 100_000;
const PAGE_BYTES: usize = 16 << 20;

#[derive(sqlx::FromRow)]
struct OldMatch {
    match_id: MatchId,
    remote: bool,
    #[sqlx(flatten)]
    progress: Progress,
}

/// Migration 0001 explains the columns.
#[derive(sqlx::FromRow)]
struct OldStep {
    match_id: MatchId,
    step: i64,
    served: i64,
    cost: Option<Cost>,
    online: Option<Cost>,
    offline: Option<Cost>,
    adversary: Option<Cost>,
    input: String,
    reply: Option<String>,
    request: Option<String>,
    action: Option<String>,
    note: Option<String>,
}

impl OldStep {
    fn size(&self) -> usize {
        let texts = [&self.reply, &self.request, &self.action, &self.note];
        self.input.len() + texts.into_iter().flatten().map(String::len).sum::<usize>()
    }
}

impl Store {
    pub(in crate::store) async fn convert_old_steps(&self) -> Result<()> {
        loop {
            let mut tx = self.begin().await?;
            let exists = if self.is_shared() {
                // Nodes that start together take turns. The number only has to be the same for all.
                if sql("SELECT pg_try_advisory_xact_lock(7810003)").one::<(bool,)>(&mut tx).await? == (false,)
                {
                    drop(tx);
                    tokio::time::sleep(Duration::from_millis(100)).await;
                    continue;
                }
                "SELECT EXISTS (SELECT 1 FROM pg_class WHERE relname = 'old_steps' AND pg_table_is_visible(oid))"
            } else {
                "SELECT EXISTS (SELECT 1 FROM sqlite_schema WHERE name = 'old_steps')"
            };
            if sql(exists).one::<(bool,)>(&mut tx).await? == (false,) {
                return Ok(());
            }
            let Some(last) = tx.convert_some().await? else {
                sql("DROP TABLE old_steps").slow().run(&mut tx).await?;
                return tx.commit().await;
            };
            tx.commit().await?;
            tracing::info!("upgraded the stored steps up to match {last}");
        }
    }
}

impl Tx {
    /// Returns the last match that it converted, if any was left.
    async fn convert_some(&mut self) -> Result<Option<MatchId>> {
        let mut matches: Vec<OldMatch> = sql(
            "SELECT p.*, (SELECT m.increment_ms IS NOT NULL FROM matches m WHERE m.id = p.match_id) AS remote \
             FROM progress p WHERE p.match_id > (SELECT COALESCE(MAX(match_id), 0) FROM changes) \
             ORDER BY p.match_id LIMIT $1",
        )
        .bind(MATCHES_AT_ONCE)
        .all(&mut *self)
        .await?;
        let mut steps = 0;
        matches.retain(|old| {
            steps += old.progress.step;
            steps - old.progress.step < STEPS_AT_ONCE
        });
        let (Some(first), Some(last)) = (matches.first(), matches.last()) else { return Ok(None) };
        let last = last.match_id;
        let mut pages = Pages { after: (first.match_id, 0), last, page: VecDeque::new(), done: false };
        let mut ready = Vec::new();
        for old in matches {
            let mut conversion = Conversion::new(old);
            while let Some(step) = pages.next_of(self, conversion.old.match_id).await? {
                conversion.add(step, &mut ready);
                if ready.len() >= 256 {
                    self.insert_converted(&mut ready).await?;
                }
            }
            conversion.finish(&mut ready);
        }
        self.insert_converted(&mut ready).await?;
        Ok(Some(last))
    }

    async fn insert_converted(&mut self, ready: &mut Vec<Converted>) -> Result<()> {
        let rows = ready.iter().map(|new| Row {
            match_id: new.match_id,
            revision: new.head.revision,
            stamp: new.head.stamp,
            progress: new.progress.map(|old| Progress { head: new.head, ..old }.encode()).unwrap_or_default(),
            chunk: &new.chunk,
        });
        let rows: Vec<Row<'_>> = rows.collect();
        self.insert_rows(&rows).await?;
        ready.clear();
        Ok(())
    }
}

/// The old rows after the key `after`, up to the match `last`.
struct Pages {
    after: (MatchId, i64),
    last: MatchId,
    page: VecDeque<OldStep>,
    done: bool,
}

impl Pages {
    async fn next_of(&mut self, tx: &mut Tx, id: MatchId) -> Result<Option<OldStep>> {
        loop {
            if self.page.is_empty() && !self.done {
                let page =
                    sql("SELECT * FROM old_steps WHERE (match_id, step) > ($1, $2) AND match_id <= $3 \
                     ORDER BY match_id, step LIMIT 10000");
                let page = page.bind(self.after.0).bind(self.after.1).bind(self.last).slow();
                self.page = page.all_within(&mut *tx, PAGE_BYTES, OldStep::size).await?.into();
                self.done = self.page.is_empty();
                self.after = self.page.back().map_or(self.after, |step| (step.match_id, step.step));
            }
            // Rows of a match that does not exist were never readable.
            if self.page.pop_front_if(|step| step.match_id < id).is_none() {
                return Ok(self.page.pop_front_if(|step| step.match_id == id));
            }
        }
    }
}

struct Converted {
    match_id: MatchId,
    head: Head,
    /// In a match's last row.
    progress: Option<Progress>,
    chunk: Chunk,
}

/// An old row holds a move and its answer. This puts them back in the order in which they happened.
struct Conversion {
    old: OldMatch,
    entries: ChunkWriter,
    /// Moves that are written, and whose answers came later.
    unanswered: VecDeque<OldStep>,
    rows: i64,
}

impl Conversion {
    fn new(old: OldMatch) -> Self {
        Self { old, entries: ChunkWriter::after(0, 0), unanswered: VecDeque::new(), rows: 0 }
    }

    fn add(&mut self, step: OldStep, ready: &mut Vec<Converted>) {
        // `served` counts the answers that were there once this move was taken. A remote algorithm
        // gave them before it, and a built-in one because of it.
        let served = step.served;
        if self.old.remote {
            self.answer_through(served, false);
        }
        self.entries.add_move(step.step, step.input.as_bytes());
        self.unanswered.push_back(step);
        self.answer_through(served, true);
        for chunk in self.entries.take_full() {
            self.rows += 1;
            ready.push(self.old.converted(chunk, self.rows, None));
        }
    }

    fn answer_through(&mut self, served: i64, released: bool) {
        while let Some(old) = self.unanswered.pop_front_if(|old| old.step <= served) {
            let Some(action) = &old.action else { continue };
            let text = StepText {
                step: old.step,
                request: old.request.as_ref().unwrap_or(&old.input).as_bytes(),
                action: action.as_bytes(),
                cost: old.cost.unwrap_or_default(),
                online: old.online.unwrap_or_default(),
                offline: old.offline.unwrap_or_default(),
                adversary: old.adversary,
                note: old.note.as_deref().map(str::as_bytes),
            };
            self.entries.add_step(&text, released, old.reply.as_deref().map(str::as_bytes));
        }
    }

    fn finish(mut self, ready: &mut Vec<Converted>) {
        self.answer_through(i64::MAX, false);
        let chunks = self.entries.finish();
        let last = self.rows + chunks.len() as i64;
        for (revision, chunk) in (self.rows + 1..).zip(chunks) {
            ready.push(self.old.converted(chunk, revision, (revision == last).then_some(self.old.progress)));
        }
    }
}

impl OldMatch {
    fn converted(&self, chunk: Chunk, revision: i64, progress: Option<Progress>) -> Converted {
        let head = Head { served: chunk.served, revision, stamp: rand::random() };
        Converted { match_id: self.match_id, head, progress, chunk }
    }
}
