//! Numbers and sequences as reports show them.

use serde_json::{Number, Value};

/// A whole number is written without a fraction. `None` unless `x` is finite.
pub(super) fn number(x: f64) -> Option<Number> {
    if x.fract() == 0.0 && x < 1e18 { Some((x as u64).into()) } else { Number::from_f64(x) }
}

/// The first of `requests` in a line; `flag` is what gives them all.
pub(super) fn sequence(requests: &[Value], flag: &str) -> String {
    const SHOWN: usize = 200;
    let shown = Vec::from_iter(requests.iter().take(SHOWN).map(Value::to_string)).join(" ");
    match requests.len() {
        0 => "(empty)".into(),
        1..=SHOWN => shown,
        count => format!("{shown} ... ({count} requests; {flag} lists all)"),
    }
}
