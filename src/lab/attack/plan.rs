//! The settings of one beam search. No one setting suits all instances, so they are drawn at
//! random, and varied from those that did best. Most are relative to the best sequence so far.

use super::dice::Dice;
use super::finding::Finding;
use super::goal::Totals;

#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    /// How many rounds to play before looking for a cycle; `None` to play a whole match.
    pub rounds: Option<usize>,
    /// Whether a whole match ends soon after the record's length.
    pub stops_early: bool,
    /// Whether to begin with the requests that cost both sides alike, such as those that fill a cache.
    pub fills: bool,
    /// The charge for a unit of the optimum's cost, as a share of the record's score.
    pub offline_charge: f64,
    /// The charge for a step, as a share of the record's online cost a step.
    pub step_charge: f64,
    /// How many groups an average phase of the record passes. With 0, trials compete with those
    /// of as many phases.
    pub groups_per_phase: f64,
    /// How far the optimum's cost decides a trial's group, and not its steps; from 0 to 1.
    pub offline_weight: f64,
    /// How many programs are tried from each position.
    pub branching: usize,
    /// The most requests in a phase that the optimum may pay for.
    pub max_payments: usize,
    /// The share of programs that are new, and not taken from earlier phases.
    pub novelty: f64,
}

impl Plan {
    /// `whole` is the probability of playing a whole match.
    pub(super) fn random(whole: f64, dice: &mut Dice) -> Self {
        let step_charge = if dice.chance(0.2) { 0.001 } else { dice.between(0.0, 0.7).powi(2) };
        Self {
            rounds: (!dice.chance(whole)).then(|| dice.magnitude(6, 300)),
            stops_early: dice.chance(0.6),
            fills: dice.chance(0.5),
            offline_charge: dice.between(0.3, 1.1) * (1.0 - step_charge / 2.0),
            step_charge,
            groups_per_phase: if dice.chance(0.25) { 0.0 } else { dice.between(-0.5, 1.2).exp() },
            offline_weight: dice.between(-0.3, 1.8).clamp(0.0, 1.0),
            branching: dice.magnitude(4, 40),
            max_payments: dice.magnitude(1, 5),
            novelty: dice.between(0.2, 0.8),
        }
    }

    /// Each setting stays, or is taken from `other`.
    pub(super) fn mixed(self, other: Self, dice: &mut Dice) -> Self {
        let mut either = || if dice.chance(0.15) { other } else { self };
        let charges = either();
        Self {
            rounds: either().rounds,
            stops_early: either().stops_early,
            fills: either().fills,
            groups_per_phase: either().groups_per_phase,
            offline_weight: either().offline_weight,
            branching: either().branching,
            max_payments: either().max_payments,
            novelty: either().novelty,
            step_charge: charges.step_charge * dice.between(0.7, 1.4),
            offline_charge: charges.offline_charge * dice.between(0.93, 1.07),
        }
    }

    /// The steps after which a position is searched no further.
    pub(super) fn horizon(&self, record: &Finding, max_steps: usize) -> usize {
        let is_early = self.rounds.is_none() && self.stops_early;
        if is_early { max_steps.min(record.totals.steps * 5 / 4 + 32) } else { max_steps }
    }

    pub(super) fn value(&self, totals: Totals, record: &Finding) -> f64 {
        let offline_charge = self.offline_charge * record.score.max(1.0);
        let step_charge = self.step_charge * record.totals.online / record.totals.steps.max(1) as f64;
        totals.online - offline_charge * totals.offline - step_charge * totals.steps as f64
    }

    /// How far `totals` have come. Only trials of one group compete.
    pub(super) fn group(&self, totals: Totals, record: &Finding) -> usize {
        let by_offline = totals.offline / record.totals.offline.max(1e-6);
        let by_steps = totals.steps as f64 / record.totals.steps.max(1) as f64;
        let share = self.offline_weight * by_offline + (1.0 - self.offline_weight) * by_steps;
        (share * record.payments as f64 * self.groups_per_phase + 1e-6).min(1e15) as usize
    }
}
