//! What the server says, in its wire form. A field that is withheld is left out.

use serde::Serialize;
use serde_json::Value;
use serde_json::value::RawValue;
use utoipa::ToSchema;

use crate::arena::live::clock;
use crate::games::Cost;
use crate::store::{Ending, MatchId, Record, Seat, Status, Uptime};

/// A match. Fields that its model withholds from the viewer are left out until it is over.
#[derive(Serialize, ToSchema)]
#[schema(as = Match)]
pub(crate) struct MatchView {
    pub(crate) id: MatchId,
    pub(crate) status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) ending: Option<Ending>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) forfeited_by: Option<Seat>,
    /// The adversary's name; null while that seat is free, or when the house has it.
    pub(super) player: Option<String>,
    /// Who plays a remote algorithm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) algorithm_player: Option<String>,
    /// The built-in adversary that the house plays.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Value>)]
    pub(super) house: Option<Box<RawValue>>,
    #[schema(value_type = Object)]
    pub(super) spec: Box<RawValue>,
    /// Whether it is on a leaderboard or in a tournament.
    pub(super) ranked: bool,
    /// Whether it plays a challenge unranked.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    pub(super) practice: bool,
    /// The slug of its challenge.
    pub(super) challenge: Option<String>,
    /// The slug of its tournament.
    pub(super) tournament: Option<String>,
    /// The label that the player gave their bot.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) version: Option<String>,
    /// In a tournament, which try at its challenge and opponent it is, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) attempt: Option<i64>,
    /// On a challenge, `ratio` with `min_offline` as the least denominator, and with `expected` for `online`
    /// where there is one. A match that the algorithm gave up against the house has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) score: Option<f64>,
    /// In a ranked match, that least denominator.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>)]
    pub(super) min_offline: Option<Cost>,
    /// The algorithm's expected cost on the sequence, once the match is over, if the challenge scores by it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>)]
    pub(super) expected: Option<Cost>,
    /// Whether an organiser has made this ranked match count for nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) voided: Option<bool>,
    /// When a live ranked match ends at the latest.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(format = DateTime)]
    pub(super) closes_at: Option<String>,
    /// What a running tournament, or a record that stands, hides from this viewer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) hidden: Option<Hidden>,
    /// How many requests are taken; 0 while the `result` is hidden.
    pub(crate) step: i64,
    /// How many of them are answered. Lookahead and remote algorithms make it lag behind `step`.
    pub(crate) served: i64,
    /// Whether the algorithm's side is hidden from this viewer.
    pub(super) withheld: bool,
    /// The algorithm's cost.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>)]
    pub(super) online: Option<Cost>,
    /// The optimum of the answered requests.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>)]
    pub(super) offline: Option<Cost>,
    /// The adversary's own cost, under `adaptive_online`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>)]
    pub(super) adversary: Option<Cost>,
    /// `online` over `offline`, or over `adversary` where there is one; null while that is 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>)]
    pub(super) ratio: Option<Option<f64>>,
    /// The proven bound on the algorithm's competitive ratio in this spec, if there is one.
    pub(super) bound: Option<f64>,
    /// The algorithm's position. Lists leave it out.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Object>)]
    pub(super) state: Option<Box<RawValue>>,
    /// The adversary's own position, under `adaptive_online`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Object>)]
    pub(super) adversary_state: Option<Box<RawValue>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) clock: Option<ClockView>,
    /// The SHA-256 of the seed's 32 bytes, in hex.
    pub(super) seed_commitment: String,
    /// In hex, once the match is over. A `fully_adaptive` adversary has it from the start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) seed: Option<String>,
    #[schema(format = DateTime)]
    pub(super) created_at: String,
    #[schema(format = DateTime)]
    pub(super) finished_at: Option<String>,
}

/// `moves`: steps have only their numbers, and costs show once the match is over. `result`: under
/// a scoreboard freeze, there are no steps or costs, and any match that is over shows as `finished`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Hidden {
    Moves,
    Result,
}

/// The clocks of a match with a remote algorithm, or of a challenge that has one.
#[derive(Clone, Copy, Serialize, ToSchema)]
#[schema(as = Clock)]
pub(crate) struct ClockView {
    adversary_ms: i64,
    algorithm_ms: i64,
    increment_ms: i64,
    /// In a round robin, the longest that one move may take.
    #[serde(skip_serializing_if = "Option::is_none")]
    move_ms: Option<i64>,
    /// Whose clock is running.
    running: Option<Seat>,
}

impl ClockView {
    pub(super) fn new(record: &Record, now: Uptime) -> Option<Self> {
        let progress = &record.progress;
        Some(Self {
            adversary_ms: clock::time_left(progress, &record.header, Seat::Adversary, now)?,
            algorithm_ms: clock::time_left(progress, &record.header, Seat::Algorithm, now)?,
            increment_ms: record.header.increment_ms?,
            move_ms: record.header.ranked.move_ms,
            running: progress.deadline.map(|_| progress.to_move()),
        })
    }
}

/// A seat's call to move.
#[derive(Serialize, ToSchema)]
#[schema(as = Turn)]
pub(crate) struct TurnView {
    pub(super) seat: Seat,
    /// The step to send.
    pub(crate) step: i64,
    /// For the algorithm: the request to answer. It is null in a game that hides its requests.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) request: Option<Value>,
    /// For the algorithm: the requests that its lookahead shows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) ahead: Option<Vec<Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) clock: Option<ClockView>,
}

/// One way to serve a match's requests at the optimum's cost.
#[derive(Serialize, ToSchema)]
#[schema(as = Schedule)]
pub(crate) struct ScheduleView {
    /// The optimum's position before the first request.
    #[schema(value_type = Object)]
    pub(super) start: Value,
    pub(super) steps: Vec<ScheduledStep>,
}

/// What an optimal schedule does for one request.
#[derive(Serialize, ToSchema)]
pub(crate) struct ScheduledStep {
    pub(super) step: i64,
    #[schema(value_type = Object)]
    pub(super) action: Box<RawValue>,
    #[schema(value_type = f64)]
    pub(super) cost: Cost,
    /// This schedule's total so far. It meets the match's `offline` at the last step.
    #[schema(value_type = f64)]
    pub(super) total: Cost,
}
