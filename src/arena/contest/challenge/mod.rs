//! Challenges and their leaderboards.

mod analysis;
mod form;
mod leaderboard;
mod manage;
mod recompute;
mod records;
mod shipped;
mod view;
mod warnings;

pub(crate) use form::{ChallengeEdit, NewChallenge};
pub(crate) use leaderboard::Leaderboard;
pub(crate) use manage::ChallengeQuery;
pub(crate) use records::RecordView;
pub(crate) use view::ChallengeView;
#[cfg(test)]
pub(super) use warnings::SERIES_ERROR;
