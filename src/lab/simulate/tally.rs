//! The means of several runs.

use super::Totals;
use super::outcome::{Amount, Outcome};
use crate::games::Cost;

/// Totals over runs, in millionths so that they are exact.
#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    runs: u64,
    steps: i128,
    online: i128,
    offline: i128,
    adversary: Option<i128>,
    /// The sum of squared deviations of `online` from its mean, by Welford's method.
    squares: f64,
    /// The exact expectation of `online`, which then stands in for the mean.
    pub expected: Option<f64>,
}

impl Tally {
    pub(super) fn add(&mut self, totals: Totals) {
        let wide = |cost: Cost| i128::from(cost.millionths());
        let before = self.mean(self.online).to_f64();
        self.runs += 1;
        self.steps += i128::from(totals.steps) * wide(Cost::ONE);
        self.online += wide(totals.online);
        self.offline += wide(totals.offline);
        self.adversary = totals.adversary.map(|cost| self.adversary.unwrap_or(0) + wide(cost));
        let online = totals.online.to_f64();
        self.squares += (online - before) * (online - self.mean(self.online).to_f64());
    }

    /// `online_stderr` is there if `with_stderr`; a single run shows no spread, so it gives 0.
    pub(super) fn outcome(&self, with_stderr: bool) -> Outcome {
        let (runs, against) = (self.runs as f64, self.adversary.unwrap_or(self.offline));
        let (online, millionths) = match self.expected {
            Some(expected) => (Amount::Mean(expected), expected * Cost::ONE.millionths() as f64),
            None => (self.mean(self.online), self.online as f64),
        };
        Outcome {
            steps: self.mean(self.steps),
            online,
            online_stderr: with_stderr.then(|| (self.squares.max(0.0) / (runs - 1.0).max(1.0) / runs).sqrt()),
            expected_online: self.expected,
            offline: self.mean(self.offline),
            adversary: self.adversary.map(|sum| self.mean(sum)),
            ratio: (against != 0).then(|| millionths / against as f64),
            miss_ratio: None,
            offline_miss_ratio: None,
        }
    }

    fn mean(&self, sum: i128) -> Amount {
        let runs = i128::from(self.runs.max(1));
        match Cost::from_wide(sum / runs) {
            Ok(cost) if sum % runs == 0 => Amount::Exact(cost),
            _ => Amount::Mean(sum as f64 / (runs * i128::from(Cost::ONE.millionths())) as f64),
        }
    }
}
