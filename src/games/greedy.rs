//! The algorithm that plays a game's simple action, where that is the cheapest answer to one request.

use super::{Algorithm, Coins, Game, Invalid, Memory, Terms, Turn};

#[derive(Clone)]
pub(super) struct Greedy;

impl<G: Game> Algorithm<G> for Greedy {
    fn serve(&mut self, turn: Turn<'_, G>, _: &mut dyn Coins) -> Result<G::Action, Invalid> {
        Ok(turn.game.simple_action(turn.state, turn.request))
    }

    fn bound(&self, _: &G, _: Terms) -> Option<f64> {
        None
    }

    fn memory(&self, _: &G, _: &G::State) -> Memory {
        Memory::Finite(Vec::new())
    }
}
