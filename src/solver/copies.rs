//! Running copies of an algorithm for the states that wait to be explored.
//!
//! A copy is far larger than a state's name, so only some are held. The others are rebuilt from
//! the requests that first led to them.

use std::collections::VecDeque;

use super::meter::Meter;
use super::player::{BoxedPlayer, Player};
use crate::games::{Coins, Invalid};

/// For the waiting copies, and again for the ancestors.
const MAX_BYTES: usize = 32 << 20;

/// How a state was first reached.
#[derive(Clone, Copy, Default)]
pub(super) struct Origin {
    pub parent: u32,
    pub request: u8,
    pub depth: u32,
}

pub(super) struct Copies<'g> {
    origins: Vec<Origin>,
    waiting: VecDeque<(u32, BoxedPlayer<'g>)>,
    held: usize,
    /// The start, and the ancestors of the state that was rebuilt last. The next one shares most.
    lineage: Vec<(u32, BoxedPlayer<'g>)>,
}

impl<'g> Copies<'g> {
    pub(super) fn new(start: &dyn Player<'g>) -> Self {
        let origins = vec![Origin::default()];
        Self { origins, waiting: VecDeque::new(), held: 0, lineage: vec![(0, start.fork())] }
    }

    pub(super) fn origin(&self, state: usize) -> Option<Origin> {
        self.origins.get(state).copied()
    }

    /// Adds the next state.
    pub(super) fn add(
        &mut self,
        origin: Origin,
        player: BoxedPlayer<'g>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Invalid> {
        if self.held + player.bytes() <= MAX_BYTES {
            self.held += player.bytes();
            meter.keep(player.bytes())?;
            self.waiting.push_back((self.origins.len() as u32, player));
        }
        self.origins.push(origin);
        Ok(())
    }

    /// The algorithm at `state`. States are taken in their order.
    pub(super) fn take(
        &mut self,
        state: u32,
        coins: &mut dyn Coins,
        meter: &mut Meter<'_>,
    ) -> Result<BoxedPlayer<'g>, Invalid> {
        if let Some((_, player)) = self.waiting.pop_front_if(|(held, _)| *held == state) {
            self.held -= player.bytes();
            meter.release(player.bytes());
            return Ok(player);
        }
        let depth = |state: u32| self.origins[state as usize].depth as usize;
        let (mut missing, mut known) = (Vec::new(), state);
        while self.lineage.get(depth(known)).is_none_or(|(ancestor, _)| *ancestor != known) {
            missing.push(known);
            known = self.origins[known as usize].parent;
        }
        self.lineage.truncate(depth(known) + 1);
        let mut player = self.lineage[depth(known)].1.fork();
        for &ancestor in missing.iter().rev() {
            player.serve(self.origins[ancestor as usize].request.into(), coins)?;
            meter.work(player.work())?;
            if ancestor != state && self.lineage.len() * player.bytes() <= MAX_BYTES {
                self.lineage.push((ancestor, player.fork()));
            }
        }
        Ok(player)
    }
}
