//! One match as a pure state machine: spec + seed + requests -> steps.

mod adversary;
mod any_match;
pub(crate) mod best_score;
pub(crate) mod catalog;
pub(crate) mod challenge;
mod game_referee;
pub(crate) mod history;
mod listener;
pub(crate) mod lookahead;
mod model;
mod schedule;
mod seed;
pub(crate) mod shipped;
mod spec;
mod step;
#[cfg(test)]
mod suite;
pub(crate) mod user;

pub(crate) use adversary::{Bot, Sparring};
pub use any_match::Match;
pub(crate) use game_referee::{Facts, Referee, Served};
pub(crate) use listener::Listener;
pub(crate) use lookahead::{Queue, Taken};
pub(crate) use schedule::schedule;
pub use seed::Seed;
pub use spec::Spec;
pub use step::Step;
pub(crate) use step::{AnyServed, StepText, same_json, write_json};
pub(crate) use user::UserFactory;

/// The version of the export format that this release writes.
pub(crate) const EXPORT_VERSION: u64 = 1;
