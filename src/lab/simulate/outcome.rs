//! What a simulation found.

use serde::{Serialize, Serializer};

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

    fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) if let Ok(sum) = a.plus(b) => Self::Exact(sum),
            _ => Self::Mean(self.to_f64() + other.to_f64()),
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

/// With several runs the amounts are means.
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
    /// In paging, the share of the requests that the algorithm missed, and that the optimum did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub miss_ratio: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offline_miss_ratio: Option<f64>,
}

impl Outcome {
    pub(super) fn with_miss_ratios(self) -> Self {
        let steps = self.steps.to_f64();
        let share = |misses: Amount| (steps > 0.0).then(|| misses.to_f64() / steps);
        Self { miss_ratio: share(self.online), offline_miss_ratio: share(self.offline), ..self }
    }

    /// The outcome of two traces together, each played from the start.
    pub(super) fn plus(self, other: Self) -> Self {
        let both = |a: Option<f64>, b: Option<f64>| Some(a? + b?);
        let (online, offline) = (self.online.plus(other.online), self.offline.plus(other.offline));
        let adversary = self.adversary.zip(other.adversary).map(|(a, b)| a.plus(b));
        let against = adversary.unwrap_or(offline).to_f64();
        let sum = Self {
            steps: self.steps.plus(other.steps),
            online,
            // The runs on both have the same seeds, so their errors may add up in full.
            online_stderr: both(self.online_stderr, other.online_stderr),
            expected_online: both(self.expected_online, other.expected_online),
            offline,
            adversary,
            ratio: (against != 0.0).then(|| online.to_f64() / against),
            miss_ratio: None,
            offline_miss_ratio: None,
        };
        if self.miss_ratio.or(other.miss_ratio).is_some() { sum.with_miss_ratios() } else { sum }
    }
}
