//! Looking at a match in memory without moving in it.

use super::{LiveMatch, LiveMatches, Slot};
use crate::arena::{Lane, Result};
use crate::store::{PlayerId, Record};

impl LiveMatches {
    /// Looks at a match in memory, as of `record` or later, unless it is over.
    pub(in crate::arena) async fn inspect<T: Send + 'static>(
        &self,
        slot: &Slot,
        player: Option<PlayerId>,
        mut record: Record,
        work: fn(&LiveMatch) -> u64,
        look: fn(&LiveMatch) -> T,
    ) -> Result<(Record, Option<T>)> {
        if record.header.is_over() {
            return Ok((record, None));
        }
        let held = &mut *slot.enter(player).await.table;
        if held.is_none() && slot.news.borrow().revision > record.progress.revision {
            record = self.record(slot.id).await?;
            if record.header.is_over() {
                return Ok((record, None));
            }
        }
        let lane = Lane::of(&record.header);
        let table = match held.take() {
            Some(table) if table.record.progress.revision > record.progress.revision => table,
            // An organiser can change a header without a new revision.
            Some(mut table) if table.record.progress.revision == record.progress.revision => {
                table.record = record;
                table
            }
            stale => self.load(stale, record).await?,
        };
        let (seen, table) = self.compute.run(lane, work(&table), move || (look(&table), table)).await?;
        let table = held.insert(table);
        self.slots.weigh(slot, Some(table));
        Ok((table.record.clone(), Some(seen)))
    }
}
