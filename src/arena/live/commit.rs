//! From events to a stored change. The match is out of its slot meanwhile, so any failure leaves
//! nothing in memory that the database lacks.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::cache::Resident;
use super::change_builder::{ChangeBuilder, Events};
use super::command::Played;
use super::event::{Event, Outcome};
use super::rebuild::is_damage;
use super::{LiveMatches, Slot, clock, expected};
use crate::arena::{Error, Lane, Result};
use crate::store::{Change, Ending, Record, StepList, Uptime};

/// One command's use of a match.
pub(super) struct Visit<'a> {
    pub slot: &'a Slot,
    pub resident: &'a mut Resident,
    /// The uptime before it waited for anything. Clocks are judged by it.
    pub arrived: Uptime,
}

pub(super) enum Committed {
    /// The first event is stored, and perhaps more. Each has its answer.
    Stored(SmallVec<[Played; 1]>),
    /// The match is not where the events were played on.
    Lost,
    /// Nothing is stored. So many events were fine, and the next failed half-way.
    SpoiledAfter(usize),
}

impl LiveMatches {
    /// Plays `events`, which came in `bytes` of messages, and stores them.
    pub(super) async fn commit(
        &self,
        visit: &mut Visit<'_>,
        mut record: Record,
        events: Events,
        bytes: usize,
    ) -> Result<Committed> {
        let Visit { slot, resident, arrived } = visit;
        let mut live = match resident.take_at(&record) {
            Some(live) => live,
            None => match Box::pin(self.rebuild(slot, resident, &mut record)).await {
                Err(error) if is_damage(&error) && matches!(events[0], Event::Stop | Event::End { .. }) => {
                    return Box::pin(self.end_damaged(slot, record, *arrived)).await;
                }
                rebuilt => rebuilt?,
            },
        };
        let lane = Lane::of(&record.header);
        if resident.wants_snapshot(&live) {
            let copy = self.compute.run(lane, live.bytes(), move || (live.clone(), live));
            let copies = Box::pin(copy).await?;
            (resident.snapshot, live) = (Some(copies.0), copies.1);
        }
        let work =
            events.iter().fold(20 * bytes as u64, |work, event| work.saturating_add(live.work_for(event)));
        let builder = ChangeBuilder::new(live, events, self.uptime.moment(*arrived), self.settings.clone());
        let playing = self.compute.run_sliced(lane, work, Box::new(builder), ChangeBuilder::advance);
        let deadline = record.progress.deadline;
        let (builder, outcome) = match deadline {
            None => playing.await?,
            Some(_) => Box::pin(self.with_clock_paused(slot, &mut record, playing)).await?,
        };
        let mut change = match outcome {
            Ok(change) => change,
            Err(_) if !builder.played.is_empty() => return Ok(Committed::SpoiledAfter(builder.played.len())),
            Err(error) => {
                if builder.is_intact() {
                    resident.keep(builder.live, &record);
                }
                return Err(error);
            }
        };
        if expected::is_due(&change.record.header) {
            let cost = Box::pin(self.expected_cost(&record, &change.chunks)).await?;
            Arc::make_mut(&mut change.record.header).ranked.expected = Some(cost);
        }
        change.move_onto(record.progress.head);
        // A turn that goes on keeps the time by which it has just been put off.
        let (before, after) = (&record.progress, &mut change.record.progress);
        if (after.deadline, after.to_move()) == (deadline, before.to_move()) {
            after.deadline = before.deadline;
        }
        let change = Arc::new(change);
        if !self.store_change(slot, &change).await? {
            return Ok(Committed::Lost);
        }
        let ChangeBuilder { live, played, .. } = *builder;
        resident.keep(live, &change.record);
        let mut served = record.progress.served;
        let answer = |mut record: Record| {
            let after = std::mem::replace(&mut served, record.progress.served);
            record.progress.head = change.record.progress.head;
            if record.header.is_over() {
                record.header = change.record.header.clone();
            }
            Played { steps: StepList::new(&change.chunks, after, served), record }
        };
        Ok(Committed::Stored(played.into_iter().map(answer).collect()))
    }

    /// Commits a change and tells of it. `false` means that the match is not where the change builds on.
    pub(super) async fn store_change(&self, slot: &Slot, change: &Arc<Change>) -> Result<bool> {
        if self.writer.commit(change).await? {
            self.peers.post(slot.publish(change));
            return Ok(true);
        }
        metrics::counter!("nemesis_lost_races_total").increment(1);
        // If nobody got in first, a stray row is in the way, and trying again would not help.
        if Box::pin(self.record(slot.id)).await?.progress.head == change.base {
            return Err(Error::internal(format_args!("match {} has a stray row in `changes`", slot.id)));
        }
        Ok(false)
    }

    /// Ends a match that cannot be replayed, with its stored totals. Nobody forfeits, as nobody could move.
    async fn end_damaged(&self, slot: &Slot, before: Record, now: Uptime) -> Result<Committed> {
        let mut record = before.clone();
        Outcome::abandoned(Ending::Damaged).write_into(Arc::make_mut(&mut record.header));
        if record.progress.deadline.is_some() {
            clock::stop(&mut record.progress, &record.header, now, false);
        }
        let change = Arc::new(Change::without_entries(&before, record));
        Ok(match self.store_change(slot, &change).await? {
            true => {
                Committed::Stored(smallvec![Played { record: change.record.clone(), steps: change.steps() }])
            }
            false => Committed::Lost,
        })
    }
}
