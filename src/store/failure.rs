//! Failures of the database, and what each kind means for the caller.

use std::io;

/// After a failed commit, its outcome may be unknown.
pub(crate) type Failure = sqlx::Error;
pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// Why the database itself said no.
#[derive(Clone, Copy, PartialEq)]
enum Cause {
    /// A lock, a deadlock or a time-out. The connection is still good.
    Contention,
    /// It is shutting down, read-only, short of memory or the like.
    Outage,
    OutOfSpace,
    /// The text has a character that the database's encoding lacks.
    Encoding,
    /// The statement or the data is wrong, and will stay so.
    Permanent,
}

fn cause(failure: &Failure) -> Option<Cause> {
    let error = failure.as_database_error()?;
    let code = error.code().unwrap_or_default();
    if error.try_downcast_ref::<sqlx::sqlite::SqliteError>().is_some() {
        // https://sqlite.org/rescode.html; the low byte is the primary code.
        return Some(match code.parse::<u32>().unwrap_or(0) & 0xff {
            5 | 6 => Cause::Contention,
            // A full disk can also show as a failed write.
            10 | 13 => Cause::OutOfSpace,
            7..=9 | 14 | 15 => Cause::Outage,
            _ => Cause::Permanent,
        });
    }
    // https://www.postgresql.org/docs/current/errcodes-appendix.html
    Some(match (code.get(..2).unwrap_or_default(), &*code) {
        ("40", _) | (_, "55P03" | "57014") => Cause::Contention,
        (_, "53100") | ("58", _) => Cause::OutOfSpace,
        ("08" | "25" | "28" | "3D" | "53" | "55" | "57", _) => Cause::Outage,
        (_, "22P05") => Cause::Encoding,
        _ => Cause::Permanent,
    })
}

/// Whether trying again could help. If not, the fault is in the code or the data.
pub(crate) fn is_transient(failure: &Failure) -> bool {
    use sqlx::Error::{Io, PoolClosed, PoolTimedOut, Protocol, Tls, WorkerCrashed};
    match cause(failure) {
        Some(cause) => !matches!(cause, Cause::Permanent | Cause::Encoding),
        None => matches!(failure, Io(_) | Tls(_) | Protocol(_) | PoolTimedOut | PoolClosed | WorkerCrashed),
    }
}

/// Whether the database turned this one statement down, so that nothing was stored.
pub(super) fn is_refusal(failure: &Failure) -> bool {
    cause(failure).is_some_and(|cause| cause != Cause::Outage)
}

pub(super) fn is_out_of_space(failure: &Failure) -> bool {
    cause(failure) == Some(Cause::OutOfSpace)
}

pub(crate) fn is_unstorable_text(failure: &Failure) -> bool {
    cause(failure) == Some(Cause::Encoding)
}

pub(super) fn is_duplicate(failure: &Failure) -> bool {
    failure.as_database_error().is_some_and(|error| error.is_unique_violation())
}

/// Stored data that is missing or makes no sense.
pub(super) fn damaged(what: String) -> Failure {
    sqlx::Error::Decode(what.into())
}

pub(super) fn timed_out(what: &'static str) -> Failure {
    sqlx::Error::Io(io::Error::new(io::ErrorKind::TimedOut, what))
}

/// One failure for each of many callers. It keeps the message, and whether it is transient.
pub(super) fn copy_of(failure: &Failure) -> Failure {
    let message = failure.to_string();
    if is_transient(failure) { sqlx::Error::Io(io::Error::other(message)) } else { damaged(message) }
}
