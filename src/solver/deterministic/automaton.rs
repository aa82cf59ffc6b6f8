//! Lists the states of a deterministic algorithm, breadth first, by running it.

use super::copies::{Copies, Origin};
use crate::games::Invalid;
use crate::solver::meter::Meter;
use crate::solver::model::any_algorithm::{AnyAlgorithm, full_name, no_coins};
use crate::solver::model::instance::{Instance, Last};
use crate::solver::model::symmetry::Symmetry;
use crate::solver::model::tables::{Automaton, Link};
use crate::solver::model::work_function::WorkFunctions;
use crate::solver::numbering::RowNumbering;
use crate::solver::rows::Rows;

/// The work function that is part of each state: the one that the algorithm remembers, or the one
/// that has to be renamed with it.
pub(crate) struct Tracking<'a, 'i> {
    pub functions: Option<&'a mut WorkFunctions<'i>>,
    pub symmetry: Option<&'a Symmetry<'a>>,
}

impl Tracking<'_, '_> {
    /// Replaces `name` with that of a state, and returns the work that it took.
    fn name(
        &self,
        algorithm: &dyn AnyAlgorithm<'_>,
        last: Last,
        own: u32,
        name: &mut Vec<u8>,
    ) -> Result<usize, Invalid> {
        match (self.symmetry, &self.functions) {
            (Some(symmetry), Some(functions)) => drop(symmetry.name(algorithm, functions.support(own), name)),
            (_, functions) => full_name(algorithm, last, functions.is_some().then_some(own), name)?,
        }
        Ok(5 * name.len())
    }
}

/// Also returns the number of each state's tracked work function, or 0 if none is tracked.
///
/// States at the `horizon` get no successors.
pub(crate) fn explore(
    instance: &Instance,
    start: &dyn AnyAlgorithm<'_>,
    mut tracking: Tracking<'_, '_>,
    horizon: u64,
    meter: &mut Meter<'_>,
) -> Result<(Automaton, Vec<u32>), Invalid> {
    meter.stage("running the algorithm");
    let (mut names, mut name, mut next) = (RowNumbering::new(), Vec::new(), Rows::default());
    tracking.name(start, None, 0, &mut name)?;
    names.number(&name);
    let (mut copies, mut owns, coins) = (Copies::new(start), vec![0], &mut no_coins());
    while let Some(origin) = copies.origin(next.len()).filter(|origin| u64::from(origin.depth) < horizon) {
        let state = next.len() as u32;
        let algorithm = copies.take(state, coins, meter)?;
        let last = instance.after(origin.request.into()).filter(|_| state != 0);
        for request in 0..instance.requests.len() {
            if !instance.allows(last, request) {
                next.add(Link::MISSING);
                continue;
            }
            let mut after = algorithm.fork();
            let cost = after.serve(request, coins).map_err(|invalid| {
                instance.locate(invalid, &[copies.requests_to(state), vec![request]].concat())
            })?;
            let own = match &mut tracking.functions {
                Some(functions) => functions.step(owns[state as usize], request, meter)?.to,
                None => 0,
            };
            meter.work(after.work() + tracking.name(&*after, instance.after(request), own, &mut name)?)?;
            let (to, new) = names.number(&name);
            next.add(Link { to, cost });
            if new {
                owns.push(own);
                meter.states(owns.len(), "states of the algorithm")?;
                let links = instance.requests.len() * size_of::<Link>();
                meter.keep(name.len() + links + 2 * RowNumbering::<u8>::OVERHEAD)?;
                copies.add(
                    Origin { parent: state, request: request as u8, depth: origin.depth + 1 },
                    after,
                    meter,
                )?;
            }
        }
        next.end_row();
    }
    Ok((Automaton { names: names.rows, next }, owns))
}
