//! The object behind Python's `Match` and `simulate`.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyList;
use serde_json::Value;

use super::algorithm::Factory;
use super::convert::{optional_wire, to_python, to_wire, to_wires};
use super::curve::Point;
use super::errors::{Raised, refusal, refused};
use super::play::{self, AnyPlay, Watch};
use super::step::Shown;
use super::trace_file::TraceFile;
use crate::games::{Cost, Fault, Invalid};
use crate::referee::{Seed, Spec};

/// Work, of about a nanosecond each, below which letting go of the GIL costs more than it gives.
const BRIEF_WORK: u64 = 100_000;

#[pyclass(module = "nemesis_arena._native")]
pub(super) struct Session {
    play: Box<dyn AnyPlay>,
    spec: Arc<Spec>,
    pub(super) seed: Seed,
    raised: Raised,
    /// Whether a built-in adversary makes the moves.
    has_adversary: bool,
    /// Whether a Python object is seated as the algorithm.
    has_user: bool,
    #[pyo3(get, set)]
    resigned: bool,
}

#[pymethods]
impl Session {
    /// The seed is the one given in hex, or the spec's, or a fresh one.
    #[new]
    fn new(
        spec: &Bound<'_, PyAny>,
        seed: Option<&str>,
        adversary: Option<&Bound<'_, PyAny>>,
        keep_steps: bool,
    ) -> PyResult<Self> {
        let (py, spec, adversary) = (spec.py(), to_wire(spec)?, optional_wire(adversary)?);
        let start = || -> Result<Self, Invalid> {
            let spec = Spec::from_json(&spec)?;
            let seed = seed.map(str::parse::<Seed>).transpose()?;
            let seed = seed.or(spec.seed.map(Seed::from_integer)).unwrap_or_else(Seed::random);
            Ok(Self {
                play: play::start(&spec, &seed, adversary.as_ref(), keep_steps)?,
                spec: spec.into(),
                seed,
                raised: Raised::default(),
                has_adversary: adversary.is_some(),
                has_user: false,
                resigned: false,
            })
        };
        py.detach(start).map_err(|invalid| refusal(py, &invalid))
    }

    /// Seats `algorithm`, which `factory` made and which has seen the requests served so far.
    fn seat(&mut self, factory: &Bound<'_, PyAny>, algorithm: Bound<'_, PyAny>) -> PyResult<()> {
        let seated = self.play.seat(Factory::new(factory, &self.raised)?.wrap(algorithm)?);
        self.has_user = true;
        self.raised.settle(factory.py(), seated)
    }

    /// A Python algorithm is left out, for the caller to copy and seat.
    fn copy(&self) -> Self {
        let play = self.play.duplicate(!self.has_user);
        Self { play, spec: self.spec.clone(), raised: Raised::default(), has_user: false, ..*self }
    }

    fn send<'py>(&mut self, moves: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        let py = moves.py();
        self.check_live(py)?;
        if self.has_adversary {
            return Err(refused(py, "not_your_turn", "a built-in adversary makes the moves of this match"));
        }
        let (before, moves) = (self.served(), to_wires(moves)?);
        self.run(py, moves.len() as u64, |play, watch| play.submit(&moves, watch))?;
        self.steps(py, before)
    }

    /// Takes as many of the moves as there is room for.
    fn feed(&mut self, moves: &Bound<'_, PyAny>) -> PyResult<()> {
        let (py, moves) = (moves.py(), to_wires(moves)?);
        let moves = self.within_steps(&moves);
        self.run(py, moves.len() as u64, |play, watch| play.submit(moves, watch))
    }

    fn feed_file(&mut self, py: Python<'_>, mut file: PyRefMut<'_, TraceFile>) -> PyResult<()> {
        let mut parts = file.read(&self.spec)?;
        while !self.closed()
            && let Some(part) = py.detach(|| parts.next()).transpose()?
        {
            let moves = self.within_steps(&part.moves);
            self.run(py, moves.len() as u64, |play, watch| match play.submit(moves, watch) {
                // Nothing was taken, so the moves can be tried singly to find the line at fault.
                Err(invalid) if invalid.fault != Fault::LimitExceeded && !play.is_broken() => {
                    moves.chunks(1).enumerate().try_for_each(|(index, one)| {
                        play.submit(one, watch).map_err(|invalid| invalid.at(part.place(index)))
                    })
                }
                outcome => outcome,
            })?;
        }
        Ok(())
    }

    fn run_adversary(&mut self, py: Python<'_>) -> PyResult<()> {
        let moves = if self.spec.is_remote() { 1 } else { u64::MAX };
        self.run(py, moves, |play, watch| play.run_adversary(watch))
    }

    /// A `recorded` action is one from a step, where a hidden request has cut it short.
    fn act(&mut self, action: &Bound<'_, PyAny>, recorded: bool) -> PyResult<()> {
        let (py, action) = (action.py(), to_wire(action)?);
        self.check_live(py)?;
        self.run(py, 1, |play, watch| play.act(&action, recorded).and_then(|()| play.run_adversary(watch)))
    }

    fn close(&mut self, py: Python<'_>) -> PyResult<()> {
        self.run(py, self.taken() - self.served(), |play, _| play.close())
    }

    /// The steps after the first `after`, less what is withheld.
    fn steps<'py>(&self, py: Python<'py>, after: u64) -> PyResult<Bound<'py, PyList>> {
        let shown = Shown { algorithm: !self.withheld(), own_play: !self.has_adversary || self.over() };
        self.play.steps(py, after, shown)
    }

    fn all_steps<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        self.play.steps(py, 0, Shown { algorithm: true, own_play: true })
    }

    fn curve(&self) -> Vec<Point> {
        self.play.curve()
    }

    fn spec<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, self.spec.json())
    }

    /// The seed and the commitment to it, in hex.
    fn seed(&self) -> (String, String) {
        (self.seed.to_string(), self.seed.commitment())
    }

    fn state<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, &self.play.state())
    }

    fn own<'py>(&self, py: Python<'py>) -> PyResult<Option<(Bound<'py, PyAny>, Cost)>> {
        self.play.own().map(|(state, cost)| Ok((to_python(py, &state)?, cost))).transpose()
    }

    /// The request that waits for an action and its lookahead, as a list of two, or else `None`.
    fn due<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, &self.play.due().map_or(Value::Null, |(request, ahead)| vec![request, ahead].into()))
    }

    fn last_request<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, &self.play.last_request())
    }

    fn pending<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, &self.play.pending())
    }

    #[getter]
    fn taken(&self) -> u64 {
        self.play.totals().taken
    }

    #[getter]
    fn served(&self) -> u64 {
        self.play.totals().served
    }

    #[getter]
    pub(super) fn online(&self) -> Cost {
        self.play.totals().online
    }

    #[getter]
    fn offline(&self) -> Cost {
        self.play.totals().offline
    }

    #[getter]
    fn ratio(&self) -> Option<f64> {
        self.online().ratio(self.divisor())
    }

    #[getter]
    fn closed(&self) -> bool {
        self.play.totals().closed
    }

    #[getter]
    fn over(&self) -> bool {
        let totals = self.play.totals();
        self.resigned || (totals.closed && totals.served == totals.taken)
    }

    #[getter]
    fn broken(&self) -> bool {
        self.play.is_broken()
    }

    /// Whether the algorithm's side is hidden. It never is from a caller who plays that side.
    #[getter]
    fn withheld(&self) -> bool {
        self.play.facts().withholds() && (self.has_user || !self.spec.is_remote()) && !self.over()
    }

    #[getter]
    fn randomized(&self) -> bool {
        self.play.facts().randomized
    }

    #[getter]
    fn bound(&self) -> Option<f64> {
        self.play.facts().bound
    }
}

impl Session {
    /// What the algorithm's cost is compared with.
    pub(super) fn divisor(&self) -> Cost {
        self.play.own().map_or(self.offline(), |(_, cost)| cost)
    }

    fn check_live(&self, py: Python<'_>) -> PyResult<()> {
        if self.over() { Err(refused(py, "match_over", "the match is over")) } else { Ok(()) }
    }

    fn within_steps<'m>(&self, moves: &'m [Value]) -> &'m [Value] {
        let room = self.spec.steps.map_or(u64::MAX, |steps| steps - self.taken());
        &moves[..room.min(moves.len() as u64) as usize]
    }

    /// Does the work of so many `moves`, without the GIL if that is long and calls no Python.
    #[inline]
    fn run(
        &mut self,
        py: Python<'_>,
        moves: u64,
        work: impl FnOnce(&mut dyn AnyPlay, Watch<'_>) -> Result<(), Invalid> + Send,
    ) -> PyResult<()> {
        let brief = moves.saturating_mul(self.play.facts().demand.step_work.max(1)) < BRIEF_WORK;
        let (play, watch) = (self.play.as_mut(), &mut self.raised.watch());
        let outcome =
            if brief || self.has_user { work(play, watch) } else { py.detach(|| work(play, watch)) };
        self.raised.settle(py, outcome)
    }
}
