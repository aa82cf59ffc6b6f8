//! How refusals become exceptions, and how exceptions pass through Rust unharmed.

use std::fmt::Display;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use pyo3::prelude::*;

use crate::games::{Fault, Invalid};

/// Taking the GIL can mean waiting 5 ms for another thread, so Ctrl-C is looked for no more often.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// The `Refused` that a server's client would raise.
pub(super) fn refused(py: Python<'_>, code: &str, detail: &str) -> PyErr {
    let made = helpers(py).and_then(|errors| errors.call_method1("refused", (code, detail)));
    made.map_or_else(|error| error, PyErr::from_value)
}

pub(super) fn refusal(py: Python<'_>, invalid: &Invalid) -> PyErr {
    refused(py, invalid.code(), &invalid.detail)
}

fn helpers(py: Python<'_>) -> PyResult<Bound<'_, PyModule>> {
    py.import("nemesis_arena._errors")
}

/// Holds an exception while an [`Invalid`] in its place unwinds the Rust code, on whichever thread.
#[derive(Clone, Default)]
pub(super) struct Raised(Arc<Mutex<Option<PyErr>>>);

impl Raised {
    /// Keeps the first exception. `call` is what raised it.
    pub(super) fn keep(&self, error: PyErr, call: impl Display) -> Invalid {
        self.0.lock().get_or_insert(error);
        Invalid::action(format!("{call} raised an exception"))
    }

    /// Raises the exception that was kept, with a note of the step, or else the refusal.
    #[inline]
    pub(super) fn settle<T>(&self, py: Python<'_>, outcome: Result<T, Invalid>) -> PyResult<T> {
        let Some(error) = self.0.lock().take() else {
            return outcome.map_err(|invalid| refusal(py, &invalid));
        };
        if let Err(Invalid { fault: Fault::IllegalAction, detail }) = outcome {
            helpers(py)?.call_method1("add_note", (error.value(py), detail))?;
        }
        Err(error)
    }

    /// A function for long work to call often. It fails on Ctrl-C, or once an exception is kept.
    pub(super) fn watch(&self) -> impl FnMut() -> Result<(), Invalid> + Send + use<> {
        let (raised, mut last) = (self.clone(), None);
        move || {
            if last.get_or_insert_with(Instant::now).elapsed() >= SIGNAL_INTERVAL {
                if let Err(error) = Python::attach(|py| py.check_signals()) {
                    raised.0.lock().get_or_insert(error);
                }
                last = Some(Instant::now());
            }
            if raised.0.lock().is_some() { Err(Invalid::limit("interrupted")) } else { Ok(()) }
        }
    }
}
