//! Plays matches without a server, on traces or against built-in adversaries.

mod lanes;
mod outcome;
mod plot;
pub(crate) mod report;
mod run;
mod tally;

use std::borrow::Borrow;
use std::ops::Range;

use indicatif::ProgressBar;
use serde_json::Value;

pub(crate) use self::outcome::Outcome;
use self::run::{Keep, Run, Totals};
use self::tally::Tally;
use super::trace::{Chunk, Opened, Requests};
use crate::games::ModelKind;
use crate::referee::{Seed, Spec, Step, UserFactory};

/// How long an adversary plays when the spec has no `steps`.
pub(crate) const DEFAULT_STEPS: u64 = 10_000;
/// For several runs, a trace of up to this many requests is read once and held in memory.
const MOST_HELD: usize = 1 << 20;
/// How many moves an adversary makes between two reports of progress.
const STRIDE: u64 = 1024;

type Watcher<'a> = &'a mut dyn FnMut(&Step) -> anyhow::Result<()>;

/// Specs that differ only in the algorithm and k, each to be played so many times.
pub(crate) struct Simulation<'a> {
    specs: &'a [Spec],
    runs: Option<u64>,
    progress: &'a ProgressBar,
    watcher: Option<Watcher<'a>>,
    /// For exact expectations, the most states that an algorithm may be spread over.
    max_states: Option<usize>,
    user: Option<&'a dyn UserFactory>,
    tallies: Vec<Tally>,
}

impl<'a> Simulation<'a> {
    pub(crate) fn new(specs: &'a [Spec], runs: Option<u64>, progress: &'a ProgressBar) -> Self {
        Self {
            specs,
            runs,
            progress,
            watcher: None,
            max_states: None,
            user: None,
            tallies: vec![Tally::default(); specs.len()],
        }
    }

    /// Shows `watcher` each step as it is served.
    pub(crate) fn watched(self, watcher: Option<Watcher<'a>>) -> Self {
        Self { watcher, ..self }
    }

    /// Lets `user` play the specs whose algorithm is `remote`.
    pub(crate) fn with_user(self, user: Option<&'a dyn UserFactory>) -> Self {
        Self { user, ..self }
    }

    /// Gives the exact expectation of `online`, not a sample.
    pub(crate) fn exact(self, max_states: Option<usize>) -> Self {
        Self { max_states, ..self }
    }

    /// Plays against a built-in adversary: a name, or an object with `name` and parameters.
    pub(crate) fn against(mut self, adversary: &Value) -> anyhow::Result<Vec<Outcome>> {
        let length = |spec: &Spec| spec.steps.unwrap_or(DEFAULT_STEPS);
        let steps = self.specs.iter().map(length).fold(0, u64::saturating_add);
        self.progress.set_length(steps.saturating_mul(self.count()));
        for (which, spec) in self.specs.iter().enumerate() {
            let spec = spec.clone().with_steps(length(spec));
            for index in 0..self.count() {
                let mut run = self.start(&spec, index, Some(adversary))?;
                while !run.is_closed() {
                    run.spar(STRIDE)?;
                    self.show(run.as_mut())?;
                    self.progress.inc(STRIDE.min(length(&spec)));
                }
                self.finish(which, run)?;
            }
        }
        Ok(self.outcomes())
    }

    /// Plays a trace. All the specs share each pass over it.
    pub(crate) fn on(mut self, opened: Opened) -> anyhow::Result<Vec<Outcome>> {
        let (trace, runs, spec) = (opened.trace.clone(), self.count(), &self.specs[0]);
        let name = &trace.name();
        let mut chunks = opened.chunks(spec).peekable();
        self.progress.set_length(trace.size().unwrap_or(0).saturating_mul(runs));
        let totals_only = self.watcher.is_none() && self.max_states.is_none() && spec.lookahead.is_none();
        if runs == 1
            && totals_only
            && self.user.is_none()
            && matches!(chunks.peek(), Some(Ok(Chunk { requests: Requests::Pages(_), .. })))
        {
            let totals = lanes::play(self.specs, &self.seed(0), chunks)?;
            self.tallies.iter_mut().zip(totals).for_each(|(tally, totals)| tally.add(totals));
            return Ok(self.outcomes());
        }
        let (mut held, mut requests) = (Vec::new(), 0);
        let enough = spec.steps.map_or(usize::MAX, |steps| steps as usize);
        while runs > 1
            && requests < MOST_HELD.min(enough)
            && let Some(chunk) = chunks.next().transpose()?
        {
            requests += chunk.len();
            held.push(chunk);
        }
        if runs > 1 && (requests >= enough || chunks.peek().is_none()) {
            self.progress.reset();
            self.progress.set_length(runs);
            if totals_only && !matches!(spec.model, ModelKind::Diffuse | ModelKind::Markov) {
                self.replay(name, &held)?;
            } else {
                for index in 0..runs {
                    self.pass(index..index + 1, name, held.iter().map(Ok))?;
                    self.progress.inc(1);
                }
            }
        } else if trace.size().is_some() {
            self.pass(0..1, name, held.into_iter().map(Ok).chain(chunks))?;
            for index in 1..runs {
                self.pass(index..index + 1, name, trace.open(self.progress)?.chunks(spec))?;
            }
        } else {
            // A pipe gives its requests once, so the runs go side by side.
            self.pass(0..runs, name, held.into_iter().map(Ok).chain(chunks))?;
        }
        Ok(self.outcomes())
    }

    /// Where coins change only what the algorithm does, the first run's optimum serves them all.
    fn replay(&mut self, name: &str, held: &[Chunk]) -> anyhow::Result<()> {
        let start = |spec| <dyn Run>::start(spec, &self.seed(0), None, self.user, Keep::Requests);
        let runs = self.specs.iter().map(start).enumerate().map(|(which, run)| Ok((which, run?)));
        let mut runs = runs.collect::<anyhow::Result<Vec<_>>>()?;
        self.feed(&mut runs, name, held.iter().map(Ok))?;
        let firsts = runs.iter_mut().map(|(_, run)| run.finish()).collect::<Result<Vec<_>, _>>()?;
        for index in 0..self.count() {
            let seed = self.seed(index);
            for ((which, run), &first) in runs.iter().zip(&firsts) {
                let online = if index == 0 { None } else { run.replay(&seed)? };
                self.tallies[*which].add(Totals { online: online.unwrap_or(first.online), ..first });
            }
            self.progress.inc(1);
        }
        Ok(())
    }

    fn pass<C: Borrow<Chunk>>(
        &mut self,
        indices: Range<u64>,
        name: &str,
        chunks: impl Iterator<Item = anyhow::Result<C>>,
    ) -> anyhow::Result<()> {
        let mut runs = Vec::new();
        for index in indices {
            for (which, spec) in self.specs.iter().enumerate() {
                runs.push((which, self.start(spec, index, None)?));
            }
        }
        self.feed(&mut runs, name, chunks)?;
        runs.into_iter().try_for_each(|(which, run)| self.finish(which, run))
    }

    fn feed<C: Borrow<Chunk>>(
        &mut self,
        runs: &mut [(usize, Box<dyn Run>)],
        name: &str,
        chunks: impl Iterator<Item = anyhow::Result<C>>,
    ) -> anyhow::Result<()> {
        for chunk in chunks {
            let chunk = chunk?;
            let chunk = chunk.borrow();
            for (_, run) in runs.iter_mut() {
                let fed = run.feed(&chunk.requests);
                self.show(run.as_mut())?;
                fed.map_err(|(at, why)| why.at(format_args!("{name}: {}", chunk.place(at))))?;
            }
            if runs.iter().all(|(_, run)| run.is_closed()) {
                break;
            }
        }
        Ok(())
    }

    fn count(&self) -> u64 {
        self.runs.unwrap_or(1)
    }

    /// A single run has the spec's own seed, so that it equals a match on a server.
    fn seed(&self, index: u64) -> Seed {
        let seed = Seed::from_integer(self.specs[0].seed.unwrap_or(0));
        if self.count() == 1 { seed } else { seed.child(index) }
    }

    fn start(&self, spec: &Spec, index: u64, adversary: Option<&Value>) -> anyhow::Result<Box<dyn Run>> {
        let keep = match (&self.watcher, self.max_states) {
            (Some(_), _) => Keep::Steps,
            (None, Some(_)) => Keep::Requests,
            (None, None) => Keep::Nothing,
        };
        Ok(<dyn Run>::start(spec, &self.seed(index), adversary, self.user, keep)?)
    }

    fn show(&mut self, run: &mut dyn Run) -> anyhow::Result<()> {
        self.watcher.as_mut().map_or(Ok(()), |watcher| run.steps().iter().try_for_each(watcher))
    }

    fn finish(&mut self, which: usize, mut run: Box<dyn Run>) -> anyhow::Result<()> {
        let totals = run.finish()?;
        self.tallies[which].add(totals);
        if let Some(max_states) = self.max_states {
            self.tallies[which].expected =
                Some(run.expected_cost(max_states)?.unwrap_or(totals.online.to_f64()));
        }
        self.show(run.as_mut())
    }

    fn outcomes(&self) -> Vec<Outcome> {
        self.tallies.iter().map(|tally| tally.outcome(self.runs.is_some())).collect()
    }
}
