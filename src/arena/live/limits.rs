//! Whether a match can take another move: its status, and the limits that it may grow into.

use super::event::Event;
use crate::arena::{Error, Result, Settings};
use crate::store::{Progress, Record, Status};

/// Requests that may wait for lookahead. One request can release them all, into one answer.
const MAX_WAITING: i64 = 200_000;
/// An algorithm may go so many times further, so that no adversary can fill the history to make it forfeit.
const ALGORITHM_SHARE: u64 = 4;

/// The memory that a match's waiting requests may hold.
pub(super) fn waiting_bytes(progress: &Progress) -> u64 {
    // A number of two characters takes eight bytes once it is parsed.
    ((progress.step - progress.served) * (64 + 4 * progress.bytes / progress.step.max(1))) as u64
}

fn check_live(record: &Record) -> Result<()> {
    let id = record.header.id;
    match record.header.status {
        Status::Live => Ok(()),
        Status::Waiting => {
            Err(Error::conflict("match_not_started", format!("match {id} is waiting for a second player")))
        }
        over => Err(Error::conflict(
            "match_over",
            format!("match {id} is {} and takes no more moves", over.word()),
        )),
    }
}

fn spent(name: &str, limit: u64) -> Error {
    let detail = format!("the match has used up the limit {name}, {limit}; it keeps its steps, so finish it");
    Error::invalid("limit_exceeded", detail)
}

pub(super) fn check_batch(settings: &Settings, count: usize) -> Result<()> {
    let most = settings.max_batch;
    match count {
        0 => Err(Error::invalid("empty_batch", "requests must hold at least one request")),
        _ if count > most => Err(Error::invalid(
            "batch_too_large",
            format!("requests has {count} items; the limit max-batch is {most}"),
        )),
        _ => Ok(()),
    }
}

pub(super) fn check_room(settings: &Settings, record: &Record, event: &Event) -> Result<()> {
    match event {
        Event::Requests { .. } => check_room_for_requests(settings, record),
        Event::Action(_) => check_room_for_action(settings, record),
        _ => Ok(()),
    }
}

fn check_room_for_requests(settings: &Settings, record: &Record) -> Result<()> {
    check_live(record)?;
    let progress = &record.progress;
    if progress.closed {
        Err(Error::conflict(
            "match_over",
            "the adversary has finished; the algorithm is answering the last requests",
        ))
    } else if progress.work_us / 1_000_000 >= i64::from(settings.max_match_seconds) {
        Err(spent("max-match-seconds", settings.max_match_seconds.into()))
    } else if progress.bytes as u64 >= settings.max_history_bytes {
        Err(spent("max-history-bytes", settings.max_history_bytes))
    } else if waiting_bytes(progress) > settings.max_match_bytes {
        let error = spent("max-match-bytes on requests that are not served yet", settings.max_match_bytes);
        Err(if progress.algorithm_to_move { error.retry_after(1) } else { error })
    } else if !progress.algorithm_to_move && progress.step - progress.served >= MAX_WAITING {
        Err(spent("on requests that wait for their lookahead", MAX_WAITING as u64))
    } else {
        Ok(())
    }
}

fn check_room_for_action(settings: &Settings, record: &Record) -> Result<()> {
    check_live(record)?;
    let most = settings.max_history_bytes;
    if record.progress.bytes as u64 / ALGORITHM_SHARE >= most {
        Err(spent("max-history-bytes", most))
    } else {
        Ok(())
    }
}
