//! A match in progress, with requests as numbers, so that the search needs no game type.

use super::goal::Totals;
use crate::games::{Cost, Invalid};

/// An index into the requests that the search chooses among.
pub(super) type Request = u32;

pub(super) trait Position: Send + Sync {
    fn fork(&self) -> Box<dyn Position>;

    /// Whether the rules let `request` come next.
    fn allows(&self, request: Request) -> bool;

    /// Takes a request that is allowed, and returns the work that it was.
    fn play(&mut self, request: Request) -> Result<usize, Invalid>;

    /// Serves the requests that wait for their lookahead.
    fn close(&mut self) -> Result<(), Invalid>;

    /// How many those are.
    fn waiting(&self) -> usize;

    /// With several runs, the costs are means.
    fn totals(&self) -> Totals;

    /// The exact online and offline cost of each run. A deterministic side has only one.
    fn costs(&self) -> [Vec<Cost>; 2];

    /// The least that `request` would cost the algorithm now, summed over the runs.
    fn price(&self, request: Request) -> i64;

    /// Whether it would cost the rival nothing; `None` without a rival.
    fn is_free_for_rival(&self, request: Request) -> Option<bool>;

    /// Replaces `name` with the algorithms' states, and tells whether that is all of their memory.
    fn name(&self, name: &mut Vec<u8>) -> bool;
}
