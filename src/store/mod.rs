//! All SQL, for Postgres and SQLite alike.

mod accounts;
mod audit;
mod challenges;
mod changes;
mod connect;
mod copy;
mod database;
mod deletion;
mod entrants;
mod entries;
mod erasure;
mod failure;
mod frozen_standings;
mod heartbeat;
mod leaderboard;
mod match_writes;
mod matches;
mod notices;
mod players;
mod record;
mod results;
mod students;
mod tally;
mod tournaments;

pub(crate) use accounts::Account;
pub(crate) use challenges::{Challenge, ChallengeFilter, ChallengeId, Round};
pub(crate) use changes::{Change, Chunk, ChunkWriter, Cursor, Entry, StepList, Writer};
pub(crate) use connect::Location;
use database::sql;
pub(crate) use database::{Contended, On, Store, Tx};
pub(crate) use deletion::Doomed;
pub(crate) use entrants::{Entrant, Seats};
pub(crate) use failure::{Failure, Result, is_transient, is_unstorable_text};
pub(crate) use leaderboard::Leader;
pub(crate) use match_writes::IdempotencyKey;
pub(crate) use matches::MatchFilter;
pub(crate) use notices::{NodeId, Notice};
pub(crate) use players::{Player, PlayerId, Role, name_key};
pub(crate) use record::{
    Ending, Head, Header, MatchId, Progress, Ranked, Record, Scoring, Seat, Status, Track, Uptime,
};
pub(crate) use results::{Attempts, Duel, Tries};
pub(crate) use students::Identity;
#[cfg(test)]
pub(crate) use tally::Outcome;
pub(crate) use tally::{Rule, Sums, Tally};
pub(crate) use tournaments::{Format, Running, Tournament, TournamentFilter, TournamentId};

/// The time of day, in Unix milliseconds.
pub(crate) fn wall_clock() -> i64 {
    jiff::Timestamp::now().as_millisecond()
}
