//! Rebuilds a match from its stored moves, or brings one up to date that another node has played on.

use std::collections::VecDeque;

use super::LiveMatches;
use super::live_match::LiveMatch;
use crate::arena::{Error, Lane, Result};

use crate::games::Limits;
use crate::referee::{Match, Spec};
use crate::store::{Answer, Move, Record};

impl LiveMatches {
    /// The match as of `record`, built on `table` if there is one.
    pub(in crate::arena) async fn load(
        &self,
        table: Option<Box<LiveMatch>>,
        record: Record,
    ) -> Result<Box<LiveMatch>> {
        let (id, lane, goal) = (record.header.id, Lane::of(&record.header), record.progress);
        let mut table = match table {
            Some(table) => table,
            None => {
                metrics::counter!("nemesis_match_rebuilds_total").increment(1);
                let record = record.clone();
                self.compute.run(lane, u64::MAX, move || set_up(record)).await??
            }
        };
        let mut actions = VecDeque::new();
        loop {
            let (taken, served) = (table.machine.taken() as i64, table.machine.served() as i64);
            let known = served + actions.len() as i64;
            // Actions are read no further than the moves that they answer, and before more moves.
            let mut moves = Vec::new();
            if record.header.is_remote() && known < goal.served.min(taken + 1) {
                actions.extend(self.store.answers(id, known, goal.served).await?);
            } else if taken < goal.step {
                moves = self.store.moves(id, taken, goal.step).await?;
                if record.header.is_remote() && known < goal.served {
                    moves.truncate((known - taken) as usize);
                }
            }
            let last = taken + moves.len() as i64 == goal.step;
            let (work, close) = (table.work(moves.len() + actions.len() + 1), last && goal.closed);
            let job = move || table.replay(&moves, &mut actions, close).map(|()| (table, actions));
            (table, actions) = self.compute.run(lane, work, job).await?.map_err(|why| stuck(&record, why))?;
            if last
                && (!record.header.is_remote()
                    || table.machine.served() as i64 + actions.len() as i64 >= goal.served)
            {
                break;
            }
        }
        let machine = &table.machine;
        let replayed =
            (machine.served() as i64, machine.online().millionths(), machine.offline().millionths());
        if replayed != (goal.served, goal.online, goal.offline) {
            return Err(stuck(&record, "its totals differ from the stored ones"));
        }
        table.record = record;
        Ok(table)
    }
}

fn stuck(record: &Record, why: impl std::fmt::Display) -> Error {
    Error::internal(format_args!("match {} does not replay: {why}", record.header.id))
}

fn set_up(record: Record) -> Result<Box<LiveMatch>> {
    let spec = Spec::from_json(&serde_json::from_str(&record.header.spec)?)?;
    // A match that was accepted once stays playable, even if the limits have been lowered since.
    let limits = Limits::local();
    let machine = Match::new(&spec, &record.header.seed.parse()?, &limits)?;
    LiveMatch::new(record, machine, &spec, &limits).map(Box::new)
}

impl LiveMatch {
    /// Plays stored moves, and each of a remote algorithm's stored `actions` as soon as it is due.
    fn replay(&mut self, moves: &[Move], actions: &mut VecDeque<Answer>, close: bool) -> Result<()> {
        self.replay_actions(actions)?;
        for taken in moves {
            // The stored move counts; the house is asked only so that it keeps in step.
            self.house.as_mut().map(|house| house.next()).transpose()?;
            self.machine.submit(&[serde_json::from_str(&taken.input)?])?;
            self.replay_actions(actions)?;
        }
        if close {
            self.machine.finish()?;
        }
        self.replay_actions(actions)
    }

    fn replay_actions(&mut self, actions: &mut VecDeque<Answer>) -> Result<()> {
        while let Some(answer) = actions.pop_front_if(|_| self.machine.prompt(0).is_some()) {
            let step = self.machine.act_as_recorded(&serde_json::from_str(&answer.action)?)?;
            self.tell_house(&step)?;
        }
        Ok(())
    }
}
