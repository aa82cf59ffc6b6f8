//! A referee of any game, with the built-in adversary that faces it and a record of its steps.

use pyo3::prelude::*;
use pyo3::types::PyList;
use serde_json::{Value, json};

use super::curve::{Curve, Point};
use super::step::{self, Shown};
use crate::games::kinds::{self, Visitor};
use crate::games::{Cost, Game, Invalid, Limits, Play};
use crate::referee::history::History;
use crate::referee::user::UserAlgorithm;
use crate::referee::{Facts, Referee, Seed, Served, Sparring, Spec};

/// Fails when the work should stop.
pub(super) type Watch<'a> = &'a mut (dyn FnMut() -> Result<(), Invalid> + Send);

pub(super) struct Totals {
    pub taken: u64,
    pub served: u64,
    pub online: Cost,
    pub offline: Cost,
    pub closed: bool,
}

/// After a failure half-way through a step, every call that would play gives that failure again.
pub(super) trait AnyPlay: Send + Sync {
    /// Takes all the moves, or none if one is illegal. `watch` can stop it between two.
    fn submit(&mut self, moves: &[Value], watch: Watch<'_>) -> Result<(), Invalid>;
    /// Lets the built-in adversary move until a request waits for an action, or the match ends.
    fn run_adversary(&mut self, watch: Watch<'_>) -> Result<(), Invalid>;
    fn act(&mut self, action: &Value, recorded: bool) -> Result<(), Invalid>;
    fn close(&mut self) -> Result<(), Invalid>;
    fn seat(&mut self, algorithm: Box<dyn UserAlgorithm>) -> Result<(), Invalid>;
    fn duplicate(&self, with_algorithm: bool) -> Box<dyn AnyPlay>;

    fn is_broken(&self) -> bool;
    fn facts(&self) -> &Facts;
    fn totals(&self) -> Totals;
    fn state(&self) -> Value;
    /// The adversary's own position and cost, under `adaptive_online`.
    fn own(&self) -> Option<(Value, Cost)>;
    /// The request that waits for an action, and its lookahead.
    fn due(&self) -> Option<(Value, Value)>;
    fn last_request(&self) -> Value;
    fn pending(&self) -> Value;
    fn steps<'py>(&self, py: Python<'py>, after: u64, shown: Shown) -> PyResult<Bound<'py, PyList>>;
    fn curve(&self) -> Vec<Point>;
}

/// Without `keep_steps` it keeps only a curve, and the adversary has the coins that `simulate` gives it.
pub(super) fn start(
    spec: &Spec,
    seed: &Seed,
    adversary: Option<&Value>,
    keep_steps: bool,
) -> Result<Box<dyn AnyPlay>, Invalid> {
    struct Start<'a>(&'a Spec, &'a Seed, Option<&'a Value>, bool);
    impl Visitor for Start<'_> {
        type Output = Box<dyn AnyPlay>;
        fn visit<G: Game>(self) -> Result<Self::Output, Invalid> {
            let (Self(spec, seed, adversary, keep_steps), limits) = (self, &Limits::local());
            let referee = Referee::<G>::new(spec, seed, limits)?;
            let (record, adversary_seed) = match keep_steps {
                true => (Record::Steps(History::new()), seed.child(0)),
                false => (Record::Curve(Curve::new()), *seed),
            };
            let adversary =
                adversary.map(|choice| Sparring::new(&referee, spec, choice, &adversary_seed, limits));
            Ok(Box::new(Typed { adversary: adversary.transpose()?, referee, record, broken: None }))
        }
    }
    kinds::dispatch(&spec.kind, Start(spec, seed, adversary, keep_steps))
}

struct Typed<G: Game> {
    referee: Referee<G>,
    adversary: Option<Sparring<G>>,
    record: Record<G>,
    broken: Option<Invalid>,
}

enum Record<G: Game> {
    Steps(History<Served<G>>),
    Curve(Curve),
}

impl<G: Game> Record<G> {
    #[inline]
    fn add(&mut self, served: Served<G>) {
        match self {
            Self::Steps(steps) => steps.push(served),
            Self::Curve(curve) => curve.add(point(&served)),
        }
    }
}

fn point<G: Game>(served: &Served<G>) -> Point {
    (served.step, served.online, step::divisor(served))
}

impl<G: Game> Typed<G> {
    fn check_intact(&self) -> Result<(), Invalid> {
        self.broken.clone().map_or(Ok(()), |invalid| Err(invalid.at("the match cannot go on")))
    }

    #[inline]
    fn take(&mut self, play: Play<G>, watch: Watch<'_>) -> Result<(), Invalid> {
        // Reading the clock would show in the time of a quick step.
        if self.referee.facts.demand.step_work > 100_000 || self.referee.taken % 256 == 255 {
            watch()?;
        }
        let taken = self.referee.take(play, &mut |served| self.record.add(served));
        taken.inspect_err(|invalid| self.broken = Some(invalid.clone()))
    }
}

impl<G: Game> AnyPlay for Typed<G> {
    fn submit(&mut self, moves: &[Value], watch: Watch<'_>) -> Result<(), Invalid> {
        self.check_intact()?;
        self.referee.parse_batch(moves)?.into_iter().try_for_each(|play| self.take(play, watch))
    }

    fn run_adversary(&mut self, watch: Watch<'_>) -> Result<(), Invalid> {
        self.check_intact()?;
        while let Some(adversary) = &mut self.adversary
            && !self.referee.closed
            && self.referee.due().is_none()
        {
            let moved = adversary.next(self.referee.sight()).and_then(|play| match play {
                Some(play) => self.take(play, watch),
                None => self.close(),
            });
            moved.inspect_err(|invalid| self.broken = Some(invalid.clone()))?;
        }
        Ok(())
    }

    fn act(&mut self, action: &Value, recorded: bool) -> Result<(), Invalid> {
        self.check_intact()?;
        let waiting = self.referee.waiting();
        let acted = self.referee.act(action, recorded).map(|served| self.record.add(served));
        acted
            .inspect_err(|invalid| self.broken = (self.referee.waiting() != waiting).then(|| invalid.clone()))
    }

    fn close(&mut self) -> Result<(), Invalid> {
        self.check_intact()?;
        let closed = self.referee.close(&mut |served| self.record.add(served));
        closed.inspect_err(|invalid| self.broken = Some(invalid.clone()))
    }

    fn seat(&mut self, algorithm: Box<dyn UserAlgorithm>) -> Result<(), Invalid> {
        self.referee.resume(algorithm)
    }

    fn duplicate(&self, with_algorithm: bool) -> Box<dyn AnyPlay> {
        Box::new(Self {
            referee: if with_algorithm { self.referee.clone() } else { self.referee.without_algorithm() },
            adversary: self.adversary.clone(),
            record: match &self.record {
                Record::Steps(steps) => Record::Steps(steps.clone()),
                Record::Curve(curve) => Record::Curve(curve.clone()),
            },
            broken: self.broken.clone(),
        })
    }

    fn is_broken(&self) -> bool {
        self.broken.is_some()
    }

    fn facts(&self) -> &Facts {
        &self.referee.facts
    }

    fn totals(&self) -> Totals {
        let Referee { taken, served, online, offline, closed, .. } = self.referee;
        Totals { taken, served, online, offline, closed }
    }

    fn state(&self) -> Value {
        json!(self.referee.state)
    }

    fn own(&self) -> Option<(Value, Cost)> {
        self.referee.own().map(|(state, cost)| (json!(state), cost))
    }

    fn due(&self) -> Option<(Value, Value)> {
        let (request, ahead) = self.referee.due()?;
        let request = if G::HIDES_REQUESTS { Value::Null } else { json!(request) };
        Some((request, ahead.iter().map(|request| json!(request)).collect()))
    }

    fn last_request(&self) -> Value {
        json!(self.referee.sight().last)
    }

    fn pending(&self) -> Value {
        self.referee.pending().collect()
    }

    fn steps<'py>(&self, py: Python<'py>, after: u64, shown: Shown) -> PyResult<Bound<'py, PyList>> {
        let list = PyList::empty(py);
        if let Record::Steps(steps) = &self.record {
            steps
                .since(after as usize)
                .try_for_each(|served| list.append(step::to_dict(py, served, shown)?))?;
        }
        Ok(list)
    }

    fn curve(&self) -> Vec<Point> {
        match &self.record {
            Record::Curve(curve) => curve.points.clone(),
            Record::Steps(steps) => {
                let mut curve = Curve::new();
                steps.since(0).for_each(|served| curve.add(point(served)));
                curve.points
            }
        }
    }
}
