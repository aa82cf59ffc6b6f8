//! The side that serves the requests.

use super::setup::Build;
use super::{Ahead, AlgorithmInfo, Coins, Cost, Game, Invalid, Items, Terms};

/// An entry in a game's registry of algorithms.
pub(crate) struct AlgorithmEntry<G: Game> {
    pub info: AlgorithmInfo,
    pub build: Build<G, dyn Algorithm<G>>,
}

impl<G: Game> AlgorithmEntry<G> {
    /// Whether `built`, which came from this entry, tosses coins with the parameters that it was given.
    pub(crate) fn tosses_coins(&self, built: &dyn Algorithm<G>) -> bool {
        self.info.randomized && !built.leaves_coins_alone()
    }
}

/// What an algorithm sees when it serves a request.
pub(crate) struct Turn<'a, G: Game> {
    pub game: &'a G,
    pub state: &'a G::State,
    pub request: &'a G::Request,
    pub ahead: &'a Ahead<G::Request>,
}

/// What decides an algorithm's future beside its position, for the solver to tell states apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Memory {
    /// These words, normalised (ranks, not times). A memoryless algorithm has none.
    Finite(Vec<u64>),
    /// The work function of its own resources, less its minimum.
    WorkFunction,
    /// Something that takes endlessly many values, in words: "its request counts".
    Unbounded(&'static str),
}

/// The whole state of an algorithm that treats all pages, or all points, alike.
///
/// With a hand on page 7, of the pages 7, 2 and 5, and a bit set for page 2, CLOCK has the items
/// `[7, 2, 5]` and the rest `[0, 1, 0]`. Any other three pages in their place would fare the same.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    /// Every page or point that it holds or remembers, in an order that does not go by their numbers.
    pub items: Items,
    /// All else that decides its future, such as bits and the lengths of lists. It names no page or point.
    pub rest: Vec<u64>,
}

impl Pattern {
    /// For an algorithm that remembers no more than an order.
    pub(crate) fn of(items: impl IntoIterator<Item = u64>) -> Self {
        Self { items: items.into_iter().collect(), rest: Vec::new() }
    }
}

/// An online algorithm. What it does for given coins never changes between releases.
pub(crate) trait Algorithm<G: Game>: Duplicate<G> + Send + Sync {
    /// Chooses the action for a request. The referee then applies it.
    fn serve(&mut self, turn: Turn<'_, G>, coins: &mut dyn Coins) -> Result<G::Action, Invalid>;

    /// Serves and applies `requests` without lookahead, and returns what they cost together.
    ///
    /// No algorithm overrides it. It is here so that each gets a loop of its own, with `serve` inlined.
    fn serve_all(
        &mut self,
        game: &G,
        state: &mut G::State,
        requests: &[G::Request],
        coins: &mut dyn Coins,
    ) -> Result<Cost, Invalid> {
        let (ahead, mut total) = (&Ahead::default(), Cost::ZERO);
        for request in requests {
            // Borrowed in place: moving the action out of its `Result` stalls the processor.
            match &self.serve(Turn { game, state, request, ahead }, coins) {
                Ok(action) => total = total.plus(game.apply(state, request, action)?)?,
                Err(invalid) => return Err(invalid.clone()),
            }
        }
        Ok(total)
    }

    /// The proven upper bound on its ratio in this instance and on these terms, if there is one.
    fn bound(&self, game: &G, terms: Terms) -> Option<f64>;

    fn memory(&self, game: &G, state: &G::State) -> Memory;

    /// Its state as a [`Pattern`], if it has one in every state. The solver then counts states that
    /// differ only in the names of pages or points as one, which lets it go much further.
    ///
    /// The pattern has to tell apart the same things as the position and [`Algorithm::memory`] do.
    fn pattern(&self, _game: &G, _state: &G::State) -> Option<Pattern> {
        None
    }

    /// Whether its memory and the set of cached pages decide its future, whichever slots they lie in.
    /// Only for an algorithm that tosses no coins.
    fn ignores_slots(&self) -> bool {
        false
    }

    /// Whether its parameters make it deterministic although its entry is `randomized`.
    fn leaves_coins_alone(&self) -> bool {
        false
    }
}

/// `Clone` for boxed algorithms; deriving `Clone` is enough to get it.
pub(crate) trait Duplicate<G: Game> {
    fn duplicate(&self) -> Box<dyn Algorithm<G>>;
}

impl<G: Game, A: Algorithm<G> + Clone + 'static> Duplicate<G> for A {
    fn duplicate(&self) -> Box<dyn Algorithm<G>> {
        Box::new(self.clone())
    }
}
