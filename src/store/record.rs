//! A match as it is stored, apart from its steps.

use std::sync::Arc;

use super::database::{number, words};
use super::{ChallengeId, MatchId, PlayerId, TournamentId, Uptime, WallTime};
use crate::games::Cost;
use crate::referee::Spec;

words! {
    /// Where a match stands. `waiting` means for a second player; the last three are final.
    Status {
        Waiting = "waiting",
        Live = "live",
        Finished = "finished",
        Abandoned = "abandoned",
        Forfeited = "forfeited",
    }
}

words! {
    /// Why a match is over: it took all its `steps`, the adversary `stopped`, it `expired` unplayed or
    /// past its end, it was `cancelled` before it started, or a seat had a `timeout` or `resigned`.
    /// Or the server could not go on: its own adversary failed (`house_failed`), or the stored match is `damaged`.
    Ending {
        Steps = "steps",
        Stopped = "stopped",
        Expired = "expired",
        Cancelled = "cancelled",
        Timeout = "timeout",
        Resigned = "resigned",
        HouseFailed = "house_failed",
        Damaged = "damaged",
    }
}

words! {
    /// A side of a match.
    Seat {
        Adversary = "adversary",
        Algorithm = "algorithm",
    }
}

words! {
    /// `learn` has small puzzles, `open` has no known best, and on `algorithm` the entrant is the algorithm.
    Track {
        Learn = "learn",
        Open = "open",
        Algorithm = "algorithm",
    }
}

impl Track {
    /// The entrant's.
    pub(crate) fn seat(self) -> Seat {
        if self == Self::Algorithm { Seat::Algorithm } else { Seat::Adversary }
    }
}

words! {
    /// What counts: an entrant's `best` match, the best by its sequence's `expected` cost, or a whole `series`.
    Scoring {
        Best = "best",
        Expected = "expected",
        Series = "series",
    }
}

/// What ties a match to a challenge. One that was made from a spec has at most `practice`.
#[derive(Clone, Default, sqlx::FromRow)]
pub(crate) struct Ranked {
    pub challenge_id: Option<ChallengeId>,
    pub challenge: Option<String>,
    pub min_offline: Option<i64>,
    pub track: Option<Track>,
    pub scoring: Option<Scoring>,
    pub challenge_owner: Option<PlayerId>,
    pub practice: bool,
    pub tournament_id: Option<TournamentId>,
    pub tournament: Option<String>,
    /// Its tournament's organiser, if that is private.
    pub private_to: Option<PlayerId>,
    pub version: Option<String>,
    pub attempt: Option<i64>,
    /// When it ends at the latest, as of the time that it was read.
    pub closes_at: Option<WallTime>,
    pub voided: bool,
    /// The longest that one move may take.
    pub move_ms: Option<i64>,
    /// The algorithm's expected cost on the sequence, once the match is over, where that is what scores.
    pub expected: Option<Cost>,
}

impl Ranked {
    /// Whether the match is on a leaderboard or in a tournament.
    pub(crate) fn counts(&self) -> bool {
        self.challenge_id.is_some() && !self.practice
    }
}

/// What changes only when a match starts or ends.
#[derive(Clone, sqlx::FromRow)]
pub(crate) struct Header {
    pub id: MatchId,
    pub status: Status,
    pub ending: Option<Ending>,
    pub forfeited_by: Option<Seat>,
    /// Whose limit on live matches it counts against.
    pub created_by: Option<PlayerId>,
    /// The adversary, unless that seat is free or the house has it.
    pub player_id: Option<PlayerId>,
    pub player: Option<String>,
    pub algorithm_player_id: Option<PlayerId>,
    pub algorithm_player: Option<String>,
    /// The only player who may take the free seat.
    pub invited_id: Option<PlayerId>,
    pub game: String,
    pub algorithm: String,
    pub model: String,
    pub seed: String,
    /// Whether the algorithm's side is secret until the end.
    pub withheld: bool,
    pub bound: Option<f64>,
    /// What a move adds to its player's clock. `None` in a match without clocks.
    pub increment_ms: Option<i64>,
    pub created_at: WallTime,
    pub finished_at: Option<WallTime>,
    /// The built-in adversary, as JSON.
    pub house: Option<String>,
    pub spec: String,
    /// The final positions, as JSON.
    pub state: Option<String>,
    pub adversary_state: Option<String>,
    #[sqlx(flatten)]
    pub ranked: Ranked,
}

impl Header {
    pub(crate) fn is_over(&self) -> bool {
        self.finished_at.is_some()
    }

    pub(crate) fn is_remote(&self) -> bool {
        self.algorithm == Spec::REMOTE
    }

    pub(crate) fn holder(&self, seat: Seat) -> Option<PlayerId> {
        match seat {
            Seat::Adversary => self.player_id,
            Seat::Algorithm => self.algorithm_player_id,
        }
    }
}

number!(Cost, Cost::from_millionths, Cost::millionths);

/// The newest row of a match's history: its key, and its stamp. Equal heads mean equal histories.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Head {
    pub(super) served: i64,
    pub revision: i64,
    pub stamp: i64,
}

/// The subquery for a column of the newest row of match `m`.
pub(super) fn newest(column: &str) -> String {
    format!(
        "(SELECT h.{column} FROM changes h WHERE h.match_id = m.id ORDER BY h.served DESC, h.revision DESC LIMIT 1)"
    )
}

/// What changes at every commit.
#[derive(Clone, Copy, Debug, Default, PartialEq, sqlx::FromRow)]
pub(crate) struct Progress {
    #[sqlx(skip)]
    pub head: Head,
    /// Requests taken.
    pub step: i64,
    /// Requests answered.
    pub served: i64,
    pub online: Cost,
    pub offline: Cost,
    pub adversary: Option<Cost>,
    /// Computation and storage used so far.
    pub work_us: i64,
    pub bytes: i64,
    /// The uptime at the last commit.
    pub touched: Uptime,
    /// The uptime at which the seat to move runs out of time.
    pub deadline: Option<Uptime>,
    /// Time left on each clock at the last change of turn.
    pub adversary_ms: Option<i64>,
    pub algorithm_ms: Option<i64>,
    /// No more requests are taken, though a remote algorithm may have some left to answer.
    pub closed: bool,
    pub algorithm_to_move: bool,
}

impl Progress {
    pub(crate) fn to_move(self) -> Seat {
        if self.algorithm_to_move { Seat::Algorithm } else { Seat::Adversary }
    }
}

/// A match at one revision. It is cheap to clone.
#[derive(Clone)]
pub(crate) struct Record {
    pub header: Arc<Header>,
    pub progress: Progress,
}
