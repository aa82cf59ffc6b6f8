//! Solves a spec exactly, and checks the proof.

mod replay;
mod report;
#[cfg(test)]
mod tests;

use serde_json::Value;

pub(crate) use self::report::Report;
use crate::games::kinds::{self, Visitor};
use crate::games::{Game, Invalid, Limits, ModelKind};
use crate::referee::{Referee, Seed, Spec};
use crate::solver::{
    self, AnyAlgorithm, Certificate, Instance, Meter, Method, best_algorithm, decision, ratio, unsolvable,
};

/// The competitive ratio of the spec's algorithm, with a checked certificate if it is deterministic.
///
/// A randomized algorithm whose spec names no model meets the adaptive online adversary.
pub(crate) fn solve(
    written: &Value,
    use_symmetry: bool,
    meter: &mut Meter<'_>,
) -> Result<(Report, Option<Certificate>), Invalid> {
    let spec = endless(written)?;
    with_algorithm(&spec, written["model"].is_null(), |instance, algorithm, method| match method {
        Method::WorstCycle => {
            let mut certificate = ratio::solve(instance, algorithm, use_symmetry, meter)?;
            certificate.spec = spec.json().clone();
            Ok((verify(&certificate, instance, algorithm, meter)?, Some(certificate)))
        }
        Method::DecisionProcess => {
            Ok((Report::of_decision(&decision::solve(instance, algorithm, meter)?), None))
        }
    })
}

/// Checks a certificate against the spec that it holds.
pub(crate) fn check(certificate: &Certificate, meter: &mut Meter<'_>) -> Result<Report, Invalid> {
    with_algorithm(&endless(&certificate.spec)?, false, |instance, algorithm, method| match method {
        Method::WorstCycle => verify(certificate, instance, algorithm, meter),
        Method::DecisionProcess => Err(unsolvable("only a deterministic algorithm has a certificate")),
    })
}

/// The best ratio of any deterministic algorithm in the spec's game.
pub(crate) fn solve_game(
    written: &Value,
    use_symmetry: bool,
    meter: &mut Meter<'_>,
) -> Result<Report, Invalid> {
    struct Describe<'a>(&'a Spec);
    impl Visitor for Describe<'_> {
        type Output = Instance;
        fn visit<G: Game>(self) -> Result<Instance, Invalid> {
            let referee = referee::<G>(self.0)?;
            solver::method(referee.facts.terms, false)?;
            if G::HIDES_REQUESTS {
                return Err(unsolvable(format!(
                    "in {}, an algorithm does not see the request",
                    G::INFO.kind
                )));
            }
            Instance::of::<G>(&referee.game)
        }
    }
    let spec = endless(&with_field(written, "algorithm", Spec::REMOTE.into()))?;
    let instance = kinds::dispatch(&spec.kind, Describe(&spec))?;
    Ok(Report::of_best(&best_algorithm::solve(&instance, use_symmetry, meter)?))
}

fn verify(
    certificate: &Certificate,
    instance: &Instance,
    algorithm: &dyn AnyAlgorithm<'_>,
    meter: &mut Meter<'_>,
) -> Result<Report, Invalid> {
    solver::check(certificate, instance, algorithm, meter)?;
    let plain = endless(&with_field(&certificate.spec, "model", Value::Null))?;
    Ok(Report::of_certificate(certificate, replay::costs(&plain, certificate)?))
}

/// A ratio is about sequences of any length, so `steps` is dropped.
fn endless(written: &Value) -> Result<Spec, Invalid> {
    Spec::from_json(&with_field(written, "steps", Value::Null))
}

fn with_field(spec: &Value, name: &str, value: Value) -> Value {
    let mut spec = spec.clone();
    if let Some(fields) = spec.as_object_mut() {
        fields.insert(name.into(), value);
    }
    spec
}

fn referee<G: Game>(spec: &Spec) -> Result<Referee<G>, Invalid> {
    Referee::new(spec, &Seed::from_integer(0), &Limits::local())
}

/// Hands `task` the spec's game and algorithm, and the method that suits them.
fn with_algorithm<T>(
    spec: &Spec,
    any_model: bool,
    task: impl FnOnce(&Instance, &dyn AnyAlgorithm<'_>, Method) -> Result<T, Invalid>,
) -> Result<T, Invalid> {
    struct Seat<'a, F>(&'a Spec, bool, F);
    impl<T, F: FnOnce(&Instance, &dyn AnyAlgorithm<'_>, Method) -> Result<T, Invalid>> Visitor for Seat<'_, F> {
        type Output = T;
        fn visit<G: Game>(self) -> Result<T, Invalid> {
            let Self(spec, any_model, task) = self;
            let referee = referee::<G>(spec)?;
            let (game, facts): (&G, _) = (&referee.game, referee.facts);
            let mut terms = facts.terms;
            if any_model && facts.randomized {
                terms.model = ModelKind::AdaptiveOnline;
            }
            let instance = Instance::of(game)?;
            let (algorithm, randomized) =
                solver::built_in(&instance, game, terms, &spec.json()["algorithm"])?;
            task(&instance, &*algorithm, solver::method(terms, randomized)?)
        }
    }
    kinds::dispatch(&spec.kind, Seat(spec, any_model, task))
}
