//! The k-server game and weighted paging.

mod adversaries;
mod known_answers;
mod refusals;
mod rules;
mod table;

use serde_json::{Value, json};

fn k_server(metric: Value, servers: Value, algorithm: impl Into<Value>) -> Value {
    json!({"game": {"kind": "k_server", "metric": metric, "servers": servers}, "algorithm": algorithm.into()})
}

fn weighted_paging(k: usize, weights: Value, algorithm: &str) -> Value {
    json!({"game": {"kind": "weighted_paging", "k": k, "weights": weights}, "algorithm": algorithm})
}

fn line() -> Value {
    json!({"kind": "line"})
}

fn uniform(points: usize) -> Value {
    json!({"kind": "uniform", "points": points})
}

/// `spec` with one more field, named by its keys from the top.
fn with(mut spec: Value, keys: &[&str], value: impl Into<Value>) -> Value {
    *keys.iter().fold(&mut spec, |at, &key| &mut at[key]) = value.into();
    spec
}

fn values<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Vec<Value> {
    items.into_iter().map(Into::into).collect()
}
