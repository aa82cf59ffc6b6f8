//! The numbers of rows, each kind with a type of its own.

use super::database::id;

id! {
    /// A player's number.
    PlayerId
}

id! {
    /// A match's number.
    MatchId
}

id! {
    /// A challenge's number.
    ChallengeId
}

id! {
    /// A tournament's number.
    TournamentId
}
