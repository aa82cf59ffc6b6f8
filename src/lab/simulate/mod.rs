//! Plays matches without a server, on traces or against built-in adversaries.

mod run;
mod tally;

pub(crate) use run::{Run, Totals};
pub(crate) use tally::{Outcome, Tally};
