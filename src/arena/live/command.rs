//! What can be asked of a match, who may ask it, and which event that stands for.

use std::sync::Arc;

use serde_json::Value;

use super::event::{Event, Outcome};
use crate::arena::{Error, Result};
use crate::store::{Ending, Player, Record, Seat, Status, StepList, Uptime};

/// What a player, or the server's own upkeep, asks of a match.
pub(crate) enum Command {
    /// `bytes` is the size of the message that brought them.
    Requests {
        step: i64,
        inputs: Arc<Vec<Value>>,
        bytes: usize,
    },
    Action {
        step: i64,
        action: Value,
    },
    /// Stops as the adversary, or resigns as the algorithm.
    Finish(Option<Seat>),
    Join,
    /// Ends the match if its time is up or it has been idle for too long; with `force`, in any case.
    Expire {
        force: bool,
    },
}

/// A match after a command, and the steps that answer the command. All of it is stored.
pub(crate) struct Played {
    pub record: Record,
    pub steps: StepList,
}

impl Command {
    /// The last step that a move is for.
    pub(crate) fn last_step(&self) -> Option<i64> {
        match self {
            Self::Requests { step, inputs, .. } => Some(step.saturating_add(inputs.len() as i64 - 1)),
            Self::Action { step, .. } => Some(*step),
            _ => None,
        }
    }

    /// Its event, if it is the same seat's next move after `before`, and so may share its commit.
    pub(super) fn following(&self, before: &Self, max_batch: usize) -> Option<Event> {
        let next = before.last_step()?.checked_add(1)?;
        match (before, self) {
            (Self::Requests { .. }, Self::Requests { step, inputs, .. }) if *step == next => {
                let event = Event::Requests { inputs: inputs.clone(), from: 0, checked: false };
                (1..=max_batch).contains(&inputs.len()).then_some(event)
            }
            (Self::Action { .. }, Self::Action { step, action }) if *step == next => {
                Some(Event::Action(action.clone()))
            }
            _ => None,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        if let Self::Requests { bytes, .. } = self { *bytes } else { 0 }
    }

    /// The seat in which `player` gives this command, if it needs one.
    pub(super) fn seat(&self, record: &Record, player: Option<&Player>) -> Result<Option<Seat>> {
        let wanted = match self {
            Self::Requests { .. } => Some(Seat::Adversary),
            Self::Action { .. } => Some(Seat::Algorithm),
            Self::Finish(seat) => *seat,
            Self::Join | Self::Expire { .. } => return Ok(None),
        };
        seat_of(record, player, wanted).map(Some)
    }
}

/// The seat that `player` holds, or the `wanted` one of the two.
pub(crate) fn seat_of(record: &Record, player: Option<&Player>, wanted: Option<Seat>) -> Result<Seat> {
    let holds = |seat: &Seat| player.is_some_and(|player| record.header.holder(*seat) == Some(player.id));
    let seats = [Seat::Adversary, Seat::Algorithm];
    seats.into_iter().filter(|&seat| wanted.is_none_or(|wanted| wanted == seat)).find(holds).ok_or_else(
        || {
            let seat = wanted.map_or("a player".to_owned(), |seat| format!("the {}", seat.word()));
            Error::forbidden(
                "not_your_match",
                format!("this token's player is not {seat} in match {}", record.header.id),
            )
        },
    )
}

/// Ends a match as it stands. A seat with time left never forfeits: the other may have caused the delay.
pub(super) fn cutting_off(record: &Record, now: Uptime) -> Event {
    let seat = record.progress.to_move();
    if record.progress.deadline.is_some_and(|deadline| deadline <= now) {
        return Outcome::forfeited(seat, Ending::Timeout).at_once();
    }
    Event::End { outcome: Outcome::abandoned(Ending::Expired), drain: !record.header.is_remote() }
}

pub(super) fn finishing(record: &Record, seat: Option<Seat>) -> Option<Event> {
    match (record.header.status, seat) {
        (Status::Waiting, _) => Some(Outcome::abandoned(Ending::Cancelled).at_once()),
        (Status::Live, Some(Seat::Algorithm)) => {
            Some(Outcome::forfeited(Seat::Algorithm, Ending::Resigned).at_once())
        }
        (Status::Live, _) => (!record.progress.closed).then_some(Event::Stop),
        _ => None,
    }
}

pub(super) fn joining(record: &Record, player: &Player) -> Result<Option<Event>> {
    let header = &record.header;
    if header.status != Status::Waiting {
        let full = |_| Error::conflict("no_free_seat", format!("match {} has no free seat", header.id));
        return seat_of(record, Some(player), None).map(|_| None).map_err(full);
    }
    if header.invited_id.is_some_and(|invited| invited != player.id) {
        return Err(Error::forbidden(
            "not_invited",
            format!("the free seat in match {} is for another player", header.id),
        ));
    }
    Ok(Some(Event::Join(player.clone())))
}
