//! A real algorithm at its position, which can be copied, run one step and told from others.

use std::any::Any;

use serde_json::json;
use smallvec::SmallVec;

use super::space::Labels;
use crate::games::metric::Servers;
use crate::games::paging::{Cache, Page};
use crate::games::{Ahead, Algorithm, Coins, Cost, Game, Invalid, Memory, Side, Turn};

pub(crate) struct AlgorithmState<'g, G: Game> {
    game: &'g G,
    algorithm: Box<dyn Algorithm<G>>,
    state: G::State,
    ignores_slots: bool,
}

impl<G: Game> Clone for AlgorithmState<'_, G> {
    fn clone(&self) -> Self {
        Self { algorithm: self.algorithm.duplicate(), state: self.state.clone(), ..*self }
    }
}

impl<'g, G: Game> AlgorithmState<'g, G> {
    /// `algorithm` has served nothing yet.
    pub(crate) fn new(game: &'g G, algorithm: &dyn Algorithm<G>) -> Self {
        Self { game, algorithm: algorithm.duplicate(), state: game.start(Side::Online), ignores_slots: false }
    }

    /// For an algorithm that acts the same whichever slots its cached pages lie in.
    pub(crate) fn ignoring_slots(self, ignores_slots: bool) -> Self {
        Self { ignores_slots, ..self }
    }

    pub(crate) fn serve(&mut self, request: &G::Request, coins: &mut dyn Coins) -> Result<Cost, Invalid> {
        let turn = Turn { game: self.game, state: &self.state, request, ahead: &Ahead::default() };
        let action = self.algorithm.serve(turn, coins)?;
        self.game.apply(&mut self.state, request, &action)
    }

    /// Replaces `name` with the position and any finite memory, as text, and returns the memory.
    pub(crate) fn name(&self, name: &mut Vec<u8>) -> Memory {
        match self.slotless_cache() {
            Some(cache) => {
                let mut pages = SmallVec::<[Page; 16]>::from_iter(cache.pages());
                pages.sort_unstable();
                name.clear();
                write_json(name, &pages);
            }
            None => name_position::<G>(&self.state, name),
        }
        let memory = self.algorithm.memory(self.game, &self.state);
        if let Memory::Finite(words) = &memory {
            words.iter().for_each(|&word| append(name, " ", word));
        }
        memory
    }

    /// Where its servers stand, if it has any.
    pub(crate) fn points(&self) -> Option<Labels> {
        let Servers { servers } = (&self.state as &dyn Any).downcast_ref()?;
        Some(servers.iter().map(|point| point.index() as u8).collect())
    }

    /// If it ignores slots, the cached pages in the order that it remembers, or else in any.
    pub(crate) fn pages_in_order(&self) -> Option<Labels> {
        let cache = self.slotless_cache()?;
        match self.algorithm.memory(self.game, &self.state) {
            Memory::Finite(pages) if !pages.is_empty() => {
                Some(pages.iter().map(|&page| page as u8).collect())
            }
            _ => Some(cache.pages().map(|page| page.0 as u8).collect()),
        }
    }

    fn slotless_cache(&self) -> Option<&Cache> {
        (&self.state as &dyn Any).downcast_ref().filter(|_| self.ignores_slots)
    }
}

/// Replaces `name` with the wire form of a position, less what cannot matter any more.
pub(crate) fn name_position<G: Game>(state: &G::State, name: &mut Vec<u8>) {
    name.clear();
    // A skier goes on counting trips after the purchase.
    if G::INFO.kind == "ski_rental" && json!(state)["bought"] == true {
        name.extend_from_slice(br#"{"bought":true}"#);
    } else {
        write_json(name, state);
    }
}

/// The part of a name that gives the position.
pub(crate) fn position_in(name: &[u8]) -> &[u8] {
    name.split(|&byte| byte == b' ').next().unwrap_or(name)
}

pub(crate) fn append(name: &mut Vec<u8>, label: &str, number: u64) {
    name.extend_from_slice(label.as_bytes());
    write_json(name, &number);
}

fn write_json(name: &mut Vec<u8>, value: &impl serde::Serialize) {
    serde_json::to_writer(name, value).expect("wire forms serialize");
}
