//! What one commit adds to a match.

use std::sync::Arc;

use super::{Chunk, ChunkWriter, StepList};
use crate::store::MatchId;
use crate::store::record::{Head, Record};

/// It is stored whole or not at all, and only if `base` is still the match's newest row.
pub(crate) struct Change {
    pub base: Head,
    /// The match afterwards.
    pub record: Record,
    /// Whether the match starts or ends with it.
    pub new_header: bool,
    pub chunks: Arc<[Chunk]>,
}

/// A row of `changes`.
pub(super) struct Row<'a> {
    pub match_id: MatchId,
    pub revision: i64,
    pub stamp: i64,
    pub progress: Vec<u8>,
    pub chunk: &'a Chunk,
}

impl Change {
    /// Leads from the match `before` to `record`, which gets a new head.
    pub(crate) fn new(before: &Record, mut record: Record, entries: ChunkWriter) -> Self {
        let (base, chunks) = (before.progress.head, entries.finish());
        record.progress.head = Head {
            served: chunks.last().map_or(0, |chunk| chunk.served),
            revision: base.revision + chunks.len() as i64,
            stamp: rand::random(),
        };
        let new_header = !Arc::ptr_eq(&before.header, &record.header);
        Self { base, record, new_header, chunks: chunks.into() }
    }

    /// A change with no moves or steps.
    pub(crate) fn without_entries(before: &Record, record: Record) -> Self {
        Self::new(before, record, ChunkWriter::after(before.progress.step, before.progress.served))
    }

    /// Builds on `base` instead, which differs from the first base only by changes with no entries.
    pub(crate) fn move_onto(&mut self, base: Head) {
        self.record.progress.head.revision += base.revision - self.base.revision;
        self.base = base;
    }

    pub(crate) fn steps(&self) -> StepList {
        StepList::new(&self.chunks, self.chunks[0].served, self.record.progress.served)
    }

    pub(crate) fn size(&self) -> usize {
        self.chunks.iter().map(Chunk::size).sum()
    }

    pub(super) fn id(&self) -> MatchId {
        self.record.header.id
    }

    pub(super) fn stamp(&self) -> i64 {
        self.record.progress.head.stamp
    }

    /// The row of chunk number `index`.
    pub(super) fn row(&self, index: usize) -> Row<'_> {
        let last = index + 1 == self.chunks.len();
        Row {
            match_id: self.id(),
            revision: self.base.revision + 1 + index as i64,
            stamp: self.stamp(),
            progress: if last { self.record.progress.encode() } else { Vec::new() },
            chunk: &self.chunks[index],
        }
    }
}

impl Row<'_> {
    /// The columns before `progress` and `entries`, in the table's order.
    pub(super) fn numbers(&self) -> [i64; 5] {
        [self.match_id.0, self.chunk.served, self.revision, self.chunk.step, self.stamp]
    }
}
