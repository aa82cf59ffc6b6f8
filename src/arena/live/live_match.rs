//! A match in memory, and the change that each turn of play makes to its record.

use std::sync::Arc;

use serde_json::Value;

use super::change_builder::{Allowance, Rows};
use super::clock;
use super::clock::Moment;
use crate::arena::{Error, Result};
use crate::games::Limits;
use crate::referee::{Bot, Match, Seed, Spec, Step};
use crate::store::{self, Change, Ending, Header, Move, Player, Record, Seat, Status};

/// The operations that a step costs beyond the rules: parsing, and writing its answer.
const STEP_OVERHEAD: u64 = 2000;

/// Something that happens to a match.
pub(in crate::arena) enum Event {
    /// The match is created. It starts at once if both seats are filled.
    Open,
    Join(Player),
    /// The moves in a batch from the given index on.
    Requests(Arc<[Value]>, usize),
    Action(Value),
    /// The adversary sends no more.
    Stop,
    /// The match ends here. With `drain`, requests that wait for lookahead are served first.
    End {
        status: Status,
        ending: Ending,
        forfeited_by: Option<Seat>,
        drain: bool,
    },
}

pub(in crate::arena) struct LiveMatch {
    /// What is stored. Between [`LiveMatch::play`] and its commit, the machine is ahead of it.
    pub record: Record,
    pub machine: Match,
    /// The built-in adversary that faces a remote algorithm.
    pub house: Option<Box<dyn Bot>>,
    /// What a step last took, for when the estimate from the spec is too low.
    nanos_per_step: u64,
}

/// Why an event failed, and whether the table can still be used.
pub(in crate::arena) struct Setback {
    pub error: Error,
    pub intact: bool,
}

impl LiveMatch {
    /// Sets up the match of `record`, before any of its steps.
    pub(in crate::arena) fn new(
        record: Record,
        machine: Match,
        spec: &Spec,
        limits: &Limits,
    ) -> Result<Self> {
        let seed: Seed = record.header.seed.parse()?;
        let seat = |choice: &str| {
            Ok::<_, Error>(<dyn Bot>::seat(spec, &serde_json::from_str(choice)?, &seed.child(0), limits)?)
        };
        let house = record.header.house.as_deref().map(seat).transpose()?;
        Ok(Self { record, machine, house, nanos_per_step: 0 })
    }

    /// The operations that `count` steps may take.
    pub(in crate::arena) fn work(&self, count: usize) -> u64 {
        let step =
            self.nanos_per_step.max(self.machine.facts().demand.step_work.saturating_add(STEP_OVERHEAD));
        step.saturating_mul(count as u64)
    }

    /// The operations that `event` may take.
    pub(in crate::arena) fn work_for(&self, event: &Event) -> u64 {
        let waiting = (self.machine.taken() - self.machine.served()) as usize;
        match event {
            // The house fills the whole lookahead, however long that takes.
            _ if self.house.is_some() && self.machine.facts().terms.lookahead.is_some() => u64::MAX,
            Event::Requests(inputs, from) if self.record.header.is_remote() => {
                STEP_OVERHEAD * (inputs.len() - from) as u64
            }
            Event::Requests(inputs, from) => self.work(inputs.len() - from + waiting),
            Event::Action(_) => self.work(2),
            _ => self.work(waiting + 1).saturating_add(self.state_work()),
        }
    }

    /// The operations that writing out the position may take. It grows by at most a little a step.
    pub(in crate::arena) fn state_work(&self) -> u64 {
        (self.record.header.spec.len() as u64 + self.machine.served())
            .saturating_mul(100)
            .min(self.bytes().saturating_mul(10))
    }

    /// The memory that the match may hold by now.
    pub(in crate::arena) fn bytes(&self) -> u64 {
        let facts = self.machine.facts();
        let share = self.machine.taken() as f64 / facts.terms.steps.unwrap_or(1) as f64;
        // What is there from the start took work to fill, and the rest comes with the steps.
        let rules = (facts.demand.setup_work.saturating_mul(8))
            .saturating_add((facts.demand.bytes as f64 * share) as u64);
        let waiting = super::limits::waiting_bytes(&self.record.progress);
        rules.min(facts.demand.bytes) + waiting + 4 * self.record.header.spec.len() as u64 + 4096
    }

    /// Plays `event`, and returns what must be stored for it to stand.
    pub(in crate::arena) fn play(
        &mut self,
        event: Event,
        moment: Moment,
        allowance: Allowance,
    ) -> std::result::Result<Change, Setback> {
        let before = (self.machine.taken(), self.machine.served());
        let mut rows = Rows::new(allowance);
        let mut record = self.record.clone();
        if let Err(error) = self.happen(event, &mut record.header, &mut rows) {
            let intact = !self.machine.is_broken() && before == (self.machine.taken(), self.machine.served());
            return Err(Setback { error, intact });
        }
        let spent = rows.started.elapsed();
        self.nanos_per_step =
            spent.as_nanos() as u64 / rows.answers.len().max(rows.moves.len()).max(1) as u64;

        let progress = &mut record.progress;
        let due = self.machine.prompt(0).is_some();
        // The adversary's turn lasts until it has given the algorithm something to answer.
        let turn_ended = if progress.algorithm_to_move { !rows.answers.is_empty() } else { due };
        if progress.deadline.is_some() && (turn_ended || record.header.is_over()) {
            clock::stop(progress, &record.header, moment.arrived, turn_ended);
        }
        progress.revision += 1;
        progress.step = self.machine.taken() as i64;
        progress.served = self.machine.served() as i64;
        progress.online = self.machine.online().millionths();
        progress.offline = self.machine.offline().millionths();
        progress.adversary = rows.answers.last().map_or(progress.adversary, |answer| answer.adversary);
        progress.work_us += spent.as_micros() as i64;
        progress.bytes += rows.bytes as i64;
        progress.closed = self.machine.is_closed();
        progress.algorithm_to_move = due;
        progress.touched = moment.now();
        if record.header.status == Status::Live {
            clock::run(progress, progress.touched);
        }
        let new_header = !Arc::ptr_eq(&record.header, &self.record.header);
        Ok(Change { record, new_header, moves: rows.moves, answers: rows.answers })
    }

    fn happen(&mut self, event: Event, header: &mut Arc<Header>, rows: &mut Rows) -> Result<()> {
        match event {
            Event::Open => {}
            Event::Join(player) => {
                let header = Arc::make_mut(header);
                if header.algorithm_player_id.is_none() {
                    (header.algorithm_player_id, header.algorithm_player) =
                        (Some(player.id), Some(player.name));
                } else {
                    (header.player_id, header.player) = (Some(player.id), Some(player.name));
                }
                header.status = Status::Live;
            }
            Event::Requests(inputs, from) => self.take(&inputs[from..], rows)?,
            Event::Action(reply) => {
                let step = self.machine.act(&reply)?;
                rows.answer(&step, Some(&reply));
                self.tell_house(&step)?;
            }
            Event::Stop => self.stop(rows)?,
            Event::End { status, ending, forfeited_by, drain } => {
                if drain {
                    self.stop(rows)?;
                }
                self.end(header, status, ending, forfeited_by);
                return Ok(());
            }
        }
        self.let_house_move(rows)?;
        if self.machine.is_over() {
            let full = Some(self.machine.taken()) == self.machine.facts().terms.steps;
            self.end(header, Status::Finished, if full { Ending::Steps } else { Ending::Stopped }, None);
        }
        Ok(())
    }

    fn take(&mut self, inputs: &[Value], rows: &mut Rows) -> Result<()> {
        let (mut step, mut served) = (self.machine.taken() as i64, self.machine.served() as i64);
        let mut inputs_left = inputs.iter();
        self.machine.submit_each(inputs, &mut |steps| {
            steps.iter().for_each(|step| rows.answer(step, None));
            (step, served) = (step + 1, served + steps.len() as i64);
            let input = inputs_left.next().map(Value::to_string).unwrap_or_default();
            rows.take(Move { step, input, served })
        })?;
        Ok(())
    }

    fn stop(&mut self, rows: &mut Rows) -> Result<()> {
        self.machine.finish()?.iter().for_each(|step| rows.answer(step, None));
        Ok(())
    }

    pub(in crate::arena) fn tell_house(&mut self, step: &Step) -> Result<()> {
        let action = (!self.record.header.withheld).then_some(&step.action);
        Ok(self.house.as_mut().map_or(Ok(()), |house| house.observe(&step.request, action))?)
    }

    fn let_house_move(&mut self, rows: &mut Rows) -> Result<()> {
        while let Some(house) = &mut self.house
            && !self.machine.is_closed()
            && self.machine.prompt(0).is_none()
        {
            match house.next() {
                Ok(Some(input)) => self.take(&[input], rows)?,
                // Before the first request, the creator learns that this adversary does not suit the spec.
                Err(invalid) if self.machine.taken() == 0 => return Err(invalid.into()),
                Ok(None) | Err(_) => self.stop(rows)?,
            }
        }
        Ok(())
    }

    fn end(&self, header: &mut Arc<Header>, status: Status, ending: Ending, forfeited_by: Option<Seat>) {
        let header = Arc::make_mut(header);
        (header.status, header.ending, header.forfeited_by) = (status, Some(ending), forfeited_by);
        header.finished_at = Some(store::wall_clock());
        (header.state, header.adversary_state) = self.positions();
    }

    /// The positions of the algorithm and of an adversary that serves its own requests, as JSON.
    pub(in crate::arena) fn positions(&self) -> (Option<String>, Option<String>) {
        (
            Some(self.machine.state().to_string()),
            self.machine.adversary_state().map(|state| state.to_string()),
        )
    }
}
