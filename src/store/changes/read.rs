//! Reading a match's history, page by page.

use super::Chunk;
use crate::store::MatchId;
use crate::store::database::{Store, sql};
use crate::store::failure::{Result, damaged};
use crate::store::record::{Head, Progress, Record};

/// A page stops early once its entries pass this size.
const PAGE_BYTES: usize = 1 << 20;
/// Rows vary from a few bytes to a large chunk, so the first page is short and tells how many to ask for.
const FIRST_PAGE_ROWS: usize = 32;
const MAX_PAGE_ROWS: usize = 10_000;

/// The key of the next row to read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    served: i64,
    revision: i64,
    page_rows: usize,
}

impl Cursor {
    /// At whatever was stored after the match stood at `progress`.
    pub(crate) fn after(progress: &Progress) -> Self {
        Self { served: progress.served, revision: progress.head.revision + 1, page_rows: FIRST_PAGE_ROWS }
    }
}

#[derive(sqlx::FromRow)]
struct StoredRow {
    served: i64,
    revision: i64,
    step: i64,
    entries: Vec<u8>,
}

impl Store {
    /// Whether the match's history passes through `head`. After a failover it may not.
    pub(crate) async fn has_head(&self, id: MatchId, head: Head) -> Result<bool> {
        let find = sql("SELECT stamp FROM changes WHERE match_id = $1 AND served = $2 AND revision = $3");
        let found = find.bind(id).bind(head.served).bind(head.revision).optional(self.read()).await?;
        Ok(found == Some((head.stamp,)))
    }

    /// At the row that serves `step`.
    pub(super) async fn find_step(&self, id: MatchId, step: i64) -> Result<Cursor> {
        self.last_row_before(id, step, i64::MAX).await
    }

    /// At the row that takes the move for `step`. A request is taken before it is served, so the
    /// search goes back from there, by as many rows as it waited.
    pub(crate) async fn find_move(&self, id: MatchId, step: i64) -> Result<Cursor> {
        self.last_row_before(id, step, step).await
    }

    async fn last_row_before(&self, id: MatchId, served: i64, taken: i64) -> Result<Cursor> {
        let find =
            sql("SELECT served, revision FROM changes WHERE match_id = $1 AND served < $2 AND step < $3 \
             ORDER BY served DESC, revision DESC LIMIT 1");
        let found = find.bind(id).bind(served).bind(taken).optional(self.read()).await?;
        let (served, revision) =
            found.ok_or_else(|| damaged(format!("match {id} has no row for step {served}")))?;
        Ok(Cursor { served, revision, page_rows: FIRST_PAGE_ROWS })
    }

    /// The whole history of a match that is known to be short.
    pub(crate) async fn all_chunks(&self, record: &Record) -> Result<Vec<Chunk>> {
        let (mut chunks, mut cursor) = (Vec::new(), Cursor::after(&Progress::default()));
        while let page = self.chunks(record, &mut cursor, i64::MAX).await?
            && !page.is_empty()
        {
            chunks.extend(page);
        }
        Ok(chunks)
    }

    /// The next page of rows, and none once `cursor` is past `record`. Rows that start after step
    /// `through` was served are left out too.
    pub(crate) async fn chunks(
        &self,
        record: &Record,
        cursor: &mut Cursor,
        through: i64,
    ) -> Result<Vec<Chunk>> {
        let (id, head) = (record.header.id, record.progress.head);
        if cursor.revision > head.revision {
            return Ok(Vec::new());
        }
        let rows: Vec<StoredRow> = sql(
            "SELECT served, revision, step, entries FROM changes WHERE match_id = $1 \
             AND (served, revision) >= ($2, $3) AND served <= $4 AND revision <= $5 ORDER BY served, revision LIMIT $6",
        )
        .bind(id)
        .bind(cursor.served)
        .bind(cursor.revision)
        .bind(through.min(head.served))
        .bind(head.revision)
        .bind(cursor.page_rows as i64)
        .all_within(self.read(), PAGE_BYTES, |row: &StoredRow| Chunk::size_of_stored(&row.entries))
        .await?;
        let bytes: usize = rows.iter().map(|row| Chunk::size_of_stored(&row.entries)).sum();
        let page_rows = (PAGE_BYTES * rows.len() / bytes.max(1)).clamp(1, MAX_PAGE_ROWS);
        let read = |row: StoredRow| {
            *cursor = Cursor { served: row.served, revision: row.revision + 1, page_rows };
            let broken = || damaged(format!("revision {} of match {id} cannot be read", row.revision));
            Chunk::from_stored(row.step, row.served, row.entries).ok_or_else(broken)
        };
        rows.into_iter().map(read).collect()
    }
}
