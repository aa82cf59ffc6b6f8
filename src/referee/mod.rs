//! One match as a pure state machine: spec + seed + requests -> steps.

pub(crate) mod best_score;
mod bot;
pub(crate) mod catalog;
mod machine;
mod model;
mod queue;
mod schedule;
mod seed;
mod spec;
mod step;
#[cfg(test)]
mod suite;
mod typed;

pub(crate) use bot::{Bot, Sparring};
pub use machine::Match;
pub(crate) use schedule::schedule;
pub use seed::Seed;
pub use spec::Spec;
pub use step::Step;
pub(crate) use step::same_json;
pub(crate) use typed::{Facts, Referee, Served};

/// The version of the export format that this release writes.
pub(crate) const EXPORT_VERSION: u64 = 1;
