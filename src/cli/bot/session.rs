//! One seat of a match on a server.

use anyhow::Context;
use serde_json::Value;

use crate::cli::remote::{Refusal, Remote, Retrying};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Seat {
    Adversary,
    Algorithm,
}

impl Seat {
    /// The `seat` of a challenge or of a tournament's next match.
    pub(super) fn of(document: &Value) -> Self {
        if document["seat"] == "algorithm" { Self::Algorithm } else { Self::Adversary }
    }

    pub(super) fn word(self) -> &'static str {
        if self == Self::Adversary { "adversary" } else { "algorithm" }
    }
}

pub(super) struct Session<'a> {
    server: &'a Remote,
    seat: &'static str,
    path: String,
    /// The match, as of its start or the seat's latest turn.
    info: Value,
}

impl<'a> Session<'a> {
    pub(super) fn new(server: &'a Remote, seat: Seat, info: Value) -> Self {
        Self { server, seat: seat.word(), path: format!("/v1/matches/{}", info["id"]), info }
    }

    /// Lets `play` take the match to its end, and returns the match.
    pub(super) fn run(mut self, play: impl FnOnce(&mut Self) -> anyhow::Result<()>) -> anyhow::Result<Value> {
        eprintln!("playing {}{}", self.server.url, self.path);
        if let Err(error) = play(&mut self) {
            match error.downcast_ref::<Refusal>().map(|refusal| refusal.code.as_str()) {
                // The clock can run out, or the opponent resign, while a move is on its way.
                Some("match_over") => {}
                Some("step_conflict" | "not_found") => {
                    return Err(error.context(
                        "another bot has moved in this match, or the server lost moves in a failover",
                    ));
                }
                _ => return Err(error),
            }
        }
        self.get("")
    }

    /// The match's `step` or `served`.
    pub(super) fn count(&self, field: &str) -> u64 {
        self.info[field].as_u64().unwrap_or(0)
    }

    /// The seat's next turn, or `None` once the match is over.
    pub(super) fn await_turn(&mut self) -> anyhow::Result<Option<Value>> {
        loop {
            let mut now = self.retrying().poll("GET", &format!("{}/turn?seat={}", self.path, self.seat))?;
            self.info = now["match"].take();
            if !self.info["finished_at"].is_null() {
                return Ok(None);
            }
            if !now["turn"].is_null() {
                return Ok(Some(now["turn"].take()));
            }
        }
    }

    /// A page of the steps after one that is known not to be the last.
    pub(super) fn steps_after(&self, step: u64) -> anyhow::Result<Vec<Value>> {
        let steps: Vec<Value> =
            serde_json::from_value(self.get(&format!("/steps?cursor={step}"))?["items"].take())?;
        Some(steps)
            .filter(|steps| !steps.is_empty())
            .context("the server has lost moves, as after a failover")
    }

    fn get(&self, route: &str) -> anyhow::Result<Value> {
        self.retrying().call("GET", &format!("{}{route}", self.path), &Value::Null)
    }

    pub(super) fn post(&self, route: &str, body: &Value) -> anyhow::Result<Value> {
        self.retrying().call("POST", &format!("{}{route}", self.path), body)
    }

    fn retrying(&self) -> Retrying<'a> {
        let clock = &self.info["clock"];
        self.server.retrying([&clock[format!("{}_ms", self.seat)], &clock["move_ms"]])
    }
}
