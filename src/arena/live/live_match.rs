//! A match in memory: its referee, and the house if that has a seat.

use std::sync::Arc;

use super::event::{Event, Outcome};
use super::limits::waiting_bytes;
use super::recorder::Recorder;
use crate::arena::{Error, Result};
use crate::games::{Invalid, Limits};
use crate::referee::{Bot, Listener, Match, Seed, Spec, Step};
use crate::store::{Ending, Header, Record, Status};

/// The operations that a step costs beyond the rules: parsing, and writing its answer.
const STEP_OVERHEAD: u64 = 500;
/// How much of an interrupted batch goes to the referee at once, which checks all that it is given.
const RESUMED_MOVES: usize = 64;

#[derive(Clone)]
pub(in crate::arena) struct LiveMatch {
    /// What is stored. While a change is being built, the referee is ahead of it.
    pub record: Record,
    pub referee: Match,
    /// The built-in adversary that faces a remote algorithm.
    pub(super) house: Option<Box<dyn Bot>>,
    /// What a step last took, for when the estimate from the spec is too low.
    pub(super) nanos_per_step: u64,
}

impl LiveMatch {
    /// Sets up the match of `record`, before any of its steps.
    pub(super) fn new(record: Record, referee: Match, spec: &Spec, limits: &Limits) -> Result<Self> {
        let seed: Seed = record.header.seed.parse()?;
        let seat = |choice: &str| {
            Ok::<_, Error>(<dyn Bot>::seat(spec, &serde_json::from_str(choice)?, &seed.child(0), limits)?)
        };
        let house = record.header.house.as_deref().map(seat).transpose()?;
        Ok(Self { record, referee, house, nanos_per_step: 0 })
    }

    /// The operations that `count` steps may take.
    pub(super) fn work(&self, count: usize) -> u64 {
        let step =
            self.nanos_per_step.max(self.referee.facts().demand.step_work.saturating_add(STEP_OVERHEAD));
        step.saturating_mul(count as u64)
    }

    /// Whether a step takes no more than a few microseconds.
    pub(super) fn is_cheap(&self) -> bool {
        self.work(1) <= 10 * STEP_OVERHEAD
    }

    /// The operations that `event` may take.
    pub(super) fn work_for(&self, event: &Event) -> u64 {
        let waiting = (self.referee.taken() - self.referee.served()) as usize;
        match event {
            // The house fills the whole lookahead, however long that takes.
            _ if self.house.is_some() && self.referee.facts().terms.lookahead.is_some() => u64::MAX,
            Event::Requests { inputs, from, .. } if self.record.header.is_remote() => {
                STEP_OVERHEAD * (inputs.len() - from) as u64
            }
            Event::Requests { inputs, from, .. } => self.work(inputs.len() - from + waiting),
            Event::Action(_) => self.work(2),
            _ => self.work(waiting + 1).saturating_add(self.state_work()),
        }
    }

    /// The operations that writing out the position may take. It grows by at most a little a step.
    pub(in crate::arena) fn state_work(&self) -> u64 {
        (self.record.header.spec.len() as u64 + self.referee.served())
            .saturating_mul(100)
            .min(self.bytes().saturating_mul(10))
    }

    /// The memory that the match may hold by now.
    pub(super) fn bytes(&self) -> u64 {
        let facts = self.referee.facts();
        let share = self.record.progress.step as f64 / facts.terms.steps.unwrap_or(1) as f64;
        // What is there from the start took work to fill, and the rest comes with the steps.
        let rules = (facts.demand.setup_work.saturating_mul(8))
            .saturating_add((facts.demand.bytes as f64 * share) as u64);
        let waiting = waiting_bytes(&self.record.progress);
        rules.min(facts.demand.bytes) + waiting + 4 * self.record.header.spec.len() as u64 + 4096
    }

    /// Plays `event`, and says whether it is done. If the recorder had enough, `event` is what remains.
    pub(super) fn apply(
        &mut self,
        event: &mut Event,
        header: &mut Arc<Header>,
        recorder: &mut Recorder,
    ) -> Result<bool> {
        match event {
            Event::HouseMoves => {}
            Event::Join(player) => {
                let (header, name) = (Arc::make_mut(header), Some(player.name.clone()));
                if header.algorithm_player_id.is_none() {
                    (header.algorithm_player_id, header.algorithm_player) = (Some(player.id), name);
                } else {
                    (header.player_id, header.player) = (Some(player.id), name);
                }
                header.status = Status::Live;
            }
            Event::Requests { inputs, from, checked } => {
                while *from < inputs.len() {
                    let end = if *checked { inputs.len().min(*from + RESUMED_MOVES) } else { inputs.len() };
                    *from += self.referee.submit_to(&inputs[*from..end], recorder)?;
                    *checked = true;
                    if *from < inputs.len() && recorder.has_enough() {
                        return Ok(false);
                    }
                }
            }
            Event::Action(reply) => {
                let step = self.referee.act_served(reply)?;
                recorder.unprompted().add_step(&*step, Some(reply.to_string().as_bytes()));
                if self.house.is_some()
                    && let Err(why) = self.tell_house(&step.to_step())
                {
                    return Ok(self.house_failed(header, &why));
                }
            }
            Event::Stop => self.referee.finish_to(recorder.unprompted())?,
            Event::End { outcome, drain } => {
                if *drain {
                    self.referee.finish_to(recorder.unprompted())?;
                }
                self.end(header, *outcome);
                return Ok(true);
            }
        }
        *event = Event::HouseMoves;
        self.let_house_move(header, recorder)
    }

    pub(super) fn tell_house(&mut self, step: &Step) -> std::result::Result<(), Invalid> {
        let action = (!self.record.header.withheld).then_some(&step.action);
        self.house.as_mut().map_or(Ok(()), |house| house.observe(&step.request, action))
    }

    fn let_house_move(&mut self, header: &mut Arc<Header>, recorder: &mut Recorder) -> Result<bool> {
        let mut moved = false;
        while let Some(house) = &mut self.house
            && !self.referee.is_closed()
            && self.referee.prompt(0).is_none()
        {
            if std::mem::replace(&mut moved, true) && recorder.has_enough() {
                return Ok(false);
            }
            let played = house.next().and_then(|input| match input {
                Some(input) => self.referee.submit_to(&[input], recorder).map(drop),
                None => self.referee.finish_to(recorder.unprompted()),
            });
            match played {
                Ok(()) => {}
                // Before the first request, the creator learns that this adversary does not suit the spec.
                Err(why) if self.referee.taken() == 0 || self.referee.is_broken() => return Err(why.into()),
                Err(why) => return Ok(self.house_failed(header, &why)),
            }
        }
        if self.referee.is_over() {
            let full = Some(self.referee.taken()) == self.referee.facts().terms.steps;
            self.end(header, Outcome::finished(if full { Ending::Steps } else { Ending::Stopped }));
        }
        Ok(true)
    }

    fn house_failed(&self, header: &mut Arc<Header>, why: &Invalid) -> bool {
        tracing::warn!(match_id = header.id.0, cause = %why, "the house's adversary failed");
        self.end(header, Outcome::abandoned(Ending::HouseFailed));
        true
    }

    fn end(&self, header: &mut Arc<Header>, outcome: Outcome) {
        let header = Arc::make_mut(header);
        outcome.write_into(header);
        (header.state, header.adversary_state) = self.positions();
    }

    /// The positions of the algorithm and of an adversary that serves its own requests, as JSON.
    pub(in crate::arena) fn positions(&self) -> (Option<String>, Option<String>) {
        (
            Some(self.referee.state().to_string()),
            self.referee.adversary_state().map(|state| state.to_string()),
        )
    }
}
