//! The paging game.

mod adversaries;
mod known_answers;
mod plain;
mod plain_policies;
mod rules;

use serde_json::{Value, json};

/// A paging spec. `game` holds the game's fields beside its kind.
fn spec(mut game: Value, algorithm: impl Into<Value>) -> Value {
    game["kind"] = "paging".into();
    json!({"game": game, "algorithm": algorithm.into()})
}

/// `spec` with one more field.
fn with(mut spec: Value, field: &str, value: impl Into<Value>) -> Value {
    spec[field] = value.into();
    spec
}

fn ring(pages: u64) -> Value {
    (0..pages).map(|page| json!([page, (page + 1) % pages])).collect()
}
