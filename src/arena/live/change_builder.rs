//! The rows that one event adds to a match, and how much it may add.

use std::time::{Duration, Instant};

use serde_json::Value;

use crate::arena::Settings;
use crate::games::{Cost, Invalid};
use crate::referee::Step;
use crate::store::{Answer, Move};

/// What one submission may use. A spec's estimate cannot foresee every sequence, so this is measured.
#[derive(Clone, Copy)]
pub(in crate::arena) struct Allowance {
    pub bytes: usize,
    pub time: Duration,
}

impl Settings {
    pub(super) fn allowance(&self) -> Allowance {
        Allowance { bytes: self.max_answer_bytes, time: Duration::from_secs(self.max_answer_seconds.into()) }
    }
}

pub(in crate::arena) struct Rows {
    pub moves: Vec<Move>,
    pub answers: Vec<Answer>,
    pub bytes: usize,
    pub started: Instant,
    allowance: Allowance,
}

impl Rows {
    pub(in crate::arena) fn new(allowance: Allowance) -> Self {
        Self { moves: Vec::new(), answers: Vec::new(), bytes: 0, started: Instant::now(), allowance }
    }

    /// Adds a move, and refuses to go on once the allowance is spent.
    pub(in crate::arena) fn take(&mut self, taken: Move) -> Result<(), Invalid> {
        self.bytes += taken.input.len();
        self.moves.push(taken);
        let Allowance { bytes, time } = self.allowance;
        let passed = if self.bytes > bytes {
            format!("max-answer-bytes, {bytes}")
        } else if self.moves.len() > 1 && self.started.elapsed() > time {
            format!("max-answer-seconds, {}", time.as_secs())
        } else {
            return Ok(());
        };
        Err(Invalid::limit(format!("answering would pass the limit {passed}; send fewer requests at once")))
    }

    pub(in crate::arena) fn answer(&mut self, step: &Step, reply: Option<&Value>) {
        let answer = Answer {
            step: step.step as i64,
            request: step.request.to_string(),
            action: step.action.to_string(),
            cost: step.cost.millionths(),
            online: step.online.millionths(),
            offline: step.offline.millionths(),
            adversary: step.adversary.map(Cost::millionths),
            note: step.serve.as_ref().or(step.distribution.as_ref()).map(Value::to_string),
            reply: reply.map(Value::to_string),
        };
        self.bytes += answer.bytes();
        self.answers.push(answer);
    }
}
