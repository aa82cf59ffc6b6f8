//! A real algorithm at its position, which can be copied and run one step.
//!
//! States are told apart by their names. A name is text, so that a certificate can show it: the
//! position as JSON, and then the words of the algorithm's memory.

use crate::games::{Ahead, Algorithm, Coins, Cost, Game, Invalid, Memory, Pattern, Side, Turn};

pub(crate) struct AlgorithmState<'g, G: Game> {
    game: &'g G,
    algorithm: Box<dyn Algorithm<G>>,
    position: G::State,
}

impl<G: Game> Clone for AlgorithmState<'_, G> {
    fn clone(&self) -> Self {
        Self { game: self.game, algorithm: self.algorithm.duplicate(), position: self.position.clone() }
    }
}

impl<'g, G: Game> AlgorithmState<'g, G> {
    /// `algorithm` has served nothing yet.
    pub(crate) fn new(game: &'g G, algorithm: &dyn Algorithm<G>) -> Self {
        Self { game, algorithm: algorithm.duplicate(), position: game.start(Side::Online) }
    }

    pub(crate) fn serve(&mut self, request: &G::Request, coins: &mut dyn Coins) -> Result<Cost, Invalid> {
        let turn = Turn { game: self.game, state: &self.position, request, ahead: &Ahead::default() };
        let action = self.algorithm.serve(turn, coins)?;
        self.game.apply(&mut self.position, request, &action)
    }

    /// See [`state_name`].
    pub(crate) fn name(&self, name: &mut Vec<u8>) -> Memory {
        state_name(self.game, &*self.algorithm, &self.position, name)
    }

    pub(crate) fn pattern(&self) -> Option<Pattern> {
        self.algorithm.pattern(self.game, &self.position)
    }
}

/// Replaces `name` with the position and any finite memory, and returns the memory.
pub(crate) fn state_name<G: Game>(
    game: &G,
    algorithm: &dyn Algorithm<G>,
    position: &G::State,
    name: &mut Vec<u8>,
) -> Memory {
    name.clear();
    if algorithm.ignores_slots() {
        let mut pages = G::held(position);
        pages.sort_unstable();
        serde_json::to_writer(&mut *name, &pages).expect("numbers serialize");
    } else {
        G::write_position(position, name);
    }
    let memory = algorithm.memory(game, position);
    if let Memory::Finite(words) = &memory {
        words.iter().for_each(|&word| append(name, " ", word));
    }
    memory
}

/// The part of a name that gives the position.
pub(crate) fn position_in(name: &[u8]) -> &[u8] {
    name.split(|&byte| byte == b' ').next().unwrap_or(name)
}

pub(crate) fn append(name: &mut Vec<u8>, label: &str, number: u64) {
    name.extend_from_slice(label.as_bytes());
    name.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}
