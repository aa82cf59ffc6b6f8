//! What each thread does: one beam search after another, and the longest ever longer.

use std::sync::Arc;

use parking_lot::Mutex;

use super::beam::Beam;
use super::dice::Dice;
use super::effort::Meter;
use super::history::History;
use super::instance::Instance;
use super::node::{Node, Pick};
use super::plan::Plan;
use super::program::Program;
use super::recency::{Rank, to_ranks, to_requests};
use super::record::Record;
use super::stretches;
use crate::games::Invalid;

/// The share of the effort after which only shrinking and the last measurement are left.
const SEARCH_SHARE: f64 = 0.93;
/// The share of the effort that the shortest beam search gets.
const MIN_SHARE: f64 = 2e-4;
/// The memory for the positions of all threads.
const MAX_BYTES: usize = 2 << 30;
/// Up to this many steps, most searches play a whole match. Beyond, most look for a cycle.
const SHORT_MATCH: usize = 5000;

pub(super) struct Search<'a> {
    pub instance: &'a Instance,
    pub record: &'a Record,
    pub target: Option<f64>,
    pub threads: usize,
    pub lessons: Mutex<Lessons>,
}

/// What the best beam search from the start used, and what it scored.
#[derive(Clone, Default)]
pub(super) struct Lessons {
    plan: Option<Plan>,
    programs: Arc<[Program]>,
    score: f64,
}

impl Search<'_> {
    pub(super) fn run(&self, meter: &mut Meter<'_>, dice: &mut Dice) -> Result<(), Invalid> {
        let filling = self.filling(meter)?;
        while !self.is_done() && meter.spent() < SEARCH_SHARE {
            // Many short searches try out plans, and a few long ones rely on them. A search four
            // times as long is half as likely.
            let now = meter.spent();
            let longest = (0.6 * now).max(2.0 * MIN_SHARE);
            let share = dice.between(longest.sqrt().recip(), MIN_SHARE.sqrt().recip()).powi(-2);
            let trust = 0.3 + 0.7 * (share / MIN_SHARE).ln() / (longest / MIN_SHARE).ln();
            self.search_once(share.min(SEARCH_SHARE - now), trust, &filling, meter, dice)?;
        }
        Ok(())
    }

    fn is_done(&self) -> bool {
        let best = self.record.best();
        best.recurs_after.is_some() && self.instance.goal.is_long_run()
            || self.target.is_some_and(|target| best.score >= target)
    }

    /// Cruel requests for as long as they cost both sides alike, but for the last.
    fn filling(&self, meter: &mut Meter<'_>) -> Result<Vec<Rank>, Invalid> {
        let (mut node, mut ranks) = (Node::start(self.instance), Vec::new());
        let (most, until) = (self.instance.choices.min(self.instance.max_steps()), meter.after(0.2));
        while ranks.len() < most && !meter.is_past(until) {
            let next = ranks.len();
            let rank = if node.lacks(next) { next as Rank } else { node.rank(Pick::CRUEL) };
            node.play(rank, meter)?;
            let totals = node.position.totals();
            if totals.online != totals.offline {
                break;
            }
            ranks.push(rank);
        }
        ranks.pop();
        Ok(ranks)
    }

    /// Takes about `share` of the effort. `trust` is the probability of following the lessons' plan.
    fn search_once(
        &self,
        share: f64,
        trust: f64,
        filling: &[Rank],
        meter: &mut Meter<'_>,
        dice: &mut Dice,
    ) -> Result<(), Invalid> {
        let (instance, best, lessons) = (self.instance, self.record.best(), self.lessons.lock().clone());
        let is_short = instance.max_steps() <= SHORT_MATCH;
        let fresh = Plan::random(if is_short { 0.85 } else { 0.2 }, dice);
        let plan = lessons.plan.filter(|_| dice.chance(trust)).map_or(fresh, |plan| plan.mixed(fresh, dice));
        let resumes = dice.chance(0.3);
        let opening = if resumes {
            let reach = if plan.rounds.is_some() { 200 + 4 * instance.choices } else { usize::MAX };
            to_ranks(&best.requests[..dice.below(best.requests.len().clamp(1, reach))], instance.choices)
        } else {
            filling[..if plan.fills { filling.len() } else { 0 }].to_vec()
        };
        let until = meter.after(if plan.rounds.is_some() { 0.7 * share } else { share });
        let max_bytes = MAX_BYTES / self.threads;
        let beam = Beam { instance, plan, record: &best, programs: &lessons.programs, max_bytes, until };
        let outcome = beam.run(&opening, meter, dice)?;

        // A beam's own score flatters it where there are coins to fit.
        let mut score = if instance.averages { 0.0 } else { outcome.score };
        if outcome.score > best.score {
            score =
                self.record.offer(to_requests(&outcome.best.ranks(), instance.choices), instance, meter)?;
        }
        if plan.rounds.is_some() || !is_short || instance.goal.is_long_run() {
            score = score.max(self.repeat(&outcome.last, 0.3 * share, meter, dice)?);
        }
        let mut lessons = self.lessons.lock();
        if !resumes && score > lessons.score {
            let latest = outcome.last.entries().into_iter().rev().take(500);
            *lessons = Lessons {
                plan: Some(plan),
                programs: latest.map(|entry| entry.program.clone()).collect(),
                score,
            };
        }
        Ok(())
    }

    /// Tries the stretches of `history` as cycles, and returns the best score.
    fn repeat(
        &self,
        history: &History,
        share: f64,
        meter: &mut Meter<'_>,
        dice: &mut Dice,
    ) -> Result<f64, Invalid> {
        let (least, doubt) = (self.record.least(self.instance), dice.between(0.0, 1.2).powi(2));
        let cycles = stretches::cycles(history, least, doubt, self.instance, meter)?;
        let (until, mut score) = (meter.after(share), 0.0f64);
        for (tried, cycle) in cycles.iter().enumerate() {
            if self.is_done() || meter.spent() > if tried < 4 { SEARCH_SHARE } else { until } {
                break;
            }
            score = score.max(self.record.offer_cycle(cycle, self.instance, meter)?);
        }
        Ok(score)
    }
}
