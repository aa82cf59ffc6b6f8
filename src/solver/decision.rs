//! The ratio of a memoryless randomized algorithm against the adaptive online adversary.
//!
//! For a trial ratio, value iteration raises each position's potential to the most that the
//! adversary expects to gain over it. If that settles, the ratio is an upper bound. Otherwise the
//! choices last made come to keep the process among themselves, and their long-run ratio is a lower
//! bound and the next trial. A small process that is slow to settle goes to [`direct`].

use super::certify::certify;
use super::direct;
use super::fraction::Fraction;
use super::instance::{Instance, unsolvable};
use super::meter::Meter;
use super::player::Player;
use super::policy::close;
use super::process::Process;
use crate::games::Invalid;

/// The precision that is stated unless rounding was worse.
const PRECISION: f64 = 1e-9;
/// Gains below this share of a step's costs are ignored, and so are those below `NOISE` of a potential.
pub(super) const SLACK: f64 = 1e-13;
pub(super) const NOISE: f64 = 2e-15;
/// Steps over choices that one iteration may take. Rare moves between far points need the most.
const PATIENCE: usize = 4_000_000_000;
/// Rounds of iteration after which a small process is solved directly.
const QUICK_ROUNDS: usize = 1000;

pub(crate) struct Decision {
    /// `None` if unbounded.
    pub ratio: Option<f64>,
    /// The most that `ratio` is off by.
    pub precision: f64,
    /// The ratio, if it could be proved in fractions.
    pub exact: Option<Fraction>,
    pub(super) process: Process,
    /// The adversary's choice at each position where it keeps up the ratio for ever.
    pub(super) strategy: Strategy,
}

pub(super) type Strategy = Vec<Option<usize>>;

impl Decision {
    pub(crate) fn positions(&self) -> usize {
        self.process.choices.len()
    }
}

pub(crate) fn solve(
    instance: &Instance,
    player: &dyn Player<'_>,
    meter: &mut Meter<'_>,
) -> Result<Decision, Invalid> {
    let process = Process::explore(instance, player, meter)?;
    meter.stage("solving the decision process");
    let costs = Vec::from_iter((0..process.outcomes.len()).map(|choice| process.costs(choice)));
    let solver = Solver { process: &process, costs };
    let (mut ratio, mut strategy) = (0.0, None);
    let potential = loop {
        match solver.attempt(ratio, meter)? {
            Attempt::Holds(potential) => break Some(potential),
            Attempt::Beaten(higher, by) => (ratio, strategy) = (higher, Some(by)),
        }
        if ratio.is_infinite() {
            break None;
        }
    };
    let strategy = strategy.ok_or_else(|| {
        unsolvable(
            "the algorithm stops paying, so it has no long-run ratio; \
             `simulate --exact` gives its expected cost on a sequence",
        )
    })?;
    let (exact, precision) = match &potential {
        Some(potential) => {
            let precision = solver.precision(ratio, potential);
            (certify(&process, ratio, potential, &strategy, meter)?, precision)
        }
        None => (Some(Fraction::UNBOUNDED), 0.0),
    };
    Ok(Decision { ratio: exact.map_or(Some(ratio), Fraction::to_f64), precision, exact, process, strategy })
}

pub(super) enum Attempt {
    Holds(Vec<f64>),
    Beaten(f64, Strategy),
}

pub(super) struct Solver<'p> {
    pub process: &'p Process,
    pub costs: Vec<(f64, f64)>,
}

impl Solver<'_> {
    /// What a choice gains over `ratio`, with the potential after it, and the size of its costs.
    #[inline]
    pub(super) fn worth(&self, choice: usize, ratio: f64, potential: &[f64]) -> (f64, f64) {
        let (online, own) = self.costs[choice];
        let later: f64 =
            self.process.outcomes[choice].iter().map(|o| o.probability * potential[o.to as usize]).sum();
        (online - ratio * own + later, online + ratio * own)
    }

    fn attempt(&self, ratio: f64, meter: &mut Meter<'_>) -> Result<Attempt, Invalid> {
        if self.process.choices.len() <= direct::MAX_POSITIONS {
            if let Some(attempt) = self.iterate(ratio, QUICK_ROUNDS, meter)? {
                return Ok(attempt);
            }
            if let Some(attempt) = direct::attempt(self, ratio, meter)? {
                return Ok(attempt);
            }
        }
        self.iterate(ratio, (PATIENCE / self.costs.len()).max(10_000), meter)?.ok_or_else(too_slow)
    }

    /// `None` if so many `rounds` do not decide it.
    fn iterate(&self, ratio: f64, rounds: usize, meter: &mut Meter<'_>) -> Result<Option<Attempt>, Invalid> {
        let choices = &self.process.choices;
        let (mut potential, mut chosen) = (vec![0.0; choices.len()], vec![None; choices.len()]);
        for sweep in 1..=rounds {
            let mut raised = false;
            for node in (0..choices.len()).rev() {
                for choice in choices.span(node) {
                    let (worth, size) = self.worth(choice, ratio, &potential);
                    if worth - potential[node] > SLACK * size + NOISE * potential[node] {
                        (potential[node], chosen[node], raised) = (worth, Some(choice), true);
                    }
                }
                meter.work(6 * choices[node].len())?;
            }
            if !raised {
                return Ok(Some(Attempt::Holds(potential)));
            }
            if sweep.is_power_of_two()
                && let Some(strategy) = closed(self.process, &chosen, |_, _| true, meter)?
            {
                let free = |_, choice: usize| self.costs[choice].1 == 0.0;
                if let Some(strategy) = closed(self.process, &strategy, free, meter)? {
                    return Ok(Some(Attempt::Beaten(f64::INFINITY, strategy)));
                }
                let Some(higher) = self.long_run_ratio(&strategy, rounds, meter)? else { break };
                if higher > ratio {
                    return Ok(Some(Attempt::Beaten(higher, strategy)));
                }
            }
        }
        Ok(None)
    }

    /// The ratio of the expected costs of a step, once the process has mixed.
    fn long_run_ratio(
        &self,
        strategy: &Strategy,
        rounds: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<f64>, Invalid> {
        let steps =
            Vec::from_iter(strategy.iter().enumerate().filter_map(|(node, choice)| Some((node, (*choice)?))));
        let mut mass = vec![1.0; strategy.len()];
        let mut moved = vec![0.0; strategy.len()];
        for _ in 0..rounds {
            for &(node, choice) in &steps {
                for outcome in &self.process.outcomes[choice] {
                    moved[outcome.to as usize] += mass[node] * outcome.probability;
                }
            }
            let (mut change, mut online, mut own) = (0.0, 0.0, 0.0);
            for &(node, choice) in &steps {
                // Moving only half of the mass damps periodic chains.
                let shift = (std::mem::take(&mut moved[node]) - mass[node]) / 2.0;
                mass[node] += shift;
                change += shift.abs();
                online += mass[node] * self.costs[choice].0;
                own += mass[node] * self.costs[choice].1;
            }
            meter.work(10 * steps.len())?;
            if change <= NOISE * steps.len() as f64 {
                return Ok(Some(online / own));
            }
        }
        Ok(None)
    }

    /// If no choice gains more than a share d of its costs, no ratio passes `ratio` (1 + d)/(1 - d).
    fn precision(&self, ratio: f64, potential: &[f64]) -> f64 {
        let shares = potential.iter().enumerate().flat_map(|(node, here)| {
            let worths = self.process.choices.span(node).map(|choice| self.worth(choice, ratio, potential));
            worths.filter(|(_, size)| *size > 0.0).map(move |(worth, size)| (worth - here) / size)
        });
        PRECISION.max(4.0 * ratio * shares.fold(0.0, f64::max))
    }
}

fn too_slow() -> Invalid {
    Invalid::limit("the decision process does not settle in time, since some of its moves are too rare")
}

/// The largest part of `strategy` whose choices pass `keep` and never lead out of it, if there is one.
pub(super) fn closed(
    process: &Process,
    strategy: &Strategy,
    keep: impl Fn(usize, usize) -> bool,
    meter: &mut Meter<'_>,
) -> Result<Option<Strategy>, Invalid> {
    let kept = |(node, choice): (usize, &Option<usize>)| choice.is_some_and(|choice| keep(node, choice));
    let mut inside = Vec::from_iter(strategy.iter().enumerate().map(kept));
    let successors = |node: usize| strategy[node].into_iter().flat_map(|choice| process.successors(choice));
    let any = close(&mut inside, successors, meter)?;
    Ok(any.then(|| strategy.iter().zip(inside).map(|(choice, inside)| choice.filter(|_| inside)).collect()))
}
