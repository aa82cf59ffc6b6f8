//! A served request as the `dict` that a server's client would get.

use std::any::Any;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use serde_json::json;

use super::convert::to_python;
use crate::games::paging::Service;
use crate::games::{Cost, Game};
use crate::referee::Served;
use crate::referee::lookahead::Note;

/// Which sides of a step the player may see.
#[derive(Clone, Copy)]
pub(super) struct Shown {
    pub algorithm: bool,
    /// The adversary's own actions, under `adaptive_online`.
    pub own_play: bool,
}

pub(super) fn to_dict<'py, G: Game>(
    py: Python<'py>,
    served: &Served<G>,
    shown: Shown,
) -> PyResult<Bound<'py, PyDict>> {
    let step = PyDict::new(py);
    step.set_item(intern!(py, "step"), served.step)?;
    step.set_item(intern!(py, "request"), to_python(py, &json!(served.taken.request))?)?;
    if shown.algorithm {
        step.set_item(intern!(py, "action"), action::<G>(py, &served.action)?)?;
        step.set_item(intern!(py, "cost"), served.cost)?;
        step.set_item(intern!(py, "online"), served.online)?;
    }
    step.set_item(intern!(py, "offline"), served.offline)?;
    if shown.algorithm {
        step.set_item(intern!(py, "ratio"), served.online.ratio(divisor(served)))?;
    }
    match served.taken.note.as_deref() {
        None => {}
        Some(Note::Served(action, total)) => {
            if shown.own_play {
                step.set_item("serve", to_python(py, &json!(action))?)?;
            }
            step.set_item("adversary", *total)?;
        }
        Some(Note::Distribution(pairs)) => step.set_item("distribution", to_python(py, &json!(pairs))?)?,
    }
    Ok(step)
}

/// What the algorithm's cost is compared with.
#[inline]
pub(super) fn divisor<G: Game>(served: &Served<G>) -> Cost {
    if let Some(Note::Served(_, total)) = served.taken.note.as_deref() { *total } else { served.offline }
}

/// A paging step is so quick that building its action as JSON first would take most of its time.
fn action<'py, G: Game>(py: Python<'py>, action: &G::Action) -> PyResult<Bound<'py, PyAny>> {
    let Some(Service { miss, evicted }) = (action as &dyn Any).downcast_ref::<Service>() else {
        return to_python(py, &json!(action));
    };
    let dict = PyDict::new(py);
    dict.set_item(intern!(py, "miss"), *miss)?;
    dict.set_item(intern!(py, "evicted"), PyList::new(py, evicted.iter().map(|page| page.0))?)?;
    Ok(dict.into_any())
}
