//! Turns a worst case among positions that stand for all their renamings into real requests.

use super::meter::Meter;
use super::player::{BoxedPlayer, Player, full_name, no_coins};
use super::positions::Positions;
use super::symmetry::{Labels, Symmetry, inverse};
use crate::games::Invalid;

/// Replaces the edges in `prefix` and `cycle` with requests.
///
/// A lap ends in a renaming of the position where it began, so the real cycle repeats it under
/// that renaming until the position itself returns.
pub(super) fn lift<'i>(
    symmetry: &Symmetry<'i>,
    positions: &mut Positions<'i>,
    start: &dyn Player<'_>,
    [prefix, cycle]: [&mut Vec<usize>; 2],
    meter: &mut Meter<'_>,
) -> Result<(), Invalid> {
    let mut walk = Walk { symmetry, positions, node: 0, player: start.fork(), function: 0 };
    walk.follow(prefix, meter)?;
    let (entry, numbers) = (walk.plain_name()?, walk.numbers());
    walk.follow(cycle, meter)?;
    let (order, lap) = (inverse(&walk.numbers()), cycle.len());
    while walk.plain_name()? != entry {
        for _ in 0..lap {
            let request = usize::from(order[usize::from(numbers[cycle[cycle.len() - lap]])]);
            walk.player.serve(request, &mut no_coins())?;
            walk.function = walk.positions.functions.step(walk.function, request, meter)?.to;
            cycle.push(request);
        }
        meter.states(cycle.len(), "requests in the worst cycle")?;
        meter.keep(lap * 256)?;
    }
    Ok(())
}

struct Walk<'a, 'i, 'g> {
    symmetry: &'a Symmetry<'i>,
    positions: &'a mut Positions<'i>,
    /// The position that stands for `player` and `function`.
    node: usize,
    player: BoxedPlayer<'g>,
    function: u32,
}

impl Walk<'_, '_, '_> {
    /// Replaces each edge with a request that has its price and leads where it does.
    fn follow(&mut self, edges: &mut [usize], meter: &mut Meter<'_>) -> Result<(), Invalid> {
        let Positions { graph, pairs, algorithm, functions, .. } = &mut *self.positions;
        let (mut name, coins) = (Vec::new(), &mut no_coins());
        'edges: for step in edges {
            let edge = graph.edges[self.node][*step];
            let price = graph.prices[edge.price as usize];
            for request in 0..graph.edges[self.node].len() {
                let mut player = self.player.fork();
                let (online, offline) =
                    (player.serve(request, coins)?, functions.step(self.function, request, meter)?);
                self.symmetry.name(&*player, functions.support(offline.to), &mut name);
                meter.work(player.work())?;
                if (online, offline.cost) == (price.online, price.offline)
                    && name == algorithm.names[pairs[edge.to as usize].0 as usize]
                {
                    (self.node, self.player, self.function, *step) =
                        (edge.to as usize, player, offline.to, request);
                    continue 'edges;
                }
            }
            return Err(Invalid::spec(
                "the algorithm is not blind to the names of pages or points; use --no-symmetry",
            ));
        }
        Ok(())
    }

    fn numbers(&self) -> Labels {
        self.symmetry.name(&*self.player, self.positions.functions.support(self.function), &mut Vec::new())
    }

    fn plain_name(&self) -> Result<Vec<u8>, Invalid> {
        let mut name = Vec::new();
        full_name(&*self.player, None, Some(self.function), &mut name).map(|()| name)
    }
}
