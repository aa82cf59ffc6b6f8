//! Claims about the k-server problem.

use serde_json::{Value, json};

use super::Theory::{AtMost, TendsTo, Unbounded};
use super::{Claim, Draft, RAGHAVAN_SNIR};

const MANASSE: &str = "Manasse et al. (1990)";
const CHROBAK: &str = "Chrobak et al. (1991)";

fn game(metric: Value, servers: &[u32]) -> Value {
    json!({"kind": "k_server", "metric": metric, "servers": servers})
}

pub(super) fn claims() -> Vec<Claim> {
    let four_points = |algorithm: &str| {
        let metric = json!({"kind": "graph", "edges": [[0, 1, 2], [1, 2, 3], [2, 3, 4], [3, 0, 5]]});
        Draft::new(game(metric, &[0, 1, 2]), algorithm, "cruel", "k = 3, 4 points")
    };
    let line = game(json!({"kind": "line"}), &[0, 2, 5]);
    let on_line = json!({"name": "cruel", "points": [0, 2, 5, 9]});
    let triangle =
        game(json!({"kind": "matrix", "distances": [[0, 1, 10], [1, 0, 10], [10, 10, 0]]}), &[0, 2]);
    // The servers start together, which makes the additive constant in the bound on TWO zero.
    let ping_pong = |algorithm: Value, setting: &str| {
        let adversary = json!({"name": "ping_pong", "points": [0, 1]});
        Draft::new(game(json!({"kind": "line"}), &[10, 10]), algorithm, adversary, setting)
    };
    let family = |inside: i32| json!({"name": "uniform_two", "outside": 0, "inside": inside});
    vec![
        four_points("work_function").gives(TendsTo(3.0), 5_000, MANASSE),
        four_points("balance").gives(TendsTo(3.0), 5_000, MANASSE),
        Draft::new(line, "double_coverage", on_line, "k = 3, 4 points").gives(TendsTo(3.0), 5_000, CHROBAK),
        Draft::new(triangle, "harmonic", "lazy", "k = 2, sides 1, 10, 10")
            .with("model", "adaptive_online")
            .gives(TendsTo(20.0 / 7.0), 500_000, RAGHAVAN_SNIR),
        ping_pong(json!("greedy"), "k = 2").gives(Unbounded, 10_000, "folklore"),
        ping_pong(family(0), "(0, 0)").gives(Unbounded, 10_000, "Wat (1995)"),
        ping_pong(family(-1), "(0, -1), TWO").gives(AtMost(2.0), 10_000, CHROBAK),
    ]
}
