//! The traversal algorithm: follow a walk, and leave each node on having paid there the length of
//! the next hop. Its ratio is twice the walk's: 8(n - 1) with the cyclic tour (Borodin, Linial and
//! Saks) and 2n(n - 1) with the harmonic walk (Raghavan and Snir, Theorem 19).

use super::rover::{Rover, Shift, WALK};
use super::{Go, Position, TaskSystem};
use crate::games::traversal::walk::Walk;
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Cost, Invalid, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<TaskSystem> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "traversal",
        summary: "Follows a walk, leaving each node once it has paid there the length of its next hop.",
        // With the harmonic walk only.
        randomized: true,
        bound: "8(n - 1) with the cyclic walk; 2n(n - 1) with the harmonic one, against an adaptive online adversary",
        source: "Borodin, Linial and Saks (1987); Raghavan and Snir (1989)",
        parameters: &[WALK],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "task_system", "metric": {"kind": "graph", "edges": [[0, 1, 1], [1, 2, 3], [2, 3, 2]]}, "start": 0, "max_task_cost": 4}, "algorithm": "traversal", "steps": 100}"#,
    },
    build: |setup| Ok(Box::new(Traversal { rover: Rover::new(setup)?, next: None })),
};

#[derive(Clone)]
struct Traversal {
    rover: Rover,
    /// The rover's next node, and what it has yet to pay before it goes there.
    next: Option<(usize, Cost)>,
}

impl Algorithm<TaskSystem> for Traversal {
    fn serve(&mut self, turn: Turn<'_, TaskSystem>, coins: &mut dyn Coins) -> Result<Go, Invalid> {
        let Rover { walk, node } = &mut self.rover;
        let mut shift = Shift::new(turn.request, *node);
        loop {
            let (next, due) = self.next.take().unwrap_or_else(|| {
                let next = walk.hop(*node, coins);
                (next, turn.game.nodes.distance(*node, next))
            });
            let rest = shift.rest(*node);
            if rest < due {
                self.next = Some((next, Cost::from_millionths(due.millionths() - rest.millionths())));
                return Ok(shift.real_move());
            }
            shift.work(*node, due);
            shift.visit(next);
            *node = next;
        }
    }

    fn bound(&self, game: &TaskSystem, terms: Terms) -> Option<f64> {
        self.rover.bound(game, terms, false)
    }

    fn leaves_coins_alone(&self) -> bool {
        matches!(self.rover.walk, Walk::Cyclic(..))
    }

    fn memory(&self, _: &TaskSystem, _: &Position) -> Memory {
        let mut words = self.rover.memory();
        words.extend(self.next.iter().flat_map(|&(next, due)| [next as u64, due.millionths() as u64]));
        Memory::Finite(words)
    }
}
