//! Tests a trial ratio by value iteration.
//!
//! Each position's potential is raised to the most that the adversary expects to gain over the
//! ratio from there. If that settles, the ratio is an upper bound. Otherwise the choices last made
//! come to keep the process among themselves, and their long-run ratio is a higher lower bound.

use super::strategy::{Attempt, NOISE, SLACK, Solver, Strategy, closed};
use crate::games::Invalid;
use crate::solver::meter::Meter;

/// `None` if so many `rounds` do not decide it.
pub(super) fn attempt(
    solver: &Solver<'_>,
    ratio: f64,
    rounds: usize,
    meter: &mut Meter<'_>,
) -> Result<Option<Attempt>, Invalid> {
    let choices = &solver.process.choices;
    let (mut potential, mut chosen) = (vec![0.0; choices.len()], vec![None; choices.len()]);
    for sweep in 1..=rounds {
        let mut raised = false;
        for node in (0..choices.len()).rev() {
            for choice in choices.span(node) {
                let (worth, size) = solver.worth(choice, ratio, &potential);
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
            && let Some(strategy) = closed(solver.process, &chosen, |_, _| true, meter)?
        {
            let free = |_, choice: usize| solver.costs[choice].1 == 0.0;
            if let Some(strategy) = closed(solver.process, &strategy, free, meter)? {
                return Ok(Some(Attempt::Beaten(f64::INFINITY, strategy)));
            }
            let Some(higher) = long_run_ratio(solver, &strategy, rounds, meter)? else { break };
            if higher > ratio {
                return Ok(Some(Attempt::Beaten(higher, strategy)));
            }
        }
    }
    Ok(None)
}

/// The ratio of the expected costs of a step, once the process has mixed.
fn long_run_ratio(
    solver: &Solver<'_>,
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
            for outcome in &solver.process.outcomes[choice] {
                moved[outcome.to as usize] += mass[node] * outcome.probability;
            }
        }
        let (mut change, mut online, mut own) = (0.0, 0.0, 0.0);
        for &(node, choice) in &steps {
            // Moving only half of the mass damps periodic chains.
            let shift = (std::mem::take(&mut moved[node]) - mass[node]) / 2.0;
            mass[node] += shift;
            change += shift.abs();
            online += mass[node] * solver.costs[choice].0;
            own += mass[node] * solver.costs[choice].1;
        }
        meter.work(10 * steps.len())?;
        if change <= NOISE * steps.len() as f64 {
            return Ok(Some(online / own));
        }
    }
    Ok(None)
}
