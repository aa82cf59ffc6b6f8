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

/// A `requests` or `action` message. Serde buffers a tagged enum whole, and reads this form several times as fast.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Move<'a> {
    r#type: &'a str,
    step: i64,
    #[serde(default, deserialize_with = "present")]
    requests: Option<Vec<Value>>,
    #[serde(default, deserialize_with = "present")]
    action: Option<Value>,
}

/// Keeps a null apart from a field that is left out.
fn present<'de, D: serde::Deserializer<'de>, T: Deserialize<'de>>(field: D) -> Result<Option<T>, D::Error> {
    T::deserialize(field).map(Some)
}

impl ClientMessage {
    /// Reads a well-formed move. Anything else is left to the enum's own parser, which explains faults.
    pub(super) fn read_move(text: &[u8]) -> Option<Self> {
        match serde_json::from_slice(text).ok()? {
            Move { r#type: "requests", step, requests: Some(requests), action: None } => {
                Some(Self::Requests { step, requests })
            }
            Move { r#type: "action", step, requests: None, action: Some(action) } => {
                Some(Self::Action { step, action })
            }
            _ => None,
        }
    }
}

/// What the server sends.
#[derive(Serialize, ToSchema)]
#[serde(tag = "type", rename_all = "snake_case")]
pub(in crate::http) enum ServerMessage {
    /// Always first, so resuming is just reconnecting.
    Match { r#match: Box<MatchView> },
    #[expect(dead_code, reason = "`Reader::steps_json` writes it; this only describes it")]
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
    Finished { r#match: Box<MatchView> },
}
