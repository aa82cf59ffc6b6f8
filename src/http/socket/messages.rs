//! What is said on a socket: JSON text frames, tagged by `type`.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use crate::arena::read::views::{ClockView, MatchView, TurnView};
use crate::http::moves::Steps;
use crate::http::problem::Problem;

/// What a player sends. Messages may be pipelined; their answers keep their order.
#[derive(Deserialize, ToSchema)]
#[serde(tag = "type", rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum ClientMessage {
    /// The adversary's moves, from `step` on.
    Requests { step: i64, requests: Vec<Value> },
    /// A remote algorithm's answer to the request of `step`.
    Action {
        step: i64,
        #[schema(value_type = Object)]
        action: Value,
    },
    /// The adversary stops, or the algorithm resigns.
    Finish {},
}

/// What the server sends.
#[derive(Serialize, ToSchema)]
#[serde(tag = "type", rename_all = "snake_case")]
pub(in crate::http) enum ServerMessage {
    /// Always first, so resuming is just reconnecting.
    Match {
        r#match: Box<MatchView>,
    },
    Steps(Steps),
    /// With a remote algorithm: this seat's move is stored. Its steps follow when they are served.
    Accepted {
        /// How many requests the match has taken.
        step: i64,
        clock: Option<ClockView>,
    },
    /// With a remote algorithm: this seat is to move.
    Turn(TurnView),
    /// A message was refused. The socket stays open.
    Error(Problem),
    /// However the match ends. A normal close follows.
    Finished {
        r#match: Box<MatchView>,
    },
}
