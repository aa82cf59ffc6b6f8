//! What `traversal` and `gambler` share: a walker that works through a task in continuous time.
//!
//! The rover may pass several nodes during one task. The real move goes to the cheapest of them,
//! which costs no more than the rover's own way (Borodin, Linial and Saks).

use std::sync::Arc;

use super::{Go, Task, TaskSystem};
use crate::games::traversal::walk::{Chain, Tour, Walk};
use crate::games::{Cost, Invalid, ModelKind, Parameter, Setup, Shape, Terms, parse};

const WALKS: &[&str] = &["cyclic", "harmonic"];
pub(super) const WALK: Parameter =
    Parameter::optional("walk", Shape::Choice, "The order of the nodes; cyclic if left out.").among(WALKS);

#[derive(Clone)]
pub(super) struct Rover {
    pub walk: Walk,
    pub node: usize,
}

impl Rover {
    pub(super) fn new(setup: &mut Setup<'_, '_, TaskSystem>) -> Result<Self, Invalid> {
        let (nodes, most) = (&setup.game.nodes, setup.game.max_task_cost);
        let walk = match setup.fields.optional("walk", |v| parse::choice(v, WALKS))? {
            Some("harmonic") => Walk::Random(Arc::new(Chain::harmonic(nodes, setup.budget, |_, _| true)?)),
            _ => Walk::cyclic(Tour::new(nodes, setup.budget)?),
        };
        let hops = most.to_f64() / nodes.shortest.to_f64() + 2.0;
        let what = format!("a max_task_cost of {most} against a shortest distance of {}", nodes.shortest);
        setup.budget.per_step(&what, hops * (2.0 * walk.hop_work() + nodes.metric.distance_work() + 40.0))?;
        Ok(Self { walk, node: nodes.start })
    }

    /// Twice the walk's ratio as a traversal (Raghavan and Snir, Theorems 19 and 20).
    ///
    /// With coins, that holds for adversaries that serve online or see nothing.
    pub(super) fn bound(&self, game: &TaskSystem, terms: Terms, has_coins: bool) -> Option<f64> {
        let n = game.nodes.size as f64;
        let (ratio, randomized) = match self.walk {
            Walk::Cyclic(..) => (8.0 * (n - 1.0), has_coins),
            Walk::Random(_) => (2.0 * n * (n - 1.0), true),
        };
        (!randomized || terms.model.is_blind() || terms.model == ModelKind::AdaptiveOnline).then_some(ratio)
    }

    pub(super) fn memory(&self) -> Vec<u64> {
        let mut words = self.walk.memory();
        words.push(self.node as u64);
        words
    }
}

/// Time is counted in 2^-70 of a task, so finely that amounts come out right to the millionth.
const TIME_BITS: u32 = 70;

/// One task, as it is being worked through.
pub(super) struct Shift<'a> {
    task: &'a Task,
    time_left: u128,
    cheapest: usize,
}

impl<'a> Shift<'a> {
    pub(super) fn new(task: &'a Task, node: usize) -> Self {
        Self { task, time_left: 1 << TIME_BITS, cheapest: node }
    }

    /// What the rest of the task costs at `node`.
    pub(super) fn rest(&self, node: usize) -> Cost {
        let scaled = self.time_left * self.task[node].millionths() as u128;
        Cost::from_millionths(((scaled + (1 << (TIME_BITS - 1))) >> TIME_BITS) as i64)
    }

    /// Works at `node` until `amount` is paid, which is above 0 and at most the rest.
    pub(super) fn work(&mut self, node: usize, amount: Cost) {
        let time = ((amount.millionths() as u128) << TIME_BITS) / self.task[node].millionths() as u128;
        self.time_left = self.time_left.saturating_sub(time);
    }

    pub(super) fn visit(&mut self, node: usize) {
        if (self.task[node], node) < (self.task[self.cheapest], self.cheapest) {
            self.cheapest = node;
        }
    }

    pub(super) fn real_move(&self) -> Go {
        Go { to: self.cheapest }
    }
}
