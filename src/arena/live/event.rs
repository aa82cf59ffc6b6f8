//! What can happen to a match.

use std::sync::Arc;

use serde_json::Value;

use crate::store::{Ending, Header, Player, Seat, Status, wall_clock};

#[derive(Clone)]
pub(super) enum Event {
    /// The house makes whatever moves are due. This opens a match, and follows every other event.
    HouseMoves,
    Join(Player),
    /// The moves of a batch from index `from` on. Once `checked`, all are known to be legal.
    Requests {
        inputs: Arc<Vec<Value>>,
        from: usize,
        checked: bool,
    },
    Action(Value),
    /// The adversary sends no more.
    Stop,
    /// The match ends here. With `drain`, requests that wait for lookahead are served first.
    End {
        outcome: Outcome,
        drain: bool,
    },
}

/// How a match ends.
#[derive(Clone, Copy)]
pub(super) struct Outcome {
    status: Status,
    ending: Ending,
    forfeited_by: Option<Seat>,
}

impl Outcome {
    pub(super) fn finished(ending: Ending) -> Self {
        Self { status: Status::Finished, ending, forfeited_by: None }
    }

    pub(super) fn abandoned(ending: Ending) -> Self {
        Self { status: Status::Abandoned, ending, forfeited_by: None }
    }

    pub(super) fn forfeited(seat: Seat, ending: Ending) -> Self {
        Self { status: Status::Forfeited, ending, forfeited_by: Some(seat) }
    }

    pub(super) fn at_once(self) -> Event {
        Event::End { outcome: self, drain: false }
    }

    pub(super) fn write_into(self, header: &mut Header) {
        (header.status, header.ending, header.forfeited_by) =
            (self.status, Some(self.ending), self.forfeited_by);
        header.finished_at = Some(wall_clock());
    }
}
