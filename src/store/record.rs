//! A match as it is stored, apart from its steps.

use std::sync::Arc;

use super::sql::{id, words};
use super::{PlayerId, Ranked};

id! {
    /// A match's number.
    MatchId
}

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
    Ending {
        Steps = "steps",
        Stopped = "stopped",
        Expired = "expired",
        Cancelled = "cancelled",
        Timeout = "timeout",
        Resigned = "resigned",
    }
}

words! {
    /// A side of a match.
    Seat {
        Adversary = "adversary",
        Algorithm = "algorithm",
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
    /// What a move adds to its player's clock. Only matches with a remote algorithm have clocks.
    pub increment_ms: Option<i64>,
    pub created_at: i64,
    pub finished_at: Option<i64>,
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
        self.increment_ms.is_some()
    }

    pub(crate) fn holder(&self, seat: Seat) -> Option<PlayerId> {
        match seat {
            Seat::Adversary => self.player_id,
            Seat::Algorithm => self.algorithm_player_id,
        }
    }
}

/// What changes at every commit.
#[derive(Clone, Copy, Debug, Default, sqlx::FromRow)]
pub(crate) struct Progress {
    pub revision: i64,
    /// Requests taken.
    pub step: i64,
    /// Requests answered.
    pub served: i64,
    pub online: i64,
    pub offline: i64,
    pub adversary: Option<i64>,
    /// Computation and storage used so far.
    pub work_us: i64,
    pub bytes: i64,
    /// The uptime at the last commit.
    pub touched: i64,
    /// The uptime at which the seat to move runs out of time.
    pub deadline: Option<i64>,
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
