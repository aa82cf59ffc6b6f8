//! A served request, in its wire form: as JSON values for the library, or as JSON text for the server.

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

/// A [`Step`] whose JSON is written already. These bytes are stored, and copied into every reply.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct StepText<'a> {
    pub step: i64,
    pub request: &'a [u8],
    pub action: &'a [u8],
    pub cost: Cost,
    pub online: Cost,
    pub offline: Cost,
    pub adversary: Option<Cost>,
    /// The adversary's own action where it has a total; otherwise a distribution.
    pub note: Option<&'a [u8]>,
}

/// A served request of any game. Whoever is handed one pays only for the form that they ask for.
pub(crate) trait AnyServed {
    fn to_step(&self) -> Step;

    /// Overwrites `buffer`, which the result borrows from.
    fn to_text<'a>(&self, buffer: &'a mut Vec<u8>) -> StepText<'a>;
}

impl<G: Game> AnyServed for Served<G> {
    fn to_step(&self) -> Step {
        let (serve, adversary, distribution) = match self.taken.note.as_deref() {
            None => (None, None, None),
            Some(Note::Served(action, total)) => (Some(json!(action)), Some(*total), None),
            Some(Note::Distribution(distribution)) => (None, None, Some(json!(distribution))),
        };
        Step {
            step: self.step,
            request: json!(self.taken.request),
            action: json!(self.action),
            cost: self.cost,
            online: self.online,
            offline: self.offline,
            ratio: self.online.ratio(adversary.unwrap_or(self.offline)),
            serve,
            adversary,
            distribution,
        }
    }

    fn to_text<'a>(&self, buffer: &'a mut Vec<u8>) -> StepText<'a> {
        buffer.clear();
        let request_end = write_json(buffer, &self.taken.request);
        let action_end = write_json(buffer, &self.action);
        let mut adversary = None;
        match self.taken.note.as_deref() {
            None => {}
            Some(Note::Served(action, total)) => {
                write_json(buffer, action);
                adversary = Some(*total);
            }
            Some(Note::Distribution(distribution)) => _ = write_json(buffer, distribution),
        }
        StepText {
            step: self.step as i64,
            request: &buffer[..request_end],
            action: &buffer[request_end..action_end],
            cost: self.cost,
            online: self.online,
            offline: self.offline,
            adversary,
            note: self.taken.note.is_some().then(|| &buffer[action_end..]),
        }
    }
}

impl<G: Game> From<Served<G>> for Step {
    fn from(served: Served<G>) -> Self {
        served.to_step()
    }
}

/// Appends `value`, and returns the buffer's new length.
pub(crate) fn write_json(buffer: &mut Vec<u8>, value: &impl Serialize) -> usize {
    serde_json::to_writer(&mut *buffer, value).expect("the games' types have only text for keys");
    buffer.len()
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
