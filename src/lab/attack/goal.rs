//! What a search maximises.

/// The length and costs of a sequence. `offline` is the rival's cost, if there is a rival.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Totals {
    pub steps: usize,
    pub online: f64,
    pub offline: f64,
}

impl Totals {
    /// The totals at `steps`, if costs go on growing as they did since `earlier`.
    pub(super) fn projected(self, earlier: Self, steps: usize) -> Self {
        let times = steps.saturating_sub(self.steps) as f64 / (self.steps - earlier.steps).max(1) as f64;
        Self {
            steps,
            online: self.online + times * (self.online - earlier.online),
            offline: self.offline + times * (self.offline - earlier.offline),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Goal {
    /// A competitive ratio allows an additive constant. Adding a few requests' cost to the
    /// optimum's keeps a short sequence from winning by that constant alone.
    LongRun { added: f64 },
    /// A challenge's score.
    Score { min_offline: f64 },
}

impl Goal {
    #[inline]
    pub(super) fn score(self, totals: Totals) -> f64 {
        let divisor = match self {
            Self::LongRun { added } => totals.offline + added,
            Self::Score { min_offline } => totals.offline.max(min_offline),
        };
        totals.online / divisor.max(1e-6)
    }

    pub(super) fn is_long_run(self) -> bool {
        matches!(self, Self::LongRun { .. })
    }
}
