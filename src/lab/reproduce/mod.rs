//! Measures the claims of the literature by playing matches.

mod paging;
mod servers;
mod theory;
mod walks;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use anyhow::Context;
use indicatif::ProgressBar;
use serde::Serialize;
use serde_json::{Value, json};

use self::theory::Theory;
use super::simulate::Simulation;
use crate::referee::Spec;

const RAGHAVAN_SNIR: &str = "Raghavan and Snir (1994)";

/// What theory says of the ratio in one seeded match.
pub(crate) struct Claim {
    pub title: String,
    source: &'static str,
    theory: Theory,
    spec: Value,
    adversary: Value,
}

/// A claim beside its measurement, and all it takes to play the match again.
#[derive(Serialize)]
pub(crate) struct Finding<'a> {
    pub claim: &'a str,
    pub source: &'static str,
    pub theory: String,
    pub measured: f64,
    pub holds: bool,
    spec: &'a Value,
    adversary: &'a Value,
}

/// Every claim, in the order of the table.
pub(crate) fn claims() -> Vec<Claim> {
    [paging::claims(), servers::claims(), walks::claims()].into_iter().flatten().collect()
}

/// Measures `claims` on all the cores. The findings keep their order.
pub(crate) fn measure<'a>(claims: &'a [Claim], progress: &ProgressBar) -> anyhow::Result<Vec<Finding<'a>>> {
    let next = AtomicUsize::new(0);
    let work = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let measured = indices.map_while(|index| Some((index, claims.get(index)?.measure())));
        measured.inspect(|_| progress.inc(1)).collect::<Vec<_>>()
    };
    let mut findings: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = (0..super::cores()).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| super::rethrow(worker.join())).collect()
    });
    findings.sort_by_key(|&(index, _)| index);
    findings.into_iter().map(|(_, finding)| finding).collect()
}

impl Claim {
    fn measure(&self) -> anyhow::Result<Finding<'_>> {
        let ratio = |spec: Spec| {
            let outcomes = Simulation::new(&[spec], None, &ProgressBar::hidden()).against(&self.adversary)?;
            outcomes[0].ratio.context("the optimum is 0")
        };
        let check = || {
            let spec = Spec::from_json(&self.spec)?;
            let measured = ratio(spec.clone())?;
            let tenth = spec.steps.unwrap_or(0) / 10;
            anyhow::Ok((measured, self.theory.holds(measured, || ratio(spec.with_steps(tenth)))?))
        };
        let (measured, holds) = check().with_context(|| self.title.clone())?;
        let Self { title, source, theory, spec, adversary } = self;
        Ok(Finding { claim: title, source, theory: theory.to_string(), measured, holds, spec, adversary })
    }
}

/// A match that still lacks its claim.
struct Draft {
    title: String,
    spec: Value,
    adversary: Value,
}

impl Draft {
    /// `setting` says in a few words what sets the match apart. Its model is `adaptive_offline`.
    fn new(game: Value, algorithm: impl Into<Value>, adversary: impl Into<Value>, setting: &str) -> Self {
        let (algorithm, adversary) = (algorithm.into(), adversary.into());
        let name = |written: &Value| written.as_str().or(written["name"].as_str()).unwrap_or("?").to_owned();
        let kind = game["kind"].as_str().unwrap_or("?");
        Self {
            title: format!("{kind}: {} against {}, {setting}", name(&adversary), name(&algorithm)),
            spec: json!({"game": game, "algorithm": algorithm, "seed": 1}),
            adversary,
        }
    }

    fn with(mut self, field: &str, value: impl Into<Value>) -> Self {
        self.spec[field] = value.into();
        self
    }

    fn gives(self, theory: Theory, steps: u64, source: &'static str) -> Claim {
        let Self { title, spec, adversary } = self.with("steps", steps);
        Claim { title, source, theory, spec, adversary }
    }
}
