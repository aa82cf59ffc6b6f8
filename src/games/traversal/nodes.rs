//! The space that traversals and task systems are played on.

use serde::Serialize;

use crate::games::metric::Metric;
use crate::games::{Budget, Cost, Fields, Invalid, Parameter, Shape, parse};

/// A finite metric without zero distances, and where play starts.
pub(crate) struct Nodes {
    pub metric: Metric,
    pub size: usize,
    pub start: usize,
    /// The least distance between two nodes.
    pub shortest: Cost,
}

/// Where one side stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Position {
    pub node: usize,
}

impl Nodes {
    pub(crate) const METRIC: Parameter =
        Parameter::required("metric", Shape::Metric, "A finite metric with no two nodes at distance 0.");
    pub(crate) const START: Parameter =
        Parameter::optional("start", Shape::Integer, "The starting node; 0 if left out.");

    pub(crate) fn from_spec(fields: Fields<'_>, budget: &mut Budget<'_>) -> Result<Self, Invalid> {
        let (metric, size) = Metric::finite_from_spec(fields, budget)?;
        let start = fields.optional("start", |v| parse::index(v, size))?.unwrap_or(0);
        budget.setup(&format!("{size} nodes"), size as f64 * size as f64 * metric.distance_work())?;
        let Some((shortest, a, b)) = pairs(size).map(|(a, b)| (metric.between(a, b), a, b)).min() else {
            return Err(fields.invalid("metric", "must have at least two points"));
        };
        if shortest == Cost::ZERO {
            return Err(fields.invalid("metric", format!("puts points {a} and {b} at distance 0")));
        }
        Ok(Self { metric, size, start, shortest })
    }

    #[inline]
    pub(crate) fn distance(&self, a: usize, b: usize) -> Cost {
        self.metric.between(a, b)
    }

    /// The number of ordered pairs of nodes, n^2, for a [`Budget`].
    pub(crate) fn square(&self) -> f64 {
        self.size as f64 * self.size as f64
    }
}

/// Every (a, b) with a < b < `size`, in ascending order.
pub(super) fn pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(move |a| (a + 1..size).map(move |b| (a, b)))
}
