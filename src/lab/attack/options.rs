//! What the caller of a search chooses.

use serde_json::Value;

use crate::games::{Cost, Invalid};
use crate::referee::UserFactory;

const DEFAULT_SECONDS: f64 = 10.0;
const MAX_THREADS: usize = 1024;

#[derive(Default)]
pub(crate) struct Options<'a> {
    /// A user's algorithm, which takes the place of the spec's.
    pub algorithm: Option<&'a dyn UserFactory>,
    /// The algorithm to compare with, in place of the optimum.
    pub against: Option<Rival<'a>>,
    /// Maximise a challenge's score, online / max(offline, this), and not the ratio in the long run.
    pub min_offline: Option<Cost>,
    /// Ten, unless `work` is given.
    pub seconds: Option<f64>,
    /// Stop after serving about so many requests. On one thread, the result then depends on the seed alone.
    pub work: Option<u64>,
    /// Stop early, at this ratio or score.
    pub target: Option<f64>,
    /// One for each core, if left out.
    pub threads: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) enum Rival<'a> {
    /// Written as a spec's `algorithm` is.
    BuiltIn(&'a Value),
    #[cfg_attr(not(feature = "python"), allow(dead_code))]
    User(&'a dyn UserFactory),
}

impl Options<'_> {
    pub(super) fn check(&self) -> Result<(), Invalid> {
        for (name, value) in [("seconds", self.seconds), ("target", self.target)] {
            if let Some(value) = value.filter(|value| !(value.is_finite() && *value > 0.0)) {
                return Err(Invalid::spec(format!("{name} must be a number above 0, not {value}")));
            }
        }
        if self.work == Some(0) {
            return Err(Invalid::spec("work must be at least 1"));
        }
        if let Some(least) = self.min_offline.filter(|&least| least <= Cost::ZERO) {
            return Err(Invalid::spec(format!("min_offline must be above 0, not {least}")));
        }
        match self.threads {
            None | Some(1..=MAX_THREADS) => Ok(()),
            Some(given) => {
                Err(Invalid::spec(format!("threads must be from 1 to {MAX_THREADS}, not {given}")))
            }
        }
    }

    pub(super) fn time_limit(&self) -> Option<f64> {
        self.seconds.or(self.work.is_none().then_some(DEFAULT_SECONDS))
    }
}
