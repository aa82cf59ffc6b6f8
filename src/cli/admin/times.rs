//! Times and clocks, as people write them in flags.

use jiff::tz::TimeZone;
use jiff::{Span, Timestamp, ZonedDateTime, civil};
use serde_json::{Value, json};

pub(super) const TIMES: &str = "A TIME is `now`, a span from now such as +90m, +2d or -30d, a local time such as \
    \"2030-05-01 09:00\", or RFC 3339.";

pub(super) fn time(text: &str) -> Result<String, &'static str> {
    let from_now = || Some(ZonedDateTime::now().checked_add(text.parse::<Span>().ok()?).ok()?.timestamp());
    let local = || TimeZone::system().to_timestamp(text.parse::<civil::DateTime>().ok()?).ok();
    let time = match text {
        "now" => Some(Timestamp::now()),
        _ if text.starts_with(['+', '-']) => from_now(),
        _ => text.parse().ok().or_else(local),
    };
    time.map(|time| time.to_string()).ok_or(TIMES)
}

pub(super) fn millis(seconds: &str) -> Result<u64, &'static str> {
    let seconds = seconds.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    seconds.map(|seconds| (seconds * 1000.0).round() as u64).ok_or("expected seconds, as in 60 or 0.1")
}

/// Seconds at the start, and after a `+` those added for each move.
pub(super) fn clock(text: &str) -> Result<Value, &'static str> {
    let (initial, increment) = text.split_once('+').unwrap_or((text, "0"));
    Ok(json!({"initial_ms": millis(initial)?, "increment_ms": millis(increment)?}))
}
