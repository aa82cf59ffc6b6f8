//! The shipped challenges, played and scored as a server would.

use pyo3::prelude::*;
use serde_json::json;

use super::convert::{to_python, to_wires};
use super::errors::refusal;
use super::session::Session;
use crate::games::{Invalid, Limits};
use crate::referee::{Seed, shipped};

/// What one match of the challenge plays. Its instance may be drawn from the seed, which is fresh if none is given.
#[pyfunction]
pub(super) fn challenge<'py>(py: Python<'py>, slug: &str, seed: Option<u64>) -> PyResult<Bound<'py, PyAny>> {
    let seed = seed.map_or_else(Seed::random, Seed::from_integer);
    let describe = || -> Result<_, Invalid> {
        let rules = shipped::find(slug)?;
        let spec = rules.instance(&seed, &Limits::default())?;
        Ok(
            json!({"spec": spec, "seed": seed.to_string(), "min_offline": rules.min_offline, "house": rules.house}),
        )
    };
    to_python(py, &py.detach(describe).map_err(|invalid| refusal(py, &invalid))?)
}

/// The score of a match of the challenge that is over, and took `requests`.
#[pyfunction]
pub(super) fn final_score(
    slug: &str,
    session: PyRef<'_, Session>,
    requests: &Bound<'_, PyAny>,
) -> PyResult<f64> {
    let (py, requests) = (requests.py(), to_wires(requests)?);
    let (seed, online, divisor) = (session.seed, session.online(), session.divisor());
    let score = py.detach(|| shipped::find(slug)?.score(&seed, &requests, online, divisor));
    score.map_err(|invalid| refusal(py, &invalid))
}
