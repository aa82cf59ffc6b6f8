//! Algorithms from outside the registry, such as a Python class or another program.
//!
//! They know no game's Rust types. One adapter makes any of them an algorithm of any game, so
//! matches, simulation, the solver and the search treat them as they do a built-in one.

mod adapter;
#[cfg(test)]
mod tests;

use serde_json::Value;

use self::adapter::Adapter;
use super::{Referee, Seed, Spec};
use crate::games::{Game, Invalid, Limits};

/// Makes fresh instances of a user's algorithm.
pub(crate) trait UserFactory: Sync {
    fn start(&self, spec: &Spec) -> Result<Box<dyn UserAlgorithm>, Invalid>;

    /// If not, the adapter keeps every request, and makes a copy by restarting and replaying.
    fn can_copy(&self) -> bool {
        true
    }

    /// Whether the algorithm may use chance of its own, which a blind adversary must not see.
    fn is_randomized(&self) -> bool {
        false
    }
}

/// One instance of a user's algorithm.
pub(crate) trait UserAlgorithm: Send + Sync {
    fn rule(&mut self) -> Rule<'_>;

    /// Tells it what lookahead shows. It is called before each request, if the spec has lookahead.
    fn look_ahead(&mut self, requests: Vec<Value>) -> Result<(), Invalid>;

    /// An instance that has served nothing.
    fn restart(&self) -> Result<Box<dyn UserAlgorithm>, Invalid>;

    /// An instance in the same state, which shares nothing with this one.
    fn copy(&self) -> Result<Box<dyn UserAlgorithm>, Invalid>;

    /// A number that instances from one factory share when their states are equal, if it can be told.
    fn key(&self) -> Option<u64>;
}

/// How a user's algorithm is asked for its actions.
pub(crate) enum Rule<'a> {
    #[cfg_attr(not(feature = "python"), allow(dead_code))]
    Pager(&'a mut dyn UserPager),
    General(&'a mut dyn UserPlayer),
}

/// A cache policy, which evicts one page and only when it must.
pub(crate) trait UserPager {
    fn hit(&mut self, page: u64) -> Result<(), Invalid>;

    /// The page that makes room for `page`. `load` follows.
    fn evict(&mut self, page: u64) -> Result<u64, Invalid>;

    fn load(&mut self, page: u64) -> Result<(), Invalid>;
}

/// An algorithm of any game, which speaks in wire forms.
pub(crate) trait UserPlayer {
    /// `request` is null in a game that hides its requests. `state` gives the position.
    fn serve(&mut self, step: u64, request: Value, state: &dyn Fn() -> Value) -> Result<Value, Invalid>;
}

impl<G: Game> Referee<G> {
    /// Like [`Referee::new`], but `user` plays if the spec's algorithm is `remote`.
    pub(crate) fn seated(
        spec: &Spec,
        seed: &Seed,
        limits: &Limits,
        user: Option<&dyn UserFactory>,
    ) -> Result<Self, Invalid> {
        let mut referee = Self::new(spec, seed, limits)?;
        if let Some(user) = user.filter(|_| spec.is_remote()) {
            let mut adapter = Adapter::new(user.start(spec)?, 0, spec.lookahead.is_some())?;
            if !user.can_copy() {
                adapter.copy_by_replay();
            }
            referee.seat(Box::new(adapter), user.is_randomized());
        }
        Ok(referee)
    }

    /// Seats an instance that has seen all the requests served so far.
    #[cfg(feature = "python")]
    pub(crate) fn resume(&mut self, algorithm: Box<dyn UserAlgorithm>) -> Result<(), Invalid> {
        let adapter = Adapter::new(algorithm, self.served, self.facts.terms.lookahead.is_some())?;
        self.seat(Box::new(adapter), true);
        Ok(())
    }
}
