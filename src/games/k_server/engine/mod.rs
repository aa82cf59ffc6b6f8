//! The k-server optimum and the work function, exact and kept up to date request by request.
//!
//! The engine is in one of two stages, which give the same answers. An `Assignment` takes any
//! request, but some sequences make its steps ever longer. A `HoleTable` takes the same time for
//! every step, but only knows a few points. `docs/games/k_server_engine.md` works an example in both.

mod assignment;
mod attempts;
mod frontier;
mod history;
mod hole_sets;
mod hole_table;
mod lower_prices;
mod neighbours;
mod past;
mod plan;
mod probe;
mod raise_prices;
mod replay;
mod search;
mod space;
mod stage;
#[cfg(test)]
mod table_tests;
#[cfg(test)]
mod tests;

pub(crate) use self::plan::plan;
pub(crate) use self::space::{MAX_SERVERS, Space};
pub(crate) use self::stage::Engine;
use crate::games::{Budget, Invalid};

/// Charges one engine with `k` servers on `points` points, which may be infinitely many.
pub(crate) fn charge(
    budget: &mut Budget<'_>,
    what: &str,
    k: usize,
    points: f64,
    distance_work: f64,
) -> Result<(), Invalid> {
    let (k, steps) = (k as f64, budget.steps());
    let seen = points.min(steps) + k;
    // An entry of the history for each request and server, and one of a hash map for each point.
    budget.memory(what, 120.0 * (steps + k) + 64.0 * seen)?;
    // A few times what random requests take: the nodes settled and the edges scanned from each
    // both grow with k. The root allows for long scans where any request can be a new point.
    let nodes = 4.0 + k;
    let edges = seen.min(10.0 * k + 50.0 + seen.sqrt());
    budget.per_step(what, nodes * edges * (4.0 + distance_work))
}
