//! Challenges, leaderboards, tournaments and accounts.
