//! Brings a match into memory by replaying its stored moves: all of them, or those after what is there.

use std::collections::VecDeque;
use std::time::Instant;

use serde_json::Value;

use super::cache::Resident;
use super::live_match::LiveMatch;
use super::{LiveMatches, Slot};
use crate::arena::{Error, Kind, Lane, Result};
use crate::games::Limits;
use crate::referee::{Match, Spec};
use crate::store::{Chunk, Cursor, Entry, PlayerId, Progress, Record};

const DAMAGED: &str = "match_damaged";

/// Why a replay failed. It goes to the log.
type Failure = Box<dyn std::error::Error + Send + Sync>;

pub(super) fn is_damage(error: &Error) -> bool {
    error.code == DAMAGED
}

impl LiveMatches {
    /// Looks at a match in memory, as of `record` or later, unless it is over or damaged.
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
        let resident = &mut *slot.enter(player).await.resident;
        let mut found = resident.take_at(&record);
        if found.is_none() {
            // The match may have moved on while this waited for it.
            record = self.record(slot.id).await?;
            found = resident.take_at(&record);
        }
        let live = match found {
            Some(live) => live,
            None if record.header.is_over() => return Ok((record, None)),
            None => match Box::pin(self.rebuild(slot, resident, &mut record)).await {
                Err(error) if is_damage(&error) => return Ok((record, None)),
                rebuilt => rebuilt?,
            },
        };
        let (seen, live) =
            self.compute.run(Lane::of(&record.header), work(&live), move || (look(&live), live)).await?;
        resident.keep(live, &record);
        self.slots.weigh(slot, resident);
        Ok((record, Some(seen)))
    }

    /// The match as of `record`, whose clock stands still meanwhile.
    pub(super) async fn rebuild(
        &self,
        slot: &Slot,
        resident: &mut Resident,
        record: &mut Record,
    ) -> Result<Box<LiveMatch>> {
        let goal = record.clone();
        match self.with_clock_paused(slot, record, self.replay(resident, &goal)).await {
            Ok(mut live) => {
                live.record = record.clone();
                Ok(live)
            }
            Err(error) if error.kind != Kind::Internal => Err(error),
            // The rows are missing because the database has just gone back.
            Err(_) if self.record(slot.id).await?.progress.head.revision < goal.progress.head.revision => {
                Err(Error::rewound(slot.id))
            }
            Err(_) => {
                let detail = format!(
                    "match {} cannot be replayed, and the log says why; it can be read and finished",
                    slot.id
                );
                Err(Error::new(Kind::Internal, DAMAGED, detail))
            }
        }
    }

    async fn replay(&self, resident: &mut Resident, goal: &Record) -> Result<Box<LiveMatch>> {
        let (id, lane) = (goal.header.id, Lane::of(&goal.header));
        let broken = |why: Failure| Error::internal(format_args!("match {id} does not replay: {why}"));
        let (mut cursor, live) = match self.earlier_state(resident, goal).await? {
            Some(live) => (Cursor::after(&live.record.progress), live),
            None => {
                metrics::counter!("nemesis_match_rebuilds_total").increment(1);
                let record = goal.clone();
                let live = self.compute.run(lane, u64::MAX, move || set_up(record)).await?.map_err(broken)?;
                (Cursor::after(&Progress::default()), live)
            }
        };
        let mut replay = Box::new(Replay { live, chunks: VecDeque::new(), done: 0, close: false });
        let mut page = self.store.chunks(goal, &mut cursor, i64::MAX).await?;
        loop {
            let last = page.is_empty();
            (replay.chunks, replay.close) = (page.into(), last && goal.progress.closed);
            // An entry takes at least three bytes.
            let entries = replay.chunks.iter().map(Chunk::size).sum::<usize>() / 3;
            let work = if replay.close { u64::MAX } else { replay.live.work(entries) };
            let (played, next) = tokio::join!(
                self.compute.run_sliced(lane, work, replay, Replay::advance),
                self.store.chunks(goal, &mut cursor, i64::MAX),
            );
            let outcome;
            ((replay, outcome), page) = (played?, next?);
            outcome.map_err(broken)?;
            if last {
                break;
            }
        }
        let (referee, stored) = (&replay.live.referee, &goal.progress);
        let replayed = (referee.taken() as i64, referee.served() as i64, referee.online(), referee.offline());
        if replayed != (stored.step, stored.served, stored.online, stored.offline) {
            return Err(broken("its totals differ from the stored ones".into()));
        }
        Ok(replay.live)
    }

    /// The latest state in memory that the stored history passes through on its way to `goal`.
    async fn earlier_state(&self, resident: &mut Resident, goal: &Record) -> Result<Option<Box<LiveMatch>>> {
        for kept in [&mut resident.live, &mut resident.snapshot] {
            if let Some(head) = kept.as_ref().map(|live| live.record.progress.head)
                && (head.revision > goal.progress.head.revision
                    || !self.store.has_head(goal.header.id, head).await?)
            {
                *kept = None;
            }
        }
        if let Some(live) = resident.live.take() {
            return Ok(Some(live));
        }
        let Some(snapshot) = resident.snapshot.take() else { return Ok(None) };
        let copy =
            self.compute.run(Lane::of(&goal.header), snapshot.bytes(), move || (snapshot.clone(), snapshot));
        let (copy, snapshot) = copy.await?;
        resident.snapshot = Some(snapshot);
        Ok(Some(copy))
    }
}

fn set_up(record: Record) -> std::result::Result<Box<LiveMatch>, Failure> {
    let spec = Spec::from_json(&serde_json::from_str(&record.header.spec)?)?;
    // A match that was accepted once stays playable, even if the limits have been lowered since.
    let limits = Limits::local();
    let referee = Match::new(&spec, &record.header.seed.parse()?, &limits)?;
    Ok(Box::new(LiveMatch::new(record, referee, &spec, &limits)?))
}

struct Replay {
    live: Box<LiveMatch>,
    chunks: VecDeque<Chunk>,
    /// How many entries of the first chunk are played.
    done: usize,
    /// Whether the adversary stops after these chunks.
    close: bool,
}

impl Replay {
    fn advance(&mut self, slice_end: Instant) -> Option<std::result::Result<(), Failure>> {
        self.play_until(slice_end).map(|done| done.then_some(())).transpose()
    }

    /// Says whether all is played.
    fn play_until(&mut self, slice_end: Instant) -> std::result::Result<bool, Failure> {
        let (live, mut moves) = (&mut self.live, Vec::new());
        let remote = live.record.header.is_remote();
        // Cheap moves go to the referee in batches, unless it would refuse a batch of them.
        let together =
            if live.is_cheap() && !remote && live.record.header.model != "diffuse" { 32 } else { 1 };
        while let Some(chunk) = self.chunks.front() {
            for entry in chunk.entries().skip(self.done) {
                self.done += 1;
                match entry {
                    Entry::Move { input, .. } => moves.push(serde_json::from_slice(input)?),
                    Entry::Step { text, .. } if remote => replay_action(live, text.action)?,
                    // A built-in algorithm does the same again by itself.
                    Entry::Step { .. } => continue,
                }
                if remote || moves.len() == together {
                    replay_moves(live, &mut moves)?;
                    if Instant::now() >= slice_end {
                        return Ok(false);
                    }
                }
            }
            self.chunks.pop_front();
            self.done = 0;
        }
        replay_moves(live, &mut moves)?;
        if self.close {
            live.referee.finish_to(&mut ())?;
        }
        Ok(true)
    }
}

fn replay_moves(live: &mut LiveMatch, moves: &mut Vec<Value>) -> std::result::Result<(), Failure> {
    if let Some(house) = &mut live.house {
        // The stored moves count; the house is asked only so that it keeps in step.
        moves.iter().try_for_each(|_| house.next().map(drop))?;
    }
    live.referee.submit_to(moves, &mut ())?;
    moves.clear();
    Ok(())
}

fn replay_action(live: &mut LiveMatch, action: &[u8]) -> std::result::Result<(), Failure> {
    // A request that lacked its lookahead was due only because the adversary had stopped.
    if live.referee.prompt(0).is_none() {
        live.referee.finish_to(&mut ())?;
    }
    let step = live.referee.act_as_recorded(&serde_json::from_slice(action)?)?;
    Ok(live.tell_house(&step)?)
}
