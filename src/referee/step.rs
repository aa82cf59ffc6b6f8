//! A served request, in its wire form.

use serde::Serialize;
use serde_json::{Value, json};

use super::Served;
use super::lookahead::Note;
use crate::games::{Cost, Game};

/// One request and its answer.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The request's number, from 1.
    pub step: u64,
    /// The request; under `diffuse` and `markov`, the one that was drawn.
    pub request: Value,
    /// What the algorithm did.
    pub action: Value,
    /// What that cost.
    pub cost: Cost,
    /// The algorithm's total so far.
    pub online: Cost,
    /// The optimum of the requests so far.
    pub offline: Cost,
    /// `online` over `offline`, or over `adversary` where there is one; `None` while that is 0.
    pub ratio: Option<f64>,
    /// The adversary's own action, under `adaptive_online`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub serve: Option<Value>,
    /// The adversary's own total, under `adaptive_online`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adversary: Option<Cost>,
    /// What the request was drawn from, under `diffuse`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distribution: Option<Value>,
}

impl<G: Game> From<Served<G>> for Step {
    fn from(served: Served<G>) -> Self {
        let (serve, adversary, distribution) = match served.taken.note.map(|note| *note) {
            None => (None, None, None),
            Some(Note::Served(action, total)) => (Some(json!(action)), Some(total), None),
            Some(Note::Distribution(distribution)) => (None, None, Some(json!(distribution))),
        };
        Self {
            step: served.step,
            request: json!(served.taken.request),
            action: json!(served.action),
            cost: served.cost,
            online: served.online,
            offline: served.offline,
            ratio: served.online.ratio(adversary.unwrap_or(served.offline)),
            serve,
            adversary,
            distribution,
        }
    }
}

/// Whether two values are equal when `2` and `2.0` count as one number.
pub(crate) fn same_json(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) if a.is_f64() || b.is_f64() => a.as_f64() == b.as_f64(),
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same_json(a, b))
        }
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| same_json(a, b)))
        }
        _ => a == b,
    }
}
