//! One match of any game, driven on that game's own types.

use serde_json::Value;

use crate::games::kinds::{self, Visitor};
use crate::games::{Ahead, Algorithm, Cost, Game, Invalid, Limits, Play, Side, Turn};
use crate::lab::trace::Requests;
use crate::referee::{Referee, Seed, Served, Sparring, Spec, Step, UserFactory};
use crate::solver::expected_cost;

/// Where a match stands.
#[derive(Clone, Copy, Debug)]
pub(super) struct Totals {
    pub steps: u64,
    pub online: Cost,
    pub offline: Cost,
    /// The adversary's own cost, under `adaptive_online`.
    pub adversary: Option<Cost>,
}

/// What a match remembers beside its totals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    Nothing,
    Steps,
    /// What the exact expected cost and a replay need.
    Requests,
}

/// A match in progress. Moves past its last step are ignored.
pub(super) trait Run {
    /// Takes a trace's next requests. A refusal comes with the index of its request.
    fn feed(&mut self, requests: &Requests) -> Result<(), (usize, Invalid)>;

    /// Lets the built-in adversary make up to `moves` moves.
    fn spar(&mut self, moves: u64) -> Result<(), Invalid>;

    fn finish(&mut self) -> Result<Totals, Invalid>;

    fn is_closed(&self) -> bool;

    /// The steps served since the last call, if they are kept.
    fn steps(&mut self) -> Vec<Step>;

    /// The algorithm's expected cost on the requests served, if they are kept and it tosses coins.
    fn expected_cost(&self, max_states: usize) -> Result<Option<f64>, Invalid>;

    /// The algorithm's cost on the requests served with the coins of `seed`, if they are kept and
    /// it tosses coins. It gets no lookahead.
    fn replay(&self, seed: &Seed) -> Result<Option<Cost>, Invalid>;
}

impl dyn Run {
    pub(super) fn start(
        spec: &Spec,
        seed: &Seed,
        adversary: Option<&Value>,
        user: Option<&dyn UserFactory>,
        keep: Keep,
    ) -> Result<Box<Self>, Invalid> {
        struct Start<'a>(&'a Spec, &'a Seed, Option<&'a Value>, Option<&'a dyn UserFactory>, Keep);
        impl Visitor for Start<'_> {
            type Output = Box<dyn Run>;
            fn visit<G: Game>(self) -> Result<Self::Output, Invalid> {
                let (Self(spec, seed, adversary, user, keep), limits) = (self, Limits::local());
                let referee = Referee::<G>::seated(spec, seed, &limits, user)?;
                let seat = |choice| Sparring::new(&referee, spec, choice, seed, &limits);
                let sparring = adversary.map(seat).transpose()?;
                let kept = match (keep, referee.algorithm()) {
                    (Keep::Steps, _) => Kept::Steps(Vec::new()),
                    (Keep::Requests, Some(algorithm)) if referee.facts.randomized => {
                        Kept::Requests(algorithm.duplicate(), Vec::new())
                    }
                    _ => Kept::Nothing,
                };
                Ok(Box::new(Typed { referee, sparring, kept }))
            }
        }
        if spec.is_remote() && user.is_none() {
            return Err(needs_server());
        }
        kinds::dispatch(&spec.kind, Start(spec, seed, adversary, user, keep))
    }
}

pub(super) fn needs_server() -> Invalid {
    Invalid::spec("the algorithm remote is a second bot, so it needs a server or --algorithm-command")
}

struct Typed<G: Game> {
    referee: Referee<G>,
    sparring: Option<Sparring<G>>,
    kept: Kept<G>,
}

enum Kept<G: Game> {
    Nothing,
    Steps(Vec<Step>),
    /// With the algorithm as it was at the start.
    Requests(Box<dyn Algorithm<G>>, Vec<G::Request>),
}

impl<G: Game> Kept<G> {
    #[inline]
    fn add(&mut self, served: Served<G>) {
        match self {
            Self::Nothing => {}
            Self::Steps(steps) => steps.push(served.into()),
            Self::Requests(_, requests) => requests.push(served.taken.request),
        }
    }
}

impl<G: Game> Typed<G> {
    #[inline]
    fn play(&mut self, play: Play<G>) -> Result<(), Invalid> {
        self.referee.take(play, &mut |served| self.kept.add(served))
    }

    #[inline]
    fn each<T>(
        &mut self,
        items: &[T],
        mut take: impl FnMut(&mut Self, &T) -> Result<(), Invalid>,
    ) -> Result<(), (usize, Invalid)> {
        for (index, item) in items.iter().enumerate() {
            if self.referee.closed {
                break;
            }
            take(self, item).map_err(|invalid| (index, invalid))?;
        }
        Ok(())
    }
}

impl<G: Game> Run for Typed<G> {
    fn feed(&mut self, requests: &Requests) -> Result<(), (usize, Invalid)> {
        match requests {
            Requests::Pages(pages) => self.each(pages, |run, &page| {
                run.play(Play::Request(run.referee.game.parse_request(&page.into())?))
            }),
            Requests::Wire(moves) => self.each(moves, |run, wire| {
                let plays = run.referee.parse_batch(std::slice::from_ref(wire))?;
                plays.into_iter().try_for_each(|play| run.play(play))
            }),
        }
    }

    fn spar(&mut self, moves: u64) -> Result<(), Invalid> {
        for _ in 0..moves {
            let Some(sparring) = self.sparring.as_mut().filter(|_| !self.referee.closed) else { break };
            match sparring.next(self.referee.sight())? {
                Some(play) => self.play(play)?,
                None => return self.finish().map(drop),
            }
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<Totals, Invalid> {
        self.referee.close(&mut |served| self.kept.add(served))?;
        let Referee { served: steps, online, offline, .. } = self.referee;
        Ok(Totals { steps, online, offline, adversary: self.referee.own().map(|(_, cost)| cost) })
    }

    fn is_closed(&self) -> bool {
        self.referee.closed
    }

    fn steps(&mut self) -> Vec<Step> {
        if let Kept::Steps(steps) = &mut self.kept { std::mem::take(steps) } else { Vec::new() }
    }

    fn expected_cost(&self, max_states: usize) -> Result<Option<f64>, Invalid> {
        let Kept::Requests(algorithm, requests) = &self.kept else { return Ok(None) };
        if self.referee.facts.terms.lookahead.is_some() {
            return Err(Invalid::spec("the exact cost of a randomized algorithm takes no lookahead"));
        }
        expected_cost::<G>(&self.referee.game, algorithm.as_ref(), requests, max_states).map(Some)
    }

    fn replay(&self, seed: &Seed) -> Result<Option<Cost>, Invalid> {
        let Kept::Requests(algorithm, requests) = &self.kept else { return Ok(None) };
        let (game, ahead, mut coins): (&G, _, _) =
            (&self.referee.game, &Ahead::default(), seed.algorithm_coins());
        let (mut algorithm, mut state) = (algorithm.duplicate(), game.start(Side::Online));
        let serve = |total: Cost, request| {
            let action = algorithm.serve(Turn { game, state: &state, request, ahead }, &mut coins)?;
            total.plus(game.apply(&mut state, request, &action)?)
        };
        requests.iter().try_fold(Cost::ZERO, serve).map(Some)
    }
}
