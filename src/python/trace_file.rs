//! A trace file, read as `nemesis simulate` reads it.

use std::path::PathBuf;

use clap::Parser;
use indicatif::ProgressBar;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use serde_json::Value;

use super::convert::{to_python, to_wire};
use crate::lab::trace::{Chunk, Opened, ReadOptions, Reading, Requests, Source, Trace};
use crate::referee::Spec;

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Flags {
    #[command(flatten)]
    options: ReadOptions,
}

#[pyclass(unsendable, module = "nemesis_arena._native")]
pub(super) struct TraceFile {
    /// `None` once it has been read.
    opened: Option<Opened>,
    reading: Reading,
}

#[pymethods]
impl TraceFile {
    /// `flags` are those of the command, so that both take the same options and check them alike.
    #[new]
    fn new(py: Python<'_>, path: PathBuf, flags: Vec<String>) -> PyResult<Self> {
        let options = Flags::try_parse_from(flags)
            .map_err(|error| {
                let text = error.to_string();
                let cause = text.split("\nUsage:").next().unwrap_or_default().trim_start_matches("error: ");
                PyTypeError::new_err(format!(
                    "simulate() takes the reading options of the command: {}",
                    cause.trim()
                ))
            })?
            .options;
        let trace = Trace { source: Source::File(path), options };
        let opened = py.detach(|| trace.open(&ProgressBar::hidden())).map_err(unreadable)?;
        Ok(Self { reading: opened.reading.clone(), opened: Some(opened) })
    }

    /// The game that the file brings with it, or else the one `written` in the spec.
    fn game<'py>(&self, written: Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        match self.opened.as_ref().and_then(Opened::instance) {
            Some(instance) => {
                to_python(written.py(), &instance.game(&to_wire(&written)?).map_err(unreadable)?)
            }
            None => Ok(written),
        }
    }

    fn summary(&self) -> String {
        self.reading.summary()
    }

    fn warnings(&self) -> Vec<String> {
        self.reading.warnings()
    }
}

/// Some moves of a file.
pub(super) struct Moves {
    pub moves: Vec<Value>,
    name: String,
    chunk: Chunk,
}

impl Moves {
    pub(super) fn place(&self, index: usize) -> String {
        format!("{}: {}", self.name, self.chunk.place(index))
    }
}

impl TraceFile {
    pub(super) fn read(
        &mut self,
        spec: &Spec,
    ) -> PyResult<impl Iterator<Item = PyResult<Moves>> + Send + use<>> {
        let opened = self.opened.take().ok_or_else(|| PyValueError::new_err("the file has been read"))?;
        let name = opened.trace.name();
        Ok(opened.chunks(spec).map(move |chunk| {
            let mut chunk = chunk.map_err(unreadable)?;
            let moves = match &mut chunk.requests {
                Requests::Pages(pages) => pages.iter().map(|&page| page.into()).collect(),
                Requests::Wire(moves) => std::mem::take(moves),
            };
            Ok(Moves { moves, name: name.clone(), chunk })
        }))
    }
}

fn unreadable(error: anyhow::Error) -> PyErr {
    PyValueError::new_err(format!("{error:#}"))
}
