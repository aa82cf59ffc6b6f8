//! The side that makes the requests.

use super::setup::Build;
use super::{AdversaryInfo, Game, Invalid, Stream};

/// An entry in a game's registry of adversaries.
pub(crate) struct AdversaryEntry<G: Game> {
    pub info: AdversaryInfo,
    pub build: Build<G, dyn Adversary<G>>,
}

/// One move of an adversary.
pub(crate) enum Play<G: Game> {
    Request(G::Request),
    /// A request and the adversary's own way of serving it, under `adaptive_online`.
    Served(G::Request, G::Action),
    /// Probabilities for the server to draw from, under `diffuse`.
    Distribution(Vec<(G::Request, f64)>),
    /// Leaves the request to the spec's chain, under `markov`.
    Draw,
}

/// What an adversary sees when it moves.
pub(crate) struct Sight<'a, G: Game> {
    pub game: &'a G,
    /// The algorithm's position, unless the model withholds it.
    pub state: Option<&'a G::State>,
    /// The adversary's own position, under `adaptive_online`.
    pub own: Option<&'a G::State>,
    /// The latest request; under `diffuse`, the one that was drawn.
    pub last: Option<&'a G::Request>,
    /// How many requests the match has taken.
    pub taken: u64,
}

/// A built-in adversary.
pub(crate) trait Adversary<G: Game>: DuplicateAdversary<G> + Send + Sync {
    /// Its next move, or `None` to finish the match.
    ///
    /// A plain request is fine under `adaptive_online`: [`Game::simple_action`] then serves it.
    fn next(&mut self, sight: Sight<'_, G>, coins: &mut Stream) -> Result<Option<Play<G>>, Invalid>;
}

/// `Clone` for boxed adversaries; deriving `Clone` is enough to get it.
pub(crate) trait DuplicateAdversary<G: Game> {
    fn duplicate(&self) -> Box<dyn Adversary<G>>;
}

impl<G: Game, A: Adversary<G> + Clone + 'static> DuplicateAdversary<G> for A {
    fn duplicate(&self) -> Box<dyn Adversary<G>> {
        Box::new(self.clone())
    }
}
