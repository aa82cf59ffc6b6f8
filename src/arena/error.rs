//! The one error type of the server, for REST and WebSocket alike.

use std::fmt::Display;

use crate::games::{Fault, Invalid};
use crate::store;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// The broad kind of an error, which decides its HTTP status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Malformed,
    Unauthorized,
    Forbidden,
    NotFound,
    WrongMethod,
    TooSlow,
    Conflict,
    TooLarge,
    Invalid,
    Limited,
    Internal,
    Unavailable,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{detail}")]
pub(crate) struct Error {
    pub kind: Kind,
    /// Stable, for programs.
    pub code: &'static str,
    /// Names the field and the cause, for people.
    pub detail: String,
    pub expected_step: Option<i64>,
    /// Seconds after which trying again may help.
    pub retry_after: Option<u64>,
}

impl Error {
    pub(crate) fn new(kind: Kind, code: &'static str, detail: impl Into<String>) -> Self {
        Self { kind, code, detail: detail.into(), expected_step: None, retry_after: None }
    }

    pub(crate) fn invalid(code: &'static str, detail: impl Into<String>) -> Self {
        Self::new(Kind::Invalid, code, detail)
    }

    pub(crate) fn conflict(code: &'static str, detail: impl Into<String>) -> Self {
        Self::new(Kind::Conflict, code, detail)
    }

    pub(crate) fn forbidden(code: &'static str, detail: impl Into<String>) -> Self {
        Self::new(Kind::Forbidden, code, detail)
    }

    pub(crate) fn not_found(what: impl Display) -> Self {
        Self::new(Kind::NotFound, "not_found", format!("there is no {what}"))
    }

    pub(crate) fn step_conflict(expected: i64, detail: impl Display) -> Self {
        let detail = format!("{detail}; the next step is {expected}");
        Self { expected_step: Some(expected), ..Self::conflict("step_conflict", detail) }
    }

    /// A passing failure. Sending the same thing again is safe.
    pub(crate) fn unavailable(code: &'static str, detail: impl Into<String>) -> Self {
        Self::new(Kind::Unavailable, code, detail).retry_after(1)
    }

    /// The database has lost commits that this node had seen, as after a failover to a lagging replica.
    pub(crate) fn rewound(id: store::MatchId) -> Self {
        Self::unavailable(
            "match_rewound",
            format!("match {id} has gone back; reconnect to see where it stands"),
        )
    }

    /// A fault of the server. The cause goes to the log only.
    pub(crate) fn internal(cause: impl Display) -> Self {
        tracing::error!(%cause, "internal error");
        Self::new(Kind::Internal, "internal_error", "the server failed; its log has the cause")
    }

    pub(crate) fn retry_after(self, seconds: u64) -> Self {
        Self { retry_after: Some(seconds), ..self }
    }
}

impl From<Invalid> for Error {
    fn from(invalid: Invalid) -> Self {
        let kind = if invalid.fault == Fault::NotYourTurn { Kind::Conflict } else { Kind::Invalid };
        Self::new(kind, invalid.code(), invalid.detail)
    }
}

impl From<store::Failure> for Error {
    fn from(failure: store::Failure) -> Self {
        if store::is_unstorable_text(&failure) {
            let detail = "the text has a character that this server's database cannot hold, as its encoding is not UTF8";
            return Self::invalid("invalid_text", detail);
        } else if !store::is_transient(&failure) {
            return Self::internal(failure);
        }
        tracing::warn!(cause = %failure, "the database failed");
        metrics::counter!("nemesis_database_errors_total").increment(1);
        Self::unavailable("database_unavailable", "the database failed; send the same request again")
    }
}

/// Only stored JSON is parsed with `?`, so a failure is the server's.
impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::internal(error)
    }
}
