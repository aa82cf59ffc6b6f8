//! Turns a worst case among positions that stand for all their renamings into real requests.

use super::positions::Positions;
use crate::games::Invalid;
use crate::solver::meter::Meter;
use crate::solver::model::any_algorithm::{AnyAlgorithm, BoxedAlgorithm, full_name, no_coins};
use crate::solver::model::space::Labels;
use crate::solver::model::symmetry::{Symmetry, inverse};

/// Replaces the edges in `prefix` and `cycle` with requests.
///
/// A lap ends in a renaming of the position where it began, so the real cycle repeats it under
/// that renaming until the position itself returns.
pub(crate) fn to_real_requests<'i>(
    symmetry: &Symmetry<'i>,
    positions: &mut Positions<'i>,
    start: &dyn AnyAlgorithm<'_>,
    [prefix, cycle]: [&mut Vec<usize>; 2],
    meter: &mut Meter<'_>,
) -> Result<(), Invalid> {
    let mut walk = Walk { symmetry, positions, node: 0, algorithm: start.fork(), function: 0 };
    walk.follow(prefix, meter)?;
    let (entry, numbers) = (walk.plain_name()?, walk.numbers());
    walk.follow(cycle, meter)?;
    let (order, lap) = (inverse(&walk.numbers()), cycle.len());
    while walk.plain_name()? != entry {
        for _ in 0..lap {
            let request = usize::from(order[usize::from(numbers[cycle[cycle.len() - lap]])]);
            walk.algorithm.serve(request, &mut no_coins())?;
            walk.function = walk.positions.functions.step(walk.function, request, meter)?.to;
            cycle.push(request);
        }
        meter.work(lap * start.work())?;
        meter.states(cycle.len(), "requests in the worst cycle")?;
        meter.keep(lap * 256)?;
    }
    Ok(())
}

struct Walk<'a, 'i, 'g> {
    symmetry: &'a Symmetry<'i>,
    positions: &'a mut Positions<'i>,
    /// The position that stands for `algorithm` and `function`.
    node: usize,
    algorithm: BoxedAlgorithm<'g>,
    function: u32,
}

impl Walk<'_, '_, '_> {
    /// Replaces each edge with a request that has its price and leads where it does.
    fn follow(&mut self, edges: &mut [usize], meter: &mut Meter<'_>) -> Result<(), Invalid> {
        let Positions { graph, pairs, automaton, functions, .. } = &mut *self.positions;
        let (mut name, coins) = (Vec::new(), &mut no_coins());
        'edges: for step in edges {
            let edge = graph.edges[self.node][*step];
            let price = graph.prices[edge.price as usize];
            for request in 0..graph.edges[self.node].len() {
                let mut algorithm = self.algorithm.fork();
                let (online, offline) =
                    (algorithm.serve(request, coins)?, functions.step(self.function, request, meter)?);
                self.symmetry.name(&*algorithm, functions.support(offline.to), &mut name);
                meter.work(algorithm.work())?;
                if algorithm.price(online, offline.cost) == price
                    && name == automaton.names[pairs[edge.to as usize].0 as usize]
                {
                    (self.node, self.algorithm, self.function, *step) =
                        (edge.to as usize, algorithm, offline.to, request);
                    continue 'edges;
                }
            }
            return Err(Invalid::spec(
                "the algorithm does not treat all pages or points alike; use --no-symmetry",
            ));
        }
        Ok(())
    }

    fn numbers(&self) -> Labels {
        self.symmetry.name(&*self.algorithm, self.positions.functions.support(self.function), &mut Vec::new())
    }

    fn plain_name(&self) -> Result<Vec<u8>, Invalid> {
        let mut name = Vec::new();
        full_name(&*self.algorithm, None, Some(self.function), &mut name).map(|()| name)
    }
}
