//! Gambler: the traversal algorithm with a coin for its counter. With d the expected length of the
//! next hop, it leaves a node with probability (cost there)/d, so it expects to pay d before it does.
//! The ratio is again twice the walk's (Raghavan and Snir, Theorem 20).
//!
//! Of a task that costs d or more, the part that costs d is done first, and the coin is then certain.

use super::rover::{Rover, Shift, WALK};
use super::{Go, Position, TaskSystem};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<TaskSystem> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "gambler",
        summary: "Follows a walk, leaving a node with probability the task's cost there over its next hop's length.",
        randomized: true,
        bound: "8(n - 1) with the cyclic walk and 2n(n - 1) with the harmonic one, against an adaptive online adversary",
        source: "Raghavan and Snir (1989)",
        parameters: &[WALK],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "task_system", "metric": {"kind": "graph", "edges": [[0, 1, 1], [1, 2, 3], [2, 3, 2]]}, "start": 0, "max_task_cost": 4}, "algorithm": {"name": "gambler", "walk": "harmonic"}, "steps": 100}"#,
    },
    build: |setup| Ok(Box::new(Gambler(Rover::new(setup)?))),
};

#[derive(Clone)]
struct Gambler(Rover);

impl Algorithm<TaskSystem> for Gambler {
    fn serve(&mut self, turn: Turn<'_, TaskSystem>, coins: &mut dyn Coins) -> Result<Go, Invalid> {
        let Self(Rover { walk, node }) = self;
        let mut shift = Shift::new(turn.request, *node);
        loop {
            let (rest, stake) = (shift.rest(*node), walk.mean_hop(&turn.game.nodes, *node));
            if rest < stake {
                let odds = [rest.millionths(), stake.millionths() - rest.millionths()];
                if odds[0] > 0 && coins.weighted(&odds.map(|odds| odds as f64)) == 0 {
                    *node = walk.hop(*node, coins);
                    shift.visit(*node);
                }
                return Ok(shift.real_move());
            }
            shift.work(*node, stake);
            *node = walk.hop(*node, coins);
            shift.visit(*node);
        }
    }

    fn bound(&self, game: &TaskSystem, terms: Terms) -> Option<f64> {
        self.0.bound(game, terms, true)
    }

    fn memory(&self, _: &TaskSystem, _: &Position) -> Memory {
        Memory::Finite(self.0.memory())
    }
}
