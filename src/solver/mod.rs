//! Exact analysis of small instances. It needs only the rules, so the referee can seat its adversary.

pub(crate) mod exact;
mod outcomes;
mod runner;

use crate::games::{AdversaryEntry, Game};

/// The adversary `perfect`, for the games that can be solved.
pub(crate) fn perfect<G: Game>() -> Option<AdversaryEntry<G>> {
    None
}
