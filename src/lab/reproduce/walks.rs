//! Claims about task systems, graph traversal and ski rental.

use serde_json::json;

use super::Theory::{AtMost, Exactly, ExpectedAtMost};
use super::{Claim, Draft, RAGHAVAN_SNIR};

const BORODIN: &str = "Borodin et al. (1987)";
/// The number of nodes.
const N: f64 = 4.0;

pub(super) fn claims() -> Vec<Claim> {
    let metric = json!({"kind": "graph", "edges": [[0, 1, 1], [1, 2, 3], [2, 3, 2]]});
    let tasks = json!({"kind": "task_system", "metric": metric, "start": 0, "max_task_cost": 4});
    let traversal = json!({"kind": "traversal", "metric": metric, "start": 0});
    let (toured, walked) = (8.0 * (N - 1.0), 2.0 * N * (N - 1.0));
    let work_function = Draft::new(tasks.clone(), "work_function", "cruel", "n = 4");
    let mut claims = vec![work_function.gives(AtMost(2.0 * N - 1.0), 100_000, BORODIN)];
    for (name, walk, theory, source) in [
        ("traversal", "cyclic", AtMost(toured), BORODIN),
        ("traversal", "harmonic", ExpectedAtMost(walked), RAGHAVAN_SNIR),
        ("gambler", "cyclic", ExpectedAtMost(toured), RAGHAVAN_SNIR),
        ("gambler", "harmonic", ExpectedAtMost(walked), RAGHAVAN_SNIR),
    ] {
        let setting = format!("n = 4, {walk}");
        let draft = Draft::new(tasks.clone(), json!({"name": name, "walk": walk}), "cruel", &setting);
        claims.push(draft.gives(theory, 100_000, source));
    }
    for (name, theory, source) in [
        ("cyclic", AtMost(4.0 * (N - 1.0)), BORODIN),
        ("harmonic", ExpectedAtMost(N * (N - 1.0)), RAGHAVAN_SNIR),
    ] {
        claims.push(Draft::new(traversal.clone(), name, "cruel", "n = 4").gives(theory, 100_000, source));
    }
    let ski = Draft::new(json!({"kind": "ski_rental", "buy_cost": 5}), "break_even", "cruel", "B = 5");
    claims.push(ski.gives(Exactly(9.0 / 5.0), 100, "Karlin et al. (1988)"));
    claims
}
