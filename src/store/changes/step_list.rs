//! Consecutive steps, left in the chunks that they are stored in.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Chunk, Entry};
use crate::referee::StepText;
use crate::store::database::Store;
use crate::store::failure::{Result, damaged};
use crate::store::record::Record;

/// A page of steps stops early once it passes this size.
const PAGE_BYTES: usize = 4 << 20;

#[derive(Clone, Default)]
pub(crate) struct StepList(SmallVec<[Span; 1]>);

/// The steps `after + 1..=through` of some chunks.
#[derive(Clone)]
struct Span {
    chunks: Arc<[Chunk]>,
    after: i64,
    through: i64,
}

impl StepList {
    /// The steps `after + 1..=through`, all of which `chunks` must have.
    pub(crate) fn new(chunks: &Arc<[Chunk]>, after: i64, through: i64) -> Self {
        Self((after < through).then(|| Span { chunks: chunks.clone(), after, through }).into_iter().collect())
    }

    pub(crate) fn extend(&mut self, later: Self) {
        self.0.extend(later.0);
    }

    pub(crate) fn len(&self) -> i64 {
        self.0.iter().map(|span| span.through - span.after).sum()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The memory that it keeps, in bytes.
    pub(crate) fn size(&self) -> usize {
        self.0.iter().flat_map(|span| &*span.chunks).map(Chunk::size).sum()
    }

    /// What a remote algorithm sent for `step`.
    pub(crate) fn reply_to(&self, step: i64) -> Option<&[u8]> {
        self.0.iter().flat_map(|span| &*span.chunks).flat_map(Chunk::entries).find_map(|entry| match entry {
            Entry::Step { text, reply, .. } if text.step == step => reply,
            _ => None,
        })
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = StepText<'_>> {
        self.0.iter().flat_map(|span| {
            let steps = span.chunks.iter().flat_map(Chunk::steps).skip_while(|text| text.step <= span.after);
            steps.take((span.through - span.after) as usize)
        })
    }
}

impl Store {
    /// The first page of the served steps `after + 1..=through`. It is empty only if that range is.
    pub(crate) async fn steps(&self, record: &Record, after: i64, through: i64) -> Result<StepList> {
        if after >= through {
            return Ok(StepList::default());
        }
        let id = record.header.id;
        let mut cursor = self.find_step(id, after + 1).await?;
        let (mut chunks, mut last, mut bytes) = (Vec::new(), after, 0);
        while last < through && bytes < PAGE_BYTES {
            let page = self.chunks(record, &mut cursor, through - 1).await?;
            let missing = |last: i64| damaged(format!("step {} of match {id} is missing", last + 1));
            if page.is_empty() {
                return Err(missing(last));
            }
            for chunk in page {
                let end = chunk.served + chunk.steps().count() as i64;
                if chunk.served > last {
                    return Err(missing(last));
                } else if end > last {
                    (last, bytes) = (end, bytes + chunk.size());
                    chunks.push(chunk);
                }
            }
        }
        Ok(StepList::new(&chunks.into(), after, last.min(through)))
    }
}
