//! Challenges and their leaderboards.

mod best_score;
mod leaderboard;
mod manage;
mod shipped;

pub(crate) use leaderboard::Leaderboard;
pub(crate) use manage::{ChallengeEdit, ChallengeView, NewChallenge};
