//! Requests that are safe to repeat, tried again through lost connections and restarts.

use std::time::{Duration, Instant};

use serde_json::Value;

use super::{Attempt, Refusal, Remote};

/// How long failures may go on.
const RETRY_TIMEOUT: Duration = Duration::from_secs(120);
const SHORTEST_SILENCE: Duration = Duration::from_millis(250);
const LONGEST_SILENCE: Duration = Duration::from_secs(15);
/// After so many time-outs the server is likely slow, so each further one is twice as long.
const SHORT_TRIES: u32 = 3;

/// A server, for a player whose clock may be running.
#[derive(Clone, Copy)]
pub(in crate::cli) struct Retrying<'a> {
    server: &'a Remote,
    /// How long a connection may say nothing.
    silence: Duration,
}

impl Remote {
    /// One silent connection may cost a quarter of the player's time: the least of those `limits_ms` that are numbers.
    pub(in crate::cli) fn retrying<'a>(
        &self,
        limits_ms: impl IntoIterator<Item = &'a Value>,
    ) -> Retrying<'_> {
        let least = limits_ms.into_iter().filter_map(Value::as_u64).min();
        let share = least.map_or(LONGEST_SILENCE, |ms| Duration::from_millis(ms / 4));
        Retrying { server: self, silence: share.clamp(SHORTEST_SILENCE, LONGEST_SILENCE) }
    }
}

impl Retrying<'_> {
    pub(in crate::cli) fn call(self, method: &str, path: &str, body: &Value) -> anyhow::Result<Value> {
        self.repeat(method, path, body, None, Duration::ZERO)
    }

    /// A POST with a key, by which the server knows a repeat and answers it as it did the first.
    pub(in crate::cli) fn create(self, path: &str, body: &Value) -> anyhow::Result<Value> {
        self.repeat("POST", path, body, Some(&format!("{:032x}", rand::random::<u128>())), Duration::ZERO)
    }

    /// A request that the server may hold for a while before it answers.
    pub(in crate::cli) fn poll(self, method: &str, path: &str) -> anyhow::Result<Value> {
        let (seconds, mark) = (self.silence.as_secs().max(1), if path.contains('?') { '&' } else { '?' });
        let (path, hold) = (format!("{path}{mark}wait={seconds}"), Duration::from_secs(seconds));
        self.repeat(method, &path, &serde_json::json!({}), None, hold)
    }

    fn repeat(
        self,
        method: &str,
        path: &str,
        body: &Value,
        key: Option<&str>,
        hold: Duration,
    ) -> anyhow::Result<Value> {
        let (started, mut timeouts) = (Instant::now(), 0_u32);
        loop {
            let silence = self.silence * (1 << (timeouts + 1).saturating_sub(SHORT_TRIES).min(10));
            let attempt = Attempt { key, silence: Some(hold + silence) };
            let error = match self.server.call_with(method, path, body, attempt) {
                Ok(answer) => return Ok(answer),
                Err(error) => error,
            };
            timeouts += u32::from(matches!(error.downcast_ref(), Some(ureq::Error::Timeout(_))));
            let pause = match error.downcast_ref::<Refusal>() {
                Some(refusal) => refusal.retry_after.map(Duration::from_secs),
                None => Some(Duration::from_millis(rand::random_range(50..250))),
            };
            match pause.filter(|pause| started.elapsed().saturating_add(*pause) < RETRY_TIMEOUT) {
                Some(pause) => std::thread::sleep(pause),
                None => return Err(error),
            }
        }
    }
}
