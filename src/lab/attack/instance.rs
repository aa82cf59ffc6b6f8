//! What a search knows of its game and algorithm.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use serde_json::Value;

use super::goal::Goal;
use super::position::{Position, Request};
use crate::games::Invalid;
use crate::referee::Seed;

pub(super) struct Instance {
    pub source: Box<dyn Source>,
    /// How many different requests the search may make.
    pub choices: usize,
    pub goal: Goal,
    pub seed: Seed,
    /// Whether either side tosses coins.
    pub randomized: bool,
    /// Whether those coins are hidden from the adversary, so that costs have to be averaged.
    pub averages: bool,
    /// Whether a copy of the algorithm is made by replaying its past.
    pub replays: bool,
    /// How many requests may have to pass before the algorithm pays: for lookahead, or on an access graph.
    pub delay: usize,
    /// The size of the optimum before the first request.
    pub optimum_bytes: usize,
    /// The best sequence of a built-in adversary.
    pub known: Vec<Request>,
    /// The spec's `steps`, until a sequence so long proves too slow to play in the time given.
    pub max_steps: AtomicUsize,
}

/// The part of an instance that depends on the game's types.
pub(super) trait Source: Send + Sync {
    fn position(&self, seeds: &[Seed]) -> Box<dyn Position>;

    fn wire(&self, requests: &[Request]) -> Vec<Value>;

    /// Moves for `adaptive_online`: each request with the optimum's way of serving it.
    fn served_wire(&self, requests: &[Request]) -> Result<Vec<Value>, Invalid>;
}

/// A sequence does best on the coins that it was chosen for, so each stage has coins of its own.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    /// The seeds of `simulate --runs`.
    Report,
    Judge,
    Search,
}

impl Instance {
    /// The start of a match of about `steps` requests. A short one needs more runs for a steady mean.
    pub(super) fn start(&self, stage: Stage, steps: usize) -> Box<dyn Position> {
        if !self.averages {
            return self.source.position(&[self.seed]);
        }
        let steady = (200_000 / steps.max(1)).clamp(8, 1000) as u64;
        let runs = match stage {
            Stage::Report => 4 * steady,
            Stage::Judge => steady,
            Stage::Search => 24,
        };
        let first = (stage as u64) << 32;
        self.source.position(&Vec::from_iter((first..first + runs).map(|run| self.seed.child(run))))
    }

    pub(super) fn max_steps(&self) -> usize {
        self.max_steps.load(Relaxed)
    }

    /// A high estimate of a position's size after `steps`. The k-server optimum can keep every request.
    pub(super) fn position_bytes(&self, steps: usize) -> usize {
        let runs = if self.averages { 24 } else { 1 };
        runs * (2000 + 100 * self.choices) + 2 * self.optimum_bytes + 250 * steps
    }
}
