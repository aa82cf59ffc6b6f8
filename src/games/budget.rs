//! What a match may ask of the machine, settled before anything is allocated.

use super::Invalid;

/// The most that one match may need. Work is counted in basic operations, about a nanosecond each.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Requests in a match.
    pub steps: u64,
    /// Bytes of memory, at the match's last step.
    pub match_bytes: u64,
    /// Work to set the match up.
    pub setup_work: u64,
    /// Work for one step.
    pub step_work: u64,
    /// Work for all the steps together, which is also what rebuilding the match takes.
    pub match_work: u64,
}

impl Default for Limits {
    /// The limits of a server.
    fn default() -> Self {
        Self {
            steps: 1_000_000,
            match_bytes: 256 << 20,
            setup_work: 3_000_000_000,
            step_work: 50_000_000,
            match_work: 100_000_000_000,
        }
    }
}

impl Limits {
    /// The limits for work on one's own machine: any number of steps, and 8 GiB.
    pub fn local() -> Self {
        Self {
            steps: u64::MAX,
            match_bytes: 8 << 30,
            setup_work: 1_000_000_000_000,
            step_work: 10_000_000_000,
            match_work: u64::MAX,
        }
    }
}

/// The estimated needs of a match.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Demand {
    pub bytes: u64,
    pub setup_work: u64,
    pub step_work: u64,
}

/// Adds up what a game, its optimum and its algorithm need, and refuses past a limit.
///
/// Charge before allocating or computing. Amounts are `f64` so that estimates such as n^k
/// cannot overflow.
pub(crate) struct Budget<'a> {
    limits: &'a Limits,
    steps: Option<u64>,
    demand: Demand,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(limits: &'a Limits, steps: Option<u64>) -> Self {
        Self { limits, steps, demand: Demand::default() }
    }

    /// The length to plan for. A trace of unknown length is charged as one step.
    pub(crate) fn steps(&self) -> f64 {
        self.steps.unwrap_or(1) as f64
    }

    pub(crate) fn demand(&self) -> Demand {
        self.demand
    }

    /// Charges memory that `what` holds by the last step.
    pub(crate) fn memory(&mut self, what: &str, bytes: f64) -> Result<(), Invalid> {
        let total = add(&mut self.demand.bytes, bytes);
        within(what, total, "bytes of memory", "match_bytes", self.limits.match_bytes)
    }

    /// Charges work that `what` does once.
    pub(crate) fn setup(&mut self, what: &str, work: f64) -> Result<(), Invalid> {
        let total = add(&mut self.demand.setup_work, work);
        within(what, total, "operations to set up", "setup_work", self.limits.setup_work)
    }

    /// Charges work that `what` does at each step.
    pub(crate) fn per_step(&mut self, what: &str, work: f64) -> Result<(), Invalid> {
        let total = add(&mut self.demand.step_work, work);
        within(what, total, "operations a step", "step_work", self.limits.step_work)?;
        let steps = self.steps.unwrap_or(1);
        let unit = format!("operations over {steps} `steps`");
        within(what, total.saturating_mul(steps), &unit, "match_work", self.limits.match_work)
    }
}

fn add(total: &mut u64, amount: f64) -> u64 {
    *total = total.saturating_add(if amount.is_nan() { u64::MAX } else { amount as u64 });
    *total
}

fn within(what: &str, needed: u64, unit: &str, name: &str, limit: u64) -> Result<(), Invalid> {
    if needed <= limit {
        return Ok(());
    }
    let about = if needed == u64::MAX { "more than" } else { "about" };
    Err(Invalid::limit(format!(
        "with {what}, the match needs {about} {needed} {unit}; the limit {name} is {limit}"
    )))
}
