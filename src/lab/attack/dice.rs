//! The search's own random choices.

use crate::games::{Coins, Stream};

pub(super) struct Dice(pub Stream);

impl Dice {
    pub(super) fn below(&mut self, n: usize) -> usize {
        self.0.below(n)
    }

    pub(super) fn chance(&mut self, probability: f64) -> bool {
        self.0.unit() < probability
    }

    pub(super) fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.unit()
    }

    /// A number from `low` to `high`, with each doubling equally likely. `low` is at least 1.
    pub(super) fn magnitude(&mut self, low: usize, high: usize) -> usize {
        (self.between((low as f64).ln(), (high as f64 + 1.0).ln()).exp() as usize).clamp(low, high.max(low))
    }

    pub(super) fn among<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len().max(1)))
    }
}
