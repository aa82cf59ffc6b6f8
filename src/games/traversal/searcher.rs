//! What every traversal algorithm does: follow its walk, using the target only to stop.

use std::sync::Arc;

use super::nodes::pairs;
use super::walk::{Chain, Hitting, Tour, Walk};
use super::{MAX_PATH, Nodes, Path, Position, Traversal};
use crate::games::{Algorithm, Budget, Coins, Fields, Invalid, Memory, ModelKind, Setup, Terms, Turn};

/// The most hops that a random walk may expect to need. By Kac's moment formula, a walk then runs
/// past [`MAX_PATH`] with probability below 25/e^24, or one in a billion.
const MAX_MEAN_PATH: usize = MAX_PATH / 25;
/// The work of storing and sending one node of a path.
const NODE_WORK: f64 = 400.0;

/// Plans an algorithm's walk from its parameters.
pub(super) type Plan = fn(&Nodes, Fields<'_>, &mut Budget<'_>) -> Result<Searcher, Invalid>;

#[derive(Clone)]
pub(super) struct Searcher {
    pub walk: Walk,
    /// Known for a random walk.
    pub hitting: Option<Arc<Hitting>>,
    pub ratio: f64,
}

impl Searcher {
    pub(super) fn build(
        plan: Plan,
        setup: &mut Setup<'_, '_, Traversal>,
    ) -> Result<Box<dyn Algorithm<Traversal>>, Invalid> {
        Ok(Box::new(plan(&setup.game.nodes, setup.fields, setup.budget)?))
    }

    /// Follows `tour`, unless one round of it is too long for a step.
    pub(super) fn touring(tour: Tour, ratio: f64, budget: &mut Budget<'_>) -> Result<Self, Invalid> {
        let period = tour.period();
        if period > MAX_PATH as u128 {
            return Err(Invalid::limit(format!(
                "the distances in game.metric are so spread that the cyclic tour has {period} hops; \
                 the limit for one step is {MAX_PATH}"
            )));
        }
        Self { walk: Walk::cyclic(tour), hitting: None, ratio }.charged(period as f64, budget)
    }

    /// Follows the chain that `build` makes, unless it is slow to reach some node, for which `cause`
    /// is blamed. The ratio is the walk's expansion (Raghavan and Snir, Lemma 11).
    pub(super) fn wandering(
        nodes: &Nodes,
        cause: &str,
        budget: &mut Budget<'_>,
        build: impl FnOnce(&mut Budget<'_>) -> Result<Chain, Invalid>,
    ) -> Result<Self, Invalid> {
        Hitting::charge(nodes, budget)?;
        let chain = build(budget)?;
        if let Some((from, to)) = chain.dead_end() {
            return Err(Invalid::spec(format!(
                "with {cause}, the walk never gets from node {from} to node {to}"
            )));
        }
        let hitting = Hitting::of(&chain);
        let (mut slowest, mut ratio) = (0.0f64, 1.0f64);
        for (from, to) in pairs(nodes.size).flat_map(|(a, b)| [(a, b), (b, a)]) {
            let hops = hitting.hops(from, to);
            if hops > MAX_MEAN_PATH as f64 {
                return Err(Invalid::limit(format!(
                    "with {cause}, the walk from node {from} to node {to} is expected to take more than \
                     {MAX_MEAN_PATH} hops, the limit for one step"
                )));
            }
            slowest = slowest.max(hops);
            ratio = ratio.max(hitting.expansion(nodes, from, to));
        }
        Self { walk: Walk::Random(Arc::new(chain)), hitting: Some(Arc::new(hitting)), ratio }
            .charged(slowest, budget)
    }

    fn charged(self, hops: f64, budget: &mut Budget<'_>) -> Result<Self, Invalid> {
        budget.per_step(&format!("paths of {hops:.0} hops"), hops * (self.walk.hop_work() + NODE_WORK))?;
        Ok(self)
    }
}

impl Algorithm<Traversal> for Searcher {
    fn serve(&mut self, turn: Turn<'_, Traversal>, coins: &mut dyn Coins) -> Result<Path, Invalid> {
        let (mut node, mut path) = (turn.state.node, Vec::new());
        while node != turn.request.index() {
            if path.len() == MAX_PATH {
                return Err(Invalid::limit(format!(
                    "the walk has not met its target after {MAX_PATH} hops, the limit for one step"
                )));
            }
            node = self.walk.hop(node, coins);
            path.push(node);
        }
        Ok(Path { path })
    }

    fn bound(&self, _: &Traversal, terms: Terms) -> Option<f64> {
        // Past coins tell nothing of a memoryless walk's next step; only the seed does.
        (self.hitting.is_none() || terms.model != ModelKind::FullyAdaptive).then_some(self.ratio)
    }

    fn memory(&self, _: &Traversal, _: &Position) -> Memory {
        Memory::Finite(self.walk.memory())
    }
}
