//! What a challenge's matches play and how one is scored, with or without a server.

mod baselines;
mod draw;
mod expected;
#[cfg(test)]
mod tests;

use serde_json::Value;

pub(crate) use self::baselines::Baseline;
pub(crate) use self::draw::{Draw, drawn_spec};
pub(crate) use self::expected::expected_cost;
use super::{Facts, Seed, Spec};
use crate::games::{Cost, Invalid, Limits, ModelKind};

/// A match scores online / max(offline, `min_offline`).
#[derive(Clone)]
pub(crate) struct Rules {
    /// With a `draw`, only a sample of what is played.
    pub spec: Spec,
    pub min_offline: Cost,
    /// The built-in adversary that the house plays, if the entrant is the algorithm.
    pub house: Option<Value>,
    pub draw: Vec<Draw>,
}

impl Rules {
    /// The spec of the match with this seed. It tells nothing of the seed.
    pub(crate) fn instance(&self, seed: &Seed, limits: &Limits) -> Result<Spec, Invalid> {
        drawn_spec(self.spec.clone(), &self.draw, seed, limits)
    }

    /// Whether coins or draws take part in a match with these `facts`.
    pub(crate) fn has_chance(&self, facts: &Facts) -> bool {
        let drawn = matches!(self.spec.model, ModelKind::Diffuse | ModelKind::Markov);
        facts.randomized || drawn || !self.draw.is_empty()
    }

    /// Whether a match is scored by the algorithm's expected cost on its sequence.
    pub(crate) fn scores_expected_cost(&self, facts: &Facts) -> bool {
        self.draw.is_empty() && !self.spec.is_remote() && expected::suits(facts)
    }

    /// The score of the match with this seed, which took `requests` and ended with these costs.
    #[cfg(any(test, feature = "python"))]
    pub(crate) fn score(
        &self,
        seed: &Seed,
        requests: &[Value],
        online: Cost,
        denominator: Cost,
    ) -> Result<f64, Invalid> {
        let facts = super::Match::new(&self.spec, seed, &Limits::local())?.facts();
        let cost = if self.scores_expected_cost(&facts) {
            expected_cost(&self.spec, seed, requests)?
        } else {
            online
        };
        Ok(cost.millionths() as f64 / self.floored(denominator).millionths() as f64)
    }

    fn floored(&self, denominator: Cost) -> Cost {
        denominator.max(self.min_offline).max(Cost::from_millionths(1))
    }
}
