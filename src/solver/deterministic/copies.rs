//! Running copies of an algorithm for the states that wait to be explored.
//!
//! A copy is far larger than a state's name, so only some are held. The others are rebuilt from
//! the requests that first led to them.

use std::collections::VecDeque;

use crate::games::{Coins, Invalid};
use crate::solver::meter::Meter;
use crate::solver::model::any_algorithm::{AnyAlgorithm, BoxedAlgorithm};

/// The most that the waiting copies may take, and the most for the ancestors in `lineage`.
const MAX_BYTES: usize = 32 << 20;

/// How a state was first reached.
#[derive(Clone, Copy, Default)]
pub(crate) struct Origin {
    pub parent: u32,
    pub request: u8,
    pub depth: u32,
}

pub(crate) struct Copies<'g> {
    origins: Vec<Origin>,
    waiting: VecDeque<(u32, BoxedAlgorithm<'g>)>,
    held: usize,
    /// The start, and the ancestors of the state that was rebuilt last. The next one shares most.
    lineage: Vec<(u32, BoxedAlgorithm<'g>)>,
}

impl<'g> Copies<'g> {
    pub(crate) fn new(start: &dyn AnyAlgorithm<'g>) -> Self {
        let origins = vec![Origin::default()];
        Self { origins, waiting: VecDeque::new(), held: 0, lineage: vec![(0, start.fork())] }
    }

    pub(crate) fn origin(&self, state: usize) -> Option<Origin> {
        self.origins.get(state).copied()
    }

    /// The requests that first led to `state`.
    pub(crate) fn requests_to(&self, mut state: u32) -> Vec<usize> {
        let mut requests = Vec::new();
        while state != 0 {
            let origin = self.origins[state as usize];
            requests.push(origin.request.into());
            state = origin.parent;
        }
        requests.reverse();
        requests
    }

    /// Adds the next state.
    pub(crate) fn add(
        &mut self,
        origin: Origin,
        algorithm: BoxedAlgorithm<'g>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Invalid> {
        if self.held + algorithm.bytes() <= MAX_BYTES {
            self.held += algorithm.bytes();
            meter.keep(algorithm.bytes())?;
            self.waiting.push_back((self.origins.len() as u32, algorithm));
        }
        self.origins.push(origin);
        Ok(())
    }

    /// The algorithm at `state`. States are taken in their order.
    pub(crate) fn take(
        &mut self,
        state: u32,
        coins: &mut dyn Coins,
        meter: &mut Meter<'_>,
    ) -> Result<BoxedAlgorithm<'g>, Invalid> {
        if let Some((_, algorithm)) = self.waiting.pop_front_if(|(held, _)| *held == state) {
            self.held -= algorithm.bytes();
            meter.release(algorithm.bytes());
            return Ok(algorithm);
        }
        let depth = |state: u32| self.origins[state as usize].depth as usize;
        let (mut missing, mut known) = (Vec::new(), state);
        while self.lineage.get(depth(known)).is_none_or(|(ancestor, _)| *ancestor != known) {
            missing.push(known);
            known = self.origins[known as usize].parent;
        }
        self.lineage.truncate(depth(known) + 1);
        let mut algorithm = self.lineage[depth(known)].1.fork();
        for &ancestor in missing.iter().rev() {
            algorithm.serve(self.origins[ancestor as usize].request.into(), coins)?;
            meter.work(algorithm.work())?;
            if ancestor != state && self.lineage.len() * algorithm.bytes() <= MAX_BYTES {
                self.lineage.push((ancestor, algorithm.fork()));
            }
        }
        Ok(algorithm)
    }
}
