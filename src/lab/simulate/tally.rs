//! The means of several runs.

use serde::{Serialize, Serializer};

use super::Totals;
use crate::games::Cost;

/// A cost or a mean of costs.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Amount {
    Exact(Cost),
    Mean(f64),
}

impl Amount {
    pub(crate) fn to_f64(self) -> f64 {
        match self {
            Self::Exact(cost) => cost.to_f64(),
            Self::Mean(mean) => mean,
        }
    }

    /// A `rounded` mean has nine decimals at most.
    pub(super) fn text(self, rounded: bool) -> String {
        match self {
            Self::Exact(cost) => cost.to_string(),
            Self::Mean(mean) if rounded => ((mean * 1e9).round() / 1e9).to_string(),
            Self::Mean(mean) => mean.to_string(),
        }
    }
}

impl Serialize for Amount {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Exact(cost) => cost.serialize(serializer),
            Self::Mean(mean) => mean.serialize(serializer),
        }
    }
}

/// What a simulation found. With several runs the amounts are means.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Outcome {
    pub steps: Amount,
    pub online: Amount,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub online_stderr: Option<f64>,
    /// `online` again, when it is an exact expectation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected_online: Option<f64>,
    pub offline: Amount,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adversary: Option<Amount>,
    /// `online` over `offline`, or over `adversary` where there is one.
    pub ratio: Option<f64>,
}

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
