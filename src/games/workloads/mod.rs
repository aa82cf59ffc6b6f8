//! Workloads that the house plays against an entrant's algorithm.
//!
//! Each draws its own hidden structure from the seed and never looks at the algorithm, so there is
//! something to learn during a match and nothing to remember from the last one.

pub(crate) mod clusters;
pub(crate) mod hidden_markov;
pub(crate) mod mixture;
mod pages;
