//! Beam search over phases.
//!
//! Each round takes the trials that have come equally far, and keeps those with the highest online
//! cost less a charge for the optimum's cost and for the steps used. From each it tries more
//! programs. The beam is as wide as the effort allows, so more time gives a better sequence.

use std::hash::BuildHasher;
use std::rc::Rc;

use foldhash::HashSet;
use foldhash::fast::FixedState;

use super::dice::Dice;
use super::effort::Meter;
use super::finding::Finding;
use super::frontier::{Frontier, Kept, Trial};
use super::goal::Totals;
use super::history::History;
use super::instance::Instance;
use super::node::Node;
use super::plan::Plan;
use super::program::Program;
use super::recency::Rank;
use crate::games::Invalid;

const MAX_WIDTH: usize = 50_000;

pub(super) struct Beam<'a> {
    pub instance: &'a Instance,
    pub plan: Plan,
    /// The best sequence so far, which sets the scale of the plan.
    pub record: &'a Finding,
    /// Programs that did well in earlier searches.
    pub programs: &'a [Program],
    pub max_bytes: usize,
    /// The share of the effort by which to finish.
    pub until: f64,
}

#[derive(Default)]
pub(super) struct Outcome {
    /// The highest score met, and the way there.
    pub score: f64,
    pub best: History,
    /// The way to a good position of the last rounds.
    pub last: History,
}

#[derive(Default)]
struct Round {
    kept: Vec<Rc<Kept>>,
    group: usize,
    trials: usize,
    width: usize,
}

impl Beam<'_> {
    /// Searches on from the requests `opening`.
    pub(super) fn run(
        &self,
        opening: &[Rank],
        meter: &mut Meter<'_>,
        dice: &mut Dice,
    ) -> Result<Outcome, Invalid> {
        let Self { instance, plan, .. } = *self;
        let mut node = Node::start(instance);
        node.play_all(opening, meter)?;
        let history = History::default().then(opening.to_vec(), Program::cruel());
        let mut round = Round { kept: vec![Rc::new(Kept { node, history })], group: 0, trials: 4, width: 1 };
        let (mut frontier, mut outcome, mut last) =
            (Frontier::default(), Outcome::default(), Totals::default());
        let horizon = plan.horizon(self.record, instance.max_steps());
        let (began, mut cost) = (meter.spent(), 0.0);
        for number in 1..=plan.rounds.unwrap_or(usize::MAX) {
            let before = meter.spent();
            let tried = self.try_programs(&round, &mut frontier, &mut outcome, meter, dice)?;
            let Some((group, trials)) = frontier.pop() else {
                // A few trials can all fail by chance.
                round.trials *= 4;
                if (1..64).contains(&tried) { continue } else { break }
            };
            (round.group, round.kept) = (group, self.keep(trials, round.width, meter)?);
            let Some(first) = round.kept.first() else { break };
            let totals = first.node.position.totals();
            if instance.goal.score(totals) >= instance.goal.score(last) || 4 * totals.steps > 5 * last.steps {
                (last, outcome.last) = (totals, first.history.clone());
            }
            round.kept.retain(|kept| kept.node.position.totals().steps < horizon);
            let now = meter.spent();
            if now > (self.until + (self.until - began) / 2.0).min(1.0) {
                break;
            }

            // Spread what is left of the effort over the rounds that seem to be left.
            let pace = (last.steps - opening.len()) as f64 / number as f64;
            let by_steps = horizon.saturating_sub(last.steps) as f64 / pace;
            let left = plan.rounds.map_or(by_steps, |rounds| by_steps.min((rounds - number) as f64));
            cost += ((now - before) / tried.max(1) as f64 - cost) / number.min(8) as f64;
            round.trials = (((self.until - now) / (left + 3.0) / cost) as usize).clamp(2, 8 * round.trials);
            let room = self.max_bytes / 4 / instance.position_bytes(totals.steps);
            round.width = (round.trials / plan.branching).min(room).clamp(1, MAX_WIDTH);
            round.trials = round.trials.min(round.width * plan.branching * 16);
        }
        Ok(outcome)
    }

    /// Adds the round's trials to `frontier`, and returns how many there were.
    fn try_programs(
        &self,
        round: &Round,
        frontier: &mut Frontier,
        outcome: &mut Outcome,
        meter: &mut Meter<'_>,
        dice: &mut Dice,
    ) -> Result<usize, Invalid> {
        let each = round.trials.div_ceil(round.kept.len().max(1)).min(16 * self.plan.branching);
        let (mut ranks, mut seen) = (Vec::new(), HashSet::default());
        for parent in &round.kept {
            seen.clear();
            for attempt in 0..each {
                if meter.spent() > 1.0 {
                    break;
                }
                let program = self.program(parent, &round.kept, attempt, dice);
                let phase =
                    program.run(parent.node.fork(self.instance, meter), self.instance, meter, &mut ranks)?;
                if phase.peak.0 > outcome.score {
                    let taken = ranks[..ranks.len() - (phase.end.steps - phase.peak.1)].to_vec();
                    (outcome.score, outcome.best) =
                        (phase.peak.0, parent.history.then(taken, program.clone()));
                }
                let value = self.plan.value(phase.end, self.record);
                let group = self.plan.group(phase.end, self.record).max(round.group + 1);
                let is_wanted = !ranks.is_empty() && frontier.wants(group, value);
                if is_wanted && seen.insert(FixedState::default().hash_one(&ranks)) {
                    // More than the width, since some will lead to the same position.
                    let trial = Trial { value, parent: Rc::clone(parent), ranks: ranks.clone(), program };
                    frontier.add(group, trial, 4 * round.width);
                }
            }
        }
        Ok(each * round.kept.len())
    }

    fn program(&self, parent: &Kept, kept: &[Rc<Kept>], attempt: usize, dice: &mut Dice) -> Program {
        let (choices, max_payments) = (self.instance.choices, self.plan.max_payments);
        let latest = |kept: &Kept| kept.history.last().map(|entry| entry.program.clone());
        let known = match attempt {
            0 => latest(parent),
            1 if dice.chance(0.5) => Some(Program::cruel()),
            _ if dice.chance(self.plan.novelty) => None,
            _ if dice.chance(0.4) => dice.among(self.programs).cloned(),
            _ => dice.among(kept).and_then(|kept| latest(kept)),
        };
        match known {
            Some(known) if attempt > 1 && dice.chance(0.7) => known.mutated(choices, max_payments, dice),
            Some(known) => known,
            None => Program::random(choices, max_payments, dice),
        }
    }

    /// Replays the first `width` of the trials that lead to positions that differ.
    fn keep(
        &self,
        trials: Vec<Trial>,
        width: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Rc<Kept>>, Invalid> {
        let (mut kept, mut seen, mut name) = (Vec::new(), HashSet::default(), Vec::new());
        for Trial { parent, ranks, program, .. } in trials.into_iter().take(4 * width) {
            if kept.len() == width || meter.spent() > 1.0 {
                break;
            }
            let mut node = parent.node.fork(self.instance, meter);
            node.play_all(&ranks, meter)?;
            if width > 1 {
                // The optimum's state has no name. The latest requests stand in for it.
                node.position.name(&mut name);
                let Totals { online, offline, .. } = node.position.totals();
                let latest = &node.recency.order()[..self.instance.choices.min(3)];
                if !seen.insert(FixedState::default().hash_one((
                    &name,
                    latest,
                    online.to_bits(),
                    offline.to_bits(),
                ))) {
                    continue;
                }
            }
            kept.push(Rc::new(Kept { node, history: parent.history.then(ranks, program) }));
        }
        Ok(kept)
    }
}
