//! The engine itself, which changes between an assignment and a table.

use std::hash::Hash;

use super::assignment::Assignment;
use super::attempts::Attempts;
use super::history::History;
use super::hole_table::HoleTable;
use super::space::Space;
use crate::games::{Cost, Invalid};

#[derive(Clone)]
pub(crate) struct Engine<P> {
    /// Whether it follows the work function algorithm: schedules must then end where that stands.
    anchored: bool,
    pub(super) stage: Stage<P>,
    attempts: Attempts,
}

#[derive(Clone)]
pub(super) enum Stage<P> {
    Table(HoleTable<P>),
    Assignment(Box<Assignment<P>>),
}

impl<P: Copy + Eq + Hash> Engine<P> {
    /// The optimum from `starts`, wherever it ends.
    pub(crate) fn optimum(starts: &[P]) -> Self {
        Self::new(starts, false)
    }

    /// The work function at the servers of the work function algorithm.
    pub(crate) fn work_function(starts: &[P]) -> Self {
        Self::new(starts, true)
    }

    pub(super) fn new(starts: &[P], anchored: bool) -> Self {
        let assignment = Assignment::new(History::new(starts, anchored), 0);
        Self { anchored, stage: Stage::Assignment(Box::new(assignment)), attempts: Attempts::default() }
    }

    /// Takes a request. In the work function, returns the server that goes to it: the lowest one
    /// that stands there, or else the lowest of the best.
    pub(crate) fn push(&mut self, space: &impl Space<Point = P>, request: P) -> Result<usize, Invalid> {
        let server = self.serve(space, request)?;
        self.try_table(space);
        Ok(server)
    }

    /// Takes a request. A table that lacks its point becomes the past of a new assignment.
    pub(super) fn serve(&mut self, space: &impl Space<Point = P>, request: P) -> Result<usize, Invalid> {
        loop {
            match &mut self.stage {
                Stage::Assignment(assignment) => return assignment.push(space, request),
                Stage::Table(table) => match table.push(space, request, self.anchored) {
                    Some(server) => return Ok(server),
                    None => {
                        let history = History::after(table.clone(), self.anchored);
                        self.stage = Stage::Assignment(Box::new(Assignment::new(history, table.total())));
                    }
                },
            }
        }
    }

    /// After a request, replaces a slow assignment by a table if it can, and returns what it replaced.
    pub(super) fn try_table(&mut self, space: &impl Space<Point = P>) -> Option<Box<Assignment<P>>> {
        let Stage::Assignment(assignment) = &self.stage else { return None };
        let table = self.attempts.after_step(space, assignment)?;
        match std::mem::replace(&mut self.stage, Stage::Table(table)) {
            Stage::Assignment(assignment) => Some(assignment),
            Stage::Table(_) => None,
        }
    }

    /// The optimum so far.
    pub(crate) fn cost(&self) -> Result<Cost, Invalid> {
        Cost::from_wide(match &self.stage {
            Stage::Table(table) => table.total(),
            Stage::Assignment(assignment) => assignment.total,
        })
    }
}
