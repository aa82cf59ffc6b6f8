//! One match of any game, driven on that game's own types.

use serde_json::Value;

use crate::games::kinds::{self, Visitor};
use crate::games::{Cost, Game, Invalid, Limits, Play};
use crate::referee::{Referee, Seed, Served, Sparring, Spec, Step};

/// Where a match stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Totals {
    pub steps: u64,
    pub online: Cost,
    pub offline: Cost,
    /// The adversary's own cost, under `adaptive_online`.
    pub adversary: Option<Cost>,
}

/// A match in progress. Moves past its last step are ignored.
pub(crate) trait Run {
    /// Takes a move in its wire form.
    fn take(&mut self, wire: &Value) -> Result<(), Invalid>;

    /// Lets the built-in adversary make up to `moves` moves.
    fn spar(&mut self, moves: u64) -> Result<(), Invalid>;

    fn finish(&mut self) -> Result<Totals, Invalid>;

    fn is_closed(&self) -> bool;

    /// The steps served since the last call, if they are kept.
    fn steps(&mut self) -> Vec<Step>;
}

impl dyn Run {
    pub(crate) fn start(
        spec: &Spec,
        seed: &Seed,
        adversary: Option<&Value>,
        keep_steps: bool,
    ) -> Result<Box<Self>, Invalid> {
        struct Start<'a>(&'a Spec, &'a Seed, Option<&'a Value>, bool);
        impl Visitor for Start<'_> {
            type Output = Box<dyn Run>;
            fn visit<G: Game>(self) -> Result<Self::Output, Invalid> {
                let (Self(spec, seed, adversary, keep_steps), limits) = (self, Limits::local());
                let referee = Referee::<G>::new(spec, seed, &limits)?;
                let seat = |choice| Sparring::new(&referee, spec, choice, seed, &limits);
                let sparring = adversary.map(seat).transpose()?;
                Ok(Box::new(Typed { referee, sparring, steps: keep_steps.then(Vec::new) }))
            }
        }
        if spec.is_remote() {
            return Err(Invalid::spec("the algorithm remote is a second bot, so it needs a server"));
        }
        kinds::dispatch(&spec.kind, Start(spec, seed, adversary, keep_steps))
    }
}

struct Typed<G: Game> {
    referee: Referee<G>,
    sparring: Option<Sparring<G>>,
    steps: Option<Vec<Step>>,
}

fn keep<G: Game>(steps: &mut Option<Vec<Step>>) -> impl FnMut(Served<G>) {
    move |served| {
        if let Some(steps) = steps {
            steps.push(served.into());
        }
    }
}

impl<G: Game> Typed<G> {
    fn play(&mut self, play: Play<G>) -> Result<(), Invalid> {
        self.referee.take(play, &mut keep(&mut self.steps))
    }
}

impl<G: Game> Run for Typed<G> {
    fn take(&mut self, wire: &Value) -> Result<(), Invalid> {
        if self.referee.closed {
            return Ok(());
        }
        self.referee.parse_batch(std::slice::from_ref(wire))?.into_iter().try_for_each(|play| self.play(play))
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
        self.referee.close(&mut keep(&mut self.steps))?;
        let Referee { served: steps, online, offline, .. } = self.referee;
        Ok(Totals { steps, online, offline, adversary: self.referee.own().map(|(_, cost)| cost) })
    }

    fn is_closed(&self) -> bool {
        self.referee.closed
    }

    fn steps(&mut self) -> Vec<Step> {
        self.steps.as_mut().map(std::mem::take).unwrap_or_default()
    }
}
